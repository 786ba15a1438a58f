// Package growthtest builds policies, callers and tables of any size, for the tests and
// the benchmark that measure how the plugin's work grows. It also meters the SQL that is sent.
package growthtest

import (
	"reflect"
	"strconv"

	"gorm.io/gorm"

	"github.com/gormown/gormown"
)

// Row holds the columns of each level of a Ladder.
type Row struct {
	ID int64
	// OwnerID may read and write the row, and ViewerID and the members of TeamID may read it.
	OwnerID   int64
	ViewerID  int64
	TeamID    int64
	Note      string
	Secret    string
	DeletedAt gorm.DeletedAt
}

// Top is level 0, which has no parent.
type Top struct {
	Row
	OrganizationID int64  `owningorganization:"true"`
	HomeID         *int64 `owningteam:"true"`
}

// Rung is the level below P.
type Rung[P any] struct {
	Row
	UpID int64
	Up   *P
}

// Ten is the level ten below P.
type Ten[P any] = Rung[Rung[Rung[Rung[Rung[Rung[Rung[Rung[Rung[Rung[P]]]]]]]]]]

// Entity names the entity of a level.
func Entity(level int) string { return "Level" + strconv.Itoa(level) }

// Table names the table of a level.
func Table(level int) string { return "level" + strconv.Itoa(level) }

// TableName is for GORM.
func (Top) TableName() string { return Table(0) }

// EntityName is for the plugin.
func (Top) EntityName() string { return Entity(0) }

// TableName is for GORM.
func (Rung[P]) TableName() string { return Table(levelOf(reflect.TypeFor[P]()) + 1) }

// EntityName is for the plugin.
func (Rung[P]) EntityName() string { return Entity(levelOf(reflect.TypeFor[P]()) + 1) }

func levelOf(model reflect.Type) int {
	if up, ok := model.FieldByName("Up"); ok {
		return levelOf(up.Type.Elem()) + 1
	}
	return 0
}

// Deepest is the last level that has a model.
const Deepest = 30

// Models returns the models of the levels from 0 to depth.
func Models(depth int) []any {
	models, model := make([]any, Deepest+1), reflect.TypeFor[Ten[Ten[Ten[Top]]]]()
	for level := Deepest; level > 0; level-- {
		models[level] = reflect.New(model).Interface()
		up, _ := model.FieldByName("Up")
		model = up.Type.Elem()
	}
	models[0] = &Top{}
	return models[:depth+1]
}

// Ladder is a chain of entities, of which each follows the one above it.
type Ladder struct {
	// Depth is the number of parents above the last level.
	Depth int
	// Can makes each level follow its parent by $can through a relation, and not by "parent".
	Can bool
	// Grants lets OwnerID, ViewerID and TeamID count on every level, and not only on the top.
	Grants bool
	// Hidden shows the Secret of each row only to those who may update it.
	Hidden bool
	// Trees makes reading so many levels recursive, from the top down, as in a tree of folders. Each row is its own folder.
	Trees int
	// Isolated puts the wall between organizations.
	Isolated bool
}

// Config returns the models and the policy. A caller needs the role "member".
func (l Ladder) Config() gormown.Config {
	owner := gormown.Where("OwnerID", gormown.OpEq, gormown.UserID)
	reader := gormown.Or(owner, gormown.Where("ViewerID", gormown.OpEq, gormown.UserID), gormown.Where("TeamID", gormown.OpIn, gormown.UserTeams))
	up := func(action string) gormown.Condition { return gormown.Some("Up", gormown.Can(action)) }
	writes := []string{"create", "update", "delete"}
	policy, member := gormown.Policy{IsolateOrganizations: l.Isolated}, gormown.Role{Name: "member"}
	for level := range l.Depth + 1 {
		e := gormown.EntityPolicy{Name: Entity(level)}
		allow := func(where gormown.Condition, actions ...string) {
			member.Rules = append(member.Rules, gormown.Rule{Entity: e.Name, Allow: actions, Where: where})
		}
		if level == 0 || l.Grants {
			allow(reader, "read")
			allow(owner, writes...)
		}
		if level < l.Trees {
			e.Relations = []gormown.Relation{{Name: "Home", Entity: e.Name, Keys: map[string]string{"ID": "ID"}}}
			allow(gormown.Some("Home", gormown.Can("read")), "read")
		}
		if level > 0 {
			e.Parent = Entity(level - 1)
		}
		if level > 0 && l.Can {
			allow(up("read"), "read")
			allow(up("update"), writes...)
			if !l.Isolated { // otherwise the parent gives the row its organization
				e.Parent = ""
			}
		}
		if l.Hidden {
			e.Fields = []gormown.FieldPolicy{{Name: "Secret", Read: gormown.Can("update")}}
		}
		policy.Entities = append(policy.Entities, e)
	}
	policy.Roles = []gormown.Role{member}
	return gormown.Config{Models: Models(l.Depth), Policy: policy}
}

// newRow returns a pointer to a row of a level. up is the key of its parent or, on the top, of its team.
func newRow(model reflect.Type, row Row, up int64) any {
	value := reflect.New(model)
	value.Elem().FieldByName("Row").Set(reflect.ValueOf(row))
	if top, ok := value.Interface().(*Top); !ok {
		value.Elem().FieldByName("UpID").SetInt(up)
	} else if up != 0 {
		top.HomeID = &up
	}
	return value.Interface()
}
