package tests

import (
	"database/sql"
	"errors"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"github.com/gormown/gormown"
)

// These tests cover the ways around a relation or a wall: cascades, names, and statements that change what their own rule reads.

type CircleCircle struct {
	OuterID int `gorm:"primaryKey"`
	InnerID int `gorm:"primaryKey"`
}

func TestCascadeKeepsTheWallsOfALink(t *testing.T) {
	for name, wall := range map[string]string{"restrict": "restrict: {delete: false}", "require": "require: {inner_id: {$ne: 2}}"} {
		t.Run(name, func(t *testing.T) {
			cfg := governing(&Circle{}, &CircleCircle{})
			cfg.Policy = policyOf(t, `
entities:
  Circle: {rls: {read: true, update: true, delete: true}}
  CircleCircle: {`+wall+`}
`)
			setup := boardSetup{config: cfg, prepare: func(db *gorm.DB) error { return db.SetupJoinTable(&Circle{}, "Circles", &CircleCircle{}) }}
			setup.each(t, func(t *testing.T, w *world) {
				plugin, _ := w.db.Plugins["gormown"].(*gormown.Plugin)
				require.NoError(t, plugin.SetPolicy(cfg.Policy)) // without the fixture's roles, which name the link
				w.seed(&Circle{ID: 1}, &Circle{ID: 2})
				w.exec("INSERT INTO circle_circles (outer_id, inner_id) VALUES (1, 2)")
				_ = w.as(user(1)).Delete(&CircleCircle{OuterID: 1, InnerID: 2}).Error // refused, or passed over if the link is hidden
				require.Len(t, w.snapshot()["circle_circles"], 1)
				_ = w.as(user(1)).Select("Circles").Delete(&Circle{ID: 1}).Error // refused, or passed over if the link is hidden
				require.Len(t, w.snapshot()["circle_circles"], 1)
			})
		})
	}
}

type Lawsuit struct {
	ID      int
	OwnerID *int `owninguser:"true"`
	Stage   string
}

func TestRestrictAssignCoversEveryChangeOfOwner(t *testing.T) {
	cfg := governing(&Lawsuit{})
	cfg.Policy = policyOf(t, `
roles:
  boss: {default: allow-all}
entities:
  Lawsuit: {restrict: {assign: {stage: open}}}
`)
	each(t, cfg, func(t *testing.T, w *world) {
		w.seed(&Lawsuit{ID: 1, OwnerID: new(1), Stage: "open"}, &Lawsuit{ID: 2, Stage: "closed"}, &Lawsuit{ID: 3, OwnerID: new(1), Stage: "closed"})
		db := func() *gorm.DB { return w.as(user(1, "boss")) }
		require.ErrorIs(t, db().Model(&Lawsuit{ID: 3}).Update("owner_id", 2).Error, gormown.ErrDenied, "control: stored row")
		require.ErrorIs(t, db().Create(&Lawsuit{ID: 4, OwnerID: new(2), Stage: "closed"}).Error, gormown.ErrDenied, "control: create")
		require.ErrorIs(t, db().Model(&Lawsuit{ID: 1}).Updates(map[string]any{"owner_id": 2, "stage": "closed"}).Error, gormown.ErrDenied, "new row")
		require.ErrorIs(t, db().Model(&Lawsuit{ID: 2}).Update("owner_id", 1).Error, gormown.ErrDenied, "claim")
		w.affects(1, db().Save(&Lawsuit{ID: 3, OwnerID: new(1), Stage: "filed"}))
		w.affects(1, db().Model(&Lawsuit{ID: 1}).Update("owner_id", 2))
	})
}

func TestNamesDoNotCaptureARelation(t *testing.T) {
	each(t, archiveConfig(t, archivePolicy), func(t *testing.T, w *world) {
		w.seed(&Space{ID: 1, OwnerID: 2}, &Space{ID: 2, OwnerID: 2}, &Seat{ID: 1, SpaceID: 1, UserID: 1},
			&Drawer{ID: 1, OwnerID: 2}, &Paper{ID: 2, DrawerID: new(1)})
		for _, query := range []string{
			"SELECT id FROM spaces AS s WHERE id = 2",
			`SELECT id FROM spaces AS "GORMOWN_R0" WHERE id = 2`,
			"SELECT id FROM spaces AS seats WHERE id = 2",
			"SELECT id FROM spaces AS gormown_r0 WHERE id = 2",
			"WITH seats AS (SELECT 2 AS space_id, 1 AS user_id, '' AS role, NULL AS deleted_at) SELECT id FROM spaces WHERE id = 2",
			"WITH drawers AS (SELECT 1 AS id, 1 AS owner_id, 0 AS parent_id, true AS inherits) SELECT id FROM papers",
			"SELECT id FROM (WITH drawers AS (SELECT 1 AS id, 1 AS owner_id, 0 AS parent_id, true AS inherits) SELECT id FROM papers) x",
			"WITH gormown_r0 AS (SELECT 1 AS c0, 1 AS f0, 1 AS f1) SELECT id FROM papers",
		} {
			var ids []int
			if err := w.as(user(1)).Raw(query).Scan(&ids).Error; err != nil {
				require.ErrorIs(t, err, gormown.ErrUnscopable, query)
			}
			assert.Empty(t, ids, query)
		}
	})
}

func TestComputedKeyIsWrittenAsJudged(t *testing.T) {
	each(t, archiveConfig(t, archivePolicy), func(t *testing.T, w *world) {
		w.seed(&Drawer{ID: 1, OwnerID: 1}, &Drawer{ID: 2, OwnerID: 1}, &Drawer{ID: 3, OwnerID: 2}, &Paper{ID: 1, DrawerID: new(1)}, &Paper{ID: 2, DrawerID: new(1)})
		w.affects(2, w.as(user(1)).Model(&Paper{}).Where("id > 0").
			Update("drawer_id", gorm.Expr("(SELECT max(p.drawer_id) + 1 FROM papers p WHERE p.id <= papers.id)")))
		require.Equal(t, []string{"2", "2"}, column[Paper](t, w.as(user(1)), "drawer_id"))
	})
}

func TestFieldRuleIgnoresItsOwnUpdate(t *testing.T) {
	cfg := archiveConfig(t, `
entities:
  Drawer:
    rls: {read: true, update: true, create: true}
    fields: {inherits: {write: {Parent: {owner_id: 1}}}}
`)
	each(t, cfg, func(t *testing.T, w *world) {
		reset := func(owner int) {
			w.exec("DELETE FROM drawers")
			w.seed(&Drawer{ID: 1, OwnerID: 1}, &Drawer{ID: 2, OwnerID: owner, ParentID: new(1), Inherits: true}, &Drawer{ID: 3, OwnerID: owner, ParentID: new(2), Inherits: true})
		}
		inheriting := func() []string { return column[Drawer](t, w.as(user(1)).Where("inherits"), "id") }
		reset(1)
		require.NoError(t, w.as(user(1)).Model(&Drawer{}).Where("id > 1").Updates(map[string]any{"owner_id": 2, "inherits": false}).Error)
		assert.Empty(t, inheriting(), "an allowed write is dropped")
		reset(2)
		mixed := func() *gorm.DB {
			return w.as(user(1)).Model(&Drawer{}).Where("id > 1").Select("*").Omit("id", "parent_id").Updates(&Drawer{OwnerID: 1})
		}
		if w.dialect == "mysql" { // its SET cannot see the other rows as they were
			w.refused(gormown.ErrUnscopable, mixed)
		} else {
			require.NoError(t, mixed().Error)
		}
		assert.Contains(t, inheriting(), "3", "update: a forbidden write is made")
		reset(2)
		require.NoError(t, w.as(user(1)).Save(&[]Drawer{{ID: 2, OwnerID: 1, ParentID: new(1)}, {ID: 3, OwnerID: 1, ParentID: new(2)}}).Error)
		assert.Contains(t, inheriting(), "3", "upsert: a forbidden write is made")
	})
}

func TestReturningIgnoresItsOwnDelete(t *testing.T) {
	each(t, archiveConfig(t, `
entities:
  Paper:
    relations: {Twins: {entity: Paper, keys: {owner_id: owner_id}}}
    rls: {read: true, delete: true}
    fields: {notes: {read: {Twins: {$none: {title: sealed}}}}}
`), func(t *testing.T, w *world) {
		w.seed(&Paper{ID: 1, OwnerID: 1, Title: "sealed", Notes: "secret"}, &Paper{ID: 2, OwnerID: 1, Notes: "secret"})
		if w.dialect == "mysql" {
			t.Skip("MySQL has no RETURNING")
		}
		var before, gone []Paper
		w.affects(2, w.as(user(1)).Find(&before))
		require.Empty(t, before[0].Notes+before[1].Notes)
		w.affects(2, w.as(user(1)).Clauses(clause.Returning{}).Where("id > 0").Delete(&gone))
		require.Empty(t, gone[0].Notes+gone[1].Notes)
	})
}

func TestVisitorLacksTeams(t *testing.T) {
	each(t, archiveConfig(t, `
entities:
  Paper:
    relations: {Bans: {entity: Pass, keys: {id: paper_id}}}
    public: {Bans: {$none: {team_id: {$in: "{{user.teams}}"}}}}
`), func(t *testing.T, w *world) {
		w.seed(&Paper{ID: 1}, &Pass{PaperID: 1, TeamID: 7, ExpiresAt: time.Now()})
		require.Empty(t, seen[Paper](w, user(1).in(7)))
		require.Empty(t, column[Paper](t, w.db.WithContext(gormown.AsAnonymous(t.Context())), "id"))
	})
}

func TestSaveAfterAGrantKeepsTheHiddenField(t *testing.T) {
	each(t, archiveConfig(t, `
entities:
  Paper:
    relations: {Passes: {entity: Pass, keys: {id: paper_id}}}
    rls: {read: true, update: true}
    fields: {notes: {read: {Passes: {team_id: {$in: "{{user.teams}}"}}}}}
`), func(t *testing.T, w *world) {
		w.seed(&Paper{ID: 1, Notes: "kept"})
		db := w.as(user(1).in(7))
		var paper Paper
		w.affects(1, db.First(&paper, 1))
		w.seed(&Pass{PaperID: 1, TeamID: 7, ExpiresAt: time.Now()})
		paper.Title = "new"
		require.NoError(t, db.Save(&paper).Error)
		require.Equal(t, []string{"kept"}, column[Paper](t, db, "notes"))
	})
}

func TestRowGivesThePublicError(t *testing.T) {
	each(t, archiveConfig(t, `
entities:
  Paper: {rls: {read: {owner_id: "{{user.id}}"}}}
  Drawer: {rls: {read: true}}
`), func(t *testing.T, w *world) {
		w.seed(&Drawer{ID: 1}, &Paper{ID: 1, OwnerID: 1, Title: "x"})
		fails := "json(title)"
		if w.db.Name() == "postgres" {
			fails = "CAST(title AS int)"
		}
		query := "SELECT papers." + w.rowID() + ", " + fails + ", * FROM papers JOIN drawers USING (id) LEFT JOIN drawers again USING (id)"
		_, rowsErr := w.as(user(1)).Raw(query).Rows() //nolint:rowserrcheck,sqlclosecheck // it fails
		for name, err := range map[string]error{"Row": w.as(user(1)).Raw(query).Row().Err(), "Rows": rowsErr} {
			_, public := errors.AsType[*gormown.Error](err)
			require.Error(t, err, name)
			assert.Equal(t, errors.Is(err, gormown.ErrUnscopable), public, name)
		}
	})
}

func TestCascadeRemovesTheRowWithItsGrant(t *testing.T) {
	each(t, archiveConfig(t, `
entities:
  Space:
    rls: {read: {Seats: {user_id: "{{user.id}}"}}, delete: {Seats: {user_id: "{{user.id}}"}}}
  Seat: {rls: {read: true, delete: true}}
`), func(t *testing.T, w *world) {
		w.seed(&Space{ID: 1}, &Seat{SpaceID: 1, UserID: 1})
		w.affects(1, w.as(user(1)).Select("Seats").Delete(&Space{ID: 1}))
		require.Empty(t, w.snapshot()["spaces"])
	})
}

func TestRowsWithoutAnOwnerAreNotRelatedByIt(t *testing.T) {
	cfg := governing(&Lawsuit{})
	cfg.Policy = policyOf(t, `
entities:
  Lawsuit:
    relations: {Siblings: {entity: Lawsuit, keys: {owner_id: owner_id}}}
    rls: {read: {Siblings: {stage: open}}}
`)
	each(t, cfg, func(t *testing.T, w *world) {
		w.exec("INSERT INTO lawsuits (id, owner_id, stage) VALUES (1, 0, 'open'), (2, 0, 'closed'), (3, 5, 'open'), (4, 5, 'closed')")
		require.Equal(t, []string{"3", "4"}, seen[Lawsuit](w, user(1)))
	})
}

func TestStarOverMergedColumnsBesideASystemColumn(t *testing.T) {
	each(t, archiveConfig(t, `
entities:
  Paper: {rls: {read: true}, fields: {notes: {read: {owner_id: -1}}}}
  Drawer: {rls: {read: true}}
`), func(t *testing.T, w *world) {
		w.seed(&Drawer{ID: 1, OwnerID: 5}, &Drawer{ID: 3, OwnerID: 6}, &Paper{ID: 1, OwnerID: 5, Title: "a"}, &Paper{ID: 2, OwnerID: 5, Title: "b"})
		w.exec("UPDATE papers SET notes = NULL") // what the mask gives
		table := func(db *gorm.DB, query string) (cells []string) {
			rows, err := db.Raw(query).Rows()
			require.NoError(t, err, query)
			defer rows.Close()
			cells, err = rows.Columns()
			require.NoError(t, err)
			row := make([]any, len(cells))
			for i := range row {
				row[i] = new(sql.NullString)
			}
			for rows.Next() {
				require.NoError(t, rows.Scan(row...))
				for _, cell := range row {
					cells = append(cells, fmt.Sprint(cell))
				}
			}
			require.NoError(t, rows.Err())
			return cells
		}
		system := w.rowID()
		if w.isMySQL() { // its _rowid is only another name for the key, and is refused in a join
			system = "id"
		}
		for _, join := range []string{"JOIN drawers d USING (owner_id, id)", "LEFT JOIN drawers d USING (id)", "FULL JOIN drawers d USING (id)", "NATURAL JOIN drawers d"} {
			if w.isMySQL() && strings.HasPrefix(join, "FULL") { // it has no such join
				continue
			}
			query := "SELECT * FROM papers p " + join + " WHERE p." + system + " IS NOT NULL OR d.id > 0 ORDER BY p.id, d.id"
			require.Equal(t, table(w.db.WithContext(gormown.AsSystem(t.Context(), "test")), query), table(w.as(user(1)), query), query)
		}
	})
}
