-- == DO NOTHING [member]
BEGIN;
DELETE FROM `tasks` WHERE 0;
SELECT gormown_new.column1, CASE WHEN (`tasks`.`owner_id` = gormown_new.column2
    OR `tasks`.`reviewer_id` = gormown_new.column3) THEN 1 ELSE 0 END, (quote(`tasks`.`id`)), `tasks`.`id`
  FROM (VALUES (-1, NULL, NULL, NULL), (0, ?, ?, ?)) AS gormown_new JOIN `tasks` ON `tasks`.`id` = gormown_new.column4
  WHERE gormown_new.column1 >= 0;
-- args: 1, 1, 3
DELETE FROM `tasks` WHERE 0;
INSERT INTO `tasks` (`owner_id`,`reviewer_id`,`team_id`,`project_id`,`title`,`number`,`kind`,`created_at`,`deleted_at`,`id`)
  VALUES (?,?,?,?,?,?,?,?,?,?)
  ON CONFLICT DO NOTHING
  RETURNING `id`;
-- args: 1, NULL, NULL, NULL, "x", 0, "", 2030-01-02T03:04:05Z, NULL, 3
COMMIT;
-- result: 0 rows

-- == UpdateAll [member]
BEGIN;
DELETE FROM `projects` WHERE 0;
SELECT gormown_new.column1, CASE WHEN 1 = 0 THEN 1 ELSE 0 END, CASE WHEN `projects`.`owner_id` = gormown_new.column2
  THEN 1 ELSE 0 END, (quote(`projects`.`id`)), `projects`.`id`
  FROM (VALUES (-1, NULL, NULL), (0, ?, ?)) AS gormown_new JOIN `projects` ON `projects`.`id` = gormown_new.column3
  WHERE gormown_new.column1 >= 0;
-- args: 1, 1
INSERT INTO `projects` (`owner_id`,`team_id`,`name`,`budget`,`id`)
  VALUES ((SELECT `projects`.`owner_id`
      FROM `projects`
      WHERE `projects`.`id` = ?),(SELECT `projects`.`team_id`
      FROM `projects`
      WHERE `projects`.`id` = ?),?,(SELECT `projects`.`budget`
      FROM `projects`
      WHERE `projects`.`id` = ?),?)
  ON CONFLICT (`id`) DO UPDATE
  SET `owner_id`=`excluded`.`owner_id`,`team_id`=`excluded`.`team_id`,`name`=`excluded`.`name`,`budget`=`excluded`.`budget`
  WHERE CASE WHEN CASE WHEN (quote(`projects`.`id`)) IN (SELECT value
    FROM json_each(?)) THEN 1 ELSE json_extract('0', 'gormown_unjudged_conflict' || substr((quote(`projects`.`id`)), 1, 0)) END
  THEN (1 = 1) END
  RETURNING `id`;
-- args: 1, 1, "x", 1, 1, "[\"1\"]"
COMMIT;
-- result: 1 rows

-- == UpdateAll [lead]
BEGIN;
DELETE FROM `projects` WHERE 0;
SELECT gormown_new.column1, CASE WHEN 1 = 0 THEN 1 ELSE 0 END, CASE WHEN (`projects`.`owner_id` = gormown_new.column2
    OR `projects`.`team_id` IN (?)) THEN 1 ELSE 0 END, (quote(`projects`.`id`)), `projects`.`id`
  FROM (VALUES (-1, NULL, NULL), (0, ?, ?)) AS gormown_new JOIN `projects` ON `projects`.`id` = gormown_new.column3
  WHERE gormown_new.column1 >= 0;
-- args: 10, 1, 1
INSERT INTO `projects` (`owner_id`,`team_id`,`name`,`budget`,`id`)
  VALUES ((SELECT `projects`.`owner_id`
      FROM `projects`
      WHERE `projects`.`id` = ?),(SELECT `projects`.`team_id`
      FROM `projects`
      WHERE `projects`.`id` = ?),?,(SELECT `projects`.`budget`
      FROM `projects`
      WHERE `projects`.`id` = ?),?)
  ON CONFLICT (`id`) DO UPDATE
  SET `owner_id`=`excluded`.`owner_id`,`team_id`=`excluded`.`team_id`,`name`=`excluded`.`name`,`budget`=`excluded`.`budget`
  WHERE CASE WHEN CASE WHEN (quote(`projects`.`id`)) IN (SELECT value
    FROM json_each(?)) THEN 1 ELSE json_extract('0', 'gormown_unjudged_conflict' || substr((quote(`projects`.`id`)), 1, 0)) END
  THEN (1 = 1) END
  RETURNING `id`;
-- args: 1, 1, "x", 1, 1, "[\"1\"]"
COMMIT;
-- result: 1 rows

-- == UpdateAll [treasurer of one team]
BEGIN;
DELETE FROM `projects` WHERE 0;
SELECT gormown_new.column1, CASE WHEN 1 = 0 THEN 1 ELSE 0 END, CASE WHEN (`projects`.`owner_id` = gormown_new.column2
    OR `projects`.`team_id` IN (?,?)) THEN 1 ELSE 0 END, (quote(`projects`.`id`)), `projects`.`id`
  FROM (VALUES (-1, NULL, NULL), (0, ?, ?)) AS gormown_new JOIN `projects` ON `projects`.`id` = gormown_new.column3
  WHERE gormown_new.column1 >= 0;
-- args: 10, 20, 1, 1
INSERT INTO `projects` (`owner_id`,`team_id`,`name`,`budget`,`id`)
  VALUES ((SELECT `projects`.`owner_id`
      FROM `projects`
      WHERE `projects`.`id` = ?),(SELECT `projects`.`team_id`
      FROM `projects`
      WHERE `projects`.`id` = ?),?,(SELECT CASE WHEN `projects`.`team_id` IN (?)
      THEN ? ELSE `projects`.`budget` END
      FROM `projects`
      WHERE `projects`.`id` = ?),?)
  ON CONFLICT (`id`) DO UPDATE
  SET `owner_id`=`excluded`.`owner_id`,`team_id`=`excluded`.`team_id`,`name`=`excluded`.`name`,`budget`=`excluded`.`budget`
  WHERE CASE WHEN CASE WHEN (quote(`projects`.`id`)) IN (SELECT value
    FROM json_each(?)) THEN 1 ELSE json_extract('0', 'gormown_unjudged_conflict' || substr((quote(`projects`.`id`)), 1, 0)) END
  THEN (1 = 1) END
  RETURNING `id`;
-- args: 1, 1, "x", 10, 0, 1, 1, "[\"1\"]"
COMMIT;
-- result: 1 rows

-- == UpdateAll [writer who cannot read]
BEGIN;
DELETE FROM `projects` WHERE 0;
SELECT gormown_new.column1, CASE WHEN 1 = 0 THEN 1 ELSE 0 END, CASE WHEN `projects`.`owner_id` = gormown_new.column2
  THEN 1 ELSE 0 END, (quote(`projects`.`id`)), `projects`.`id`
  FROM (VALUES (-1, NULL, NULL), (0, ?, ?)) AS gormown_new JOIN `projects` ON `projects`.`id` = gormown_new.column3
  WHERE gormown_new.column1 >= 0;
-- args: 1, 1
INSERT INTO `projects` (`owner_id`,`team_id`,`name`,`budget`,`id`)
  VALUES ((SELECT `projects`.`owner_id`
      FROM `projects`
      WHERE `projects`.`id` = ?),(SELECT `projects`.`team_id`
      FROM `projects`
      WHERE `projects`.`id` = ?),?,(SELECT `projects`.`budget`
      FROM `projects`
      WHERE `projects`.`id` = ?),?)
  ON CONFLICT (`id`) DO UPDATE
  SET `owner_id`=`excluded`.`owner_id`,`team_id`=`excluded`.`team_id`,`name`=`excluded`.`name`,`budget`=`excluded`.`budget`
  WHERE CASE WHEN CASE WHEN (quote(`projects`.`id`)) IN (SELECT value
    FROM json_each(?)) THEN 1 ELSE json_extract('0', 'gormown_unjudged_conflict' || substr((quote(`projects`.`id`)), 1, 0)) END
  THEN (1 = 1) END
  RETURNING `id`;
-- args: 1, 1, "x", 1, 1, "[\"1\"]"
COMMIT;
-- result: 1 rows

-- == UpdateAll [admin]
BEGIN;
DELETE FROM `projects` WHERE 0;
SELECT gormown_new.column1, CASE WHEN 1 = 0 THEN 1 ELSE 0 END, CASE WHEN 1 = 1
  THEN 1 ELSE 0 END, (quote(`projects`.`id`)), `projects`.`id`
  FROM (VALUES (-1, NULL), (0, ?)) AS gormown_new JOIN `projects` ON `projects`.`id` = gormown_new.column2
  WHERE gormown_new.column1 >= 0;
-- args: 1
INSERT INTO `projects` (`owner_id`,`team_id`,`name`,`budget`,`id`)
  VALUES ((SELECT `projects`.`owner_id`
      FROM `projects`
      WHERE `projects`.`id` = ?),(SELECT `projects`.`team_id`
      FROM `projects`
      WHERE `projects`.`id` = ?),?,?,?)
  ON CONFLICT (`id`) DO UPDATE
  SET `owner_id`=`excluded`.`owner_id`,`team_id`=`excluded`.`team_id`,`name`=`excluded`.`name`,`budget`=`excluded`.`budget`
  WHERE CASE WHEN CASE WHEN (quote(`projects`.`id`)) IN (SELECT value
    FROM json_each(?)) THEN 1 ELSE json_extract('0', 'gormown_unjudged_conflict' || substr((quote(`projects`.`id`)), 1, 0)) END
  THEN (1 = 1) END
  RETURNING `id`;
-- args: 1, 1, "x", 0, 1, "[\"1\"]"
COMMIT;
-- result: 1 rows

-- == UpdateAll of a row out of reach [member]
BEGIN;
DELETE FROM `projects` WHERE 0;
SELECT gormown_new.column1, CASE WHEN 1 = 0 THEN 1 ELSE 0 END, CASE WHEN `projects`.`owner_id` = gormown_new.column2
  THEN 1 ELSE 0 END, (quote(`projects`.`id`)), `projects`.`id`
  FROM (VALUES (-1, NULL, NULL), (0, ?, ?)) AS gormown_new JOIN `projects` ON `projects`.`id` = gormown_new.column3
  WHERE gormown_new.column1 >= 0;
-- args: 1, 3
ROLLBACK;
-- error: gormown: denied: update Project: the row is beyond the caller's grants to update; it takes TABLE_Project_UPDATE_SYSTEM, or TABLE_Project_UPDATE_TEAM for a row of the caller's teams
-- refusal: entity="Project" action="update" field="" permission="TABLE_Project_UPDATE_SYSTEM" role="" rule=""

-- == UpdateAll with locked fields [member]
BEGIN;
DELETE FROM `tasks` WHERE 0;
SELECT gormown_new.column1, CASE WHEN 1 = 0 THEN 1 ELSE 0 END, CASE WHEN (`tasks`.`owner_id` = gormown_new.column2
    OR `tasks`.`reviewer_id` = gormown_new.column3) THEN 1 ELSE 0 END, CASE WHEN `tasks`.`kind` COLLATE BINARY IS gormown_new.column4
  THEN 1 ELSE 0 END, CASE WHEN (`tasks`.`deleted_at` IS NULL OR `tasks`.`owner_id` = gormown_new.column5
    OR `tasks`.`reviewer_id` = gormown_new.column6) THEN 1 ELSE 0 END, (quote(`tasks`.`id`)), `tasks`.`id`
  FROM (VALUES (-1, NULL, NULL, NULL, NULL, NULL, NULL), (0, ?, ?, ?, ?, ?, ?)) AS gormown_new
  JOIN `tasks` ON `tasks`.`id` = gormown_new.column7
  WHERE gormown_new.column1 >= 0;
-- args: 1, 1, "job", 1, 1, 1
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
      WHERE `tasks`.`id` = ?),?,?)
  ON CONFLICT (`id`) DO UPDATE
  SET `owner_id`=`excluded`.`owner_id`,`reviewer_id`=`excluded`.`reviewer_id`,`team_id`=`excluded`.`team_id`,`project_id`=`excluded`.`project_id`,`title`=`excluded`.`title`,`number`=`excluded`.`number`,`kind`=`excluded`.`kind`,`deleted_at`=`excluded`.`deleted_at`
  WHERE CASE WHEN CASE WHEN (quote(`tasks`.`id`)) IN (SELECT value
    FROM json_each(?)) THEN 1 ELSE json_extract('0', 'gormown_unjudged_conflict' || substr((quote(`tasks`.`id`)), 1, 0)) END
  THEN (1 = 1) END
  RETURNING `id`;
-- args: 1, 1, 1, NULL, "x", 1, 1, 1, NULL, 1, "[\"1\"]"
COMMIT;
-- result: 1 rows

-- == UpdateAll under a parent [member]
BEGIN;
DELETE FROM `comments` WHERE 0;
DELETE FROM `comments` WHERE 0;
SELECT gormown_new.column1, CASE WHEN 1 = 0 THEN 1 ELSE 0 END, CASE WHEN (EXISTS
    (SELECT 1 FROM `tasks` AS gormown_a
      WHERE `gormown_a`.`id` = `comments`.`task_id` AND (`gormown_a`.`owner_id` = gormown_new.column2
        OR `gormown_a`.`reviewer_id` = gormown_new.column3)) OR ((EXISTS (SELECT 1
          FROM `tasks` AS gormown_a
          WHERE `gormown_a`.`id` = `comments`.`task_id` AND (`gormown_a`.`owner_id` = gormown_new.column4
            OR `gormown_a`.`reviewer_id` = gormown_new.column5)) AND (EXISTS (SELECT 1
            FROM `tasks` AS gormown_a
            WHERE `gormown_a`.`id` = `comments`.`task_id` AND (`gormown_a`.`owner_id` = gormown_new.column6
              OR `gormown_a`.`reviewer_id` = gormown_new.column7))) IS NOT TRUE)) IS NOT TRUE)
  THEN 1 ELSE 0 END, CASE WHEN (EXISTS (SELECT 1
      FROM `tasks` AS gormown_a
      WHERE `gormown_a`.`id` = `comments`.`task_id` AND (`gormown_a`.`owner_id` = gormown_new.column8
        OR `gormown_a`.`reviewer_id` = gormown_new.column9)) OR ((EXISTS (SELECT 1
          FROM `tasks` AS gormown_a
          WHERE `gormown_a`.`id` = `comments`.`task_id` AND (`gormown_a`.`owner_id` = gormown_new.column10
            OR `gormown_a`.`reviewer_id` = gormown_new.column11)) AND (EXISTS (SELECT 1
            FROM `tasks` AS gormown_a
            WHERE `gormown_a`.`id` = `comments`.`task_id` AND (`gormown_a`.`owner_id` = gormown_new.column12
              OR `gormown_a`.`reviewer_id` = gormown_new.column13))) IS NOT TRUE)) IS NOT TRUE)
  THEN 1 ELSE 0 END, CASE WHEN EXISTS (SELECT 1
    FROM `tasks` AS gormown_a
    WHERE `gormown_a`.`id` = `comments`.`task_id` AND (`gormown_a`.`owner_id` = gormown_new.column14
      OR `gormown_a`.`reviewer_id` = gormown_new.column15)) THEN 1 ELSE 0 END,
  CASE WHEN (EXISTS (SELECT 1
      FROM `tasks` AS gormown_a
      WHERE `gormown_a`.`id` = `comments`.`task_id` AND (`gormown_a`.`owner_id` = gormown_new.column16
        OR `gormown_a`.`reviewer_id` = gormown_new.column17)) AND EXISTS (SELECT 1
      FROM `tasks` AS gormown_a
      WHERE `gormown_a`.`id` = gormown_new.column18 AND (`gormown_a`.`owner_id` = gormown_new.column19
        OR `gormown_a`.`reviewer_id` = gormown_new.column20))) THEN 1 ELSE 0 END,
  CASE WHEN (`comments`.`task_id` IS gormown_new.column21 OR EXISTS (SELECT 1
      FROM `tasks` AS gormown_a
      WHERE `gormown_a`.`id` = gormown_new.column22 AND (`gormown_a`.`owner_id` = gormown_new.column23
        OR `gormown_a`.`reviewer_id` = gormown_new.column24))) THEN 1 ELSE 0 END, (quote(`comments`.`id`)), `comments`.`id`
  FROM (VALUES (-1, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL), (0, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)) AS gormown_new
  JOIN `comments` ON `comments`.`id` = gormown_new.column25
  WHERE gormown_new.column1 >= 0;
-- args: 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1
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

-- == by a unique column [member]
BEGIN;
DELETE FROM `tasks` WHERE 0;
SELECT gormown_new.column1, CASE WHEN 1 = 0 THEN 1 ELSE 0 END, CASE WHEN (`tasks`.`owner_id` = gormown_new.column2
    OR `tasks`.`reviewer_id` = gormown_new.column3) THEN 1 ELSE 0 END, (quote(`tasks`.`id`)), `tasks`.`id`
  FROM (VALUES (-1, NULL, NULL, NULL), (0, ?, ?, ?)) AS gormown_new JOIN `tasks` ON `tasks`.`title` = gormown_new.column4
  WHERE gormown_new.column1 >= 0;
-- args: 1, 1, "design"
INSERT INTO `tasks` (`owner_id`,`reviewer_id`,`team_id`,`project_id`,`title`,`number`,`kind`,`created_at`,`deleted_at`)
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
      WHERE `tasks`.`id` = ?))
  ON CONFLICT (`title`) DO UPDATE
  SET `project_id`=`excluded`.`project_id`
  WHERE CASE WHEN CASE WHEN (quote(`tasks`.`id`)) IN (SELECT value
    FROM json_each(?)) THEN 1 ELSE json_extract('0', 'gormown_unjudged_conflict' || substr((quote(`tasks`.`id`)), 1, 0)) END
  THEN (1 = 1) END
  RETURNING `id`;
-- args: 1, 1, 1, NULL, "design", 1, 1, 1, 1, "[\"1\"]"
COMMIT;
-- result: 1 rows

-- == an expression and a condition [member]
BEGIN;
DELETE FROM `projects` WHERE 0;
DELETE FROM `projects` WHERE 0;
DELETE FROM `projects` WHERE 0;
DELETE FROM `projects` WHERE 0;
SELECT gormown_new.column1, CASE WHEN 1 = 0 THEN 1 ELSE 0 END, CASE WHEN `projects`.`owner_id` = gormown_new.column2
  THEN 1 ELSE 0 END, (quote(`projects`.`id`)), `projects`.`id`
  FROM (VALUES (-1, NULL, NULL), (0, ?, ?)) AS gormown_new JOIN `projects` ON `projects`.`id` = gormown_new.column3
  WHERE gormown_new.column1 >= 0;
-- args: 1, 1
INSERT INTO `projects` (`owner_id`,`team_id`,`name`,`budget`,`id`)
  VALUES ((SELECT `projects`.`owner_id`
      FROM `projects`
      WHERE `projects`.`id` = ?),(SELECT `projects`.`team_id`
      FROM `projects`
      WHERE `projects`.`id` = ?),?,(SELECT `projects`.`budget`
      FROM `projects`
      WHERE `projects`.`id` = ?),?)
  ON CONFLICT (`id`) DO UPDATE
  SET `name`=projects.name || excluded.name
  WHERE CASE WHEN CASE WHEN (quote(`projects`.`id`)) IN (SELECT value
    FROM json_each(?)) THEN 1 ELSE json_extract('0', 'gormown_unjudged_conflict' || substr((quote(`projects`.`id`)), 1, 0)) END
  THEN (projects.id > ?) END
   RETURNING `id`;
-- args: 1, 1, "x", 1, 1, "[\"1\"]", 0
COMMIT;
-- result: 1 rows

-- == RETURNING [member]
BEGIN;
DELETE FROM `projects` WHERE 0;
SELECT gormown_new.column1, CASE WHEN 1 = 0 THEN 1 ELSE 0 END, CASE WHEN `projects`.`owner_id` = gormown_new.column2
  THEN 1 ELSE 0 END, (quote(`projects`.`id`)), `projects`.`id`
  FROM (VALUES (-1, NULL, NULL), (0, ?, ?)) AS gormown_new JOIN `projects` ON `projects`.`id` = gormown_new.column3
  WHERE gormown_new.column1 >= 0;
-- args: 1, 1
INSERT INTO `projects` (`owner_id`,`team_id`,`name`,`budget`,`id`)
  VALUES ((SELECT `projects`.`owner_id`
      FROM `projects`
      WHERE `projects`.`id` = ?),(SELECT `projects`.`team_id`
      FROM `projects`
      WHERE `projects`.`id` = ?),?,(SELECT `projects`.`budget`
      FROM `projects`
      WHERE `projects`.`id` = ?),?)
  ON CONFLICT (`id`) DO UPDATE
  SET `owner_id`=`excluded`.`owner_id`,`team_id`=`excluded`.`team_id`,`name`=`excluded`.`name`,`budget`=`excluded`.`budget`
  WHERE CASE WHEN CASE WHEN (quote(`projects`.`id`)) IN (SELECT value
    FROM json_each(?)) THEN 1 ELSE json_extract('0', 'gormown_unjudged_conflict' || substr((quote(`projects`.`id`)), 1, 0)) END
  THEN (1 = 1) END
  RETURNING  `projects`.`id` AS `id`, (SELECT `projects`.`owner_id`
    WHERE `projects`.`owner_id` = ?) AS `owner_id`, (SELECT `projects`.`team_id`
    WHERE `projects`.`owner_id` = ?) AS `team_id`, (SELECT `projects`.`name`
    WHERE `projects`.`owner_id` = ?) AS `name`, NULL AS `budget`;
-- args: 1, 1, "x", 1, 1, "[\"1\"]", 1, 1, 1
COMMIT;
-- result: 1 rows

-- == RETURNING [treasurer of one team]
BEGIN;
DELETE FROM `projects` WHERE 0;
SELECT gormown_new.column1, CASE WHEN 1 = 0 THEN 1 ELSE 0 END, CASE WHEN (`projects`.`owner_id` = gormown_new.column2
    OR `projects`.`team_id` IN (?,?)) THEN 1 ELSE 0 END, CASE WHEN ((((`projects`.`owner_id` = gormown_new.column3
          OR `projects`.`team_id` IN (?,?)) AND `projects`.`team_id` IN (?))) IS NOT TRUE
    OR (`projects`.`budget` IS NULL OR `projects`.`budget` = gormown_new.column4)
    OR `projects`.`budget` IS gormown_new.column5) THEN 1 ELSE 0 END, (quote(`projects`.`id`)), `projects`.`id`
  FROM (VALUES (-1, NULL, NULL, NULL, NULL, NULL), (0, ?, ?, ?, ?, ?)) AS gormown_new
  JOIN `projects` ON `projects`.`id` = gormown_new.column6
  WHERE gormown_new.column1 >= 0;
-- args: 10, 20, 10, 20, 10, 1, 1, 0, 0, 1
ROLLBACK;
-- error: gormown: denied: update Project.Budget: the struct's zero may stand for a value that was hidden when the row was loaded; load the row again and repeat the edit; to clear the field, name it in Update
-- refusal: entity="Project" action="update" field="Budget" permission="" role="" rule=""

-- == Save of a slice [lead]
SELECT  `id`, `owner_id`, `team_id`, `name`, NULL AS `budget`
   FROM `projects`
  WHERE (`projects`.`owner_id` = ? OR `projects`.`team_id` IN (?))
  ORDER BY id;
-- args: 1, 10
BEGIN;
DELETE FROM `projects` WHERE 0;
SELECT gormown_new.column1, CASE WHEN 1 = 0 THEN 1 ELSE 0 END, CASE WHEN (`projects`.`owner_id` = gormown_new.column2
    OR `projects`.`team_id` IN (?)) THEN 1 ELSE 0 END, (quote(`projects`.`id`)), `projects`.`id`
  FROM (VALUES (-1, NULL, NULL), (0, ?, ?), (1, ?, ?)) AS gormown_new JOIN `projects` ON `projects`.`id` = gormown_new.column3
  WHERE gormown_new.column1 >= 0;
-- args: 10, 1, 1, 1, 2
INSERT INTO `projects` (`owner_id`,`team_id`,`name`,`budget`,`id`)
  VALUES (?,?,?,(SELECT `projects`.`budget`
      FROM `projects`
      WHERE `projects`.`id` = ?),?),(?,?,?,(SELECT `projects`.`budget`
      FROM `projects`
      WHERE `projects`.`id` = ?),?)
  ON CONFLICT (`id`) DO UPDATE
  SET `owner_id`=`excluded`.`owner_id`,`team_id`=`excluded`.`team_id`,`name`=`excluded`.`name`,`budget`=`excluded`.`budget`
  WHERE CASE WHEN CASE WHEN (quote(`projects`.`id`)) IN (SELECT value
    FROM json_each(?)) THEN 1 ELSE json_extract('0', 'gormown_unjudged_conflict' || substr((quote(`projects`.`id`)), 1, 0)) END
  THEN (1 = 1) END
  RETURNING `id`;
-- args: 1, 10, "site", 1, 1, 2, 10, "shop", 2, 2, "[\"1\",\"2\"]"
COMMIT;
-- result: 2 rows

-- == Save of a slice [treasurer of one team]
SELECT  `id`, `owner_id`, `team_id`, `name`, (SELECT `projects`.`budget`
    WHERE `projects`.`team_id` IN (?)) AS `budget`
   FROM `projects`
  WHERE (`projects`.`owner_id` = ? OR `projects`.`team_id` IN (?,?))
  ORDER BY id;
-- args: 10, 1, 10, 20
BEGIN;
DELETE FROM `projects` WHERE 0;
SELECT gormown_new.column1, CASE WHEN 1 = 0 THEN 1 ELSE 0 END, CASE WHEN (`projects`.`owner_id` = gormown_new.column2
    OR `projects`.`team_id` IN (?,?)) THEN 1 ELSE 0 END, CASE WHEN (`projects`.`team_id` IN (?)
    OR (`projects`.`team_id` IN (?) AND `projects`.`budget` IS gormown_new.column3))
  THEN 1 ELSE 0 END, (quote(`projects`.`id`)), `projects`.`id`
  FROM (VALUES (-1, NULL, NULL, NULL), (0, ?, ?, ?), (1, ?, ?, ?)) AS gormown_new
  JOIN `projects` ON `projects`.`id` = gormown_new.column4
  WHERE gormown_new.column1 >= 0;
-- args: 10, 20, 10, 10, 1, 100, 1, 1, 200, 2
SELECT gormown_new.column1, CASE WHEN 1 = 0 THEN 1 ELSE 0 END, CASE WHEN (`projects`.`owner_id` = gormown_new.column2
    OR `projects`.`team_id` IN (?,?)) THEN 1 ELSE 0 END, (quote(`projects`.`id`)), `projects`.`id`
  FROM (VALUES (-1, NULL, NULL), (2, ?, ?)) AS gormown_new JOIN `projects` ON `projects`.`id` = gormown_new.column3
  WHERE gormown_new.column1 >= 0;
-- args: 10, 20, 1, 3
INSERT INTO `projects` (`owner_id`,`team_id`,`name`,`budget`,`id`)
  VALUES (?,?,?,(SELECT CASE WHEN `projects`.`team_id` IN (?) THEN ? ELSE `projects`.`budget` END
      FROM `projects`
      WHERE `projects`.`id` = ?),?),(?,?,?,(SELECT CASE WHEN `projects`.`team_id` IN (?)
      THEN ? ELSE `projects`.`budget` END
      FROM `projects`
      WHERE `projects`.`id` = ?),?),(?,?,?,(SELECT `projects`.`budget`
      FROM `projects`
      WHERE `projects`.`id` = ?),?)
  ON CONFLICT (`id`) DO UPDATE
  SET `owner_id`=`excluded`.`owner_id`,`team_id`=`excluded`.`team_id`,`name`=`excluded`.`name`,`budget`=`excluded`.`budget`
  WHERE CASE WHEN CASE WHEN (quote(`projects`.`id`)) IN (SELECT value
    FROM json_each(?)) THEN 1 ELSE json_extract('0', 'gormown_unjudged_conflict' || substr((quote(`projects`.`id`)), 1, 0)) END
  THEN (1 = 1) END
  RETURNING `id`;
-- args: 1, 10, "site", 10, 100, 1, 1, 2, 10, "shop", 10, 200, 2, 2, 3, 20, "secret", 3, 3, "[\"1\",\"2\",\"3\"]"
COMMIT;
-- result: 3 rows

-- == OR REPLACE [member]
BEGIN;
ROLLBACK;
-- error: gormown: statement cannot be scoped: create Project: OR REPLACE deletes whatever rows are in its way; use clause.OnConflict
-- refusal: entity="Project" action="create" field="" permission="" role="" rule=""
