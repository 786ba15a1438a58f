package gormowntest_test

import (
	"fmt"
	"log"

	"gorm.io/driver/sqlite"
	"gorm.io/gorm"
	"gorm.io/gorm/logger"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/gormowntest"
)

func ExampleUser() {
	lead := gormowntest.User(1, "member").InTeam(10, "lead")
	fmt.Println(lead) // pass it to db.WithContext, or to an assertion
	// Output: user 1 [member] in team 10 [lead]
}

func ExampleDiff() {
	before := gormown.Policy{Roles: []gormown.Role{
		{Name: "member", Permissions: []string{"TABLE_Task_READ_USER", "JOB_Reindex"}},
	}}
	after := gormown.Policy{Roles: []gormown.Role{
		{Name: "member", Permissions: []string{"TABLE_Task_READ_TEAM"}},
	}}

	db, err := gorm.Open(sqlite.Open(":memory:"), &gorm.Config{Logger: logger.Discard})
	if err != nil {
		log.Fatal(err)
	}
	plugin := gormown.New(gormown.Config{Models: []any{&Task{}}, Policy: before})
	if err := db.Use(plugin); err != nil {
		log.Fatal(err)
	}

	changes, err := gormowntest.Diff(plugin, before, after)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(changes)
	// Output:
	// + member gains read Task: author_id = user.id -> author_id = user.id or team_id in user.teams
	// - member loses JOB_Reindex
}
