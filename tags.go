package gormown

import (
	"reflect"
	"slices"
	"strconv"
	"strings"

	"gorm.io/gorm/schema"

	"github.com/gormown/gormown/internal/suggest"
)

const (
	tagUser         = "owninguser"
	tagTeam         = "owningteam"
	tagUnit         = "owningbusinessunit"
	tagOrganization = "owningorganization"
	tagReadOnly     = "uireadonly"
	tagCreateOnly   = "uicreateonly"
	tagCreatedBy    = "createdby"
	tagUpdatedBy    = "updatedby"
	tagReadRoles    = "readroles"
	tagWriteRoles   = "writeroles"
	tagOwnsLinks    = "ownslinks"
)

var tagNames = []string{
	tagUser, tagTeam, tagUnit, tagOrganization, tagReadOnly, tagCreateOnly,
	tagCreatedBy, tagUpdatedBy, tagReadRoles, tagWriteRoles, tagOwnsLinks,
}

// tags is what the tags say of one field.
type tags struct {
	// owner and stamp are the name of a tag, or empty.
	owner, stamp                    string
	byEmail                         bool
	readOnly, createOnly, ownsLinks bool
	// readRoles and writeRoles hold a list for each tag: the field's own, and
	// those of the structs around it. A caller needs a role of every list.
	readRoles, writeRoles [][]string
}

func (t *tags) onColumn() bool {
	return t.owner != "" || t.stamp != "" || t.readOnly || t.createOnly || t.readRoles != nil || t.writeRoles != nil
}

// tagReader reads the tags of one field into a description.
type tagReader struct {
	*tags
	where  string
	faults *faults
	seen   map[string]bool
}

func (r tagReader) fault(format string, args ...any) { r.faults.add(r.where, format, args...) }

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

// nearTag returns the tag that a word is, or is a misspelling of.
func nearTag(word string) string {
	word = suggest.Plain(word)
	if word == "readonly" { // belongs to OpenAPI generators
		return ""
	}
	const shortName = len(tagCreatedBy)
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
	case tagUser, tagTeam, tagUnit, tagOrganization:
		r.setOne(&r.owner, name, r.flag(name, value))
	case tagCreatedBy, tagUpdatedBy:
		r.byEmail = value == "email"
		r.setOne(&r.stamp, name, r.byEmail || value == "id" || r.flag(name, value))
	case tagReadOnly:
		r.readOnly = r.flag(name, value) || r.readOnly
	case tagCreateOnly:
		r.createOnly = r.flag(name, value) || r.createOnly
	case tagOwnsLinks:
		r.ownsLinks = r.flag(name, value)
	case tagReadRoles:
		r.once(name)
		r.readRoles = append(r.readRoles, r.roles(name, value))
	case tagWriteRoles:
		r.once(name)
		r.writeRoles = append(r.writeRoles, r.roles(name, value))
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
		if name == tagCreatedBy || name == tagUpdatedBy {
			allowed = `"true", "false" or "email"`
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
func readTags(model *schema.Schema, faults *faults) map[string]*tags {
	embedded := map[string]bool{}
	for _, field := range model.Fields {
		for n := 1; n < len(field.BindNames); n++ {
			embedded[strings.Join(field.BindNames[:n], ".")] = true
		}
	}
	found := map[string]*tags{}
	var walk func(t reflect.Type, prefix string, outer tags)
	walk = func(t reflect.Type, prefix string, outer tags) {
		for field := range t.Fields() {
			path, own := prefix+field.Name, outer
			own.readRoles, own.writeRoles = slices.Clip(own.readRoles), slices.Clip(own.writeRoles)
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
	walk(model.ModelType, "", tags{})
	return found
}

// inherit gives a redeclared field the tags of the one that it hides.
func (t *tags) inherit(hidden *tags) {
	if t.owner == "" {
		t.owner = hidden.owner
	}
	if t.stamp == "" {
		t.stamp, t.byEmail = hidden.stamp, hidden.byEmail
	}
	t.readOnly, t.createOnly = t.readOnly || hidden.readOnly, t.createOnly || hidden.createOnly
	if t.readRoles == nil {
		t.readRoles = hidden.readRoles
	}
	if t.writeRoles == nil {
		t.writeRoles = hidden.writeRoles
	}
}
