package main

import (
	"context"
	"crypto/rand"

	"gorm.io/gorm/clause"
)

// secret is neither governed nor exempt, so only AsSystem reaches its table.
type secret struct {
	Name  string `gorm:"primaryKey;size:40"`
	Value string
}

// secretNamed returns a random value that is made once, and is the same for all instances and after a restart.
func (s *service) secretNamed(system context.Context, name string) ([]byte, error) {
	db := s.db.WithContext(system)
	if err := db.AutoMigrate(&secret{}); err != nil {
		return nil, err
	}
	if err := db.Clauses(clause.OnConflict{DoNothing: true}).Create(&secret{name, rand.Text()}).Error; err != nil {
		return nil, err
	}
	var stored secret
	err := db.Take(&stored, "name = ?", name).Error
	return []byte(stored.Value), err
}
