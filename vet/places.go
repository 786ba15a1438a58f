package vet

import (
	"go/types"
	"regexp"
	"slices"

	"golang.org/x/tools/go/ssa"
)

// store notes that fn puts a value into a place. A parameter, as in NewRepository(db), is taken for the
// service's shared handle, until a call is seen that passes something else.
func (f *flow) store(fn *ssa.Function, place string, value origin) {
	fn, value = outermost(fn), leaving(value)
	stored := value.Kinds
	if value.Params != 0 {
		stored |= noCaller
		if perRequest(fn, value.Params) || f.calledByGORM(fn) {
			stored |= unknown
		}
		name := nameOf(fn)
		if f.known.Keeps[name] == nil {
			f.known.Keeps[name] = map[string]uint64{}
		}
		if value.Params&^f.known.Keeps[name][place] != 0 {
			f.known.Keeps[name][place] |= value.Params
			f.changed = true
		}
	}
	if stored&^f.known.Places[place] != 0 {
		f.known.Places[place] |= stored
		f.changed = true
	}
}

var transactionName = regexp.MustCompile(`^(tx|trx|txn|trans|session)|T[xX]n?$`)

// perRequest reports whether a function that keeps some of its parameters looks as if it ran for each
// request or transaction: it takes a context or a "tx", or it is a method with a result, such as repo.With(db).
func perRequest(fn *ssa.Function, kept uint64) bool {
	for i, param := range fn.Params {
		if contextIn(param.Type()) != nil || kept&(1<<i) != 0 && transactionName.MatchString(param.Name()) {
			return true
		}
	}
	return fn.Signature.Recv() != nil && returnsValue(fn)
}

var hookName = regexp.MustCompile(`^(Before|After)(Save|Create|Update|Delete|Find)$`)

// calledByGORM reports whether a function may be a hook, a callback or the body of a transaction.
// A constructor that is handed to a dependency injector is none, as its result shows.
func (f *flow) calledByGORM(fn *ssa.Function) bool {
	return !returnsValue(fn) && (f.callbacks[fn.Object()] || hookName.MatchString(fn.Name()))
}

// returnsValue reports whether a function returns more than an error.
func returnsValue(fn *ssa.Function) bool {
	results := fn.Signature.Results()
	return results.Len() > 0 && !types.Identical(results.At(0).Type(), types.Universe.Lookup("error").Type())
}

func qualified(v types.Object) string {
	if v.Pkg() == nil {
		return v.Name()
	}
	return v.Pkg().Path() + "." + v.Name()
}

// fieldPlace is empty for a struct without a name, and for GORM's own structs, such as Statement.
func fieldPlace(owner types.Type, field *types.Var) string {
	named := namedOf(owner)
	if named == nil || field == nil || field.Pkg() == nil || field.Pkg().Path() == gormPath {
		return ""
	}
	return qualified(named) + "." + field.Name()
}

// placeOf names the place that an address or a field's value belongs to. It is empty if there is none.
func placeOf(v ssa.Value) string {
	switch v := v.(type) {
	case *ssa.Global:
		if v.Object() != nil {
			return qualified(v.Object())
		}
	case *ssa.FieldAddr:
		return fieldPlace(v.X.Type(), fieldOf(v.X.Type(), v.Field))
	case *ssa.Field:
		return fieldPlace(v.X.Type(), fieldOf(v.X.Type(), v.Field))
	}
	return ""
}

// load returns the origin of what a place holds. A handle there has no context, unless one was seen to be stored.
func (f *flow) load(from ssa.Value, t types.Type) origin {
	place := placeOf(from)
	stored := f.known.Places[place]
	switch {
	case place != "" && isPool(t):
		return origin{Kinds: stored}
	case place == "" || !isHandle(t) || stored&given != 0 || inArgument(from):
		return origin{Kinds: unknown}
	}
	return origin{Kinds: stored | noCaller}
}

// inArgument reports whether v is a field of a parameter other than the receiver, such as options.DB. The caller chose its value.
func inArgument(v ssa.Value) bool {
	switch v := v.(type) {
	case *ssa.Field:
		return inArgument(v.X)
	case *ssa.FieldAddr:
		return inArgument(v.X)
	case *ssa.UnOp:
		return inArgument(v.X)
	case *ssa.Alloc:
		return slices.ContainsFunc(storedAt(v), func(stored ssa.Value) bool {
			_, isParam := stored.(*ssa.Parameter)
			return isParam && inArgument(stored)
		})
	case *ssa.Parameter:
		return v.Parent().Signature.Recv() == nil || v != v.Parent().Params[0]
	}
	return false
}

// ignorePlaces makes a place unknown if a comment silences its declaration.
func (f *flow) ignorePlaces() {
	ignore := func(v types.Object, place string) {
		if f.ignored[f.line(v.Pos())] {
			f.known.Places[place] |= unknown
		}
	}
	for _, name := range f.Pkg.Scope().Names() {
		switch declared := f.Pkg.Scope().Lookup(name).(type) {
		case *types.Var:
			ignore(declared, qualified(declared))
		case *types.TypeName:
			if fields, ok := declared.Type().Underlying().(*types.Struct); ok {
				for field := range fields.Fields() {
					ignore(field, fieldPlace(declared.Type(), field))
				}
			}
		}
	}
}
