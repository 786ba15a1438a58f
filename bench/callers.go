package main

import (
	"slices"
	"strings"

	"github.com/google/uuid"

	"github.com/gormown/gormown"
)

// caller is a signed-in user, in the form in which each side would have them at hand.
type caller struct {
	user  uuid.UUID
	teams []uuid.UUID

	principal gormown.Principal
	// Row-level security and Casbin take text.
	userText, teamArray string
	teamTexts           []any
}

// newCaller returns a user who is in count teams: first, first+step and so on.
func newCaller(user, first, count, step int) *caller {
	c := &caller{user: userID.of(user)}
	c.principal = gormown.Principal{UserID: c.user, Roles: []string{memberRole}}
	var texts []string
	for i := range count {
		team := teamID.of(first + i*step)
		c.teams = append(c.teams, team)
		c.principal.Teams = append(c.principal.Teams, gormown.Membership{TeamID: team})
		texts = append(texts, team.String())
		c.teamTexts = append(c.teamTexts, team.String())
	}
	c.userText, c.teamArray = c.user.String(), "{"+strings.Join(texts, ",")+"}"
	return c
}

// sees is the rule that every side has to enforce.
func (c *caller) sees(row gormown.BaseEntity) bool {
	return row.OwningUserID != nil && *row.OwningUserID == c.user ||
		row.OwningTeamID != nil && slices.Contains(c.teams, *row.OwningTeamID)
}

// audience returns the callers of a work, who all see about as many rows.
type audience func() []*caller

// ordinaryCallers own some rows and are in five teams. Their number is prime, so
// that every side gets each of them equally often.
func ordinaryCallers() []*caller {
	callers := make([]*caller, 17)
	for i := range callers {
		callers[i] = newCaller(1+i*577, firstEvenTeam+i*7, 5, evenTeams/5)
	}
	return callers
}

// inTeams is one caller who owns no row, and sees only those of some adjacent teams.
func inTeams(first, count int) audience {
	return func() []*caller { return []*caller{newCaller(userCount, first, count, 1)} }
}
