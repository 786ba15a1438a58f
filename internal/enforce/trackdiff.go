package enforce

import (
	"database/sql"
	"fmt"
	"hash/maphash"
	"maps"
	"slices"

	"github.com/gormown/gormown/internal/dialect"
	"github.com/gormown/gormown/internal/rule"
	"github.com/gormown/gormown/internal/sqllex"
)

// Effect is what a write has done to a row.
type Effect uint8

// The effects.
const (
	Unknown Effect = iota // of SQL that cannot be parsed
	Created
	Updated
	Deleted
	Upserted // created or updated, where the SQL does not tell which
)

// Changes is some rows that a write has changed in the same way.
type Changes struct {
	Effect Effect
	// Fields names the changed columns by their Go fields, where the model has them.
	Fields []string
	// Keys holds each row's primary key as text. It is nil if the rows could only be counted.
	Keys [][]string
	Rows int64
}

// mostKeys bounds the memory of one write. Further rows are only counted.
const mostKeys = 100_000

// diff compares rows before and after a write. It keeps hashes, and no value but the keys.
type diff struct {
	table    *rule.Table
	assigned []string
	// effect is that on a written row that was not read before.
	effect Effect
	// stored holds the rows that were read before and have not been written yet, by their ids.
	stored map[string]rowImage
	groups []*Changes
	// byKind finds the group for an effect and a list of fields.
	byKind map[string]*Changes
	// rekeyed is set once a row has been given another primary key.
	rekeyed                   bool
	written, listed, unlisted int64
	// targets is where a result's row is scanned to.
	targets []any
	// carrier is set if the driver gives bytes for a text, and turns them back.
	carrier dialect.Carrier
	err     error
}

func newDiff(table *rule.Table) diff {
	return diff{table: table, stored: map[string]rowImage{}, byKind: map[string]*Changes{}}
}

type rowImage struct {
	key    []string
	hashes []uint64
}

func (r rowImage) id() string { return fmt.Sprintf("%q", r.key) }

var hashSeed = maphash.MakeSeed()

// width is the number of columns that the tracker selects.
func (d *diff) width() int { return len(d.table.Key) + len(d.assigned) }

func (d *diff) assignsKey() bool {
	return slices.ContainsFunc(d.assigned, func(name string) bool {
		return slices.Contains(d.table.Key, d.table.ByName[sqllex.Fold(name)])
	})
}

// scan reads the tracker's columns, which are the last ones of a result.
func (d *diff) scan(rows *sql.Rows) (rowImage, error) {
	if d.targets == nil {
		columns, err := rows.Columns()
		if err != nil {
			return rowImage{}, err
		}
		for range columns {
			d.targets = append(d.targets, new(any))
		}
	}
	if err := rows.Scan(d.targets...); err != nil {
		return rowImage{}, err
	}
	var image rowImage
	for i, target := range d.targets[len(d.targets)-d.width():] {
		value, _ := target.(*any)
		if i < len(d.table.Key) {
			key := *value
			if d.carrier != nil {
				key, _ = d.carrier.Carried(key, d.table.Key[i])
			}
			image.key = append(image.key, keyText(key))
		} else {
			image.hashes = append(image.hashes, hashOf(*value))
		}
	}
	return image, nil
}

func keyText(value any) string {
	if data, ok := value.([]byte); ok {
		return fmt.Sprintf(`\x%x`, data)
	}
	return fmt.Sprint(value)
}

func hashOf(value any) uint64 {
	switch v := value.(type) {
	case []byte:
		return maphash.Bytes(hashSeed, v)
	case float64:
		if v == float64(int64(v)) { // SQLite's RETURNING can give 1 where a query gives 1.0
			value = int64(v)
		}
	}
	return maphash.Comparable(hashSeed, value)
}

// before notes a row that the write is going to meet.
func (d *diff) before(rows *sql.Rows) error {
	image, err := d.scan(rows)
	d.stored[image.id()] = image
	return err
}

// after notes a row that the write has returned.
func (d *diff) after(rows *sql.Rows) error {
	if d.written++; d.written == 1 {
		d.targets = nil // those of before are too few if the write returns columns of its own
	}
	image, err := d.scan(rows)
	if err == nil {
		d.compare(image)
	}
	return err
}

func (d *diff) compare(image rowImage) {
	id := image.id()
	was, met := d.stored[id]
	delete(d.stored, id)
	if d.effect == Created && d.assigned != nil {
		d.stored[id] = image // SQLite lets an upsert write a row twice
	}
	if !met {
		d.rekeyed = d.rekeyed || d.effect == Updated && d.assignsKey()
		d.add(d.effect, d.assigned, image.key)
		return
	}
	var changed []string
	for i, name := range d.assigned {
		if image.hashes[i] != was.hashes[i] {
			changed = append(changed, name)
		}
	}
	if changed != nil {
		d.add(Updated, changed, image.key)
	}
}

func (d *diff) add(effect Effect, columns, key []string) {
	if d.listed++; d.listed > mostKeys {
		d.unlisted++
		return
	}
	kind := fmt.Sprintf("%d%q", effect, columns)
	group := d.byKind[kind]
	if group == nil {
		group = d.newGroup(effect, columns)
		d.byKind[kind] = group
	}
	group.Keys, group.Rows = append(group.Keys, key), group.Rows+1
}

func (d *diff) newGroup(effect Effect, columns []string) *Changes {
	group := &Changes{Effect: effect}
	if effect != Created {
		group.Fields = d.fieldsOf(columns)
	}
	d.groups = append(d.groups, group)
	return group
}

func (d *diff) fieldsOf(columns []string) (fields []string) {
	for _, name := range columns {
		if column := d.table.ByName[sqllex.Fold(name)]; column != nil {
			name = column.Field
		}
		fields = append(fields, name)
	}
	slices.Sort(fields)
	return fields
}

func (d *diff) result() []*Changes {
	if d.rekeyed { // the rows that were not returned under their keys are those that had them changed
		for _, id := range slices.Sorted(maps.Keys(d.stored)) {
			d.add(Updated, d.assigned, d.stored[id].key)
		}
	}
	if d.unlisted > 0 {
		d.newGroup(d.effect, d.assigned).Rows = d.unlisted
	}
	return d.groups
}
