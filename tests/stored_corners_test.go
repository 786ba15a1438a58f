package tests

import (
	"context"
	"database/sql"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/testdb"
)

func TestAnAddressInAnotherCaseIsTheCallers(t *testing.T) {
	eachProtocol(t, func(t *testing.T, d *testdb.DB) {
		w, _ := specimens[string](t, d, declared{"citext", "text COLLATE NOCASE", "text"}, gormown.EntityPolicy{Require: val(gormown.OpEq, gormown.UserEmail)})
		w.seed(&Specimen[string]{ID: 1, Val: new("Alice@X.org")})
		c := user(alice, "writer")
		c.Email = "alice@x.org"

		var row Specimen[string]
		if w.isMySQL() { // nearly every column ignores case there, so a policy compares the bytes
			require.ErrorIs(t, w.as(c).First(&row).Error, gorm.ErrRecordNotFound)
			w.denied(func() *gorm.DB { return w.as(c).Create(&Specimen[string]{ID: 2, Val: new("ALICE@x.org")}) })
			w.affects(1, w.as(c).Create(&Specimen[string]{ID: 2, Val: new("alice@x.org")}))
			return
		}
		require.NoError(t, w.as(c).First(&row).Error)
		row.Note = "edited"
		w.affects(1, w.as(c).Save(&row))
		w.affects(1, w.as(c).Save([]Specimen[string]{row}))
		assert.Equal(t, row, stored[Specimen[string]](w))

		w.affects(2, w.as(c).Create([]Specimen[string]{{ID: 2, Val: new("ALICE@x.org")}, {ID: 3, Val: new("alice@x.org")}}))
		w.denied(func() *gorm.DB {
			return w.as(c).Create([]Specimen[string]{{ID: 4, Val: new("ALICE@x.org")}, {ID: 5, Val: new("bob@x.org")}})
		})
		w.denied(func() *gorm.DB { return w.as(c).Model(&row).Update("val", "bob@x.org") })
	})
}

func TestAChangeOfCaseChangesAProtectedField(t *testing.T) {
	eachProtocol(t, func(t *testing.T, d *testdb.DB) {
		for _, column := range []declared{{"citext", "text COLLATE NOCASE", "text"}, {"text COLLATE folded", "varchar(9) COLLATE NOCASE", "varchar(9) CHARACTER SET latin1"}} {
			w, _ := specimens[string](t, d, column, gormown.EntityPolicy{Fields: []gormown.FieldPolicy{{Name: "val", Write: gormown.Never()}}})
			w.seed(&Specimen[string]{ID: 1, Val: new("Ann")})
			db := w.as(user(alice, "writer"))
			w.affects(1, db.Save(&Specimen[string]{ID: 1, Val: new("Ann"), Note: "edited"}))
			w.denied(func() *gorm.DB { return db.Save(&Specimen[string]{ID: 1, Val: new("ANN")}) })
		}
	})
}

func TestAColumnThatIsLeftOutHasTheDatabasesDefault(t *testing.T) {
	cases := []struct {
		column  declared
		check   gormown.Condition
		allowed bool
	}{
		{declared{"text", "text", "text"}, val(gormown.OpNe, "admin"), true},
		{declared{"text DEFAULT NULL", "text DEFAULT NULL", "text DEFAULT NULL"}, val(gormown.OpNe, "admin"), true},
		{declared{"text DEFAULT 'admin'", "text DEFAULT 'admin'", "varchar(9) DEFAULT 'admin'"}, val(gormown.OpNe, "admin"), false},
		{declared{"varchar(9) DEFAULT 'it''s'", `text DEFAULT "it's"`, `varchar(9) DEFAULT "it's"`}, val(gormown.OpEq, "it's"), true},
		{declared{"citext DEFAULT 'ADMIN'", "text DEFAULT 'ADMIN' COLLATE NOCASE", "char(9) DEFAULT 'admin '"}, val(gormown.OpNe, "admin"), false},
		{declared{"rank DEFAULT 'user'", "text DEFAULT ('user')", "enum('user', 'admin') NOT NULL"}, val(gormown.OpEq, "user"), true},
		{declared{"grade", "text DEFAULT admin", "enum('admin', 'user') NOT NULL"}, val(gormown.OpNe, "admin"), false},
		{declared{"text DEFAULT lower('ADMIN')", "text DEFAULT (lower('ADMIN'))", "text DEFAULT (lower('ADMIN'))"}, val(gormown.OpNe, "admin"), false},
		{declared{"text DEFAULT 'ad' || 'min'", "text DEFAULT ('ad' || 'min')", "varchar(9) DEFAULT 'ad' 'min'"}, val(gormown.OpNe, "admin"), false},
	}
	eachProtocol(t, func(t *testing.T, d *testdb.DB) {
		for _, c := range cases {
			t.Run(c.column.postgres, func(t *testing.T) {
				w, _ := specimens[string](t, d, c.column, gormown.EntityPolicy{Check: c.check})
				db := w.as(user(alice, "writer"))
				for _, create := range []func() *gorm.DB{
					func() *gorm.DB { return db.Omit("val").Create(&Specimen[string]{ID: 1}) },
					func() *gorm.DB { return db.Model(&Specimen[string]{}).Create(map[string]any{"id": 2}) },
				} {
					if c.allowed {
						w.affects(1, create())
					} else {
						w.denied(create)
					}
				}
			})
		}
	})
}

func TestAnUpdateCannotSlipPastACheckOnAGeneratedColumn(t *testing.T) {
	const generated = "text GENERATED ALWAYS AS (lower(note)) STORED"
	eachProtocol(t, func(t *testing.T, d *testdb.DB) {
		w, _ := specimens[string](t, d, declared{generated, generated, generated}, gormown.EntityPolicy{Check: val(gormown.OpNe, "admin")})
		require.NoError(t, w.plain.Exec("INSERT INTO specimens (id, note) VALUES (1, 'user')").Error)
		db := w.as(user(alice, "writer"))
		w.denied(func() *gorm.DB { return db.Model(&Specimen[string]{ID: 1}).Update("note", "ADMIN") })
		w.denied(func() *gorm.DB { return db.Omit("val").Create(&Specimen[string]{ID: 2, Note: "ADMIN"}) })
		w.affects(1, db.Model(&Specimen[string]{}).Where("id = 1").Updates(map[string]any{"id": 5, "note": "user"}))
	})
}

func TestSQLiteTimesAreReadInEveryForm(t *testing.T) {
	const limit = "2030-01-01T00:00:00Z"
	before, after := instantAt("2029-12-31T23:59:59Z"), instantAt("2030-01-01T00:00:01Z")
	forms := map[string]func(time.Time) any{
		"seconds":      func(m time.Time) any { return m.Unix() },
		"milliseconds": func(m time.Time) any { return m.UnixMilli() },
		"Julian day":   func(m time.Time) any { return float64(m.Unix())/86400 + 2440587.5 },
		"RFC 3339":     func(m time.Time) any { return m.In(time.FixedZone("", -3600)).Format(time.RFC3339) },
		"no zone":      func(m time.Time) any { return m.Format(time.DateTime) },
		"Time.String":  func(m time.Time) any { return m.In(time.FixedZone("CET", 3600)).String() },
	}
	embargo := gormown.Role{Name: "reader", Default: gormown.ReadOnlyAll, Rules: []gormown.Rule{
		{Deny: []string{"read"}, Entity: "Specimen", Where: val(gormown.OpGt, limit)},
	}}
	w, _ := specimens[time.Time](t, testdb.SQLite(t), declared{sqlite: "datetime"}, gormown.EntityPolicy{Check: val(gormown.OpLt, limit)}, embargo)
	for name, form := range forms {
		w.run(name, func(t *testing.T, w *world) {
			const insert = "INSERT INTO specimens (id, note, val) VALUES (1, 'before', ?), (2, 'after', ?), (3, 'no time', 'soon'), (4, 'null', NULL)"
			require.NoError(t, w.plain.Exec(insert, form(before), form(after)).Error)
			assert.Equal(t, []string{"before", "null"}, column[Specimen[time.Time]](t, w.as(user(alice, "reader")), "note"))

			set := func(v any) *gorm.DB {
				return w.as(user(alice, "writer")).Table("specimens").Where("id = 4").Update("val", v)
			}
			requireKind(t, set(form(after)).Error, gormown.ErrDenied)
			assert.Equal(t, []string{"null"}, column[Specimen[time.Time]](t, w.plain.Where("val IS NULL"), "note"))
			w.affects(1, set(form(before)))
		})
	}
}

func TestAMigrationIsNoticed(t *testing.T) {
	eachProtocol(t, func(t *testing.T, d *testdb.DB) {
		w, _ := specimens[string](t, d, declared{"text", "text", "text"}, gormown.EntityPolicy{Check: val(gormown.OpNe, "admin")})
		disguised := map[string]string{"postgres": "ADMIN", "sqlite": "ADMIN", "mysql": "admin "}[d.Dialect]
		create := func(id int64) *gorm.DB {
			return w.as(user(alice, "writer")).Create(&Specimen[string]{ID: id, Val: &disguised})
		}
		w.affects(1, create(1))
		migration := map[string]string{
			"mysql":    "ALTER TABLE specimens MODIFY val char(9)",
			"postgres": "ALTER TABLE specimens ALTER val TYPE citext",
			"sqlite":   "ALTER TABLE specimens DROP val; ALTER TABLE specimens ADD val text COLLATE NOCASE",
		}
		require.NoError(t, w.db.WithContext(gormown.AsSystem(t.Context(), "migration")).Exec(migration[d.Dialect]).Error)
		w.denied(func() *gorm.DB { return create(2) })
	})
}

func TestFirstWritesOnSQLiteWaitForEachOther(t *testing.T) {
	d := testdb.SQLite(t)
	for range 10 {
		w, _ := specimens[string](t, d, declared{sqlite: "text"}, gormown.EntityPolicy{Check: val(gormown.OpNe, "admin")})
		var writers sync.WaitGroup
		for id := range int64(8) {
			writers.Go(func() { assert.NoError(t, w.as(user(alice, "writer")).Create(&Specimen[string]{ID: id + 1}).Error) })
		}
		writers.Wait()
	}
}

// Mailbox is owned by an address, and has a team that the database fills in.
type Mailbox struct {
	ID    int64
	Owner string `owninguser:"true"`
	Team  *int64 `owningteam:"true"`
	Note  string
}

func TestOwnersAreJudgedAsTheyAreStored(t *testing.T) {
	eachProtocol(t, func(t *testing.T, d *testdb.DB) {
		w := &world{t: t, dialect: d.Name, db: d.Open(t), plain: d.Open(t)}
		lenient := map[string]string{"postgres": "citext", "sqlite": "text COLLATE NOCASE", "mysql": "char(20)"}[d.Dialect]
		require.NoError(t, w.plain.Exec("CREATE TABLE mailboxes (id bigint PRIMARY KEY, owner "+lenient+", team bigint DEFAULT 7, note text)").Error)
		cfg := governing(&Mailbox{})
		cfg.Policy.Roles = permissionRoles(cfg.Models)
		require.NoError(t, w.db.Use(gormown.New(cfg)))
		db := w.as(user("ann@x.org").crud("Mailbox", "USER"))

		ann := "Ann@X.org"
		if w.isMySQL() { // a policy minds letter case there, but the column drops trailing spaces
			w.denied(func() *gorm.DB { return db.Create(&Mailbox{ID: 1, Owner: ann}) })
			ann = "ann@x.org  "
		}
		w.affects(1, db.Create(&Mailbox{ID: 1, Owner: ann}))
		w.affects(1, db.Save(&Mailbox{ID: 1, Owner: ann, Note: "edited"}))
		w.merges(0, 1, db.Clauses(clause.OnConflict{UpdateAll: true}).Create(&Mailbox{ID: 1, Owner: "ann@x.org"}))
		w.denied(func() *gorm.DB { return db.Create(&Mailbox{ID: 2, Owner: "Bob@X.org"}) })
		w.denied(func() *gorm.DB { return db.Save(&Mailbox{ID: 1, Owner: "Bob@X.org"}) })

		refusal := w.denied(func() *gorm.DB { return db.Omit("team").Create(&Mailbox{ID: 3}) })
		assert.Equal(t, "Team", refusal.Field, "the default would put the row into a team that is not the caller's")
	})
}

func TestSchemasThatShareAPoolAreJudgedByTheirOwnColumns(t *testing.T) {
	d, other := testdb.Postgres(t), testdb.Postgres(t).Open(t)
	w, _ := specimens[string](t, d, declared{postgres: "text"}, gormown.EntityPolicy{Check: val(gormown.OpNe, "admin")})
	var home, padded string
	require.NoError(t, w.plain.Raw("SELECT current_schema()").Scan(&home).Error)
	require.NoError(t, other.Raw("SELECT current_schema()").Scan(&padded).Error)
	require.NoError(t, other.Exec("CREATE TABLE specimens (id bigint PRIMARY KEY, note text, val char(8))").Error)

	create := func(schema string, id int64) error {
		return w.as(user(alice, "writer")).Transaction(func(tx *gorm.DB) error {
			require.NoError(t, tx.WithContext(gormown.AsSystem(t.Context(), "tenant")).Exec("SET LOCAL search_path = "+schema).Error)
			return tx.Create(&Specimen[string]{ID: id, Val: new("admin ")}).Error
		})
	}
	for id := range int64(2) {
		require.NoError(t, create(home, id+1))
		requireKind(t, create(padded, id+1), gormown.ErrDenied)
	}
	assert.Len(t, column[Specimen[string]](t, w.plain, "val"), 2)
	assert.Empty(t, column[Specimen[string]](t, other, "val"))
}

func TestSQLiteValuesInDisguiseLiftNoDenial(t *testing.T) {
	d, writer := testdb.SQLite(t), user(alice, "writer")
	reader := gormown.Role{Name: "reader", Default: gormown.ReadOnlyAll, Rules: []gormown.Rule{
		{Deny: []string{"read"}, Entity: "Specimen", Where: val(gormown.OpEq, true)},
	}}
	w, _ := specimens[bool](t, d, declared{sqlite: "boolean"}, gormown.EntityPolicy{Check: val(gormown.OpNe, true)}, reader)
	const flags = "INSERT INTO specimens (id, val) VALUES (1, 0), (2, 'false'), (3, 'f'), (4, NULL), (5, 1), (6, 'true'), (7, 't'), (8, 2)"
	require.NoError(t, w.plain.Exec(flags).Error)
	assert.Equal(t, []string{"1", "2", "3", "4"}, column[Specimen[bool]](t, w.as(user(alice, "reader")), "id"))
	set := func(v any) *gorm.DB { return w.as(writer).Table("specimens").Where("id = 1").Update("val", v) }
	w.affects(1, set("false"))
	for _, v := range []any{"true", 2, gorm.Expr("'t'")} {
		w.denied(func() *gorm.DB { return set(v) })
	}

	for declaration, v := range map[string]string{"text": "007", "blob": "7"} {
		w, _ = specimens[int64](t, d, declared{sqlite: declaration}, gormown.EntityPolicy{Check: val(gormown.OpNe, 7)})
		w.seed(&Specimen[int64]{ID: 1})
		w.affects(1, set(8))
		w.denied(func() *gorm.DB { return set(v) })
	}
}

// Booking declares its column's type in the model.
type Booking struct {
	ID     int64
	Booked time.Time `gorm:"type:date"`
}

func TestADateIsJudgedAsTheDayThatTheProtocolStores(t *testing.T) {
	eachProtocol(t, func(t *testing.T, d *testdb.DB) {
		w := &world{t: t, dialect: d.Name, db: d.Open(t), plain: d.Open(t)}
		require.NoError(t, w.plain.AutoMigrate(&Booking{}))
		cfg := governing(&Booking{})
		cfg.Policy.Roles = permissionRoles(cfg.Models)
		cfg.Policy.Entities = []gormown.EntityPolicy{{Name: "Booking", Check: gormown.Where("booked", gormown.OpGte, "2030-01-01")}}
		require.NoError(t, w.db.Use(gormown.New(cfg)))
		for i, moment := range instantsAt("2030-01-01T00:00:00+01:00", "2029-12-31T23:30:00-01:00", "2030-01-01T12:00:00+01:00") {
			w.seed(&Booking{ID: int64(i + 1), Booked: moment})
			early := stored[Booking](w, i+1).Booked.Before(instantAt("2030-01-01T00:00:00Z"))
			create := func() *gorm.DB {
				return w.as(user(alice).crud("Booking", "SYSTEM")).Create(&Booking{ID: int64(i + 10), Booked: moment})
			}
			if early {
				w.denied(create)
			} else {
				w.affects(1, create())
			}
		}
	})
}

func TestOrdinaryWritesSendNoQueryOfTheirOwn(t *testing.T) {
	testdb.Each(t, func(t *testing.T, d *testdb.DB) {
		w, _ := specimens[string](t, d, declared{"varchar(20)", "text", "varchar(20)"}, gormown.EntityPolicy{Check: val(gormown.OpNe, "admin")})
		db := w.as(user(alice, "writer")).Session(&gorm.Session{SkipDefaultTransaction: true})
		w.affects(1, db.Create(&Specimen[string]{ID: 1}))

		counted := &countedPool{ConnPool: db.Statement.ConnPool}
		db.Statement.ConnPool = counted
		w.affects(1, db.Create(&Specimen[string]{ID: 2, Val: new("user")}))
		w.affects(1, db.Model(&Specimen[string]{ID: 1}).Update("val", "guest"))
		assert.Equal(t, 2, counted.statements)
	})
}

type countedPool struct {
	gorm.ConnPool
	statements int
}

func (p *countedPool) QueryContext(ctx context.Context, query string, args ...any) (*sql.Rows, error) {
	p.statements++
	return p.ConnPool.QueryContext(ctx, query, args...)
}

func (p *countedPool) ExecContext(ctx context.Context, query string, args ...any) (sql.Result, error) {
	p.statements++
	return p.ConnPool.ExecContext(ctx, query, args...)
}
