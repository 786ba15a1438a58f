package callbacks

import (
	"maps"
	"sync"
	"sync/atomic"

	"github.com/gormown/gormown/internal/authz"
	"github.com/gormown/gormown/internal/rule"
)

// A hidden column loads as zero, and so does one that the caller then clears. To tell the
// two apart at Save, the plugin notes which hidden columns each load left blank. A model
// has no room for such a note, so the notes are kept here, under hashes. They hold no
// value of a row and keep no struct alive.

// The log holds at least this many notes and readers, and at most about twice as many.
// A loaded row takes up to four notes.
const (
	keptNotes   = 400_000
	keptReaders = 10_000
)

// loadLog is the notes on the recent loads of one plugin.
type loadLog struct {
	mu      sync.RWMutex
	notes   noteTables
	readers recent[readerKey, *reader]
	// anyReader is set once there has been a reader.
	anyReader atomic.Bool
	// cursors lists the open results whose rows are being noted. The list is replaced, never changed.
	cursors atomic.Pointer[[]*cursor]
}

// recent is a map of bounded size, in two generations. When the young one is full, the map
// turns: it drops the old generation, and the young one becomes the old.
type recent[K comparable, V any] struct {
	young, old map[K]V
	turns      int
}

func (r *recent[K, V]) get(key K) (V, bool) {
	value, ok := r.young[key]
	if !ok {
		value, ok = r.old[key]
	}
	return value, ok
}

func (r *recent[K, V]) put(key K, value V) {
	if r.young == nil {
		r.young = map[K]V{}
	}
	r.young[key] = value
}

func (r *recent[K, V]) turnAt(size int) {
	if len(r.young) >= size {
		r.young, r.old = nil, r.young
		r.turns++
	}
}

type readerKey struct {
	user  string
	table *rule.Table
}

// reader is a user from whom some columns of a table have been hidden. Only the loads
// of a reader are noted. It does not change once it is in the log.
type reader struct {
	// masks holds, for each such column, the condition on a row under which the user could read it.
	// If that condition has varied between loads, it is rule.False.
	masks map[*rule.Column]rule.Cond
	// since is how often the notes had turned at the reader's first load. Two turns later, that load is forgotten.
	since int
	// streamed is set if they have read through Row, Rows or Scan. A row of such a result
	// has no note if its key is missing or renamed.
	streamed bool
}

// reader returns what is known of a user's loads from a table, or nil.
func (l *loadLog) reader(key readerKey) *reader {
	l.mu.RLock()
	defer l.mu.RUnlock()
	r, _ := l.readers.get(key)
	return r
}

// enter records that a user is loading from a table. It returns nil if nothing in
// the table has been hidden from them, so that the load needs no notes.
func (l *loadLog) enter(key readerKey, view *authz.View, streamed bool) *reader {
	if len(view.Masks) == 0 && l.reader(key) == nil {
		return nil
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	l.notes.turnAt(keptNotes) // between loads, so that the notes on one result stay together
	l.readers.turnAt(keptReaders)
	next := reader{masks: view.Masks, since: l.notes.turns}
	if known, ok := l.readers.get(key); ok {
		next = *known
	}
	next.streamed = next.streamed || streamed
	for column, mask := range view.Masks {
		if was, ok := next.masks[column]; !ok || was != rule.False && !rule.Identical(was, mask) {
			if next.masks = maps.Clone(next.masks); ok {
				mask = rule.False
			}
			next.masks[column] = mask
		}
	}
	l.readers.put(key, &next)
	l.anyReader.Store(true)
	return &next
}

// put stores a note under each hash that is not 0. The caller holds the lock.
func (l *loadLog) put(n note, ids ...uint64) {
	for _, id := range ids {
		if id != 0 {
			l.notes.put(id, n)
		}
	}
}

// incomplete reports whether a reader may hold a loaded struct of which there is no note.
func (l *loadLog) incomplete(r *reader) bool {
	l.mu.RLock()
	defer l.mu.RUnlock()
	return r.streamed || l.notes.turns >= r.since+2
}
