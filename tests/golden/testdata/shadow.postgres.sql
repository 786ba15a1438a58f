-- == Find [member]
SELECT 1 FROM "tasks"
  WHERE (("tasks"."id" IS NULL) IS NOT TRUE AND (("tasks"."owner_id" = $1
        OR "tasks"."reviewer_id" = $2)) IS NOT TRUE) AND ("tasks"."deleted_at" IS NULL) LIMIT 1;
-- args: 1, 1
-- finding: refused=false entity="Task" action="read" field="": its conditions admit rows that the caller may not read
SELECT * FROM "tasks" WHERE "tasks"."deleted_at" IS NULL;
-- result: 3 rows

-- == Find [user without roles]
-- finding: refused=true entity="Task" action="read" field="": the caller has no grant to read it; give one of the caller's roles TABLE_Task_READ_USER or a wider level
SELECT * FROM "tasks" WHERE "tasks"."deleted_at" IS NULL;
-- result: 3 rows

-- == Find [no principal]
-- finding: refused=true entity="Task" action="read" field="": the statement's context names no caller; pass db.WithContext a context from gormown.WithPrincipal (with Gin, c.Request.Context()), or from gormown.AsSystem for trusted work
SELECT * FROM "tasks" WHERE "tasks"."deleted_at" IS NULL;
-- result: 3 rows

-- == a masked column [member]
-- finding: refused=false entity="Project" action="read" field="Budget": it reads Budget, which would be hidden from the caller
SELECT 1 FROM "projects"
  WHERE (("projects"."id" IS NULL) IS NOT TRUE AND ("projects"."owner_id" = $1) IS NOT TRUE)
  AND ("projects"."id" = $2) LIMIT 1;
-- args: 1, 1
SELECT * FROM "projects" WHERE "projects"."id" = $1 ORDER BY "projects"."id" LIMIT $2;
-- args: 1, 1
-- result: 1 rows

-- == Joins [lead]
SELECT 1 FROM "tasks"
  LEFT JOIN "projects" "Project" ON "tasks"."project_id" = "Project"."id"
  WHERE (("tasks"."id" IS NULL) IS NOT TRUE AND (("tasks"."owner_id" = $1
        OR "tasks"."reviewer_id" = $2 OR "tasks"."team_id" IN ($3))) IS NOT TRUE)
  AND ("tasks"."deleted_at" IS NULL) LIMIT 1;
-- args: 1, 1, "10"
-- finding: refused=false entity="Task" action="read" field="": its conditions admit rows that the caller may not read
-- finding: refused=false entity="Project" action="read" field="Budget": it reads Budget, which would be hidden from the caller
SELECT 1 FROM "tasks"
  LEFT JOIN "projects" "Project" ON "tasks"."project_id" = "Project"."id"
  WHERE (("Project"."id" IS NULL) IS NOT TRUE AND (("Project"."owner_id" = $1
        OR "Project"."team_id" IN ($2))) IS NOT TRUE) AND ("tasks"."deleted_at" IS NULL) LIMIT 1;
-- args: 1, "10"
-- finding: refused=false entity="Project" action="read" field="": its conditions admit rows that the caller may not read
SELECT "tasks"."id","tasks"."owner_id","tasks"."reviewer_id","tasks"."team_id","tasks"."project_id","tasks"."title","tasks"."number","tasks"."kind","tasks"."created_at","tasks"."deleted_at","Project"."id" AS "Project__id","Project"."owner_id" AS "Project__owner_id","Project"."team_id" AS "Project__team_id","Project"."name" AS "Project__name","Project"."budget" AS "Project__budget"
  FROM "tasks"
  LEFT JOIN "projects" "Project" ON "tasks"."project_id" = "Project"."id"
  WHERE "tasks"."deleted_at" IS NULL;
-- result: 3 rows

-- == an enforced child [member]
SELECT * FROM "comments"
  WHERE EXISTS (SELECT 1
    FROM "tasks" AS gormown_a
    WHERE "gormown_a"."id" = "comments"."task_id" AND ("gormown_a"."owner_id" = $1
      OR "gormown_a"."reviewer_id" = $2));
-- args: 1, 1
-- result: 1 rows

-- == SELECT count(*) FROM tasks [member]
SELECT 1 FROM tasks
  WHERE (("tasks"."id" IS NULL) IS NOT TRUE AND (("tasks"."owner_id" = $1
        OR "tasks"."reviewer_id" = $2)) IS NOT TRUE) LIMIT 1;
-- args: 1, 1
-- finding: refused=false entity="Task" action="read" field="": its conditions admit rows that the caller may not read
SELECT count(*) FROM tasks;
-- result: 1 rows

-- == Create [member]
BEGIN;
SAVEPOINT gormown;
ROLLBACK TO SAVEPOINT gormown;
RELEASE SAVEPOINT gormown;
INSERT INTO "tasks" ("owner_id","reviewer_id","team_id","project_id","title","number","kind","created_at","deleted_at")
  VALUES ($1,$2,$3,$4,$5,$6,$7,$8,$9)
  RETURNING "id";
-- args: NULL, NULL, NULL, NULL, "new", 0, "", 2030-01-02T03:04:05Z, NULL
COMMIT;
-- result: 1 rows

-- == Create [auditor]
BEGIN;
SAVEPOINT gormown;
ROLLBACK TO SAVEPOINT gormown;
RELEASE SAVEPOINT gormown;
-- finding: refused=true entity="Task" action="create" field="": the caller has no grant to create it; give one of the caller's roles TABLE_Task_CREATE_USER or a wider level
INSERT INTO "tasks" ("owner_id","reviewer_id","team_id","project_id","title","number","kind","created_at","deleted_at")
  VALUES ($1,$2,$3,$4,$5,$6,$7,$8,$9)
  RETURNING "id";
-- args: NULL, NULL, NULL, NULL, "new", 0, "", 2030-01-02T03:04:05Z, NULL
COMMIT;
-- result: 1 rows

-- == Update [member]
BEGIN;
SAVEPOINT gormown;
 SELECT CASE WHEN (("tasks"."owner_id" = $1 OR "tasks"."reviewer_id" = $2)) IS NOT TRUE
  THEN 0 END FROM "tasks"
  WHERE (("tasks"."owner_id" = $3 OR "tasks"."reviewer_id" = $4)) IS NOT TRUE
  AND ("tasks"."deleted_at" IS NULL AND "id" = $5) LIMIT 1;
-- args: 1, 1, 1, 1, 3
ROLLBACK TO SAVEPOINT gormown;
RELEASE SAVEPOINT gormown;
-- finding: refused=false entity="Task" action="update" field="": its conditions admit rows that the caller may not change; if it meets no others, it would be refused or find nothing
UPDATE "tasks" SET "title"=$1 WHERE "tasks"."deleted_at" IS NULL AND "id" = $2;
-- args: "x", 3
COMMIT;
-- result: 1 rows

-- == a new owner [member]
BEGIN;
SAVEPOINT gormown;
 SELECT CASE WHEN (("tasks"."owner_id" = $1 OR "tasks"."reviewer_id" = $2)) IS NOT TRUE
  THEN 0 WHEN ("tasks"."owner_id" IS NOT DISTINCT FROM $3) IS NOT TRUE THEN 1 END
  FROM "tasks"
  WHERE ((("tasks"."owner_id" = $4 OR "tasks"."reviewer_id" = $5) AND "tasks"."owner_id" IS NOT DISTINCT FROM $6)) IS NOT TRUE
  AND ("tasks"."deleted_at" IS NULL AND "id" = $7) LIMIT 1;
-- args: 1, 1, 2, 1, 1, 2, 1
ROLLBACK TO SAVEPOINT gormown;
RELEASE SAVEPOINT gormown;
-- finding: refused=true entity="Task" action="assign" field="OwnerID": the caller may not give the row to another user or displace an owner; it takes TABLE_Task_ASSIGN_USER
UPDATE "tasks" SET "owner_id"=$1 WHERE "tasks"."deleted_at" IS NULL AND "id" = $2;
-- args: 2, 1
COMMIT;
-- result: 1 rows

-- == upsert [member]
BEGIN;
SAVEPOINT gormown;
SAVEPOINT gormown;
SELECT gormown_new.column1, CASE WHEN 1 = 0 THEN 1 ELSE 0 END, CASE WHEN "projects"."owner_id" = gormown_new.column2
  THEN 1 ELSE 0 END, CAST(ROW("projects"."id") AS text), "projects"."id"
  FROM (VALUES (-1, (SELECT "owner_id"
        FROM "projects"
        WHERE false), (SELECT "id"
        FROM "projects"
        WHERE false)), (0, $1, $2)) AS gormown_new JOIN "projects" ON "projects"."id" = gormown_new.column3
  WHERE gormown_new.column1 >= 0
  ORDER BY 1 FOR NO KEY UPDATE OF "projects";
-- args: 1, 3
ROLLBACK TO SAVEPOINT gormown;
RELEASE SAVEPOINT gormown;
ROLLBACK TO SAVEPOINT gormown;
RELEASE SAVEPOINT gormown;
-- finding: refused=true entity="Project" action="update" field="": the row is beyond the caller's grants to update; it takes TABLE_Project_UPDATE_SYSTEM, or TABLE_Project_UPDATE_TEAM for a row of the caller's teams
INSERT INTO "projects" ("owner_id","team_id","name","budget","id")
  VALUES ($1,$2,$3,$4,$5)
  ON CONFLICT ("id") DO UPDATE
  SET "owner_id"="excluded"."owner_id","team_id"="excluded"."team_id","name"="excluded"."name","budget"="excluded"."budget"
  RETURNING "id";
-- args: NULL, NULL, "x", 0, 3
COMMIT;
-- result: 1 rows

-- == Delete [member]
BEGIN;
SAVEPOINT gormown;
 SELECT CASE WHEN ("projects"."owner_id" = $1) IS NOT TRUE THEN 0 END
  FROM "projects"
  WHERE ("projects"."owner_id" = $2) IS NOT TRUE AND ("projects"."id" = $3) LIMIT 1;
-- args: 1, 1, 3
ROLLBACK TO SAVEPOINT gormown;
RELEASE SAVEPOINT gormown;
-- finding: refused=false entity="Project" action="delete" field="": its conditions admit rows that the caller may not change; if it meets no others, it would be refused or find nothing
DELETE FROM "projects" WHERE "projects"."id" = $1;
-- args: 3
COMMIT;
-- result: 1 rows

-- == Exec [member]
 SELECT CASE WHEN (("tasks"."owner_id" = $1 OR "tasks"."reviewer_id" = $2)) IS NOT TRUE
  THEN 0 END FROM tasks
  WHERE (("tasks"."owner_id" = $3 OR "tasks"."reviewer_id" = $4)) IS NOT TRUE LIMIT 1;
-- args: 1, 1, 1, 1
-- finding: refused=false entity="Task" action="delete" field="": its conditions admit rows that the caller may not change; if it meets no others, it would be refused or find nothing
DELETE FROM tasks;
-- result: 3 rows

-- == in a transaction [member]
BEGIN;
SAVEPOINT gormown;
SELECT 1 FROM "tasks"
  WHERE (("tasks"."id" IS NULL) IS NOT TRUE AND (("tasks"."owner_id" = $1
        OR "tasks"."reviewer_id" = $2)) IS NOT TRUE) AND (id > 1 AND "tasks"."deleted_at" IS NULL) LIMIT 1;
-- args: 1, 1
ROLLBACK TO SAVEPOINT gormown;
RELEASE SAVEPOINT gormown;
-- finding: refused=false entity="Task" action="read" field="": its conditions admit rows that the caller may not read
SELECT * FROM "tasks" WHERE id > 1 AND "tasks"."deleted_at" IS NULL;
COMMIT;
-- result: ok
