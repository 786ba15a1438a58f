// Package gormown is a GORM plugin that enforces ownership inside the query.
package gormown
