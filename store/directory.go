package store

import (
	"fmt"
	"slices"

	"gorm.io/gorm"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/dialect"
)

// Directory is the store as a [gormown.Directory]. Put its zero value into the Config.
type Directory struct{}

func connOf(tx *gorm.DB) (conn, error) {
	d, err := dialect.Of(tx)
	if err != nil {
		return conn{}, fmt.Errorf("store: %w", err)
	}
	return conn{executor: tx.Statement.ConnPool, dialect: d}, nil
}

// Locate says where users belong.
func (Directory) Locate(tx *gorm.DB, userIDs []any) ([]gormown.Placement, error) {
	const perQuery = 10_000
	c, err := connOf(tx)
	if err != nil {
		return nil, err
	}
	ids := make([]string, len(userIDs))
	for i, id := range userIDs {
		ids[i] = ID(id)
	}
	found := map[string]gormown.Placement{}
	for chunk := range slices.Chunk(ids, perQuery) {
		list, args := in(chunk)
		rows, err := selectAll(tx.Statement.Context, c, func(u *User) []any { return []any{&u.ID, &u.UnitID, &u.OrganizationID} },
			`SELECT id, unit_id, organization_id FROM gormown_users WHERE id `+list, args...)
		if err != nil {
			return nil, err
		}
		for _, u := range rows {
			found[u.ID] = gormown.Placement{BusinessUnitID: orNil(u.UnitID), OrganizationID: orNil(u.OrganizationID)}
		}
	}
	placements := make([]gormown.Placement, len(ids))
	for i, id := range ids {
		placements[i] = found[id]
	}
	return placements, nil
}

// Units lists the units of an organization, or those without one.
func (Directory) Units(tx *gorm.DB, organizationID any) ([]gormown.Unit, error) {
	c, err := connOf(tx)
	if err != nil {
		return nil, err
	}
	rows, err := selectAll(tx.Statement.Context, c, units.targets, `SELECT `+units.columns+` FROM gormown_units WHERE organization_id = $1`, ID(organizationID))
	list := make([]gormown.Unit, len(rows))
	for i, u := range rows {
		list[i] = gormown.Unit{ID: u.ID, ParentID: orNil(u.ParentID)}
	}
	return list, err
}
