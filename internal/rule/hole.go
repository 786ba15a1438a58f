package rule

import (
	"database/sql/driver"
	"errors"
)

// Hole stands for a value that is filled in later. SQL that is written with holes cannot hold any caller's values.
type Hole struct {
	// Index is the value's place among those that fill the holes, and Item its place in a list, or Whole.
	Index, Item int
	// Asked is set once some code has wanted to know the value. What that code has concluded may not hold for the real one.
	Asked *bool
}

// Whole is the Item of a hole that stands for no part of a list.
const Whole = -1

var errHole = errors.New("gormown: a value has not been filled in")

// Value fails, so that a hole can be neither converted nor sent.
func (h *Hole) Value() (driver.Value, error) {
	*h.Asked = true
	return nil, errHole
}

// HoleList returns a list of so many holes, which stands for the value at an index.
func HoleList(index, length int, asked *bool) *List {
	list := &List{Hole: &Hole{index, Whole, asked}, Values: make([]any, length)}
	for i := range list.Values {
		list.Values[i] = &Hole{index, i, asked}
	}
	return list
}

// NoteAsked must be called by code that decides anything by a value which can be a hole, or a list of holes.
func NoteAsked(value any) {
	switch v := value.(type) {
	case *Hole:
		*v.Asked = true
	case *List:
		if v != nil && v.Hole != nil {
			*v.Hole.Asked = true
		}
	}
}
