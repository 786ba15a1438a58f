package gormown

import (
	"cmp"
	"context"
	"errors"
	"log/slog"

	"gorm.io/gorm"

	"github.com/gormown/gormown/internal/authz"
	"github.com/gormown/gormown/internal/model"
)

// Event is a refusal, a statement that ran under [AsSystem] or [AsOrganization] or, with
// Config.AuditHandovers, a hand-over. It holds no value of any row and no SQL text.
type Event struct {
	// Refusal is nil for the other two kinds.
	Refusal *Error
	// UserID is that of the caller, if they are signed in.
	UserID any
	// Reason is the one given to AsSystem or AsOrganization.
	Reason string
	// Action and Table describe their statement, as far as GORM knows them. The action of a hand-over is "handover".
	Action, Table string
	// ActorID is the principal's. The system keeps that of the context that it was made from.
	ActorID any
	// OrganizationID is the principal's, or the one given to AsOrganization.
	OrganizationID any
	// Handover is set for a hand-over, with its ids as text. It has moved so many Rows of the table.
	Handover *Handover
	Rows     int64
}

// newEvent returns an event that names the context's caller.
func newEvent(ctx context.Context) Event {
	event := Event{ActorID: authz.ActorFrom(ctx)}
	event.Reason, _ = authz.TrustedReason(ctx)
	event.OrganizationID, _, _ = authz.OrganizationFrom(ctx)
	if p := authz.PrincipalFrom(ctx); p != nil {
		event.UserID, event.OrganizationID = p.UserID, p.OrganizationID
	}
	return event
}

// LogTo returns a Config.Audit that logs refusals as warnings, and the other events as information.
func LogTo(logger *slog.Logger) func(context.Context, Event) {
	return func(ctx context.Context, event Event) {
		level, message, attrs := slog.LevelInfo, "gormown: unchecked statement", []any{"reason", event.Reason, "action", event.Action, "table", event.Table}
		switch refusal := event.Refusal; {
		case refusal != nil:
			level, message = slog.LevelWarn, cmp.Or(refusal.kind, ErrDenied).Error()
			attrs = []any{"user", model.IDText(event.UserID), "entity", refusal.Entity, "action", refusal.Action,
				"field", refusal.Field, "permission", refusal.Permission, "role", refusal.Role, "rule", refusal.Rule, "reason", refusal.Reason}
			if event.Reason != "" {
				attrs = append(attrs, "system", event.Reason)
			}
		case event.Handover != nil:
			message = "gormown: hand-over"
			attrs = append(attrs, "user", model.IDText(event.UserID), "rows", event.Rows, "handover", event.Handover.logValue())
		}
		if actor := model.IDText(event.ActorID); actor != nil {
			attrs = append(attrs, "actor", actor)
		}
		if organization := model.IDText(event.OrganizationID); organization != nil {
			attrs = append(attrs, "organization", organization)
		}
		logger.Log(ctx, level, message, attrs...)
	}
}

// reporter takes what the engine has to tell to Config.Audit, AuditWrites and Shadow. It implements authz.Reporter.
type reporter struct {
	hook     func(context.Context, Event)
	writes   func(*gorm.DB, Write) error
	findings *findings
}

func (reporter) Public(err error) error { return publicError(err) }

func (r reporter) Refused(ctx context.Context, action string, err error) error {
	err = publicError(err)
	if refusal := refusalIn(err, action); refusal != nil && r.hook != nil {
		event := newEvent(ctx)
		event.Refusal = refusal
		r.audit(ctx, event)
	}
	return err
}

func (r reporter) WouldRefuse(action string, err error) error {
	err = publicError(err)
	if refusal := refusalIn(err, action); refusal != nil {
		r.findings.report(refusal)
	}
	return err
}

func (r reporter) Unchecked(ctx context.Context, reason, action, table string) {
	if r.hook != nil {
		event := newEvent(ctx)
		event.Reason, event.Action, event.Table = reason, action, table
		r.audit(ctx, event)
	}
}

// refusalIn finds the refusal in an error, and gives it an action unless it has one.
func refusalIn(err error, action string) *Error {
	refusal, ok := errors.AsType[*Error](err)
	if ok && refusal.Action == "" {
		refusal.Action = action
	}
	return refusal
}

type auditingKey struct{}

// audit calls the hook, but not for what the hook itself does with the context that it is given.
func (r reporter) audit(ctx context.Context, event Event) {
	if ctx.Value(auditingKey{}) == nil {
		r.hook(context.WithValue(ctx, auditingKey{}, true), event)
	}
}
