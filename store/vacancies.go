package store

import (
	"slices"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/vacancy"
)

// watchVacancies applies a change, and tells the context's watcher which organizations lose their last administrator by it.
func (c *change) watchVacancies(apply func(*change) error) error {
	watcher := vacancy.Watcher(c.ctx)
	if watcher == nil {
		return apply(c)
	}
	before, err := c.administered(c.plugin)
	if err != nil {
		return err
	}
	if err := apply(c); err != nil || len(before) == 0 {
		return err
	}
	after, err := c.administered(c.pluginAfter())
	*watcher = slices.DeleteFunc(before, func(id string) bool {
		_, still := slices.BinarySearch(after, id)
		return still
	})
	return err
}

// administered lists the organizations in which an enabled user holds Manage or ManageOrganization, sorted.
func (c *change) administered(plugin *gormown.Plugin) ([]string, error) {
	roles := sortedSet(slices.Concat(rolesWith(plugin, Manage), rolesWith(plugin, ManageOrganization)))
	if len(roles) == 0 {
		return nil, nil
	}
	list, args := in(roles)
	ids, err := selectAll(c.ctx, c.conn, itself[string], `SELECT DISTINCT a.organization_id FROM `+seatsWhere("role "+list)+` AS a
		WHERE a.organization_id <> '' AND EXISTS (SELECT 1 FROM gormown_users WHERE id = a.user_id AND NOT disabled)`, args...)
	return sortedSet(ids), err
}
