package tests

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/testdb"
	"github.com/gormown/gormown/policyfile"
)

type (
	// A Leaf has a tree, a belongs-to, a has-many and a many-to-many relation, all of which grant access.
	Leaf struct {
		ID       int    `gorm:"autoIncrement:false"`
		Owner    int    `owninguser:"true"`
		Code     string `gorm:"unique"`
		Title    string
		Secret   string
		Stage    string `gorm:"default:(-)"`
		ParentID *int
		Parent   *Leaf
		FolioID  *int
		Folio    *Folio
		Passes   []LeafPass
		Labels   []LeafLabel `gorm:"many2many:leaves_labels"`
	}
	Folio struct {
		ID    int
		Owner int `owninguser:"true"`
	}
	LeafPass struct {
		ID, LeafID, UserID int
		Leaf               *Leaf
	}
	LeafLabel struct {
		ID   int
		Name string
	}
)

func (Leaf) TableName() string { return "leaves" }

const leafPolicy = `
version: 1
entities:
  Leaf:
    rls:
      create: {stage: draft}
      read:
        $or:
          - {owner: "{{user.id}}"}
          - {Parent: {$can: read}}
          - {Passes: {user_id: "{{user.id}}"}}
          - {Folio: {owner: "{{user.id}}"}}
          - {Labels: {name: open}}
      update: {$or: [{owner: "{{user.id}}"}, {Parent: {$can: update}}, {Passes: {user_id: "{{user.id}}"}}]}
      delete: {owner: "{{user.id}}"}
    fields:
      Secret: {read: {owner: "{{user.id}}"}, write: {owner: "{{user.id}}"}}
  Folio:
    rls: {read: {owner: "{{user.id}}"}}
  LeafPass:
    rls: {read: {Leaf: {$can: update}}}
  LeafLabel:
    rls: {read: true}
`

func leafConfig(t *testing.T, tables map[string][]string) gormown.Config {
	policy, err := policyfile.Parse("leaves.yaml", []byte(leafPolicy))
	require.NoError(t, err)
	return gormown.Config{Models: []any{&Leaf{}, &Folio{}, &LeafPass{}, &LeafLabel{}}, Tables: tables, Policy: policy}
}

// A grove is a database with a home schema and one more, which on SQLite is an attached file.
type grove struct {
	t      *testing.T
	db     *gorm.DB
	plugin *gormown.Plugin
	// tenant names the other schema, and tenants is a pattern for it that no other test's schemas fit.
	tenant, tenants string
}

var groveSystem = gormown.AsSystem(context.Background(), "test")

func newGrove(t *testing.T, d *testdb.DB) *grove {
	g := &grove{t: t, db: d.Open(t), tenant: "tenant_1", tenants: "tenant_*"}
	if d.Dialect == "sqlite" {
		pool, err := g.db.DB()
		require.NoError(t, err)
		pool.SetMaxOpenConns(1) // a file is attached to one connection
		g.exec("ATTACH '" + filepath.Join(t.TempDir(), "tenant.db") + "' AS tenant_1")
		return g
	}
	var home string
	current, cascade := "SELECT current_schema()", " CASCADE"
	if d.Dialect == "mysql" {
		current, cascade = "SELECT DATABASE()", ""
	}
	require.NoError(t, g.db.Raw(current).Scan(&home).Error)
	g.tenant, g.tenants = home+"_1", home+"_*"
	g.exec("CREATE SCHEMA " + g.tenant)
	t.Cleanup(func() { g.exec("DROP SCHEMA " + g.tenant + cascade) })
	return g
}

func (g *grove) use(cfg gormown.Config) {
	g.plugin = gormown.New(cfg)
	require.NoError(g.t, g.db.Use(g.plugin))
}

func (g *grove) exec(statements ...string) {
	g.t.Helper()
	for _, statement := range statements {
		require.NoError(g.t, g.db.WithContext(groveSystem).Exec(statement).Error, statement)
	}
}

const leafColumns = "id, owner, code, title, secret, stage, parent_id, folio_id"

// plantLeaves makes a table of leaves. User 1 owns leaf 1, reaches 2 and 3 through the tree, 4 by a pass, 5 by its folio
// and 6 by a label, and not 7 or 8. A decoy has the same keys with the opposite rights, another default and one more column.
func (g *grove) plantLeaves(table string, decoy bool) {
	columns, rows := "stage varchar(20) DEFAULT 'draft'", `(1, 1, 'a', 't1', 's1', 'draft', NULL, NULL), (2, 2, 'b', 't2', 's2', 'draft', 1, NULL), (3, 2, 'c', 't3', 's3', 'draft', 2, NULL),
		(4, 2, 'd', 't4', 's4', 'draft', NULL, NULL), (5, 2, 'e', 't5', 's5', 'draft', NULL, 1), (6, 2, 'f', 't6', 's6', 'draft', NULL, NULL),
		(7, 2, 'g', 't7', 's7', 'draft', NULL, 2), (8, 2, 'h', 't8', 's8', 'draft', 7, NULL)`
	if decoy {
		columns, rows = "stage varchar(20) DEFAULT 'final', more text", `(1, 2, 'h', 'x', 'x', 'final', NULL, NULL), (2, 2, 'g', 'x', 'x', 'final', NULL, NULL), (5, 1, 'c', 'x', 'x', 'final', NULL, NULL),
			(7, 1, 'b', 'x', 'x', 'final', NULL, NULL), (8, 1, 'a', 'x', 'x', 'final', NULL, NULL), (20, 2, 'z', 'x', 'x', 'final', NULL, NULL)`
	}
	g.exec("CREATE TABLE "+table+" (id bigint PRIMARY KEY, owner bigint, code varchar(20) UNIQUE, title text, secret text, "+columns+", parent_id bigint, folio_id bigint)",
		"INSERT INTO "+table+" ("+leafColumns+") VALUES "+rows)
}

// plantRelatives makes the other tables. The prefix is empty, or a schema with its dot.
func (g *grove) plantRelatives(prefix string, decoy bool) {
	folios, passes, links := "(1, 1), (2, 2)", "(1, 4, 1), (2, 7, 2)", "(6, 1), (7, 2)"
	if decoy {
		folios, passes, links = "(1, 2), (2, 1)", "(1, 7, 1), (2, 4, 2)", "(8, 1)"
	}
	for table, made := range map[string][2]string{
		"folios":        {"id bigint PRIMARY KEY, owner bigint", folios},
		"leaf_passes":   {"id bigint PRIMARY KEY, leaf_id bigint, user_id bigint", passes},
		"leaf_labels":   {"id bigint PRIMARY KEY, name text", "(1, 'open'), (2, 'closed')"},
		"leaves_labels": {"leaf_id bigint, leaf_label_id bigint", links},
	} {
		g.exec("CREATE TABLE "+prefix+table+" ("+made[0]+")", "INSERT INTO "+prefix+table+" VALUES "+made[1])
	}
}

func (g *grove) family() map[string][]string {
	return map[string][]string{
		"Leaf": {"leaves_*", g.tenants + ".leaves", g.tenants + ".leaves_*"}, "Folio": {g.tenants + ".folios"},
		"LeafPass": {g.tenants + ".leaf_passes"}, "LeafLabel": {g.tenants + ".leaf_labels"},
	}
}

// leafCall is one call on a table of leaves.
type leafCall struct {
	tx     *gorm.DB
	plugin *gormown.Plugin
	table  string
}

func (c leafCall) on() *gorm.DB { return c.tx.Table(c.table) }

// sql puts the table in the place of LEAVES, and its name without the schema in the place of LABEL.
func (c leafCall) sql(text string) string {
	if c.tx.Name() == "mysql" {
		text = strings.NewReplacer("ON CONFLICT (code) DO UPDATE SET", "ON DUPLICATE KEY UPDATE", "title || secret", "CONCAT(title, secret)",
			"LABEL.title || '!'", "CONCAT(LABEL.title, '!')").Replace(text)
	}
	return strings.NewReplacer("LEAVES", c.table, "LABEL", c.table[strings.IndexByte(c.table, '.')+1:]).Replace(text)
}

func (c leafCall) ctx() context.Context { return c.tx.Statement.Context }

func (c leafCall) asker() *gormown.Plugin { return c.plugin.In(c.on()) }

func leavesOf(query *gorm.DB) (any, error) {
	var leaves []Leaf
	err := query.Find(&leaves).Error
	return leaves, err
}

func changed(result *gorm.DB) (any, error) { return result.RowsAffected, result.Error }

func leafExec(text string) func(leafCall) (any, error) {
	return func(c leafCall) (any, error) { return changed(c.tx.Exec(c.sql(text))) }
}

func upsertLeaves(c leafCall, conflict clause.OnConflict, leaves ...Leaf) (any, error) {
	return changed(c.on().Clauses(conflict).Create(&leaves))
}

var (
	onLeafCode = []clause.Column{{Name: "code"}}
	newTitle   = clause.AssignmentColumns([]string{"title"})
)

var leafCalls = map[string]func(c leafCall) (any, error){
	"list":   func(c leafCall) (any, error) { return leavesOf(c.on().Order("id")) },
	"page":   func(c leafCall) (any, error) { return leavesOf(c.on().Order("id DESC").Limit(3)) },
	"by key": func(c leafCall) (any, error) { return leavesOf(c.on().Where("id IN (3, 7, 8)")) },
	"by parent": func(c leafCall) (any, error) {
		return leavesOf(c.on().Where("parent_id IN (2, 7)"))
	},
	"by a hidden column": func(c leafCall) (any, error) { return leavesOf(c.on().Where("secret LIKE 's%'")) },
	"maps": func(c leafCall) (any, error) {
		var rows []map[string]any
		err := c.on().Order("id").Find(&rows).Error
		return rows, err
	},
	"permitted": func(c leafCall) (any, error) {
		return leavesOf(c.tx.Scopes(gormown.Permitted("update"), func(db *gorm.DB) *gorm.DB { return db.Table(c.table) }).Order("id"))
	},
	"permitted without a model": func(c leafCall) (any, error) {
		var ids []int
		err := c.on().Scopes(gormown.Permitted("delete")).Pluck("id", &ids).Error
		return ids, err
	},
	"self join": func(c leafCall) (any, error) {
		return leavesOf(c.tx.Raw(c.sql("SELECT a.* FROM LEAVES a JOIN LEAVES b ON b.id = a.parent_id ORDER BY a.id")))
	},
	"under a WITH query of its name": func(c leafCall) (any, error) {
		return changed(c.on().Clauses(withLeaves(c.sql("LABEL"))).Where("id IN (3, 8)").Update("title", "new"))
	},
	"create":                  func(c leafCall) (any, error) { return changed(c.on().Create(&Leaf{ID: 20, Code: "z"})) },
	"create under a parent":   func(c leafCall) (any, error) { return changed(c.on().Create(&Leaf{ID: 20, ParentID: new(3)})) },
	"create under a stranger": func(c leafCall) (any, error) { return changed(c.on().Create(&Leaf{ID: 20, ParentID: new(7)})) },
	"create in a folio":       func(c leafCall) (any, error) { return changed(c.on().Create(&Leaf{ID: 20, FolioID: new(1)})) },
	"create in his folio":     func(c leafCall) (any, error) { return changed(c.on().Create(&Leaf{ID: 20, FolioID: new(2)})) },
	"update all":              func(c leafCall) (any, error) { return changed(c.on().Where("id > 0").Update("title", "new")) },
	"update a readable row":   func(c leafCall) (any, error) { return changed(c.on().Model(&Leaf{ID: 5}).Update("title", "new")) },
	"update a hidden row":     func(c leafCall) (any, error) { return changed(c.on().Model(&Leaf{ID: 7}).Update("title", "new")) },
	"update a hidden column":  func(c leafCall) (any, error) { return changed(c.on().Model(&Leaf{ID: 2}).Update("secret", "new")) },
	"move under a stranger":   func(c leafCall) (any, error) { return changed(c.on().Model(&Leaf{ID: 1}).Update("parent_id", 8)) },
	"delete":                  func(c leafCall) (any, error) { return changed(c.on().Delete(&Leaf{ID: 1})) },
	"delete a readable row":   func(c leafCall) (any, error) { return changed(c.on().Delete(&Leaf{ID: 5})) },
	"load, edit, save": func(c leafCall) (any, error) {
		var leaf Leaf
		if err := c.on().First(&leaf, 2).Error; err != nil {
			return nil, err
		}
		leaf.Title = "new"
		return changed(c.on().Save(&leaf))
	},
	"load, edit, save many": func(c leafCall) (any, error) {
		var leaves []Leaf
		if err := c.on().Order("id").Find(&leaves, "id <= 4").Error; err != nil {
			return nil, err
		}
		for i := range leaves {
			leaves[i].Title = "new"
		}
		return changed(c.on().Save(&leaves))
	},
	"save his key": func(c leafCall) (any, error) { return changed(c.on().Save(&Leaf{ID: 7, Stage: "draft"})) },
	"upsert": func(c leafCall) (any, error) {
		return upsertLeaves(c, clause.OnConflict{Columns: onLeafCode, DoUpdates: newTitle}, Leaf{ID: 20, Code: "a", Title: "new"}, Leaf{ID: 21, Code: "z"})
	},
	"upsert his row": func(c leafCall) (any, error) {
		return upsertLeaves(c, clause.OnConflict{Columns: onLeafCode, DoUpdates: newTitle}, Leaf{ID: 20, Code: "h", Title: "new"})
	},
	"upsert with a condition on the target": func(c leafCall) (any, error) {
		where := clause.Where{Exprs: []clause.Expression{clause.Expr{SQL: c.sql("LABEL.id > 0")}}}
		return upsertLeaves(c, clause.OnConflict{Columns: onLeafCode, TargetWhere: where, DoUpdates: newTitle}, Leaf{ID: 20, Code: "b", Title: "new"})
	},
	"raw update":                   leafExec("UPDATE LEAVES SET title = title || secret WHERE id IN (1, 7)"),
	"raw update under an alias":    leafExec("UPDATE LEAVES AS l SET title = 'new' WHERE l.id > 1"),
	"raw update of a readable row": leafExec("UPDATE LEAVES SET title = 'new' WHERE id = 6"),
	"raw delete":                   leafExec("DELETE FROM LEAVES"),
	"raw insert":                   leafExec("INSERT INTO LEAVES (id, parent_id) VALUES (20, 1 + 2)"),
	"raw insert under a stranger":  leafExec("INSERT INTO LEAVES (id, parent_id) VALUES (20, 8)"),
	"raw insert of selected rows":  leafExec("INSERT INTO LEAVES (id, title, parent_id) SELECT id + 100, secret, id FROM LEAVES"),
	"raw upsert":                   leafExec("INSERT INTO LEAVES (id, code) VALUES (20, 'b') ON CONFLICT (code) DO UPDATE SET title = LABEL.title || '!'"),
	"raw upsert of his row":        leafExec("INSERT INTO LEAVES (id, code) VALUES (20, 'g') ON CONFLICT (code) DO UPDATE SET title = 'new'"),
	"raw returning": func(c leafCall) (any, error) {
		return leavesOf(c.tx.Raw(c.sql("UPDATE LEAVES SET title = 'new' WHERE id = 3 RETURNING *")))
	},
	"can": func(c leafCall) (any, error) {
		var all []gormown.Decision
		for _, row := range []any{&Leaf{ID: 3}, &Leaf{ID: 5}, &Leaf{ID: 7}, gormown.Change{Row: &Leaf{ID: 1}, Set: map[string]any{"ParentID": 8}}} {
			answer, err := c.asker().Can(c.ctx(), "update", row)
			if all = append(all, answer); err != nil {
				return nil, err
			}
		}
		return all, nil
	},
	"can create": func(c leafCall) (any, error) {
		return c.asker().Can(c.ctx(), "create", &Leaf{ID: 20, FolioID: new(1)})
	},
	"flags": func(c leafCall) (any, error) {
		return c.asker().Flags(c.ctx(), []Leaf{{ID: 1}, {ID: 3}, {ID: 4}, {ID: 7}, {ID: 20}})
	},
	"fields": func(c leafCall) (any, error) { return c.asker().Fields(c.ctx(), &Leaf{ID: 1}) },
	"explain": func(c leafCall) (any, error) {
		x, err := c.asker().Explain(c.ctx(), "read", &Leaf{ID: 3})
		if err != nil {
			return nil, err
		}
		var count int
		err = c.tx.Statement.ConnPool.QueryRowContext(c.ctx(), c.sql("SELECT count(*) FROM LEAVES WHERE ")+x.SQL, x.Args...).Scan(&count)
		return []any{x.Decision, x.Path, x.Steps, count}, err
	},
}

// withLeaves puts a WITH query before an UPDATE. Its rows would give user 1 leaf 8, and take leaf 3 away.
type withLeaves string

func (withLeaves) Build(clause.Builder) {}

func (name withLeaves) ModifyStatement(stmt *gorm.Statement) {
	update := stmt.Clauses["UPDATE"]
	update.Name, update.BeforeExpression = "UPDATE", clause.Expr{SQL: "WITH " + string(name) + " (id, owner, parent_id) AS (SELECT 7, 1, 0)"}
	stmt.Clauses["UPDATE"] = update
}

// leafOutcome is all that a call gives and leaves behind.
type leafOutcome struct{ Result, Refusal, Stored, Audit string }

func asJSON(t *testing.T, value any) string {
	text, err := json.Marshal(value)
	require.NoError(t, err)
	return string(text)
}

func (g *grove) storedIn(db *gorm.DB, table string) string {
	var rows []map[string]any
	require.NoError(g.t, db.WithContext(groveSystem).Raw("SELECT "+leafColumns+" FROM "+table+" ORDER BY id").Scan(&rows).Error)
	return asJSON(g.t, rows)
}

// leafLayout says where the real rows are. All other tables hold decoys.
type leafLayout struct {
	table                             string
	inTenant, bySearchPath, onlyModel bool
}

// outcomes makes each call in a transaction that it rolls back. All tables are made after db.Use.
func (l leafLayout) outcomes(t *testing.T, d *testdb.DB) map[string]leafOutcome {
	g := newGrove(t, d)
	cfg, target := leafConfig(t, g.family()), l.table
	if l.onlyModel {
		cfg.Tables = nil
	} else if l.inTenant {
		target = g.tenant + "." + l.table
	}
	named := target
	if l.bySearchPath {
		named = l.table
	}
	var audit []gormown.Write
	cfg.AuditWrites = func(_ *gorm.DB, w gormown.Write) error {
		if !w.System {
			require.Equal(t, named, map[bool]string{true: "leaves", false: w.Table}[w.Table == ""])
			w.Table = ""
			audit = append(audit, w)
		}
		return nil
	}
	g.use(cfg)
	g.plantRelatives("", l.inTenant)
	g.plantRelatives(g.tenant+".", !l.inTenant)
	var decoys []string
	for _, table := range []string{"leaves", "leaves_7", g.tenant + ".leaves", g.tenant + ".leaves_7"} {
		if g.plantLeaves(table, table != target); table != target && (!l.bySearchPath || strings.Contains(table, ".")) {
			decoys = append(decoys, table)
		}
	}
	untouched, all := g.storedIn(g.db, decoys[0]), map[string]leafOutcome{}
	for name, call := range leafCalls {
		if d.Dialect == "mysql" && (name == "raw returning" || name == "under a WITH query of its name") {
			continue // the server rejects the statement
		}
		tx := g.db.WithContext(user(1).ctx()).Begin()
		if audit = nil; l.bySearchPath {
			require.NoError(t, tx.WithContext(groveSystem).Exec("SELECT set_config('search_path', ? || ',' || current_schema(), true)", g.tenant).Error)
		}
		result, err := call(leafCall{tx, g.plugin, named})
		outcome := leafOutcome{Result: asJSON(t, result), Audit: asJSON(t, audit)}
		if errors.Is(err, gormown.ErrDenied) {
			outcome.Refusal = err.Error()
		} else if err != nil {
			tx.Rollback()
			require.NoError(t, err, name)
		}
		outcome.Stored = g.storedIn(tx, target)
		for _, decoy := range decoys {
			require.Equal(t, untouched, g.storedIn(tx, decoy), "%s changed %s", name, decoy)
		}
		require.NoError(t, tx.Rollback().Error)
		all[name] = outcome
	}
	return all
}

func TestEveryTableOfAFamilyBehavesAsTheModelsOwn(t *testing.T) {
	testdb.Each(t, func(t *testing.T, d *testdb.DB) {
		want := leafLayout{table: "leaves", onlyModel: true}.outcomes(t, d)
		var listed []Leaf
		require.NoError(t, json.Unmarshal([]byte(want["list"].Result), &listed))
		require.Len(t, listed, 6)
		require.Equal(t, "4", want["update all"].Result)
		for name, outcome := range want {
			refused := strings.Contains(name, "his ") || strings.Contains(name, "stranger") || strings.Contains(name, "readable") || name == "update a hidden column"
			require.Equal(t, refused, outcome.Refusal != "", "%s: %s", name, outcome.Refusal)
		}
		for _, layout := range []leafLayout{
			{table: "leaves"}, {table: "leaves_7"}, {table: "leaves", inTenant: true}, {table: "leaves_7", inTenant: true},
			{table: "leaves", inTenant: true, bySearchPath: true}, {table: "leaves_7", inTenant: true, bySearchPath: true},
		} {
			if layout.bySearchPath && d.Name != "postgres" {
				continue
			}
			t.Run(fmt.Sprint(layout), func(t *testing.T) {
				for name, got := range layout.outcomes(t, another(t, d)) {
					require.Equal(t, want[name], got, name)
				}
			})
		}
	})
}
