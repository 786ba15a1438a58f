package main

import (
	"errors"

	"gorm.io/gorm"

	"github.com/gormown/gormown"
)

// Invoice is as the service always had it, but for the one tag.
type Invoice struct {
	Number     int `gorm:"primaryKey;column:invoice_no"`
	Clerk      int `gorm:"column:clerk_no;index" owninguser:"true"`
	CustomerNo int
	Subject    string
	Paid       bool
}

// Customer is shared by all clerks. One of them looks after it.
type Customer struct {
	Number    int `gorm:"primaryKey;column:customer_no"`
	Name      string
	ContactNo int
}

// config says what the hand-written filters meant to.
func config() gormown.Config {
	return gormown.Config{
		Models: []any{&Invoice{}},
		Exempt: []string{"customers"},
		Policy: gormown.Policy{Roles: []gormown.Role{{
			Name:        "clerk",
			Permissions: []string{"TABLE_Invoice_CREATE_USER", "TABLE_Invoice_READ_USER", "TABLE_Invoice_UPDATE_USER"},
		}}},
	}
}

// seed makes the database that the service has grown over the years. Two invoices came from an import, without a clerk.
func seed(db *gorm.DB) error {
	return errors.Join(
		db.AutoMigrate(&Invoice{}, &Customer{}),
		db.Create([]Customer{{Name: "Harbor Cafe", ContactNo: 1}, {Name: "City Garage", ContactNo: 2}}).Error,
		db.Create([]Invoice{
			{Clerk: 1, CustomerNo: 1, Subject: "Roof repair"},
			{Clerk: 2, CustomerNo: 2, Subject: "Gate repair"},
			{CustomerNo: 1, Subject: "Old awning"},
			{CustomerNo: 2, Subject: "Old ramp"},
		}).Error,
	)
}
