package enforce

import (
	"database/sql"
	"errors"
	"slices"

	"github.com/gormown/gormown/internal/coltype"
	"github.com/gormown/gormown/internal/dialect"
	"github.com/gormown/gormown/internal/sqlgen"
	"github.com/gormown/gormown/internal/sqllex"
)

// insertSearch holds what the SQL of an INSERT tells about its rows, for readBack.
type insertSearch struct {
	// keys holds, for each unique index, the cells of the rows that give all of its columns a value.
	keys []conflictKeys
	// counter is the AUTO_INCREMENT column, and generated counts the rows that leave it to the database.
	counter   string
	generated int
	// keyless is set if one of those rows can meet no stored row, so that it is certain to be inserted.
	keyless bool
	// partial is set if a row may meet a stored one on a value that the SQL does not tell.
	partial bool
}

// cellKind is what an INSERT gives a column of a unique index. Of several columns, the greatest counts.
type cellKind uint8

const (
	constantCell cellKind = iota
	opaqueCell            // an expression, which must not be evaluated twice, or a default
	freshCell             // NULL or the next number, which equals no stored value
)

func (r *readBack) upserts() bool {
	return r.rw.stmt.Write.Conflicts > 0 || r.rw.stmt.Write.Modifier != ""
}

func (r *readBack) prepareInsert() (bool, error) {
	stmt, outline := r.rw.stmt, r.rw.stmt.Write
	returns := len(outline.Returning) > 0
	if returns && !r.upserts() {
		return true, nil
	}
	uneven := slices.ContainsFunc(outline.Rows, func(row []sqllex.Span) bool { return len(row) != len(outline.Columns) })
	if len(outline.Rows) == 0 || uneven || outline.Modifier == "replace" || stmt.Mentions("last_insert_id") {
		return returns, nil
	}
	r.planSearch(r.rw.lookup.governed(outline.Target, r.table))
	if !r.upserts() {
		return true, nil
	}
	if !r.search.partial {
		r.diff.effect = Created
	}
	// A search that locks and finds nothing locks the gap, and two upserts of new keys would deadlock. So only what was seen is locked.
	err := r.selectByCells(func(rows *sql.Rows) error {
		_, err := r.diff.scan(rows)
		if err == nil {
			r.met = append(r.met, r.diff.arguments(1))
		}
		return err
	})
	if err == nil {
		err = r.lockByKey(r.met, r.diff.before)
	}
	r.diff.targets = nil
	return true, err
}

func (r *readBack) planSearch(relation *dialect.Relation) {
	s := &r.search
	s.keys = make([]conflictKeys, len(relation.Unique))
	counter := slices.IndexFunc(relation.Columns, func(c dialect.Column) bool { return c.AutoIncrement })
	for _, row := range r.rw.stmt.Write.Rows {
		fresh, found := true, false
		for i, index := range relation.Unique {
			cells, kind := r.cellsOf(row, relation, index)
			if kind == constantCell && (r.upserts() || !found) { // one index finds a row that is certain to be new
				s.keys[i].columns, s.keys[i].rows, found = index.Columns, append(s.keys[i].rows, cells), true
			}
			fresh, s.partial = fresh && kind == freshCell, s.partial || kind == opaqueCell
		}
		if counter < 0 {
			continue
		}
		if _, kind := r.cellOf(row, &relation.Columns[counter]); kind == freshCell {
			s.counter, s.generated, s.keyless = relation.Columns[counter].Name, s.generated+1, s.keyless || fresh || !r.upserts()
		}
	}
}

func (r *readBack) cellsOf(row []sqllex.Span, relation *dialect.Relation, index dialect.UniqueKey) (cells []sqllex.Span, kind cellKind) {
	for i, name := range index.Columns {
		cell, own := r.cellOf(row, relation.Column(sqllex.Fold(name)))
		if cells, kind = append(cells, cell), max(kind, own); index.Prefix[i] > 0 {
			kind = max(kind, opaqueCell)
		}
	}
	return cells, kind
}

// cellOf returns a row's cell for a column, which is nil for a part of an index that is an expression.
func (r *readBack) cellOf(row []sqllex.Span, column *dialect.Column) (cell sqllex.Span, kind cellKind) {
	if column == nil {
		return cell, opaqueCell
	}
	stmt := r.rw.stmt
	at := slices.IndexFunc(stmt.Write.Columns, func(c sqllex.Span) bool { return sqllex.Fold(stmt.At(c.To-1).Text) == sqllex.Fold(column.Name) })
	if at < 0 || stmt.At(row[at].From).Is("default") {
		if column.HasDefault && !column.AutoIncrement {
			return cell, opaqueCell
		}
		return cell, freshCell
	}
	cell = row[at]
	value, known := stmt.Literal(cell)
	if first := stmt.At(cell.From); !known && cell.To-cell.From == 1 && first.Kind == sqllex.Param {
		value, known = r.sent(cell.From)
	} else if !known {
		value, known = "", cell.To-cell.From == 1 && (first.Kind == sqllex.String || first.Kind == sqllex.Number)
	}
	switch {
	case !known, column.AutoIncrement && value == int64(0): // what 0 means depends on sql_mode
		return cell, opaqueCell
	case value == nil:
		return cell, freshCell
	}
	return cell, constantCell
}

// sent returns the argument of a placeholder as the driver gets it.
func (r *readBack) sent(token int) (value any, ok bool) {
	value, err := coltype.Plain(r.rw.out.Argument(token))
	return value, err == nil
}

// selectByCells reads the rows that have a new row's values in some unique index. It sees the write's own, and locks none.
func (r *readBack) selectByCells(each func(*sql.Rows) error) error {
	for _, key := range r.search.keys {
		for some := range slices.Chunk(key.rows, rowsPerLookup) {
			if err := r.selectWhere(func(out *sqlgen.Rewriter) {
				r.writeIn(out, key.columns, len(some), func(row, column int) { out.Copy(some[row][column]) })
			}, each); err != nil {
				return err
			}
		}
	}
	return nil
}

// selectGenerated reads the rows that got their numbers from the database. It reserves those in one piece, for this statement alone.
func (r *readBack) selectGenerated(result sql.Result, each func(*sql.Rows) error) error {
	if !r.search.keyless { // if no row was inserted, LastInsertId is that of a stored one
		return nil
	}
	first, err := result.LastInsertId()
	if err != nil {
		return err
	}
	return r.selectWhere(func(out *sqlgen.Rewriter) {
		r.dialect.Generated(&out.Builder, r.label, r.search.counter, first, r.search.generated)
	}, each)
}

// compareInserted checks what it finds against the server's count, which is 1 for a new row and 2 for
// a changed one. A row that stays as it is counts 0, or 1 with clientFoundRows.
func (r *readBack) compareInserted(result sql.Result, affected int64) error {
	d, each := &r.diff, r.diff.afterOnce()
	if d.effect = Created; r.upserts() {
		if err := r.lockByKey(r.met, each); err != nil {
			return err
		}
	}
	if err := errors.Join(r.selectByCells(each), r.selectGenerated(result, each)); err != nil {
		return err
	}
	explained := d.unlisted
	for _, group := range d.groups {
		if explained += group.Rows; group.Effect == Updated {
			explained += group.Rows
		}
	}
	rest := int64(len(r.rw.stmt.Write.Rows)) - d.listed
	d.rekeyed = len(d.stored) > 0 // those were not found again
	if !d.rekeyed && (affected == explained || r.upserts() && !r.search.partial && affected == explained+rest) {
		return nil
	}
	if r.upserts() { // a row that seems new may be a stored one that was not seen
		d.doubtCreated()
	}
	if r.search.partial || r.search.generated > 0 || !r.upserts() {
		d.unlisted += max(min(rest, affected-explained), 0)
	}
	return nil
}

// doubtCreated reports the created rows, and those that are only counted, as created or updated.
func (d *diff) doubtCreated() {
	d.effect = Upserted
	for _, group := range d.groups {
		if group.Effect == Created {
			group.Effect, group.Fields = Upserted, d.fieldsOf(d.assigned)
		}
	}
}
