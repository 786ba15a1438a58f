-- == DO NOTHING [member]
BEGIN;
SELECT gormown_new.column1
  FROM (SELECT -1 AS column1, NULL AS column2
    UNION ALL SELECT 0, ?) AS gormown_new STRAIGHT_JOIN `tasks` ON `tasks`.`id` = gormown_new.column2
  WHERE gormown_new.column1 >= 0;
-- args: 3
SELECT gormown_new.column1, CASE WHEN ((`tasks`.`owner_id` = gormown_new.column2
      AND (CHARSET(`tasks`.`owner_id`) = 'binary' OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column3 USING utf8mb4) AS BINARY)))
    OR (`tasks`.`reviewer_id` = gormown_new.column4 AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column5 USING utf8mb4) AS BINARY))))
  THEN 1 ELSE 0 END, CONCAT_WS(',', IFNULL(HEX(CAST(`tasks`.`id` AS BINARY)), '-')), `tasks`.`id`
  FROM (SELECT -1 AS column1, NULL AS column2, NULL AS column3, NULL AS column4, NULL AS column5, NULL AS column6
    UNION ALL SELECT 0, ?, ?, ?, ?, ?) AS gormown_new STRAIGHT_JOIN `tasks` ON `tasks`.`id` = gormown_new.column6
  WHERE gormown_new.column1 >= 0 LOCK IN SHARE MODE;
-- args: 1, 1, 1, 1, 3
SELECT gormown_new.column1
  FROM (SELECT -1 AS column1, (SELECT `title`
      FROM `tasks`
      WHERE false) AS column2
    UNION ALL SELECT 0, ?) AS gormown_new STRAIGHT_JOIN `tasks` ON `tasks`.`title` = gormown_new.column2
  WHERE gormown_new.column1 >= 0;
-- args: "x"
COMMIT;
-- result: 0 rows

-- == UpdateAll [member]
BEGIN;
SAVEPOINT gormown;
SELECT gormown_new.column1
  FROM (SELECT -1 AS column1, NULL AS column2
    UNION ALL SELECT 0, ?) AS gormown_new STRAIGHT_JOIN `projects` ON `projects`.`id` = gormown_new.column2
  WHERE gormown_new.column1 >= 0;
-- args: 1
SELECT gormown_new.column1, CASE WHEN 1 = 0 THEN 1 ELSE 0 END, CASE WHEN (`projects`.`owner_id` = gormown_new.column2
    AND (CHARSET(`projects`.`owner_id`) = 'binary' OR CAST(CONVERT(`projects`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column3 USING utf8mb4) AS BINARY)))
  THEN 1 ELSE 0 END, CONCAT_WS(',', IFNULL(HEX(CAST(`projects`.`id` AS BINARY)), '-')), `projects`.`id`
  FROM (SELECT -1 AS column1, NULL AS column2, NULL AS column3, NULL AS column4
    UNION ALL SELECT 0, ?, ?, ?) AS gormown_new STRAIGHT_JOIN `projects` ON `projects`.`id` = gormown_new.column4
  WHERE gormown_new.column1 >= 0
  ORDER BY 1 FOR UPDATE;
-- args: 1, 1, 1
INSERT INTO `projects` (`owner_id`,`team_id`,`name`,`budget`,`id`)
  VALUES ((SELECT `gormown_stored`.`owner_id`
      FROM `projects` AS gormown_stored
      WHERE `gormown_stored`.`id` = ? LIMIT 1),(SELECT `gormown_stored`.`team_id`
      FROM `projects` AS gormown_stored
      WHERE `gormown_stored`.`id` = ? LIMIT 1),?,(SELECT `gormown_stored`.`budget`
      FROM `projects` AS gormown_stored
      WHERE `gormown_stored`.`id` = ? LIMIT 1),?)
  ON DUPLICATE KEY UPDATE `id` = CASE WHEN 1 = 0 OR CONCAT_WS(',', IFNULL(HEX(CAST(`projects`.`id` AS BINARY)), '-')) IN ('31')
  AND `projects`.`id` = VALUES(`id`) THEN `projects`.`id` WHEN IF(1 = 0, 1, EXP(1000 + LENGTH(CONCAT('gormown_unjudged_conflict', CONCAT_WS(',', IFNULL(HEX(CAST(`projects`.`id` AS BINARY)), '-'))))))
  THEN `projects`.`id` END, `owner_id`=CASE WHEN CONCAT_WS(',', IFNULL(HEX(CAST(`projects`.`id` AS BINARY)), '-')) IN ('31')
  THEN CONCAT(`projects`.`owner_id`) ELSE VALUES(`owner_id`) END,`team_id`=CASE WHEN CONCAT_WS(',', IFNULL(HEX(CAST(`projects`.`id` AS BINARY)), '-')) IN ('31')
  THEN CONCAT(`projects`.`team_id`) ELSE VALUES(`team_id`) END,`name`=VALUES(`name`),`budget`=CASE WHEN CONCAT_WS(',', IFNULL(HEX(CAST(`projects`.`id` AS BINARY)), '-')) IN ('31')
  THEN CONCAT(`projects`.`budget`) ELSE VALUES(`budget`) END
  RETURNING `id`;
-- args: 1, 1, "x", 1, 1
RELEASE SAVEPOINT gormown;
COMMIT;
-- result: 1 rows

-- == UpdateAll [lead]
BEGIN;
SAVEPOINT gormown;
SELECT gormown_new.column1
  FROM (SELECT -1 AS column1, NULL AS column2
    UNION ALL SELECT 0, ?) AS gormown_new STRAIGHT_JOIN `projects` ON `projects`.`id` = gormown_new.column2
  WHERE gormown_new.column1 >= 0;
-- args: 1
SELECT gormown_new.column1, CASE WHEN 1 = 0 THEN 1 ELSE 0 END, CASE WHEN ((`projects`.`owner_id` = gormown_new.column2
      AND (CHARSET(`projects`.`owner_id`) = 'binary' OR CAST(CONVERT(`projects`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column3 USING utf8mb4) AS BINARY)))
    OR (`projects`.`team_id` IN (?) AND (CHARSET(`projects`.`team_id`) = 'binary'
        OR CAST(CONVERT(`projects`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY)))))
  THEN 1 ELSE 0 END, CONCAT_WS(',', IFNULL(HEX(CAST(`projects`.`id` AS BINARY)), '-')), `projects`.`id`
  FROM (SELECT -1 AS column1, NULL AS column2, NULL AS column3, NULL AS column4
    UNION ALL SELECT 0, ?, ?, ?) AS gormown_new STRAIGHT_JOIN `projects` ON `projects`.`id` = gormown_new.column4
  WHERE gormown_new.column1 >= 0
  ORDER BY 1 FOR UPDATE;
-- args: 10, 10, 1, 1, 1
INSERT INTO `projects` (`owner_id`,`team_id`,`name`,`budget`,`id`)
  VALUES ((SELECT `gormown_stored`.`owner_id`
      FROM `projects` AS gormown_stored
      WHERE `gormown_stored`.`id` = ? LIMIT 1),(SELECT `gormown_stored`.`team_id`
      FROM `projects` AS gormown_stored
      WHERE `gormown_stored`.`id` = ? LIMIT 1),?,(SELECT `gormown_stored`.`budget`
      FROM `projects` AS gormown_stored
      WHERE `gormown_stored`.`id` = ? LIMIT 1),?)
  ON DUPLICATE KEY UPDATE `id` = CASE WHEN 1 = 0 OR CONCAT_WS(',', IFNULL(HEX(CAST(`projects`.`id` AS BINARY)), '-')) IN ('31')
  AND `projects`.`id` = VALUES(`id`) THEN `projects`.`id` WHEN IF(1 = 0, 1, EXP(1000 + LENGTH(CONCAT('gormown_unjudged_conflict', CONCAT_WS(',', IFNULL(HEX(CAST(`projects`.`id` AS BINARY)), '-'))))))
  THEN `projects`.`id` END, `owner_id`=CASE WHEN CONCAT_WS(',', IFNULL(HEX(CAST(`projects`.`id` AS BINARY)), '-')) IN ('31')
  THEN CONCAT(`projects`.`owner_id`) ELSE VALUES(`owner_id`) END,`team_id`=CASE WHEN CONCAT_WS(',', IFNULL(HEX(CAST(`projects`.`id` AS BINARY)), '-')) IN ('31')
  THEN CONCAT(`projects`.`team_id`) ELSE VALUES(`team_id`) END,`name`=VALUES(`name`),`budget`=CASE WHEN CONCAT_WS(',', IFNULL(HEX(CAST(`projects`.`id` AS BINARY)), '-')) IN ('31')
  THEN CONCAT(`projects`.`budget`) ELSE VALUES(`budget`) END
  RETURNING `id`;
-- args: 1, 1, "x", 1, 1
RELEASE SAVEPOINT gormown;
COMMIT;
-- result: 1 rows

-- == UpdateAll [treasurer of one team]
BEGIN;
SAVEPOINT gormown;
SELECT gormown_new.column1
  FROM (SELECT -1 AS column1, NULL AS column2
    UNION ALL SELECT 0, ?) AS gormown_new STRAIGHT_JOIN `projects` ON `projects`.`id` = gormown_new.column2
  WHERE gormown_new.column1 >= 0;
-- args: 1
SELECT gormown_new.column1, CASE WHEN 1 = 0 THEN 1 ELSE 0 END, CASE WHEN ((`projects`.`owner_id` = gormown_new.column2
      AND (CHARSET(`projects`.`owner_id`) = 'binary' OR CAST(CONVERT(`projects`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column3 USING utf8mb4) AS BINARY)))
    OR (`projects`.`team_id` IN (?, ?) AND (CHARSET(`projects`.`team_id`) = 'binary'
        OR CAST(CONVERT(`projects`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY), CAST(CONVERT(? USING utf8mb4) AS BINARY)))))
  THEN 1 ELSE 0 END, CASE WHEN (`projects`.`team_id` IN (?) AND (CHARSET(`projects`.`team_id`) = 'binary'
      OR CAST(CONVERT(`projects`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY))))
  THEN 1 ELSE 0 END, CONCAT_WS(',', IFNULL(HEX(CAST(`projects`.`id` AS BINARY)), '-')), `projects`.`id`
  FROM (SELECT -1 AS column1, NULL AS column2, NULL AS column3, NULL AS column4
    UNION ALL SELECT 0, ?, ?, ?) AS gormown_new STRAIGHT_JOIN `projects` ON `projects`.`id` = gormown_new.column4
  WHERE gormown_new.column1 >= 0
  ORDER BY 1 FOR UPDATE;
-- args: 10, 20, 10, 20, 10, 10, 1, 1, 1
INSERT INTO `projects` (`owner_id`,`team_id`,`name`,`budget`,`id`)
  VALUES ((SELECT `gormown_stored`.`owner_id`
      FROM `projects` AS gormown_stored
      WHERE `gormown_stored`.`id` = ? LIMIT 1),(SELECT `gormown_stored`.`team_id`
      FROM `projects` AS gormown_stored
      WHERE `gormown_stored`.`id` = ? LIMIT 1),?,?,?)
  ON DUPLICATE KEY UPDATE `id` = CASE WHEN 1 = 0 OR CONCAT_WS(',', IFNULL(HEX(CAST(`projects`.`id` AS BINARY)), '-')) IN ('31')
  AND `projects`.`id` = VALUES(`id`) THEN `projects`.`id` WHEN IF(1 = 0, 1, EXP(1000 + LENGTH(CONCAT('gormown_unjudged_conflict', CONCAT_WS(',', IFNULL(HEX(CAST(`projects`.`id` AS BINARY)), '-'))))))
  THEN `projects`.`id` END, `owner_id`=CASE WHEN CONCAT_WS(',', IFNULL(HEX(CAST(`projects`.`id` AS BINARY)), '-')) IN ('31')
  THEN CONCAT(`projects`.`owner_id`) ELSE VALUES(`owner_id`) END,`team_id`=CASE WHEN CONCAT_WS(',', IFNULL(HEX(CAST(`projects`.`id` AS BINARY)), '-')) IN ('31')
  THEN CONCAT(`projects`.`team_id`) ELSE VALUES(`team_id`) END,`name`=VALUES(`name`),`budget`=VALUES(`budget`)
  RETURNING `id`;
-- args: 1, 1, "x", 0, 1
RELEASE SAVEPOINT gormown;
COMMIT;
-- result: 1 rows

-- == UpdateAll [writer who cannot read]
BEGIN;
SAVEPOINT gormown;
SELECT gormown_new.column1
  FROM (SELECT -1 AS column1, NULL AS column2
    UNION ALL SELECT 0, ?) AS gormown_new STRAIGHT_JOIN `projects` ON `projects`.`id` = gormown_new.column2
  WHERE gormown_new.column1 >= 0;
-- args: 1
SELECT gormown_new.column1, CASE WHEN 1 = 0 THEN 1 ELSE 0 END, CASE WHEN (`projects`.`owner_id` = gormown_new.column2
    AND (CHARSET(`projects`.`owner_id`) = 'binary' OR CAST(CONVERT(`projects`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column3 USING utf8mb4) AS BINARY)))
  THEN 1 ELSE 0 END, CONCAT_WS(',', IFNULL(HEX(CAST(`projects`.`id` AS BINARY)), '-')), `projects`.`id`
  FROM (SELECT -1 AS column1, NULL AS column2, NULL AS column3, NULL AS column4
    UNION ALL SELECT 0, ?, ?, ?) AS gormown_new STRAIGHT_JOIN `projects` ON `projects`.`id` = gormown_new.column4
  WHERE gormown_new.column1 >= 0
  ORDER BY 1 FOR UPDATE;
-- args: 1, 1, 1
INSERT INTO `projects` (`owner_id`,`team_id`,`name`,`budget`,`id`)
  VALUES ((SELECT `gormown_stored`.`owner_id`
      FROM `projects` AS gormown_stored
      WHERE `gormown_stored`.`id` = ? LIMIT 1),(SELECT `gormown_stored`.`team_id`
      FROM `projects` AS gormown_stored
      WHERE `gormown_stored`.`id` = ? LIMIT 1),?,(SELECT `gormown_stored`.`budget`
      FROM `projects` AS gormown_stored
      WHERE `gormown_stored`.`id` = ? LIMIT 1),?)
  ON DUPLICATE KEY UPDATE `id` = CASE WHEN 1 = 0 OR CONCAT_WS(',', IFNULL(HEX(CAST(`projects`.`id` AS BINARY)), '-')) IN ('31')
  AND `projects`.`id` = VALUES(`id`) THEN `projects`.`id` WHEN IF(1 = 0, 1, EXP(1000 + LENGTH(CONCAT('gormown_unjudged_conflict', CONCAT_WS(',', IFNULL(HEX(CAST(`projects`.`id` AS BINARY)), '-'))))))
  THEN `projects`.`id` END, `owner_id`=CASE WHEN CONCAT_WS(',', IFNULL(HEX(CAST(`projects`.`id` AS BINARY)), '-')) IN ('31')
  THEN CONCAT(`projects`.`owner_id`) ELSE VALUES(`owner_id`) END,`team_id`=CASE WHEN CONCAT_WS(',', IFNULL(HEX(CAST(`projects`.`id` AS BINARY)), '-')) IN ('31')
  THEN CONCAT(`projects`.`team_id`) ELSE VALUES(`team_id`) END,`name`=VALUES(`name`),`budget`=CASE WHEN CONCAT_WS(',', IFNULL(HEX(CAST(`projects`.`id` AS BINARY)), '-')) IN ('31')
  THEN CONCAT(`projects`.`budget`) ELSE VALUES(`budget`) END
  RETURNING `id`;
-- args: 1, 1, "x", 1, 1
RELEASE SAVEPOINT gormown;
COMMIT;
-- result: 1 rows

-- == UpdateAll [admin]
BEGIN;
SAVEPOINT gormown;
SELECT gormown_new.column1
  FROM (SELECT -1 AS column1, NULL AS column2
    UNION ALL SELECT 0, ?) AS gormown_new STRAIGHT_JOIN `projects` ON `projects`.`id` = gormown_new.column2
  WHERE gormown_new.column1 >= 0;
-- args: 1
SELECT gormown_new.column1, CASE WHEN 1 = 0 THEN 1 ELSE 0 END, CASE WHEN 1 = 1
  THEN 1 ELSE 0 END, CONCAT_WS(',', IFNULL(HEX(CAST(`projects`.`id` AS BINARY)), '-')), `projects`.`id`
  FROM (SELECT -1 AS column1, NULL AS column2
    UNION ALL SELECT 0, ?) AS gormown_new STRAIGHT_JOIN `projects` ON `projects`.`id` = gormown_new.column2
  WHERE gormown_new.column1 >= 0
  ORDER BY 1 FOR UPDATE;
-- args: 1
INSERT INTO `projects` (`owner_id`,`team_id`,`name`,`budget`,`id`)
  VALUES ((SELECT `gormown_stored`.`owner_id`
      FROM `projects` AS gormown_stored
      WHERE `gormown_stored`.`id` = ? LIMIT 1),(SELECT `gormown_stored`.`team_id`
      FROM `projects` AS gormown_stored
      WHERE `gormown_stored`.`id` = ? LIMIT 1),?,?,?)
  ON DUPLICATE KEY UPDATE `id` = CASE WHEN 1 = 0 OR CONCAT_WS(',', IFNULL(HEX(CAST(`projects`.`id` AS BINARY)), '-')) IN ('31')
  AND `projects`.`id` = VALUES(`id`) THEN `projects`.`id` WHEN IF(1 = 0, 1, EXP(1000 + LENGTH(CONCAT('gormown_unjudged_conflict', CONCAT_WS(',', IFNULL(HEX(CAST(`projects`.`id` AS BINARY)), '-'))))))
  THEN `projects`.`id` END, `owner_id`=CASE WHEN CONCAT_WS(',', IFNULL(HEX(CAST(`projects`.`id` AS BINARY)), '-')) IN ('31')
  THEN CONCAT(`projects`.`owner_id`) ELSE VALUES(`owner_id`) END,`team_id`=CASE WHEN CONCAT_WS(',', IFNULL(HEX(CAST(`projects`.`id` AS BINARY)), '-')) IN ('31')
  THEN CONCAT(`projects`.`team_id`) ELSE VALUES(`team_id`) END,`name`=VALUES(`name`),`budget`=VALUES(`budget`)
  RETURNING `id`;
-- args: 1, 1, "x", 0, 1
RELEASE SAVEPOINT gormown;
COMMIT;
-- result: 1 rows

-- == UpdateAll of a row out of reach [member]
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
ROLLBACK;
-- error: gormown: denied: update Project: the row is beyond the caller's grants to update; it takes TABLE_Project_UPDATE_SYSTEM, or TABLE_Project_UPDATE_TEAM for a row of the caller's teams
-- refusal: entity="Project" action="update" field="" permission="TABLE_Project_UPDATE_SYSTEM" role="" rule=""

-- == UpdateAll with locked fields [member]
BEGIN;
SAVEPOINT gormown;
SELECT gormown_new.column1
  FROM (SELECT -1 AS column1, NULL AS column2
    UNION ALL SELECT 0, ?) AS gormown_new STRAIGHT_JOIN `tasks` ON `tasks`.`id` = gormown_new.column2
  WHERE gormown_new.column1 >= 0;
-- args: 1
SELECT gormown_new.column1, CASE WHEN 1 = 0 THEN 1 ELSE 0 END, CASE WHEN ((`tasks`.`owner_id` = gormown_new.column2
      AND (CHARSET(`tasks`.`owner_id`) = 'binary' OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column3 USING utf8mb4) AS BINARY)))
    OR (`tasks`.`reviewer_id` = gormown_new.column4 AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column5 USING utf8mb4) AS BINARY))))
  THEN 1 ELSE 0 END, CASE WHEN CAST(CONVERT(`tasks`.`kind` USING utf8mb4) AS BINARY) <=> CAST(CONVERT(gormown_new.column6 USING utf8mb4) AS BINARY)
  THEN 1 ELSE 0 END, CASE WHEN (`tasks`.`deleted_at` IS NULL OR (`tasks`.`owner_id` = gormown_new.column7
      AND (CHARSET(`tasks`.`owner_id`) = 'binary' OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column8 USING utf8mb4) AS BINARY)))
    OR (`tasks`.`reviewer_id` = gormown_new.column9 AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column10 USING utf8mb4) AS BINARY))))
  THEN 1 ELSE 0 END, CONCAT_WS(',', IFNULL(HEX(CAST(`tasks`.`id` AS BINARY)), '-')), `tasks`.`id`
  FROM (SELECT -1 AS column1, NULL AS column2, NULL AS column3, NULL AS column4, NULL AS column5,
    (SELECT `kind`
      FROM `tasks`
      WHERE false) AS column6, NULL AS column7, NULL AS column8, NULL AS column9, NULL AS column10, NULL AS column11
    UNION ALL SELECT 0, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?) AS gormown_new STRAIGHT_JOIN `tasks` ON `tasks`.`id` = gormown_new.column11
  WHERE gormown_new.column1 >= 0
  ORDER BY 1 FOR UPDATE;
-- args: 1, 1, 1, 1, "job", 1, 1, 1, 1, 1
INSERT INTO `tasks` (`owner_id`,`reviewer_id`,`team_id`,`project_id`,`title`,`number`,`kind`,`created_at`,`deleted_at`,`id`)
  VALUES ((SELECT `gormown_stored`.`owner_id`
      FROM `tasks` AS gormown_stored
      WHERE `gormown_stored`.`id` = ? LIMIT 1),(SELECT `gormown_stored`.`reviewer_id`
      FROM `tasks` AS gormown_stored
      WHERE `gormown_stored`.`id` = ? LIMIT 1),(SELECT `gormown_stored`.`team_id`
      FROM `tasks` AS gormown_stored
      WHERE `gormown_stored`.`id` = ? LIMIT 1),?,?,(SELECT `gormown_stored`.`number`
      FROM `tasks` AS gormown_stored
      WHERE `gormown_stored`.`id` = ? LIMIT 1),(SELECT `gormown_stored`.`kind`
      FROM `tasks` AS gormown_stored
      WHERE `gormown_stored`.`id` = ? LIMIT 1),(SELECT `gormown_stored`.`created_at`
      FROM `tasks` AS gormown_stored
      WHERE `gormown_stored`.`id` = ? LIMIT 1),?,?)
  ON DUPLICATE KEY UPDATE `id` = CASE WHEN 1 = 0 OR CONCAT_WS(',', IFNULL(HEX(CAST(`tasks`.`id` AS BINARY)), '-')) IN ('31')
  AND `tasks`.`id` = VALUES(`id`) THEN `tasks`.`id` WHEN IF(1 = 0, 1, EXP(1000 + LENGTH(CONCAT('gormown_unjudged_conflict', CONCAT_WS(',', IFNULL(HEX(CAST(`tasks`.`id` AS BINARY)), '-'))))))
  THEN `tasks`.`id` END, `owner_id`=CASE WHEN CONCAT_WS(',', IFNULL(HEX(CAST(`tasks`.`id` AS BINARY)), '-')) IN ('31')
  THEN CONCAT(`tasks`.`owner_id`) ELSE VALUES(`owner_id`) END,`reviewer_id`=CASE WHEN CONCAT_WS(',', IFNULL(HEX(CAST(`tasks`.`id` AS BINARY)), '-')) IN ('31')
  THEN CONCAT(`tasks`.`reviewer_id`) ELSE VALUES(`reviewer_id`) END,`team_id`=CASE WHEN CONCAT_WS(',', IFNULL(HEX(CAST(`tasks`.`id` AS BINARY)), '-')) IN ('31')
  THEN CONCAT(`tasks`.`team_id`) ELSE VALUES(`team_id`) END,`project_id`=VALUES(`project_id`),`title`=VALUES(`title`),`number`=CASE WHEN CONCAT_WS(',', IFNULL(HEX(CAST(`tasks`.`id` AS BINARY)), '-')) IN ('31')
  THEN CONCAT(`tasks`.`number`) ELSE VALUES(`number`) END,`kind`=CASE WHEN CONCAT_WS(',', IFNULL(HEX(CAST(`tasks`.`id` AS BINARY)), '-')) IN ('31')
  THEN `tasks`.`kind` ELSE VALUES(`kind`) END,`deleted_at`=VALUES(`deleted_at`)
  RETURNING `id`;
-- args: 1, 1, 1, NULL, "x", 1, 1, 1, NULL, 1
RELEASE SAVEPOINT gormown;
COMMIT;
-- result: 1 rows

-- == UpdateAll under a parent [member]
BEGIN;
SAVEPOINT gormown;
SELECT gormown_new.column1
  FROM (SELECT -1 AS column1, NULL AS column2
    UNION ALL SELECT 0, ?) AS gormown_new STRAIGHT_JOIN `comments` ON `comments`.`id` = gormown_new.column2
  WHERE gormown_new.column1 >= 0;
-- args: 1
SELECT gormown_new.column1, CASE WHEN 1 = 0 THEN 1 ELSE 0 END, CASE WHEN (EXISTS
    (SELECT 1 FROM `tasks` AS gormown_a
      WHERE `gormown_a`.`id` = `comments`.`task_id` AND ((`gormown_a`.`owner_id` = gormown_new.column2
          AND (CHARSET(`gormown_a`.`owner_id`) = 'binary' OR CAST(CONVERT(`gormown_a`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column3 USING utf8mb4) AS BINARY)))
        OR (`gormown_a`.`reviewer_id` = gormown_new.column4 AND (CHARSET(`gormown_a`.`reviewer_id`) = 'binary'
            OR CAST(CONVERT(`gormown_a`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column5 USING utf8mb4) AS BINARY)))) LOCK IN SHARE MODE)
    OR ((EXISTS (SELECT 1
          FROM `tasks` AS gormown_a
          WHERE `gormown_a`.`id` = `comments`.`task_id` AND ((`gormown_a`.`owner_id` = gormown_new.column6
              AND (CHARSET(`gormown_a`.`owner_id`) = 'binary' OR CAST(CONVERT(`gormown_a`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column7 USING utf8mb4) AS BINARY)))
            OR (`gormown_a`.`reviewer_id` = gormown_new.column8 AND (CHARSET(`gormown_a`.`reviewer_id`) = 'binary'
                OR CAST(CONVERT(`gormown_a`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column9 USING utf8mb4) AS BINARY)))) LOCK IN SHARE MODE)
        AND (EXISTS (SELECT 1
            FROM `tasks` AS gormown_a
            WHERE `gormown_a`.`id` = `comments`.`task_id` AND ((`gormown_a`.`owner_id` = gormown_new.column10
                AND (CHARSET(`gormown_a`.`owner_id`) = 'binary' OR CAST(CONVERT(`gormown_a`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column11 USING utf8mb4) AS BINARY)))
              OR (`gormown_a`.`reviewer_id` = gormown_new.column12 AND (CHARSET(`gormown_a`.`reviewer_id`) = 'binary'
                  OR CAST(CONVERT(`gormown_a`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column13 USING utf8mb4) AS BINARY)))) LOCK IN SHARE MODE)) IS NOT TRUE)) IS NOT TRUE)
  THEN 1 ELSE 0 END, CASE WHEN (EXISTS (SELECT 1
      FROM `tasks` AS gormown_a
      WHERE `gormown_a`.`id` = `comments`.`task_id` AND ((`gormown_a`.`owner_id` = gormown_new.column14
          AND (CHARSET(`gormown_a`.`owner_id`) = 'binary' OR CAST(CONVERT(`gormown_a`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column15 USING utf8mb4) AS BINARY)))
        OR (`gormown_a`.`reviewer_id` = gormown_new.column16 AND (CHARSET(`gormown_a`.`reviewer_id`) = 'binary'
            OR CAST(CONVERT(`gormown_a`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column17 USING utf8mb4) AS BINARY)))) LOCK IN SHARE MODE)
    OR ((EXISTS (SELECT 1
          FROM `tasks` AS gormown_a
          WHERE `gormown_a`.`id` = `comments`.`task_id` AND ((`gormown_a`.`owner_id` = gormown_new.column18
              AND (CHARSET(`gormown_a`.`owner_id`) = 'binary' OR CAST(CONVERT(`gormown_a`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column19 USING utf8mb4) AS BINARY)))
            OR (`gormown_a`.`reviewer_id` = gormown_new.column20 AND (CHARSET(`gormown_a`.`reviewer_id`) = 'binary'
                OR CAST(CONVERT(`gormown_a`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column21 USING utf8mb4) AS BINARY)))) LOCK IN SHARE MODE)
        AND (EXISTS (SELECT 1
            FROM `tasks` AS gormown_a
            WHERE `gormown_a`.`id` = `comments`.`task_id` AND ((`gormown_a`.`owner_id` = gormown_new.column22
                AND (CHARSET(`gormown_a`.`owner_id`) = 'binary' OR CAST(CONVERT(`gormown_a`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column23 USING utf8mb4) AS BINARY)))
              OR (`gormown_a`.`reviewer_id` = gormown_new.column24 AND (CHARSET(`gormown_a`.`reviewer_id`) = 'binary'
                  OR CAST(CONVERT(`gormown_a`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column25 USING utf8mb4) AS BINARY)))) LOCK IN SHARE MODE)) IS NOT TRUE)) IS NOT TRUE)
  THEN 1 ELSE 0 END, CASE WHEN EXISTS (SELECT 1
    FROM `tasks` AS gormown_a
    WHERE `gormown_a`.`id` = `comments`.`task_id` AND ((`gormown_a`.`owner_id` = gormown_new.column26
        AND (CHARSET(`gormown_a`.`owner_id`) = 'binary' OR CAST(CONVERT(`gormown_a`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column27 USING utf8mb4) AS BINARY)))
      OR (`gormown_a`.`reviewer_id` = gormown_new.column28 AND (CHARSET(`gormown_a`.`reviewer_id`) = 'binary'
          OR CAST(CONVERT(`gormown_a`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column29 USING utf8mb4) AS BINARY)))) LOCK IN SHARE MODE)
  THEN 1 ELSE 0 END, CASE WHEN (EXISTS (SELECT 1
      FROM `tasks` AS gormown_a
      WHERE `gormown_a`.`id` = `comments`.`task_id` AND ((`gormown_a`.`owner_id` = gormown_new.column30
          AND (CHARSET(`gormown_a`.`owner_id`) = 'binary' OR CAST(CONVERT(`gormown_a`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column31 USING utf8mb4) AS BINARY)))
        OR (`gormown_a`.`reviewer_id` = gormown_new.column32 AND (CHARSET(`gormown_a`.`reviewer_id`) = 'binary'
            OR CAST(CONVERT(`gormown_a`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column33 USING utf8mb4) AS BINARY)))) LOCK IN SHARE MODE)
    AND EXISTS (SELECT 1
      FROM `tasks` AS gormown_a
      WHERE `gormown_a`.`id` = gormown_new.column34 AND ((`gormown_a`.`owner_id` = gormown_new.column35
          AND (CHARSET(`gormown_a`.`owner_id`) = 'binary' OR CAST(CONVERT(`gormown_a`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column36 USING utf8mb4) AS BINARY)))
        OR (`gormown_a`.`reviewer_id` = gormown_new.column37 AND (CHARSET(`gormown_a`.`reviewer_id`) = 'binary'
            OR CAST(CONVERT(`gormown_a`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column38 USING utf8mb4) AS BINARY)))) LOCK IN SHARE MODE))
  THEN 1 ELSE 0 END, CASE WHEN (`comments`.`task_id` <=> gormown_new.column39
    OR EXISTS (SELECT 1
      FROM `tasks` AS gormown_a
      WHERE `gormown_a`.`id` = gormown_new.column40 AND ((`gormown_a`.`owner_id` = gormown_new.column41
          AND (CHARSET(`gormown_a`.`owner_id`) = 'binary' OR CAST(CONVERT(`gormown_a`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column42 USING utf8mb4) AS BINARY)))
        OR (`gormown_a`.`reviewer_id` = gormown_new.column43 AND (CHARSET(`gormown_a`.`reviewer_id`) = 'binary'
            OR CAST(CONVERT(`gormown_a`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column44 USING utf8mb4) AS BINARY)))) LOCK IN SHARE MODE))
  THEN 1 ELSE 0 END, CONCAT_WS(',', IFNULL(HEX(CAST(`comments`.`id` AS BINARY)), '-')), `comments`.`id`
  FROM (SELECT -1 AS column1, NULL AS column2, NULL AS column3, NULL AS column4, NULL AS column5, NULL AS column6, NULL AS column7, NULL AS column8, NULL AS column9, NULL AS column10, NULL AS column11, NULL AS column12, NULL AS column13, NULL AS column14, NULL AS column15, NULL AS column16, NULL AS column17, NULL AS column18, NULL AS column19, NULL AS column20, NULL AS column21, NULL AS column22, NULL AS column23, NULL AS column24, NULL AS column25, NULL AS column26, NULL AS column27, NULL AS column28, NULL AS column29, NULL AS column30, NULL AS column31, NULL AS column32, NULL AS column33, NULL AS column34, NULL AS column35, NULL AS column36, NULL AS column37, NULL AS column38, NULL AS column39, NULL AS column40, NULL AS column41, NULL AS column42, NULL AS column43, NULL AS column44, NULL AS column45
    UNION ALL SELECT 0, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?) AS gormown_new STRAIGHT_JOIN `comments` ON `comments`.`id` = gormown_new.column45
  WHERE gormown_new.column1 >= 0
  ORDER BY 1 FOR UPDATE;
-- args: 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1
INSERT INTO `comments` (`task_id`,`body`,`id`)
  VALUES (?,?,?)
  ON DUPLICATE KEY UPDATE `id` = CASE WHEN 1 = 0 OR CONCAT_WS(',', IFNULL(HEX(CAST(`comments`.`id` AS BINARY)), '-')) IN ('31')
  AND `comments`.`id` = VALUES(`id`) THEN `comments`.`id` WHEN IF(1 = 0, 1, EXP(1000 + LENGTH(CONCAT('gormown_unjudged_conflict', CONCAT_WS(',', IFNULL(HEX(CAST(`comments`.`id` AS BINARY)), '-'))))))
  THEN `comments`.`id` END, `task_id`=VALUES(`task_id`),`body`=VALUES(`body`)
  RETURNING `id`;
-- args: 1, "x", 1
RELEASE SAVEPOINT gormown;
COMMIT;
-- result: 1 rows

-- == by a unique column [member]
BEGIN;
SAVEPOINT gormown;
SELECT gormown_new.column1
  FROM (SELECT -1 AS column1, (SELECT `title`
      FROM `tasks`
      WHERE false) AS column2
    UNION ALL SELECT 0, ?) AS gormown_new STRAIGHT_JOIN `tasks` ON `tasks`.`title` = gormown_new.column2
  WHERE gormown_new.column1 >= 0;
-- args: "design"
SELECT gormown_new.column1, CASE WHEN 1 = 0 THEN 1 ELSE 0 END, CASE WHEN ((`tasks`.`owner_id` = gormown_new.column2
      AND (CHARSET(`tasks`.`owner_id`) = 'binary' OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column3 USING utf8mb4) AS BINARY)))
    OR (`tasks`.`reviewer_id` = gormown_new.column4 AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column5 USING utf8mb4) AS BINARY))))
  THEN 1 ELSE 0 END, CONCAT_WS(',', IFNULL(HEX(CAST(`tasks`.`id` AS BINARY)), '-')), `tasks`.`id`
  FROM (SELECT -1 AS column1, NULL AS column2, NULL AS column3, NULL AS column4, NULL AS column5,
    (SELECT `title`
      FROM `tasks`
      WHERE false) AS column6
    UNION ALL SELECT 0, ?, ?, ?, ?, ?) AS gormown_new STRAIGHT_JOIN `tasks` ON `tasks`.`title` = gormown_new.column6
  WHERE gormown_new.column1 >= 0
  ORDER BY 1 FOR UPDATE;
-- args: 1, 1, 1, 1, "design"
INSERT INTO `tasks` (`owner_id`,`reviewer_id`,`team_id`,`project_id`,`title`,`number`,`kind`,`created_at`,`deleted_at`)
  VALUES ((SELECT `gormown_stored`.`owner_id`
      FROM `tasks` AS gormown_stored
      WHERE `gormown_stored`.`id` = ? LIMIT 1),(SELECT `gormown_stored`.`reviewer_id`
      FROM `tasks` AS gormown_stored
      WHERE `gormown_stored`.`id` = ? LIMIT 1),(SELECT `gormown_stored`.`team_id`
      FROM `tasks` AS gormown_stored
      WHERE `gormown_stored`.`id` = ? LIMIT 1),?,?,(SELECT `gormown_stored`.`number`
      FROM `tasks` AS gormown_stored
      WHERE `gormown_stored`.`id` = ? LIMIT 1),(SELECT `gormown_stored`.`kind`
      FROM `tasks` AS gormown_stored
      WHERE `gormown_stored`.`id` = ? LIMIT 1),(SELECT `gormown_stored`.`created_at`
      FROM `tasks` AS gormown_stored
      WHERE `gormown_stored`.`id` = ? LIMIT 1),(SELECT `gormown_stored`.`deleted_at`
      FROM `tasks` AS gormown_stored
      WHERE `gormown_stored`.`id` = ? LIMIT 1))
  ON DUPLICATE KEY UPDATE `id` = CASE WHEN 1 = 0 OR CONCAT_WS(',', IFNULL(HEX(CAST(`tasks`.`id` AS BINARY)), '-')) IN ('31')
  AND `tasks`.`title` = VALUES(`title`) THEN `tasks`.`id` WHEN IF(1 = 0, 1, EXP(1000 + LENGTH(CONCAT('gormown_unjudged_conflict', CONCAT_WS(',', IFNULL(HEX(CAST(`tasks`.`id` AS BINARY)), '-'))))))
  THEN `tasks`.`id` END, `project_id`=VALUES(`project_id`)
  RETURNING `id`;
-- args: 1, 1, 1, NULL, "design", 1, 1, 1, 1
RELEASE SAVEPOINT gormown;
COMMIT;
-- result: 1 rows

-- == an expression and a condition [member]
BEGIN;
SAVEPOINT gormown;
SELECT gormown_new.column1
  FROM (SELECT -1 AS column1, NULL AS column2
    UNION ALL SELECT 0, ?) AS gormown_new STRAIGHT_JOIN `projects` ON `projects`.`id` = gormown_new.column2
  WHERE gormown_new.column1 >= 0;
-- args: 1
SELECT gormown_new.column1, CASE WHEN 1 = 0 THEN 1 ELSE 0 END, CASE WHEN (`projects`.`owner_id` = gormown_new.column2
    AND (CHARSET(`projects`.`owner_id`) = 'binary' OR CAST(CONVERT(`projects`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column3 USING utf8mb4) AS BINARY)))
  THEN 1 ELSE 0 END, CONCAT_WS(',', IFNULL(HEX(CAST(`projects`.`id` AS BINARY)), '-')), `projects`.`id`
  FROM (SELECT -1 AS column1, NULL AS column2, NULL AS column3, NULL AS column4
    UNION ALL SELECT 0, ?, ?, ?) AS gormown_new STRAIGHT_JOIN `projects` ON `projects`.`id` = gormown_new.column4
  WHERE gormown_new.column1 >= 0
  ORDER BY 1 FOR UPDATE;
-- args: 1, 1, 1
INSERT INTO `projects` (`owner_id`,`team_id`,`name`,`budget`,`id`)
  VALUES ((SELECT `gormown_stored`.`owner_id`
      FROM `projects` AS gormown_stored
      WHERE `gormown_stored`.`id` = ? LIMIT 1),(SELECT `gormown_stored`.`team_id`
      FROM `projects` AS gormown_stored
      WHERE `gormown_stored`.`id` = ? LIMIT 1),?,(SELECT `gormown_stored`.`budget`
      FROM `projects` AS gormown_stored
      WHERE `gormown_stored`.`id` = ? LIMIT 1),?)
  ON DUPLICATE KEY UPDATE `id` = CASE WHEN 1 = 0 OR CONCAT_WS(',', IFNULL(HEX(CAST(`projects`.`id` AS BINARY)), '-')) IN ('31')
  AND `projects`.`id` = VALUES(`id`) THEN `projects`.`id` WHEN IF(1 = 0, 1, EXP(1000 + LENGTH(CONCAT('gormown_unjudged_conflict', CONCAT_WS(',', IFNULL(HEX(CAST(`projects`.`id` AS BINARY)), '-'))))))
  THEN `projects`.`id` END, `name`=CONCAT(projects.name, VALUES(name))
  RETURNING `id`;
-- args: 1, 1, "x", 1, 1
RELEASE SAVEPOINT gormown;
COMMIT;
-- result: 1 rows

-- == RETURNING [member]
BEGIN;
SAVEPOINT gormown;
SELECT gormown_new.column1
  FROM (SELECT -1 AS column1, NULL AS column2
    UNION ALL SELECT 0, ?) AS gormown_new STRAIGHT_JOIN `projects` ON `projects`.`id` = gormown_new.column2
  WHERE gormown_new.column1 >= 0;
-- args: 1
SELECT gormown_new.column1, CASE WHEN 1 = 0 THEN 1 ELSE 0 END, CASE WHEN (`projects`.`owner_id` = gormown_new.column2
    AND (CHARSET(`projects`.`owner_id`) = 'binary' OR CAST(CONVERT(`projects`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column3 USING utf8mb4) AS BINARY)))
  THEN 1 ELSE 0 END, CONCAT_WS(',', IFNULL(HEX(CAST(`projects`.`id` AS BINARY)), '-')), `projects`.`id`
  FROM (SELECT -1 AS column1, NULL AS column2, NULL AS column3, NULL AS column4
    UNION ALL SELECT 0, ?, ?, ?) AS gormown_new STRAIGHT_JOIN `projects` ON `projects`.`id` = gormown_new.column4
  WHERE gormown_new.column1 >= 0
  ORDER BY 1 FOR UPDATE;
-- args: 1, 1, 1
INSERT INTO `projects` (`owner_id`,`team_id`,`name`,`budget`,`id`)
  VALUES ((SELECT `gormown_stored`.`owner_id`
      FROM `projects` AS gormown_stored
      WHERE `gormown_stored`.`id` = ? LIMIT 1),(SELECT `gormown_stored`.`team_id`
      FROM `projects` AS gormown_stored
      WHERE `gormown_stored`.`id` = ? LIMIT 1),?,(SELECT `gormown_stored`.`budget`
      FROM `projects` AS gormown_stored
      WHERE `gormown_stored`.`id` = ? LIMIT 1),?)
  ON DUPLICATE KEY UPDATE `id` = CASE WHEN 1 = 0 OR CONCAT_WS(',', IFNULL(HEX(CAST(`projects`.`id` AS BINARY)), '-')) IN ('31')
  AND `projects`.`id` = VALUES(`id`) THEN `projects`.`id` WHEN IF(1 = 0, 1, EXP(1000 + LENGTH(CONCAT('gormown_unjudged_conflict', CONCAT_WS(',', IFNULL(HEX(CAST(`projects`.`id` AS BINARY)), '-'))))))
  THEN `projects`.`id` END, `owner_id`=CASE WHEN CONCAT_WS(',', IFNULL(HEX(CAST(`projects`.`id` AS BINARY)), '-')) IN ('31')
  THEN CONCAT(`projects`.`owner_id`) ELSE VALUES(`owner_id`) END,`team_id`=CASE WHEN CONCAT_WS(',', IFNULL(HEX(CAST(`projects`.`id` AS BINARY)), '-')) IN ('31')
  THEN CONCAT(`projects`.`team_id`) ELSE VALUES(`team_id`) END,`name`=VALUES(`name`),`budget`=CASE WHEN CONCAT_WS(',', IFNULL(HEX(CAST(`projects`.`id` AS BINARY)), '-')) IN ('31')
  THEN CONCAT(`projects`.`budget`) ELSE VALUES(`budget`) END
  RETURNING  `projects`.`id` AS `id`, CASE WHEN (`projects`.`owner_id` = ?
    AND (CHARSET(`projects`.`owner_id`) = 'binary' OR CAST(CONVERT(`projects`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
  THEN `projects`.`owner_id` END AS `owner_id`, CASE WHEN (`projects`.`owner_id` = ?
    AND (CHARSET(`projects`.`owner_id`) = 'binary' OR CAST(CONVERT(`projects`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
  THEN `projects`.`team_id` END AS `team_id`, CASE WHEN (`projects`.`owner_id` = ?
    AND (CHARSET(`projects`.`owner_id`) = 'binary' OR CAST(CONVERT(`projects`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
  THEN `projects`.`name` END AS `name`, CASE WHEN 1 = 0 THEN `projects`.`budget` END AS `budget`;
-- args: 1, 1, "x", 1, 1, 1, 1, 1, 1, 1, 1
RELEASE SAVEPOINT gormown;
COMMIT;
-- result: 1 rows

-- == RETURNING [treasurer of one team]
BEGIN;
SAVEPOINT gormown;
SELECT gormown_new.column1
  FROM (SELECT -1 AS column1, NULL AS column2
    UNION ALL SELECT 0, ?) AS gormown_new STRAIGHT_JOIN `projects` ON `projects`.`id` = gormown_new.column2
  WHERE gormown_new.column1 >= 0;
-- args: 1
SELECT gormown_new.column1, CASE WHEN 1 = 0 THEN 1 ELSE 0 END, CASE WHEN ((`projects`.`owner_id` = gormown_new.column2
      AND (CHARSET(`projects`.`owner_id`) = 'binary' OR CAST(CONVERT(`projects`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column3 USING utf8mb4) AS BINARY)))
    OR (`projects`.`team_id` IN (?, ?) AND (CHARSET(`projects`.`team_id`) = 'binary'
        OR CAST(CONVERT(`projects`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY), CAST(CONVERT(? USING utf8mb4) AS BINARY)))))
  THEN 1 ELSE 0 END, CASE WHEN (((((`projects`.`owner_id` = gormown_new.column4
            AND (CHARSET(`projects`.`owner_id`) = 'binary' OR CAST(CONVERT(`projects`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column5 USING utf8mb4) AS BINARY)))
          OR (`projects`.`team_id` IN (?, ?) AND (CHARSET(`projects`.`team_id`) = 'binary'
              OR CAST(CONVERT(`projects`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY), CAST(CONVERT(? USING utf8mb4) AS BINARY)))))
        AND (`projects`.`team_id` IN (?) AND (CHARSET(`projects`.`team_id`) = 'binary'
            OR CAST(CONVERT(`projects`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY)))))) IS NOT TRUE
    OR (`projects`.`budget` IS NULL OR (`projects`.`budget` = gormown_new.column6
        AND (CHARSET(`projects`.`budget`) = 'binary' OR CAST(CONVERT(`projects`.`budget` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column7 USING utf8mb4) AS BINARY))))
    OR `projects`.`budget` <=> gormown_new.column8) THEN 1 ELSE 0 END, CONCAT_WS(',', IFNULL(HEX(CAST(`projects`.`id` AS BINARY)), '-')), `projects`.`id`
  FROM (SELECT -1 AS column1, NULL AS column2, NULL AS column3, NULL AS column4, NULL AS column5, NULL AS column6, NULL AS column7, NULL AS column8, NULL AS column9
    UNION ALL SELECT 0, ?, ?, ?, ?, ?, ?, ?, ?) AS gormown_new STRAIGHT_JOIN `projects` ON `projects`.`id` = gormown_new.column9
  WHERE gormown_new.column1 >= 0
  ORDER BY 1 FOR UPDATE;
-- args: 10, 20, 10, 20, 10, 20, 10, 20, 10, 10, 1, 1, 1, 1, 0, 0, 0, 1
ROLLBACK TO SAVEPOINT gormown;
RELEASE SAVEPOINT gormown;
ROLLBACK;
-- error: gormown: denied: update Project.Budget: the struct's zero may stand for a value that was hidden when the row was loaded; load the row again and repeat the edit; to clear the field, name it in Update
-- refusal: entity="Project" action="update" field="Budget" permission="" role="" rule=""

-- == Save of a slice [lead]
SELECT  `id`, `owner_id`, `team_id`, `name`, CASE WHEN 1 = 0 THEN `projects`.`budget` END AS `budget`
   FROM `projects`
  WHERE ((`projects`.`owner_id` = ? AND (CHARSET(`projects`.`owner_id`) = 'binary'
        OR CAST(CONVERT(`projects`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`projects`.`team_id` IN (?) AND (CHARSET(`projects`.`team_id`) = 'binary'
        OR CAST(CONVERT(`projects`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY)))))
  ORDER BY id;
-- args: 1, 1, 10, 10
BEGIN;
SAVEPOINT gormown;
SELECT gormown_new.column1
  FROM (SELECT -1 AS column1, NULL AS column2
    UNION ALL SELECT 0, ?
    UNION ALL SELECT 1, ?) AS gormown_new STRAIGHT_JOIN `projects` ON `projects`.`id` = gormown_new.column2
  WHERE gormown_new.column1 >= 0;
-- args: 1, 2
SELECT gormown_new.column1, CASE WHEN 1 = 0 THEN 1 ELSE 0 END, CASE WHEN ((`projects`.`owner_id` = gormown_new.column2
      AND (CHARSET(`projects`.`owner_id`) = 'binary' OR CAST(CONVERT(`projects`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column3 USING utf8mb4) AS BINARY)))
    OR (`projects`.`team_id` IN (?) AND (CHARSET(`projects`.`team_id`) = 'binary'
        OR CAST(CONVERT(`projects`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY)))))
  THEN 1 ELSE 0 END, CONCAT_WS(',', IFNULL(HEX(CAST(`projects`.`id` AS BINARY)), '-')), `projects`.`id`
  FROM (SELECT -1 AS column1, NULL AS column2, NULL AS column3, NULL AS column4
    UNION ALL SELECT 0, ?, ?, ?
    UNION ALL SELECT 1, ?, ?, ?) AS gormown_new STRAIGHT_JOIN `projects` ON `projects`.`id` = gormown_new.column4
  WHERE gormown_new.column1 >= 0
  ORDER BY 1 FOR UPDATE;
-- args: 10, 10, 1, 1, 1, 1, 1, 2
INSERT INTO `projects` (`owner_id`,`team_id`,`name`,`budget`,`id`)
  VALUES (?,?,?,(SELECT `gormown_stored`.`budget`
      FROM `projects` AS gormown_stored
      WHERE `gormown_stored`.`id` = ? LIMIT 1),?),(?,?,?,(SELECT `gormown_stored`.`budget`
      FROM `projects` AS gormown_stored
      WHERE `gormown_stored`.`id` = ? LIMIT 1),?)
  ON DUPLICATE KEY UPDATE `id` = CASE WHEN 1 = 0 OR CONCAT_WS(',', IFNULL(HEX(CAST(`projects`.`id` AS BINARY)), '-')) IN ('31', '32')
  AND `projects`.`id` = VALUES(`id`) THEN `projects`.`id` WHEN IF(1 = 0, 1, EXP(1000 + LENGTH(CONCAT('gormown_unjudged_conflict', CONCAT_WS(',', IFNULL(HEX(CAST(`projects`.`id` AS BINARY)), '-'))))))
  THEN `projects`.`id` END, `owner_id`=VALUES(`owner_id`),`team_id`=VALUES(`team_id`),`name`=VALUES(`name`),`budget`=CASE WHEN CONCAT_WS(',', IFNULL(HEX(CAST(`projects`.`id` AS BINARY)), '-')) IN ('31', '32')
  THEN CONCAT(`projects`.`budget`) ELSE VALUES(`budget`) END
  RETURNING `id`;
-- args: 1, 10, "site", 1, 1, 2, 10, "shop", 2, 2
RELEASE SAVEPOINT gormown;
COMMIT;
-- result: 2 rows

-- == Save of a slice [treasurer of one team]
SELECT  `id`, `owner_id`, `team_id`, `name`, CASE WHEN (`projects`.`team_id` IN (?)
    AND (CHARSET(`projects`.`team_id`) = 'binary' OR CAST(CONVERT(`projects`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY))))
  THEN `projects`.`budget` END AS `budget`
   FROM `projects`
  WHERE ((`projects`.`owner_id` = ? AND (CHARSET(`projects`.`owner_id`) = 'binary'
        OR CAST(CONVERT(`projects`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`projects`.`team_id` IN (?, ?) AND (CHARSET(`projects`.`team_id`) = 'binary'
        OR CAST(CONVERT(`projects`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY), CAST(CONVERT(? USING utf8mb4) AS BINARY)))))
  ORDER BY id;
-- args: 10, 10, 1, 1, 10, 20, 10, 20
BEGIN;
SAVEPOINT gormown;
SELECT gormown_new.column1
  FROM (SELECT -1 AS column1, NULL AS column2
    UNION ALL SELECT 0, ?
    UNION ALL SELECT 1, ?
    UNION ALL SELECT 2, ?) AS gormown_new STRAIGHT_JOIN `projects` ON `projects`.`id` = gormown_new.column2
  WHERE gormown_new.column1 >= 0;
-- args: 1, 2, 3
SELECT gormown_new.column1, CONCAT_WS(',', IFNULL(HEX(CAST(`projects`.`id` AS BINARY)), '-')), `projects`.`id`
  FROM (SELECT -1 AS column1, NULL AS column2
    UNION ALL SELECT 0, ?
    UNION ALL SELECT 1, ?
    UNION ALL SELECT 2, ?) AS gormown_new STRAIGHT_JOIN `projects` ON `projects`.`id` = gormown_new.column2
  WHERE gormown_new.column1 >= 0
  ORDER BY 1 FOR UPDATE;
-- args: 1, 2, 3
SELECT gormown_new.column1, CASE WHEN 1 = 0 THEN 1 ELSE 0 END, CASE WHEN ((`projects`.`owner_id` = gormown_new.column2
      AND (CHARSET(`projects`.`owner_id`) = 'binary' OR CAST(CONVERT(`projects`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column3 USING utf8mb4) AS BINARY)))
    OR (`projects`.`team_id` IN (?, ?) AND (CHARSET(`projects`.`team_id`) = 'binary'
        OR CAST(CONVERT(`projects`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY), CAST(CONVERT(? USING utf8mb4) AS BINARY)))))
  THEN 1 ELSE 0 END, CASE WHEN ((`projects`.`team_id` IN (?) AND (CHARSET(`projects`.`team_id`) = 'binary'
        OR CAST(CONVERT(`projects`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY))))
    OR ((`projects`.`team_id` IN (?) AND (CHARSET(`projects`.`team_id`) = 'binary'
          OR CAST(CONVERT(`projects`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY))))
      AND `projects`.`budget` <=> gormown_new.column4)) THEN 1 ELSE 0 END, CASE WHEN (`projects`.`team_id` IN (?)
    AND (CHARSET(`projects`.`team_id`) = 'binary' OR CAST(CONVERT(`projects`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY))))
  THEN 1 ELSE 0 END, CONCAT_WS(',', IFNULL(HEX(CAST(`projects`.`id` AS BINARY)), '-')), `projects`.`id`
  FROM (SELECT -1 AS column1, NULL AS column2, NULL AS column3, NULL AS column4, NULL AS column5
    UNION ALL SELECT 0, ?, ?, ?, ?
    UNION ALL SELECT 1, ?, ?, ?, ?) AS gormown_new STRAIGHT_JOIN `projects` ON `projects`.`id` = gormown_new.column5
  WHERE gormown_new.column1 >= 0
  ORDER BY 1 FOR UPDATE;
-- args: 10, 20, 10, 20, 10, 10, 10, 10, 10, 10, 1, 1, 100, 1, 1, 1, 200, 2
SELECT gormown_new.column1, CASE WHEN 1 = 0 THEN 1 ELSE 0 END, CASE WHEN ((`projects`.`owner_id` = gormown_new.column2
      AND (CHARSET(`projects`.`owner_id`) = 'binary' OR CAST(CONVERT(`projects`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column3 USING utf8mb4) AS BINARY)))
    OR (`projects`.`team_id` IN (?, ?) AND (CHARSET(`projects`.`team_id`) = 'binary'
        OR CAST(CONVERT(`projects`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY), CAST(CONVERT(? USING utf8mb4) AS BINARY)))))
  THEN 1 ELSE 0 END, CONCAT_WS(',', IFNULL(HEX(CAST(`projects`.`id` AS BINARY)), '-')), `projects`.`id`
  FROM (SELECT -1 AS column1, NULL AS column2, NULL AS column3, NULL AS column4
    UNION ALL SELECT 2, ?, ?, ?) AS gormown_new STRAIGHT_JOIN `projects` ON `projects`.`id` = gormown_new.column4
  WHERE gormown_new.column1 >= 0
  ORDER BY 1 FOR UPDATE;
-- args: 10, 20, 10, 20, 1, 1, 3
INSERT INTO `projects` (`owner_id`,`team_id`,`name`,`budget`,`id`)
  VALUES (?,?,?,?,?),(?,?,?,?,?),(?,?,?,(SELECT `gormown_stored`.`budget`
      FROM `projects` AS gormown_stored
      WHERE `gormown_stored`.`id` = ? LIMIT 1),?)
  ON DUPLICATE KEY UPDATE `id` = CASE WHEN 1 = 0 OR CONCAT_WS(',', IFNULL(HEX(CAST(`projects`.`id` AS BINARY)), '-')) IN ('31', '32', '33')
  AND `projects`.`id` = VALUES(`id`) THEN `projects`.`id` WHEN IF(1 = 0, 1, EXP(1000 + LENGTH(CONCAT('gormown_unjudged_conflict', CONCAT_WS(',', IFNULL(HEX(CAST(`projects`.`id` AS BINARY)), '-'))))))
  THEN `projects`.`id` END, `owner_id`=VALUES(`owner_id`),`team_id`=VALUES(`team_id`),`name`=VALUES(`name`),`budget`=CASE WHEN CONCAT_WS(',', IFNULL(HEX(CAST(`projects`.`id` AS BINARY)), '-')) IN ('33')
  THEN CONCAT(`projects`.`budget`) ELSE VALUES(`budget`) END
  RETURNING `id`;
-- args: 1, 10, "site", 100, 1, 2, 10, "shop", 200, 2, 3, 20, "secret", 3, 3
RELEASE SAVEPOINT gormown;
COMMIT;
-- result: 3 rows

-- == OR REPLACE [member]
BEGIN;
ROLLBACK;
-- error: gormown: statement cannot be scoped: SELECT INTO writes a table; read the rows with Find and store them with Create, or run a migration under gormown.AsSystem (AsSystem checks nothing, not even a subquery from a user's handle)
-- refusal: entity="" action="create" field="" permission="" role="" rule=""
