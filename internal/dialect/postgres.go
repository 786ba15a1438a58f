package dialect

import (
	"context"
	"database/sql"
	"errors"
	"strconv"
	"strings"
	"time"

	"github.com/gormown/gormown/internal/sqlgen"
	"github.com/gormown/gormown/internal/sqllex"
)

// postgres is PostgreSQL.
type postgres struct{}

var _ interface {
	LockTimeouts
	ConstraintCatalog
	FunctionCatalog
	DeferredConstraints
	ReplicaIdentities
} = postgres{}

var postgresSyntax = &sqllex.Syntax{
	Lexical: sqllex.Lexical{
		NameQuotes:                `"`,
		MaxNameBytes:              63,
		UnicodeNames:              true,
		EscapeStrings:             true,
		OctalAndBinaryNumbers:     true,
		DollarTokens:              true,
		NestedComments:            true,
		CarriageReturnEndsComment: true,
	},
	Grammar: sqllex.Grammar{
		//nolint:misspell // PostgreSQL reserves both spellings of ANALYZE
		Reserved: sqllex.NewWords(`all analyse analyze and any array as asc asymmetric both case cast check collate column constraint create
			current_catalog current_date current_role current_time current_timestamp current_user default deferrable desc distinct
			do else end except false fetch for foreign from grant group having in initially intersect into lateral leading limit
			localtime localtimestamp not null offset on only or order placing primary references returning select session_user
			some symmetric table then to trailing true union unique user using variadic when where window with
			authorization binary collation concurrently cross current_schema freeze full ilike inner is isnull join left like
			natural notnull outer overlaps right similar tablesample verbose`),
		NotAliases: sqllex.NewWords("with tablesample"),
		ValueFunctions: sqllex.NewWords(`current_date current_time current_timestamp localtime localtimestamp
			current_catalog current_schema current_role current_user session_user`),
		UnscopableFunctions: sqllex.NewWords(`query_to_xml query_to_xml_and_xmlschema table_to_xml table_to_xml_and_xmlschema
			schema_to_xml schema_to_xml_and_xmlschema database_to_xml database_to_xml_and_xmlschema cursor_to_xml
			ts_stat ts_rewrite dblink dblink_exec dblink_open dblink_send_query dblink_build_sql_insert
			dblink_build_sql_update crosstab crosstab2 crosstab3 crosstab4 connectby xpath_table`),
		Lateral:           true,
		RowsFrom:          true,
		Inheritance:       true,
		TableSample:       true,
		ColumnAliases:     true,
		TableQuery:        true,
		OffsetFetch:       true,
		LockingClause:     true,
		NamedArguments:    true,
		TypedLiterals:     true,
		Extract:           true,
		RepeatsSubqueries: true,
	},
	Scoping: sqllex.Scoping{
		WholeRowRefs:           true,
		AliasHidesSchema:       true,
		JoinHidesSystemColumns: true,
		InfersOutputNames:      true,
		ReturningOldNew:        true,
	},
	Tuning: sqllex.Tuning{
		SessionSettings: sqllex.NewWords(`transaction characteristics constraints time timezone statement_timeout lock_timeout
			idle_in_transaction_session_timeout work_mem application_name synchronous_commit`),
		LocalSettings: strings.Fields(`enable_* *_cost jit jit_expressions jit_tuple_deforming geqo geqo_* plan_cache_mode
			constraint_exclusion cursor_tuple_fraction from_collapse_limit join_collapse_limit recursive_worktable_factor
			effective_cache_size effective_io_concurrency hash_mem_multiplier maintenance_work_mem
			max_parallel_workers max_parallel_workers_per_gather parallel_leader_participation min_parallel_*_scan_size
			transaction_timeout idle_session_timeout hnsw.* ivfflat.* pg_trgm.*_threshold`),
		SetFunction: "set_config",
	},
}

var postgresTraits = &Traits{
	SystemColumns:           []string{"ctid", "xmin", "xmax", "cmin", "cmax", "tableoid"},
	CatalogSchemas:          []string{"pg_*", "information_schema"},
	CatalogTables:           []string{"pg_*"},
	Partitions:              true,
	ErrorAbortsTransaction:  true,
	TxOptions:               true,
	RowSecurity:             true,
	StrictTypes:             true,
	Arrays:                  true,
	ReturningStarCoversFrom: true,
	StrictGroupBy:           true,
	MergedColumnsFirst:      true,
	FilterByJoin:            true,
	TopOfEach:               true,
}

func (postgres) Syntax() *sqllex.Syntax { return postgresSyntax }
func (postgres) Key(name string) string { return postgresSyntax.Key(name) }
func (postgres) Traits() *Traits        { return postgresTraits }

func (postgres) LocksRows() bool { return true }

func (postgres) RowLock(b *sqlgen.Builder, label string, exclusive bool) {
	if exclusive {
		b.Write(" FOR UPDATE OF ")
	} else {
		b.Write(" FOR NO KEY UPDATE OF ")
	}
	b.Name(label)
}

// shortenWaits lowers lock_timeout to a quarter of the time after which PostgreSQL looks
// for a deadlock, and selects the old and the new value in milliseconds.
const shortenWaits = `SELECT usual, patience, set_config('lock_timeout', CAST(patience AS text), true) FROM (
	SELECT usual, least(NULLIF(usual, 0), greatest(look / 4, 1)) AS patience FROM (SELECT
		CAST(1000 * extract(epoch FROM CAST(current_setting('lock_timeout') AS interval)) AS bigint) AS usual,
		CAST(1000 * extract(epoch FROM CAST(current_setting('deadlock_timeout') AS interval)) AS bigint) AS look OFFSET 0) AS settings) AS waits`

func (postgres) ShortenLockWaits(ctx context.Context, tx sqlgen.Querier) (usual, short time.Duration, err error) {
	var usualMillis, shortMillis int64
	err = sqlgen.Select(ctx, tx, shortenWaits, nil, func(rows *sql.Rows) error { return rows.Scan(&usualMillis, &shortMillis, new(string)) })
	return time.Duration(usualMillis) * time.Millisecond, time.Duration(shortMillis) * time.Millisecond, err
}

func (postgres) SetLockWaits(limit time.Duration) string {
	return "SET LOCAL lock_timeout = " + strconv.FormatInt(limit.Milliseconds(), 10)
}

func (postgres) LockNotAvailable(err error) bool {
	var coded interface{ SQLState() string }
	return errors.As(err, &coded) && coded.SQLState() == "55P03"
}

func (postgres) CheckDeferred() string { return "SET CONSTRAINTS ALL IMMEDIATE" }

func (postgres) Rebind(query string) string { return query }

func (postgres) RebindArgs(_ string, args []any) []any { return args }

func (postgres) CountTables(name string) string {
	return `SELECT count(*) FROM pg_catalog.pg_class WHERE relname = '` + name + `' AND pg_catalog.pg_table_is_visible(oid)`
}

func (postgres) BeginMigration(key int64) []Statement {
	return []Statement{{SQL: "BEGIN ISOLATION LEVEL READ COMMITTED"}, {SQL: "SELECT pg_advisory_xact_lock($1)", Args: []any{key}}}
}

func (postgres) LacksReplicaIdentity(table string) string {
	return `SELECT true FROM pg_catalog.pg_class c WHERE oid = to_regclass('` + table + `') AND relreplident = 'd'
		AND NOT EXISTS (SELECT FROM pg_catalog.pg_index WHERE indrelid = c.oid AND indisprimary)
		AND pg_has_role(relowner, 'USAGE') AND current_setting('transaction_read_only') = 'off'`
}

func (postgres) SetReplicaIdentity(table string) string {
	return `DO $$ DECLARE usual text := current_setting('lock_timeout'); BEGIN
		SET LOCAL lock_timeout = '250ms';
		ALTER TABLE ` + table + ` REPLICA IDENTITY FULL;
		PERFORM set_config('lock_timeout', usual, true);
	EXCEPTION WHEN lock_not_available THEN NULL; END $$`
}
