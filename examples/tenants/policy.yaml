version: 1
options: {isolate_organizations: true}
roles:
  admin:
    default: allow-all
    permissions: [ACTION_SECURITY_ManageOrganization]
  member:
    permissions: [TABLE_Deal_READ_SYSTEM, TABLE_Deal_CREATE_USER, TABLE_Deal_UPDATE_USER]
  support:
    permissions: [ACTION_Impersonate]
entities:
  Deal:
    public: {link_token: "{{user.data.link}}"}
  Note: {parent: Deal}
  Stage: {tenancy: optional, rls: {read: true}}
  Plan:
    tenancy: global
    rls: {read: true, create: false, update: false, delete: false}
  Invitation:
    check: {role: {$in: [admin, member]}}
  APIKey:
    rls: {create: true, read: {user_id: "{{user.id}}"}, delete: {user_id: "{{user.id}}"}, update: false}
    restrict: {create: {user_id: "{{user.id}}"}}
