# Seeded into the store at every start. A role that was edited there stays as it
# is, until its definition here changes. See also additions.yaml.
version: 1

x-conditions:
  - &inside {$or: [{organization_id: null}, {organization_id: "{{user.organization}}"}]}
  - &own {owning_user_id: "{{user.id}}"}
  - &not-own {owning_user_id: {$ne: "{{user.id}}"}}
  - &runs-project {Project: {$or: [*own, {Members: {user_id: "{{user.id}}", role: admin}}]}}
  - &of-organization {organization_id: "{{user.organization}}"}

roles:
  admin:
    description: Does everything, and decides what the others may do
    permissions:
      - TABLE_Task_CREATE_SYSTEM
      - TABLE_Task_READ_SYSTEM
      - TABLE_Task_UPDATE_SYSTEM
      - TABLE_Task_DELETE_SYSTEM
      - TABLE_Task_ASSIGN_SYSTEM
      - TABLE_Task_IMPORT
      - TABLE_Task_EXPORT
      - ACTION_TABLE_ExportData
      - ACTION_TABLE_ImportTemplate
      - ACTION_TABLE_ImportData
      - HUB_Tasks
      - ACTION_SECURITY_Manage
      - ACTION_SECURITY_GrantAny
  member:
    description: Reads the team's tasks, and changes their own
    permissions:
      - TABLE_Task_CREATE_USER
      - TABLE_Task_READ_TEAM
      - TABLE_Task_UPDATE_USER
      - TABLE_Task_DELETE_USER
      - HUB_Tasks
  spreadsheets:
    description: Exports and imports the tasks that their other roles reach
    permissions:
      - TABLE_Task_IMPORT
      - TABLE_Task_EXPORT
      - ACTION_TABLE_ExportData
      - ACTION_TABLE_ImportTemplate
      - ACTION_TABLE_ImportData
  collaborator:
    description: Works in projects, shares their own tasks, and reads those shared with them
    permissions:
      - TABLE_Project_CREATE_USER
      - TABLE_Project_READ_USER
      - TABLE_Project_UPDATE_USER
      - TABLE_Project_DELETE_USER
    rules:
      # Members read a project and its tasks, and editors change them.
      - {allow: [read], entity: Project, where: {Members: {user_id: "{{user.id}}"}}}
      - {allow: [update], entity: Project, where: {Members: {user_id: "{{user.id}}", role: {$in: [editor, admin]}}}}
      - {allow: [read], entity: Task, where: {$and: [*inside, {Project: {$can: read}}]}}
      - {allow: [update], entity: Task, where: {$and: [*inside, {Project: {$can: update}}]}}
      # An editor could otherwise keep a task for good, by claiming it or moving it to a project of their own.
      - {deny: [update], entity: Task, fields: [ProjectID, OwningUserID, OwningTeamID], where: *not-own}
      - {deny: [update], entity: Project, fields: [OwningUserID, OwningTeamID], where: *not-own}
      # Writing a membership grants access, so only a project's owner and admins do. Anyone may leave.
      - {allow: [read], entity: Member, where: {Project: {$can: read}}}
      - {allow: [create, update], entity: Member, where: *runs-project, check: *runs-project}
      - {allow: [delete], entity: Member, where: {$or: [*runs-project, {user_id: "{{user.id}}"}]}}
      # So does writing a share, which is for the task's owner alone.
      - allow: [read]
        entity: Task
        where: {$and: [*inside, {Shares: {user_id: "{{user.id}}", expires_at: {$gt: "{{now}}"}}}]}
      - {allow: [read], entity: Share, where: {$or: [{Task: *own}, {user_id: "{{user.id}}"}]}}
      - {allow: [create, update], entity: Share, where: {Task: *own}, check: {Task: *own}}
      - {allow: [delete], entity: Share, where: {Task: *own}}
  unit-lead:
    description: Reads and changes the tasks of their unit
    permissions:
      - TABLE_Task_READ_BUSINESSUNIT
      - TABLE_Task_UPDATE_BUSINESSUNIT
    rules:
      # In a project of the lead's, a task would be open to its members, and to the lead for good.
      - {deny: [update], entity: Task, fields: [ProjectID], where: *not-own}
  organization-admin:
    description: Does everything inside one organization, and manages its people
    permissions:
      - TABLE_Task_CREATE_ORGANIZATION
      - TABLE_Task_READ_ORGANIZATION
      - TABLE_Task_UPDATE_ORGANIZATION
      - TABLE_Task_DELETE_ORGANIZATION
      - TABLE_Task_ASSIGN_ORGANIZATION
      - TABLE_Project_CREATE_ORGANIZATION
      - TABLE_Project_READ_ORGANIZATION
      - TABLE_Project_UPDATE_ORGANIZATION
      - TABLE_Project_DELETE_ORGANIZATION
      - TABLE_Project_ASSIGN_ORGANIZATION
      - ACTION_SECURITY_ManageOrganization
    rules:
      - {allow: [read, delete], entity: Member, where: {Project: *of-organization}}
      - {allow: [create, update], entity: Member, where: {Project: *of-organization}, check: {Project: *of-organization}}
      - {allow: [read, delete], entity: Share, where: {Task: *of-organization}}
      - {allow: [create, update], entity: Share, where: {Task: *of-organization}, check: {Task: *of-organization}}

# Walls: no role reaches the rows of another organization. That of Task is in additions.yaml.
entities:
  Project:
    require: *inside
  Member:
    require: {Project: *inside}
    check: {role: {$in: [viewer, editor, admin]}}
  Share:
    require: {Task: *inside}
    check: {expires_at: {$lte: "{{now+8784h}}"}} # 366 days

permissions:
  - {id: HUB_Tasks, label: Follow changes to tasks}
