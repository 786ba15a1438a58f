package admin

import (
	"github.com/google/uuid"

	"github.com/gormown/gormown/internal/authz"
)

// identifiedForm is recordForm for a user, team, unit or organization. A new one needs no id if the owner columns take a UUID.
func (v *visit) identifiedForm(k kind, id *string, version *int64, hint string) *form {
	idField := field{Name: "id", Label: "Id", Hint: hint + " Leave it empty for a new UUID."}
	if column := authz.Of(v.Plugin).Catalog().UnfitID(k.noun, uuid.NewString()); column != "" {
		idField.Required, idField.Hint = true, hint+" It must suit "+column+"."
	}
	return v.recordForm(id, version, idField)
}

// saveRecord runs a save, and returns the record's page. It gives a new record without an id one that follows
// from the post. So if another process of the dashboard has served the same post, there is still only one record.
func (f *form) saveRecord(k kind, id *string, save func() error) (string, error) {
	v := f.v
	if *id != "" || f.stale {
		return v.saved(*id), save()
	}
	*id = uuid.NewString()
	if v.post != (fingerprint{}) {
		*id = uuid.NewSHA1(uuid.NameSpaceOID, v.post[:]).String()
	}
	err := save()
	if err != nil {
		if _, missing := k.get(v, *id); missing == nil {
			err = nil
		}
	}
	return v.saved(*id), err
}
