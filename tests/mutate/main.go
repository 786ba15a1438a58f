// Command mutate shows that the tests notice a missing guard. It disables each
// guard of the plugin in turn, in a build overlay that leaves the sources as they
// are, and runs the oracle and, if that passes, the other suites.
//
//	go run ./tests/mutate [-run regexp]
//
// It exits with an error if a mutant survives.
package main

import (
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// suite is a name, and the arguments of "go test" that run it.
type suite struct {
	name string
	args []string
}

var suites = []suite{
	{"the oracle", []string{"./tests/oracle", "-rapid.shrinktime=0s"}},
	{"the oracle for relations", []string{"./tests/relations"}},
	{"the oracle for tenants", []string{"./tests/tenants"}},
	{"the reduction of conditions", []string{"./internal/rule"}},
	{"the batches", []string{"./internal/batchtest"}},
	{"the suites", []string{"./tests"}},
	{"the screens", []string{"./admin", "-run=ScreensAgree"}},
}

func main() {
	log.SetFlags(0)
	pattern := flag.String("run", "", "disable only the guards whose name matches this `regexp`")
	flag.Parse()
	if err := run(*pattern); err != nil {
		log.Fatal("mutate: ", err)
	}
}

func run(pattern string) error {
	selected, err := regexp.Compile(pattern)
	if err != nil {
		return err
	}
	chosen := slices.DeleteFunc(slices.Clone(mutations), func(m mutation) bool { return !selected.MatchString(m.guard) })
	if len(chosen) == 0 {
		return fmt.Errorf("no guard matches %q", pattern)
	}
	root, err := moduleRoot()
	if err != nil {
		return err
	}
	// A test that fails already would seem to catch every mutant.
	if failure, err := firstFailure(root); err != nil {
		return err
	} else if failure != "" {
		return fmt.Errorf("with every guard in place, there is a failure in %s", failure)
	}
	survivors := 0
	for _, m := range chosen {
		failure, err := try(root, m)
		switch {
		case err != nil:
			return fmt.Errorf("%s: %w", m.guard, err)
		case failure == "":
			survivors++
			fmt.Printf("%-28s SURVIVED\n", m.guard)
		default:
			fmt.Printf("%-28s caught by %s\n", m.guard, failure)
		}
	}
	if survivors > 0 {
		return fmt.Errorf("%d of %d mutants survived", survivors, len(chosen))
	}
	fmt.Printf("all %d mutants were caught\n", len(chosen))
	return nil
}

func moduleRoot() (string, error) {
	output, err := exec.Command("go", "list", "-f", "{{.Dir}}", "github.com/gormown/gormown").Output()
	if err != nil {
		return "", fmt.Errorf("find the module (run this from inside it): %w", err)
	}
	return strings.TrimSpace(string(output)), nil
}

// try runs the suites on one mutant.
func try(root string, m mutation) (failure string, err error) {
	mutant, err := m.apply(root)
	if err != nil {
		return "", err
	}
	dir, err := os.MkdirTemp("", "gormown-mutant-")
	if err != nil {
		return "", err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(dir)) }()

	source, overlay := filepath.Join(dir, "mutant.go"), filepath.Join(dir, "overlay.json")
	description, err := json.Marshal(map[string]any{"Replace": map[string]string{filepath.Join(root, m.file): source}})
	if err != nil {
		return "", err
	}
	if err := errors.Join(os.WriteFile(source, []byte(mutant), 0o600), os.WriteFile(overlay, description, 0o600)); err != nil {
		return "", err
	}
	return firstFailure(root, "-overlay", overlay)
}

var (
	failedTest  = regexp.MustCompile(`(?m)^--- FAIL: (\S+)`)
	failedChain = regexp.MustCompile(`\[rapid\] failed after \d+ tests: (.+?) \(session`)
)

// firstFailure says where a test fails, or nothing if all pass. A mutant that
// does not compile is an error, as no test has caught it.
func firstFailure(root string, buildFlags ...string) (string, error) {
	for _, s := range suites {
		cmd := exec.Command("go", slices.Concat([]string{"test", "-failfast", "-vet=off"}, buildFlags, s.args)...)
		cmd.Dir = root
		output, err := cmd.CombinedOutput()
		if err == nil {
			continue
		}
		for _, place := range []*regexp.Regexp{failedChain, failedTest} {
			if match := place.FindSubmatch(output); match != nil {
				return fmt.Sprintf("%s (%s)", s.name, match[1]), nil
			}
		}
		return "", fmt.Errorf("%s did not run: %w\n%s", s.name, err, output)
	}
	return "", nil
}
