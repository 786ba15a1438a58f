package tests

import (
	"fmt"
	"slices"
	"testing"
	"time"

	"github.com/google/uuid"
	"github.com/stretchr/testify/require"
	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/testdb"
)

// BoardRow is what the models of the suites on relations have in common.
type BoardRow struct {
	ID        int64
	Owner     uuid.UUID  `owninguser:"true"`
	Team      *uuid.UUID `owningteam:"true"`
	Name      string
	UpdatedAt time.Time
}

type Board struct {
	BoardRow
	Cards  []BoardCard
	Cover  *BoardCover
	Notes  []BoardNote  `gorm:"polymorphic:Subject"`
	Labels []BoardLabel `gorm:"many2many:board_taggings;joinReferences:LabelID"`
}

type BoardCard struct {
	BoardRow
	Cost      int `gorm:"default:7" readroles:"finance"`
	DeletedAt gorm.DeletedAt
	BoardID   *int64
	Board     *Board
	ParentID  *int64
	Parent    *BoardCard
	Children  []BoardCard  `gorm:"foreignKey:ParentID"`
	Note      *BoardNote   `gorm:"polymorphic:Subject"`
	Blockers  []*BoardCard `gorm:"many2many:board_blocks;joinForeignKey:CardID;joinReferences:BlockerID"`
}

type BoardCover struct {
	BoardRow
	BoardID *int64
}

type BoardNote struct {
	BoardRow
	SubjectID   *int64
	SubjectType string
}

type BoardLabel struct{ BoardRow }

var (
	boardNow      = time.Date(2024, 5, 6, 7, 8, 9, 0, time.UTC)
	boardEntities = []string{"Board", "BoardCard", "BoardCover", "BoardNote", "BoardLabel"}
	// boardMember may change her own rows, and read those of the red team.
	boardMember = boardCaller(boardEntities...)
)

func boardCaller(entities ...string) caller {
	c := user(alice).in(red)
	for _, entity := range entities {
		c = c.crud(entity, "USER").can(entity, "READ_TEAM")
	}
	return c
}

// boardRow tells by the key's last digit what a row is to boardMember: she can
// only read a 3, cannot see a 4, and owns any other.
func boardRow(id int64) BoardRow {
	row := BoardRow{ID: id, Owner: alice, Name: fmt.Sprint("row ", id), UpdatedAt: boardNow.Add(-time.Hour)}
	switch id % 10 {
	case 3:
		row.Owner, row.Team = bob, ref(red)
	case 4:
		row.Owner = bob
	}
	return row
}

func boardOf(id int64) *Board          { return &Board{BoardRow: boardRow(id)} }
func boardCard(id int64) *BoardCard    { return &BoardCard{BoardRow: boardRow(id)} }
func boardCover(id int64) *BoardCover  { return &BoardCover{BoardRow: boardRow(id)} }
func boardNote(id int64) *BoardNote    { return &BoardNote{BoardRow: boardRow(id)} }
func boardLabel(id int64) *BoardLabel  { return &BoardLabel{BoardRow: boardRow(id)} }
func boardKey(id int64) BoardRow       { return BoardRow{ID: id} }
func boardFailure(err error) *gorm.DB  { return &gorm.DB{Error: err} }
func boardNewRow(name string) BoardRow { return BoardRow{Owner: alice, Name: name} }

// boardSetup describes a database that [each] cannot make.
type boardSetup struct {
	config      gormown.Config
	ungoverned  []any
	foreignKeys bool
	// prepare runs on both handles before the migration and the plugin.
	prepare func(*gorm.DB) error
}

func boardModels() boardSetup {
	return boardSetup{config: governing(&Board{}, &BoardCard{}, &BoardCover{}, &BoardNote{}, &BoardLabel{})}
}

func (s boardSetup) withForeignKeys() boardSetup {
	s.foreignKeys = true
	return s
}

func (s boardSetup) each(t *testing.T, test func(*testing.T, *world)) {
	t.Helper()
	s.config.Policy.Roles = append(permissionRoles(s.config.Models), gormown.Role{Name: "finance"})
	testdb.Each(t, func(t *testing.T, d *testdb.DB) {
		if s.foreignKeys && d.Dialect == "sqlite" {
			d.DSN += "&_foreign_keys=on"
		}
		open := func() *gorm.DB {
			db := d.Open(t, &gorm.Config{
				DisableForeignKeyConstraintWhenMigrating: !s.foreignKeys,
				NowFunc:                                  func() time.Time { return boardNow },
			})
			if s.prepare != nil {
				require.NoError(t, s.prepare(db))
			}
			return db
		}
		w := &world{t: t, dialect: d.Name, db: open(), plain: open()}
		require.NoError(t, w.plain.AutoMigrate(slices.Concat(s.config.Models, s.ungoverned)...))
		require.NoError(t, w.db.Use(gormown.New(s.config)))
		test(t, w)
	})
}

// boardFill empties the tables of boardModels and stores rows 1 to 5 in each.
// Each of the given keys is a child of board 1 and of card 5, by every relation
// to many. The first is also board 1's cover. New rows get keys from 101 on.
func boardFill(w *world, related ...int64) {
	w.t.Helper()
	for _, table := range []string{"board_taggings", "board_blocks", "board_notes", "board_covers", "board_cards", "board_labels", "boards"} {
		if w.isMySQL() && table == "board_cards" { // it checks a foreign key after each row
			boardExec(w, "UPDATE board_cards SET parent_id = NULL")
		}
		require.NoError(w.t, w.plain.Exec("DELETE FROM ?", clause.Table{Name: table}).Error)
	}
	ids := []int64{1, 2, 3, 4, 5}
	w.seed(boardAll(boardOf, ids...), boardAll(boardCard, ids...), boardAll(boardCover, ids...), boardAll(boardNote, ids...), boardAll(boardLabel, ids...))
	boardExec(w, "UPDATE board_cards SET cost = 50, board_id = CASE WHEN id IN ? THEN 1 END, parent_id = CASE WHEN id IN ? THEN 5 END", related, related)
	boardExec(w, "UPDATE board_notes SET subject_id = 1, subject_type = 'boards' WHERE id IN ?", related)
	boardExec(w, "UPDATE board_covers SET board_id = 1 WHERE id IN ?", related[:min(1, len(related))])
	boardExec(w, "INSERT INTO board_taggings (board_id, label_id) SELECT 1, id FROM board_labels WHERE id IN ?", related)
	boardExec(w, "INSERT INTO board_blocks (card_id, blocker_id) SELECT 5, id FROM board_cards WHERE id IN ?", related)
	switch w.dialect {
	case "sqlite":
		boardExec(w, "UPDATE sqlite_sequence SET seq = 100")
	case "mysql", "mariadb":
		var used []string // ALTER TABLE is slow, so the others are left alone
		require.NoError(w.t, w.plain.Connection(func(conn *gorm.DB) error {
			if conn = conn.Session(&gorm.Session{}); w.dialect == "mysql" {
				conn.Exec("SET information_schema_stats_expiry = 0")
			}
			return conn.Raw("SELECT table_name FROM information_schema.tables WHERE table_schema = DATABASE() AND auto_increment <> 101").Scan(&used).Error
		}))
		for _, table := range used {
			boardExec(w, "ALTER TABLE ? AUTO_INCREMENT = 101", clause.Table{Name: table})
		}
	default:
		boardExec(w, "SELECT setval(oid, 100) FROM pg_class WHERE relkind = 'S' AND relnamespace = to_regnamespace(current_schema())")
	}
}

// boardCase runs a subtest on newly filled tables.
func boardCase(w *world, name string, related []int64, test func(*testing.T, *world)) {
	w.t.Run(name, func(t *testing.T) {
		sub := *w
		sub.t = t
		boardFill(&sub, related...)
		test(t, &sub)
	})
}

func boardAll[T any](row func(int64) *T, ids ...int64) []T {
	rows := make([]T, len(ids))
	for i, id := range ids {
		rows[i] = *row(id)
	}
	return rows
}

func boardExec(w *world, sql string, args ...any) {
	w.t.Helper()
	require.NoError(w.t, w.plain.Exec(sql, args...).Error)
}

// boardHolds asserts which numbers a query on the stored rows returns.
func boardHolds(w *world, sql string, want ...int64) {
	w.t.Helper()
	var got []int64
	require.NoError(w.t, w.plain.Raw(sql).Scan(&got).Error)
	require.ElementsMatch(w.t, want, got, sql)
}

// boardDenied is [world.denied] for a call that returns an error.
func boardDenied(w *world, call func() error) {
	w.t.Helper()
	w.denied(func() *gorm.DB { return boardFailure(call()) })
}
