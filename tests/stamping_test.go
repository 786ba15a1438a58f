package tests

import (
	"testing"

	"github.com/google/uuid"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gorm.io/gorm"

	"github.com/gormown/gormown"
)

func TestCreateStampsOwnerAndKey(t *testing.T) {
	three := func() []Task { return []Task{{Title: "a"}, {Title: "b"}, {Title: "c"}} }
	cases := map[string]struct {
		rows   int
		create func(*gorm.DB) *gorm.DB
	}{
		"struct":   {1, func(db *gorm.DB) *gorm.DB { return db.Create(&Task{Title: "a"}) }},
		"slice":    {3, func(db *gorm.DB) *gorm.DB { return db.Create(three()) }},
		"pointers": {2, func(db *gorm.DB) *gorm.DB { return db.Create(&[]*Task{{Title: "a"}, {Title: "b"}}) }},
		"array":    {2, func(db *gorm.DB) *gorm.DB { return db.Create(&[2]Task{{Title: "a"}, {Title: "b"}}) }},
		"batches":  {3, func(db *gorm.DB) *gorm.DB { return db.CreateInBatches(three(), 2) }},
		"Select":   {1, func(db *gorm.DB) *gorm.DB { return db.Select("Title").Create(&Task{Title: "a"}) }},
		"Omit": {1, func(db *gorm.DB) *gorm.DB {
			return db.Omit("OwningUserID", "created_by_id").Create(&Task{Title: "a"})
		}},
		"SkipHooks": {1, func(db *gorm.DB) *gorm.DB {
			return db.Session(&gorm.Session{SkipHooks: true}).Create(&Task{Title: "a"})
		}},
		"zero owner": {1, func(db *gorm.DB) *gorm.DB {
			return db.Create(&Task{BaseEntity: gormown.BaseEntity{OwningUserID: new(uuid.UUID)}, Title: "a"})
		}},
		"map": {1, func(db *gorm.DB) *gorm.DB { return db.Model(&Task{}).Create(map[string]any{"Title": "a"}) }},
		"map with a nil owner": {1, func(db *gorm.DB) *gorm.DB {
			return db.Model(&Task{}).Create(map[string]any{"title": "a", "owning_user_id": nil})
		}},
		"maps": {2, func(db *gorm.DB) *gorm.DB {
			return db.Model(&Task{}).Create([]map[string]any{{"title": "a"}, {"title": "b", "owning_user_id": alice}})
		}},
		"map without a model": {1, func(db *gorm.DB) *gorm.DB { return db.Table("tasks").Create(map[string]any{"title": "a"}) }},
		"FirstOrCreate":       {1, func(db *gorm.DB) *gorm.DB { return db.FirstOrCreate(&Task{}, Task{Title: "a"}) }},
	}
	each(t, governing(&Task{}), func(_ *testing.T, w *world) {
		for name, c := range cases {
			w.run(name, func(t *testing.T, w *world) {
				w.affects(c.rows, c.create(w.as(user(alice).in(red).crud("Task", "USER"))))

				var rows []Task
				w.affects(c.rows, w.plain.Find(&rows))
				for _, row := range rows {
					assert.NotZero(t, row.ID)
					assert.NotEmpty(t, row.Title)
					assert.Equal(t, &alice, row.OwningUserID)
					assert.Equal(t, &alice, row.CreatedByID)
					assert.Equal(t, &alice, row.UpdatedByID)
					assert.Nil(t, row.OwningTeamID)
					assert.Nil(t, row.ReviewerID, "only the main owner is stamped")
				}
			})
		}
	})
}

func TestCreateWithoutRead(t *testing.T) {
	each(t, governing(&Task{}, &Ticket{}), func(t *testing.T, w *world) {
		db := w.as(user(alice).can("Task", "CREATE_USER"))
		given := uuid.New()
		rows := []Task{{Title: "generated"}, {BaseEntity: keyed(given), Title: "given"}}
		w.affects(2, db.Create(&rows))
		assert.Equal(t, given, rows[1].ID)
		for _, row := range rows {
			assert.Equal(t, row.Title, stored[Task](w, "id = ?", row.ID).Title)
			assert.Equal(t, &alice, row.OwningUserID, "the struct shows its owner")
		}
		w.denied(func() *gorm.DB { return db.Find(&[]Task{}) })

		tickets := []Ticket{{Title: "a"}, {Title: "b"}}
		w.affects(2, w.as(user(7).can("Ticket", "CREATE_USER")).Create(&tickets))
		for _, ticket := range tickets {
			assert.Equal(t, ticket, stored[Ticket](w, "id = ?", ticket.ID))
		}
	})
}

func TestRefusedBatchLeavesNothing(t *testing.T) {
	batch := func() []*Task { return []*Task{{Title: "a"}, {Title: "b"}, task("for bob", bob, nobody)} }
	each(t, governing(&Task{}), func(_ *testing.T, w *world) {
		db := w.as(user(alice).crud("Task", "USER"))
		w.denied(func() *gorm.DB { return db.Create(batch()) })
		w.denied(func() *gorm.DB { return db.CreateInBatches(batch(), 2) })
		w.denied(func() *gorm.DB { return db.Session(&gorm.Session{SkipDefaultTransaction: true}).Create(batch()) })
		w.denied(func() *gorm.DB {
			return db.Model(&Task{}).Create([]map[string]any{{"title": "a"}, {"title": "b", "owning_user_id": bob}})
		})
	})
}

// Parcel's hook sends it to the user in RouteTo.
type Parcel struct {
	gormown.BaseEntity
	RouteTo uuid.UUID `gorm:"-"`
}

func (p *Parcel) BeforeSave(tx *gorm.DB) error {
	if p.RouteTo != nobody {
		tx.Statement.SetColumn("OwningUserID", ref(p.RouteTo))
	}
	return nil
}

func TestOwnerSetByHookIsJudged(t *testing.T) {
	each(t, governing(&Parcel{}), func(t *testing.T, w *world) {
		creator := user(alice).can("Parcel", "CREATE_USER")
		w.denied(func() *gorm.DB { return w.as(creator.can("Parcel", "ASSIGN_USER")).Create(&Parcel{RouteTo: bob}) })
		w.denied(func() *gorm.DB { return w.as(creator.can("Parcel", "CREATE_SYSTEM")).Create(&Parcel{RouteTo: bob}) })

		w.affects(1, w.as(creator.can("Parcel", "CREATE_SYSTEM", "ASSIGN_USER")).Create(&Parcel{RouteTo: bob}))
		row := stored[Parcel](w)
		assert.Equal(t, &bob, row.OwningUserID)

		row.RouteTo = carol
		w.denied(func() *gorm.DB { return w.as(user(bob).crud("Parcel", "USER")).Save(&row) })
	})
}

func TestUpdateStampsTheEditor(t *testing.T) {
	forged := gormown.BaseEntity{CreatedByID: ref(carol), UpdatedByID: ref(carol)}
	updates := map[string]func(*gorm.DB, *Task) *gorm.DB{
		"Update": func(db *gorm.DB, row *Task) *gorm.DB { return db.Model(row).Update("done", true) },
		"map":    func(db *gorm.DB, row *Task) *gorm.DB { return db.Model(row).Updates(map[string]any{"Done": true}) },
		"struct": func(db *gorm.DB, row *Task) *gorm.DB { return db.Model(row).Updates(Task{Done: true}) },
		"Select": func(db *gorm.DB, row *Task) *gorm.DB { return db.Model(row).Select("Done").Updates(Task{Done: true}) },
		"Omit": func(db *gorm.DB, row *Task) *gorm.DB {
			return db.Model(row).Omit("UpdatedByID").Updates(Task{Done: true})
		},
		"no hook": func(db *gorm.DB, row *Task) *gorm.DB { return db.Model(row).UpdateColumn("done", true) },
		"Save":    func(db *gorm.DB, row *Task) *gorm.DB { row.Done = true; return db.Save(row) },
		"forged struct": func(db *gorm.DB, row *Task) *gorm.DB {
			return db.Model(row).Updates(Task{BaseEntity: forged, Done: true})
		},
		"forged Save": func(db *gorm.DB, row *Task) *gorm.DB {
			row.Done, row.CreatedByID, row.UpdatedByID = true, ref(carol), ref(carol)
			return db.Save(row)
		},
		"Save without stamps": func(db *gorm.DB, row *Task) *gorm.DB {
			row.Done, row.CreatedByID, row.UpdatedByID = true, nil, nil
			return db.Save(row)
		},
	}
	each(t, governing(&Task{}), func(_ *testing.T, w *world) {
		for name, update := range updates {
			w.run(name, func(t *testing.T, w *world) {
				row := task("his", bob, red)
				row.CreatedByID, row.UpdatedByID = ref(bob), ref(bob)
				w.seed(row)
				w.affects(1, update(w.as(user(alice).in(red).crud("Task", "TEAM")), row))

				got := stored[Task](w)
				assert.True(t, got.Done)
				assert.Equal(t, &alice, got.UpdatedByID)
				assert.Equal(t, &bob, got.CreatedByID)
				assert.Equal(t, &bob, got.OwningUserID)
			})
		}
	})
}

func TestStampsCannotBeForged(t *testing.T) {
	each(t, governing(&Task{}), func(t *testing.T, w *world) {
		db := w.as(user(alice).crud("Task", "SYSTEM").can("Task", "ASSIGN_SYSTEM"))
		row := Task{BaseEntity: gormown.BaseEntity{OwningUserID: ref(bob), CreatedByID: ref(carol), UpdatedByID: ref(carol)}}
		w.affects(1, db.Create(&row))
		for _, got := range []Task{row, stored[Task](w)} {
			assert.Equal(t, &alice, got.CreatedByID)
			assert.Equal(t, &alice, got.UpdatedByID)
		}

		for _, name := range []string{"CreatedByID", "created_by_id", "UpdatedByID", "updated_by_id"} {
			for _, value := range []any{carol, alice, nil} {
				w.denied(func() *gorm.DB { return db.Model(&Task{}).Create(map[string]any{"title": "new", name: value}) })
				w.denied(func() *gorm.DB { return db.Model(&row).Updates(map[string]any{"title": "new", name: value}) })
				w.denied(func() *gorm.DB { return db.Model(&row).Update(name, value) })
			}
		}
	})
}

// Article records who wrote and who edited it, by id and by address.
type Article struct {
	ID        int
	OwnerID   int `owninguser:"true"`
	Title     string
	WriterID  int    `createdby:"true"`
	EditorID  *int   `updatedby:"true"`
	CreatedBy string `createdby:"email"`
	UpdatedBy string `updatedby:"email"`
}

func TestStampsByIDAndEmail(t *testing.T) {
	each(t, governing(&Article{}), func(t *testing.T, w *world) {
		writer, editor := user(1).crud("Article", "USER"), user(2).crud("Article", "SYSTEM")
		writer.Email, editor.Email = "alice@example.com", "bob@example.com"

		row := Article{Title: "draft", CreatedBy: "carol@example.com"}
		w.affects(1, w.as(writer).Create(&row))
		want := Article{row.ID, 1, "draft", 1, new(1), writer.Email, writer.Email}
		require.Equal(t, want, stored[Article](w))

		w.affects(1, w.as(editor).Model(&row).Update("title", "final"))
		want.Title, want.EditorID, want.UpdatedBy = "final", new(2), editor.Email
		assert.Equal(t, want, stored[Article](w))
		w.denied(func() *gorm.DB { return w.as(editor).Model(&row).Update("created_by", editor.Email) })

		// A caller without an address cannot supply one either.
		writer.Email = ""
		w.affects(1, w.as(writer).Create(&Article{Title: "unsigned", CreatedBy: "carol@example.com"}))
		assert.Empty(t, stored[Article](w, "title = 'unsigned'").CreatedBy)
	})
}

func TestCallersMapIsReusable(t *testing.T) {
	each(t, governing(&Task{}), func(t *testing.T, w *world) {
		w.seed(task("hers", alice, nobody), task("his", bob, nobody))
		changes := map[string]any{"done": true}
		for _, id := range []uuid.UUID{alice, bob} {
			w.affects(1, w.as(user(id).crud("Task", "USER")).Model(&Task{}).Where("title <> ''").Updates(changes))
			assert.Equal(t, &id, stored[Task](w, "owning_user_id = ?", id).UpdatedByID)
		}
	})
}
