version: 1

roles:
  writer:
    permissions: [TABLE_Post_CREATE_USER, TABLE_Post_READ_USER]
    rules:
      # Writers edit their own drafts, and cannot publish them by doing so.
      - allow: [update]
        entity: Post
        where: {author_id: "{{user.id}}", status: draft}
        check: {status: draft}
  editor:
    permissions: [TABLE_Post_READ_SYSTEM, TABLE_Post_UPDATE_SYSTEM]
    rules:
      - {allow: [publish], entity: Post, where: {desk: "{{user.data.desk}}", status: draft}}
  auditor:
    default: read-only-all
    rules:
      - {deny: [read], entity: Post, where: {status: draft}}

entities:
  Post:
    public: {status: published}
    fields:
      Fee: {read: {user_condition: {role: {$in: [editor, auditor]}}}, write: {user_condition: {role: editor}}}
    actions:
      - {action: publish, label: Publish posts}
  Comment:
    parent: Post
