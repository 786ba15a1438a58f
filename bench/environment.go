package main

import (
	"os"
	"regexp"
	"runtime"
	"runtime/debug"
	"slices"
	"strconv"
	"strings"
)

// environment prints what the figures depend on.
func (r *report) environment(o options, databases []*database) {
	r.printf("# gormown benchmark\n\n")
	if o.quick {
		r.printf("Quick mode: results are checked, and the times mean nothing.\n\n")
	}
	switch o.suite.name {
	case relationsSuite:
		l := newLibrary(o.rows)
		r.printf("- Data: %d documents, %d folders, %d users. Budget for each row: %s.\n", l.docs, l.folders, l.users, o.budget)
	case statementsSuite:
		r.printf("- Data: %d tickets in %d teams. A caller is in 5 teams. Budget for each statement: %s.\n", o.rows, deskTeams, o.budget)
	case tenantsSuite:
		r.printf("- Data: %d deals of %d organizations. Budget for each work: %s.\n", o.rows, organizationCount, o.budget)
	case callsSuite:
		r.printf("- Data: %d tasks, %d users, %d teams. A caller is in 5 teams. Budget for each figure: %s.\n", o.rows, userCount, teamCount, o.budget)
	}
	r.printf("- Machine: %s, %s/%s.\n", hardware(), runtime.GOOS, runtime.GOARCH)
	r.printf("- Software: %s.\n", strings.Join(versions(), ", "))
	for _, d := range databases {
		r.printf("- %s %s.\n", d.title, d.version)
	}
	if o.suite.name != callsSuite {
		return
	}
	r.printf("\nSides take turns on the same tables, and every call's rows are checked. Several clients call at\nthe same instant, from which each call is timed.\n\n")
	for _, name := range o.sides {
		r.printf("- **%s**: %s.\n", name, sideDescriptions[name])
	}
}

// hardware has the processor's name and the memory where Linux tells them.
func hardware() string {
	find := func(file, pattern string) string {
		text, _ := os.ReadFile(file) // absent on other systems
		if match := regexp.MustCompile(pattern).FindSubmatch(text); match != nil {
			return string(match[1])
		}
		return ""
	}
	parts := []string{strconv.Itoa(runtime.NumCPU()) + " cores"}
	if name := find("/proc/cpuinfo", `model name\s*: (.*)`); name != "" {
		parts = append(parts, name)
	}
	if kib, err := strconv.Atoi(find("/proc/meminfo", `MemTotal:\s*(\d+)`)); err == nil {
		parts = append(parts, strconv.Itoa(kib>>20)+" GiB")
	}
	return strings.Join(parts, ", ")
}

func versions() []string {
	wanted := []string{"gorm.io/gorm", "github.com/jackc/pgx/v5", "github.com/mattn/go-sqlite3", "github.com/go-sql-driver/mysql", "entgo.io/ent", "github.com/casbin/casbin/v2", "github.com/openfga/openfga"}
	found := []string{runtime.Version()}
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, module := range info.Deps {
			if slices.Contains(wanted, module.Path) {
				found = append(found, module.Path+" "+module.Version)
			}
		}
	}
	return found
}
