package tests

import (
	"database/sql"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/testdb"
)

// Specimen has one value, in a column of which the model says nothing.
type Specimen[T any] struct {
	ID   int64 `gorm:"autoIncrement:false"`
	Val  *T
	Note string
}

func (Specimen[T]) TableName() string  { return "specimens" }
func (Specimen[T]) EntityName() string { return "Specimen" }

// declared is a column's declaration on each database. An empty one leaves that database out.
type declared struct{ postgres, sqlite, mysql string }

func (c declared) of(d *testdb.DB) string {
	return map[string]string{"postgres": c.postgres, "sqlite": c.sqlite, "mysql": c.mysql}[d.Dialect]
}

const specimenTypes = `CREATE EXTENSION citext;
	CREATE COLLATION folded (provider = icu, locale = 'und-u-ks-level2', deterministic = false);
	CREATE TYPE rank AS ENUM ('user', 'admin');
	CREATE DOMAIN address AS citext; CREATE DOMAIN work_address AS address;
	CREATE DOMAIN cents AS numeric(10, 2); CREATE DOMAIN grade AS text DEFAULT 'admin'`

// eachProtocol runs a test on empty databases: SQLite, and each server with arguments that are sent apart and inside the SQL.
func eachProtocol(t *testing.T, test func(*testing.T, *testdb.DB)) {
	prepared := func(t *testing.T, d *testdb.DB) *testdb.DB {
		if d.Dialect == "postgres" {
			d = d.With("timezone", "Asia/Tokyo")
			d.DSN = strings.Replace(d.DSN, "Asia%2F", "Asia/", 1) // GORM reads the zone without decoding it
			require.NoError(t, d.Open(t).Exec(specimenTypes).Error)
		}
		return d
	}
	testdb.Each(t, func(t *testing.T, d *testdb.DB) {
		switch d.Dialect {
		case "postgres":
			t.Run("simple protocol", func(t *testing.T) { test(t, prepared(t, testdb.Postgres(t)).SimpleProtocol()) })
		case "mysql":
			t.Run("interpolated", func(t *testing.T) { test(t, shopDatabases[d.Name](t).With("interpolateParams", "true")) })
		}
		test(t, prepared(t, d))
	})
}

// specimens makes the table anew. The role "writer" may do all that the entity's
// policy lets it, and further roles are added to that.
func specimens[T any](t *testing.T, d *testdb.DB, column declared, entity gormown.EntityPolicy, roles ...gormown.Role) (*world, *gormown.Plugin) {
	t.Helper()
	w := &world{t: t, dialect: d.Name, db: d.Open(t), plain: d.Open(t)}
	require.NoError(t, w.plain.Exec("DROP TABLE IF EXISTS specimens").Error)
	require.NoError(t, w.plain.Exec("CREATE TABLE specimens (id bigint PRIMARY KEY, note text, val "+column.of(d)+")").Error)
	entity.Name = "Specimen"
	plugin := gormown.New(gormown.Config{Models: []any{&Specimen[T]{}}, Policy: gormown.Policy{
		Roles: append(roles, gormown.Role{Name: "writer", Default: gormown.AllowAll}), Entities: []gormown.EntityPolicy{entity},
	}})
	require.NoError(t, w.db.Use(plugin))
	return w, plugin
}

func val(op gormown.Operator, value any) gormown.Condition { return gormown.Where("val", op, value) }

// writesOf holds each way to give a value to the row 1, which is stored, or to the row 2, which is not.
func writesOf[T any](v T) map[string]func(*gorm.DB) *gorm.DB {
	upsert := clause.OnConflict{UpdateAll: true}
	return map[string]func(*gorm.DB) *gorm.DB{
		"Create": func(db *gorm.DB) *gorm.DB { return db.Create(&Specimen[T]{ID: 2, Val: &v}) },
		"Create by map": func(db *gorm.DB) *gorm.DB {
			return db.Model(&Specimen[T]{}).Create(map[string]any{"id": 2, "val": v})
		},
		"Update":           func(db *gorm.DB) *gorm.DB { return db.Model(&Specimen[T]{ID: 1}).Update("val", v) },
		"Update by Expr":   func(db *gorm.DB) *gorm.DB { return db.Model(&Specimen[T]{ID: 1}).Update("val", gorm.Expr("?", v)) },
		"Save":             func(db *gorm.DB) *gorm.DB { return db.Save(&Specimen[T]{ID: 1, Val: &v}) },
		"upsert of a new":  func(db *gorm.DB) *gorm.DB { return db.Clauses(upsert).Create(&Specimen[T]{ID: 2, Val: &v}) },
		"upsert of an old": func(db *gorm.DB) *gorm.DB { return db.Clauses(upsert).Create(&Specimen[T]{ID: 1, Val: &v}) },
	}
}

// judged requires that a check passes a value exactly if a read rule with the same condition shows
// the row that plain GORM makes of it. The values in passes and fails must also come out as they are listed.
func judged[T any](name string, column declared, check gormown.Condition, passes, fails []T, others ...T) func(*testing.T, *testdb.DB) {
	return func(t *testing.T, d *testdb.DB) {
		if column.of(d) == "" {
			return
		}
		t.Run(name, func(t *testing.T) {
			reader := gormown.Role{Name: "reader", Rules: []gormown.Rule{{Allow: []string{"read"}, Entity: "Specimen", Where: check}}}
			w, plugin := specimens[T](t, d, column, gormown.EntityPolicy{Check: check}, reader)
			writer := user(alice, "writer")
			reset := func() {
				require.NoError(t, w.plain.Exec("DELETE FROM specimens").Error)
				require.NoError(t, w.plain.Exec("INSERT INTO specimens (id) VALUES (1)").Error)
			}
			count := func(db *gorm.DB) (n int64) {
				require.NoError(t, db.Model(&Specimen[T]{}).Where("val IS NOT NULL").Count(&n).Error)
				return n
			}
			for i, v := range append(append(append([]T{}, passes...), fails...), others...) {
				reset()
				w.seed(&Specimen[T]{ID: 2, Val: &v})
				allowed := count(w.as(user(alice, "reader"))) == 1
				if i < len(passes)+len(fails) {
					assert.Equal(t, i < len(passes), allowed, "read of %#v", v)
				}
				x, err := plugin.Explain(writer.ctx(), "create", &Specimen[T]{ID: 3, Val: &v})
				if assert.NoError(t, err, "Explain of %#v", v) {
					assert.Equal(t, allowed, x.Allowed, "Explain of %#v", v)
				}
				for way, write := range writesOf(v) {
					reset()
					err, label := write(w.as(writer)).Error, fmt.Sprintf("%s of %#v", way, v)
					if way == "Update by Expr" && strings.HasPrefix(column.of(d), "enum(") { // it would take 'ADMIN' or 2 for admin
						assert.ErrorIs(t, err, gormown.ErrDenied, label)
						assert.Zero(t, count(w.plain), label)
						continue
					}
					if allowed {
						assert.NoError(t, err, label)
					} else {
						assert.ErrorIs(t, err, gormown.ErrDenied, label)
					}
					assert.Equal(t, allowed, count(w.plain) == 1, label)
				}
			}
		})
	}
}

func instantAt(text string) time.Time {
	moment, err := time.Parse(time.RFC3339Nano, text)
	if err != nil {
		panic(err)
	}
	return moment
}

func instantsAt(texts ...string) (moments []time.Time) {
	for _, text := range texts {
		moments = append(moments, instantAt(text))
	}
	return moments
}

func TestAWrittenValueIsJudgedAsItIsStored(t *testing.T) {
	const newYear = "2030-01-01T00:00:00Z"
	var (
		notAdmin   = val(gormown.OpNe, "admin")
		caseless   = declared{"citext", "text COLLATE NOCASE", ""}
		aroundYear = instantsAt("2030-01-01T00:00:00+01:00", "2029-12-31T23:30:00-01:00", "2030-01-01T08:00:00+09:00")
	)
	cases := []func(*testing.T, *testdb.DB){
		judged("text", declared{"text", "text", "text"}, notAdmin, []string{"ADMIN", "admin ", ""}, []string{"admin"}),
		judged("caseless $ne", caseless, notAdmin, []string{"user", "admin ", ""}, []string{"admin", "ADMIN"}),
		judged("caseless $eq", caseless, val(gormown.OpEq, "admin"), []string{"admin", "ADMIN"}, []string{"user", ""}),
		judged("caseless $nin", caseless, val(gormown.OpNin, []string{"admin", "root"}), []string{"user"}, []string{"Root", "ADMIN"}, "É"),
		judged("caseless order", caseless, val(gormown.OpGte, "a"), []string{"a", "b"}, []string{"B"}),
		judged("letters beyond ASCII", caseless, val(gormown.OpNe, "é"), []string{"e"}, []string{"é"}, "É"),
		judged("collation", declared{postgres: "text COLLATE folded"}, notAdmin, []string{"ádmin"}, []string{"ADMIN", "ad\u200bmin"}),
		judged("collation $in", declared{postgres: "varchar(9) COLLATE folded"}, val(gormown.OpIn, []string{"a", "b"}), []string{"A"}, []string{"c"}),
		judged("domain of a domain", declared{postgres: "work_address"}, notAdmin, []string{"user"}, []string{"Admin"}),
		judged("padding", declared{"char(8)", "text COLLATE RTRIM", "char(8)"}, notAdmin, []string{" admin", "ADMIN"}, []string{"admin", "admin  "}),
		judged("padded literal", declared{"char(8)", "text COLLATE RTRIM", ""}, val(gormown.OpNe, "admin "), []string{"user"}, []string{"admin"}),
		judged("padding alone", declared{"char(8)", "text COLLATE RTRIM", "char(8)"}, val(gormown.OpNe, ""), []string{"a"}, []string{"", "  "}),
		judged("cut spaces", declared{postgres: "varchar(5)", mysql: "varchar(5)"}, notAdmin, []string{"admi  "}, []string{"admin   "}),
		judged("enum", declared{postgres: "rank", mysql: "enum('user', 'admin')"}, notAdmin, []string{"user"}, []string{"admin"}),
		judged("enum order", declared{postgres: "rank", mysql: "enum('user', 'admin')"}, val(gormown.OpGt, "b"), []string{"user"}, []string{"admin"}),
		judged("text in an integer", declared{"integer", "integer", ""}, val(gormown.OpNe, "7"), []string{"8"}, []string{"7", "007", " 7", "+7"}),
		judged("text in a uuid", declared{postgres: "uuid"}, val(gormown.OpNe, alice.String()), []string{bob.String()},
			[]string{"AAAAAAAA-0000-4000-8000-000000000001", "aaaaaaaa000040008000000000000001"}),
		judged("text in an inet", declared{postgres: "inet"}, val(gormown.OpNe, "2001:db8::1"), []string{"2001:db8::2"}, []string{"2001:DB8:0::1"}),
		judged("text in a boolean", declared{postgres: "boolean"}, val(gormown.OpNe, "true"), []string{"no"}, []string{"yes", "t"}),
		judged("text that is no number", declared{sqlite: "numeric"}, val(gormown.OpNe, "0"), []string{"abc", "0x"}, []string{"0.0", "0e5"}),
		judged("rounding", declared{postgres: "numeric(10,2)", mysql: "decimal(10,2)"}, val(gormown.OpLt, 100), []float64{99.994}, []float64{99.995, 100}),
		judged("rounding by a domain", declared{postgres: "cents"}, val(gormown.OpGt, 0), []float64{0.005}, []float64{0.004}),
		judged("rounding to hundreds", declared{postgres: "numeric(6,-2)"}, val(gormown.OpLt, 100), []int64{49}, []int64{50}),
		judged("single precision", declared{postgres: "real", mysql: "float"}, val(gormown.OpLt, 1), []float64{0.999}, []float64{0.99999999999}),
		judged("float32", declared{"double precision", "real", "double"}, val(gormown.OpLte, 0.1), []float32{0.05}, []float32{0.2}, 0.1),
		judged("float in an integer", declared{"integer", "integer", "integer"}, val(gormown.OpLt, 9.5), []float64{9}, []float64{10}),
		judged("integer in a real", declared{"double precision", "real", "double"}, val(gormown.OpNe, int64(1<<53)), []int64{5}, []int64{1<<53 + 1}),
		judged("integer in a text", declared{sqlite: "text"}, val(gormown.OpLt, 10), []int64{9}, []int64{10, 100}),
		judged("date", declared{"date", "date", "date"}, val(gormown.OpGte, "2030-01-01"), instantsAt(newYear), instantsAt("2029-12-31T12:00:00Z"), aroundYear...),
		judged("time of day in a date", declared{postgres: "date", mysql: "date"}, val(gormown.OpGt, "2030-01-01"), instantsAt("2030-01-02T00:00:00Z"), instantsAt("2030-01-01T12:00:00Z")),
		judged("timestamp", declared{"timestamp", "datetime", "datetime(6)"}, val(gormown.OpGte, newYear), instantsAt(newYear), instantsAt("2029-12-31T23:59:59.9999Z"), aroundYear...),
		judged("timestamptz", declared{"timestamptz", "datetime", "timestamp(6) NULL"}, val(gormown.OpGte, newYear), aroundYear[1:2], aroundYear[:1], instantAt("2029-12-31T23:59:59.9999999Z")),
		judged("whole seconds", declared{postgres: "timestamptz(0)"}, val(gormown.OpLt, newYear), instantsAt("2029-12-31T23:59:59.4Z"), instantsAt("2029-12-31T23:59:59.6Z")),
		judged("times $in", declared{"timestamptz", "datetime", "timestamp(6) NULL"}, val(gormown.OpIn, []string{newYear, "2031-01-01T00:00:00Z"}), instantsAt("2030-01-01T01:00:00+01:00"), aroundYear),
		judged("number in a text", declared{sqlite: "text"}, val(gormown.OpNin, []float64{1, 2.5}), []float64{3}, []float64{1, 2.5}),
		judged("ignored collation $eq", declared{mysql: "varchar(9)"}, val(gormown.OpEq, "admin"), []string{"admin"}, []string{"ADMIN", "ádmin", "admin ", ""}),
		judged("ignored collation $nin", declared{mysql: "varchar(9)"}, val(gormown.OpNin, []string{"admin", "root"}), []string{"Root", "admin "}, []string{"root"}),
		judged("ignored collation order", declared{mysql: "varchar(9)"}, val(gormown.OpGte, "a"), []string{"a", "b"}, []string{"B"}),
		judged("another character set", declared{mysql: "varchar(9) CHARACTER SET latin1"}, val(gormown.OpEq, "é"), []string{"é"}, []string{"e", "É"}),
		judged("rounded or cut seconds", declared{mysql: "datetime"}, val(gormown.OpLt, newYear), instantsAt("2029-12-31T23:59:59.4Z"), instantsAt(newYear), instantAt("2029-12-31T23:59:59.6Z")),
		judged("null", caseless, val(gormown.OpNe, nil), []string{"", "a"}, nil),
		judged("flag", declared{"boolean", "numeric", "boolean"}, val(gormown.OpNe, true), []bool{false}, []bool{true}),
		judged("nullable", caseless, notAdmin, []sql.NullString{{String: "a", Valid: true}}, []sql.NullString{{String: "ADMIN", Valid: true}}),
	}
	eachProtocol(t, func(t *testing.T, d *testdb.DB) {
		for _, run := range cases {
			run(t, d)
		}
	})
}
