-- == require: Find [editor]
SELECT * FROM "posts" WHERE "posts"."status" = $1;
-- args: "draft"
-- result: 1 rows

-- == require: Find [anonymous]
-- error: gormown: denied: read Post: the caller has no grant to read it; give one of the caller's roles TABLE_Post_READ_USER or a wider level
-- refusal: entity="Post" action="read" field="" permission="TABLE_Post_READ_USER" role="" rule=""

-- == require: First [editor]
SELECT * FROM "posts" WHERE "posts"."status" = $1 AND ("posts"."id" = $2) ORDER BY "posts"."id" LIMIT $3;
-- args: "draft", 1, 1
-- result: 1 rows

-- == require: Create [editor]
BEGIN;
INSERT INTO "posts" ("owner_id","status","score","price","pinned","tags","due_at")
  VALUES ($1,$2,$3,$4,$5,$6,$7)
  RETURNING "id";
-- args: 1, "draft", NULL, float(1), false, NULL, NULL
COMMIT;
-- result: 1 rows

-- == require: Updates [editor]
BEGIN;
ROLLBACK;
-- error: gormown: denied: update Post.Status: the changed row fails the policy's wall: require status = "draft"; give Status a value that it admits
-- refusal: entity="Post" action="update" field="Status" permission="" role="" rule="require status = \"draft\""

-- == require: upsert [editor]
BEGIN;
SAVEPOINT gormown;
SELECT gormown_new.column1, CASE WHEN 1 = 0 THEN 1 ELSE 0 END, CASE WHEN "posts"."status" = gormown_new.column2
  THEN 1 ELSE 0 END, CAST(ROW("posts"."id") AS text), "posts"."id"
  FROM (VALUES (-1, (SELECT "status"
        FROM "posts"
        WHERE false), (SELECT "id"
        FROM "posts"
        WHERE false)), (0, $1, $2)) AS gormown_new JOIN "posts" ON "posts"."id" = gormown_new.column3
  WHERE gormown_new.column1 >= 0
  ORDER BY 1 FOR NO KEY UPDATE OF "posts";
-- args: "draft", 1
INSERT INTO "posts" ("owner_id","status","score","price","pinned","tags","due_at","id")
  VALUES ((SELECT "posts"."owner_id"
      FROM "posts"
      WHERE "posts"."id" = $1),$2,$3,$4,$5,$6,$7,$8)
  ON CONFLICT ("id") DO UPDATE
  SET "owner_id"="excluded"."owner_id","status"="excluded"."status","score"="excluded"."score","price"="excluded"."price","pinned"="excluded"."pinned","tags"="excluded"."tags","due_at"="excluded"."due_at"
  WHERE CASE WHEN CASE WHEN CAST(ROW("posts"."id") AS text) = ANY($9) THEN true ELSE CAST('gormown_unjudged_conflict' || substr(CAST(ROW("posts"."id") AS text), 1, 0) AS boolean) END
  THEN (1 = 1) END
  RETURNING "id";
-- args: 1, "draft", NULL, float(2), false, NULL, NULL, 1, "{\"(1)\"}"
RELEASE SAVEPOINT gormown;
COMMIT;
-- result: 1 rows

-- == require: Delete [editor]
BEGIN;
DELETE FROM "posts" WHERE  "posts"."status" = $1 AND ("posts"."id" = $2);
-- args: "draft", 1
COMMIT;
-- result: 1 rows

-- == check: Find [editor]
SELECT * FROM "posts";
-- result: 2 rows

-- == check: Find [anonymous]
-- error: gormown: denied: read Post: the caller has no grant to read it; give one of the caller's roles TABLE_Post_READ_USER or a wider level
-- refusal: entity="Post" action="read" field="" permission="TABLE_Post_READ_USER" role="" rule=""

-- == check: First [editor]
SELECT * FROM "posts" WHERE "posts"."id" = $1 ORDER BY "posts"."id" LIMIT $2;
-- args: 1, 1
-- result: 1 rows

-- == check: Create [editor]
BEGIN;
INSERT INTO "posts" ("owner_id","status","score","price","pinned","tags","due_at")
  VALUES ($1,$2,$3,$4,$5,$6,$7)
  RETURNING "id";
-- args: 1, "draft", NULL, float(1), false, NULL, NULL
COMMIT;
-- result: 1 rows

-- == check: Updates [editor]
BEGIN;
UPDATE "posts" SET "price"=$1,"score"=score + 1,"status"=$2 WHERE "id" = $3;
-- args: float(9.499), "live", 1
COMMIT;
-- result: 1 rows

-- == check: upsert [editor]
BEGIN;
SAVEPOINT gormown;
SELECT gormown_new.column1, CASE WHEN 1 = 0 THEN 1 ELSE 0 END, CASE WHEN 1 = 1
  THEN 1 ELSE 0 END, CAST(ROW("posts"."id") AS text), "posts"."id"
  FROM (VALUES (-1, (SELECT "id"
        FROM "posts"
        WHERE false)), (0, $1)) AS gormown_new JOIN "posts" ON "posts"."id" = gormown_new.column2
  WHERE gormown_new.column1 >= 0
  ORDER BY 1 FOR NO KEY UPDATE OF "posts";
-- args: 1
INSERT INTO "posts" ("owner_id","status","score","price","pinned","tags","due_at","id")
  VALUES ((SELECT "posts"."owner_id"
      FROM "posts"
      WHERE "posts"."id" = $1),$2,$3,$4,$5,$6,$7,$8)
  ON CONFLICT ("id") DO UPDATE
  SET "owner_id"="excluded"."owner_id","status"="excluded"."status","score"="excluded"."score","price"="excluded"."price","pinned"="excluded"."pinned","tags"="excluded"."tags","due_at"="excluded"."due_at"
  WHERE CASE WHEN CASE WHEN CAST(ROW("posts"."id") AS text) = ANY($9) THEN true ELSE CAST('gormown_unjudged_conflict' || substr(CAST(ROW("posts"."id") AS text), 1, 0) AS boolean) END
  THEN (1 = 1) END
  RETURNING "id";
-- args: 1, "draft", NULL, float(2), false, NULL, NULL, 1, "{\"(1)\"}"
RELEASE SAVEPOINT gormown;
COMMIT;
-- result: 1 rows

-- == check: Delete [editor]
BEGIN;
DELETE FROM "posts" WHERE "posts"."id" = $1;
-- args: 1
COMMIT;
-- result: 1 rows

-- == rls: Find [editor]
SELECT * FROM "posts" WHERE "posts"."owner_id" = $1;
-- args: 1
-- result: 1 rows

-- == rls: Find [anonymous]
-- error: gormown: denied: read Post: the caller has no grant to read it; give one of the caller's roles TABLE_Post_READ_USER or a wider level
-- refusal: entity="Post" action="read" field="" permission="TABLE_Post_READ_USER" role="" rule=""

-- == rls: First [editor]
SELECT * FROM "posts" WHERE "posts"."owner_id" = $1 AND ("posts"."id" = $2) ORDER BY "posts"."id" LIMIT $3;
-- args: 1, 1, 1
-- result: 1 rows

-- == rls: Create [editor]
BEGIN;
INSERT INTO "posts" ("owner_id","status","score","price","pinned","tags","due_at")
  VALUES ($1,$2,$3,$4,$5,$6,$7)
  RETURNING "id";
-- args: 1, "draft", NULL, float(1), false, NULL, NULL
COMMIT;
-- result: 1 rows

-- == rls: Updates [editor]
BEGIN;
UPDATE "posts" SET "price"=$1,"score"=score + 1,"status"=$2 WHERE  "posts"."status" = $3 AND ("id" = $4);
-- args: float(9.499), "live", "draft", 1
COMMIT;
-- result: 1 rows

-- == rls: upsert [editor]
BEGIN;
SAVEPOINT gormown;
SELECT gormown_new.column1, CASE WHEN 1 = 0 THEN 1 ELSE 0 END, CASE WHEN "posts"."status" = gormown_new.column2
  THEN 1 ELSE 0 END, CAST(ROW("posts"."id") AS text), "posts"."id"
  FROM (VALUES (-1, (SELECT "status"
        FROM "posts"
        WHERE false), (SELECT "id"
        FROM "posts"
        WHERE false)), (0, $1, $2)) AS gormown_new JOIN "posts" ON "posts"."id" = gormown_new.column3
  WHERE gormown_new.column1 >= 0
  ORDER BY 1 FOR NO KEY UPDATE OF "posts";
-- args: "draft", 1
INSERT INTO "posts" ("owner_id","status","score","price","pinned","tags","due_at","id")
  VALUES ((SELECT "posts"."owner_id"
      FROM "posts"
      WHERE "posts"."id" = $1),$2,$3,$4,$5,$6,$7,$8)
  ON CONFLICT ("id") DO UPDATE
  SET "owner_id"="excluded"."owner_id","status"="excluded"."status","score"="excluded"."score","price"="excluded"."price","pinned"="excluded"."pinned","tags"="excluded"."tags","due_at"="excluded"."due_at"
  WHERE CASE WHEN CASE WHEN CAST(ROW("posts"."id") AS text) = ANY($9) THEN true ELSE CAST('gormown_unjudged_conflict' || substr(CAST(ROW("posts"."id") AS text), 1, 0) AS boolean) END
  THEN (1 = 1) END
  RETURNING "id";
-- args: 1, "draft", NULL, float(2), false, NULL, NULL, 1, "{\"(1)\"}"
RELEASE SAVEPOINT gormown;
COMMIT;
-- result: 1 rows

-- == rls: Delete [editor]
BEGIN;
ROLLBACK;
-- error: gormown: denied: delete Post: the policy lets nobody delete it; change its rls
-- refusal: entity="Post" action="delete" field="" permission="" role="" rule="rls delete false"

-- == public: Find [editor]
SELECT * FROM "posts" WHERE "posts"."status" = $1;
-- args: "draft"
-- result: 1 rows

-- == public: Find [anonymous]
SELECT * FROM "posts" WHERE "posts"."status" = $1;
-- args: "draft"
-- result: 1 rows

-- == public: First [editor]
SELECT * FROM "posts" WHERE "posts"."status" = $1 AND ("posts"."id" = $2) ORDER BY "posts"."id" LIMIT $3;
-- args: "draft", 1, 1
-- result: 1 rows

-- == public: Create [editor]
BEGIN;
ROLLBACK;
-- error: gormown: denied: create Post: the caller has no grant to create it; give one of the caller's roles TABLE_Post_CREATE_USER or a wider level
-- refusal: entity="Post" action="create" field="" permission="TABLE_Post_CREATE_USER" role="" rule=""

-- == public: Updates [editor]
BEGIN;
ROLLBACK;
-- error: gormown: denied: update Post: the caller has no grant to update it; give one of the caller's roles TABLE_Post_UPDATE_USER or a wider level
-- refusal: entity="Post" action="update" field="" permission="TABLE_Post_UPDATE_USER" role="" rule=""

-- == public: upsert [editor]
BEGIN;
SAVEPOINT gormown;
SELECT gormown_new.column1, CASE WHEN 1 = 0 THEN 1 ELSE 0 END, CASE WHEN 1 = 0
  THEN 1 ELSE 0 END, CAST(ROW("posts"."id") AS text), "posts"."id"
  FROM (VALUES (-1, (SELECT "id"
        FROM "posts"
        WHERE false)), (0, $1)) AS gormown_new JOIN "posts" ON "posts"."id" = gormown_new.column2
  WHERE gormown_new.column1 >= 0
  ORDER BY 1 FOR NO KEY UPDATE OF "posts";
-- args: 1
ROLLBACK TO SAVEPOINT gormown;
RELEASE SAVEPOINT gormown;
ROLLBACK;
-- error: gormown: denied: update Post: the caller has no grant to update it; give one of the caller's roles TABLE_Post_UPDATE_USER or a wider level
-- refusal: entity="Post" action="update" field="" permission="TABLE_Post_UPDATE_USER" role="" rule=""

-- == public: Delete [editor]
BEGIN;
ROLLBACK;
-- error: gormown: denied: delete Post: the caller has no grant to delete it; give one of the caller's roles TABLE_Post_DELETE_USER or a wider level
-- refusal: entity="Post" action="delete" field="" permission="TABLE_Post_DELETE_USER" role="" rule=""

-- == fields: Find [editor]
SELECT * FROM  (SELECT "posts"."id" AS "id", "posts"."owner_id" AS "owner_id", "posts"."status" AS "status", "posts"."score" AS "score",
    CASE WHEN "posts"."owner_id" = $1 THEN "posts"."price" END AS "price", "posts"."pinned" AS "pinned", "posts"."tags" AS "tags", "posts"."due_at" AS "due_at"
    FROM "posts" AS "posts") AS "posts" ;
-- args: 1
-- result: 2 rows

-- == fields: Find [anonymous]
-- error: gormown: denied: read Post: the caller has no grant to read it; give one of the caller's roles TABLE_Post_READ_USER or a wider level
-- refusal: entity="Post" action="read" field="" permission="TABLE_Post_READ_USER" role="" rule=""

-- == fields: First [editor]
SELECT * FROM  (SELECT "posts"."id" AS "id", "posts"."owner_id" AS "owner_id", "posts"."status" AS "status", "posts"."score" AS "score",
    CASE WHEN "posts"."owner_id" = $1 THEN "posts"."price" END AS "price", "posts"."pinned" AS "pinned", "posts"."tags" AS "tags", "posts"."due_at" AS "due_at"
    FROM "posts" AS "posts") AS "posts"
   WHERE "posts"."id" = $2
  ORDER BY "posts"."id" LIMIT $3;
-- args: 1, 1, 1
-- result: 1 rows

-- == fields: Create [editor]
BEGIN;
INSERT INTO "posts" ("owner_id","status","score","price","pinned","tags","due_at")
  VALUES ($1,$2,$3,$4,$5,$6,$7)
  RETURNING "id";
-- args: 1, "draft", NULL, float(1), false, NULL, NULL
COMMIT;
-- result: 1 rows

-- == fields: Updates [editor]
BEGIN;
UPDATE "posts"
  SET "price"=CASE WHEN "posts"."status" = $1 THEN $2 ELSE "posts"."price" END,"score"=score + 1,"status"=$3
  WHERE  ("posts"."status" = $4 OR ("posts"."owner_id" = $5 AND "posts"."price" IS NOT DISTINCT FROM $6))
  AND ("id" = $7);
-- args: "draft", float(9.499), "live", "draft", 1, float(9.499), 1
COMMIT;
-- result: 1 rows

-- == fields: upsert [editor]
BEGIN;
SAVEPOINT gormown;
SELECT gormown_new.column1, CASE WHEN 1 = 0 THEN 1 ELSE 0 END, CASE WHEN 1 = 1
  THEN 1 ELSE 0 END, CASE WHEN ("posts"."status" = gormown_new.column2 OR ("posts"."owner_id" = gormown_new.column3
      AND "posts"."price" IS NOT DISTINCT FROM gormown_new.column4)) THEN 1 ELSE 0 END, CAST(ROW("posts"."id") AS text), "posts"."id"
  FROM (VALUES (-1, (SELECT "status"
        FROM "posts"
        WHERE false), (SELECT "owner_id"
        FROM "posts"
        WHERE false), (SELECT "price"
        FROM "posts"
        WHERE false), (SELECT "id"
        FROM "posts"
        WHERE false)), (0, $1, $2, $3, $4)) AS gormown_new JOIN "posts" ON "posts"."id" = gormown_new.column5
  WHERE gormown_new.column1 >= 0
  ORDER BY 1 FOR NO KEY UPDATE OF "posts";
-- args: "draft", 1, float(2), 1
INSERT INTO "posts" ("owner_id","status","score","price","pinned","tags","due_at","id")
  VALUES ((SELECT "posts"."owner_id"
      FROM "posts"
      WHERE "posts"."id" = $1),$2,$3,(SELECT CASE WHEN "posts"."status" = $4
      THEN $5 ELSE "posts"."price" END
      FROM "posts"
      WHERE "posts"."id" = $6),$7,$8,$9,$10)
  ON CONFLICT ("id") DO UPDATE
  SET "owner_id"="excluded"."owner_id","status"="excluded"."status","score"="excluded"."score","price"="excluded"."price","pinned"="excluded"."pinned","tags"="excluded"."tags","due_at"="excluded"."due_at"
  WHERE CASE WHEN CASE WHEN CAST(ROW("posts"."id") AS text) = ANY($11) THEN true ELSE CAST('gormown_unjudged_conflict' || substr(CAST(ROW("posts"."id") AS text), 1, 0) AS boolean) END
  THEN (1 = 1) END
  RETURNING "id";
-- args: 1, "draft", NULL, "draft", float(2), 1, false, NULL, NULL, 1, "{\"(1)\"}"
RELEASE SAVEPOINT gormown;
COMMIT;
-- result: 1 rows

-- == fields: Delete [editor]
BEGIN;
DELETE FROM "posts" WHERE "posts"."id" = $1;
-- args: 1
COMMIT;
-- result: 1 rows

-- == actions without list: Find [editor]
-- error: gormown: denied: list Post: the caller has no grant to list it; give one of the caller's roles Post.list, or read by primary key
-- refusal: entity="Post" action="list" field="" permission="Post.list" role="" rule=""

-- == actions without list: Find [anonymous]
-- error: gormown: denied: read Post: the caller has no grant to read it; give one of the caller's roles Post.read
-- refusal: entity="Post" action="read" field="" permission="Post.read" role="" rule=""

-- == actions without list: First [editor]
SELECT * FROM "posts" WHERE "posts"."owner_id" = $1 AND ("posts"."id" = $2) ORDER BY "posts"."id" LIMIT $3;
-- args: 1, 1, 1
-- result: 1 rows

-- == actions without list: Create [editor]
BEGIN;
ROLLBACK;
-- error: gormown: denied: create Post: the caller has no grant to create it; give one of the caller's roles TABLE_Post_CREATE_USER or a wider level
-- refusal: entity="Post" action="create" field="" permission="TABLE_Post_CREATE_USER" role="" rule=""

-- == actions without list: Updates [editor]
BEGIN;
UPDATE "posts" SET "price"=$1,"score"=score + 1,"status"=$2 WHERE  "posts"."owner_id" = $3 AND ("id" = $4);
-- args: float(9.499), "live", 1, 1
COMMIT;
-- result: 1 rows

-- == actions without list: upsert [editor]
BEGIN;
SAVEPOINT gormown;
SELECT gormown_new.column1, CASE WHEN 1 = 0 THEN 1 ELSE 0 END, CASE WHEN "posts"."owner_id" = gormown_new.column2
  THEN 1 ELSE 0 END, CAST(ROW("posts"."id") AS text), "posts"."id"
  FROM (VALUES (-1, (SELECT "owner_id"
        FROM "posts"
        WHERE false), (SELECT "id"
        FROM "posts"
        WHERE false)), (0, $1, $2)) AS gormown_new JOIN "posts" ON "posts"."id" = gormown_new.column3
  WHERE gormown_new.column1 >= 0
  ORDER BY 1 FOR NO KEY UPDATE OF "posts";
-- args: 1, 1
INSERT INTO "posts" ("owner_id","status","score","price","pinned","tags","due_at","id")
  VALUES ((SELECT "posts"."owner_id"
      FROM "posts"
      WHERE "posts"."id" = $1),$2,$3,$4,$5,$6,$7,$8)
  ON CONFLICT ("id") DO UPDATE
  SET "owner_id"="excluded"."owner_id","status"="excluded"."status","score"="excluded"."score","price"="excluded"."price","pinned"="excluded"."pinned","tags"="excluded"."tags","due_at"="excluded"."due_at"
  WHERE CASE WHEN CASE WHEN CAST(ROW("posts"."id") AS text) = ANY($9) THEN true ELSE CAST('gormown_unjudged_conflict' || substr(CAST(ROW("posts"."id") AS text), 1, 0) AS boolean) END
  THEN (1 = 1) END
  RETURNING "id";
-- args: 1, "draft", NULL, float(2), false, NULL, NULL, 1, "{\"(1)\"}"
RELEASE SAVEPOINT gormown;
COMMIT;
-- result: 1 rows

-- == actions without list: Delete [editor]
BEGIN;
ROLLBACK;
-- error: gormown: denied: delete Post: the caller has no grant to delete it; give one of the caller's roles TABLE_Post_DELETE_USER or a wider level
-- refusal: entity="Post" action="delete" field="" permission="TABLE_Post_DELETE_USER" role="" rule=""

-- == a field denied: Find [editor]
SELECT * FROM  (SELECT "posts"."id" AS "id", "posts"."owner_id" AS "owner_id", "posts"."status" AS "status", "posts"."score" AS "score",
    CASE WHEN ("posts"."status" = $1) IS NOT TRUE THEN "posts"."price" END AS "price", "posts"."pinned" AS "pinned", "posts"."tags" AS "tags", "posts"."due_at" AS "due_at"
    FROM "posts" AS "posts") AS "posts" ;
-- args: "draft"
-- result: 2 rows

-- == a field denied: Find [anonymous]
-- error: gormown: denied: read Post: the caller has no grant to read it; give one of the caller's roles TABLE_Post_READ_USER or a wider level
-- refusal: entity="Post" action="read" field="" permission="TABLE_Post_READ_USER" role="" rule=""

-- == a field denied: First [editor]
SELECT * FROM  (SELECT "posts"."id" AS "id", "posts"."owner_id" AS "owner_id", "posts"."status" AS "status", "posts"."score" AS "score",
    CASE WHEN ("posts"."status" = $1) IS NOT TRUE THEN "posts"."price" END AS "price", "posts"."pinned" AS "pinned", "posts"."tags" AS "tags", "posts"."due_at" AS "due_at"
    FROM "posts" AS "posts") AS "posts"
   WHERE "posts"."id" = $2
  ORDER BY "posts"."id" LIMIT $3;
-- args: "draft", 1, 1
-- result: 1 rows

-- == a field denied: Create [editor]
BEGIN;
INSERT INTO "posts" ("owner_id","status","score","price","pinned","tags","due_at")
  VALUES ($1,$2,$3,$4,$5,$6,$7)
  RETURNING "id";
-- args: 1, "draft", NULL, float(1), false, NULL, NULL
COMMIT;
-- result: 1 rows

-- == a field denied: Updates [editor]
BEGIN;
UPDATE "posts"
  SET "price"=CASE WHEN ("posts"."status" = $1) IS NOT TRUE THEN $2 ELSE "posts"."price" END,"score"=score + 1,"status"=$3
  WHERE  (("posts"."status" = $4) IS NOT TRUE OR (("posts"."status" = $5) IS NOT TRUE
      AND "posts"."price" IS NOT DISTINCT FROM $6)) AND ("id" = $7);
-- args: "draft", float(9.499), "live", "draft", "draft", float(9.499), 1
 SELECT CASE WHEN 1 = 0 THEN 0 WHEN ((("posts"."status" = $1) IS NOT TRUE
      OR (("posts"."status" = $2) IS NOT TRUE AND "posts"."price" IS NOT DISTINCT FROM $3))) IS NOT TRUE
  THEN 1 END FROM "posts"
  WHERE ((("posts"."status" = $4) IS NOT TRUE OR (("posts"."status" = $5) IS NOT TRUE
        AND "posts"."price" IS NOT DISTINCT FROM $6))) IS NOT TRUE AND ("id" = $7) LIMIT 1;
-- args: "draft", "draft", float(9.499), "draft", "draft", float(9.499), 1
ROLLBACK;
-- error: gormown: denied: update Post.Price: the caller may not write the field, by a rule of the role "editor": deny read, update of Price where status = "draft"; leave it out
-- refusal: entity="Post" action="update" field="Price" permission="" role="editor" rule="deny read, update of Price where status = \"draft\""

-- == a field denied: upsert [editor]
BEGIN;
SAVEPOINT gormown;
SELECT gormown_new.column1, CASE WHEN 1 = 0 THEN 1 ELSE 0 END, CASE WHEN 1 = 1
  THEN 1 ELSE 0 END, CASE WHEN (("posts"."status" = gormown_new.column2) IS NOT TRUE
    OR (("posts"."status" = gormown_new.column3) IS NOT TRUE AND "posts"."price" IS NOT DISTINCT FROM gormown_new.column4))
  THEN 1 ELSE 0 END, CAST(ROW("posts"."id") AS text), "posts"."id"
  FROM (VALUES (-1, (SELECT "status"
        FROM "posts"
        WHERE false), (SELECT "status"
        FROM "posts"
        WHERE false), (SELECT "price"
        FROM "posts"
        WHERE false), (SELECT "id"
        FROM "posts"
        WHERE false)), (0, $1, $2, $3, $4)) AS gormown_new JOIN "posts" ON "posts"."id" = gormown_new.column5
  WHERE gormown_new.column1 >= 0
  ORDER BY 1 FOR NO KEY UPDATE OF "posts";
-- args: "draft", "draft", float(2), 1
ROLLBACK TO SAVEPOINT gormown;
RELEASE SAVEPOINT gormown;
ROLLBACK;
-- error: gormown: denied: update Post.Price: the caller may not write the field, by a rule of the role "editor": deny read, update of Price where status = "draft"; leave it out
-- refusal: entity="Post" action="update" field="Price" permission="" role="editor" rule="deny read, update of Price where status = \"draft\""

-- == a field denied: Delete [editor]
BEGIN;
DELETE FROM "posts" WHERE "posts"."id" = $1;
-- args: 1
COMMIT;
-- result: 1 rows

-- == only a field allowed: Find [editor]
SELECT * FROM  (SELECT "posts"."id" AS "id", CASE WHEN 1 = 0 THEN "posts"."owner_id" END AS "owner_id", "posts"."status" AS "status",
    CASE WHEN 1 = 0 THEN "posts"."score" END AS "score", CASE WHEN 1 = 0 THEN "posts"."price" END AS "price",
    CASE WHEN 1 = 0 THEN "posts"."pinned" END AS "pinned", CASE WHEN 1 = 0
    THEN "posts"."tags" END AS "tags", CASE WHEN 1 = 0 THEN "posts"."due_at" END AS "due_at"
    FROM "posts" AS "posts") AS "posts" ;
-- result: 2 rows

-- == only a field allowed: Find [anonymous]
-- error: gormown: denied: read Post: the caller has no grant to read it; give one of the caller's roles TABLE_Post_READ_USER or a wider level
-- refusal: entity="Post" action="read" field="" permission="TABLE_Post_READ_USER" role="" rule=""

-- == only a field allowed: First [editor]
SELECT * FROM  (SELECT "posts"."id" AS "id", CASE WHEN 1 = 0 THEN "posts"."owner_id" END AS "owner_id", "posts"."status" AS "status",
    CASE WHEN 1 = 0 THEN "posts"."score" END AS "score", CASE WHEN 1 = 0 THEN "posts"."price" END AS "price",
    CASE WHEN 1 = 0 THEN "posts"."pinned" END AS "pinned", CASE WHEN 1 = 0
    THEN "posts"."tags" END AS "tags", CASE WHEN 1 = 0 THEN "posts"."due_at" END AS "due_at"
    FROM "posts" AS "posts") AS "posts"
   WHERE "posts"."id" = $1
  ORDER BY "posts"."id" LIMIT $2;
-- args: 1, 1
-- result: 1 rows

-- == only a field allowed: Create [editor]
BEGIN;
ROLLBACK;
-- error: gormown: denied: create Post: the caller has no grant to create it; give one of the caller's roles TABLE_Post_CREATE_USER or a wider level
-- refusal: entity="Post" action="create" field="" permission="TABLE_Post_CREATE_USER" role="" rule=""

-- == only a field allowed: Updates [editor]
BEGIN;
ROLLBACK;
-- error: gormown: denied: update Post.Score: the write computes with "score", which the caller may not read; pass the new value itself
-- refusal: entity="Post" action="update" field="Score" permission="" role="" rule=""

-- == only a field allowed: upsert [editor]
BEGIN;
SAVEPOINT gormown;
SELECT gormown_new.column1, CASE WHEN 1 = 0 THEN 1 ELSE 0 END, CASE WHEN 1 = 1
  THEN 1 ELSE 0 END, CASE WHEN 1 = 0 THEN 1 ELSE 0 END, CAST(ROW("posts"."id") AS text), "posts"."id"
  FROM (VALUES (-1, (SELECT "id"
        FROM "posts"
        WHERE false)), (0, $1)) AS gormown_new JOIN "posts" ON "posts"."id" = gormown_new.column2
  WHERE gormown_new.column1 >= 0
  ORDER BY 1 FOR NO KEY UPDATE OF "posts";
-- args: 1
ROLLBACK TO SAVEPOINT gormown;
RELEASE SAVEPOINT gormown;
ROLLBACK;
-- error: gormown: denied: update Post.Price: the caller may not write the field; leave it out
-- refusal: entity="Post" action="update" field="Price" permission="" role="" rule=""

-- == only a field allowed: Delete [editor]
BEGIN;
ROLLBACK;
-- error: gormown: denied: delete Post: the caller has no grant to delete it; give one of the caller's roles TABLE_Post_DELETE_USER or a wider level
-- refusal: entity="Post" action="delete" field="" permission="TABLE_Post_DELETE_USER" role="" rule=""

-- == RequireAllRoles [member and lead]
SELECT * FROM "tasks"
  WHERE (("tasks"."owner_id" = $1 OR "tasks"."reviewer_id" = $2 OR "tasks"."team_id" IN ($3))
    AND (((("tasks"."owner_id" = $4 OR "tasks"."reviewer_id" = $5 OR "tasks"."team_id" IN ($6))) IS NOT TRUE
        OR (("tasks"."owner_id" = $7 OR "tasks"."reviewer_id" = $8)) IS NOT TRUE)) IS NOT TRUE)
  AND ("tasks"."deleted_at" IS NULL);
-- args: 1, 1, "10", 1, 1, "10", 1, 1
-- result: 1 rows
