// Package manual_test holds README.md and docs to the code.
package manual_test

import (
	"bytes"
	"errors"
	"fmt"
	"go/ast"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"io"
	"os"
	"os/exec"
	"regexp"
	"strconv"
	"strings"
	"testing"

	// With these, a change to a package runs the test again, and go.mod keeps what they need.
	_ "github.com/gormown/gormown/admin"
	_ "github.com/gormown/gormown/adopt"
	_ "github.com/gormown/gormown/gormowntest"
	_ "github.com/gormown/gormown/pgrls"
	_ "github.com/gormown/gormown/policyfile"
	_ "github.com/gormown/gormown/sheets"
	_ "github.com/gormown/gormown/writelog"
)

// compiler checks a sample together with testdata/reader.go, which declares
// what a sample may take for granted.
type compiler struct {
	files   *token.FileSet
	imports types.Importer
	reader  string
}

func newCompiler(t *testing.T) *compiler {
	t.Helper()
	c := &compiler{files: token.NewFileSet(), reader: read(t, "testdata/reader.go")}
	reader, err := parser.ParseFile(c.files, "reader.go", c.reader, parser.ImportsOnly)
	if err != nil {
		t.Fatal(err)
	}
	args := []string{"list", "-export", "-f", "{{.ImportPath}}={{.Export}}"}
	for _, spec := range reader.Imports {
		path, _ := strconv.Unquote(spec.Path.Value)
		args = append(args, path)
	}
	var complaints bytes.Buffer
	list := exec.CommandContext(t.Context(), "go", args...)
	list.Stderr = &complaints
	out, err := list.Output()
	if err != nil {
		t.Fatalf("go list: %v\n%s", err, &complaints)
	}
	compiled := map[string]string{}
	for line := range strings.Lines(string(out)) {
		path, file, _ := strings.Cut(strings.TrimSpace(line), "=")
		compiled[path] = file
	}
	c.imports = importer.ForCompiler(c.files, "gc", func(path string) (io.ReadCloser, error) {
		return os.Open(compiled[path])
	})
	return c
}

var declaresFunction = regexp.MustCompile(`(?m)^func `)

// check takes a sample as declarations if it declares a function, and as the
// body of a function otherwise. It may leave its variables unused.
func (c *compiler) check(page string, line int, sample string) error {
	source := fmt.Sprintf("//line %s:%d\n%s", page, line, sample)
	if !declaresFunction.MatchString(sample) {
		source = "func _() error {\n" + source + "\nreturn nil\n}"
	}
	file, err := parser.ParseFile(c.files, "reader.go", c.reader+"\n"+source, 0)
	if err != nil {
		return err
	}
	var faults []error
	config := types.Config{Importer: c.imports, Error: func(err error) {
		if !strings.Contains(err.Error(), "and not used") {
			faults = append(faults, err)
		}
	}}
	_, _ = config.Check("reader", c.files, []*ast.File{file}, nil)
	return errors.Join(faults...)
}

var goSample = regexp.MustCompile("(?ms)^```go\n(.*?)^```")

func TestSamplesCompile(t *testing.T) {
	c := newCompiler(t)
	if c.check("wrong.md", 1, "gormown.AsSystem(ctx)") == nil {
		t.Fatal("a call that lacks an argument compiles")
	}
	samples := 0
	for _, page := range pages(t) {
		text := read(t, page)
		for _, at := range goSample.FindAllStringSubmatchIndex(text, -1) {
			samples++
			if err := c.check(page, 1+strings.Count(text[:at[2]], "\n"), text[at[2]:at[3]]); err != nil {
				t.Error(err)
			}
		}
	}
	if samples == 0 {
		t.Error("found no sample")
	}
}
