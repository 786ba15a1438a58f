-- == by key [editor]
SELECT * FROM "tasks"
  WHERE EXISTS (SELECT 1
    FROM "projects" AS gormown_r0
    WHERE "tasks"."project_id" = "gormown_r0"."id" AND (EXISTS (SELECT 1
        FROM "tasks" AS gormown_r1
        WHERE "gormown_r0"."id" = "gormown_r1"."project_id" AND (("gormown_r1"."deleted_at" IS NULL
            OR "gormown_r1"."deleted_at" = $1) AND "gormown_r1"."team_id" IN ($2)))
      AND (EXISTS (SELECT 1
          FROM "project_labels" AS gormown_r1
          WHERE "gormown_r0"."id" = "gormown_r1"."project_id" AND EXISTS (SELECT 1
            FROM "labels" AS gormown_r2
            WHERE "gormown_r1"."label_id" = "gormown_r2"."id" AND "gormown_r2"."name" = $3))) IS NOT TRUE))
  AND ("tasks"."id" = $4 AND "tasks"."deleted_at" IS NULL);
-- args: 0001-01-01T00:00:00Z, "10", "later", 1
-- result: 1 rows

-- == with a limit [editor]
SELECT * FROM "tasks"
  WHERE ("tasks"."project_id") IN (SELECT "gormown_r0"."id"
    FROM "projects" AS gormown_r0
    WHERE (("gormown_r0"."id") = ANY(ARRAY(SELECT "gormown_r1"."project_id"
          FROM "tasks" AS gormown_r1
          WHERE (("gormown_r1"."deleted_at" IS NULL OR "gormown_r1"."deleted_at" = $1)
            AND "gormown_r1"."team_id" IN ($2)))) AND (EXISTS (SELECT 1
          FROM "project_labels" AS gormown_r1
          WHERE "gormown_r0"."id" = "gormown_r1"."project_id" AND EXISTS (SELECT 1
            FROM "labels" AS gormown_r2
            WHERE "gormown_r1"."label_id" = "gormown_r2"."id" AND "gormown_r2"."name" = $3))) IS NOT TRUE))
  AND ("tasks"."deleted_at" IS NULL)
  ORDER BY id LIMIT $4;
-- args: 0001-01-01T00:00:00Z, "10", "later", 2
-- result: 2 rows

-- == all rows [editor]
SELECT * FROM "tasks"
  WHERE ("tasks"."project_id") IN (SELECT "gormown_r0"."id"
    FROM "projects" AS gormown_r0
    WHERE (("gormown_r0"."id") = ANY(ARRAY(SELECT "gormown_r1"."project_id"
          FROM "tasks" AS gormown_r1
          WHERE (("gormown_r1"."deleted_at" IS NULL OR "gormown_r1"."deleted_at" = $1)
            AND "gormown_r1"."team_id" IN ($2)))) AND (EXISTS (SELECT 1
          FROM "project_labels" AS gormown_r1
          WHERE "gormown_r0"."id" = "gormown_r1"."project_id" AND EXISTS (SELECT 1
            FROM "labels" AS gormown_r2
            WHERE "gormown_r1"."label_id" = "gormown_r2"."id" AND "gormown_r2"."name" = $3))) IS NOT TRUE))
  AND ("tasks"."deleted_at" IS NULL);
-- args: 0001-01-01T00:00:00Z, "10", "later"
-- result: 2 rows

-- == recursion by key [editor]
SELECT * FROM "posts"
  WHERE ("posts"."owner_id" = $1 OR ("posts"."due_at" > $2 AND EXISTS (WITH RECURSIVE gormown_r0 AS
        (SELECT "gormown_r0_1"."score" AS c0, CASE WHEN "gormown_r0_1"."owner_id" = $3
          THEN 1 ELSE 0 END AS f0, CASE WHEN "gormown_r0_1"."due_at" > $4 THEN 1 ELSE 0 END AS f1
          FROM "posts" AS gormown_r0_1
          WHERE "posts"."score" = "gormown_r0_1"."id"
          UNION SELECT "gormown_r0_1"."score" AS c0, CASE WHEN "gormown_r0_1"."owner_id" = $5
          THEN 1 ELSE 0 END AS f0, CASE WHEN "gormown_r0_1"."due_at" > $6 THEN 1 ELSE 0 END AS f1
          FROM gormown_r0 JOIN "posts" AS gormown_r0_1 ON gormown_r0.c0 = "gormown_r0_1"."id"
          WHERE NOT (gormown_r0.f0 = 1) AND (gormown_r0.f1 = 1)) SELECT 1
        FROM gormown_r0
        WHERE gormown_r0.f0 = 1))) AND ("posts"."id" = $7);
-- args: 1, 2030-01-02T03:04:05Z, 1, 2030-01-02T03:04:05Z, 1, 2030-01-02T03:04:05Z, 1
-- result: 1 rows

-- == recursion over all rows [editor]
SELECT * FROM "posts"
  WHERE ("posts"."owner_id" = $1 OR ("posts"."due_at" > $2 AND ("posts"."score") IN (WITH RECURSIVE gormown_r0 AS
        (SELECT "gormown_r0_0"."id" AS c0
          FROM "posts" AS gormown_r0_0
          WHERE "gormown_r0_0"."owner_id" = $3
          UNION SELECT "gormown_r0_0"."id" AS c0
          FROM gormown_r0 JOIN "posts" AS gormown_r0_0 ON "gormown_r0_0"."score" = gormown_r0.c0
          WHERE (1 = 1 AND "gormown_r0_0"."due_at" > $4)) SELECT DISTINCT gormown_r0.c0
        FROM gormown_r0
        WHERE 1 = 1)));
-- args: 1, 2030-01-02T03:04:05Z, 1, 2030-01-02T03:04:05Z
-- result: 1 rows

-- == Create [editor]
BEGIN;
SELECT gormown_new.column1, CASE WHEN EXISTS (SELECT 1
    FROM "projects" AS gormown_r0
    WHERE gormown_new.column2 = "gormown_r0"."id" AND (EXISTS (SELECT 1
        FROM "tasks" AS gormown_r1
        WHERE "gormown_r0"."id" = "gormown_r1"."project_id" AND (("gormown_r1"."deleted_at" IS NULL
            OR "gormown_r1"."deleted_at" = gormown_new.column3) AND "gormown_r1"."team_id" = ANY($1)))
      AND (EXISTS (SELECT 1
          FROM "project_labels" AS gormown_r1
          WHERE "gormown_r0"."id" = "gormown_r1"."project_id" AND EXISTS (SELECT 1
            FROM "labels" AS gormown_r2
            WHERE "gormown_r1"."label_id" = "gormown_r2"."id" AND "gormown_r2"."name" = gormown_new.column4))) IS NOT TRUE))
  THEN 1 ELSE 0 END
  FROM (VALUES (-1, (SELECT "project_id"
        FROM "tasks"
        WHERE false), (SELECT "deleted_at"
        FROM "tasks"
        WHERE false), (SELECT "name"
        FROM "labels"
        WHERE false)), (0, $2, $3, $4)) AS gormown_new
  WHERE gormown_new.column1 >= 0;
-- args: "{\"10\"}", 1, 0001-01-01T00:00:00Z, "later"
INSERT INTO "tasks" ("owner_id","reviewer_id","team_id","project_id","title","number","kind","created_at","deleted_at")
  VALUES ($1,$2,$3,$4,$5,$6,$7,$8,$9)
  RETURNING "id";
-- args: 1, NULL, NULL, 1, "new", 0, "", 2030-01-02T03:04:05Z, NULL
COMMIT;
-- result: 1 rows

-- == a key moves [editor]
BEGIN;
UPDATE "posts"
  SET "score"=$1
  WHERE  (("posts"."owner_id" = $2 OR ("posts"."due_at" > $3 AND EXISTS (WITH RECURSIVE gormown_r0 AS
          (SELECT "gormown_r0_1"."score" AS c0, CASE WHEN "gormown_r0_1"."owner_id" = $4
            THEN 1 ELSE 0 END AS f0, CASE WHEN "gormown_r0_1"."due_at" > $5 THEN 1 ELSE 0 END AS f1
            FROM "posts" AS gormown_r0_1
            WHERE "posts"."score" = "gormown_r0_1"."id"
            UNION SELECT "gormown_r0_1"."score" AS c0, CASE WHEN "gormown_r0_1"."owner_id" = $6
            THEN 1 ELSE 0 END AS f0, CASE WHEN "gormown_r0_1"."due_at" > $7 THEN 1 ELSE 0 END AS f1
            FROM gormown_r0 JOIN "posts" AS gormown_r0_1 ON gormown_r0.c0 = "gormown_r0_1"."id"
            WHERE NOT (gormown_r0.f0 = 1) AND (gormown_r0.f1 = 1)) SELECT 1
          FROM gormown_r0
          WHERE gormown_r0.f0 = 1))) AND ("posts"."owner_id" = $8 OR ("posts"."due_at" > $9
        AND EXISTS (WITH RECURSIVE gormown_r0 AS (SELECT "gormown_r0_1"."score" AS c0,
            CASE WHEN "gormown_r0_1"."owner_id" = $10 THEN 1 ELSE 0 END AS f0, CASE WHEN "gormown_r0_1"."due_at" > $11
            THEN 1 ELSE 0 END AS f1
            FROM "posts" AS gormown_r0_1
            WHERE $12 = "gormown_r0_1"."id"
            UNION SELECT "gormown_r0_1"."score" AS c0, CASE WHEN "gormown_r0_1"."owner_id" = $13
            THEN 1 ELSE 0 END AS f0, CASE WHEN "gormown_r0_1"."due_at" > $14 THEN 1 ELSE 0 END AS f1
            FROM gormown_r0 JOIN "posts" AS gormown_r0_1 ON gormown_r0.c0 = "gormown_r0_1"."id"
            WHERE NOT (gormown_r0.f0 = 1) AND (gormown_r0.f1 = 1)) SELECT 1
          FROM gormown_r0
          WHERE gormown_r0.f0 = 1)))) AND ("id" = $15);
-- args: 2, 1, 2030-01-02T03:04:05Z, 1, 2030-01-02T03:04:05Z, 1, 2030-01-02T03:04:05Z, 1, 2030-01-02T03:04:05Z, 1, 2030-01-02T03:04:05Z, 2, 1, 2030-01-02T03:04:05Z, 1
COMMIT;
-- result: 1 rows

-- == upsert [editor]
BEGIN;
SAVEPOINT gormown;
SELECT gormown_new.column1, CASE WHEN 1 = 0 THEN 1 ELSE 0 END, CASE WHEN ("posts"."owner_id" = gormown_new.column2
    OR ("posts"."due_at" > gormown_new.column3 AND EXISTS (WITH RECURSIVE gormown_r0 AS
        (SELECT "gormown_r0_1"."score" AS c0, CASE WHEN "gormown_r0_1"."owner_id" = gormown_new.column4
          THEN 1 ELSE 0 END AS f0, CASE WHEN "gormown_r0_1"."due_at" > gormown_new.column5
          THEN 1 ELSE 0 END AS f1
          FROM "posts" AS gormown_r0_1
          WHERE "posts"."score" = "gormown_r0_1"."id"
          UNION SELECT "gormown_r0_1"."score" AS c0, CASE WHEN "gormown_r0_1"."owner_id" = gormown_new.column6
          THEN 1 ELSE 0 END AS f0, CASE WHEN "gormown_r0_1"."due_at" > gormown_new.column7
          THEN 1 ELSE 0 END AS f1
          FROM gormown_r0 JOIN "posts" AS gormown_r0_1 ON gormown_r0.c0 = "gormown_r0_1"."id"
          WHERE NOT (gormown_r0.f0 = 1) AND (gormown_r0.f1 = 1)) SELECT 1
        FROM gormown_r0
        WHERE gormown_r0.f0 = 1)) OR (((("posts"."owner_id" = gormown_new.column8
            OR ("posts"."due_at" > gormown_new.column9 AND EXISTS (WITH RECURSIVE gormown_r0 AS
                (SELECT "gormown_r0_1"."score" AS c0, CASE WHEN "gormown_r0_1"."owner_id" = gormown_new.column10
                  THEN 1 ELSE 0 END AS f0, CASE WHEN "gormown_r0_1"."due_at" > gormown_new.column11
                  THEN 1 ELSE 0 END AS f1
                  FROM "posts" AS gormown_r0_1
                  WHERE "posts"."score" = "gormown_r0_1"."id"
                  UNION SELECT "gormown_r0_1"."score" AS c0, CASE WHEN "gormown_r0_1"."owner_id" = gormown_new.column12
                  THEN 1 ELSE 0 END AS f0, CASE WHEN "gormown_r0_1"."due_at" > gormown_new.column13
                  THEN 1 ELSE 0 END AS f1
                  FROM gormown_r0 JOIN "posts" AS gormown_r0_1 ON gormown_r0.c0 = "gormown_r0_1"."id"
                  WHERE NOT (gormown_r0.f0 = 1) AND (gormown_r0.f1 = 1)) SELECT 1
                FROM gormown_r0
                WHERE gormown_r0.f0 = 1))) AND (("posts"."owner_id" = gormown_new.column14
              OR "posts"."due_at" > gormown_new.column15)) IS NOT TRUE) OR (("posts"."owner_id" = gormown_new.column16
            OR ("posts"."due_at" > gormown_new.column17 AND EXISTS (WITH RECURSIVE gormown_r0 AS
                (SELECT "gormown_r0_1"."score" AS c0, CASE WHEN "gormown_r0_1"."owner_id" = gormown_new.column18
                  THEN 1 ELSE 0 END AS f0, CASE WHEN "gormown_r0_1"."due_at" > gormown_new.column19
                  THEN 1 ELSE 0 END AS f1
                  FROM "posts" AS gormown_r0_1
                  WHERE "posts"."score" = "gormown_r0_1"."id"
                  UNION SELECT "gormown_r0_1"."score" AS c0, CASE WHEN "gormown_r0_1"."owner_id" = gormown_new.column20
                  THEN 1 ELSE 0 END AS f0, CASE WHEN "gormown_r0_1"."due_at" > gormown_new.column21
                  THEN 1 ELSE 0 END AS f1
                  FROM gormown_r0 JOIN "posts" AS gormown_r0_1 ON gormown_r0.c0 = "gormown_r0_1"."id"
                  WHERE NOT (gormown_r0.f0 = 1) AND (gormown_r0.f1 = 1)) SELECT 1
                FROM gormown_r0
                WHERE gormown_r0.f0 = 1))) AND ("posts"."owner_id" = gormown_new.column22
            OR ("posts"."due_at" > gormown_new.column23 AND EXISTS (WITH RECURSIVE gormown_r0 AS
                (SELECT "gormown_r0_1"."score" AS c0, CASE WHEN (("gormown_r0_1"."owner_id" = gormown_new.column24
                      OR ("gormown_r0_1"."due_at" > gormown_new.column25 AND EXISTS (WITH RECURSIVE gormown_r1 AS
                          (SELECT "gormown_r1_1"."score" AS c0, CASE WHEN "gormown_r1_1"."owner_id" = gormown_new.column26
                            THEN 1 ELSE 0 END AS f0, CASE WHEN "gormown_r1_1"."due_at" > gormown_new.column27
                            THEN 1 ELSE 0 END AS f1
                            FROM "posts" AS gormown_r1_1
                            WHERE "gormown_r0_1"."score" = "gormown_r1_1"."id"
                            UNION SELECT "gormown_r1_1"."score" AS c0, CASE WHEN "gormown_r1_1"."owner_id" = gormown_new.column28
                            THEN 1 ELSE 0 END AS f0, CASE WHEN "gormown_r1_1"."due_at" > gormown_new.column29
                            THEN 1 ELSE 0 END AS f1
                            FROM gormown_r1 JOIN "posts" AS gormown_r1_1 ON gormown_r1.c0 = "gormown_r1_1"."id"
                            WHERE NOT (gormown_r1.f0 = 1) AND (gormown_r1.f1 = 1)) SELECT 1
                          FROM gormown_r1
                          WHERE gormown_r1.f0 = 1))) AND "gormown_r0_1"."owner_id" = gormown_new.column30)
                  THEN 1 ELSE 0 END AS f0, CASE WHEN (("gormown_r0_1"."owner_id" = gormown_new.column31
                      OR ("gormown_r0_1"."due_at" > gormown_new.column32 AND EXISTS (WITH RECURSIVE gormown_r1 AS
                          (SELECT "gormown_r1_1"."score" AS c0, CASE WHEN "gormown_r1_1"."owner_id" = gormown_new.column33
                            THEN 1 ELSE 0 END AS f0, CASE WHEN "gormown_r1_1"."due_at" > gormown_new.column34
                            THEN 1 ELSE 0 END AS f1
                            FROM "posts" AS gormown_r1_1
                            WHERE "gormown_r0_1"."score" = "gormown_r1_1"."id"
                            UNION SELECT "gormown_r1_1"."score" AS c0, CASE WHEN "gormown_r1_1"."owner_id" = gormown_new.column35
                            THEN 1 ELSE 0 END AS f0, CASE WHEN "gormown_r1_1"."due_at" > gormown_new.column36
                            THEN 1 ELSE 0 END AS f1
                            FROM gormown_r1 JOIN "posts" AS gormown_r1_1 ON gormown_r1.c0 = "gormown_r1_1"."id"
                            WHERE NOT (gormown_r1.f0 = 1) AND (gormown_r1.f1 = 1)) SELECT 1
                          FROM gormown_r1
                          WHERE gormown_r1.f0 = 1))) AND "gormown_r0_1"."due_at" > gormown_new.column37)
                  THEN 1 ELSE 0 END AS f1
                  FROM "posts" AS gormown_r0_1
                  WHERE "posts"."score" = "gormown_r0_1"."id" AND ("gormown_r0_1"."owner_id" = gormown_new.column38
                    OR ("gormown_r0_1"."due_at" > gormown_new.column39 AND EXISTS (WITH RECURSIVE gormown_r1 AS
                        (SELECT "gormown_r1_1"."score" AS c0, CASE WHEN "gormown_r1_1"."owner_id" = gormown_new.column40
                          THEN 1 ELSE 0 END AS f0, CASE WHEN "gormown_r1_1"."due_at" > gormown_new.column41
                          THEN 1 ELSE 0 END AS f1
                          FROM "posts" AS gormown_r1_1
                          WHERE "gormown_r0_1"."score" = "gormown_r1_1"."id"
                          UNION SELECT "gormown_r1_1"."score" AS c0, CASE WHEN "gormown_r1_1"."owner_id" = gormown_new.column42
                          THEN 1 ELSE 0 END AS f0, CASE WHEN "gormown_r1_1"."due_at" > gormown_new.column43
                          THEN 1 ELSE 0 END AS f1
                          FROM gormown_r1 JOIN "posts" AS gormown_r1_1 ON gormown_r1.c0 = "gormown_r1_1"."id"
                          WHERE NOT (gormown_r1.f0 = 1) AND (gormown_r1.f1 = 1)) SELECT 1
                        FROM gormown_r1
                        WHERE gormown_r1.f0 = 1)))
                  UNION SELECT "gormown_r0_1"."score" AS c0, CASE WHEN (("gormown_r0_1"."owner_id" = gormown_new.column44
                      OR ("gormown_r0_1"."due_at" > gormown_new.column45 AND EXISTS (WITH RECURSIVE gormown_r1 AS
                          (SELECT "gormown_r1_1"."score" AS c0, CASE WHEN "gormown_r1_1"."owner_id" = gormown_new.column46
                            THEN 1 ELSE 0 END AS f0, CASE WHEN "gormown_r1_1"."due_at" > gormown_new.column47
                            THEN 1 ELSE 0 END AS f1
                            FROM "posts" AS gormown_r1_1
                            WHERE "gormown_r0_1"."score" = "gormown_r1_1"."id"
                            UNION SELECT "gormown_r1_1"."score" AS c0, CASE WHEN "gormown_r1_1"."owner_id" = gormown_new.column48
                            THEN 1 ELSE 0 END AS f0, CASE WHEN "gormown_r1_1"."due_at" > gormown_new.column49
                            THEN 1 ELSE 0 END AS f1
                            FROM gormown_r1 JOIN "posts" AS gormown_r1_1 ON gormown_r1.c0 = "gormown_r1_1"."id"
                            WHERE NOT (gormown_r1.f0 = 1) AND (gormown_r1.f1 = 1)) SELECT 1
                          FROM gormown_r1
                          WHERE gormown_r1.f0 = 1))) AND "gormown_r0_1"."owner_id" = gormown_new.column50)
                  THEN 1 ELSE 0 END AS f0, CASE WHEN (("gormown_r0_1"."owner_id" = gormown_new.column51
                      OR ("gormown_r0_1"."due_at" > gormown_new.column52 AND EXISTS (WITH RECURSIVE gormown_r1 AS
                          (SELECT "gormown_r1_1"."score" AS c0, CASE WHEN "gormown_r1_1"."owner_id" = gormown_new.column53
                            THEN 1 ELSE 0 END AS f0, CASE WHEN "gormown_r1_1"."due_at" > gormown_new.column54
                            THEN 1 ELSE 0 END AS f1
                            FROM "posts" AS gormown_r1_1
                            WHERE "gormown_r0_1"."score" = "gormown_r1_1"."id"
                            UNION SELECT "gormown_r1_1"."score" AS c0, CASE WHEN "gormown_r1_1"."owner_id" = gormown_new.column55
                            THEN 1 ELSE 0 END AS f0, CASE WHEN "gormown_r1_1"."due_at" > gormown_new.column56
                            THEN 1 ELSE 0 END AS f1
                            FROM gormown_r1 JOIN "posts" AS gormown_r1_1 ON gormown_r1.c0 = "gormown_r1_1"."id"
                            WHERE NOT (gormown_r1.f0 = 1) AND (gormown_r1.f1 = 1)) SELECT 1
                          FROM gormown_r1
                          WHERE gormown_r1.f0 = 1))) AND "gormown_r0_1"."due_at" > gormown_new.column57)
                  THEN 1 ELSE 0 END AS f1
                  FROM gormown_r0 JOIN "posts" AS gormown_r0_1 ON gormown_r0.c0 = "gormown_r0_1"."id"
                  WHERE NOT (gormown_r0.f0 = 1) AND (gormown_r0.f1 = 1 AND ("gormown_r0_1"."owner_id" = gormown_new.column58
                      OR ("gormown_r0_1"."due_at" > gormown_new.column59 AND EXISTS (WITH RECURSIVE gormown_r1 AS
                          (SELECT "gormown_r1_1"."score" AS c0, CASE WHEN "gormown_r1_1"."owner_id" = gormown_new.column60
                            THEN 1 ELSE 0 END AS f0, CASE WHEN "gormown_r1_1"."due_at" > gormown_new.column61
                            THEN 1 ELSE 0 END AS f1
                            FROM "posts" AS gormown_r1_1
                            WHERE "gormown_r0_1"."score" = "gormown_r1_1"."id"
                            UNION SELECT "gormown_r1_1"."score" AS c0, CASE WHEN "gormown_r1_1"."owner_id" = gormown_new.column62
                            THEN 1 ELSE 0 END AS f0, CASE WHEN "gormown_r1_1"."due_at" > gormown_new.column63
                            THEN 1 ELSE 0 END AS f1
                            FROM gormown_r1 JOIN "posts" AS gormown_r1_1 ON gormown_r1.c0 = "gormown_r1_1"."id"
                            WHERE NOT (gormown_r1.f0 = 1) AND (gormown_r1.f1 = 1)) SELECT 1
                          FROM gormown_r1
                          WHERE gormown_r1.f0 = 1))))) SELECT 1
                FROM gormown_r0
                WHERE gormown_r0.f0 = 1)))))) IS NOT TRUE) THEN 1 ELSE 0 END, CASE WHEN ("posts"."owner_id" = gormown_new.column64
    OR ("posts"."due_at" > gormown_new.column65 AND EXISTS (WITH RECURSIVE gormown_r0 AS
        (SELECT "gormown_r0_1"."score" AS c0, CASE WHEN "gormown_r0_1"."owner_id" = gormown_new.column66
          THEN 1 ELSE 0 END AS f0, CASE WHEN "gormown_r0_1"."due_at" > gormown_new.column67
          THEN 1 ELSE 0 END AS f1
          FROM "posts" AS gormown_r0_1
          WHERE "posts"."score" = "gormown_r0_1"."id"
          UNION SELECT "gormown_r0_1"."score" AS c0, CASE WHEN "gormown_r0_1"."owner_id" = gormown_new.column68
          THEN 1 ELSE 0 END AS f0, CASE WHEN "gormown_r0_1"."due_at" > gormown_new.column69
          THEN 1 ELSE 0 END AS f1
          FROM gormown_r0 JOIN "posts" AS gormown_r0_1 ON gormown_r0.c0 = "gormown_r0_1"."id"
          WHERE NOT (gormown_r0.f0 = 1) AND (gormown_r0.f1 = 1)) SELECT 1
        FROM gormown_r0
        WHERE gormown_r0.f0 = 1)) OR (((("posts"."owner_id" = gormown_new.column70
            OR ("posts"."due_at" > gormown_new.column71 AND EXISTS (WITH RECURSIVE gormown_r0 AS
                (SELECT "gormown_r0_1"."score" AS c0, CASE WHEN "gormown_r0_1"."owner_id" = gormown_new.column72
                  THEN 1 ELSE 0 END AS f0, CASE WHEN "gormown_r0_1"."due_at" > gormown_new.column73
                  THEN 1 ELSE 0 END AS f1
                  FROM "posts" AS gormown_r0_1
                  WHERE "posts"."score" = "gormown_r0_1"."id"
                  UNION SELECT "gormown_r0_1"."score" AS c0, CASE WHEN "gormown_r0_1"."owner_id" = gormown_new.column74
                  THEN 1 ELSE 0 END AS f0, CASE WHEN "gormown_r0_1"."due_at" > gormown_new.column75
                  THEN 1 ELSE 0 END AS f1
                  FROM gormown_r0 JOIN "posts" AS gormown_r0_1 ON gormown_r0.c0 = "gormown_r0_1"."id"
                  WHERE NOT (gormown_r0.f0 = 1) AND (gormown_r0.f1 = 1)) SELECT 1
                FROM gormown_r0
                WHERE gormown_r0.f0 = 1))) AND (("posts"."owner_id" = gormown_new.column76
              OR "posts"."due_at" > gormown_new.column77)) IS NOT TRUE) OR (("posts"."owner_id" = gormown_new.column78
            OR ("posts"."due_at" > gormown_new.column79 AND EXISTS (WITH RECURSIVE gormown_r0 AS
                (SELECT "gormown_r0_1"."score" AS c0, CASE WHEN "gormown_r0_1"."owner_id" = gormown_new.column80
                  THEN 1 ELSE 0 END AS f0, CASE WHEN "gormown_r0_1"."due_at" > gormown_new.column81
                  THEN 1 ELSE 0 END AS f1
                  FROM "posts" AS gormown_r0_1
                  WHERE "posts"."score" = "gormown_r0_1"."id"
                  UNION SELECT "gormown_r0_1"."score" AS c0, CASE WHEN "gormown_r0_1"."owner_id" = gormown_new.column82
                  THEN 1 ELSE 0 END AS f0, CASE WHEN "gormown_r0_1"."due_at" > gormown_new.column83
                  THEN 1 ELSE 0 END AS f1
                  FROM gormown_r0 JOIN "posts" AS gormown_r0_1 ON gormown_r0.c0 = "gormown_r0_1"."id"
                  WHERE NOT (gormown_r0.f0 = 1) AND (gormown_r0.f1 = 1)) SELECT 1
                FROM gormown_r0
                WHERE gormown_r0.f0 = 1))) AND ("posts"."owner_id" = gormown_new.column84
            OR ("posts"."due_at" > gormown_new.column85 AND EXISTS (WITH RECURSIVE gormown_r0 AS
                (SELECT "gormown_r0_1"."score" AS c0, CASE WHEN (("gormown_r0_1"."owner_id" = gormown_new.column86
                      OR ("gormown_r0_1"."due_at" > gormown_new.column87 AND EXISTS (WITH RECURSIVE gormown_r1 AS
                          (SELECT "gormown_r1_1"."score" AS c0, CASE WHEN "gormown_r1_1"."owner_id" = gormown_new.column88
                            THEN 1 ELSE 0 END AS f0, CASE WHEN "gormown_r1_1"."due_at" > gormown_new.column89
                            THEN 1 ELSE 0 END AS f1
                            FROM "posts" AS gormown_r1_1
                            WHERE "gormown_r0_1"."score" = "gormown_r1_1"."id"
                            UNION SELECT "gormown_r1_1"."score" AS c0, CASE WHEN "gormown_r1_1"."owner_id" = gormown_new.column90
                            THEN 1 ELSE 0 END AS f0, CASE WHEN "gormown_r1_1"."due_at" > gormown_new.column91
                            THEN 1 ELSE 0 END AS f1
                            FROM gormown_r1 JOIN "posts" AS gormown_r1_1 ON gormown_r1.c0 = "gormown_r1_1"."id"
                            WHERE NOT (gormown_r1.f0 = 1) AND (gormown_r1.f1 = 1)) SELECT 1
                          FROM gormown_r1
                          WHERE gormown_r1.f0 = 1))) AND "gormown_r0_1"."owner_id" = gormown_new.column92)
                  THEN 1 ELSE 0 END AS f0, CASE WHEN (("gormown_r0_1"."owner_id" = gormown_new.column93
                      OR ("gormown_r0_1"."due_at" > gormown_new.column94 AND EXISTS (WITH RECURSIVE gormown_r1 AS
                          (SELECT "gormown_r1_1"."score" AS c0, CASE WHEN "gormown_r1_1"."owner_id" = gormown_new.column95
                            THEN 1 ELSE 0 END AS f0, CASE WHEN "gormown_r1_1"."due_at" > gormown_new.column96
                            THEN 1 ELSE 0 END AS f1
                            FROM "posts" AS gormown_r1_1
                            WHERE "gormown_r0_1"."score" = "gormown_r1_1"."id"
                            UNION SELECT "gormown_r1_1"."score" AS c0, CASE WHEN "gormown_r1_1"."owner_id" = gormown_new.column97
                            THEN 1 ELSE 0 END AS f0, CASE WHEN "gormown_r1_1"."due_at" > gormown_new.column98
                            THEN 1 ELSE 0 END AS f1
                            FROM gormown_r1 JOIN "posts" AS gormown_r1_1 ON gormown_r1.c0 = "gormown_r1_1"."id"
                            WHERE NOT (gormown_r1.f0 = 1) AND (gormown_r1.f1 = 1)) SELECT 1
                          FROM gormown_r1
                          WHERE gormown_r1.f0 = 1))) AND "gormown_r0_1"."due_at" > gormown_new.column99)
                  THEN 1 ELSE 0 END AS f1
                  FROM "posts" AS gormown_r0_1
                  WHERE "posts"."score" = "gormown_r0_1"."id" AND ("gormown_r0_1"."owner_id" = gormown_new.column100
                    OR ("gormown_r0_1"."due_at" > gormown_new.column101 AND EXISTS (WITH RECURSIVE gormown_r1 AS
                        (SELECT "gormown_r1_1"."score" AS c0, CASE WHEN "gormown_r1_1"."owner_id" = gormown_new.column102
                          THEN 1 ELSE 0 END AS f0, CASE WHEN "gormown_r1_1"."due_at" > gormown_new.column103
                          THEN 1 ELSE 0 END AS f1
                          FROM "posts" AS gormown_r1_1
                          WHERE "gormown_r0_1"."score" = "gormown_r1_1"."id"
                          UNION SELECT "gormown_r1_1"."score" AS c0, CASE WHEN "gormown_r1_1"."owner_id" = gormown_new.column104
                          THEN 1 ELSE 0 END AS f0, CASE WHEN "gormown_r1_1"."due_at" > gormown_new.column105
                          THEN 1 ELSE 0 END AS f1
                          FROM gormown_r1 JOIN "posts" AS gormown_r1_1 ON gormown_r1.c0 = "gormown_r1_1"."id"
                          WHERE NOT (gormown_r1.f0 = 1) AND (gormown_r1.f1 = 1)) SELECT 1
                        FROM gormown_r1
                        WHERE gormown_r1.f0 = 1)))
                  UNION SELECT "gormown_r0_1"."score" AS c0, CASE WHEN (("gormown_r0_1"."owner_id" = gormown_new.column106
                      OR ("gormown_r0_1"."due_at" > gormown_new.column107 AND EXISTS (WITH RECURSIVE gormown_r1 AS
                          (SELECT "gormown_r1_1"."score" AS c0, CASE WHEN "gormown_r1_1"."owner_id" = gormown_new.column108
                            THEN 1 ELSE 0 END AS f0, CASE WHEN "gormown_r1_1"."due_at" > gormown_new.column109
                            THEN 1 ELSE 0 END AS f1
                            FROM "posts" AS gormown_r1_1
                            WHERE "gormown_r0_1"."score" = "gormown_r1_1"."id"
                            UNION SELECT "gormown_r1_1"."score" AS c0, CASE WHEN "gormown_r1_1"."owner_id" = gormown_new.column110
                            THEN 1 ELSE 0 END AS f0, CASE WHEN "gormown_r1_1"."due_at" > gormown_new.column111
                            THEN 1 ELSE 0 END AS f1
                            FROM gormown_r1 JOIN "posts" AS gormown_r1_1 ON gormown_r1.c0 = "gormown_r1_1"."id"
                            WHERE NOT (gormown_r1.f0 = 1) AND (gormown_r1.f1 = 1)) SELECT 1
                          FROM gormown_r1
                          WHERE gormown_r1.f0 = 1))) AND "gormown_r0_1"."owner_id" = gormown_new.column112)
                  THEN 1 ELSE 0 END AS f0, CASE WHEN (("gormown_r0_1"."owner_id" = gormown_new.column113
                      OR ("gormown_r0_1"."due_at" > gormown_new.column114 AND EXISTS (WITH RECURSIVE gormown_r1 AS
                          (SELECT "gormown_r1_1"."score" AS c0, CASE WHEN "gormown_r1_1"."owner_id" = gormown_new.column115
                            THEN 1 ELSE 0 END AS f0, CASE WHEN "gormown_r1_1"."due_at" > gormown_new.column116
                            THEN 1 ELSE 0 END AS f1
                            FROM "posts" AS gormown_r1_1
                            WHERE "gormown_r0_1"."score" = "gormown_r1_1"."id"
                            UNION SELECT "gormown_r1_1"."score" AS c0, CASE WHEN "gormown_r1_1"."owner_id" = gormown_new.column117
                            THEN 1 ELSE 0 END AS f0, CASE WHEN "gormown_r1_1"."due_at" > gormown_new.column118
                            THEN 1 ELSE 0 END AS f1
                            FROM gormown_r1 JOIN "posts" AS gormown_r1_1 ON gormown_r1.c0 = "gormown_r1_1"."id"
                            WHERE NOT (gormown_r1.f0 = 1) AND (gormown_r1.f1 = 1)) SELECT 1
                          FROM gormown_r1
                          WHERE gormown_r1.f0 = 1))) AND "gormown_r0_1"."due_at" > gormown_new.column119)
                  THEN 1 ELSE 0 END AS f1
                  FROM gormown_r0 JOIN "posts" AS gormown_r0_1 ON gormown_r0.c0 = "gormown_r0_1"."id"
                  WHERE NOT (gormown_r0.f0 = 1) AND (gormown_r0.f1 = 1 AND ("gormown_r0_1"."owner_id" = gormown_new.column120
                      OR ("gormown_r0_1"."due_at" > gormown_new.column121 AND EXISTS (WITH RECURSIVE gormown_r1 AS
                          (SELECT "gormown_r1_1"."score" AS c0, CASE WHEN "gormown_r1_1"."owner_id" = gormown_new.column122
                            THEN 1 ELSE 0 END AS f0, CASE WHEN "gormown_r1_1"."due_at" > gormown_new.column123
                            THEN 1 ELSE 0 END AS f1
                            FROM "posts" AS gormown_r1_1
                            WHERE "gormown_r0_1"."score" = "gormown_r1_1"."id"
                            UNION SELECT "gormown_r1_1"."score" AS c0, CASE WHEN "gormown_r1_1"."owner_id" = gormown_new.column124
                            THEN 1 ELSE 0 END AS f0, CASE WHEN "gormown_r1_1"."due_at" > gormown_new.column125
                            THEN 1 ELSE 0 END AS f1
                            FROM gormown_r1 JOIN "posts" AS gormown_r1_1 ON gormown_r1.c0 = "gormown_r1_1"."id"
                            WHERE NOT (gormown_r1.f0 = 1) AND (gormown_r1.f1 = 1)) SELECT 1
                          FROM gormown_r1
                          WHERE gormown_r1.f0 = 1))))) SELECT 1
                FROM gormown_r0
                WHERE gormown_r0.f0 = 1)))))) IS NOT TRUE) THEN 1 ELSE 0 END, CASE WHEN ("posts"."owner_id" = gormown_new.column126
    OR ("posts"."due_at" > gormown_new.column127 AND EXISTS (WITH RECURSIVE gormown_r0 AS
        (SELECT "gormown_r0_1"."score" AS c0, CASE WHEN "gormown_r0_1"."owner_id" = gormown_new.column128
          THEN 1 ELSE 0 END AS f0, CASE WHEN "gormown_r0_1"."due_at" > gormown_new.column129
          THEN 1 ELSE 0 END AS f1
          FROM "posts" AS gormown_r0_1
          WHERE "posts"."score" = "gormown_r0_1"."id"
          UNION SELECT "gormown_r0_1"."score" AS c0, CASE WHEN "gormown_r0_1"."owner_id" = gormown_new.column130
          THEN 1 ELSE 0 END AS f0, CASE WHEN "gormown_r0_1"."due_at" > gormown_new.column131
          THEN 1 ELSE 0 END AS f1
          FROM gormown_r0 JOIN "posts" AS gormown_r0_1 ON gormown_r0.c0 = "gormown_r0_1"."id"
          WHERE NOT (gormown_r0.f0 = 1) AND (gormown_r0.f1 = 1)) SELECT 1
        FROM gormown_r0
        WHERE gormown_r0.f0 = 1))) THEN 1 ELSE 0 END, CASE WHEN (("posts"."owner_id" = gormown_new.column132
      OR ("posts"."due_at" > gormown_new.column133 AND EXISTS (WITH RECURSIVE gormown_r0 AS
          (SELECT "gormown_r0_1"."score" AS c0, CASE WHEN "gormown_r0_1"."owner_id" = gormown_new.column134
            THEN 1 ELSE 0 END AS f0, CASE WHEN "gormown_r0_1"."due_at" > gormown_new.column135
            THEN 1 ELSE 0 END AS f1
            FROM "posts" AS gormown_r0_1
            WHERE "posts"."score" = "gormown_r0_1"."id"
            UNION SELECT "gormown_r0_1"."score" AS c0, CASE WHEN "gormown_r0_1"."owner_id" = gormown_new.column136
            THEN 1 ELSE 0 END AS f0, CASE WHEN "gormown_r0_1"."due_at" > gormown_new.column137
            THEN 1 ELSE 0 END AS f1
            FROM gormown_r0 JOIN "posts" AS gormown_r0_1 ON gormown_r0.c0 = "gormown_r0_1"."id"
            WHERE NOT (gormown_r0.f0 = 1) AND (gormown_r0.f1 = 1)) SELECT 1
          FROM gormown_r0
          WHERE gormown_r0.f0 = 1))) AND ("posts"."owner_id" = gormown_new.column138
      OR ("posts"."due_at" > gormown_new.column139 AND EXISTS (WITH RECURSIVE gormown_r0 AS
          (SELECT "gormown_r0_1"."score" AS c0, CASE WHEN "gormown_r0_1"."owner_id" = gormown_new.column140
            THEN 1 ELSE 0 END AS f0, CASE WHEN "gormown_r0_1"."due_at" > gormown_new.column141
            THEN 1 ELSE 0 END AS f1
            FROM "posts" AS gormown_r0_1
            WHERE gormown_new.column142 = "gormown_r0_1"."id"
            UNION SELECT "gormown_r0_1"."score" AS c0, CASE WHEN "gormown_r0_1"."owner_id" = gormown_new.column143
            THEN 1 ELSE 0 END AS f0, CASE WHEN "gormown_r0_1"."due_at" > gormown_new.column144
            THEN 1 ELSE 0 END AS f1
            FROM gormown_r0 JOIN "posts" AS gormown_r0_1 ON gormown_r0.c0 = "gormown_r0_1"."id"
            WHERE NOT (gormown_r0.f0 = 1) AND (gormown_r0.f1 = 1)) SELECT 1
          FROM gormown_r0
          WHERE gormown_r0.f0 = 1)))) THEN 1 ELSE 0 END, CAST(ROW("posts"."id") AS text), "posts"."id"
  FROM (VALUES (-1, (SELECT "owner_id"
        FROM "posts"
        WHERE false), (SELECT "due_at"
        FROM "posts"
        WHERE false), (SELECT "owner_id"
        FROM "posts"
        WHERE false), (SELECT "due_at"
        FROM "posts"
        WHERE false), (SELECT "owner_id"
        FROM "posts"
        WHERE false), (SELECT "due_at"
        FROM "posts"
        WHERE false), (SELECT "owner_id"
        FROM "posts"
        WHERE false), (SELECT "due_at"
        FROM "posts"
        WHERE false), (SELECT "owner_id"
        FROM "posts"
        WHERE false), (SELECT "due_at"
        FROM "posts"
        WHERE false), (SELECT "owner_id"
        FROM "posts"
        WHERE false), (SELECT "due_at"
        FROM "posts"
        WHERE false), (SELECT "owner_id"
        FROM "posts"
        WHERE false), (SELECT "due_at"
        FROM "posts"
        WHERE false), (SELECT "owner_id"
        FROM "posts"
        WHERE false), (SELECT "due_at"
        FROM "posts"
        WHERE false), (SELECT "owner_id"
        FROM "posts"
        WHERE false), (SELECT "due_at"
        FROM "posts"
        WHERE false), (SELECT "owner_id"
        FROM "posts"
        WHERE false), (SELECT "due_at"
        FROM "posts"
        WHERE false), (SELECT "owner_id"
        FROM "posts"
        WHERE false), (SELECT "due_at"
        FROM "posts"
        WHERE false), (SELECT "owner_id"
        FROM "posts"
        WHERE false), (SELECT "due_at"
        FROM "posts"
        WHERE false), (SELECT "owner_id"
        FROM "posts"
        WHERE false), (SELECT "due_at"
        FROM "posts"
        WHERE false), (SELECT "owner_id"
        FROM "posts"
        WHERE false), (SELECT "due_at"
        FROM "posts"
        WHERE false), (SELECT "owner_id"
        FROM "posts"
        WHERE false), (SELECT "owner_id"
        FROM "posts"
        WHERE false), (SELECT "due_at"
        FROM "posts"
        WHERE false), (SELECT "owner_id"
        FROM "posts"
        WHERE false), (SELECT "due_at"
        FROM "posts"
        WHERE false), (SELECT "owner_id"
        FROM "posts"
        WHERE false), (SELECT "due_at"
        FROM "posts"
        WHERE false), (SELECT "due_at"
        FROM "posts"
        WHERE false), (SELECT "owner_id"
        FROM "posts"
        WHERE false), (SELECT "due_at"
        FROM "posts"
        WHERE false), (SELECT "owner_id"
        FROM "posts"
        WHERE false), (SELECT "due_at"
        FROM "posts"
        WHERE false), (SELECT "owner_id"
        FROM "posts"
        WHERE false), (SELECT "due_at"
        FROM "posts"
        WHERE false), (SELECT "owner_id"
        FROM "posts"
        WHERE false), (SELECT "due_at"
        FROM "posts"
        WHERE false), (SELECT "owner_id"
        FROM "posts"
        WHERE false), (SELECT "due_at"
        FROM "posts"
        WHERE false), (SELECT "owner_id"
        FROM "posts"
        WHERE false), (SELECT "due_at"
        FROM "posts"
        WHERE false), (SELECT "owner_id"
        FROM "posts"
        WHERE false), (SELECT "owner_id"
        FROM "posts"
        WHERE false), (SELECT "due_at"
        FROM "posts"
        WHERE false), (SELECT "owner_id"
        FROM "posts"
        WHERE false), (SELECT "due_at"
        FROM "posts"
        WHERE false), (SELECT "owner_id"
        FROM "posts"
        WHERE false), (SELECT "due_at"
        FROM "posts"
        WHERE false), (SELECT "due_at"
        FROM "posts"
        WHERE false), (SELECT "owner_id"
        FROM "posts"
        WHERE false), (SELECT "due_at"
        FROM "posts"
        WHERE false), (SELECT "owner_id"
        FROM "posts"
        WHERE false), (SELECT "due_at"
        FROM "posts"
        WHERE false), (SELECT "owner_id"
        FROM "posts"
        WHERE false), (SELECT "due_at"
        FROM "posts"
        WHERE false), (SELECT "owner_id"
        FROM "posts"
        WHERE false), (SELECT "due_at"
        FROM "posts"
        WHERE false), (SELECT "owner_id"
        FROM "posts"
        WHERE false), (SELECT "due_at"
        FROM "posts"
        WHERE false), (SELECT "owner_id"
        FROM "posts"
        WHERE false), (SELECT "due_at"
        FROM "posts"
        WHERE false), (SELECT "owner_id"
        FROM "posts"
        WHERE false), (SELECT "due_at"
        FROM "posts"
        WHERE false), (SELECT "owner_id"
        FROM "posts"
        WHERE false), (SELECT "due_at"
        FROM "posts"
        WHERE false), (SELECT "owner_id"
        FROM "posts"
        WHERE false), (SELECT "due_at"
        FROM "posts"
        WHERE false), (SELECT "owner_id"
        FROM "posts"
        WHERE false), (SELECT "due_at"
        FROM "posts"
        WHERE false), (SELECT "owner_id"
        FROM "posts"
        WHERE false), (SELECT "due_at"
        FROM "posts"
        WHERE false), (SELECT "owner_id"
        FROM "posts"
        WHERE false), (SELECT "due_at"
        FROM "posts"
        WHERE false), (SELECT "owner_id"
        FROM "posts"
        WHERE false), (SELECT "due_at"
        FROM "posts"
        WHERE false), (SELECT "owner_id"
        FROM "posts"
        WHERE false), (SELECT "due_at"
        FROM "posts"
        WHERE false), (SELECT "owner_id"
        FROM "posts"
        WHERE false), (SELECT "due_at"
        FROM "posts"
        WHERE false), (SELECT "owner_id"
        FROM "posts"
        WHERE false), (SELECT "due_at"
        FROM "posts"
        WHERE false), (SELECT "owner_id"
        FROM "posts"
        WHERE false), (SELECT "due_at"
        FROM "posts"
        WHERE false), (SELECT "owner_id"
        FROM "posts"
        WHERE false), (SELECT "owner_id"
        FROM "posts"
        WHERE false), (SELECT "due_at"
        FROM "posts"
        WHERE false), (SELECT "owner_id"
        FROM "posts"
        WHERE false), (SELECT "due_at"
        FROM "posts"
        WHERE false), (SELECT "owner_id"
        FROM "posts"
        WHERE false), (SELECT "due_at"
        FROM "posts"
        WHERE false), (SELECT "due_at"
        FROM "posts"
        WHERE false), (SELECT "owner_id"
        FROM "posts"
        WHERE false), (SELECT "due_at"
        FROM "posts"
        WHERE false), (SELECT "owner_id"
        FROM "posts"
        WHERE false), (SELECT "due_at"
        FROM "posts"
        WHERE false), (SELECT "owner_id"
        FROM "posts"
        WHERE false), (SELECT "due_at"
        FROM "posts"
        WHERE false), (SELECT "owner_id"
        FROM "posts"
        WHERE false), (SELECT "due_at"
        FROM "posts"
        WHERE false), (SELECT "owner_id"
        FROM "posts"
        WHERE false), (SELECT "due_at"
        FROM "posts"
        WHERE false), (SELECT "owner_id"
        FROM "posts"
        WHERE false), (SELECT "due_at"
        FROM "posts"
        WHERE false), (SELECT "owner_id"
        FROM "posts"
        WHERE false), (SELECT "owner_id"
        FROM "posts"
        WHERE false), (SELECT "due_at"
        FROM "posts"
        WHERE false), (SELECT "owner_id"
        FROM "posts"
        WHERE false), (SELECT "due_at"
        FROM "posts"
        WHERE false), (SELECT "owner_id"
        FROM "posts"
        WHERE false), (SELECT "due_at"
        FROM "posts"
        WHERE false), (SELECT "due_at"
        FROM "posts"
        WHERE false), (SELECT "owner_id"
        FROM "posts"
        WHERE false), (SELECT "due_at"
        FROM "posts"
        WHERE false), (SELECT "owner_id"
        FROM "posts"
        WHERE false), (SELECT "due_at"
        FROM "posts"
        WHERE false), (SELECT "owner_id"
        FROM "posts"
        WHERE false), (SELECT "due_at"
        FROM "posts"
        WHERE false), (SELECT "owner_id"
        FROM "posts"
        WHERE false), (SELECT "due_at"
        FROM "posts"
        WHERE false), (SELECT "owner_id"
        FROM "posts"
        WHERE false), (SELECT "due_at"
        FROM "posts"
        WHERE false), (SELECT "owner_id"
        FROM "posts"
        WHERE false), (SELECT "due_at"
        FROM "posts"
        WHERE false), (SELECT "owner_id"
        FROM "posts"
        WHERE false), (SELECT "due_at"
        FROM "posts"
        WHERE false), (SELECT "owner_id"
        FROM "posts"
        WHERE false), (SELECT "due_at"
        FROM "posts"
        WHERE false), (SELECT "owner_id"
        FROM "posts"
        WHERE false), (SELECT "due_at"
        FROM "posts"
        WHERE false), (SELECT "owner_id"
        FROM "posts"
        WHERE false), (SELECT "due_at"
        FROM "posts"
        WHERE false), (SELECT "owner_id"
        FROM "posts"
        WHERE false), (SELECT "due_at"
        FROM "posts"
        WHERE false), (SELECT "score"
        FROM "posts"
        WHERE false), (SELECT "owner_id"
        FROM "posts"
        WHERE false), (SELECT "due_at"
        FROM "posts"
        WHERE false), (SELECT "id"
        FROM "posts"
        WHERE false)), (0, $1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, $13, $14, $15, $16, $17, $18, $19, $20, $21, $22, $23, $24, $25, $26, $27, $28, $29, $30, $31, $32, $33, $34, $35, $36, $37, $38, $39, $40, $41, $42, $43, $44, $45, $46, $47, $48, $49, $50, $51, $52, $53, $54, $55, $56, $57, $58, $59, $60, $61, $62, $63, $64, $65, $66, $67, $68, $69, $70, $71, $72, $73, $74, $75, $76, $77, $78, $79, $80, $81, $82, $83, $84, $85, $86, $87, $88, $89, $90, $91, $92, $93, $94, $95, $96, $97, $98, $99, $100, $101, $102, $103, $104, $105, $106, $107, $108, $109, $110, $111, $112, $113, $114, $115, $116, $117, $118, $119, $120, $121, $122, $123, $124, $125, $126, $127, $128, $129, $130, $131, $132, $133, $134, $135, $136, $137, $138, $139, $140, $141, $142, $143, $144)) AS gormown_new
  JOIN "posts" ON "posts"."id" = gormown_new.column145
  WHERE gormown_new.column1 >= 0
  ORDER BY 1 FOR NO KEY UPDATE OF "posts";
-- args: 1, 2030-01-02T03:04:05Z, 1, 2030-01-02T03:04:05Z, 1, 2030-01-02T03:04:05Z, 1, 2030-01-02T03:04:05Z, 1, 2030-01-02T03:04:05Z, 1, 2030-01-02T03:04:05Z, 1, 2030-01-02T03:04:05Z, 1, 2030-01-02T03:04:05Z, 1, 2030-01-02T03:04:05Z, 1, 2030-01-02T03:04:05Z, 1, 2030-01-02T03:04:05Z, 1, 2030-01-02T03:04:05Z, 1, 2030-01-02T03:04:05Z, 1, 2030-01-02T03:04:05Z, 1, 1, 2030-01-02T03:04:05Z, 1, 2030-01-02T03:04:05Z, 1, 2030-01-02T03:04:05Z, 2030-01-02T03:04:05Z, 1, 2030-01-02T03:04:05Z, 1, 2030-01-02T03:04:05Z, 1, 2030-01-02T03:04:05Z, 1, 2030-01-02T03:04:05Z, 1, 2030-01-02T03:04:05Z, 1, 2030-01-02T03:04:05Z, 1, 1, 2030-01-02T03:04:05Z, 1, 2030-01-02T03:04:05Z, 1, 2030-01-02T03:04:05Z, 2030-01-02T03:04:05Z, 1, 2030-01-02T03:04:05Z, 1, 2030-01-02T03:04:05Z, 1, 2030-01-02T03:04:05Z, 1, 2030-01-02T03:04:05Z, 1, 2030-01-02T03:04:05Z, 1, 2030-01-02T03:04:05Z, 1, 2030-01-02T03:04:05Z, 1, 2030-01-02T03:04:05Z, 1, 2030-01-02T03:04:05Z, 1, 2030-01-02T03:04:05Z, 1, 2030-01-02T03:04:05Z, 1, 2030-01-02T03:04:05Z, 1, 2030-01-02T03:04:05Z, 1, 2030-01-02T03:04:05Z, 1, 2030-01-02T03:04:05Z, 1, 2030-01-02T03:04:05Z, 1, 2030-01-02T03:04:05Z, 1, 1, 2030-01-02T03:04:05Z, 1, 2030-01-02T03:04:05Z, 1, 2030-01-02T03:04:05Z, 2030-01-02T03:04:05Z, 1, 2030-01-02T03:04:05Z, 1, 2030-01-02T03:04:05Z, 1, 2030-01-02T03:04:05Z, 1, 2030-01-02T03:04:05Z, 1, 2030-01-02T03:04:05Z, 1, 2030-01-02T03:04:05Z, 1, 1, 2030-01-02T03:04:05Z, 1, 2030-01-02T03:04:05Z, 1, 2030-01-02T03:04:05Z, 2030-01-02T03:04:05Z, 1, 2030-01-02T03:04:05Z, 1, 2030-01-02T03:04:05Z, 1, 2030-01-02T03:04:05Z, 1, 2030-01-02T03:04:05Z, 1, 2030-01-02T03:04:05Z, 1, 2030-01-02T03:04:05Z, 1, 2030-01-02T03:04:05Z, 1, 2030-01-02T03:04:05Z, 1, 2030-01-02T03:04:05Z, 1, 2030-01-02T03:04:05Z, 1, 2030-01-02T03:04:05Z, 2, 1, 2030-01-02T03:04:05Z, 1
INSERT INTO "posts" ("owner_id","status","score","price","pinned","tags","due_at","id")
  VALUES ((SELECT "posts"."owner_id"
      FROM "posts"
      WHERE "posts"."id" = $1),(SELECT "posts"."status"
      FROM "posts"
      WHERE "posts"."id" = $2),$3,(SELECT "posts"."price"
      FROM "posts"
      WHERE "posts"."id" = $4),(SELECT "posts"."pinned"
      FROM "posts"
      WHERE "posts"."id" = $5),(SELECT "posts"."tags"
      FROM "posts"
      WHERE "posts"."id" = $6),(SELECT "posts"."due_at"
      FROM "posts"
      WHERE "posts"."id" = $7),$8)
  ON CONFLICT ("id") DO UPDATE
  SET "score"="excluded"."score"
  WHERE CASE WHEN CASE WHEN CAST(ROW("posts"."id") AS text) = ANY($9) THEN true ELSE CAST('gormown_unjudged_conflict' || substr(CAST(ROW("posts"."id") AS text), 1, 0) AS boolean) END
  THEN (1 = 1) END
  RETURNING "id";
-- args: 1, 1, 2, 1, 1, 1, 1, 1, "{\"(1)\"}"
RELEASE SAVEPOINT gormown;
COMMIT;
-- result: 1 rows

-- == Delete [editor]
BEGIN;
UPDATE "tasks"
  SET "deleted_at"=$1
  WHERE  EXISTS (SELECT 1
    FROM "projects" AS gormown_r0
    WHERE "tasks"."project_id" = "gormown_r0"."id" AND (EXISTS (SELECT 1
        FROM "tasks" AS gormown_r1
        WHERE "gormown_r0"."id" = "gormown_r1"."project_id" AND (("gormown_r1"."deleted_at" IS NULL
            OR "gormown_r1"."deleted_at" = $2) AND "gormown_r1"."team_id" IN ($3)))
      AND (EXISTS (SELECT 1
          FROM "project_labels" AS gormown_r1
          WHERE "gormown_r0"."id" = "gormown_r1"."project_id" AND EXISTS (SELECT 1
            FROM "labels" AS gormown_r2
            WHERE "gormown_r1"."label_id" = "gormown_r2"."id" AND "gormown_r2"."name" = $4))) IS NOT TRUE))
  AND ("tasks"."id" = $5 AND "tasks"."deleted_at" IS NULL);
-- args: 2030-01-02T03:04:05Z, 0001-01-01T00:00:00Z, "10", "later", 1
COMMIT;
-- result: 1 rows

-- == Flags [editor]
SELECT gormown_new.column1, CASE WHEN EXISTS (SELECT 1
    FROM "projects" AS gormown_r0
    WHERE "tasks"."project_id" = "gormown_r0"."id" AND (EXISTS (SELECT 1
        FROM "tasks" AS gormown_r1
        WHERE "gormown_r0"."id" = "gormown_r1"."project_id" AND (("gormown_r1"."deleted_at" IS NULL
            OR "gormown_r1"."deleted_at" = gormown_new.column2) AND "gormown_r1"."team_id" = ANY($1)))
      AND (EXISTS (SELECT 1
          FROM "project_labels" AS gormown_r1
          WHERE "gormown_r0"."id" = "gormown_r1"."project_id" AND EXISTS (SELECT 1
            FROM "labels" AS gormown_r2
            WHERE "gormown_r1"."label_id" = "gormown_r2"."id" AND "gormown_r2"."name" = gormown_new.column3))) IS NOT TRUE))
  THEN 1 ELSE 0 END, CASE WHEN EXISTS (SELECT 1
    FROM "projects" AS gormown_r0
    WHERE "tasks"."project_id" = "gormown_r0"."id" AND (EXISTS (SELECT 1
        FROM "tasks" AS gormown_r1
        WHERE "gormown_r0"."id" = "gormown_r1"."project_id" AND (("gormown_r1"."deleted_at" IS NULL
            OR "gormown_r1"."deleted_at" = gormown_new.column4) AND "gormown_r1"."team_id" = ANY($2)))
      AND (EXISTS (SELECT 1
          FROM "project_labels" AS gormown_r1
          WHERE "gormown_r0"."id" = "gormown_r1"."project_id" AND EXISTS (SELECT 1
            FROM "labels" AS gormown_r2
            WHERE "gormown_r1"."label_id" = "gormown_r2"."id" AND "gormown_r2"."name" = gormown_new.column5))) IS NOT TRUE))
  THEN 1 ELSE 0 END, CASE WHEN 1 = 0 THEN 1 ELSE 0 END
  FROM (VALUES (-1, (SELECT "deleted_at"
        FROM "tasks"
        WHERE false), (SELECT "name"
        FROM "labels"
        WHERE false), (SELECT "deleted_at"
        FROM "tasks"
        WHERE false), (SELECT "name"
        FROM "labels"
        WHERE false), (SELECT "id"
        FROM "tasks"
        WHERE false)), (0, $3, $4, $5, $6, $7), (1, $8, $9, $10, $11, $12)) AS gormown_new
  JOIN "tasks" ON "tasks"."id" = gormown_new.column6
  WHERE gormown_new.column1 >= 0;
-- args: "{\"10\"}", "{\"10\"}", 0001-01-01T00:00:00Z, "later", 0001-01-01T00:00:00Z, "later", 1, 0001-01-01T00:00:00Z, "later", 0001-01-01T00:00:00Z, "later", 3
-- result: [{Update:true Delete:true Assign:false Actions:map[]} {Update:false Delete:false Assign:false Actions:map[]}]
