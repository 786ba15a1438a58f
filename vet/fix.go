package vet

import (
	"go/ast"
	"go/token"
	"go/types"

	"golang.org/x/tools/go/analysis"
)

// contextSource is a way to get a context from a variable. A lower rank is preferred.
type contextSource struct {
	suffix string
	rank   int
}

// contextIn returns how to get a context from a value of type t, or nil. The contexts of web
// frameworks are known by their shape: Gin's has a field Request, and Echo's a method.
func contextIn(t types.Type) *contextSource {
	isRequest := func(t types.Type) bool { return isType(t, "net/http", "Request") }
	switch named := namedOf(t); {
	case isContext(t):
		return &contextSource{"", 0}
	case isRequest(t):
		return &contextSource{".Context()", 1}
	case named == nil || named.Name() != "Context":
		return nil
	}
	member, _, _ := types.LookupFieldOrMethod(t, true, nil, "Request")
	switch member := member.(type) {
	case *types.Var:
		if isRequest(member.Type()) {
			return &contextSource{".Request.Context()", 1}
		}
	case *types.Func:
		if s := member.Signature(); s.Params().Len() == 0 && s.Results().Len() == 1 && isRequest(s.Results().At(0).Type()) {
			return &contextSource{".Request().Context()", 1}
		}
	}
	return nil
}

// contextFix passes a context in scope to the chain of calls that ends at path[0]. It is empty if there is no safe edit.
func (s *source) contextFix(path []ast.Node) []analysis.SuggestedFix {
	if path == nil {
		return nil
	}
	ctx := s.contextAt(path)
	if ctx == "" {
		return nil
	}
	fix := func(start, end token.Pos, text string) []analysis.SuggestedFix {
		return []analysis.SuggestedFix{{Message: "Pass " + ctx, TextEdits: []analysis.TextEdit{{Pos: start, End: end, NewText: []byte(text)}}}}
	}
	head := path[0].(ast.Expr)
	for {
		call, method := s.gormCall(head)
		if call == nil {
			break
		}
		if method.Sel.Name == "WithContext" {
			// A variable may carry a deadline, and would be left unused.
			if !s.isEmptyContext(call.Args[0]) {
				return nil
			}
			return fix(call.Args[0].Pos(), call.Args[0].End(), ctx)
		}
		if method.Sel.Name == "Session" && setsContext(call) {
			return nil
		}
		head = method.X
	}
	withContext, _, _ := types.LookupFieldOrMethod(s.TypesInfo.TypeOf(head), true, nil, "WithContext")
	if !declaredIn(withContext, gormPath) || s.readsOutcome(head, path[len(path)-2]) {
		return nil
	}
	return fix(head.End(), head.End(), ".WithContext("+ctx+")")
}

// gormCall takes apart a call of one of GORM's methods. It returns nil for any other expression.
func (s *source) gormCall(e ast.Expr) (*ast.CallExpr, *ast.SelectorExpr) {
	if call, ok := ast.Unparen(e).(*ast.CallExpr); ok {
		if method, ok := call.Fun.(*ast.SelectorExpr); ok {
			if selected := s.TypesInfo.Selections[method]; selected != nil && selected.Kind() == types.MethodVal && declaredIn(selected.Obj(), gormPath) {
				return call, method
			}
		}
	}
	return nil, nil
}

// setsContext reports whether a Session call names a context, which would replace one passed earlier in the chain.
func setsContext(session *ast.CallExpr) bool {
	for node := range ast.Preorder(session.Args[0]) {
		if name, ok := node.(*ast.Ident); ok && name.Name == "Context" {
			return true
		}
	}
	return false
}

func declaredIn(object types.Object, path string) bool {
	return object != nil && object.Pkg() != nil && object.Pkg().Path() == path
}

// readsOutcome reports whether a declaration reads head.Error or head.RowsAffected. WithContext
// copies the handle, so after q.WithContext(ctx).Find(&rows), q.Error would miss the failure.
func (s *source) readsOutcome(head ast.Expr, declaration ast.Node) bool {
	variable, ok := ast.Unparen(head).(*ast.Ident)
	if !ok {
		return false
	}
	for node := range ast.Preorder(declaration) {
		if field, ok := node.(*ast.SelectorExpr); ok && (field.Sel.Name == "Error" || field.Sel.Name == "RowsAffected") {
			if other, ok := field.X.(*ast.Ident); ok && s.TypesInfo.Uses[other] == s.TypesInfo.Uses[variable] {
				return true
			}
		}
	}
	return false
}

// contextAt returns an expression for the nearest context in scope, or "". It does not
// look outside a go statement, because a goroutine can outlive the request's context.
func (s *source) contextAt(path []ast.Node) string {
	pos, declaration := path[0].Pos(), path[len(path)-2]
	limit := declaration.Pos()
	for _, node := range path {
		if _, ok := node.(*ast.GoStmt); ok {
			limit = node.Pos()
			break
		}
	}
	innermost := s.Pkg.Scope().Innermost(pos)
	for scope := innermost; scope != nil && scope.Pos() >= limit; scope = scope.Parent() {
		var best *types.Var
		var from *contextSource
		for _, name := range scope.Names() {
			_, visible := innermost.LookupParent(name, pos)
			v, ok := visible.(*types.Var)
			if !ok || v.Parent() != scope {
				continue
			}
			way := contextIn(v.Type())
			if way == nil || s.startsEmpty(v, declaration) {
				continue
			}
			if best == nil || way.rank < from.rank || way.rank == from.rank && v.Pos() < best.Pos() {
				best, from = v, way
			}
		}
		if best != nil {
			return best.Name() + from.suffix
		}
	}
	return ""
}

// startsEmpty reports whether a variable is declared without a value, or with one made from context.Background() or context.TODO().
// A request that the function builds or declares is one that it sends, so only a parameter counts as the incoming one.
func (s *source) startsEmpty(v *types.Var, declaration ast.Node) bool {
	for node := range ast.Preorder(declaration) {
		if v.Pos() < node.Pos() || v.Pos() >= node.End() {
			continue
		}
		switch node := node.(type) {
		case *ast.AssignStmt:
			if v.Pos() < node.TokPos {
				return !isContext(v.Type()) || s.hasEmptyContext(node)
			}
		case *ast.ValueSpec:
			if v.Pos() <= node.Names[len(node.Names)-1].Pos() {
				return !isContext(v.Type()) || len(node.Values) == 0 || s.hasEmptyContext(node)
			}
		}
	}
	return false
}

func (s *source) hasEmptyContext(code ast.Node) bool {
	for node := range ast.Preorder(code) {
		if e, ok := node.(ast.Expr); ok && s.isEmptyContext(e) {
			return true
		}
	}
	return false
}

func (s *source) isEmptyContext(e ast.Expr) bool {
	if call, ok := e.(*ast.CallExpr); ok {
		if name, ok := call.Fun.(*ast.SelectorExpr); ok && declaredIn(s.TypesInfo.Uses[name.Sel], "context") {
			return name.Sel.Name == "Background" || name.Sel.Name == "TODO"
		}
	}
	return false
}
