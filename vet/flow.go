package vet

import (
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"
)

// flow works out the origin of every handle and context in a package. Origins only
// grow, so it passes over the package until nothing changes.
type flow struct {
	*source
	known     *summary
	functions []*ssa.Function
	values    map[ssa.Value]origin
	// variables holds what is stored in each local variable that has an address, such as one that a function literal uses.
	variables map[ssa.Value]origin
	// captures leads from a function literal's free variable to the variable outside it.
	captures map[ssa.Value]ssa.Value
	// transactions leads from a function literal to the Transaction or Connection call that runs it.
	transactions map[*ssa.Function]*ssa.CallCommon
	// setsContext holds the functions that assign Statement.Context, which can change any of their handles.
	setsContext map[*ssa.Function]bool
	// callbacks holds the functions that are used as values, so that their callers are unknown.
	callbacks map[types.Object]bool
	changed   bool
}

func newFlow(s *source, known *summary) *flow {
	f := &flow{
		source: s, known: known, functions: buildFunctions(s),
		values: map[ssa.Value]origin{}, variables: map[ssa.Value]origin{}, captures: map[ssa.Value]ssa.Value{},
		transactions: map[*ssa.Function]*ssa.CallCommon{}, setsContext: map[*ssa.Function]bool{}, callbacks: map[types.Object]bool{},
	}
	for _, fn := range f.functions {
		for instruction := range instructions[ssa.Instruction](fn) {
			f.index(instruction)
		}
		// A function of this package starts out with empty results. One that is not listed is unknown.
		for i := range fn.Signature.Results().Len() {
			if tracked(fn.Signature.Results().At(i).Type()) {
				known.Results[resultName(fn, i)] = origin{}
			}
		}
	}
	f.ignorePlaces()
	return f
}

func (f *flow) index(instruction ssa.Instruction) {
	call, isCall := instruction.(ssa.CallInstruction)
	for _, operand := range instruction.Operands(nil) {
		if fn, ok := (*operand).(*ssa.Function); ok && fn.Object() != nil && (!isCall || operand != &call.Common().Value) {
			f.callbacks[fn.Object()] = true
		}
	}
	switch v := instruction.(type) {
	case *ssa.MakeClosure:
		for i, outer := range v.Bindings {
			f.captures[functionOf(v).FreeVars[i]] = outer
		}
	case *ssa.Call:
		if c := calleeOf(&v.Call); c.onHandle() && c.named("Transaction", "Connection") {
			f.transactions[functionOf(v.Call.Args[1])] = &v.Call
		}
	case *ssa.FieldAddr:
		if isType(v.X.Type(), gormPath, "Statement") && isContext(v.Type()) && len(storedAt(v)) > 0 {
			f.setsContext[outermost(v.Parent())] = true
		}
	}
}

// tracked reports whether values of a type have an origin.
func tracked(t types.Type) bool {
	if scope, ok := t.Underlying().(*types.Signature); ok {
		return scope.Params().Len() == 1 && scope.Results().Len() == 1 && isHandle(scope.Results().At(0).Type())
	}
	return isHandle(t) || isContext(t) || isPool(t) || isType(t, gormPath, "Association")
}

func (f *flow) solve() {
	for f.changed = true; f.changed; {
		f.changed = false
		for _, fn := range f.functions {
			for instruction := range instructions[ssa.Instruction](fn) {
				f.step(instruction)
			}
		}
	}
}

func grow[K comparable](f *flow, origins map[K]origin, key K, more origin) {
	if grown := origins[key].or(more); grown != origins[key] {
		origins[key], f.changed = grown, true
	}
}

func (f *flow) step(instruction ssa.Instruction) {
	fn := instruction.Parent()
	if v, ok := instruction.(ssa.Value); ok && tracked(v.Type()) {
		grow(f, f.values, v, f.compute(v))
	}
	switch v := instruction.(type) {
	case *ssa.Store:
		if variable := f.variable(v.Addr); variable != nil && tracked(v.Val.Type()) {
			grow(f, f.variables, variable, f.origin(v.Val))
		} else if place := placeOf(v.Addr); place != "" && (isHandle(v.Val.Type()) || isPool(v.Val.Type())) {
			f.store(fn, place, f.origin(v.Val))
		}
		f.escape(v.Val)
	case *ssa.MakeInterface:
		f.escape(v.X)
	case *ssa.Return:
		for i, value := range v.Results {
			if tracked(fn.Signature.Results().At(i).Type()) {
				grow(f, f.known.Results, resultName(fn, i), leaving(f.origin(value)))
			}
		}
	case ssa.CallInstruction:
		call := v.Common()
		for _, argument := range call.Args {
			f.escape(argument)
		}
		for place, params := range f.known.Keeps[nameOf(call.StaticCallee())] {
			f.store(fn, place, f.substitute(origin{Params: params}, call))
		}
		if (installsPlugin(call) || f.known.Installs[nameOf(call.StaticCallee())]) && !f.known.Installs[nameOf(fn)] {
			f.known.Installs[nameOf(fn)], f.changed = true, true
		}
	}
}

// leaving is the origin of a value outside its function. A transaction's handle gets no reports there.
func leaving(o origin) origin {
	if o.begun.IsValid() {
		return origin{Kinds: o.Kinds | unknown, Params: o.Params}
	}
	return o
}

// escape makes a variable unknown if v is its address, through which other code can assign it.
func (f *flow) escape(v ssa.Value) {
	if variable := f.variable(v); variable != nil && tracked(pointee(variable.Type())) {
		grow(f, f.variables, variable, origin{Kinds: unknown})
	}
}

// variable returns the local variable that an address belongs to, or nil.
func (f *flow) variable(address ssa.Value) ssa.Value {
	for f.captures[address] != nil {
		address = f.captures[address]
	}
	if _, ok := address.(*ssa.Alloc); ok {
		return address
	}
	return nil
}

// origin returns what is known of a value so far.
func (f *flow) origin(v ssa.Value) origin {
	if !tracked(v.Type()) {
		return origin{Kinds: unknown}
	}
	switch v := v.(type) {
	case *ssa.Const:
		return origin{}
	case *ssa.Parameter:
		return f.parameter(v)
	case *ssa.Function:
		return f.scope(v)
	case ssa.Instruction:
		o := f.values[v.(ssa.Value)]
		if f.setsContext[outermost(v.Parent())] {
			o.Kinds |= unknown
		}
		return o
	}
	return origin{Kinds: unknown}
}

func (f *flow) parameter(param *ssa.Parameter) origin {
	fn := param.Parent()
	if call := f.transactions[fn]; call != nil && fn.Parent() != nil {
		return begin(f.origin(call.Args[0]), call)
	}
	switch i := slices.Index(fn.Params, param); {
	case fn.Parent() == nil && i < 64:
		return origin{Params: 1 << i}
	case isHandle(param.Type()):
		return origin{Kinds: given}
	}
	return origin{Kinds: unknown}
}

// begin returns the origin of a transaction's handle. A nested transaction belongs to the outer one.
func begin(outer origin, call *ssa.CallCommon) origin {
	if !outer.begun.IsValid() {
		outer.begun = call.Pos()
	}
	return outer
}

// scope returns what a scope function adds to the handle that it is given.
func (f *flow) scope(fn *ssa.Function) origin {
	o, ok := f.known.Results[resultName(fn, 0)]
	if !ok || fn.Signature.Recv() != nil {
		return origin{Kinds: unknown}
	}
	if fn.Parent() == nil {
		o.Params = 0
	}
	o.Kinds &^= given
	return o
}

func (f *flow) compute(v ssa.Value) origin {
	switch v := v.(type) {
	case *ssa.Phi:
		var o origin
		for _, edge := range v.Edges {
			o = o.or(f.origin(edge))
		}
		return o
	case *ssa.ChangeType:
		return f.origin(v.X)
	case *ssa.MakeClosure:
		return f.scope(functionOf(v))
	case *ssa.Call:
		return f.returned(&v.Call, 0)
	case *ssa.Extract:
		if call, ok := v.Tuple.(*ssa.Call); ok {
			return f.returned(&call.Call, v.Index)
		}
	case *ssa.Field:
		return f.load(v, v.Type())
	case *ssa.UnOp:
		if variable := f.variable(v.X); variable != nil && v.Op == token.MUL {
			return f.variables[variable]
		}
		return f.load(v.X, v.Type())
	}
	return origin{Kinds: unknown}
}
