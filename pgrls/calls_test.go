package pgrls_test

import (
	"database/sql"
	"testing"

	"github.com/stretchr/testify/require"
	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/pgrls"
)

// onEachHandle runs a test under each of GORM's ways to reach the database, with one connection.
func onEachHandle(t *testing.T, config gormown.Config, rows string, run func(*testing.T, *site)) {
	for name, open := range map[string]func(*site) *gorm.DB{
		"default":                func(s *site) *gorm.DB { return s.Open(s.t) },
		"PrepareStmt":            func(s *site) *gorm.DB { return s.Open(s.t, &gorm.Config{PrepareStmt: true}) },
		"SkipDefaultTransaction": func(s *site) *gorm.DB { return s.Open(s.t, &gorm.Config{SkipDefaultTransaction: true}) },
		"PreferSimpleProtocol":   func(s *site) *gorm.DB { return s.SimpleProtocol().Open(s.t) },
		"prepared, no transaction": func(s *site) *gorm.DB {
			return s.Open(s.t, &gorm.Config{PrepareStmt: true, SkipDefaultTransaction: true})
		},
	} {
		t.Run(name, func(t *testing.T) {
			s := migrated(t, config, rows).install()
			s.reconnect(open(s), config).enable(pgrls.Options{}).pool().SetMaxOpenConns(1)
			run(t, s)
		})
	}
}

func TestOrdinaryReads(t *testing.T) {
	onEachHandle(t, boardConfig(), boardRows, func(t *testing.T, s *site) {
		db := s.as(user(alice, "member"))
		checkReads(t, db)
		require.NoError(t, db.Transaction(func(tx *gorm.DB) error { checkReads(t, tx); return nil }, &sql.TxOptions{Isolation: sql.LevelSerializable}))
		require.NoError(t, db.Connection(func(conn *gorm.DB) error { checkReads(t, conn.Session(&gorm.Session{NewDB: true})); return nil }))
	})
}

func checkReads(t *testing.T, db *gorm.DB) {
	var board Board
	require.NoError(t, db.Preload("Cards").Preload("Tags").First(&board).Error)
	require.Len(t, board.Cards, 2)
	require.Equal(t, []Tag{{1, "red"}}, board.Tags)
	require.ErrorIs(t, db.First(&Board{}, 2).Error, gorm.ErrRecordNotFound)

	var cards []Card
	affects(t, 2, db.Joins("Board").Order("text DESC").Find(&cards))
	require.Equal(t, []string{"a2", "a1", "a"}, []string{cards[0].Text, cards[1].Text, cards[0].Board.Name})
	affects(t, 1, db.Order("text DESC").Limit(1).Offset(1).Find(&cards))
	require.Equal(t, "a1", cards[0].Text)
	affects(t, 2, db.Where("board_id IN (?)", db.Model(&Board{}).Select("id")).Find(&cards))
	affects(t, 2, db.Clauses(clause.Locking{Strength: "UPDATE", Options: "SKIP LOCKED"}).Find(&cards))
	affects(t, 2, db.FindInBatches(&cards, 1, func(*gorm.DB, int) error { return nil }))

	var maps []map[string]any
	affects(t, 1, db.Table("cards").Select("board_id, count(*) AS n").Group("board_id").Find(&maps))
	require.Equal(t, []map[string]any{{"board_id": int64(1), "n": int64(2)}}, maps)

	var count, id, twin int64
	require.NoError(t, db.Model(&Card{}).Count(&count).Error)
	require.EqualValues(t, 2, count)
	require.NoError(t, db.Raw("SELECT c.id, b.id FROM cards c JOIN boards b ON b.id = c.board_id ORDER BY 1 DESC; -- two of one name").Row().Scan(&id, &twin))
	require.Equal(t, []int64{2, 1}, []int64{id, twin})

	var list []string
	affects(t, 3, db.Raw("WITH mine AS MATERIALIZED (SELECT text FROM cards) SELECT text FROM mine UNION SELECT name FROM boards ORDER BY 1").Scan(&list))
	require.Equal(t, []string{"a", "a1", "a2"}, list)

	rows, err := db.Model(&Card{}).Order("id").Rows()
	require.NoError(t, err)
	defer rows.Close()
	for list = nil; rows.Next(); {
		var card Card
		require.NoError(t, db.ScanRows(rows, &card))
		list = append(list, card.Text)
	}
	require.NoError(t, rows.Err())
	require.Equal(t, []string{"a1", "a2"}, list)

	cards, err = gorm.G[Card](db).Where("text <> ?", "a1").Find(db.Statement.Context)
	require.NoError(t, err)
	require.Len(t, cards, 1)
	require.EqualValues(t, 1, db.Model(&board).Association("Tags").Count())
}

func TestOrdinaryWrites(t *testing.T) {
	onEachHandle(t, boardConfig(), boardRows, func(t *testing.T, s *site) {
		db := s.as(user(alice, "member"))
		board := Board{Name: "new", Cards: []Card{{Text: "n1"}, {Text: "n2"}}, Tags: []Tag{{1, "red"}}}
		affects(t, 1, db.Create(&board))
		board.Name, board.Cards[0].Text = "saved", "n0"
		affects(t, 1, db.Session(&gorm.Session{FullSaveAssociations: true}).Save(&board))
		require.NoError(t, db.Model(&board).Association("Tags").Replace(&Tag{2, "blue"}))
		require.NoError(t, db.Model(&board).Association("Cards").Append(&Card{Text: "n3"}))
		affects(t, 1, db.Model(&Card{}).Create(map[string]any{"board_id": 1, "text": "a3"}))

		upsert := db.Clauses(clause.OnConflict{UpdateAll: true}).Session(&gorm.Session{})
		affects(t, 2, upsert.Create([]Card{{ID: 1, BoardID: new(int64(1)), Text: "a0"}, {ID: 100, BoardID: new(int64(1)), Text: "a4"}}))
		require.ErrorIs(t, upsert.Create(&Board{ID: 2, Name: "taken"}).Error, gormown.ErrDenied)
		require.ErrorIs(t, db.Save(&Card{ID: 3, BoardID: new(int64(1))}).Error, gormown.ErrDenied)
		affects(t, 0, db.Clauses(clause.OnConflict{DoNothing: true}).Create(&Board{ID: 2}))

		var gone []Card
		affects(t, 1, db.Clauses(clause.Returning{}).Where("text IN ?", []string{"b1", "n3"}).Delete(&gone))
		require.Equal(t, "n3", gone[0].Text)

		require.NoError(t, db.Transaction(func(tx *gorm.DB) error {
			affects(t, 1, tx.Model(&Card{ID: 2}).Update("text", "kept"))
			require.ErrorIs(t, tx.Transaction(func(tx *gorm.DB) error {
				affects(t, 1, tx.Delete(&Card{ID: 2}))
				return errUndo
			}), errUndo)
			require.Error(t, tx.Transaction(func(tx *gorm.DB) error { return tx.Create(&Card{ID: 2, BoardID: new(int64(1))}).Error }))
			return tx.First(&Card{}, 2).Error
		}))
		require.NoError(t, db.Connection(func(conn *gorm.DB) error { return conn.Delete(&Card{ID: 100}).Error }))

		require.Equal(t, []string{"a", "b", "saved"}, s.stored("SELECT name FROM boards ORDER BY id"))
		require.Equal(t, []string{"a0", "kept", "b1", "n0", "n2", "a3"}, s.stored("SELECT text FROM cards ORDER BY id"))
		require.Equal(t, []string{"1", "1", "2"}, s.stored("SELECT tag_id FROM board_tags ORDER BY board_id"))
		require.Empty(t, s.texts(s.pool(), "SELECT text FROM cards"))
	})
}

func TestMigrationsAsSystem(t *testing.T) {
	onEachHandle(t, taskConfig(), taskRows, func(t *testing.T, s *site) {
		type Task struct {
			ID    int64
			Title string `gorm:"index"`
			Done  bool   `gorm:"default:false"`
		}
		db := s.as(system)
		require.NoError(t, db.AutoMigrate(&Task{}))
		require.NoError(t, db.AutoMigrate(&Task{}))
		for _, statement := range []string{"CREATE INDEX CONCURRENTLY by_done ON tasks (done)", "DROP INDEX CONCURRENTLY by_done", "VACUUM ANALYZE tasks"} {
			require.NoError(t, db.Exec(statement).Error)
		}
		affects(t, 4, db.Exec("UPDATE tasks SET done = true"))
		affects(t, 4, db.Exec("CREATE TABLE copy AS TABLE tasks"))
		require.NoError(t, db.Exec("DO $$ BEGIN DELETE FROM tasks WHERE id = 4; END $$").Error)
		require.Equal(t, []string{"a1", "a2", "b1"}, s.stored("SELECT title FROM tasks WHERE done ORDER BY id"))

		require.NoError(t, db.Exec("CREATE TABLE teams (id bigint PRIMARY KEY)").Error)
		require.ErrorContains(t, db.Exec("ALTER TABLE tasks ADD FOREIGN KEY (team_id) REFERENCES teams").Error, "23503", "the check must see the rows")
	})
}

func TestChangingAColumnsTypeTakesAnUninstall(t *testing.T) {
	s := guarded(t, taskConfig(), taskRows)
	const alter = "ALTER TABLE tasks ALTER COLUMN owner_id TYPE integer"
	require.ErrorContains(t, s.as(system).Exec(alter).Error, "used in a policy")
	require.NoError(t, s.as(system).Transaction(func(tx *gorm.DB) error {
		require.NoError(t, tx.Exec(s.plan.UninstallSQL).Error)
		require.NoError(t, tx.Exec(alter).Error)
		plan, err := pgrls.Generate(nobody, tx)
		require.NoError(t, err)
		return tx.Exec(plan.SQL).Error
	}))
	require.Empty(t, s.drift())
	require.Equal(t, []string{"b1"}, s.sees(user(bob, "member"), titles))
}

func TestNothingOutlivesATransaction(t *testing.T) {
	onEachHandle(t, taskConfig(), taskRows, func(t *testing.T, s *site) {
		ctx := user(alice, "member")
		db := s.as(ctx)
		for name, run := range map[string]func(){
			"query":        func() { affects(t, 2, db.Find(&[]Task{})) },
			"write":        func() { affects(t, 1, db.Model(&Task{ID: 1}).Update("title", "a1")) },
			"failed query": func() { require.Error(t, db.Where("1 / (id - 1) = 0").Find(&[]Task{}).Error) },
			"failed write": func() { require.Error(t, db.Create(&Task{ID: 1}).Error) },
			"system query": func() { affects(t, 4, s.as(system).Find(&[]Task{})) },
			"system write": func() { affects(t, 4, s.as(system).Exec("UPDATE tasks SET id = id")) },
			"commit":       func() { require.NoError(t, db.Transaction(func(tx *gorm.DB) error { return tx.First(&Task{}).Error })) },
			"rollback":     func() { tx := db.Begin(); defer tx.Rollback(); affects(t, 2, tx.Find(&[]Task{})) },
			"helper":       func() { require.Len(t, s.sees(ctx, titles), 2) },
			"system":       func() { require.Len(t, s.sees(system, titles), 4) },
		} {
			run()
			require.Empty(t, s.texts(s.pool(), titles), name)
			require.Equal(t, []string{""}, s.texts(s.pool(), "SELECT concat(current_setting('gormown.principal', true), current_setting('gormown.mode', true))"), name)
		}
	})
}

func TestNoModeOutlivesItsStatement(t *testing.T) {
	onEachHandle(t, taskConfig(), taskRows, func(t *testing.T, s *site) {
		ctx := user(alice, "member")
		tx := s.as(ctx).Begin()
		defer tx.Rollback()
		for name, run := range map[string]func(){
			"write":        func() { affects(t, 1, tx.Model(&Task{ID: 1}).Update("title", "a1")) },
			"probe":        func() { affects(t, 0, tx.Model(&Task{ID: 3}).Update("title", "")) },
			"refusal":      func() { require.ErrorIs(t, tx.Save(&Task{ID: 3}).Error, gormown.ErrDenied) },
			"lock":         func() { affects(t, 2, tx.Clauses(clause.Locking{Strength: "UPDATE"}).Find(&[]Task{})) },
			"system query": func() { affects(t, 4, tx.WithContext(system).Find(&[]Task{})) },
			"system write": func() { affects(t, 4, tx.WithContext(system).Exec("UPDATE tasks SET id = id")) },
			"unsent write": func() { require.Error(t, tx.WithContext(system).Exec("UPDATE tasks SET id = ?", struct{}{}).Error) },
			"question": func() {
				answer, err := s.plugin.In(tx).Can(ctx, "update", &Task{ID: 3})
				require.NoError(t, err)
				require.False(t, answer.Allowed)
			},
		} {
			affects(t, 2, tx.Find(&[]Task{}))
			run()
			require.Equal(t, []string{"a1", "a2"}, s.texts(tx.Statement.ConnPool, titles), name)
			result, err := tx.Statement.ConnPool.ExecContext(nobody, "UPDATE tasks SET title = title")
			require.NoError(t, err, name)
			affected, _ := result.RowsAffected()
			require.EqualValues(t, 2, affected, name)
		}
	})
}

func TestApplyHoldsUntilAnotherCallerSpeaks(t *testing.T) {
	s := guarded(t, taskConfig(), taskRows)
	tx := s.as(system).Begin()
	defer tx.Rollback()
	plain, _ := tx.Statement.ConnPool.(*sql.Tx)
	require.NoError(t, pgrls.Apply(system, s.db, plain))
	affects(t, 4, tx.Find(&[]Task{}))
	affects(t, 4, tx.Exec("UPDATE tasks SET id = id"))
	require.Len(t, s.texts(plain, titles), 4)

	affects(t, 1, tx.WithContext(user(bob, "member")).Find(&[]Task{}))
	require.Equal(t, []string{"b1"}, s.texts(plain, titles))
	require.NoError(t, pgrls.Apply(nobody, s.db, plain))
	require.Empty(t, s.texts(plain, titles))
}

func TestTransactionOnOneConnection(t *testing.T) {
	s := guarded(t, taskConfig(), taskRows)
	s.pool().SetMaxOpenConns(1)
	require.NoError(t, s.db.Connection(func(conn *gorm.DB) error {
		return pgrls.Transaction(user(bob, "member"), conn, func(tx *sql.Tx) error {
			require.Equal(t, []string{"b1"}, s.texts(tx, titles))
			return nil
		})
	}))
	require.ErrorContains(t, s.db.Transaction(func(tx *gorm.DB) error { return pgrls.Transaction(system, tx, nil) }), "transaction of its own")
}

func TestAQueryThatCannotMatchStillNamesItsCaller(t *testing.T) {
	s := guarded(t, taskConfig(), taskRows)
	tx := s.as(user(alice, "auditor")).Begin()
	defer tx.Rollback()
	affects(t, 4, tx.Find(&[]Task{}))
	affects(t, 0, tx.WithContext(user(bob, "member")).Where("id IN ?", []int64{}).Find(&[]Task{}))
	require.Equal(t, []string{"b1"}, s.texts(tx.Statement.ConnPool, titles))
}

func TestAScriptCannotGoOnAfterItsCommit(t *testing.T) {
	s := guarded(t, taskConfig(), taskRows)
	const mark = "UPDATE tasks SET title = title || '!';"
	for _, end := range []string{"COMMIT;", "END;", "ROLLBACK;", "COMMIT AND CHAIN;"} {
		require.ErrorContains(t, s.as(system).Exec("BEGIN;"+mark+end+mark).Error, "ends its transaction", end)
	}
	require.NoError(t, s.as(system).Exec("BEGIN; SAVEPOINT a;"+mark+"ROLLBACK WORK TO a;"+
		"CREATE FUNCTION one() RETURNS int BEGIN ATOMIC SELECT 1; END;"+mark+"COMMIT;").Error)
	require.Equal(t, []string{"a1!", "a2!", "b1!", "c1!"}, s.stored(titles))
}

func TestAWriteToAnExemptTableLiftsNoPolicy(t *testing.T) {
	config := taskConfig()
	config.Exempt = []string{"all_tasks", "notes"}
	s := guarded(t, config, taskRows, "CREATE VIEW all_tasks AS TABLE tasks", "CREATE TABLE notes (text text)")
	db := s.as(user(alice, "member"))
	affects(t, 1, db.Table("notes").Create(map[string]any{"text": gorm.Expr("(SELECT max(title) FROM all_tasks)")}))
	require.Equal(t, []string{"a2"}, s.stored("TABLE notes"))
	require.ErrorIs(t, db.Table("all_tasks").Create(map[string]any{"owner_id": bob, "title": "forged"}).Error, gormown.ErrDenied)
	affects(t, 1, db.Table("all_tasks").Create(map[string]any{"owner_id": alice, "title": "a3"}))
	require.Equal(t, []string{"a1", "a2", "a3", "b1", "c1"}, s.stored(titles))
}
