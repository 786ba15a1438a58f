package handover

import (
	"reflect"
	"slices"

	"gorm.io/gorm/clause"

	"github.com/gormown/gormown/internal/model"
)

// Change is what a hand-over would do to one row.
type Change struct {
	// Row points at a model's struct that holds only the primary key.
	Row reflect.Value
	// Set has the new values by column. The rows of a group share it.
	Set map[string]any
}

// Changes lists what Move would do to the first rows in an entity's own table, and changes nothing.
func (s *Session) Changes(order Order, e *model.Entity, limit int) (changes []Change, err error) {
	holdings, err := s.holdingsOf(order, nil)
	holdings = slices.DeleteFunc(holdings, func(h holding) bool { return h.entity != e })
	if err != nil || len(holdings) == 0 || len(e.Model.PrimaryFieldDBNames) == 0 {
		return nil, err
	}
	holdings[0].table = e.OwnName()
	if holdings, err = s.count(s.db, holdings); err != nil || len(holdings) == 0 {
		return nil, err
	}
	h := holdings[0]
	for _, g := range h.groups {
		set, err := s.assignments(s.db, order, h, g)
		if err != nil {
			return nil, err
		}
		query, rows := s.rowsOfGroup(s.db, h, g).Select(e.Model.PrimaryFieldDBNames), reflect.New(reflect.SliceOf(e.Model.ModelType))
		for _, name := range e.Model.PrimaryFieldDBNames {
			query = query.Order(clause.OrderByColumn{Column: columnNamed(name)})
		}
		if err := query.Limit(limit - len(changes)).Find(rows.Interface()).Error; err != nil {
			return nil, err
		}
		for _, row := range rows.Elem().Seq2() {
			changes = append(changes, Change{row.Addr(), set})
		}
	}
	return changes, nil
}
