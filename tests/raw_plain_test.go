package tests

import (
	"database/sql"
	"fmt"
	"log/slog"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gorm.io/gorm"

	"github.com/gormown/gormown"
)

// An Assay has a column of each Go kind. Its table gets more, which the model does not know.
// The rules need N, so an INSERT that computes it passes through the plugin's memory.
type Assay struct {
	ID      int
	OwnerID int `owninguser:"true" gorm:"default:1"`
	N       int
	Whole   int
	Amount  int64 `gorm:"type:numeric"`
	Ratio   float64
	Name    string
	Flag    bool
	Bytes   []byte
}

// eachAssay starts with assays 1 and 2 of user 1. compare requires that a statement of hers ends as it does in plain GORM.
func eachAssay(t *testing.T, test func(t *testing.T, w *world, compare func(query string, args ...any))) {
	cfg := governing(&Assay{})
	cfg.Exempt = []string{"tallies"}
	cfg.Policy = policyOf(t, `
entities:
  Assay:
    rls: {create: true, read: {owner_id: "{{user.id}}"}, update: {owner_id: "{{user.id}}"}, delete: {owner_id: "{{user.id}}"}}
    check: {$or: [{n: null}, {n: {$lte: 100}}]}
`)
	each(t, cfg, func(t *testing.T, w *world) {
		require.NoError(t, w.plain.Exec("INSERT INTO assays (id, n, whole, name) VALUES (1, 1, 1, 'a'), (2, 2, 2, 'b')").Error)
		require.NoError(t, w.plain.Exec("CREATE UNIQUE INDEX assay_names ON assays "+w.orOnMySQL("(lower(name)) WHERE whole > 0", "(name(20), whole)")).Error)
		test(t, w, func(query string, args ...any) {
			t.Helper()
			want, err := assaysAfter(w, w.plain, query, args)
			if assert.NoError(t, err, "in plain GORM: %s", query) {
				got, err := assaysAfter(w, w.as(user(1)), query, args)
				if assert.NoError(t, err, query) {
					assert.Equal(t, want, got, query)
				}
			}
		})
	}, &Tally{})
}

// assaysAfter returns what a statement gives and then the stored rows, and undoes it.
func assaysAfter(w *world, db *gorm.DB, query string, args []any) (lines []string, err error) {
	tx := db.Begin()
	defer tx.Rollback()
	if strings.Contains(query, "RETURNING") {
		lines, err = exactRows(tx.Raw(query, args...))
	} else {
		result := tx.Exec(query, args...)
		lines, err = []string{fmt.Sprint(result.RowsAffected, " affected")}, result.Error
	}
	if err != nil {
		return nil, err
	}
	all := "SELECT CAST(s AS text) FROM assays s"
	if w.dialect == "sqlite" {
		var columns []string
		require.NoError(w.t, w.plain.Raw(`SELECT 'quote(' || name || '), hex(' || name || ')' FROM pragma_table_info('assays')`).Scan(&columns).Error)
		all = "SELECT " + strings.Join(columns, ", ") + " FROM assays"
	}
	if w.isMySQL() {
		var columns []string
		require.NoError(w.t, w.plain.Raw(`SELECT concat('hex(CAST(', column_name, ' AS BINARY))') FROM information_schema.columns
			WHERE table_schema = DATABASE() AND table_name = 'assays' ORDER BY ordinal_position`).Scan(&columns).Error)
		all = "SELECT " + strings.Join(columns, ", ") + " FROM assays"
	}
	rows, err := exactRows(tx.WithContext(gormown.AsSystem(w.t.Context(), "inspect")).Raw(all))
	return append(lines, rows...), err
}

// exactRows prints the names of the columns, and the sorted rows with the driver's own types.
func exactRows(query *gorm.DB) (lines []string, err error) {
	rows, err := query.Rows()
	if err != nil {
		return nil, err
	}
	defer rows.Close()
	names, err := rows.Columns()
	for err == nil && rows.Next() {
		values, into := make([]any, len(names)), make([]any, len(names))
		for i := range values {
			into[i] = &values[i]
		}
		err = rows.Scan(into...)
		lines = append(lines, fmt.Sprintf("%#v", values))
	}
	if slices.Sort(lines); err == nil {
		err = rows.Err()
	}
	return append(lines, fmt.Sprint(names)), err
}

func TestRawWritesKeepTheirMeaning(t *testing.T) {
	type call struct {
		query string
		args  []any
	}
	with := func(query string, args ...any) call { return call{query, args} }
	calls := map[string][]call{
		"sqlite and postgres": {
			with("INSERT INTO assays (id, n) VALUES (3, 1);"),
			with("/* a */ INSERT INTO assays /* b */ (ID, \"n\") -- c\n SELECT id + 2, n -- d\n FROM assays -- e"),
			with("INSERT INTO assays (id, name) SELECT id + 2, name || 'x' -- d\n FROM assays;"),
			with("INSERT INTO assays (id, n, name) SELECT DISTINCT id + 2, n, ? FROM assays", "x"),
			with("INSERT INTO assays (id, n, whole) SELECT max(id) + 1, n, ? FROM assays WHERE id = 2 GROUP BY 2 ORDER BY 1", 7),
			with("INSERT INTO assays (id, n, name) SELECT 3, 1, NULL UNION ALL SELECT 4, 2, 'x' ORDER BY 1 LIMIT 1 RETURNING *"),
			with("INSERT INTO assays (id, n) SELECT ?, ? WHERE NOT EXISTS (SELECT 1 FROM assays WHERE id = ?)", 3, 4, 3),
			with("INSERT INTO assays (id, n) SELECT @id, n FROM assays WHERE id = @id - 1 RETURNING id, n + @id AS sum", sql.Named("id", 3)),
			with("INSERT INTO assays (id, n, whole) VALUES ($1, $2, $2), (4, $2 + 1, $1)", 3, 5),
			with("INSERT INTO assays (id, n, name) VALUES (3, 1 + 1, '?'), (4, abs(-3), '$1 @x')"),
			with("INSERT INTO assays (id, n, bytes, flag) VALUES (3, 1 + 1, ?, ?)", []byte{}, true),
			with("INSERT INTO assays (id, n) VALUES ?, ?", []any{3, 1}, []any{4, nil}),
			with("INSERT INTO assays (id, whole) VALUES (1, 5), (3, 5) ON CONFLICT (id) DO UPDATE SET whole = assays.whole + excluded.whole RETURNING id, whole"),
			with("INSERT INTO assays (id, n) VALUES (1, 5), (3, 5) ON CONFLICT (id) DO UPDATE SET n = excluded.n WHERE assays.n < excluded.n"),
			with("INSERT INTO assays (id) VALUES (3), (3), (1) ON CONFLICT DO NOTHING RETURNING id"),
			with("INSERT INTO assays (id) SELECT 3 FROM assays WHERE true ON CONFLICT (id) DO NOTHING"),
			with("INSERT INTO assays (id, name, whole) VALUES (3, 'A', 1) ON CONFLICT (lower(name)) WHERE whole > 0 DO NOTHING"),
			with("INSERT INTO assays (id, name) VALUES (1, 'x') ON CONFLICT (id) DO UPDATE SET (name, whole) = (excluded.name, (SELECT max(n) FROM assays))"),
			with("WITH v (i) AS (VALUES (1), (3)) INSERT INTO assays (id, name) SELECT i, 'x' FROM v WHERE true ON CONFLICT (id) DO UPDATE SET whole = (SELECT max(i) FROM v)"),
			with("UPDATE assays SET n = $1, whole = $1 WHERE id < $1 RETURNING n", 2),
			with("UPDATE assays SET n = whole + 1, whole = n + 2 RETURNING *;"),
			with("UPDATE assays SET n = CASE id WHEN 1 THEN 5 ELSE n END -- all"),
			with("UPDATE assays SET (whole, name) = (SELECT 0, max(name) FROM assays) WHERE id = 1"),
			with("UPDATE assays SET n = o.n + 1 FROM (SELECT id, n FROM assays) o WHERE o.id = assays.id + 1"),
			with("DELETE FROM assays AS s WHERE s.id IN ? RETURNING name", []int{1, 9}),
		},
		"mysql and mariadb": {
			with("/* a */ INSERT assays /* b */ (ID, `n`) -- c\n SELECT id + 2, n # d\n FROM assays -- e"),
			with("INSERT INTO assays (id, name) SELECT SQL_NO_CACHE id + 2, concat(name, 'x') 'joined' # d\n FROM assays;"),
			with("INSERT INTO assays (id, n, name) SELECT DISTINCT id + 2, n, ? FROM assays", "x"),
			with("INSERT INTO assays (id, n, name) SELECT 3, 1, NULL UNION ALL SELECT 4, 2, 'x' ORDER BY 1 LIMIT 1"),
			with("INSERT INTO assays (id, n) SELECT ?, ? FROM DUAL WHERE NOT EXISTS (SELECT 1 FROM assays WHERE id = ?)", 3, 4, 3),
			with("INSERT INTO assays (id, n) SELECT 3, sum(n) / 2 FROM assays"),
			with("INSERT INTO assays (id, n) (SELECT id + 2, -n / 2 FROM assays ORDER BY id LIMIT 1)"),
			with(`INSERT INTO assays (id, n, name) VALUES (3, 1--1, 'a\'b' "c"), (4, abs(-3), N'é'), (5, DEFAULT, _utf8mb4'x')`),
			with("INSERT INTO assays (id, n, bytes, flag) VALUES (3, 1 + 1, ?, ?)", []byte{}, true),
			with("INSERT INTO assays SET id = 3, n = @n + 1, whole = @n", sql.Named("n", 3)),
			with("INSERT IGNORE INTO assays (id, n) SELECT id + 1, n FROM assays"),
			with("INSERT INTO assays (id, whole) VALUES (1, 5), (3, 5) ON DUPLICATE KEY UPDATE whole = whole + VALUES(whole)"),
			with("INSERT INTO assays (id, n) VALUES (1, 5), (3, 5) ON DUPLICATE KEY UPDATE assays.n = VALUES(n), whole = n"),
			with("INSERT INTO assays (id, name, whole) VALUES (3, 'A', 1) ON DUPLICATE KEY UPDATE flag = true"),
			with("INSERT INTO assays (id) VALUES (3), (3), (4) ON DUPLICATE KEY UPDATE id = id"),
			with("UPDATE assays SET n = whole + 1, whole = n + 2;"),
			with("UPDATE LOW_PRIORITY assays a USE INDEX (PRIMARY) SET a.n = 9 WHERE id = 1 || id = 2 ORDER BY id DESC LIMIT 1 # one"),
			with("UPDATE assays JOIN (SELECT id, n FROM assays LIMIT 9) o ON o.id = assays.id + 1 SET assays.n = o.n + 1"),
			with("DELETE s FROM assays s JOIN assays o ON o.id = s.id + 1"),
			with("DELETE FROM assays WHERE id IN ? XOR false ORDER BY id LIMIT 1", []int{1, 2}),
		},
		"mysql": {
			with("INSERT INTO assays (id, n) VALUES ROW(3, 1), ROW(4, 1 + 1)"),
			with("WITH v (i) AS (SELECT 2) UPDATE assays JOIN v ON v.i = id SET n = i + 5"),
			with("WITH v (i) AS (SELECT 2) DELETE FROM assays WHERE id IN (SELECT i FROM v)"),
		},
		"mariadb": {
			with("INSERT INTO assays (id, n) SELECT id + 2, n FROM assays RETURNING id, n + 1"),
			with("INSERT INTO assays (id, whole) VALUES (1, 5) ON DUPLICATE KEY UPDATE whole = VALUE(whole) RETURNING *"),
			with("DELETE FROM assays WHERE id = 1 RETURNING name"),
		},
		"sqlite": {
			with("INSERT OR IGNORE INTO assays (id, n) SELECT id + 1, n FROM assays"),
			with("INSERT INTO main.assays (id, n) VALUES (:id, :n + 1)", sql.Named("n", 1), sql.Named("id", 3)),
			with("INSERT INTO assays (id, n, whole) VALUES (?2, ?1, ?1)", 1, 3),
			with("INSERT INTO assays (id, n) VALUES (NULL, 1 + 1) RETURNING id"),
			with("UPDATE OR IGNORE assays NOT INDEXED SET name = 'a', n = n + 1"),
		},
		"postgres": {
			with("INSERT INTO assays (id, n) SELECT id + 2, n FROM assays WHERE id = $1 OR $1 IS NULL", 1),
			with("INSERT INTO assays (id, name) SELECT id + 2, name FROM assays WHERE id = $1 OR $1 IS NULL", 1),
			with("INSERT INTO assays (id, n, name) VALUES (3, $1::int, CASE WHEN $1 IS NULL THEN 'x' END)", 1),
			with("INSERT INTO assays (id, amount, name) VALUES (3, $1::int, CASE WHEN $1 IS NULL THEN 'x' END)", 1),
			with("INSERT INTO assays (id, whole) VALUES (1, $1::int) ON CONFLICT (id) DO UPDATE SET whole = $1 + 1 RETURNING $1 AS given", 1),
			with("INSERT INTO assays (id, n, whole) WITH one AS (SELECT * FROM assays WHERE id = 1) SELECT 3, n, ? FROM one", 4),
			with("INSERT INTO assays (id, n, whole) (SELECT 3, n, ? FROM assays WHERE id = 1)", 4),
			with("UPDATE assays SET n = n + 1 WHERE id = $1 OR $1 IS NULL", 1),
			with("WITH u AS (UPDATE assays SET n = 5 WHERE id = $1 OR $1 IS NULL RETURNING id) SELECT * FROM u", 1),
			with("INSERT INTO assays (id, n) SELECT * FROM unnest($1::int[], $2::int[])", []int{3, 4}, []int{5, 6}),
			with("INSERT INTO assays (id, n) (SELECT id + 2, n FROM assays ORDER BY id LIMIT 1)"),
			with("INSERT INTO assays (id, n, flag, ratio) SELECT g, g, 't', '1.5' FROM generate_series(3, 4) g"),
			with("INSERT INTO assays (id, n) SELECT g, g FROM generate_series(3, 4) g RETURNING xmax = 0 AS inserted"),
			with("INSERT INTO assays (id, n, whole) VALUES (3, 1 + 1, ?::int), (4, 2.5, 3.5)", 4),
			with("INSERT INTO assays (id, n) OVERRIDING SYSTEM VALUE SELECT id + 2, n FROM assays"),
			with("INSERT INTO assays (id) VALUES (1) ON CONFLICT ON CONSTRAINT assays_pkey DO UPDATE SET name = DEFAULT"),
			with("UPDATE ONLY assays SET whole = DEFAULT"),
			with("UPDATE assays s SET n = v.n FROM (VALUES (1, 7), (2, 8)) v (id, n) WHERE v.id = s.id"),
			with("WITH u AS (UPDATE assays SET n = 5) SELECT 'RETURNING' AS nothing"),
			with("WITH d (a, b) AS (DELETE FROM assays RETURNING id, name) SELECT count(*), max(b) FROM d"),
			with("WITH d AS (DELETE FROM assays WHERE false RETURNING id) INSERT INTO tallies SELECT id, id FROM d RETURNING *"),
			with("WITH d AS (DELETE FROM assays RETURNING id, n, n, 1) SELECT * FROM d"),
			with("WITH d AS MATERIALIZED (DELETE FROM assays RETURNING to_jsonb(assays) AS old) SELECT old ->> 'name' FROM d"),
			with("WITH t AS (INSERT INTO tallies VALUES (7, 7) RETURNING id) UPDATE assays SET n = t.id FROM t"),
		},
	}
	eachAssay(t, func(_ *testing.T, w *world, compare func(string, ...any)) {
		for _, c := range slices.Concat(calls[w.orOnMySQL("sqlite and postgres", "mysql and mariadb")], calls[w.dialect]) {
			compare(c.query, c.args...)
		}
	})
}

// assayValues holds, by the type of a column, expressions that can be stored in it. Some have another type.
var assayValues = map[string]map[string][]string{
	"sqlite": {
		"":         {"1", "1.0", "'1'", "x''", "x'00ff'", "''", "9223372036854775807", "0.1 + 0.2", "9e999", "CAST(x'610062' AS text)", "CAST(x'ff' AS text)"},
		"datetime": {"'2020-01-02 03:04:05'", "'2020-01-02T03:04:05.100Z'", "1700000000", "'soon'"},
		"boolean":  {"2", "'yes'"},
	},
	"mysql": {
		"decimal(40,5)":                   {"1.10", "123456789012345678901234567890.5", "1e0 / 3", "'2'"},
		"double":                          {"1e-1 + 2e-1", "0.1", "CAST(0.1 AS FLOAT)"},
		"float":                           {"0.1", "3.4e38"},
		"int":                             {"2.5", "25e-1", "b'101'", "0x41", "true"},
		"bigint unsigned":                 {"18446744073709551615", "~0"},
		"bit(9)":                          {"b'101'", "257"},
		"json":                            {`'{"b": 1,  "a": "é"}'`, "JSON_ARRAY(1.5, NULL)"},
		"enum('2','1')":                   {"'1'", "1"},
		"blob":                            {"x'00ff5c'", "x'c3a9'", "''"},
		"varchar(9) CHARACTER SET latin1": {"'é'", "x'c3a9'", "_latin1 x'e9'"},
		"datetime(6)":                     {"TIMESTAMP '2020-01-02 03:04:05.000006'", "DATE '2020-01-02'", "'2020-01-02 03:04'"},
		"date":                            {"DATE '2020-01-02'", "DATE '0001-01-02'"},
		"time(6)":                         {"TIME '-100:02:03.000004'"},
		"text":                            {"1.50", "1e20", "DATE '2020-01-02'", "TIMESTAMP '2020-01-02 03:04:05.50'", "'a '"},
		"point":                           {"point(0.1, 2)"},
	},
	"postgres": {
		"numeric":      {"1.10", "1e-30", "'NaN'::numeric", "123456789012345678901234567890.5", "0.1::float8 + 0.2::float8", "'1.5'::money"},
		"float8":       {"0.1::float8 + 0.2::float8", "'-0'::float8", "'-Infinity'::float8", "'NaN'::float8", "0.1::float4"},
		"float4":       {"0.1::float4", "3.4e38::float4"},
		"int":          {"2.5", "2.5::float8"},
		"json":         {`'{"b": 1,  "a": "\u00e9\"", "b": 2}'::json`, "'null'::json", `'"x"'::json`},
		"jsonb":        {`'{"a": [1.10, null]}'::jsonb`, "'null'::jsonb"},
		"text[]":       {`ARRAY['a,b', NULL, 'NULL', '"\']`, "'{}'::text[]", "'[0:1]={a,b}'::text[]"},
		"int[]":        {"ARRAY[[1, 2], [3, 4]]", "ARRAY[1.5]"},
		"assay_mood":   {"'so so'::assay_mood"},
		"assay_pair":   {"ROW(NULL, NULL)::assay_pair", "ROW(1, 'a b')::assay_pair"},
		"interval":     {"interval '1 month -2 days 00:00:03.000004'"},
		"bytea":        {`'\x00ff5c'::bytea`, "''::bytea"},
		"timestamptz":  {"timestamptz '2020-01-02 03:04:05.000006+07'", "'infinity'::timestamptz", "timestamptz '0044-03-15 12:00 BC'", "date '2020-01-02'"},
		"timestamp":    {"timestamp '2020-01-02 03:04:05.000006'", "timestamptz '2020-01-02 03:04:05+07'"},
		"date":         {"date '2020-01-02'", "'-infinity'::date", "date '0001-01-01 BC'"},
		"time":         {"time '24:00'", "time '01:02:03.000004'"},
		"timetz":       {"timetz '01:02:03+05:30'"},
		"char(3)":      {"'a'::char(3)"},
		"text":         {"'a '::char(3)", `'\x41'::text`, "true", "'NULL'::text", "1.50", "'10.0.0.1'::inet"},
		"varchar(3)":   {"'ab    '"},
		"numeric(4,1)": {"1.25", "1.25::float8"},
		"bit(3)":       {"B'101'"},
		"inet":         {"'10.0.0.1'::inet", "'10.0.0.1/8'::inet"},
		"uuid":         {"'aaaaaaaa-0000-4000-8000-000000000001'::uuid"},
		"int4range":    {"int4range(1, 5)", "'empty'::int4range"},
		"point":        {"point(0.1, 2)"},
		"tsvector":     {"to_tsvector('simple', 'a b')"},
		"money":        {"'1234.5'::money", "1.5"},
		"xml":          {"'<a> b </a>'::xml"},
	},
}

// modelValues does the same for the model's own columns.
var modelValues = map[string]map[string][]string{
	"mysql":  {"whole": {"2.5", "9223372036854775807"}, "amount": {"1.50"}, "name": {"1", "x'41'"}, "flag": {"2"}, "bytes": {"x''", "'text'"}},
	"sqlite": {"whole": {"'x'", "1.5"}, "name": {"x'00'", "1"}, "flag": {"2"}, "bytes": {"x''", "'text'"}},
	"postgres": {
		"whole": {"2.5", "2.5::float8", "9223372036854775807"}, "amount": {"1", "1.50"}, "ratio": {"1.10"},
		"name": {`'\x41'::text`, "true"}, "flag": {"false"}, "bytes": {`'\x00'::bytea`, "''::bytea"},
	},
}

func TestRawWritesCarryValuesUnchanged(t *testing.T) {
	eachAssay(t, func(t *testing.T, w *world, compare func(string, ...any)) {
		if w.dialect == "postgres" {
			require.NoError(t, w.plain.Exec("CREATE TYPE assay_mood AS ENUM ('so so')").Error)
			require.NoError(t, w.plain.Exec("CREATE TYPE assay_pair AS (a int, b text)").Error)
		}
		columns := map[string][]string{}
		for typ, values := range assayValues[w.orOnMySQL(w.dialect, "mysql")] {
			name := fmt.Sprint("extra", len(columns))
			columns[name] = values
			require.NoError(t, w.plain.Exec("ALTER TABLE assays ADD "+name+" "+typ).Error)
		}
		for _, columns := range []map[string][]string{columns, modelValues[w.orOnMySQL(w.dialect, "mysql")]} {
			for column, values := range columns {
				for _, value := range values {
					insert := "INSERT INTO assays (id, n, " + column + ") "
					compare(insert + "SELECT 3, n, " + value + " FROM assays WHERE id = 1")
					compare(insert + "VALUES (3, 1 + 1, " + value + ")")
					if w.dialect == "postgres" {
						compare("WITH u AS (UPDATE assays SET " + column + " = " + value + " WHERE id = 1 RETURNING " + column + " AS v) SELECT v, CAST(v AS text) AS t, CAST(pg_typeof(v) AS text) FROM u")
					}
				}
			}
		}
	})
}

func TestRawWritesInEachSession(t *testing.T) {
	const (
		copyAll = "INSERT INTO chores (id, n) SELECT id + ?, n * ? FROM chores WHERE owner_id = 1 AND id < 110"
		bump    = "UPDATE chores SET n = n + ?"
	)
	// Each refusal comes before a write that must still work.
	script := func(t *testing.T, w *world, db *gorm.DB) {
		ctx := db.Statement.Context
		for _, offset := range []int{10, 20} {
			require.ErrorIs(t, gorm.G[Chore](db).Exec(ctx, copyAll, offset, 51), gormown.ErrDenied)
			require.NoError(t, gorm.G[Chore](db).Exec(ctx, copyAll, offset, 2))
		}
		if w.isMySQL() { // which has no RETURNING on an UPDATE
			require.ErrorIs(t, db.Exec(bump, 97).Error, gormown.ErrDenied)
			w.affects(6, db.Exec(bump, 1))
		} else {
			_, err := gorm.G[Chore](db).Raw(bump+" RETURNING *", 97).Find(ctx)
			require.ErrorIs(t, err, gormown.ErrDenied)
			bumped, err := gorm.G[Chore](db).Raw(bump+" RETURNING *", 1).Find(ctx)
			require.NoError(t, err)
			require.Len(t, bumped, 6)
		}
		require.ErrorIs(t, db.Exec("INSERT INTO chores (id) VALUES (?), (104) "+w.orOnMySQL("ON CONFLICT (id) DO UPDATE SET", "ON DUPLICATE KEY UPDATE")+" open = true", 130).Error, gormown.ErrDenied)
		result := gorm.WithResult()
		require.NoError(t, gorm.G[Chore](db, result).Exec(ctx, "DELETE FROM chores WHERE id > ?", 120))
		require.EqualValues(t, 2, result.RowsAffected)
		if w.dialect == "postgres" {
			const move = "WITH r AS (INSERT INTO rosters (id) VALUES (9) RETURNING id) UPDATE chores SET roster_id = (SELECT id FROM r), n = n + ?"
			require.ErrorIs(t, db.Exec(move, 99).Error, gormown.ErrDenied)
			w.affects(4, db.Exec(move, 0))
		}
	}
	cases := map[string]func(*testing.T, *world, *gorm.DB){}
	for name, in := range map[string]func(*gorm.DB, func(*gorm.DB) error) error{
		"by itself":     func(db *gorm.DB, run func(*gorm.DB) error) error { return run(db) },
		"a transaction": func(db *gorm.DB, run func(*gorm.DB) error) error { return db.Transaction(run) },
		"a connection": func(db *gorm.DB, run func(*gorm.DB) error) error {
			return db.Connection(func(tx *gorm.DB) error { return run(tx.Session(&gorm.Session{})) })
		},
	} {
		for _, prepared := range []bool{false, true} {
			cases[fmt.Sprint(name, ", prepared: ", prepared)] = func(t *testing.T, w *world, db *gorm.DB) {
				require.NoError(t, in(db.Session(&gorm.Session{PrepareStmt: prepared}), func(tx *gorm.DB) error { script(t, w, tx); return nil }))
				var got []int
				require.NoError(t, w.plain.Raw("SELECT n FROM chores ORDER BY id").Scan(&got).Error)
				assert.Equal(t, []int{2, 3, 3, 4, 3, 5}, got)
			}
		}
	}
	eachChore(t, choreConfig(t), cases)
}

func TestRawWritesThatWouldEndOtherwise(t *testing.T) {
	cfg := choreConfig(t)
	cfg.Policy = policyOf(t, `
roles: {payroll: {}, admin: {}, finance: {}, manager: {}}
entities:
  Chore:
    rls: {create: true, read: {Roster: {$can: read}}, delete: {Roster: {$can: read}}}
    check: {n: 1}
  Roster:
    rls: {read: {owner_id: "{{user.id}}"}, delete: {owner_id: "{{user.id}}"}}
`)
	eachChore(t, cfg, map[string]func(*testing.T, *world, *gorm.DB){
		"postgres: children are not left behind": func(t *testing.T, w *world, db *gorm.DB) {
			w.affects(2, w.plain.Exec("UPDATE chores SET roster_id = 1 WHERE owner_id = 1"))
			const parents = "WITH r AS (DELETE FROM rosters RETURNING id) "
			w.refused(gormown.ErrUnscopable, rawCall(db, parents+"DELETE FROM chores WHERE roster_id IN (SELECT id FROM r)"))
			tx := db.Begin()
			w.affects(2, tx.Exec(parents+"SELECT c.id FROM chores c JOIN r ON r.id = c.roster_id"))
			require.NoError(t, tx.Rollback().Error)
			w.affects(1, db.Exec("WITH c AS (DELETE FROM chores RETURNING roster_id) DELETE FROM rosters WHERE id IN (SELECT roster_id FROM c)"))
			assert.Equal(t, []string{"103", "104"}, column[Chore](t, w.plain, "id"))
		},
		"postgres: a constant that ROLLUP makes NULL": func(_ *testing.T, w *world, db *gorm.DB) {
			const query = "INSERT INTO chores (id, n, roster_id) SELECT 5 + row_number() OVER (), 1, 1 FROM rosters GROUP BY "
			w.denied(rawCall(db, query+"ROLLUP (2)"))
			w.affects(1, db.Exec(query+"2"))
		},
		"postgres: a record": func(t *testing.T, w *world, db *gorm.DB) {
			w.unchanged(func() {
				require.ErrorContains(t, db.Exec("WITH r AS (DELETE FROM rosters RETURNING (id, name) AS pair) SELECT * FROM r").Error, "return its columns")
			})
		},
	})
}

func TestRawWritesOfARestrictedCaller(t *testing.T) {
	eachChore(t, choreConfig(t), map[string]func(*testing.T, *world, *gorm.DB){
		"a user": func(_ *testing.T, w *world, _ *gorm.DB) {
			db := w.db.WithContext(gormown.Restrict(user(1).ctx(), "Chore.update"))
			w.affects(2, db.Exec("UPDATE chores SET n = 0"))
			for _, query := range []string{"DELETE FROM chores", "INSERT INTO chores (id) VALUES (5)", "UPDATE chores SET n = (SELECT count(*) FROM rosters)"} {
				w.denied(rawCall(db, query))
			}
		},
		"the system": func(t *testing.T, w *world, _ *gorm.DB) {
			db := w.db.WithContext(gormown.Restrict(gormown.AsSystem(t.Context(), "sweep"), "Chore.delete", "Chore.read"))
			w.denied(rawCall(db, "UPDATE chores SET n = 0"))
			w.denied(rawCall(db, "INSERT INTO chores (id) SELECT id + 10 FROM chores"))
			w.affects(4, db.Exec("DELETE FROM chores"))
		},
	})
}

func TestRawWritesInsideAnOrganization(t *testing.T) {
	type Pallet struct {
		ID    int
		OrgID int `owningorganization:"true"`
		N     int
	}
	each(t, governing(&Pallet{}), func(t *testing.T, w *world) {
		w.seed(&Pallet{1, 1, 1}, &Pallet{2, 2, 2})
		db := w.db.WithContext(gormown.AsOrganization(t.Context(), 1, "import"))
		w.affects(1, db.Exec("INSERT INTO pallets (id, n) SELECT id + 10, n FROM pallets"))
		w.affects(1, db.Exec("INSERT INTO pallets (id, org_id, n) SELECT 12, max(org_id), 5 FROM pallets"))
		w.affects(3, db.Exec("UPDATE pallets SET n = n + 1"))
		for _, query := range []string{
			"UPDATE pallets SET org_id = org_id + 1", "INSERT INTO pallets (id, org_id) SELECT id + 20, org_id + 1 FROM pallets",
			"INSERT INTO pallets (id, n) VALUES (2, 9) " + w.orOnMySQL("ON CONFLICT (id) DO UPDATE SET n = excluded.n", "ON DUPLICATE KEY UPDATE n = VALUES(n)"),
		} {
			w.denied(rawCall(db, query))
		}
		w.affects(1, db.Exec("DELETE FROM pallets WHERE id < 10"))
		var got []Pallet
		require.NoError(t, w.plain.Order("id").Find(&got).Error)
		assert.Equal(t, []Pallet{{2, 2, 2}, {11, 1, 2}, {12, 1, 6}}, got)
	})
}

// Shadow mode rehearses a write before it runs as it was given. The rehearsal must draw no key.
func TestShadowedRawWritesRunOnce(t *testing.T) {
	cfg := choreConfig(t)
	cfg.Shadow = gormown.Shadow{All: true, Logger: slog.New(slog.DiscardHandler)}
	each(t, cfg, func(t *testing.T, w *world) {
		queries := []string{
			"INSERT INTO chores (n) VALUES (1)", "INSERT INTO chores (n, owner_id) VALUES (100 + 1, 2)",
			"INSERT INTO chores (n) SELECT max(n) FROM chores", "INSERT INTO chores (n) SELECT 1 " + w.orOnMySQL("WHERE true ON CONFLICT DO NOTHING", "ON DUPLICATE KEY UPDATE id = id"),
		}
		if w.dialect == "postgres" {
			queries = append(queries,
				"INSERT INTO chores (id, n) VALUES (nextval('chores_id_seq'), 1 + 1) ON CONFLICT (id) DO NOTHING",
				"INSERT INTO chores (id, n) SELECT nextval('chores_id_seq'), max(n) FROM chores",
				"WITH made AS (INSERT INTO chores (n) VALUES (1) RETURNING id) SELECT * FROM made",
				"WITH k AS (SELECT nextval('chores_id_seq') AS id), made AS (INSERT INTO chores (id, n) SELECT id, id FROM k RETURNING id) SELECT * FROM made, k",
				"WITH u AS (UPDATE chores SET n = nextval('chores_id_seq') WHERE id = 1 RETURNING id) INSERT INTO rosters (id) SELECT id FROM u",
			)
		}
		for _, query := range queries {
			w.affects(1, w.as(user(1)).Exec(query))
		}
		var last Chore
		w.affects(1, w.plain.Create(&last))
		assert.Equal(t, len(queries)+1, last.ID)
	})
}

// The plugin leaves such a row out of the statement, so not even MySQL's clientFoundRows counts it.
func TestUpsertThatDoesNothingCountsNoStoredRow(t *testing.T) {
	eachAssay(t, func(t *testing.T, w *world, _ func(string, ...any)) {
		before := stored[Assay](w, 1)
		w.affects(1, w.as(user(1)).Exec("INSERT INTO assays (id, n) VALUES (3, 7), (1, 7) "+
			w.orOnMySQL("ON CONFLICT DO NOTHING", "ON DUPLICATE KEY UPDATE id = id")))
		assert.Equal(t, before, stored[Assay](w, 1))
		assert.Equal(t, 7, stored[Assay](w, 3).N)
	})
}
