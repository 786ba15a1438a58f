package oracle

import (
	"context"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"gorm.io/gorm"
	"gorm.io/gorm/schema"

	"github.com/gormown/gormown"
)

// Holding is what every table of the warehouse has. Its ids are integers.
type Holding struct {
	OwnerID int64  `owninguser:"true"`
	TeamID  *int64 `owningteam:"true"`
	UnitID  *int64 `owningbusinessunit:"true"`
	OrgID   *int64 `owningorganization:"true"`
	Name    string
}

type Depot struct {
	ID uint
	Holding
	Cost    int      `readroles:"finance" writeroles:"finance"`
	Hours   []string `gorm:"serializer:json"`
	Permit  *Permit
	Items   []Item
	Remarks []Remark `gorm:"polymorphic:Subject"`
}

type Item struct {
	Aisle string `gorm:"primaryKey"`
	Slot  int    `gorm:"primaryKey;autoIncrement:false"`
	Holding
	Slug    string
	Caption string   `gorm:"-"`
	Email   string   `readroles:"finance"`
	Cost    int      `readroles:"finance" writeroles:"finance"`
	Tags    []string `gorm:"serializer:json" readroles:"finance"`
	Sizes   []string `gorm:"serializer:commas" readroles:"finance"`
	DepotID *uint
	Depot   *Depot
}

func (i *Item) BeforeSave(*gorm.DB) error {
	i.Slug = strings.ToLower(i.Name)
	return nil
}

func (i *Item) AfterFind(*gorm.DB) error {
	i.Caption = fmt.Sprint(i.Name, " at ", i.Cost)
	return nil
}

type Permit struct {
	ID uint
	Holding
	Email   string
	DepotID *uint
	Remarks []Remark `gorm:"polymorphic:Subject"`
}

func (*Permit) AfterDelete(tx *gorm.DB) error {
	return tx.Create(&Remark{Holding: Holding{Name: "revoked"}}).Error
}

type Remark struct {
	ID uint
	Holding
	SubjectID   uint
	SubjectType string
}

// Stock is a view of the items with grants of its own. Its ID repeats from aisle to aisle.
type Stock struct {
	ID    uint
	Aisle string
	Holding
	Cost int `readroles:"finance"`
}

// commas stores a list as text. It reads NULL as an empty slice, not as nil.
type commas struct{}

func init() { schema.RegisterSerializer("commas", commas{}) }

func (commas) Scan(ctx context.Context, field *schema.Field, target reflect.Value, stored any) error {
	list := []string{}
	if bytes, ok := stored.([]byte); ok {
		stored = string(bytes)
	}
	if text, _ := stored.(string); text != "" {
		list = strings.Split(text, ",")
	}
	field.ReflectValueOf(ctx, target).Set(reflect.ValueOf(list))
	return nil
}

func (commas) Value(_ context.Context, _ *schema.Field, _ reflect.Value, list any) (any, error) {
	return strings.Join(list.([]string), ","), nil
}

const (
	finance = "finance"
	// mover has ASSIGN at SYSTEM on every table.
	mover = "mover"
	// holder reads the permits that have their email, and updates them if they keep it.
	holder = "holder"
	// reservedName is what no row may be called.
	reservedName = "admin"
)

var (
	placement = []string{"team_id", "unit_id", "org_id"}
	// caseless lists the columns that ignore letter case. Only the database knows: no tag says so.
	caseless = []string{"name", "email"}

	depots  = holding(Depot{}, []string{"id"}, []string{"hours"}, "cost")
	items   = holding(Item{}, []string{"aisle", "slot"}, []string{"slug", "depot_id"}, "email", "cost", "tags", "sizes")
	permits = holding(Permit{}, []string{"id"}, []string{"email", "depot_id"})
	remarks = holding(Remark{}, []string{"id"}, []string{"subject_id", "subject_type"})
	stocks  = holding(Stock{}, []string{"aisle", "id"}, nil, "cost")

	warehouseTables = []*table{depots, items, permits, remarks}
	warehouseModels = []*table{depots, items, permits, remarks, stocks}

	// associations lists what a model can preload. The first is a single row, which it can join too.
	associations = map[*table][]string{depots: {"Permit", "Items", "Remarks", "Permit.Remarks"}, items: {"Depot", "Depot.Permit", "Depot.Remarks"}}
	reaches      = []string{"USER", "TEAM", "BUSINESSUNIT", "ORGANIZATION", "SYSTEM"}
)

// holding describes a table with a Holding, some open columns, and some that only finance reads.
func holding(model any, key, open []string, guarded ...string) *table {
	entity := reflect.TypeOf(model).Name()
	t := &table{name: strings.ToLower(entity) + "s", entity: entity, model: model, compositeKey: key, readRoles: map[string][]string{}}
	t.columns = slices.Concat(key, []string{"owner_id", "name"}, placement, open, guarded)
	for _, column := range guarded {
		t.readRoles[column] = []string{finance}
	}
	return t
}

func grant(t *table, action, reach string) string {
	return fmt.Sprintf("TABLE_%s_%s_%s", t.entity, action, reach)
}

func warehouseConfig() gormown.Config {
	var c gormown.Config
	ownEmail := gormown.Where("email", gormown.OpEq, gormown.UserEmail)
	moves := gormown.Role{Name: mover}
	for _, t := range warehouseModels {
		c.Models = append(c.Models, t.blank())
		c.Policy.Entities = append(c.Policy.Entities, gormown.EntityPolicy{Name: t.entity, Check: gormown.Where("name", gormown.OpNe, reservedName)})
		moves.Permissions = append(moves.Permissions, grant(t, "ASSIGN", "SYSTEM"))
		for _, action := range []string{"CREATE", "READ", "UPDATE", "DELETE"} {
			for _, reach := range reaches {
				name := grant(t, action, reach)
				c.Policy.Roles = append(c.Policy.Roles, gormown.Role{Name: name, Permissions: []string{name}})
			}
		}
	}
	c.Policy.Roles = append(c.Policy.Roles, moves, gormown.Role{Name: finance}, gormown.Role{Name: holder, Rules: []gormown.Rule{
		{Allow: []string{"read"}, Entity: "Permit", Where: ownEmail},
		{Allow: []string{"update"}, Entity: "Permit", Where: ownEmail, Check: ownEmail},
	}})
	return c
}
