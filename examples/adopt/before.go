package main

import (
	"context"

	"gorm.io/gorm"
)

// filtered is the service before gormown: each query has to remember the clerk.
type filtered struct{ db *gorm.DB }

func (s filtered) Add(ctx context.Context, invoice *Invoice) error {
	invoice.Clerk = clerkOf(ctx)
	return s.db.WithContext(ctx).Create(invoice).Error
}

func (s filtered) List(ctx context.Context) (found []Invoice, err error) {
	err = s.db.WithContext(ctx).Where("clerk_no = ?", clerkOf(ctx)).Order("invoice_no").Find(&found).Error
	return found, err
}

func (s filtered) Search(ctx context.Context, word string) (found []Invoice, err error) {
	err = s.db.WithContext(ctx).Where("subject LIKE ?", "%"+word+"%").Order("invoice_no").Find(&found).Error // the filter is forgotten
	return found, err
}

func (s filtered) Pay(ctx context.Context, number int) error {
	return s.db.WithContext(ctx).Model(&Invoice{}).Where("invoice_no = ? AND clerk_no = ?", number, clerkOf(ctx)).Update("paid", true).Error
}
