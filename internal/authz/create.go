package authz

import (
	"github.com/gormown/gormown/internal/model"
	"github.com/gormown/gormown/internal/policy"
	"github.com/gormown/gormown/internal/rule"
)

// Create returns the verdict on one new row.
func (r *Request) Create(table *rule.Table, named rule.TableName, change Change) (Verdict, error) {
	r.target = named
	w, err := r.checkCreate(r.catalog.ByTable[table], change)
	if err != nil {
		return Verdict{}, err
	}
	return w.verdict, nil
}

func (r *Request) checkCreate(e *model.Entity, change Change) (*writeCheck, error) {
	w, err := r.beginWrite(e, policy.Create, change)
	if err != nil {
		return nil, err
	}
	for _, f := range w.entity.Fields {
		if cell := w.cells[f.Index]; cell == nil || cell.Origin == Blank && cell.Source == rule.Unknown {
			w.next[f.Index] = w.byDefault(f)
		} else {
			w.send(f, cell.Value, rule.True)
		}
	}
	w.stampAuthors()
	w.stampOwners()
	w.hideStamps()
	if w.verdict.Denied != nil {
		return w, w.binder.err
	}
	for _, f := range w.entity.Fields {
		if cell := w.cells[f.Index]; cell != nil && f.Stamp == "" {
			w.checkNewField(f, cell)
		}
	}
	w.checkOwners()
	if admitted := w.after(w.rights.anyFieldRows); admitted != rule.True {
		w.requireExplained(admitted, policy.Question{Action: policy.Create}, rule.True)
	}
	w.finish()
	return w, w.binder.err
}
