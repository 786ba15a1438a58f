package gormowntest_test

import (
	"fmt"
	"log/slog"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"gorm.io/gorm"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/gormowntest"
	"github.com/gormown/gormown/internal/testdb"
)

func TestMain(m *testing.M) { testdb.Main(m) }

type Task struct {
	ID       int
	AuthorID int `owninguser:"true"`
	TeamID   int `owningteam:"true"`
	UnitID   int `owningbusinessunit:"true"`
	OrgID    int `owningorganization:"true"`
	Title    string
	Status   string
	Score    int
}

type Note struct {
	ID     int
	TaskID int
}

var (
	alice = gormowntest.User(1, "member")
	bob   = gormowntest.User(2, "member")
)

func policy() gormown.Policy {
	return gormown.Policy{Roles: []gormown.Role{
		{Name: "member", Permissions: []string{"TABLE_Task_CREATE_USER", "TABLE_Task_READ_TEAM", "TABLE_Task_UPDATE_USER"}},
	}}
}

type flatDirectory struct{}

func (flatDirectory) Units(*gorm.DB, any) ([]gormown.Unit, error) { return nil, nil }

func (flatDirectory) Locate(_ *gorm.DB, ids []any) ([]gormown.Placement, error) {
	return make([]gormown.Placement, len(ids)), nil
}

func open(t *testing.T, database *testdb.DB, policy gormown.Policy, shadow bool) (*gorm.DB, *gormown.Plugin) {
	db := database.Open(t)
	plugin := gormown.New(gormown.Config{
		Models: []any{&Task{}, &Note{}}, Policy: policy, Directory: flatDirectory{},
		Shadow: gormown.Shadow{All: shadow, Logger: slog.New(slog.DiscardHandler)},
	})
	require.NoError(t, db.AutoMigrate(&Task{}, &Note{}))
	require.NoError(t, db.Use(plugin))
	return db, plugin
}

// recorder takes the place of a test. Any method but these two panics.
type recorder struct {
	testing.TB
	failures []string
}

func (*recorder) Helper() {}

func (r *recorder) Errorf(format string, args ...any) {
	r.failures = append(r.failures, fmt.Sprintf(format, args...))
}

// fails returns the one failure of an assertion, which must have all the parts.
func fails(t *testing.T, assert func(testing.TB), parts ...string) string {
	t.Helper()
	var r recorder
	assert(&r)
	require.Len(t, r.failures, 1, "want a failure with %s", strings.Join(parts, " and "))
	for _, part := range parts {
		require.Contains(t, r.failures[0], part)
	}
	return r.failures[0]
}
