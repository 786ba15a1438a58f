package tests

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/adopt"
	"github.com/gormown/gormown/internal/testdb"
)

// Chit is a model without relations. Its Note shows to auditors only.
type Chit struct {
	ID    int `gorm:"autoIncrement:false"`
	Owner int `owninguser:"true"`
	Title string
	Note  string `readroles:"auditor"`
}

type Stub struct {
	ID    int
	Owner int `owninguser:"true"`
}

func chitConfig(tables map[string][]string, exempt ...string) gormown.Config {
	cfg := gormown.Config{Models: []any{&Chit{}, &Stub{}}, Tables: tables, Exempt: exempt}
	cfg.Policy.Roles = append(permissionRoles(cfg.Models), gormown.Role{Name: "auditor"})
	return cfg
}

var chitOwner = user(1).crud("Chit", "USER")

// plantChits makes tables in which user 1 owns row 1, and user 2 row 2.
func (g *grove) plantChits(tables ...string) {
	for _, table := range tables {
		g.exec("CREATE TABLE "+table+" (id bigint PRIMARY KEY, owner bigint, title text, note text)", "INSERT INTO "+table+" VALUES (1, 1, 'hers', 'n1'), (2, 2, 'his', 'n2')")
	}
}

func (g *grove) as(c caller) *gorm.DB { return g.db.WithContext(c.ctx()) }

func eachGrove(t *testing.T, test func(t *testing.T, g *grove)) {
	testdb.Each(t, func(t *testing.T, d *testdb.DB) { test(t, newGrove(t, d)) })
}

func TestWhichTablesAPatternFits(t *testing.T) {
	eachGrove(t, func(t *testing.T, g *grove) {
		const governed, exempt, refused = 1, 2, 0
		g.use(chitConfig(map[string][]string{"Chit": {"chits_*", "*_old", g.tenants + ".chits"}, "Stub": {"stubs_*"}}, "*", g.tenants+".*", "chits_open"))
		long := strings.Repeat("x", 59) + "_old"
		tables := map[string]int{
			"chits_1": governed, `"Chits_2"`: governed, "CHITS_3": governed, "chits_": governed, "a_old": governed, g.tenant + ".chits": governed, long: governed,
			"vec_1": exempt, g.tenant + ".vec_1": exempt, "chits_open": exempt,
			"stubs_old": refused, `"chits_a.b"`: refused, "gormown_roles": refused, g.tenant + ".stubs": refused, g.tenant + ".chits_1": refused,
		}
		if g.db.Name() == "mysql" { // where the letter case of a table's name counts
			delete(tables, `"Chits_2"`)
			delete(tables, `"chits_a.b"`)
			tables["`chits_2`"], tables["CHITS_3"], tables["`chits_a.b`"] = governed, exempt, refused
		}
		for table := range tables {
			g.plantChits(table)
		}
		catalogs := "sqlite_master sqlite_schema main.sqlite_master tenant_1.sqlite_master pragma_table_list dbstat"
		if g.db.Name() == "mysql" {
			catalogs = "information_schema.tables INFORMATION_SCHEMA.STATISTICS mysql.innodb_table_stats performance_schema.threads sys.version"
		}
		if g.db.Name() == "postgres" {
			catalogs, tables[long+"er"] = "pg_stats pg_catalog.pg_stats information_schema.tables postgres."+g.tenant+".chits", governed // the name is cut to 63 bytes
		}
		for table := range strings.FieldsSeq(catalogs) {
			tables[table] = refused
		}
		for table, want := range tables {
			var rows int
			err := g.as(chitOwner).Raw("SELECT count(*) FROM " + table).Scan(&rows).Error
			if want == refused {
				require.ErrorIs(t, err, gormown.ErrUnscopable, table)
			} else {
				require.NoError(t, err, table)
				require.Equal(t, want, rows, table)
			}
		}
		require.ErrorContains(t, g.as(chitOwner).Table("stubs_old").Find(&[]Chit{}).Error, "fits the patterns of both Chit and Stub")
		require.ErrorIs(t, g.as(chitOwner).Exec("DROP TABLE chits_1").Error, gormown.ErrUnscopable)
		require.ErrorIs(t, g.as(chitOwner).Exec("ALTER TABLE vec_1 RENAME TO chits_9").Error, gormown.ErrUnscopable)
		require.ErrorIs(t, g.db.Table("chits_1").Find(&[]Chit{}).Error, gormown.ErrNoPrincipal)
	})
}

func TestFaultsOfPatterns(t *testing.T) {
	d := testdb.SQLite(t)
	for want, cfg := range map[string]gormown.Config{
		`unknown entity "Chot"`:                  chitConfig(map[string][]string{"Chot": {"chits_*"}}),
		`also fits "stubs", the table of Stub`:   chitConfig(map[string][]string{"Chit": {"*s"}}),
		"is a pattern of Chit too":               chitConfig(map[string][]string{"Chit": {"x_*"}, "Stub": {"X_*"}}),
		"is in Exempt too":                       chitConfig(map[string][]string{"Chit": {"*.old"}}, "old"),
		"names no table":                         chitConfig(map[string][]string{"Chit": {"tenant_*."}}),
		"has more parts than a schema and":       chitConfig(map[string][]string{"Chit": {"a.*.chits"}}),
		"has a character that is no wildcard":    chitConfig(map[string][]string{"Chit": {"chits_%"}}),
		"reaches into the database's catalog or": chitConfig(nil, "sqlite_*"),
	} {
		require.ErrorContains(t, d.Open(t).Use(gormown.New(cfg)), want)
	}
}

func TestAnExemptPatternLeavesALinkTableGoverned(t *testing.T) {
	eachGrove(t, func(t *testing.T, g *grove) {
		cfg := leafConfig(t, g.family())
		cfg.Exempt = []string{"*_labels", g.tenants + ".*"}
		g.use(cfg)
		for _, prefix := range []string{"", g.tenant + "."} {
			g.plantLeaves(prefix+"leaves", false)
			g.plantRelatives(prefix, prefix != "")
			var linked []int
			require.NoError(t, g.as(user(1)).Table(prefix+"leaves_labels").Pluck("leaf_id", &linked).Error)
			require.Equal(t, map[bool][]int{true: {6}, false: {8}}[prefix == ""], linked)
		}
	})
}

func TestATenantWithoutARelatedTableIsNotJudgedByAnother(t *testing.T) {
	eachGrove(t, func(t *testing.T, g *grove) {
		g.use(leafConfig(t, g.family()))
		g.plantRelatives("", false)
		g.plantLeaves(g.tenant+".leaves", false)
		require.ErrorContains(t, g.as(user(1)).Table(g.tenant+".leaves").Find(&[]Leaf{}).Error, g.tenant)
		if g.db.Name() == "postgres" {
			tx := g.as(user(1)).Begin()
			defer tx.Rollback()
			require.NoError(t, tx.WithContext(groveSystem).Exec("SELECT set_config('search_path', ? || ',' || current_schema(), true)", g.tenant).Error)
			require.ErrorContains(t, tx.Find(&[]Leaf{}).Error, g.tenant)
		}
	})
}

func TestTenantsShareTheTablesThatHaveNoFamily(t *testing.T) {
	eachGrove(t, func(t *testing.T, g *grove) {
		g.use(leafConfig(t, map[string][]string{"Leaf": {g.tenants + ".leaves"}}))
		g.plantRelatives("", false)
		g.plantLeaves(g.tenant+".leaves", false)
		g.exec("CREATE TABLE " + g.tenant + ".leaves_labels (leaf_id bigint, leaf_label_id bigint)")
		var ids []int
		require.NoError(t, g.as(user(1)).Table(g.tenant+".leaves").Order("id").Pluck("id", &ids).Error)
		require.Equal(t, []int{1, 2, 3, 4, 5}, ids)
	})
}

func TestAShardHasItsOwnColumns(t *testing.T) {
	eachGrove(t, func(t *testing.T, g *grove) {
		g.use(chitConfig(map[string][]string{"Chit": {"chits_*"}}))
		g.exec("CREATE TABLE chits_more (extra text, id bigint PRIMARY KEY, owner bigint, title text, note text)", "INSERT INTO chits_more VALUES ('x', 1, 1, 't', 'n')",
			"CREATE TABLE chits_less (id bigint PRIMARY KEY, owner bigint, note text)", "INSERT INTO chits_less VALUES (1, 1, 'n')",
			"CREATE TABLE chits_ownerless (id bigint PRIMARY KEY)", "INSERT INTO chits_ownerless VALUES (1)")
		for table, want := range map[string]string{"chits_more": `[{"extra":"x","id":1,"note":null,"owner":1,"title":"t"}]`, "chits_less": `[{"id":1,"note":null,"owner":1}]`} {
			var rows []map[string]any
			require.NoError(t, g.as(chitOwner).Table(table).Find(&rows).Error)
			require.JSONEq(t, want, asJSON(t, rows))
			require.NoError(t, g.as(chitOwner).Transaction(func(tx *gorm.DB) error {
				if tx.Name() == "mysql" { // its driver writes DoNothing only for a model
					tx = tx.Model(&Chit{})
				}
				return tx.Table(table).Clauses(clause.OnConflict{DoNothing: true}).Create(map[string]any{"id": 2}).Error
			}))
			var owners []int
			require.NoError(t, g.db.WithContext(groveSystem).Table(table).Pluck("owner", &owners).Error)
			require.Equal(t, []int{1, 1}, owners)
		}
		require.ErrorContains(t, g.as(chitOwner).Table("chits_ownerless").Find(&[]Chit{}).Error, "owner")
	})
}

func TestSaveKeepsAHiddenValueThoughAnotherShardHasTheKey(t *testing.T) {
	eachGrove(t, func(t *testing.T, g *grove) {
		g.use(chitConfig(map[string][]string{"Chit": {"chits_*"}}))
		g.plantChits("chits_1", "chits_2")
		var blind, seen Chit
		auditor := g.as(chitOwner.with("auditor"))
		require.NoError(t, g.as(chitOwner).Table("chits_1").First(&blind, 1).Error)
		require.NoError(t, auditor.Table("chits_2").First(&seen, 1).Error)
		require.NoError(t, auditor.Table("chits_2").Save(&seen).Error)
		copied := blind
		require.ErrorIs(t, auditor.Table("chits_1").Save(&copied).Error, gormown.ErrDenied)
		require.NoError(t, auditor.Table("chits_1").Save(&blind).Error)
		seen.Note = ""
		require.NoError(t, auditor.Table("chits_2").Save(&seen).Error)
		var notes []string
		require.NoError(t, auditor.Raw("SELECT note FROM chits_1 UNION ALL SELECT note FROM chits_2").Scan(&notes).Error)
		require.Equal(t, []string{"n1", ""}, notes)
	})
}

func TestAQuestionNeedsOneOfTheEntitysTables(t *testing.T) {
	eachGrove(t, func(t *testing.T, g *grove) {
		g.use(chitConfig(map[string][]string{"Chit": {"chits_*"}}))
		g.plantChits("chits", "chits_1", "chit_1")
		_, err := g.plugin.In(g.db.Table("chit_1")).Can(chitOwner.ctx(), "read", &Chit{ID: 1})
		require.ErrorIs(t, err, gormown.ErrUnscopable)
		err = g.as(chitOwner).Table("chits_1, chits AS other").Scopes(gormown.Permitted("update")).Find(&[]Chit{}).Error
		require.ErrorIs(t, err, gormown.ErrUnscopable)
	})
}

func TestATreeReachesAcrossPartitions(t *testing.T) {
	g := newGrove(t, testdb.Postgres(t))
	g.use(leafConfig(t, g.family()))
	g.plantRelatives("", false)
	g.plantLeaves("seed", false)
	g.exec("CREATE TABLE leaves (LIKE seed) PARTITION BY RANGE (id)", "CREATE TABLE leaves_low PARTITION OF leaves FOR VALUES FROM (0) TO (3)",
		"CREATE TABLE leaves_high PARTITION OF leaves DEFAULT", "INSERT INTO leaves SELECT * FROM seed")
	var ids []int
	require.NoError(t, g.as(user(1)).Table("leaves_high").Order("id").Pluck("id", &ids).Error)
	require.Equal(t, []int{3, 4, 5, 6}, ids)
	flags, err := g.plugin.In(g.db.Table("leaves_high")).Flags(user(1).ctx(), []Leaf{{ID: 1}, {ID: 3}})
	require.NoError(t, err)
	require.Equal(t, []gormown.Flags{{}, {Update: true}}, flags)
	owned, err := g.plugin.Owned(groveSystem, 2)
	require.NoError(t, err)
	require.Equal(t, []gormown.Holding{{Entity: "Leaf", Rows: 7}, {Entity: "Folio", Rows: 1}}, owned)
}

// plantChitFamily makes three tables and a view over two of them, and no table for the model itself.
func (g *grove) plantChitFamily() (tables []string) {
	tables = []string{"chits_1", "chits_2", g.tenant + ".chits"}
	g.use(chitConfig(map[string][]string{"Chit": {"chits_*", g.tenants + ".chits"}}, "vec_*"))
	g.plantChits(append([]string{"vec_1"}, tables...)...)
	g.exec("CREATE VIEW chits_all AS SELECT * FROM chits_1 UNION ALL SELECT * FROM chits_2", "CREATE TABLE stubs (id bigint PRIMARY KEY, owner bigint)")
	return tables
}

func TestHandOverCoversAFamily(t *testing.T) {
	eachGrove(t, func(t *testing.T, g *grove) {
		tables, boss := g.plantChitFamily(), user(9).crud("Chit", "SYSTEM").can("Chit", "ASSIGN_SYSTEM").ctx()
		want := []gormown.Holding{{Entity: "Chit", Rows: 3}}
		owned, err := g.plugin.Owned(boss, 1)
		require.NoError(t, err)
		require.Equal(t, want, owned)
		moved, err := g.plugin.HandOver(boss, gormown.Handover{From: 1, ToUser: 3})
		require.NoError(t, err)
		require.Equal(t, want, moved)
		for _, table := range tables {
			var owners []int
			require.NoError(t, g.db.WithContext(groveSystem).Table(table).Order("id").Pluck("owner", &owners).Error)
			require.Equal(t, []int{3, 2}, owners, table)
		}
	})
}

func TestIndexAdviceCoversAFamily(t *testing.T) {
	eachGrove(t, func(t *testing.T, g *grove) {
		g.plantChitFamily()
		g.exec("CREATE INDEX by_owner ON chits_1 (owner)")
		advice, err := g.plugin.MissingIndexes(t.Context())
		require.NoError(t, err)
		var tables []string
		for _, a := range advice {
			tables = append(tables, a.Table)
			g.exec(a.SQL)
		}
		require.Equal(t, []string{"chits_2", g.tenant + ".chits", "stubs"}, tables)
		advice, err = g.plugin.MissingIndexes(t.Context())
		require.NoError(t, err)
		require.Empty(t, advice)
	})
}

func TestAdoptCoversAFamily(t *testing.T) {
	eachGrove(t, func(t *testing.T, g *grove) {
		tables := g.plantChitFamily()
		for _, table := range tables {
			g.exec("UPDATE " + table + " SET owner = NULL WHERE id = 2")
		}
		g.exec("CREATE TABLE chits_bare (id bigint)", "CREATE TABLE "+g.tenant+".stray (id bigint)", "CREATE VIEW vec_all AS SELECT * FROM chits_2")
		report, err := adopt.Inspect(groveSystem, g.db)
		require.NoError(t, err)
		require.Equal(t, adopt.Report{
			Ownerless: map[string]int64{"Chit": 3}, MissingColumns: []string{"chits_bare.owner"},
			UnknownTables: []string{g.tenant + ".stray"}, Exposing: map[string][]string{"vec_all": {"chits_2"}},
		}, report)

		choose := func(*Chit) (adopt.Owners, error) { return adopt.Owners{UserID: 5}, nil }
		_, err = adopt.Backfill(groveSystem, g.db, choose, adopt.Options{})
		require.ErrorContains(t, err, "run a backfill for each")
		_, err = adopt.Backfill(groveSystem, g.db.Table("vec_1"), choose, adopt.Options{})
		require.ErrorContains(t, err, "none of its tables")
		for _, table := range tables {
			progress, err := adopt.Backfill(groveSystem, g.db.Table(table), choose, adopt.Options{})
			require.NoError(t, err)
			require.EqualValues(t, 1, progress.Filled)
		}
		report, err = adopt.Inspect(groveSystem, g.db)
		require.NoError(t, err)
		require.Empty(t, report.Ownerless)
	})
}
