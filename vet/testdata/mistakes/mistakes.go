package mistakes // want package:"summary"

import (
	"context"
	"database/sql"
	"net/http"

	"gorm.io/gorm"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/vet/testdata/storage"
)

type Tagged struct {
	A int `owningUser:"true"`       // want `A: unknown tag "owningUser" \(did you mean "owninguser"\?\)`
	B int `gorm:"index;readrole:x"` // want `did you mean "readroles"`
	C int `owningteam:"yes"`        // want `owningteam takes "true" or "false"`
	D int `owningteam:true`         // want `malformed tag`
	E int `owninguser:"true" json:"owningUser" readonly:"true" gorm:"column:created_by"`
	F int `created_by:"x"` //gormown:ignore another library's tag
}

func use(db *gorm.DB, other gorm.Plugin) error {
	plugin := gormown.New(gormown.Config{})
	db.Use(plugin)        // want "Use drops its error"
	_ = db.Use(plugin)    // want "Use drops its error"
	err := db.Use(plugin) // want "Use drops its error"
	err = db.Use(plugin)
	db.Use(other)
	return err
}

type reports struct{ pool, foreign *sql.DB }

func newReports(db *gorm.DB, foreign *sql.DB) *reports {
	pool, _ := db.DB()
	return &reports{pool, foreign}
}

func (r *reports) run(ctx context.Context, db *gorm.DB, given *sql.DB, query string) {
	pool, _ := db.WithContext(ctx).DB()
	pool.QueryContext(ctx, "SELECT * FROM tasks") // want `QueryContext goes through db.DB\(\)`
	r.pool.QueryRow(query)                        // want `QueryRow goes through db.DB\(\)`
	imported, _ := storage.Pool()
	tx, _ := imported.Begin()
	tx.Exec("DELETE FROM tasks") // want `Exec goes through db.DB\(\)`

	pool.SetMaxOpenConns(4)
	pool.PingContext(ctx)
	pool.ExecContext(ctx, "SELECT 1")
	r.foreign.Query(query)
	given.Query(query)
}

func subqueries(ctx context.Context, r *http.Request, db *gorm.DB) {
	var task storage.Task
	system := gormown.AsSystem(ctx, "cleanup")
	mine := db.WithContext(ctx).Model(&task).Select("id")
	requested := storage.For(r.Context()).Model(&task).Select("id")
	restricted := db.WithContext(gormown.Restrict(system, "Task.read")).Model(&task)
	tenant := gormown.AsOrganization(ctx, 1, "job")

	db.WithContext(system).Where("id IN (?)", mine).Delete(&task)                   // want "Where takes a user's subquery"
	db.Where("id IN (?)", requested).WithContext(system).Delete(&task)              // want "Where takes a user's subquery"
	db.WithContext(system).Exec("DELETE FROM tasks WHERE id IN (?)", restricted)    // want "Exec takes a user's subquery"
	storage.For(system).Model(&task).Update("n", gorm.Expr("(?)", mine))            // want "Update takes a user's subquery"
	db.WithContext(system).Find(&task, "id IN (?)", storage.For(tenant).Table("t")) // want "Find takes a user's subquery"
	gorm.G[storage.Task](db).Where("id IN (?)", mine).Delete(system)                // want "Where takes a user's subquery"

	db.WithContext(system).Where("id IN (?)", db.Model(&task)).Delete(&task)
	db.WithContext(system).Where("id IN (?)", storage.DB.Model(&task)).Delete(&task)
	db.WithContext(system).Where("id IN (?)", db.WithContext(system).Model(&task)).Delete(&task)
	db.WithContext(ctx).Where("id IN (?)", mine).Delete(&task)
	db.WithContext(tenant).Where("id IN (?)", mine).Delete(&task)
	db.WithContext(gormown.Restrict(system, "Task.*")).Where("id IN (?)", mine).Delete(&task)
}
