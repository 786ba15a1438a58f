package fixes // want package:"summary"

import (
	"context"
	"net/http"

	"gorm.io/gorm"

	"github.com/gormown/gormown/vet/testdata/storage"
)

var (
	db   *gorm.DB
	task storage.Task
)

func parameter(r *http.Request, ctx context.Context) error {
	db.Where("open").First(&task)                          // want "First runs"
	storage.Get().Model(&task).Association("Tags").Clear() // want "Clear runs"
	db.WithContext(context.TODO()).First(&task)            // want "First runs"
	return db.Transaction(func(tx *gorm.DB) error {        // want "Transaction runs"
		return tx.Create(&task).Error
	})
}

func nearest(ctx context.Context) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		db.First(&task) // want "First runs"
		local := r.Context()
		db.First(&task) // want "First runs"
		_ = local
	}
}

// Context has the shape of gin.Context.
type Context struct{ Request *http.Request }

func gin(c *Context) {
	db.First(&task) // want "First runs"
}

func echo() {
	type Context interface{ Request() *http.Request }
	_ = func(c Context) {
		db.First(&task) // want "First runs"
	}
}

// The reports below come without a fix.

func outlivesTheRequest(ctx context.Context) {
	go func() { db.First(&task) }() // want "First runs"
}

func shadowed(ctx context.Context) {
	for ctx := range 2 {
		db.First(&task, ctx) // want "First runs"
	}
}

func noCallerInScope(_ context.Context) {
	ctx := context.Background()
	outgoing, _ := http.NewRequestWithContext(ctx, "GET", "/", nil)
	db.First(&task, outgoing.Host) // want "First runs"
}

func readsTheErrorLater(ctx context.Context) error {
	q := db.Where("open")
	q.First(&task) // want "First runs"
	return q.Error
}

func replacedLater(ctx context.Context) {
	empty := context.Background()
	db.Session(&gorm.Session{Context: empty}).First(&task) // want "First runs"
}
