package tests

import (
	"database/sql"
	"testing"

	"github.com/google/uuid"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gorm.io/gorm"

	"github.com/gormown/gormown"
)

// Schemas that an application had before it used gormown.
type (
	intKeyed struct {
		gorm.Model
		Title  string
		UserID uint `owninguser:"true"`
		TeamID uint `owningteam:"true"`
	}
	stringKeyed struct {
		Slug  string `gorm:"primaryKey"`
		Title string
		Login string `owninguser:"true"`
		Org   string `owningteam:"true"`
	}
	uuidKeyed struct {
		ID     uuid.UUID `gorm:"type:uuid"`
		Title  string
		UserID uuid.UUID     `gorm:"type:uuid" owninguser:"true"`
		TeamID uuid.NullUUID `gorm:"type:uuid" owningteam:"true"`
	}
	compositeKeyed struct {
		Region string `gorm:"primaryKey"`
		Serial int    `gorm:"primaryKey;autoIncrement:false"`
		Title  string
		UserID int32 `owninguser:"true"`
		TeamID int16 `owningteam:"true"`
	}
	pointerOwned struct {
		ID     int
		Title  string
		UserID *int64  `owninguser:"true"`
		TeamID *string `owningteam:"true"`
	}
	nullOwned struct {
		ID     int
		Title  string
		UserID sql.NullString `owninguser:"true"`
		TeamID sql.NullInt64  `owningteam:"true"`
	}
	genericNullOwned struct {
		ID     int
		Title  string
		UserID sql.Null[int64]  `owninguser:"true"`
		TeamID sql.Null[string] `owningteam:"true"`
	}
	custody struct {
		UserID int `owninguser:"true"`
		TeamID int `owningteam:"true"`
	}
	prefixOwned struct {
		ID      int
		Title   string
		UserID  int     // not an owner, though it has the name of one
		Custody custody `gorm:"embedded;embeddedPrefix:held_"`
	}
	oddlyNamed struct {
		ID     int `gorm:"column:RecordNo;primaryKey"`
		Title  string
		Holder int `gorm:"column:HeldBy" owninguser:"true"`
		Crew   int `gorm:"column:group" owningteam:"true"`
	}
	gormTagged struct {
		ID     int
		Title  string
		UserID int `gorm:"index;owninguser"`
		TeamID int `gorm:"owningteam;column:crew"`
	}
)

func (oddlyNamed) TableName() string { return "LegacyRecords" }

func TestExistingSchemas(t *testing.T) {
	numbers := [4]any{1, 2, 10, 20}
	cases := []struct {
		entity     string
		row        func(n int, title string) any // has a key and no owner
		user, team string                        // the owner columns
		ids        [4]any                        // the caller, a stranger, and a team of each
	}{
		{"intKeyed", func(n int, s string) any { return &intKeyed{Model: gorm.Model{ID: uint(n)}, Title: s} }, "user_id", "team_id", numbers},
		{"stringKeyed", func(n int, s string) any { return &stringKeyed{Slug: string(rune('a' + n)), Title: s} }, "login", "org", [4]any{"o'hara", "O'HARA", `a,"b"\{`, "a"}},
		{"uuidKeyed", func(n int, s string) any { return &uuidKeyed{ID: uuid.UUID{byte(n)}, Title: s} }, "user_id", "team_id", [4]any{alice, bob, red, blue}},
		{"compositeKeyed", func(n int, s string) any { return &compositeKeyed{Region: "eu", Serial: n, Title: s} }, "user_id", "team_id", numbers},
		{"pointerOwned", func(n int, s string) any { return &pointerOwned{ID: n, Title: s} }, "user_id", "team_id", [4]any{int64(1<<53 + 1), int64(1 << 53), "10", "010"}},
		{"nullOwned", func(n int, s string) any { return &nullOwned{ID: n, Title: s} }, "user_id", "team_id", [4]any{"alice", "bob", int64(1<<53 + 1), int64(1 << 53)}},
		{"genericNullOwned", func(n int, s string) any { return &genericNullOwned{ID: n, Title: s} }, "user_id", "team_id", [4]any{1, 2, "red", "blue"}},
		{"prefixOwned", func(n int, s string) any { return &prefixOwned{ID: n, Title: s, UserID: 1} }, "held_user_id", "held_team_id", numbers},
		{"oddlyNamed", func(n int, s string) any { return &oddlyNamed{ID: n, Title: s} }, "HeldBy", "group", numbers},
		{"gormTagged", func(n int, s string) any { return &gormTagged{ID: n, Title: s} }, "user_id", "crew", numbers},
	}
	var cfg gormown.Config
	for _, c := range cases {
		cfg.Models = append(cfg.Models, c.row(0, ""))
	}
	each(t, cfg, func(_ *testing.T, w *world) {
		for _, c := range cases {
			w.run(c.entity, func(t *testing.T, w *world) {
				me, stranger, myTeam, otherTeam := c.ids[0], c.ids[1], c.ids[2], c.ids[3]
				seen := func(db *gorm.DB) (all []string) {
					require.NoError(t, db.Model(c.row(0, "")).Order("title").Pluck("title", &all).Error)
					return all
				}
				const own, teams, foreign, unowned = 1, 2, 3, 4
				w.seed(c.row(teams, "team"), c.row(foreign, "foreign"), c.row(unowned, "unowned"))
				w.affects(1, w.plain.Model(c.row(teams, "")).Updates(map[string]any{c.user: stranger, c.team: myTeam}))
				w.affects(1, w.plain.Model(c.row(foreign, "")).Updates(map[string]any{c.user: stranger, c.team: otherTeam}))
				who := user(me).in(myTeam).crud(c.entity, "USER")
				db := w.as(who.can(c.entity, "READ_TEAM"))

				created := c.row(own, "own")
				w.affects(1, db.Create(created))
				mine := w.plain.Where(map[string]any{c.user: me})
				if login, ok := me.(string); ok && w.isMySQL() { // its = ignores letter case
					mine = w.plain.Where("CAST("+c.user+" AS BINARY) = ?", login)
				}
				assert.Equal(t, []string{"own"}, seen(mine))
				assert.Equal(t, []string{"own"}, seen(w.as(who)))
				assert.Equal(t, []string{"own", "team"}, seen(db))

				w.writes(1, db.Save(created))
				w.affects(1, db.Model(c.row(own, "")).Update("title", "edited"))
				w.denied(func() *gorm.DB { return db.Model(c.row(teams, "")).Update("title", "taken") })
				w.missed(func() *gorm.DB { return db.Model(c.row(foreign, "")).Update("title", "taken") })
				w.missed(func() *gorm.DB { return db.Delete(c.row(unowned, "")) })
				w.denied(func() *gorm.DB { return db.Delete(c.row(teams, "")) })
				w.denied(func() *gorm.DB { return db.Save(c.row(foreign, "taken")) })

				assigner := w.as(who.can(c.entity, "ASSIGN_TEAM"))
				w.denied(func() *gorm.DB { return db.Model(c.row(own, "")).Update(c.user, stranger) })
				w.denied(func() *gorm.DB { return assigner.Model(c.row(own, "")).Update(c.user, nil) })
				w.denied(func() *gorm.DB { return assigner.Model(c.row(own, "")).Update(c.team, otherTeam) })
				w.affects(1, assigner.Model(c.row(own, "")).Update(c.team, myTeam))
				assert.Equal(t, []string{"edited", "team"}, seen(w.plain.Where(map[string]any{c.team: myTeam})))

				w.affects(1, db.Delete(c.row(own, "")))
				assert.Equal(t, []string{"foreign", "team", "unowned"}, seen(w.plain))
			})
		}
	})
}

// mixedOwned has owner columns of three SQL types.
type mixedOwned struct {
	ID     int
	Title  string
	Login  string     `owninguser:"true"`
	Number *int64     `owninguser:"true"`
	GUID   *uuid.UUID `owninguser:"true" gorm:"type:uuid"`
	AsText *uuid.UUID `owninguser:"true" gorm:"type:text"`
}

func TestOwnerColumnsOfDifferentTypes(t *testing.T) {
	each(t, governing(&mixedOwned{}), func(_ *testing.T, w *world) {
		for name, c := range map[string]struct {
			id    any
			login string
			want  []string
		}{
			"uuid":         {alice, alice.String(), []string{"guid", "guid as login", "guid as text"}},
			"uuid as text": {alice.String(), alice.String(), []string{"guid", "guid as login", "guid as text"}},
			"integer":      {7, "7", []string{"number", "number as login"}},
			"digits":       {"7", "7", []string{"number", "number as login"}},
			"name":         {"carol", "carol", []string{"name"}},
		} {
			w.run(name, func(t *testing.T, w *world) {
				w.seed([]mixedOwned{
					{Title: "guid", GUID: &alice}, {Title: "guid as text", AsText: &alice}, {Title: "guid as login", Login: alice.String()},
					{Title: "number", Number: new(int64(7))}, {Title: "number as login", Login: "7"},
					{Title: "name", Login: "carol"}, {Title: "zeros", Number: new(int64), GUID: new(uuid.UUID)},
				})
				db := w.as(user(c.id).crud("mixedOwned", "USER"))
				assert.Equal(t, c.want, column[mixedOwned](t, db, "title"))
				w.affects(len(c.want), db.Delete(&mixedOwned{}, "title <> ''"))
				assert.Len(t, column[mixedOwned](t, w.plain, "title"), 7-len(c.want))

				// The first owner field is the main one.
				row := mixedOwned{Title: "new"}
				w.affects(1, db.Create(&row))
				assert.Equal(t, mixedOwned{ID: row.ID, Title: "new", Login: c.login}, stored[mixedOwned](w, "title = 'new'"))
			})
		}
	})
}

// allInGormTag spells every field tag inside GORM's own.
type allInGormTag struct {
	ID      int
	UserID  int    `gorm:"owninguser"`
	Number  int    `gorm:"uireadonly"`
	Kind    int    `gorm:"not null;uicreateonly"`
	Budget  int    `gorm:"readroles:payroll,hr;writeroles:hr"`
	Creator int    `gorm:"createdby"`
	Editor  string `gorm:"updatedby:email"`
}

func TestFieldTagsInsideGormTag(t *testing.T) {
	each(t, staffConfig(&allInGormTag{}), func(t *testing.T, w *world) {
		who := user(1).crud("allInGormTag", "USER")
		who.Email = "alice@example.com"
		w.affects(1, w.as(who.with("hr")).Create(&allInGormTag{Kind: 2, Budget: 3}))
		require.Equal(t, allInGormTag{1, 1, 0, 2, 3, 1, who.Email}, stored[allInGormTag](w))

		for role, budget := range map[string]int{"": 0, "payroll": 3, "hr": 3} {
			var got allInGormTag
			w.affects(1, w.as(who.with(role)).First(&got))
			assert.Equal(t, budget, got.Budget, role)
		}
		for _, name := range []string{"number", "kind", "budget", "creator"} {
			w.denied(func() *gorm.DB { return w.as(who.with("payroll")).Model(&allInGormTag{ID: 1}).Update(name, 9) })
		}
	})
}

// redeclared makes BaseEntity's owner a field that is set once.
type redeclared struct {
	gormown.BaseEntity
	Title        string
	OwningUserID *uuid.UUID `gorm:"size:36" uicreateonly:"true"`
}

func TestRedeclaredOwningUserID(t *testing.T) {
	each(t, governing(&redeclared{}), func(t *testing.T, w *world) {
		db := w.as(user(alice).crud("redeclared", "USER").can("redeclared", "CREATE_SYSTEM", "ASSIGN_SYSTEM"))
		own := redeclared{Title: "own"}
		w.affects(1, db.Create(&own))
		w.affects(1, db.Create(&redeclared{Title: "his", OwningUserID: ref(bob)}))

		assert.Equal(t, &alice, own.OwningUserID)
		assert.Equal(t, &bob, stored[redeclared](w, "title = 'his'").OwningUserID)
		assert.Equal(t, []string{"own"}, column[redeclared](t, db, "title"))
		w.denied(func() *gorm.DB { return db.Model(&own).Update("OwningUserID", bob) })
	})
}

func TestBaseEntityColumns(t *testing.T) {
	each(t, governing(&Task{}), func(t *testing.T, w *world) {
		indexes, err := w.plain.Migrator().GetIndexes(&Task{})
		require.NoError(t, err)
		var leading []string
		for _, index := range indexes {
			leading = append(leading, index.Columns()[0])
		}
		assert.Subset(t, leading, []string{"owning_user_id", "owning_team_id"})

		if w.dialect == "postgres" {
			columns, err := w.plain.Migrator().ColumnTypes(&Task{})
			require.NoError(t, err)
			var native []string
			for _, c := range columns {
				if c.DatabaseTypeName() == "uuid" {
					native = append(native, c.Name())
				}
			}
			assert.Subset(t, native, []string{"id", "owning_user_id", "owning_team_id", "created_by_id", "updated_by_id"})
		}
	})
}
