package tests

import (
	"testing"

	"github.com/google/uuid"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gorm.io/gorm"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/testdb"
)

type Cask struct {
	ID      int        `gorm:"primaryKey;autoIncrement:false"`
	OwnerID *uuid.UUID `owninguser:"true"`
	TeamID  *uuid.UUID `owningteam:"true"`
	Code    int        `gorm:"unique"`
	Label   string
	Bottles []Bottle `gorm:"constraint:OnDelete:CASCADE"`
}

type Bottle struct {
	ID     int `gorm:"primaryKey;autoIncrement:false"`
	CaskID int
	Label  string
}

// casks returns alice's casks. Those with an even key have no team.
func casks(label string, ids ...int) []Cask {
	var rows []Cask
	for _, id := range ids {
		rows = append(rows, Cask{ID: id, Code: id, OwnerID: ref(alice), TeamID: ref([]uuid.UUID{nobody, red}[id%2]), Label: label})
	}
	return rows
}

var cellarer = user(alice).crud("Cask", "TEAM").can("Cask", "ASSIGN_USER").crud("Bottle", "SYSTEM").in(red)

// cellar stores the casks 1 to 4, and bottle 1 in the first.
func cellar(t *testing.T, d *testdb.DB) *world {
	cfg := governing(&Cask{}, &Bottle{})
	cfg.Policy.Roles = permissionRoles(cfg.Models)
	w := &world{t: t, dialect: d.Name, db: d.Open(t), plain: d.Open(t)}
	require.NoError(t, w.plain.AutoMigrate(cfg.Models...))
	require.NoError(t, w.db.Use(gormown.New(cfg)))
	stockCellar(w)
	return w
}

func stockCellar(w *world) { w.seed(casks("old", 1, 2, 3, 4), &Bottle{ID: 1, CaskID: 1}) }

func executing(sql string) func(*gorm.DB) *gorm.DB {
	return func(tx *gorm.DB) *gorm.DB { return tx.Exec(sql) }
}

// In each case another transaction runs one statement, which the write then waits for, and goes on to a second.
func TestNoDeadlockThatPlainGORMLacks(t *testing.T) {
	eachLocking(t, func(t *testing.T, d *testdb.DB) {
		w := cellar(t, d)
		const refer, touch = "INSERT INTO bottles VALUES (2, 1, '')", "UPDATE casks SET label = 'other' WHERE id = 1"
		for name, c := range map[string]struct {
			first, second string
			write         func(*gorm.DB) *gorm.DB
			labels        []string
		}{
			"Save of rows with and without a team": {
				"UPDATE casks SET label = 'other' WHERE id = 2", "UPDATE casks SET label = 'other' WHERE id = 3",
				func(db *gorm.DB) *gorm.DB { return db.Save(casks("new", 1, 2, 3)) }, []string{"new", "new", "new", "old"},
			},
			"Save of a new row before a stored one": {
				"INSERT INTO casks (id, code, owner_id) VALUES (-2, -2, '" + alice.String() + "')", touch,
				func(db *gorm.DB) *gorm.DB { return db.Save(casks("new", -2, 1)) }, []string{"new", "new", "old", "old", "old"},
			},
			"Save of a unique column beside a new reference": {
				refer, touch, func(db *gorm.DB) *gorm.DB { return db.Save(casks("new", 1, 2)) }, []string{"new", "new", "old", "old"},
			},
			"Delete beside a new reference": {
				refer, touch, func(db *gorm.DB) *gorm.DB { return db.Delete(casks("", 1, 2)) }, []string{"old", "old"},
			},
			"Delete with children beside a write of child and parent": {
				"UPDATE bottles SET label = 'other'", touch,
				func(db *gorm.DB) *gorm.DB { return db.Select("Bottles").Delete(&Cask{ID: 1}) }, []string{"old", "old", "old"},
			},
			"Delete with children in reverse order": {
				touch, "UPDATE casks SET label = 'other' WHERE id = 2",
				func(db *gorm.DB) *gorm.DB { return db.Select("Bottles").Delete(casks("", 2, 1)) }, []string{"old", "old"},
			},
		} {
			check := func(t *testing.T, w *world, write func() *gorm.DB) {
				if w.dialect == "mariadb" && c.first == refer {
					t.Skip("plain GORM deadlocks too")
				} else if w.isMySQL() && name == "Save of a new row before a stored one" {
					t.Skip("a known limit: the stored rows are locked before the new ones are inserted, and InnoDB gives no lock back")
				}
				result := raceBehind(w, executing(c.first), func(tx *gorm.DB) *gorm.DB {
					assert.NoError(t, tx.Exec(c.second).Error)
					return tx.Commit()
				}, write)
				require.NoError(t, result.Error)
				require.ElementsMatch(t, c.labels, column[Cask](t, w.plain, "label"))
			}
			w.run(name+"/plain", func(t *testing.T, w *world) {
				stockCellar(w)
				check(t, w, func() *gorm.DB { return c.write(w.plain) })
			})
			for session, within := range raceSessions {
				w.run(name+"/"+session, func(t *testing.T, w *world) {
					stockCellar(w)
					check(t, w, func() *gorm.DB { return within(w.as(cellarer.can("Cask", "READ_SYSTEM")), c.write) })
				})
			}
		}
	})
}

func TestSaveKeepsTheSessionsLockTimeout(t *testing.T) {
	w := cellar(t, testdb.Postgres(t))
	other := w.plain.Begin()
	defer other.Rollback()
	w.affects(1, other.Create(casks("other", 6)))
	tx := w.as(cellarer).Begin()
	defer tx.Rollback()
	system := tx.WithContext(gormown.AsSystem(t.Context(), "settings"))
	require.NoError(t, system.Exec("SET LOCAL lock_timeout = '400ms'").Error)

	require.ErrorContains(t, tx.Save(casks("new", 6, 1)).Error, "55P03")
	w.affects(2, tx.Save(casks("new", 8, 2)))
	var timeout string
	require.NoError(t, system.Raw("SHOW lock_timeout").Scan(&timeout).Error)
	require.Equal(t, "400ms", timeout)
	require.NoError(t, tx.Commit().Error)
	require.ElementsMatch(t, []string{"old", "new", "old", "old", "new"}, column[Cask](t, w.plain, "label"))
}

func TestARowThatChangesHandsKeepsItsAssociations(t *testing.T) {
	eachLocking(t, func(t *testing.T, d *testdb.DB) {
		w := cellar(t, d)
		handTo := func(owner uuid.UUID) func(*gorm.DB) *gorm.DB {
			return executing("UPDATE casks SET team_id = NULL, owner_id = '" + owner.String() + "' WHERE id = 1")
		}
		for session, within := range raceSessions {
			remove := func(w *world) func() *gorm.DB {
				return func() *gorm.DB {
					return within(w.as(cellarer), func(db *gorm.DB) *gorm.DB { return db.Select("Bottles").Delete(casks("", 1, 2)) })
				}
			}
			intact := func(w *world, result *gorm.DB) {
				requireKind(w.t, result.Error, gormown.ErrDenied)
				require.Len(w.t, column[Cask](w.t, w.plain, "id"), 4)
				stored[Bottle](w, "cask_id = 1")
			}
			w.run(session+"/given away", func(t *testing.T, w *world) {
				stockCellar(w)
				intact(w, raceBehind(w, handTo(bob), (*gorm.DB).Commit, remove(w)))
			})
			w.run(session+"/received", func(t *testing.T, w *world) {
				stockCellar(w)
				w.affects(1, handTo(bob)(w.plain))
				w.seed(&Bottle{ID: 2, CaskID: 2})
				intact(w, raceBehind(w, executing("UPDATE bottles SET label = 'other' WHERE id = 2"), func(tx *gorm.DB) *gorm.DB {
					w.affects(1, handTo(alice)(tx))
					return tx.Commit()
				}, remove(w)))
			})
			w.run(session+"/deleted by another", func(t *testing.T, w *world) {
				stockCellar(w)
				w.affects(1, raceBehind(w, executing("DELETE FROM casks WHERE id = 1"), (*gorm.DB).Commit, remove(w)))
				require.ElementsMatch(t, []string{"3", "4"}, column[Cask](t, w.plain, "id"))
			})
		}
	})
}
