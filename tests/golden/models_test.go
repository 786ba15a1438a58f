package golden

import (
	"context"
	"time"

	"github.com/google/uuid"
	"gorm.io/gorm"
	"gorm.io/gorm/schema"

	"github.com/gormown/gormown"
)

// Project has a masked column, children and links.
type Project struct {
	ID      int64
	OwnerID *int64 `gorm:"index" owninguser:"true"`
	TeamID  *int64 `gorm:"index" owningteam:"true"`
	Name    string
	Budget  int `readroles:"finance" writeroles:"finance"`
	Tasks   []Task
	Labels  []Label `gorm:"many2many:project_labels" ownslinks:"true"`
}

// Task has two owning users, locked fields and soft deletion.
type Task struct {
	ID         int64
	OwnerID    *int64 `gorm:"index:,composite:newest_owner,priority:1" owninguser:"true"`
	ReviewerID *int64 `gorm:"index" owninguser:"true"`
	TeamID     *int64 `gorm:"index" owningteam:"true"`
	ProjectID  *int64
	Project    *Project
	Title      string    `gorm:"uniqueIndex;size:191"`
	Number     int       `uireadonly:"true"`
	Kind       string    `uicreateonly:"true"`
	CreatedAt  time.Time `gorm:"index:,composite:newest_owner,priority:2"`
	DeletedAt  gorm.DeletedAt
	Comments   []Comment
}

// Comment follows its parent, a Task.
type Comment struct {
	ID     int64
	TaskID int64
	Body   string
}

// Label has no owners.
type Label struct {
	ID   int64
	Name string
}

// Note has uuids for its key and its owners.
type Note struct {
	gormown.BaseEntity
	Body string
}

// Account belongs to a business unit and an organization.
type Account struct {
	ID      int64
	OwnerID *int64 `owninguser:"true"`
	UnitID  *int64 `owningbusinessunit:"true"`
	OrgID   *int64 `owningorganization:"true"`
	Name    string
}

// Post has a column of each type that a condition can compare.
type Post struct {
	ID      int64
	OwnerID *int64 `owninguser:"true"`
	Status  string `gorm:"default:draft"`
	Score   *int
	Price   float64 `gorm:"type:numeric(10,2)"`
	Pinned  bool
	Tags    tags `gorm:"type:jsonb;serializer:json"`
	DueAt   *time.Time
}

type tags []string

// GormDBDataType replaces jsonb where there is only json.
func (tags) GormDBDataType(db *gorm.DB, _ *schema.Field) string {
	return map[string]string{"mysql": "json"}[db.Name()]
}

// Country is exempt.
type Country struct {
	ID   int64
	Name string
}

const (
	alice, bob, carol    int64 = 1, 2, 3
	red, blue            int64 = 10, 20
	sales, export, legal int64 = 100, 101, 102 // export is a sub-unit of sales
	acme                 int64 = 1000
)

var (
	now      = time.Date(2030, 1, 2, 3, 4, 5, 0, time.UTC)
	noteID   = uuid.MustParse("00000000-0000-4000-8000-000000000001")
	writerID = uuid.MustParse("aaaaaaaa-0000-4000-8000-000000000001")
	deskID   = uuid.MustParse("dddddddd-0000-4000-8000-000000000001")
)

func governed() []any {
	return []any{&Project{}, &Task{}, &Comment{}, &Label{}, &Note{}, &Account{}, &Post{}}
}

// seedRows are stored before each call. In each table, row 1 is Alice's, 2 her team's, and 3 out of her reach.
func seedRows() []any {
	return []any{
		&[]Project{
			{ID: 1, OwnerID: new(alice), TeamID: new(red), Name: "site", Budget: 100},
			{ID: 2, OwnerID: new(bob), TeamID: new(red), Name: "shop", Budget: 200},
			{ID: 3, OwnerID: new(carol), TeamID: new(blue), Name: "secret", Budget: 300},
		},
		&[]Task{
			{ID: 1, OwnerID: new(alice), TeamID: new(red), ProjectID: new(int64(1)), Title: "design", Number: 1, Kind: "job"},
			{ID: 2, OwnerID: new(bob), TeamID: new(red), ProjectID: new(int64(2)), Title: "build", Number: 2, Kind: "job"},
			{ID: 3, OwnerID: new(carol), TeamID: new(blue), ProjectID: new(int64(3)), Title: "plot", Number: 3, Kind: "job"},
		},
		&[]Comment{{ID: 1, TaskID: 1, Body: "a"}, {ID: 2, TaskID: 2, Body: "b"}, {ID: 3, TaskID: 3, Body: "c"}},
		&[]Label{{ID: 1, Name: "urgent"}, {ID: 2, Name: "later"}},
		&Note{BaseEntity: gormown.BaseEntity{ID: noteID, OwningUserID: &writerID}, Body: "memo"},
		&[]Account{
			{ID: 1, OwnerID: new(alice), UnitID: new(sales), OrgID: new(acme)},
			{ID: 2, OwnerID: new(bob), UnitID: new(export), OrgID: new(acme)},
			{ID: 3, OwnerID: new(carol), UnitID: new(legal), OrgID: new(acme)},
		},
		&[]Post{
			{ID: 1, OwnerID: new(alice), Status: "draft", Score: new(3), Price: 5, Tags: []string{"go", "sql"}, DueAt: &now},
			{ID: 2, OwnerID: new(bob), Status: "live", Price: 50, Pinned: true, Tags: []string{}},
		},
		&Country{ID: 1, Name: "Peru"},
	}
}

// directory places each user in one unit of Acme.
type directory struct{}

func (directory) Locate(_ *gorm.DB, users []any) ([]gormown.Placement, error) {
	units := map[any]int64{alice: sales, bob: export, carol: legal}
	places := make([]gormown.Placement, len(users))
	for i, id := range users {
		places[i] = gormown.Placement{BusinessUnitID: units[id], OrganizationID: acme}
	}
	return places, nil
}

func (directory) Units(*gorm.DB, any) ([]gormown.Unit, error) {
	return []gormown.Unit{{ID: sales}, {ID: export, ParentID: sales}, {ID: legal}}, nil
}

// permissions returns each of the operations on each of the entities, at one level.
func permissions(level string, operations []string, entities ...string) []string {
	var names []string
	for _, entity := range entities {
		for _, operation := range operations {
			names = append(names, "TABLE_"+entity+"_"+operation+"_"+level)
		}
	}
	return names
}

var (
	crud   = []string{"CREATE", "READ", "UPDATE", "DELETE"}
	all    = append([]string{"ASSIGN"}, crud...)
	read   = []string{"READ"}
	assign = []string{"ASSIGN"}
)

// basePolicy is the policy of every topic that does not bring its own.
func basePolicy() gormown.Policy {
	return gormown.Policy{
		Roles: []gormown.Role{
			{Name: "member", Permissions: append(permissions("USER", crud, "Project", "Task", "Note", "Account"), permissions("SYSTEM", crud, "Label")...)},
			{Name: "lead", Permissions: permissions("TEAM", all, "Project", "Task", "Note")},
			{Name: "watcher", Permissions: permissions("TEAM", read, "Project", "Task")},
			{Name: "giver", Permissions: permissions("USER", assign, "Project", "Task")},
			{Name: "blind", Permissions: permissions("USER", []string{"CREATE", "UPDATE", "DELETE"}, "Project", "Task")},
			{Name: "manager", Permissions: permissions("BUSINESSUNIT", all, "Account")},
			{Name: "director", Permissions: permissions("ORGANIZATION", all, "Account")},
			{Name: "auditor", Default: gormown.ReadOnlyAll},
			{Name: "admin", Default: gormown.AllowAll},
			{Name: "finance"},
		},
		Entities: []gormown.EntityPolicy{
			{Name: "Comment", Parent: "Task"},
			{Name: "Task", Actions: []gormown.Action{{Name: "close", Roles: []string{"member"}}}},
		},
	}
}

// A caller is a context with a name for the headings.
type caller struct {
	name string
	ctx  context.Context
}

// aliceAs returns Alice, of the team red, with roles that hold everywhere.
func aliceAs(name string, roles ...string) caller {
	return aliceWith(name, roles, gormown.Membership{TeamID: red})
}

func aliceWith(name string, roles []string, teams ...gormown.Membership) caller {
	return caller{name, gormown.WithPrincipal(context.Background(), gormown.Principal{
		UserID: alice, Email: "alice@example.com", Roles: roles, Teams: teams, ActiveTeamID: teams[0].TeamID,
		BusinessUnitID: sales, OrganizationID: acme,
		Attrs: map[string]any{"level": 3, "topics": []string{"go", "sql"}, "stage": "draft"},
	})}
}

var (
	member   = aliceAs("member", "member")
	lead     = aliceAs("lead", "lead")
	blind    = aliceAs("writer who cannot read", "blind")
	admin    = aliceAs("admin", "admin", "finance")
	auditor  = aliceAs("auditor", "auditor")
	stranger = aliceAs("user without roles")
	// treasurer sees the budgets of the team red, and not those of blue.
	treasurer = aliceWith("treasurer of one team", []string{"lead"},
		gormown.Membership{TeamID: red, Roles: []string{"finance"}}, gormown.Membership{TeamID: blue})
	teamLead = aliceWith("lead in one team", []string{"member"},
		gormown.Membership{TeamID: red, Roles: []string{"lead"}}, gormown.Membership{TeamID: blue})
	writer = caller{"user with a uuid", gormown.WithPrincipal(context.Background(), gormown.Principal{
		UserID: writerID, Roles: []string{"lead"}, Teams: []gormown.Membership{{TeamID: deskID}}, ActiveTeamID: deskID,
	})}
	anonymous = caller{"anonymous", gormown.AsAnonymous(context.Background())}
	system    = caller{"system", gormown.AsSystem(context.Background(), "golden files")}
	nobody    = caller{"no principal", context.Background()}
)
