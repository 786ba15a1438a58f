package ecosystem

import (
	"reflect"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/testdb"
)

// Note is what the four modes have in common.
type Note struct {
	ID      int64
	OwnerID int64  `owninguser:"true"`
	TeamID  *int64 `owningteam:"true"`
	Text    string
}

func (Note) TableName() string  { return "notes" }
func (Note) EntityName() string { return "Note" }

type (
	unixNote struct {
		Note
		Gone standInDeletedAt
	}
	milliNote struct {
		Note
		Gone standInDeletedAt `gorm:"softDelete:milli"`
	}
	flagNote struct {
		Note
		Gone standInDeletedAt `gorm:"softDelete:flag"`
	}
	mixedNote struct {
		Note
		Gone   standInDeletedAt `gorm:"softDelete:flag,DeletedAtField:GoneAt"`
		GoneAt *time.Time
	}
)

var deletionTime = time.Date(2030, 1, 31, 12, 0, 0, 0, time.UTC)

func TestSoftDeleteStandIn(t *testing.T) {
	t.Run("unix", softDeletes[unixNote](deletionTime.Unix(), nil))
	t.Run("milli", softDeletes[milliNote](deletionTime.UnixMilli(), nil))
	t.Run("flag", softDeletes[flagNote](1, nil))
	t.Run("mixed", softDeletes(1, func(t *testing.T, notes []mixedNote) {
		require.NotNil(t, notes[0].GoneAt)
		require.True(t, deletionTime.Equal(*notes[0].GoneAt))
		require.Nil(t, notes[1].GoneAt)
	}))
}

// softDeletes tests a model whose deleted rows hold mark. afterDelete can be nil.
func softDeletes[T any](mark int64, afterDelete func(*testing.T, []T)) func(*testing.T) {
	const own, shared, unseen = 1, 2, 3
	note := func(id, gone int64) *T {
		row := new(T)
		reflect.ValueOf(row).Elem().FieldByName("Note").Set(reflect.ValueOf(Note{ID: id, OwnerID: alice}))
		reflect.ValueOf(row).Elem().FieldByName("Gone").SetUint(uint64(gone))
		return row
	}
	run := func(t *testing.T, d *testdb.DB) {
		db, plain := d.Open(t, &gorm.Config{NowFunc: func() time.Time { return deletionTime }}), d.Open(t)
		require.NoError(t, plain.AutoMigrate(new(T)))
		require.NoError(t, plain.Exec("INSERT INTO notes (id, owner_id, team_id, text, gone) VALUES (?, ?, NULL, '', 0), (?, ?, ?, '', 0), (?, ?, NULL, '', 0)",
			own, alice, shared, bob, team, unseen, bob).Error)
		require.NoError(t, db.Use(gormown.New(gormown.Config{Models: []any{new(T)}, Policy: gormown.Policy{Roles: []gormown.Role{
			{Name: "member", Permissions: []string{"TABLE_Note_READ_TEAM"}},
			{Name: "editor", Permissions: []string{"TABLE_Note_CREATE_USER", "TABLE_Note_UPDATE_TEAM"}},
			{Name: "remover", Permissions: []string{"TABLE_Note_DELETE_USER"}},
		}}})))
		editor, remover, both := db.WithContext(asAlice("editor")), db.WithContext(asAlice("remover")), db.WithContext(asAlice("editor", "remover"))
		column := func(db *gorm.DB, name string) (list []int64) {
			require.NoError(t, db.Model(new(T)).Order("id").Pluck(name, &list).Error)
			return list
		}
		marks := func() []int64 { return column(plain.Unscoped(), "gone") }
		refusesToSet := func(gone int64) {
			t.Helper()
			before, db := stored[T](t, plain), editor.Unscoped().Session(&gorm.Session{})
			for name, err := range map[string]error{
				"update":     db.Model(note(own, 0)).Update("gone", gone).Error,
				"typed":      db.Model(note(own, 0)).Update("Gone", standInDeletedAt(gone)).Error,
				"expression": db.Model(note(own, 0)).UpdateColumn("gone", gorm.Expr("? - gone", mark)).Error,
				"table":      db.Table("notes").Where("id = ?", own).Update("gone", gone).Error,
				"save":       db.Save(note(own, gone)).Error,
				"upsert":     db.Clauses(clause.OnConflict{UpdateAll: true}).Create(note(own, gone)).Error,
			} {
				require.ErrorIs(t, err, gormown.ErrDenied, name)
			}
			require.Equal(t, before, stored[T](t, plain))
		}

		require.NoError(t, editor.Save(note(own, 0)).Error, "leaving the column as it is needs no delete")
		refusesToSet(mark)
		require.ErrorIs(t, editor.Delete(new(T), own).Error, gormown.ErrDenied)
		require.ErrorIs(t, both.Delete(new(T), shared).Error, gormown.ErrDenied)
		require.ErrorIs(t, both.Model(new(T)).Where("id = ?", shared).Update("gone", mark).Error, gormown.ErrDenied)
		require.Equal(t, []int64{0, 0, 0}, marks())

		require.NoError(t, remover.Where("id > 0").Delete(new(T)).Error, "deleting needs no update")
		require.Equal(t, []int64{mark, 0, 0}, marks())
		if afterDelete != nil {
			afterDelete(t, stored[T](t, plain))
		}
		require.Equal(t, []int64{shared}, column(editor, "id"))
		require.Equal(t, []int64{own, shared}, column(editor.Unscoped(), "id"))

		refusesToSet(0)
		require.NoError(t, both.Unscoped().Model(note(own, 0)).Update("gone", 0).Error)
		require.Equal(t, []int64{0, 0, 0}, marks())
		require.NoError(t, remover.Delete(note(own, 0)).Error)
		require.Equal(t, []int64{mark, 0, 0}, marks())

		require.NoError(t, remover.Unscoped().Where("id > 0").Delete(new(T)).Error)
		require.Equal(t, []int64{shared, unseen}, column(plain.Unscoped(), "id"))
	}
	return func(t *testing.T) { testdb.EachButMySQL(t, run) }
}
