package rule

// Storage is how the database stores and compares a column, which can differ from
// what the model's field suggests.
type Storage struct {
	// Cast is the SQL type that changes a value as storing it would. On SQLite it
	// is the column's affinity, and empty if the column converts nothing.
	Cast string
	// Length and Trimmed tell what storing does to a text beyond Cast. Unless Length is 0, white space
	// past so many characters is cut off. If Trimmed is set, all spaces at the end are.
	Length  int
	Trimmed bool
	// Opaque is set if no Cast tells what the column makes of an expression, as with a MySQL enum, which takes 2 for its second member.
	Opaque bool
	// Collation is the column's collation as SQL, or empty if its type has none.
	Collation string
	// Loose is set if texts with different bytes can be equal, as in a citext column.
	Loose bool
	// Textual is set if the column holds texts, and so takes an empty one.
	Textual bool
	// Predict returns what the column will hold, given a value as it is sent and as
	// the column's Type converts it (nil if that failed). If only the database can
	// tell, it returns the value to ask with, or nil, and false.
	Predict func(sent, converted any) (value any, certain bool)

	Default Default
	// Generated is set if the database computes the column from Inputs.
	Generated bool
	Inputs    []*Column
}

// Default is what the database puts into a column that an insert leaves out.
type Default struct {
	Kind DefaultKind
	// Value is set for a ConstantDefault.
	Value any
}

// DefaultKind says how much is known of a default.
type DefaultKind uint8

// The kinds of default.
const (
	UnlistedDefault DefaultKind = iota // the catalog does not tell, as for a view
	NoDefault
	ConstantDefault
	ComputedDefault
)

// IsLoose reports whether the column is known to take texts with different bytes for equal.
func (s *Storage) IsLoose() bool { return s != nil && s.Loose }

// Written returns the term for a value that a write sends to the column. The storage can be nil.
func (c *Column) Written(sent any, s *Storage) Term {
	term := Term{Source: Given, Column: c, Storage: s}
	converted, err := c.Type.Convert(sent)
	switch {
	case err != nil:
		converted = nil
	case converted == nil:
		return term
	case c.Type.Round != nil:
		converted = c.Type.Round(converted)
	}
	term.Value = converted
	if s != nil && s.Predict != nil {
		value, certain := s.Predict(sent, converted)
		term.Value, term.Deferred = value, !certain
	}
	if term.Value == nil {
		return Term{Source: Unknown, Column: c}
	}
	return term
}

// needsDatabase reports whether only the database can decide a comparison of two given values.
func (c Compare) needsDatabase() bool {
	switch {
	case c.Left.Column == nil, c.Left.Value == nil, c.Op == Null, c.Op == All, c.Op == Any:
		return false
	case c.Left.Deferred || c.Right.Deferred:
		return true
	}
	// Equal bytes are equal in every collation, and texts are ordered by their bytes.
	return (c.Op == Eq || c.Op == In) && c.Left.Storage.IsLoose() && !c.holds(c.Left.Value)
}
