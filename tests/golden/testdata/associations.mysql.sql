-- == Create with children [member]
BEGIN;
INSERT INTO `projects` (`owner_id`,`team_id`,`name`,`budget`) VALUES (?,?,?,?);
-- args: 1, NULL, "new", 0
SAVEPOINT gormown;
SELECT gormown_new.column1
  FROM (SELECT -1 AS column1, (SELECT `title`
      FROM `tasks`
      WHERE false) AS column2
    UNION ALL SELECT 0, ?) AS gormown_new STRAIGHT_JOIN `tasks` ON `tasks`.`title` = gormown_new.column2
  WHERE gormown_new.column1 >= 0;
-- args: "new"
SELECT gormown_new.column1, CASE WHEN EXISTS (SELECT 1
    FROM `projects` AS gormown_a
    WHERE `gormown_a`.`id` = gormown_new.column2 AND (`gormown_a`.`owner_id` = gormown_new.column3
      AND (CHARSET(`gormown_a`.`owner_id`) = 'binary' OR CAST(CONVERT(`gormown_a`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column4 USING utf8mb4) AS BINARY))) LOCK IN SHARE MODE)
  THEN 1 ELSE 0 END
  FROM (SELECT -1 AS column1, NULL AS column2, NULL AS column3, NULL AS column4
    UNION ALL SELECT 0, ?, ?, ?) AS gormown_new
  WHERE gormown_new.column1 >= 0;
-- args: 4, 1, 1
INSERT INTO `tasks` (`owner_id`,`reviewer_id`,`team_id`,`project_id`,`title`,`number`,`kind`,`created_at`,`deleted_at`)
  VALUES (?,?,?,?,?,?,?,?,?)
  ON DUPLICATE KEY UPDATE `id` = CASE WHEN 1 = 0 THEN `tasks`.`id` WHEN IF(1 = 0, 1, EXP(1000 + LENGTH(CONCAT('gormown_unjudged_conflict', CONCAT_WS(',', IFNULL(HEX(CAST(`tasks`.`id` AS BINARY)), '-'))))))
  THEN `tasks`.`id` END, `project_id`=VALUES(`project_id`);
-- args: 1, NULL, NULL, 4, "new", 0, "", 2030-01-02T03:04:05Z, NULL
RELEASE SAVEPOINT gormown;
SELECT gormown_new.column1, CASE WHEN EXISTS (SELECT 1
    FROM `tasks` AS gormown_a
    WHERE `gormown_a`.`id` = gormown_new.column2 AND ((`gormown_a`.`owner_id` = gormown_new.column3
        AND (CHARSET(`gormown_a`.`owner_id`) = 'binary' OR CAST(CONVERT(`gormown_a`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column4 USING utf8mb4) AS BINARY)))
      OR (`gormown_a`.`reviewer_id` = gormown_new.column5 AND (CHARSET(`gormown_a`.`reviewer_id`) = 'binary'
          OR CAST(CONVERT(`gormown_a`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column6 USING utf8mb4) AS BINARY)))) LOCK IN SHARE MODE)
  THEN 1 ELSE 0 END
  FROM (SELECT -1 AS column1, NULL AS column2, NULL AS column3, NULL AS column4, NULL AS column5, NULL AS column6
    UNION ALL SELECT 0, ?, ?, ?, ?, ?) AS gormown_new
  WHERE gormown_new.column1 >= 0;
-- args: 4, 1, 1, 1, 1
INSERT INTO `comments` (`task_id`,`body`)
  VALUES (?,?)
  ON DUPLICATE KEY UPDATE `id` = CASE WHEN 1 = 0 THEN `comments`.`id` WHEN IF(1 = 0, 1, EXP(1000 + LENGTH(CONCAT('gormown_unjudged_conflict', CONCAT_WS(',', IFNULL(HEX(CAST(`comments`.`id` AS BINARY)), '-'))))))
  THEN `comments`.`id` END, `task_id`=VALUES(`task_id`);
-- args: 4, "x"
COMMIT;
-- result: 1 rows

-- == Create with a new parent [member]
BEGIN;
INSERT INTO `projects` (`owner_id`,`team_id`,`name`,`budget`)
  VALUES (?,?,?,?)
  ON DUPLICATE KEY UPDATE `id`=`id`;
-- args: 1, NULL, "new", 0
SELECT gormown_new.column1, CASE WHEN EXISTS (SELECT 1
    FROM `projects` AS gormown_a
    WHERE `gormown_a`.`id` = gormown_new.column2 AND (`gormown_a`.`owner_id` = gormown_new.column3
      AND (CHARSET(`gormown_a`.`owner_id`) = 'binary' OR CAST(CONVERT(`gormown_a`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column4 USING utf8mb4) AS BINARY))) LOCK IN SHARE MODE)
  THEN 1 ELSE 0 END
  FROM (SELECT -1 AS column1, NULL AS column2, NULL AS column3, NULL AS column4
    UNION ALL SELECT 0, ?, ?, ?) AS gormown_new
  WHERE gormown_new.column1 >= 0;
-- args: 4, 1, 1
INSERT INTO `tasks` (`owner_id`,`reviewer_id`,`team_id`,`project_id`,`title`,`number`,`kind`,`created_at`,`deleted_at`)
  VALUES (?,?,?,?,?,?,?,?,?);
-- args: 1, NULL, NULL, 4, "new", 0, "", 2030-01-02T03:04:05Z, NULL
COMMIT;
-- result: 1 rows

-- == Create with links [member]
BEGIN;
INSERT INTO `projects` (`owner_id`,`team_id`,`name`,`budget`) VALUES (?,?,?,?);
-- args: 1, NULL, "new", 0
SELECT gormown_new.column1
  FROM (SELECT -1 AS column1, NULL AS column2
    UNION ALL SELECT 0, ?) AS gormown_new STRAIGHT_JOIN `labels` ON `labels`.`id` = gormown_new.column2
  WHERE gormown_new.column1 >= 0;
-- args: 1
SELECT gormown_new.column1, CASE WHEN 1 = 1 THEN 1 ELSE 0 END, CONCAT_WS(',', IFNULL(HEX(CAST(`labels`.`id` AS BINARY)), '-')), `labels`.`id`
  FROM (SELECT -1 AS column1, NULL AS column2
    UNION ALL SELECT 0, ?) AS gormown_new STRAIGHT_JOIN `labels` ON `labels`.`id` = gormown_new.column2
  WHERE gormown_new.column1 >= 0 LOCK IN SHARE MODE;
-- args: 1
SELECT gormown_new.column1
  FROM (SELECT -1 AS column1, NULL AS column2, NULL AS column3
    UNION ALL SELECT 0, ?, ?) AS gormown_new STRAIGHT_JOIN `project_labels` ON `project_labels`.`project_id` = gormown_new.column2
  AND `project_labels`.`label_id` = gormown_new.column3
  WHERE gormown_new.column1 >= 0;
-- args: 4, 1
SELECT gormown_new.column1, CASE WHEN EXISTS (SELECT 1
    FROM `projects` AS gormown_a
    WHERE `gormown_a`.`id` = gormown_new.column2 AND (`gormown_a`.`owner_id` = gormown_new.column3
      AND (CHARSET(`gormown_a`.`owner_id`) = 'binary' OR CAST(CONVERT(`gormown_a`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column4 USING utf8mb4) AS BINARY))) LOCK IN SHARE MODE)
  THEN 1 ELSE 0 END
  FROM (SELECT -1 AS column1, NULL AS column2, NULL AS column3, NULL AS column4
    UNION ALL SELECT 0, ?, ?, ?) AS gormown_new
  WHERE gormown_new.column1 >= 0;
-- args: 4, 1, 1
INSERT INTO `project_labels` (`project_id`,`label_id`)
  VALUES (?,?)
  ON DUPLICATE KEY UPDATE `project_id`=`project_id`;
-- args: 4, 1
COMMIT;
-- result: 1 rows

-- == FullSaveAssociations [member]
BEGIN;
UPDATE `tasks`
  SET `title`=?
  WHERE  ((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))
  AND (`tasks`.`deleted_at` IS NULL AND `id` = ?);
-- args: "x", 1, 1, 1, 1, 1
SAVEPOINT gormown;
SELECT gormown_new.column1
  FROM (SELECT -1 AS column1, NULL AS column2
    UNION ALL SELECT 0, ?) AS gormown_new STRAIGHT_JOIN `comments` ON `comments`.`id` = gormown_new.column2
  WHERE gormown_new.column1 >= 0;
-- args: 1
SELECT gormown_new.column1, CASE WHEN (EXISTS (SELECT 1
      FROM `tasks` AS gormown_a
      WHERE `gormown_a`.`id` = `comments`.`task_id` AND ((`gormown_a`.`owner_id` = gormown_new.column2
          AND (CHARSET(`gormown_a`.`owner_id`) = 'binary' OR CAST(CONVERT(`gormown_a`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column3 USING utf8mb4) AS BINARY)))
        OR (`gormown_a`.`reviewer_id` = gormown_new.column4 AND (CHARSET(`gormown_a`.`reviewer_id`) = 'binary'
            OR CAST(CONVERT(`gormown_a`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column5 USING utf8mb4) AS BINARY)))) LOCK IN SHARE MODE)
    AND `comments`.`task_id` <=> gormown_new.column6 AND CAST(CONVERT(`comments`.`body` USING utf8mb4) AS BINARY) <=> CAST(CONVERT(gormown_new.column7 USING utf8mb4) AS BINARY))
  THEN 1 ELSE 0 END, CASE WHEN (EXISTS (SELECT 1
      FROM `tasks` AS gormown_a
      WHERE `gormown_a`.`id` = `comments`.`task_id` AND ((`gormown_a`.`owner_id` = gormown_new.column8
          AND (CHARSET(`gormown_a`.`owner_id`) = 'binary' OR CAST(CONVERT(`gormown_a`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column9 USING utf8mb4) AS BINARY)))
        OR (`gormown_a`.`reviewer_id` = gormown_new.column10 AND (CHARSET(`gormown_a`.`reviewer_id`) = 'binary'
            OR CAST(CONVERT(`gormown_a`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column11 USING utf8mb4) AS BINARY)))) LOCK IN SHARE MODE)
    OR ((EXISTS (SELECT 1
          FROM `tasks` AS gormown_a
          WHERE `gormown_a`.`id` = `comments`.`task_id` AND ((`gormown_a`.`owner_id` = gormown_new.column12
              AND (CHARSET(`gormown_a`.`owner_id`) = 'binary' OR CAST(CONVERT(`gormown_a`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column13 USING utf8mb4) AS BINARY)))
            OR (`gormown_a`.`reviewer_id` = gormown_new.column14 AND (CHARSET(`gormown_a`.`reviewer_id`) = 'binary'
                OR CAST(CONVERT(`gormown_a`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column15 USING utf8mb4) AS BINARY)))) LOCK IN SHARE MODE)
        AND (EXISTS (SELECT 1
            FROM `tasks` AS gormown_a
            WHERE `gormown_a`.`id` = `comments`.`task_id` AND ((`gormown_a`.`owner_id` = gormown_new.column16
                AND (CHARSET(`gormown_a`.`owner_id`) = 'binary' OR CAST(CONVERT(`gormown_a`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column17 USING utf8mb4) AS BINARY)))
              OR (`gormown_a`.`reviewer_id` = gormown_new.column18 AND (CHARSET(`gormown_a`.`reviewer_id`) = 'binary'
                  OR CAST(CONVERT(`gormown_a`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column19 USING utf8mb4) AS BINARY)))) LOCK IN SHARE MODE)) IS NOT TRUE)) IS NOT TRUE)
  THEN 1 ELSE 0 END, CASE WHEN (EXISTS (SELECT 1
      FROM `tasks` AS gormown_a
      WHERE `gormown_a`.`id` = `comments`.`task_id` AND ((`gormown_a`.`owner_id` = gormown_new.column20
          AND (CHARSET(`gormown_a`.`owner_id`) = 'binary' OR CAST(CONVERT(`gormown_a`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column21 USING utf8mb4) AS BINARY)))
        OR (`gormown_a`.`reviewer_id` = gormown_new.column22 AND (CHARSET(`gormown_a`.`reviewer_id`) = 'binary'
            OR CAST(CONVERT(`gormown_a`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column23 USING utf8mb4) AS BINARY)))) LOCK IN SHARE MODE)
    OR ((EXISTS (SELECT 1
          FROM `tasks` AS gormown_a
          WHERE `gormown_a`.`id` = `comments`.`task_id` AND ((`gormown_a`.`owner_id` = gormown_new.column24
              AND (CHARSET(`gormown_a`.`owner_id`) = 'binary' OR CAST(CONVERT(`gormown_a`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column25 USING utf8mb4) AS BINARY)))
            OR (`gormown_a`.`reviewer_id` = gormown_new.column26 AND (CHARSET(`gormown_a`.`reviewer_id`) = 'binary'
                OR CAST(CONVERT(`gormown_a`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column27 USING utf8mb4) AS BINARY)))) LOCK IN SHARE MODE)
        AND (EXISTS (SELECT 1
            FROM `tasks` AS gormown_a
            WHERE `gormown_a`.`id` = `comments`.`task_id` AND ((`gormown_a`.`owner_id` = gormown_new.column28
                AND (CHARSET(`gormown_a`.`owner_id`) = 'binary' OR CAST(CONVERT(`gormown_a`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column29 USING utf8mb4) AS BINARY)))
              OR (`gormown_a`.`reviewer_id` = gormown_new.column30 AND (CHARSET(`gormown_a`.`reviewer_id`) = 'binary'
                  OR CAST(CONVERT(`gormown_a`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column31 USING utf8mb4) AS BINARY)))) LOCK IN SHARE MODE)) IS NOT TRUE)) IS NOT TRUE)
  THEN 1 ELSE 0 END, CASE WHEN EXISTS (SELECT 1
    FROM `tasks` AS gormown_a
    WHERE `gormown_a`.`id` = `comments`.`task_id` AND ((`gormown_a`.`owner_id` = gormown_new.column32
        AND (CHARSET(`gormown_a`.`owner_id`) = 'binary' OR CAST(CONVERT(`gormown_a`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column33 USING utf8mb4) AS BINARY)))
      OR (`gormown_a`.`reviewer_id` = gormown_new.column34 AND (CHARSET(`gormown_a`.`reviewer_id`) = 'binary'
          OR CAST(CONVERT(`gormown_a`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column35 USING utf8mb4) AS BINARY)))) LOCK IN SHARE MODE)
  THEN 1 ELSE 0 END, CASE WHEN (EXISTS (SELECT 1
      FROM `tasks` AS gormown_a
      WHERE `gormown_a`.`id` = `comments`.`task_id` AND ((`gormown_a`.`owner_id` = gormown_new.column36
          AND (CHARSET(`gormown_a`.`owner_id`) = 'binary' OR CAST(CONVERT(`gormown_a`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column37 USING utf8mb4) AS BINARY)))
        OR (`gormown_a`.`reviewer_id` = gormown_new.column38 AND (CHARSET(`gormown_a`.`reviewer_id`) = 'binary'
            OR CAST(CONVERT(`gormown_a`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column39 USING utf8mb4) AS BINARY)))) LOCK IN SHARE MODE)
    AND EXISTS (SELECT 1
      FROM `tasks` AS gormown_a
      WHERE `gormown_a`.`id` = gormown_new.column40 AND ((`gormown_a`.`owner_id` = gormown_new.column41
          AND (CHARSET(`gormown_a`.`owner_id`) = 'binary' OR CAST(CONVERT(`gormown_a`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column42 USING utf8mb4) AS BINARY)))
        OR (`gormown_a`.`reviewer_id` = gormown_new.column43 AND (CHARSET(`gormown_a`.`reviewer_id`) = 'binary'
            OR CAST(CONVERT(`gormown_a`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column44 USING utf8mb4) AS BINARY)))) LOCK IN SHARE MODE))
  THEN 1 ELSE 0 END, CASE WHEN (`comments`.`task_id` <=> gormown_new.column45
    OR EXISTS (SELECT 1
      FROM `tasks` AS gormown_a
      WHERE `gormown_a`.`id` = gormown_new.column46 AND ((`gormown_a`.`owner_id` = gormown_new.column47
          AND (CHARSET(`gormown_a`.`owner_id`) = 'binary' OR CAST(CONVERT(`gormown_a`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column48 USING utf8mb4) AS BINARY)))
        OR (`gormown_a`.`reviewer_id` = gormown_new.column49 AND (CHARSET(`gormown_a`.`reviewer_id`) = 'binary'
            OR CAST(CONVERT(`gormown_a`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column50 USING utf8mb4) AS BINARY)))) LOCK IN SHARE MODE))
  THEN 1 ELSE 0 END, CONCAT_WS(',', IFNULL(HEX(CAST(`comments`.`id` AS BINARY)), '-')), `comments`.`id`
  FROM (SELECT -1 AS column1, NULL AS column2, NULL AS column3, NULL AS column4, NULL AS column5, NULL AS column6,
    (SELECT `body`
      FROM `comments`
      WHERE false) AS column7, NULL AS column8, NULL AS column9, NULL AS column10, NULL AS column11, NULL AS column12, NULL AS column13, NULL AS column14, NULL AS column15, NULL AS column16, NULL AS column17, NULL AS column18, NULL AS column19, NULL AS column20, NULL AS column21, NULL AS column22, NULL AS column23, NULL AS column24, NULL AS column25, NULL AS column26, NULL AS column27, NULL AS column28, NULL AS column29, NULL AS column30, NULL AS column31, NULL AS column32, NULL AS column33, NULL AS column34, NULL AS column35, NULL AS column36, NULL AS column37, NULL AS column38, NULL AS column39, NULL AS column40, NULL AS column41, NULL AS column42, NULL AS column43, NULL AS column44, NULL AS column45, NULL AS column46, NULL AS column47, NULL AS column48, NULL AS column49, NULL AS column50, NULL AS column51
    UNION ALL SELECT 0, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?) AS gormown_new STRAIGHT_JOIN `comments` ON `comments`.`id` = gormown_new.column51
  WHERE gormown_new.column1 >= 0
  ORDER BY 1 FOR UPDATE;
-- args: 1, 1, 1, 1, 1, "x", 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1
INSERT INTO `comments` (`task_id`,`body`,`id`)
  VALUES (?,?,?)
  ON DUPLICATE KEY UPDATE `id` = CASE WHEN 1 = 0 OR CONCAT_WS(',', IFNULL(HEX(CAST(`comments`.`id` AS BINARY)), '-')) IN ('31')
  AND `comments`.`id` = VALUES(`id`) THEN `comments`.`id` WHEN IF(1 = 0, 1, EXP(1000 + LENGTH(CONCAT('gormown_unjudged_conflict', CONCAT_WS(',', IFNULL(HEX(CAST(`comments`.`id` AS BINARY)), '-'))))))
  THEN `comments`.`id` END, `task_id`=VALUES(`task_id`),`body`=VALUES(`body`);
-- args: 1, "x", 1
RELEASE SAVEPOINT gormown;
COMMIT;
-- result: 1 rows

-- == Find [member]
SELECT * FROM `tasks`
  WHERE ((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))
  AND (`tasks`.`project_id` = ? AND `tasks`.`deleted_at` IS NULL);
-- args: 1, 1, 1, 1, 1
-- result: ok

-- == Find through links [member]
SELECT `labels`.`id`,`labels`.`name`
  FROM `labels` JOIN `project_labels` ON  EXISTS (SELECT 1
    FROM `projects` AS gormown_a
    WHERE `gormown_a`.`id` = `project_labels`.`project_id` AND (`gormown_a`.`owner_id` = ?
      AND (CHARSET(`gormown_a`.`owner_id`) = 'binary' OR CAST(CONVERT(`gormown_a`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))
  AND (`project_labels`.`label_id` = `labels`.`id` AND `project_labels`.`project_id` = ?);
-- args: 1, 1, 1
-- result: ok

-- == Append [member]
BEGIN;
SAVEPOINT gormown;
SELECT gormown_new.column1
  FROM (SELECT -1 AS column1, (SELECT `title`
      FROM `tasks`
      WHERE false) AS column2
    UNION ALL SELECT 0, ?) AS gormown_new STRAIGHT_JOIN `tasks` ON `tasks`.`title` = gormown_new.column2
  WHERE gormown_new.column1 >= 0;
-- args: "new"
SELECT gormown_new.column1, CASE WHEN EXISTS (SELECT 1
    FROM `projects` AS gormown_a
    WHERE `gormown_a`.`id` = gormown_new.column2 AND (`gormown_a`.`owner_id` = gormown_new.column3
      AND (CHARSET(`gormown_a`.`owner_id`) = 'binary' OR CAST(CONVERT(`gormown_a`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column4 USING utf8mb4) AS BINARY))) LOCK IN SHARE MODE)
  THEN 1 ELSE 0 END
  FROM (SELECT -1 AS column1, NULL AS column2, NULL AS column3, NULL AS column4
    UNION ALL SELECT 0, ?, ?, ?) AS gormown_new
  WHERE gormown_new.column1 >= 0;
-- args: 1, 1, 1
INSERT INTO `tasks` (`owner_id`,`reviewer_id`,`team_id`,`project_id`,`title`,`number`,`kind`,`created_at`,`deleted_at`)
  VALUES (?,?,?,?,?,?,?,?,?)
  ON DUPLICATE KEY UPDATE `id` = CASE WHEN 1 = 0 THEN `tasks`.`id` WHEN IF(1 = 0, 1, EXP(1000 + LENGTH(CONCAT('gormown_unjudged_conflict', CONCAT_WS(',', IFNULL(HEX(CAST(`tasks`.`id` AS BINARY)), '-'))))))
  THEN `tasks`.`id` END, `project_id`=VALUES(`project_id`);
-- args: 1, NULL, NULL, 1, "new", 0, "", 2030-01-02T03:04:05Z, NULL
RELEASE SAVEPOINT gormown;
COMMIT;
-- result: ok

-- == Append a row out of reach [member]
BEGIN;
SAVEPOINT gormown;
SELECT gormown_new.column1
  FROM (SELECT -1 AS column1, NULL AS column2
    UNION ALL SELECT 0, ?) AS gormown_new STRAIGHT_JOIN `tasks` ON `tasks`.`id` = gormown_new.column2
  WHERE gormown_new.column1 >= 0;
-- args: 3
SELECT gormown_new.column1, CASE WHEN (((`tasks`.`owner_id` = gormown_new.column2
        AND (CHARSET(`tasks`.`owner_id`) = 'binary' OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column3 USING utf8mb4) AS BINARY)))
      OR (`tasks`.`reviewer_id` = gormown_new.column4 AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
          OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column5 USING utf8mb4) AS BINARY))))
    AND `tasks`.`project_id` <=> gormown_new.column6) THEN 1 ELSE 0 END, CASE WHEN ((`tasks`.`owner_id` = gormown_new.column7
      AND (CHARSET(`tasks`.`owner_id`) = 'binary' OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column8 USING utf8mb4) AS BINARY)))
    OR (`tasks`.`reviewer_id` = gormown_new.column9 AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column10 USING utf8mb4) AS BINARY))))
  THEN 1 ELSE 0 END, CASE WHEN (`tasks`.`project_id` <=> gormown_new.column11
    OR EXISTS (SELECT 1
      FROM `projects` AS gormown_a
      WHERE `gormown_a`.`id` = gormown_new.column12 AND (`gormown_a`.`owner_id` = gormown_new.column13
        AND (CHARSET(`gormown_a`.`owner_id`) = 'binary' OR CAST(CONVERT(`gormown_a`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column14 USING utf8mb4) AS BINARY))) LOCK IN SHARE MODE))
  THEN 1 ELSE 0 END, CONCAT_WS(',', IFNULL(HEX(CAST(`tasks`.`id` AS BINARY)), '-')), `tasks`.`id`
  FROM (SELECT -1 AS column1, NULL AS column2, NULL AS column3, NULL AS column4, NULL AS column5, NULL AS column6, NULL AS column7, NULL AS column8, NULL AS column9, NULL AS column10, NULL AS column11, NULL AS column12, NULL AS column13, NULL AS column14, NULL AS column15
    UNION ALL SELECT 0, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?) AS gormown_new STRAIGHT_JOIN `tasks` ON `tasks`.`id` = gormown_new.column15
  WHERE gormown_new.column1 >= 0
  ORDER BY 1 FOR UPDATE;
-- args: 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 3
ROLLBACK TO SAVEPOINT gormown;
RELEASE SAVEPOINT gormown;
ROLLBACK;
-- error: gormown: denied: update Task: the row is beyond the caller's grants to update; it takes TABLE_Task_UPDATE_SYSTEM, or TABLE_Task_UPDATE_TEAM for a row of the caller's teams
-- refusal: entity="Task" action="update" field="" permission="TABLE_Task_UPDATE_SYSTEM" role="" rule=""

-- == Replace [lead]
BEGIN;
SAVEPOINT gormown;
SELECT gormown_new.column1
  FROM (SELECT -1 AS column1, NULL AS column2
    UNION ALL SELECT 0, ?) AS gormown_new STRAIGHT_JOIN `tasks` ON `tasks`.`id` = gormown_new.column2
  WHERE gormown_new.column1 >= 0;
-- args: 2
SELECT gormown_new.column1, CASE WHEN (((`tasks`.`owner_id` = gormown_new.column2
        AND (CHARSET(`tasks`.`owner_id`) = 'binary' OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column3 USING utf8mb4) AS BINARY)))
      OR (`tasks`.`reviewer_id` = gormown_new.column4 AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
          OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column5 USING utf8mb4) AS BINARY)))
      OR (`tasks`.`team_id` IN (?) AND (CHARSET(`tasks`.`team_id`) = 'binary'
          OR CAST(CONVERT(`tasks`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY)))))
    AND `tasks`.`project_id` <=> gormown_new.column6) THEN 1 ELSE 0 END, CASE WHEN ((`tasks`.`owner_id` = gormown_new.column7
      AND (CHARSET(`tasks`.`owner_id`) = 'binary' OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column8 USING utf8mb4) AS BINARY)))
    OR (`tasks`.`reviewer_id` = gormown_new.column9 AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column10 USING utf8mb4) AS BINARY)))
    OR (`tasks`.`team_id` IN (?) AND (CHARSET(`tasks`.`team_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY)))))
  THEN 1 ELSE 0 END, CASE WHEN (`tasks`.`project_id` <=> gormown_new.column11
    OR EXISTS (SELECT 1
      FROM `projects` AS gormown_a
      WHERE `gormown_a`.`id` = gormown_new.column12 AND ((`gormown_a`.`owner_id` = gormown_new.column13
          AND (CHARSET(`gormown_a`.`owner_id`) = 'binary' OR CAST(CONVERT(`gormown_a`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column14 USING utf8mb4) AS BINARY)))
        OR (`gormown_a`.`team_id` IN (?) AND (CHARSET(`gormown_a`.`team_id`) = 'binary'
            OR CAST(CONVERT(`gormown_a`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY))))) LOCK IN SHARE MODE))
  THEN 1 ELSE 0 END, CONCAT_WS(',', IFNULL(HEX(CAST(`tasks`.`id` AS BINARY)), '-')), `tasks`.`id`
  FROM (SELECT -1 AS column1, NULL AS column2, NULL AS column3, NULL AS column4, NULL AS column5, NULL AS column6, NULL AS column7, NULL AS column8, NULL AS column9, NULL AS column10, NULL AS column11, NULL AS column12, NULL AS column13, NULL AS column14, NULL AS column15
    UNION ALL SELECT 0, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?) AS gormown_new STRAIGHT_JOIN `tasks` ON `tasks`.`id` = gormown_new.column15
  WHERE gormown_new.column1 >= 0
  ORDER BY 1 FOR UPDATE;
-- args: 10, 10, 10, 10, 10, 10, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 2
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
      WHERE `gormown_stored`.`id` = ? LIMIT 1),(SELECT `gormown_stored`.`deleted_at`
      FROM `tasks` AS gormown_stored
      WHERE `gormown_stored`.`id` = ? LIMIT 1),?)
  ON DUPLICATE KEY UPDATE `id` = CASE WHEN 1 = 0 OR CONCAT_WS(',', IFNULL(HEX(CAST(`tasks`.`id` AS BINARY)), '-')) IN ('32')
  AND `tasks`.`id` = VALUES(`id`) THEN `tasks`.`id` WHEN IF(1 = 0, 1, EXP(1000 + LENGTH(CONCAT('gormown_unjudged_conflict', CONCAT_WS(',', IFNULL(HEX(CAST(`tasks`.`id` AS BINARY)), '-'))))))
  THEN `tasks`.`id` END, `project_id`=VALUES(`project_id`);
-- args: 2, 2, 2, 1, "build", 2, 2, 2, 2, 2
RELEASE SAVEPOINT gormown;
COMMIT;
BEGIN;
UPDATE `tasks`
  SET `project_id`=?
  WHERE  ((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`tasks`.`team_id` IN (?) AND (CHARSET(`tasks`.`team_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY)))))
  AND (`tasks`.`id` <> ? AND `tasks`.`project_id` = ? AND `tasks`.`deleted_at` IS NULL);
-- args: NULL, 1, 1, 1, 1, 10, 10, 2, 1
COMMIT;
-- result: ok

-- == Clear [member]
BEGIN;
UPDATE `tasks`
  SET `project_id`=?
  WHERE  ((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))
  AND (`tasks`.`project_id` = ? AND `tasks`.`deleted_at` IS NULL);
-- args: NULL, 1, 1, 1, 1, 1
COMMIT;
-- result: ok

-- == Append a link [member]
BEGIN;
SELECT gormown_new.column1
  FROM (SELECT -1 AS column1, NULL AS column2
    UNION ALL SELECT 0, ?) AS gormown_new STRAIGHT_JOIN `labels` ON `labels`.`id` = gormown_new.column2
  WHERE gormown_new.column1 >= 0;
-- args: 2
SELECT gormown_new.column1, CASE WHEN 1 = 1 THEN 1 ELSE 0 END, CONCAT_WS(',', IFNULL(HEX(CAST(`labels`.`id` AS BINARY)), '-')), `labels`.`id`
  FROM (SELECT -1 AS column1, NULL AS column2
    UNION ALL SELECT 0, ?) AS gormown_new STRAIGHT_JOIN `labels` ON `labels`.`id` = gormown_new.column2
  WHERE gormown_new.column1 >= 0 LOCK IN SHARE MODE;
-- args: 2
SELECT gormown_new.column1
  FROM (SELECT -1 AS column1, NULL AS column2, NULL AS column3
    UNION ALL SELECT 0, ?, ?) AS gormown_new STRAIGHT_JOIN `project_labels` ON `project_labels`.`project_id` = gormown_new.column2
  AND `project_labels`.`label_id` = gormown_new.column3
  WHERE gormown_new.column1 >= 0;
-- args: 1, 2
SELECT gormown_new.column1, CASE WHEN EXISTS (SELECT 1
    FROM `projects` AS gormown_a
    WHERE `gormown_a`.`id` = gormown_new.column2 AND (`gormown_a`.`owner_id` = gormown_new.column3
      AND (CHARSET(`gormown_a`.`owner_id`) = 'binary' OR CAST(CONVERT(`gormown_a`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column4 USING utf8mb4) AS BINARY))) LOCK IN SHARE MODE)
  THEN 1 ELSE 0 END
  FROM (SELECT -1 AS column1, NULL AS column2, NULL AS column3, NULL AS column4
    UNION ALL SELECT 0, ?, ?, ?) AS gormown_new
  WHERE gormown_new.column1 >= 0;
-- args: 1, 1, 1
INSERT INTO `project_labels` (`project_id`,`label_id`)
  VALUES (?,?)
  ON DUPLICATE KEY UPDATE `project_id`=`project_id`;
-- args: 1, 2
COMMIT;
-- result: ok

-- == Append a link to a row out of reach [member]
BEGIN;
SELECT gormown_new.column1
  FROM (SELECT -1 AS column1, NULL AS column2
    UNION ALL SELECT 0, ?) AS gormown_new STRAIGHT_JOIN `labels` ON `labels`.`id` = gormown_new.column2
  WHERE gormown_new.column1 >= 0;
-- args: 2
SELECT gormown_new.column1, CASE WHEN 1 = 1 THEN 1 ELSE 0 END, CONCAT_WS(',', IFNULL(HEX(CAST(`labels`.`id` AS BINARY)), '-')), `labels`.`id`
  FROM (SELECT -1 AS column1, NULL AS column2
    UNION ALL SELECT 0, ?) AS gormown_new STRAIGHT_JOIN `labels` ON `labels`.`id` = gormown_new.column2
  WHERE gormown_new.column1 >= 0 LOCK IN SHARE MODE;
-- args: 2
SELECT gormown_new.column1
  FROM (SELECT -1 AS column1, NULL AS column2, NULL AS column3
    UNION ALL SELECT 0, ?, ?) AS gormown_new STRAIGHT_JOIN `project_labels` ON `project_labels`.`project_id` = gormown_new.column2
  AND `project_labels`.`label_id` = gormown_new.column3
  WHERE gormown_new.column1 >= 0;
-- args: 3, 2
SELECT gormown_new.column1, CASE WHEN EXISTS (SELECT 1
    FROM `projects` AS gormown_a
    WHERE `gormown_a`.`id` = gormown_new.column2 AND (`gormown_a`.`owner_id` = gormown_new.column3
      AND (CHARSET(`gormown_a`.`owner_id`) = 'binary' OR CAST(CONVERT(`gormown_a`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column4 USING utf8mb4) AS BINARY))) LOCK IN SHARE MODE)
  THEN 1 ELSE 0 END
  FROM (SELECT -1 AS column1, NULL AS column2, NULL AS column3, NULL AS column4
    UNION ALL SELECT 0, ?, ?, ?) AS gormown_new
  WHERE gormown_new.column1 >= 0;
-- args: 3, 1, 1
ROLLBACK;
-- error: gormown: denied: create project_labels: the caller may not change this link; it takes update on the Project and read on the Label
-- refusal: entity="project_labels" action="create" field="" permission="" role="" rule=""

-- == Replace links [member]
BEGIN;
SELECT gormown_new.column1
  FROM (SELECT -1 AS column1, NULL AS column2
    UNION ALL SELECT 0, ?) AS gormown_new STRAIGHT_JOIN `labels` ON `labels`.`id` = gormown_new.column2
  WHERE gormown_new.column1 >= 0;
-- args: 2
SELECT gormown_new.column1, CASE WHEN 1 = 1 THEN 1 ELSE 0 END, CONCAT_WS(',', IFNULL(HEX(CAST(`labels`.`id` AS BINARY)), '-')), `labels`.`id`
  FROM (SELECT -1 AS column1, NULL AS column2
    UNION ALL SELECT 0, ?) AS gormown_new STRAIGHT_JOIN `labels` ON `labels`.`id` = gormown_new.column2
  WHERE gormown_new.column1 >= 0 LOCK IN SHARE MODE;
-- args: 2
SELECT gormown_new.column1
  FROM (SELECT -1 AS column1, NULL AS column2, NULL AS column3
    UNION ALL SELECT 0, ?, ?) AS gormown_new STRAIGHT_JOIN `project_labels` ON `project_labels`.`project_id` = gormown_new.column2
  AND `project_labels`.`label_id` = gormown_new.column3
  WHERE gormown_new.column1 >= 0;
-- args: 1, 2
SELECT gormown_new.column1, CASE WHEN EXISTS (SELECT 1
    FROM `projects` AS gormown_a
    WHERE `gormown_a`.`id` = gormown_new.column2 AND (`gormown_a`.`owner_id` = gormown_new.column3
      AND (CHARSET(`gormown_a`.`owner_id`) = 'binary' OR CAST(CONVERT(`gormown_a`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column4 USING utf8mb4) AS BINARY))) LOCK IN SHARE MODE)
  THEN 1 ELSE 0 END
  FROM (SELECT -1 AS column1, NULL AS column2, NULL AS column3, NULL AS column4
    UNION ALL SELECT 0, ?, ?, ?) AS gormown_new
  WHERE gormown_new.column1 >= 0;
-- args: 1, 1, 1
INSERT INTO `project_labels` (`project_id`,`label_id`)
  VALUES (?,?)
  ON DUPLICATE KEY UPDATE `project_id`=`project_id`;
-- args: 1, 2
COMMIT;
BEGIN;
DELETE FROM `project_labels`
  WHERE  EXISTS (SELECT 1
    FROM `projects` AS gormown_a
    WHERE `gormown_a`.`id` = `project_labels`.`project_id` AND (`gormown_a`.`owner_id` = ?
      AND (CHARSET(`gormown_a`.`owner_id`) = 'binary' OR CAST(CONVERT(`gormown_a`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))
  AND (`project_labels`.`project_id` = ? AND `project_labels`.`label_id` <> ?);
-- args: 1, 1, 1, 2
COMMIT;
-- result: ok

-- == Delete a link [member]
BEGIN;
DELETE FROM `project_labels`
  WHERE  EXISTS (SELECT 1
    FROM `projects` AS gormown_a
    WHERE `gormown_a`.`id` = `project_labels`.`project_id` AND (`gormown_a`.`owner_id` = ?
      AND (CHARSET(`gormown_a`.`owner_id`) = 'binary' OR CAST(CONVERT(`gormown_a`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))
  AND (`project_labels`.`project_id` = ? AND `project_labels`.`label_id` = ?);
-- args: 1, 1, 1, 1
COMMIT;
-- result: ok
