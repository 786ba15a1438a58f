package tests

import (
	"context"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"gorm.io/gorm"

	"github.com/gormown/gormown"
)

type Voucher struct {
	ID             int
	OrganizationID int `gorm:"index:idx_vouchers_organization" owningorganization:"true"`
	Serial         int `gorm:"index:idx_vouchers_organization"`
}

func TestTheWallIsOneEqualityOnAnIndex(t *testing.T) {
	const organization = 7
	cfg := gormown.Config{Models: []any{&Voucher{}}, Policy: policyOf(t, `
options: {isolate_organizations: true}
roles: {member: {permissions: [TABLE_Voucher_READ_SYSTEM]}}`)}
	each(t, cfg, func(t *testing.T, w *world) {
		w.exec("INSERT INTO vouchers (id, organization_id, serial) SELECT i + 1, (i + 1) % 10000 + 1, i + 1" + fromNumbers(20_000))
		gatherStatistics(w, "vouchers")
		member := user(1, "member")
		member.OrganizationID = organization
		plainSQL := strings.NewReplacer("`", "", `"`, "", "$1", "?", "$2", "?", "$3", "?", "LIMIT 50", "LIMIT ?")
		wall := "vouchers.organization_id = ?"
		if w.isMySQL() { // the column could hold text, which MySQL would compare as a number
			wall = "(" + wall + " AND (CHARSET(vouchers.organization_id) = 'binary' OR " +
				"CAST(CONVERT(vouchers.organization_id USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))"
		}
		for name, ctx := range map[string]context.Context{
			"a role with SYSTEM": member.ctx(),
			"restricted":         gormown.Restrict(member.ctx(), "Voucher.read"),
			"AsOrganization":     gormown.AsOrganization(t.Context(), organization, "job"),
		} {
			t.Run(name, func(t *testing.T) {
				var found []Voucher
				get := func(db *gorm.DB) *gorm.DB { return db.WithContext(ctx).Find(&found, 6) }
				list := func(db *gorm.DB) *gorm.DB { return db.WithContext(ctx).Order("serial DESC").Limit(50).Find(&found) }
				sqlOf := func(read func(*gorm.DB) *gorm.DB) string {
					return plainSQL.Replace(read(w.as(member).Session(&gorm.Session{DryRun: true})).Statement.SQL.String())
				}

				require.NoError(t, get(w.as(member)).Error)
				require.Equal(t, []Voucher{{6, organization, 6}}, found)
				require.Equal(t, "SELECT * FROM vouchers WHERE "+wall+" AND (vouchers.id = ?)", sqlOf(get))

				require.NoError(t, list(w.as(member)).Error)
				require.Equal(t, []Voucher{{10_006, organization, 10_006}, {6, organization, 6}}, found)
				require.Equal(t, "SELECT * FROM vouchers WHERE "+wall+" ORDER BY serial DESC LIMIT ?", sqlOf(list))
				require.Regexp(t, `Index Cond: \(organization_id = |idx_vouchers_organization \(organization_id=\?\)|vouchers: ref idx_vouchers_organization`, strings.Join(planOf(t, w, member, list), "\n"))
			})
		}
	})
}
