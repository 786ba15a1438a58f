package policyfile

import (
	"encoding/binary"
	"io/fs"
	"math"
	"os"
	"strings"
	"testing"
	"testing/fstest"
	"time"
	"unicode/utf16"

	"github.com/stretchr/testify/require"

	"github.com/gormown/gormown"
)

func sample(t testing.TB, name string) string {
	t.Helper()
	data, err := os.ReadFile("testdata/" + name)
	require.NoError(t, err)
	return string(data)
}

// parsed returns the policy in a text, without its locations.
func parsed(t require.TestingT, text string) gormown.Policy {
	policy, err := Parse("p", []byte(text))
	require.NoError(t, err, text)
	policy.Locations = nil
	return policy
}

// requiring returns a file whose second line is an entity with a condition.
func requiring(condition string) string {
	return "version: 1\nentities: {E: {require: " + condition + "}}"
}

func requiringJSON(condition string) string {
	return "{\"version\": 1,\n\"entities\": {\"E\": {\"require\": " + condition + "}}}"
}

func eq(field string, value any) gormown.Condition { return gormown.Where(field, gormown.OpEq, value) }

func TestEveryKey(t *testing.T) {
	require.Equal(t, gormown.Policy{
		RequireAllRoles: true, IsolateOrganizations: true,
		Roles: []gormown.Role{{
			Name: "editor", Description: "Rédaction 📝", Permissions: []string{"TABLE_Post_READ_TEAM", "reports.export"}, Default: gormown.DenyAll,
			Rules: []gormown.Rule{
				{
					Allow: []string{"update"}, Entity: "Post", Where: eq("status", "draft"),
					Check: gormown.And(gormown.Where("words", gormown.OpGte, int64(100)), gormown.Where("words", gormown.OpLt, 2.5)),
				},
				{Deny: []string{"read"}, Entity: "Post", Fields: []string{"Notes"}},
			},
		}, {Name: "guest"}},
		Entities: []gormown.EntityPolicy{
			{
				Name:    "Post",
				Require: gormown.And(eq("tenant", gormown.UserOrganization), gormown.Where("kind", gormown.OpNin, []any{"spam", nil})),
				Check:   gormown.Nor(eq("title", ""), gormown.Never()),
				Public:  gormown.And(gormown.Where("words", gormown.OpGt, int64(0)), gormown.Where("words", gormown.OpLte, int64(9))),
				RLS: gormown.RLS{
					Create: gormown.Always(),
					Read:   gormown.Or(gormown.Where("tags", gormown.OpAll, gormown.UserData("tags"))),
					Update: gormown.And(gormown.WhereUser(gormown.UserRole, gormown.OpIn, []any{"editor"}), gormown.WhereUser("data.level", gormown.OpNe, int64(1))),
					Delete: gormown.Never(),
				},
				Fields:  []gormown.FieldPolicy{{Name: "Notes", Read: gormown.Always(), Write: gormown.Never()}},
				Shared:  true,
				Actions: []gormown.Action{{Name: "publish", Roles: []string{"editor"}, Label: "Publish", Description: "Goes live", Dangerous: true}},
			},
			{Name: "Comment", Parent: "Post", ParentKey: "PostID"},
			{
				Name: "Doc", Tenancy: gormown.TenancyOptional, Relations: []gormown.Relation{{Name: "Shares", Entity: "Share", Keys: map[string]string{"id": "doc_id"}}},
				Restrict: map[string]gormown.Condition{
					"read": gormown.Some("Shares", gormown.And(
						gormown.Where("team_id", gormown.OpIn, gormown.UserTeams), gormown.Where("until", gormown.OpGt, gormown.Now(-24*time.Hour)))),
					"delete": gormown.And(
						gormown.Some("Folder", gormown.Can("update")), gormown.None("Folder", gormown.Never()), gormown.Every("Folder", gormown.Always())),
				},
			},
			{Name: "settings", Actions: []gormown.Action{{Name: "read", Roles: []string{"guest"}}}},
		},
		Permissions: []gormown.Permission{
			{ID: "reports.export", Category: gormown.CategoryFeature, Label: "Export", Description: "As CSV", Dangerous: true, Roles: []string{"editor"}},
			{ID: "billing", Category: gormown.CategoryUISection},
			{ID: "team", Category: gormown.CategoryUISection},
			{ID: "JOB_Reindex"},
		},
	}, parsed(t, sample(t, "full.jsonc")))
}

func TestPublicFalseIsAbsent(t *testing.T) {
	require.Equal(t, []gormown.EntityPolicy{{Name: "A"}, {Name: "B", Public: gormown.Always()}},
		parsed(t, "version: 1\nentities: {A: {public: false}, B: {public: true}}").Entities)
}

func TestValues(t *testing.T) {
	for _, text := range []string{"yes", "No", "on", "off", "y", "010", "0o10", "0x10", "1e3", "1_000", "+1", ".5", ".inf", "12:30", "2030-01-31", "2030-01-31T12:00:00Z"} {
		require.Equal(t, eq("f", text), parsed(t, requiring("{f: "+text+"}")).Entities[0].Require)
	}
	for text, want := range map[string]any{
		"True": true, "~": nil, "'7'": "7", "!!str 7": "7", "'“a”'": "“a”",
	} {
		require.Equal(t, eq("f", want), parsed(t, requiring("{f: "+text+"}")).Entities[0].Require, text)
	}
	for text, want := range map[string]any{
		"1e3": int64(1000), "1.5E-2": 0.015, "1e30": 1e30, "0e999999": int64(0), `"a\/b"`: "a/b", `"\ud83d\ude00\uFFFD"`: "😀\uFFFD", `"a//b/*"`: "a//b/*", `"\\"`: `\`,
	} {
		require.Equal(t, eq("f", want), parsed(t, requiringJSON(`{"f": `+text+"}")).Entities[0].Require, text)
	}
	for text, want := range map[string]any{
		"false": false, "null": nil, "-0": int64(0), "2.0": int64(2), "0.1": 0.1, "9007199254740993": int64(9007199254740993),
		"-9223372036854775808": int64(math.MinInt64), "18446744073709551615": uint64(math.MaxUint64),
		`"{{  user.email }}"`: gormown.UserEmail, `"{{user.data.cost center.id}}"`: gormown.UserData("cost center.id"),
	} {
		require.Equal(t, eq("f", want), parsed(t, requiring("{f: "+text+"}")).Entities[0].Require, text)
		require.Equal(t, eq("f", want), parsed(t, requiringJSON(`{"f": `+text+"}")).Entities[0].Require, text)
	}
}

func inUTF16(order binary.AppendByteOrder, text string) string {
	var data []byte
	for _, unit := range utf16.Encode([]rune(text)) {
		data = order.AppendUint16(data, unit)
	}
	return string(data)
}

func TestFilesAsPeopleSaveThem(t *testing.T) {
	for _, text := range []string{sample(t, "policy.yaml") + "features: [{id: a, label: é📝}]\n", sample(t, "full.jsonc")} {
		want, err := Parse("p", []byte(text))
		require.NoError(t, err)
		crlf := strings.ReplaceAll(text, "\n", "\r\n")
		for name, saved := range map[string]string{
			"BOM": "\uFEFF" + text, "CRLF": crlf, "CR": strings.ReplaceAll(text, "\n", "\r"), "no last newline": strings.TrimSpace(text),
			"UTF-16LE": inUTF16(binary.LittleEndian, "\uFEFF"+crlf), "UTF-16BE": inUTF16(binary.BigEndian, "\uFEFF"+text),
			"UTF-16LE without BOM": inUTF16(binary.LittleEndian, text), "UTF-16BE without BOM": inUTF16(binary.BigEndian, crlf),
		} {
			got, err := Parse("p", []byte(saved))
			require.NoError(t, err, name)
			require.Equal(t, want, got, name)
		}
	}
}

func TestFormatGoesByContent(t *testing.T) {
	for name, text := range map[string]string{
		"a.json": "---\nversion: 1\nroles: {a: }\n---\n",
		"b.yaml": "{\n\t\"version\": 1, \"roles\": {\"\\u0061\": {},}, // JSON\n}",
		"c.json": "{version: 1, roles: {a: {}}}",
		"d.yml":  `{"version": 1, roles: {a: {}}}`,
	} {
		policy, err := Parse(name, []byte(text))
		require.NoError(t, err, name)
		require.Equal(t, []gormown.Role{{Name: "a"}}, policy.Roles, name)
	}
}

func TestAnchorsAndMergeKeys(t *testing.T) {
	require.Equal(t, parsed(t, `
version: 1
entities:
  A: {rls: {create: true, read: {owner: "{{user.id}}"}, delete: false}}
  B: {require: {owner: "{{user.id}}", "<<": 1, status: open}}
`), parsed(t, `
version: 1
x-mine: &mine {owner: "{{user.id}}"}
x-open: &open {create: true, read: *mine, delete: true}
x-closed: &closed {create: false}
x-odd: &odd {"<<": 1}
entities:
  A: {rls: {delete: false, <<: [*open, *closed]}}
  B: {require: {<<: [*mine, *odd], status: open}}
`))
}

func TestSeveralFiles(t *testing.T) {
	files := fstest.MapFS{
		"a.yaml":    {Data: []byte("version: 1\nroles: {z: {}}\nentities: {Post: {}}\nfeatures: [f]\noptions: {require_all_roles: true}")},
		"b.json":    {Data: []byte(`{"version": 1, "roles": {"b": {}}, "options": {"require_all_roles": true}}`)},
		"task.json": {Data: []byte(`{"name": "Task", "properties": {}}`)},
		"note.json": {Data: []byte(`{"name": "Note", "properties": {}}`)},
		"c.yaml":    {Data: []byte("version: 1\npermissions: [f]\nentities: {Task: {}}\nroles: {z: {}}\noptions: {require_all_roles: false}")},
	}
	policy, err := LoadFS(files, "a.yaml", "b.json", "task.json", "note.json")
	require.NoError(t, err)
	require.Equal(t, "b.json:1", policy.Locations["roles/b"])
	policy.Locations = nil
	require.Equal(t, gormown.Policy{
		Roles: []gormown.Role{{Name: "z"}, {Name: "b"}}, ImpliedRoles: []string{"admin", "user"}, RequireAllRoles: true,
		Entities:    []gormown.EntityPolicy{{Name: "Post"}, {Name: "Task"}, {Name: "Note"}},
		Permissions: []gormown.Permission{{ID: "f", Category: gormown.CategoryFeature}},
	}, policy)

	policy, err = LoadFS(files, "a.yaml", "task.json", "gone.yaml", "c.yaml")
	require.Zero(t, policy)
	require.ErrorIs(t, err, fs.ErrNotExist)
	require.EqualError(t, err, `policyfile: open gone.yaml: file does not exist
c.yaml:2: the permission "f" is given twice, first at a.yaml:4
c.yaml:3: the entity "Task" is given twice, first at task.json:1
c.yaml:4: the role "z" is given twice, first at a.yaml:2
c.yaml:5: require_all_roles is false here, but true at a.yaml:5`)
}

func TestLoad(t *testing.T) {
	policy, err := Load("testdata/policy.yaml")
	require.NoError(t, err)
	require.Equal(t, "testdata/policy.yaml:8", policy.Locations["roles/auditor"])
	_, err = Load("testdata/gone.yaml")
	require.ErrorIs(t, err, fs.ErrNotExist)
	_, err = Load("testdata")
	require.ErrorContains(t, err, "testdata")
}

func TestParseRules(t *testing.T) {
	for _, text := range []string{"", " \n", "# none\n", "// none", "[]", "null"} {
		rules, err := ParseRules("rules", []byte(text))
		require.NoError(t, err, text)
		require.Empty(t, rules, text)
	}
	for _, text := range []string{"- deny: [read]\n  entity: Task", "[{deny: [read], entity: Task}]", `[{"deny": ["read"], "entity": "Task"},]`} {
		rules, err := ParseRules("rules", []byte(text))
		require.NoError(t, err, text)
		require.Equal(t, []gormown.Rule{{Deny: []string{"read"}, Entity: "Task"}}, rules)
	}
	rules, err := ParseRules("auditor", []byte("- deny: [read]\n  entity: Task\n  were: {a: 1}"))
	require.Nil(t, rules)
	require.EqualError(t, err, `auditor:3: unknown key "were" in a rule (did you mean "where"?)`)
	_, err = ParseRules("auditor", []byte("deny: [read]"))
	require.ErrorContains(t, err, "auditor:1: rules must be a list, but is a map")
}

func TestBase44File(t *testing.T) {
	want := gormown.Policy{ImpliedRoles: []string{"admin", "user"}, Entities: []gormown.EntityPolicy{{
		Name: "Task", RLS: gormown.RLS{Create: gormown.Always()}, Fields: []gormown.FieldPolicy{{Name: "pay", Write: gormown.Never()}},
	}}}
	require.Equal(t, want, parsed(t, `{"name": "Task", "properties": {"pay": {"rls": {"write": false}}}, "rls": {"create": true}}`))
	require.Equal(t, want, parsed(t, `{
		"$schema": "http://json-schema.org/draft-07/schema#", "name": "Task", "type": "object", "x-order": ["pay"],
		"rls": {"create": true}, "required": ["pay"], "additionalProperties": false,
		"properties": {
			"pay": {"type": "number", "minimum": 0, "rls": {"write": false}},
			"rls": {"type": "string", "default": "{{none}}"},
			"any": true,
			"box": {"properties": {"read": {"type": "boolean"}}, "default": {"rls": 1}, "anyOf": [{"$ref": "#/$defs/a"}]}
		}}`))
}
