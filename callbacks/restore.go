package callbacks

import (
	"errors"
	"reflect"
	"slices"
	"sync"

	"gorm.io/gorm"
	"gorm.io/gorm/schema"

	"github.com/gormown/gormown/internal/clone"
)

// restoreOnError makes one call of GORM's callback. If that fails, the destination
// is as it was before: no part of a result stays in it, and the call can be made again.
func restoreOnError(db *gorm.DB, next callback) {
	if _, returning := db.Statement.Clauses["RETURNING"]; returning || slices.Contains(db.Statement.BuildClauses, "SELECT") {
		restoreAnyOnError(db, next)
	} else {
		next(db)
	}
}

// restoreAnyOnError also serves a write without RETURNING. If it takes several statements, GORM sets new keys after each.
func restoreAnyOnError(db *gorm.DB, next callback) {
	stmt := db.Statement
	dest := stmt.ReflectValue
	if dest.Kind() == reflect.Interface {
		dest = indirect(dest)
	}
	query := slices.Contains(stmt.BuildClauses, "SELECT")
	if db.DryRun || db.Error != nil || !dest.IsValid() {
		next(db)
		return
	}
	var saved backup
	empty := dest.CanSet() && dest.IsZero() // as most are, and then there is nothing to copy
	if !empty {
		saved.add(dest, !query)
	}
	if next(db); db.Error == nil || errors.Is(db.Error, gorm.ErrRecordNotFound) {
		return
	}
	if empty {
		dest.SetZero()
		return
	}
	saved.restore()
	if dest.Kind() == reflect.Slice { // GORM appends into spare capacity
		dest.Slice(dest.Len(), max(dest.Len(), min(dest.Cap(), int(db.RowsAffected)))).Clear()
	}
}

// backup holds shallow copies of the places that a scan can write to.
type backup []savedValue

type savedValue struct {
	place, copy reflect.Value
	// contents is set if the copy is of a map's or a slice's elements.
	contents bool
}

// add copies a destination. inPlace says that the scan writes into the rows of a list, as RETURNING does.
func (b *backup) add(dest reflect.Value, inPlace bool) {
	if dest.CanSet() {
		was := clone.Shallow(dest)
		*b = append(*b, savedValue{place: dest, copy: was})
	}
	switch dest.Kind() {
	case reflect.Struct:
		b.addEmbedded(dest)
	case reflect.Map:
		was := reflect.MakeMapWithSize(dest.Type(), dest.Len())
		copyEntries(was, dest)
		*b = append(*b, savedValue{dest, was, true})
	case reflect.Slice, reflect.Array:
		if dest.Kind() == reflect.Slice && dest.Len() > 0 {
			*b = append(*b, savedValue{dest, clone.Items(dest), true})
		}
		for i := 0; inPlace && i < dest.Len(); i++ {
			if row := dest.Index(i); row.Kind() == reflect.Struct {
				b.addEmbedded(row)
			} else if row = indirect(row); row.Kind() == reflect.Struct {
				b.add(row, false)
			}
		}
	default:
	}
}

// addEmbedded copies what the embedded pointers of a struct point to, since GORM writes through those.
func (b *backup) addEmbedded(row reflect.Value) {
	for _, path := range embeddedPointers(row.Type()) {
		if pointer, err := row.FieldByIndexErr(path); err == nil && !pointer.IsNil() {
			b.add(pointer.Elem(), false)
		}
	}
}

func (b backup) restore() {
	for _, saved := range b {
		switch {
		case !saved.contents:
			saved.place.Set(saved.copy)
		case saved.place.Kind() == reflect.Map:
			saved.place.Clear()
			copyEntries(saved.place, saved.copy)
		default:
			reflect.Copy(saved.place, saved.copy)
		}
	}
}

func copyEntries(to, from reflect.Value) {
	for key, value := range from.Seq2() {
		to.SetMapIndex(key, value)
	}
}

var embeddedPaths sync.Map // reflect.Type to [][]int

// embeddedPointers lists the paths to the embedded pointers that a struct holds by value, at any depth.
func embeddedPointers(row reflect.Type) [][]int {
	known, ok := embeddedPaths.Load(row)
	paths, _ := known.([][]int)
	if ok {
		return paths
	}
	for field := range row.Fields() {
		switch {
		case !field.IsExported():
		case field.Type.Kind() == reflect.Struct:
			for _, inner := range embeddedPointers(field.Type) {
				paths = append(paths, slices.Concat(field.Index, inner))
			}
		case field.Type.Kind() != reflect.Pointer || field.Type.Elem().Kind() != reflect.Struct:
		case field.Anonymous || schema.ParseTagSetting(field.Tag.Get("gorm"), ";")["EMBEDDED"] != "":
			paths = append(paths, field.Index)
		}
	}
	embeddedPaths.Store(row, paths)
	return paths
}
