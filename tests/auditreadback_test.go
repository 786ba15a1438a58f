package tests

import (
	"testing"

	"github.com/stretchr/testify/require"
	"gorm.io/gorm"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/writelog"
)

// Each case starts with the flasks 1 to 3, titled a, b and c. hamper_id is unique, and equals the id.
func TestAuditWithoutReturning(t *testing.T) {
	each(t, hamperConfig(writelog.Record), func(t *testing.T, w *world) {
		if !w.isMySQL() {
			t.Skip("the keys come from RETURNING")
		}
		w.exec("CREATE UNIQUE INDEX one_each ON flasks (hamper_id)")
		system := w.db.WithContext(gormown.AsSystem(t.Context(), "job"))
		run := func(name string, test func(*testing.T, *world)) {
			w.run(name, func(t *testing.T, w *world) {
				w.exec("INSERT INTO flasks (id, hamper_id, title) VALUES (1, 1, 'a'), (2, 2, 'b'), (3, 3, 'c')")
				test(t, w)
			})
		}
		exact := func(w *world, write func() error) {
			before := hamperRows(w)
			require.NoError(w.t, write())
			changes := storedChanges(before, hamperRows(w))
			require.NotEmpty(w.t, changes)
			require.Equal(w.t, changes, reportedChanges(w.t, loggedWrites(w)))
		}
		for _, text := range []string{
			"UPDATE flasks SET title = 'B'",
			"UPDATE flasks AS f SET f.title = 'b' ORDER BY id DESC LIMIT 2",
			"UPDATE flasks SET title = 'x' WHERE id IN (SELECT 1 UNION SELECT id FROM stickers) OR id = 3",
			"DELETE FROM flasks LIMIT 1",
			"DELETE FROM flasks WHERE title > 'a' ORDER BY id DESC LIMIT 1",
			"INSERT INTO flasks (title) VALUES ('x'), ('y')",
			"INSERT INTO flasks (id, title) VALUES (-5, 'x'), (NULL, 'y'), (DEFAULT, 'z')",
			"INSERT IGNORE INTO flasks (id, title) VALUES (1, 'x'), (4, 'y')",
			"INSERT INTO flasks (hamper_id, title) VALUES (1, 'a'), (2, 'x'), (NULL, 'y'), (9, 'z') ON DUPLICATE KEY UPDATE title = VALUES(title)",
			"INSERT INTO flasks (id, hamper_id, title) VALUES (1, 2, 'x') ON DUPLICATE KEY UPDATE title = VALUES(title)",
		} {
			run(text, func(_ *testing.T, w *world) { exact(w, func() error { return system.Exec(text).Error }) })
		}
		run("numbers with gaps", func(_ *testing.T, w *world) {
			exact(w, func() error {
				return system.Transaction(func(tx *gorm.DB) error {
					defer tx.Exec("SET auto_increment_increment = 1")
					return tx.Exec("SET auto_increment_increment = 3").Exec("INSERT INTO flasks (title) VALUES ('x'), ('y'), ('z')").Error
				})
			})
		})
		run("rows that are newer than the snapshot", func(t *testing.T, w *world) {
			require.NoError(t, system.Transaction(func(tx *gorm.DB) error {
				w.affects(3, tx.Find(&[]Flask{}))
				w.exec("INSERT INTO stickers (id) VALUES (1), (2)", "UPDATE flasks SET title = 'x' WHERE id = 1")
				return tx.Exec("UPDATE flasks SET title = 'x' WHERE id IN (SELECT id FROM stickers)").Error
			}))
			require.Equal(t, map[string]string{"Flask map[ID:2]": "title"}, reportedChanges(t, loggedWrites(w)))
		})
		for text, want := range map[string]gormown.Write{
			"UPDATE flasks SET title = 'x' WHERE rand() < 2":                                    {Action: "update", Fields: []string{"Title"}, Rows: 3},
			"INSERT INTO flasks (title) SELECT title FROM flasks":                               {Action: "create", Rows: 3},
			"INSERT INTO flasks (hamper_id) VALUES (1 + 1) ON DUPLICATE KEY UPDATE title = 'x'": {Action: "upsert", Fields: []string{"Title"}, Rows: 1},
		} {
			run(text, func(t *testing.T, w *world) {
				require.NoError(t, system.Exec(text).Error)
				want.System, want.Reason, want.Entity = true, "job", "Flask"
				require.Equal(t, []gormown.Write{want}, loggedWrites(w))
			})
		}
	}, &writelog.Entry{})
}
