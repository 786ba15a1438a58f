# Added once to what the store has under these names. Seeding them would replace
# the edits in a database from before there were organizations and projects.
version: 1

roles:
  admin:
    permissions:
      - TABLE_Project_CREATE_SYSTEM
      - TABLE_Project_READ_SYSTEM
      - TABLE_Project_UPDATE_SYSTEM
      - TABLE_Project_DELETE_SYSTEM
      - TABLE_Project_ASSIGN_SYSTEM
      - TABLE_Project_IMPORT
      - TABLE_Project_EXPORT
      - TABLE_Member_CREATE_SYSTEM
      - TABLE_Member_READ_SYSTEM
      - TABLE_Member_UPDATE_SYSTEM
      - TABLE_Member_DELETE_SYSTEM
      - TABLE_Member_ASSIGN_SYSTEM
      - TABLE_Member_IMPORT
      - TABLE_Member_EXPORT
      - TABLE_Share_CREATE_SYSTEM
      - TABLE_Share_READ_SYSTEM
      - TABLE_Share_UPDATE_SYSTEM
      - TABLE_Share_DELETE_SYSTEM
      - TABLE_Share_ASSIGN_SYSTEM
      - TABLE_Share_IMPORT
      - TABLE_Share_EXPORT
      - ACTION_SECURITY_ManageOrganization

entities:
  Task:
    # A task of an organization is for its people alone, whatever their roles.
    require: {$or: [{organization_id: null}, {organization_id: "{{user.organization}}"}]}
