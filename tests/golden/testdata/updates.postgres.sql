-- == Update [member]
BEGIN;
UPDATE "tasks"
  SET "title"=$1
  WHERE  ("tasks"."owner_id" = $2 OR "tasks"."reviewer_id" = $3) AND ("tasks"."deleted_at" IS NULL
    AND "id" = $4);
-- args: "x", 1, 1, 1
COMMIT;
-- result: 1 rows

-- == Update [lead]
BEGIN;
UPDATE "tasks"
  SET "title"=$1
  WHERE  ("tasks"."owner_id" = $2 OR "tasks"."reviewer_id" = $3 OR "tasks"."team_id" IN ($4))
  AND ("tasks"."deleted_at" IS NULL AND "id" = $5);
-- args: "x", 1, 1, "10", 1
COMMIT;
-- result: 1 rows

-- == Update [lead in one team]
BEGIN;
UPDATE "tasks"
  SET "title"=$1
  WHERE  ("tasks"."owner_id" = $2 OR "tasks"."reviewer_id" = $3 OR "tasks"."team_id" IN ($4))
  AND ("tasks"."deleted_at" IS NULL AND "id" = $5);
-- args: "x", 1, 1, "10", 1
COMMIT;
-- result: 1 rows

-- == Update [writer who cannot read]
BEGIN;
UPDATE "tasks"
  SET "title"=$1
  WHERE  ("tasks"."owner_id" = $2 OR "tasks"."reviewer_id" = $3) AND ("tasks"."deleted_at" IS NULL
    AND "id" = $4);
-- args: "x", 1, 1, 1
COMMIT;
-- result: 1 rows

-- == Update [auditor]
BEGIN;
ROLLBACK;
-- error: gormown: denied: update Task: the caller has no grant to update it; give one of the caller's roles TABLE_Task_UPDATE_USER or a wider level
-- refusal: entity="Task" action="update" field="" permission="TABLE_Task_UPDATE_USER" role="" rule=""

-- == Update [admin]
BEGIN;
UPDATE "tasks" SET "title"=$1 WHERE "tasks"."deleted_at" IS NULL AND "id" = $2;
-- args: "x", 1
COMMIT;
-- result: 1 rows

-- == Update [system]
BEGIN;
UPDATE "tasks" SET "title"=$1 WHERE "tasks"."deleted_at" IS NULL AND "id" = $2;
-- args: "x", 1
COMMIT;
-- result: 1 rows

-- == Update [no principal]
BEGIN;
ROLLBACK;
-- error: gormown: no principal: update Task: the statement's context names no caller; pass db.WithContext a context from gormown.WithPrincipal (with Gin, c.Request.Context()), or from gormown.AsSystem for trusted work
-- refusal: entity="Task" action="update" field="" permission="" role="" rule=""

-- == a row out of reach [member]
BEGIN;
UPDATE "tasks"
  SET "title"=$1
  WHERE  ("tasks"."owner_id" = $2 OR "tasks"."reviewer_id" = $3) AND ("tasks"."deleted_at" IS NULL
    AND "id" = $4);
-- args: "x", 1, 1, 3
COMMIT;
-- result: 0 rows

-- == a row that is only readable [member and watcher]
BEGIN;
UPDATE "tasks"
  SET "title"=$1
  WHERE  ("tasks"."owner_id" = $2 OR "tasks"."reviewer_id" = $3) AND ("tasks"."deleted_at" IS NULL
    AND "id" = $4);
-- args: "x", 1, 1, 2
 SELECT CASE WHEN (("tasks"."owner_id" = $1 OR "tasks"."reviewer_id" = $2)) IS NOT TRUE
  THEN 0 END FROM "tasks"
  WHERE (("tasks"."owner_id" = $3 OR "tasks"."reviewer_id" = $4 OR "tasks"."team_id" IN ($5))
    AND (("tasks"."owner_id" = $6 OR "tasks"."reviewer_id" = $7)) IS NOT TRUE)
  AND ("tasks"."deleted_at" IS NULL AND "id" = $8) LIMIT 1;
-- args: 1, 1, 1, 1, "10", 1, 1, 2
ROLLBACK;
-- error: gormown: denied: update Task: the row is beyond the caller's grants to update; it takes TABLE_Task_UPDATE_TEAM
-- refusal: entity="Task" action="update" field="" permission="TABLE_Task_UPDATE_TEAM" role="" rule=""

-- == Updates of a struct [member]
BEGIN;
UPDATE "projects" SET "name"=$1 WHERE  "projects"."owner_id" = $2 AND ("id" = $3);
-- args: "x", 1, 1
COMMIT;
-- result: 1 rows

-- == many rows with Or [lead]
BEGIN;
UPDATE "projects"
  SET "name"=$1
  WHERE  ("projects"."owner_id" = $2 OR "projects"."team_id" IN ($3)) AND (id = 3
    OR id = 1);
-- args: "x", 1, "10"
COMMIT;
-- result: 1 rows

-- == no condition [member]
BEGIN;
ROLLBACK;
-- error: WHERE conditions required

-- == UpdateColumn with an expression [member]
BEGIN;
UPDATE "tasks"
  SET "title"=title || $1
  WHERE  ("tasks"."owner_id" = $2 OR "tasks"."reviewer_id" = $3) AND ("tasks"."deleted_at" IS NULL
    AND "id" = $4);
-- args: "!", 1, 1, 1
COMMIT;
-- result: 1 rows

-- == a value from a subquery [member]
BEGIN;
UPDATE "tasks"
  SET "title"=(SELECT max(name)
    FROM  (SELECT "projects"."id" AS "id", "projects"."owner_id" AS "owner_id", "projects"."team_id" AS "team_id", "projects"."name" AS "name",
      CASE WHEN 1 = 0 THEN "projects"."budget" END AS "budget"
      FROM "projects" AS "projects"
      WHERE "projects"."owner_id" = $1) AS "projects" )
  WHERE  ("tasks"."owner_id" = $2 OR "tasks"."reviewer_id" = $3) AND ("tasks"."deleted_at" IS NULL
    AND "id" = $4);
-- args: 1, 1, 1, 1
COMMIT;
-- result: 1 rows

-- == Table [member]
BEGIN;
UPDATE "tasks" SET "title"=$1 WHERE  ("tasks"."owner_id" = $2 OR "tasks"."reviewer_id" = $3) AND (id = $4);
-- args: "x", 1, 1, 1
COMMIT;
-- result: 1 rows

-- == FROM [member]
BEGIN;
UPDATE "tasks"
  SET "title"=$1
  FROM  (SELECT "projects"."id" AS "id", "projects"."owner_id" AS "owner_id", "projects"."team_id" AS "team_id", "projects"."name" AS "name",
    CASE WHEN 1 = 0 THEN "projects"."budget" END AS "budget"
    FROM "projects" AS "projects"
    WHERE "projects"."owner_id" = $2) AS "projects"
   WHERE  ("tasks"."owner_id" = $3 OR "tasks"."reviewer_id" = $4) AND (projects.id = project_id
    AND "tasks"."deleted_at" IS NULL);
-- args: "x", 1, 1, 1
COMMIT;
-- result: 1 rows

-- == a filter on a masked column [member]
BEGIN;
UPDATE "projects"
  SET "name"=$1
  WHERE  "projects"."owner_id" = $2 AND ( CASE WHEN 1 = 0 THEN "projects"."budget" END  > $3);
-- args: "x", 1, 50
COMMIT;
-- result: 0 rows

-- == a filter on a masked column [treasurer of one team]
BEGIN;
UPDATE "projects"
  SET "name"=$1
  WHERE  ("projects"."owner_id" = $2 OR "projects"."team_id" IN ($3, $4))
  AND ( ("projects"."team_id" IN ($5)) AND (budget > $6));
-- args: "x", 1, "10", "20", "10", 50
COMMIT;
-- result: 2 rows

-- == a copy of a masked column [member]
BEGIN;
ROLLBACK;
-- error: gormown: denied: update Project.Budget: the write computes with "budget", which the caller may not read; pass the new value itself
-- refusal: entity="Project" action="update" field="Budget" permission="" role="" rule=""

-- == a copy of a masked column [treasurer of one team]
BEGIN;
UPDATE "projects"
  SET "name"=CAST( CASE WHEN "projects"."team_id" = ANY($1) THEN "projects"."budget" END  AS text)
  WHERE  (("projects"."owner_id" = $2 OR "projects"."team_id" = ANY($3))
    AND "projects"."team_id" = ANY($4)) AND ("id" = $5);
-- args: "{\"10\"}", 1, "{\"10\",\"20\"}", "{\"10\"}", 1
COMMIT;
-- result: 1 rows

-- == a protected field [member]
BEGIN;
ROLLBACK;
-- error: gormown: denied: update Project.Budget: the caller may not write the field; leave it out, or give the caller one of the roles finance
-- refusal: entity="Project" action="update" field="Budget" permission="" role="" rule="writeroles finance"

-- == a protected field [treasurer of one team]
BEGIN;
UPDATE "projects"
  SET "budget"=CASE WHEN "projects"."team_id" IN ($1) THEN $2 ELSE "projects"."budget" END
  WHERE  (("projects"."owner_id" = $3 OR "projects"."team_id" IN ($4, $5))
    AND ("projects"."team_id" IN ($6) OR ("projects"."team_id" IN ($7) AND "projects"."budget" IS NOT DISTINCT FROM $8)))
  AND ("id" = $9);
-- args: "10", 7, 1, "10", "20", "10", "10", 7, 1
COMMIT;
-- result: 1 rows

-- == a protected field in another team [treasurer of one team]
BEGIN;
UPDATE "projects"
  SET "budget"=CASE WHEN "projects"."team_id" IN ($1) THEN $2 ELSE "projects"."budget" END
  WHERE  (("projects"."owner_id" = $3 OR "projects"."team_id" IN ($4, $5))
    AND ("projects"."team_id" IN ($6) OR ("projects"."team_id" IN ($7) AND "projects"."budget" IS NOT DISTINCT FROM $8)))
  AND ("id" = $9);
-- args: "10", 7, 1, "10", "20", "10", "10", 7, 3
 SELECT CASE WHEN (("projects"."owner_id" = $1 OR "projects"."team_id" IN ($2, $3))) IS NOT TRUE
  THEN 0 WHEN (("projects"."team_id" IN ($4) OR ("projects"."team_id" IN ($5)
        AND "projects"."budget" IS NOT DISTINCT FROM $6))) IS NOT TRUE THEN 1 END
  FROM "projects"
  WHERE (("projects"."owner_id" = $7 OR "projects"."team_id" IN ($8, $9))
    AND ((("projects"."owner_id" = $10 OR "projects"."team_id" IN ($11, $12))
        AND ("projects"."team_id" IN ($13) OR ("projects"."team_id" IN ($14) AND "projects"."budget" IS NOT DISTINCT FROM $15)))) IS NOT TRUE)
  AND ("id" = $16) LIMIT 1;
-- args: 1, "10", "20", "10", "10", 7, 1, "10", "20", 1, "10", "20", "10", "10", 7, 3
ROLLBACK;
-- error: gormown: denied: update Project.Budget: the caller may not write the field; leave it out, or give the caller one of the roles finance
-- refusal: entity="Project" action="update" field="Budget" permission="" role="" rule="writeroles finance"

-- == a read-only field [member]
BEGIN;
UPDATE "tasks"
  SET "number"="tasks"."number"
  WHERE  (("tasks"."owner_id" = $1 OR "tasks"."reviewer_id" = $2) AND "tasks"."number" IS NOT DISTINCT FROM $3)
  AND ("tasks"."deleted_at" IS NULL AND "id" = $4);
-- args: 1, 1, 7, 1
 SELECT CASE WHEN (("tasks"."owner_id" = $1 OR "tasks"."reviewer_id" = $2)) IS NOT TRUE
  THEN 0 WHEN ("tasks"."number" IS NOT DISTINCT FROM $3) IS NOT TRUE THEN 1 END
  FROM "tasks"
  WHERE (("tasks"."owner_id" = $4 OR "tasks"."reviewer_id" = $5) AND ((("tasks"."owner_id" = $6
          OR "tasks"."reviewer_id" = $7) AND "tasks"."number" IS NOT DISTINCT FROM $8)) IS NOT TRUE)
  AND ("tasks"."deleted_at" IS NULL AND "id" = $9) LIMIT 1;
-- args: 1, 1, 7, 1, 1, 1, 1, 7, 1
ROLLBACK;
-- error: gormown: denied: update Task.Number: the field is uireadonly; leave it out, set it in a hook, or use gormown.Unlock in service code
-- refusal: entity="Task" action="update" field="Number" permission="" role="" rule=""

-- == a create-only field [member]
BEGIN;
UPDATE "tasks"
  SET "kind"="tasks"."kind"
  WHERE  (("tasks"."owner_id" = $1 OR "tasks"."reviewer_id" = $2) AND CAST("tasks"."kind" AS text) COLLATE "C" IS NOT DISTINCT FROM CAST(CASE WHEN false
      THEN "tasks"."kind" ELSE $3 END AS text) COLLATE "C") AND ("tasks"."deleted_at" IS NULL
    AND "id" = $4);
-- args: 1, 1, "x", 1
 SELECT CASE WHEN (("tasks"."owner_id" = $1 OR "tasks"."reviewer_id" = $2)) IS NOT TRUE
  THEN 0 WHEN (CAST("tasks"."kind" AS text) COLLATE "C" IS NOT DISTINCT FROM CAST(CASE WHEN false
      THEN "tasks"."kind" ELSE $3 END AS text) COLLATE "C") IS NOT TRUE THEN 1 END
  FROM "tasks"
  WHERE (("tasks"."owner_id" = $4 OR "tasks"."reviewer_id" = $5) AND ((("tasks"."owner_id" = $6
          OR "tasks"."reviewer_id" = $7) AND CAST("tasks"."kind" AS text) COLLATE "C" IS NOT DISTINCT FROM CAST(CASE WHEN false
          THEN "tasks"."kind" ELSE $8 END AS text) COLLATE "C")) IS NOT TRUE) AND ("tasks"."deleted_at" IS NULL
    AND "id" = $9) LIMIT 1;
-- args: 1, 1, "x", 1, 1, 1, 1, "x", 1
ROLLBACK;
-- error: gormown: denied: update Task.Kind: the field is uicreateonly and cannot change; leave it out, set it in a hook, or use gormown.Unlock in service code
-- refusal: entity="Task" action="update" field="Kind" permission="" role="" rule=""

-- == a new owner [member]
BEGIN;
UPDATE "tasks"
  SET "owner_id"=$1
  WHERE  (("tasks"."owner_id" = $2 OR "tasks"."reviewer_id" = $3) AND "tasks"."owner_id" IS NOT DISTINCT FROM $4)
  AND ("tasks"."deleted_at" IS NULL AND "id" = $5);
-- args: 2, 1, 1, 2, 1
 SELECT CASE WHEN (("tasks"."owner_id" = $1 OR "tasks"."reviewer_id" = $2)) IS NOT TRUE
  THEN 0 WHEN ("tasks"."owner_id" IS NOT DISTINCT FROM $3) IS NOT TRUE THEN 1 END
  FROM "tasks"
  WHERE (("tasks"."owner_id" = $4 OR "tasks"."reviewer_id" = $5) AND ((("tasks"."owner_id" = $6
          OR "tasks"."reviewer_id" = $7) AND "tasks"."owner_id" IS NOT DISTINCT FROM $8)) IS NOT TRUE)
  AND ("tasks"."deleted_at" IS NULL AND "id" = $9) LIMIT 1;
-- args: 1, 1, 2, 1, 1, 1, 1, 2, 1
ROLLBACK;
-- error: gormown: denied: assign Task.OwnerID: the caller may not give the row to another user or displace an owner; it takes TABLE_Task_ASSIGN_USER
-- refusal: entity="Task" action="assign" field="OwnerID" permission="TABLE_Task_ASSIGN_USER" role="" rule=""

-- == a new owner [giver]
BEGIN;
UPDATE "tasks"
  SET "owner_id"=$1
  WHERE  ("tasks"."owner_id" = $2 OR "tasks"."reviewer_id" = $3) AND ("tasks"."deleted_at" IS NULL
    AND "id" = $4);
-- args: 2, 1, 1, 1
COMMIT;
-- result: 1 rows

-- == a new owner [lead]
BEGIN;
UPDATE "tasks"
  SET "owner_id"=$1
  WHERE  ("tasks"."owner_id" = $2 OR "tasks"."reviewer_id" = $3 OR "tasks"."team_id" IN ($4))
  AND ("tasks"."deleted_at" IS NULL AND "id" = $5);
-- args: 2, 1, 1, "10", 1
COMMIT;
-- result: 1 rows

-- == a new owner [admin]
BEGIN;
UPDATE "tasks" SET "owner_id"=$1 WHERE "tasks"."deleted_at" IS NULL AND "id" = $2;
-- args: 2, 1
COMMIT;
-- result: 1 rows

-- == a new team [lead]
BEGIN;
UPDATE "tasks"
  SET "team_id"=$1
  WHERE  (("tasks"."owner_id" = $2 OR "tasks"."reviewer_id" = $3 OR "tasks"."team_id" IN ($4))
    AND "tasks"."team_id" IS NOT DISTINCT FROM $5) AND ("tasks"."deleted_at" IS NULL
    AND "id" = $6);
-- args: 20, 1, 1, "10", 20, 1
 SELECT CASE WHEN (("tasks"."owner_id" = $1 OR "tasks"."reviewer_id" = $2
      OR "tasks"."team_id" IN ($3))) IS NOT TRUE THEN 0 WHEN ("tasks"."team_id" IS NOT DISTINCT FROM $4) IS NOT TRUE
  THEN 1 END FROM "tasks"
  WHERE (("tasks"."owner_id" = $5 OR "tasks"."reviewer_id" = $6 OR "tasks"."team_id" IN ($7))
    AND ((("tasks"."owner_id" = $8 OR "tasks"."reviewer_id" = $9 OR "tasks"."team_id" IN ($10))
        AND "tasks"."team_id" IS NOT DISTINCT FROM $11)) IS NOT TRUE) AND ("tasks"."deleted_at" IS NULL
    AND "id" = $12) LIMIT 1;
-- args: 1, 1, "10", 20, 1, 1, "10", 1, 1, "10", 20, 1
ROLLBACK;
-- error: gormown: denied: assign Task.TeamID: the caller may not make this change of team; it takes TABLE_Task_ASSIGN_SYSTEM
-- refusal: entity="Task" action="assign" field="TeamID" permission="TABLE_Task_ASSIGN_SYSTEM" role="" rule=""

-- == a new team [treasurer of one team]
BEGIN;
UPDATE "tasks"
  SET "team_id"=$1
  WHERE  ("tasks"."owner_id" = $2 OR "tasks"."reviewer_id" = $3 OR "tasks"."team_id" IN ($4, $5))
  AND ("tasks"."deleted_at" IS NULL AND "id" = $6);
-- args: 20, 1, 1, "10", "20", 1
COMMIT;
-- result: 1 rows

-- == no owner [lead]
BEGIN;
UPDATE "tasks"
  SET "owner_id"=$1,"team_id"=$2
  WHERE  (("tasks"."owner_id" = $3 OR "tasks"."reviewer_id" = $4 OR "tasks"."team_id" IN ($5))
    AND ((("tasks"."owner_id" IS NULL OR "tasks"."owner_id" = $6) AND ("tasks"."team_id" IS NULL
          OR "tasks"."team_id" = $7)) OR (("tasks"."reviewer_id" IS NULL OR "tasks"."reviewer_id" = $8)) IS NOT TRUE))
  AND ("tasks"."deleted_at" IS NULL AND "id" = $9);
-- args: NULL, NULL, 1, 1, "10", 0, 0, 0, 1
 SELECT CASE WHEN (("tasks"."owner_id" = $1 OR "tasks"."reviewer_id" = $2
      OR "tasks"."team_id" IN ($3))) IS NOT TRUE THEN 0 WHEN (((("tasks"."owner_id" IS NULL
          OR "tasks"."owner_id" = $4) AND ("tasks"."team_id" IS NULL OR "tasks"."team_id" = $5))
      OR (("tasks"."reviewer_id" IS NULL OR "tasks"."reviewer_id" = $6)) IS NOT TRUE)) IS NOT TRUE
  THEN 1 END FROM "tasks"
  WHERE (("tasks"."owner_id" = $7 OR "tasks"."reviewer_id" = $8 OR "tasks"."team_id" IN ($9))
    AND ((("tasks"."owner_id" = $10 OR "tasks"."reviewer_id" = $11 OR "tasks"."team_id" IN ($12))
        AND ((("tasks"."owner_id" IS NULL OR "tasks"."owner_id" = $13) AND ("tasks"."team_id" IS NULL
              OR "tasks"."team_id" = $14)) OR (("tasks"."reviewer_id" IS NULL OR "tasks"."reviewer_id" = $15)) IS NOT TRUE))) IS NOT TRUE)
  AND ("tasks"."deleted_at" IS NULL AND "id" = $16) LIMIT 1;
-- args: 1, 1, "10", 0, 0, 0, 1, 1, "10", 1, 1, "10", 0, 0, 0, 1
ROLLBACK;
-- error: gormown: denied: update Task.OwnerID: the row would have no owner; keep an owner field set: load the row before Save, or use Updates
-- refusal: entity="Task" action="update" field="OwnerID" permission="" role="" rule=""

-- == a new key [member]
BEGIN;
UPDATE "tasks"
  SET "id"=$1 WHERE  ("tasks"."owner_id" = $2 OR "tasks"."reviewer_id" = $3)
  AND ("tasks"."deleted_at" IS NULL AND "id" = $4);
-- args: 9, 1, 1, 1
COMMIT;
-- result: 1 rows

-- == a new parent [member]
BEGIN;
UPDATE "comments"
  SET "task_id"=$1
  WHERE  (EXISTS (SELECT 1
      FROM "tasks" AS gormown_a
      WHERE "gormown_a"."id" = "comments"."task_id" AND ("gormown_a"."owner_id" = $2
        OR "gormown_a"."reviewer_id" = $3)) AND EXISTS (SELECT 1
      FROM "tasks" AS gormown_a
      WHERE "gormown_a"."id" = $4 AND ("gormown_a"."owner_id" = $5 OR "gormown_a"."reviewer_id" = $6))
    AND ("comments"."task_id" IS NOT DISTINCT FROM $7 OR EXISTS (SELECT 1
        FROM "tasks" AS gormown_a
        WHERE "gormown_a"."id" = $8 AND ("gormown_a"."owner_id" = $9 OR "gormown_a"."reviewer_id" = $10))))
  AND ("id" = $11);
-- args: 2, 1, 1, 2, 1, 1, 2, 2, 1, 1, 1
 SELECT CASE WHEN (EXISTS (SELECT 1
      FROM "tasks" AS gormown_a
      WHERE "gormown_a"."id" = "comments"."task_id" AND ("gormown_a"."owner_id" = $1
        OR "gormown_a"."reviewer_id" = $2))) IS NOT TRUE THEN 0 WHEN ((EXISTS (SELECT 1
        FROM "tasks" AS gormown_a
        WHERE "gormown_a"."id" = "comments"."task_id" AND ("gormown_a"."owner_id" = $3
          OR "gormown_a"."reviewer_id" = $4)) AND EXISTS (SELECT 1
        FROM "tasks" AS gormown_a
        WHERE "gormown_a"."id" = $5 AND ("gormown_a"."owner_id" = $6 OR "gormown_a"."reviewer_id" = $7)))) IS NOT TRUE
  THEN 1 WHEN (("comments"."task_id" IS NOT DISTINCT FROM $8 OR EXISTS (SELECT 1
        FROM "tasks" AS gormown_a
        WHERE "gormown_a"."id" = $9 AND ("gormown_a"."owner_id" = $10 OR "gormown_a"."reviewer_id" = $11)))) IS NOT TRUE
  THEN 2 END FROM "comments"
  WHERE (EXISTS (SELECT 1
      FROM "tasks" AS gormown_a
      WHERE "gormown_a"."id" = "comments"."task_id" AND ("gormown_a"."owner_id" = $12
        OR "gormown_a"."reviewer_id" = $13)) AND ((EXISTS (SELECT 1
          FROM "tasks" AS gormown_a
          WHERE "gormown_a"."id" = "comments"."task_id" AND ("gormown_a"."owner_id" = $14
            OR "gormown_a"."reviewer_id" = $15)) AND EXISTS (SELECT 1
          FROM "tasks" AS gormown_a
          WHERE "gormown_a"."id" = $16 AND ("gormown_a"."owner_id" = $17 OR "gormown_a"."reviewer_id" = $18))
        AND ("comments"."task_id" IS NOT DISTINCT FROM $19 OR EXISTS (SELECT 1
            FROM "tasks" AS gormown_a
            WHERE "gormown_a"."id" = $20 AND ("gormown_a"."owner_id" = $21 OR "gormown_a"."reviewer_id" = $22))))) IS NOT TRUE)
  AND ("id" = $23) LIMIT 1;
-- args: 1, 1, 1, 1, 2, 1, 1, 2, 2, 1, 1, 1, 1, 1, 1, 2, 1, 1, 2, 2, 1, 1, 1
ROLLBACK;
-- error: gormown: denied: update Comment.TaskID: the changed row fails the policy's wall: read on the parent Task; give TaskID a value that it admits
-- refusal: entity="Comment" action="update" field="TaskID" permission="" role="" rule="read on the parent Task"

-- == a new parent [lead]
BEGIN;
UPDATE "comments"
  SET "task_id"=$1
  WHERE  (EXISTS (SELECT 1
      FROM "tasks" AS gormown_a
      WHERE "gormown_a"."id" = "comments"."task_id" AND ("gormown_a"."owner_id" = $2
        OR "gormown_a"."reviewer_id" = $3 OR "gormown_a"."team_id" IN ($4))) AND EXISTS
    (SELECT 1 FROM "tasks" AS gormown_a
      WHERE "gormown_a"."id" = $5 AND ("gormown_a"."owner_id" = $6 OR "gormown_a"."reviewer_id" = $7
        OR "gormown_a"."team_id" IN ($8))) AND ("comments"."task_id" IS NOT DISTINCT FROM $9
      OR EXISTS (SELECT 1
        FROM "tasks" AS gormown_a
        WHERE "gormown_a"."id" = $10 AND ("gormown_a"."owner_id" = $11 OR "gormown_a"."reviewer_id" = $12
          OR "gormown_a"."team_id" IN ($13))))) AND ("id" = $14);
-- args: 2, 1, 1, "10", 2, 1, 1, "10", 2, 2, 1, 1, "10", 1
COMMIT;
-- result: 1 rows

-- == a new reference [member]
BEGIN;
UPDATE "tasks"
  SET "project_id"=$1
  WHERE  (("tasks"."owner_id" = $2 OR "tasks"."reviewer_id" = $3) AND ("tasks"."project_id" IS NOT DISTINCT FROM $4
      OR EXISTS (SELECT 1
        FROM "projects" AS gormown_a
        WHERE "gormown_a"."id" = $5 AND "gormown_a"."owner_id" = $6))) AND ("tasks"."deleted_at" IS NULL
    AND "id" = $7);
-- args: 2, 1, 1, 2, 2, 1, 1
 SELECT CASE WHEN (("tasks"."owner_id" = $1 OR "tasks"."reviewer_id" = $2)) IS NOT TRUE
  THEN 0 WHEN (("tasks"."project_id" IS NOT DISTINCT FROM $3 OR EXISTS (SELECT 1
        FROM "projects" AS gormown_a
        WHERE "gormown_a"."id" = $4 AND "gormown_a"."owner_id" = $5))) IS NOT TRUE
  THEN 1 END FROM "tasks"
  WHERE (("tasks"."owner_id" = $6 OR "tasks"."reviewer_id" = $7) AND ((("tasks"."owner_id" = $8
          OR "tasks"."reviewer_id" = $9) AND ("tasks"."project_id" IS NOT DISTINCT FROM $10
          OR EXISTS (SELECT 1
            FROM "projects" AS gormown_a
            WHERE "gormown_a"."id" = $11 AND "gormown_a"."owner_id" = $12)))) IS NOT TRUE)
  AND ("tasks"."deleted_at" IS NULL AND "id" = $13) LIMIT 1;
-- args: 1, 1, 2, 2, 1, 1, 1, 1, 1, 2, 2, 1, 1
ROLLBACK;
-- error: gormown: denied: update Task.ProjectID: the key points at no Project that the caller may read; point it at one that they may read
-- refusal: entity="Task" action="update" field="ProjectID" permission="TABLE_Project_READ_SYSTEM" role="" rule=""

-- == a new reference [lead]
BEGIN;
UPDATE "tasks"
  SET "project_id"=$1
  WHERE  (("tasks"."owner_id" = $2 OR "tasks"."reviewer_id" = $3 OR "tasks"."team_id" IN ($4))
    AND ("tasks"."project_id" IS NOT DISTINCT FROM $5 OR EXISTS (SELECT 1
        FROM "projects" AS gormown_a
        WHERE "gormown_a"."id" = $6 AND ("gormown_a"."owner_id" = $7 OR "gormown_a"."team_id" IN ($8)))))
  AND ("tasks"."deleted_at" IS NULL AND "id" = $9);
-- args: 2, 1, 1, "10", 2, 2, 1, "10", 1
COMMIT;
-- result: 1 rows

-- == BaseEntity [user with a uuid]
BEGIN;
UPDATE "notes"
  SET "body"=$1,"updated_at"=$2,"updated_by_id"=$3
  WHERE  ("notes"."owning_user_id" = $4 OR "notes"."owning_team_id" IN ($5))
  AND (id = $6);
-- args: "x", 2030-01-02T03:04:05Z, "aaaaaaaa-0000-4000-8000-000000000001", "aaaaaaaa-0000-4000-8000-000000000001", "dddddddd-0000-4000-8000-000000000001", "00000000-0000-4000-8000-000000000001"
COMMIT;
-- result: 1 rows

-- == a stamp [user with a uuid]
BEGIN;
ROLLBACK;
-- error: gormown: denied: update Note.CreatedByID: the field is createdby, which only the plugin writes; leave it out
-- refusal: entity="Note" action="update" field="CreatedByID" permission="" role="" rule=""

-- == RETURNING [member]
BEGIN;
UPDATE "projects"
  SET "name"=$1
  WHERE  "projects"."owner_id" = $2 AND (id > 0)
  RETURNING  "projects"."id" AS "id", CASE WHEN "projects"."owner_id" = $3
  THEN "projects"."owner_id" END AS "owner_id", CASE WHEN "projects"."owner_id" = $4
  THEN "projects"."team_id" END AS "team_id", CASE WHEN "projects"."owner_id" = $5
  THEN "projects"."name" END AS "name", CASE WHEN 1 = 0 THEN "projects"."budget" END AS "budget";
-- args: "x", 1, 1, 1, 1
COMMIT;
-- result: 1 rows

-- == RETURNING [treasurer of one team]
BEGIN;
UPDATE "projects"
  SET "name"=$1
  WHERE  ("projects"."owner_id" = $2 OR "projects"."team_id" IN ($3, $4))
  AND (id > 0)
  RETURNING  "projects"."id" AS "id", CASE WHEN ("projects"."owner_id" = $5
    OR "projects"."team_id" IN ($6, $7)) THEN "projects"."owner_id" END AS "owner_id",
  CASE WHEN ("projects"."owner_id" = $8 OR "projects"."team_id" IN ($9, $10))
  THEN "projects"."team_id" END AS "team_id", CASE WHEN ("projects"."owner_id" = $11
    OR "projects"."team_id" IN ($12, $13)) THEN "projects"."name" END AS "name",
  CASE WHEN (("projects"."owner_id" = $14 OR "projects"."team_id" IN ($15, $16))
    AND "projects"."team_id" IN ($17)) THEN "projects"."budget" END AS "budget";
-- args: "x", 1, "10", "20", 1, "10", "20", 1, "10", "20", 1, "10", "20", 1, "10", "20", "10"
COMMIT;
-- result: 3 rows

-- == RETURNING [writer who cannot read]
BEGIN;
UPDATE "projects"
  SET "name"=$1
  WHERE  "projects"."owner_id" = $2 AND (id > 0)
  RETURNING  "projects"."id" AS "id", CASE WHEN 1 = 0 THEN "projects"."owner_id" END AS "owner_id",
  CASE WHEN 1 = 0 THEN "projects"."team_id" END AS "team_id", CASE WHEN 1 = 0
  THEN "projects"."name" END AS "name", CASE WHEN 1 = 0 THEN "projects"."budget" END AS "budget";
-- args: "x", 1
COMMIT;
-- result: 1 rows

-- == load, edit and Save [member]
SELECT * FROM  (SELECT "projects"."id" AS "id", "projects"."owner_id" AS "owner_id", "projects"."team_id" AS "team_id", "projects"."name" AS "name",
    CASE WHEN 1 = 0 THEN "projects"."budget" END AS "budget"
    FROM "projects" AS "projects"
    WHERE "projects"."owner_id" = $1) AS "projects"
   WHERE "projects"."id" = $2
  ORDER BY "projects"."id" LIMIT $3;
-- args: 1, 1, 1
BEGIN;
UPDATE "projects"
  SET "owner_id"=$1,"team_id"=$2,"name"=$3
  WHERE  ("projects"."owner_id" = $4 AND ("projects"."owner_id" IS NOT DISTINCT FROM $5
      OR ("projects"."owner_id" IS NULL OR "projects"."owner_id" = $6)) AND "projects"."team_id" IS NOT DISTINCT FROM $7)
  AND ("id" = $8);
-- args: 1, 10, "x", 1, 1, 0, 10, 1
COMMIT;
-- result: 1 rows

-- == load, edit and Save [treasurer of one team]
SELECT * FROM  (SELECT "projects"."id" AS "id", "projects"."owner_id" AS "owner_id", "projects"."team_id" AS "team_id", "projects"."name" AS "name",
    CASE WHEN "projects"."team_id" IN ($1) THEN "projects"."budget" END AS "budget"
    FROM "projects" AS "projects"
    WHERE ("projects"."owner_id" = $2 OR "projects"."team_id" IN ($3, $4))) AS "projects"
   WHERE "projects"."id" = $5
  ORDER BY "projects"."id" LIMIT $6;
-- args: "10", 1, "10", "20", 1, 1
BEGIN;
UPDATE "projects"
  SET "owner_id"=$1,"team_id"=$2,"name"=$3,"budget"=CASE WHEN "projects"."team_id" IN ($4)
  THEN $5 ELSE "projects"."budget" END
  WHERE  (("projects"."owner_id" = $6 OR "projects"."team_id" IN ($7, $8))
    AND ("projects"."team_id" IN ($9) OR ("projects"."team_id" IN ($10) AND "projects"."budget" IS NOT DISTINCT FROM $11)))
  AND ("id" = $12);
-- args: 1, 10, "x", "10", 100, 1, "10", "20", "10", "10", 100, 1
COMMIT;
-- result: 1 rows

-- == Save of a row out of reach [member]
BEGIN;
UPDATE "projects"
  SET "owner_id"=$1,"team_id"=$2,"name"=$3
  WHERE  ("projects"."owner_id" = $4 AND ("projects"."owner_id" IS NULL OR "projects"."owner_id" = $5)
    AND ("projects"."team_id" IS NULL OR "projects"."team_id" = $6)) AND ("id" = $7);
-- args: NULL, NULL, "x", 1, 0, 0, 3
 SELECT CASE WHEN ("projects"."owner_id" = $1) IS NOT TRUE THEN 0 WHEN (("projects"."owner_id" IS NULL
      OR "projects"."owner_id" = $2)) IS NOT TRUE THEN 1 WHEN (("projects"."team_id" IS NULL
      OR "projects"."team_id" = $3)) IS NOT TRUE THEN 2 WHEN ((("projects"."owner_id" IS NULL
        OR "projects"."owner_id" = $4) AND ("projects"."team_id" IS NULL OR "projects"."team_id" = $5))) IS NOT TRUE
  THEN 3 END FROM "projects"
  WHERE ("projects"."owner_id" = $6 AND (("projects"."owner_id" = $7 AND ("projects"."owner_id" IS NULL
          OR "projects"."owner_id" = $8) AND ("projects"."team_id" IS NULL OR "projects"."team_id" = $9))) IS NOT TRUE)
  AND ("id" = $10) LIMIT 1;
-- args: 1, 0, 0, 0, 0, 1, 1, 0, 0, 3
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
ROLLBACK;
-- error: gormown: denied: update Project: the row is beyond the caller's grants to update; it takes TABLE_Project_UPDATE_SYSTEM, or TABLE_Project_UPDATE_TEAM for a row of the caller's teams
-- refusal: entity="Project" action="update" field="" permission="TABLE_Project_UPDATE_SYSTEM" role="" rule=""

-- == Save of a new key [member]
BEGIN;
UPDATE "projects"
  SET "owner_id"=$1,"team_id"=$2,"name"=$3
  WHERE  ("projects"."owner_id" = $4 AND ("projects"."owner_id" IS NULL OR "projects"."owner_id" = $5)
    AND ("projects"."team_id" IS NULL OR "projects"."team_id" = $6)) AND ("id" = $7);
-- args: NULL, NULL, "x", 1, 0, 0, 9
 SELECT CASE WHEN ("projects"."owner_id" = $1) IS NOT TRUE THEN 0 WHEN (("projects"."owner_id" IS NULL
      OR "projects"."owner_id" = $2)) IS NOT TRUE THEN 1 WHEN (("projects"."team_id" IS NULL
      OR "projects"."team_id" = $3)) IS NOT TRUE THEN 2 WHEN ((("projects"."owner_id" IS NULL
        OR "projects"."owner_id" = $4) AND ("projects"."team_id" IS NULL OR "projects"."team_id" = $5))) IS NOT TRUE
  THEN 3 END FROM "projects"
  WHERE ("projects"."owner_id" = $6 AND (("projects"."owner_id" = $7 AND ("projects"."owner_id" IS NULL
          OR "projects"."owner_id" = $8) AND ("projects"."team_id" IS NULL OR "projects"."team_id" = $9))) IS NOT TRUE)
  AND ("id" = $10) LIMIT 1;
-- args: 1, 0, 0, 0, 0, 1, 1, 0, 0, 9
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
-- args: 1, 9
INSERT INTO "projects" ("owner_id","team_id","name","budget","id")
  VALUES ($1,$2,$3,$4,$5)
  ON CONFLICT ("id") DO UPDATE
  SET "owner_id"="excluded"."owner_id","team_id"="excluded"."team_id","name"="excluded"."name","budget"="excluded"."budget"
  WHERE CASE WHEN CASE WHEN CAST(ROW("projects"."id") AS text) = ANY($6)
  THEN true ELSE CAST('gormown_unjudged_conflict' || substr(CAST(ROW("projects"."id") AS text), 1, 0) AS boolean) END
  THEN (1 = 1) END
  RETURNING "id";
-- args: 1, NULL, "x", 0, 9, "{}"
RELEASE SAVEPOINT gormown;
COMMIT;
-- result: 1 rows
