package main

import (
	"context"
	"strings"
)

// A suite is one benchmark, with its own data. A flag of its name selects it.
type suite struct {
	name, usage string
	// dialects lists the databases that it can run on. defaults has the flags whose default it changes.
	dialects []string
	defaults map[string]string
	works    func(o options) []string
	run      func(ctx context.Context, o options, d *database, r *report) error
}

// The names of the suites. The one without a flag times single calls.
const (
	callsSuite      = ""
	statementsSuite = "statements"
	batchesSuite    = "batches"
	growthSuite     = "growth"
	rlsGrowthSuite  = "rls-growth"
	relationsSuite  = "relations"
	tenantsSuite    = "tenants"
)

func allSuites() []suite {
	two, four := []string{postgresDialect, sqliteDialect}, []string{postgresDialect, sqliteDialect, mysqlDialect, mariadbDialect}
	onAll := map[string]string{"db": strings.Join(four, ",")}
	return []suite{
		{callsSuite, "", four, nil, func(options) []string { return workNames() }, benchmarkCalls},
		{
			statementsSuite, "time searches, reports, joins, queues and bulk writes beside their hand-filtered twins, by default on all four databases with 100,000 rows",
			four, map[string]string{"db": onAll["db"], "rows": "100000", "time": "600ms"}, func(options) []string { return statementNames() }, benchmarkStatements,
		},
		{batchesSuite, "time large batches against plain GORM", four, nil, func(options) []string { return batchNames() }, benchmarkBatches},
		{
			growthSuite, "measure how calls grow with the depth of parents, the roles and the teams, by default on all four databases",
			four, onAll, func(options) []string { return growthNames() }, benchmarkGrowth,
		},
		{
			rlsGrowthSuite, "measure how pgrls grows with the depth of parents and the roles",
			two[:1], map[string]string{"db": postgresDialect}, func(o options) []string { return rlsSceneNames(o.quick) }, benchmarkRLSGrowth,
		},
		{relationsSuite, "time rules over memberships, shares and folders", two, nil, func(options) []string { return relationWorkNames() }, benchmarkRelations},
		{tenantsSuite, "time the wall between 10,000 organizations", two, nil, func(options) []string { return tenantWorkNames }, benchmarkTenants},
	}
}

// published lists the runs of -all, from which docs/performance.md has its figures.
var published = []string{
	"-statements",
	"-sides hand,gormown",
	"-db mysql,mariadb -sides hand,gormown -rows 100000 -clients 1",
	"-db postgres -clients 1 -time 2s -run ^(get|newest|count|join|preload|create|update|save|delete|batch)$",
	"-batches -db postgres,sqlite,mysql,mariadb",
	"-growth",
	"-rls-growth",
	"-tenants -time 3s",
	"-relations -time 500ms",
}
