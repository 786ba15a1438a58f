package store

import (
	"context"
	"fmt"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/authz"
)

// needsOrganization reports whether a user's own record would put them outside the wall, where common rows
// are written, although nobody has given them a place there. A user with a role or a team there is staff.
func (s *Store) needsOrganization(home gormown.Principal) bool {
	return home.OrganizationID == nil && len(home.Roles) == 0 && len(home.Teams) == 0 && authz.Of(s.plugin).Policy().Isolated
}

// firstOrganization returns the lowest id among the organizations that have admitted a user. It is empty if none has.
func (s *Store) firstOrganization(ctx context.Context, user string) (string, error) {
	now, err := s.fresh(ctx)
	if err != nil {
		return "", err
	}
	key := seat{user: user, organization: whicheverIsFirst}
	if found, _ := now.principals.get(key); found != nil {
		return ID(found.OrganizationID), nil
	}
	var first *string
	err = s.db.retryBusy(ctx, func() (err error) {
		first, err = selectOne(ctx, s.db, itself[string], `SELECT COALESCE(min(organization_id), '') FROM gormown_guests WHERE user_id = $1`, user)
		return err
	})
	if err != nil {
		return "", fmt.Errorf("%w: %w", ErrUnavailable, err)
	}
	now.principals.put(key, &gormown.Principal{OrganizationID: orNil(*first)}, now.all)
	return *first, nil
}

// whicheverIsFirst is the organization under which the cache keeps the answer of firstOrganization. PrincipalIn refuses it as an id.
const whicheverIsFirst = "\x00"
