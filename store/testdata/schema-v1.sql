-- Schema version 1 with a record of every kind, for SQLite and PostgreSQL.
-- Every release must open it. Never edit it: a new version gets a file of its own.

CREATE TABLE gormown_audit (id BIGINT PRIMARY KEY, unix_micro BIGINT NOT NULL, actor_id TEXT NOT NULL, reason TEXT NOT NULL,
	action TEXT NOT NULL, kind TEXT NOT NULL, subject TEXT NOT NULL, folded TEXT NOT NULL, old_value TEXT NOT NULL, new_value TEXT NOT NULL);
CREATE INDEX gormown_audit_subject ON gormown_audit (kind, subject, id);
INSERT INTO gormown_audit VALUES (1, 1798169476781718, '', 'setup', 'create', 'role', 'admin', 'setup role admin', '', 'version: 1
roles:
  admin:
    permissions: [ACTION_SECURITY_Manage, ACTION_SECURITY_GrantAny]
');
INSERT INTO gormown_audit VALUES (2, 1798169476781767, '', 'setup', 'create', 'role', 'chatter', 'setup role chatter', '', 'version: 1
roles:
  chatter:
    description: Talks
    permissions: [HUB_Chat]
    rules:
      - {allow: [read], entity: notes, where: {title: {$ne: secret}}}
');
INSERT INTO gormown_audit VALUES (3, 1798169476781802, '', 'setup', 'create', 'role', 'idle', 'setup role idle', '', 'version: 1
roles:
  idle: {}
');
INSERT INTO gormown_audit VALUES (4, 1798169476781830, '', 'setup', 'create', 'permission', 'impersonate', 'setup permission impersonate', '', 'version: 1
permissions:
  - {id: impersonate, roles: [admin], label: Impersonate, dangerous: true}
');
INSERT INTO gormown_audit VALUES (5, 1798169476781860, '', 'setup', 'create', 'entity', 'notes', 'setup entity notes', '', 'version: 1
entities:
  notes:
    require: {title: {$ne: hidden}}
');
INSERT INTO gormown_audit VALUES (6, 1798169476781890, '', 'setup', 'create', 'options', 'options', 'setup options options', '', 'version: 1
options:
  include_sub_units: true
');
INSERT INTO gormown_audit VALUES (7, 1798169476781942, '', 'setup', 'create', 'implied role', 'guest', 'setup implied role guest', '', 'version: 1
');
INSERT INTO gormown_audit VALUES (8, 1798169476782428, '', 'setup', 'create', 'organization', 'acme', 'setup organization acme acme', '', '{"ID":"acme","Name":"Acme","Version":1}');
INSERT INTO gormown_audit VALUES (9, 1798169476782724, '', 'setup', 'create', 'unit', 'sales', 'setup unit sales sales', '', '{"ID":"sales","Name":"Sales","OrganizationID":"acme","ParentID":"","Version":1}');
INSERT INTO gormown_audit VALUES (10, 1798169476782982, '', 'setup', 'create', 'unit', 'north', 'setup unit north north', '', '{"ID":"north","Name":"North","OrganizationID":"acme","ParentID":"sales","Version":1}');
INSERT INTO gormown_audit VALUES (11, 1798169476783278, '', 'setup', 'create', 'user', '7', 'setup user 7 root', '', '{"ID":"7","Name":"Root","Email":"","UnitID":"","OrganizationID":"","Attrs":null,"Roles":["admin"],"Disabled":false,"Version":1}');
INSERT INTO gormown_audit VALUES (12, 1798169476783742, '7', '', 'create', 'user', 'ann', '7   user ann änn o''neil', '', '{"ID":"ann","Name":"Änn O''Neil","Email":"ann@example.com","UnitID":"north","OrganizationID":"acme","Attrs":{"badge":9007199254740993,"tags":["a",true,1.5]},"Roles":["guest"],"Disabled":false,"Version":1}');
INSERT INTO gormown_audit VALUES (13, 1798169476784237, '7', '', 'create', 'user', 'bob', '7   user bob bob', '', '{"ID":"bob","Name":"Bob","Email":"","UnitID":"","OrganizationID":"","Attrs":null,"Roles":null,"Disabled":true,"Version":1}');
INSERT INTO gormown_audit VALUES (14, 1798169476784649, '7', '', 'create', 'team', 'red', '7   team red red', '', '{"ID":"red","Name":"Red","Roles":["chatter"],"Version":1}');
INSERT INTO gormown_audit VALUES (15, 1798169476785067, '7', '', 'create', 'membership', 'red/ann', '7   membership red/ann red änn o''neil', '', '{"TeamID":"red","TeamName":"Red","UserID":"ann","UserName":"Änn O''Neil","Roles":["owner"]}');
INSERT INTO gormown_audit VALUES (16, 1798169476785423, '7', '', 'create', 'membership', 'red/bob', '7   membership red/bob red bob', '', '{"TeamID":"red","TeamName":"Red","UserID":"bob","UserName":"Bob","Roles":null}');
INSERT INTO gormown_audit VALUES (17, 1798169476785936, '7', '', 'delete', 'role', 'idle', '7   role idle', 'version: 1
roles:
  idle: {}
', '');
CREATE TABLE gormown_memberships (user_id TEXT NOT NULL, team_id TEXT NOT NULL, role TEXT NOT NULL, PRIMARY KEY (user_id, team_id, role));
INSERT INTO gormown_memberships VALUES ('ann', 'red', '');
INSERT INTO gormown_memberships VALUES ('ann', 'red', 'owner');
INSERT INTO gormown_memberships VALUES ('bob', 'red', '');
CREATE INDEX gormown_memberships_team ON gormown_memberships (team_id, role, user_id);
CREATE TABLE gormown_organizations (id TEXT PRIMARY KEY, name TEXT NOT NULL, folded TEXT NOT NULL, version BIGINT NOT NULL);
INSERT INTO gormown_organizations VALUES ('acme', 'Acme', 'acme acme', 1);
CREATE INDEX gormown_organizations_order ON gormown_organizations (folded, id);
CREATE TABLE gormown_policy (kind TEXT NOT NULL, name TEXT NOT NULL, definition TEXT NOT NULL, version BIGINT NOT NULL, PRIMARY KEY (kind, name));
INSERT INTO gormown_policy VALUES ('role', 'admin', 'version: 1
roles:
  admin:
    permissions: [ACTION_SECURITY_Manage, ACTION_SECURITY_GrantAny]
', 1);
INSERT INTO gormown_policy VALUES ('role', 'chatter', 'version: 1
roles:
  chatter:
    description: Talks
    permissions: [HUB_Chat]
    rules:
      - {allow: [read], entity: notes, where: {title: {$ne: secret}}}
', 1);
INSERT INTO gormown_policy VALUES ('permission', 'impersonate', 'version: 1
permissions:
  - {id: impersonate, roles: [admin], label: Impersonate, dangerous: true}
', 1);
INSERT INTO gormown_policy VALUES ('entity', 'notes', 'version: 1
entities:
  notes:
    require: {title: {$ne: hidden}}
', 1);
INSERT INTO gormown_policy VALUES ('options', 'options', 'version: 1
options:
  include_sub_units: true
', 1);
INSERT INTO gormown_policy VALUES ('implied role', 'guest', 'version: 1
', 1);
CREATE TABLE gormown_seeds (kind TEXT NOT NULL, name TEXT NOT NULL, definition TEXT NOT NULL, PRIMARY KEY (kind, name));
INSERT INTO gormown_seeds VALUES ('role', 'admin', 'version: 1
roles:
  admin:
    permissions: [ACTION_SECURITY_Manage, ACTION_SECURITY_GrantAny]
');
INSERT INTO gormown_seeds VALUES ('role', 'chatter', 'version: 1
roles:
  chatter:
    description: Talks
    permissions: [HUB_Chat]
    rules:
      - {allow: [read], entity: notes, where: {title: {$ne: secret}}}
');
INSERT INTO gormown_seeds VALUES ('role', 'idle', 'version: 1
roles:
  idle: {}
');
INSERT INTO gormown_seeds VALUES ('permission', 'impersonate', 'version: 1
permissions:
  - {id: impersonate, roles: [admin], label: Impersonate, dangerous: true}
');
INSERT INTO gormown_seeds VALUES ('entity', 'notes', 'version: 1
entities:
  notes:
    require: {title: {$ne: hidden}}
');
INSERT INTO gormown_seeds VALUES ('options', 'options', 'version: 1
options:
  include_sub_units: true
');
INSERT INTO gormown_seeds VALUES ('implied role', 'guest', 'version: 1
');
CREATE TABLE gormown_state (schema_version BIGINT NOT NULL, version BIGINT NOT NULL, policy_version BIGINT NOT NULL);
INSERT INTO gormown_state VALUES (1, 11, 2);
CREATE TABLE gormown_team_roles (team_id TEXT NOT NULL, role TEXT NOT NULL, PRIMARY KEY (team_id, role));
INSERT INTO gormown_team_roles VALUES ('red', 'chatter');
CREATE INDEX gormown_team_roles_role ON gormown_team_roles (role);
CREATE TABLE gormown_teams (id TEXT PRIMARY KEY, name TEXT NOT NULL, folded TEXT NOT NULL, version BIGINT NOT NULL);
INSERT INTO gormown_teams VALUES ('red', 'Red', 'red red', 1);
CREATE INDEX gormown_teams_order ON gormown_teams (folded, id);
CREATE TABLE gormown_units (id TEXT PRIMARY KEY, name TEXT NOT NULL, folded TEXT NOT NULL, version BIGINT NOT NULL,
	organization_id TEXT NOT NULL, parent_id TEXT NOT NULL);
INSERT INTO gormown_units VALUES ('sales', 'Sales', 'sales sales', 1, 'acme', '');
INSERT INTO gormown_units VALUES ('north', 'North', 'north north', 1, 'acme', 'sales');
CREATE INDEX gormown_units_order ON gormown_units (folded, id);
CREATE INDEX gormown_units_organization ON gormown_units (organization_id);
CREATE TABLE gormown_user_roles (user_id TEXT NOT NULL, role TEXT NOT NULL, PRIMARY KEY (user_id, role));
INSERT INTO gormown_user_roles VALUES ('7', 'admin');
INSERT INTO gormown_user_roles VALUES ('ann', 'guest');
CREATE INDEX gormown_user_roles_role ON gormown_user_roles (role);
CREATE TABLE gormown_users (id TEXT PRIMARY KEY, name TEXT NOT NULL, folded TEXT NOT NULL, version BIGINT NOT NULL,
	email TEXT NOT NULL, unit_id TEXT NOT NULL, organization_id TEXT NOT NULL, attrs TEXT NOT NULL, disabled BOOLEAN NOT NULL);
INSERT INTO gormown_users VALUES ('7', 'Root', 'root  7', 1, '', '', '', '', FALSE);
INSERT INTO gormown_users VALUES ('ann', 'Änn O''Neil', 'änn o''neil ann@example.com ann', 1, 'ann@example.com', 'north', 'acme', '{"badge":9007199254740993,"tags":["a",true,1.5]}', FALSE);
INSERT INTO gormown_users VALUES ('bob', 'Bob', 'bob  bob', 1, '', '', '', '', TRUE);
CREATE INDEX gormown_users_order ON gormown_users (folded, id);
CREATE INDEX gormown_users_organization ON gormown_users (organization_id);
CREATE INDEX gormown_users_unit ON gormown_users (unit_id);
