package main

import (
	"errors"
	"net/http"

	"github.com/google/uuid"
	"gorm.io/gorm"

	"github.com/gormown/gormown"
)

func pathID(r *http.Request, name string) (uuid.UUID, error) {
	id, err := uuid.Parse(r.PathValue(name))
	if err != nil {
		return id, gorm.ErrRecordNotFound
	}
	return id, nil
}

// load returns the row that the path names.
func load[Row any](db *gorm.DB, r *http.Request) (row Row, err error) {
	id, err := pathID(r, "id")
	if err == nil {
		err = db.WithContext(r.Context()).Take(&row, "id = ?", id).Error
	}
	return row, err
}

// found makes an error of a write that met no row. A row that the caller cannot see looks the same.
func found(result *gorm.DB) error {
	if result.Error == nil && result.RowsAffected == 0 {
		return gorm.ErrRecordNotFound
	}
	return result.Error
}

func outOfSight(err error) bool {
	return errors.Is(err, gorm.ErrRecordNotFound) || errors.Is(err, gormown.ErrDenied)
}

// ignoring drops one kind of error.
func ignoring(kind, err error) error {
	if errors.Is(err, kind) {
		return nil
	}
	return err
}
