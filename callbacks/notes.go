package callbacks

import (
	"reflect"

	"gorm.io/gorm/schema"

	"github.com/gormown/gormown/internal/authz"
	"github.com/gormown/gormown/internal/rule"
)

// This file holds the rules by which loads and writes change the notes.

// note says, for each column of a group, what a blank in that column means. It holds two bits a column.
type note uint64

const groupSize = 32

// noNote is what is known of a struct without a note.
const noNote = note(authz.Untraced) * 0x5555_5555_5555_5555

func (n note) of(c trackedColumn) authz.Blankness {
	return authz.Blankness(n >> (c.Index % groupSize * 2) & 3) //nolint:gosec // two bits
}

func (n *note) set(c trackedColumn, b authz.Blankness) {
	shift := c.Index % groupSize * 2
	*n = *n&^(3<<shift) | note(b)<<shift
}

// keepingDoubts returns n, but with no column cleared of a doubt that an earlier note has.
func (n note) keepingDoubts(earlier note, group columnGroup) note {
	for _, c := range group.columns {
		if n.of(c) == authz.Meant {
			n.set(c, earlier.of(c))
		}
	}
	return n
}

// history is what the log knows of one struct. The zero value is that of a struct without a key.
type history struct {
	ids noteIDs
	// notes has one note for each of the tracker's groups.
	notes []note
	// traced is set if the notes are on this struct or its original, and not merely on its row.
	// exact is set if they are on this very struct.
	traced, exact bool
}

// recall finds the most specific notes on a struct. Unless they are on this very
// struct, it may stem from another load, so an Unseen column is only Doubtful.
func (t *tracker) recall(row reflect.Value) (h history) {
	all, ok := t.identify(row)
	if !ok {
		return h
	}
	h.ids, h.notes = all, make([]note, len(t.groups))
	t.log.mu.RLock()
	defer t.log.mu.RUnlock()
	for i, group := range t.groups {
		ids := all.in(group)
		h.notes[i] = noNote
		for _, id := range [...]uint64{ids.exact, ids.copies, ids.place, ids.row} {
			found, ok := t.log.notes.get(id)
			if !ok {
				continue
			}
			for _, c := range group.columns {
				if id != ids.exact && found.of(c) == authz.Unseen {
					found.set(c, authz.Doubtful)
				}
			}
			h.notes[i], h.traced, h.exact = found, h.traced || id != ids.row, h.exact || id == ids.exact
			break
		}
	}
	return h
}

// mayBeHidden reports whether a struct's blank can stand for a value that the user may not read now.
func (t *tracker) mayBeHidden(row reflect.Value, c trackedColumn) bool {
	return t.view.Mask(c.Column) != rule.True && c.blank(row)
}

// fieldSet tells which fields of a struct a result has a column for.
type fieldSet func(*schema.Field) bool

func allFields(*schema.Field) bool { return true }

// afterLoad returns the notes on a struct that a load has filled, and on its row. earlier is
// the struct's note from before the load, if it had one. The caller holds the log's lock.
func (t *tracker) afterLoad(row reflect.Value, group columnGroup, rowID uint64, filled fieldSet, earlier *note) (onStruct, onRow note) {
	latest, ok := t.log.notes.get(rowID)
	if !ok {
		latest = noNote
	}
	for _, c := range group.columns {
		hidden := t.mayBeHidden(row, c)
		if c.field != nil && filled(c.field) {
			if hidden {
				onStruct.set(c, authz.Unseen)
				onRow.set(c, authz.Unseen)
			}
			continue // otherwise it is Meant, which is 0
		}
		// The load left the column out, as Select("id") does. It showed the user nothing, so what was known stays.
		ofRow := latest.of(c)
		if hidden && (ofRow == authz.Untraced || t.view.Mask(c.Column) == rule.False) {
			ofRow = authz.Unseen
		}
		onRow.set(c, ofRow)
		switch {
		case earlier != nil && earlier.of(c) != authz.Untraced:
			onStruct.set(c, earlier.of(c))
		case hidden:
			onStruct.set(c, authz.Unseen)
		case earlier != nil:
			onStruct.set(c, authz.Untraced)
		default:
			onStruct.set(c, ofRow)
		}
	}
	return onStruct, t.overRow(latest, onRow, group)
}

// overRow returns the note that replaces the one on a row. The tables of a family can each have a row with that key, and a struct
// can be loaded from one table and saved to another, so they share the note. What one of them shows clears no doubt about another.
func (t *tracker) overRow(earlier, next note, group columnGroup) note {
	if !t.table.Family {
		return next
	}
	for _, c := range group.columns {
		if was := earlier.of(c); was == authz.Unseen || was == authz.Doubtful {
			next.set(c, was)
		}
	}
	return next
}

// loaded notes a struct in which a load has filled some fields. before is its history from before the load.
func (t *tracker) loaded(row reflect.Value, filled fieldSet, before history) {
	all, ok := t.identify(row)
	if !ok {
		return
	}
	t.log.mu.Lock()
	defer t.log.mu.Unlock()
	for i, group := range t.groups {
		var earlier *note
		if before.notes != nil && before.ids.row == all.row {
			earlier = &before.notes[i]
		}
		ids := all.in(group)
		onStruct, onRow := t.afterLoad(row, group, ids.row, filled, earlier)
		onCopies := onStruct
		if earlier != nil && before.ids.copies == all.copies {
			// The load kept the pointer, so copies from before it still share this note.
			shared, ok := t.log.notes.get(ids.copies)
			if !ok {
				shared = *earlier
			}
			onCopies = onStruct.keepingDoubts(shared, group)
		}
		t.log.put(onStruct, ids.exact, ids.place)
		t.log.put(onCopies, ids.copies)
		t.log.put(onRow, ids.row)
	}
}

// explain tells, for each tracked column that is blank in a struct, what is known of that blank.
func (t *tracker) explain(row reflect.Value, visit func(*rule.Column, authz.Blankness)) {
	h := t.recall(row)
	for i, group := range t.groups {
		for _, c := range group.columns {
			switch {
			case !c.blank(row):
			case h.notes == nil:
				visit(c.Column, authz.Meant)
			case h.notes[i].of(c) == authz.Untraced && t.mayHaveMissed(c.Column):
				visit(c.Column, authz.Doubtful)
			default:
				visit(c.Column, h.notes[i].of(c))
			}
		}
	}
}

// mayHaveMissed reports whether the user may hold a struct that has no note, and
// was loaded when they could read the column on fewer rows than now.
func (t *tracker) mayHaveMissed(column *rule.Column) bool {
	if t.reader == nil || t.reader.masks[column] == nil || !t.log.incomplete(t.reader) {
		return false
	}
	now, then := t.view.Mask(column), t.reader.masks[column]
	return !rule.Identical(now, then) && !rule.Implies(now, then)
}

// follow is called before a struct is written, and the function that it returns after the write
// has succeeded. stored tells that function which columns the statement took from the caller.
//
// The user can clear a column from then on if they now know its value: they stored it, or the
// write filled it in. A column that the user has cleared stays Meant, so that saving again after
// a rollback clears it again.
func (t *tracker) follow(row reflect.Value) (written func(stored func(*rule.Column) bool)) {
	before, wasBlank := t.recall(row), map[*rule.Column]bool{}
	for _, group := range t.groups {
		for _, c := range group.columns {
			wasBlank[c.Column] = c.blank(row)
		}
	}
	return func(stored func(*rule.Column) bool) {
		all, ok := t.identify(row)
		if !ok || before.notes == nil || before.ids.row != all.row {
			return
		}
		t.log.mu.Lock()
		defer t.log.mu.Unlock()
		for i, group := range t.groups {
			ids, onStruct, traced := all.in(group), before.notes[i], before.traced
			latest, rowNoted := t.log.notes.get(ids.row)
			onRow := latest
			for _, c := range group.columns {
				switch {
				case c.field == nil:
				case !c.blank(row) && (wasBlank[c.Column] || stored(c.Column)):
					onStruct.set(c, authz.Meant)
					onRow.set(c, authz.Meant)
				case !wasBlank[c.Column] && t.mayBeHidden(row, c): // RETURNING has put NULL in the value's place
					onStruct.set(c, authz.Unseen)
					onRow.set(c, authz.Unseen)
					traced = true
				}
			}
			if traced {
				t.log.put(onStruct, ids.exact, ids.place)
			}
			if rowNoted {
				t.log.put(t.overRow(latest, onRow, group), ids.row)
			}
		}
	}
}
