package admin

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/testdb"
	"github.com/gormown/gormown/store"
)

// Only the policy knows that a Slip points at a Locker, twice by its key and once by its Pin.
type (
	Locker struct {
		ID             int64
		Name, Pin      string
		OrganizationID string `owningorganization:"true"`
	}
	Slip struct {
		ID, LockerID, SpareID int64
		Pin, Title            string
	}
	Badge struct {
		ID, LockerID   int64
		OrganizationID string `owningorganization:"true"`
	}
)

func openLockers(t *testing.T, db *testdb.DB) site {
	s := startWith(t, db, gormown.Config{Models: []any{&Locker{}, &Slip{}, &Badge{}}, Policy: parsePolicy(t, `
version: 1
roles:
  admin: {default: allow-all, permissions: [ACTION_SECURITY_Manage]}
  deputy:
    permissions: [ACTION_SECURITY_Manage]
    rules: [{allow: [read], entity: Locker, where: {name: Open}}]
  guest: {}
entities:
  Slip:
    parent: Locker
    relations:
      Spare: {entity: Locker, keys: {spare_id: id}}
      Opens: {entity: Locker, keys: {pin: pin}}
    check: {$or: [{Spare: {$some: true}}, {Opens: {$some: true}}]}
  Badge:
    relations: {Locker: {entity: Locker, keys: {locker_id: id}}}
    rls: {read: {Locker: {name: Vault}}}`)})
	require.NoError(t, s.st.SaveOrganization(s.system, &store.Organization{ID: "acme", Name: "Acme"}))
	for name, role := range map[string]string{"admin": "admin", "dora": "deputy", "gus": "guest"} {
		require.NoError(t, s.st.SaveUser(s.system, &store.User{ID: name, Name: name, OrganizationID: "acme", Roles: []string{role}}))
	}
	rows := s.config.DB.WithContext(s.system)
	require.NoError(t, rows.Create([]Locker{{1, "Open", "1111", "acme"}, {7042, "Vault", "4321", "rival"}}).Error)
	require.NoError(t, rows.Create(&Badge{1, 7042, "acme"}).Error)
	return s
}

func TestATriedKeyFindsNoHiddenRow(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *testdb.DB) {
		s := openLockers(t, db).as("dora")
		const route = "explain?user=admin&entity=Slip&action=create&to_Title=x"
		require.Contains(t, s.get(200, route+"&to_LockerID=Open&to_SpareID=1"), "Yes: admin can create")
		for _, guess := range []string{"&to_LockerID=1&to_SpareID=", "&to_SpareID=1&to_LockerID="} {
			for _, key := range []string{"7042", "7043"} {
				require.Contains(t, s.get(200, route+guess+key), "No Locker that you may read matches")
			}
		}
		require.Equal(t, s.get(422, route+"&to_LockerID=1&to_Pin=4321"), s.get(422, route+"&to_LockerID=1&to_Pin=1234"))
	})
}

func TestAPathStaysInTheOrganization(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *testdb.DB) {
		s := openLockers(t, db)
		const route = "explain?user=gus&entity=Badge&key=1"
		require.Contains(t, textOf(s.get(200, route)), "Locker Vault")
		inside := s.get(200, route+"&in=acme")
		require.Contains(t, inside, "The related rows that grant it are not shown")
		require.NotContains(t, inside, "7042")
	})
}

func TestARowWithAZeroKeyIsNotTakenForItsEntity(t *testing.T) {
	s := openLockers(t, testdb.SQLite(t))
	pool, err := s.config.DB.DB()
	require.NoError(t, err)
	_, err = pool.Exec(`INSERT INTO lockers VALUES (0, 'Nought', '', 'acme')`)
	require.NoError(t, err)
	page := s.get(422, "explain?user=dora&entity=Locker&row=Nought")
	require.NotContains(t, page, "dora can read")
	require.Contains(t, page, "cannot be explained")
}

func TestWhoeverIsBackIsNotFormer(t *testing.T) {
	eachWall(t, func(t *testing.T, s site) {
		s.submit(303, "users/delete?id=sam")
		require.NoError(t, s.st.DeleteTeam(s.system, "acme-team"))
		require.Contains(t, s.get(200, "users/former"), "Sam")
		require.Contains(t, s.get(200, "teams/former"), "Acme Sales")

		sam, team := s.storedUser("sam"), store.Team{ID: "acme-team", Name: "Acme Sales"}
		require.NoError(t, s.st.SaveTeam(s.system, &team))
		sam.UnitID, sam.OrganizationID, team.OrganizationID = "", "acme", "acme"
		require.NoError(t, s.st.SaveUser(s.system, &sam))
		require.NoError(t, s.st.SaveTeam(s.system, &team))
		require.NotContains(t, s.get(200, "users/former"), "Sam")
		require.NotContains(t, s.get(200, "teams/former"), "Acme Sales")
	})
}

func TestATeamsRowsAreHandedOverInsideTheOrganization(t *testing.T) {
	eachWall(t, func(t *testing.T, s site) {
		rows := s.config.DB.WithContext(s.system)
		require.NoError(t, rows.Create(&Deal{"rival-stray", nil, new("acme-team"), "rival"}).Error)
		require.NoError(t, s.st.SaveTeam(s.system, &store.Team{ID: "heirs", Name: "Heirs", OrganizationID: "acme"}))
		s.submit(422, "teams/rows?id=acme-team", "team", "rival-team")
		s.submit(303, "teams/rows?id=acme-team", "team", "heirs")
		var teams []string
		require.NoError(t, rows.Model(&Deal{}).Where("team_id IS NOT NULL").Order("id").Pluck("team_id", &teams).Error)
		require.Equal(t, []string{"heirs", "rival-team", "acme-team"}, teams)
	})
}
