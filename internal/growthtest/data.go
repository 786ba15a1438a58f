package growthtest

import (
	"fmt"

	"gorm.io/gorm"
	"gorm.io/gorm/schema"
)

// A chain is one row on each level, all with the same key. The users own the tops of the chains in turn.
const users, usersPerOrganization = 100, 10

// The caller is user 1, of organization 1. These are the chains that the calls use.
const (
	caller = 1
	// own and alsoOwn are the caller's.
	own, alsoOwn = 1, 1 + users
	// shown belongs to one of their teams, and so does abroad, which is in another organization.
	shown, abroad = 2, 2 + usersPerOrganization
	// byRole is the one that a role of theirs can show.
	byRole = 3
	// foreign is in their organization, and nothing shows it to them.
	foreign = 4
	// added is the key of a new row.
	added = 1_000_000
)

// Data is a database with the tables of some levels.
type Data struct {
	open   func() (*gorm.DB, error)
	plain  *gorm.DB
	chains int64
}

// Load creates the tables of the levels from 0 to depth, with a number of chains from 200 to 100,000 that
// is a multiple of 100. open returns a new handle at each call.
func Load(open func() (*gorm.DB, error), isMySQL bool, depth, chains int) (*Data, error) {
	db, err := open()
	if err != nil {
		return nil, err
	}
	numbers := fmt.Sprintf("(WITH RECURSIVE n(i) AS (SELECT 0 UNION ALL SELECT i + 1 FROM n WHERE i < 999)"+
		" SELECT a.i * %[1]d + b.i + 1 AS id, b.i + 1 AS owner, (b.i - b.i %% %[3]d) / %[3]d + 1 AS organization"+
		" FROM n a, n b WHERE a.i < %[2]d AND b.i < %[1]d ORDER BY 1) AS n", users, chains/users, usersPerOrganization)
	key, analyze := db.DataTypeOf(&schema.Field{DataType: schema.Int, Size: 64}), "ANALYZE "
	if isMySQL {
		analyze = "ANALYZE TABLE "
	}
	for level := range depth + 1 {
		table, numeric, values := Table(level), []string{"up_id"}, "id, 'note', 'secret', NULL, -id, -id, -id, id FROM "+Table(0)
		if level == 0 {
			numeric, values = []string{"organization_id", "home_id"}, "id, 'note', 'secret', NULL, owner, -id, id, organization, id FROM "+numbers
		}
		create := "CREATE TABLE " + table + " (id " + key + " PRIMARY KEY, note text, secret text, deleted_at timestamp NULL"
		var indexes []string
		for _, column := range append([]string{"owner_id", "viewer_id", "team_id"}, numeric...) {
			if create += ", " + column + " bigint"; isMySQL { // where each change of a table takes long
				create += ", INDEX " + table + "_" + column + " (" + column + ")"
			} else {
				indexes = append(indexes, "CREATE INDEX "+table+"_"+column+" ON "+table+" ("+column+")")
			}
		}
		statements := append([]string{"DROP TABLE IF EXISTS " + table, create + ")", "INSERT INTO " + table + " SELECT " + values}, indexes...)
		for _, statement := range append(statements, analyze+table) {
			if err := db.Exec(statement).Error; err != nil {
				return nil, fmt.Errorf("%s: %w", statement, err)
			}
		}
	}
	return &Data{open, db, int64(chains)}, nil
}
