package main

import (
	"context"
	"errors"
	"fmt"
	"io"

	"gorm.io/gorm"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/store"
)

// story has Ann and Bob of Acme, Cat of Globex, and Sam of the service's own staff use the service.
type story struct {
	*service
	ctx context.Context
	out io.Writer
	// err holds the errors that the story does not expect.
	err error

	acme, globex    string
	anvils, rockets Deal
	bobsKey         string
}

func (s *story) tell() error {
	system := gormown.AsSystem(s.ctx, "start-up")
	for _, user := range []store.User{{ID: "ann"}, {ID: "bob"}, {ID: "cat"}, {ID: "sam", Roles: []string{"support"}}} {
		s.must(s.store.SaveUser(system, &user))
	}
	s.must(s.db.WithContext(system).Create(&Stage{Name: "Won"}).Error)
	s.must(s.db.WithContext(system).Create(&Plan{Name: "Free"}).Error)
	for _, chapter := range []struct {
		title string
		tell  func()
	}{
		{"sign-up", s.signingUp}, {"invitation", s.inviting}, {"switching", s.switching}, {"API keys", s.usingKeys},
		{"nightly job", s.runningTheJob}, {"shared link", s.sharing}, {"support", s.supporting}, {"leaving", s.leaving},
	} {
		if s.err == nil {
			fmt.Fprintln(s.out, chapter.title)
			chapter.tell()
		}
	}
	return s.err
}

func (s *story) signingUp() {
	s.acme, s.globex = s.text(s.signUp(s.ctx, "ann", "Acme")), s.text(s.signUp(s.ctx, "cat", "Globex"))
	ann, cat := s.as("ann", s.acme), s.as("cat", s.globex)
	s.anvils = Deal{Name: "Anvils", Amount: 900}
	s.must(ann.Create(&s.anvils).Error)
	s.must(ann.Create(&Note{DealID: s.anvils.ID, Name: "Pays late"}).Error)
	s.must(ann.Create(&Stage{Name: "Demo"}).Error)
	s.must(cat.Create(&Deal{Name: "Lasers"}).Error)
	s.list("Ann reads the deals", ann.Model(&Deal{}))
	s.list("Cat reads the deals", cat.Model(&Deal{}))
	s.write("Cat renames Acme's deal", cat.Model(&Deal{ID: s.anvils.ID}).Update("name", "Mine"))
	s.write("Cat adds a note to it", cat.Create(&Note{DealID: s.anvils.ID}))
	s.write("Cat puts a deal into Acme", cat.Create(&Deal{OrganizationID: s.acme}))
	s.list("Ann reads the stages", ann.Model(&Stage{}))
	s.list("Cat reads the stages", cat.Model(&Stage{}))
	s.write("Cat renames the common stage", cat.Model(&Stage{}).Where("name = ?", "Won").Update("name", "Lost"))
	s.write("Cat renames the global plan", cat.Model(&Plan{}).Where("name = ?", "Free").Update("name", "Gold"))
}

func (s *story) inviting() {
	ann := s.caller(s.enter(s.ctx, "ann", s.acme))
	_, err := s.invite(ann, "support")
	s.try("Ann invites someone as support", err)
	secret := s.text(s.invite(ann, "member"))
	s.try("Ann, a member already, accepts an invitation", s.accept(s.ctx, "ann", secret))
	s.try("Bob accepts it", s.accept(s.ctx, "bob", secret))
	s.try("Cat uses the same one", s.accept(s.ctx, "cat", secret))
	s.rockets = Deal{Name: "Rockets"}
	s.write("Bob adds a deal", s.as("bob", s.acme).Create(&s.rockets))
	_, err = s.invite(s.caller(s.enter(s.ctx, "bob", s.acme)), "member")
	s.try("Bob invites someone", err)

	bob, err := s.store.User(ann, "bob")
	s.must(err)
	bob.Roles = append(bob.Roles, "support")
	s.try("Ann gives Bob the role support", s.store.SaveUser(ann, &bob))
	_, err = s.store.User(ann, "cat")
	s.try("Ann looks up Cat", err)
}

func (s *story) switching() {
	_, err := s.enter(s.ctx, "bob", s.globex)
	s.try("Bob enters Globex", err)
	s.try("Cat invites him", s.accept(s.ctx, "bob", s.text(s.invite(s.caller(s.enter(s.ctx, "cat", s.globex)), "admin"))))
	page, err := s.store.OrganizationsOf(s.caller(s.enter(s.ctx, "bob", s.acme)), "bob", store.Query{})
	s.must(err)
	for _, organization := range page.Items {
		s.list("Bob reads in "+organization.Name, s.as("bob", organization.ID).Model(&Deal{}))
	}
	s.write("Bob, an admin of Globex only, renames Anvils", s.as("bob", s.acme).Model(&Deal{ID: s.anvils.ID}).Update("name", "Mine"))
}

func (s *story) usingKeys() {
	bob := s.caller(s.enter(s.ctx, "bob", s.acme))
	_, err := s.createKey(bob, "Deal.view")
	s.try("Bob makes a key for Deal.view", err)
	s.bobsKey = s.text(s.createKey(bob, "Deal.read"))
	reader := s.db.WithContext(s.caller(s.useKey(s.ctx, s.bobsKey)))
	s.list("A key for Deal.read reads", reader.Model(&Deal{}))
	s.write("It renames Bob's deal", reader.Model(&Deal{ID: s.rockets.ID}).Update("name", "Jets"))

	wide := s.caller(s.useKey(s.ctx, s.text(s.createKey(bob, "*.*"))))
	s.write("A key for *.* renames Bob's deal", s.db.WithContext(wide).Model(&Deal{ID: s.rockets.ID}).Update("name", "Jets"))
	s.write("It renames Ann's", s.db.WithContext(wide).Model(&Deal{ID: s.anvils.ID}).Update("name", "Mine"))
	_, err = s.createKey(wide, "Deal.read")
	s.try("It makes another key", err)
	s.write("Ann makes a key in Bob's name", s.as("ann", s.acme).Create(&APIKey{UserID: "bob"}))
}

func (s *story) runningTheJob() {
	s.must(s.nightly(s.ctx))
	s.list("Stale at Acme", s.as("ann", s.acme).Model(&Deal{}).Where("stale"))
	s.list("Stale at Globex", s.as("cat", s.globex).Model(&Deal{}).Where("stale"))
	job := s.db.WithContext(gormown.AsOrganization(s.ctx, s.globex, "report"))
	s.list("A job for Globex reads", job.Model(&Deal{}))
	s.write("It adds a plan", job.Create(&Plan{Name: "Gold"}))
}

func (s *story) sharing() {
	token := s.text(s.share(s.caller(s.enter(s.ctx, "ann", s.acme)), &Deal{ID: s.anvils.ID}))
	visitor := s.db.WithContext(followLink(s.ctx, token))
	var deal Deal
	s.must(visitor.Take(&deal).Error)
	fmt.Fprintf(s.out, "  A visitor with the link reads %s, with the amount %d\n", deal.Name, deal.Amount)
	s.list("The visitor reads its notes", visitor.Model(&Note{}))
	s.write("The visitor renames it", visitor.Model(&deal).Update("name", "Mine"))
	s.list("A visitor with a wrong link reads", s.db.WithContext(followLink(s.ctx, "wrong")).Model(&Deal{}))
	s.write("Ann revokes the link", s.as("ann", s.acme).Model(&Deal{ID: s.anvils.ID}).Update("link_token", nil))
	s.list("The first visitor reads", visitor.Model(&Deal{}))
}

func (s *story) supporting() {
	staff, err := s.store.Principal(s.ctx, "sam") // staff are in no organization
	s.must(err)
	_, err = s.impersonate(s.caller(s.enter(s.ctx, "cat", s.globex)), "ann", s.acme)
	s.try("Cat impersonates Ann", err)
	asAnn := s.db.WithContext(s.caller(s.impersonate(gormown.WithPrincipal(s.ctx, staff), "ann", s.acme)))
	s.write("Sam, as Ann, corrects an amount", asAnn.Model(&Deal{ID: s.anvils.ID}).Update("amount", 950))
	s.write("Sam deletes the deal", asAnn.Delete(&Deal{ID: s.anvils.ID}))
	var deal Deal
	s.must(s.as("ann", s.acme).Take(&deal, s.anvils.ID).Error)
	fmt.Fprintf(s.out, "  %s was edited by %s, through %s\n", deal.Name, deal.EditedBy, deal.EditedByStaff)
}

func (s *story) leaving() {
	ann := s.caller(s.enter(s.ctx, "ann", s.acme))
	owned, err := s.plugin.Owned(ann, "bob")
	s.must(err)
	fmt.Fprintf(s.out, "  Bob owns %v\n", owned)
	_, err = s.remove(ann, "ann", "bob")
	s.try("Ann, the last administrator, leaves", err)
	kept, err := s.plugin.Owned(ann, "ann")
	s.must(err)
	fmt.Fprintf(s.out, "  Ann still owns %v\n", kept)
	_, err = s.remove(ann, "bob", "cat")
	s.try("Ann hands his deals to Cat", err)
	moved, err := s.remove(ann, "bob", "ann")
	s.must(err)
	fmt.Fprintf(s.out, "  Ann takes over %v\n", moved)
	_, err = s.enter(s.ctx, "bob", s.acme)
	s.try("Bob enters Acme", err)
	_, err = s.useKey(s.ctx, s.bobsKey)
	s.try("His key is used", err)
	s.list("Bob reads in Globex", s.as("bob", s.globex).Model(&Deal{}))
}

func (s *story) must(err error) { s.err = errors.Join(s.err, err) }

func (s *story) text(text string, err error) string {
	s.must(err)
	return text
}

// caller returns the context or, after an error, one that names nobody.
func (s *story) caller(ctx context.Context, err error) context.Context {
	if s.must(err); err != nil {
		return s.ctx
	}
	return ctx
}

func (s *story) as(userID, organizationID string) *gorm.DB {
	return s.db.WithContext(s.caller(s.enter(s.ctx, userID, organizationID)))
}

// list prints the names of a query's rows.
func (s *story) list(what string, query *gorm.DB) {
	var names []string
	s.must(query.Order("id").Pluck("name", &names).Error)
	fmt.Fprintf(s.out, "  %s %q\n", what, names)
}

// write prints how a statement ended.
func (s *story) write(what string, result *gorm.DB) {
	if result.Error == nil && result.RowsAffected == 0 {
		s.try(what, gorm.ErrRecordNotFound)
		return
	}
	s.try(what, result.Error)
}

// try prints how a call ended.
func (s *story) try(what string, err error) {
	_, unknown := errors.AsType[*gormown.UnknownPermissionError](err)
	outcome := "done"
	switch {
	case errors.Is(err, gormown.ErrDenied):
		outcome = "denied"
	case errors.Is(err, gorm.ErrRecordNotFound), errors.Is(err, store.ErrNotFound):
		outcome = "not found"
	case errors.Is(err, store.ErrConflict), errors.Is(err, store.ErrLastAdministrator):
		outcome = "conflict"
	case unknown:
		outcome = "unknown name"
	case err != nil:
		outcome = "failed"
		s.must(err)
	}
	fmt.Fprintf(s.out, "  %s: %s\n", what, outcome)
}
