package pgrls_test

import (
	"context"
	"database/sql"
	"encoding/json"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"gorm.io/gorm"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/pgrls"
)

// tap keeps the last statement that has a text in it.
type tap struct {
	gorm.ConnPool
	gorm.TxCommitter
	wanted, text string
	args         []any
}

func (p *tap) note(text string, args []any) {
	if strings.Contains(text, p.wanted) {
		p.text, p.args = text, args
	}
}

func (p *tap) QueryContext(ctx context.Context, text string, args ...any) (*sql.Rows, error) {
	p.note(text, args)
	return p.ConnPool.QueryContext(ctx, text, args...)
}

func (p *tap) ExecContext(ctx context.Context, text string, args ...any) (sql.Result, error) {
	p.note(text, args)
	return p.ConnPool.ExecContext(ctx, text, args...)
}

// sent runs a call in a transaction that is undone, and returns its last statement with a text in it.
func sent(t *testing.T, db *gorm.DB, wanted string, call func(*gorm.DB) *gorm.DB) (string, []any) {
	t.Helper()
	tx := db.Begin()
	defer tx.Rollback()
	end, _ := tx.Statement.ConnPool.(gorm.TxCommitter)
	p := &tap{ConnPool: tx.Statement.ConnPool, TxCommitter: end, wanted: wanted}
	tx.Statement.ConnPool = p
	require.NoError(t, call(tx).Error)
	require.NotEmpty(t, p.text)
	return p.text, p.args
}

// planNode is a node of EXPLAIN's output.
type planNode struct {
	Type     string  `json:"Node Type"`
	Subplan  string  `json:"Subplan Name"`
	Relation string  `json:"Relation Name"`
	Index    string  `json:"Index Name"`
	Rows     float64 `json:"Plan Rows"`
	Plans    []planNode
}

func planOf(t *testing.T, db *gorm.DB, text string, args []any) planNode {
	t.Helper()
	var explained string
	require.NoError(t, db.ConnPool.QueryRowContext(nobody, "EXPLAIN (FORMAT JSON) "+text, args...).Scan(&explained))
	var plans []struct{ Plan planNode }
	require.NoError(t, json.Unmarshal([]byte(explained), &plans))
	return plans[0].Plan
}

// all returns the node and those below it.
func (n planNode) all() []planNode {
	nodes := []planNode{n}
	for _, below := range n.Plans {
		nodes = append(nodes, below.all()...)
	}
	return nodes
}

// work adds to the number of nodes that of the planned subqueries. Their numbering includes those that the planner has discarded.
func (n planNode) work() int {
	nodes, planned := n.all(), 0
	for _, node := range nodes {
		if words := strings.Fields(node.Subplan); len(words) > 1 {
			number, _ := strconv.Atoi(words[1])
			planned = max(planned, number)
		}
	}
	return len(nodes) + planned
}

// access lists a plan's joins and scans, and adds up the rows that it expects from tables.
func (n planNode) access() (steps []string, rows float64) {
	for _, node := range n.all() {
		if node.Relation != "" || node.Index != "" || strings.HasSuffix(node.Type, "Join") || node.Type == "Nested Loop" {
			steps = append(steps, node.Type+" "+node.Relation+" "+node.Index)
		}
		if node.Relation != "" {
			rows += node.Rows
		}
	}
	return steps, rows
}

type (
	Client struct {
		ID      int64
		OrgID   int64 `gorm:"index" owningorganization:"true"`
		OwnerID int64 `gorm:"index" owninguser:"true"`
		TeamID  int64 `gorm:"index" owningteam:"true"`
	}
	Order struct {
		ID       int64
		OrgID    int64 `gorm:"index" owningorganization:"true"`
		OwnerID  int64 `gorm:"index" owninguser:"true"`
		TeamID   int64 `gorm:"index" owningteam:"true"`
		ClientID int64
		Client   *Client
		Note     string
	}
)

func orderConfig(level string) gormown.Config {
	member := role("member", "Order", "READ_"+level, "UPDATE_"+level, "DELETE_"+level)
	member.Permissions = append(member.Permissions, "TABLE_Client_READ_"+level)
	return gormown.Config{Models: []any{&Client{}, &Order{}}, Policy: gormown.Policy{Roles: []gormown.Role{member}, IsolateOrganizations: level == "SYSTEM"}}
}

// Each of 50 organizations and teams has 400 orders.
const orderRows = `ALTER TABLE orders DROP CONSTRAINT fk_orders_client;
	INSERT INTO clients SELECT n, n % 50, n % 500 + 1, n % 50 FROM generate_series(1, 5000) AS n;
	INSERT INTO orders SELECT n, n % 50, n % 500 + 1, n % 50, n % 5000, '' FROM generate_series(1, 20000) AS n; ANALYZE clients, orders`

func TestThePolicyLeavesThePluginsPlanAsItIs(t *testing.T) {
	ctx := gormown.WithPrincipal(nobody, gormown.Principal{UserID: alice, OrganizationID: web, Roles: []string{"member"}, Teams: []gormown.Membership{{TeamID: web}}})
	s := migrated(t, orderConfig("TEAM"), orderRows)
	for _, level := range []string{"TEAM", "SYSTEM"} {
		s.reconnect(s.Open(t), orderConfig(level)).install().enable(pgrls.Options{})
		for name, call := range map[string]func(*gorm.DB) *gorm.DB{
			"join": func(db *gorm.DB) *gorm.DB {
				return db.Joins("Client").Order("orders.id DESC").Limit(50).Find(&[]Order{})
			},
			"list":  func(db *gorm.DB) *gorm.DB { return db.Order("id DESC").Limit(5).Find(&[]Order{}) },
			"count": func(db *gorm.DB) *gorm.DB { return db.Model(&Order{}).Count(new(int64)) },
			"report": func(db *gorm.DB) *gorm.DB {
				return db.Raw("SELECT count(*) FROM orders o JOIN clients c ON c.id = o.client_id -- a comment").Scan(new(int64))
			},
			"update": func(db *gorm.DB) *gorm.DB {
				return db.Model(&Order{}).Where("client_id IN (SELECT id FROM clients)").Update("note", "x")
			},
		} {
			text, args := sent(t, s.as(ctx), "orders", call)
			wantSteps, wantRows := planOf(t, s.admin, text, args).access() // no policy holds for a superuser
			steps, rows := planOf(t, s.db, text, args).access()
			require.Equal(t, wantSteps, steps, "%s, %s", level, name)
			require.InEpsilon(t, wantRows, rows, 0.05, "%s, %s", level, name)

			bare, _, commented := strings.Cut(text, "\n/* gormown:")
			require.True(t, commented)
			_, rows = planOf(t, s.db, bare, args).access()
			require.Less(t, rows, wantRows/4, "without its comment, the filter counts twice: %s, %s", level, name)
		}
	}
}

func TestACommentChangesNoRows(t *testing.T) {
	s, me := guarded(t, taskConfig(), taskRows), user(alice, "member")
	text, _ := sent(t, s.as(me), "tasks", func(db *gorm.DB) *gorm.DB { return db.Find(&[]Task{}) })
	comment := text[strings.LastIndex(text, "\n/* gormown:"):]
	require.Equal(t, []string{"a1", "a2"}, s.sees(me, titles+comment))
	require.Empty(t, s.texts(s.pool(), titles+comment))
	s.changes(me, 2, "UPDATE tasks SET id = id"+comment)

	// The plugin now lets all rows pass, and the database still holds the rules that were installed.
	require.NoError(t, s.plugin.SetPolicy(gormown.Policy{Roles: []gormown.Role{
		role("member", "Task", "READ_SYSTEM", "UPDATE_SYSTEM", "DELETE_SYSTEM"), role("other", "Task", "READ_USER"),
	}}))
	affects(t, 2, s.as(me).Find(&[]Task{}))
	affects(t, 2, s.as(me).Model(&Task{}).Where("id > 0").Update("title", "x"))
	affects(t, 2, s.as(me).Where("id > 0").Delete(&Task{}))
	require.Equal(t, []string{"b1", "c1"}, s.stored(titles))
}

func TestThePolicyFindsTheRowsWhereThePluginCannot(t *testing.T) {
	const papers = `INSERT INTO drawers (id, owner_id) SELECT n, n FROM generate_series(1, 5000) AS n;
		INSERT INTO papers (id, drawer_id, owner_id) SELECT n, n, n FROM generate_series(1, 5000) AS n;
		CREATE INDEX by_drawer ON papers (drawer_id); CREATE INDEX by_owner ON papers (owner_id); CREATE VIEW all_papers AS TABLE papers; ANALYZE drawers, papers`
	const byOwner = `{owner_id: "{{user.id}}"}`
	for name, c := range map[string]struct{ rule, change, table, index string }{
		"a relation":                  {`{Drawer: ` + byOwner + `}`, "", "papers", "by_drawer"},
		"an exempt view":              {byOwner, "", "all_papers", "by_owner"},
		"a type that isn't leakproof": {byOwner, "DROP VIEW all_papers; ALTER TABLE papers ALTER owner_id TYPE numeric; ANALYZE papers", "papers", "by_owner"},
	} {
		config := archiveConfig(t, `entities: {Paper: {rls: {read: `+c.rule+`}}}`)
		config.Exempt = []string{"all_papers"}
		s := guarded(t, config, papers+";"+c.change)
		text, args := sent(t, s.as(user(alice)), "count(*)", func(db *gorm.DB) *gorm.DB { return db.Table(c.table).Count(new(int64)) })
		plan := planOf(t, s.db, text, args)
		require.True(t, slices.ContainsFunc(plan.all(), func(n planNode) bool { return n.Index == c.index }), "%s: %+v", name, plan)
	}
}
