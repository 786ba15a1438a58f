package tests

import (
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gormown/gormown"
)

func readingOnly(t *testing.T, title string) gormown.Policy {
	return policyOf(t, "roles: {reader: {rules: [{allow: [read], entity: Task, where: {title: "+title+"}}]}}")
}

func TestSetPolicyAndPreview(t *testing.T) {
	cfg := governing(&Task{})
	cfg.Policy = readingOnly(t, "old")
	each(t, cfg, func(t *testing.T, w *world) {
		fresh := task("new", bob, nobody)
		w.seed(task("old", bob, nobody), fresh)
		plugin, ctx := askPlugin(w), user(alice, "reader").ctx()
		db := w.db.WithContext(ctx)
		require.Equal(t, []string{"old"}, column[Task](t, db, "title"))

		faulty := readingOnly(t, "new")
		faulty.Roles[0].Permissions = []string{"TABLE_Tsak_READ_USER"}
		require.ErrorContains(t, plugin.SetPolicy(faulty), "Tsak")
		_, err := plugin.Preview(faulty)
		require.ErrorContains(t, err, "Tsak")

		next := readingOnly(t, "new")
		preview, err := plugin.Preview(next)
		require.NoError(t, err)
		for p, want := range map[*gormown.Plugin]bool{preview: true, plugin: false} {
			answer, err := p.Can(ctx, "read", fresh)
			require.NoError(t, err)
			require.Equal(t, want, answer.Allowed)
		}
		require.Equal(t, []string{"old"}, column[Task](t, db, "title"))

		require.NoError(t, plugin.SetPolicy(next))
		require.Equal(t, next, plugin.Policy())
		require.Equal(t, []string{"new"}, column[Task](t, db, "title"), "a context from before follows")
		require.NoError(t, plugin.SetPolicy(gormown.Policy{}))
		requireKind(t, db.Find(&[]Task{}).Error, gormown.ErrDenied)
		require.ErrorContains(t, gormown.New(cfg).SetPolicy(next), "not registered")
	})
}

// A statement that mixed the two policies would read both rows, or none.
func TestSetPolicyUnderStatements(t *testing.T) {
	cfg := governing(&Task{})
	cfg.Policy = readingOnly(t, "a")
	each(t, cfg, func(t *testing.T, w *world) {
		w.seed(task("a", bob, nobody), task("b", bob, nobody))
		plugin, db := askPlugin(w), w.as(user(alice, "reader"))
		policies := []gormown.Policy{readingOnly(t, "b"), readingOnly(t, "a")}
		var readers, swapper sync.WaitGroup
		for range 3 {
			readers.Go(func() {
				for range 100 {
					var titles []string
					assert.NoError(t, db.Model(&Task{}).Where("id IN (?)", db.Model(&Task{}).Select("id")).Pluck("title", &titles).Error)
					assert.Contains(t, []string{"a", "b"}, strings.Join(titles, " "))
				}
			})
		}
		done := make(chan struct{})
		swapper.Go(func() {
			for i := 0; ; i++ {
				select {
				case <-done:
					return
				default:
					assert.NoError(t, plugin.SetPolicy(policies[i%2]))
				}
			}
		})
		readers.Wait()
		close(done)
		swapper.Wait()
	})
}
