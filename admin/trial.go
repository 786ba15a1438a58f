package admin

import (
	"errors"
	"maps"
	"reflect"
	"slices"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/authz"
	"github.com/gormown/gormown/internal/model"
	"github.com/gormown/gormown/internal/rule"
)

// valuePrefix begins the name of each parameter that holds a field's new value.
const valuePrefix = "to_"

// trial is the form on which Explain tries new values, for a stored row or a new one.
type trial struct {
	*form
	Title string
	// Creates names the model if the trial is of a new row.
	Creates string
	entity  *model.Entity
	// values holds the converted values by the fields' paths. They count only if the form is not faulty.
	values  map[string]any
	matches []cell
	// controls holds the inputs by the names that refusals have for their fields.
	controls map[string]*field
}

var ownerKinds = map[string]kind{model.TagUser: users, model.TagTeam: teams, model.TagUnit: units, model.TagOrganization: organizations}

// newTrial offers no field that is hidden from the viewer: a write that leaves a value as it is can pass, so guesses would find it.
func (v *visit) newTrial(userID, action string, row *rowChoice, hidden []string) (*trial, error) {
	t := &trial{form: v.question("Try"), Title: "Try a change", entity: row.entity, values: map[string]any{}, controls: map[string]*field{}}
	maps.Copy(t.Hidden, map[string]string{"user": userID, "action": action, "entity": row.entity.Entity})
	if t.Cancel = ""; action == "create" {
		t.Title, t.Creates = "Try a new row", row.entity.Model.Name
	} else {
		t.Hidden["key"] = row.key
	}
	more := field{Kind: "select", Name: "field", Label: "Field", Options: []option{{Label: "Choose…"}}}
	for _, f := range row.entity.Fields {
		name := valuePrefix + f.Path()
		given := v.input.Has(name) || v.input.Has(name+"_search") || v.input.Has(name+"_key")
		wanted := given || v.input.Get("field") == f.Path()
		switch offered := t.canTry(f, action) && !slices.Contains(hidden, f.Path()); {
		case !offered && wanted:
			return t, invalid("A value for %s cannot be tried here: you may not read that field, or it takes no typed value, or it leads to rows that cannot be picked.", f.Path())
		case !offered:
		case !wanted:
			more.Options = append(more.Options, option{Value: f.Path(), Label: f.Path()})
		default:
			if err := t.addValue(f, name, given); err != nil {
				return t, err
			}
			more.Label, t.Cancel = "Add a field", v.url("explain", "user", userID, "action", action, "entity", row.entity.Entity, "key", t.Hidden["key"])
		}
	}
	if len(more.Options) > 1 {
		t.add(more)
	}
	return t, nil
}

// canTry leaves out a key whose row cannot be picked, as the answer would tell whether a row that the viewer may not read has that value.
func (t *trial) canTry(f *model.Field, action string) bool {
	writable := f.Source.Updatable && action != "create" || f.Source.Creatable && action == "create"
	typed := f.Type.Kind != rule.Other && f.Type.Kind != rule.Bytes && f != t.entity.SoftDeleteField
	target, isKey := t.targetOf(f)
	return f.IsSettable() && writable && typed && (!isKey || f.Owner != "" || target != nil)
}

func (t *trial) targetOf(f *model.Field) (target *model.Entity, isKey bool) {
	return authz.Of(t.v.Plugin).Policy().TargetOf(t.entity, f)
}

// addValue adds the control of a field and, if a value is given, takes it.
func (t *trial) addValue(f *model.Field, name string, given bool) (err error) {
	var text string
	spec := field{Name: name, Label: "New " + f.Path()}
	switch target, _ := t.targetOf(f); {
	case f.Owner != "":
		err = t.picker(spec, ownerKinds[f.Owner], &text)
	case target != nil:
		var row *rowChoice
		spec.Hint = "The " + target.Entity + "’s title or name, or nothing for none."
		row, err = t.rowField(spec, target, name+"_key")
		text, t.matches = row.key, append(t.matches, row.Matches...)
	case f.Type.Kind == rule.Bool:
		spec.Kind, spec.Options = "select", []option{{Value: "true", Label: "Yes"}, {Value: "false", Label: "No"}}
		t.text(spec, &text)
	default:
		if f.Type.Kind != rule.String {
			spec.Hint = sentence(f.Type.Name)
		}
		t.text(spec, &text)
	}
	if control := t.Fields[len(t.Fields)-1]; err == nil && given && control.Problem == "" {
		t.controls[f.Field] = control
		if t.values[f.Path()], err = valueOf(f, text); err != nil {
			control.Problem, err = "This must be "+f.Type.Name+" that "+f.Path()+" can hold.", nil
		}
	}
	return err
}

// mark points at the input of a field that was refused, if it has one.
func (t *trial) mark(refused string) {
	if t != nil && t.controls[refused] != nil {
		t.controls[refused].Problem = "This value is refused."
	}
}

var errUnfit = errors.New("the value does not fit the field")

// valueOf converts typed text. An empty one is NULL for a field that can be without a value, and otherwise the zero.
func valueOf(f *model.Field, text string) (any, error) {
	zero := reflect.Zero(f.Source.FieldType)
	if text == "" && (zero.Kind() == reflect.Pointer || f.Type.Kind != rule.String || zero.Kind() == reflect.Struct) {
		return zero.Interface(), nil
	}
	value, err := f.Type.Convert(text)
	bare := reflect.Zero(f.Source.IndirectFieldType)
	if n, isInt := value.(int64); !fitsColumn("", text) || isInt && (bare.CanInt() && bare.OverflowInt(n) || bare.CanUint() && (n < 0 || bare.OverflowUint(uint64(n)))) {
		return nil, errUnfit
	}
	return value, err
}

// target is what to ask the plugin about, and how to say it. It is nil while no values are given.
func (t *trial) target(row *rowChoice) (target any, names string, err error) {
	if t == nil || len(t.values) == 0 {
		return nil, "", nil
	}
	names = inWords(slices.Sorted(maps.Keys(t.values)))
	if row.row != nil {
		return gormown.Change{Row: row.row, Set: t.values}, names, nil
	}
	fresh := reflect.New(t.entity.Model.ModelType)
	for _, f := range t.entity.Fields {
		if value, given := t.values[f.Path()]; given && f.Source.Set(t.v.ctx, fresh.Elem(), value) != nil {
			return nil, "", invalid("%s cannot hold that value.", f.Path())
		}
	}
	if fresh.Elem().IsZero() { // the plugin would take it for the whole entity
		return nil, "", invalid("Give the new row a value that is not empty or zero.")
	}
	return fresh.Interface(), names, nil
}
