package vet

import (
	"encoding/json"
	"go/token"
	"maps"
	"strconv"

	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/ssa"
)

// kinds is a set of the things that a handle or a context may be.
type kinds uint8

const (
	noCaller kinds = 1 << iota // no context, or one such as context.Background()
	system                     // from AsSystem
	user                       // from WithPrincipal and the like, or from a request
	unknown                    // anything
	given                      // the handle that a function literal was called with
	dryRun                     // a handle that sends nothing
	pool                       // a *sql.DB from db.DB(), or a connection or transaction of it
)

// origin says where a handle or a context may come from. That of a scope function is the origin of its result.
type origin struct {
	Kinds kinds
	// Params has a bit for each parameter of the enclosing function that the value may come from. A receiver is the first.
	Params uint64
	// begun is the Begin, Transaction or Connection call that made the handle, if any.
	begun token.Pos
}

func (o origin) or(other origin) origin {
	return origin{o.Kinds | other.Kinds, o.Params | other.Params, max(o.begun, other.begun)}
}

// is reports whether the value is certain to be of that kind.
func (o origin) is(k kinds) bool { return o.Kinds == k && o.Params == 0 }

// resultName names one result of a function.
func resultName(fn *ssa.Function, index int) string { return nameOf(fn) + "#" + strconv.Itoa(index) }

// summary is what a package and all of its imports tell their importers. A "place" is a
// package-level variable or a struct field; all structs of one type share their places.
type summary struct {
	// Results holds the origin of each function's results, by resultName.
	Results map[string]origin
	// Places holds what was seen to be stored in each place.
	Places map[string]kinds
	// Keeps says for each function which of its parameters end up in which place.
	Keeps map[string]map[string]uint64
	// Installs holds the functions that call db.Use with the plugin, also indirectly.
	Installs map[string]bool
	// Tables holds the result of each model's TableName method, or "" if it is no constant.
	Tables map[string]string
	// Exempt holds the entries of Config.Exempt.
	Exempt map[string]bool
}

func (*summary) AFact()         {}
func (*summary) String() string { return "summary" }

// GobEncode writes JSON, which sorts the keys of maps. A fact must encode to the same bytes every time.
func (s *summary) GobEncode() ([]byte, error) { return json.Marshal(s) }

// GobDecode reads what GobEncode wrote.
func (s *summary) GobDecode(data []byte) error { return json.Unmarshal(data, s) }

func newSummary() *summary {
	return &summary{map[string]origin{}, map[string]kinds{}, map[string]map[string]uint64{}, map[string]bool{}, map[string]string{}, map[string]bool{}}
}

// importSummaries merges the summaries of the imports. It returns nil if none of them uses GORM.
func importSummaries(pass *analysis.Pass) *summary {
	var all *summary
	for _, imported := range pass.Pkg.Imports() {
		var one summary
		if !pass.ImportPackageFact(imported, &one) {
			continue
		}
		if all == nil {
			all = newSummary()
		}
		maps.Copy(all.Results, one.Results)
		maps.Copy(all.Keeps, one.Keeps)
		maps.Copy(all.Installs, one.Installs)
		maps.Copy(all.Tables, one.Tables)
		maps.Copy(all.Exempt, one.Exempt)
		for place, stored := range one.Places {
			all.Places[place] |= stored
		}
	}
	return all
}
