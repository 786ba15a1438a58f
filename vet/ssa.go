package vet

import (
	"go/ast"
	"go/constant"
	"go/types"
	"iter"
	"slices"

	"golang.org/x/tools/go/ssa"
)

// buildFunctions returns the package's functions and function literals in SSA form, without those of
// test files. The usual buildssa analyzer would also build every dependency that has nothing to do with GORM.
func buildFunctions(s *source) []*ssa.Function {
	program := ssa.NewProgram(s.Fset, 0)
	for _, imported := range s.Pkg.Imports() {
		program.CreatePackage(imported, nil, nil, true)
	}
	pkg := program.CreatePackage(s.Pkg, s.Files, s.TypesInfo, false)
	pkg.Build()

	var all []*ssa.Function
	var add func(*ssa.Function)
	add = func(fn *ssa.Function) {
		if fn == nil || s.inTest(fn.Pos()) {
			return
		}
		all = append(all, fn)
		for _, literal := range fn.AnonFuncs {
			add(literal)
		}
	}
	add(pkg.Func("init"))
	for _, file := range s.Files {
		for _, declaration := range file.Decls {
			if declared, ok := declaration.(*ast.FuncDecl); ok {
				add(program.FuncValue(s.TypesInfo.Defs[declared.Name].(*types.Func)))
			}
		}
	}
	return all
}

// instructions yields those of a function's instructions that have type T.
func instructions[T ssa.Instruction](fn *ssa.Function) iter.Seq[T] {
	return func(yield func(T) bool) {
		for _, block := range fn.Blocks {
			for _, instruction := range block.Instrs {
				if wanted, ok := instruction.(T); ok && !yield(wanted) {
					return
				}
			}
		}
	}
}

// nameOf gives a function the same name in every package, and for all type arguments.
func nameOf(fn *ssa.Function) string {
	if fn == nil {
		return ""
	}
	if generic := fn.Origin(); generic != nil {
		fn = generic
	}
	return fn.String()
}

// callee describes the function or method that a call names. It is zero for a call of a function value.
type callee struct{ path, receiver, name string }

func calleeOf(call *ssa.CallCommon) callee {
	fn := call.Method
	if static := call.StaticCallee(); static != nil {
		fn, _ = static.Object().(*types.Func)
		if len(static.FreeVars) > 0 { // a method value, whose receiver is not among the arguments
			return callee{}
		}
	}
	if fn == nil || fn.Pkg() == nil {
		return callee{}
	}
	c := callee{path: fn.Pkg().Path(), name: fn.Name()}
	if receiver := fn.Signature().Recv(); receiver != nil {
		c.receiver = "interface"
		if named := namedOf(receiver.Type()); named != nil && !call.IsInvoke() {
			c.receiver = named.Name()
		}
	}
	return c
}

func (c callee) onHandle() bool      { return c.path == gormPath && c.receiver == "DB" }
func (c callee) onAssociation() bool { return c.path == gormPath && c.receiver == "Association" }
func (c callee) onGenerics() bool    { return c.path == gormPath && c.receiver == "interface" }
func (c callee) onPool() bool {
	return c.path == "database/sql" && slices.Contains([]string{"DB", "Conn", "Tx"}, c.receiver)
}
func (c callee) named(names ...string) bool { return slices.Contains(names, c.name) }

// chain yields a GORM call and the calls before it, as Find, Where and Model in db.Model(m).Where(c).Find(d).
// It follows local variables, and every branch that assigns one.
func chain(last *ssa.CallCommon) iter.Seq[*ssa.CallCommon] {
	calls, seen := []*ssa.CallCommon{}, map[ssa.Value]bool{}
	var follow func(ssa.Value)
	add := func(call *ssa.CallCommon) {
		switch c := calleeOf(call); {
		case c.onGenerics():
			calls = append(calls, call)
			follow(call.Value)
		case c.onHandle(), c.onAssociation():
			calls = append(calls, call)
			follow(call.Args[0])
		}
	}
	follow = func(v ssa.Value) {
		if seen[v] {
			return
		}
		seen[v] = true
		switch v := v.(type) {
		case *ssa.Call:
			add(&v.Call)
		case *ssa.Phi:
			for _, edge := range v.Edges {
				follow(edge)
			}
		}
	}
	add(last)
	return slices.Values(calls)
}

// elements returns the values in a slice literal or a list of variadic arguments. It reports false for any other slice.
func elements(slice ssa.Value) ([]ssa.Value, bool) {
	if _, isNil := slice.(*ssa.Const); isNil {
		return nil, true
	}
	whole, ok := slice.(*ssa.Slice)
	if !ok {
		return nil, false
	}
	array, ok := whole.X.(*ssa.Alloc)
	if !ok {
		return nil, false
	}
	var values []ssa.Value
	for _, use := range *array.Referrers() {
		if element, ok := use.(*ssa.IndexAddr); ok {
			values = append(values, storedAt(element)...)
		}
	}
	return values, true
}

func storedAt(address ssa.Value) []ssa.Value {
	var values []ssa.Value
	for _, use := range *address.Referrers() {
		if store, ok := use.(*ssa.Store); ok && store.Addr == address {
			values = append(values, store.Val)
		}
	}
	return values
}

// fieldOf returns a field of a struct, or of the struct that t points to. It is nil if t is a type parameter.
func fieldOf(t types.Type, index int) *types.Var {
	if fields, ok := pointee(t.Underlying()).Underlying().(*types.Struct); ok {
		return fields.Field(index)
	}
	return nil
}

// concrete returns the value that was put into an interface, or else v.
func concrete(v ssa.Value) ssa.Value {
	if boxed, ok := v.(*ssa.MakeInterface); ok {
		return boxed.X
	}
	return v
}

func constantString(v ssa.Value) (string, bool) {
	if c, ok := v.(*ssa.Const); ok && c.Value != nil && c.Value.Kind() == constant.String {
		return constant.StringVal(c.Value), true
	}
	return "", false
}

// functionOf returns the function that a value is, or nil if only the running program knows.
func functionOf(v ssa.Value) *ssa.Function {
	if literal, ok := v.(*ssa.MakeClosure); ok {
		v = literal.Fn
	}
	fn, _ := v.(*ssa.Function)
	return fn
}

func outermost(fn *ssa.Function) *ssa.Function {
	for fn.Parent() != nil {
		fn = fn.Parent()
	}
	return fn
}
