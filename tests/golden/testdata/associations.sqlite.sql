-- == Create with children [member]
BEGIN;
INSERT INTO `projects` (`owner_id`,`team_id`,`name`,`budget`) VALUES (?,?,?,?) RETURNING `id`;
-- args: 1, NULL, "new", 0
DELETE FROM `tasks` WHERE 0;
DELETE FROM `tasks` WHERE 0;
SELECT gormown_new.column1, CASE WHEN EXISTS (SELECT 1
    FROM `projects` AS gormown_a
    WHERE `gormown_a`.`id` = gormown_new.column2 AND `gormown_a`.`owner_id` = gormown_new.column3)
  THEN 1 ELSE 0 END
  FROM (VALUES (-1, NULL, NULL), (0, ?, ?)) AS gormown_new
  WHERE gormown_new.column1 >= 0;
-- args: 4, 1
INSERT INTO `tasks` (`owner_id`,`reviewer_id`,`team_id`,`project_id`,`title`,`number`,`kind`,`created_at`,`deleted_at`)
  VALUES (?,?,?,?,?,?,?,?,?)
  ON CONFLICT (`id`) DO UPDATE
  SET `project_id`=`excluded`.`project_id`
  WHERE CASE WHEN CASE WHEN (quote(`tasks`.`id`)) IN (SELECT value
    FROM json_each(?)) THEN 1 ELSE json_extract('0', 'gormown_unjudged_conflict' || substr((quote(`tasks`.`id`)), 1, 0)) END
  THEN (1 = 1) END
  RETURNING `id`;
-- args: 1, NULL, NULL, 4, "new", 0, "", 2030-01-02T03:04:05Z, NULL, "[]"
DELETE FROM `comments` WHERE 0;
DELETE FROM `comments` WHERE 0;
SELECT gormown_new.column1, CASE WHEN EXISTS (SELECT 1
    FROM `tasks` AS gormown_a
    WHERE `gormown_a`.`id` = gormown_new.column2 AND (`gormown_a`.`owner_id` = gormown_new.column3
      OR `gormown_a`.`reviewer_id` = gormown_new.column4)) THEN 1 ELSE 0 END
  FROM (VALUES (-1, NULL, NULL, NULL), (0, ?, ?, ?)) AS gormown_new
  WHERE gormown_new.column1 >= 0;
-- args: 4, 1, 1
INSERT INTO `comments` (`task_id`,`body`)
  VALUES (?,?)
  ON CONFLICT (`id`) DO UPDATE
  SET `task_id`=`excluded`.`task_id`
  WHERE CASE WHEN CASE WHEN (quote(`comments`.`id`)) IN (SELECT value
    FROM json_each(?)) THEN 1 ELSE json_extract('0', 'gormown_unjudged_conflict' || substr((quote(`comments`.`id`)), 1, 0)) END
  THEN (1 = 1) END
  RETURNING `id`;
-- args: 4, "x", "[]"
COMMIT;
-- result: 1 rows

-- == Create with a new parent [member]
BEGIN;
INSERT INTO `projects` (`owner_id`,`team_id`,`name`,`budget`)
  VALUES (?,?,?,?)
  ON CONFLICT DO NOTHING
  RETURNING `id`;
-- args: 1, NULL, "new", 0
DELETE FROM `tasks` WHERE 0;
SELECT gormown_new.column1, CASE WHEN EXISTS (SELECT 1
    FROM `projects` AS gormown_a
    WHERE `gormown_a`.`id` = gormown_new.column2 AND `gormown_a`.`owner_id` = gormown_new.column3)
  THEN 1 ELSE 0 END
  FROM (VALUES (-1, NULL, NULL), (0, ?, ?)) AS gormown_new
  WHERE gormown_new.column1 >= 0;
-- args: 4, 1
INSERT INTO `tasks` (`owner_id`,`reviewer_id`,`team_id`,`project_id`,`title`,`number`,`kind`,`created_at`,`deleted_at`)
  VALUES (?,?,?,?,?,?,?,?,?)
  RETURNING `id`;
-- args: 1, NULL, NULL, 4, "new", 0, "", 2030-01-02T03:04:05Z, NULL
COMMIT;
-- result: 1 rows

-- == Create with links [member]
BEGIN;
INSERT INTO `projects` (`owner_id`,`team_id`,`name`,`budget`) VALUES (?,?,?,?) RETURNING `id`;
-- args: 1, NULL, "new", 0
DELETE FROM `labels` WHERE 0;
SELECT gormown_new.column1, CASE WHEN 1 = 1 THEN 1 ELSE 0 END, (quote(`labels`.`id`)), `labels`.`id`
  FROM (VALUES (-1, NULL), (0, ?)) AS gormown_new JOIN `labels` ON `labels`.`id` = gormown_new.column2
  WHERE gormown_new.column1 >= 0;
-- args: 1
DELETE FROM `project_labels` WHERE 0;
SELECT gormown_new.column1, CASE WHEN EXISTS (SELECT 1
    FROM `projects` AS gormown_a
    WHERE `gormown_a`.`id` = `project_labels`.`project_id` AND `gormown_a`.`owner_id` = gormown_new.column2)
  THEN 1 ELSE 0 END, (quote(`project_labels`.`project_id`) || ',' || quote(`project_labels`.`label_id`)), `project_labels`.`project_id`, `project_labels`.`label_id`
  FROM (VALUES (-1, NULL, NULL, NULL), (0, ?, ?, ?)) AS gormown_new JOIN `project_labels` ON `project_labels`.`project_id` = gormown_new.column3
  AND `project_labels`.`label_id` = gormown_new.column4
  WHERE gormown_new.column1 >= 0;
-- args: 1, 4, 1
DELETE FROM `project_labels` WHERE 0;
SELECT gormown_new.column1, CASE WHEN EXISTS (SELECT 1
    FROM `projects` AS gormown_a
    WHERE `gormown_a`.`id` = gormown_new.column2 AND `gormown_a`.`owner_id` = gormown_new.column3)
  THEN 1 ELSE 0 END
  FROM (VALUES (-1, NULL, NULL), (0, ?, ?)) AS gormown_new
  WHERE gormown_new.column1 >= 0;
-- args: 4, 1
INSERT INTO `project_labels` (`project_id`,`label_id`) VALUES (?,?) ON CONFLICT DO NOTHING;
-- args: 4, 1
COMMIT;
-- result: 1 rows

-- == FullSaveAssociations [member]
BEGIN;
UPDATE `tasks`
  SET `title`=?
  WHERE  (`tasks`.`owner_id` = ? OR `tasks`.`reviewer_id` = ?) AND (`tasks`.`deleted_at` IS NULL
    AND `id` = ?);
-- args: "x", 1, 1, 1
DELETE FROM `comments` WHERE 0;
SELECT gormown_new.column1, CASE WHEN (EXISTS (SELECT 1
      FROM `tasks` AS gormown_a
      WHERE `gormown_a`.`id` = `comments`.`task_id` AND (`gormown_a`.`owner_id` = gormown_new.column2
        OR `gormown_a`.`reviewer_id` = gormown_new.column3)) AND `comments`.`task_id` IS gormown_new.column4
    AND `comments`.`body` COLLATE BINARY IS gormown_new.column5) THEN 1 ELSE 0 END,
  CASE WHEN (EXISTS (SELECT 1
      FROM `tasks` AS gormown_a
      WHERE `gormown_a`.`id` = `comments`.`task_id` AND (`gormown_a`.`owner_id` = gormown_new.column6
        OR `gormown_a`.`reviewer_id` = gormown_new.column7)) OR ((EXISTS (SELECT 1
          FROM `tasks` AS gormown_a
          WHERE `gormown_a`.`id` = `comments`.`task_id` AND (`gormown_a`.`owner_id` = gormown_new.column8
            OR `gormown_a`.`reviewer_id` = gormown_new.column9)) AND (EXISTS (SELECT 1
            FROM `tasks` AS gormown_a
            WHERE `gormown_a`.`id` = `comments`.`task_id` AND (`gormown_a`.`owner_id` = gormown_new.column10
              OR `gormown_a`.`reviewer_id` = gormown_new.column11))) IS NOT TRUE)) IS NOT TRUE)
  THEN 1 ELSE 0 END, CASE WHEN (EXISTS (SELECT 1
      FROM `tasks` AS gormown_a
      WHERE `gormown_a`.`id` = `comments`.`task_id` AND (`gormown_a`.`owner_id` = gormown_new.column12
        OR `gormown_a`.`reviewer_id` = gormown_new.column13)) OR ((EXISTS (SELECT 1
          FROM `tasks` AS gormown_a
          WHERE `gormown_a`.`id` = `comments`.`task_id` AND (`gormown_a`.`owner_id` = gormown_new.column14
            OR `gormown_a`.`reviewer_id` = gormown_new.column15)) AND (EXISTS (SELECT 1
            FROM `tasks` AS gormown_a
            WHERE `gormown_a`.`id` = `comments`.`task_id` AND (`gormown_a`.`owner_id` = gormown_new.column16
              OR `gormown_a`.`reviewer_id` = gormown_new.column17))) IS NOT TRUE)) IS NOT TRUE)
  THEN 1 ELSE 0 END, CASE WHEN EXISTS (SELECT 1
    FROM `tasks` AS gormown_a
    WHERE `gormown_a`.`id` = `comments`.`task_id` AND (`gormown_a`.`owner_id` = gormown_new.column18
      OR `gormown_a`.`reviewer_id` = gormown_new.column19)) THEN 1 ELSE 0 END,
  CASE WHEN (EXISTS (SELECT 1
      FROM `tasks` AS gormown_a
      WHERE `gormown_a`.`id` = `comments`.`task_id` AND (`gormown_a`.`owner_id` = gormown_new.column20
        OR `gormown_a`.`reviewer_id` = gormown_new.column21)) AND EXISTS (SELECT 1
      FROM `tasks` AS gormown_a
      WHERE `gormown_a`.`id` = gormown_new.column22 AND (`gormown_a`.`owner_id` = gormown_new.column23
        OR `gormown_a`.`reviewer_id` = gormown_new.column24))) THEN 1 ELSE 0 END,
  CASE WHEN (`comments`.`task_id` IS gormown_new.column25 OR EXISTS (SELECT 1
      FROM `tasks` AS gormown_a
      WHERE `gormown_a`.`id` = gormown_new.column26 AND (`gormown_a`.`owner_id` = gormown_new.column27
        OR `gormown_a`.`reviewer_id` = gormown_new.column28))) THEN 1 ELSE 0 END, (quote(`comments`.`id`)), `comments`.`id`
  FROM (VALUES (-1, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL), (0, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)) AS gormown_new
  JOIN `comments` ON `comments`.`id` = gormown_new.column29
  WHERE gormown_new.column1 >= 0;
-- args: 1, 1, 1, "x", 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1
INSERT INTO `comments` (`task_id`,`body`,`id`)
  VALUES (?,?,?)
  ON CONFLICT (`id`) DO UPDATE
  SET `task_id`=`excluded`.`task_id`,`body`=`excluded`.`body`
  WHERE CASE WHEN CASE WHEN (quote(`comments`.`id`)) IN (SELECT value
    FROM json_each(?)) THEN 1 ELSE json_extract('0', 'gormown_unjudged_conflict' || substr((quote(`comments`.`id`)), 1, 0)) END
  THEN (1 = 1) END
  RETURNING `id`;
-- args: 1, "x", 1, "[\"1\"]"
COMMIT;
-- result: 1 rows

-- == Find [member]
SELECT * FROM `tasks`
  WHERE (`tasks`.`owner_id` = ? OR `tasks`.`reviewer_id` = ?) AND (`tasks`.`project_id` = ?
    AND `tasks`.`deleted_at` IS NULL);
-- args: 1, 1, 1
-- result: ok

-- == Find through links [member]
SELECT `labels`.`id`,`labels`.`name`
  FROM `labels` JOIN `project_labels` ON  EXISTS (SELECT 1
    FROM `projects` AS gormown_a
    WHERE `gormown_a`.`id` = `project_labels`.`project_id` AND `gormown_a`.`owner_id` = ?)
  AND (`project_labels`.`label_id` = `labels`.`id` AND `project_labels`.`project_id` = ?);
-- args: 1, 1
-- result: ok

-- == Append [member]
BEGIN;
DELETE FROM `tasks` WHERE 0;
SELECT gormown_new.column1, CASE WHEN EXISTS (SELECT 1
    FROM `projects` AS gormown_a
    WHERE `gormown_a`.`id` = gormown_new.column2 AND `gormown_a`.`owner_id` = gormown_new.column3)
  THEN 1 ELSE 0 END
  FROM (VALUES (-1, NULL, NULL), (0, ?, ?)) AS gormown_new
  WHERE gormown_new.column1 >= 0;
-- args: 1, 1
INSERT INTO `tasks` (`owner_id`,`reviewer_id`,`team_id`,`project_id`,`title`,`number`,`kind`,`created_at`,`deleted_at`)
  VALUES (?,?,?,?,?,?,?,?,?)
  ON CONFLICT (`id`) DO UPDATE
  SET `project_id`=`excluded`.`project_id`
  WHERE CASE WHEN CASE WHEN (quote(`tasks`.`id`)) IN (SELECT value
    FROM json_each(?)) THEN 1 ELSE json_extract('0', 'gormown_unjudged_conflict' || substr((quote(`tasks`.`id`)), 1, 0)) END
  THEN (1 = 1) END
  RETURNING `id`;
-- args: 1, NULL, NULL, 1, "new", 0, "", 2030-01-02T03:04:05Z, NULL, "[]"
COMMIT;
-- result: ok

-- == Append a row out of reach [member]
BEGIN;
DELETE FROM `tasks` WHERE 0;
SELECT gormown_new.column1, CASE WHEN ((`tasks`.`owner_id` = gormown_new.column2
      OR `tasks`.`reviewer_id` = gormown_new.column3) AND `tasks`.`project_id` IS gormown_new.column4)
  THEN 1 ELSE 0 END, CASE WHEN (`tasks`.`owner_id` = gormown_new.column5
    OR `tasks`.`reviewer_id` = gormown_new.column6) THEN 1 ELSE 0 END, CASE WHEN (`tasks`.`project_id` IS gormown_new.column7
    OR EXISTS (SELECT 1
      FROM `projects` AS gormown_a
      WHERE `gormown_a`.`id` = gormown_new.column8 AND `gormown_a`.`owner_id` = gormown_new.column9))
  THEN 1 ELSE 0 END, (quote(`tasks`.`id`)), `tasks`.`id`
  FROM (VALUES (-1, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL), (0, ?, ?, ?, ?, ?, ?, ?, ?, ?)) AS gormown_new
  JOIN `tasks` ON `tasks`.`id` = gormown_new.column10
  WHERE gormown_new.column1 >= 0;
-- args: 1, 1, 1, 1, 1, 1, 1, 1, 3
ROLLBACK;
-- error: gormown: denied: update Task: the row is beyond the caller's grants to update; it takes TABLE_Task_UPDATE_SYSTEM, or TABLE_Task_UPDATE_TEAM for a row of the caller's teams
-- refusal: entity="Task" action="update" field="" permission="TABLE_Task_UPDATE_SYSTEM" role="" rule=""

-- == Replace [lead]
BEGIN;
DELETE FROM `tasks` WHERE 0;
SELECT gormown_new.column1, CASE WHEN ((`tasks`.`owner_id` = gormown_new.column2
      OR `tasks`.`reviewer_id` = gormown_new.column3 OR `tasks`.`team_id` IN (?))
    AND `tasks`.`project_id` IS gormown_new.column4) THEN 1 ELSE 0 END, CASE WHEN (`tasks`.`owner_id` = gormown_new.column5
    OR `tasks`.`reviewer_id` = gormown_new.column6 OR `tasks`.`team_id` IN (?))
  THEN 1 ELSE 0 END, CASE WHEN (`tasks`.`project_id` IS gormown_new.column7
    OR EXISTS (SELECT 1
      FROM `projects` AS gormown_a
      WHERE `gormown_a`.`id` = gormown_new.column8 AND (`gormown_a`.`owner_id` = gormown_new.column9
        OR `gormown_a`.`team_id` IN (?)))) THEN 1 ELSE 0 END, (quote(`tasks`.`id`)), `tasks`.`id`
  FROM (VALUES (-1, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL), (0, ?, ?, ?, ?, ?, ?, ?, ?, ?)) AS gormown_new
  JOIN `tasks` ON `tasks`.`id` = gormown_new.column10
  WHERE gormown_new.column1 >= 0;
-- args: 10, 10, 10, 1, 1, 1, 1, 1, 1, 1, 1, 2
INSERT INTO `tasks` (`owner_id`,`reviewer_id`,`team_id`,`project_id`,`title`,`number`,`kind`,`created_at`,`deleted_at`,`id`)
  VALUES ((SELECT `tasks`.`owner_id`
      FROM `tasks`
      WHERE `tasks`.`id` = ?),(SELECT `tasks`.`reviewer_id`
      FROM `tasks`
      WHERE `tasks`.`id` = ?),(SELECT `tasks`.`team_id`
      FROM `tasks`
      WHERE `tasks`.`id` = ?),?,?,(SELECT `tasks`.`number`
      FROM `tasks`
      WHERE `tasks`.`id` = ?),(SELECT `tasks`.`kind`
      FROM `tasks`
      WHERE `tasks`.`id` = ?),(SELECT `tasks`.`created_at`
      FROM `tasks`
      WHERE `tasks`.`id` = ?),(SELECT `tasks`.`deleted_at`
      FROM `tasks`
      WHERE `tasks`.`id` = ?),?)
  ON CONFLICT (`id`) DO UPDATE
  SET `project_id`=`excluded`.`project_id`
  WHERE CASE WHEN CASE WHEN (quote(`tasks`.`id`)) IN (SELECT value
    FROM json_each(?)) THEN 1 ELSE json_extract('0', 'gormown_unjudged_conflict' || substr((quote(`tasks`.`id`)), 1, 0)) END
  THEN (1 = 1) END
  RETURNING `id`;
-- args: 2, 2, 2, 1, "build", 2, 2, 2, 2, 2, "[\"2\"]"
COMMIT;
BEGIN;
UPDATE `tasks`
  SET `project_id`=?
  WHERE  (`tasks`.`owner_id` = ? OR `tasks`.`reviewer_id` = ? OR `tasks`.`team_id` IN (?))
  AND (`tasks`.`id` <> ? AND `tasks`.`project_id` = ? AND `tasks`.`deleted_at` IS NULL);
-- args: NULL, 1, 1, 10, 2, 1
COMMIT;
-- result: ok

-- == Clear [member]
BEGIN;
UPDATE `tasks`
  SET `project_id`=?
  WHERE  (`tasks`.`owner_id` = ? OR `tasks`.`reviewer_id` = ?) AND (`tasks`.`project_id` = ?
    AND `tasks`.`deleted_at` IS NULL);
-- args: NULL, 1, 1, 1
COMMIT;
-- result: ok

-- == Append a link [member]
BEGIN;
DELETE FROM `labels` WHERE 0;
SELECT gormown_new.column1, CASE WHEN 1 = 1 THEN 1 ELSE 0 END, (quote(`labels`.`id`)), `labels`.`id`
  FROM (VALUES (-1, NULL), (0, ?)) AS gormown_new JOIN `labels` ON `labels`.`id` = gormown_new.column2
  WHERE gormown_new.column1 >= 0;
-- args: 2
DELETE FROM `project_labels` WHERE 0;
SELECT gormown_new.column1, CASE WHEN EXISTS (SELECT 1
    FROM `projects` AS gormown_a
    WHERE `gormown_a`.`id` = `project_labels`.`project_id` AND `gormown_a`.`owner_id` = gormown_new.column2)
  THEN 1 ELSE 0 END, (quote(`project_labels`.`project_id`) || ',' || quote(`project_labels`.`label_id`)), `project_labels`.`project_id`, `project_labels`.`label_id`
  FROM (VALUES (-1, NULL, NULL, NULL), (0, ?, ?, ?)) AS gormown_new JOIN `project_labels` ON `project_labels`.`project_id` = gormown_new.column3
  AND `project_labels`.`label_id` = gormown_new.column4
  WHERE gormown_new.column1 >= 0;
-- args: 1, 1, 2
DELETE FROM `project_labels` WHERE 0;
SELECT gormown_new.column1, CASE WHEN EXISTS (SELECT 1
    FROM `projects` AS gormown_a
    WHERE `gormown_a`.`id` = gormown_new.column2 AND `gormown_a`.`owner_id` = gormown_new.column3)
  THEN 1 ELSE 0 END
  FROM (VALUES (-1, NULL, NULL), (0, ?, ?)) AS gormown_new
  WHERE gormown_new.column1 >= 0;
-- args: 1, 1
INSERT INTO `project_labels` (`project_id`,`label_id`) VALUES (?,?) ON CONFLICT DO NOTHING;
-- args: 1, 2
COMMIT;
-- result: ok

-- == Append a link to a row out of reach [member]
BEGIN;
DELETE FROM `labels` WHERE 0;
SELECT gormown_new.column1, CASE WHEN 1 = 1 THEN 1 ELSE 0 END, (quote(`labels`.`id`)), `labels`.`id`
  FROM (VALUES (-1, NULL), (0, ?)) AS gormown_new JOIN `labels` ON `labels`.`id` = gormown_new.column2
  WHERE gormown_new.column1 >= 0;
-- args: 2
DELETE FROM `project_labels` WHERE 0;
SELECT gormown_new.column1, CASE WHEN EXISTS (SELECT 1
    FROM `projects` AS gormown_a
    WHERE `gormown_a`.`id` = `project_labels`.`project_id` AND `gormown_a`.`owner_id` = gormown_new.column2)
  THEN 1 ELSE 0 END, (quote(`project_labels`.`project_id`) || ',' || quote(`project_labels`.`label_id`)), `project_labels`.`project_id`, `project_labels`.`label_id`
  FROM (VALUES (-1, NULL, NULL, NULL), (0, ?, ?, ?)) AS gormown_new JOIN `project_labels` ON `project_labels`.`project_id` = gormown_new.column3
  AND `project_labels`.`label_id` = gormown_new.column4
  WHERE gormown_new.column1 >= 0;
-- args: 1, 3, 2
DELETE FROM `project_labels` WHERE 0;
SELECT gormown_new.column1, CASE WHEN EXISTS (SELECT 1
    FROM `projects` AS gormown_a
    WHERE `gormown_a`.`id` = gormown_new.column2 AND `gormown_a`.`owner_id` = gormown_new.column3)
  THEN 1 ELSE 0 END
  FROM (VALUES (-1, NULL, NULL), (0, ?, ?)) AS gormown_new
  WHERE gormown_new.column1 >= 0;
-- args: 3, 1
ROLLBACK;
-- error: gormown: denied: create project_labels: the caller may not change this link; it takes update on the Project and read on the Label
-- refusal: entity="project_labels" action="create" field="" permission="" role="" rule=""

-- == Replace links [member]
BEGIN;
DELETE FROM `labels` WHERE 0;
SELECT gormown_new.column1, CASE WHEN 1 = 1 THEN 1 ELSE 0 END, (quote(`labels`.`id`)), `labels`.`id`
  FROM (VALUES (-1, NULL), (0, ?)) AS gormown_new JOIN `labels` ON `labels`.`id` = gormown_new.column2
  WHERE gormown_new.column1 >= 0;
-- args: 2
DELETE FROM `project_labels` WHERE 0;
SELECT gormown_new.column1, CASE WHEN EXISTS (SELECT 1
    FROM `projects` AS gormown_a
    WHERE `gormown_a`.`id` = `project_labels`.`project_id` AND `gormown_a`.`owner_id` = gormown_new.column2)
  THEN 1 ELSE 0 END, (quote(`project_labels`.`project_id`) || ',' || quote(`project_labels`.`label_id`)), `project_labels`.`project_id`, `project_labels`.`label_id`
  FROM (VALUES (-1, NULL, NULL, NULL), (0, ?, ?, ?)) AS gormown_new JOIN `project_labels` ON `project_labels`.`project_id` = gormown_new.column3
  AND `project_labels`.`label_id` = gormown_new.column4
  WHERE gormown_new.column1 >= 0;
-- args: 1, 1, 2
DELETE FROM `project_labels` WHERE 0;
SELECT gormown_new.column1, CASE WHEN EXISTS (SELECT 1
    FROM `projects` AS gormown_a
    WHERE `gormown_a`.`id` = gormown_new.column2 AND `gormown_a`.`owner_id` = gormown_new.column3)
  THEN 1 ELSE 0 END
  FROM (VALUES (-1, NULL, NULL), (0, ?, ?)) AS gormown_new
  WHERE gormown_new.column1 >= 0;
-- args: 1, 1
INSERT INTO `project_labels` (`project_id`,`label_id`) VALUES (?,?) ON CONFLICT DO NOTHING;
-- args: 1, 2
COMMIT;
BEGIN;
DELETE FROM `project_labels`
  WHERE  EXISTS (SELECT 1
    FROM `projects` AS gormown_a
    WHERE `gormown_a`.`id` = `project_labels`.`project_id` AND `gormown_a`.`owner_id` = ?)
  AND (`project_labels`.`project_id` = ? AND `project_labels`.`label_id` <> ?);
-- args: 1, 1, 2
COMMIT;
-- result: ok

-- == Delete a link [member]
BEGIN;
DELETE FROM `project_labels`
  WHERE  EXISTS (SELECT 1
    FROM `projects` AS gormown_a
    WHERE `gormown_a`.`id` = `project_labels`.`project_id` AND `gormown_a`.`owner_id` = ?)
  AND (`project_labels`.`project_id` = ? AND `project_labels`.`label_id` = ?);
-- args: 1, 1, 1
COMMIT;
-- result: ok
