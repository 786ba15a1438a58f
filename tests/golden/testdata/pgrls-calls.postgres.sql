-- == Find [member]
SELECT * FROM (SELECT *
    FROM (SELECT *
      FROM "tasks"
      WHERE ("tasks"."owner_id" = $1 OR "tasks"."reviewer_id" = $2) AND ("tasks"."deleted_at" IS NULL)) AS gormown_rows OFFSET
    (SELECT 0)) AS gormown_rows
  WHERE (SELECT set_config('gormown.principal', CASE WHEN $4 = 'system' THEN COALESCE(current_setting('gormown.principal', true), '') ELSE $3 END, true) || set_config('gormown.mode', $4, true) || set_config('gormown.until', CAST(extract(epoch
          FROM statement_timestamp()) AS text), true)) IS NOT NULL
/* gormown:08515408 */;
-- args: 1, 1, "{\"1b3b1bedb4\":\"1\",\"4f71b2342c\":\"{\\\"100\\\"}\",\"611c00f297\":\"1000\",\"679955706e\":\"{\\\"10\\\"}\",\"b0d543ea28\":[\"member\"],\"cb65980ae7\":\"100\"}", "read"
-- result: 1 rows

-- == Find [lead in one team]
SELECT * FROM (SELECT *
    FROM (SELECT *
      FROM "tasks"
      WHERE ("tasks"."owner_id" = $1 OR "tasks"."reviewer_id" = $2 OR "tasks"."team_id" IN ($3))
      AND ("tasks"."deleted_at" IS NULL)) AS gormown_rows OFFSET (SELECT 0)) AS gormown_rows
  WHERE (SELECT set_config('gormown.principal', CASE WHEN $5 = 'system' THEN COALESCE(current_setting('gormown.principal', true), '') ELSE $4 END, true) || set_config('gormown.mode', $5, true) || set_config('gormown.until', CAST(extract(epoch
          FROM statement_timestamp()) AS text), true)) IS NOT NULL
/* gormown:08515408 */;
-- args: 1, 1, "10", "{\"1b3b1bedb4\":\"1\",\"4f71b2342c\":\"{\\\"100\\\"}\",\"611c00f297\":\"1000\",\"679955706e\":\"{\\\"10\\\",\\\"20\\\"}\",\"8649b14406\":{\"lead\":\"{}\"},\"b0d543ea28\":[\"member\"],\"b40b0dde6a\":[\"lead\"],\"cb65980ae7\":\"100\",\"db64298d4d\":{\"lead\":\"{\\\"10\\\"}\"}}", "read"
-- result: 2 rows

-- == Find [anonymous]
-- error: gormown: denied: read Task: the caller has no grant to read it; give one of the caller's roles TABLE_Task_READ_USER or a wider level
-- refusal: entity="Task" action="read" field="" permission="TABLE_Task_READ_USER" role="" rule=""

-- == Find [system]
SELECT * FROM (SELECT *
    FROM (SELECT *
      FROM "tasks"
      WHERE "tasks"."deleted_at" IS NULL) AS gormown_rows OFFSET (SELECT 0)) AS gormown_rows
  WHERE (SELECT set_config('gormown.principal', CASE WHEN $2 = 'system' THEN COALESCE(current_setting('gormown.principal', true), '') ELSE $1 END, true) || set_config('gormown.mode', $2, true) || set_config('gormown.until', CAST(extract(epoch
          FROM statement_timestamp()) AS text), true)) IS NOT NULL
/* gormown:08515408 */;
-- args: "", "system"
-- result: 3 rows

-- == Create [member]
BEGIN;
SELECT (set_config('gormown.principal', CASE WHEN $2 = 'system' THEN COALESCE(current_setting('gormown.principal', true), '') ELSE $1 END, true) || set_config('gormown.mode', $2, true) || set_config('gormown.until', '', true)) IS NULL;
-- args: "{\"1b3b1bedb4\":\"1\",\"4f71b2342c\":\"{\\\"100\\\"}\",\"611c00f297\":\"1000\",\"679955706e\":\"{\\\"10\\\"}\",\"b0d543ea28\":[\"member\"],\"cb65980ae7\":\"100\"}", "write"
INSERT INTO "tasks" ("owner_id","reviewer_id","team_id","project_id","title","number","kind","created_at","deleted_at")
  VALUES ($1,$2,$3,$4,$5,$6,$7,$8,$9)
  RETURNING "id"
/* gormown:08515408 */;
-- args: 1, NULL, NULL, NULL, "new", 0, "", 2030-01-02T03:04:05Z, NULL
SELECT set_config('gormown.mode', '', true);
COMMIT;
-- result: 1 rows

-- == Create [writer who cannot read]
BEGIN;
SELECT (set_config('gormown.principal', CASE WHEN $2 = 'system' THEN COALESCE(current_setting('gormown.principal', true), '') ELSE $1 END, true) || set_config('gormown.mode', $2, true) || set_config('gormown.until', '', true)) IS NULL;
-- args: "{\"1b3b1bedb4\":\"1\",\"4f71b2342c\":\"{\\\"100\\\"}\",\"611c00f297\":\"1000\",\"679955706e\":\"{\\\"10\\\"}\",\"b0d543ea28\":[\"blind\"],\"cb65980ae7\":\"100\"}", "write"
INSERT INTO "tasks" ("owner_id","reviewer_id","team_id","project_id","title","number","kind","created_at","deleted_at")
  VALUES ($1,$2,$3,$4,$5,$6,$7,$8,$9)
  RETURNING "id"
/* gormown:08515408 */;
-- args: 1, NULL, NULL, NULL, "new", 0, "", 2030-01-02T03:04:05Z, NULL
SELECT set_config('gormown.mode', '', true);
COMMIT;
-- result: 1 rows

-- == Update [lead]
BEGIN;
SELECT (set_config('gormown.principal', CASE WHEN $2 = 'system' THEN COALESCE(current_setting('gormown.principal', true), '') ELSE $1 END, true) || set_config('gormown.mode', $2, true) || set_config('gormown.until', '', true)) IS NULL;
-- args: "{\"1b3b1bedb4\":\"1\",\"4f71b2342c\":\"{\\\"100\\\"}\",\"611c00f297\":\"1000\",\"679955706e\":\"{\\\"10\\\"}\",\"b0d543ea28\":[\"lead\"],\"cb65980ae7\":\"100\"}", "write"
UPDATE "tasks"
  SET "owner_id"=$1
  WHERE  ("tasks"."owner_id" = $2 OR "tasks"."reviewer_id" = $3 OR "tasks"."team_id" IN ($4))
  AND ("tasks"."deleted_at" IS NULL AND "id" = $5)
/* gormown:08515408 */;
-- args: 2, 1, 1, "10", 1
SELECT set_config('gormown.mode', '', true);
COMMIT;
-- result: 1 rows

-- == Exec [member]
BEGIN;
SELECT (set_config('gormown.principal', CASE WHEN $2 = 'system' THEN COALESCE(current_setting('gormown.principal', true), '') ELSE $1 END, true) || set_config('gormown.mode', $2, true) || set_config('gormown.until', '', true)) IS NULL;
-- args: "{\"1b3b1bedb4\":\"1\",\"4f71b2342c\":\"{\\\"100\\\"}\",\"611c00f297\":\"1000\",\"679955706e\":\"{\\\"10\\\"}\",\"b0d543ea28\":[\"member\"],\"cb65980ae7\":\"100\"}", "read"
UPDATE labels SET name = $1;
-- args: "x"
COMMIT;
-- result: 2 rows

-- == Exec under a parent [member]
SELECT * FROM (SELECT *
    FROM ( SELECT CASE WHEN (EXISTS (SELECT 1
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
      THEN 2 END FROM comments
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
                WHERE "gormown_a"."id" = $20 AND ("gormown_a"."owner_id" = $21 OR "gormown_a"."reviewer_id" = $22))))) IS NOT TRUE) LIMIT 1) AS gormown_rows OFFSET
    (SELECT 0)) AS gormown_rows
  WHERE (SELECT set_config('gormown.principal', CASE WHEN $24 = 'system'
      THEN COALESCE(current_setting('gormown.principal', true), '') ELSE $23 END, true) || set_config('gormown.mode', $24, true) || set_config('gormown.until', CAST(extract(epoch
          FROM statement_timestamp()) AS text), true)) IS NOT NULL
/* gormown:08515408 gormown:2b4244fb */;
-- args: 1, 1, 1, 1, 3, 1, 1, 3, 3, 1, 1, 1, 1, 1, 1, 3, 1, 1, 3, 3, 1, 1, "", "system"
-- error: gormown: denied: update Comment.TaskID: the changed row fails the policy's wall: read on the parent Task; give TaskID a value that it admits
-- refusal: entity="Comment" action="update" field="TaskID" permission="" role="" rule="read on the parent Task"

-- == Exec on protected columns [member]
-- error: gormown: denied: update Project.Budget: the caller may not write the field; leave it out, or give the caller one of the roles finance
-- refusal: entity="Project" action="update" field="Budget" permission="" role="" rule="writeroles finance"

-- == Transaction [lead]
BEGIN;
SELECT (set_config('gormown.principal', CASE WHEN $2 = 'system' THEN COALESCE(current_setting('gormown.principal', true), '') ELSE $1 END, true) || set_config('gormown.mode', $2, true) || set_config('gormown.until', '', true)) IS NULL;
-- args: "{\"1b3b1bedb4\":\"1\",\"4f71b2342c\":\"{\\\"100\\\"}\",\"611c00f297\":\"1000\",\"679955706e\":\"{\\\"10\\\"}\",\"b0d543ea28\":[\"lead\"],\"cb65980ae7\":\"100\"}", ""
SELECT count(*) FROM tasks;
COMMIT;
-- result: 2 tasks
