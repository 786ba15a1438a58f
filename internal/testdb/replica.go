package testdb

import (
	"testing"
	"time"

	"gorm.io/driver/postgres"
	"gorm.io/gorm"
)

// Replica is a streaming replica of a [Server], which a test can make lag.
type Replica struct {
	*DB
	primary, standby *gorm.DB
}

// Replica starts a replica that is removed when the test ends.
func (s *Server) Replica(t testing.TB) *Replica {
	t.Helper()
	standby, err := s.server.startReplica()
	if err != nil {
		t.Fatalf("testdb: %v", err)
	}
	t.Cleanup(func() {
		if err := standby.stop(); err != nil {
			t.Errorf("testdb: %v", err)
		}
	})
	db := &DB{Name: "postgres", Dialect: "postgres", DSN: standby.dsn(), dialector: postgres.Open}
	return &Replica{db, s.With("synchronous_commit", "local").Open(t), db.Open(t)}
}

// CatchUp resumes replay, and returns when the replica shows all that the primary has committed.
func (r *Replica) CatchUp(t testing.TB) {
	t.Helper()
	// The commit of this message flushes the log, and only what is flushed is sent.
	var position string
	if err := r.primary.Raw("SELECT pg_logical_emit_message(true, 'testdb', '')::text").Scan(&position).Error; err != nil {
		t.Fatalf("testdb: mark the primary's log: %v", err)
	}
	r.await(t, "SELECT pg_wal_replay_resume()", "SELECT pg_last_wal_replay_lsn() >= CAST(? AS pg_lsn)", position)
}

// Freeze catches up and pauses replay, so the replica shows no later change until [Replica.CatchUp].
func (r *Replica) Freeze(t testing.TB) {
	t.Helper()
	r.CatchUp(t)
	r.await(t, "SELECT pg_wal_replay_pause()", "SELECT pg_get_wal_replay_pause_state() = 'paused'")
}

// await runs a command on the replica, and waits for a condition to hold there.
func (r *Replica) await(t testing.TB, command, condition string, args ...any) {
	t.Helper()
	if err := r.standby.Exec(command).Error; err != nil {
		t.Fatalf("testdb: %s: %v", command, err)
	}
	for deadline := time.Now().Add(time.Minute); time.Now().Before(deadline); time.Sleep(5 * time.Millisecond) {
		var holds bool
		if err := r.standby.Raw(condition, args...).Scan(&holds).Error; err != nil {
			t.Fatalf("testdb: %s: %v", condition, err)
		} else if holds {
			return
		}
	}
	t.Fatalf("testdb: the replica never came to %s", condition)
}
