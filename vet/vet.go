// Package vet has the analyzer behind cmd/gormownvet, for golangci-lint and other drivers. It reports:
//
//   - a GORM call that runs without a context, or with one that names no caller
//   - a gormown tag that is misspelled or malformed
//   - a dropped error from db.Use
//   - a query through db.DB(), which the plugin cannot see
//   - a user's subquery inside a statement under AsSystem
//
// Where it cannot tell whether a handle has a context, it says nothing. The comment
// //gormown:ignore silences a line. docs/vet.md has the rules in full.
package vet

import (
	"go/types"
	"slices"

	"golang.org/x/tools/go/analysis"
)

// Analyzer finds mistakes in the use of gormown. Its flag "exempt" lists the tables of
// Config.Exempt, separated by commas, whose statements need no context.
var Analyzer = &analysis.Analyzer{
	Name:      "gormown",
	Doc:       "find GORM calls that name no caller, and other mistakes in the use of gormown",
	Run:       run,
	FactTypes: []analysis.Fact{new(summary)},
}

var exemptFlag string

func init() {
	Analyzer.Flags.StringVar(&exemptFlag, "exempt", "", "tables that need no context, separated by commas; * matches any text")
}

const (
	gormPath    = "gorm.io/gorm"
	gormownPath = "github.com/gormown/gormown"
)

func run(pass *analysis.Pass) (any, error) {
	source := newSource(pass)
	checkTags(source)

	known := importSummaries(pass)
	if pass.Pkg.Path() == gormPath || known == nil && !importsGORM(pass.Pkg) {
		return nil, nil
	}
	if known == nil {
		known = newSummary()
	}
	flow := newFlow(source, known)
	flow.solve()
	collectTables(flow)
	checkCalls(flow)
	pass.ExportPackageFact(known)
	return nil, nil
}

func importsGORM(pkg *types.Package) bool {
	return slices.ContainsFunc(pkg.Imports(), func(p *types.Package) bool { return p.Path() == gormPath })
}

// isType reports whether t is the named type, or a pointer to it.
func isType(t types.Type, path string, names ...string) bool {
	named := namedOf(t)
	return named != nil && named.Pkg() != nil && named.Pkg().Path() == path && slices.Contains(names, named.Name())
}

// namedOf returns the name of t, or of what it points to. It is nil if there is none.
func namedOf(t types.Type) *types.TypeName {
	if named, ok := types.Unalias(pointee(t)).(*types.Named); ok {
		return named.Obj()
	}
	return nil
}

func pointee(t types.Type) types.Type {
	if pointer, ok := types.Unalias(t).(*types.Pointer); ok {
		return pointer.Elem()
	}
	return t
}

func isHandle(t types.Type) bool  { return isType(t, gormPath, "DB") }
func isContext(t types.Type) bool { return isType(t, "context", "Context") }
func isPool(t types.Type) bool    { return isType(t, "database/sql", "DB", "Conn", "Tx") }
