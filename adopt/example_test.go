package adopt_test

import (
	"context"
	"errors"
	"fmt"
	"log"

	"gorm.io/driver/sqlite"
	"gorm.io/gorm"
	"gorm.io/gorm/logger"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/adopt"
)

func Example() {
	type Order struct {
		ID       int
		SellerID int `owninguser:"true"`
		Region   string
	}
	db, err := gorm.Open(sqlite.Open(":memory:"), &gorm.Config{Logger: logger.Discard})
	if err != nil {
		log.Fatal(err)
	}
	orders := []Order{{Region: "north"}, {Region: "south"}, {Region: "abroad"}, {SellerID: 3}}
	plugin := gormown.New(gormown.Config{Models: []any{&Order{}}})
	if err := errors.Join(db.AutoMigrate(&Order{}), db.Create(&orders).Error, db.Use(plugin)); err != nil {
		log.Fatal(err)
	}

	ctx := gormown.AsSystem(context.Background(), "adoption")
	sellers := map[string]int{"north": 1, "south": 2}
	progress, err := adopt.Backfill(ctx, db, func(order *Order) (adopt.Owners, error) {
		return adopt.Owners{UserID: sellers[order.Region]}, nil // a zero id skips the row
	}, adopt.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("filled", progress.Filled, "of", progress.Total)

	report, err := adopt.Inspect(ctx, db)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(report)
	// Output:
	// filled 2 of 3
	// Rows without an owner (see adopt.Backfill):
	//   Order: 1
}
