package model

import (
	"reflect"
	"slices"
	"strconv"
	"strings"

	"gorm.io/gorm/schema"

	"github.com/gormown/gormown/internal/suggest"
)

// The names of the tags.
const (
	TagUser         = "owninguser"
	TagTeam         = "owningteam"
	TagUnit         = "owningbusinessunit"
	TagOrganization = "owningorganization"
	TagReadOnly     = "uireadonly"
	TagCreateOnly   = "uicreateonly"
	TagCreatedBy    = "createdby"
	tagUpdatedBy    = "updatedby"
	tagReadRoles    = "readroles"
	tagWriteRoles   = "writeroles"
	tagOwnsLinks    = "ownslinks"
)

var tagNames = []string{
	TagUser, TagTeam, TagUnit, TagOrganization, TagReadOnly, TagCreateOnly,
	TagCreatedBy, tagUpdatedBy, tagReadRoles, tagWriteRoles, tagOwnsLinks,
}

// Tags is what the tags say of one field.
type Tags struct {
	// Owner is the name of the field's owning tag, and Stamp is createdby or updatedby. Each can be empty.
	Owner, Stamp string
	// ByEmail is set for a stamp that holds the email rather than the id, and ByActor for one that holds who impersonates the caller.
	ByEmail, ByActor                bool
	ReadOnly, CreateOnly, ownsLinks bool
	// ReadRoles and WriteRoles hold a list for each tag: the field's own, and
	// those of the structs around it. A caller needs a role of every list.
	ReadRoles, WriteRoles [][]string
}

// HasColumnTag reports whether any tag is set that needs a column to apply to, which is all but ownslinks.
func (t *Tags) HasColumnTag() bool {
	return t.Owner != "" || t.Stamp != "" || t.ReadOnly || t.CreateOnly || t.ReadRoles != nil || t.WriteRoles != nil
}

// tagReader reads the tags of one field.
type tagReader struct {
	*Tags
	where  string
	faults *Faults
	seen   map[string]bool
}

func (r tagReader) fault(format string, args ...any) { r.faults.Add(r.where, format, args...) }

// read does not use reflect.StructTag.Lookup, which gives up silently at a malformed tag.
func (r tagReader) read(tag reflect.StructTag) {
	rest := strings.TrimSpace(string(tag))
	for rest != "" {
		key, tail, _ := strings.Cut(rest, ":")
		quoted, err := strconv.QuotedPrefix(tail)
		if err != nil || quoted[0] != '"' || key == "" || strings.ContainsAny(key, " \t\n\",;") {
			r.readMalformed(rest)
			return
		}
		value, _ := strconv.Unquote(quoted) // QuotedPrefix has checked it
		switch key {
		case "gorm":
			r.readGORM(value)
		case "gormown":
			r.fault(`there is no tag gormown; write each setting as a tag of its own, as in owninguser:"true"`)
		default:
			r.set(key, value)
		}
		rest = strings.TrimSpace(tail[len(quoted):])
	}
}

func (r tagReader) readMalformed(text string) {
	for word := range strings.FieldsFuncSeq(text, func(c rune) bool { return strings.ContainsRune(" \t\n\"':;,=", c) }) {
		if name := nearTag(word); name != "" {
			r.fault(`malformed tag %#q; write %s:"...", with a space between tags`, text, name)
			return
		}
	}
}

func (r tagReader) readGORM(tag string) {
	for setting := range strings.SplitSeq(strings.ReplaceAll(tag, `\;`, " "), ";") {
		key, value, _ := strings.Cut(setting, ":")
		key = strings.ToLower(strings.TrimSpace(key))
		r.set(key, strings.TrimSpace(value))
		if nearTag(key) != "" && !strings.Contains(value, ":") {
			continue
		}
		// A word of prose or of a list of fields can be like a tag; with a value after it, it is meant as one.
		prose := slices.Contains([]string{"comment", "check", "default"}, key) || strings.HasSuffix(key, "key") || strings.HasSuffix(key, "references")
		for i, piece := range strings.FieldsFunc(setting, func(c rune) bool { return c == ',' || c == ' ' }) {
			word := piece
			if end := strings.IndexAny(piece, ":="); end >= 0 {
				word = piece[:end]
			}
			if name := nearTag(word); name != "" && (word != piece || !prose) && (i > 0 || !strings.EqualFold(word, key)) {
				r.fault("malformed setting %q in the gorm tag; write %s or %[2]s:value, set off by semicolons", strings.TrimSpace(setting), name)
			}
		}
	}
}

// nearTag returns the tag that a word is, or is a misspelling of. It is empty if there is none.
func nearTag(word string) string {
	word = suggest.Plain(word)
	if word == "readonly" { // belongs to OpenAPI generators
		return ""
	}
	const shortName = len(TagCreatedBy)
	best, least := "", 3
	for _, name := range tagNames {
		if d := suggest.Distance(word, name); d < least && (d < 2 || len(name) > shortName) {
			best, least = name, d
		}
	}
	return best
}

func (r tagReader) set(name, value string) {
	switch name {
	case TagUser, TagTeam, TagUnit, TagOrganization:
		r.setOne(&r.Owner, name, r.flag(name, value))
	case TagCreatedBy, tagUpdatedBy:
		r.ByEmail, r.ByActor = value == "email", value == "actor"
		r.setOne(&r.Stamp, name, r.ByEmail || r.ByActor || value == "id" || r.flag(name, value))
	case TagReadOnly:
		r.ReadOnly = r.flag(name, value) || r.ReadOnly
	case TagCreateOnly:
		r.CreateOnly = r.flag(name, value) || r.CreateOnly
	case tagOwnsLinks:
		r.ownsLinks = r.flag(name, value)
	case tagReadRoles:
		r.once(name)
		r.ReadRoles = append(r.ReadRoles, r.roles(name, value))
	case tagWriteRoles:
		r.once(name)
		r.WriteRoles = append(r.WriteRoles, r.roles(name, value))
	default:
		if near := nearTag(name); near != "" {
			r.fault("unknown tag %q (did you mean %q?)", name, near)
		}
	}
}

func (r tagReader) once(name string) {
	if r.seen[name] {
		r.fault("%s is given twice; list all roles in one tag", name)
	}
	r.seen[name] = true
}

func (r tagReader) setOne(slot *string, name string, on bool) {
	switch {
	case !on:
	case *slot != "" && *slot != name:
		r.fault("a field cannot be both %s and %s", *slot, name)
	default:
		*slot = name
	}
}

func (r tagReader) flag(name, value string) bool {
	on, err := strconv.ParseBool(value)
	if err != nil && value != "" {
		allowed := `"true" or "false"`
		if name == TagCreatedBy || name == tagUpdatedBy {
			allowed = `"true", "false", "email" or "actor"`
		}
		r.fault("%s takes %s, not %q", name, allowed, value)
	}
	return on || value == ""
}

func (r tagReader) roles(name, value string) []string {
	var roles []string
	for role := range strings.SplitSeq(value, ",") {
		if role = strings.TrimSpace(role); role != "" {
			roles = append(roles, role)
		}
	}
	if roles == nil {
		r.fault("%s names no role; list the roles, or remove the tag", name)
	}
	return roles
}

// readTags describes each field of a model under its path of Go names. The tags
// of an embedded struct hold for all of its fields.
func readTags(model *schema.Schema, faults *Faults) map[string]*Tags {
	embedded := map[string]bool{}
	for _, field := range model.Fields {
		for n := 1; n < len(field.BindNames); n++ {
			embedded[strings.Join(field.BindNames[:n], ".")] = true
		}
	}
	found := map[string]*Tags{}
	var walk func(t reflect.Type, prefix string, outer Tags)
	walk = func(t reflect.Type, prefix string, outer Tags) {
		for field := range t.Fields() {
			path, own := prefix+field.Name, outer
			own.ReadRoles, own.WriteRoles = slices.Clip(own.ReadRoles), slices.Clip(own.WriteRoles)
			tagReader{&own, model.Name + "." + path, faults, map[string]bool{}}.read(field.Tag)
			inner := field.Type
			for inner.Kind() == reflect.Pointer {
				inner = inner.Elem()
			}
			// GORM passes over an unexported struct, and tags inside it would be lost.
			if embedded[path] || field.Anonymous && !field.IsExported() && field.Type.Kind() == reflect.Struct {
				walk(inner, path+".", own)
			} else {
				found[path] = &own
			}
		}
	}
	walk(model.ModelType, "", Tags{})
	return found
}

// inherit gives a redeclared field the tags of the one that it hides.
func (t *Tags) inherit(hidden *Tags) {
	if t.Owner == "" {
		t.Owner = hidden.Owner
	}
	if t.Stamp == "" {
		t.Stamp, t.ByEmail = hidden.Stamp, hidden.ByEmail
	}
	t.ReadOnly, t.CreateOnly = t.ReadOnly || hidden.ReadOnly, t.CreateOnly || hidden.CreateOnly
	if t.ReadRoles == nil {
		t.ReadRoles = hidden.ReadRoles
	}
	if t.WriteRoles == nil {
		t.WriteRoles = hidden.WriteRoles
	}
}
