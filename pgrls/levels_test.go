package pgrls_test

import (
	"fmt"
	"strings"

	"github.com/gormown/gormown"
)

// A Root is level 0 of a chain of parents, and each Child is one level below its Above.
type (
	Root struct {
		ID      int64
		OrgID   *int64 `owningorganization:"true"`
		OwnerID *int64 `gorm:"index" owninguser:"true"`
		Name    string
	}
	Child[Above leveled] struct {
		ID       int64
		OwnerID  *int64 `owninguser:"true"`
		ParentID int64  `gorm:"index"`
		Parent   *Above
		Name     string
	}
	leveled interface {
		level() int
		chain() []any
	}
	threeBelow[Above leveled]  = Child[Child[Child[Above]]]
	twelveBelow[Above leveled] = threeBelow[threeBelow[threeBelow[threeBelow[Above]]]]
)

func (Root) level() int         { return 0 }
func (Root) chain() []any       { return []any{&Root{}} }
func (Root) TableName() string  { return "level0" }
func (Root) EntityName() string { return "Level0" }

func (Child[Above]) level() int           { return (*new(Above)).level() + 1 }
func (Child[Above]) chain() []any         { return append((*new(Above)).chain(), &Child[Above]{}) }
func (c Child[Above]) TableName() string  { return fmt.Sprint("level", c.level()) }
func (c Child[Above]) EntityName() string { return fmt.Sprint("Level", c.level()) }

// levelConfig has a chain of parents. A member owns whole trees, a reader reads all of them, and a writer changes their own rows of any level.
func levelConfig(depth int) gormown.Config {
	config := gormown.Config{Models: twelveBelow[twelveBelow[threeBelow[threeBelow[Root]]]]{}.chain()[:depth+1]}
	writer := gormown.Role{Name: "writer"}
	for level := 1; level <= depth; level++ {
		name := fmt.Sprint("Level", level)
		config.Policy.Entities = append(config.Policy.Entities, gormown.EntityPolicy{Name: name, Parent: fmt.Sprint("Level", level-1)})
		writer.Permissions = append(writer.Permissions, "TABLE_"+name+"_UPDATE_USER")
	}
	config.Policy.Roles = []gormown.Role{role("member", "Level0", "CREATE_USER", "READ_USER", "UPDATE_USER", "DELETE_USER"), role("reader", "Level0", "READ_SYSTEM"), writer}
	return config
}

// levelRows gives each level the rows 1 to n, each under the row with its id. User i owns root i, and carol all rows below the
// roots. Root 3 is in organization 2, and the others in organization 1.
func levelRows(depth, n int) string {
	var script strings.Builder
	fmt.Fprintf(&script, "INSERT INTO level0 SELECT i, CASE i WHEN 3 THEN 2 ELSE 1 END, i, '' FROM generate_series(1, %d) AS i;", n)
	for level := 1; level <= depth; level++ {
		fmt.Fprintf(&script, "INSERT INTO level%d (id, owner_id, parent_id, name) SELECT id, 3, id, '' FROM level0;", level)
	}
	return script.String()
}

// ownRules has n roles, each of which reads and changes the tasks with its own name as their title.
func ownRules(n int) gormown.Config {
	config := gormown.Config{Models: []any{&Task{}}}
	for i := range n {
		name := fmt.Sprint("r", i)
		config.Policy.Roles = append(config.Policy.Roles, gormown.Role{Name: name, Rules: []gormown.Rule{
			{Allow: []string{"create", "read", "update", "delete"}, Entity: "Task", Where: gormown.Where("title", gormown.OpEq, name)},
		}})
	}
	return config
}
