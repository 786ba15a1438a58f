package gormowntest_test

import (
	"context"
	"errors"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
	"gorm.io/gorm"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/gormowntest"
	"github.com/gormown/gormown/internal/testdb"
)

func TestIsolated(t *testing.T) {
	list := func(db *gorm.DB) (any, error) {
		var tasks []Task
		err := db.Find(&tasks).Error
		return tasks, err
	}
	byKey := func(db *gorm.DB) (any, error) {
		var task Task
		err := db.First(&task, 7).Error
		return task, err
	}
	const leak = "user 1 [member] is shown something of user 2 [member]:"
	for name, c := range map[string]struct {
		shadow bool
		viewer gormowntest.Caller
		show   func(*gorm.DB) (any, error)
		want   []string
	}{
		"enforced list":    {viewer: alice, show: list},
		"enforced by key":  {viewer: alice, show: byKey},
		"denied visitor":   {viewer: gormowntest.Anonymous(), show: list},
		"forgotten filter": {shadow: true, viewer: alice, show: list, want: []string{leak, `result[0].Title: absent -> "secret"`}},
		"shadowed by key":  {shadow: true, viewer: alice, show: byKey, want: []string{leak, "error: record not found -> absent"}},
		"kept filter": {shadow: true, viewer: alice, show: func(db *gorm.DB) (any, error) {
			p, _ := gormown.PrincipalFrom(db.Statement.Context)
			return list(db.Where("author_id = ?", p.UserID))
		}},
		"count past GORM": {viewer: alice, want: []string{leak, "result: 0 -> 1"}, show: func(db *gorm.DB) (any, error) {
			var count int
			pool, err := db.DB()
			if err == nil {
				err = pool.QueryRow("SELECT count(*) FROM tasks").Scan(&count)
			}
			return count, err
		}},
		"as the system": {viewer: alice, want: []string{leak}, show: func(db *gorm.DB) (any, error) {
			return list(db.WithContext(gormown.AsSystem(db.Statement.Context, "shortcut")))
		}},
		"same caller":       {viewer: bob, show: list, want: []string{"is shown something"}},
		"shows nobody any":  {viewer: alice, want: []string{"does not see the added data"}, show: func(db *gorm.DB) (any, error) { return list(db.Where("id < 0")) }},
		"fails for all":     {viewer: alice, want: []string{"it fails for user 2"}, show: func(db *gorm.DB) (any, error) { return list(db.Where("no_such = 1")) }},
		"viewer is invalid": {viewer: gormowntest.User("x", "member"), show: list, want: []string{"it cannot run for user x"}},
	} {
		t.Run(name, func(t *testing.T) {
			testdb.Each(t, func(t *testing.T, database *testdb.DB) {
				db, _ := open(t, database, policy(), c.shadow)
				check := func(t testing.TB) {
					gormowntest.Isolated(t, c.viewer, bob,
						func(ctx context.Context) error {
							return db.WithContext(ctx).Create(&Task{ID: 7, AuthorID: 2, Title: "secret"}).Error
						},
						func(ctx context.Context) (any, error) { return c.show(db.WithContext(ctx)) })
				}
				if c.want == nil {
					check(t)
				} else {
					fails(t, check, c.want...)
				}
				var stored []Task
				require.NoError(t, database.Open(t).Find(&stored).Error)
				require.Equal(t, []Task{{ID: 7, AuthorID: 2, Title: "secret"}}, stored)
			})
		})
	}
}

func TestIsolatedNeedsDataAndASteadyResult(t *testing.T) {
	calls := 0
	fails(t, func(t testing.TB) {
		gormowntest.Isolated(t, alice, bob, func(context.Context) error { return nil }, func(context.Context) (int, error) { calls++; return calls, nil })
	}, "changes by itself", "result: 2 -> 3")
	fails(t, func(t testing.TB) {
		gormowntest.Isolated(t, alice, bob, func(context.Context) error { return errors.New("full") }, func(context.Context) (int, error) { return 0, nil })
	}, "adding data as user 2 [member]: full")
}

func TestIsolatedSeesAllOfAResult(t *testing.T) {
	type page struct {
		Self   *page
		Secret string `json:"-"`
		Body   []byte
		Seen   map[int]struct{}
		At     time.Time
		hidden any
		list   []*int
	}
	for want, change := range map[string]func(*page){
		"result.Secret":                  func(p *page) { p.Secret = "x" },
		`result.Body: "a" -> "b"`:        func(p *page) { p.Body[0] = 'b' },
		"result.Seen[7]: absent":         func(p *page) { p.Seen[7] = struct{}{} },
		"result.At":                      func(p *page) { p.At = time.Unix(1, 0) },
		"result.hidden":                  func(p *page) { p.hidden = time.Unix(1, 0) },
		"result.list[0]: absent -> empt": func(p *page) { p.list = append(p.list, nil) },
		"and 8 more":                     func(p *page) { p.list = make([]*int, 20) },
	} {
		shared := &page{Body: []byte("a"), Seen: map[int]struct{}{}}
		shared.Self = shared
		fails(t, func(t testing.TB) {
			gormowntest.Isolated(t, alice, bob, func(context.Context) error { change(shared); return nil }, func(context.Context) (*page, error) { return shared, nil })
		}, "is shown something", want)
	}
}

func TestIsolatedFindsWhatTheOwnerLeftInACache(t *testing.T) {
	testdb.Each(t, func(t *testing.T, database *testdb.DB) {
		db, _ := open(t, database, policy(), false)
		add := func(ctx context.Context) error {
			return db.WithContext(ctx).Create(&Task{ID: 7, Title: "secret"}).Error
		}
		var cached Task
		show := func(ctx context.Context) (_ string, err error) {
			if cached.ID == 0 {
				err = db.WithContext(ctx).First(&cached, 7).Error
			}
			return cached.Title, err
		}
		fails(t, func(t testing.TB) { gormowntest.Isolated(t, alice, bob, add, show) }, "is shown something of", `"" -> "secret"`)
	})
}
