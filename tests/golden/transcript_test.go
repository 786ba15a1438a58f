package golden

import (
	"database/sql/driver"
	"errors"
	"fmt"
	"regexp"
	"strings"
	"sync"
	"time"

	"github.com/go-sql-driver/mysql"
	"github.com/jackc/pgx/v5/pgconn"

	"github.com/gormown/gormown"
)

// heading begins the part of a golden file that belongs to one call.
const heading = "-- == "

var (
	// Queries of the catalog are left out, as caches and other tests' schemas decide when they run.
	catalogQuery  = regexp.MustCompile(`(?is)^\s*(SELECT|WITH)\b.*\b(pg_catalog\.(pg_\w+\s|to_regclass)|information_schema\.|DATABASE\(\)|pragma_\w+|sqlite_master\b|sqlite_schema\b)`)
	insertion     = regexp.MustCompile(`^INSERT INTO \W?(\w+)`)
	savepointName = regexp.MustCompile(`SAVEPOINT gormown_\d+`)
	generatedID   = regexp.MustCompile(`[0-9a-f]{8}-[0-9a-f]{4}-7[0-9a-f]{3}-[0-9a-f]{4}-[0-9a-f]{12}`)

	clauseStart = regexp.MustCompile(`^ ?(FROM|WHERE|(LEFT |INNER |CROSS )JOIN|SET|VALUES|ON CONFLICT|ON DUPLICATE|RETURNING|UNION|GROUP BY|ORDER BY|USING|WITH CHECK) `)
	termStart   = regexp.MustCompile(`^\(*(AND|OR|CASE|SELECT|JOIN|THEN) `)
)

// A transcript is the text of one golden file.
type transcript struct {
	mu    sync.Mutex
	text  strings.Builder
	wrote bool // a statement other than a SELECT has run
	// insertedInto holds the tables that an INSERT has named.
	insertedInto map[string]bool
	// database is the random name of a MySQL database.
	database string
}

func (t *transcript) printf(format string, args ...any) {
	t.mu.Lock()
	defer t.mu.Unlock()
	fmt.Fprintf(&t.text, format+"\n", args...)
}

// take empties the transcript, and returns its text without what differs from run to run.
func (t *transcript) take() string {
	t.mu.Lock()
	defer t.mu.Unlock()
	defer t.text.Reset()
	text := generatedID.ReplaceAllString(t.text.String(), "<new uuid>")
	text = savepointName.ReplaceAllString(text, "SAVEPOINT gormown")
	if t.database != "" {
		text = strings.ReplaceAll(text, t.database, "app")
	}
	return text
}

func (t *transcript) statement(query string, args []driver.NamedValue) {
	if catalogQuery.MatchString(query) {
		return
	}
	t.wrote = t.wrote || !strings.HasPrefix(query, "SELECT")
	if match := insertion.FindStringSubmatch(query); match != nil {
		t.insertedInto[match[1]] = true
	}
	t.printf("%s;", wrap(query))
	if len(args) == 0 {
		return
	}
	values := make([]any, len(args))
	for i, arg := range args {
		values[i] = arg.Value
	}
	t.printf("-- args: %s", formatArgs(values))
}

// failure notes an error, and each part of a refusal.
func (t *transcript) failure(err error) {
	text := err.Error()
	if failed, ok := errors.AsType[*pgconn.PgError](err); ok { // its wording depends on the server's version
		text = strings.ReplaceAll(text, failed.Error(), "SQLSTATE "+failed.Code)
	}
	if failed, ok := errors.AsType[*mysql.MySQLError](err); ok {
		text = strings.ReplaceAll(text, failed.Error(), fmt.Sprint("Error ", failed.Number))
	}
	t.printf("-- error: %s", strings.ReplaceAll(text, "\n", "\n--   "))
	if e, ok := errors.AsType[*gormown.Error](err); ok {
		t.printf("-- refusal: entity=%q action=%q field=%q permission=%q role=%q rule=%q", e.Entity, e.Action, e.Field, e.Permission, e.Role, e.Rule)
	}
}

// wrap turns some spaces of a long statement into line breaks, indented by the depth of parentheses.
func wrap(query string) string {
	const short, longLine = 110, 70
	if len(query) <= short {
		return query
	}
	var out strings.Builder
	depth, lineStart := 0, 0
	for i, c := range query {
		switch c {
		case '(':
			depth++
		case ')':
			depth = max(depth-1, 0)
		case '\n':
			lineStart = i
		case ' ':
			rest, length := query[i+1:], i-lineStart
			if strings.HasSuffix(query[:i], " ") || strings.HasSuffix(query[:i], "DISTINCT") {
				break // keep "IS DISTINCT FROM" together, and end no line with a space
			}
			if length > 12 && !strings.HasPrefix(rest, "USING utf8mb4") && clauseStart.MatchString(rest) || length > longLine && termStart.MatchString(rest) {
				out.WriteString("\n" + strings.Repeat("  ", depth+1))
				lineStart = i
				continue
			}
		}
		out.WriteRune(c)
	}
	return out.String()
}

func formatArgs(values []any) string {
	texts := make([]string, len(values))
	for i, value := range values {
		if plain, err := driver.DefaultParameterConverter.ConvertValue(value); err == nil {
			value = plain
		}
		switch v := value.(type) {
		case nil:
			texts[i] = "NULL"
		case string:
			texts[i] = fmt.Sprintf("%q", v)
		case []byte:
			texts[i] = fmt.Sprintf("bytes(%q)", v)
		case time.Time:
			texts[i] = v.UTC().Format(time.RFC3339Nano)
		case float64:
			texts[i] = fmt.Sprintf("float(%v)", v)
		default:
			texts[i] = fmt.Sprint(v)
		}
	}
	return strings.Join(texts, ", ")
}
