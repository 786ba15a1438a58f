package authz

import (
	"fmt"
	"slices"

	"gorm.io/gorm"

	"github.com/gormown/gormown/internal/model"
	"github.com/gormown/gormown/internal/policy"
	"github.com/gormown/gormown/internal/rule"
)

// The wall between organizations is part of each Access. This file adds what a write needs
// beyond it: a plain message for a change of organization, and that owners belong to the organization.

// isWalled reports whether the write is to an entity that belongs to organizations, by a caller behind the wall.
func (w *writeCheck) isWalled() bool { return w.view.access.Inside != rule.True }

// requireFirst is require for a check that keeps the new row inside the wall. Other checks follow the row's new keys
// wherever they lead. If one of those could be the first to fail, the refusal would tell of another organization's rows.
func (w *writeCheck) requireFirst(c rule.Cond, refuse Refusal) {
	if c != rule.True {
		w.verdict.Checks = slices.Insert(w.verdict.Checks, 0, Check{Cond: c, Refuse: refuse})
	}
}

// unlessAcross makes a condition on related rows false if the new row leads across the wall, or to a row that is missing.
func (w *writeCheck) unlessAcross(c rule.Cond) rule.Cond {
	if !rule.FollowsRelation(c) {
		return c
	}
	return rule.And(rule.And(w.staysInside...), c)
}

// checkOrganization refuses a write that gives a row another organization than the caller's.
func (w *writeCheck) checkOrganization() {
	f := w.entity.Organization
	if w.next[f.Index].Term.Source == rule.Stored {
		return
	}
	own := w.after(w.binder.bind(w.view.access.Own))
	w.staysInside = append(w.staysInside, own)
	w.requireFirst(own, func() error {
		err := &Error{
			Kind: ErrDenied, Entity: w.entity.Entity, Action: w.action.String(), Field: f.Field, Rule: policy.TenantWall,
			Reason: "a row cannot change its organization", Hint: "leave the field out; only gormown.AsSystem moves rows between organizations",
		}
		if w.action == policy.Create {
			err.Reason, err.Hint = "a new row must belong to the caller's organization", "leave the field out, and it is filled in"
		}
		if !w.req.caller.hasOrganization() {
			err.Reason, err.Hint = "the caller has no organization, and so writes no organization's rows", "give the principal its OrganizationID"
		}
		return err
	})
}

func (c *caller) hasOrganization() bool { return c.inOrganization }

// checkOwnersBelong requires that the directory has each new owner in the caller's organization.
func (w *writeCheck) checkOwnersBelong() {
	if w.req.engine.directory == nil || !w.req.caller.hasOrganization() {
		return
	}
	for _, f := range w.entity.Fields {
		if f.Owner == "" || f == w.entity.Organization {
			continue
		}
		spared := rule.Or(w.unchanged(f), w.becomesUnset(f), w.becomesOwn(f))
		if spared != rule.True && !w.belongs(f) {
			w.require(spared, w.strangerDenied(f))
		}
	}
}

// belongs reports whether the owner that the write gives is known to be in the caller's organization.
func (w *writeCheck) belongs(f *model.Field) bool {
	teams, knowsTeams := w.req.engine.directory.(TenantDirectory)
	switch {
	case f.Owner == model.TagTeam && !knowsTeams:
		return true
	case w.next[f.Index].Term.Source != rule.Given:
		return false
	case f.Owner == model.TagTeam:
		return w.teamBelongs(teams, f)
	case f.Owner == model.TagUnit:
		return w.inOwnOrganization(f)
	}
	at, _ := w.locate(f)
	return model.SameID(at.OrganizationID, w.req.caller.principal.OrganizationID)
}

// teamBelongs asks for a team, and at once for the others that the same batch names.
func (w *writeCheck) teamBelongs(directory TenantDirectory, f *model.Field) bool {
	team := w.next[f.Index].Term.Value
	if belongs, asked := w.req.teams[model.IDText(team)]; asked {
		return belongs
	}
	if w.req.teams == nil {
		w.req.teams = map[any]bool{}
	}
	teams := unasked(w, f, team, w.req.teams)
	var answers []bool
	err := w.req.withDirectoryHandle(func(tx *gorm.DB) (err error) {
		answers, err = directory.HasTeams(tx, w.req.caller.principal.OrganizationID, slices.Clone(teams))
		return err
	})
	if err == nil && len(answers) != len(teams) {
		err = fmt.Errorf("it answers for %d of %d", len(answers), len(teams))
	}
	if err != nil {
		w.req.teams = nil
		w.binder.fail(fmt.Errorf("gormown: the directory cannot locate the teams: %w", err))
		return false
	}
	for i, id := range teams {
		w.req.teams[model.IDText(id)] = answers[i]
	}
	return w.req.teams[model.IDText(team)]
}

// strangerDenied is the same for an owner of another organization as for one that does not exist.
func (w *writeCheck) strangerDenied(f *model.Field) Refusal {
	return func() error {
		if w.next[f.Index].Term.Source != rule.Given {
			return w.unknownOwnerError(f)
		}
		return &Error{
			Kind: ErrDenied, Entity: w.entity.Entity, Action: policy.Assign.String(), Field: f.Field, Rule: policy.TenantWall,
			Reason: "the caller's organization has no such owner", Hint: "choose one that belongs to it",
		}
	}
}
