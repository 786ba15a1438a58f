-- == Create with children [member]
BEGIN;
INSERT INTO "projects" ("owner_id","team_id","name","budget") VALUES ($1,$2,$3,$4) RETURNING "id";
-- args: 1, NULL, "new", 0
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
-- args: 4, 1
INSERT INTO "tasks" ("owner_id","reviewer_id","team_id","project_id","title","number","kind","created_at","deleted_at")
  VALUES ($1,$2,$3,$4,$5,$6,$7,$8,$9)
  ON CONFLICT ("id") DO UPDATE
  SET "project_id"="excluded"."project_id"
  WHERE CASE WHEN CASE WHEN CAST(ROW("tasks"."id") AS text) = ANY($10) THEN true ELSE CAST('gormown_unjudged_conflict' || substr(CAST(ROW("tasks"."id") AS text), 1, 0) AS boolean) END
  THEN (1 = 1) END
  RETURNING "id";
-- args: 1, NULL, NULL, 4, "new", 0, "", 2030-01-02T03:04:05Z, NULL, "{}"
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
-- args: 4, 1, 1
INSERT INTO "comments" ("task_id","body")
  VALUES ($1,$2)
  ON CONFLICT ("id") DO UPDATE
  SET "task_id"="excluded"."task_id"
  WHERE CASE WHEN CASE WHEN CAST(ROW("comments"."id") AS text) = ANY($3)
  THEN true ELSE CAST('gormown_unjudged_conflict' || substr(CAST(ROW("comments"."id") AS text), 1, 0) AS boolean) END
  THEN (1 = 1) END
  RETURNING "id";
-- args: 4, "x", "{}"
COMMIT;
-- result: 1 rows

-- == Create with a new parent [member]
BEGIN;
INSERT INTO "projects" ("owner_id","team_id","name","budget")
  VALUES ($1,$2,$3,$4)
  ON CONFLICT DO NOTHING
  RETURNING "id";
-- args: 1, NULL, "new", 0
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
-- args: 4, 1
INSERT INTO "tasks" ("owner_id","reviewer_id","team_id","project_id","title","number","kind","created_at","deleted_at")
  VALUES ($1,$2,$3,$4,$5,$6,$7,$8,$9)
  RETURNING "id";
-- args: 1, NULL, NULL, 4, "new", 0, "", 2030-01-02T03:04:05Z, NULL
COMMIT;
-- result: 1 rows

-- == Create with links [member]
BEGIN;
INSERT INTO "projects" ("owner_id","team_id","name","budget") VALUES ($1,$2,$3,$4) RETURNING "id";
-- args: 1, NULL, "new", 0
SELECT gormown_new.column1, CASE WHEN 1 = 1 THEN 1 ELSE 0 END, CAST(ROW("labels"."id") AS text), "labels"."id"
  FROM (VALUES (-1, (SELECT "id"
        FROM "labels"
        WHERE false)), (0, $1)) AS gormown_new JOIN "labels" ON "labels"."id" = gormown_new.column2
  WHERE gormown_new.column1 >= 0;
-- args: 1
SELECT gormown_new.column1, CASE WHEN EXISTS (SELECT 1
    FROM "projects" AS gormown_a
    WHERE "gormown_a"."id" = "project_labels"."project_id" AND "gormown_a"."owner_id" = gormown_new.column2)
  THEN 1 ELSE 0 END, CAST(ROW("project_labels"."project_id", "project_labels"."label_id") AS text), "project_labels"."project_id", "project_labels"."label_id"
  FROM (VALUES (-1, (SELECT "owner_id"
        FROM "projects"
        WHERE false), (SELECT "project_id"
        FROM "project_labels"
        WHERE false), (SELECT "label_id"
        FROM "project_labels"
        WHERE false)), (0, $1, $2, $3)) AS gormown_new JOIN "project_labels" ON "project_labels"."project_id" = gormown_new.column3
  AND "project_labels"."label_id" = gormown_new.column4
  WHERE gormown_new.column1 >= 0;
-- args: 1, 4, 1
SELECT gormown_new.column1, CASE WHEN EXISTS (SELECT 1
    FROM "projects" AS gormown_a
    WHERE "gormown_a"."id" = gormown_new.column2 AND "gormown_a"."owner_id" = gormown_new.column3)
  THEN 1 ELSE 0 END
  FROM (VALUES (-1, (SELECT "project_id"
        FROM "project_labels"
        WHERE false), (SELECT "owner_id"
        FROM "projects"
        WHERE false)), (0, $1, $2)) AS gormown_new
  WHERE gormown_new.column1 >= 0;
-- args: 4, 1
INSERT INTO "project_labels" ("project_id","label_id") VALUES ($1,$2) ON CONFLICT DO NOTHING;
-- args: 4, 1
COMMIT;
-- result: 1 rows

-- == FullSaveAssociations [member]
BEGIN;
UPDATE "tasks"
  SET "title"=$1
  WHERE  ("tasks"."owner_id" = $2 OR "tasks"."reviewer_id" = $3) AND ("tasks"."deleted_at" IS NULL
    AND "id" = $4);
-- args: "x", 1, 1, 1
SAVEPOINT gormown;
SELECT gormown_new.column1, CASE WHEN (EXISTS (SELECT 1
      FROM "tasks" AS gormown_a
      WHERE "gormown_a"."id" = "comments"."task_id" AND ("gormown_a"."owner_id" = gormown_new.column2
        OR "gormown_a"."reviewer_id" = gormown_new.column3)) AND "comments"."task_id" IS NOT DISTINCT FROM gormown_new.column4
    AND CAST("comments"."body" AS text) COLLATE "C" IS NOT DISTINCT FROM CAST(CASE WHEN false
      THEN "comments"."body" ELSE gormown_new.column5 END AS text) COLLATE "C")
  THEN 1 ELSE 0 END, CASE WHEN (EXISTS (SELECT 1
      FROM "tasks" AS gormown_a
      WHERE "gormown_a"."id" = "comments"."task_id" AND ("gormown_a"."owner_id" = gormown_new.column6
        OR "gormown_a"."reviewer_id" = gormown_new.column7)) OR ((EXISTS (SELECT 1
          FROM "tasks" AS gormown_a
          WHERE "gormown_a"."id" = "comments"."task_id" AND ("gormown_a"."owner_id" = gormown_new.column8
            OR "gormown_a"."reviewer_id" = gormown_new.column9)) AND (EXISTS (SELECT 1
            FROM "tasks" AS gormown_a
            WHERE "gormown_a"."id" = "comments"."task_id" AND ("gormown_a"."owner_id" = gormown_new.column10
              OR "gormown_a"."reviewer_id" = gormown_new.column11))) IS NOT TRUE)) IS NOT TRUE)
  THEN 1 ELSE 0 END, CASE WHEN (EXISTS (SELECT 1
      FROM "tasks" AS gormown_a
      WHERE "gormown_a"."id" = "comments"."task_id" AND ("gormown_a"."owner_id" = gormown_new.column12
        OR "gormown_a"."reviewer_id" = gormown_new.column13)) OR ((EXISTS (SELECT 1
          FROM "tasks" AS gormown_a
          WHERE "gormown_a"."id" = "comments"."task_id" AND ("gormown_a"."owner_id" = gormown_new.column14
            OR "gormown_a"."reviewer_id" = gormown_new.column15)) AND (EXISTS (SELECT 1
            FROM "tasks" AS gormown_a
            WHERE "gormown_a"."id" = "comments"."task_id" AND ("gormown_a"."owner_id" = gormown_new.column16
              OR "gormown_a"."reviewer_id" = gormown_new.column17))) IS NOT TRUE)) IS NOT TRUE)
  THEN 1 ELSE 0 END, CASE WHEN EXISTS (SELECT 1
    FROM "tasks" AS gormown_a
    WHERE "gormown_a"."id" = "comments"."task_id" AND ("gormown_a"."owner_id" = gormown_new.column18
      OR "gormown_a"."reviewer_id" = gormown_new.column19)) THEN 1 ELSE 0 END,
  CASE WHEN (EXISTS (SELECT 1
      FROM "tasks" AS gormown_a
      WHERE "gormown_a"."id" = "comments"."task_id" AND ("gormown_a"."owner_id" = gormown_new.column20
        OR "gormown_a"."reviewer_id" = gormown_new.column21)) AND EXISTS (SELECT 1
      FROM "tasks" AS gormown_a
      WHERE "gormown_a"."id" = gormown_new.column22 AND ("gormown_a"."owner_id" = gormown_new.column23
        OR "gormown_a"."reviewer_id" = gormown_new.column24))) THEN 1 ELSE 0 END,
  CASE WHEN ("comments"."task_id" IS NOT DISTINCT FROM gormown_new.column25
    OR EXISTS (SELECT 1
      FROM "tasks" AS gormown_a
      WHERE "gormown_a"."id" = gormown_new.column26 AND ("gormown_a"."owner_id" = gormown_new.column27
        OR "gormown_a"."reviewer_id" = gormown_new.column28))) THEN 1 ELSE 0 END, CAST(ROW("comments"."id") AS text), "comments"."id"
  FROM (VALUES (-1, (SELECT "owner_id"
        FROM "tasks"
        WHERE false), (SELECT "reviewer_id"
        FROM "tasks"
        WHERE false), (SELECT "task_id"
        FROM "comments"
        WHERE false), (SELECT "body"
        FROM "comments"
        WHERE false), (SELECT "owner_id"
        FROM "tasks"
        WHERE false), (SELECT "reviewer_id"
        FROM "tasks"
        WHERE false), (SELECT "owner_id"
        FROM "tasks"
        WHERE false), (SELECT "reviewer_id"
        FROM "tasks"
        WHERE false), (SELECT "owner_id"
        FROM "tasks"
        WHERE false), (SELECT "reviewer_id"
        FROM "tasks"
        WHERE false), (SELECT "owner_id"
        FROM "tasks"
        WHERE false), (SELECT "reviewer_id"
        FROM "tasks"
        WHERE false), (SELECT "owner_id"
        FROM "tasks"
        WHERE false), (SELECT "reviewer_id"
        FROM "tasks"
        WHERE false), (SELECT "owner_id"
        FROM "tasks"
        WHERE false), (SELECT "reviewer_id"
        FROM "tasks"
        WHERE false), (SELECT "owner_id"
        FROM "tasks"
        WHERE false), (SELECT "reviewer_id"
        FROM "tasks"
        WHERE false), (SELECT "owner_id"
        FROM "tasks"
        WHERE false), (SELECT "reviewer_id"
        FROM "tasks"
        WHERE false), (SELECT "task_id"
        FROM "comments"
        WHERE false), (SELECT "owner_id"
        FROM "tasks"
        WHERE false), (SELECT "reviewer_id"
        FROM "tasks"
        WHERE false), (SELECT "task_id"
        FROM "comments"
        WHERE false), (SELECT "task_id"
        FROM "comments"
        WHERE false), (SELECT "owner_id"
        FROM "tasks"
        WHERE false), (SELECT "reviewer_id"
        FROM "tasks"
        WHERE false), (SELECT "id"
        FROM "comments"
        WHERE false)), (0, $1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, $13, $14, $15, $16, $17, $18, $19, $20, $21, $22, $23, $24, $25, $26, $27, $28)) AS gormown_new
  JOIN "comments" ON "comments"."id" = gormown_new.column29
  WHERE gormown_new.column1 >= 0
  ORDER BY 1 FOR NO KEY UPDATE OF "comments";
-- args: 1, 1, 1, "x", 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1
INSERT INTO "comments" ("task_id","body","id")
  VALUES ($1,$2,$3)
  ON CONFLICT ("id") DO UPDATE
  SET "task_id"="excluded"."task_id","body"="excluded"."body"
  WHERE CASE WHEN CASE WHEN CAST(ROW("comments"."id") AS text) = ANY($4)
  THEN true ELSE CAST('gormown_unjudged_conflict' || substr(CAST(ROW("comments"."id") AS text), 1, 0) AS boolean) END
  THEN (1 = 1) END
  RETURNING "id";
-- args: 1, "x", 1, "{\"(1)\"}"
RELEASE SAVEPOINT gormown;
COMMIT;
-- result: 1 rows

-- == Find [member]
SELECT * FROM "tasks"
  WHERE ("tasks"."owner_id" = $1 OR "tasks"."reviewer_id" = $2) AND ("tasks"."project_id" = $3
    AND "tasks"."deleted_at" IS NULL);
-- args: 1, 1, 1
-- result: ok

-- == Find through links [member]
SELECT "labels"."id","labels"."name"
  FROM "labels" JOIN ("project_labels" JOIN (SELECT) AS gormown_11 ON EXISTS
    (SELECT 1 FROM "projects" AS gormown_a
      WHERE "gormown_a"."id" = "project_labels"."project_id" AND "gormown_a"."owner_id" = $1)) ON "project_labels"."label_id" = "labels"."id"
  AND "project_labels"."project_id" = $2;
-- args: 1, 1
-- result: ok

-- == Append [member]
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
  ON CONFLICT ("id") DO UPDATE
  SET "project_id"="excluded"."project_id"
  WHERE CASE WHEN CASE WHEN CAST(ROW("tasks"."id") AS text) = ANY($10) THEN true ELSE CAST('gormown_unjudged_conflict' || substr(CAST(ROW("tasks"."id") AS text), 1, 0) AS boolean) END
  THEN (1 = 1) END
  RETURNING "id";
-- args: 1, NULL, NULL, 1, "new", 0, "", 2030-01-02T03:04:05Z, NULL, "{}"
COMMIT;
-- result: ok

-- == Append a row out of reach [member]
BEGIN;
SAVEPOINT gormown;
SELECT gormown_new.column1, CASE WHEN (("tasks"."owner_id" = gormown_new.column2
      OR "tasks"."reviewer_id" = gormown_new.column3) AND "tasks"."project_id" IS NOT DISTINCT FROM gormown_new.column4)
  THEN 1 ELSE 0 END, CASE WHEN ("tasks"."owner_id" = gormown_new.column5
    OR "tasks"."reviewer_id" = gormown_new.column6) THEN 1 ELSE 0 END, CASE WHEN ("tasks"."project_id" IS NOT DISTINCT FROM gormown_new.column7
    OR EXISTS (SELECT 1
      FROM "projects" AS gormown_a
      WHERE "gormown_a"."id" = gormown_new.column8 AND "gormown_a"."owner_id" = gormown_new.column9))
  THEN 1 ELSE 0 END, CAST(ROW("tasks"."id") AS text), "tasks"."id"
  FROM (VALUES (-1, (SELECT "owner_id"
        FROM "tasks"
        WHERE false), (SELECT "reviewer_id"
        FROM "tasks"
        WHERE false), (SELECT "project_id"
        FROM "tasks"
        WHERE false), (SELECT "owner_id"
        FROM "tasks"
        WHERE false), (SELECT "reviewer_id"
        FROM "tasks"
        WHERE false), (SELECT "project_id"
        FROM "tasks"
        WHERE false), (SELECT "project_id"
        FROM "tasks"
        WHERE false), (SELECT "owner_id"
        FROM "projects"
        WHERE false), (SELECT "id"
        FROM "tasks"
        WHERE false)), (0, $1, $2, $3, $4, $5, $6, $7, $8, $9)) AS gormown_new
  JOIN "tasks" ON "tasks"."id" = gormown_new.column10
  WHERE gormown_new.column1 >= 0
  ORDER BY 1 FOR NO KEY UPDATE OF "tasks";
-- args: 1, 1, 1, 1, 1, 1, 1, 1, 3
ROLLBACK TO SAVEPOINT gormown;
RELEASE SAVEPOINT gormown;
ROLLBACK;
-- error: gormown: denied: update Task: the row is beyond the caller's grants to update; it takes TABLE_Task_UPDATE_SYSTEM, or TABLE_Task_UPDATE_TEAM for a row of the caller's teams
-- refusal: entity="Task" action="update" field="" permission="TABLE_Task_UPDATE_SYSTEM" role="" rule=""

-- == Replace [lead]
BEGIN;
SAVEPOINT gormown;
SELECT gormown_new.column1, CASE WHEN (("tasks"."owner_id" = gormown_new.column2
      OR "tasks"."reviewer_id" = gormown_new.column3 OR "tasks"."team_id" = ANY($1))
    AND "tasks"."project_id" IS NOT DISTINCT FROM gormown_new.column4) THEN 1 ELSE 0 END,
  CASE WHEN ("tasks"."owner_id" = gormown_new.column5 OR "tasks"."reviewer_id" = gormown_new.column6
    OR "tasks"."team_id" = ANY($2)) THEN 1 ELSE 0 END, CASE WHEN ("tasks"."project_id" IS NOT DISTINCT FROM gormown_new.column7
    OR EXISTS (SELECT 1
      FROM "projects" AS gormown_a
      WHERE "gormown_a"."id" = gormown_new.column8 AND ("gormown_a"."owner_id" = gormown_new.column9
        OR "gormown_a"."team_id" = ANY($3)))) THEN 1 ELSE 0 END, CAST(ROW("tasks"."id") AS text), "tasks"."id"
  FROM (VALUES (-1, (SELECT "owner_id"
        FROM "tasks"
        WHERE false), (SELECT "reviewer_id"
        FROM "tasks"
        WHERE false), (SELECT "project_id"
        FROM "tasks"
        WHERE false), (SELECT "owner_id"
        FROM "tasks"
        WHERE false), (SELECT "reviewer_id"
        FROM "tasks"
        WHERE false), (SELECT "project_id"
        FROM "tasks"
        WHERE false), (SELECT "project_id"
        FROM "tasks"
        WHERE false), (SELECT "owner_id"
        FROM "projects"
        WHERE false), (SELECT "id"
        FROM "tasks"
        WHERE false)), (0, $4, $5, $6, $7, $8, $9, $10, $11, $12)) AS gormown_new
  JOIN "tasks" ON "tasks"."id" = gormown_new.column10
  WHERE gormown_new.column1 >= 0
  ORDER BY 1 FOR NO KEY UPDATE OF "tasks";
-- args: "{\"10\"}", "{\"10\"}", "{\"10\"}", 1, 1, 1, 1, 1, 1, 1, 1, 2
INSERT INTO "tasks" ("owner_id","reviewer_id","team_id","project_id","title","number","kind","created_at","deleted_at","id")
  VALUES ((SELECT "tasks"."owner_id"
      FROM "tasks"
      WHERE "tasks"."id" = $1),(SELECT "tasks"."reviewer_id"
      FROM "tasks"
      WHERE "tasks"."id" = $2),(SELECT "tasks"."team_id"
      FROM "tasks"
      WHERE "tasks"."id" = $3),$4,$5,(SELECT "tasks"."number"
      FROM "tasks"
      WHERE "tasks"."id" = $6),(SELECT "tasks"."kind"
      FROM "tasks"
      WHERE "tasks"."id" = $7),(SELECT "tasks"."created_at"
      FROM "tasks"
      WHERE "tasks"."id" = $8),(SELECT "tasks"."deleted_at"
      FROM "tasks"
      WHERE "tasks"."id" = $9),$10)
  ON CONFLICT ("id") DO UPDATE
  SET "project_id"="excluded"."project_id"
  WHERE CASE WHEN CASE WHEN CAST(ROW("tasks"."id") AS text) = ANY($11) THEN true ELSE CAST('gormown_unjudged_conflict' || substr(CAST(ROW("tasks"."id") AS text), 1, 0) AS boolean) END
  THEN (1 = 1) END
  RETURNING "id";
-- args: 2, 2, 2, 1, "build", 2, 2, 2, 2, 2, "{\"(2)\"}"
RELEASE SAVEPOINT gormown;
COMMIT;
BEGIN;
UPDATE "tasks"
  SET "project_id"=$1
  WHERE  ("tasks"."owner_id" = $2 OR "tasks"."reviewer_id" = $3 OR "tasks"."team_id" IN ($4))
  AND ("tasks"."id" <> $5 AND "tasks"."project_id" = $6 AND "tasks"."deleted_at" IS NULL);
-- args: NULL, 1, 1, "10", 2, 1
COMMIT;
-- result: ok

-- == Clear [member]
BEGIN;
UPDATE "tasks"
  SET "project_id"=$1
  WHERE  ("tasks"."owner_id" = $2 OR "tasks"."reviewer_id" = $3) AND ("tasks"."project_id" = $4
    AND "tasks"."deleted_at" IS NULL);
-- args: NULL, 1, 1, 1
COMMIT;
-- result: ok

-- == Append a link [member]
BEGIN;
SELECT gormown_new.column1, CASE WHEN 1 = 1 THEN 1 ELSE 0 END, CAST(ROW("labels"."id") AS text), "labels"."id"
  FROM (VALUES (-1, (SELECT "id"
        FROM "labels"
        WHERE false)), (0, $1)) AS gormown_new JOIN "labels" ON "labels"."id" = gormown_new.column2
  WHERE gormown_new.column1 >= 0;
-- args: 2
SELECT gormown_new.column1, CASE WHEN EXISTS (SELECT 1
    FROM "projects" AS gormown_a
    WHERE "gormown_a"."id" = "project_labels"."project_id" AND "gormown_a"."owner_id" = gormown_new.column2)
  THEN 1 ELSE 0 END, CAST(ROW("project_labels"."project_id", "project_labels"."label_id") AS text), "project_labels"."project_id", "project_labels"."label_id"
  FROM (VALUES (-1, (SELECT "owner_id"
        FROM "projects"
        WHERE false), (SELECT "project_id"
        FROM "project_labels"
        WHERE false), (SELECT "label_id"
        FROM "project_labels"
        WHERE false)), (0, $1, $2, $3)) AS gormown_new JOIN "project_labels" ON "project_labels"."project_id" = gormown_new.column3
  AND "project_labels"."label_id" = gormown_new.column4
  WHERE gormown_new.column1 >= 0;
-- args: 1, 1, 2
SELECT gormown_new.column1, CASE WHEN EXISTS (SELECT 1
    FROM "projects" AS gormown_a
    WHERE "gormown_a"."id" = gormown_new.column2 AND "gormown_a"."owner_id" = gormown_new.column3)
  THEN 1 ELSE 0 END
  FROM (VALUES (-1, (SELECT "project_id"
        FROM "project_labels"
        WHERE false), (SELECT "owner_id"
        FROM "projects"
        WHERE false)), (0, $1, $2)) AS gormown_new
  WHERE gormown_new.column1 >= 0;
-- args: 1, 1
INSERT INTO "project_labels" ("project_id","label_id") VALUES ($1,$2) ON CONFLICT DO NOTHING;
-- args: 1, 2
COMMIT;
-- result: ok

-- == Append a link to a row out of reach [member]
BEGIN;
SELECT gormown_new.column1, CASE WHEN 1 = 1 THEN 1 ELSE 0 END, CAST(ROW("labels"."id") AS text), "labels"."id"
  FROM (VALUES (-1, (SELECT "id"
        FROM "labels"
        WHERE false)), (0, $1)) AS gormown_new JOIN "labels" ON "labels"."id" = gormown_new.column2
  WHERE gormown_new.column1 >= 0;
-- args: 2
SELECT gormown_new.column1, CASE WHEN EXISTS (SELECT 1
    FROM "projects" AS gormown_a
    WHERE "gormown_a"."id" = "project_labels"."project_id" AND "gormown_a"."owner_id" = gormown_new.column2)
  THEN 1 ELSE 0 END, CAST(ROW("project_labels"."project_id", "project_labels"."label_id") AS text), "project_labels"."project_id", "project_labels"."label_id"
  FROM (VALUES (-1, (SELECT "owner_id"
        FROM "projects"
        WHERE false), (SELECT "project_id"
        FROM "project_labels"
        WHERE false), (SELECT "label_id"
        FROM "project_labels"
        WHERE false)), (0, $1, $2, $3)) AS gormown_new JOIN "project_labels" ON "project_labels"."project_id" = gormown_new.column3
  AND "project_labels"."label_id" = gormown_new.column4
  WHERE gormown_new.column1 >= 0;
-- args: 1, 3, 2
SELECT gormown_new.column1, CASE WHEN EXISTS (SELECT 1
    FROM "projects" AS gormown_a
    WHERE "gormown_a"."id" = gormown_new.column2 AND "gormown_a"."owner_id" = gormown_new.column3)
  THEN 1 ELSE 0 END
  FROM (VALUES (-1, (SELECT "project_id"
        FROM "project_labels"
        WHERE false), (SELECT "owner_id"
        FROM "projects"
        WHERE false)), (0, $1, $2)) AS gormown_new
  WHERE gormown_new.column1 >= 0;
-- args: 3, 1
ROLLBACK;
-- error: gormown: denied: create project_labels: the caller may not change this link; it takes update on the Project and read on the Label
-- refusal: entity="project_labels" action="create" field="" permission="" role="" rule=""

-- == Replace links [member]
BEGIN;
SELECT gormown_new.column1, CASE WHEN 1 = 1 THEN 1 ELSE 0 END, CAST(ROW("labels"."id") AS text), "labels"."id"
  FROM (VALUES (-1, (SELECT "id"
        FROM "labels"
        WHERE false)), (0, $1)) AS gormown_new JOIN "labels" ON "labels"."id" = gormown_new.column2
  WHERE gormown_new.column1 >= 0;
-- args: 2
SELECT gormown_new.column1, CASE WHEN EXISTS (SELECT 1
    FROM "projects" AS gormown_a
    WHERE "gormown_a"."id" = "project_labels"."project_id" AND "gormown_a"."owner_id" = gormown_new.column2)
  THEN 1 ELSE 0 END, CAST(ROW("project_labels"."project_id", "project_labels"."label_id") AS text), "project_labels"."project_id", "project_labels"."label_id"
  FROM (VALUES (-1, (SELECT "owner_id"
        FROM "projects"
        WHERE false), (SELECT "project_id"
        FROM "project_labels"
        WHERE false), (SELECT "label_id"
        FROM "project_labels"
        WHERE false)), (0, $1, $2, $3)) AS gormown_new JOIN "project_labels" ON "project_labels"."project_id" = gormown_new.column3
  AND "project_labels"."label_id" = gormown_new.column4
  WHERE gormown_new.column1 >= 0;
-- args: 1, 1, 2
SELECT gormown_new.column1, CASE WHEN EXISTS (SELECT 1
    FROM "projects" AS gormown_a
    WHERE "gormown_a"."id" = gormown_new.column2 AND "gormown_a"."owner_id" = gormown_new.column3)
  THEN 1 ELSE 0 END
  FROM (VALUES (-1, (SELECT "project_id"
        FROM "project_labels"
        WHERE false), (SELECT "owner_id"
        FROM "projects"
        WHERE false)), (0, $1, $2)) AS gormown_new
  WHERE gormown_new.column1 >= 0;
-- args: 1, 1
INSERT INTO "project_labels" ("project_id","label_id") VALUES ($1,$2) ON CONFLICT DO NOTHING;
-- args: 1, 2
COMMIT;
BEGIN;
DELETE FROM "project_labels"
  WHERE  EXISTS (SELECT 1
    FROM "projects" AS gormown_a
    WHERE "gormown_a"."id" = "project_labels"."project_id" AND "gormown_a"."owner_id" = $1)
  AND ("project_labels"."project_id" = $2 AND "project_labels"."label_id" <> $3);
-- args: 1, 1, 2
COMMIT;
-- result: ok

-- == Delete a link [member]
BEGIN;
DELETE FROM "project_labels"
  WHERE  EXISTS (SELECT 1
    FROM "projects" AS gormown_a
    WHERE "gormown_a"."id" = "project_labels"."project_id" AND "gormown_a"."owner_id" = $1)
  AND ("project_labels"."project_id" = $2 AND "project_labels"."label_id" = $3);
-- args: 1, 1, 1
COMMIT;
-- result: ok
