package vet

import (
	"go/ast"
	"go/token"
	"slices"
	"strings"

	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/ast/astutil"
	"golang.org/x/tools/go/ssa"
)

// finishers are the methods of a handle that send a statement.
var finishers = []string{
	"Count", "Create", "CreateInBatches", "Delete", "Exec", "Find", "FindInBatches", "First", "FirstOrCreate", "FirstOrInit",
	"Last", "Pluck", "Row", "Rows", "Save", "Scan", "Take", "Update", "UpdateColumn", "UpdateColumns", "Updates",
}

// checker reports the calls of one package.
type checker struct {
	startup
	// reported holds the calls that have a report, so that a transaction gets one for all of its statements.
	reported map[token.Pos]bool
}

func checkCalls(f *flow) {
	c := checker{newStartup(f), map[token.Pos]bool{}}
	for _, fn := range f.functions {
		for call := range instructions[ssa.CallInstruction](fn) {
			c.check(call)
		}
	}
}

func (c checker) check(instruction ssa.CallInstruction) {
	call := instruction.Common()
	switch to := calleeOf(call); {
	case installsPlugin(call):
		if err := instruction.Value(); err == nil || len(*err.Referrers()) == 0 {
			c.reportCall(call.Pos(), "use", "drops its error: if the configuration has a fault, the plugin enforces nothing")
		}
	case to.onHandle() && to.named(finishers...), to.onAssociation() && !to.named("Unscoped"):
		handle := c.origin(call.Args[0])
		if handle.is(noCaller) && !c.known.onExemptTable(call) && !c.early(instruction) {
			c.reportContext(call, handle)
		}
		if handle.is(system) {
			c.checkSubqueries(instruction)
		}
	case to.onHandle() && to.named("AutoMigrate"):
		if c.origin(call.Args[0]).is(noCaller) && c.afterUse(instruction) && !c.early(instruction) {
			c.reportCall(call.Pos(), "context", "runs without a caller after db.Use: run it under gormown.AsSystem")
		}
	case to.onGenerics() && len(call.Args) > 0:
		if c.origin(call.Args[0]).is(system) {
			c.checkSubqueries(instruction)
		}
	case to.onPool() && slices.Contains([]string{"Query", "QueryRow", "Exec", "Prepare"}, strings.TrimSuffix(to.name, "Context")):
		sql := call.Args[1]
		if isContext(sql.Type()) {
			sql = call.Args[2]
		}
		if c.origin(call.Args[0]).is(pool) && !c.known.exemptSQL(sql) && !c.early(instruction) {
			c.reportCall(call.Pos(), "pool", "goes through db.DB(), where gormown checks nothing: use Raw or Exec of db.WithContext(ctx)")
		}
	}
}

// reportContext reports a statement without a caller, or else the call that began its transaction.
func (c checker) reportContext(call *ssa.CallCommon, handle origin) {
	at := call.Pos()
	if handle.begun.IsValid() {
		at = handle.begun
	} else if c.followsFinisher(call) {
		return
	}
	path := c.pathTo(at)
	c.reportCall(at, "context", "runs without a caller: pass WithContext the request's context, or one from gormown.AsSystem", c.contextFix(path)...)
}

// followsFinisher reports whether a call continues an expression that has its report already, as Find does in db.Count(&n).Find(&rows).
func (c checker) followsFinisher(last *ssa.CallCommon) bool {
	for call := range chain(last) {
		if call != last && c.reported[call.Pos()] {
			return true
		}
	}
	return false
}

// checkSubqueries reports each part of a system statement that takes a user's subquery.
func (c checker) checkSubqueries(statement ssa.CallInstruction) {
	for call := range chain(statement.Common()) {
		arguments := call.Args
		if !call.IsInvoke() {
			arguments = arguments[1:]
		}
		if slices.ContainsFunc(arguments, c.holdsUserSubquery) {
			c.reportCall(call.Pos(), "subquery", "takes a user's subquery in a statement under AsSystem, where it sees all rows: run the statement as the user, or read the keys first")
		}
	}
}

func (c checker) holdsUserSubquery(v ssa.Value) bool {
	v = concrete(v)
	if isHandle(v.Type()) {
		return c.meantForUser(v)
	}
	if call, ok := v.(*ssa.Call); ok && calleeOf(&call.Call) == (callee{gormPath, "", "Expr"}) {
		v = call.Call.Args[1]
	}
	values, _ := elements(v)
	return slices.ContainsFunc(values, c.holdsUserSubquery)
}

// meantForUser reports whether a handle was given a user's context, or the context that its function was called with.
func (c checker) meantForUser(handle ssa.Value) bool {
	o := c.origin(handle)
	for i, param := range outermost(handle.Parent()).Params {
		if o.Params&(1<<i) != 0 && isContext(param.Type()) {
			o.Params &^= 1 << i
			o.Kinds |= user
		}
	}
	return o.is(user)
}

// pathTo returns the call whose opening parenthesis is at pos, and the nodes around it from the inside out.
func (c checker) pathTo(pos token.Pos) []ast.Node {
	file := c.files[c.Fset.File(pos)]
	if file == nil {
		return nil
	}
	path, _ := astutil.PathEnclosingInterval(file, pos, pos+1)
	for i, node := range path {
		if call, ok := node.(*ast.CallExpr); ok && call.Lparen == pos {
			return path[i:]
		}
	}
	return nil
}

// reportCall reports a method call once. The message continues the method's name.
func (c checker) reportCall(pos token.Pos, category, message string, fixes ...analysis.SuggestedFix) {
	path := c.pathTo(pos)
	if path == nil || c.reported[pos] {
		return
	}
	c.reported[pos] = true
	call := path[0].(*ast.CallExpr)
	if method, ok := ast.Unparen(call.Fun).(*ast.SelectorExpr); ok {
		c.report(call.Pos(), call.Rparen, analysis.Diagnostic{
			Pos: method.Sel.Pos(), End: method.Sel.End(), Category: category, Message: method.Sel.Name + " " + message, SuggestedFixes: fixes,
		})
	}
}
