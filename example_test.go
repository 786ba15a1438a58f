package gormown_test

import (
	"context"
	"errors"
	"fmt"
	"log"

	"gorm.io/driver/sqlite"
	"gorm.io/gorm"
	"gorm.io/gorm/logger"

	"github.com/gormown/gormown"
)

// Ticket has a schema of its own, so tags say who owns it.
type Ticket struct {
	ID       int
	AuthorID int  `owninguser:"true"`
	TeamID   *int `owningteam:"true"`
	Title    string
	Number   int `uireadonly:"true"`
	Cost     int `readroles:"finance" writeroles:"finance"`
}

// open returns a governed database with a ticket each of users 1 and 2.
func open() *gorm.DB {
	db, err := gorm.Open(sqlite.Open(":memory:"), &gorm.Config{Logger: logger.Discard})
	if err != nil {
		log.Fatal(err)
	}
	err = errors.Join(
		db.AutoMigrate(&Ticket{}),
		db.Create([]Ticket{{AuthorID: 1, Title: "Printer", Cost: 40}, {AuthorID: 2, Title: "Laptop", Cost: 900}}).Error,
		db.Use(gormown.New(gormown.Config{
			Models: []any{&Ticket{}},
			Policy: gormown.Policy{Roles: []gormown.Role{
				{Name: "member", Permissions: []string{"TABLE_Ticket_CREATE_USER", "TABLE_Ticket_READ_USER", "TABLE_Ticket_UPDATE_USER"}},
				{Name: "finance", Permissions: []string{"TABLE_Ticket_READ_SYSTEM"}},
			}},
		})),
	)
	if err != nil {
		log.Fatal(err)
	}
	return db
}

func as(user int, role string) context.Context {
	return gormown.WithPrincipal(context.Background(), gormown.Principal{UserID: user, Roles: []string{role}})
}

func Example() {
	db := open()
	for _, ctx := range []context.Context{as(1, "member"), as(3, "finance")} {
		var tickets []Ticket
		db.WithContext(ctx).Order("id").Find(&tickets)
		caller, _ := gormown.PrincipalFrom(ctx)
		for _, ticket := range tickets {
			fmt.Println(caller.Roles[0], "sees", ticket.Title, ticket.Cost)
		}
	}
	// Output:
	// member sees Printer 0
	// finance sees Printer 40
	// finance sees Laptop 900
}

func ExampleError() {
	err := open().WithContext(as(1, "member")).Delete(&Ticket{ID: 1}).Error

	var refusal *gormown.Error
	if errors.Is(err, gormown.ErrDenied) && errors.As(err, &refusal) {
		fmt.Println(refusal.Action, refusal.Entity, "needs", refusal.Permission)
	}
	// Output: delete Ticket needs TABLE_Ticket_DELETE_USER
}

func ExampleAsSystem() {
	db := open()
	var count int64
	fmt.Println(errors.Is(db.Model(&Ticket{}).Count(&count).Error, gormown.ErrNoPrincipal))

	db.WithContext(gormown.AsSystem(context.Background(), "nightly report")).Model(&Ticket{}).Count(&count)
	fmt.Println(count)
	// Output:
	// true
	// 2
}

func ExampleUnlock() {
	db, ctx := open(), as(1, "member")
	fmt.Println(db.WithContext(ctx).Model(&Ticket{ID: 1}).Update("number", 7).Error)

	ctx = gormown.Unlock(ctx, &Ticket{}, "Number")
	fmt.Println(db.WithContext(ctx).Model(&Ticket{ID: 1}).Update("number", 7).RowsAffected)
	// Output:
	// gormown: denied: update Ticket.Number: the field is uireadonly; leave it out, set it in a hook, or use gormown.Unlock in service code
	// 1
}
