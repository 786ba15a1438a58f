package main

import (
	"context"

	"gorm.io/gorm"
)

// governed is the same service once the policy is enforced, and the filters have gone.
type governed struct{ db *gorm.DB }

func (s governed) Add(ctx context.Context, invoice *Invoice) error {
	return s.db.WithContext(ctx).Create(invoice).Error
}

func (s governed) List(ctx context.Context) (found []Invoice, err error) {
	err = s.db.WithContext(ctx).Order("invoice_no").Find(&found).Error
	return found, err
}

func (s governed) Search(ctx context.Context, word string) (found []Invoice, err error) {
	err = s.db.WithContext(ctx).Where("subject LIKE ?", "%"+word+"%").Order("invoice_no").Find(&found).Error
	return found, err
}

func (s governed) Pay(ctx context.Context, number int) error {
	return s.db.WithContext(ctx).Model(&Invoice{}).Where("invoice_no = ?", number).Update("paid", true).Error
}
