-- == Delete [member]
BEGIN;
DELETE FROM "projects" WHERE  "projects"."owner_id" = $1 AND ("projects"."id" = $2);
-- args: 1, 1
COMMIT;
-- result: 1 rows

-- == Delete [lead]
BEGIN;
DELETE FROM "projects"
  WHERE  ("projects"."owner_id" = $1 OR "projects"."team_id" IN ($2)) AND ("projects"."id" = $3);
-- args: 1, "10", 1
COMMIT;
-- result: 1 rows

-- == Delete [writer who cannot read]
BEGIN;
DELETE FROM "projects" WHERE  "projects"."owner_id" = $1 AND ("projects"."id" = $2);
-- args: 1, 1
COMMIT;
-- result: 1 rows

-- == Delete [auditor]
BEGIN;
ROLLBACK;
-- error: gormown: denied: delete Project: the caller has no grant to delete it; give one of the caller's roles TABLE_Project_DELETE_USER or a wider level
-- refusal: entity="Project" action="delete" field="" permission="TABLE_Project_DELETE_USER" role="" rule=""

-- == Delete [admin]
BEGIN;
DELETE FROM "projects" WHERE "projects"."id" = $1;
-- args: 1
COMMIT;
-- result: 1 rows

-- == Delete [system]
BEGIN;
DELETE FROM "projects" WHERE "projects"."id" = $1;
-- args: 1
COMMIT;
-- result: 1 rows

-- == Delete [no principal]
BEGIN;
ROLLBACK;
-- error: gormown: no principal: delete Project: the statement's context names no caller; pass db.WithContext a context from gormown.WithPrincipal (with Gin, c.Request.Context()), or from gormown.AsSystem for trusted work
-- refusal: entity="Project" action="delete" field="" permission="" role="" rule=""

-- == a soft delete [member]
BEGIN;
UPDATE "tasks"
  SET "deleted_at"=$1
  WHERE  ("tasks"."owner_id" = $2 OR "tasks"."reviewer_id" = $3) AND ("tasks"."id" = $4
    AND "tasks"."deleted_at" IS NULL);
-- args: 2030-01-02T03:04:05Z, 1, 1, 1
COMMIT;
-- result: 1 rows

-- == a soft delete [lead in one team]
BEGIN;
UPDATE "tasks"
  SET "deleted_at"=$1
  WHERE  ("tasks"."owner_id" = $2 OR "tasks"."reviewer_id" = $3 OR "tasks"."team_id" IN ($4))
  AND ("tasks"."id" = $5 AND "tasks"."deleted_at" IS NULL);
-- args: 2030-01-02T03:04:05Z, 1, 1, "10", 1
COMMIT;
-- result: 1 rows

-- == Unscoped [member]
BEGIN;
DELETE FROM "tasks" WHERE  ("tasks"."owner_id" = $1 OR "tasks"."reviewer_id" = $2) AND ("tasks"."id" = $3);
-- args: 1, 1, 1
COMMIT;
-- result: 1 rows

-- == a restore [member]
BEGIN;
UPDATE "tasks"
  SET "deleted_at"=$1
  WHERE  (("tasks"."owner_id" = $2 OR "tasks"."reviewer_id" = $3) AND ("tasks"."deleted_at" IS NULL
      OR "tasks"."owner_id" = $4 OR "tasks"."reviewer_id" = $5)) AND ("id" = $6);
-- args: NULL, 1, 1, 1, 1, 1
COMMIT;
-- result: 1 rows

-- == a row out of reach [member]
BEGIN;
UPDATE "tasks"
  SET "deleted_at"=$1
  WHERE  ("tasks"."owner_id" = $2 OR "tasks"."reviewer_id" = $3) AND ("tasks"."id" = $4
    AND "tasks"."deleted_at" IS NULL);
-- args: 2030-01-02T03:04:05Z, 1, 1, 3
COMMIT;
-- result: 0 rows

-- == a row that is only readable [member and watcher]
BEGIN;
UPDATE "tasks"
  SET "deleted_at"=$1
  WHERE  ("tasks"."owner_id" = $2 OR "tasks"."reviewer_id" = $3) AND ("tasks"."id" = $4
    AND "tasks"."deleted_at" IS NULL);
-- args: 2030-01-02T03:04:05Z, 1, 1, 2
 SELECT CASE WHEN (("tasks"."owner_id" = $1 OR "tasks"."reviewer_id" = $2)) IS NOT TRUE
  THEN 0 END FROM "tasks"
  WHERE (("tasks"."owner_id" = $3 OR "tasks"."reviewer_id" = $4 OR "tasks"."team_id" IN ($5))
    AND (("tasks"."owner_id" = $6 OR "tasks"."reviewer_id" = $7)) IS NOT TRUE)
  AND ("tasks"."id" = $8 AND "tasks"."deleted_at" IS NULL) LIMIT 1;
-- args: 1, 1, 1, 1, "10", 1, 1, 2
ROLLBACK;
-- error: gormown: denied: delete Task: the row is beyond the caller's grants to delete; it takes TABLE_Task_DELETE_TEAM
-- refusal: entity="Task" action="delete" field="" permission="TABLE_Task_DELETE_TEAM" role="" rule=""

-- == no condition [member]
BEGIN;
ROLLBACK;
-- error: WHERE conditions required

-- == a filter on a masked column [treasurer of one team]
BEGIN;
DELETE FROM "projects"
  WHERE  ("projects"."owner_id" = $1 OR "projects"."team_id" IN ($2, $3))
  AND ( ("projects"."team_id" IN ($4)) AND (budget > $5));
-- args: 1, "10", "20", "10", 150
COMMIT;
-- result: 1 rows

-- == a subquery [member]
BEGIN;
DELETE FROM "comments"
  WHERE  EXISTS (SELECT 1
    FROM "tasks" AS gormown_a
    WHERE "gormown_a"."id" = "comments"."task_id" AND ("gormown_a"."owner_id" = $1
      OR "gormown_a"."reviewer_id" = $2)) AND (task_id IN (SELECT "id"
      FROM "tasks"
      WHERE ("tasks"."owner_id" = $3 OR "tasks"."reviewer_id" = $4) AND ("tasks"."deleted_at" IS NULL)));
-- args: 1, 1, 1, 1
COMMIT;
-- result: 1 rows

-- == RETURNING [member]
BEGIN;
DELETE FROM "projects"
  WHERE  "projects"."owner_id" = $1 AND (id > 0)
  RETURNING  "projects"."id" AS "id", CASE WHEN "projects"."owner_id" = $2
  THEN "projects"."owner_id" END AS "owner_id", CASE WHEN "projects"."owner_id" = $3
  THEN "projects"."team_id" END AS "team_id", CASE WHEN "projects"."owner_id" = $4
  THEN "projects"."name" END AS "name", CASE WHEN 1 = 0 THEN "projects"."budget" END AS "budget";
-- args: 1, 1, 1, 1
COMMIT;
-- result: 1 rows

-- == RETURNING [treasurer of one team]
BEGIN;
DELETE FROM "projects"
  WHERE  ("projects"."owner_id" = $1 OR "projects"."team_id" IN ($2, $3))
  AND (id > 0)
  RETURNING  "projects"."id" AS "id", CASE WHEN ("projects"."owner_id" = $4
    OR "projects"."team_id" IN ($5, $6)) THEN "projects"."owner_id" END AS "owner_id",
  CASE WHEN ("projects"."owner_id" = $7 OR "projects"."team_id" IN ($8, $9))
  THEN "projects"."team_id" END AS "team_id", CASE WHEN ("projects"."owner_id" = $10
    OR "projects"."team_id" IN ($11, $12)) THEN "projects"."name" END AS "name",
  CASE WHEN (("projects"."owner_id" = $13 OR "projects"."team_id" IN ($14, $15))
    AND "projects"."team_id" IN ($16)) THEN "projects"."budget" END AS "budget";
-- args: 1, "10", "20", 1, "10", "20", 1, "10", "20", 1, "10", "20", 1, "10", "20", "10"
COMMIT;
-- result: 3 rows

-- == RETURNING [writer who cannot read]
BEGIN;
DELETE FROM "projects"
  WHERE  "projects"."owner_id" = $1 AND (id > 0)
  RETURNING  "projects"."id" AS "id", CASE WHEN 1 = 0 THEN "projects"."owner_id" END AS "owner_id",
  CASE WHEN 1 = 0 THEN "projects"."team_id" END AS "team_id", CASE WHEN 1 = 0
  THEN "projects"."name" END AS "name", CASE WHEN 1 = 0 THEN "projects"."budget" END AS "budget";
-- args: 1
COMMIT;
-- result: 1 rows

-- == with its associations [member]
BEGIN;
SELECT gormown_new.column1, CASE WHEN "projects"."owner_id" = gormown_new.column2
  THEN 1 ELSE 0 END, CASE WHEN "projects"."owner_id" = gormown_new.column3
  THEN 1 ELSE 0 END
  FROM (VALUES (-1, (SELECT "owner_id"
        FROM "projects"
        WHERE false), (SELECT "owner_id"
        FROM "projects"
        WHERE false), (SELECT "id"
        FROM "projects"
        WHERE false)), (0, $1, $2, $3)) AS gormown_new JOIN "projects" ON "projects"."id" = gormown_new.column4
  WHERE gormown_new.column1 >= 0;
-- args: 1, 1, 1
UPDATE "tasks"
  SET "deleted_at"=$1
  WHERE  ("tasks"."owner_id" = $2 OR "tasks"."reviewer_id" = $3) AND ("tasks"."project_id" = $4
    AND "tasks"."deleted_at" IS NULL);
-- args: 2030-01-02T03:04:05Z, 1, 1, 1
DELETE FROM "projects" WHERE  "projects"."owner_id" = $1 AND ("projects"."id" = $2);
-- args: 1, 1
COMMIT;
-- result: 1 rows

-- == with its links [member]
BEGIN;
SELECT gormown_new.column1, CASE WHEN "projects"."owner_id" = gormown_new.column2
  THEN 1 ELSE 0 END, CASE WHEN "projects"."owner_id" = gormown_new.column3
  THEN 1 ELSE 0 END
  FROM (VALUES (-1, (SELECT "owner_id"
        FROM "projects"
        WHERE false), (SELECT "owner_id"
        FROM "projects"
        WHERE false), (SELECT "id"
        FROM "projects"
        WHERE false)), (0, $1, $2, $3)) AS gormown_new JOIN "projects" ON "projects"."id" = gormown_new.column4
  WHERE gormown_new.column1 >= 0;
-- args: 1, 1, 1
DELETE FROM "project_labels"
  WHERE  EXISTS (SELECT 1
    FROM "projects" AS gormown_a
    WHERE "gormown_a"."id" = "project_labels"."project_id" AND "gormown_a"."owner_id" = $1)
  AND ("project_labels"."project_id" = $2);
-- args: 1, 1
DELETE FROM "projects" WHERE  "projects"."owner_id" = $1 AND ("projects"."id" = $2);
-- args: 1, 1
COMMIT;
-- result: 1 rows
