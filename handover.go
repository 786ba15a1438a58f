package gormown

import (
	"context"
	"errors"
	"log/slog"
	"slices"

	"gorm.io/gorm"

	"github.com/gormown/gormown/internal/authz"
	"github.com/gormown/gormown/internal/handover"
	"github.com/gormown/gormown/internal/model"
)

// Holding counts the rows of one entity that a user or team owns.
type Holding struct {
	Entity string
	Rows   int64
}

// Handover says who takes the rows of a user who leaves. It needs ToUser, ToTeam or both.
type Handover struct {
	// From is the id of the user who leaves.
	From any
	// ToUser takes that user's place in every owninguser field.
	ToUser any
	// ToTeam becomes the team of the rows whose main owner leaves. Without ToUser, their main owner is cleared.
	ToTeam any
	// Only limits the hand-over to some entities, such as "Task", or owner fields, such as "Task.ReviewerID".
	Only []string
	// FromTeam, in place of From, gives the rows of a team to ToTeam. They keep their owning users.
	FromTeam any
}

// ErrHandover is wrapped by the error for a hand-over that nobody could carry out as it is written,
// such as one to a team of rows that have no team field. The message says what to change.
var ErrHandover = handover.ErrInvalid

// Owned counts the rows that have a user in an owninguser field, among those that the caller
// can read; under [AsOrganization] or isolated organizations, among their organization's.
// Soft-deleted rows count. A field that is also createdby is history, and does not.
// The result is in the order of Config.Models, without the entities that have no such row.
func (p *Plugin) Owned(ctx context.Context, userID any) ([]Holding, error) {
	return p.owned(ctx, handover.Order{From: userID})
}

// OwnedByTeam is [Plugin.Owned] for the rows that have a team in their owningteam field.
func (p *Plugin) OwnedByTeam(ctx context.Context, teamID any) ([]Holding, error) {
	return p.owned(ctx, handover.Order{FromTeam: teamID})
}

func (p *Plugin) owned(ctx context.Context, order handover.Order) ([]Holding, error) {
	session, err := p.handoverSession(ctx)
	if err != nil {
		return nil, err
	}
	counts, err := session.Owned(order)
	return convertAll(counts, publicHolding), publicError(err)
}

// HandOver gives the rows that [Plugin.Owned] or [Plugin.OwnedByTeam] counts to another user or a team, and returns how many it moved.
//
// It runs in one transaction, or under [Plugin.In] in a savepoint. It is checked as the caller's
// updates are: if they can read a row that they may not assign, it is [ErrDenied] and nothing
// changes. Rows that they cannot read stay as they are. It sets UpdatedAt, and runs no hooks.
func (p *Plugin) HandOver(ctx context.Context, h Handover) ([]Holding, error) {
	session, err := p.handoverSession(ctx)
	if err != nil {
		return nil, err
	}
	config := &p.state.config
	counts, err := session.Move(handover.Order(h), func(tx *gorm.DB, counts []handover.Count) error {
		return config.auditHandover(tx, h, counts)
	})
	if config.Audit != nil && config.AuditHandovers {
		for _, c := range counts {
			event := newEvent(ctx)
			event.Action, event.Table, event.Handover, event.Rows = handingOver, c.Entity.Model.Table, h.withTextIDs(), c.Rows
			reporter{hook: config.Audit}.audit(ctx, event)
		}
	}
	return convertAll(counts, publicHolding), publicError(err)
}

// handingOver is the action in the audit of a hand-over.
const handingOver = "handover"

// withTextIDs returns a copy for the audit.
func (h Handover) withTextIDs() *Handover {
	copied := &Handover{From: model.IDText(h.From), ToUser: model.IDText(h.ToUser), ToTeam: model.IDText(h.ToTeam), Only: slices.Clone(h.Only)}
	if team := model.IDText(h.FromTeam); team != "" {
		copied.FromTeam = team
	}
	return copied
}

func (h *Handover) logValue() slog.Value {
	if h == nil {
		return slog.GroupValue()
	}
	if h.FromTeam != nil {
		return slog.GroupValue(slog.Any("from_team", h.FromTeam), slog.Any("to_team", h.ToTeam))
	}
	return slog.GroupValue(slog.Any("from", h.From), slog.Any("to_user", h.ToUser), slog.Any("to_team", h.ToTeam))
}

func publicHolding(c handover.Count) Holding { return Holding{c.Entity.Entity, c.Rows} }

func (p *Plugin) handoverSession(ctx context.Context) (*handover.Session, error) {
	engine, err := p.engine()
	if err != nil {
		return nil, err
	}
	// The handle's own callbacks do the checking, so they must be this plugin's.
	if p.db == nil || authz.Of(p.db.Plugins[p.Name()]) != engine {
		return nil, errors.New("gormown: the plugin does not govern this handle; a preview cannot hand rows over, and In needs a transaction of the handle that uses the plugin")
	}
	return handover.NewSession(ctx, p.db, engine, internalDirectory(p.state.config.Directory)), nil
}
