package main

import (
	"context"
	"crypto/rand"
	"crypto/sha256"
	_ "embed"
	"encoding/hex"
	"errors"
	"time"

	"gorm.io/gorm"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/policyfile"
	"github.com/gormown/gormown/store"
)

//go:embed policy.yaml
var policyFile []byte

// service has a method for each step of docs/tenants.md, which quotes and explains them.
type service struct {
	db     *gorm.DB
	plugin *gormown.Plugin
	store  *store.Store
}

func open(ctx context.Context, db *gorm.DB) (*service, error) {
	policy, err := policyfile.Parse("policy.yaml", policyFile)
	if err != nil {
		return nil, err
	}
	if err := db.AutoMigrate(models...); err != nil {
		return nil, err
	}
	plugin := gormown.New(gormown.Config{Models: models, Policy: policy, Directory: store.Directory{}})
	if err := db.Use(plugin); err != nil {
		return nil, err
	}
	st, err := store.Open(ctx, db, plugin, store.Options{})
	return &service{db, plugin, st}, err
}

// hashOf is what the database keeps of a secret.
func hashOf(secret string) string {
	sum := sha256.Sum256([]byte(secret))
	return hex.EncodeToString(sum[:])
}

func (s *service) signUp(ctx context.Context, userID, name string) (organizationID string, err error) {
	organization := store.Organization{ID: rand.Text(), Name: name}
	inside := gormown.AsOrganization(ctx, organization.ID, "sign-up")
	if err := s.store.SaveOrganization(inside, &organization); err != nil {
		return "", err
	}
	return organization.ID, s.store.Admit(inside, userID, organization.ID, "admin")
}

func (s *service) enter(ctx context.Context, userID, organizationID string) (context.Context, error) {
	principal, err := s.store.PrincipalIn(ctx, userID, organizationID)
	if err != nil {
		return nil, err
	}
	return gormown.WithPrincipal(ctx, principal), nil
}

func (s *service) invite(ctx context.Context, role string) (secret string, err error) {
	secret = rand.Text()
	invitation := Invitation{Role: role, Hash: hashOf(secret), ExpiresAt: time.Now().UTC().Add(72 * time.Hour)}
	return secret, s.db.WithContext(ctx).Create(&invitation).Error
}

func (s *service) accept(ctx context.Context, userID, secret string) error {
	var invitation Invitation
	lookup := gormown.Restrict(gormown.AsSystem(ctx, "find an invitation"), "Invitation.read")
	if err := s.db.WithContext(lookup).Take(&invitation, "hash = ? AND expires_at > ?", hashOf(secret), time.Now().UTC()).Error; err != nil {
		return err
	}
	inside := gormown.AsOrganization(ctx, invitation.OrganizationID, "accept an invitation")
	db := s.db.WithContext(context.WithoutCancel(inside))
	if claim := db.Model(&invitation).Where("used = ?", false).Update("used", true); claim.Error != nil {
		return claim.Error
	} else if claim.RowsAffected == 0 { // another request was first
		return gorm.ErrRecordNotFound
	}
	if err := s.store.Admit(db.Statement.Context, userID, invitation.OrganizationID, invitation.Role); err != nil {
		return errors.Join(err, db.Model(&invitation).Update("used", false).Error)
	}
	return nil
}

func (s *service) createKey(ctx context.Context, scopes ...string) (secret string, err error) {
	if _, err := s.plugin.Has(gormown.Restrict(ctx, scopes...), "Deal.read"); err != nil {
		return "", err // a scope is misspelled
	}
	secret = rand.Text()
	return secret, s.db.WithContext(ctx).Create(&APIKey{Hash: hashOf(secret), Scopes: scopes}).Error
}

func (s *service) useKey(ctx context.Context, secret string) (context.Context, error) {
	var key APIKey
	lookup := gormown.Restrict(gormown.AsSystem(ctx, "find an API key"), "APIKey.read")
	if err := s.db.WithContext(lookup).Take(&key, "hash = ?", hashOf(secret)).Error; err != nil {
		return nil, err
	}
	principal, err := s.store.PrincipalIn(ctx, key.UserID, key.OrganizationID)
	if err != nil {
		return nil, err
	}
	anyKey := gormown.Restrict(gormown.WithPrincipal(ctx, principal), "Deal.*", "Note.*", "Stage.read")
	return gormown.Restrict(anyKey, key.Scopes...), nil
}

func (s *service) nightly(ctx context.Context) error {
	for query := (store.Query{}); ; {
		page, err := s.store.Organizations(gormown.AsSystem(ctx, "list the customers"), query)
		if err != nil {
			return err
		}
		for _, organization := range page.Items {
			job := gormown.AsOrganization(ctx, organization.ID, "nightly job")
			if err := s.db.WithContext(job).Model(&Deal{}).Where("amount = 0").Update("stale", true).Error; err != nil {
				return err
			}
		}
		if query.After = page.Next; page.Next == "" {
			return nil
		}
	}
}

func (s *service) share(ctx context.Context, deal *Deal) (token string, err error) {
	token = rand.Text()
	result := s.db.WithContext(ctx).Model(deal).Update("link_token", token)
	if result.Error == nil && result.RowsAffected == 0 {
		return "", gorm.ErrRecordNotFound
	}
	return token, result.Error
}

func followLink(ctx context.Context, token string) context.Context {
	return gormown.WithAttrs(gormown.AsAnonymous(ctx), map[string]any{"link": token})
}

func (s *service) impersonate(ctx context.Context, userID, organizationID string) (context.Context, error) {
	staff, _ := gormown.PrincipalFrom(ctx)
	if err := s.plugin.Require(ctx, "ACTION_Impersonate"); err != nil {
		return nil, err
	}
	principal, err := s.store.PrincipalIn(ctx, userID, organizationID)
	if err != nil {
		return nil, err
	}
	principal.ActorID = staff.UserID
	return gormown.Restrict(gormown.WithPrincipal(ctx, principal), "*.read", "Deal.update"), nil
}

func (s *service) remove(ctx context.Context, userID, successorID string) (moved []gormown.Holding, err error) {
	if err := s.plugin.Require(ctx, store.ManageOrganization); err != nil {
		return nil, err
	}
	if _, err := s.store.User(ctx, successorID); err != nil {
		return nil, err
	}
	if userID == successorID {
		return nil, gormown.ErrHandover
	}
	if err := s.store.DeleteUser(ctx, userID); err != nil && !errors.Is(err, store.ErrNotFound) {
		return nil, err
	}
	err = s.db.WithContext(ctx).Transaction(func(tx *gorm.DB) error {
		if err := tx.Where("user_id = ?", userID).Delete(&APIKey{}).Error; err != nil {
			return err
		}
		moved, err = s.plugin.In(tx).HandOver(ctx, gormown.Handover{From: userID, ToUser: successorID, Only: []string{"Deal"}})
		return err
	})
	return moved, err
}
