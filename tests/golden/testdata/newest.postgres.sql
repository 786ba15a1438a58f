-- == newest, before the indexes [lead]
SELECT * FROM "tasks"
  WHERE ("tasks"."owner_id" = $1 OR "tasks"."reviewer_id" = $2 OR "tasks"."team_id" IN ($3))
  AND ("tasks"."deleted_at" IS NULL)
  ORDER BY created_at DESC LIMIT $4;
-- args: 1, 1, "10", 20
-- result: 2 rows

-- == the advised indexes
-- optional=false: the policy finds a caller's rows by owner_id
CREATE INDEX CONCURRENTLY "idx_accounts_owner_id" ON "accounts" ("owner_id");
-- optional=false: the policy finds a caller's rows by unit_id
CREATE INDEX CONCURRENTLY "idx_accounts_unit_id" ON "accounts" ("unit_id");
-- optional=false: the policy finds a caller's rows by org_id
CREATE INDEX CONCURRENTLY "idx_accounts_org_id" ON "accounts" ("org_id");
-- optional=false: the policy finds a caller's rows by task_id
CREATE INDEX CONCURRENTLY "idx_comments_task_id" ON "comments" ("task_id");
-- optional=true: it lets a list of the newest rows read only a few for each owning_user_id
CREATE INDEX CONCURRENTLY "idx_notes_owning_user_id_created_at" ON "notes" ("owning_user_id", "created_at" DESC);
-- optional=true: it lets a list of the newest rows read only a few for each owning_team_id
CREATE INDEX CONCURRENTLY "idx_notes_owning_team_id_created_at" ON "notes" ("owning_team_id", "created_at" DESC);
-- optional=false: the policy finds a caller's rows by label_id
CREATE INDEX CONCURRENTLY "idx_project_labels_label_id" ON "project_labels" ("label_id");
-- optional=true: it lets a list of the newest rows read only a few for each reviewer_id
CREATE INDEX CONCURRENTLY "idx_tasks_reviewer_id_created_at" ON "tasks" ("reviewer_id", "created_at" DESC);
-- optional=true: it lets a list of the newest rows read only a few for each team_id
CREATE INDEX CONCURRENTLY "idx_tasks_team_id_created_at" ON "tasks" ("team_id", "created_at" DESC);

-- == newest [member]
SELECT * FROM  ((SELECT *
      FROM "tasks"
      WHERE "tasks"."owner_id" = $1 AND "tasks"."deleted_at" IS NULL
      ORDER BY created_at DESC LIMIT 20)
    UNION ALL (SELECT *
      FROM "tasks"
      WHERE ("tasks"."reviewer_id" = $2 AND ("tasks"."owner_id" = $3) IS NOT TRUE)
      AND "tasks"."deleted_at" IS NULL
      ORDER BY created_at DESC LIMIT 20)) AS "tasks"
   WHERE "tasks"."deleted_at" IS NULL
  ORDER BY created_at DESC LIMIT 20;
-- args: 1, 1, 1
-- result: 1 rows

-- == newest [lead]
SELECT * FROM  ((SELECT *
      FROM "tasks"
      WHERE "tasks"."owner_id" = $1 AND "tasks"."deleted_at" IS NULL
      ORDER BY created_at DESC LIMIT 20)
    UNION ALL (SELECT *
      FROM "tasks"
      WHERE ("tasks"."reviewer_id" = $2 AND ("tasks"."owner_id" = $3) IS NOT TRUE)
      AND "tasks"."deleted_at" IS NULL
      ORDER BY created_at DESC LIMIT 20)
    UNION ALL (SELECT *
      FROM "tasks"
      WHERE ("tasks"."team_id" = $4 AND ("tasks"."owner_id" = $5) IS NOT TRUE
        AND ("tasks"."reviewer_id" = $6) IS NOT TRUE) AND "tasks"."deleted_at" IS NULL
      ORDER BY created_at DESC LIMIT 20)) AS "tasks"
   WHERE "tasks"."deleted_at" IS NULL
  ORDER BY created_at DESC LIMIT 20;
-- args: 1, 1, 1, 10, 1, 1
-- result: 2 rows

-- == newest [lead in one team]
SELECT * FROM  ((SELECT *
      FROM "tasks"
      WHERE "tasks"."owner_id" = $1 AND "tasks"."deleted_at" IS NULL
      ORDER BY created_at DESC LIMIT 20)
    UNION ALL (SELECT *
      FROM "tasks"
      WHERE ("tasks"."reviewer_id" = $2 AND ("tasks"."owner_id" = $3) IS NOT TRUE)
      AND "tasks"."deleted_at" IS NULL
      ORDER BY created_at DESC LIMIT 20)
    UNION ALL (SELECT *
      FROM "tasks"
      WHERE ("tasks"."team_id" = $4 AND ("tasks"."owner_id" = $5) IS NOT TRUE
        AND ("tasks"."reviewer_id" = $6) IS NOT TRUE) AND "tasks"."deleted_at" IS NULL
      ORDER BY created_at DESC LIMIT 20)) AS "tasks"
   WHERE "tasks"."deleted_at" IS NULL
  ORDER BY created_at DESC LIMIT 20;
-- args: 1, 1, 1, 10, 1, 1
-- result: 2 rows

-- == newest [auditor]
SELECT * FROM "tasks" WHERE "tasks"."deleted_at" IS NULL ORDER BY created_at DESC LIMIT $1;
-- args: 20
-- result: 3 rows

-- == newest with a filter and an offset [lead]
SELECT * FROM "tasks"
  WHERE ("tasks"."owner_id" = $1 OR "tasks"."reviewer_id" = $2 OR "tasks"."team_id" IN ($3))
  AND (kind = $4 AND "tasks"."deleted_at" IS NULL)
  ORDER BY created_at DESC LIMIT $5 OFFSET $6;
-- args: 1, 1, "10", "job", 20, 40
-- result: 0 rows

-- == newest by uuid owners [user with a uuid]
SELECT * FROM  ((SELECT *
      FROM "notes"
      WHERE "notes"."owning_user_id" = $1
      ORDER BY created_at DESC LIMIT 20)
    UNION ALL (SELECT *
      FROM "notes"
      WHERE ("notes"."owning_team_id" = $2 AND ("notes"."owning_user_id" = $3) IS NOT TRUE)
      ORDER BY created_at DESC LIMIT 20)) AS "notes"
   ORDER BY created_at DESC LIMIT 20;
-- args: "aaaaaaaa-0000-4000-8000-000000000001", "dddddddd-0000-4000-8000-000000000001", "aaaaaaaa-0000-4000-8000-000000000001"
-- result: 1 rows

-- == no limit [lead]
SELECT * FROM "tasks"
  WHERE ("tasks"."owner_id" = $1 OR "tasks"."reviewer_id" = $2 OR "tasks"."team_id" IN ($3))
  AND ("tasks"."deleted_at" IS NULL)
  ORDER BY created_at DESC;
-- args: 1, 1, "10"
-- result: 2 rows

-- == count [lead]
SELECT count(*)
  FROM "tasks"
  WHERE ("tasks"."owner_id" = $1 OR "tasks"."reviewer_id" = $2 OR "tasks"."team_id" IN ($3))
  AND ("tasks"."deleted_at" IS NULL);
-- args: 1, 1, "10"
-- result: 1 rows
