package oracle

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/google/uuid"
	"github.com/stretchr/testify/require"
	"gorm.io/gorm"
	"pgregory.net/rapid"

	"github.com/gormown/gormown"
)

// begin clears the journals, and returns a function that fails with them.
func (b *bench) begin(t *rapid.T, kind, session string) (fail func(format string, args ...any)) {
	b.guardedLog.statements, b.plainLog.statements = nil, nil
	return func(format string, args ...any) {
		t.Fatalf("%s (session: %s): %s\nwith the plugin:%v\non the copy:%v", kind, session, fmt.Sprintf(format, args...), &b.guardedLog, &b.plainLog)
	}
}

// reader is a caller of either schema.
type reader interface {
	context() context.Context
	ungranted(*journal) string
}

func (b *bench) checkRead(t *rapid.T, w reader, r read) outcome {
	fail := b.begin(t, r.kind, r.session.name)
	run := func(db *gorm.DB) (result any, err error) {
		err = r.session.run(db, func(db *gorm.DB) (err error) { result, err = r.run(db); return err })
		return result, err
	}
	want, wantErr := run(b.plain.WithContext(t.Context()))
	got, err := run(b.guarded.WithContext(w.context()))
	switch refusal := w.ungranted(&b.plainLog); {
	case wantErr != nil && !errors.Is(wantErr, gorm.ErrRecordNotFound):
		fail("the chain fails without the plugin: %v", wantErr)
	case refusal != "" && errors.Is(err, gormown.ErrDenied):
		return denied
	case refusal != "":
		fail("got the error %v, want ErrDenied: %s", err, refusal)
	case !errors.Is(err, wantErr):
		fail("got the error %v, want %v", err, wantErr)
	case canonical(t, got) != canonical(t, want):
		fail("the results differ\n got %s\nwant %s", canonical(t, got), canonical(t, want))
	}
	if err != nil || isEmpty(reflect.ValueOf(got)) {
		return empty
	}
	return effective
}

func (b *bench) checkWrite(t *rapid.T, w world, chain write) outcome {
	fail := b.begin(t, chain.kind, chain.session.name)
	f := b.forecast(t, w, chain)
	var result *gorm.DB
	err := chain.session.run(b.guarded.WithContext(w.context()), func(db *gorm.DB) error { result = chain.run(db); return result.Error })
	after := b.snapshot(t, b.stored)
	changes := w.rows.changesTo(after)
	b.restore(t, w.rows, changes)

	for _, c := range changes {
		if fault := w.audit(c, after); fault != "" {
			fail("a change beyond the caller's rights: %s%v", fault, c)
		}
	}
	switch {
	case err == nil && f.refusal != "":
		fail("it succeeded, want ErrDenied: %s%v", f.refusal, changes)
	case err == nil:
	case !errors.Is(err, gormown.ErrDenied):
		fail("got the error %v", err)
	case len(changes) > 0:
		fail("it was refused (%v), and left changes:%v", err, changes)
	case f.refusal == "" && !f.mayRefuse:
		fail("a permitted write was refused: %v", err)
	default:
		return denied
	}
	// Whether GORM touches a row that keeps its values varies by call; the audit has judged those that it did.
	if wrong := f.rows.changesTo(after, "updated_at", updatedBy); len(wrong) > 0 {
		fail("the stored rows differ (want -> got):%v", wrong)
	}
	if want := b.affected(chain, f.written, changes); chain.counted && result.RowsAffected != want {
		fail("RowsAffected is %d, want %d", result.RowsAffected, want)
	}
	if table := chain.returning; table != nil {
		want := table.sliceOf(f.returned(table)...)
		got, wanted := canonical(t, unordered{result.Statement.Model}, "UpdatedAt", "UpdatedByID"), canonical(t, unordered{want}, "UpdatedAt", "UpdatedByID")
		if got != wanted {
			fail("RETURNING differs\n got %s\nwant %s", got, wanted)
		}
	}
	if len(changes) == 0 {
		return empty
	}
	return effective
}

func (b *bench) forecast(t *rapid.T, w world, chain write) *forecast {
	f := &forecast{world: world{w.caller, w.rows.clone()}}
	f.matching = func(table *table, conditions filter, unscoped bool) []row {
		db := b.plain.Model(table.blank()).Table(fmt.Sprintf("all_%s AS %[1]s", table.name))
		if unscoped {
			db = db.Unscoped()
		}
		var keys []uuid.UUID
		require.NoError(t, conditions(db).Pluck("id", &keys).Error)
		f.refuse(w.ungranted(&b.plainLog))
		return w.rows.where(table, func(r row) bool { return slices.Contains(keys, r["id"].(uuid.UUID)) })
	}
	chain.expect(f)
	return f
}

// canonical writes a result as JSON, without some fields. It sorts the lists that
// have no order of their own: unordered results and loaded associations.
func canonical(t *rapid.T, result any, ignored ...string) string {
	encode := func(v any) string {
		text, err := json.Marshal(v)
		require.NoError(t, err)
		return string(text)
	}
	var tidy func(v any, field string)
	tidy = func(v any, field string) {
		switch v := v.(type) {
		case map[string]any:
			for name, inner := range v {
				if tidy(inner, name); slices.Contains(ignored, name) {
					delete(v, name)
				}
				if list, ok := inner.([]any); ok && len(list) == 0 {
					v[name] = nil
				}
			}
		case []any:
			for _, inner := range v {
				tidy(inner, "")
			}
			if slices.Contains([]string{"Unordered", "Tasks", "Labels", "Comments", "Items", "Remarks"}, field) {
				slices.SortFunc(v, func(a, b any) int { return strings.Compare(encode(a), encode(b)) })
			}
		}
	}
	var tree any
	require.NoError(t, json.Unmarshal([]byte(encode(result)), &tree))
	tidy(tree, "")
	return encode(tree)
}

// isEmpty reports whether a result holds no row, and no number but zero.
func isEmpty(v reflect.Value) bool {
	switch v.Kind() {
	case reflect.Pointer, reflect.Interface:
		return v.IsNil() || isEmpty(v.Elem())
	case reflect.Slice:
		return v.Len() == 0
	case reflect.Map:
		return !slices.ContainsFunc(v.MapKeys(), func(key reflect.Value) bool { return !isEmpty(v.MapIndex(key)) })
	case reflect.Struct:
		if v.Type() == reflect.TypeFor[unordered]() {
			return isEmpty(v.Field(0))
		}
	default:
	}
	return v.IsZero()
}
