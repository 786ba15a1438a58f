-- == Delete [member]
BEGIN;
DELETE FROM `projects`
  WHERE  (`projects`.`owner_id` = ? AND (CHARSET(`projects`.`owner_id`) = 'binary'
      OR CAST(CONVERT(`projects`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
  AND (`projects`.`id` = ?);
-- args: 1, 1, 1
COMMIT;
-- result: 1 rows

-- == Delete [lead]
BEGIN;
DELETE FROM `projects`
  WHERE  ((`projects`.`owner_id` = ? AND (CHARSET(`projects`.`owner_id`) = 'binary'
        OR CAST(CONVERT(`projects`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`projects`.`team_id` IN (?) AND (CHARSET(`projects`.`team_id`) = 'binary'
        OR CAST(CONVERT(`projects`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY)))))
  AND (`projects`.`id` = ?);
-- args: 1, 1, 10, 10, 1
COMMIT;
-- result: 1 rows

-- == Delete [writer who cannot read]
BEGIN;
DELETE FROM `projects`
  WHERE  (`projects`.`owner_id` = ? AND (CHARSET(`projects`.`owner_id`) = 'binary'
      OR CAST(CONVERT(`projects`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
  AND (`projects`.`id` = ?);
-- args: 1, 1, 1
COMMIT;
-- result: 1 rows

-- == Delete [auditor]
BEGIN;
ROLLBACK;
-- error: gormown: denied: delete Project: the caller has no grant to delete it; give one of the caller's roles TABLE_Project_DELETE_USER or a wider level
-- refusal: entity="Project" action="delete" field="" permission="TABLE_Project_DELETE_USER" role="" rule=""

-- == Delete [admin]
BEGIN;
DELETE FROM `projects` WHERE `projects`.`id` = ?;
-- args: 1
COMMIT;
-- result: 1 rows

-- == Delete [system]
BEGIN;
DELETE FROM `projects` WHERE `projects`.`id` = ?;
-- args: 1
COMMIT;
-- result: 1 rows

-- == Delete [no principal]
BEGIN;
ROLLBACK;
-- error: gormown: no principal: delete Project: the statement's context names no caller; pass db.WithContext a context from gormown.WithPrincipal (with Gin, c.Request.Context()), or from gormown.AsSystem for trusted work
-- refusal: entity="Project" action="delete" field="" permission="" role="" rule=""

-- == a soft delete [member]
BEGIN;
UPDATE `tasks`
  SET `deleted_at`=?
  WHERE  ((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))
  AND (`tasks`.`id` = ? AND `tasks`.`deleted_at` IS NULL);
-- args: 2030-01-02T03:04:05Z, 1, 1, 1, 1, 1
COMMIT;
-- result: 1 rows

-- == a soft delete [lead in one team]
BEGIN;
UPDATE `tasks`
  SET `deleted_at`=?
  WHERE  ((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`tasks`.`team_id` IN (?) AND (CHARSET(`tasks`.`team_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY)))))
  AND (`tasks`.`id` = ? AND `tasks`.`deleted_at` IS NULL);
-- args: 2030-01-02T03:04:05Z, 1, 1, 1, 1, 10, 10, 1
COMMIT;
-- result: 1 rows

-- == Unscoped [member]
BEGIN;
DELETE FROM `tasks`
  WHERE  ((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))
  AND (`tasks`.`id` = ?);
-- args: 1, 1, 1, 1, 1
COMMIT;
-- result: 1 rows

-- == a restore [member]
BEGIN;
UPDATE `tasks`
  SET `deleted_at`=?
  WHERE  (((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
          OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
      OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
          OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))
    AND (`tasks`.`deleted_at` IS NULL OR (`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
          OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
      OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
          OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))))
  AND (`id` = ?);
-- args: NULL, 1, 1, 1, 1, 1, 1, 1, 1, 1
 SELECT CASE WHEN 1 = 1 THEN 0 END
  FROM `tasks`
  WHERE (((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
          OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
      OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
          OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))
    AND (`tasks`.`deleted_at` IS NULL OR (`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
          OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
      OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
          OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))))
  AND (`id` = ?) LIMIT 1 FOR UPDATE;
-- args: 1, 1, 1, 1, 1, 1, 1, 1, 1
COMMIT;
-- result: 0 rows

-- == a row out of reach [member]
BEGIN;
UPDATE `tasks`
  SET `deleted_at`=?
  WHERE  ((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))
  AND (`tasks`.`id` = ? AND `tasks`.`deleted_at` IS NULL);
-- args: 2030-01-02T03:04:05Z, 1, 1, 1, 1, 3
COMMIT;
-- result: 0 rows

-- == a row that is only readable [member and watcher]
BEGIN;
UPDATE `tasks`
  SET `deleted_at`=?
  WHERE  ((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))
  AND (`tasks`.`id` = ? AND `tasks`.`deleted_at` IS NULL);
-- args: 2030-01-02T03:04:05Z, 1, 1, 1, 1, 2
 SELECT CASE WHEN 1 = 1 THEN 0 END
  FROM `tasks`
  WHERE ((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))
  AND (`tasks`.`id` = ? AND `tasks`.`deleted_at` IS NULL) LIMIT 1 FOR UPDATE;
-- args: 1, 1, 1, 1, 2
 SELECT CASE WHEN (((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
          OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
      OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
          OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))) IS NOT TRUE
  THEN 0 END FROM `tasks`
  WHERE (((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
          OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
      OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
          OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
      OR (`tasks`.`team_id` IN (?) AND (CHARSET(`tasks`.`team_id`) = 'binary'
          OR CAST(CONVERT(`tasks`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY)))))
    AND (((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
            OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
        OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
            OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))) IS NOT TRUE)
  AND (`tasks`.`id` = ? AND `tasks`.`deleted_at` IS NULL) LIMIT 1 FOR UPDATE;
-- args: 1, 1, 1, 1, 1, 1, 1, 1, 10, 10, 1, 1, 1, 1, 2
ROLLBACK;
-- error: gormown: denied: delete Task: the row is beyond the caller's grants to delete; it takes TABLE_Task_DELETE_TEAM
-- refusal: entity="Task" action="delete" field="" permission="TABLE_Task_DELETE_TEAM" role="" rule=""

-- == no condition [member]
BEGIN;
ROLLBACK;
-- error: WHERE conditions required

-- == a filter on a masked column [treasurer of one team]
BEGIN;
DELETE FROM `projects`
  WHERE  ((`projects`.`owner_id` = ? AND (CHARSET(`projects`.`owner_id`) = 'binary'
        OR CAST(CONVERT(`projects`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`projects`.`team_id` IN (?, ?) AND (CHARSET(`projects`.`team_id`) = 'binary'
        OR CAST(CONVERT(`projects`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY), CAST(CONVERT(? USING utf8mb4) AS BINARY)))))
  AND ( ((`projects`.`team_id` IN (?) AND (CHARSET(`projects`.`team_id`) = 'binary'
          OR CAST(CONVERT(`projects`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY)))))
    AND (budget > ?));
-- args: 1, 1, 10, 20, 10, 20, 10, 10, 150
COMMIT;
-- result: 1 rows

-- == a subquery [member]
BEGIN;
DELETE FROM `comments`
  WHERE  EXISTS (SELECT 1
    FROM `tasks` AS gormown_a
    WHERE `gormown_a`.`id` = `comments`.`task_id` AND ((`gormown_a`.`owner_id` = ?
        AND (CHARSET(`gormown_a`.`owner_id`) = 'binary' OR CAST(CONVERT(`gormown_a`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
      OR (`gormown_a`.`reviewer_id` = ? AND (CHARSET(`gormown_a`.`reviewer_id`) = 'binary'
          OR CAST(CONVERT(`gormown_a`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))))
  AND (task_id IN (SELECT `id`
      FROM `tasks`
      WHERE ((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
            OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
        OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
            OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))
      AND (`tasks`.`deleted_at` IS NULL)));
-- args: 1, 1, 1, 1, 1, 1, 1, 1
COMMIT;
-- result: 1 rows

-- == RETURNING [member]
BEGIN;
DELETE FROM `projects`
  WHERE  (`projects`.`owner_id` = ? AND (CHARSET(`projects`.`owner_id`) = 'binary'
      OR CAST(CONVERT(`projects`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
  AND (id > 0)
  RETURNING  `projects`.`id` AS `id`, CASE WHEN (`projects`.`owner_id` = ?
    AND (CHARSET(`projects`.`owner_id`) = 'binary' OR CAST(CONVERT(`projects`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
  THEN `projects`.`owner_id` END AS `owner_id`, CASE WHEN (`projects`.`owner_id` = ?
    AND (CHARSET(`projects`.`owner_id`) = 'binary' OR CAST(CONVERT(`projects`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
  THEN `projects`.`team_id` END AS `team_id`, CASE WHEN (`projects`.`owner_id` = ?
    AND (CHARSET(`projects`.`owner_id`) = 'binary' OR CAST(CONVERT(`projects`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
  THEN `projects`.`name` END AS `name`, CASE WHEN 1 = 0 THEN `projects`.`budget` END AS `budget`;
-- args: 1, 1, 1, 1, 1, 1, 1, 1
COMMIT;
-- result: 1 rows

-- == RETURNING [treasurer of one team]
BEGIN;
DELETE FROM `projects`
  WHERE  ((`projects`.`owner_id` = ? AND (CHARSET(`projects`.`owner_id`) = 'binary'
        OR CAST(CONVERT(`projects`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`projects`.`team_id` IN (?, ?) AND (CHARSET(`projects`.`team_id`) = 'binary'
        OR CAST(CONVERT(`projects`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY), CAST(CONVERT(? USING utf8mb4) AS BINARY)))))
  AND (id > 0)
  RETURNING  `projects`.`id` AS `id`, CASE WHEN ((`projects`.`owner_id` = ?
      AND (CHARSET(`projects`.`owner_id`) = 'binary' OR CAST(CONVERT(`projects`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`projects`.`team_id` IN (?, ?) AND (CHARSET(`projects`.`team_id`) = 'binary'
        OR CAST(CONVERT(`projects`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY), CAST(CONVERT(? USING utf8mb4) AS BINARY)))))
  THEN `projects`.`owner_id` END AS `owner_id`, CASE WHEN ((`projects`.`owner_id` = ?
      AND (CHARSET(`projects`.`owner_id`) = 'binary' OR CAST(CONVERT(`projects`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`projects`.`team_id` IN (?, ?) AND (CHARSET(`projects`.`team_id`) = 'binary'
        OR CAST(CONVERT(`projects`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY), CAST(CONVERT(? USING utf8mb4) AS BINARY)))))
  THEN `projects`.`team_id` END AS `team_id`, CASE WHEN ((`projects`.`owner_id` = ?
      AND (CHARSET(`projects`.`owner_id`) = 'binary' OR CAST(CONVERT(`projects`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`projects`.`team_id` IN (?, ?) AND (CHARSET(`projects`.`team_id`) = 'binary'
        OR CAST(CONVERT(`projects`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY), CAST(CONVERT(? USING utf8mb4) AS BINARY)))))
  THEN `projects`.`name` END AS `name`, CASE WHEN (((`projects`.`owner_id` = ?
        AND (CHARSET(`projects`.`owner_id`) = 'binary' OR CAST(CONVERT(`projects`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
      OR (`projects`.`team_id` IN (?, ?) AND (CHARSET(`projects`.`team_id`) = 'binary'
          OR CAST(CONVERT(`projects`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY), CAST(CONVERT(? USING utf8mb4) AS BINARY)))))
    AND (`projects`.`team_id` IN (?) AND (CHARSET(`projects`.`team_id`) = 'binary'
        OR CAST(CONVERT(`projects`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY)))))
  THEN `projects`.`budget` END AS `budget`;
-- args: 1, 1, 10, 20, 10, 20, 1, 1, 10, 20, 10, 20, 1, 1, 10, 20, 10, 20, 1, 1, 10, 20, 10, 20, 1, 1, 10, 20, 10, 20, 10, 10
COMMIT;
-- result: 3 rows

-- == RETURNING [writer who cannot read]
BEGIN;
DELETE FROM `projects`
  WHERE  (`projects`.`owner_id` = ? AND (CHARSET(`projects`.`owner_id`) = 'binary'
      OR CAST(CONVERT(`projects`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
  AND (id > 0)
  RETURNING  `projects`.`id` AS `id`, CASE WHEN 1 = 0 THEN `projects`.`owner_id` END AS `owner_id`,
  CASE WHEN 1 = 0 THEN `projects`.`team_id` END AS `team_id`, CASE WHEN 1 = 0
  THEN `projects`.`name` END AS `name`, CASE WHEN 1 = 0 THEN `projects`.`budget` END AS `budget`;
-- args: 1, 1
COMMIT;
-- result: 1 rows

-- == with its associations [member]
BEGIN;
SELECT gormown_new.column1, CASE WHEN (`projects`.`owner_id` = gormown_new.column2
    AND (CHARSET(`projects`.`owner_id`) = 'binary' OR CAST(CONVERT(`projects`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column3 USING utf8mb4) AS BINARY)))
  THEN 1 ELSE 0 END, CASE WHEN (`projects`.`owner_id` = gormown_new.column4
    AND (CHARSET(`projects`.`owner_id`) = 'binary' OR CAST(CONVERT(`projects`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column5 USING utf8mb4) AS BINARY)))
  THEN 1 ELSE 0 END
  FROM (SELECT -1 AS column1, NULL AS column2, NULL AS column3, NULL AS column4, NULL AS column5, NULL AS column6
    UNION ALL SELECT 0, ?, ?, ?, ?, ?) AS gormown_new STRAIGHT_JOIN `projects` ON `projects`.`id` = gormown_new.column6
  WHERE gormown_new.column1 >= 0;
-- args: 1, 1, 1, 1, 1
UPDATE `tasks`
  SET `deleted_at`=?
  WHERE  ((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))
  AND (`tasks`.`project_id` = ? AND `tasks`.`deleted_at` IS NULL);
-- args: 2030-01-02T03:04:05Z, 1, 1, 1, 1, 1
DELETE FROM `projects`
  WHERE  (`projects`.`owner_id` = ? AND (CHARSET(`projects`.`owner_id`) = 'binary'
      OR CAST(CONVERT(`projects`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
  AND (`projects`.`id` = ?);
-- args: 1, 1, 1
COMMIT;
-- result: 1 rows

-- == with its links [member]
BEGIN;
SELECT gormown_new.column1, CASE WHEN (`projects`.`owner_id` = gormown_new.column2
    AND (CHARSET(`projects`.`owner_id`) = 'binary' OR CAST(CONVERT(`projects`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column3 USING utf8mb4) AS BINARY)))
  THEN 1 ELSE 0 END, CASE WHEN (`projects`.`owner_id` = gormown_new.column4
    AND (CHARSET(`projects`.`owner_id`) = 'binary' OR CAST(CONVERT(`projects`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column5 USING utf8mb4) AS BINARY)))
  THEN 1 ELSE 0 END
  FROM (SELECT -1 AS column1, NULL AS column2, NULL AS column3, NULL AS column4, NULL AS column5, NULL AS column6
    UNION ALL SELECT 0, ?, ?, ?, ?, ?) AS gormown_new STRAIGHT_JOIN `projects` ON `projects`.`id` = gormown_new.column6
  WHERE gormown_new.column1 >= 0;
-- args: 1, 1, 1, 1, 1
DELETE FROM `project_labels`
  WHERE  EXISTS (SELECT 1
    FROM `projects` AS gormown_a
    WHERE `gormown_a`.`id` = `project_labels`.`project_id` AND (`gormown_a`.`owner_id` = ?
      AND (CHARSET(`gormown_a`.`owner_id`) = 'binary' OR CAST(CONVERT(`gormown_a`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))
  AND (`project_labels`.`project_id` = ?);
-- args: 1, 1, 1
DELETE FROM `projects`
  WHERE  (`projects`.`owner_id` = ? AND (CHARSET(`projects`.`owner_id`) = 'binary'
      OR CAST(CONVERT(`projects`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
  AND (`projects`.`id` = ?);
-- args: 1, 1, 1
COMMIT;
-- result: 1 rows
