-- == allow where status = "draft" [editor]
SELECT * FROM "posts" WHERE "posts"."status" = $1;
-- args: "draft"
-- result: 1 rows

-- == deny where status = "draft" [editor]
SELECT * FROM "posts" WHERE ("posts"."status" = $1) IS NOT TRUE;
-- args: "draft"
-- result: 1 rows

-- == check status = "draft" [editor]
BEGIN;
ROLLBACK;
-- error: gormown: denied: update Post.Status: a rule of the role "editor" refuses the changed row: allow update check status = "draft"; give Status a value that it admits
-- refusal: entity="Post" action="update" field="Status" permission="" role="editor" rule="allow update check status = \"draft\""

-- == allow where pinned = true [editor]
SELECT * FROM "posts" WHERE "posts"."pinned" = $1;
-- args: true
-- result: 1 rows

-- == deny where pinned = true [editor]
SELECT * FROM "posts" WHERE ("posts"."pinned" = $1) IS NOT TRUE;
-- args: true
-- result: 1 rows

-- == check pinned = true [editor]
BEGIN;
UPDATE "posts" SET "price"=$1,"score"=score + 1,"status"=$2 WHERE  "posts"."pinned" = $3 AND ("id" = $4);
-- args: float(9.499), "live", true, 1
 SELECT CASE WHEN 1 = 0 THEN 0 WHEN ("posts"."pinned" = $1) IS NOT TRUE
  THEN 1 END FROM "posts"
  WHERE ("posts"."pinned" = $2) IS NOT TRUE AND ("id" = $3) LIMIT 1;
-- args: true, true, 1
ROLLBACK;
-- error: gormown: denied: update Post.Pinned: a rule of the role "editor" refuses the changed row: allow update check pinned = true; give Pinned a value that it admits
-- refusal: entity="Post" action="update" field="Pinned" permission="" role="editor" rule="allow update check pinned = true"

-- == allow where status != "live" [editor]
SELECT * FROM "posts" WHERE ("posts"."status" = $1) IS NOT TRUE;
-- args: "live"
-- result: 1 rows

-- == deny where status != "live" [editor]
SELECT * FROM "posts" WHERE "posts"."status" = $1;
-- args: "live"
-- result: 1 rows

-- == check status != "live" [editor]
BEGIN;
ROLLBACK;
-- error: gormown: denied: update Post.Status: a rule of the role "editor" refuses the changed row: allow update check status != "live"; give Status a value that it admits
-- refusal: entity="Post" action="update" field="Status" permission="" role="editor" rule="allow update check status != \"live\""

-- == allow where status in ["draft", "live"] [editor]
SELECT * FROM "posts" WHERE "posts"."status" IN ($1, $2);
-- args: "draft", "live"
-- result: 2 rows

-- == deny where status in ["draft", "live"] [editor]
SELECT * FROM "posts" WHERE ("posts"."status" IN ($1, $2)) IS NOT TRUE;
-- args: "draft", "live"
-- result: 0 rows

-- == check status in ["draft", "live"] [editor]
BEGIN;
UPDATE "posts" SET "price"=$1,"score"=score + 1,"status"=$2 WHERE "id" = $3;
-- args: float(9.499), "live", 1
COMMIT;
-- result: 1 rows

-- == allow where status not in ["live", "gone"] [editor]
SELECT * FROM "posts" WHERE ("posts"."status" IN ($1, $2)) IS NOT TRUE;
-- args: "live", "gone"
-- result: 1 rows

-- == deny where status not in ["live", "gone"] [editor]
SELECT * FROM "posts" WHERE "posts"."status" IN ($1, $2);
-- args: "live", "gone"
-- result: 1 rows

-- == check status not in ["live", "gone"] [editor]
BEGIN;
ROLLBACK;
-- error: gormown: denied: update Post.Status: a rule of the role "editor" refuses the changed row: allow update check status not in ["live", "gone"]; give Status a value that it admits
-- refusal: entity="Post" action="update" field="Status" permission="" role="editor" rule="allow update check status not in [\"live\", \"gone\"]"

-- == allow where status < "e" [editor]
SELECT * FROM "posts" WHERE CAST("posts"."status" AS text) COLLATE "C" < $1;
-- args: "e"
-- result: 1 rows

-- == deny where status < "e" [editor]
SELECT * FROM "posts" WHERE (CAST("posts"."status" AS text) COLLATE "C" < $1) IS NOT TRUE;
-- args: "e"
-- result: 1 rows

-- == check status < "e" [editor]
BEGIN;
ROLLBACK;
-- error: gormown: denied: update Post.Status: a rule of the role "editor" refuses the changed row: allow update check status < "e"; give Status a value that it admits
-- refusal: entity="Post" action="update" field="Status" permission="" role="editor" rule="allow update check status < \"e\""

-- == allow where score = null [editor]
SELECT * FROM "posts" WHERE "posts"."score" IS NULL;
-- result: 1 rows

-- == deny where score = null [editor]
SELECT * FROM "posts" WHERE ("posts"."score" IS NULL) IS NOT TRUE;
-- result: 1 rows

-- == check score = null [editor]
BEGIN;
SAVEPOINT gormown_attempt;
UPDATE "posts"
  SET "price"=$1,"score"=score + 1,"status"=$2
  WHERE  CASE WHEN false THEN "posts"."score" ELSE (score + 1) END IS NULL
  AND ("id" = $3);
-- args: float(9.499), "live", 1
RELEASE SAVEPOINT gormown_attempt;
SAVEPOINT gormown_attempt;
 SELECT CASE WHEN 1 = 0 THEN 0 WHEN (CASE WHEN false THEN "posts"."score" ELSE (score + 1) END IS NULL) IS NOT TRUE
  THEN 1 END FROM "posts"
  WHERE (CASE WHEN false THEN "posts"."score" ELSE (score + 1) END IS NULL) IS NOT TRUE
  AND ("id" = $1) LIMIT 1;
-- args: 1
RELEASE SAVEPOINT gormown_attempt;
ROLLBACK;
-- error: gormown: denied: update Post.Score: a rule of the role "editor" refuses the changed row: allow update check score = null; give Score a value that it admits
-- refusal: entity="Post" action="update" field="Score" permission="" role="editor" rule="allow update check score = null"

-- == allow where score != null [editor]
SELECT * FROM "posts" WHERE ("posts"."score" IS NULL) IS NOT TRUE;
-- result: 1 rows

-- == deny where score != null [editor]
SELECT * FROM "posts" WHERE "posts"."score" IS NULL;
-- result: 1 rows

-- == check score != null [editor]
BEGIN;
SAVEPOINT gormown_attempt;
UPDATE "posts"
  SET "price"=$1,"score"=score + 1,"status"=$2
  WHERE  (CASE WHEN false THEN "posts"."score" ELSE (score + 1) END IS NULL) IS NOT TRUE
  AND ("id" = $3);
-- args: float(9.499), "live", 1
RELEASE SAVEPOINT gormown_attempt;
COMMIT;
-- result: 1 rows

-- == allow where score > 2 [editor]
SELECT * FROM "posts" WHERE "posts"."score" > $1;
-- args: 2
-- result: 1 rows

-- == deny where score > 2 [editor]
SELECT * FROM "posts" WHERE ("posts"."score" > $1) IS NOT TRUE;
-- args: 2
-- result: 1 rows

-- == check score > 2 [editor]
BEGIN;
SAVEPOINT gormown_attempt;
UPDATE "posts"
  SET "price"=$1,"score"=score + 1,"status"=$2
  WHERE  CAST(CASE WHEN false THEN "posts"."score" ELSE (score + 1) END AS bigint) > $3
  AND ("id" = $4);
-- args: float(9.499), "live", 2, 1
RELEASE SAVEPOINT gormown_attempt;
COMMIT;
-- result: 1 rows

-- == allow where score >= user.data.level [editor]
SELECT * FROM "posts" WHERE "posts"."score" >= $1;
-- args: 3
-- result: 1 rows

-- == deny where score >= user.data.level [editor]
SELECT * FROM "posts" WHERE ("posts"."score" >= $1) IS NOT TRUE;
-- args: 3
-- result: 1 rows

-- == check score >= user.data.level [editor]
BEGIN;
SAVEPOINT gormown_attempt;
UPDATE "posts"
  SET "price"=$1,"score"=score + 1,"status"=$2
  WHERE  CAST(CASE WHEN false THEN "posts"."score" ELSE (score + 1) END AS bigint) >= $3
  AND ("id" = $4);
-- args: float(9.499), "live", 3, 1
RELEASE SAVEPOINT gormown_attempt;
COMMIT;
-- result: 1 rows

-- == allow where price < 9.5 [editor]
SELECT * FROM "posts"
  WHERE "posts"."price" < CASE WHEN false THEN "posts"."price" ELSE CAST($1 AS numeric) END;
-- args: float(9.5)
-- result: 1 rows

-- == deny where price < 9.5 [editor]
SELECT * FROM "posts"
  WHERE ("posts"."price" < CASE WHEN false THEN "posts"."price" ELSE CAST($1 AS numeric) END) IS NOT TRUE;
-- args: float(9.5)
-- result: 1 rows

-- == check price < 9.5 [editor]
BEGIN;
ROLLBACK;
-- error: gormown: denied: update Post.Price: a rule of the role "editor" refuses the changed row: allow update check price < 9.5; give Price a value that it admits
-- refusal: entity="Post" action="update" field="Price" permission="" role="editor" rule="allow update check price < 9.5"

-- == allow where due_at <= 2030-01-02 03:04:05 +0000 UTC [editor]
SELECT * FROM "posts" WHERE "posts"."due_at" <= $1;
-- args: 2030-01-02T03:04:05Z
-- result: 1 rows

-- == deny where due_at <= 2030-01-02 03:04:05 +0000 UTC [editor]
SELECT * FROM "posts" WHERE ("posts"."due_at" <= $1) IS NOT TRUE;
-- args: 2030-01-02T03:04:05Z
-- result: 1 rows

-- == check due_at <= 2030-01-02 03:04:05 +0000 UTC [editor]
BEGIN;
UPDATE "posts" SET "price"=$1,"score"=score + 1,"status"=$2 WHERE  "posts"."due_at" <= $3 AND ("id" = $4);
-- args: float(9.499), "live", 2030-01-02T03:04:05Z, 1
COMMIT;
-- result: 1 rows

-- == allow where tags = "go" [editor]
SELECT * FROM "posts"
  WHERE CAST(NULLIF(CAST("posts"."tags" AS text), '') AS jsonb) @> ANY(ARRAY(SELECT jsonb_build_array(gormown_wanted)
      FROM jsonb_array_elements(CAST($1 AS jsonb)) AS gormown_wanted));
-- args: "[\"go\"]"
-- result: 1 rows

-- == deny where tags = "go" [editor]
SELECT * FROM "posts"
  WHERE (CAST(NULLIF(CAST("posts"."tags" AS text), '') AS jsonb) @> ANY(ARRAY(SELECT jsonb_build_array(gormown_wanted)
        FROM jsonb_array_elements(CAST($1 AS jsonb)) AS gormown_wanted))) IS NOT TRUE;
-- args: "[\"go\"]"
-- result: 1 rows

-- == check tags = "go" [editor]
BEGIN;
UPDATE "posts"
  SET "price"=$1,"score"=score + 1,"status"=$2
  WHERE  CAST(NULLIF(CAST("posts"."tags" AS text), '') AS jsonb) @> ANY(ARRAY(SELECT jsonb_build_array(gormown_wanted)
      FROM jsonb_array_elements(CAST($3 AS jsonb)) AS gormown_wanted)) AND ("id" = $4);
-- args: float(9.499), "live", "[\"go\"]", 1
COMMIT;
-- result: 1 rows

-- == allow where tags not in ["java", "c"] [editor]
SELECT * FROM "posts"
  WHERE (CAST(NULLIF(CAST("posts"."tags" AS text), '') AS jsonb) @> ANY(ARRAY(SELECT jsonb_build_array(gormown_wanted)
        FROM jsonb_array_elements(CAST($1 AS jsonb)) AS gormown_wanted))) IS NOT TRUE;
-- args: "[\"java\",\"c\"]"
-- result: 2 rows

-- == deny where tags not in ["java", "c"] [editor]
SELECT * FROM "posts"
  WHERE CAST(NULLIF(CAST("posts"."tags" AS text), '') AS jsonb) @> ANY(ARRAY(SELECT jsonb_build_array(gormown_wanted)
      FROM jsonb_array_elements(CAST($1 AS jsonb)) AS gormown_wanted));
-- args: "[\"java\",\"c\"]"
-- result: 0 rows

-- == check tags not in ["java", "c"] [editor]
BEGIN;
UPDATE "posts"
  SET "price"=$1,"score"=score + 1,"status"=$2
  WHERE  (CAST(NULLIF(CAST("posts"."tags" AS text), '') AS jsonb) @> ANY(ARRAY(SELECT jsonb_build_array(gormown_wanted)
        FROM jsonb_array_elements(CAST($3 AS jsonb)) AS gormown_wanted))) IS NOT TRUE
  AND ("id" = $4);
-- args: float(9.499), "live", "[\"java\",\"c\"]", 1
COMMIT;
-- result: 1 rows

-- == allow where tags has all of user.data.topics [editor]
SELECT * FROM "posts" WHERE CAST(NULLIF(CAST("posts"."tags" AS text), '') AS jsonb) @> CAST($1 AS jsonb);
-- args: "[\"go\",\"sql\"]"
-- result: 1 rows

-- == deny where tags has all of user.data.topics [editor]
SELECT * FROM "posts"
  WHERE (CAST(NULLIF(CAST("posts"."tags" AS text), '') AS jsonb) @> CAST($1 AS jsonb)) IS NOT TRUE;
-- args: "[\"go\",\"sql\"]"
-- result: 1 rows

-- == check tags has all of user.data.topics [editor]
BEGIN;
UPDATE "posts"
  SET "price"=$1,"score"=score + 1,"status"=$2
  WHERE  CAST(NULLIF(CAST("posts"."tags" AS text), '') AS jsonb) @> CAST($3 AS jsonb)
  AND ("id" = $4);
-- args: float(9.499), "live", "[\"go\",\"sql\"]", 1
COMMIT;
-- result: 1 rows

-- == allow where owner_id = user.id [editor]
SELECT * FROM "posts" WHERE "posts"."owner_id" = $1;
-- args: 1
-- result: 1 rows

-- == deny where owner_id = user.id [editor]
SELECT * FROM "posts" WHERE ("posts"."owner_id" = $1) IS NOT TRUE;
-- args: 1
-- result: 1 rows

-- == check owner_id = user.id [editor]
BEGIN;
UPDATE "posts" SET "price"=$1,"score"=score + 1,"status"=$2 WHERE  "posts"."owner_id" = $3 AND ("id" = $4);
-- args: float(9.499), "live", 1, 1
COMMIT;
-- result: 1 rows

-- == allow where status != user.email [editor]
SELECT * FROM "posts" WHERE ("posts"."status" = $1) IS NOT TRUE;
-- args: "alice@example.com"
-- result: 2 rows

-- == deny where status != user.email [editor]
SELECT * FROM "posts" WHERE "posts"."status" = $1;
-- args: "alice@example.com"
-- result: 0 rows

-- == check status != user.email [editor]
BEGIN;
UPDATE "posts" SET "price"=$1,"score"=score + 1,"status"=$2 WHERE "id" = $3;
-- args: float(9.499), "live", 1
COMMIT;
-- result: 1 rows

-- == allow where status in user.data.topics [editor]
SELECT * FROM "posts" WHERE "posts"."status" IN ($1, $2);
-- args: "go", "sql"
-- result: 0 rows

-- == deny where status in user.data.topics [editor]
SELECT * FROM "posts" WHERE ("posts"."status" IN ($1, $2)) IS NOT TRUE;
-- args: "go", "sql"
-- result: 2 rows

-- == check status in user.data.topics [editor]
BEGIN;
ROLLBACK;
-- error: gormown: denied: update Post.Status: a rule of the role "editor" refuses the changed row: allow update check status in user.data.topics; give Status a value that it admits
-- refusal: entity="Post" action="update" field="Status" permission="" role="editor" rule="allow update check status in user.data.topics"

-- == allow where status != user.data.missing [editor]
SELECT * FROM "posts" WHERE 1 = 0;
-- result: 0 rows

-- == deny where status != user.data.missing [editor]
SELECT * FROM "posts" WHERE 1 = 0;
-- result: 0 rows

-- == check status != user.data.missing [editor]
BEGIN;
ROLLBACK;
-- error: gormown: denied: update Post: a rule of the role "editor" refuses the changed row: allow update check status != user.data.missing; Plugin.Explain names the rules that apply
-- refusal: entity="Post" action="update" field="" permission="" role="editor" rule="allow update check status != user.data.missing"

-- == allow where score != user.organization [editor]
SELECT * FROM "posts" WHERE ("posts"."score" = $1) IS NOT TRUE;
-- args: 1000
-- result: 2 rows

-- == deny where score != user.organization [editor]
SELECT * FROM "posts" WHERE "posts"."score" = $1;
-- args: 1000
-- result: 0 rows

-- == check score != user.organization [editor]
BEGIN;
SAVEPOINT gormown_attempt;
UPDATE "posts"
  SET "price"=$1,"score"=score + 1,"status"=$2
  WHERE  (CAST(CASE WHEN false THEN "posts"."score" ELSE (score + 1) END AS bigint) = $3) IS NOT TRUE
  AND ("id" = $4);
-- args: float(9.499), "live", 1000, 1
RELEASE SAVEPOINT gormown_attempt;
COMMIT;
-- result: 1 rows

-- == allow where (status = "draft" and user.role = "editor") [editor]
SELECT * FROM "posts" WHERE "posts"."status" = $1;
-- args: "draft"
-- result: 1 rows

-- == deny where (status = "draft" and user.role = "editor") [editor]
SELECT * FROM "posts" WHERE ("posts"."status" = $1) IS NOT TRUE;
-- args: "draft"
-- result: 1 rows

-- == check (status = "draft" and user.role = "editor") [editor]
BEGIN;
ROLLBACK;
-- error: gormown: denied: update Post.Status: a rule of the role "editor" refuses the changed row: allow update check (status = "draft" and user.role = "editor"); give Status a value that it admits
-- refusal: entity="Post" action="update" field="Status" permission="" role="editor" rule="allow update check (status = \"draft\" and user.role = \"editor\")"

-- == allow where (pinned = true or user.data.level > 5) [editor]
SELECT * FROM "posts" WHERE "posts"."pinned" = $1;
-- args: true
-- result: 1 rows

-- == deny where (pinned = true or user.data.level > 5) [editor]
SELECT * FROM "posts" WHERE ("posts"."pinned" = $1) IS NOT TRUE;
-- args: true
-- result: 1 rows

-- == check (pinned = true or user.data.level > 5) [editor]
BEGIN;
UPDATE "posts" SET "price"=$1,"score"=score + 1,"status"=$2 WHERE  "posts"."pinned" = $3 AND ("id" = $4);
-- args: float(9.499), "live", true, 1
 SELECT CASE WHEN 1 = 0 THEN 0 WHEN ("posts"."pinned" = $1) IS NOT TRUE
  THEN 1 END FROM "posts"
  WHERE ("posts"."pinned" = $2) IS NOT TRUE AND ("id" = $3) LIMIT 1;
-- args: true, true, 1
ROLLBACK;
-- error: gormown: denied: update Post.Pinned: a rule of the role "editor" refuses the changed row: allow update check (pinned = true or user.data.level > 5); give Pinned a value that it admits
-- refusal: entity="Post" action="update" field="Pinned" permission="" role="editor" rule="allow update check (pinned = true or user.data.level > 5)"

-- == allow where not (pinned = true or (status = "draft" and score < 0)) [editor]
SELECT * FROM "posts"
  WHERE (("posts"."pinned" = $1 OR ("posts"."status" = $2 AND "posts"."score" < $3))) IS NOT TRUE;
-- args: true, "draft", 0
-- result: 1 rows

-- == deny where not (pinned = true or (status = "draft" and score < 0)) [editor]
SELECT * FROM "posts" WHERE ("posts"."pinned" = $1 OR ("posts"."status" = $2 AND "posts"."score" < $3));
-- args: true, "draft", 0
-- result: 1 rows

-- == check not (pinned = true or (status = "draft" and score < 0)) [editor]
BEGIN;
UPDATE "posts"
  SET "price"=$1,"score"=score + 1,"status"=$2
  WHERE  ("posts"."pinned" = $3) IS NOT TRUE AND ("id" = $4);
-- args: float(9.499), "live", true, 1
COMMIT;
-- result: 1 rows

-- == allow where true [editor]
SELECT * FROM "posts";
-- result: 2 rows

-- == deny where true [editor]
-- error: gormown: denied: read Post: a rule of the role "editor" refuses it: deny read where true; change that rule, or the caller's roles
-- refusal: entity="Post" action="read" field="" permission="" role="editor" rule="deny read where true"

-- == check true [editor]
BEGIN;
UPDATE "posts" SET "price"=$1,"score"=score + 1,"status"=$2 WHERE "id" = $3;
-- args: float(9.499), "live", 1
COMMIT;
-- result: 1 rows

-- == allow where false [editor]
-- error: gormown: denied: read Post: the caller has no grant to read it; give one of the caller's roles TABLE_Post_READ_USER or a wider level
-- refusal: entity="Post" action="read" field="" permission="TABLE_Post_READ_USER" role="" rule=""

-- == deny where false [editor]
SELECT * FROM "posts";
-- result: 2 rows

-- == check false [editor]
BEGIN;
ROLLBACK;
-- error: gormown: denied: update Post: a rule of the role "editor" refuses the changed row: allow update check false; Plugin.Explain names the rules that apply
-- refusal: entity="Post" action="update" field="" permission="" role="editor" rule="allow update check false"
