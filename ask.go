package gormown

import (
	"context"

	"github.com/gormown/gormown/internal/authz"
	"github.com/gormown/gormown/internal/policy"
)

// Decision is the answer to a question about an action.
type Decision struct {
	Allowed bool
	Reason  string
}

// Change is an update to ask [Plugin.Can] or [Plugin.Explain] about. It is judged as
// db.Model(Row).Updates(Set) would be, without the model's hooks.
type Change struct {
	// Row is a model's struct. Only its primary key is used.
	Row any
	// Set holds the new values, by the name of the field or its column. It takes no SQL expressions.
	Set map[string]any
}

// Can reports whether the caller may take a built-in or custom action, without taking it.
//
// The target is an entity's name, which asks about any row, or a model's struct.
// For "create" that is judged as the new row, without its hooks. Otherwise the row
// that is stored under its key is judged, with one query; a struct without a key
// stands for its entity. A refusal on a row that the caller cannot read is that of
// a missing one. A soft-deleted row is judged as under Unscoped. For "update", the
// target can also be a [Change]. An unknown action or entity is an error.
func (p *Plugin) Can(ctx context.Context, action string, target any) (Decision, error) {
	r, err := p.request(ctx)
	if err != nil {
		return Decision{}, err
	}
	answer, err := r.Can(action, internalTarget(target))
	return Decision(answer), publicError(err)
}

// Flags says what the caller may do with one stored row.
type Flags struct {
	Update, Delete, Assign bool
	// Actions answers for the further actions that were asked about.
	Actions map[string]bool
}

// Flags answers for each of a slice of a model's structs, in one query. All flags of a missing row are false.
func (p *Plugin) Flags(ctx context.Context, rows any, actions ...string) ([]Flags, error) {
	r, err := p.request(ctx)
	if err != nil {
		return nil, err
	}
	flags, err := r.Flags(rows, actions...)
	return convertAll(flags, func(f authz.Flags) Flags { return Flags(f) }), publicError(err)
}

// Explanation says how the policy comes to a [Decision].
type Explanation struct {
	Decision
	// Role and Rule name what decided. Role is empty for a rule that holds for all
	// callers, and both are if the answer is no because nothing applies or the row is missing.
	Role, Rule string
	// Refusal is the error that says why not, with the permission, rule and field. It is nil
	// if the answer is yes, or if the row is missing or hidden from the caller.
	Refusal *Error
	// SQL is the condition on the entity's table that selects the permitted rows, with
	// its Args. The placeholders are the database's own: ? on SQLite, $1 on PostgreSQL.
	SQL  string
	Args []any
	// Steps lists all that bears on the action: walls first, then each role's
	// rules by falling priority, then the other grants, and last the rules that allow single fields.
	Steps []Step
	// Path lists the related rows through which Rule grants the action: this share, or that folder
	// and its parent. It is empty if the answer is no, or if the grant rests on the row alone.
	Path []PathRow
}

// PathRow is one related row of an [Explanation]. The caller need not be allowed to read it.
type PathRow struct {
	// Relation led to the row. It is "parent" for an entity's parent. A many-to-many relation
	// has two rows: the link, whose Entity is the name of its table, and then the linked row.
	Relation, Entity string
	// Key holds the primary key by the names of its fields. An integer is an int64, and a uuid a string.
	Key map[string]any
	// Depth is 1 for a row that is related to the one asked about. Any other row is
	// related to the nearest one before it whose Depth is one less.
	Depth int
}

// Step is one permission, rule or wall.
type Step struct {
	Role, Rule string
	// Effect is "allow", "deny" or "require".
	Effect string
	// Holds says whether its condition holds on the row. For an entity, it says
	// whether a grant or wall admits any row, and whether a denial covers all.
	Holds bool
}

// Explain is [Plugin.Can] with the role and rule that decided. It tells which
// conditions hold even on a row that the caller cannot read, and gives the keys of related
// rows that they cannot read, so it is for developers and administrators.
func (p *Plugin) Explain(ctx context.Context, action string, target any) (Explanation, error) {
	r, err := p.request(ctx)
	if err != nil {
		return Explanation{}, err
	}
	x, err := r.Explain(action, internalTarget(target))
	return Explanation{
		Decision: Decision(x.Decision), Role: x.Role, Rule: x.Rule, Refusal: publicRefusal(x.Refusal), SQL: x.SQL, Args: x.Args,
		Steps: convertAll(x.Steps, func(s policy.ExplainedStep) Step { return Step(s) }),
		Path:  convertAll(x.Path, func(row authz.PathRow) PathRow { return PathRow(row) }),
	}, publicError(err)
}
