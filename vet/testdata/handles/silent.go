package handles

import (
	"context"
	"net/http"

	"gorm.io/gorm"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/vet/testdata/storage"
)

func withContext(ctx context.Context, r *http.Request, session *gorm.Session) {
	db.WithContext(ctx).Find(&tasks)
	db.Where("open").WithContext(r.Context()).Find(&tasks)
	db.Session(&gorm.Session{Context: ctx}).Find(&tasks)
	db.Session(session).Find(&tasks)
	db.WithContext(gormown.AsOrganization(context.Background(), 1, "job")).Find(&tasks)
	db.Scopes(storage.As(ctx)).Find(&tasks)
	storage.For(ctx).Find(&tasks)
	storage.Open(storage.For(ctx)).Find(&tasks)
	storage.Current(ctx).Find(&tasks)
	storage.Bound.Find(&tasks)
	storage.Jobs.Find(&tasks)
	storage.NewPerRequest(db.WithContext(ctx)).DB.Find(&tasks)
	gorm.G[storage.Task](db).Where("open").Find(ctx)
}

type options struct{ DB *gorm.DB }

func fromTheCaller(given *gorm.DB, o options, p *options, get func() *gorm.DB, scope func(*gorm.DB) *gorm.DB, scopes []func(*gorm.DB) *gorm.DB) {
	given.Find(&tasks)
	o.DB.Find(&tasks)
	p.DB.Find(&tasks)
	get().Find(&tasks)
	db.Scopes(scope).Find(&tasks)
	db.Scopes(scopes...).Find(&tasks)
	if given == nil {
		given = db
	}
	given.Find(&tasks)
}

func sometimes(ctx context.Context) {
	q := db
	if ctx != nil {
		q = q.WithContext(ctx)
	}
	q.Find(&tasks)
}

func assignedElsewhere(ctx context.Context, bind func(**gorm.DB)) {
	a, b := db, db
	func() { a = a.WithContext(ctx) }()
	bind(&b)
	a.Find(&tasks)
	b.Find(&tasks)
}

func assignsStatementContext(ctx context.Context) {
	q := db.Where("open")
	q.Statement.Context = ctx
	q.Find(&tasks)
}

type hooked struct{}

func (hooked) AfterCreate(tx *gorm.DB) error {
	tx.Statement.DB.Find(&tasks)
	return tx.Session(&gorm.Session{NewDB: true}).Create(&task).Error
}

func transactionsWithContext(ctx context.Context) {
	db.WithContext(ctx).Transaction(func(tx *gorm.DB) error { return tx.Create(&task).Error })
	db.Transaction(func(tx *gorm.DB) error { return tx.WithContext(ctx).Create(&task).Error })
	db.Begin().WithContext(ctx).Create(&task)
	begin().Create(&task)
}

func begin() *gorm.DB { return db.Begin() }

func sendsNothing(ctx context.Context) {
	db.Session(&gorm.Session{DryRun: true}).WithContext(context.TODO()).Find(&tasks)
	db.ToSQL(func(tx *gorm.DB) *gorm.DB { return tx.Find(&tasks) })
	db.WithContext(ctx).Where("id IN (?)", db.Model(&task).Select("id")).Find(&tasks)
	db.Exec("SELECT 1")
}

type (
	copied   struct{ db *gorm.DB }
	unit     struct{ db *gorm.DB }
	handler  struct{ db *gorm.DB }
	wrapped  struct{ db *gorm.DB }
	declared struct {
		//gormown:ignore the middleware sets it
		DB *gorm.DB
	}
)

func (c copied) With(db *gorm.DB) copied              { return copied{db} }
func NewUnit(tx *gorm.DB) unit                        { return unit{tx} }
func NewHandler(r *http.Request, db *gorm.DB) handler { return handler{db} }
func wrap(db *gorm.DB) wrapped                        { return wrapped{db} }
func wrapAgain(db *gorm.DB) wrapped                   { return wrap(db) }
func wrapWithCaller(ctx context.Context) wrapped      { return wrapAgain(db.WithContext(ctx)) }

func (c copied) list()   { c.db.Find(&tasks) }
func (u unit) list()     { u.db.Find(&tasks) }
func (h handler) list()  { h.db.Find(&tasks) }
func (w wrapped) list()  { w.db.Find(&tasks) }
func (d declared) list() { d.DB.Find(&tasks) }

// A callback's or a hook's handle, kept in a struct.
type (
	inCallback struct{ db *gorm.DB }
	inHook     struct{ db *gorm.DB }
)

func (hooked) BeforeSave(db *gorm.DB) error { return inHook{db}.save() }
func (hooked) callback(db *gorm.DB)         { inCallback{db}.list() }
func register()                             { db.Callback().Query().Register("test", hooked{}.callback) }

func (c inCallback) list()   { c.db.Find(&tasks) }
func (h inHook) save() error { return h.db.Save(&task).Error }
