package rule

// Table is a governed table.
type Table struct {
	// Schema is empty unless the model names one.
	Schema, Name string
	// Entity is the name that permissions and errors use.
	Entity  string
	Columns []*Column
	Key     []*Column
	// Unique holds the other unique keys that the model declares.
	Unique [][]*Column
	// Generated is the key that the plugin makes when none is given, or nil.
	Generated  *Column
	SoftDelete *Column
	// ByName finds a column by its folded name.
	ByName map[string]*Column
	// Family is set if Config.Tables gives the entity further tables. Schema and Name are then
	// only those of the model's own, and sqlgen.Locator tells which table a statement means.
	Family bool
}

// TableName names a table of the database. Schema is empty where the search path finds it.
type TableName struct{ Schema, Name string }

func (n TableName) String() string {
	if n.Schema == "" {
		return n.Name
	}
	return n.Schema + "." + n.Name
}

// OwnName returns the name of the model's own table.
func (t *Table) OwnName() TableName { return TableName{t.Schema, t.Name} }

// At describes another table of the same entity, to ask the database's catalog about. Its columns still belong to t.
func (t *Table) At(name TableName) *Table {
	if name == t.OwnName() {
		return t
	}
	other := *t
	other.Schema, other.Name = name.Schema, name.Name
	return &other
}

// Column is a column of a governed table.
type Column struct {
	Table *Table
	// Index is its place in the table's Columns.
	Index int
	Name  string
	// Field is the name of the Go field.
	Field string
	Type  *Type
	// Array is set for a PostgreSQL array.
	Array bool
	// Virtual is set for a field that is only ever read, and may have no column.
	Virtual bool
}

// Kind is how values of a column compare.
type Kind uint8

// The kinds. A value of each is nil, or has the Go type named here.
const (
	Other  Kind = iota // whatever the driver takes
	String             // string
	UUID               // string, in the usual lower-case form
	Int                // int64
	Float              // float64
	Bool               // bool
	Time               // time.Time
	Bytes              // []byte
)

// Type is shared by the columns whose values convert alike.
type Type struct {
	Kind Kind
	// Name describes the type in a message.
	Name string
	// Zero is what the Go type's zero value is stored as. In a key it means "unset".
	Zero any
	// Convert turns a value into the form that Kind describes.
	Convert func(any) (any, error)
	// Round, if set, gives a converted value that is not nil as the column would store it.
	Round func(any) any
	// Cast, if set, is the PostgreSQL type that rounds an expression as the column would.
	Cast string
	// Lax is set if the column can hold what is no value of this type, as a time column of SQLite can.
	Lax bool
}

// Unset reports whether a converted value is NULL or zero.
func (t *Type) Unset(value any) bool { return value == nil || Equal(value, t.Zero) }
