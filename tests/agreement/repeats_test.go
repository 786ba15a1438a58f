package agreement

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
	"gorm.io/gorm"
	"gorm.io/gorm/logger"
	"pgregory.net/rapid"

	"github.com/gormown/gormown/internal/policytest"
)

// lastSQL is a logger that keeps the last statement, with its arguments.
type lastSQL struct {
	logger.Interface
	text string
}

func (l *lastSQL) Trace(_ context.Context, _ time.Time, statement func() (string, int64), _ error) {
	l.text, _ = statement()
}

// colleagues draws a world, and further callers who have the roles of its own, and other values.
var colleagues = rapid.Custom(func(t *rapid.T) []*policytest.World {
	g := policytest.Gen{T: t}
	first := g.World()
	worlds := []*policytest.World{first}
	for range 4 {
		other := *first
		if other.Caller = g.Caller(); other.Caller != nil && first.Caller != nil {
			other.Caller.Roles = first.Caller.Roles
		}
		worlds = append(worlds, &other)
	}
	if rapid.Bool().Draw(t, "no roles in teams") {
		for _, w := range worlds {
			for i := 0; w.Caller != nil && i < len(w.Caller.Teams); i++ {
				w.Caller.Teams[i].Roles = nil
			}
		}
	}
	return worlds
})

// A statement that comes again is served from the SQL that was written for an earlier caller.
func TestRepeatedStatementEqualsANewOne(t *testing.T) {
	onEach(t, func(t *testing.T, d tables) {
		rapid.Check(t, func(t *rapid.T) {
			worlds := colleagues.Draw(t, "worlds")
			e := rapid.SampledFrom(policytest.Entities).Draw(t, "entity")
			b := d.load(t, worlds[0])
			log := &lastSQL{Interface: logger.Discard}
			db := b.actor(worlds[0]).db.Session(&gorm.Session{Logger: log})
			const repeated = 900_000
			unique := repeated
			for _, w := range slices.Concat(worlds[:1], worlds[:1], worlds, worlds[1:]) {
				as := db.WithContext(w.Context(context.WithoutCancel(t.Context())))
				// A number in the text makes a statement a new one.
				run := func(mark int) []string {
					below := "id < " + strconv.Itoa(mark)
					rows := printed(e, b.read(as.Where(below), e))
					require.Equal(t, printed(e, w.Visible(e)), rows)
					seen := []string{log.text}
					deleted := as.Where(below).Where("id = ?", w.Rows[e][0].ID()).Delete(e.Struct(nil))
					if !b.denied(deleted.Error) {
						seen = append(seen, log.text, fmt.Sprint(deleted.RowsAffected))
					}
					require.Equal(t, w.May(e, policytest.Delete, w.Rows[e][0]), deleted.RowsAffected == 1)
					if deleted.RowsAffected > 0 {
						b.restore()
					}
					for i := range seen {
						seen[i] = strings.ReplaceAll(seen[i], strconv.Itoa(mark), "mark")
					}
					return seen
				}
				unique++
				require.Equal(t, run(unique), run(repeated))
			}
		})
	})
}
