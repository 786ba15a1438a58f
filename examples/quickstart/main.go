// Quickstart runs one query as three callers, who get different rows and
// fields, and then shows what gormown refuses and why.
//
// It uses an in-memory SQLite database, or PostgreSQL when DATABASE_URL is set.
// There it creates one table with a random name and drops it at the end.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log"
	"os"

	"github.com/google/uuid"
	"gorm.io/driver/postgres"
	"gorm.io/driver/sqlite"
	"gorm.io/gorm"
	"gorm.io/gorm/logger"
	"gorm.io/gorm/schema"

	"github.com/gormown/gormown"
)

// Task gets its key, its owning user and its owning team from BaseEntity.
type Task struct {
	gormown.BaseEntity
	Title  string
	Budget *int `readroles:"finance" writeroles:"finance"` // nil for everyone else
}

var policy = gormown.Policy{Roles: []gormown.Role{
	{Name: "member", Permissions: []string{"TABLE_Task_READ_USER", "TABLE_Task_UPDATE_USER"}},
	{Name: "lead", Permissions: []string{"TABLE_Task_READ_TEAM", "TABLE_Task_UPDATE_USER"}},
	{Name: "finance", Permissions: []string{"TABLE_Task_READ_SYSTEM"}},
}}

var (
	aliceID, bobID, carolID = uuid.New(), uuid.New(), uuid.New()
	webTeam, officeTeam     = uuid.New(), uuid.New()
)

func main() {
	if err := run(context.Background(), os.Stdout, os.Getenv("DATABASE_URL")); err != nil {
		log.Fatal(err)
	}
}

func run(ctx context.Context, out io.Writer, databaseURL string) (err error) {
	db, err := open(databaseURL)
	if err != nil {
		return err
	}
	pool, err := db.DB()
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, pool.Close()) }()

	if err := db.Use(gormown.New(gormown.Config{Models: []any{&Task{}}, Policy: policy})); err != nil {
		return err
	}

	// From here on every statement needs a caller. The service's own work says so.
	system := db.WithContext(gormown.AsSystem(ctx, "set up and remove the example's table"))
	if err := system.AutoMigrate(&Task{}); err != nil {
		return err
	}
	defer func() { err = errors.Join(err, system.Migrator().DropTable(&Task{})) }()
	if err := system.Create([]Task{
		newTask("Design the home page", 1200, aliceID, webTeam),
		newTask("Fix the checkout", 800, bobID, webTeam),
		newTask("Order new desks", 5000, carolID, officeTeam),
	}).Error; err != nil {
		return err
	}
	return tour(ctx, out, db)
}

func tour(ctx context.Context, out io.Writer, db *gorm.DB) error {
	// A service does this once for each request, after it has authenticated the caller.
	as := func(user uuid.UUID, role string, team uuid.UUID) *gorm.DB {
		return db.WithContext(gormown.WithPrincipal(ctx, gormown.Principal{
			UserID: user, Roles: []string{role}, Teams: []gormown.Membership{{TeamID: team}},
		}))
	}
	alice := as(aliceID, "member", webTeam)
	bob := as(bobID, "lead", webTeam)
	carol := as(carolID, "finance", officeTeam)

	fmt.Fprintln(out, `One query, db.Order("title").Find(&tasks), and three callers.`)
	if err := errors.Join(
		list(out, "Alice, a member, sees her own tasks", alice),
		list(out, "Bob, a lead, sees his team's tasks", bob),
		list(out, "Carol, in finance, sees every task and its budget", carol),
	); err != nil {
		return err
	}

	homePage := func(db *gorm.DB) *gorm.DB {
		return db.Model(&Task{}).Where("title = ?", "Design the home page")
	}
	return errors.Join(
		refused(out, "Bob renames Alice's task", homePage(bob).Update("title", "Mine now").Error),
		refused(out, "Alice raises her task's budget", homePage(alice).Update("budget", 9000).Error),
	)
}

// list is plain GORM: nothing in it mentions owners or roles.
func list(out io.Writer, heading string, db *gorm.DB) error {
	var tasks []Task
	if err := db.Order("title").Find(&tasks).Error; err != nil {
		return err
	}
	fmt.Fprintf(out, "\n%s:\n", heading)
	for _, task := range tasks {
		budget := "hidden"
		if task.Budget != nil {
			budget = fmt.Sprint(*task.Budget)
		}
		fmt.Fprintf(out, "  %-22s budget %s\n", task.Title, budget)
	}
	return nil
}

// refused prints why a write was denied. A handler would answer 403 here.
func refused(out io.Writer, attempt string, err error) error {
	if err == nil {
		return fmt.Errorf("%s: the write should have been denied", attempt)
	}
	if !errors.Is(err, gormown.ErrDenied) {
		return fmt.Errorf("%s: %w", attempt, err)
	}
	fmt.Fprintf(out, "\n%s, and is refused:\n  %v\n", attempt, err)

	var denial *gormown.Error
	if errors.As(err, &denial) {
		fmt.Fprintf(out, "  entity=%q action=%q field=%q permission=%q\n",
			denial.Entity, denial.Action, denial.Field, denial.Permission)
	}
	return nil
}

func newTask(title string, budget int, user, team uuid.UUID) Task {
	return Task{
		BaseEntity: gormown.BaseEntity{OwningUserID: &user, OwningTeamID: &team},
		Title:      title,
		Budget:     &budget,
	}
}

func open(databaseURL string) (*gorm.DB, error) {
	config := &gorm.Config{Logger: logger.Discard}
	if databaseURL == "" {
		return gorm.Open(sqlite.Open("file:quickstart?mode=memory&cache=shared"), config)
	}
	// The random prefix keeps clear of the tables that the database already has.
	config.NamingStrategy = schema.NamingStrategy{TablePrefix: "quickstart_" + uuid.NewString()[:8] + "_"}
	return gorm.Open(postgres.Open(databaseURL), config)
}
