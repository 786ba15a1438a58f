package enforce

import (
	"fmt"
	"slices"
	"strings"

	"github.com/gormown/gormown/internal/dialect"
	"github.com/gormown/gormown/internal/rule"
	"github.com/gormown/gormown/internal/sqlgen"
	"github.com/gormown/gormown/internal/sqllex"
)

// A subquery differs from the table that it stands in for: it has no system columns, no
// schema and no primary key. This file makes up for each, so that no name changes its meaning.

func (rw *Rewrite) resolver() *sqllex.Resolver {
	if rw.names == nil {
		rw.names = rw.stmt.Resolver(&rw.lookup)
	}
	return rw.names
}

// systemRefs returns the references to the system columns of a table.
func (rw *Rewrite) systemRefs(r *read) ([]sqllex.Ref, error) {
	stmt := rw.stmt
	// A virtual table of SQLite's has system columns of its own.
	if traits := rw.dialect.Traits(); !traits.VirtualTables && !slices.ContainsFunc(traits.SystemColumns, stmt.Mentions) {
		return nil, nil
	}
	system := rw.lookup.governed(r.mention, r.table).System
	if !slices.ContainsFunc(system, stmt.Mentions) {
		return nil, nil
	}
	var found []sqllex.Ref
	for _, ref := range stmt.Refs(stmt.All()) {
		if !slices.Contains(system, ref.Name) {
			continue
		}
		switch reads := rw.resolver().Reads(&ref, r.mention.Source); {
		case reads == sqllex.No:
		case (reads == sqllex.Yes || ref.Schema != "") && rw.resolver().Reaches(&ref, r.mention.Source.Label, r.mention.Source) == sqllex.Yes:
			found = append(found, ref)
		default:
			return nil, rw.authority.Unscopable(r.table, fmt.Sprintf("%q may or may not mean the system column of %q", ref.Name, r.table.Name),
				"give each table an alias of its own, and put it before the column")
		}
	}
	return found, nil
}

// qualifySystemColumns keeps a table's system columns in sight once it is part of a join.
func (rw *Rewrite) qualifySystemColumns(r *read) error {
	refs, err := rw.systemRefs(r)
	for _, ref := range refs {
		rw.out.Replace(ref.Span, func() {
			rw.out.Write(" ")
			rw.out.Column(r.mention.Source.Label, ref.Name)
		})
	}
	return err
}

// passSystemColumns points the references to a table's system columns at the subquery's copies, and lists those.
func (rw *Rewrite) passSystemColumns(r *read) (names []string, err error) {
	refs, err := rw.systemRefs(r)
	if len(refs) == 0 {
		return nil, err
	}
	for _, ref := range refs {
		if !slices.Contains(names, ref.Name) {
			names = append(names, ref.Name)
		}
		rw.replaceRef(ref, rw.outputName(r, ref), func() { rw.out.Column(r.mention.Source.Label, sqlgen.SystemAlias(r.mention, ref.Name)) })
	}
	rw.spell(r)
	return names, nil
}

// rebuildWholeRows writes each value that is a table's whole row column by column, where the subquery's own
// row would not do: it holds the copies of system columns, and has no named type to select a field from.
func (rw *Rewrite) rebuildWholeRows(r *read, system []string) error {
	stmt, source := rw.stmt, r.mention.Source
	typed := stmt.SelectsField
	if !stmt.Syntax.WholeRowRefs || len(system) == 0 && !typed {
		return nil
	}
	relation := rw.lookup.governed(r.mention, r.table)
	for _, ref := range stmt.Refs(stmt.All()) {
		star := ref.Name == "*" && !rw.isOutput(ref) && rw.resolver().Reads(&ref, source) != sqllex.No
		if !star && rw.resolver().ReadsRow(&ref, source) != sqllex.Yes {
			continue
		}
		enclosed, opener := stmt.At(ref.Span.From-1).Is("(") && stmt.At(ref.Span.To).Is(")"), stmt.At(ref.Span.From-2)
		called := enclosed && opener.IsName() && !opener.Is("row") && !stmt.Syntax.Reserved[opener.Text]
		if enclosed && !called && stmt.At(ref.Span.To+1).Is(".") && stmt.At(ref.Span.To+2).IsName() {
			continue // (t).column
		}
		// Only as the one argument of a function is t.* one value.
		if ref.Label != "" && (!star || !called) || !r.mention.Renamed.Empty() {
			if len(system) == 0 {
				continue
			}
			return rw.authority.Unscopable(r.table, fmt.Sprintf("the statement reads both %s and all columns of %q", system[0], r.table.Name), "name the columns that it needs")
		}
		rw.replaceRef(ref, source.Label, func() {
			rw.out.Write("CASE WHEN ")
			rw.out.Name(source.Label)
			rw.out.Write(".* IS DISTINCT FROM NULL THEN ") // an outer join that finds no row gives NULL
			if typed {
				rw.out.Write("CAST(ROW(")
				rw.out.Each(len(relation.Columns), ", ", func(i int) { rw.out.Column(source.Label, relation.Columns[i].Name) })
				rw.out.Write(") AS ")
				rw.out.Column(relation.Schema, relation.Name)
				rw.out.Write(")")
			} else {
				rw.out.Write("(SELECT gormown_row FROM (SELECT")
				rw.writeColumnsOf(source)
				rw.out.Write(") AS gormown_row)")
			}
			rw.out.Write(" END")
		})
	}
	return nil
}

// outputName is what a result calls a system column. SQLite names a rowid after the key that stands for it.
func (rw *Rewrite) outputName(r *read, ref sqllex.Ref) string {
	relation := rw.lookup.governed(r.mention, r.table)
	if key := relation.Key(); rw.dialect.Syntax().IsRowID(ref.Name) && !ref.Block.Nested && !ref.Block.Compound {
		if len(key) == 1 && strings.EqualFold(relation.Column(key[0]).Type, "integer") {
			return relation.Column(key[0]).Name
		}
		return "rowid"
	}
	return ref.Name
}

// replaceRef writes an expression in the place of a reference. An output that was named after the reference gets that name.
func (rw *Rewrite) replaceRef(ref sqllex.Ref, name string, write func()) {
	rw.out.Replace(ref.Span, func() {
		rw.out.Write(" ")
		write()
		rw.out.Write(" ")
	})
	if ref.Block == nil {
		return
	}
	for _, item := range rw.outputs(ref.Block) {
		if item.Holds(ref.Span.From) && rw.stmt.NamedAfter(item, ref.Span) {
			rw.nameOutput(item, name)
		}
	}
}

// nameOutput gives an output an alias, unless it has got one already.
func (rw *Rewrite) nameOutput(item sqllex.Span, name string) {
	if slices.Contains(rw.named, item) {
		return
	}
	rw.named = append(rw.named, item)
	rw.out.Around(item, func() {
		rw.out.Copy(item)
		rw.out.Write(" AS ")
		rw.out.Name(name)
		rw.out.Write(" ")
	})
}

// keepOutputNames serves a database that names an output after its SQL, which the rewrite may have changed.
func (rw *Rewrite) keepOutputNames() {
	stmt := rw.stmt
	if stmt.Syntax.InfersOutputNames || stmt.Listing != nil {
		return
	}
	for block := range stmt.Outermost() {
		for _, item := range stmt.Outputs(block) {
			if !stmt.At(item.To-1).IsName() && !stmt.At(item.To-1).Is("*") && stmt.At(item.To-1).Kind != sqllex.String && rw.out.EditedWithin(item) {
				rw.nameOutput(item, stmt.Source(item))
			}
		}
	}
}

// keepSpellings keeps the letter case in which the statement selects a table's columns, which a subquery would replace by its own.
func (rw *Rewrite) keepSpellings(r *read) {
	if !rw.dialect.Traits().NamesOutputsAsWritten {
		return
	}
	stmt := rw.stmt
	for _, item := range stmt.Outputs(r.mention.Block) {
		ref := stmt.RefAt(item)
		if ref == nil || r.table.ByName[ref.Name] == nil {
			continue
		}
		written := stmt.Spelling(item.To - 1)
		if name := r.table.ByName[ref.Name].Name; written != name && strings.EqualFold(written, name) &&
			rw.lookup.governed(r.mention, r.table).Kind != dialect.View && rw.owns(r.mention, ref) {
			rw.nameOutput(item, written)
		}
	}
}

// maskIsMisread reports whether a subquery in FROM reads a hidden column of an outer table, on a database that then must not merge that table's subquery.
func (rw *Rewrite) maskIsMisread(r *read) bool {
	if !rw.dialect.Quirks().MisreadsOuterMasks || !r.view.Masked() || r.mention.Block == nil {
		return false
	}
	own := r.mention.Block
	return slices.ContainsFunc(rw.stmt.Refs(own.Whole), func(ref sqllex.Ref) bool {
		for block := ref.Block; block != nil && block != own; block = block.Outer {
			if block.Outer != nil && block.Outer.From.Holds(ref.Span.From) {
				return r.view.Mask(r.table.ByName[ref.Name]) != rule.True && rw.resolver().Reads(&ref, r.mention.Source) != sqllex.No
			}
		}
		return false
	})
}

// isOutput reports whether a reference is a whole item of a SELECT or RETURNING list.
func (rw *Rewrite) isOutput(ref sqllex.Ref) bool {
	return ref.Block != nil && slices.Contains(rw.outputs(ref.Block), ref.Span)
}

func (rw *Rewrite) outputs(block *sqllex.Block) []sqllex.Span {
	if w := rw.stmt.Write; w != nil && block == &w.Block {
		return w.Returning
	}
	return rw.stmt.Outputs(block)
}

// dropSchemas takes the schema off each "schema.table.column" of a table.
func (rw *Rewrite) dropSchemas(r *read) error {
	stmt, source := rw.stmt, r.mention.Source
	if !stmt.Dotted {
		return nil
	}
	for _, ref := range stmt.Refs(stmt.All()) {
		if ref.Schema == "" || rw.resolver().Reads(&ref, source) == sqllex.No {
			continue
		}
		if rw.resolver().Reaches(&ref, source.Label, source) == sqllex.No {
			return rw.authority.Unscopable(r.table, fmt.Sprintf("%q is the name of two tables, which only their schemas tell apart", source.Label), "give each an alias of its own")
		}
		rw.dropSchema(ref)
	}
	return nil
}

func (rw *Rewrite) dropSchema(ref sqllex.Ref) {
	rw.out.Replace(sqllex.Span{From: ref.Span.From, To: ref.Span.To - 3}, func() { rw.out.Write(" ") })
}

// spelledOut is a table for which * must be written as a list, because its subquery
// has further columns, or some must be written through a cast.
type spelledOut struct {
	*read
	viaText []string
}

func (rw *Rewrite) spell(r *read) *spelledOut {
	if rw.spelled == nil {
		rw.spelled = map[*sqllex.Source]*spelledOut{}
	}
	if rw.spelled[r.mention.Source] == nil {
		rw.spelled[r.mention.Source] = &spelledOut{read: r}
	}
	return rw.spelled[r.mention.Source]
}

// spellOutStars replaces each * and label.* that covers such a table.
func (rw *Rewrite) spellOutStars() error {
	stmt, done := rw.stmt, map[*sqllex.Block]bool{}
	for i := 0; rw.spelled != nil && stmt.Star && i < len(rw.reads); i++ {
		r := &rw.reads[i]
		source, block := r.mention.Source, r.mention.Block
		if rw.spelled[source] == nil {
			continue
		}
		for _, ref := range stmt.Refs(stmt.All()) {
			if ref.Name == "*" && rw.isOutput(ref) && rw.resolver().Reads(&ref, source) != sqllex.No {
				if !r.mention.Renamed.Empty() {
					return rw.cannotSpell(r)
				}
				rw.out.Replace(ref.Span, func() { rw.writeColumnsOf(source) })
			}
		}
		if done[block] || stmt.At(block.Whole.From-2).Is("exists") {
			continue
		}
		done[block] = true
		for _, item := range rw.outputs(block) {
			if item.To-item.From != 1 || !stmt.At(item.From).Is("*") {
				continue
			}
			if columns := rw.mergedStar(block); columns != nil {
				rw.out.Replace(item, func() { rw.writeStarColumns(columns) })
				continue
			}
			if !canSpell(block) || !r.mention.Renamed.Empty() {
				return rw.cannotSpell(r)
			}
			rw.out.Replace(item, func() { rw.writeStar(block.Items) })
		}
	}
	return nil
}

func (rw *Rewrite) cannotSpell(r *read) error {
	return rw.authority.Unscopable(r.table, fmt.Sprintf("* cannot be written out for this join of %q", r.table.Name), "list the columns")
}

// canSpell reports whether * is the same as label.* for each item of a block.
func canSpell(block *sqllex.Block) bool {
	return !block.Merges && !slices.ContainsFunc(block.Items, func(item *sqllex.Source) bool { return item.Label == "" || item.Grouped() })
}

func (rw *Rewrite) writeStar(items []*sqllex.Source) {
	for i, item := range items {
		if i > 0 {
			rw.out.Write(",")
		}
		rw.writeColumnsOf(item)
	}
}

func (rw *Rewrite) writeColumnsOf(source *sqllex.Source) {
	rw.out.Write(" ")
	table := rw.spelled[source]
	if table == nil {
		rw.out.Name(source.Label)
		rw.out.Write(".* ")
		return
	}
	for i, column := range rw.lookup.governed(table.mention, table.table).Columns {
		if i > 0 {
			rw.out.Write(", ")
		}
		if slices.Contains(table.viaText, column.Name) {
			rw.writeViaText(source.Label, column)
		} else {
			rw.out.Column(source.Label, column.Name)
		}
		rw.out.Write(" AS ")
		rw.out.Name(column.Name)
	}
	rw.out.Write(" ")
}

func (rw *Rewrite) writeAsText(label, column string) {
	rw.out.Write("CAST(")
	rw.out.Column(label, column)
	rw.out.Write(" AS text)")
}

func (rw *Rewrite) writeViaText(label string, column dialect.Column) {
	rw.out.Write("CAST(")
	rw.writeAsText(label, column.Name)
	rw.out.Write(" AS ", column.Type, ")")
}

// owns reports whether a reference reads a column of a table. A column that USING merges belongs to
// both tables of an inner join, to the one that an outer join preserves, and to neither in a full join.
func (rw *Rewrite) owns(table *sqllex.Table, ref *sqllex.Ref) bool {
	block := table.Block
	if rw.resolver().Reads(ref, table.Source) == sqllex.No {
		return false
	}
	if ref.Label != "" || !block.Merges || !block.LeftJoins && !block.RightJoins && !block.FullJoins {
		return true
	}
	holders := slices.DeleteFunc(slices.Clone(block.Items), func(item *sqllex.Source) bool { return rw.resolver().Reads(ref, item) == sqllex.No })
	if block.RightJoins {
		slices.Reverse(holders)
	}
	return holders[0] == table.Source && (len(holders) == 1 || !block.FullJoins && block.LeftJoins != block.RightJoins)
}

// regroup keeps "GROUP BY key" valid. PostgreSQL lets a primary key stand for the other
// columns only of a real table, so those that are used after grouping are added. They
// depend on the key, so the groups stay the same. A type without equality is grouped as text.
func (rw *Rewrite) regroup(r *read, d sqlgen.Derived) {
	stmt, block, source := rw.stmt, r.mention.Block, r.mention.Source
	if !rw.dialect.Traits().StrictGroupBy || block.GroupBy.Empty() {
		return
	}
	relation := rw.lookup.governed(r.mention, r.table)
	named, ok := stmt.GroupsByKey(r.mention, relation.Key(), func(ref *sqllex.Ref) bool { return rw.owns(r.mention, ref) })
	if !ok || rw.keyCovers(r, d, named) {
		return
	}
	used, wholeRow := map[string]bool{}, false
	all := slices.ContainsFunc(stmt.Outputs(block), func(item sqllex.Span) bool { return item.To-item.From == 1 && stmt.At(item.From).Is("*") })
	for _, ref := range slices.Concat(stmt.Refs(block.List), stmt.Refs(sqllex.Span{From: block.GroupBy.To, To: block.Whole.To})) {
		reads, column := rw.resolver().Reads(&ref, source), relation.Named(rw.dialect, ref.Name)
		switch {
		case reads != sqllex.No && ref.Name == "*" && rw.isOutput(ref):
			all = true
		case reads == sqllex.Yes && ref.Name == "*", rw.resolver().ReadsRow(&ref, source) == sqllex.Yes:
			wholeRow, all = true, true
		case reads == sqllex.Yes && column != nil && column.Ungroupable:
			used[ref.Name] = true
			rw.replaceRef(ref, ref.Name, func() { rw.writeViaText(source.Label, *column) })
		case reads != sqllex.No:
			used[ref.Name] = true
		}
	}
	added := slices.DeleteFunc(slices.Clone(relation.Columns), func(c dialect.Column) bool { return named[sqllex.Fold(c.Name)] || !all && !used[c.Name] })
	for _, column := range added {
		if column.Ungroupable && all {
			table := rw.spell(r)
			table.viaText = append(table.viaText, column.Name)
		}
	}
	// A record that holds json can be compared only as text, and then only in aggregates.
	wholeRow = wholeRow && !slices.ContainsFunc(relation.Columns, func(c dialect.Column) bool { return c.Ungroupable })
	rw.out.Replace(block.GroupBy, func() {
		rw.out.Copy(block.GroupBy)
		for _, column := range added {
			if rw.out.Write(", "); column.Ungroupable {
				rw.writeAsText(source.Label, column.Name)
			} else {
				rw.out.Column(source.Label, column.Name)
			}
		}
		for _, name := range d.System {
			if used[name] {
				rw.out.Write(", ")
				rw.out.Column(source.Label, sqlgen.SystemAlias(r.mention, name))
			}
		}
		if wholeRow {
			rw.out.Write(", ")
			rw.out.Name(source.Label)
			rw.out.Write(".*")
		}
	})
}

// keyCovers reports whether the database sees by itself that the columns of a table's subquery depend on the key, which
// GROUP BY names. More columns there would keep it from grouping in the order of the index.
func (rw *Rewrite) keyCovers(r *read, d sqlgen.Derived, named map[string]bool) bool {
	block, relation := r.mention.Block, rw.lookup.governed(r.mention, r.table)
	// A mask does not count as dependent on the side of an outer join that can be missing.
	joins, own := rw.stmt.Joins(block), slices.Index(block.Items, r.mention.Source)
	mayMiss := block.RightJoins || block.LeftJoins && own != 0 && (joins == nil || own < 0 || joins[own].Left)
	if !rw.dialect.Traits().KeyCoversSubquery || mayMiss || d.Barrier || relation.Kind != dialect.Table {
		return false
	}
	key := relation.Key()
	return !slices.ContainsFunc(key, func(name string) bool { return !named[name] }) && !slices.ContainsFunc(d.Columns, func(c sqlgen.Masked) bool {
		return sqlgen.HasRelation(c.Visible) || c.Visible != rule.True && slices.Contains(key, sqllex.Fold(c.Name))
	})
}
