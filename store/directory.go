package store

import (
	"slices"

	"gorm.io/gorm"

	"github.com/gormown/gormown"
)

// Directory is the store as a [gormown.Directory]. Put its zero value into the Config.
type Directory struct{}

func connOf(tx *gorm.DB) conn { return conn{tx.Statement.ConnPool, tx.Name() == "sqlite"} }

// Locate says where users belong.
func (Directory) Locate(tx *gorm.DB, userIDs []any) ([]gormown.Placement, error) {
	const perQuery = 10_000
	ids := make([]string, len(userIDs))
	for i, id := range userIDs {
		ids[i] = ID(id)
	}
	found := map[string]gormown.Placement{}
	for chunk := range slices.Chunk(ids, perQuery) {
		list, args := in(chunk)
		rows, err := selectAll(tx.Statement.Context, connOf(tx), func(u *User) []any { return []any{&u.ID, &u.UnitID, &u.OrganizationID} },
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
	rows, err := selectAll(tx.Statement.Context, connOf(tx), units.targets, `SELECT `+units.columns+` FROM gormown_units WHERE organization_id = $1`, ID(organizationID))
	list := make([]gormown.Unit, len(rows))
	for i, u := range rows {
		list[i] = gormown.Unit{ID: u.ID, ParentID: orNil(u.ParentID)}
	}
	return list, err
}
