// Rls runs hand-written SQL on db.DB(), which the plugin cannot see. PostgreSQL's
// row-level security, generated from the plugin's policy, limits it to the caller's rows.
//
// It needs DATABASE_URL, for a role that may create a table and is neither a superuser
// nor has BYPASSRLS. It creates one table with a random name and drops it at the end.
package main

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"io"
	"log"
	"os"

	"github.com/google/uuid"
	"gorm.io/driver/postgres"
	"gorm.io/gorm"
	"gorm.io/gorm/logger"
	"gorm.io/gorm/schema"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/pgrls"
)

// Task belongs to one user.
type Task struct {
	ID    int64
	Owner string `gorm:"index" owninguser:"true"`
	Title string
}

var policy = gormown.Policy{Roles: []gormown.Role{
	{Name: "member", Permissions: []string{"TABLE_Task_CREATE_USER", "TABLE_Task_READ_USER"}},
}}

var errNoDatabase = errors.New(`set DATABASE_URL to a PostgreSQL database, as a role that is no superuser. To make one:
  CREATE ROLE demo LOGIN PASSWORD 'demo';
  CREATE DATABASE demo OWNER demo;
  DATABASE_URL=postgres://demo:demo@localhost/demo go run ./examples/rls`)

func main() {
	if err := run(context.Background(), os.Stdout, os.Getenv("DATABASE_URL")); err != nil {
		log.Fatal(err)
	}
}

func run(ctx context.Context, out io.Writer, databaseURL string) (err error) {
	if databaseURL == "" {
		return errNoDatabase
	}
	// The random prefix keeps clear of the tables that the database already has.
	names := schema.NamingStrategy{TablePrefix: "rls_" + uuid.NewString()[:8] + "_"}
	db, err := gorm.Open(postgres.Open(databaseURL), &gorm.Config{Logger: logger.Discard, NamingStrategy: names})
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
	system := db.WithContext(gormown.AsSystem(ctx, "set up and remove the example's table"))
	if err := system.AutoMigrate(&Task{}); err != nil {
		return err
	}
	defer func() { err = errors.Join(err, system.Migrator().DropTable(&Task{})) }()

	if _, err := pgrls.Install(ctx, db); err != nil {
		return err
	}
	if err := pgrls.Enable(ctx, db, pgrls.Options{}); err != nil {
		return err
	}
	return tour(ctx, out, db, pool, names.TableName("Task"))
}

func tour(ctx context.Context, out io.Writer, db *gorm.DB, pool *sql.DB, table string) error {
	as := func(user string) context.Context {
		return gormown.WithPrincipal(ctx, gormown.Principal{UserID: user, Roles: []string{"member"}})
	}
	if err := errors.Join(
		db.WithContext(as("alice")).Create([]Task{{Title: "Design the home page"}, {Title: "Write the brief"}}).Error,
		db.WithContext(as("bob")).Create(&Task{Title: "Fix the checkout"}).Error,
	); err != nil {
		return err
	}

	fmt.Fprintln(out, "One query on db.DB(), with no WHERE.")
	query := "SELECT title FROM " + table + " ORDER BY title"
	for _, user := range []string{"alice", "bob"} {
		// This opens a transaction on db.DB(), and tells the database who is asking.
		err := pgrls.Transaction(as(user), db, func(tx *sql.Tx) error { return list(ctx, out, user, tx, query) })
		if err != nil {
			return err
		}
	}
	if err := list(ctx, out, "nobody", pool, query); err != nil {
		return err
	}

	err := pgrls.Transaction(as("bob"), db, func(tx *sql.Tx) error {
		_, err := tx.ExecContext(ctx, "INSERT INTO "+table+" (owner, title) VALUES ('alice', 'Buy Bob lunch')")
		return err
	})
	if !errors.Is(err, gormown.ErrDenied) {
		return errors.Join(errors.New("the insert should have been denied"), err)
	}
	fmt.Fprintln(out, "Bob inserts a task for Alice, and the database refuses: ErrDenied.")
	return nil
}

// list is plain database/sql, on a pool or in a transaction.
func list(ctx context.Context, out io.Writer, caller string, on gorm.ConnPool, query string) error {
	rows, err := on.QueryContext(ctx, query)
	if err != nil {
		return err
	}
	defer rows.Close()
	var titles []string
	for rows.Next() {
		var title string
		if err := rows.Scan(&title); err != nil {
			return err
		}
		titles = append(titles, title)
	}
	fmt.Fprintf(out, "  %-6s %q\n", caller, titles)
	return rows.Err()
}
