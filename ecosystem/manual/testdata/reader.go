// Package reader stands for the program of someone who reads the manual.
package reader

import (
	"context"
	"crypto/rand"
	"database/sql"
	"errors"
	"fmt"
	"io"
	"log"
	"log/slog"
	"net/http"
	"testing"
	"time"

	"github.com/gin-gonic/gin"
	"github.com/google/uuid"
	"gorm.io/driver/mysql"
	"gorm.io/driver/postgres"
	"gorm.io/gorm"
	"gorm.io/plugin/dbresolver"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/admin"
	"github.com/gormown/gormown/adopt"
	"github.com/gormown/gormown/gormowntest"
	"github.com/gormown/gormown/httpauth"
	"github.com/gormown/gormown/pgrls"
	"github.com/gormown/gormown/policyfile"
	"github.com/gormown/gormown/sheets"
	"github.com/gormown/gormown/store"
	"github.com/gormown/gormown/writelog"
)

type Task struct {
	gormown.BaseEntity
	Title string
}

// The service of docs/tenants.md.
type (
	service struct {
		db     *gorm.DB
		plugin *gormown.Plugin
		store  *store.Store
	}
	Deal       struct{}
	Invitation struct {
		OrganizationID, Role, Hash string
		ExpiresAt                  time.Time
		Used                       bool
	}
	APIKey struct {
		OrganizationID, UserID, Hash string
		Scopes                       []string
	}
)

var (
	hashOf     func(string) string
	policyFile []byte
)

var (
	ctx    context.Context
	err    error
	db     *gorm.DB
	tx     *sql.Tx
	plugin *gormown.Plugin
	st     *store.Store
	models []any

	id, team, userID, adminID uuid.UUID
	task, doc                 Task
	tasks                     []Task
	next                      int
	file                      io.Reader
	primaryDSN, replicaDSN    string

	mux     *http.ServeMux
	w       http.ResponseWriter
	r       *http.Request
	reindex http.Handler

	identify func(*http.Request) (gormown.Principal, error)
	verify   func(*http.Request) (struct {
		Subject string
		Roles   []string
	}, error)
	stream func(context.Context)
	work   func(*sql.Tx) error
)
