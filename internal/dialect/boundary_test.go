package dialect

import (
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

// mayChoose holds the folders whose code may tell databases apart: this package, test support, and applications.
// The analyzer in vet connects to none, and tries the syntax of each.
var mayChoose = []string{"internal/dialect", "internal/testdb", "internal/policytest", "tests", "bench", "examples", "ecosystem", "vet"}

func namesDatabase(name string) bool {
	for _, s := range supported {
		if strings.EqualFold(name, s.driver) {
			return true
		}
	}
	return strings.EqualFold(name, "mariadb")
}

// isDialectValue matches dialect.Postgres and its like.
func isDialectValue(node ast.Node) bool {
	selector, ok := node.(*ast.SelectorExpr)
	return ok && namesDatabase(selector.Sel.Name)
}

// tellsDatabase matches a dialect, or a call such as db.Name().
func tellsDatabase(e ast.Expr) bool {
	if call, ok := e.(*ast.CallExpr); ok && len(call.Args) == 0 {
		method, ok := call.Fun.(*ast.SelectorExpr)
		return ok && method.Sel.Name == "Name"
	}
	return isDialectValue(e)
}

// comparisons returns the places in a file that tell databases apart. Package pgrls
// writes PostgreSQL's SQL, so it may name that dialect, but not compare it.
func comparisons(t *testing.T, name string, source []byte) (found []string) {
	files := token.NewFileSet()
	file, err := parser.ParseFile(files, name, source, parser.SkipObjectResolution)
	require.NoError(t, err)
	ast.Inspect(file, func(node ast.Node) bool {
		compares := false
		switch n := node.(type) {
		case *ast.BasicLit:
			text, _ := strconv.Unquote(n.Value) // empty for a number
			compares = namesDatabase(text)
		case *ast.SelectorExpr:
			compares = isDialectValue(n) && path.Dir(name) != "pgrls"
		case *ast.BinaryExpr:
			compares = (n.Op == token.EQL || n.Op == token.NEQ) && (tellsDatabase(n.X) || tellsDatabase(n.Y))
		case *ast.SwitchStmt:
			compares = tellsDatabase(n.Tag)
		case *ast.CaseClause:
			compares = slices.ContainsFunc(n.List, tellsDatabase)
		}
		if compares {
			found = append(found, files.Position(node.Pos()).String())
		}
		return !compares
	})
	return found
}

func TestNoOtherPackageComparesDialects(t *testing.T) {
	repository := os.DirFS("../..")
	var read, found []string
	require.NoError(t, fs.WalkDir(repository, ".", func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case slices.Contains(mayChoose, name), entry.IsDir() && name != "." && strings.HasPrefix(entry.Name(), "."):
			return fs.SkipDir
		case !strings.HasSuffix(name, ".go"), strings.HasSuffix(name, "_test.go"):
			return nil
		}
		source, err := fs.ReadFile(repository, name)
		if err == nil {
			read, found = append(read, name), append(found, comparisons(t, name, source)...)
		}
		return err
	}))
	require.Subset(t, read, []string{"plugin.go", "store/store.go", "internal/sqllex/lex.go"})
	require.Empty(t, found, "name what differs: add a field to Traits or sqllex.Syntax, or a method to Dialect")
}

func TestComparisonsAreFound(t *testing.T) {
	for _, c := range []struct {
		file, code string
		want       int
	}{
		{"store/a.go", `_ = d == dialect.SQLite`, 1},
		{"store/a.go", `_ = map[dialect.Dialect]int{dialect.Postgres: 1}`, 1},
		{"store/a.go", `_ = strings.HasPrefix(db.Name(), "sqlite")`, 1},
		{"store/a.go", `_ = db.Dialector.Name() != wanted`, 1},
		{"store/a.go", `switch db.Name() {}`, 1},
		{"store/a.go", `_ = d.Traits().StrictTypes`, 0},
		{"pgrls/a.go", `_ = dialect.Postgres.Key(name)`, 0},
		{"pgrls/a.go", `_ = d != dialect.Postgres`, 1},
		{"pgrls/a.go", `switch d { case dialect.Postgres: }`, 1},
	} {
		require.Len(t, comparisons(t, c.file, []byte("package p; func f() { "+c.code+" }")), c.want, c.code)
	}
}

type driverName string

func (name driverName) Name() string { return string(name) }

func TestOf(t *testing.T) {
	for name, want := range map[driverName]Dialect{"sqlite": SQLite, "postgres": Postgres} {
		d, err := Of(name)
		require.NoError(t, err)
		require.Equal(t, want, d)
	}
	d, err := Of(driverName("sqlserver"))
	require.Nil(t, d)
	require.EqualError(t, err, `the dialect "sqlserver" is not supported; statements can be scoped on sqlite, postgres, mysql only`)
}
