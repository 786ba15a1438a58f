package authz

import "github.com/gormown/gormown/internal/rule"

// Origin is how a value came into a write.
type Origin uint8

// The origins.
const (
	Blank     Origin = iota // zero in a struct, or not sent at all
	Passed                  // set in a struct
	Named                   // named in a map or a SET clause: meant, even if zero
	Unchanged               // set in a struct, to what loading the stored row gives
	Automatic               // made by GORM or the plugin: a timestamp, a key
)

// Blankness is what is known of a Blank field in a struct that is written over a
// stored row: whether it clears the column, or stands for a value that was hidden.
type Blankness uint8

// The kinds of blankness.
const (
	Meant    Blankness = iota // the caller saw the value, or nothing was hidden from them
	Unseen                    // this very struct was loaded without a value
	Doubtful                  // the struct may be a copy of one that was
	Untraced                  // no load of the row is known
)

// Value is what a write sends for a column.
type Value struct {
	Origin Origin
	// Source is Given, Computed or Unknown.
	Source rule.Source
	// Raw is the value as GORM holds it.
	Raw any
}

// Cell is one column of one written row.
type Cell struct {
	Column *rule.Column
	Value
	// Input is what the caller passed, if the model's hooks then changed it.
	Input *Value
	// Blankness matters only if the origin is Blank.
	Blankness Blankness
}

// Change is one written row.
type Change struct {
	Cells []Cell
	// Unlisted is set if it also writes columns that the model does not have.
	Unlisted bool
	// Upsert is set for the update half of an upsert, and Resave if that is
	// GORM writing a loaded association again.
	Upsert, Resave bool
	// Asked is set if the row is only asked about, and no write follows.
	Asked bool
	// Key is that of the one stored row that an update is for, if that is known.
	Key []rule.Join
	// Moves, if set, stands in for Key: it reports whether a condition holds on that row, under which it follows its new owner.
	Moves func(rule.Cond) bool
	// Batch, if set, returns what all rows of the statement send for a column.
	Batch func(*rule.Column) []any
	// Sibling reports whether the same statement inserts a row with these values.
	Sibling func([]rule.Join) bool
}
