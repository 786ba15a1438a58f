package tests

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"github.com/gormown/gormown"
)

// A post is behind the wall of its tenant. Comments follow posts, and replies comments.
type (
	WallPost struct {
		ID                   int
		AuthorID             string `owninguser:"true"`
		Tenant, Name, Status string
		Score                int
		Comments             []WallComment `gorm:"foreignKey:PostID"`
		Labels               []WallLabel   `gorm:"many2many:wall_links"`
	}
	WallComment struct {
		ID     int
		Name   string
		PostID *int
		Post   *WallPost
	}
	WallReply struct {
		ID, WallCommentID int
		Name              string
	}
	WallLabel struct {
		ID           int
		Tenant, Name string
	}
)

func wallConfig(change func(post *gormown.EntityPolicy)) gormown.Config {
	tenant := gormown.Where("tenant", gormown.OpEq, gormown.UserOrganization)
	draft, low := gormown.Where("status", gormown.OpEq, "draft"), gormown.Where("score", gormown.OpLt, 10)
	cfg := governing(&WallPost{}, &WallComment{}, &WallReply{}, &WallLabel{})
	cfg.Policy.Roles = []gormown.Role{
		{Name: "root", Default: gormown.AllowAll},
		{Name: "author", Permissions: user(nil).crud("WallPost", "USER").can("WallPost", "READ_SYSTEM").Roles},
		{Name: "drafter", Default: gormown.ReadOnlyAll, Rules: []gormown.Rule{{Allow: []string{"write"}, Entity: "WallPost", Where: draft, Check: low}}},
		{Name: "publisher", Rules: []gormown.Rule{{Allow: []string{"update"}, Entity: "WallPost", Where: gormown.Nor(draft)}}},
		{Name: "modest", Default: gormown.AllowAll, Rules: []gormown.Rule{{Deny: []string{"write"}, Entity: "WallPost", Check: gormown.Nor(low)}}},
	}
	cfg.Policy.Entities = []gormown.EntityPolicy{
		{Name: "WallPost", Require: tenant}, {Name: "WallLabel", Require: tenant},
		{Name: "WallComment", Parent: "WallPost"}, {Name: "WallReply", Parent: "WallComment"},
	}
	if change != nil {
		change(&cfg.Policy.Entities[0])
	}
	return cfg
}

const wallOwn, wallMates, wallForeign, wallSpare = 101, 102, 103, 104

// wallSeed stores a post, a comment, a reply and a label under each of the first three keys.
func wallSeed(w *world) {
	for id, post := range map[int]WallPost{
		wallOwn:     {AuthorID: "ann", Tenant: "acme", Name: "own", Status: "draft"},
		wallMates:   {AuthorID: "ben", Tenant: "acme", Name: "mate's", Status: "live"},
		wallForeign: {AuthorID: "ann", Tenant: "globex", Name: "foreign", Status: "draft"},
	} {
		post.ID, post.Labels = id, []WallLabel{{ID: id, Tenant: post.Tenant, Name: post.Name}}
		w.seed(&post, &WallComment{ID: id, PostID: &id, Name: post.Name}, &WallReply{ID: id, WallCommentID: id, Name: post.Name})
	}
}

func wallUser(roles ...string) caller {
	return caller{UserID: "ann", OrganizationID: "acme", Roles: roles}
}

func wallUpsert(db *gorm.DB, row any, columns ...string) *gorm.DB {
	return db.Clauses(clause.OnConflict{Columns: []clause.Column{{Name: "id"}}, DoUpdates: clause.AssignmentColumns(columns)}).Create(row)
}

// wallUpdates are the ways to change one column of a post, given the row as it is to be.
func wallUpdates(db *gorm.DB, next WallPost, column string, value any) []func() *gorm.DB {
	row := func() *WallPost { copied := next; return &copied }
	return []func() *gorm.DB{
		func() *gorm.DB { return db.Model(&WallPost{ID: next.ID}).Update(column, value) },
		func() *gorm.DB { return db.Table("wall_posts").Where("id = ?", next.ID).UpdateColumn(column, value) },
		func() *gorm.DB {
			return db.Model(&WallPost{ID: next.ID}).Update(column, gorm.Expr("COALESCE(?, "+column+")", value))
		},
		func() *gorm.DB { return db.Updates(row()) },
		func() *gorm.DB { return db.Save(row()) },
		func() *gorm.DB { return db.Save([]*WallPost{row()}) },
		func() *gorm.DB { return wallUpsert(db, row(), column) },
	}
}

func TestWallHoldsOnEveryRead(t *testing.T) {
	each(t, wallConfig(func(post *gormown.EntityPolicy) {
		post.RLS.Read, post.Public = gormown.Always(), gormown.Always()
	}), func(t *testing.T, w *world) {
		wallSeed(w)
		db, want := w.as(wallUser("root")), []string{"mate's", "own"}
		for _, table := range []string{"wall_posts", "wall_comments", "wall_replies"} {
			for name, read := range map[string]*gorm.DB{
				"table":    db.Table(table).Select("name").Where("id = 0").Or("id > 0"),
				"raw":      db.Raw("SELECT name FROM " + table),
				"with":     db.Raw("WITH a AS (SELECT * FROM " + table + ") SELECT name FROM a"),
				"derived":  db.Table("(?) AS a", db.Table(table)).Select("name"),
				"join":     db.Raw("SELECT a.name FROM (SELECT 1 AS one) AS b LEFT JOIN " + table + " a ON a.id > b.one"),
				"subquery": db.Raw("SELECT (SELECT name FROM "+table+" WHERE id = column1) FROM (SELECT 101 AS column1 UNION SELECT 102 UNION SELECT 103) AS v WHERE column1 IN (?)", db.Table(table).Select("id")),
			} {
				var names []string
				require.NoError(t, read.Scan(&names).Error, name)
				assert.ElementsMatch(t, want, names, "%s on %s", name, table)
			}
		}
		assert.Equal(t, want, column[WallComment](t, db.Joins("Post"), "wall_comments.name"))

		require.NoError(t, w.plain.Model(&WallPost{ID: wallOwn}).Association("Labels").Append(&WallLabel{ID: wallForeign}))
		var post WallPost
		require.NoError(t, db.Preload(clause.Associations).Take(&post, wallOwn).Error)
		assert.Len(t, post.Comments, 1)
		assert.Equal(t, []WallLabel{{wallOwn, "acme", "own"}}, post.Labels)
		assert.Zero(t, db.Model(&WallPost{ID: wallForeign}).Association("Comments").Count())

		for _, outside := range []*gorm.DB{w.as(user("ann", "root")), w.db.WithContext(gormown.AsAnonymous(t.Context()))} {
			var rows []WallPost
			if err := outside.Find(&rows).Error; err != nil {
				requireKind(t, err, gormown.ErrDenied)
			}
			assert.Empty(t, rows, "a caller without an organization")
		}
	})
}

func TestWallHoldsOnEveryWrite(t *testing.T) {
	each(t, wallConfig(nil), func(t *testing.T, w *world) {
		wallSeed(w)
		db := w.as(wallUser("root"))
		w.denied(func() *gorm.DB { return db.Create([]WallPost{{Tenant: "acme"}, {Tenant: "globex"}}) })
		w.denied(func() *gorm.DB { return db.Create(&WallPost{}) })
		w.denied(func() *gorm.DB { return db.Create(&WallPost{Tenant: "acme", Labels: []WallLabel{{Tenant: "globex"}}}) })
		w.denied(func() *gorm.DB { return db.Model(&WallPost{ID: wallOwn}).Update("tenant", nil) })

		out, in := stored[WallPost](w, wallOwn), stored[WallPost](w, wallForeign)
		out.Tenant, in.Tenant = "globex", "acme"
		for _, write := range wallUpdates(db, out, "tenant", "globex") {
			w.denied(write)
		}
		for i, write := range wallUpdates(db, in, "tenant", "acme") {
			if i < 4 {
				w.missed(write)
			} else {
				w.denied(write) // it meets the key
			}
		}
		for _, model := range []any{&WallPost{}, &WallComment{}, &WallReply{}} {
			w.missed(func() *gorm.DB { return db.Delete(model, wallForeign) })
			w.affects(2, db.Model(model).Where("id > 0").Update("name", "seen"))
			var left []string
			require.NoError(t, w.plain.Model(model).Where("name <> 'seen'").Pluck("name", &left).Error)
			assert.Equal(t, []string{"foreign"}, left)
		}
		w.affects(1, db.Create(&WallPost{Tenant: "acme", Name: "new"}))
		assert.Equal(t, "ann", stored[WallPost](w, "name = 'new'").AuthorID)
	})
}

func TestWallHoldsInAssociationMode(t *testing.T) {
	each(t, wallConfig(nil), func(t *testing.T, w *world) {
		wallSeed(w)
		of := func(role string, post int, relation string) *gorm.Association {
			return w.as(wallUser(role)).Model(&WallPost{ID: post}).Association(relation)
		}
		w.unchanged(func() {
			for name, err := range map[string]error{
				"label a foreign post":      of("root", wallForeign, "Labels").Append(&WallLabel{ID: wallOwn, Tenant: "acme"}),
				"use a foreign label":       of("root", wallOwn, "Labels").Append(&WallLabel{ID: wallForeign, Tenant: "acme"}),
				"comment on a foreign post": of("root", wallForeign, "Comments").Append(&WallComment{}),
				"take a foreign comment":    of("root", wallOwn, "Comments").Append(&WallComment{ID: wallForeign}),
				"comment without update":    of("author", wallMates, "Comments").Append(&WallComment{}),
				"take a mate's comment":     of("author", wallOwn, "Comments").Replace(&WallComment{ID: wallMates}),
				"leave comments orphaned":   of("root", wallOwn, "Comments").Clear(),
			} {
				assert.ErrorIs(t, err, gormown.ErrDenied, name)
			}
			assert.NoError(t, of("root", wallForeign, "Labels").Clear())
			assert.NoError(t, of("root", wallForeign, "Comments").Unscoped().Clear())
		})
		require.NoError(t, of("author", wallOwn, "Comments").Append(&WallComment{Name: "new"}))
		assert.Equal(t, wallOwn, *stored[WallComment](w, "name = 'new'").PostID)
	})
}

func TestWallCheck(t *testing.T) {
	low := gormown.Where("score", gormown.OpLt, 10)
	for role, change := range map[string]func(*gormown.EntityPolicy){
		"drafter": nil, "modest": nil, "root": func(post *gormown.EntityPolicy) { post.Check = low },
	} {
		t.Run(role, func(t *testing.T) {
			each(t, wallConfig(change), func(t *testing.T, w *world) {
				wallSeed(w)
				db, next := w.as(wallUser(role)), stored[WallPost](w, wallOwn)
				w.denied(func() *gorm.DB { return db.Create(&WallPost{Tenant: "acme", Status: "draft", Score: 10}) })
				w.affects(1, db.Create(&WallPost{Tenant: "acme", Status: "draft", Score: 9}))

				next.Score = 10
				for _, write := range wallUpdates(db, next, "score", 10) {
					w.denied(write)
				}
				next.Score = 9
				for _, write := range wallUpdates(db, next, "score", 9) {
					// The check does not judge the stored row, so a bad one can be mended.
					w.affects(1, w.plain.Model(&WallPost{ID: wallOwn}).Update("score", 50))
					w.denied(func() *gorm.DB { return db.Model(&WallPost{ID: wallOwn}).Update("name", "still bad") })
					w.writes(1, write())
					assert.Equal(t, 9, stored[WallPost](w, wallOwn).Score)
				}
				w.denied(func() *gorm.DB { return db.Model(&WallPost{}).Where("id > 0").Update("score", gorm.Expr("score + 1")) })
			})
		})
	}
}

func TestWallWhereJudgesTheStoredRow(t *testing.T) {
	each(t, wallConfig(nil), func(t *testing.T, w *world) {
		wallSeed(w)
		db := w.as(wallUser("drafter"))
		w.denied(func() *gorm.DB { return db.Model(&WallPost{ID: wallMates}).Update("status", "draft") })
		// One role's where does not combine with another's check.
		w.denied(func() *gorm.DB {
			return w.as(wallUser("drafter", "publisher")).Model(&WallPost{ID: wallOwn}).Updates(WallPost{Status: "live", Score: 10})
		})
		w.affects(1, db.Model(&WallPost{ID: wallOwn}).Update("status", "live"))
		assert.Equal(t, "live", stored[WallPost](w, wallOwn).Status)
	})
}

func TestWallRLSFalse(t *testing.T) {
	never := gormown.Never()
	each(t, wallConfig(func(post *gormown.EntityPolicy) {
		post.RLS = gormown.RLS{Update: never, Delete: never}
	}), func(t *testing.T, w *world) {
		wallSeed(w)
		db, next := w.as(wallUser("root", "author", "owner")), stored[WallPost](w, wallOwn)
		next.Name = "renamed"
		for _, write := range wallUpdates(db, next, "name", "renamed") {
			w.denied(write)
		}
		w.denied(func() *gorm.DB { return db.Select("Comments").Delete(&WallPost{ID: wallOwn}) })
		w.denied(func() *gorm.DB { return w.as(wallUser("author")).Create(&WallComment{PostID: &next.ID}) })
		w.affects(1, db.Create(&WallPost{Tenant: "acme", Name: "new"}))
		w.affects(1, w.db.WithContext(gormown.AsSystem(t.Context(), "purge")).Delete(&next))
		assert.Equal(t, []string{"mate's", "new"}, column[WallPost](t, db, "name"))
	})
	each(t, wallConfig(func(post *gormown.EntityPolicy) {
		post.RLS, post.Public = gormown.RLS{Create: never, Read: never}, gormown.Always()
	}), func(t *testing.T, w *world) {
		wallSeed(w)
		db := w.as(wallUser("root"))
		w.denied(func() *gorm.DB { return db.Create(&WallPost{Tenant: "acme"}) })
		w.denied(func() *gorm.DB { return db.Save(&WallPost{ID: wallSpare, Tenant: "acme"}) })
		w.denied(func() *gorm.DB { return db.Find(&[]WallPost{}) })
		w.denied(func() *gorm.DB { return db.Find(&[]WallLabel{}, "id IN (SELECT id FROM wall_posts)") })
		w.denied(func() *gorm.DB { return db.Find(&[]WallReply{}) })
		w.affects(1, db.Model(&WallPost{ID: wallOwn}).Update("name", "blind"))
		assert.Equal(t, "blind", stored[WallPost](w, wallOwn).Name)
	})
}

func TestWallParentGrants(t *testing.T) {
	own, mates, foreign, missing := wallOwn, wallMates, wallForeign, wallSpare
	each(t, wallConfig(nil), func(t *testing.T, w *world) {
		wallSeed(w)
		w.seed(&WallComment{ID: wallSpare, Name: "orphan"})
		db := w.as(wallUser("author"))
		assert.Equal(t, []string{"mate's", "own"}, column[WallComment](t, db, "name"))
		assert.Equal(t, []string{"mate's", "own"}, column[WallReply](t, db, "name"))
		assert.Equal(t, []string{"own"}, column[WallReply](t, w.as(wallUser().can("WallPost", "READ_USER").can("WallReply", "READ_SYSTEM")), "name"))
		w.denied(func() *gorm.DB { return w.as(wallUser().can("WallComment", "READ_SYSTEM")).Find(&[]WallComment{}) })

		for _, post := range []*int{&mates, &foreign, &missing, nil} {
			w.denied(func() *gorm.DB { return db.Create(&WallComment{PostID: post}) })
		}
		w.denied(func() *gorm.DB { return db.Create(&WallReply{WallCommentID: mates}) })
		w.affects(1, db.Create(&WallComment{PostID: &own, Name: "new"}))
		w.affects(1, db.Create(&WallReply{WallCommentID: own, Name: "new"}))
		w.affects(1, db.Create(&WallPost{Tenant: "acme", Comments: []WallComment{{Name: "with its post"}}}))

		for _, model := range []any{&WallReply{}, &WallComment{}} {
			w.denied(func() *gorm.DB { return db.Model(model).Where("id = ?", mates).Update("name", "edited") })
			w.denied(func() *gorm.DB { return db.Delete(model, mates) })
			w.affects(1, db.Model(model).Where("id = ?", own).Update("name", "edited"))
			w.affects(1, db.Delete(model, "name = 'edited'"))
		}
		assert.Equal(t, []string{"foreign", "mate's", "new", "orphan", "with its post"}, column[WallComment](t, w.plain, "name"))
		assert.Equal(t, []string{"foreign", "mate's", "new"}, column[WallReply](t, w.plain, "name"))
	})
}

func TestWallParentOnAMove(t *testing.T) {
	moves := map[string]func(db *gorm.DB, comment, to int) *gorm.DB{
		"Update": func(db *gorm.DB, comment, to int) *gorm.DB {
			return db.Model(&WallComment{ID: comment}).Update("post_id", to)
		},
		"expression": func(db *gorm.DB, comment, to int) *gorm.DB {
			return db.Model(&WallComment{ID: comment}).Update("post_id", gorm.Expr("post_id + ?", to-comment))
		},
		"Save": func(db *gorm.DB, comment, to int) *gorm.DB { return db.Save(&WallComment{ID: comment, PostID: &to}) },
		"upsert": func(db *gorm.DB, comment, to int) *gorm.DB {
			return wallUpsert(db, &WallComment{ID: comment, PostID: &to}, "post_id")
		},
	}
	each(t, wallConfig(nil), func(_ *testing.T, w *world) {
		for name, move := range moves {
			w.run(name, func(t *testing.T, w *world) {
				wallSeed(w)
				w.seed(&WallPost{ID: wallSpare, AuthorID: "ann", Tenant: "acme"})
				author, root := w.as(wallUser("author")), w.as(wallUser("root"))
				w.denied(func() *gorm.DB { return move(author, wallOwn, wallMates) })
				w.denied(func() *gorm.DB { return move(author, wallMates, wallOwn) })
				w.denied(func() *gorm.DB { return move(root, wallOwn, wallForeign) })
				w.unchanged(func() { assert.Zero(t, move(root, wallForeign, wallOwn).RowsAffected) })

				w.writes(1, move(author, wallOwn, wallSpare))
				assert.Equal(t, wallSpare, *stored[WallComment](w, wallOwn).PostID)
				// With a grant of its own, reading both parents is enough.
				w.writes(1, move(w.as(wallUser("author").can("WallComment", "UPDATE_SYSTEM")), wallMates, wallOwn))
				assert.Equal(t, wallOwn, *stored[WallComment](w, wallMates).PostID)
			})
		}
	})
}
