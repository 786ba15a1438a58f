package store

import (
	"context"
	"fmt"
	"strings"

	"github.com/gormown/gormown"
)

// Review is what an import would do.
type Review struct {
	// Before and After are previews of the whole policy in force, the program's own included.
	Before, After *gormown.Plugin
	// Parts are those that the import gives, and Kept the stored ones that it leaves out, which stay.
	Parts []PartChange
	Kept  []Part
}

// PartChange has the definition of a part, as a policy file, before and after an import. It is empty where none is stored.
type PartChange struct {
	Part
	Before, After string
}

// ReviewImport runs [Store.Import] and rolls it back. So it fails just as the import would, and changes nothing.
// It calls Options.OnPolicyReview in place of OnPolicyChange.
func (s *Store) ReviewImport(ctx context.Context, policy gormown.Policy) (Review, error) {
	var review Review
	err := s.changePolicy(ctx, func(c *change) error {
		c.rehearsal = true
		stored, err := readParts(ctx, c.conn)
		if err != nil {
			return err
		}
		if err = c.load(policy, false); err != nil {
			return err
		}
		given, err := split(policy)
		if err == nil {
			given, err = c.spelledAs(stored, given)
		}
		if err != nil {
			return err
		}
		review.Parts, review.Kept = compareParts(stored, given)
		if review.Before, err = c.plugin.Preview(c.plugin.Policy()); c.next != nil {
			review.After = c.next.preview
		} else {
			review.After = review.Before
		}
		return err
	})
	if err != nil {
		return Review{}, err
	}
	return review, nil
}

// compareParts takes the given parts out of stored.
func compareParts(stored map[partKey]part, given []part) (changes []PartChange, kept []Part) {
	for _, p := range given {
		changes = append(changes, PartChange{p.public(), stored[p.partKey].definition, p.definition})
		delete(stored, p.partKey)
	}
	for _, p := range sorted(stored) {
		kept = append(kept, p.public())
	}
	return changes, kept
}

func (k partKey) public() Part {
	if k.kind == kindImplied {
		return Part{kindRole, k.name}
	}
	return Part{k.kind, k.name}
}

// Holders says who holds a role, in any organization.
type Holders struct {
	// Users counts all who hold it: themselves, through a team or inside one. Teams counts those that give it to their members.
	Users, Teams int
	// UserNames and TeamNames are the first five of each.
	UserNames, TeamNames []string
}

// Holders counts those who hold all of some roles, and names a few. It counts teams only for a single role.
func (s *Store) Holders(ctx context.Context, role string, more ...string) (h Holders, err error) {
	if err = s.authorizeWholeStore(ctx); err != nil {
		return h, err
	}
	users := `SELECT id, name, folded FROM gormown_users`
	var args []any
	for i, role := range append([]string{role}, more...) {
		holders := strings.ReplaceAll(holdersOfRole, "$1", fmt.Sprint("$", i+1))
		users, args = fmt.Sprintf(`%s JOIN (%s) AS held%d ON held%[3]d.user_id = id`, users, holders, i), append(args, role)
	}
	if h.Users, h.UserNames, err = sample(ctx, s.db, users, args...); err != nil || len(more) > 0 {
		return h, err
	}
	h.Teams, h.TeamNames, err = sample(ctx, s.db, `SELECT id, name, folded FROM gormown_team_roles JOIN gormown_teams ON id = team_id WHERE role = $1
		UNION ALL SELECT id, name, folded FROM gormown_organization_team_roles JOIN gormown_organization_teams ON id = team_id WHERE role = $1`, role)
	return h, err
}

// sample counts the records that a query selects, and returns the names of the first.
func sample(ctx context.Context, c conn, query string, args ...any) (count int, names []string, err error) {
	const shown = 5
	names, err = selectAll(ctx, c, func(name *string) []any { return []any{name, &count} },
		fmt.Sprintf(`SELECT COALESCE(NULLIF(name, ''), id), count(*) OVER () FROM (%s) AS found ORDER BY folded, id LIMIT %d`, query, shown), args...)
	return count, names, err
}
