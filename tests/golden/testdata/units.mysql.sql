-- == Find [member]
SELECT * FROM `accounts`
  WHERE (`accounts`.`owner_id` = ? AND (CHARSET(`accounts`.`owner_id`) = 'binary'
      OR CAST(CONVERT(`accounts`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)));
-- args: 1, 1
-- result: 1 rows

-- == Find [manager]
SELECT * FROM `accounts`
  WHERE ((`accounts`.`owner_id` = ? AND (CHARSET(`accounts`.`owner_id`) = 'binary'
        OR CAST(CONVERT(`accounts`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`accounts`.`unit_id` = ? AND (CHARSET(`accounts`.`unit_id`) = 'binary'
        OR CAST(CONVERT(`accounts`.`unit_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))));
-- args: 1, 1, 100, 100
-- result: 1 rows

-- == Find [director]
SELECT * FROM `accounts`
  WHERE ((`accounts`.`owner_id` = ? AND (CHARSET(`accounts`.`owner_id`) = 'binary'
        OR CAST(CONVERT(`accounts`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`accounts`.`org_id` = ? AND (CHARSET(`accounts`.`org_id`) = 'binary'
        OR CAST(CONVERT(`accounts`.`org_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))));
-- args: 1, 1, 1000, 1000
-- result: 3 rows

-- == Create [member]
BEGIN;
INSERT INTO `accounts` (`owner_id`,`unit_id`,`org_id`,`name`) VALUES (?,?,?,?);
-- args: 1, 100, 1000, ""
COMMIT;
-- result: 1 rows

-- == Create [manager]
BEGIN;
INSERT INTO `accounts` (`owner_id`,`unit_id`,`org_id`,`name`) VALUES (?,?,?,?);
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
INSERT INTO `accounts` (`owner_id`,`unit_id`,`org_id`,`name`) VALUES (?,?,?,?);
-- args: 3, 102, 1000, ""
COMMIT;
-- result: 1 rows

-- == a new owner [manager]
BEGIN;
SELECT gormown_new.column1, CASE WHEN (`accounts`.`owner_id` <=> gormown_new.column2) IS NOT TRUE
  THEN 1 ELSE 0 END
  FROM (SELECT -1 AS column1, NULL AS column2, NULL AS column3
    UNION ALL SELECT 0, ?, ?) AS gormown_new STRAIGHT_JOIN `accounts` ON `accounts`.`id` = gormown_new.column3
  WHERE gormown_new.column1 >= 0 LOCK IN SHARE MODE;
-- args: 2, 1
SELECT gormown_new.column1, CASE WHEN (`accounts`.`owner_id` <=> gormown_new.column2) IS NOT TRUE
  THEN 1 ELSE 0 END
  FROM (SELECT -1 AS column1, NULL AS column2, NULL AS column3
    UNION ALL SELECT 0, ?, ?) AS gormown_new STRAIGHT_JOIN `accounts` ON `accounts`.`id` = gormown_new.column3
  WHERE gormown_new.column1 >= 0 LOCK IN SHARE MODE;
-- args: 2, 1
UPDATE `accounts`
  SET `owner_id`=?,`unit_id`=?,`org_id`=?
  WHERE  (((`accounts`.`owner_id` = ? AND (CHARSET(`accounts`.`owner_id`) = 'binary'
          OR CAST(CONVERT(`accounts`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
      OR (`accounts`.`unit_id` = ? AND (CHARSET(`accounts`.`unit_id`) = 'binary'
          OR CAST(CONVERT(`accounts`.`unit_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))
    AND (`accounts`.`owner_id` <=> ?) IS NOT TRUE AND (`accounts`.`org_id` <=> ?
      OR (`accounts`.`org_id` IS NULL OR (`accounts`.`org_id` = ? AND (CHARSET(`accounts`.`org_id`) = 'binary'
            OR CAST(CONVERT(`accounts`.`org_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))))
    AND `accounts`.`unit_id` <=> ? AND `accounts`.`owner_id` <=> ?) AND (`id` = ?);
-- args: 2, 101, 1000, 1, 1, 100, 100, 2, 1000, 0, 0, 101, 2, 1
 SELECT CASE WHEN 1 = 1 THEN 0 END
  FROM `accounts`
  WHERE (((`accounts`.`owner_id` = ? AND (CHARSET(`accounts`.`owner_id`) = 'binary'
          OR CAST(CONVERT(`accounts`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
      OR (`accounts`.`unit_id` = ? AND (CHARSET(`accounts`.`unit_id`) = 'binary'
          OR CAST(CONVERT(`accounts`.`unit_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))
    AND (`accounts`.`owner_id` <=> ?) IS NOT TRUE AND (`accounts`.`org_id` <=> ?
      OR (`accounts`.`org_id` IS NULL OR (`accounts`.`org_id` = ? AND (CHARSET(`accounts`.`org_id`) = 'binary'
            OR CAST(CONVERT(`accounts`.`org_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))))
    AND `accounts`.`unit_id` <=> ? AND `accounts`.`owner_id` <=> ?) AND (`id` = ?) LIMIT 1 FOR UPDATE;
-- args: 1, 1, 100, 100, 2, 1000, 0, 0, 101, 2, 1
 SELECT CASE WHEN (((`accounts`.`owner_id` = ? AND (CHARSET(`accounts`.`owner_id`) = 'binary'
          OR CAST(CONVERT(`accounts`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
      OR (`accounts`.`unit_id` = ? AND (CHARSET(`accounts`.`unit_id`) = 'binary'
          OR CAST(CONVERT(`accounts`.`unit_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))) IS NOT TRUE
  THEN 0 WHEN `accounts`.`owner_id` <=> ? THEN 1 WHEN `accounts`.`owner_id` <=> ?
  THEN 2 WHEN ((`accounts`.`org_id` <=> ? OR (`accounts`.`org_id` IS NULL
        OR (`accounts`.`org_id` = ? AND (CHARSET(`accounts`.`org_id`) = 'binary'
            OR CAST(CONVERT(`accounts`.`org_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))))) IS NOT TRUE
  THEN 3 WHEN (`accounts`.`unit_id` <=> ?) IS NOT TRUE THEN 4 WHEN (`accounts`.`owner_id` <=> ?) IS NOT TRUE
  THEN 5 END FROM `accounts`
  WHERE (((`accounts`.`owner_id` = ? AND (CHARSET(`accounts`.`owner_id`) = 'binary'
          OR CAST(CONVERT(`accounts`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
      OR (`accounts`.`unit_id` = ? AND (CHARSET(`accounts`.`unit_id`) = 'binary'
          OR CAST(CONVERT(`accounts`.`unit_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))
    AND ((((`accounts`.`owner_id` = ? AND (CHARSET(`accounts`.`owner_id`) = 'binary'
              OR CAST(CONVERT(`accounts`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
          OR (`accounts`.`unit_id` = ? AND (CHARSET(`accounts`.`unit_id`) = 'binary'
              OR CAST(CONVERT(`accounts`.`unit_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))
        AND (`accounts`.`owner_id` <=> ?) IS NOT TRUE AND (`accounts`.`org_id` <=> ?
          OR (`accounts`.`org_id` IS NULL OR (`accounts`.`org_id` = ? AND (CHARSET(`accounts`.`org_id`) = 'binary'
                OR CAST(CONVERT(`accounts`.`org_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))))
        AND `accounts`.`unit_id` <=> ? AND `accounts`.`owner_id` <=> ?)) IS NOT TRUE)
  AND (`id` = ?) LIMIT 1 FOR UPDATE;
-- args: 1, 1, 100, 100, 2, 2, 1000, 0, 0, 101, 2, 1, 1, 100, 100, 1, 1, 100, 100, 2, 1000, 0, 0, 101, 2, 1
ROLLBACK;
-- error: gormown: denied: assign Account.UnitID: the caller may not move the row to that unit; it takes TABLE_Account_ASSIGN_ORGANIZATION
-- refusal: entity="Account" action="assign" field="UnitID" permission="TABLE_Account_ASSIGN_ORGANIZATION" role="" rule=""

-- == a new owner [director]
BEGIN;
SELECT gormown_new.column1, CASE WHEN (`accounts`.`owner_id` <=> gormown_new.column2) IS NOT TRUE
  THEN 1 ELSE 0 END
  FROM (SELECT -1 AS column1, NULL AS column2, NULL AS column3
    UNION ALL SELECT 0, ?, ?) AS gormown_new STRAIGHT_JOIN `accounts` ON `accounts`.`id` = gormown_new.column3
  WHERE gormown_new.column1 >= 0 LOCK IN SHARE MODE;
-- args: 2, 1
SELECT gormown_new.column1, CASE WHEN (`accounts`.`owner_id` <=> gormown_new.column2) IS NOT TRUE
  THEN 1 ELSE 0 END
  FROM (SELECT -1 AS column1, NULL AS column2, NULL AS column3
    UNION ALL SELECT 0, ?, ?) AS gormown_new STRAIGHT_JOIN `accounts` ON `accounts`.`id` = gormown_new.column3
  WHERE gormown_new.column1 >= 0 LOCK IN SHARE MODE;
-- args: 2, 1
UPDATE `accounts`
  SET `owner_id`=?,`unit_id`=?,`org_id`=?
  WHERE  (((`accounts`.`owner_id` = ? AND (CHARSET(`accounts`.`owner_id`) = 'binary'
          OR CAST(CONVERT(`accounts`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
      OR (`accounts`.`org_id` = ? AND (CHARSET(`accounts`.`org_id`) = 'binary'
          OR CAST(CONVERT(`accounts`.`org_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))
    AND (`accounts`.`owner_id` <=> ?) IS NOT TRUE AND (`accounts`.`org_id` <=> ?
      OR (`accounts`.`org_id` IS NULL OR (`accounts`.`org_id` = ? AND (CHARSET(`accounts`.`org_id`) = 'binary'
            OR CAST(CONVERT(`accounts`.`org_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))))
  AND (`id` = ?);
-- args: 2, 101, 1000, 1, 1, 1000, 1000, 2, 1000, 0, 0, 1
COMMIT;
-- result: 1 rows

-- == a new unit [manager]
BEGIN;
UPDATE `accounts`
  SET `unit_id`=?
  WHERE  (((`accounts`.`owner_id` = ? AND (CHARSET(`accounts`.`owner_id`) = 'binary'
          OR CAST(CONVERT(`accounts`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
      OR (`accounts`.`unit_id` = ? AND (CHARSET(`accounts`.`unit_id`) = 'binary'
          OR CAST(CONVERT(`accounts`.`unit_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))
    AND `accounts`.`unit_id` <=> ?) AND (`id` = ?);
-- args: 102, 1, 1, 100, 100, 102, 1
 SELECT CASE WHEN 1 = 1 THEN 0 END
  FROM `accounts`
  WHERE (((`accounts`.`owner_id` = ? AND (CHARSET(`accounts`.`owner_id`) = 'binary'
          OR CAST(CONVERT(`accounts`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
      OR (`accounts`.`unit_id` = ? AND (CHARSET(`accounts`.`unit_id`) = 'binary'
          OR CAST(CONVERT(`accounts`.`unit_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))
    AND `accounts`.`unit_id` <=> ?) AND (`id` = ?) LIMIT 1 FOR UPDATE;
-- args: 1, 1, 100, 100, 102, 1
 SELECT CASE WHEN (((`accounts`.`owner_id` = ? AND (CHARSET(`accounts`.`owner_id`) = 'binary'
          OR CAST(CONVERT(`accounts`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
      OR (`accounts`.`unit_id` = ? AND (CHARSET(`accounts`.`unit_id`) = 'binary'
          OR CAST(CONVERT(`accounts`.`unit_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))) IS NOT TRUE
  THEN 0 WHEN (`accounts`.`unit_id` <=> ?) IS NOT TRUE THEN 1 END
  FROM `accounts`
  WHERE (((`accounts`.`owner_id` = ? AND (CHARSET(`accounts`.`owner_id`) = 'binary'
          OR CAST(CONVERT(`accounts`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
      OR (`accounts`.`unit_id` = ? AND (CHARSET(`accounts`.`unit_id`) = 'binary'
          OR CAST(CONVERT(`accounts`.`unit_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))
    AND ((((`accounts`.`owner_id` = ? AND (CHARSET(`accounts`.`owner_id`) = 'binary'
              OR CAST(CONVERT(`accounts`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
          OR (`accounts`.`unit_id` = ? AND (CHARSET(`accounts`.`unit_id`) = 'binary'
              OR CAST(CONVERT(`accounts`.`unit_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))
        AND `accounts`.`unit_id` <=> ?)) IS NOT TRUE) AND (`id` = ?) LIMIT 1 FOR UPDATE;
-- args: 1, 1, 100, 100, 102, 1, 1, 100, 100, 1, 1, 100, 100, 102, 1
ROLLBACK;
-- error: gormown: denied: assign Account.UnitID: the caller may not move the row to that unit; it takes TABLE_Account_ASSIGN_ORGANIZATION
-- refusal: entity="Account" action="assign" field="UnitID" permission="TABLE_Account_ASSIGN_ORGANIZATION" role="" rule=""

-- == a new unit [director]
BEGIN;
UPDATE `accounts`
  SET `unit_id`=?
  WHERE  ((`accounts`.`owner_id` = ? AND (CHARSET(`accounts`.`owner_id`) = 'binary'
        OR CAST(CONVERT(`accounts`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`accounts`.`org_id` = ? AND (CHARSET(`accounts`.`org_id`) = 'binary'
        OR CAST(CONVERT(`accounts`.`org_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))
  AND (`id` = ?);
-- args: 102, 1, 1, 1000, 1000, 1
COMMIT;
-- result: 1 rows

-- == another organization [director]
BEGIN;
UPDATE `accounts`
  SET `org_id`=?
  WHERE  (((`accounts`.`owner_id` = ? AND (CHARSET(`accounts`.`owner_id`) = 'binary'
          OR CAST(CONVERT(`accounts`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
      OR (`accounts`.`org_id` = ? AND (CHARSET(`accounts`.`org_id`) = 'binary'
          OR CAST(CONVERT(`accounts`.`org_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))
    AND `accounts`.`org_id` <=> ?) AND (`id` = ?);
-- args: 2000, 1, 1, 1000, 1000, 2000, 1
 SELECT CASE WHEN 1 = 1 THEN 0 END
  FROM `accounts`
  WHERE (((`accounts`.`owner_id` = ? AND (CHARSET(`accounts`.`owner_id`) = 'binary'
          OR CAST(CONVERT(`accounts`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
      OR (`accounts`.`org_id` = ? AND (CHARSET(`accounts`.`org_id`) = 'binary'
          OR CAST(CONVERT(`accounts`.`org_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))
    AND `accounts`.`org_id` <=> ?) AND (`id` = ?) LIMIT 1 FOR UPDATE;
-- args: 1, 1, 1000, 1000, 2000, 1
 SELECT CASE WHEN (((`accounts`.`owner_id` = ? AND (CHARSET(`accounts`.`owner_id`) = 'binary'
          OR CAST(CONVERT(`accounts`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
      OR (`accounts`.`org_id` = ? AND (CHARSET(`accounts`.`org_id`) = 'binary'
          OR CAST(CONVERT(`accounts`.`org_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))) IS NOT TRUE
  THEN 0 WHEN (`accounts`.`org_id` <=> ?) IS NOT TRUE THEN 1 END
  FROM `accounts`
  WHERE (((`accounts`.`owner_id` = ? AND (CHARSET(`accounts`.`owner_id`) = 'binary'
          OR CAST(CONVERT(`accounts`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
      OR (`accounts`.`org_id` = ? AND (CHARSET(`accounts`.`org_id`) = 'binary'
          OR CAST(CONVERT(`accounts`.`org_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))
    AND ((((`accounts`.`owner_id` = ? AND (CHARSET(`accounts`.`owner_id`) = 'binary'
              OR CAST(CONVERT(`accounts`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
          OR (`accounts`.`org_id` = ? AND (CHARSET(`accounts`.`org_id`) = 'binary'
              OR CAST(CONVERT(`accounts`.`org_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))
        AND `accounts`.`org_id` <=> ?)) IS NOT TRUE) AND (`id` = ?) LIMIT 1 FOR UPDATE;
-- args: 1, 1, 1000, 1000, 2000, 1, 1, 1000, 1000, 1, 1, 1000, 1000, 2000, 1
ROLLBACK;
-- error: gormown: denied: assign Account.OrgID: the caller may not move the row to another organization; it takes TABLE_Account_ASSIGN_SYSTEM
-- refusal: entity="Account" action="assign" field="OrgID" permission="TABLE_Account_ASSIGN_SYSTEM" role="" rule=""

-- == Find with sub-units [manager]
SELECT * FROM `accounts`
  WHERE ((`accounts`.`owner_id` = ? AND (CHARSET(`accounts`.`owner_id`) = 'binary'
        OR CAST(CONVERT(`accounts`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`accounts`.`unit_id` IN (?, ?) AND (CHARSET(`accounts`.`unit_id`) = 'binary'
        OR CAST(CONVERT(`accounts`.`unit_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY), CAST(CONVERT(? USING utf8mb4) AS BINARY)))));
-- args: 1, 1, 100, 101, 100, 101
-- result: 2 rows

-- == Delete with sub-units [manager]
BEGIN;
DELETE FROM `accounts`
  WHERE  ((`accounts`.`owner_id` = ? AND (CHARSET(`accounts`.`owner_id`) = 'binary'
        OR CAST(CONVERT(`accounts`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`accounts`.`unit_id` IN (?, ?) AND (CHARSET(`accounts`.`unit_id`) = 'binary'
        OR CAST(CONVERT(`accounts`.`unit_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY), CAST(CONVERT(? USING utf8mb4) AS BINARY)))))
  AND (`accounts`.`id` = ?);
-- args: 1, 1, 100, 101, 100, 101, 2
COMMIT;
-- result: 1 rows
