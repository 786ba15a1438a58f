package sheets

import (
	"context"
	"errors"

	"gorm.io/gorm"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/authz"
)

// operation is what a caller needs: an action for all tables, and a permission on the one table.
type operation struct{ action, tableSuffix string }

var (
	opExport   = operation{"ACTION_TABLE_ExportData", "_EXPORT"}
	opTemplate = operation{"ACTION_TABLE_ImportTemplate", "_IMPORT"}
	opImport   = operation{"ACTION_TABLE_ImportData", "_IMPORT"}
)

// Permissions declares the three actions, for [gormown.Policy].Permissions, so that a
// role editor offers them before any role holds them. Each works only together with
// the table's own TABLE_{Entity}_EXPORT or TABLE_{Entity}_IMPORT.
func Permissions() []gormown.Permission {
	return []gormown.Permission{
		{ID: opExport.action, Label: "Export data", Description: "Download the tables that the role may export."},
		{ID: opTemplate.action, Label: "Download import templates", Description: "Download an empty workbook for the tables that the role may import."},
		{ID: opImport.action, Label: "Import data", Description: "Create and update rows from a file, in the tables that the role may import."},
	}
}

func pluginOf(db *gorm.DB) (*gormown.Plugin, error) {
	plugin, ok := db.Plugins[new(gormown.Plugin).Name()].(*gormown.Plugin)
	if !ok {
		return nil, errors.New("sheets: the database has no gormown plugin; pass one to db.Use first")
	}
	return plugin, nil
}

// require returns nil if the caller may take the operation on an entity.
func (op operation) require(ctx context.Context, plugin *gormown.Plugin, entity string) error {
	if err := op.requireAction(ctx, plugin); err != nil {
		return err
	}
	return plugin.Require(ctx, "TABLE_"+entity+op.tableSuffix)
}

func (op operation) requireAction(ctx context.Context, plugin *gormown.Plugin) error {
	err := plugin.Require(ctx, op.action)
	unknown, ok := errors.AsType[*gormown.UnknownPermissionError](err)
	restricted := authz.Restricted(ctx)
	if !ok || unknown.Permission != op.action || restricted && authz.RestrictionAllows(ctx, op.action) {
		return err // if a name is unknown, it is one in the list given to Restrict
	}
	// The policy never mentions the action, so only the system holds it.
	if _, trusted := authz.TrustedReason(ctx); trusted && !restricted {
		return nil
	}
	return denial{&gormown.Error{Permission: op.action, Reason: "the caller lacks " + op.action, Hint: "give it to one of their roles"}}
}

// denial is a refusal made here, which matches as the plugin's own do.
type denial struct{ refusal *gormown.Error }

func (d denial) Error() string {
	return gormown.ErrDenied.Error() + ": " + d.refusal.Reason + "; " + d.refusal.Hint
}

func (d denial) Unwrap() []error { return []error{gormown.ErrDenied, d.refusal} }
