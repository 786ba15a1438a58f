package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

type options struct {
	suite                    suite
	dialects, sides          []string
	dsn, keep, profile, plot string
	run                      *regexp.Regexp
	clients                  []int
	rows                     int
	budget                   time.Duration
	quick, all               bool
}

// With fewer rows a caller would not see fifty. With more, loaded ones would reach scratchFrom.
const fewestRows, mostRows = 20_000, 100_000_000

// parseRuns returns the options of each run that the arguments ask for: one, or with -all the published ones.
func parseRuns(args []string, usage io.Writer) ([]options, error) {
	given, err := parseOptions(args, usage)
	if err != nil || !given.all {
		return []options{given}, err
	}
	runs := make([]options, len(published))
	for i, line := range published {
		if runs[i], err = parseOptions(strings.Fields(line), usage); err != nil {
			return nil, err
		}
		if runs[i].suite.name == statementsSuite {
			runs[i].plot = given.plot
		}
	}
	return runs, nil
}

func parseOptions(args []string, usage io.Writer) (o options, err error) {
	flags := flag.NewFlagSet("bench", flag.ContinueOnError)
	flags.SetOutput(usage)
	suites := allSuites()
	selected := make([]bool, len(suites))
	for i, k := range suites {
		if k.name != callsSuite {
			flags.BoolVar(&selected[i], k.name, false, k.usage)
		}
	}
	flags.BoolVar(&o.all, "all", false, "run all that docs/performance.md reports; it goes only with -plot")
	db := flags.String("db", postgresDialect+","+sqliteDialect, "the databases; there are also mysql and mariadb, for the GORM sides")
	sides := flags.String("sides", strings.Join(sideNames, ","), "the sides")
	pattern := flags.String("run", "", "a `regexp` that selects among the works; one that matches none lists their names")
	clients := flags.String("clients", "1,16", "the numbers of concurrent clients, for single calls")
	flags.StringVar(&o.dsn, "dsn", "", "a PostgreSQL superuser's DSN, where a schema and three roles are made (default: a throwaway server)")
	flags.StringVar(&o.keep, "keep", "", "keep the loaded data in this `directory` (with -dsn: on that server), and reuse it")
	flags.StringVar(&o.profile, "cpuprofile", "", "write a CPU profile to this `file`, with the tags side and work")
	flags.IntVar(&o.rows, "rows", 1_000_000, "the number of tasks, documents or deals")
	flags.StringVar(&o.plot, "plot", "", "with -statements or -all, draw the ratios of the statements into this SVG `file`")
	flags.DurationVar(&o.budget, "time", time.Second, "the budget for each work, database and number of clients; a fast work ends sooner")
	flags.BoolVar(&o.quick, "quick", false, "check correctness only: little data, one round, 1 and 3 clients")
	if err := flags.Parse(args); err != nil {
		return o, err
	}
	given := map[string]bool{}
	flags.Visit(func(f *flag.Flag) { given[f.Name] = true })
	o.suite = suites[0]
	for i, k := range suites {
		if selected[i] && o.suite.name != callsSuite {
			return o, fmt.Errorf("give either -%s or -%s", o.suite.name, k.name)
		} else if selected[i] {
			o.suite = k
		}
	}
	for name, value := range o.suite.defaults {
		if !given[name] {
			err = errors.Join(err, flags.Set(name, value))
		}
	}
	if o.quick {
		if !given["rows"] {
			o.rows = fewestRows
		}
		if !given["clients"] {
			*clients = "1,3"
		}
	}
	delete(given, "plot")
	switch {
	case err != nil:
		return o, err
	case flags.NArg() > 0:
		return o, fmt.Errorf("unexpected argument %q", flags.Arg(0))
	case o.rows < fewestRows || o.rows > mostRows:
		return o, fmt.Errorf("-rows must be from %d to %d", fewestRows, mostRows)
	case o.all && len(given) > 1:
		return o, errors.New("-all goes only with -plot")
	case o.plot != "" && o.suite.name != statementsSuite && !o.all:
		return o, errors.New("-plot needs -statements or -all")
	case o.budget <= 0:
		return o, errors.New("-time must be positive")
	}
	if o.dialects, err = choose("-db", *db, o.suite.dialects); err != nil {
		return o, err
	}
	if o.sides, err = choose("-sides", *sides, sideNames); err != nil {
		return o, err
	}
	if o.run, err = regexp.Compile(*pattern); err != nil {
		return o, fmt.Errorf("-run: %w", err)
	}
	if names := o.suite.works(o); !slices.ContainsFunc(names, o.run.MatchString) {
		return o, fmt.Errorf("-run matches none of %s", strings.Join(names, ", "))
	}
	for text := range strings.SplitSeq(*clients, ",") {
		n, err := strconv.Atoi(text)
		if err != nil || n < 1 {
			return o, fmt.Errorf("-clients: %q is not a positive number", text)
		}
		o.clients = append(o.clients, n)
	}
	slices.Sort(o.clients)
	o.clients = slices.Compact(o.clients)
	return o, nil
}

// choose returns the names in a list, in the order of the known ones.
func choose(flagName, list string, known []string) ([]string, error) {
	names := strings.Split(list, ",")
	for _, name := range names {
		if !slices.Contains(known, name) {
			return nil, fmt.Errorf("%s: %q is none of %s", flagName, name, strings.Join(known, ", "))
		}
	}
	return slices.DeleteFunc(slices.Clone(known), func(name string) bool { return !slices.Contains(names, name) }), nil
}

func workNames() (names []string) {
	for _, w := range allWorks() {
		names = append(names, w.name)
	}
	for _, c := range dryCases {
		names = append(names, c.name)
	}
	return names
}
