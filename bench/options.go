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
	dialects, sides    []string
	dsn, keep, profile string
	run                *regexp.Regexp
	clients            []int
	rows               int
	budget             time.Duration
	quick, batches     bool
	relations, tenants bool
	statements, growth bool
	rlsGrowth          bool
	plot               string
}

// With fewer rows a caller would not see fifty. With more, loaded ones would reach scratchFrom.
const fewestRows, mostRows = 20_000, 100_000_000

func parseOptions(args []string, usage io.Writer) (o options, err error) {
	dialects := []string{postgresDialect, sqliteDialect}
	flags := flag.NewFlagSet("bench", flag.ContinueOnError)
	flags.SetOutput(usage)
	db := flags.String("db", strings.Join(dialects, ","), "the databases; there are also mysql and mariadb, for the GORM sides")
	dialects = append(dialects, mysqlDialect, mariadbDialect)
	sides := flags.String("sides", strings.Join(sideNames, ","), "the sides")
	pattern := flags.String("run", "", "a `regexp` that selects among the works: "+strings.Join(workNames(), ", ")+
		"; with -relations, names such as folders/wide/count; with -tenants, get and newest; with -statements, names such as search/ranked")
	clients := flags.String("clients", "1,16", "the numbers of concurrent clients")
	flags.StringVar(&o.dsn, "dsn", "", "a PostgreSQL superuser's DSN, where a schema and three roles are made (default: a throwaway server)")
	flags.StringVar(&o.keep, "keep", "", "keep the loaded data in this `directory` (with -dsn: on that server), and reuse it")
	flags.StringVar(&o.profile, "cpuprofile", "", "write a CPU profile to this `file`, with the tags side and work")
	flags.IntVar(&o.rows, "rows", 1_000_000, "the number of tasks, documents or deals")
	flags.BoolVar(&o.relations, "relations", false, "time rules over memberships, shares and folders instead, with one client and all of their sides")
	flags.BoolVar(&o.tenants, "tenants", false, "time the wall between 10,000 organizations instead, with one client")
	flags.BoolVar(&o.batches, "batches", false, "time large batches against plain GORM instead; -run takes names such as save/audit")
	flags.BoolVar(&o.statements, "statements", false, "time searches, reports, joins, queues and bulk writes beside their hand-filtered twins instead: by default on all four databases, with 100,000 rows")
	flags.BoolVar(&o.growth, "growth", false, "measure how calls grow with the depth of parents, the roles and the teams instead: by default on all four databases; -run takes names such as teams/save")
	flags.BoolVar(&o.rlsGrowth, "rls-growth", false, "measure how pgrls grows with the depth of parents and the roles instead, on PostgreSQL; -run takes names such as parents/12")
	flags.StringVar(&o.plot, "plot", "", "with -statements, draw the ratios into this SVG `file`")
	flags.DurationVar(&o.budget, "time", time.Second, "the budget for each work, database and number of clients; a fast work ends sooner")
	flags.BoolVar(&o.quick, "quick", false, "check correctness only: little data, one round, 1 and 3 clients")
	if err := flags.Parse(args); err != nil {
		return o, err
	}
	given := map[string]bool{}
	flags.Visit(func(f *flag.Flag) { given[f.Name] = true })
	if o.statements {
		for name, value := range map[string]string{"db": strings.Join(dialects, ","), "rows": "100000", "time": "600ms"} {
			if !given[name] {
				err = errors.Join(err, flags.Set(name, value))
			}
		}
	}
	if o.growth && !given["db"] {
		*db = strings.Join(dialects, ",")
	}
	if o.rlsGrowth && !given["db"] {
		*db = postgresDialect
	}
	if o.quick {
		if !given["rows"] {
			o.rows = fewestRows
		}
		if !given["clients"] {
			*clients = "1,3"
		}
	}
	switch {
	case err != nil:
		return o, err
	case flags.NArg() > 0:
		return o, fmt.Errorf("unexpected argument %q", flags.Arg(0))
	case o.rows < fewestRows || o.rows > mostRows:
		return o, fmt.Errorf("-rows must be from %d to %d", fewestRows, mostRows)
	case o.relations && o.tenants:
		return o, errors.New("give either -relations or -tenants")
	case o.batches && (o.relations || o.tenants):
		return o, errors.New("give -batches without -relations and -tenants")
	case o.statements && (o.relations || o.tenants || o.batches):
		return o, errors.New("give -statements without another kind of benchmark")
	case o.growth && (o.relations || o.tenants || o.batches || o.statements):
		return o, errors.New("give -growth without another kind of benchmark")
	case o.rlsGrowth && (o.relations || o.tenants || o.batches || o.statements || o.growth || *db != postgresDialect):
		return o, errors.New("give -rls-growth without another kind of benchmark, and on postgres")
	case o.plot != "" && !o.statements:
		return o, errors.New("-plot needs -statements")
	case o.budget <= 0:
		return o, errors.New("-time must be positive")
	}
	if o.dialects, err = choose("-db", *db, dialects); err != nil {
		return o, err
	}
	if (o.relations || o.tenants) && slices.ContainsFunc(o.dialects, isMySQL) {
		return o, errors.New("-relations and -tenants run on postgres and sqlite")
	}
	if o.sides, err = choose("-sides", *sides, sideNames); err != nil {
		return o, err
	}
	if o.run, err = regexp.Compile(*pattern); err != nil {
		return o, fmt.Errorf("-run: %w", err)
	}
	names := workNames()
	if o.relations {
		names = relationWorkNames()
	} else if o.tenants {
		names = tenantWorkNames
	} else if o.batches {
		names = batchNames()
	} else if o.statements {
		names = statementNames()
	} else if o.growth {
		names = growthNames()
	} else if o.rlsGrowth {
		names = rlsSceneNames(o.quick)
	}
	if !slices.ContainsFunc(names, o.run.MatchString) {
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
