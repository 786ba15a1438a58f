package main

import (
	"context"
	_ "embed"
	"errors"
	"fmt"
	"time"

	"github.com/google/uuid"
	"gorm.io/gorm/clause"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/policyfile"
	"github.com/gormown/gormown/store"
)

//go:embed policy.yaml
var policyYAML []byte

var (
	admin, alice, bob = seedID(0xad), seedID(0xa1), seedID(0xb0)
	design, support   = seedID(0xd1), seedID(0xd2)

	accounts = map[string]uuid.UUID{"admin": admin, "alice": alice, "bob": bob}
)

// seedID makes the ids the same in every database, and easy to tell apart.
func seedID(n int) uuid.UUID { return uuid.MustParse(fmt.Sprintf("00000000-0000-7000-8000-%012x", n)) }

// seed runs at every start, and undoes no edit.
func (s *service) seed(ctx context.Context) error {
	policy, err := policyfile.Parse("policy.yaml", policyYAML)
	if err != nil {
		return err
	}
	// The projects come last, and a deleted one keeps its row. So any row shows that the data is there.
	var rows int64
	if err := s.db.WithContext(ctx).Unscoped().Model(&Project{}).Count(&rows).Error; err != nil {
		return err
	} else if rows > 0 {
		return s.store.Seed(ctx, policy)
	}
	if err := s.seedFirstPolicy(ctx, policy); err != nil {
		return err
	}
	if err := s.seedTeams(ctx); err != nil {
		return err
	}
	return s.seedOrganizations(ctx)
}

// seedTeams adds admin, alice and bob, who belong to no organization, with their teams and tasks.
func (s *service) seedTeams(ctx context.Context) error {
	// A database from before there were projects has them already.
	var rows int64
	if err := s.db.WithContext(ctx).Unscoped().Model(&Task{}).Count(&rows).Error; err != nil || rows > 0 {
		return err
	}
	if err := s.seedAccounts(ctx); err != nil {
		return err
	}
	return s.db.WithContext(ctx).Clauses(clause.OnConflict{DoNothing: true}).Create(demoTasks()).Error
}

func (s *service) seedAccounts(ctx context.Context) error {
	user := func(id uuid.UUID, name string, roles ...string) error {
		return unlessExists(s.store.SaveUser(ctx, &store.User{ID: store.ID(id), Name: name, Email: name + "@example.com", Roles: roles}))
	}
	team := func(id uuid.UUID, name string) error {
		return unlessExists(s.store.SaveTeam(ctx, &store.Team{ID: store.ID(id), Name: name}))
	}
	return errors.Join(
		user(admin, "admin", "admin"), user(alice, "alice", "member", "spreadsheets"), user(bob, "bob", "member"),
		team(design, "Design"), team(support, "Support"),
		// Holding the role in a team as well lets them create tasks in it.
		s.store.SetMember(ctx, design, alice, "member"), s.store.SetMember(ctx, support, bob, "member"),
	)
}

// unlessExists lets a first start that was cut short be repeated.
func unlessExists(err error) error { return ignoring(store.ErrConflict, err) }

func demoTasks() []Task {
	due := time.Now().UTC().AddDate(0, 0, 14).Truncate(24 * time.Hour)
	owned := func(user, team *uuid.UUID) gormown.BaseEntity {
		return gormown.BaseEntity{OwningUserID: user, OwningTeamID: team}
	}
	tasks := []Task{
		{BaseEntity: owned(&alice, &design), Title: "Sketch the home page", Description: "Phone first.", DueDate: &due, Budget: new(int64(1200))},
		{BaseEntity: owned(&alice, &design), Title: "Choose a typeface", Done: true},
		{BaseEntity: owned(&admin, &design), Title: "Review the brand guide", Budget: new(int64(500))},
		{BaseEntity: owned(&bob, &support), Title: "Answer the open tickets", Description: "Oldest first.", DueDate: &due},
		{BaseEntity: owned(&bob, &support), Title: "Update the help pages", Budget: new(int64(300))},
		{BaseEntity: owned(&admin, &support), Title: "Plan the on-call schedule"},
		{BaseEntity: owned(&admin, nil), Title: "Renew the office lease", Budget: new(int64(24000))},
	}
	for i := range tasks {
		tasks[i].ID = seedID(i + 1)
	}
	return tasks
}
