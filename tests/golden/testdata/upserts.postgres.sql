-- == DO NOTHING [member]
BEGIN;
SELECT gormown_new.column1, CASE WHEN ("tasks"."owner_id" = gormown_new.column2
    OR "tasks"."reviewer_id" = gormown_new.column3) THEN 1 ELSE 0 END, CAST(ROW("tasks"."id") AS text), "tasks"."id"
  FROM (VALUES (-1, (SELECT "owner_id"
        FROM "tasks"
        WHERE false), (SELECT "reviewer_id"
        FROM "tasks"
        WHERE false), (SELECT "id"
        FROM "tasks"
        WHERE false)), (0, $1, $2, $3)) AS gormown_new JOIN "tasks" ON "tasks"."id" = gormown_new.column4
  WHERE gormown_new.column1 >= 0;
-- args: 1, 1, 3
INSERT INTO "tasks" ("owner_id","reviewer_id","team_id","project_id","title","number","kind","created_at","deleted_at","id")
  VALUES ($1,$2,$3,$4,$5,$6,$7,$8,$9,$10)
  ON CONFLICT DO NOTHING
  RETURNING "id";
-- args: 1, NULL, NULL, NULL, "x", 0, "", 2030-01-02T03:04:05Z, NULL, 3
COMMIT;
-- result: 0 rows

-- == UpdateAll [member]
BEGIN;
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
-- args: 1, 1
INSERT INTO "projects" ("owner_id","team_id","name","budget","id")
  VALUES ((SELECT "projects"."owner_id"
      FROM "projects"
      WHERE "projects"."id" = $1),(SELECT "projects"."team_id"
      FROM "projects"
      WHERE "projects"."id" = $2),$3,(SELECT "projects"."budget"
      FROM "projects"
      WHERE "projects"."id" = $4),$5)
  ON CONFLICT ("id") DO UPDATE
  SET "owner_id"="excluded"."owner_id","team_id"="excluded"."team_id","name"="excluded"."name","budget"="excluded"."budget"
  WHERE CASE WHEN CASE WHEN CAST(ROW("projects"."id") AS text) = ANY($6)
  THEN true ELSE CAST('gormown_unjudged_conflict' || substr(CAST(ROW("projects"."id") AS text), 1, 0) AS boolean) END
  THEN (1 = 1) END
  RETURNING "id";
-- args: 1, 1, "x", 1, 1, "{\"(1)\"}"
RELEASE SAVEPOINT gormown;
COMMIT;
-- result: 1 rows

-- == UpdateAll [lead]
BEGIN;
SAVEPOINT gormown;
SELECT gormown_new.column1, CASE WHEN 1 = 0 THEN 1 ELSE 0 END, CASE WHEN ("projects"."owner_id" = gormown_new.column2
    OR "projects"."team_id" = ANY($1)) THEN 1 ELSE 0 END, CAST(ROW("projects"."id") AS text), "projects"."id"
  FROM (VALUES (-1, (SELECT "owner_id"
        FROM "projects"
        WHERE false), (SELECT "id"
        FROM "projects"
        WHERE false)), (0, $2, $3)) AS gormown_new JOIN "projects" ON "projects"."id" = gormown_new.column3
  WHERE gormown_new.column1 >= 0
  ORDER BY 1 FOR NO KEY UPDATE OF "projects";
-- args: "{\"10\"}", 1, 1
INSERT INTO "projects" ("owner_id","team_id","name","budget","id")
  VALUES ((SELECT "projects"."owner_id"
      FROM "projects"
      WHERE "projects"."id" = $1),(SELECT "projects"."team_id"
      FROM "projects"
      WHERE "projects"."id" = $2),$3,(SELECT "projects"."budget"
      FROM "projects"
      WHERE "projects"."id" = $4),$5)
  ON CONFLICT ("id") DO UPDATE
  SET "owner_id"="excluded"."owner_id","team_id"="excluded"."team_id","name"="excluded"."name","budget"="excluded"."budget"
  WHERE CASE WHEN CASE WHEN CAST(ROW("projects"."id") AS text) = ANY($6)
  THEN true ELSE CAST('gormown_unjudged_conflict' || substr(CAST(ROW("projects"."id") AS text), 1, 0) AS boolean) END
  THEN (1 = 1) END
  RETURNING "id";
-- args: 1, 1, "x", 1, 1, "{\"(1)\"}"
RELEASE SAVEPOINT gormown;
COMMIT;
-- result: 1 rows

-- == UpdateAll [treasurer of one team]
BEGIN;
SAVEPOINT gormown;
SELECT gormown_new.column1, CASE WHEN 1 = 0 THEN 1 ELSE 0 END, CASE WHEN ("projects"."owner_id" = gormown_new.column2
    OR "projects"."team_id" = ANY($1)) THEN 1 ELSE 0 END, CAST(ROW("projects"."id") AS text), "projects"."id"
  FROM (VALUES (-1, (SELECT "owner_id"
        FROM "projects"
        WHERE false), (SELECT "id"
        FROM "projects"
        WHERE false)), (0, $2, $3)) AS gormown_new JOIN "projects" ON "projects"."id" = gormown_new.column3
  WHERE gormown_new.column1 >= 0
  ORDER BY 1 FOR NO KEY UPDATE OF "projects";
-- args: "{\"10\",\"20\"}", 1, 1
INSERT INTO "projects" ("owner_id","team_id","name","budget","id")
  VALUES ((SELECT "projects"."owner_id"
      FROM "projects"
      WHERE "projects"."id" = $1),(SELECT "projects"."team_id"
      FROM "projects"
      WHERE "projects"."id" = $2),$3,(SELECT CASE WHEN "projects"."team_id" IN ($4)
      THEN $5 ELSE "projects"."budget" END
      FROM "projects"
      WHERE "projects"."id" = $6),$7)
  ON CONFLICT ("id") DO UPDATE
  SET "owner_id"="excluded"."owner_id","team_id"="excluded"."team_id","name"="excluded"."name","budget"="excluded"."budget"
  WHERE CASE WHEN CASE WHEN CAST(ROW("projects"."id") AS text) = ANY($8)
  THEN true ELSE CAST('gormown_unjudged_conflict' || substr(CAST(ROW("projects"."id") AS text), 1, 0) AS boolean) END
  THEN (1 = 1) END
  RETURNING "id";
-- args: 1, 1, "x", "10", 0, 1, 1, "{\"(1)\"}"
RELEASE SAVEPOINT gormown;
COMMIT;
-- result: 1 rows

-- == UpdateAll [writer who cannot read]
BEGIN;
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
-- args: 1, 1
INSERT INTO "projects" ("owner_id","team_id","name","budget","id")
  VALUES ((SELECT "projects"."owner_id"
      FROM "projects"
      WHERE "projects"."id" = $1),(SELECT "projects"."team_id"
      FROM "projects"
      WHERE "projects"."id" = $2),$3,(SELECT "projects"."budget"
      FROM "projects"
      WHERE "projects"."id" = $4),$5)
  ON CONFLICT ("id") DO UPDATE
  SET "owner_id"="excluded"."owner_id","team_id"="excluded"."team_id","name"="excluded"."name","budget"="excluded"."budget"
  WHERE CASE WHEN CASE WHEN CAST(ROW("projects"."id") AS text) = ANY($6)
  THEN true ELSE CAST('gormown_unjudged_conflict' || substr(CAST(ROW("projects"."id") AS text), 1, 0) AS boolean) END
  THEN (1 = 1) END
  RETURNING "id";
-- args: 1, 1, "x", 1, 1, "{\"(1)\"}"
RELEASE SAVEPOINT gormown;
COMMIT;
-- result: 1 rows

-- == UpdateAll [admin]
BEGIN;
SAVEPOINT gormown;
SELECT gormown_new.column1, CASE WHEN 1 = 0 THEN 1 ELSE 0 END, CASE WHEN 1 = 1
  THEN 1 ELSE 0 END, CAST(ROW("projects"."id") AS text), "projects"."id"
  FROM (VALUES (-1, (SELECT "id"
        FROM "projects"
        WHERE false)), (0, $1)) AS gormown_new JOIN "projects" ON "projects"."id" = gormown_new.column2
  WHERE gormown_new.column1 >= 0
  ORDER BY 1 FOR NO KEY UPDATE OF "projects";
-- args: 1
INSERT INTO "projects" ("owner_id","team_id","name","budget","id")
  VALUES ((SELECT "projects"."owner_id"
      FROM "projects"
      WHERE "projects"."id" = $1),(SELECT "projects"."team_id"
      FROM "projects"
      WHERE "projects"."id" = $2),$3,$4,$5)
  ON CONFLICT ("id") DO UPDATE
  SET "owner_id"="excluded"."owner_id","team_id"="excluded"."team_id","name"="excluded"."name","budget"="excluded"."budget"
  WHERE CASE WHEN CASE WHEN CAST(ROW("projects"."id") AS text) = ANY($6)
  THEN true ELSE CAST('gormown_unjudged_conflict' || substr(CAST(ROW("projects"."id") AS text), 1, 0) AS boolean) END
  THEN (1 = 1) END
  RETURNING "id";
-- args: 1, 1, "x", 0, 1, "{\"(1)\"}"
RELEASE SAVEPOINT gormown;
COMMIT;
-- result: 1 rows

-- == UpdateAll of a row out of reach [member]
BEGIN;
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

-- == UpdateAll with locked fields [member]
BEGIN;
SAVEPOINT gormown;
SELECT gormown_new.column1, CASE WHEN 1 = 0 THEN 1 ELSE 0 END, CASE WHEN ("tasks"."owner_id" = gormown_new.column2
    OR "tasks"."reviewer_id" = gormown_new.column3) THEN 1 ELSE 0 END, CASE WHEN CAST("tasks"."kind" AS text) COLLATE "C" IS NOT DISTINCT FROM CAST(CASE WHEN false
    THEN "tasks"."kind" ELSE gormown_new.column4 END AS text) COLLATE "C" THEN 1 ELSE 0 END,
  CASE WHEN ("tasks"."deleted_at" IS NULL OR "tasks"."owner_id" = gormown_new.column5
    OR "tasks"."reviewer_id" = gormown_new.column6) THEN 1 ELSE 0 END, CAST(ROW("tasks"."id") AS text), "tasks"."id"
  FROM (VALUES (-1, (SELECT "owner_id"
        FROM "tasks"
        WHERE false), (SELECT "reviewer_id"
        FROM "tasks"
        WHERE false), (SELECT "kind"
        FROM "tasks"
        WHERE false), (SELECT "owner_id"
        FROM "tasks"
        WHERE false), (SELECT "reviewer_id"
        FROM "tasks"
        WHERE false), (SELECT "id"
        FROM "tasks"
        WHERE false)), (0, $1, $2, $3, $4, $5, $6)) AS gormown_new JOIN "tasks" ON "tasks"."id" = gormown_new.column7
  WHERE gormown_new.column1 >= 0
  ORDER BY 1 FOR UPDATE OF "tasks";
-- args: 1, 1, "job", 1, 1, 1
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
      WHERE "tasks"."id" = $8),$9,$10)
  ON CONFLICT ("id") DO UPDATE
  SET "owner_id"="excluded"."owner_id","reviewer_id"="excluded"."reviewer_id","team_id"="excluded"."team_id","project_id"="excluded"."project_id","title"="excluded"."title","number"="excluded"."number","kind"="excluded"."kind","deleted_at"="excluded"."deleted_at"
  WHERE CASE WHEN CASE WHEN CAST(ROW("tasks"."id") AS text) = ANY($11) THEN true ELSE CAST('gormown_unjudged_conflict' || substr(CAST(ROW("tasks"."id") AS text), 1, 0) AS boolean) END
  THEN (1 = 1) END
  RETURNING "id";
-- args: 1, 1, 1, NULL, "x", 1, 1, 1, NULL, 1, "{\"(1)\"}"
RELEASE SAVEPOINT gormown;
COMMIT;
-- result: 1 rows

-- == UpdateAll under a parent [member]
BEGIN;
SAVEPOINT gormown;
SELECT gormown_new.column1, CASE WHEN 1 = 0 THEN 1 ELSE 0 END, CASE WHEN (EXISTS
    (SELECT 1 FROM "tasks" AS gormown_a
      WHERE "gormown_a"."id" = "comments"."task_id" AND ("gormown_a"."owner_id" = gormown_new.column2
        OR "gormown_a"."reviewer_id" = gormown_new.column3)) OR ((EXISTS (SELECT 1
          FROM "tasks" AS gormown_a
          WHERE "gormown_a"."id" = "comments"."task_id" AND ("gormown_a"."owner_id" = gormown_new.column4
            OR "gormown_a"."reviewer_id" = gormown_new.column5)) AND (EXISTS (SELECT 1
            FROM "tasks" AS gormown_a
            WHERE "gormown_a"."id" = "comments"."task_id" AND ("gormown_a"."owner_id" = gormown_new.column6
              OR "gormown_a"."reviewer_id" = gormown_new.column7))) IS NOT TRUE)) IS NOT TRUE)
  THEN 1 ELSE 0 END, CASE WHEN (EXISTS (SELECT 1
      FROM "tasks" AS gormown_a
      WHERE "gormown_a"."id" = "comments"."task_id" AND ("gormown_a"."owner_id" = gormown_new.column8
        OR "gormown_a"."reviewer_id" = gormown_new.column9)) OR ((EXISTS (SELECT 1
          FROM "tasks" AS gormown_a
          WHERE "gormown_a"."id" = "comments"."task_id" AND ("gormown_a"."owner_id" = gormown_new.column10
            OR "gormown_a"."reviewer_id" = gormown_new.column11)) AND (EXISTS (SELECT 1
            FROM "tasks" AS gormown_a
            WHERE "gormown_a"."id" = "comments"."task_id" AND ("gormown_a"."owner_id" = gormown_new.column12
              OR "gormown_a"."reviewer_id" = gormown_new.column13))) IS NOT TRUE)) IS NOT TRUE)
  THEN 1 ELSE 0 END, CASE WHEN EXISTS (SELECT 1
    FROM "tasks" AS gormown_a
    WHERE "gormown_a"."id" = "comments"."task_id" AND ("gormown_a"."owner_id" = gormown_new.column14
      OR "gormown_a"."reviewer_id" = gormown_new.column15)) THEN 1 ELSE 0 END,
  CASE WHEN (EXISTS (SELECT 1
      FROM "tasks" AS gormown_a
      WHERE "gormown_a"."id" = "comments"."task_id" AND ("gormown_a"."owner_id" = gormown_new.column16
        OR "gormown_a"."reviewer_id" = gormown_new.column17)) AND EXISTS (SELECT 1
      FROM "tasks" AS gormown_a
      WHERE "gormown_a"."id" = gormown_new.column18 AND ("gormown_a"."owner_id" = gormown_new.column19
        OR "gormown_a"."reviewer_id" = gormown_new.column20))) THEN 1 ELSE 0 END,
  CASE WHEN ("comments"."task_id" IS NOT DISTINCT FROM gormown_new.column21
    OR EXISTS (SELECT 1
      FROM "tasks" AS gormown_a
      WHERE "gormown_a"."id" = gormown_new.column22 AND ("gormown_a"."owner_id" = gormown_new.column23
        OR "gormown_a"."reviewer_id" = gormown_new.column24))) THEN 1 ELSE 0 END, CAST(ROW("comments"."id") AS text), "comments"."id"
  FROM (VALUES (-1, (SELECT "owner_id"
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
        WHERE false)), (0, $1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, $13, $14, $15, $16, $17, $18, $19, $20, $21, $22, $23, $24)) AS gormown_new
  JOIN "comments" ON "comments"."id" = gormown_new.column25
  WHERE gormown_new.column1 >= 0
  ORDER BY 1 FOR NO KEY UPDATE OF "comments";
-- args: 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1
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

-- == by a unique column [member]
BEGIN;
SAVEPOINT gormown;
SELECT gormown_new.column1, CASE WHEN 1 = 0 THEN 1 ELSE 0 END, CASE WHEN ("tasks"."owner_id" = gormown_new.column2
    OR "tasks"."reviewer_id" = gormown_new.column3) THEN 1 ELSE 0 END, CAST(ROW("tasks"."id") AS text), "tasks"."id"
  FROM (VALUES (-1, (SELECT "owner_id"
        FROM "tasks"
        WHERE false), (SELECT "reviewer_id"
        FROM "tasks"
        WHERE false), (SELECT "title"
        FROM "tasks"
        WHERE false)), (0, $1, $2, $3)) AS gormown_new JOIN "tasks" ON "tasks"."title" = gormown_new.column4
  WHERE gormown_new.column1 >= 0
  ORDER BY 1 FOR NO KEY UPDATE OF "tasks";
-- args: 1, 1, "design"
INSERT INTO "tasks" ("owner_id","reviewer_id","team_id","project_id","title","number","kind","created_at","deleted_at")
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
      WHERE "tasks"."id" = $9))
  ON CONFLICT ("title") DO UPDATE
  SET "project_id"="excluded"."project_id"
  WHERE CASE WHEN CASE WHEN CAST(ROW("tasks"."id") AS text) = ANY($10) THEN true ELSE CAST('gormown_unjudged_conflict' || substr(CAST(ROW("tasks"."id") AS text), 1, 0) AS boolean) END
  THEN (1 = 1) END
  RETURNING "id";
-- args: 1, 1, 1, NULL, "design", 1, 1, 1, 1, "{\"(1)\"}"
RELEASE SAVEPOINT gormown;
COMMIT;
-- result: 1 rows

-- == an expression and a condition [member]
BEGIN;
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
-- args: 1, 1
INSERT INTO "projects" ("owner_id","team_id","name","budget","id")
  VALUES ((SELECT "projects"."owner_id"
      FROM "projects"
      WHERE "projects"."id" = $1),(SELECT "projects"."team_id"
      FROM "projects"
      WHERE "projects"."id" = $2),$3,(SELECT "projects"."budget"
      FROM "projects"
      WHERE "projects"."id" = $4),$5)
  ON CONFLICT ("id") DO UPDATE
  SET "name"=projects.name || excluded.name
  WHERE CASE WHEN CASE WHEN CAST(ROW("projects"."id") AS text) = ANY($6)
  THEN true ELSE CAST('gormown_unjudged_conflict' || substr(CAST(ROW("projects"."id") AS text), 1, 0) AS boolean) END
  THEN (projects.id > $7) END
   RETURNING "id";
-- args: 1, 1, "x", 1, 1, "{\"(1)\"}", 0
RELEASE SAVEPOINT gormown;
COMMIT;
-- result: 1 rows

-- == RETURNING [member]
BEGIN;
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
-- args: 1, 1
INSERT INTO "projects" ("owner_id","team_id","name","budget","id")
  VALUES ((SELECT "projects"."owner_id"
      FROM "projects"
      WHERE "projects"."id" = $1),(SELECT "projects"."team_id"
      FROM "projects"
      WHERE "projects"."id" = $2),$3,(SELECT "projects"."budget"
      FROM "projects"
      WHERE "projects"."id" = $4),$5)
  ON CONFLICT ("id") DO UPDATE
  SET "owner_id"="excluded"."owner_id","team_id"="excluded"."team_id","name"="excluded"."name","budget"="excluded"."budget"
  WHERE CASE WHEN CASE WHEN CAST(ROW("projects"."id") AS text) = ANY($6)
  THEN true ELSE CAST('gormown_unjudged_conflict' || substr(CAST(ROW("projects"."id") AS text), 1, 0) AS boolean) END
  THEN (1 = 1) END
  RETURNING  "projects"."id" AS "id", CASE WHEN "projects"."owner_id" = $7
  THEN "projects"."owner_id" END AS "owner_id", CASE WHEN "projects"."owner_id" = $8
  THEN "projects"."team_id" END AS "team_id", CASE WHEN "projects"."owner_id" = $9
  THEN "projects"."name" END AS "name", CASE WHEN 1 = 0 THEN "projects"."budget" END AS "budget";
-- args: 1, 1, "x", 1, 1, "{\"(1)\"}", 1, 1, 1
RELEASE SAVEPOINT gormown;
COMMIT;
-- result: 1 rows

-- == RETURNING [treasurer of one team]
BEGIN;
SAVEPOINT gormown;
SELECT gormown_new.column1, CASE WHEN 1 = 0 THEN 1 ELSE 0 END, CASE WHEN ("projects"."owner_id" = gormown_new.column2
    OR "projects"."team_id" = ANY($1)) THEN 1 ELSE 0 END, CASE WHEN (((("projects"."owner_id" = gormown_new.column3
          OR "projects"."team_id" = ANY($2)) AND "projects"."team_id" = ANY($3))) IS NOT TRUE
    OR ("projects"."budget" IS NULL OR "projects"."budget" = gormown_new.column4)
    OR "projects"."budget" IS NOT DISTINCT FROM gormown_new.column5) THEN 1 ELSE 0 END, CAST(ROW("projects"."id") AS text), "projects"."id"
  FROM (VALUES (-1, (SELECT "owner_id"
        FROM "projects"
        WHERE false), (SELECT "owner_id"
        FROM "projects"
        WHERE false), (SELECT "budget"
        FROM "projects"
        WHERE false), (SELECT "budget"
        FROM "projects"
        WHERE false), (SELECT "id"
        FROM "projects"
        WHERE false)), (0, $4, $5, $6, $7, $8)) AS gormown_new JOIN "projects" ON "projects"."id" = gormown_new.column6
  WHERE gormown_new.column1 >= 0
  ORDER BY 1 FOR NO KEY UPDATE OF "projects";
-- args: "{\"10\",\"20\"}", "{\"10\",\"20\"}", "{\"10\"}", 1, 1, 0, 0, 1
ROLLBACK TO SAVEPOINT gormown;
RELEASE SAVEPOINT gormown;
ROLLBACK;
-- error: gormown: denied: update Project.Budget: the struct's zero may stand for a value that was hidden when the row was loaded; load the row again and repeat the edit; to clear the field, name it in Update
-- refusal: entity="Project" action="update" field="Budget" permission="" role="" rule=""

-- == Save of a slice [lead]
SELECT * FROM  (SELECT "projects"."id" AS "id", "projects"."owner_id" AS "owner_id", "projects"."team_id" AS "team_id", "projects"."name" AS "name",
    CASE WHEN 1 = 0 THEN "projects"."budget" END AS "budget"
    FROM "projects" AS "projects"
    WHERE ("projects"."owner_id" = $1 OR "projects"."team_id" IN ($2))) AS "projects"
   ORDER BY id;
-- args: 1, "10"
BEGIN;
SAVEPOINT gormown;
SELECT gormown_new.column1, CASE WHEN 1 = 0 THEN 1 ELSE 0 END, CASE WHEN ("projects"."owner_id" = gormown_new.column2
    OR "projects"."team_id" = ANY($1)) THEN 1 ELSE 0 END, CAST(ROW("projects"."id") AS text), "projects"."id"
  FROM (VALUES (-1, (SELECT "owner_id"
        FROM "projects"
        WHERE false), (SELECT "id"
        FROM "projects"
        WHERE false)), (0, $2, $3), (1, $4, $5)) AS gormown_new JOIN "projects" ON "projects"."id" = gormown_new.column3
  WHERE gormown_new.column1 >= 0
  ORDER BY 1 FOR NO KEY UPDATE OF "projects";
-- args: "{\"10\"}", 1, 1, 1, 2
INSERT INTO "projects" ("owner_id","team_id","name","budget","id")
  VALUES ($1,$2,$3,(SELECT "projects"."budget"
      FROM "projects"
      WHERE "projects"."id" = $4),$5),($6,$7,$8,(SELECT "projects"."budget"
      FROM "projects"
      WHERE "projects"."id" = $9),$10)
  ON CONFLICT ("id") DO UPDATE
  SET "owner_id"="excluded"."owner_id","team_id"="excluded"."team_id","name"="excluded"."name","budget"="excluded"."budget"
  WHERE CASE WHEN CASE WHEN CAST(ROW("projects"."id") AS text) = ANY($11)
  THEN true ELSE CAST('gormown_unjudged_conflict' || substr(CAST(ROW("projects"."id") AS text), 1, 0) AS boolean) END
  THEN (1 = 1) END
  RETURNING "id";
-- args: 1, 10, "site", 1, 1, 2, 10, "shop", 2, 2, "{\"(1)\",\"(2)\"}"
RELEASE SAVEPOINT gormown;
COMMIT;
-- result: 2 rows

-- == Save of a slice [treasurer of one team]
SELECT * FROM  (SELECT "projects"."id" AS "id", "projects"."owner_id" AS "owner_id", "projects"."team_id" AS "team_id", "projects"."name" AS "name",
    CASE WHEN "projects"."team_id" IN ($1) THEN "projects"."budget" END AS "budget"
    FROM "projects" AS "projects"
    WHERE ("projects"."owner_id" = $2 OR "projects"."team_id" IN ($3, $4))) AS "projects"
   ORDER BY id;
-- args: "10", 1, "10", "20"
BEGIN;
SAVEPOINT gormown;
SELECT gormown_new.column1, CAST(ROW("projects"."id") AS text), "projects"."id"
  FROM (VALUES (-1, (SELECT "id"
        FROM "projects"
        WHERE false)), (0, $1), (1, $2), (2, $3)) AS gormown_new JOIN "projects" ON "projects"."id" = gormown_new.column2
  WHERE gormown_new.column1 >= 0
  ORDER BY 1 FOR NO KEY UPDATE OF "projects";
-- args: 1, 2, 3
SELECT gormown_new.column1, CASE WHEN 1 = 0 THEN 1 ELSE 0 END, CASE WHEN ("projects"."owner_id" = gormown_new.column2
    OR "projects"."team_id" = ANY($1)) THEN 1 ELSE 0 END, CASE WHEN ("projects"."team_id" = ANY($2)
    OR ("projects"."team_id" = ANY($3) AND "projects"."budget" IS NOT DISTINCT FROM gormown_new.column3))
  THEN 1 ELSE 0 END, CAST(ROW("projects"."id") AS text), "projects"."id"
  FROM (VALUES (-1, (SELECT "owner_id"
        FROM "projects"
        WHERE false), (SELECT "budget"
        FROM "projects"
        WHERE false), (SELECT "id"
        FROM "projects"
        WHERE false)), (0, $4, $5, $6), (1, $7, $8, $9)) AS gormown_new JOIN "projects" ON "projects"."id" = gormown_new.column4
  WHERE gormown_new.column1 >= 0
  ORDER BY 1 FOR NO KEY UPDATE OF "projects";
-- args: "{\"10\",\"20\"}", "{\"10\"}", "{\"10\"}", 1, 100, 1, 1, 200, 2
SELECT gormown_new.column1, CASE WHEN 1 = 0 THEN 1 ELSE 0 END, CASE WHEN ("projects"."owner_id" = gormown_new.column2
    OR "projects"."team_id" = ANY($1)) THEN 1 ELSE 0 END, CAST(ROW("projects"."id") AS text), "projects"."id"
  FROM (VALUES (-1, (SELECT "owner_id"
        FROM "projects"
        WHERE false), (SELECT "id"
        FROM "projects"
        WHERE false)), (2, $2, $3)) AS gormown_new JOIN "projects" ON "projects"."id" = gormown_new.column3
  WHERE gormown_new.column1 >= 0
  ORDER BY 1 FOR NO KEY UPDATE OF "projects";
-- args: "{\"10\",\"20\"}", 1, 3
INSERT INTO "projects" ("owner_id","team_id","name","budget","id")
  VALUES ($1,$2,$3,(SELECT CASE WHEN "projects"."team_id" IN ($4) THEN $5 ELSE "projects"."budget" END
      FROM "projects"
      WHERE "projects"."id" = $6),$7),($8,$9,$10,(SELECT CASE WHEN "projects"."team_id" IN ($11)
      THEN $12 ELSE "projects"."budget" END
      FROM "projects"
      WHERE "projects"."id" = $13),$14),($15,$16,$17,(SELECT "projects"."budget"
      FROM "projects"
      WHERE "projects"."id" = $18),$19)
  ON CONFLICT ("id") DO UPDATE
  SET "owner_id"="excluded"."owner_id","team_id"="excluded"."team_id","name"="excluded"."name","budget"="excluded"."budget"
  WHERE CASE WHEN CASE WHEN CAST(ROW("projects"."id") AS text) = ANY($20)
  THEN true ELSE CAST('gormown_unjudged_conflict' || substr(CAST(ROW("projects"."id") AS text), 1, 0) AS boolean) END
  THEN (1 = 1) END
  RETURNING "id";
-- args: 1, 10, "site", "10", 100, 1, 1, 2, 10, "shop", "10", 200, 2, 2, 3, 20, "secret", 3, 3, "{\"(1)\",\"(2)\",\"(3)\"}"
RELEASE SAVEPOINT gormown;
COMMIT;
-- result: 3 rows

-- == OR REPLACE [member]
BEGIN;
ROLLBACK;
-- error: gormown: statement cannot be scoped: create Project: OR REPLACE deletes whatever rows are in its way; use clause.OnConflict
-- refusal: entity="Project" action="create" field="" permission="" role="" rule=""
