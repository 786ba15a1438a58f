package handover

import (
	"github.com/gormown/gormown/internal/coltype"
	"github.com/gormown/gormown/internal/model"
	"github.com/gormown/gormown/internal/rule"
)

// Order mirrors gormown.Handover.
type Order struct {
	From, ToUser, ToTeam any
	Only                 []string
	FromTeam             any
}

var (
	errSameUser = invalid("the user who takes the rows is the one who leaves")
	errSameTeam = invalid("the team that takes the rows is the one that has them")
)

func (o Order) ofTeam() bool { return !coltype.Missing(o.FromTeam) }

// leaver returns the user or team whose rows move.
func (o Order) leaver() (noun string, id any) {
	if o.ofTeam() {
		return "team", o.FromTeam
	}
	return "user", o.From
}

// fieldsOf returns the fields of an entity in which the leaver is looked for.
func (o Order) fieldsOf(e *model.Entity) []*model.Field {
	if o.ofTeam() {
		return model.NonNil(e.Team)
	}
	return movable(e)
}

func (o Order) check() error {
	switch {
	case o.ofTeam() && !coltype.Missing(o.From):
		return invalid("name either a user or a team whose rows move, not both")
	case o.ofTeam() && (coltype.Missing(o.ToTeam) || !coltype.Missing(o.ToUser)):
		return invalid("name a team, and no user, to take a team's rows")
	case o.ofTeam():
		return nil
	case coltype.Missing(o.ToUser) && coltype.Missing(o.ToTeam):
		return invalid("name a user or a team to take the rows")
	case model.SameID(o.From, o.ToUser):
		return errSameUser
	}
	return nil
}

// teamAssignment returns the new values, by column, of rows that go from one team to another.
func teamAssignment(h holding, to any) (map[string]any, error) {
	team, err := teamValue(h.entity, to, "leave it out with Only")
	if err != nil {
		return nil, err
	} else if rule.Equal(team, h.owners[0].id) {
		return nil, errSameTeam
	}
	return map[string]any{h.entity.Team.Name: team}, nil
}

// teamValue converts a team's id for an entity's team field. The hint is for a field that cannot be updated.
func teamValue(e *model.Entity, id any, hint string) (any, error) {
	if !e.Team.Source.Updatable {
		return nil, notUpdatable(e, e.Team, hint)
	}
	team, fits := idFor(e.Team, id)
	if !fits {
		return nil, invalid("the team's id does not fit %s.%s, which holds %s", e.Entity, e.Team.Field, e.Team.Type.Name)
	}
	return team, nil
}
