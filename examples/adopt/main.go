// Adopt brings an invoicing service under gormown, in the steps of docs/adopt.md.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log"
	"os"
	"path/filepath"

	"gorm.io/driver/sqlite"
	"gorm.io/gorm"
	"gorm.io/gorm/logger"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/adopt"
)

func main() {
	dir, err := os.MkdirTemp("", "invoices")
	if err != nil {
		log.Fatal(err)
	}
	err = run(os.Stdout, func() (*gorm.DB, error) {
		return gorm.Open(sqlite.Open(filepath.Join(dir, "invoices.db")), &gorm.Config{Logger: logger.Discard})
	})
	if err := errors.Join(err, os.RemoveAll(dir)); err != nil {
		log.Fatal(err)
	}
}

// run opens the database once for each deployment.
func run(out io.Writer, open func() (*gorm.DB, error)) error {
	for _, deployment := range []func(io.Writer, *gorm.DB) error{shadow, enforce} {
		db, err := open()
		if err != nil {
			return err
		}
		pool, err := db.DB()
		if err != nil {
			return err
		}
		if err := errors.Join(deployment(out, db), pool.Close()); err != nil {
			return err
		}
	}
	return nil
}

func shadow(out io.Writer, db *gorm.DB) error {
	shadowed := config()
	shadowed.Shadow = gormown.Shadow{All: true, Report: func(f gormown.Finding) {
		fmt.Fprintf(out, "  finding at %s: %s %s: %s\n", filepath.Base(f.Site), f.Action, f.Entity, f.Reason)
	}}
	if err := errors.Join(seed(db), db.Use(gormown.New(shadowed))); err != nil {
		return err
	}
	if err := work(out, "In shadow mode", filtered{db}, "Sign"); err != nil {
		return err
	}
	return mend(out, db)
}

// mend gives each ownerless invoice to the clerk who looks after its customer.
func mend(out io.Writer, db *gorm.DB) error {
	ctx := gormown.AsSystem(context.Background(), "adoption")
	report, err := adopt.Inspect(ctx, db)
	if err != nil {
		return err
	}
	fmt.Fprintln(out, report)
	_, err = adopt.Backfill(ctx, db, func(invoice *Invoice) (adopt.Owners, error) {
		var customer Customer
		err := db.WithContext(ctx).First(&customer, invoice.CustomerNo).Error
		return adopt.Owners{UserID: customer.ContactNo}, err
	}, adopt.Options{Progress: func(p adopt.Progress) error {
		fmt.Fprintf(out, "  filled %d of %d\n", p.Filled, p.Total)
		return nil
	}})
	if err != nil {
		return err
	}
	if report, err = adopt.Inspect(ctx, db); err == nil {
		fmt.Fprintln(out, report)
	}
	return err
}

func enforce(out io.Writer, db *gorm.DB) error {
	if err := db.Use(gormown.New(config())); err != nil {
		return err
	}
	if err := work(out, "Enforced", filtered{db}, "Door"); err != nil {
		return err
	}
	return work(out, "Enforced, without the filters", governed{db}, "Fence")
}

// work is a day of the first clerk, who also tries to settle an invoice of the second.
func work(out io.Writer, heading string, s service, subject string) error {
	fmt.Fprintln(out, heading+":")
	ctx := signIn(context.Background(), 1)
	if err := errors.Join(s.Add(ctx, &Invoice{CustomerNo: 1, Subject: subject}), s.Pay(ctx, 1), s.Pay(ctx, 2)); err != nil {
		return err
	}
	listed, err := s.List(ctx)
	if err != nil {
		return err
	}
	found, err := s.Search(ctx, "repair")
	if err != nil {
		return err
	}
	fmt.Fprintf(out, "  list   %q\n  search %q\n", subjects(listed), subjects(found))
	return nil
}

func subjects(invoices []Invoice) (list []string) {
	for _, invoice := range invoices {
		list = append(list, invoice.Subject)
	}
	return list
}
