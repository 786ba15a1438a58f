// Package rule holds the condition tree that every permission compiles to, and
// evaluates it in memory.
//
// A condition is true or false, never NULL: a comparison with a NULL column is
// false, and its negation is true.
package rule

import (
	"slices"
	"strings"
)

// Cond is a condition on a row. Closure and the types in this file are the only ones, and the
// linter holds each type switch to all of them.
//
//sumtype:decl
type Cond interface{ sealed() }

// Leaf is a condition that holds no other condition on the same row.
//
//sumtype:decl
type Leaf interface {
	Cond
	leaf()
}

// Const holds on all rows, or on none.
type Const bool

// The two constants.
const (
	True  Const = true
	False Const = false
)

// Junction is an AND, or with Any set an OR, of at least two conditions.
type Junction struct {
	Any   bool
	Conds []Cond
}

// Negation holds where Cond does not.
type Negation struct{ Cond Cond }

// Compare tests one term against another.
type Compare struct {
	Left  Term
	Op    Op
	Right Term
}

// Exists holds if the row points at a row of another table on which Where holds.
type Exists struct {
	Table *Table
	On    []Join
	Where Cond
	Via   Via
}

// Via describes the relation that an Exists follows. It is zero for a parent or the end of a link, and changes no answer.
type Via struct {
	// Name is what the policy calls the relation.
	Name string
	// ToMany is set if a row can have several related rows.
	ToMany bool
	// ByCaller is what the function of that name said of the condition on them, before it was bound.
	ByCaller bool
}

// With returns the Exists with another condition on the related row.
func (e *Exists) With(where Cond) Cond { return e.Hop().To(where) }

// Hop returns the relation that the Exists follows.
func (e *Exists) Hop() Hop { return Hop{e.Table, e.On, e.Via} }

// Join equates a column of the other table with a term of this row.
type Join struct {
	Inner *Column
	Outer Term
}

func (Const) sealed()     {}
func (*Junction) sealed() {}
func (*Negation) sealed() {}
func (*Compare) sealed()  {}
func (*Exists) sealed()   {}
func (*Closure) sealed()  {}

func (*Compare) leaf() {}
func (*Exists) leaf()  {}
func (*Closure) leaf() {}

// Op is a comparison.
type Op uint8

// The comparisons.
const (
	Eq Op = iota
	Gt
	Gte
	Lt
	Lte
	In         // the right side is a *List
	All        // the left side is a list that holds all of the right *List
	Any        // the left side is a list that holds one of the right *List
	Null       // no right side
	Unset      // NULL or zero; no right side
	Same       // equal, or both NULL; texts must have the same bytes
	Unreadable // not NULL, and in no form of the column's Lax type that can be compared with the right side
)

// Orders reports whether a comparison asks which side is the greater.
func (op Op) Orders() bool { return op == Gt || op == Gte || op == Lt || op == Lte }

// Source is where a term's value comes from.
type Source uint8

// The sources.
const (
	Stored   Source = iota // the column of the row
	Fresh                  // the column as an update leaves it, until Settle replaces it
	Given                  // Value
	Caller                 // Param, until Bind replaces it
	Computed               // the SQL expression that the statement assigns to the column
	Unknown                // not to be known before the write
)

// Term is one side of a comparison. Column gives its type, and is nil in a
// condition on the caller alone.
type Term struct {
	Source Source
	// Deferred is set for a Given value of which only the database can tell how the column stores or compares it.
	Deferred bool
	Column   *Column
	Value    any
	Param    Param
	// Storage is set for a value that is about to be written, if the catalog has been read for its column.
	Storage *Storage
}

// Param names one of the caller's values.
type Param struct {
	Of Attribute
	// Name is the path for Data. For TeamsWithRole and in Holds, it is roles joined by RoleSeparator.
	Name string
}

// Attribute is a part of a principal.
type Attribute uint8

// The attributes.
const (
	UserID Attribute = iota
	Email
	SignedIn
	Roles
	TeamRoles // those held in any team
	ActiveRoles
	Teams
	TeamsWithRole
	ActiveTeam
	Unit
	Units // the caller's unit and, by option, those below it
	Organization
	Data
	Now       // the time of the statement. The name is the offset, as time.ParseDuration reads it
	Recursion // no value of a caller: it stands for a condition that is still being compiled
	// Package pgrls names its settings by these numbers, so a new attribute goes at the end.
	NoOrganization // whether the caller has no organization
	Actor
	AsOrganization // whether the caller is the system inside an organization
	HasOrganization
)

// Is compares a column with a converted value.
func Is(column *Column, op Op, value any) Cond {
	return &Compare{Term{Column: column}, op, Term{Source: Given, Column: column, Value: value}}
}

// Comparison tests one term against another, at once if both are given.
func Comparison(left Term, op Op, right Term) Cond { return Compare{left, op, right}.fold(true) }

// RoleSeparator joins the names of roles.
const RoleSeparator = "\x00"

// RoleNames splits joined names.
func RoleNames(joined string) []string { return strings.Split(joined, RoleSeparator) }

// Holds is true if one of some roles is among the caller's Roles, TeamRoles or ActiveRoles.
func Holds(among Attribute, roles string) Cond {
	var names []any
	for _, name := range RoleNames(roles) {
		names = append(names, name)
	}
	return &Compare{Term{Source: Caller, Param: Param{among, roles}}, In, Term{Source: Given, Value: NewList(names)}}
}

// Matches compares a column with one of the caller's values.
func Matches(column *Column, op Op, param Param) Cond {
	return &Compare{Term{Column: column}, op, Term{Source: Caller, Column: column, Param: param}}
}

// And holds where all conditions do.
func And(conds ...Cond) Cond { return junction(false, conds) }

// Or holds where any condition does.
func Or(conds ...Cond) Cond { return junction(true, conds) }

func junction(anyOf bool, conds []Cond) Cond {
	var (
		first Cond
		kept  []Cond
	)
	keep := func(c Cond) {
		switch {
		case first == nil:
			first = c
		case kept == nil && !Identical(first, c):
			kept = append(make([]Cond, 0, len(conds)), first, c)
		case kept != nil && !slices.ContainsFunc(kept[:min(len(kept), comparedTerms)], func(k Cond) bool { return Identical(k, c) }):
			kept = append(kept, c)
		}
	}
	for _, c := range conds {
		if c == Const(anyOf) {
			return c
		}
		if j, ok := c.(*Junction); ok && j.Any == anyOf {
			for _, inner := range j.Conds {
				keep(inner)
			}
		} else if c != Const(!anyOf) {
			keep(c)
		}
	}
	switch {
	case first == nil:
		return Const(!anyOf)
	case kept == nil:
		return first
	}
	return &Junction{anyOf, kept}
}

// comparedTerms bounds the search for repeated terms, to keep it linear.
const comparedTerms = 32

// Not holds where a condition does not.
func Not(c Cond) Cond {
	switch c := c.(type) {
	case Const:
		return !c
	case *Negation:
		return c.Cond
	case *Junction, *Compare, *Exists, *Closure:
		return &Negation{c}
	default:
		panic(Unhandled(c))
	}
}

// Points holds if the row points at a row of the table on which where holds.
func Points(table *Table, on []Join, where Cond) Cond { return Hop{Table: table, On: on}.To(where) }

// To holds if the hop leads to a row on which a condition holds.
func (h Hop) To(where Cond) Cond {
	if where == False {
		return False
	}
	return &Exists{h.Table, h.On, where, h.Via}
}

// Following is To for a condition that is not bound yet. It notes whether the caller's values find the related rows.
func (h Hop) Following(where Cond) Cond {
	h.Via.ByCaller = ByCaller(where)
	return h.To(where)
}

// Identical reports whether two conditions are written alike.
func Identical(a, b Cond) bool {
	if a == b {
		return true
	}
	switch a := a.(type) {
	case Const:
		return false
	case *Junction:
		b, ok := b.(*Junction)
		return ok && a.Any == b.Any && slices.EqualFunc(a.Conds, b.Conds, Identical)
	case *Negation:
		b, ok := b.(*Negation)
		return ok && Identical(a.Cond, b.Cond)
	case *Compare:
		b, ok := b.(*Compare)
		return ok && a.Op == b.Op && a.Left.identical(b.Left) && a.Right.identical(b.Right)
	case *Exists:
		b, ok := b.(*Exists)
		return ok && a.Hop().Same(b.Hop()) && Identical(a.Where, b.Where)
	case *Closure:
		b, ok := b.(*Closure)
		return ok && len(a.Steps) == len(b.Steps) && a.within(b, Identical)
	default:
		panic(Unhandled(a))
	}
}

func sameJoins(a, b []Join) bool {
	return slices.EqualFunc(a, b, func(x, y Join) bool { return x.Inner == y.Inner && x.Outer.identical(y.Outer) })
}

func (t Term) identical(u Term) bool {
	return t.Source == u.Source && t.Deferred == u.Deferred && t.Column == u.Column && t.Param == u.Param &&
		(t.Value == nil && u.Value == nil || Equal(t.Value, u.Value) && (!t.Deferred || t.Value == u.Value)) // one moment in two zones can be two dates
}
