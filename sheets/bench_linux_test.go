package sheets_test

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"runtime/debug"
	"strings"
	"testing"
	"time"

	"github.com/google/uuid"
	"github.com/stretchr/testify/require"
	"gorm.io/gorm"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/testdb"
	"github.com/gormown/gormown/sheets"
)

type Task struct {
	gormown.BaseEntity
	Title, Description string
	Done               bool
	Due                time.Time
	Budget             int
}

// withTasks stores tasks for a caller, and gives their handle and one without the plugin.
func withTasks(b *testing.B, count int, run func(b *testing.B, tasks, raw *gorm.DB)) {
	for _, open := range []func(testing.TB) *testdb.DB{testdb.SQLite, testdb.Postgres} {
		database := open(b)
		b.Run(database.Dialect, func(b *testing.B) {
			db, raw, user := database.Open(b), database.Open(b), uuid.New()
			require.NoError(b, raw.AutoMigrate(&Task{}))
			require.NoError(b, db.Use(gormown.New(gormown.Config{Models: []any{&Task{}}, Policy: gormown.Policy{Roles: []gormown.Role{
				{Name: "member", Permissions: append(grants("Task", "READ_USER", "CREATE_USER", "UPDATE_USER", "EXPORT", "IMPORT"), actions...)},
			}}})))
			batch := make([]Task, 1000)
			for done := 0; done < count; done += len(batch) {
				for i := range batch {
					batch[i] = Task{
						BaseEntity: gormown.BaseEntity{ID: uuid.Must(uuid.NewV7()), OwningUserID: &user, CreatedByID: &user, UpdatedByID: &user},
						Title:      fmt.Sprint("Task ", done+i), Description: strings.Repeat(uuid.NewString(), 3), Due: time.Unix(int64(done+i)*3600, 0), Budget: i,
					}
				}
				require.NoError(b, raw.Create(batch).Error)
			}
			ctx := gormown.WithPrincipal(b.Context(), gormown.Principal{UserID: user, Roles: []string{"member"}})
			run(b, db.WithContext(ctx).Model(&Task{}).Session(&gorm.Session{}), raw)
		})
	}
}

// BenchmarkExport takes the peak from the kernel, so it counts the whole process, SQLite's C heap too.
func BenchmarkExport(b *testing.B) {
	const rows, limitMB = 200_000, 200
	withTasks(b, rows, func(b *testing.B, tasks, _ *gorm.DB) {
		debug.FreeOSMemory()
		if err := os.WriteFile("/proc/self/clear_refs", []byte("5"), 0); err != nil {
			b.Log("the peak includes the setup:", err)
		}
		for b.Loop() {
			done := 0
			require.NoError(b, sheets.Export(io.Discard, tasks, sheets.Options{Progress: func(n int) { done = n }}))
			require.Equal(b, rows, done)
		}
		status, err := os.ReadFile("/proc/self/status")
		require.NoError(b, err)
		_, peak, _ := strings.Cut(string(status), "VmHWM:")
		var kibibytes float64
		_, err = fmt.Sscan(peak, &kibibytes)
		require.NoError(b, err)
		b.ReportMetric(kibibytes*1024/1e6, "peak-MB")
		require.Less(b, kibibytes*1024/1e6, float64(limitMB))
	})
}

func BenchmarkImport(b *testing.B) {
	const rows = 10_000
	withTasks(b, rows, func(b *testing.B, tasks, raw *gorm.DB) {
		var whole, keyless bytes.Buffer
		options := sheets.Options{DryRun: true}
		require.NoError(b, sheets.Export(&whole, tasks, none))
		require.NoError(b, sheets.Export(&keyless, tasks.Omit("ID"), none))
		measure := func(name string, file []byte, want sheets.Report) {
			b.Run(name, func(b *testing.B) {
				for want.Problems = []sheets.Problem{}; b.Loop(); {
					report, err := sheets.Import(bytes.NewReader(file), tasks, options)
					require.NoError(b, err)
					require.Equal(b, want, report)
				}
			})
		}
		measure("unchanged", whole.Bytes(), sheets.Report{Unchanged: rows})
		measure("create", keyless.Bytes(), sheets.Report{Created: rows})
		require.NoError(b, raw.Exec("UPDATE tasks SET title = ''").Error)
		options.Restore = true
		measure("update", whole.Bytes(), sheets.Report{Updated: rows})
	})
}
