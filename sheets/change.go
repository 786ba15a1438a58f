package sheets

import "slices"

// change is what one record asks for.
type change struct {
	number int
	// stored is the row to update. Its model is invalid for a create.
	stored storedRow
	edits  []edit
	// leftOut has the columns whose cells have had problems, and are not among the edits.
	leftOut []*column
	// keeps means that the row has been changed since the export, in a cell that the file leaves alone.
	keeps bool

	// needs are the changes to write first.
	needs []need
	state changeState
	// wanted has the unique columns whose stored value another change takes
	// over, and parked those that have been given a temporary value for that.
	wanted, parked []*column
	spares         []spareValue
}

type changeState uint8

const (
	pending changeState = iota
	begun               // the row is created, and some of its references remain to be set
	written
	failed
)

// edit keeps the cell rather than its value, so that each attempt gets a value that no hook has touched.
type edit struct {
	*column
	cell cell
	// conflict is the cause, if someone else has changed the cell too.
	conflict string
}

func (ch *change) creates() bool { return !ch.stored.exists() }

func (ch *change) faulty() bool { return len(ch.leftOut) > 0 }

func (ch *change) indexOf(c *column) int {
	return slices.IndexFunc(ch.edits, func(e edit) bool { return e.column == c })
}

func (ch *change) hasEdit(c *column) bool { return ch.indexOf(c) >= 0 }

// without returns a copy that lacks some edits.
func (ch *change) without(columns ...*column) *change {
	rest := *ch
	rest.edits = slices.DeleteFunc(slices.Clone(ch.edits), func(e edit) bool { return slices.Contains(columns, e.column) })
	return &rest
}

func (ch *change) leaveOut(c *column) {
	ch.edits, ch.leftOut = ch.without(c).edits, append(ch.leftOut, c)
}
