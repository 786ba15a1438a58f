package testdb

import (
	"errors"
	"testing"

	"gorm.io/driver/postgres"
)

// Server is a PostgreSQL server that one test has to itself, and may stop.
type Server struct {
	*DB
	server *server
}

// OwnPostgres starts a server that is removed when the test ends. It needs the
// installed programs even if GORMOWN_TEST_POSTGRES is set, as that server is somebody else's.
func OwnPostgres(t testing.TB) *Server {
	t.Helper()
	s, err := startServer()
	if errors.Is(err, errNoPostgres) && !inCI() {
		t.Skip("testdb: a test that stops its server needs the PostgreSQL server programs")
	}
	if err != nil {
		t.Fatalf("testdb: %v", err)
	}
	t.Cleanup(func() {
		if err := s.stop(); err != nil {
			t.Errorf("testdb: %v", err)
		}
	})
	return &Server{&DB{Name: "postgres", Dialect: "postgres", DSN: s.dsn(), dialector: postgres.Open}, s}
}

// Stop ends the server and all connections to it. The data stays.
func (s *Server) Stop(t testing.TB) {
	t.Helper()
	if err := s.server.halt(); err != nil {
		t.Fatalf("testdb: %v", err)
	}
}

// Start returns when a stopped server takes connections again, at the same DSN.
func (s *Server) Start(t testing.TB) {
	t.Helper()
	if err := s.server.start(); err != nil {
		t.Fatalf("testdb: %v", err)
	}
}

// Restart is Stop and then Start.
func (s *Server) Restart(t testing.TB) {
	t.Helper()
	s.Stop(t)
	s.Start(t)
}
