package store

import (
	"cmp"
	"context"
	"database/sql"
	"errors"
	"fmt"
	"slices"

	"github.com/gormown/gormown/internal/dialect"
)

// migrations[n] takes the schema from version n to n+1. A released one never changes.
var migrations = [][]string{{
	`CREATE TABLE gormown_state (schema_version BIGINT NOT NULL, version BIGINT NOT NULL, policy_version BIGINT NOT NULL)`,
	`INSERT INTO gormown_state VALUES (0, 0, 0)`,
	`CREATE TABLE gormown_organizations (id TEXT PRIMARY KEY, name TEXT NOT NULL, folded TEXT NOT NULL, version BIGINT NOT NULL)`,
	`CREATE INDEX gormown_organizations_order ON gormown_organizations (folded, id)`,
	`CREATE TABLE gormown_units (id TEXT PRIMARY KEY, name TEXT NOT NULL, folded TEXT NOT NULL, version BIGINT NOT NULL,
		organization_id TEXT NOT NULL, parent_id TEXT NOT NULL)`,
	`CREATE INDEX gormown_units_order ON gormown_units (folded, id)`,
	`CREATE INDEX gormown_units_organization ON gormown_units (organization_id)`,
	`CREATE TABLE gormown_users (id TEXT PRIMARY KEY, name TEXT NOT NULL, folded TEXT NOT NULL, version BIGINT NOT NULL,
		email TEXT NOT NULL, unit_id TEXT NOT NULL, organization_id TEXT NOT NULL, attrs TEXT NOT NULL, disabled BOOLEAN NOT NULL)`,
	`CREATE INDEX gormown_users_order ON gormown_users (folded, id)`,
	`CREATE INDEX gormown_users_unit ON gormown_users (unit_id)`,
	`CREATE INDEX gormown_users_organization ON gormown_users (organization_id)`,
	`CREATE TABLE gormown_teams (id TEXT PRIMARY KEY, name TEXT NOT NULL, folded TEXT NOT NULL, version BIGINT NOT NULL)`,
	`CREATE INDEX gormown_teams_order ON gormown_teams (folded, id)`,
	// A member without roles has the one row whose role is empty; every member has that row.
	`CREATE TABLE gormown_memberships (user_id TEXT NOT NULL, team_id TEXT NOT NULL, role TEXT NOT NULL, PRIMARY KEY (user_id, team_id, role))`,
	`CREATE INDEX gormown_memberships_team ON gormown_memberships (team_id, role, user_id)`,
	`CREATE TABLE gormown_user_roles (user_id TEXT NOT NULL, role TEXT NOT NULL, PRIMARY KEY (user_id, role))`,
	`CREATE INDEX gormown_user_roles_role ON gormown_user_roles (role)`,
	`CREATE TABLE gormown_team_roles (team_id TEXT NOT NULL, role TEXT NOT NULL, PRIMARY KEY (team_id, role))`,
	`CREATE INDEX gormown_team_roles_role ON gormown_team_roles (role)`,
	// Each part of the policy is a policy file of its own, so that it has one format, with one version.
	`CREATE TABLE gormown_policy (kind TEXT NOT NULL, name TEXT NOT NULL, definition TEXT NOT NULL, version BIGINT NOT NULL, PRIMARY KEY (kind, name))`,
	`CREATE TABLE gormown_seeds (kind TEXT NOT NULL, name TEXT NOT NULL, definition TEXT NOT NULL, PRIMARY KEY (kind, name))`,
	`CREATE TABLE gormown_audit (id BIGINT PRIMARY KEY, unix_micro BIGINT NOT NULL, actor_id TEXT NOT NULL, reason TEXT NOT NULL,
		action TEXT NOT NULL, kind TEXT NOT NULL, subject TEXT NOT NULL, folded TEXT NOT NULL, old_value TEXT NOT NULL, new_value TEXT NOT NULL)`,
	`CREATE INDEX gormown_audit_subject ON gormown_audit (kind, subject, id)`,
}}

// additions are like migrations, but only add tables that older releases do not read. They are counted in
// gormown_additions and leave the schema version as it is, so the processes of those releases keep running.
// A process accepts more additions than it knows.
var additions = [][]string{{
	`CREATE TABLE gormown_additions (id BIGINT PRIMARY KEY, version BIGINT NOT NULL, settled_entry BIGINT NOT NULL)`,
	`INSERT INTO gormown_additions VALUES (1, 0, 0)`,
	`CREATE TABLE gormown_guests (user_id VARCHAR(255) NOT NULL, organization_id VARCHAR(255) NOT NULL,
		unit_id VARCHAR(255) NOT NULL, attrs TEXT NOT NULL, version BIGINT NOT NULL, PRIMARY KEY (user_id, organization_id))`,
	`CREATE INDEX gormown_guests_organization ON gormown_guests (organization_id)`,
	`CREATE INDEX gormown_guests_unit ON gormown_guests (unit_id)`,
	`CREATE TABLE gormown_guest_roles (user_id VARCHAR(255) NOT NULL, organization_id VARCHAR(255) NOT NULL,
		role VARCHAR(255) NOT NULL, PRIMARY KEY (user_id, organization_id, role))`,
	`CREATE INDEX gormown_guest_roles_role ON gormown_guest_roles (role, organization_id)`,
	`CREATE TABLE gormown_organization_teams (id VARCHAR(255) PRIMARY KEY, name TEXT NOT NULL, folded VARCHAR(512) NOT NULL,
		version BIGINT NOT NULL, organization_id VARCHAR(255) NOT NULL)`,
	`CREATE INDEX gormown_organization_teams_order ON gormown_organization_teams (folded, id)`,
	`CREATE INDEX gormown_organization_teams_organization ON gormown_organization_teams (organization_id)`,
	`CREATE TABLE gormown_organization_team_roles (team_id VARCHAR(255) NOT NULL, role VARCHAR(255) NOT NULL, PRIMARY KEY (team_id, role))`,
	`CREATE INDEX gormown_organization_team_roles_role ON gormown_organization_team_roles (role)`,
	`CREATE TABLE gormown_organization_memberships (user_id VARCHAR(255) NOT NULL, team_id VARCHAR(255) NOT NULL,
		role VARCHAR(255) NOT NULL, organization_id VARCHAR(255) NOT NULL, PRIMARY KEY (user_id, team_id, role))`,
	`CREATE INDEX gormown_organization_memberships_team ON gormown_organization_memberships (team_id, role, user_id)`,
	`CREATE INDEX gormown_organization_memberships_organization ON gormown_organization_memberships (organization_id, user_id)`,
	// One row for each audit entry: the version of the store that it made, and whom it concerns.
	`CREATE TABLE gormown_changes (entry_id BIGINT PRIMARY KEY, version BIGINT NOT NULL,
		organization_id VARCHAR(255) NOT NULL, user_id VARCHAR(255) NOT NULL, impersonator_id TEXT NOT NULL)`,
	`CREATE INDEX gormown_changes_version ON gormown_changes (version)`,
	`CREATE INDEX gormown_changes_organization ON gormown_changes (organization_id, entry_id)`,
}}

// migrationLock is "gormown" in ASCII, as the key of the lock that migrations take.
const migrationLock = 0x676f726d6f776e

func schemaVersion(ctx context.Context, c conn) (int64, error) {
	found, err := selectOne(ctx, c, itself[int64], c.dialect.CountTables("gormown_state"))
	if err != nil || *found == 0 {
		return 0, err
	}
	v, err := readVersions(ctx, c)
	return v.schema, err
}

func additionsVersion(ctx context.Context, c conn) (int64, error) {
	found, err := selectOne(ctx, c, itself[int64], c.dialect.CountTables("gormown_additions"))
	if err != nil || *found == 0 {
		return 0, err
	}
	version, err := selectOne(ctx, c, itself[int64], `SELECT version FROM gormown_additions WHERE version > 0`)
	if version == nil {
		return 0, cmp.Or(err, errors.New("store: the table gormown_additions has no version; restore its row"))
	}
	return *version, nil
}

// pendingStatements returns the statements that bring the schema up to date, and those that then note its versions.
func pendingStatements(ctx context.Context, c conn) (changes, notes []string, err error) {
	schema, err := schemaVersion(ctx, c)
	if err != nil {
		return nil, nil, err
	}
	added, err := additionsVersion(ctx, c)
	if err != nil {
		return nil, nil, err
	}
	if schema < int64(len(migrations)) {
		changes, notes = slices.Concat(migrations[schema:]...), []string{fmt.Sprint(`UPDATE gormown_state SET schema_version = `, len(migrations))}
	}
	if added < int64(len(additions)) {
		changes, notes = append(changes, slices.Concat(additions[added:]...)...), append(notes, fmt.Sprint(`UPDATE gormown_additions SET version = `, len(additions)))
	}
	return changes, notes, nil
}

// migrate needs no right to define tables once the schema is current.
func (s *Store) migrate(ctx context.Context) (err error) {
	if pending, _, err := pendingStatements(ctx, s.db); err != nil {
		return err
	} else if len(pending) == 0 {
		return allowReplication(ctx, s.db)
	}
	var session *sql.Conn
	err = s.db.retryBusy(ctx, func() error {
		session, err = s.pool.Conn(ctx)
		return err
	})
	if err != nil {
		return fmt.Errorf("store: %w", err)
	}
	c := s.db.on(session)
	defer func() {
		if err != nil {
			_ = c.exec(context.WithoutCancel(ctx), "ROLLBACK") // there may be no transaction
		}
		err = errors.Join(err, session.Close())
	}()
	if ddl, commits := c.dialect.(dialect.CommittingDDL); commits {
		return createAtOnce(ctx, c, ddl)
	}
	if err := lockSchema(ctx, c); err != nil {
		return err
	}
	changes, notes, err := pendingStatements(ctx, c)
	if err != nil {
		return err
	}
	for _, statement := range changes {
		if err := c.exec(ctx, statement); err != nil {
			return whileMigrating(err)
		}
	}
	if err := allowReplication(ctx, c); err != nil {
		return err
	}
	for _, statement := range append(notes, "COMMIT") {
		if err := c.exec(ctx, statement); err != nil {
			return err
		}
	}
	return nil
}

func whileMigrating(err error) error {
	return fmt.Errorf("%w (while migrating the store's tables, which takes the right to create tables)", err)
}

// createAtOnce migrates a database in which no transaction can hold the definition of a table.
func createAtOnce(ctx context.Context, c conn, ddl dialect.CommittingDDL) (err error) {
	unlock, err := ddl.LockSchema(ctx, c, migrationLock)
	if err != nil {
		return fmt.Errorf("store: %w", err)
	}
	defer func() { err = errors.Join(err, unlock()) }()
	changes, notes, err := pendingStatements(ctx, c)
	if len(changes) == 0 {
		return err
	}
	if err := ddl.CreateTables(ctx, c, append(changes, notes...), longest); err != nil {
		return whileMigrating(fmt.Errorf("store: %w", err))
	}
	return nil
}

// longest returns the most bytes in a text column, or 0 if it has no limit.
func longest(table, column string) int {
	switch {
	case slices.Contains([]string{"attrs", "definition", "actor_id", "impersonator_id", "reason", "old_value", "new_value"}, column),
		table == "gormown_audit" && column == "folded":
		return 0
	case column == "folded", column == "subject": // up to three texts, which folding can make longer by half
		return 5 * maxText
	}
	return maxText
}

// allowReplication gives gormown_state, which has no key, a replica identity. Without one,
// PostgreSQL refuses to update a table that is in a publication.
//
// It is no migration, as a new schema version would stop the processes of an older release.
// Nor does it keep the store from opening: a role that may not alter the table leaves it as it
// is. So does one that finds it in use, as by a backup, since all polls queue behind the wait.
func allowReplication(ctx context.Context, c conn) error {
	identities, needed := c.dialect.(dialect.ReplicaIdentities)
	if !needed {
		return nil
	}
	lacking, err := selectOne(ctx, c, itself[bool], identities.LacksReplicaIdentity("gormown_state"))
	if lacking == nil {
		return err
	}
	return c.exec(ctx, identities.SetReplicaIdentity("gormown_state"))
}

// lockSchema begins a transaction that other migrating processes wait for.
func lockSchema(ctx context.Context, c conn) error {
	for _, statement := range c.dialect.BeginMigration(migrationLock) {
		if err := c.exec(ctx, statement.SQL, statement.Args...); err != nil {
			return err
		}
	}
	return nil
}
