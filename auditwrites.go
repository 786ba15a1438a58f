package gormown

import (
	"context"
	"fmt"
	"log/slog"

	"gorm.io/gorm"

	"github.com/gormown/gormown/internal/authz"
	"github.com/gormown/gormown/internal/handover"
	"github.com/gormown/gormown/internal/model"
)

// Write is some rows of one entity that a statement has changed in the same way, for
// Config.AuditWrites. It holds no value of a row but its primary key, which no policy can hide.
// Its ids are text, so it passes through JSON unchanged. One that does not apply is empty.
type Write struct {
	// UserID, ActorID and OrganizationID are the principal's. Under [AsOrganization], OrganizationID is the one given to that.
	// The system keeps the ActorID of the context that it was made from.
	UserID, ActorID, OrganizationID string
	// System is set under [AsSystem] and AsOrganization, and Reason is the one given to them.
	System bool
	Reason string

	// Entity is the entity's name, or that of a link table.
	Entity string
	// Table is the table that the statement names, if that is not the model's own. See Config.Tables.
	Table string `json:",omitempty"`
	// Action is "create", "update" or "delete". It is "upsert" for rows that may have been created
	// or updated, and "handover" for the summary that follows the updates of [Plugin.HandOver].
	Action string
	// Fields holds the sorted Go names of the fields whose stored values have changed.
	// It is empty if whole rows were created or removed.
	Fields []string
	// Keys holds the primary keys of up to 1,000 rows, by the names of their fields. It is nil if the rows were only counted.
	Keys []map[string]string
	Rows int64
	// Handover is set for the action "handover".
	Handover *Handover
}

// LogValue makes a Write a group of attributes for slog, without the empty ones.
func (w Write) LogValue() slog.Value {
	attrs := []slog.Attr{slog.String("entity", w.Entity), slog.String("action", w.Action), slog.Int64("rows", w.Rows)}
	for _, attr := range []struct {
		name  string
		value any
		set   bool
	}{
		{"table", w.Table, w.Table != ""}, {"fields", w.Fields, w.Fields != nil}, {"keys", w.Keys, w.Keys != nil}, {"handover", w.Handover.logValue(), w.Handover != nil},
		{"user", w.UserID, w.UserID != ""}, {"actor", w.ActorID, w.ActorID != ""},
		{"organization", w.OrganizationID, w.OrganizationID != ""}, {"reason", w.Reason, w.System},
	} {
		if attr.set {
			attrs = append(attrs, slog.Any(attr.name, attr.value))
		}
	}
	return slog.GroupValue(attrs...)
}

// newWrite adds the context's caller to what was written.
func newWrite(ctx context.Context, written authz.Written) Write {
	by := newEvent(ctx)
	w := Write{
		UserID: idText(by.UserID), ActorID: idText(by.ActorID), OrganizationID: idText(by.OrganizationID),
		Entity: written.Entity, Table: written.Table, Action: written.Action, Fields: written.Fields, Keys: written.Keys, Rows: written.Rows,
	}
	w.Reason, w.System = authz.TrustedReason(ctx)
	return w
}

func idText(id any) string {
	text, _ := model.IDText(id).(string)
	return text
}

// WriteSink returns nil unless writes are audited.
func (r reporter) WriteSink() authz.WriteSink {
	if r.writes == nil {
		return nil
	}
	return func(ctx context.Context, tx *gorm.DB, written authz.Written) error {
		return r.writes(tx, newWrite(ctx, written))
	}
}

// auditHandover reports the summary of a hand-over to Config.AuditWrites, inside its transaction.
func (c *Config) auditHandover(tx *gorm.DB, h Handover, moved []handover.Count) error {
	if c.AuditWrites == nil {
		return nil
	}
	for _, count := range moved {
		w := newWrite(tx.Statement.Context, authz.Written{Entity: count.Entity.Entity, Action: handingOver, Rows: count.Rows})
		w.Handover = h.withTextIDs()
		if err := c.AuditWrites(authz.AuditHandle(tx, tx.Statement.ConnPool), w); err != nil {
			return fmt.Errorf("gormown: the hand-over cannot be audited: %w", err)
		}
	}
	return nil
}
