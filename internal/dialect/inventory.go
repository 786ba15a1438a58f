package dialect

import (
	"context"
	"database/sql"

	"github.com/gormown/gormown/internal/sqlgen"
)

// Listed is a table or view in the list of all.
type Listed struct {
	// Space is its schema.
	Space, Name string
	IsView      bool
	// Bare says that its name alone leads to it, and Searched that its schema is on the search path.
	Bare, Searched bool
	// Part says that it is a partition, or holds a virtual table's data.
	Part bool
}

// listRelations runs a query that selects Space, Name, IsView, Bare, Searched and Part.
func listRelations(ctx context.Context, on sqlgen.Querier, query string) (relations []Listed, err error) {
	err = sqlgen.Select(ctx, on, query, nil, func(rows *sql.Rows) error {
		var r Listed
		err := rows.Scan(&r.Space, &r.Name, &r.IsView, &r.Bare, &r.Searched, &r.Part)
		relations = append(relations, r)
		return err
	})
	return relations, err
}

func (r Listed) String() string {
	if r.Bare {
		return r.Name
	}
	return r.Space + "." + r.Name
}

// Is applies a test to each name that leads to the relation.
func (r Listed) Is(test func(schema, name string) bool) bool {
	return test(r.Space, r.Name) || r.Bare && test("", r.Name)
}

// Link says that reading one relation shows data of another, its source.
type Link struct {
	Space, Name, SourceSpace, Source string
	// Contains is set if the source's rows are the relation's own, as those of a partition are.
	Contains bool
}
