package dialect

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/gormown/gormown/internal/sqlgen"
	"github.com/gormown/gormown/internal/sqllex"
)

// mysqlSettings are the settings of a session that decide what a statement means.
type mysqlSettings struct {
	version, sqlMode                      string
	client, connection, results           string // character sets
	lowerCaseTableNames                   int
	autoIsNull, autocommit, limitsSelects bool
	zone                                  *time.Location
}

const selectMySQLSettings = `SELECT VERSION(), @@sql_mode, @@character_set_client, @@character_set_connection,
	COALESCE(@@character_set_results, 'NULL'), @@lower_case_table_names, @@sql_auto_is_null, @@autocommit,
	@@sql_select_limit < 18446744073709551615, CAST('2000-01-01' AS DATETIME)`

// connect asks one connection. The others of its pool are taken to be the same, as they have the same DSN.
func (mysql) connect(ctx context.Context, on sqlgen.Querier) (Dialect, error) {
	var s mysqlSettings
	err := sqlgen.Select(ctx, on, selectMySQLSettings, nil, func(rows *sql.Rows) error {
		var loaded any
		err := rows.Scan(&s.version, &s.sqlMode, &s.client, &s.connection, &s.results, &s.lowerCaseTableNames, &s.autoIsNull, &s.autocommit, &s.limitsSelects, &loaded)
		if moment, parsed := loaded.(time.Time); parsed {
			s.zone = moment.Location()
		}
		return err
	})
	if err != nil {
		return nil, fmt.Errorf("read the server's version and sql_mode: %w", err)
	}
	if err := errors.Join(s.checkVersion(), s.checkModes(), s.checkCharsets()); err != nil {
		return nil, err
	}
	return s.dialect(), nil
}

func (s mysqlSettings) maria() bool { return strings.Contains(s.version, "MariaDB") }

func (s mysqlSettings) modes() []string {
	return strings.FieldsFunc(s.sqlMode, func(r rune) bool { return r == ',' })
}

func (s mysqlSettings) has(mode string) bool { return slices.Contains(s.modes(), mode) }

func (s mysqlSettings) dialect() mysql {
	return mysql{
		zone:        s.zone,
		maria:       s.maria(),
		syntax:      mysqlVariant{s.maria(), s.has("ANSI_QUOTES"), s.has("NO_BACKSLASH_ESCAPES"), s.lowerCaseTableNames != 0}.syntax(),
		looseGroups: s.maria() || !s.has("ONLY_FULL_GROUP_BY"),
		roundsTimes: s.has("TIME_ROUND_FRACTIONAL") || !s.maria() && !s.has("TIME_TRUNCATE_FRACTIONAL"),
	}
}

type mysqlVariant struct{ maria, ansiQuotes, noBackslashEscapes, foldsTableNames bool }

// mysqlSyntaxes holds one Syntax for each variant, so that dialects with the same settings are equal.
var mysqlSyntaxes sync.Map

func (v mysqlVariant) syntax() *sqllex.Syntax {
	syntax, known := mysqlSyntaxes.Load(v)
	if !known {
		syntax, _ = mysqlSyntaxes.LoadOrStore(v, mysqlSyntax(v.maria, v.ansiQuotes, v.noBackslashEscapes, v.foldsTableNames))
	}
	return syntax.(*sqllex.Syntax)
}

func (s mysqlSettings) checkVersion() error {
	oldest, version := []int{8, 4}, make([]int, 2)
	if s.maria() {
		oldest = []int{10, 11}
	}
	// TiDB and Vitess speak the protocol, but have their own parsers and locks.
	_, err := fmt.Sscanf(s.version, "%d.%d", &version[0], &version[1])
	if err != nil || slices.Compare(version, oldest) < 0 || strings.Contains(s.version, "TiDB") || strings.Contains(s.version, "Vitess") {
		return fmt.Errorf("the server's version is %q; MySQL from 8.4 and MariaDB from 10.11 are supported", s.version)
	}
	return nil
}

// takenModes lists the values of sql_mode that gormown allows for, or that do not concern it.
// ANSI and TRADITIONAL only stand for others, which the server lists too.
var takenModes = strings.Fields(`ALLOW_INVALID_DATES ANSI ANSI_QUOTES ERROR_FOR_DIVISION_BY_ZERO IGNORE_BAD_TABLE_OPTIONS IGNORE_SPACE
	NO_AUTO_CREATE_USER NO_AUTO_VALUE_ON_ZERO NO_BACKSLASH_ESCAPES NO_DIR_IN_CREATE NO_ENGINE_SUBSTITUTION NO_FIELD_OPTIONS NO_KEY_OPTIONS
	NO_TABLE_OPTIONS NO_UNSIGNED_SUBTRACTION NO_ZERO_DATE NO_ZERO_IN_DATE ONLY_FULL_GROUP_BY PIPES_AS_CONCAT REAL_AS_FLOAT
	STRICT_ALL_TABLES STRICT_TRANS_TABLES TIME_ROUND_FRACTIONAL TIME_TRUNCATE_FRACTIONAL TRADITIONAL`)

func (s mysqlSettings) checkModes() (err error) {
	if !s.has("STRICT_TRANS_TABLES") && !s.has("STRICT_ALL_TABLES") {
		err = errors.New("sql_mode lacks STRICT_TRANS_TABLES, so a column could store another value than the one that was checked; add it in the DSN or on the server")
	}
	if others := slices.DeleteFunc(s.modes(), func(mode string) bool { return slices.Contains(takenModes, mode) }); len(others) > 0 {
		err = errors.Join(err, fmt.Errorf("sql_mode has %s, which changes what statements mean; set sql_mode without it in the DSN or on the server", strings.Join(others, ",")))
	}
	if s.autoIsNull {
		err = errors.Join(err, errors.New("sql_auto_is_null is on, so IS NULL finds a row with an id; add sql_auto_is_null=0 to the DSN"))
	}
	if !s.autocommit {
		err = errors.Join(err, errors.New("autocommit is off, so a pooled connection would keep reading an old snapshot; add autocommit=1 to the DSN"))
	}
	if s.limitsSelects {
		err = errors.Join(err, errors.New("sql_select_limit is set, so a check could miss rows; add sql_select_limit=18446744073709551615 to the DSN"))
	}
	return err
}

// checkCharsets wants UTF-8, which Go's strings are. In another character set the server
// would compare other characters than gormown does, and in some, such as gbk, a character can end in a backslash.
func (s mysqlSettings) checkCharsets() error {
	for _, setting := range [][2]string{{"client", s.client}, {"connection", s.connection}, {"results", s.results}} {
		if charset := setting[1]; charset != s.client || charset != "utf8mb4" && charset != "utf8mb3" {
			return fmt.Errorf("character_set_%s is %s; put charset=utf8mb4 in the DSN", setting[0], charset)
		}
	}
	return nil
}
