-- == Create [member]
BEGIN;
INSERT INTO "tasks" ("owner_id","reviewer_id","team_id","project_id","title","number","kind","created_at","deleted_at")
  VALUES ($1,$2,$3,$4,$5,$6,$7,$8,$9)
  RETURNING "id";
-- args: 1, NULL, NULL, NULL, "new", 0, "", 2030-01-02T03:04:05Z, NULL
COMMIT;
-- result: 1 rows

-- == Create [lead]
BEGIN;
INSERT INTO "tasks" ("owner_id","reviewer_id","team_id","project_id","title","number","kind","created_at","deleted_at")
  VALUES ($1,$2,$3,$4,$5,$6,$7,$8,$9)
  RETURNING "id";
-- args: 1, NULL, 10, NULL, "new", 0, "", 2030-01-02T03:04:05Z, NULL
COMMIT;
-- result: 1 rows

-- == Create [lead in one team]
BEGIN;
INSERT INTO "tasks" ("owner_id","reviewer_id","team_id","project_id","title","number","kind","created_at","deleted_at")
  VALUES ($1,$2,$3,$4,$5,$6,$7,$8,$9)
  RETURNING "id";
-- args: 1, NULL, 10, NULL, "new", 0, "", 2030-01-02T03:04:05Z, NULL
COMMIT;
-- result: 1 rows

-- == Create [writer who cannot read]
BEGIN;
INSERT INTO "tasks" ("owner_id","reviewer_id","team_id","project_id","title","number","kind","created_at","deleted_at")
  VALUES ($1,$2,$3,$4,$5,$6,$7,$8,$9)
  RETURNING "id";
-- args: 1, NULL, NULL, NULL, "new", 0, "", 2030-01-02T03:04:05Z, NULL
COMMIT;
-- result: 1 rows

-- == Create [auditor]
BEGIN;
ROLLBACK;
-- error: gormown: denied: create Task: the caller has no grant to create it; give one of the caller's roles TABLE_Task_CREATE_USER or a wider level
-- refusal: entity="Task" action="create" field="" permission="TABLE_Task_CREATE_USER" role="" rule=""

-- == Create [anonymous]
BEGIN;
ROLLBACK;
-- error: gormown: denied: create Task: the caller has no grant to create it; give one of the caller's roles TABLE_Task_CREATE_USER or a wider level
-- refusal: entity="Task" action="create" field="" permission="TABLE_Task_CREATE_USER" role="" rule=""

-- == Create [system]
BEGIN;
INSERT INTO "tasks" ("owner_id","reviewer_id","team_id","project_id","title","number","kind","created_at","deleted_at")
  VALUES ($1,$2,$3,$4,$5,$6,$7,$8,$9)
  RETURNING "id";
-- args: NULL, NULL, NULL, NULL, "new", 0, "", 2030-01-02T03:04:05Z, NULL
COMMIT;
-- result: 1 rows

-- == Create [no principal]
BEGIN;
ROLLBACK;
-- error: gormown: no principal: create Task: the statement's context names no caller; pass db.WithContext a context from gormown.WithPrincipal (with Gin, c.Request.Context()), or from gormown.AsSystem for trusted work
-- refusal: entity="Task" action="create" field="" permission="" role="" rule=""

-- == a batch [lead]
BEGIN;
INSERT INTO "tasks" ("owner_id","reviewer_id","team_id","project_id","title","number","kind","created_at","deleted_at")
  VALUES ($1,$2,$3,$4,$5,$6,$7,$8,$9),($10,$11,$12,$13,$14,$15,$16,$17,$18)
  RETURNING "id";
-- args: 1, NULL, 10, NULL, "a", 0, "", 2030-01-02T03:04:05Z, NULL, NULL, NULL, 10, NULL, "b", 0, "", 2030-01-02T03:04:05Z, NULL
COMMIT;
-- result: 2 rows

-- == CreateInBatches [member]
BEGIN;
INSERT INTO "tasks" ("owner_id","reviewer_id","team_id","project_id","title","number","kind","created_at","deleted_at")
  VALUES ($1,$2,$3,$4,$5,$6,$7,$8,$9)
  RETURNING "id";
-- args: 1, NULL, NULL, NULL, "a", 0, "", 2030-01-02T03:04:05Z, NULL
INSERT INTO "tasks" ("owner_id","reviewer_id","team_id","project_id","title","number","kind","created_at","deleted_at")
  VALUES ($1,$2,$3,$4,$5,$6,$7,$8,$9)
  RETURNING "id";
-- args: 1, NULL, NULL, NULL, "b", 0, "", 2030-01-02T03:04:05Z, NULL
COMMIT;
-- result: 2 rows

-- == a map [member]
BEGIN;
INSERT INTO "tasks" ("title","owner_id") VALUES ($1,$2) RETURNING "id";
-- args: "new", 1
COMMIT;
-- result: 1 rows

-- == Select [member]
BEGIN;
INSERT INTO "tasks" ("title","created_at","owner_id") VALUES ($1,$2,$3) RETURNING "id";
-- args: "new", 2030-01-02T03:04:05Z, 1
COMMIT;
-- result: 1 rows

-- == for another user [member]
BEGIN;
ROLLBACK;
-- error: gormown: denied: assign Task.OwnerID: the caller may not give the row to another user or displace an owner; it takes TABLE_Task_ASSIGN_USER
-- refusal: entity="Task" action="assign" field="OwnerID" permission="TABLE_Task_ASSIGN_USER" role="" rule=""

-- == for another user [lead]
BEGIN;
INSERT INTO "tasks" ("owner_id","reviewer_id","team_id","project_id","title","number","kind","created_at","deleted_at")
  VALUES ($1,$2,$3,$4,$5,$6,$7,$8,$9)
  RETURNING "id";
-- args: 2, NULL, 10, NULL, "new", 0, "", 2030-01-02T03:04:05Z, NULL
COMMIT;
-- result: 1 rows

-- == for another team [lead]
BEGIN;
ROLLBACK;
-- error: gormown: denied: assign Task.TeamID: the caller may not make this change of team; it takes TABLE_Task_ASSIGN_SYSTEM
-- refusal: entity="Task" action="assign" field="TeamID" permission="TABLE_Task_ASSIGN_SYSTEM" role="" rule=""

-- == for another team [admin]
BEGIN;
INSERT INTO "tasks" ("owner_id","reviewer_id","team_id","project_id","title","number","kind","created_at","deleted_at")
  VALUES ($1,$2,$3,$4,$5,$6,$7,$8,$9)
  RETURNING "id";
-- args: NULL, NULL, 20, NULL, "new", 0, "", 2030-01-02T03:04:05Z, NULL
COMMIT;
-- result: 1 rows

-- == a read-only field [member]
BEGIN;
ROLLBACK;
-- error: gormown: denied: create Task.Number: the field is uireadonly; leave it out, set it in a hook, or use gormown.Unlock in service code
-- refusal: entity="Task" action="create" field="Number" permission="" role="" rule=""

-- == an unlocked field [member]
BEGIN;
INSERT INTO "tasks" ("owner_id","reviewer_id","team_id","project_id","title","number","kind","created_at","deleted_at")
  VALUES ($1,$2,$3,$4,$5,$6,$7,$8,$9)
  RETURNING "id";
-- args: 1, NULL, NULL, NULL, "new", 7, "", 2030-01-02T03:04:05Z, NULL
COMMIT;
-- result: 1 rows

-- == a protected field [member]
BEGIN;
ROLLBACK;
-- error: gormown: denied: create Project.Budget: the caller may not write the field; leave it out, or give the caller one of the roles finance
-- refusal: entity="Project" action="create" field="Budget" permission="" role="" rule="writeroles finance"

-- == a protected field [treasurer of one team]
BEGIN;
INSERT INTO "projects" ("owner_id","team_id","name","budget") VALUES ($1,$2,$3,$4) RETURNING "id";
-- args: 1, 10, "new", 5
COMMIT;
-- result: 1 rows

-- == under a parent [member]
BEGIN;
SELECT gormown_new.column1, CASE WHEN EXISTS (SELECT 1
    FROM "tasks" AS gormown_a
    WHERE "gormown_a"."id" = gormown_new.column2 AND ("gormown_a"."owner_id" = gormown_new.column3
      OR "gormown_a"."reviewer_id" = gormown_new.column4)) THEN 1 ELSE 0 END
  FROM (VALUES (-1, (SELECT "task_id"
        FROM "comments"
        WHERE false), (SELECT "owner_id"
        FROM "tasks"
        WHERE false), (SELECT "reviewer_id"
        FROM "tasks"
        WHERE false)), (0, $1, $2, $3)) AS gormown_new
  WHERE gormown_new.column1 >= 0;
-- args: 1, 1, 1
INSERT INTO "comments" ("task_id","body") VALUES ($1,$2) RETURNING "id";
-- args: 1, ""
COMMIT;
-- result: 1 rows

-- == under a parent out of reach [member]
BEGIN;
SELECT gormown_new.column1, CASE WHEN EXISTS (SELECT 1
    FROM "tasks" AS gormown_a
    WHERE "gormown_a"."id" = gormown_new.column2 AND ("gormown_a"."owner_id" = gormown_new.column3
      OR "gormown_a"."reviewer_id" = gormown_new.column4)) THEN 1 ELSE 0 END
  FROM (VALUES (-1, (SELECT "task_id"
        FROM "comments"
        WHERE false), (SELECT "owner_id"
        FROM "tasks"
        WHERE false), (SELECT "reviewer_id"
        FROM "tasks"
        WHERE false)), (0, $1, $2, $3), (1, $4, $5, $6)) AS gormown_new
  WHERE gormown_new.column1 >= 0;
-- args: 1, 1, 1, 3, 1, 1
ROLLBACK;
-- error: gormown: denied: create Comment.TaskID: the row is beyond the caller's grants to create, or is refused by the wall read on the parent Task; Plugin.Explain names the rules that apply
-- refusal: entity="Comment" action="create" field="TaskID" permission="" role="" rule=""

-- == a reference [member]
BEGIN;
SELECT gormown_new.column1, CASE WHEN EXISTS (SELECT 1
    FROM "projects" AS gormown_a
    WHERE "gormown_a"."id" = gormown_new.column2 AND "gormown_a"."owner_id" = gormown_new.column3)
  THEN 1 ELSE 0 END
  FROM (VALUES (-1, (SELECT "project_id"
        FROM "tasks"
        WHERE false), (SELECT "owner_id"
        FROM "projects"
        WHERE false)), (0, $1, $2)) AS gormown_new
  WHERE gormown_new.column1 >= 0;
-- args: 1, 1
INSERT INTO "tasks" ("owner_id","reviewer_id","team_id","project_id","title","number","kind","created_at","deleted_at")
  VALUES ($1,$2,$3,$4,$5,$6,$7,$8,$9)
  RETURNING "id";
-- args: 1, NULL, NULL, 1, "new", 0, "", 2030-01-02T03:04:05Z, NULL
COMMIT;
-- result: 1 rows

-- == a reference out of reach [member]
BEGIN;
SELECT gormown_new.column1, CASE WHEN EXISTS (SELECT 1
    FROM "projects" AS gormown_a
    WHERE "gormown_a"."id" = gormown_new.column2 AND "gormown_a"."owner_id" = gormown_new.column3)
  THEN 1 ELSE 0 END
  FROM (VALUES (-1, (SELECT "project_id"
        FROM "tasks"
        WHERE false), (SELECT "owner_id"
        FROM "projects"
        WHERE false)), (0, $1, $2)) AS gormown_new
  WHERE gormown_new.column1 >= 0;
-- args: 3, 1
ROLLBACK;
-- error: gormown: denied: create Task.ProjectID: the key points at no Project that the caller may read; point it at one that they may read
-- refusal: entity="Task" action="create" field="ProjectID" permission="TABLE_Project_READ_SYSTEM" role="" rule=""

-- == BaseEntity [user with a uuid]
BEGIN;
INSERT INTO "notes" ("id","owning_user_id","owning_team_id","created_at","updated_at","created_by_id","updated_by_id","body")
  VALUES ($1,$2,$3,$4,$5,$6,$7,$8);
-- args: "<new uuid>", "aaaaaaaa-0000-4000-8000-000000000001", "dddddddd-0000-4000-8000-000000000001", 2030-01-02T03:04:05Z, 2030-01-02T03:04:05Z, "aaaaaaaa-0000-4000-8000-000000000001", "aaaaaaaa-0000-4000-8000-000000000001", "new"
COMMIT;
-- result: 1 rows

-- == BaseEntity [system]
BEGIN;
INSERT INTO "notes" ("id","owning_user_id","owning_team_id","created_at","updated_at","created_by_id","updated_by_id","body")
  VALUES ($1,$2,$3,$4,$5,$6,$7,$8);
-- args: "<new uuid>", NULL, NULL, 2030-01-02T03:04:05Z, 2030-01-02T03:04:05Z, NULL, NULL, "new"
COMMIT;
-- result: 1 rows

-- == RETURNING [member]
BEGIN;
INSERT INTO "projects" ("owner_id","team_id","name","budget")
  VALUES ($1,$2,$3,$4)
  RETURNING  "projects"."id" AS "id", CASE WHEN "projects"."owner_id" = $5
  THEN "projects"."owner_id" END AS "owner_id", CASE WHEN "projects"."owner_id" = $6
  THEN "projects"."team_id" END AS "team_id", CASE WHEN "projects"."owner_id" = $7
  THEN "projects"."name" END AS "name", CASE WHEN 1 = 0 THEN "projects"."budget" END AS "budget";
-- args: 1, NULL, "new", 0, 1, 1, 1
COMMIT;
-- result: 1 rows

-- == RETURNING [treasurer of one team]
BEGIN;
INSERT INTO "projects" ("owner_id","team_id","name","budget")
  VALUES ($1,$2,$3,$4)
  RETURNING  "projects"."id" AS "id", CASE WHEN ("projects"."owner_id" = $5
    OR "projects"."team_id" IN ($6, $7)) THEN "projects"."owner_id" END AS "owner_id",
  CASE WHEN ("projects"."owner_id" = $8 OR "projects"."team_id" IN ($9, $10))
  THEN "projects"."team_id" END AS "team_id", CASE WHEN ("projects"."owner_id" = $11
    OR "projects"."team_id" IN ($12, $13)) THEN "projects"."name" END AS "name",
  CASE WHEN (("projects"."owner_id" = $14 OR "projects"."team_id" IN ($15, $16))
    AND "projects"."team_id" IN ($17)) THEN "projects"."budget" END AS "budget";
-- args: 1, 10, "new", 0, 1, "10", "20", 1, "10", "20", 1, "10", "20", 1, "10", "20", "10"
COMMIT;
-- result: 1 rows

-- == RETURNING [writer who cannot read]
BEGIN;
INSERT INTO "projects" ("owner_id","team_id","name","budget")
  VALUES ($1,$2,$3,$4)
  RETURNING  "projects"."id" AS "id", CASE WHEN 1 = 0 THEN "projects"."owner_id" END AS "owner_id",
  CASE WHEN 1 = 0 THEN "projects"."team_id" END AS "team_id", CASE WHEN 1 = 0
  THEN "projects"."name" END AS "name", CASE WHEN 1 = 0 THEN "projects"."budget" END AS "budget";
-- args: 1, NULL, "new", 0
COMMIT;
-- result: 1 rows

-- == FirstOrCreate [member]
SELECT * FROM "tasks"
  WHERE ("tasks"."owner_id" = $1 OR "tasks"."reviewer_id" = $2) AND ("tasks"."title" = $3
    AND "tasks"."deleted_at" IS NULL)
  ORDER BY "tasks"."id" LIMIT $4;
-- args: 1, 1, "new", 1
BEGIN;
INSERT INTO "tasks" ("owner_id","reviewer_id","team_id","project_id","title","number","kind","created_at","deleted_at")
  VALUES ($1,$2,$3,$4,$5,$6,$7,$8,$9)
  RETURNING "id";
-- args: 1, NULL, NULL, NULL, "new", 0, "", 2030-01-02T03:04:05Z, NULL
COMMIT;
-- result: 1 rows

-- == an expression as the owner [member]
BEGIN;
ROLLBACK;
-- error: gormown: statement cannot be scoped: create Task.OwnerID: the new owner is not given as an integer, so it cannot be judged; pass the id itself
-- refusal: entity="Task" action="create" field="OwnerID" permission="" role="" rule=""

-- == in a transaction [member]
BEGIN;
SELECT gormown_new.column1, CASE WHEN EXISTS (SELECT 1
    FROM "tasks" AS gormown_a
    WHERE "gormown_a"."id" = gormown_new.column2 AND ("gormown_a"."owner_id" = gormown_new.column3
      OR "gormown_a"."reviewer_id" = gormown_new.column4)) THEN 1 ELSE 0 END
  FROM (VALUES (-1, (SELECT "task_id"
        FROM "comments"
        WHERE false), (SELECT "owner_id"
        FROM "tasks"
        WHERE false), (SELECT "reviewer_id"
        FROM "tasks"
        WHERE false)), (0, $1, $2, $3)) AS gormown_new
  WHERE gormown_new.column1 >= 0;
-- args: 1, 1, 1
INSERT INTO "comments" ("task_id","body") VALUES ($1,$2) RETURNING "id";
-- args: 1, ""
COMMIT;
-- result: ok

-- == without the default transaction [member]
SELECT gormown_new.column1, CASE WHEN EXISTS (SELECT 1
    FROM "tasks" AS gormown_a
    WHERE "gormown_a"."id" = gormown_new.column2 AND ("gormown_a"."owner_id" = gormown_new.column3
      OR "gormown_a"."reviewer_id" = gormown_new.column4)) THEN 1 ELSE 0 END
  FROM (VALUES (-1, (SELECT "task_id"
        FROM "comments"
        WHERE false), (SELECT "owner_id"
        FROM "tasks"
        WHERE false), (SELECT "reviewer_id"
        FROM "tasks"
        WHERE false)), (0, $1, $2, $3)) AS gormown_new
  WHERE gormown_new.column1 >= 0;
-- args: 1, 1, 1
INSERT INTO "comments" ("task_id","body") VALUES ($1,$2) RETURNING "id";
-- args: 1, ""
-- result: 1 rows
