package tests

import (
	"errors"
	"reflect"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gorm.io/gorm"

	"github.com/gormown/gormown"
)

func TestErrorNamesTheMissingPermission(t *testing.T) {
	member := user(alice).in(red).crud("Task", "USER").can("Task", "READ_SYSTEM")
	update := func(title, name string, value any) func(*gorm.DB) *gorm.DB {
		return func(db *gorm.DB) *gorm.DB { return db.Model(&Task{}).Where("title = ?", title).Update(name, value) }
	}
	cases := map[string]struct {
		who           caller
		call          func(*gorm.DB) *gorm.DB
		action, field string
	}{
		"no create":        {user(alice), taskActions["CREATE"], "create", ""},
		"no read":          {user(alice), taskActions["READ"], "read", ""},
		"no update":        {user(alice), taskActions["UPDATE"], "update", ""},
		"no delete":        {user(alice), taskActions["DELETE"], "delete", ""},
		"her team's row":   {member, update("red", "done", true), "update", ""},
		"a stranger's row": {member, func(db *gorm.DB) *gorm.DB { return db.Delete(&Task{}, "title = 'bob'") }, "delete", ""},
		"another user":     {member, update("own", "reviewer_id", bob), "assign", "ReviewerID"},
		"her team":         {member, update("own", "owning_team_id", red), "assign", "OwningTeamID"},
		"another team":     {member, update("own", "owning_team_id", blue), "assign", "OwningTeamID"},
		"a new row in her team": {
			member, func(db *gorm.DB) *gorm.DB { return db.Create(task("new", alice, red)) }, "assign", "OwningTeamID",
		},
		"a new row out of reach": {
			member.can("Task", "ASSIGN_USER"), func(db *gorm.DB) *gorm.DB { return db.Create(task("new", bob, nobody)) }, "create", "",
		},
	}
	each(t, governing(&Task{}), func(_ *testing.T, w *world) {
		for name, c := range cases {
			w.run(name, func(t *testing.T, w *world) {
				w.seed(everyOwnership())
				e := w.denied(func() *gorm.DB { return c.call(w.as(c.who)) })
				assert.Equal(t, []string{"Task", c.action, c.field}, []string{e.Entity, e.Action, e.Field})
				assert.NotEmpty(t, e.Reason)
				require.Regexp(t, "^TABLE_Task_"+strings.ToUpper(c.action)+"_", e.Permission)
				assert.ErrorContains(t, &e, e.Permission)

				// The advice is true: with that permission the call goes through.
				w.affects(1, c.call(w.as(c.who.with(e.Permission))))
			})
		}
	})
}

func TestErrorSaysWhatToDo(t *testing.T) {
	each(t, staffConfig(&OrderLine{}), func(_ *testing.T, w *world) {
		db := w.as(clerk)
		update := func(name string, value any) func() *gorm.DB {
			return func() *gorm.DB { return db.Model(&Employee{}).Where("name = 'old'").Update(name, value) }
		}
		for name, c := range map[string]struct {
			kind                  error
			call                  func() *gorm.DB
			entity, action, field string
			hint                  string
		}{
			"no principal": {gormown.ErrNoPrincipal, func() *gorm.DB { return w.db.Find(&[]Employee{}) }, "Employee", "read", "", "WithContext"},
			"writeroles":   {gormown.ErrDenied, update("grade", 9), "Employee", "update", "Grade", `\bhr\b`},
			"uireadonly":   {gormown.ErrDenied, update("number", 9), "Employee", "update", "Number", "Unlock"},
			"uicreateonly": {gormown.ErrDenied, update("cohort", 9), "Employee", "update", "Cohort", "Unlock"},
			"on create":    {gormown.ErrDenied, func() *gorm.DB { return db.Create(&Employee{Number: 9}) }, "Employee", "create", "Number", "Unlock"},
			"stamp":        {gormown.ErrDenied, update("created_by_id", bob), "Employee", "update", "CreatedByID", "."},
		} {
			w.run(name, func(t *testing.T, w *world) {
				seedEmployee(w)
				e := w.refused(c.kind, c.call)
				assert.Equal(t, []string{c.entity, c.action, c.field}, []string{e.Entity, e.Action, e.Field})
				assert.Empty(t, e.Permission, "no permission would have allowed it")
				assert.NotEmpty(t, e.Reason)
				assert.Regexp(t, c.hint, e.Hint)
				for _, part := range []string{e.Entity, e.Field, e.Reason, e.Hint} {
					assert.ErrorContains(t, &e, part)
				}
			})
		}

		w.run("unknown table", func(t *testing.T, w *world) {
			e := w.refused(gormown.ErrUnscopable, func() *gorm.DB { return db.Find(&[]Stray{}) })
			assert.ErrorContains(t, &e, "strays")
			assert.Contains(t, e.Hint, "Models")
			assert.Contains(t, e.Hint, "Exempt")
		})

		w.run("renamed entity", func(t *testing.T, w *world) {
			e := w.denied(func() *gorm.DB { return db.Find(&[]OrderLine{}) })
			assert.Equal(t, "Order_Line", e.Entity)
			assert.Regexp(t, "^TABLE_Order_Line_READ_", e.Permission)
		})
	}, &Stray{})
}

// Dossier has a hidden field, and a constraint that a caller can break.
type Dossier struct {
	gormown.BaseEntity
	Pages   int    `gorm:"check:pages >= 0"`
	Verdict string `readroles:"hr" writeroles:"hr"`
}

func TestErrorsCarryNoHiddenValue(t *testing.T) {
	const secret = "top-secret"
	each(t, staffConfig(&Dossier{}), func(t *testing.T, w *world) {
		own, his := &Dossier{owned(alice, nobody), 1, secret}, &Dossier{owned(bob, blue), 1, secret}
		w.seed(own, his)
		db := w.as(user(alice).crud("Dossier", "USER"))
		guess := func(verdict string) error {
			return db.Model(&Dossier{BaseEntity: keyed(own.ID)}).Update("verdict", verdict).Error
		}

		w.unchanged(func() {
			for name, err := range map[string]error{
				"hidden field":      guess("wrong"),
				"another's key":     db.Save(&Dossier{BaseEntity: keyed(his.ID)}).Error,
				"broken constraint": db.Model(&Dossier{BaseEntity: keyed(own.ID)}).Update("pages", -1).Error,
			} {
				require.Error(t, err, name)
				for _, hidden := range []string{secret, bob.String(), blue.String()} {
					assert.NotContains(t, everythingIn(err), hidden, name)
				}
			}
			assert.Equal(t, everythingIn(guess("wrong")), everythingIn(guess(secret)), "a right guess looks like a wrong one")
		})
	})
}

// everythingIn prints the message and the text fields of every error in err's tree.
func everythingIn(err error) string {
	text := err.Error()
	if v := reflect.Indirect(reflect.ValueOf(err)); v.Kind() == reflect.Struct {
		for _, field := range v.Fields() {
			if field.Kind() == reflect.String {
				text += "\n" + field.String()
			}
		}
	}
	inner := []error{errors.Unwrap(err)}
	if joined, ok := err.(interface{ Unwrap() []error }); ok {
		inner = joined.Unwrap()
	}
	for _, cause := range inner {
		if cause != nil {
			text += "\n" + everythingIn(cause)
		}
	}
	return text
}
