-- == CREATE DATABASE archive [system]
CREATE DATABASE archive;
-- result: 1 rows

-- == CREATE TABLE archive.tasks AS SELECT * FROM tasks [system]
CREATE TABLE archive.tasks AS SELECT * FROM tasks;
-- result: 3 rows

-- == a parent whose name two schemas have [member]
SELECT * FROM `comments`
  WHERE EXISTS (SELECT 1
    FROM `app`.`tasks` AS gormown_a
    WHERE `gormown_a`.`id` = `comments`.`task_id` AND ((`gormown_a`.`owner_id` = ?
        AND (CHARSET(`gormown_a`.`owner_id`) = 'binary' OR CAST(CONVERT(`gormown_a`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
      OR (`gormown_a`.`reviewer_id` = ? AND (CHARSET(`gormown_a`.`reviewer_id`) = 'binary'
          OR CAST(CONVERT(`gormown_a`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))));
-- args: 1, 1, 1, 1
-- result: 1 rows

-- == a write under that parent [member]
BEGIN;
SELECT gormown_new.column1, CASE WHEN EXISTS (SELECT 1
    FROM `app`.`tasks` AS gormown_a
    WHERE `gormown_a`.`id` = gormown_new.column2 AND ((`gormown_a`.`owner_id` = gormown_new.column3
        AND (CHARSET(`gormown_a`.`owner_id`) = 'binary' OR CAST(CONVERT(`gormown_a`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column4 USING utf8mb4) AS BINARY)))
      OR (`gormown_a`.`reviewer_id` = gormown_new.column5 AND (CHARSET(`gormown_a`.`reviewer_id`) = 'binary'
          OR CAST(CONVERT(`gormown_a`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column6 USING utf8mb4) AS BINARY)))) LOCK IN SHARE MODE)
  THEN 1 ELSE 0 END
  FROM (SELECT -1 AS column1, NULL AS column2, NULL AS column3, NULL AS column4, NULL AS column5, NULL AS column6
    UNION ALL SELECT 0, ?, ?, ?, ?, ?) AS gormown_new
  WHERE gormown_new.column1 >= 0;
-- args: 1, 1, 1, 1, 1
INSERT INTO `comments` (`task_id`,`body`) VALUES (?,?) RETURNING `id`;
-- args: 1, ""
COMMIT;
-- result: 1 rows

-- == SELECT * FROM archive.tasks [member]
-- error: gormown: statement cannot be scoped: the table "archive.tasks" is neither governed nor exempt; add its model to Config.Models or its name to Config.Exempt; run migrations under gormown.AsSystem
-- refusal: entity="" action="read" field="" permission="" role="" rule=""
