package main

import (
	"context"
	"errors"
	"slices"
	"strings"
	"time"

	"github.com/google/uuid"
	"gorm.io/gorm"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/store"
)

var (
	harbor, editorial, marketing = seedID(0x100), seedID(0x101), seedID(0x102)
	hana, marco, nia, omar       = seedID(0x111), seedID(0x112), seedID(0x113), seedID(0x114)
	catalog, bookFair            = seedID(0x121), seedID(0x122)

	summit, research, operations = seedID(0x200), seedID(0x201), seedID(0x202)
	priya, sven, tess            = seedID(0x211), seedID(0x212), seedID(0x213)
	sensor                       = seedID(0x221)
)

type demoUser struct {
	name               string
	organization, unit uuid.UUID
	roles              []string
}

var demoUsers = map[uuid.UUID]demoUser{
	hana:  {"Hana Ito", harbor, editorial, []string{"organization-admin", "unit-lead", "spreadsheets"}},
	marco: {"Marco Silva", harbor, editorial, []string{"spreadsheets"}},
	nia:   {"Nia Okafor", harbor, marketing, []string{"unit-lead"}},
	omar:  {"Omar Haddad", harbor, marketing, nil},
	priya: {"Priya Rao", summit, operations, []string{"organization-admin", "unit-lead", "spreadsheets"}},
	sven:  {"Sven Berg", summit, research, nil},
	tess:  {"Tess Moreau", summit, operations, nil},
}

// seedOrganizations adds two organizations with their people and rows.
func (s *service) seedOrganizations(ctx context.Context) error {
	if err := s.seedPeople(ctx); err != nil {
		return err
	}
	return s.db.WithContext(ctx).Transaction(func(tx *gorm.DB) error {
		if err := tx.Create(demoProjects()).Error; err != nil {
			return err
		}
		return tx.Create(organizationTasks(s.db.NowFunc())).Error
	})
}

func (s *service) seedPeople(ctx context.Context) error {
	organization := func(id uuid.UUID, name string) error {
		return unlessExists(s.store.SaveOrganization(ctx, &store.Organization{ID: store.ID(id), Name: name}))
	}
	unit := func(id, organization uuid.UUID, name string) error {
		return unlessExists(s.store.SaveUnit(ctx, &store.Unit{ID: store.ID(id), OrganizationID: store.ID(organization), Name: name}))
	}
	common, err := s.existingRoles(ctx, "member", "collaborator")
	err = errors.Join(err,
		organization(harbor, "Harbor Books"), unit(editorial, harbor, "Editorial"), unit(marketing, harbor, "Marketing"),
		organization(summit, "Summit Labs"), unit(research, summit, "Research"), unit(operations, summit, "Operations"),
	)
	for id, u := range demoUsers {
		roles, errRoles := s.existingRoles(ctx, u.roles...)
		email := strings.ToLower(strings.Fields(u.name)[0]) + "@example.com"
		user := store.User{ID: store.ID(id), Name: u.name, Email: email, UnitID: store.ID(u.unit), Roles: slices.Concat(common, roles)}
		if err = errors.Join(err, errRoles); err != nil {
			return err
		}
		err = unlessExists(s.store.SaveUser(ctx, &user))
	}
	return err
}

// existingRoles leaves out those that an administrator has deleted.
func (s *service) existingRoles(ctx context.Context, names ...string) (existing []string, err error) {
	for _, name := range names {
		if _, err := s.store.Role(ctx, name); err == nil {
			existing = append(existing, name)
		} else if !errors.Is(err, store.ErrNotFound) {
			return nil, err
		}
	}
	return existing, nil
}

// ownedBy does by hand what the plugin does for a user, since it stamps nothing for the system.
func ownedBy(id, user uuid.UUID) (owned gormown.BaseEntity, organization, unit *string) {
	at := demoUsers[user]
	return gormown.BaseEntity{ID: id, OwningUserID: &user}, new(store.ID(at.organization)), new(store.ID(at.unit))
}

func demoProjects() []Project {
	project := func(id, owner uuid.UUID, name string, members ...Member) Project {
		p := Project{Name: name, Members: members}
		p.BaseEntity, p.OrganizationID, p.UnitID = ownedBy(id, owner)
		return p
	}
	return []Project{
		project(catalog, marco, "Spring catalog", Member{UserID: nia, Role: "editor"}),
		project(bookFair, nia, "Book fair", Member{UserID: omar, Role: "editor"}, Member{UserID: marco, Role: "viewer"}),
		project(sensor, sven, "Field sensor", Member{UserID: tess, Role: "viewer"}),
	}
}

func organizationTasks(now time.Time) []Task {
	task := func(id int, owner uuid.UUID, t Task) Task {
		t.BaseEntity, t.OrganizationID, t.UnitID = ownedBy(seedID(id), owner)
		return t
	}
	inDays := func(days int) time.Time { return now.AddDate(0, 0, days).Truncate(24 * time.Hour) }
	return []Task{
		task(0x131, marco, Task{Title: "Proofread the catalog", Description: "Prices last.", ProjectID: &catalog, DueDate: new(inDays(10))}),
		task(0x132, marco, Task{Title: "Collect the cover images", ProjectID: &catalog, Done: true}),
		task(0x133, nia, Task{Title: "Book the stand", Description: "Near the entrance.", ProjectID: &bookFair, DueDate: new(inDays(21))}),
		task(0x134, omar, Task{Title: "Write the newsletter"}),
		task(0x135, marco, Task{Title: "Read the new manuscript", Shares: []Share{{UserID: omar, ExpiresAt: inDays(7)}, {UserID: nia, ExpiresAt: inDays(-1)}}}),
		task(0x136, hana, Task{Title: "Agree next year's list", DueDate: new(inDays(45))}),
		task(0x231, sven, Task{Title: "Calibrate the prototype", ProjectID: &sensor, DueDate: new(inDays(5))}),
		task(0x232, tess, Task{Title: "Order the batteries", Shares: []Share{{UserID: sven, ExpiresAt: inDays(7)}}}),
		task(0x233, priya, Task{Title: "Renew the lab's permit"}),
	}
}
