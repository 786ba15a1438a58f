-- == Permitted update [member and watcher]
SELECT * FROM "tasks"
  WHERE ("tasks"."owner_id" = $1 OR "tasks"."reviewer_id" = $2 OR "tasks"."team_id" IN ($3))
  AND (EXISTS (SELECT 1
      FROM "tasks" "gormown_may_update"
      WHERE (("gormown_may_update"."owner_id" = $4 OR "gormown_may_update"."reviewer_id" = $5
          OR "gormown_may_update"."team_id" IN ($6)) AND ("gormown_may_update"."owner_id" = $7
          OR "gormown_may_update"."reviewer_id" = $8)) AND (1 = 1 AND "gormown_may_update"."id" = "tasks"."id"))
    AND "tasks"."deleted_at" IS NULL);
-- args: 1, 1, "10", 1, 1, "10", 1, 1
-- result: 1 rows

-- == Permitted update [lead in one team]
SELECT * FROM "tasks"
  WHERE ("tasks"."owner_id" = $1 OR "tasks"."reviewer_id" = $2 OR "tasks"."team_id" IN ($3))
  AND (EXISTS (SELECT 1
      FROM "tasks" "gormown_may_update"
      WHERE ("gormown_may_update"."owner_id" = $4 OR "gormown_may_update"."reviewer_id" = $5
        OR "gormown_may_update"."team_id" IN ($6)) AND (1 = 1 AND "gormown_may_update"."id" = "tasks"."id"))
    AND "tasks"."deleted_at" IS NULL);
-- args: 1, 1, "10", 1, 1, "10"
-- result: 2 rows

-- == Permitted assign [member and watcher]
SELECT * FROM "tasks"
  WHERE ("tasks"."owner_id" = $1 OR "tasks"."reviewer_id" = $2 OR "tasks"."team_id" IN ($3))
  AND (EXISTS (SELECT 1
      FROM "tasks" "gormown_may_assign"
      WHERE 1 = 0 AND (1 = 1 AND "gormown_may_assign"."id" = "tasks"."id")) AND "tasks"."deleted_at" IS NULL);
-- args: 1, 1, "10"
-- result: 0 rows

-- == Permitted assign [lead in one team]
SELECT * FROM "tasks"
  WHERE ("tasks"."owner_id" = $1 OR "tasks"."reviewer_id" = $2 OR "tasks"."team_id" IN ($3))
  AND (EXISTS (SELECT 1
      FROM "tasks" "gormown_may_assign"
      WHERE (("gormown_may_assign"."owner_id" = $4 OR "gormown_may_assign"."reviewer_id" = $5
          OR "gormown_may_assign"."team_id" IN ($6)) AND "gormown_may_assign"."team_id" IN ($7))
      AND (1 = 1 AND "gormown_may_assign"."id" = "tasks"."id")) AND "tasks"."deleted_at" IS NULL);
-- args: 1, 1, "10", 1, 1, "10", "10"
-- result: 2 rows

-- == Permitted close [member and watcher]
SELECT * FROM "tasks"
  WHERE ("tasks"."owner_id" = $1 OR "tasks"."reviewer_id" = $2 OR "tasks"."team_id" IN ($3))
  AND (EXISTS (SELECT 1
      FROM "tasks" "gormown_may_close"
      WHERE (("gormown_may_close"."owner_id" = $4 OR "gormown_may_close"."reviewer_id" = $5
          OR "gormown_may_close"."team_id" IN ($6)) AND ("gormown_may_close"."owner_id" = $7
          OR "gormown_may_close"."reviewer_id" = $8)) AND (1 = 1 AND "gormown_may_close"."id" = "tasks"."id"))
    AND "tasks"."deleted_at" IS NULL);
-- args: 1, 1, "10", 1, 1, "10", 1, 1
-- result: 1 rows

-- == Permitted close [lead in one team]
SELECT * FROM "tasks"
  WHERE ("tasks"."owner_id" = $1 OR "tasks"."reviewer_id" = $2 OR "tasks"."team_id" IN ($3))
  AND (EXISTS (SELECT 1
      FROM "tasks" "gormown_may_close"
      WHERE (("gormown_may_close"."owner_id" = $4 OR "gormown_may_close"."reviewer_id" = $5
          OR "gormown_may_close"."team_id" IN ($6)) AND ("gormown_may_close"."owner_id" = $7
          OR "gormown_may_close"."reviewer_id" = $8)) AND (1 = 1 AND "gormown_may_close"."id" = "tasks"."id"))
    AND "tasks"."deleted_at" IS NULL);
-- args: 1, 1, "10", 1, 1, "10", 1, 1
-- result: 1 rows

-- == Permitted unknown [member and watcher]
-- error: gormown: Task has no action "unknown"; it has create, read, update, delete, assign, close

-- == Permitted unknown [lead in one team]
-- error: gormown: Task has no action "unknown"; it has create, read, update, delete, assign, close

-- == Permitted with a join [lead in one team]
SELECT "tasks"."id","tasks"."owner_id","tasks"."reviewer_id","tasks"."team_id","tasks"."project_id","tasks"."title","tasks"."number","tasks"."kind","tasks"."created_at","tasks"."deleted_at","Project"."id" AS "Project__id","Project"."owner_id" AS "Project__owner_id","Project"."team_id" AS "Project__team_id","Project"."name" AS "Project__name","Project"."budget" AS "Project__budget"
  FROM ("tasks" JOIN (SELECT) AS gormown_71 ON ("tasks"."owner_id" = $1 OR "tasks"."reviewer_id" = $2
      OR "tasks"."team_id" IN ($3)))
  LEFT JOIN  (SELECT "Project"."id" AS "id", "Project"."owner_id" AS "owner_id", "Project"."team_id" AS "team_id", "Project"."name" AS "name",
    CASE WHEN 1 = 0 THEN "Project"."budget" END AS "budget"
    FROM "projects" AS "Project"
    WHERE ("Project"."owner_id" = $4 OR "Project"."team_id" IN ($5))) AS "Project"  ON "tasks"."project_id" = "Project"."id"
  WHERE EXISTS (SELECT 1
    FROM "tasks" "gormown_may_delete"
    WHERE ("gormown_may_delete"."owner_id" = $6 OR "gormown_may_delete"."reviewer_id" = $7
      OR "gormown_may_delete"."team_id" IN ($8)) AND (1 = 1 AND "gormown_may_delete"."id" = "tasks"."id"))
  AND "tasks"."deleted_at" IS NULL;
-- args: 1, 1, "10", 1, "10", 1, 1, "10"
-- result: 2 rows

-- == Permitted in an update [lead in one team]
BEGIN;
UPDATE "tasks"
  SET "title"=$1
  WHERE  ("tasks"."owner_id" = $2 OR "tasks"."reviewer_id" = $3 OR "tasks"."team_id" IN ($4))
  AND (EXISTS (SELECT 1
      FROM "tasks" "gormown_may_close"
      WHERE (("gormown_may_close"."owner_id" = $5 OR "gormown_may_close"."reviewer_id" = $6
          OR "gormown_may_close"."team_id" IN ($7)) AND ("gormown_may_close"."owner_id" = $8
          OR "gormown_may_close"."reviewer_id" = $9)) AND (1 = 1 AND "gormown_may_close"."id" = "tasks"."id"))
    AND "tasks"."deleted_at" IS NULL AND "id" = $10);
-- args: "x", 1, 1, "10", 1, 1, "10", 1, 1, 1
COMMIT;
-- result: 1 rows

-- == Can read an entity [member]
-- result: {Allowed:true Reason:the caller may read some or all rows of Task}

-- == Can read an entity [lead in one team]
-- result: {Allowed:true Reason:the caller may read some or all rows of Task}

-- == Explain read an entity [lead in one team]
-- condition: ("tasks"."owner_id" = $1 OR "tasks"."reviewer_id" = $2 OR "tasks"."team_id" IN ($3))
-- its args: [1, 1, "10"]
-- role="lead" rule="TABLE_Task_READ_TEAM" refusal=<nil>
-- step: {Role:lead Rule:TABLE_Task_READ_TEAM Effect:allow Holds:true}
-- step: {Role:member Rule:TABLE_Task_READ_USER Effect:allow Holds:true}
-- result: {Allowed:true Reason:the caller may read some or all rows of Task}

-- == Can update her row [member]
SELECT gormown_new.column1, CASE WHEN ("tasks"."owner_id" = gormown_new.column2
    OR "tasks"."reviewer_id" = gormown_new.column3) THEN 1 ELSE 0 END, CASE WHEN ("tasks"."owner_id" = gormown_new.column4
    OR "tasks"."reviewer_id" = gormown_new.column5) THEN 1 ELSE 0 END
  FROM (VALUES (-1, (SELECT "owner_id"
        FROM "tasks"
        WHERE false), (SELECT "reviewer_id"
        FROM "tasks"
        WHERE false), (SELECT "owner_id"
        FROM "tasks"
        WHERE false), (SELECT "reviewer_id"
        FROM "tasks"
        WHERE false), (SELECT "id"
        FROM "tasks"
        WHERE false)), (0, $1, $2, $3, $4, $5)) AS gormown_new JOIN "tasks" ON "tasks"."id" = gormown_new.column6
  WHERE gormown_new.column1 >= 0;
-- args: 1, 1, 1, 1, 1
-- result: {Allowed:true Reason:the caller may update the row}

-- == Can update her row [lead in one team]
SELECT gormown_new.column1, CASE WHEN ("tasks"."owner_id" = gormown_new.column2
    OR "tasks"."reviewer_id" = gormown_new.column3 OR "tasks"."team_id" = ANY($1))
  THEN 1 ELSE 0 END, CASE WHEN ("tasks"."owner_id" = gormown_new.column4
    OR "tasks"."reviewer_id" = gormown_new.column5 OR "tasks"."team_id" = ANY($2))
  THEN 1 ELSE 0 END
  FROM (VALUES (-1, (SELECT "owner_id"
        FROM "tasks"
        WHERE false), (SELECT "reviewer_id"
        FROM "tasks"
        WHERE false), (SELECT "owner_id"
        FROM "tasks"
        WHERE false), (SELECT "reviewer_id"
        FROM "tasks"
        WHERE false), (SELECT "id"
        FROM "tasks"
        WHERE false)), (0, $3, $4, $5, $6, $7)) AS gormown_new JOIN "tasks" ON "tasks"."id" = gormown_new.column6
  WHERE gormown_new.column1 >= 0;
-- args: "{\"10\"}", "{\"10\"}", 1, 1, 1, 1, 1
-- result: {Allowed:true Reason:the caller may update the row}

-- == Explain update her row [lead in one team]
SELECT gormown_new.column1, CASE WHEN ("tasks"."owner_id" = gormown_new.column2
    OR "tasks"."reviewer_id" = gormown_new.column3 OR "tasks"."team_id" = ANY($1))
  THEN 1 ELSE 0 END, CASE WHEN ("tasks"."owner_id" = gormown_new.column4
    OR "tasks"."reviewer_id" = gormown_new.column5 OR "tasks"."team_id" = ANY($2))
  THEN 1 ELSE 0 END
  FROM (VALUES (-1, (SELECT "owner_id"
        FROM "tasks"
        WHERE false), (SELECT "reviewer_id"
        FROM "tasks"
        WHERE false), (SELECT "owner_id"
        FROM "tasks"
        WHERE false), (SELECT "reviewer_id"
        FROM "tasks"
        WHERE false), (SELECT "id"
        FROM "tasks"
        WHERE false)), (0, $3, $4, $5, $6, $7)) AS gormown_new JOIN "tasks" ON "tasks"."id" = gormown_new.column6
  WHERE gormown_new.column1 >= 0;
-- args: "{\"10\"}", "{\"10\"}", 1, 1, 1, 1, 1
SELECT gormown_new.column1, CASE WHEN "tasks"."team_id" = ANY($1) THEN 1 ELSE 0 END,
  CASE WHEN ("tasks"."owner_id" = gormown_new.column2 OR "tasks"."reviewer_id" = gormown_new.column3)
  THEN 1 ELSE 0 END, CASE WHEN 1 = 1 THEN 1 ELSE 0 END
  FROM (VALUES (-1, (SELECT "owner_id"
        FROM "tasks"
        WHERE false), (SELECT "reviewer_id"
        FROM "tasks"
        WHERE false), (SELECT "id"
        FROM "tasks"
        WHERE false)), (0, $2, $3, $4)) AS gormown_new JOIN "tasks" ON "tasks"."id" = gormown_new.column4
  WHERE gormown_new.column1 >= 0;
-- args: "{\"10\"}", 1, 1, 1
-- condition: ("tasks"."owner_id" = $1 OR "tasks"."reviewer_id" = $2 OR "tasks"."team_id" IN ($3))
-- its args: [1, 1, "10"]
-- role="lead" rule="TABLE_Task_UPDATE_TEAM" refusal=<nil>
-- step: {Role:lead Rule:TABLE_Task_UPDATE_TEAM Effect:allow Holds:true}
-- step: {Role:member Rule:TABLE_Task_UPDATE_USER Effect:allow Holds:true}
-- result: {Allowed:true Reason:the caller may update the row}

-- == Can delete her team's row [member]
SELECT gormown_new.column1, CASE WHEN ("tasks"."owner_id" = gormown_new.column2
    OR "tasks"."reviewer_id" = gormown_new.column3) THEN 1 ELSE 0 END, CASE WHEN ("tasks"."owner_id" = gormown_new.column4
    OR "tasks"."reviewer_id" = gormown_new.column5) THEN 1 ELSE 0 END
  FROM (VALUES (-1, (SELECT "owner_id"
        FROM "tasks"
        WHERE false), (SELECT "reviewer_id"
        FROM "tasks"
        WHERE false), (SELECT "owner_id"
        FROM "tasks"
        WHERE false), (SELECT "reviewer_id"
        FROM "tasks"
        WHERE false), (SELECT "id"
        FROM "tasks"
        WHERE false)), (0, $1, $2, $3, $4, $5)) AS gormown_new JOIN "tasks" ON "tasks"."id" = gormown_new.column6
  WHERE gormown_new.column1 >= 0;
-- args: 1, 1, 1, 1, 2
-- result: {Allowed:false Reason:there is no such row that the caller may read}

-- == Can delete her team's row [lead in one team]
SELECT gormown_new.column1, CASE WHEN ("tasks"."owner_id" = gormown_new.column2
    OR "tasks"."reviewer_id" = gormown_new.column3 OR "tasks"."team_id" = ANY($1))
  THEN 1 ELSE 0 END, CASE WHEN ("tasks"."owner_id" = gormown_new.column4
    OR "tasks"."reviewer_id" = gormown_new.column5 OR "tasks"."team_id" = ANY($2))
  THEN 1 ELSE 0 END
  FROM (VALUES (-1, (SELECT "owner_id"
        FROM "tasks"
        WHERE false), (SELECT "reviewer_id"
        FROM "tasks"
        WHERE false), (SELECT "owner_id"
        FROM "tasks"
        WHERE false), (SELECT "reviewer_id"
        FROM "tasks"
        WHERE false), (SELECT "id"
        FROM "tasks"
        WHERE false)), (0, $3, $4, $5, $6, $7)) AS gormown_new JOIN "tasks" ON "tasks"."id" = gormown_new.column6
  WHERE gormown_new.column1 >= 0;
-- args: "{\"10\"}", "{\"10\"}", 1, 1, 1, 1, 2
-- result: {Allowed:true Reason:the caller may delete the row}

-- == Explain delete her team's row [lead in one team]
SELECT gormown_new.column1, CASE WHEN ("tasks"."owner_id" = gormown_new.column2
    OR "tasks"."reviewer_id" = gormown_new.column3 OR "tasks"."team_id" = ANY($1))
  THEN 1 ELSE 0 END, CASE WHEN ("tasks"."owner_id" = gormown_new.column4
    OR "tasks"."reviewer_id" = gormown_new.column5 OR "tasks"."team_id" = ANY($2))
  THEN 1 ELSE 0 END
  FROM (VALUES (-1, (SELECT "owner_id"
        FROM "tasks"
        WHERE false), (SELECT "reviewer_id"
        FROM "tasks"
        WHERE false), (SELECT "owner_id"
        FROM "tasks"
        WHERE false), (SELECT "reviewer_id"
        FROM "tasks"
        WHERE false), (SELECT "id"
        FROM "tasks"
        WHERE false)), (0, $3, $4, $5, $6, $7)) AS gormown_new JOIN "tasks" ON "tasks"."id" = gormown_new.column6
  WHERE gormown_new.column1 >= 0;
-- args: "{\"10\"}", "{\"10\"}", 1, 1, 1, 1, 2
SELECT gormown_new.column1, CASE WHEN "tasks"."team_id" = ANY($1) THEN 1 ELSE 0 END,
  CASE WHEN ("tasks"."owner_id" = gormown_new.column2 OR "tasks"."reviewer_id" = gormown_new.column3)
  THEN 1 ELSE 0 END, CASE WHEN 1 = 1 THEN 1 ELSE 0 END
  FROM (VALUES (-1, (SELECT "owner_id"
        FROM "tasks"
        WHERE false), (SELECT "reviewer_id"
        FROM "tasks"
        WHERE false), (SELECT "id"
        FROM "tasks"
        WHERE false)), (0, $2, $3, $4)) AS gormown_new JOIN "tasks" ON "tasks"."id" = gormown_new.column4
  WHERE gormown_new.column1 >= 0;
-- args: "{\"10\"}", 1, 1, 2
-- condition: ("tasks"."owner_id" = $1 OR "tasks"."reviewer_id" = $2 OR "tasks"."team_id" IN ($3))
-- its args: [1, 1, "10"]
-- role="lead" rule="TABLE_Task_DELETE_TEAM" refusal=<nil>
-- step: {Role:lead Rule:TABLE_Task_DELETE_TEAM Effect:allow Holds:true}
-- step: {Role:member Rule:TABLE_Task_DELETE_USER Effect:allow Holds:false}
-- result: {Allowed:true Reason:the caller may delete the row}

-- == Can close a row out of reach [member]
SELECT gormown_new.column1, CASE WHEN ("tasks"."owner_id" = gormown_new.column2
    OR "tasks"."reviewer_id" = gormown_new.column3) THEN 1 ELSE 0 END, CASE WHEN ("tasks"."owner_id" = gormown_new.column4
    OR "tasks"."reviewer_id" = gormown_new.column5) THEN 1 ELSE 0 END
  FROM (VALUES (-1, (SELECT "owner_id"
        FROM "tasks"
        WHERE false), (SELECT "reviewer_id"
        FROM "tasks"
        WHERE false), (SELECT "owner_id"
        FROM "tasks"
        WHERE false), (SELECT "reviewer_id"
        FROM "tasks"
        WHERE false), (SELECT "id"
        FROM "tasks"
        WHERE false)), (0, $1, $2, $3, $4, $5)) AS gormown_new JOIN "tasks" ON "tasks"."id" = gormown_new.column6
  WHERE gormown_new.column1 >= 0;
-- args: 1, 1, 1, 1, 3
-- result: {Allowed:false Reason:there is no such row that the caller may read}

-- == Can close a row out of reach [lead in one team]
SELECT gormown_new.column1, CASE WHEN ("tasks"."owner_id" = gormown_new.column2
    OR "tasks"."reviewer_id" = gormown_new.column3 OR "tasks"."team_id" = ANY($1))
  THEN 1 ELSE 0 END, CASE WHEN ("tasks"."owner_id" = gormown_new.column4
    OR "tasks"."reviewer_id" = gormown_new.column5) THEN 1 ELSE 0 END
  FROM (VALUES (-1, (SELECT "owner_id"
        FROM "tasks"
        WHERE false), (SELECT "reviewer_id"
        FROM "tasks"
        WHERE false), (SELECT "owner_id"
        FROM "tasks"
        WHERE false), (SELECT "reviewer_id"
        FROM "tasks"
        WHERE false), (SELECT "id"
        FROM "tasks"
        WHERE false)), (0, $2, $3, $4, $5, $6)) AS gormown_new JOIN "tasks" ON "tasks"."id" = gormown_new.column6
  WHERE gormown_new.column1 >= 0;
-- args: "{\"10\"}", 1, 1, 1, 1, 3
-- result: {Allowed:false Reason:there is no such row that the caller may read}

-- == Explain close a row out of reach [lead in one team]
SELECT gormown_new.column1, CASE WHEN ("tasks"."owner_id" = gormown_new.column2
    OR "tasks"."reviewer_id" = gormown_new.column3 OR "tasks"."team_id" = ANY($1))
  THEN 1 ELSE 0 END, CASE WHEN ("tasks"."owner_id" = gormown_new.column4
    OR "tasks"."reviewer_id" = gormown_new.column5) THEN 1 ELSE 0 END
  FROM (VALUES (-1, (SELECT "owner_id"
        FROM "tasks"
        WHERE false), (SELECT "reviewer_id"
        FROM "tasks"
        WHERE false), (SELECT "owner_id"
        FROM "tasks"
        WHERE false), (SELECT "reviewer_id"
        FROM "tasks"
        WHERE false), (SELECT "id"
        FROM "tasks"
        WHERE false)), (0, $2, $3, $4, $5, $6)) AS gormown_new JOIN "tasks" ON "tasks"."id" = gormown_new.column6
  WHERE gormown_new.column1 >= 0;
-- args: "{\"10\"}", 1, 1, 1, 1, 3
SELECT gormown_new.column1, CASE WHEN ("tasks"."owner_id" = gormown_new.column2
    OR "tasks"."reviewer_id" = gormown_new.column3) THEN 1 ELSE 0 END, CASE WHEN 1 = 1
  THEN 1 ELSE 0 END
  FROM (VALUES (-1, (SELECT "owner_id"
        FROM "tasks"
        WHERE false), (SELECT "reviewer_id"
        FROM "tasks"
        WHERE false), (SELECT "id"
        FROM "tasks"
        WHERE false)), (0, $1, $2, $3)) AS gormown_new JOIN "tasks" ON "tasks"."id" = gormown_new.column4
  WHERE gormown_new.column1 >= 0;
-- args: 1, 1, 3
-- condition: ("tasks"."owner_id" = $1 OR "tasks"."reviewer_id" = $2)
-- its args: [1, 1]
-- role="" rule="" refusal=<nil>
-- step: {Role:member Rule:action Task.close Effect:allow Holds:false}
-- result: {Allowed:false Reason:there is no such row that the caller may read}

-- == Can update a child [member]
SELECT gormown_new.column1, CASE WHEN EXISTS (SELECT 1
    FROM "tasks" AS gormown_a
    WHERE "gormown_a"."id" = "comments"."task_id" AND ("gormown_a"."owner_id" = gormown_new.column2
      OR "gormown_a"."reviewer_id" = gormown_new.column3)) THEN 1 ELSE 0 END,
  CASE WHEN EXISTS (SELECT 1
    FROM "tasks" AS gormown_a
    WHERE "gormown_a"."id" = "comments"."task_id" AND ("gormown_a"."owner_id" = gormown_new.column4
      OR "gormown_a"."reviewer_id" = gormown_new.column5)) THEN 1 ELSE 0 END
  FROM (VALUES (-1, (SELECT "owner_id"
        FROM "tasks"
        WHERE false), (SELECT "reviewer_id"
        FROM "tasks"
        WHERE false), (SELECT "owner_id"
        FROM "tasks"
        WHERE false), (SELECT "reviewer_id"
        FROM "tasks"
        WHERE false), (SELECT "id"
        FROM "comments"
        WHERE false)), (0, $1, $2, $3, $4, $5)) AS gormown_new JOIN "comments" ON "comments"."id" = gormown_new.column6
  WHERE gormown_new.column1 >= 0;
-- args: 1, 1, 1, 1, 2
-- result: {Allowed:false Reason:there is no such row that the caller may read}

-- == Can update a child [lead in one team]
SELECT gormown_new.column1, CASE WHEN EXISTS (SELECT 1
    FROM "tasks" AS gormown_a
    WHERE "gormown_a"."id" = "comments"."task_id" AND ("gormown_a"."owner_id" = gormown_new.column2
      OR "gormown_a"."reviewer_id" = gormown_new.column3 OR "gormown_a"."team_id" = ANY($1)))
  THEN 1 ELSE 0 END, CASE WHEN EXISTS (SELECT 1
    FROM "tasks" AS gormown_a
    WHERE "gormown_a"."id" = "comments"."task_id" AND ("gormown_a"."owner_id" = gormown_new.column4
      OR "gormown_a"."reviewer_id" = gormown_new.column5 OR "gormown_a"."team_id" = ANY($2)))
  THEN 1 ELSE 0 END
  FROM (VALUES (-1, (SELECT "owner_id"
        FROM "tasks"
        WHERE false), (SELECT "reviewer_id"
        FROM "tasks"
        WHERE false), (SELECT "owner_id"
        FROM "tasks"
        WHERE false), (SELECT "reviewer_id"
        FROM "tasks"
        WHERE false), (SELECT "id"
        FROM "comments"
        WHERE false)), (0, $3, $4, $5, $6, $7)) AS gormown_new JOIN "comments" ON "comments"."id" = gormown_new.column6
  WHERE gormown_new.column1 >= 0;
-- args: "{\"10\"}", "{\"10\"}", 1, 1, 1, 1, 2
-- result: {Allowed:true Reason:the caller may update the row}

-- == Explain update a child [lead in one team]
SELECT gormown_new.column1, CASE WHEN EXISTS (SELECT 1
    FROM "tasks" AS gormown_a
    WHERE "gormown_a"."id" = "comments"."task_id" AND ("gormown_a"."owner_id" = gormown_new.column2
      OR "gormown_a"."reviewer_id" = gormown_new.column3 OR "gormown_a"."team_id" = ANY($1)))
  THEN 1 ELSE 0 END, CASE WHEN EXISTS (SELECT 1
    FROM "tasks" AS gormown_a
    WHERE "gormown_a"."id" = "comments"."task_id" AND ("gormown_a"."owner_id" = gormown_new.column4
      OR "gormown_a"."reviewer_id" = gormown_new.column5 OR "gormown_a"."team_id" = ANY($2)))
  THEN 1 ELSE 0 END
  FROM (VALUES (-1, (SELECT "owner_id"
        FROM "tasks"
        WHERE false), (SELECT "reviewer_id"
        FROM "tasks"
        WHERE false), (SELECT "owner_id"
        FROM "tasks"
        WHERE false), (SELECT "reviewer_id"
        FROM "tasks"
        WHERE false), (SELECT "id"
        FROM "comments"
        WHERE false)), (0, $3, $4, $5, $6, $7)) AS gormown_new JOIN "comments" ON "comments"."id" = gormown_new.column6
  WHERE gormown_new.column1 >= 0;
-- args: "{\"10\"}", "{\"10\"}", 1, 1, 1, 1, 2
SELECT gormown_new.column1, CASE WHEN EXISTS (SELECT 1
    FROM "tasks" AS gormown_a
    WHERE "gormown_a"."id" = "comments"."task_id" AND ("gormown_a"."owner_id" = gormown_new.column2
      OR "gormown_a"."reviewer_id" = gormown_new.column3 OR "gormown_a"."team_id" = ANY($1)))
  THEN 1 ELSE 0 END, CASE WHEN EXISTS (SELECT 1
    FROM "tasks" AS gormown_a
    WHERE "gormown_a"."id" = "comments"."task_id" AND ("gormown_a"."owner_id" = gormown_new.column4
      OR "gormown_a"."reviewer_id" = gormown_new.column5 OR "gormown_a"."team_id" = ANY($2)))
  THEN 1 ELSE 0 END, CASE WHEN 1 = 1 THEN 1 ELSE 0 END
  FROM (VALUES (-1, (SELECT "owner_id"
        FROM "tasks"
        WHERE false), (SELECT "reviewer_id"
        FROM "tasks"
        WHERE false), (SELECT "owner_id"
        FROM "tasks"
        WHERE false), (SELECT "reviewer_id"
        FROM "tasks"
        WHERE false), (SELECT "id"
        FROM "comments"
        WHERE false)), (0, $3, $4, $5, $6, $7)) AS gormown_new JOIN "comments" ON "comments"."id" = gormown_new.column6
  WHERE gormown_new.column1 >= 0;
-- args: "{\"10\"}", "{\"10\"}", 1, 1, 1, 1, 2
SELECT 1, "gormown_path"."task_id", "gormown_path"."id"
  FROM "comments" AS gormown_path
  WHERE "gormown_path"."id" = $1 AND 1 = 1
  ORDER BY 1, "gormown_path"."id" LIMIT 1;
-- args: 2
SELECT gormown_new.column1, CASE WHEN EXISTS (SELECT 1
    FROM "tasks" AS gormown_a
    WHERE "gormown_a"."id" = "comments"."task_id" AND ("gormown_a"."owner_id" = gormown_new.column2
      OR "gormown_a"."reviewer_id" = gormown_new.column3 OR "gormown_a"."team_id" = ANY($1)))
  THEN 1 ELSE 0 END
  FROM (VALUES (-1, (SELECT "owner_id"
        FROM "tasks"
        WHERE false), (SELECT "reviewer_id"
        FROM "tasks"
        WHERE false), (SELECT "id"
        FROM "comments"
        WHERE false)), (0, $2, $3, $4)) AS gormown_new JOIN "comments" ON "comments"."id" = gormown_new.column4
  WHERE gormown_new.column1 >= 0;
-- args: "{\"10\"}", 1, 1, 2
SELECT 1, "gormown_path"."id", CASE WHEN "gormown_path"."owner_id" = $1
  THEN 1 ELSE 0 END, CASE WHEN "gormown_path"."reviewer_id" = $2 THEN 1 ELSE 0 END,
  CASE WHEN "gormown_path"."team_id" IN ($3) THEN 1 ELSE 0 END
  FROM "tasks" AS gormown_path
  WHERE "gormown_path"."id" = $4 AND ("gormown_path"."owner_id" = $5 OR "gormown_path"."reviewer_id" = $6
    OR "gormown_path"."team_id" IN ($7))
  ORDER BY 1, "gormown_path"."id" LIMIT 1;
-- args: 1, 1, "10", 2, 1, 1, "10"
-- condition: EXISTS (SELECT 1 FROM "tasks" AS gormown_a WHERE "gormown_a"."id" = "comments"."task_id" AND ("gormown_a"."owner_id" = $1 OR "gormown_a"."reviewer_id" = $2 OR "gormown_a"."team_id" IN ($3)))
-- its args: [1, 1, "10"]
-- role="" rule="update on the parent Task" refusal=<nil>
-- step: {Role: Rule:read on the parent Task Effect:require Holds:true}
-- step: {Role: Rule:update on the parent Task Effect:allow Holds:true}
-- result: {Allowed:true Reason:the caller may update the row, if the policy admits the row that the change leaves}

-- == Can create a new child [member]
SELECT gormown_new.column1, CASE WHEN EXISTS (SELECT 1
    FROM "tasks" AS gormown_a
    WHERE "gormown_a"."id" = gormown_new.column2 AND ("gormown_a"."owner_id" = gormown_new.column3
      OR "gormown_a"."reviewer_id" = gormown_new.column4)) THEN 1 ELSE 0 END,
  CASE WHEN EXISTS (SELECT 1
    FROM "tasks" AS gormown_a
    WHERE "gormown_a"."id" = gormown_new.column5 AND ("gormown_a"."owner_id" = gormown_new.column6
      OR "gormown_a"."reviewer_id" = gormown_new.column7)) THEN 1 ELSE 0 END
  FROM (VALUES (-1, (SELECT "task_id"
        FROM "comments"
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
        WHERE false)), (0, $1, $2, $3, $4, $5, $6)) AS gormown_new
  WHERE gormown_new.column1 >= 0;
-- args: 3, 1, 1, 3, 1, 1
-- result: {Allowed:false Reason:the row is beyond the caller's grants to create, or is refused by the wall read on the parent Task; Plugin.Explain names the rules that apply}

-- == Can create a new child [lead in one team]
SELECT gormown_new.column1, CASE WHEN EXISTS (SELECT 1
    FROM "tasks" AS gormown_a
    WHERE "gormown_a"."id" = gormown_new.column2 AND ("gormown_a"."owner_id" = gormown_new.column3
      OR "gormown_a"."reviewer_id" = gormown_new.column4 OR "gormown_a"."team_id" = ANY($1)))
  THEN 1 ELSE 0 END, CASE WHEN EXISTS (SELECT 1
    FROM "tasks" AS gormown_a
    WHERE "gormown_a"."id" = gormown_new.column5 AND ("gormown_a"."owner_id" = gormown_new.column6
      OR "gormown_a"."reviewer_id" = gormown_new.column7 OR "gormown_a"."team_id" = ANY($2)))
  THEN 1 ELSE 0 END
  FROM (VALUES (-1, (SELECT "task_id"
        FROM "comments"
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
        WHERE false)), (0, $3, $4, $5, $6, $7, $8)) AS gormown_new
  WHERE gormown_new.column1 >= 0;
-- args: "{\"10\"}", "{\"10\"}", 3, 1, 1, 3, 1, 1
-- result: {Allowed:false Reason:the row is beyond the caller's grants to create, or is refused by the wall read on the parent Task; Plugin.Explain names the rules that apply}

-- == Explain create a new child [lead in one team]
SELECT gormown_new.column1, CASE WHEN EXISTS (SELECT 1
    FROM "tasks" AS gormown_a
    WHERE "gormown_a"."id" = gormown_new.column2 AND ("gormown_a"."owner_id" = gormown_new.column3
      OR "gormown_a"."reviewer_id" = gormown_new.column4 OR "gormown_a"."team_id" = ANY($1)))
  THEN 1 ELSE 0 END, CASE WHEN EXISTS (SELECT 1
    FROM "tasks" AS gormown_a
    WHERE "gormown_a"."id" = gormown_new.column5 AND ("gormown_a"."owner_id" = gormown_new.column6
      OR "gormown_a"."reviewer_id" = gormown_new.column7 OR "gormown_a"."team_id" = ANY($2)))
  THEN 1 ELSE 0 END
  FROM (VALUES (-1, (SELECT "task_id"
        FROM "comments"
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
        WHERE false)), (0, $3, $4, $5, $6, $7, $8)) AS gormown_new
  WHERE gormown_new.column1 >= 0;
-- args: "{\"10\"}", "{\"10\"}", 3, 1, 1, 3, 1, 1
SELECT gormown_new.column1, CASE WHEN EXISTS (SELECT 1
    FROM "tasks" AS gormown_a
    WHERE "gormown_a"."id" = gormown_new.column2 AND ("gormown_a"."owner_id" = gormown_new.column3
      OR "gormown_a"."reviewer_id" = gormown_new.column4 OR "gormown_a"."team_id" = ANY($1)))
  THEN 1 ELSE 0 END, CASE WHEN EXISTS (SELECT 1
    FROM "tasks" AS gormown_a
    WHERE "gormown_a"."id" = gormown_new.column5 AND ("gormown_a"."owner_id" = gormown_new.column6
      OR "gormown_a"."reviewer_id" = gormown_new.column7 OR "gormown_a"."team_id" = ANY($2)))
  THEN 1 ELSE 0 END
  FROM (VALUES (-1, (SELECT "task_id"
        FROM "comments"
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
        WHERE false)), (0, $3, $4, $5, $6, $7, $8)) AS gormown_new
  WHERE gormown_new.column1 >= 0;
-- args: "{\"10\"}", "{\"10\"}", 3, 1, 1, 3, 1, 1
-- condition: EXISTS (SELECT 1 FROM "tasks" AS gormown_a WHERE "gormown_a"."id" = "comments"."task_id" AND ("gormown_a"."owner_id" = $1 OR "gormown_a"."reviewer_id" = $2 OR "gormown_a"."team_id" IN ($3)))
-- its args: [1, 1, "10"]
-- role="" rule="read on the parent Task" refusal=gormown: denied: create Comment.TaskID: the row is beyond the caller's grants to create, or is refused by the wall read on the parent Task; Plugin.Explain names the rules that apply
-- step: {Role: Rule:read on the parent Task Effect:require Holds:false}
-- step: {Role: Rule:update on the parent Task Effect:allow Holds:false}
-- result: {Allowed:false Reason:the row is beyond the caller's grants to create, or is refused by the wall read on the parent Task; Plugin.Explain names the rules that apply}

-- == Can update a new owner [member]
SELECT gormown_new.column1, CASE WHEN ("tasks"."owner_id" = gormown_new.column2
    OR "tasks"."reviewer_id" = gormown_new.column3) THEN 1 ELSE 0 END, CASE WHEN ("tasks"."owner_id" = gormown_new.column4
    OR "tasks"."reviewer_id" = gormown_new.column5) THEN 1 ELSE 0 END, CASE WHEN "tasks"."owner_id" IS NOT DISTINCT FROM gormown_new.column6
  THEN 1 ELSE 0 END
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
        WHERE false), (SELECT "id"
        FROM "tasks"
        WHERE false)), (0, $1, $2, $3, $4, $5, $6)) AS gormown_new JOIN "tasks" ON "tasks"."id" = gormown_new.column7
  WHERE gormown_new.column1 >= 0;
-- args: 1, 1, 1, 1, 2, 1
-- result: {Allowed:false Reason:the caller may not give the row to another user or displace an owner; it takes TABLE_Task_ASSIGN_USER}

-- == Can update a new owner [lead in one team]
SELECT gormown_new.column1, CASE WHEN ("tasks"."owner_id" = gormown_new.column2
    OR "tasks"."reviewer_id" = gormown_new.column3 OR "tasks"."team_id" = ANY($1))
  THEN 1 ELSE 0 END, CASE WHEN ("tasks"."owner_id" = gormown_new.column4
    OR "tasks"."reviewer_id" = gormown_new.column5 OR "tasks"."team_id" = ANY($2))
  THEN 1 ELSE 0 END, CASE WHEN ("tasks"."owner_id" IS NOT DISTINCT FROM gormown_new.column6
    OR "tasks"."team_id" = ANY($3)) THEN 1 ELSE 0 END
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
        WHERE false), (SELECT "id"
        FROM "tasks"
        WHERE false)), (0, $4, $5, $6, $7, $8, $9)) AS gormown_new JOIN "tasks" ON "tasks"."id" = gormown_new.column7
  WHERE gormown_new.column1 >= 0;
-- args: "{\"10\"}", "{\"10\"}", "{\"10\"}", 1, 1, 1, 1, 2, 1
-- result: {Allowed:true Reason:the caller may update the row}

-- == Explain update a new owner [lead in one team]
SELECT gormown_new.column1, CASE WHEN ("tasks"."owner_id" = gormown_new.column2
    OR "tasks"."reviewer_id" = gormown_new.column3 OR "tasks"."team_id" = ANY($1))
  THEN 1 ELSE 0 END, CASE WHEN ("tasks"."owner_id" = gormown_new.column4
    OR "tasks"."reviewer_id" = gormown_new.column5 OR "tasks"."team_id" = ANY($2))
  THEN 1 ELSE 0 END, CASE WHEN ("tasks"."owner_id" IS NOT DISTINCT FROM gormown_new.column6
    OR "tasks"."team_id" = ANY($3)) THEN 1 ELSE 0 END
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
        WHERE false), (SELECT "id"
        FROM "tasks"
        WHERE false)), (0, $4, $5, $6, $7, $8, $9)) AS gormown_new JOIN "tasks" ON "tasks"."id" = gormown_new.column7
  WHERE gormown_new.column1 >= 0;
-- args: "{\"10\"}", "{\"10\"}", "{\"10\"}", 1, 1, 1, 1, 2, 1
SELECT gormown_new.column1, CASE WHEN "tasks"."team_id" = ANY($1) THEN 1 ELSE 0 END,
  CASE WHEN ("tasks"."owner_id" = gormown_new.column2 OR "tasks"."reviewer_id" = gormown_new.column3)
  THEN 1 ELSE 0 END, CASE WHEN 1 = 1 THEN 1 ELSE 0 END
  FROM (VALUES (-1, (SELECT "owner_id"
        FROM "tasks"
        WHERE false), (SELECT "reviewer_id"
        FROM "tasks"
        WHERE false), (SELECT "id"
        FROM "tasks"
        WHERE false)), (0, $2, $3, $4)) AS gormown_new JOIN "tasks" ON "tasks"."id" = gormown_new.column4
  WHERE gormown_new.column1 >= 0;
-- args: "{\"10\"}", 1, 1, 1
-- condition: ("tasks"."owner_id" = $1 OR "tasks"."reviewer_id" = $2 OR "tasks"."team_id" IN ($3))
-- its args: [1, 1, "10"]
-- role="lead" rule="TABLE_Task_UPDATE_TEAM" refusal=<nil>
-- step: {Role:lead Rule:TABLE_Task_UPDATE_TEAM Effect:allow Holds:true}
-- step: {Role:member Rule:TABLE_Task_UPDATE_USER Effect:allow Holds:true}
-- result: {Allowed:true Reason:the caller may update the row}

-- == Flags [member]
SELECT gormown_new.column1, CASE WHEN ("tasks"."owner_id" = gormown_new.column2
    OR "tasks"."reviewer_id" = gormown_new.column3) THEN 1 ELSE 0 END, CASE WHEN ("tasks"."owner_id" = gormown_new.column4
    OR "tasks"."reviewer_id" = gormown_new.column5) THEN 1 ELSE 0 END, CASE WHEN 1 = 0
  THEN 1 ELSE 0 END, CASE WHEN ("tasks"."owner_id" = gormown_new.column6
    OR "tasks"."reviewer_id" = gormown_new.column7) THEN 1 ELSE 0 END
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
        WHERE false), (SELECT "id"
        FROM "tasks"
        WHERE false)), (0, $1, $2, $3, $4, $5, $6, $7), (1, $8, $9, $10, $11, $12, $13, $14), (2, $15, $16, $17, $18, $19, $20, $21)) AS gormown_new
  JOIN "tasks" ON "tasks"."id" = gormown_new.column8
  WHERE gormown_new.column1 >= 0;
-- args: 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 2, 1, 1, 1, 1, 1, 1, 3
-- result: [{Update:true Delete:true Assign:false Actions:map[close:true]} {Update:false Delete:false Assign:false Actions:map[close:false]} {Update:false Delete:false Assign:false Actions:map[close:false]}]

-- == Flags [lead in one team]
SELECT gormown_new.column1, CASE WHEN ("tasks"."owner_id" = gormown_new.column2
    OR "tasks"."reviewer_id" = gormown_new.column3 OR "tasks"."team_id" = ANY($1))
  THEN 1 ELSE 0 END, CASE WHEN ("tasks"."owner_id" = gormown_new.column4
    OR "tasks"."reviewer_id" = gormown_new.column5 OR "tasks"."team_id" = ANY($2))
  THEN 1 ELSE 0 END, CASE WHEN (("tasks"."owner_id" = gormown_new.column6
      OR "tasks"."reviewer_id" = gormown_new.column7 OR "tasks"."team_id" = ANY($3))
    AND "tasks"."team_id" = ANY($4)) THEN 1 ELSE 0 END, CASE WHEN ("tasks"."owner_id" = gormown_new.column8
    OR "tasks"."reviewer_id" = gormown_new.column9) THEN 1 ELSE 0 END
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
        WHERE false), (SELECT "id"
        FROM "tasks"
        WHERE false)), (0, $5, $6, $7, $8, $9, $10, $11, $12, $13), (1, $14, $15, $16, $17, $18, $19, $20, $21, $22), (2, $23, $24, $25, $26, $27, $28, $29, $30, $31)) AS gormown_new
  JOIN "tasks" ON "tasks"."id" = gormown_new.column10
  WHERE gormown_new.column1 >= 0;
-- args: "{\"10\"}", "{\"10\"}", "{\"10\"}", "{\"10\"}", 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 2, 1, 1, 1, 1, 1, 1, 1, 1, 3
-- result: [{Update:true Delete:true Assign:true Actions:map[close:true]} {Update:true Delete:true Assign:true Actions:map[close:false]} {Update:false Delete:false Assign:false Actions:map[close:false]}]

-- == Flags [admin]
SELECT gormown_new.column1, CASE WHEN 1 = 1 THEN 1 ELSE 0 END, CASE WHEN 1 = 1
  THEN 1 ELSE 0 END, CASE WHEN 1 = 1 THEN 1 ELSE 0 END, CASE WHEN 1 = 1 THEN 1 ELSE 0 END
  FROM (VALUES (-1, (SELECT "id"
        FROM "tasks"
        WHERE false)), (0, $1), (1, $2), (2, $3)) AS gormown_new JOIN "tasks" ON "tasks"."id" = gormown_new.column2
  WHERE gormown_new.column1 >= 0;
-- args: 1, 2, 3
-- result: [{Update:true Delete:true Assign:true Actions:map[close:true]} {Update:true Delete:true Assign:true Actions:map[close:true]} {Update:true Delete:true Assign:true Actions:map[close:true]}]

-- == Fields [member]
SELECT gormown_new.column1, CASE WHEN "projects"."owner_id" = gormown_new.column2
  THEN 1 ELSE 0 END, CASE WHEN "projects"."owner_id" = gormown_new.column3
  THEN 1 ELSE 0 END, CASE WHEN "projects"."owner_id" = gormown_new.column4
  THEN 1 ELSE 0 END, CASE WHEN "projects"."owner_id" = gormown_new.column5
  THEN 1 ELSE 0 END, CASE WHEN 1 = 0 THEN 1 ELSE 0 END, CASE WHEN 1 = 0 THEN 1 ELSE 0 END,
  CASE WHEN "projects"."owner_id" = gormown_new.column6 THEN 1 ELSE 0 END,
  CASE WHEN "projects"."owner_id" = gormown_new.column7 THEN 1 ELSE 0 END,
  CASE WHEN "projects"."owner_id" = gormown_new.column8 THEN 1 ELSE 0 END,
  CASE WHEN 1 = 0 THEN 1 ELSE 0 END
  FROM (VALUES (-1, (SELECT "owner_id"
        FROM "projects"
        WHERE false), (SELECT "owner_id"
        FROM "projects"
        WHERE false), (SELECT "owner_id"
        FROM "projects"
        WHERE false), (SELECT "owner_id"
        FROM "projects"
        WHERE false), (SELECT "owner_id"
        FROM "projects"
        WHERE false), (SELECT "owner_id"
        FROM "projects"
        WHERE false), (SELECT "owner_id"
        FROM "projects"
        WHERE false), (SELECT "id"
        FROM "projects"
        WHERE false)), (0, $1, $2, $3, $4, $5, $6, $7, $8)) AS gormown_new JOIN "projects" ON "projects"."id" = gormown_new.column9
  WHERE gormown_new.column1 >= 0;
-- args: 1, 1, 1, 1, 1, 1, 1, 1
-- result: {Readable:[ID OwnerID TeamID Name] Creatable:[ID OwnerID TeamID Name] Updatable:[OwnerID TeamID Name]}

-- == Fields [treasurer of one team]
SELECT gormown_new.column1, CASE WHEN ("projects"."owner_id" = gormown_new.column2
    OR "projects"."team_id" = ANY($1)) THEN 1 ELSE 0 END, CASE WHEN ("projects"."owner_id" = gormown_new.column3
    OR "projects"."team_id" = ANY($2)) THEN 1 ELSE 0 END, CASE WHEN ("projects"."owner_id" = gormown_new.column4
    OR "projects"."team_id" = ANY($3)) THEN 1 ELSE 0 END, CASE WHEN ("projects"."owner_id" = gormown_new.column5
    OR "projects"."team_id" = ANY($4)) THEN 1 ELSE 0 END, CASE WHEN (("projects"."owner_id" = gormown_new.column6
      OR "projects"."team_id" = ANY($5)) AND "projects"."team_id" = ANY($6))
  THEN 1 ELSE 0 END, CASE WHEN 1 = 0 THEN 1 ELSE 0 END, CASE WHEN ("projects"."owner_id" = gormown_new.column7
    OR "projects"."team_id" = ANY($7)) THEN 1 ELSE 0 END, CASE WHEN ("projects"."owner_id" = gormown_new.column8
    OR "projects"."team_id" = ANY($8)) THEN 1 ELSE 0 END, CASE WHEN ("projects"."owner_id" = gormown_new.column9
    OR "projects"."team_id" = ANY($9)) THEN 1 ELSE 0 END, CASE WHEN (("projects"."owner_id" = gormown_new.column10
      OR "projects"."team_id" = ANY($10)) AND "projects"."team_id" = ANY($11))
  THEN 1 ELSE 0 END
  FROM (VALUES (-1, (SELECT "owner_id"
        FROM "projects"
        WHERE false), (SELECT "owner_id"
        FROM "projects"
        WHERE false), (SELECT "owner_id"
        FROM "projects"
        WHERE false), (SELECT "owner_id"
        FROM "projects"
        WHERE false), (SELECT "owner_id"
        FROM "projects"
        WHERE false), (SELECT "owner_id"
        FROM "projects"
        WHERE false), (SELECT "owner_id"
        FROM "projects"
        WHERE false), (SELECT "owner_id"
        FROM "projects"
        WHERE false), (SELECT "owner_id"
        FROM "projects"
        WHERE false), (SELECT "id"
        FROM "projects"
        WHERE false)), (0, $12, $13, $14, $15, $16, $17, $18, $19, $20, $21)) AS gormown_new
  JOIN "projects" ON "projects"."id" = gormown_new.column11
  WHERE gormown_new.column1 >= 0;
-- args: "{\"10\",\"20\"}", "{\"10\",\"20\"}", "{\"10\",\"20\"}", "{\"10\",\"20\"}", "{\"10\",\"20\"}", "{\"10\"}", "{\"10\",\"20\"}", "{\"10\",\"20\"}", "{\"10\",\"20\"}", "{\"10\",\"20\"}", "{\"10\"}", 1, 1, 1, 1, 1, 1, 1, 1, 1, 1
-- result: {Readable:[ID OwnerID TeamID Name Budget] Creatable:[ID OwnerID TeamID Name Budget] Updatable:[OwnerID TeamID Name Budget]}
