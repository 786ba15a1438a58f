package tests

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/google/uuid"
	"github.com/stretchr/testify/require"
	"gorm.io/gorm"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/testdb"
	"github.com/gormown/gormown/policyfile"
)

type (
	FiledTask struct {
		gormown.BaseEntity
		UnitID                    string `owningbusinessunit:"true"`
		Title, Status, Department string
		Budget                    int
	}
	FiledPayslip struct {
		gormown.BaseEntity
		Amount int
	}
	FiledPost struct {
		gormown.BaseEntity
		OrganizationID, Title, Status, InternalNotes string
	}
	FiledCustomer struct {
		gormown.BaseEntity
		Name string
	}
	FiledComment struct {
		ID     uint
		PostID uuid.UUID
		Post   *FiledPost
		Body   string
	}
)

func (FiledTask) EntityName() string     { return "Task" }
func (FiledPayslip) EntityName() string  { return "Payslip" }
func (FiledPost) EntityName() string     { return "Post" }
func (FiledCustomer) EntityName() string { return "Customer" }
func (FiledComment) EntityName() string  { return "Comment" }

func filedConfig(policy gormown.Policy) gormown.Config {
	return gormown.Config{Models: []any{&FiledTask{}, &FiledPayslip{}, &FiledPost{}, &FiledCustomer{}, &FiledComment{}}, Policy: policy}
}

// eachFiled runs a test under the example file, and again under what Marshal makes of it.
func eachFiled(t *testing.T, test func(*testing.T, *world, *gormown.Plugin)) {
	t.Helper()
	loaded, err := policyfile.Load("../policyfile/testdata/policy.yaml")
	require.NoError(t, err)
	data, err := policyfile.Marshal(loaded)
	require.NoError(t, err)
	rewritten, err := policyfile.Parse("rewritten.yaml", data)
	require.NoError(t, err)
	for name, policy := range map[string]gormown.Policy{"loaded": loaded, "rewritten": rewritten} {
		t.Run(name, func(t *testing.T) {
			testdb.Each(t, func(t *testing.T, d *testdb.DB) {
				cfg := filedConfig(policy)
				w, plugin := &world{t: t, dialect: d.Name, db: d.Open(t), plain: d.Open(t)}, gormown.New(cfg)
				require.NoError(t, w.plain.AutoMigrate(cfg.Models...))
				require.NoError(t, w.db.Use(plugin))
				test(t, w, plugin)
			})
		})
	}
}

func TestPolicyFileRoles(t *testing.T) {
	eachFiled(t, func(t *testing.T, w *world, plugin *gormown.Plugin) {
		w.seed(
			&FiledTask{BaseEntity: owned(alice, nobody), UnitID: "north", Title: "a", Status: "open", Department: "sales", Budget: 1},
			&FiledTask{BaseEntity: owned(bob, nobody), UnitID: "north", Title: "b", Status: "open", Department: "legal", Budget: 2},
			&FiledTask{BaseEntity: owned(bob, nobody), UnitID: "south", Title: "c", Status: "draft", Department: "legal", Budget: 3},
			&FiledTask{BaseEntity: owned(bob, nobody), UnitID: "south", Title: "d", Status: "draft", Department: "sales", Budget: 4},
			&FiledPayslip{BaseEntity: owned(carol, nobody)}, &FiledCustomer{BaseEntity: owned(bob, red), Name: "acme"},
		)
		retitle := func(who caller, title string) *gorm.DB {
			return w.as(who).Model(&FiledTask{}).Where("title = ?", title).Update("title", title+"2")
		}

		auditor := caller{UserID: carol, Roles: []string{"auditor"}, Attrs: map[string]any{"department": "sales"}}
		var tasks []FiledTask
		require.NoError(t, w.as(auditor).Find(&tasks).Error)
		var seen []string
		for _, row := range tasks {
			seen = append(seen, fmt.Sprint(row.Title, ":", row.Budget))
		}
		require.ElementsMatch(t, []string{"a:1", "b:0", ":4"}, seen, "a draft shows only the member that is allowed")
		require.Equal(t, []string{"acme"}, column[FiledCustomer](t, w.as(auditor), "name"))
		w.denied(func() *gorm.DB { return w.as(auditor).Find(&[]FiledPayslip{}) })
		w.denied(func() *gorm.DB { return retitle(auditor, "a") })

		worker := caller{UserID: alice, Roles: []string{"worker"}, BusinessUnitID: "north"}
		require.Equal(t, []string{"a", "b"}, column[FiledTask](t, w.as(worker), "title"))
		w.affects(1, retitle(worker, "a"))
		w.denied(func() *gorm.DB { return retitle(worker, "b") })
		w.missed(func() *gorm.DB { return retitle(worker, "c") })
		require.Equal(t, []string{"a2", "b", "c", "d"}, column[FiledTask](t, w.plain, "title"))

		for want, who := range map[bool]caller{true: worker, false: auditor} {
			has, err := plugin.Has(who.ctx(), "JOB_Reindex")
			require.NoError(t, err)
			require.Equal(t, want, has)
		}
	})
}

func TestPolicyFilePostsAndComments(t *testing.T) {
	eachFiled(t, func(t *testing.T, w *world, _ *gormown.Plugin) {
		post := func(title, organization, status string) *FiledPost {
			p := &FiledPost{BaseEntity: owned(bob, nobody), Title: title, OrganizationID: organization, Status: status, InternalNotes: "secret"}
			p.CreatedByID = &bob
			w.seed(p, &FiledComment{PostID: p.ID, Body: "on " + title})
			return p
		}
		live, foreign := post("live", "acme", "published"), post("foreign", "other", "published")
		post("draft", "acme", "draft")
		reader, admin := caller{UserID: alice, OrganizationID: "acme"}, caller{UserID: carol, OrganizationID: "acme", Roles: []string{"admin"}}
		auditor := caller{UserID: carol, OrganizationID: "acme", Roles: []string{"auditor"}}

		w.affects(1, w.as(reader).Create(&FiledPost{Title: "mine", OrganizationID: "acme", Status: "draft"}))
		w.denied(func() *gorm.DB { return w.as(reader).Create(&FiledPost{OrganizationID: "other"}) })
		w.denied(func() *gorm.DB { return w.as(admin).Create(&FiledPost{OrganizationID: "acme", InternalNotes: "x"}) })
		w.denied(func() *gorm.DB {
			return w.db.WithContext(gormown.AsAnonymous(context.Background())).Find(&[]FiledPost{})
		})
		require.Equal(t, []string{"live", "mine"}, column[FiledPost](t, w.as(reader), "title"))
		require.Equal(t, []string{"draft", "live", "mine"}, column[FiledPost](t, w.as(auditor), "title"))
		require.Empty(t, column[FiledPost](t, w.as(reader).Where("internal_notes = 'secret'"), "title"))
		require.Equal(t, []string{"secret"}, column[FiledPost](t, w.as(admin), "internal_notes"))

		require.Equal(t, []string{"on live"}, column[FiledComment](t, w.as(reader), "body"))
		require.Equal(t, []string{"on draft", "on live"}, column[FiledComment](t, w.as(auditor), "body"))
		w.denied(func() *gorm.DB { return w.as(reader).Create(&FiledComment{PostID: live.ID}) })

		w.affects(3, w.plain.Delete(&FiledComment{}, "body <> ''"))
		w.denied(func() *gorm.DB { return w.as(reader).Delete(live) })
		w.missed(func() *gorm.DB { return w.as(admin).Delete(foreign) })
		w.affects(1, w.as(admin).Delete(live))
		require.Equal(t, []string{"draft", "foreign", "mine"}, column[FiledPost](t, w.plain, "title"))
	})
}

func TestPolicyFileActions(t *testing.T) {
	eachFiled(t, func(t *testing.T, w *world, plugin *gormown.Plugin) {
		ours, theirs := &FiledCustomer{BaseEntity: owned(bob, red), Name: "red"}, &FiledCustomer{BaseEntity: owned(bob, blue), Name: "blue"}
		w.seed(ours, theirs, &FiledCustomer{BaseEntity: owned(bob, green), Name: "green"})
		who := user(alice).in(red, "admin").in(blue, "viewer")

		require.Equal(t, []string{"blue", "red"}, column[FiledCustomer](t, w.as(who), "name"))
		for want, row := range map[bool]*FiledCustomer{true: ours, false: theirs} {
			decision, err := plugin.Can(who.ctx(), "merge", row)
			require.NoError(t, err)
			require.Equal(t, want, decision.Allowed, decision.Reason)
		}
		w.denied(func() *gorm.DB { return w.as(who).Delete(theirs) })
		w.affects(1, w.as(who).Delete(ours))
		require.Equal(t, []string{"blue", "green"}, column[FiledCustomer](t, w.plain, "name"))
		require.Contains(t, plugin.Permissions(), gormown.Permission{
			ID: "Customer.delete", Category: gormown.CategoryEntity, Label: "Delete customers", Dangerous: true, Roles: []string{"admin", "owner"},
		})
	})
}

// In these files, each line that db.Use must fault ends in "#!" or "//!" and a part of the message.
var misnamedFiles = map[string]string{
	"roles.yaml": `version: 1
options:
  require_all_roles: false
  include_sub_units: true            #! sub-units need
x-shared: &shared
  titel: a                           #! no field "titel"
roles:
  " padded": {}                      #! a role needs a name
  worker:
    permissions:
      - TABLE_Task_READ_USER
      - TABLE_Tsak_READ_USER         #! Tsak
      - reports.exprot               #! unknown permission
    rules:
      - allow: [read]
        entity: Tsk                  #! unknown entity "Tsk"
      - entity: Task
        deny:
          - read
          - updat                    #! no action "updat"
        fields:
          - Title
          - Budgt                    #! no field "Budgt"
        where:
          status: open
          <<: *shared
          $or:
            - budget: 1
            - budget: lots           #! cannot be compared
            - user_condition:
                email: a@example.com
                role: wroker         #! unknown role "wroker"
            - $nor:
                - true
                - budget:
                    $gt: 1
                    $lt: many        #! cannot be compared
      - allow: [update]
        entity: Task
        check:
          stauts: open               #! no field "stauts"
      - allow: [delete]              #! a rule on fields takes only
        entity: Task
        fields: [Title]
`,
	"entities.yaml": `version: 1
entities:
  Pots: {}                           #! unknown entity "Pots"
  Post:
    require:
      org: a                         #! no field "org"
    check: {a1: 1}                   #! no field "a1"
    public: {a2: 1}                  #! no field "a2"
    rls:
      create: {a3: 1}                #! no field "a3"
      read: {a4: 1}                  #! no field "a4"
      update: {a5: 1}                #! no field "a5"
      delete: {a6: 1}                #! no field "a6"
    fields:
      Notes:                         #! no field "Notes"
        read: false
      Title:
        read: {a7: 1}                #! no field "a7"
        write: {a8: 1}               #! no field "a8"
    actions:
      - roles: [owner]
        action: raed                 #! too like a built-in one
      - action: publish
        roles:
          - owner
          - editor                   #! unknown role "editor"
  Customer:
    - action: read
    - action: merge
      roles: [boss]                  #! unknown role "boss"
  Comment:
    shared: false
    parent: Psot                     #! unknown entity "Psot"
features:
  - fine
  - two words                        #! without spaces
  - id: export
    roles:
      - owner
      - clerk                        #! unknown role "clerk"
`,
	"parent.yaml": `version: 1
entities:
  Comment:
    parent: Post
    parent_key: PostId               #! no field "PostId"
`,
	"post.jsonc": `/* A Base44
   entity. */ {
	"name": "Post",
	"properties": {
		"notes": {                                   //! no field "notes"
			"rls": {"read": false}
		},
		"title": {"rls": {
			"write": {"user_condition": {"role": "admn"}} //! unknown role "admn"
		}},
	},
	"rls": {"read": {"$or": [
		{"data.status": "published"},
		{"created_by": "{{user.email}}"},            //! no field "created_by"
	]}}
}`,
	"note.jsonc": `{
	"type": "object",
	"name": "Note", //! unknown entity "Note"
	"properties": {}
}`,
}

func TestPolicyFileFaultsNameTheirLine(t *testing.T) {
	for name, file := range misnamedFiles {
		t.Run(name, func(t *testing.T) {
			policy, err := policyfile.Parse(name, []byte(file))
			require.NoError(t, err)
			err = testdb.SQLite(t).Open(t).Use(gormown.New(filedConfig(policy)))
			require.Error(t, err)
			faults, marked := strings.Split(err.Error(), "\n"), 0
			for i, line := range strings.Split(file, "\n") {
				if _, want, ok := strings.Cut(line, "! "); ok {
					marked++
					location := fmt.Sprintf("%s:%d: ", name, i+1)
					require.True(t, slices.ContainsFunc(faults, func(fault string) bool {
						return strings.Contains(fault, location) && strings.Contains(fault, want)
					}), "want %s%s in:\n%v", location, want, err)
				}
			}
			require.Equal(t, marked, strings.Count(err.Error(), name+":"), err.Error())
		})
	}
}
