package tests

import (
	"errors"
	"fmt"
	"testing"

	"github.com/google/uuid"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"github.com/gormown/gormown"
)

// erpAssigner is alice, who may write every row and assigns at one level.
func erpAssigner(level string) caller {
	c := erpUser(alice).crud("Task", "SYSTEM")
	if level == "" {
		return c
	}
	return c.can("Task", "ASSIGN_"+level)
}

func erpOnKey(columns ...string) clause.OnConflict {
	return clause.OnConflict{Columns: []clause.Column{{Name: "id"}}, DoUpdates: clause.AssignmentColumns(columns)}
}

// erpHandOvers are the ways to give a loaded row to another user.
var erpHandOvers = map[string]func(db *gorm.DB, row *ERPTask, to uuid.UUID) *gorm.DB{
	"Update": func(db *gorm.DB, row *ERPTask, to uuid.UUID) *gorm.DB {
		return db.Model(row).Update("owning_user_id", to)
	},
	"UpdateColumn": func(db *gorm.DB, row *ERPTask, to uuid.UUID) *gorm.DB {
		return db.Model(row).UpdateColumn("owning_user_id", to.String())
	},
	"Updates with a struct": func(db *gorm.DB, row *ERPTask, to uuid.UUID) *gorm.DB {
		return db.Model(row).Updates(erpNew("", to))
	},
	"Updates with the row": func(db *gorm.DB, row *ERPTask, to uuid.UUID) *gorm.DB {
		row.OwningUserID = &to
		return db.Updates(row)
	},
	"Updates with Select": func(db *gorm.DB, row *ERPTask, to uuid.UUID) *gorm.DB {
		row.OwningUserID = &to
		return db.Select("OwningUserID").Updates(row)
	},
	"Update of a slice": func(db *gorm.DB, row *ERPTask, to uuid.UUID) *gorm.DB {
		return db.Model(&[]*ERPTask{row, {BaseEntity: keyed(uuid.New())}}).Update("owning_user_id", to)
	},
	"Save": func(db *gorm.DB, row *ERPTask, to uuid.UUID) *gorm.DB {
		row.OwningUserID = &to
		return db.Save(row)
	},
	"Save of a slice": func(db *gorm.DB, row *ERPTask, to uuid.UUID) *gorm.DB {
		row.OwningUserID = &to
		return db.Save([]*ERPTask{row})
	},
	"upsert of all columns": func(db *gorm.DB, row *ERPTask, to uuid.UUID) *gorm.DB {
		row.OwningUserID = &to
		return db.Clauses(clause.OnConflict{UpdateAll: true}).Create(row)
	},
	"upsert of the owner": func(db *gorm.DB, row *ERPTask, to uuid.UUID) *gorm.DB {
		row.OwningUserID = &to
		return db.Clauses(erpOnKey("owning_user_id")).Create(row)
	},
	"upsert of the owner and the place": func(db *gorm.DB, row *ERPTask, to uuid.UUID) *gorm.DB {
		row.OwningUserID = &to
		return db.Clauses(erpOnKey("owning_user_id", "unit", "org")).Create(row)
	},
}

func TestUnitIsStampedFromTheMainOwner(t *testing.T) {
	each(t, erpConfig(&erpDirectory{}), func(t *testing.T, w *world) {
		given, ofTeam := erpNew("given", carol), &ERPTask{BaseEntity: owned(nobody, red), Title: "team's"}
		given.Unit = "hq"
		rows := []*ERPTask{{Title: "own"}, erpNew("carol's", carol), erpNew("erin's", erpErin), given, ofTeam}
		w.affects(len(rows), w.as(erpAssigner("SYSTEM")).Create(rows))
		for i, want := range []erpPlace{{"sales", "acme"}, {"support", "acme"}, {"abroad", "globex"}, {"hq", "acme"}, {"sales", "acme"}} {
			assert.Equal(t, want, rows[i].place(), "the struct of %s", rows[i].Title)
			assert.Equal(t, want, stored[ERPTask](w, rows[i].ID).place(), rows[i].Title)
		}
		w.affects(1, w.as(erpAssigner("SYSTEM")).Model(&ERPTask{}).Create(map[string]any{"title": "map", "owning_user_id": carol}))
		assert.Equal(t, erpPeople[carol], stored[ERPTask](w, "title = 'map'").place())
	})
}

func TestUnitMovesWithTheOwner(t *testing.T) {
	each(t, erpConfig(&erpDirectory{}), func(_ *testing.T, w *world) {
		for name, handOver := range erpHandOvers {
			w.run(name, func(t *testing.T, w *world) {
				row, db := erpTask("row", bob), w.as(erpAssigner("SYSTEM"))
				w.seed(row)
				for _, to := range []uuid.UUID{carol, erpErin, alice} {
					w.writes(1, handOver(db, row, to))
					require.Equal(t, erpPeople[to], stored[ERPTask](w).place())
					assert.Equal(t, erpPeople[to], row.place(), "the struct")

					w.affects(1, db.Save(row))
					assert.Equal(t, &to, stored[ERPTask](w).OwningUserID)
					require.Equal(t, erpPeople[to], stored[ERPTask](w).place(), "after one more Save")
				}
			})
			w.run(name+" to the same owner", func(t *testing.T, w *world) {
				row := erpTask("row", bob)
				row.Unit = "hq"
				w.seed(row)
				w.writes(1, handOver(w.as(erpAssigner("")), row, bob))
				assert.Equal(t, "hq", stored[ERPTask](w).Unit)
				assert.Equal(t, "hq", row.Unit, "the struct")
			})
			w.run(name+" beyond the level", func(t *testing.T, w *world) {
				w.seed(erpTask("row", bob))
				for level, to := range map[string]uuid.UUID{"USER": carol, "TEAM": carol, "BUSINESSUNIT": carol, "ORGANIZATION": erpErin} {
					row := stored[ERPTask](w)
					w.denied(func() *gorm.DB { return handOver(w.as(erpAssigner(level)), &row, to) })
					assert.Equal(t, erpPeople[bob], row.place(), "the struct")
				}
			})
		}
	})
}

func TestUnitMovesOnlyOnRowsThatChangeOwner(t *testing.T) {
	each(t, erpConfig(&erpDirectory{}), func(_ *testing.T, w *world) {
		for name, write := range map[string]func(*gorm.DB, []*ERPTask) *gorm.DB{
			"by condition": func(db *gorm.DB, _ []*ERPTask) *gorm.DB {
				return db.Model(&ERPTask{}).Where("title <> ''").Update("owning_user_id", carol)
			},
			"Save of a slice": func(db *gorm.DB, rows []*ERPTask) *gorm.DB { return db.Save(rows) },
			"upsert": func(db *gorm.DB, rows []*ERPTask) *gorm.DB {
				return db.Clauses(erpOnKey("owning_user_id")).Create(rows)
			},
		} {
			w.run(name, func(t *testing.T, w *world) {
				moves, stays := erpTask("moves", bob), erpTask("stays", carol)
				stays.Unit = "hq"
				w.seed(moves, stays)
				moves.OwningUserID = &carol
				w.writes(2, write(w.as(erpAssigner("ORGANIZATION")), []*ERPTask{moves, stays}))
				assert.Equal(t, "support", stored[ERPTask](w, moves.ID).Unit)
				assert.Equal(t, "hq", stored[ERPTask](w, stays.ID).Unit)
			})
		}
	})
}

func TestUnitMovesInAnUpsertOnAnotherKey(t *testing.T) {
	each(t, erpConfig(&erpDirectory{}), func(t *testing.T, w *world) {
		code, row, sent := "T-1", erpTask("row", bob), erpNew("sent", carol)
		row.Code, sent.Code = &code, &code
		w.seed(row)
		onCode := clause.OnConflict{Columns: []clause.Column{{Name: "code"}}, UpdateAll: true}
		w.merges(0, 1, w.as(erpAssigner("ORGANIZATION")).Clauses(onCode).Create(sent))
		assert.Equal(t, erpPeople[carol], stored[ERPTask](w, row.ID).place())
		assert.Equal(t, erpPeople[carol], sent.place(), "the struct")
	})
}

func TestUnitGivenWithTheOwnerIsKept(t *testing.T) {
	each(t, erpConfig(&erpDirectory{}), func(t *testing.T, w *world) {
		saved, updated, db := erpTask("saved", bob), erpTask("updated", bob), w.as(erpAssigner("ORGANIZATION"))
		w.seed(saved, updated)
		saved.OwningUserID, saved.Unit = &carol, "hq"
		w.affects(1, db.Save(saved))
		assert.Equal(t, "hq", stored[ERPTask](w, saved.ID).Unit)
		w.affects(1, db.Model(updated).Updates(map[string]any{"owning_user_id": carol, "unit": "sales"}))
		assert.Equal(t, "sales", stored[ERPTask](w, updated.ID).Unit)
	})
}

func TestUnitAndOrganizationLimitMoves(t *testing.T) {
	each(t, erpConfig(&erpDirectory{}), func(_ *testing.T, w *world) {
		for _, c := range []struct {
			to               erpPlace
			field, permitted string
			refused          []string
		}{
			{erpPlace{"support", "acme"}, "Unit", "ORGANIZATION", []string{"", "USER", "TEAM", "BUSINESSUNIT"}},
			{erpPlace{"abroad", "acme"}, "Unit", "SYSTEM", []string{"", "BUSINESSUNIT", "ORGANIZATION"}},
			{erpPlace{"sales", "globex"}, "Org", "SYSTEM", []string{"", "USER", "TEAM", "BUSINESSUNIT", "ORGANIZATION"}},
		} {
			for name, write := range map[string]func(*gorm.DB) *gorm.DB{
				"create": func(db *gorm.DB) *gorm.DB { return db.Create(&ERPTask{Title: "moved", Unit: c.to.unit, Org: c.to.org}) },
				"update": func(db *gorm.DB) *gorm.DB {
					return db.Where("title = 'own'").Updates(&ERPTask{Title: "moved", Unit: c.to.unit, Org: c.to.org})
				},
			} {
				w.run(fmt.Sprint(name, c.to), func(t *testing.T, w *world) {
					w.seed(erpTask("own", alice))
					for _, level := range c.refused {
						refusal := w.denied(func() *gorm.DB { return write(w.as(erpAssigner(level))) })
						assert.Equal(t, c.field, refusal.Field)
						assert.Equal(t, "TABLE_Task_ASSIGN_"+c.permitted, refusal.Permission)
					}
					w.writes(1, write(w.as(erpAssigner(c.permitted))))
					assert.Equal(t, c.to, stored[ERPTask](w, "title = 'moved'").place())
				})
			}
		}
		w.run("out of all", func(_ *testing.T, w *world) {
			row := erpTask("own", alice)
			w.seed(row)
			w.denied(func() *gorm.DB { return w.as(erpAssigner("BUSINESSUNIT")).Model(row).Update("unit", "") })
			w.denied(func() *gorm.DB { return w.as(erpAssigner("ORGANIZATION")).Model(row).Update("org", "") })
		})
	})
}

func TestUnitRefusalNamesThePermissionThatWouldDo(t *testing.T) {
	each(t, erpConfig(&erpDirectory{}), func(t *testing.T, w *world) {
		row := erpTask("in support", carol)
		w.seed(row)
		refusal := w.denied(func() *gorm.DB { return w.as(erpAssigner("")).Model(row).Update("unit", "sales") })
		assert.Equal(t, "TABLE_Task_ASSIGN_USER", refusal.Permission, "into the caller's own unit")
		for to, level := range map[uuid.UUID]string{carol: "ORGANIZATION", erpErin: "SYSTEM"} {
			for _, held := range []string{"", "USER", "BUSINESSUNIT"} {
				refusal := w.denied(func() *gorm.DB { return w.as(erpAssigner(held)).Create(erpNew("new", to)) })
				assert.Equal(t, "TABLE_Task_ASSIGN_"+level, refusal.Permission, "holding %q", held)
			}
		}
	})
}

func TestUnitWithoutDirectory(t *testing.T) {
	each(t, erpConfig(nil), func(_ *testing.T, w *world) {
		for name, handOver := range erpHandOvers {
			w.run(name, func(t *testing.T, w *world) {
				row := erpTask("row", bob)
				w.seed(row)
				w.writes(1, handOver(w.as(erpAssigner("USER")), row, carol))
				assert.Equal(t, &carol, stored[ERPTask](w).OwningUserID)
				assert.Equal(t, erpPeople[bob], stored[ERPTask](w).place())
			})
		}
		for _, level := range []string{"BUSINESSUNIT", "ORGANIZATION"} {
			w.run(level, func(t *testing.T, w *world) {
				w.seed(erpTask("row", bob))
				db := w.as(erpAssigner(level))
				w.affects(1, erpHandOver(db, "row", alice))
				assert.Equal(t, &alice, stored[ERPTask](w).OwningUserID)
				assert.Contains(t, w.denied(func() *gorm.DB { return erpHandOver(db, "row", bob) }).Hint, "Directory")
				w.denied(func() *gorm.DB { return db.Model(&ERPTask{}).Where("title = 'row'").Update("unit", "support") })
			})
		}
	})
}

func TestUnitBatchAsksAFewTimes(t *testing.T) {
	directory := &erpDirectory{}
	each(t, erpConfig(directory), func(t *testing.T, w *world) {
		owners, rows := []uuid.UUID{bob, carol, erpDave, erpFred}, make([]*ERPTask, 40)
		for i := range rows {
			rows[i] = erpNew("row", owners[i%len(owners)])
		}
		for shift, write := range []func(*gorm.DB, any) *gorm.DB{(*gorm.DB).Create, (*gorm.DB).Save} {
			for i, row := range rows {
				row.OwningUserID = &owners[(i+shift)%len(owners)]
			}
			directory.asked = 0
			w.writes(len(rows), write(w.as(erpAssigner("ORGANIZATION")), rows))
			assert.LessOrEqual(t, directory.asked, 2, "once for the users and once for the units")
			for _, row := range rows {
				assert.Equal(t, erpPeople[*row.OwningUserID], stored[ERPTask](w, row.ID).place())
			}
		}
	})
}

func TestUnitDirectoryFails(t *testing.T) {
	down, directory := errors.New("the directory is down"), &erpDirectory{}
	cfg := erpConfig(directory)
	cfg.Policy.IncludeSubUnits = true
	each(t, cfg, func(t *testing.T, w *world) {
		w.seed(erpTask("row", bob))
		db, reader := w.as(erpAssigner("ORGANIZATION")), w.as(erpUser(alice, "Workers"))
		directory.err = down
		w.unchanged(func() {
			for name, handOver := range erpHandOvers {
				row := stored[ERPTask](w)
				assert.ErrorIs(t, handOver(db, &row, carol).Error, down, name)
			}
			assert.ErrorIs(t, db.Create([]*ERPTask{{Title: "own"}, erpNew("carol's", carol)}).Error, down)
			assert.ErrorIs(t, db.Create(&ERPTask{Unit: "support"}).Error, down)
			assert.ErrorIs(t, reader.Find(&[]ERPTask{}).Error, down)
		})

		directory.err = nil // a failure is not remembered
		assert.Equal(t, []string{"row"}, column[ERPTask](t, reader, "title"))
		w.affects(1, erpHandOver(db, "row", carol))
	})
}

// ERPSeat is a table that only erpTables reads.
type ERPSeat struct{ ID, Unit, Parent string }

// erpTables is a directory in the same database.
type erpTables struct{}

func (erpTables) Locate(tx *gorm.DB, users []any) ([]gormown.Placement, error) {
	var seats []ERPSeat
	err := tx.Where("id IN ?", users).Find(&seats).Error
	var placements []gormown.Placement // too short, if a user has no seat
	for _, seat := range seats {
		placements = append(placements, gormown.Placement{BusinessUnitID: seat.Unit, OrganizationID: "acme"})
	}
	return placements, err
}

func (erpTables) Units(tx *gorm.DB, _ any) (units []gormown.Unit, err error) {
	var seats []ERPSeat
	err = tx.Find(&seats).Error
	for _, seat := range seats {
		units = append(units, gormown.Unit{ID: seat.Unit, ParentID: seat.Parent})
	}
	return units, err
}

func TestUnitDirectoryInTheDatabase(t *testing.T) {
	cfg := erpConfig(erpTables{})
	cfg.Policy.IncludeSubUnits = true
	each(t, cfg, func(t *testing.T, w *world) {
		w.seed(erpTask("row", bob), erpTask("east", erpDave), erpTask("support", carol))
		w.seed(&ERPSeat{"a", "east", "sales"}, &ERPSeat{"b", "sales", "east"}) // a cycle
		assert.Equal(t, []string{"east", "row"}, column[ERPTask](t, w.as(erpUser(alice, "Workers")), "title"))

		db := w.as(erpAssigner("ORGANIZATION"))
		w.unchanged(func() { assert.ErrorContains(t, erpHandOver(db, "row", carol).Error, "directory") })
		require.NoError(t, db.Transaction(func(tx *gorm.DB) error {
			w.affects(1, tx.WithContext(gormown.AsSystem(t.Context(), "hiring")).Create(&ERPSeat{ID: carol.String(), Unit: "lab"}))
			return erpHandOver(tx, "row", carol).Error
		}))
		assert.Equal(t, "lab", stored[ERPTask](w, "title = 'row'").Unit)
	}, &ERPSeat{})
}
