-- == Find [member]
SELECT * FROM "accounts" WHERE "accounts"."owner_id" = $1;
-- args: 1
-- result: 1 rows

-- == Find [manager]
SELECT * FROM "accounts" WHERE ("accounts"."owner_id" = $1 OR "accounts"."unit_id" = $2);
-- args: 1, 100
-- result: 1 rows

-- == Find [director]
SELECT * FROM "accounts" WHERE ("accounts"."owner_id" = $1 OR "accounts"."org_id" = $2);
-- args: 1, 1000
-- result: 3 rows

-- == Create [member]
BEGIN;
INSERT INTO "accounts" ("owner_id","unit_id","org_id","name") VALUES ($1,$2,$3,$4) RETURNING "id";
-- args: 1, 100, 1000, ""
COMMIT;
-- result: 1 rows

-- == Create [manager]
BEGIN;
INSERT INTO "accounts" ("owner_id","unit_id","org_id","name") VALUES ($1,$2,$3,$4) RETURNING "id";
-- args: 1, 100, 1000, ""
COMMIT;
-- result: 1 rows

-- == Create for a user of another unit [manager]
BEGIN;
ROLLBACK;
-- error: gormown: denied: assign Account.UnitID: the caller may not move the row to that unit; it takes TABLE_Account_ASSIGN_ORGANIZATION
-- refusal: entity="Account" action="assign" field="UnitID" permission="TABLE_Account_ASSIGN_ORGANIZATION" role="" rule=""

-- == Create for a user of another unit [director]
BEGIN;
INSERT INTO "accounts" ("owner_id","unit_id","org_id","name") VALUES ($1,$2,$3,$4) RETURNING "id";
-- args: 3, 102, 1000, ""
COMMIT;
-- result: 1 rows

-- == a new owner [manager]
BEGIN;
SELECT gormown_new.column1, CASE WHEN ("accounts"."owner_id" IS NOT DISTINCT FROM gormown_new.column2) IS NOT TRUE
  THEN 1 ELSE 0 END
  FROM (VALUES (-1, (SELECT "owner_id"
        FROM "accounts"
        WHERE false), (SELECT "id"
        FROM "accounts"
        WHERE false)), (0, $1, $2)) AS gormown_new JOIN "accounts" ON "accounts"."id" = gormown_new.column3
  WHERE gormown_new.column1 >= 0;
-- args: 2, 1
SELECT gormown_new.column1, CASE WHEN ("accounts"."owner_id" IS NOT DISTINCT FROM gormown_new.column2) IS NOT TRUE
  THEN 1 ELSE 0 END
  FROM (VALUES (-1, (SELECT "owner_id"
        FROM "accounts"
        WHERE false), (SELECT "id"
        FROM "accounts"
        WHERE false)), (0, $1, $2)) AS gormown_new JOIN "accounts" ON "accounts"."id" = gormown_new.column3
  WHERE gormown_new.column1 >= 0;
-- args: 2, 1
UPDATE "accounts"
  SET "owner_id"=$1,"unit_id"=$2,"org_id"=$3
  WHERE  (("accounts"."owner_id" = $4 OR "accounts"."unit_id" = $5) AND ("accounts"."owner_id" IS NOT DISTINCT FROM $6) IS NOT TRUE
    AND ("accounts"."org_id" IS NOT DISTINCT FROM $7 OR ("accounts"."org_id" IS NULL
        OR "accounts"."org_id" = $8)) AND "accounts"."unit_id" IS NOT DISTINCT FROM $9
    AND "accounts"."owner_id" IS NOT DISTINCT FROM $10) AND ("id" = $11);
-- args: 2, 101, 1000, 1, 100, 2, 1000, 0, 101, 2, 1
 SELECT CASE WHEN (("accounts"."owner_id" = $1 OR "accounts"."unit_id" = $2)) IS NOT TRUE
  THEN 0 WHEN "accounts"."owner_id" IS NOT DISTINCT FROM $3 THEN 1 WHEN "accounts"."owner_id" IS NOT DISTINCT FROM $4
  THEN 2 WHEN (("accounts"."org_id" IS NOT DISTINCT FROM $5 OR ("accounts"."org_id" IS NULL
        OR "accounts"."org_id" = $6))) IS NOT TRUE THEN 3 WHEN ("accounts"."unit_id" IS NOT DISTINCT FROM $7) IS NOT TRUE
  THEN 4 WHEN ("accounts"."owner_id" IS NOT DISTINCT FROM $8) IS NOT TRUE
  THEN 5 END FROM "accounts"
  WHERE (("accounts"."owner_id" = $9 OR "accounts"."unit_id" = $10) AND ((("accounts"."owner_id" = $11
          OR "accounts"."unit_id" = $12) AND ("accounts"."owner_id" IS NOT DISTINCT FROM $13) IS NOT TRUE
        AND ("accounts"."org_id" IS NOT DISTINCT FROM $14 OR ("accounts"."org_id" IS NULL
            OR "accounts"."org_id" = $15)) AND "accounts"."unit_id" IS NOT DISTINCT FROM $16
        AND "accounts"."owner_id" IS NOT DISTINCT FROM $17)) IS NOT TRUE) AND ("id" = $18) LIMIT 1;
-- args: 1, 100, 2, 2, 1000, 0, 101, 2, 1, 100, 1, 100, 2, 1000, 0, 101, 2, 1
ROLLBACK;
-- error: gormown: denied: assign Account.UnitID: the caller may not move the row to that unit; it takes TABLE_Account_ASSIGN_ORGANIZATION
-- refusal: entity="Account" action="assign" field="UnitID" permission="TABLE_Account_ASSIGN_ORGANIZATION" role="" rule=""

-- == a new owner [director]
BEGIN;
SELECT gormown_new.column1, CASE WHEN ("accounts"."owner_id" IS NOT DISTINCT FROM gormown_new.column2) IS NOT TRUE
  THEN 1 ELSE 0 END
  FROM (VALUES (-1, (SELECT "owner_id"
        FROM "accounts"
        WHERE false), (SELECT "id"
        FROM "accounts"
        WHERE false)), (0, $1, $2)) AS gormown_new JOIN "accounts" ON "accounts"."id" = gormown_new.column3
  WHERE gormown_new.column1 >= 0;
-- args: 2, 1
SELECT gormown_new.column1, CASE WHEN ("accounts"."owner_id" IS NOT DISTINCT FROM gormown_new.column2) IS NOT TRUE
  THEN 1 ELSE 0 END
  FROM (VALUES (-1, (SELECT "owner_id"
        FROM "accounts"
        WHERE false), (SELECT "id"
        FROM "accounts"
        WHERE false)), (0, $1, $2)) AS gormown_new JOIN "accounts" ON "accounts"."id" = gormown_new.column3
  WHERE gormown_new.column1 >= 0;
-- args: 2, 1
UPDATE "accounts"
  SET "owner_id"=$1,"unit_id"=$2,"org_id"=$3
  WHERE  (("accounts"."owner_id" = $4 OR "accounts"."org_id" = $5) AND ("accounts"."owner_id" IS NOT DISTINCT FROM $6) IS NOT TRUE
    AND ("accounts"."org_id" IS NOT DISTINCT FROM $7 OR ("accounts"."org_id" IS NULL
        OR "accounts"."org_id" = $8))) AND ("id" = $9);
-- args: 2, 101, 1000, 1, 1000, 2, 1000, 0, 1
COMMIT;
-- result: 1 rows

-- == a new unit [manager]
BEGIN;
UPDATE "accounts"
  SET "unit_id"=$1
  WHERE  (("accounts"."owner_id" = $2 OR "accounts"."unit_id" = $3) AND "accounts"."unit_id" IS NOT DISTINCT FROM $4)
  AND ("id" = $5);
-- args: 102, 1, 100, 102, 1
 SELECT CASE WHEN (("accounts"."owner_id" = $1 OR "accounts"."unit_id" = $2)) IS NOT TRUE
  THEN 0 WHEN ("accounts"."unit_id" IS NOT DISTINCT FROM $3) IS NOT TRUE
  THEN 1 END FROM "accounts"
  WHERE (("accounts"."owner_id" = $4 OR "accounts"."unit_id" = $5) AND ((("accounts"."owner_id" = $6
          OR "accounts"."unit_id" = $7) AND "accounts"."unit_id" IS NOT DISTINCT FROM $8)) IS NOT TRUE)
  AND ("id" = $9) LIMIT 1;
-- args: 1, 100, 102, 1, 100, 1, 100, 102, 1
ROLLBACK;
-- error: gormown: denied: assign Account.UnitID: the caller may not move the row to that unit; it takes TABLE_Account_ASSIGN_ORGANIZATION
-- refusal: entity="Account" action="assign" field="UnitID" permission="TABLE_Account_ASSIGN_ORGANIZATION" role="" rule=""

-- == a new unit [director]
BEGIN;
UPDATE "accounts"
  SET "unit_id"=$1
  WHERE  ("accounts"."owner_id" = $2 OR "accounts"."org_id" = $3) AND ("id" = $4);
-- args: 102, 1, 1000, 1
COMMIT;
-- result: 1 rows

-- == another organization [director]
BEGIN;
UPDATE "accounts"
  SET "org_id"=$1
  WHERE  (("accounts"."owner_id" = $2 OR "accounts"."org_id" = $3) AND "accounts"."org_id" IS NOT DISTINCT FROM $4)
  AND ("id" = $5);
-- args: 2000, 1, 1000, 2000, 1
 SELECT CASE WHEN (("accounts"."owner_id" = $1 OR "accounts"."org_id" = $2)) IS NOT TRUE
  THEN 0 WHEN ("accounts"."org_id" IS NOT DISTINCT FROM $3) IS NOT TRUE THEN 1 END
  FROM "accounts"
  WHERE (("accounts"."owner_id" = $4 OR "accounts"."org_id" = $5) AND ((("accounts"."owner_id" = $6
          OR "accounts"."org_id" = $7) AND "accounts"."org_id" IS NOT DISTINCT FROM $8)) IS NOT TRUE)
  AND ("id" = $9) LIMIT 1;
-- args: 1, 1000, 2000, 1, 1000, 1, 1000, 2000, 1
ROLLBACK;
-- error: gormown: denied: assign Account.OrgID: the caller may not move the row to another organization; it takes TABLE_Account_ASSIGN_SYSTEM
-- refusal: entity="Account" action="assign" field="OrgID" permission="TABLE_Account_ASSIGN_SYSTEM" role="" rule=""

-- == Find with sub-units [manager]
SELECT * FROM "accounts" WHERE ("accounts"."owner_id" = $1 OR "accounts"."unit_id" IN ($2, $3));
-- args: 1, "100", "101"
-- result: 2 rows

-- == Delete with sub-units [manager]
BEGIN;
DELETE FROM "accounts"
  WHERE  ("accounts"."owner_id" = $1 OR "accounts"."unit_id" IN ($2, $3))
  AND ("accounts"."id" = $4);
-- args: 1, "100", "101", 2
COMMIT;
-- result: 1 rows
