-- == Find [member]
SELECT 1 FROM `tasks`
  WHERE ((`tasks`.`id` IS NULL) IS NOT TRUE AND (((`tasks`.`owner_id` = ?
          AND (CHARSET(`tasks`.`owner_id`) = 'binary' OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
        OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
            OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))) IS NOT TRUE)
  AND (`tasks`.`deleted_at` IS NULL) LIMIT 1;
-- args: 1, 1, 1, 1
-- finding: refused=false entity="Task" action="read" field="": its conditions admit rows that the caller may not read
SELECT * FROM `tasks` WHERE `tasks`.`deleted_at` IS NULL;
-- result: 3 rows

-- == Find [user without roles]
-- finding: refused=true entity="Task" action="read" field="": the caller has no grant to read it; give one of the caller's roles TABLE_Task_READ_USER or a wider level
SELECT * FROM `tasks` WHERE `tasks`.`deleted_at` IS NULL;
-- result: 3 rows

-- == Find [no principal]
-- finding: refused=true entity="Task" action="read" field="": the statement's context names no caller; pass db.WithContext a context from gormown.WithPrincipal (with Gin, c.Request.Context()), or from gormown.AsSystem for trusted work
SELECT * FROM `tasks` WHERE `tasks`.`deleted_at` IS NULL;
-- result: 3 rows

-- == a masked column [member]
-- finding: refused=false entity="Project" action="read" field="Budget": it reads Budget, which would be hidden from the caller
SELECT 1 FROM `projects`
  WHERE ((`projects`.`id` IS NULL) IS NOT TRUE AND ((`projects`.`owner_id` = ?
        AND (CHARSET(`projects`.`owner_id`) = 'binary' OR CAST(CONVERT(`projects`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))) IS NOT TRUE)
  AND (`projects`.`id` = ?) LIMIT 1;
-- args: 1, 1, 1
SELECT * FROM `projects` WHERE `projects`.`id` = ? ORDER BY `projects`.`id` LIMIT ?;
-- args: 1, 1
-- result: 1 rows

-- == Joins [lead]
SELECT 1 FROM `tasks`
  LEFT JOIN `projects` `Project` ON `tasks`.`project_id` = `Project`.`id`
  WHERE ((`tasks`.`id` IS NULL) IS NOT TRUE AND (((`tasks`.`owner_id` = ?
          AND (CHARSET(`tasks`.`owner_id`) = 'binary' OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
        OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
            OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
        OR (`tasks`.`team_id` IN (?) AND (CHARSET(`tasks`.`team_id`) = 'binary'
            OR CAST(CONVERT(`tasks`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY)))))) IS NOT TRUE)
  AND (`tasks`.`deleted_at` IS NULL) LIMIT 1;
-- args: 1, 1, 1, 1, 10, 10
-- finding: refused=false entity="Task" action="read" field="": its conditions admit rows that the caller may not read
-- finding: refused=false entity="Project" action="read" field="Budget": it reads Budget, which would be hidden from the caller
SELECT 1 FROM `tasks`
  LEFT JOIN `projects` `Project` ON `tasks`.`project_id` = `Project`.`id`
  WHERE ((`Project`.`id` IS NULL) IS NOT TRUE AND (((`Project`.`owner_id` = ?
          AND (CHARSET(`Project`.`owner_id`) = 'binary' OR CAST(CONVERT(`Project`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
        OR (`Project`.`team_id` IN (?) AND (CHARSET(`Project`.`team_id`) = 'binary'
            OR CAST(CONVERT(`Project`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY)))))) IS NOT TRUE)
  AND (`tasks`.`deleted_at` IS NULL) LIMIT 1;
-- args: 1, 1, 10, 10
-- finding: refused=false entity="Project" action="read" field="": its conditions admit rows that the caller may not read
SELECT `tasks`.`id`,`tasks`.`owner_id`,`tasks`.`reviewer_id`,`tasks`.`team_id`,`tasks`.`project_id`,`tasks`.`title`,`tasks`.`number`,`tasks`.`kind`,`tasks`.`created_at`,`tasks`.`deleted_at`,`Project`.`id` AS `Project__id`,`Project`.`owner_id` AS `Project__owner_id`,`Project`.`team_id` AS `Project__team_id`,`Project`.`name` AS `Project__name`,`Project`.`budget` AS `Project__budget`
  FROM `tasks`
  LEFT JOIN `projects` `Project` ON `tasks`.`project_id` = `Project`.`id`
  WHERE `tasks`.`deleted_at` IS NULL;
-- result: 3 rows

-- == an enforced child [member]
SELECT * FROM `comments`
  WHERE EXISTS (SELECT 1
    FROM `tasks` AS gormown_a
    WHERE `gormown_a`.`id` = `comments`.`task_id` AND ((`gormown_a`.`owner_id` = ?
        AND (CHARSET(`gormown_a`.`owner_id`) = 'binary' OR CAST(CONVERT(`gormown_a`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
      OR (`gormown_a`.`reviewer_id` = ? AND (CHARSET(`gormown_a`.`reviewer_id`) = 'binary'
          OR CAST(CONVERT(`gormown_a`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))));
-- args: 1, 1, 1, 1
-- result: 1 rows

-- == SELECT count(*) FROM tasks [member]
SELECT 1 FROM tasks
  WHERE ((`tasks`.`id` IS NULL) IS NOT TRUE AND (((`tasks`.`owner_id` = ?
          AND (CHARSET(`tasks`.`owner_id`) = 'binary' OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
        OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
            OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))) IS NOT TRUE) LIMIT 1;
-- args: 1, 1, 1, 1
-- finding: refused=false entity="Task" action="read" field="": its conditions admit rows that the caller may not read
SELECT count(*) FROM tasks;
-- result: 1 rows

-- == Create [member]
BEGIN;
INSERT INTO `tasks` (`owner_id`,`reviewer_id`,`team_id`,`project_id`,`title`,`number`,`kind`,`created_at`,`deleted_at`)
  VALUES (?,?,?,?,?,?,?,?,?)
  RETURNING `id`;
-- args: NULL, NULL, NULL, NULL, "new", 0, "", 2030-01-02T03:04:05Z, NULL
COMMIT;
-- result: 1 rows

-- == Create [auditor]
BEGIN;
-- finding: refused=true entity="Task" action="create" field="": the caller has no grant to create it; give one of the caller's roles TABLE_Task_CREATE_USER or a wider level
INSERT INTO `tasks` (`owner_id`,`reviewer_id`,`team_id`,`project_id`,`title`,`number`,`kind`,`created_at`,`deleted_at`)
  VALUES (?,?,?,?,?,?,?,?,?)
  RETURNING `id`;
-- args: NULL, NULL, NULL, NULL, "new", 0, "", 2030-01-02T03:04:05Z, NULL
COMMIT;
-- result: 1 rows

-- == Update [member]
BEGIN;
 SELECT CASE WHEN (((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
          OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
      OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
          OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))) IS NOT TRUE
  THEN 0 END FROM `tasks`
  WHERE (((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
          OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
      OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
          OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))) IS NOT TRUE
  AND (`tasks`.`deleted_at` IS NULL AND `id` = ?) LIMIT 1 FOR UPDATE;
-- args: 1, 1, 1, 1, 1, 1, 1, 1, 3
-- finding: refused=false entity="Task" action="update" field="": its conditions admit rows that the caller may not change; if it meets no others, it would be refused or find nothing
UPDATE `tasks` SET `title`=? WHERE `tasks`.`deleted_at` IS NULL AND `id` = ?;
-- args: "x", 3
COMMIT;
-- result: 1 rows

-- == a new owner [member]
BEGIN;
 SELECT CASE WHEN (((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
          OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
      OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
          OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))) IS NOT TRUE
  THEN 0 WHEN (`tasks`.`owner_id` <=> ?) IS NOT TRUE THEN 1 END
  FROM `tasks`
  WHERE ((((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
            OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
        OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
            OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))
      AND `tasks`.`owner_id` <=> ?)) IS NOT TRUE AND (`tasks`.`deleted_at` IS NULL
    AND `id` = ?) LIMIT 1 FOR UPDATE;
-- args: 1, 1, 1, 1, 2, 1, 1, 1, 1, 2, 1
-- finding: refused=true entity="Task" action="assign" field="OwnerID": the caller may not give the row to another user or displace an owner; it takes TABLE_Task_ASSIGN_USER
UPDATE `tasks` SET `owner_id`=? WHERE `tasks`.`deleted_at` IS NULL AND `id` = ?;
-- args: 2, 1
COMMIT;
-- result: 1 rows

-- == upsert [member]
BEGIN;
SAVEPOINT gormown;
SELECT gormown_new.column1
  FROM (SELECT -1 AS column1, NULL AS column2
    UNION ALL SELECT 0, ?) AS gormown_new STRAIGHT_JOIN `projects` ON `projects`.`id` = gormown_new.column2
  WHERE gormown_new.column1 >= 0;
-- args: 3
SELECT gormown_new.column1, CASE WHEN 1 = 0 THEN 1 ELSE 0 END, CASE WHEN (`projects`.`owner_id` = gormown_new.column2
    AND (CHARSET(`projects`.`owner_id`) = 'binary' OR CAST(CONVERT(`projects`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column3 USING utf8mb4) AS BINARY)))
  THEN 1 ELSE 0 END, CONCAT_WS(',', IFNULL(HEX(CAST(`projects`.`id` AS BINARY)), '-')), `projects`.`id`
  FROM (SELECT -1 AS column1, NULL AS column2, NULL AS column3, NULL AS column4
    UNION ALL SELECT 0, ?, ?, ?) AS gormown_new STRAIGHT_JOIN `projects` ON `projects`.`id` = gormown_new.column4
  WHERE gormown_new.column1 >= 0
  ORDER BY 1 FOR UPDATE;
-- args: 1, 1, 3
ROLLBACK TO SAVEPOINT gormown;
RELEASE SAVEPOINT gormown;
-- finding: refused=true entity="Project" action="update" field="": the row is beyond the caller's grants to update; it takes TABLE_Project_UPDATE_SYSTEM, or TABLE_Project_UPDATE_TEAM for a row of the caller's teams
INSERT INTO `projects` (`owner_id`,`team_id`,`name`,`budget`,`id`)
  VALUES (?,?,?,?,?)
  ON DUPLICATE KEY UPDATE `owner_id`=VALUES(`owner_id`),`team_id`=VALUES(`team_id`),`name`=VALUES(`name`),`budget`=VALUES(`budget`)
  RETURNING `id`;
-- args: NULL, NULL, "x", 0, 3
COMMIT;
-- result: 1 rows

-- == Delete [member]
BEGIN;
 SELECT CASE WHEN ((`projects`.`owner_id` = ? AND (CHARSET(`projects`.`owner_id`) = 'binary'
        OR CAST(CONVERT(`projects`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))) IS NOT TRUE
  THEN 0 END FROM `projects`
  WHERE ((`projects`.`owner_id` = ? AND (CHARSET(`projects`.`owner_id`) = 'binary'
        OR CAST(CONVERT(`projects`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))) IS NOT TRUE
  AND (`projects`.`id` = ?) LIMIT 1 FOR UPDATE;
-- args: 1, 1, 1, 1, 3
-- finding: refused=false entity="Project" action="delete" field="": its conditions admit rows that the caller may not change; if it meets no others, it would be refused or find nothing
DELETE FROM `projects` WHERE `projects`.`id` = ?;
-- args: 3
COMMIT;
-- result: 1 rows

-- == Exec [member]
 SELECT CASE WHEN (((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
          OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
      OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
          OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))) IS NOT TRUE
  THEN 0 END FROM tasks
  WHERE (((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
          OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
      OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
          OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))) IS NOT TRUE LIMIT 1;
-- args: 1, 1, 1, 1, 1, 1, 1, 1
-- finding: refused=false entity="Task" action="delete" field="": its conditions admit rows that the caller may not change; if it meets no others, it would be refused or find nothing
DELETE FROM tasks;
-- result: 3 rows

-- == in a transaction [member]
BEGIN;
SELECT 1 FROM `tasks`
  WHERE ((`tasks`.`id` IS NULL) IS NOT TRUE AND (((`tasks`.`owner_id` = ?
          AND (CHARSET(`tasks`.`owner_id`) = 'binary' OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
        OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
            OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))) IS NOT TRUE)
  AND (id > 1 AND `tasks`.`deleted_at` IS NULL) LIMIT 1;
-- args: 1, 1, 1, 1
-- finding: refused=false entity="Task" action="read" field="": its conditions admit rows that the caller may not read
SELECT * FROM `tasks` WHERE id > 1 AND `tasks`.`deleted_at` IS NULL;
COMMIT;
-- result: ok
