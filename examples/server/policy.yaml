# Seeded into the store at every start. A role that was edited there stays as it
# is, until its definition here changes.
version: 1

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
      - ACTION_SECURITY_ManageOrganization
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

permissions:
  - {id: HUB_Tasks, label: Follow changes to tasks}
