package sheets_test

import (
	"bytes"
	"log/slog"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/testdb"
	"github.com/gormown/gormown/sheets"
)

func TestAShadowedEntityIsRefused(t *testing.T) {
	for name, shadow := range map[string]gormown.Shadow{"all": {All: true}, "one": {Entities: []string{"Item"}}} {
		t.Run(name, func(t *testing.T) {
			testdb.Each(t, func(t *testing.T, db *testdb.DB) {
				shadow.Logger = slog.New(slog.DiscardHandler)
				w := &world{T: t, db: db.Open(t), raw: db.Open(t)}
				require.NoError(t, w.raw.AutoMigrate(&Item{}))
				require.NoError(t, w.raw.Create(&Item{OwnerID: bob, Title: "Plums"}).Error)
				require.NoError(t, w.db.Use(gormown.New(gormown.Config{Models: []any{&Item{}}, Shadow: shadow, Policy: gormown.Policy{Roles: []gormown.Role{
					{Name: "member", Permissions: append(grants("Item", "READ_USER", "UPDATE_USER", "EXPORT", "IMPORT"), actions...)}, {Name: "finance"},
				}}})))

				var file bytes.Buffer
				require.ErrorIs(t, sheets.Export(&file, w.items(as(alice, "member")), sheets.Options{}), gormown.ErrUnscopable)
				require.Zero(t, file.Len())
				_, err := sheets.Import(strings.NewReader("ID,Title\n1,Taken\n"), w.items(as(alice, "member")), sheets.Options{})
				require.ErrorIs(t, err, gormown.ErrUnscopable)
				require.Equal(t, "Plums", stored[Item](w)[0].Title)
			})
		})
	}
}
