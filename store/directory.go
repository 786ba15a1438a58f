package store

import (
	"fmt"
	"slices"
	"strings"

	"gorm.io/gorm"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/dialect"
)

// Directory is the store as a [gormown.TenantDirectory]. Put its zero value into the Config.
type Directory struct{}

var _ gormown.TenantDirectory = Directory{}

func connOf(tx *gorm.DB) (conn, error) {
	d, err := dialect.Of(tx)
	if err != nil {
		return conn{}, fmt.Errorf("store: %w", err)
	}
	return conn{executor: tx.Statement.ConnPool, dialect: d}, nil
}

// current returns the union of some queries. Inside the caller's transaction it reads the store as it
// is now: by an old snapshot, a row could be given to a user who has since left the organization.
func current(tx *gorm.DB, c conn, queries ...string) string {
	reads, lags := c.dialect.(dialect.SnapshotReads)
	if _, inTransaction := tx.Statement.ConnPool.(gorm.TxCommitter); !lags || !inTransaction {
		return strings.Join(queries, " UNION ALL ")
	}
	locking := make([]string, len(queries))
	for i, query := range queries {
		locking[i] = "(" + reads.Newest(query) + ")"
	}
	return strings.Join(locking, " UNION ALL ")
}

// Locate says where users belong in their home organizations.
func (d Directory) Locate(tx *gorm.DB, userIDs []any) ([]gormown.Placement, error) {
	return d.LocateIn(tx, nil, userIDs)
}

// LocateIn says where users belong in one organization. For a user who is not in it, it says what Locate does.
func (Directory) LocateIn(tx *gorm.DB, organizationID any, userIDs []any) ([]gormown.Placement, error) {
	return lookUp(tx, organizationID, userIDs, func(p *gormown.Placement) []any {
		return []any{idScanner{&p.BusinessUnitID}, idScanner{&p.OrganizationID}}
	},
		`SELECT u.id, COALESCE(g.unit_id, u.unit_id), COALESCE(g.organization_id, u.organization_id)
		FROM gormown_users u LEFT JOIN gormown_guests g ON g.user_id = u.id AND g.organization_id = $1 WHERE u.id %[1]s`)
}

// HasTeams says of each team whether it belongs to the organization or to none. An unknown team does neither.
func (Directory) HasTeams(tx *gorm.DB, organizationID any, teamIDs []any) ([]bool, error) {
	return lookUp(tx, organizationID, teamIDs, itself[bool],
		`SELECT id, TRUE FROM gormown_organization_teams WHERE organization_id = $1 AND id %[1]s`, `SELECT id, TRUE FROM gormown_teams WHERE id %[1]s`)
}

// lookUp returns an answer for each id, in order, and the zero one for an id without a row. Each query takes
// the organization as $1 and the list of ids as %[1]s, and selects an id and then the targets.
func lookUp[T any](tx *gorm.DB, organizationID any, given []any, targets func(*T) []any, queries ...string) ([]T, error) {
	const perQuery = 10_000
	c, err := connOf(tx)
	if err != nil {
		return nil, err
	}
	query := current(tx, c, queries...)
	ids := make([]string, len(given))
	for i, id := range given {
		ids[i] = ID(id)
	}
	found := map[string]T{}
	for chunk := range slices.Chunk(ids, perQuery) {
		list, args := in(chunk, ID(organizationID))
		rows, err := selectAll(tx.Statement.Context, c, func(k *keyed[T]) []any { return append([]any{&k.id}, targets(&k.record)...) }, fmt.Sprintf(query, list), args...)
		if err != nil {
			return nil, err
		}
		for _, row := range rows {
			found[row.id] = row.record
		}
	}
	answers := make([]T, len(ids))
	for i, id := range ids {
		answers[i] = found[id]
	}
	return answers, nil
}

// idScanner reads an id as a string, or as nil if it is empty.
type idScanner struct{ into *any }

func (s idScanner) Scan(value any) error {
	*s.into = orNil(fmt.Sprintf("%s", value))
	return nil
}

// Units lists the units of an organization, or those without one.
func (Directory) Units(tx *gorm.DB, organizationID any) ([]gormown.Unit, error) {
	c, err := connOf(tx)
	if err != nil {
		return nil, err
	}
	rows, err := selectAll(tx.Statement.Context, c, units.targets, current(tx, c, `SELECT `+units.columns+` FROM gormown_units WHERE organization_id = $1`), ID(organizationID))
	list := make([]gormown.Unit, len(rows))
	for i, u := range rows {
		list[i] = gormown.Unit{ID: u.ID, ParentID: orNil(u.ParentID)}
	}
	return list, err
}
