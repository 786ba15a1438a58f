-- == a condition that could fail [member]
SELECT * FROM `tasks`
  WHERE ((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))
  AND (100 / number > 1 AND `tasks`.`deleted_at` IS NULL);
-- args: 1, 1, 1, 1
-- result: 1 rows

-- == a read that fails [member]
SELECT * FROM `tasks`
  WHERE ((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))
  AND (abs(-9223372036854775807 - tasks.number) > 0 AND `tasks`.`deleted_at` IS NULL);
-- args: 1, 1, 1, 1
SELECT * FROM `tasks`
  WHERE ((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))
  AND CASE WHEN ((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))
  THEN (abs(-9223372036854775807 - tasks.number) > 0 AND `tasks`.`deleted_at` IS NULL) END;
-- args: 1, 1, 1, 1, 1, 1, 1, 1
-- error: Error 1690

-- == a read that fails [auditor]
SELECT * FROM `tasks` WHERE abs(-9223372036854775807 - tasks.number) > 0 AND `tasks`.`deleted_at` IS NULL;
-- error: Error 1690

-- == a read that fails in a transaction [member]
BEGIN;
SELECT * FROM `tasks`
  WHERE ((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))
  AND (abs(-9223372036854775807 - tasks.number) > 0 AND `tasks`.`deleted_at` IS NULL);
-- args: 1, 1, 1, 1
SELECT * FROM `tasks`
  WHERE ((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))
  AND CASE WHEN ((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))
  THEN (abs(-9223372036854775807 - tasks.number) > 0 AND `tasks`.`deleted_at` IS NULL) END;
-- args: 1, 1, 1, 1, 1, 1, 1, 1
ROLLBACK;
-- error: Error 1690

-- == a join that fails [member]
SELECT `projects`.`id`,`projects`.`owner_id`,`projects`.`team_id`,`projects`.`name`,
  CASE WHEN 1 = 0 THEN `projects`.`budget` END AS `budget`
   FROM `projects` JOIN tasks ON  ((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))
  AND (tasks.project_id = projects.id AND abs(-9223372036854775807 - tasks.number) > 0)
  WHERE (`projects`.`owner_id` = ? AND (CHARSET(`projects`.`owner_id`) = 'binary'
      OR CAST(CONVERT(`projects`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))) ;
-- args: 1, 1, 1, 1, 1, 1
SELECT `projects`.`id`,`projects`.`owner_id`,`projects`.`team_id`,`projects`.`name`,`projects`.`budget`
  FROM  (SELECT `projects`.`id` AS `id`, `projects`.`owner_id` AS `owner_id`, `projects`.`team_id` AS `team_id`, `projects`.`name` AS `name`,
    CASE WHEN 1 = 0 THEN `projects`.`budget` END AS `budget`
    FROM `projects` AS `projects`
    WHERE (`projects`.`owner_id` = ? AND (CHARSET(`projects`.`owner_id`) = 'binary'
        OR CAST(CONVERT(`projects`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))) LIMIT 18446744073709551615) AS `projects`  JOIN  (SELECT *
    FROM tasks AS `tasks`
    WHERE ((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
          OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
      OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
          OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))) LIMIT 18446744073709551615) AS `tasks`  ON tasks.project_id = projects.id
  AND abs(-9223372036854775807 - tasks.number) > 0;
-- args: 1, 1, 1, 1, 1, 1
-- error: Error 1690

-- == an update that fails [member]
BEGIN;
UPDATE `tasks`
  SET `title`=?
  WHERE  ((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))
  AND (abs(-9223372036854775807 - tasks.number) > 0 AND `tasks`.`deleted_at` IS NULL);
-- args: "x", 1, 1, 1, 1
UPDATE `tasks`
  SET `title`=?
  WHERE  ((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))
  AND CASE WHEN ((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))
  THEN CASE WHEN (abs(-9223372036854775807 - tasks.number) > 0 AND `tasks`.`deleted_at` IS NULL)
  THEN 1 = 1 END END;
-- args: "x", 1, 1, 1, 1, 1, 1, 1, 1
ROLLBACK;
-- error: Error 1690

-- == a delete that fails [member]
BEGIN;
UPDATE `tasks`
  SET `deleted_at`=?
  WHERE  ((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))
  AND (abs(-9223372036854775807 - tasks.number) > 0 AND `tasks`.`deleted_at` IS NULL);
-- args: 2030-01-02T03:04:05Z, 1, 1, 1, 1
UPDATE `tasks`
  SET `deleted_at`=?
  WHERE  ((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))
  AND CASE WHEN ((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))
  THEN CASE WHEN (abs(-9223372036854775807 - tasks.number) > 0 AND `tasks`.`deleted_at` IS NULL)
  THEN 1 = 1 END END;
-- args: 2030-01-02T03:04:05Z, 1, 1, 1, 1, 1, 1, 1, 1
ROLLBACK;
-- error: Error 1690

-- == a unique key of a row out of reach [member]
BEGIN;
INSERT INTO `tasks` (`owner_id`,`reviewer_id`,`team_id`,`project_id`,`title`,`number`,`kind`,`created_at`,`deleted_at`)
  VALUES (?,?,?,?,?,?,?,?,?)
  RETURNING `id`;
-- args: 1, NULL, NULL, NULL, "plot", 0, "", 2030-01-02T03:04:05Z, NULL
ROLLBACK;
-- error: Error 1062
