package admin

import (
	"context"
	"errors"
	"net/http"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/authz"
	"github.com/gormown/gormown/internal/handover"
	"github.com/gormown/gormown/internal/model"
	"github.com/gormown/gormown/internal/policy"
)

const (
	blockersShown = 3
	// blockersSought bounds the rows that are asked about, one by one.
	blockersSought = 50_000
)

// blocked adds to the refusal of a hand-over the rows that cause it, and the ways on. Other errors pass through.
func (o *ownership) blocked(order gormown.Handover, err error) error {
	v := o.v
	refusal, refused := errors.AsType[*gormown.Error](err)
	if !refused || !errors.Is(err, gormown.ErrDenied) || v.modelOf(refusal.Entity) == nil {
		return err
	} else if refusal.Action == "assign" && refusal.Rule == policy.TenantWall { // the cause is the receiver, and no row
		return err
	}
	var (
		e     = v.modelOf(refusal.Entity)
		text  = v.problemOf(err).Detail
		names []string
		links []link
	)
	for _, key := range v.blockers(order, e) {
		row, err := v.rowByKey(e, key)
		if err != nil {
			names = append(names, "the deleted row with the key "+key)
			continue
		}
		name := "“" + row.label() + "”"
		names, links = append(names, name), append(links,
			link{Text: "Row access for " + name, URL: v.url("reach", "entity", e.Entity, "key", key)},
			link{Text: "Explain " + name, URL: v.url("explain", "user", v.viewerID, "action", "update", "entity", e.Entity, "key", key)})
	}
	if names != nil {
		text += "\nThe first rows of " + e.Entity + " that stand in the way: " + listed(names, len(names)) + "."
	}
	text += "\nCorrect the rows in the application, or ask someone who may reassign them."
	if len(o.Holdings) > 1 {
		text += " Meanwhile you can hand over the other tables: choose one at a time under “Rows”."
	}
	return withLinks(reject(http.StatusForbidden, "%s", text), links...)
}

// blockers returns the keys of the first rows that the viewer may read, but not change as the order asks.
// It returns what it has found when time runs out or a query fails, as the refusal stands without them.
func (v *visit) blockers(order gormown.Handover, e *model.Entity) (keys []string) {
	ctx, cancel := context.WithTimeout(v.rowContext(), searchTime)
	defer cancel()
	changes, _ := handover.NewSession(ctx, v.DB, authz.Of(v.Plugin), nil).Changes(handover.Order(order), e, blockersSought)
	for _, c := range changes {
		if c.Row.Elem().IsZero() { // it would stand for the whole entity
			continue
		}
		decision, err := v.Plugin.Can(ctx, "update", gormown.Change{Row: c.Row.Interface(), Set: c.Set})
		if err != nil || len(keys) == blockersShown {
			break
		} else if !decision.Allowed {
			keys = append(keys, v.keyText(e, c.Row))
		}
	}
	return keys
}
