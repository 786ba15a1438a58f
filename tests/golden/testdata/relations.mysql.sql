-- == by key [editor]
SELECT * FROM `tasks`
  WHERE EXISTS (SELECT 1
    FROM `projects` AS gormown_r0
    WHERE `tasks`.`project_id` = `gormown_r0`.`id` AND (EXISTS (SELECT 1
        FROM `tasks` AS gormown_r1
        WHERE `gormown_r0`.`id` = `gormown_r1`.`project_id` AND ((`gormown_r1`.`deleted_at` IS NULL
            OR `gormown_r1`.`deleted_at` < '0001-01-01 00:00:01') AND (`gormown_r1`.`team_id` IN (?)
            AND (CHARSET(`gormown_r1`.`team_id`) = 'binary' OR CAST(CONVERT(`gormown_r1`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY))))))
      AND (EXISTS (SELECT 1
          FROM `project_labels` AS gormown_r1
          WHERE `gormown_r0`.`id` = `gormown_r1`.`project_id` AND EXISTS (SELECT 1
            FROM `labels` AS gormown_r2
            WHERE `gormown_r1`.`label_id` = `gormown_r2`.`id` AND (`gormown_r2`.`name` = ?
              AND (CAST(CONVERT(`gormown_r2`.`name` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))))) IS NOT TRUE))
  AND (`tasks`.`id` = ? AND `tasks`.`deleted_at` IS NULL);
-- args: 10, 10, "later", "later", 1
-- result: 1 rows

-- == with a limit [editor]
SELECT * FROM `tasks`
  WHERE (`tasks`.`project_id`) IN (SELECT `gormown_r0`.`id`
    FROM `projects` AS gormown_r0
    WHERE ((`gormown_r0`.`id`) IN (SELECT `gormown_r1`.`project_id`
        FROM `tasks` AS gormown_r1
        WHERE ((`gormown_r1`.`deleted_at` IS NULL OR `gormown_r1`.`deleted_at` < '0001-01-01 00:00:01')
          AND (`gormown_r1`.`team_id` IN (?) AND (CHARSET(`gormown_r1`.`team_id`) = 'binary'
              OR CAST(CONVERT(`gormown_r1`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY))))))
      AND (EXISTS (SELECT 1
          FROM `project_labels` AS gormown_r1
          WHERE `gormown_r0`.`id` = `gormown_r1`.`project_id` AND EXISTS (SELECT 1
            FROM `labels` AS gormown_r2
            WHERE `gormown_r1`.`label_id` = `gormown_r2`.`id` AND (`gormown_r2`.`name` = ?
              AND (CAST(CONVERT(`gormown_r2`.`name` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))))) IS NOT TRUE))
  AND (`tasks`.`deleted_at` IS NULL)
  ORDER BY id LIMIT ?;
-- args: 10, 10, "later", "later", 2
-- result: 2 rows

-- == all rows [editor]
SELECT * FROM `tasks`
  WHERE (`tasks`.`project_id`) IN (SELECT `gormown_r0`.`id`
    FROM `projects` AS gormown_r0
    WHERE ((`gormown_r0`.`id`) IN (SELECT `gormown_r1`.`project_id`
        FROM `tasks` AS gormown_r1
        WHERE ((`gormown_r1`.`deleted_at` IS NULL OR `gormown_r1`.`deleted_at` < '0001-01-01 00:00:01')
          AND (`gormown_r1`.`team_id` IN (?) AND (CHARSET(`gormown_r1`.`team_id`) = 'binary'
              OR CAST(CONVERT(`gormown_r1`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY))))))
      AND (EXISTS (SELECT 1
          FROM `project_labels` AS gormown_r1
          WHERE `gormown_r0`.`id` = `gormown_r1`.`project_id` AND EXISTS (SELECT 1
            FROM `labels` AS gormown_r2
            WHERE `gormown_r1`.`label_id` = `gormown_r2`.`id` AND (`gormown_r2`.`name` = ?
              AND (CAST(CONVERT(`gormown_r2`.`name` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))))) IS NOT TRUE))
  AND (`tasks`.`deleted_at` IS NULL);
-- args: 10, 10, "later", "later"
-- result: 2 rows

-- == recursion by key [editor]
SELECT * FROM `posts`
  WHERE ((`posts`.`owner_id` = ? AND (CHARSET(`posts`.`owner_id`) = 'binary'
        OR CAST(CONVERT(`posts`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR ((`posts`.`due_at` > ?) AND EXISTS (WITH RECURSIVE gormown_r0 AS (SELECT `gormown_r0_1`.`score` AS c0,
          CASE WHEN (`gormown_r0_1`.`owner_id` = ? AND (CHARSET(`gormown_r0_1`.`owner_id`) = 'binary'
              OR CAST(CONVERT(`gormown_r0_1`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
          THEN 1 ELSE 0 END AS f0, CASE WHEN (`gormown_r0_1`.`due_at` > ?) THEN 1 ELSE 0 END AS f1
          FROM `posts` AS gormown_r0_1
          WHERE `posts`.`score` = `gormown_r0_1`.`id`
          UNION SELECT `gormown_r0_1`.`score` AS c0, CASE WHEN (`gormown_r0_1`.`owner_id` = ?
            AND (CHARSET(`gormown_r0_1`.`owner_id`) = 'binary' OR CAST(CONVERT(`gormown_r0_1`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
          THEN 1 ELSE 0 END AS f0, CASE WHEN (`gormown_r0_1`.`due_at` > ?) THEN 1 ELSE 0 END AS f1
          FROM gormown_r0 JOIN `posts` AS gormown_r0_1 ON gormown_r0.c0 = `gormown_r0_1`.`id`
          WHERE NOT (gormown_r0.f0 = 1) AND (gormown_r0.f1 = 1)) SELECT /*+ SET_VAR(cte_max_recursion_depth = 4294967295) */ 1
        FROM gormown_r0
        WHERE gormown_r0.f0 = 1))) AND (`posts`.`id` = ?);
-- args: 1, 1, 2030-01-02T03:04:05Z, 1, 1, 2030-01-02T03:04:05Z, 1, 1, 2030-01-02T03:04:05Z, 1
-- result: 1 rows

-- == recursion over all rows [editor]
SELECT * FROM `posts`
  WHERE ((`posts`.`owner_id` = ? AND (CHARSET(`posts`.`owner_id`) = 'binary'
        OR CAST(CONVERT(`posts`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR ((`posts`.`due_at` > ?) AND (`posts`.`score`) IN (WITH RECURSIVE gormown_r0 AS
        (SELECT `gormown_r0_0`.`id` AS c0
          FROM `posts` AS gormown_r0_0
          WHERE (`gormown_r0_0`.`owner_id` = ? AND (CHARSET(`gormown_r0_0`.`owner_id`) = 'binary'
              OR CAST(CONVERT(`gormown_r0_0`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
          UNION SELECT `gormown_r0_0`.`id` AS c0
          FROM gormown_r0 JOIN `posts` AS gormown_r0_0 ON `gormown_r0_0`.`score` = gormown_r0.c0
          WHERE (1 = 1 AND (`gormown_r0_0`.`due_at` > ?))) SELECT /*+ SET_VAR(cte_max_recursion_depth = 4294967295) */ DISTINCT gormown_r0.c0
        FROM gormown_r0
        WHERE 1 = 1)));
-- args: 1, 1, 2030-01-02T03:04:05Z, 1, 1, 2030-01-02T03:04:05Z
-- result: 1 rows

-- == Create [editor]
BEGIN;
SELECT gormown_new.column1, CASE WHEN EXISTS (SELECT 1
    FROM `projects` AS gormown_r0
    WHERE gormown_new.column2 = `gormown_r0`.`id` AND (EXISTS (SELECT 1
        FROM `tasks` AS gormown_r1
        WHERE `gormown_r0`.`id` = `gormown_r1`.`project_id` AND ((`gormown_r1`.`deleted_at` IS NULL
            OR `gormown_r1`.`deleted_at` < '0001-01-01 00:00:01') AND (`gormown_r1`.`team_id` IN (?)
            AND (CHARSET(`gormown_r1`.`team_id`) = 'binary' OR CAST(CONVERT(`gormown_r1`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY))))) LOCK IN SHARE MODE)
      AND (EXISTS (SELECT 1
          FROM `project_labels` AS gormown_r1
          WHERE `gormown_r0`.`id` = `gormown_r1`.`project_id` AND EXISTS (SELECT 1
            FROM `labels` AS gormown_r2
            WHERE `gormown_r1`.`label_id` = `gormown_r2`.`id` AND (`gormown_r2`.`name` = gormown_new.column3
              AND (CAST(CONVERT(`gormown_r2`.`name` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column4 USING utf8mb4) AS BINARY))) LOCK IN SHARE MODE) LOCK IN SHARE MODE)) IS NOT TRUE) LOCK IN SHARE MODE)
  THEN 1 ELSE 0 END
  FROM (SELECT -1 AS column1, NULL AS column2, (SELECT `name`
      FROM `labels`
      WHERE false) AS column3, (SELECT `name`
      FROM `labels`
      WHERE false) AS column4
    UNION ALL SELECT 0, ?, ?, ?) AS gormown_new
  WHERE gormown_new.column1 >= 0;
-- args: 10, 10, 1, "later", "later"
INSERT INTO `tasks` (`owner_id`,`reviewer_id`,`team_id`,`project_id`,`title`,`number`,`kind`,`created_at`,`deleted_at`)
  VALUES (?,?,?,?,?,?,?,?,?);
-- args: 1, NULL, NULL, 1, "new", 0, "", 2030-01-02T03:04:05Z, NULL
COMMIT;
-- result: 1 rows

-- == a key moves [editor]
BEGIN;
UPDATE `posts`
  SET `score`=?
  WHERE  (((`posts`.`owner_id` = ? AND (CHARSET(`posts`.`owner_id`) = 'binary'
          OR CAST(CONVERT(`posts`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
      OR ((`posts`.`due_at` > ?) AND EXISTS (WITH RECURSIVE gormown_r0 AS (SELECT `gormown_r0_1`.`score` AS c0,
            CASE WHEN (`gormown_r0_1`.`owner_id` = ? AND (CHARSET(`gormown_r0_1`.`owner_id`) = 'binary'
                OR CAST(CONVERT(`gormown_r0_1`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
            THEN 1 ELSE 0 END AS f0, CASE WHEN (`gormown_r0_1`.`due_at` > ?) THEN 1 ELSE 0 END AS f1
            FROM `posts` AS gormown_r0_1
            WHERE `posts`.`score` = `gormown_r0_1`.`id`
            UNION SELECT `gormown_r0_1`.`score` AS c0, CASE WHEN (`gormown_r0_1`.`owner_id` = ?
              AND (CHARSET(`gormown_r0_1`.`owner_id`) = 'binary' OR CAST(CONVERT(`gormown_r0_1`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
            THEN 1 ELSE 0 END AS f0, CASE WHEN (`gormown_r0_1`.`due_at` > ?) THEN 1 ELSE 0 END AS f1
            FROM gormown_r0 JOIN `posts` AS gormown_r0_1 ON gormown_r0.c0 = `gormown_r0_1`.`id`
            WHERE NOT (gormown_r0.f0 = 1) AND (gormown_r0.f1 = 1)) SELECT /*+ SET_VAR(cte_max_recursion_depth = 4294967295) */ 1
          FROM gormown_r0
          WHERE gormown_r0.f0 = 1))) AND ((`posts`.`owner_id` = ? AND (CHARSET(`posts`.`owner_id`) = 'binary'
          OR CAST(CONVERT(`posts`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
      OR ((`posts`.`due_at` > ?) AND EXISTS (WITH RECURSIVE gormown_r0 AS (SELECT `gormown_r0_1`.`score` AS c0,
            CASE WHEN (`gormown_r0_1`.`owner_id` = ? AND (CHARSET(`gormown_r0_1`.`owner_id`) = 'binary'
                OR CAST(CONVERT(`gormown_r0_1`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
            THEN 1 ELSE 0 END AS f0, CASE WHEN (`gormown_r0_1`.`due_at` > ?) THEN 1 ELSE 0 END AS f1
            FROM `posts` AS gormown_r0_1
            WHERE ? = `gormown_r0_1`.`id`
            UNION SELECT `gormown_r0_1`.`score` AS c0, CASE WHEN (`gormown_r0_1`.`owner_id` = ?
              AND (CHARSET(`gormown_r0_1`.`owner_id`) = 'binary' OR CAST(CONVERT(`gormown_r0_1`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
            THEN 1 ELSE 0 END AS f0, CASE WHEN (`gormown_r0_1`.`due_at` > ?) THEN 1 ELSE 0 END AS f1
            FROM gormown_r0 JOIN `posts` AS gormown_r0_1 ON gormown_r0.c0 = `gormown_r0_1`.`id`
            WHERE NOT (gormown_r0.f0 = 1) AND (gormown_r0.f1 = 1)) SELECT /*+ SET_VAR(cte_max_recursion_depth = 4294967295) */ 1
          FROM gormown_r0
          WHERE gormown_r0.f0 = 1)))) AND (`id` = ?);
-- args: 2, 1, 1, 2030-01-02T03:04:05Z, 1, 1, 2030-01-02T03:04:05Z, 1, 1, 2030-01-02T03:04:05Z, 1, 1, 2030-01-02T03:04:05Z, 1, 1, 2030-01-02T03:04:05Z, 2, 1, 1, 2030-01-02T03:04:05Z, 1
COMMIT;
-- result: 1 rows

-- == upsert [editor]
BEGIN;
SAVEPOINT gormown;
SELECT gormown_new.column1
  FROM (SELECT -1 AS column1, NULL AS column2
    UNION ALL SELECT 0, ?) AS gormown_new STRAIGHT_JOIN `posts` ON `posts`.`id` = gormown_new.column2
  WHERE gormown_new.column1 >= 0;
-- args: 1
SELECT gormown_new.column1, CASE WHEN 1 = 0 THEN 1 ELSE 0 END, CASE WHEN ((`posts`.`owner_id` = gormown_new.column2
      AND (CHARSET(`posts`.`owner_id`) = 'binary' OR CAST(CONVERT(`posts`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column3 USING utf8mb4) AS BINARY)))
    OR ((`posts`.`due_at` > gormown_new.column4) AND EXISTS (WITH RECURSIVE gormown_r0 AS
        ((SELECT `gormown_r0_1`.`score` AS c0, CASE WHEN (`gormown_r0_1`.`owner_id` = gormown_new.column5
              AND (CHARSET(`gormown_r0_1`.`owner_id`) = 'binary' OR CAST(CONVERT(`gormown_r0_1`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column6 USING utf8mb4) AS BINARY)))
            THEN 1 ELSE 0 END AS f0, CASE WHEN (`gormown_r0_1`.`due_at` > gormown_new.column7)
            THEN 1 ELSE 0 END AS f1
            FROM `posts` AS gormown_r0_1
            WHERE `posts`.`score` = `gormown_r0_1`.`id` LOCK IN SHARE MODE)
          UNION (SELECT `gormown_r0_1`.`score` AS c0, CASE WHEN (`gormown_r0_1`.`owner_id` = gormown_new.column8
              AND (CHARSET(`gormown_r0_1`.`owner_id`) = 'binary' OR CAST(CONVERT(`gormown_r0_1`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column9 USING utf8mb4) AS BINARY)))
            THEN 1 ELSE 0 END AS f0, CASE WHEN (`gormown_r0_1`.`due_at` > gormown_new.column10)
            THEN 1 ELSE 0 END AS f1
            FROM gormown_r0 JOIN `posts` AS gormown_r0_1 ON gormown_r0.c0 = `gormown_r0_1`.`id`
            WHERE NOT (gormown_r0.f0 = 1) AND (gormown_r0.f1 = 1) LOCK IN SHARE MODE))
        SELECT /*+ SET_VAR(cte_max_recursion_depth = 4294967295) */ 1
        FROM gormown_r0
        WHERE gormown_r0.f0 = 1)) OR (((((`posts`.`owner_id` = gormown_new.column11
              AND (CHARSET(`posts`.`owner_id`) = 'binary' OR CAST(CONVERT(`posts`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column12 USING utf8mb4) AS BINARY)))
            OR ((`posts`.`due_at` > gormown_new.column13) AND EXISTS (WITH RECURSIVE gormown_r0 AS
                ((SELECT `gormown_r0_1`.`score` AS c0, CASE WHEN (`gormown_r0_1`.`owner_id` = gormown_new.column14
                      AND (CHARSET(`gormown_r0_1`.`owner_id`) = 'binary' OR CAST(CONVERT(`gormown_r0_1`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column15 USING utf8mb4) AS BINARY)))
                    THEN 1 ELSE 0 END AS f0, CASE WHEN (`gormown_r0_1`.`due_at` > gormown_new.column16)
                    THEN 1 ELSE 0 END AS f1
                    FROM `posts` AS gormown_r0_1
                    WHERE `posts`.`score` = `gormown_r0_1`.`id` LOCK IN SHARE MODE)
                  UNION (SELECT `gormown_r0_1`.`score` AS c0, CASE WHEN (`gormown_r0_1`.`owner_id` = gormown_new.column17
                      AND (CHARSET(`gormown_r0_1`.`owner_id`) = 'binary' OR CAST(CONVERT(`gormown_r0_1`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column18 USING utf8mb4) AS BINARY)))
                    THEN 1 ELSE 0 END AS f0, CASE WHEN (`gormown_r0_1`.`due_at` > gormown_new.column19)
                    THEN 1 ELSE 0 END AS f1
                    FROM gormown_r0 JOIN `posts` AS gormown_r0_1 ON gormown_r0.c0 = `gormown_r0_1`.`id`
                    WHERE NOT (gormown_r0.f0 = 1) AND (gormown_r0.f1 = 1) LOCK IN SHARE MODE))
                SELECT /*+ SET_VAR(cte_max_recursion_depth = 4294967295) */ 1
                FROM gormown_r0
                WHERE gormown_r0.f0 = 1))) AND (((`posts`.`owner_id` = gormown_new.column20
                AND (CHARSET(`posts`.`owner_id`) = 'binary' OR CAST(CONVERT(`posts`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column21 USING utf8mb4) AS BINARY)))
              OR (`posts`.`due_at` > gormown_new.column22))) IS NOT TRUE) OR (((`posts`.`owner_id` = gormown_new.column23
              AND (CHARSET(`posts`.`owner_id`) = 'binary' OR CAST(CONVERT(`posts`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column24 USING utf8mb4) AS BINARY)))
            OR ((`posts`.`due_at` > gormown_new.column25) AND EXISTS (WITH RECURSIVE gormown_r0 AS
                ((SELECT `gormown_r0_1`.`score` AS c0, CASE WHEN (`gormown_r0_1`.`owner_id` = gormown_new.column26
                      AND (CHARSET(`gormown_r0_1`.`owner_id`) = 'binary' OR CAST(CONVERT(`gormown_r0_1`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column27 USING utf8mb4) AS BINARY)))
                    THEN 1 ELSE 0 END AS f0, CASE WHEN (`gormown_r0_1`.`due_at` > gormown_new.column28)
                    THEN 1 ELSE 0 END AS f1
                    FROM `posts` AS gormown_r0_1
                    WHERE `posts`.`score` = `gormown_r0_1`.`id` LOCK IN SHARE MODE)
                  UNION (SELECT `gormown_r0_1`.`score` AS c0, CASE WHEN (`gormown_r0_1`.`owner_id` = gormown_new.column29
                      AND (CHARSET(`gormown_r0_1`.`owner_id`) = 'binary' OR CAST(CONVERT(`gormown_r0_1`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column30 USING utf8mb4) AS BINARY)))
                    THEN 1 ELSE 0 END AS f0, CASE WHEN (`gormown_r0_1`.`due_at` > gormown_new.column31)
                    THEN 1 ELSE 0 END AS f1
                    FROM gormown_r0 JOIN `posts` AS gormown_r0_1 ON gormown_r0.c0 = `gormown_r0_1`.`id`
                    WHERE NOT (gormown_r0.f0 = 1) AND (gormown_r0.f1 = 1) LOCK IN SHARE MODE))
                SELECT /*+ SET_VAR(cte_max_recursion_depth = 4294967295) */ 1
                FROM gormown_r0
                WHERE gormown_r0.f0 = 1))) AND ((`posts`.`owner_id` = gormown_new.column32
              AND (CHARSET(`posts`.`owner_id`) = 'binary' OR CAST(CONVERT(`posts`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column33 USING utf8mb4) AS BINARY)))
            OR ((`posts`.`due_at` > gormown_new.column34) AND EXISTS (WITH RECURSIVE gormown_r0 AS
                ((SELECT `gormown_r0_1`.`score` AS c0, CASE WHEN (((`gormown_r0_1`.`owner_id` = gormown_new.column35
                          AND (CHARSET(`gormown_r0_1`.`owner_id`) = 'binary' OR CAST(CONVERT(`gormown_r0_1`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column36 USING utf8mb4) AS BINARY)))
                        OR ((`gormown_r0_1`.`due_at` > gormown_new.column37) AND EXISTS (WITH RECURSIVE gormown_r1 AS
                            ((SELECT `gormown_r1_1`.`score` AS c0, CASE WHEN (`gormown_r1_1`.`owner_id` = gormown_new.column38
                                  AND (CHARSET(`gormown_r1_1`.`owner_id`) = 'binary' OR CAST(CONVERT(`gormown_r1_1`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column39 USING utf8mb4) AS BINARY)))
                                THEN 1 ELSE 0 END AS f0, CASE WHEN (`gormown_r1_1`.`due_at` > gormown_new.column40)
                                THEN 1 ELSE 0 END AS f1
                                FROM `posts` AS gormown_r1_1
                                WHERE `gormown_r0_1`.`score` = `gormown_r1_1`.`id` LOCK IN SHARE MODE)
                              UNION (SELECT `gormown_r1_1`.`score` AS c0, CASE WHEN (`gormown_r1_1`.`owner_id` = gormown_new.column41
                                  AND (CHARSET(`gormown_r1_1`.`owner_id`) = 'binary' OR CAST(CONVERT(`gormown_r1_1`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column42 USING utf8mb4) AS BINARY)))
                                THEN 1 ELSE 0 END AS f0, CASE WHEN (`gormown_r1_1`.`due_at` > gormown_new.column43)
                                THEN 1 ELSE 0 END AS f1
                                FROM gormown_r1 JOIN `posts` AS gormown_r1_1 ON gormown_r1.c0 = `gormown_r1_1`.`id`
                                WHERE NOT (gormown_r1.f0 = 1) AND (gormown_r1.f1 = 1) LOCK IN SHARE MODE))
                            SELECT /*+ SET_VAR(cte_max_recursion_depth = 4294967295) */ 1
                            FROM gormown_r1
                            WHERE gormown_r1.f0 = 1))) AND (`gormown_r0_1`.`owner_id` = gormown_new.column44
                        AND (CHARSET(`gormown_r0_1`.`owner_id`) = 'binary' OR CAST(CONVERT(`gormown_r0_1`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column45 USING utf8mb4) AS BINARY))))
                    THEN 1 ELSE 0 END AS f0, CASE WHEN (((`gormown_r0_1`.`owner_id` = gormown_new.column46
                          AND (CHARSET(`gormown_r0_1`.`owner_id`) = 'binary' OR CAST(CONVERT(`gormown_r0_1`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column47 USING utf8mb4) AS BINARY)))
                        OR ((`gormown_r0_1`.`due_at` > gormown_new.column48) AND EXISTS (WITH RECURSIVE gormown_r1 AS
                            ((SELECT `gormown_r1_1`.`score` AS c0, CASE WHEN (`gormown_r1_1`.`owner_id` = gormown_new.column49
                                  AND (CHARSET(`gormown_r1_1`.`owner_id`) = 'binary' OR CAST(CONVERT(`gormown_r1_1`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column50 USING utf8mb4) AS BINARY)))
                                THEN 1 ELSE 0 END AS f0, CASE WHEN (`gormown_r1_1`.`due_at` > gormown_new.column51)
                                THEN 1 ELSE 0 END AS f1
                                FROM `posts` AS gormown_r1_1
                                WHERE `gormown_r0_1`.`score` = `gormown_r1_1`.`id` LOCK IN SHARE MODE)
                              UNION (SELECT `gormown_r1_1`.`score` AS c0, CASE WHEN (`gormown_r1_1`.`owner_id` = gormown_new.column52
                                  AND (CHARSET(`gormown_r1_1`.`owner_id`) = 'binary' OR CAST(CONVERT(`gormown_r1_1`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column53 USING utf8mb4) AS BINARY)))
                                THEN 1 ELSE 0 END AS f0, CASE WHEN (`gormown_r1_1`.`due_at` > gormown_new.column54)
                                THEN 1 ELSE 0 END AS f1
                                FROM gormown_r1 JOIN `posts` AS gormown_r1_1 ON gormown_r1.c0 = `gormown_r1_1`.`id`
                                WHERE NOT (gormown_r1.f0 = 1) AND (gormown_r1.f1 = 1) LOCK IN SHARE MODE))
                            SELECT /*+ SET_VAR(cte_max_recursion_depth = 4294967295) */ 1
                            FROM gormown_r1
                            WHERE gormown_r1.f0 = 1))) AND (`gormown_r0_1`.`due_at` > gormown_new.column55))
                    THEN 1 ELSE 0 END AS f1
                    FROM `posts` AS gormown_r0_1
                    WHERE `posts`.`score` = `gormown_r0_1`.`id` AND ((`gormown_r0_1`.`owner_id` = gormown_new.column56
                        AND (CHARSET(`gormown_r0_1`.`owner_id`) = 'binary' OR CAST(CONVERT(`gormown_r0_1`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column57 USING utf8mb4) AS BINARY)))
                      OR ((`gormown_r0_1`.`due_at` > gormown_new.column58) AND EXISTS (WITH RECURSIVE gormown_r1 AS
                          ((SELECT `gormown_r1_1`.`score` AS c0, CASE WHEN (`gormown_r1_1`.`owner_id` = gormown_new.column59
                                AND (CHARSET(`gormown_r1_1`.`owner_id`) = 'binary' OR CAST(CONVERT(`gormown_r1_1`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column60 USING utf8mb4) AS BINARY)))
                              THEN 1 ELSE 0 END AS f0, CASE WHEN (`gormown_r1_1`.`due_at` > gormown_new.column61)
                              THEN 1 ELSE 0 END AS f1
                              FROM `posts` AS gormown_r1_1
                              WHERE `gormown_r0_1`.`score` = `gormown_r1_1`.`id` LOCK IN SHARE MODE)
                            UNION (SELECT `gormown_r1_1`.`score` AS c0, CASE WHEN (`gormown_r1_1`.`owner_id` = gormown_new.column62
                                AND (CHARSET(`gormown_r1_1`.`owner_id`) = 'binary' OR CAST(CONVERT(`gormown_r1_1`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column63 USING utf8mb4) AS BINARY)))
                              THEN 1 ELSE 0 END AS f0, CASE WHEN (`gormown_r1_1`.`due_at` > gormown_new.column64)
                              THEN 1 ELSE 0 END AS f1
                              FROM gormown_r1 JOIN `posts` AS gormown_r1_1 ON gormown_r1.c0 = `gormown_r1_1`.`id`
                              WHERE NOT (gormown_r1.f0 = 1) AND (gormown_r1.f1 = 1) LOCK IN SHARE MODE))
                          SELECT /*+ SET_VAR(cte_max_recursion_depth = 4294967295) */ 1
                          FROM gormown_r1
                          WHERE gormown_r1.f0 = 1))) LOCK IN SHARE MODE)
                  UNION (SELECT `gormown_r0_1`.`score` AS c0, CASE WHEN (((`gormown_r0_1`.`owner_id` = gormown_new.column65
                          AND (CHARSET(`gormown_r0_1`.`owner_id`) = 'binary' OR CAST(CONVERT(`gormown_r0_1`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column66 USING utf8mb4) AS BINARY)))
                        OR ((`gormown_r0_1`.`due_at` > gormown_new.column67) AND EXISTS (WITH RECURSIVE gormown_r1 AS
                            ((SELECT `gormown_r1_1`.`score` AS c0, CASE WHEN (`gormown_r1_1`.`owner_id` = gormown_new.column68
                                  AND (CHARSET(`gormown_r1_1`.`owner_id`) = 'binary' OR CAST(CONVERT(`gormown_r1_1`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column69 USING utf8mb4) AS BINARY)))
                                THEN 1 ELSE 0 END AS f0, CASE WHEN (`gormown_r1_1`.`due_at` > gormown_new.column70)
                                THEN 1 ELSE 0 END AS f1
                                FROM `posts` AS gormown_r1_1
                                WHERE `gormown_r0_1`.`score` = `gormown_r1_1`.`id` LOCK IN SHARE MODE)
                              UNION (SELECT `gormown_r1_1`.`score` AS c0, CASE WHEN (`gormown_r1_1`.`owner_id` = gormown_new.column71
                                  AND (CHARSET(`gormown_r1_1`.`owner_id`) = 'binary' OR CAST(CONVERT(`gormown_r1_1`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column72 USING utf8mb4) AS BINARY)))
                                THEN 1 ELSE 0 END AS f0, CASE WHEN (`gormown_r1_1`.`due_at` > gormown_new.column73)
                                THEN 1 ELSE 0 END AS f1
                                FROM gormown_r1 JOIN `posts` AS gormown_r1_1 ON gormown_r1.c0 = `gormown_r1_1`.`id`
                                WHERE NOT (gormown_r1.f0 = 1) AND (gormown_r1.f1 = 1) LOCK IN SHARE MODE))
                            SELECT /*+ SET_VAR(cte_max_recursion_depth = 4294967295) */ 1
                            FROM gormown_r1
                            WHERE gormown_r1.f0 = 1))) AND (`gormown_r0_1`.`owner_id` = gormown_new.column74
                        AND (CHARSET(`gormown_r0_1`.`owner_id`) = 'binary' OR CAST(CONVERT(`gormown_r0_1`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column75 USING utf8mb4) AS BINARY))))
                    THEN 1 ELSE 0 END AS f0, CASE WHEN (((`gormown_r0_1`.`owner_id` = gormown_new.column76
                          AND (CHARSET(`gormown_r0_1`.`owner_id`) = 'binary' OR CAST(CONVERT(`gormown_r0_1`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column77 USING utf8mb4) AS BINARY)))
                        OR ((`gormown_r0_1`.`due_at` > gormown_new.column78) AND EXISTS (WITH RECURSIVE gormown_r1 AS
                            ((SELECT `gormown_r1_1`.`score` AS c0, CASE WHEN (`gormown_r1_1`.`owner_id` = gormown_new.column79
                                  AND (CHARSET(`gormown_r1_1`.`owner_id`) = 'binary' OR CAST(CONVERT(`gormown_r1_1`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column80 USING utf8mb4) AS BINARY)))
                                THEN 1 ELSE 0 END AS f0, CASE WHEN (`gormown_r1_1`.`due_at` > gormown_new.column81)
                                THEN 1 ELSE 0 END AS f1
                                FROM `posts` AS gormown_r1_1
                                WHERE `gormown_r0_1`.`score` = `gormown_r1_1`.`id` LOCK IN SHARE MODE)
                              UNION (SELECT `gormown_r1_1`.`score` AS c0, CASE WHEN (`gormown_r1_1`.`owner_id` = gormown_new.column82
                                  AND (CHARSET(`gormown_r1_1`.`owner_id`) = 'binary' OR CAST(CONVERT(`gormown_r1_1`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column83 USING utf8mb4) AS BINARY)))
                                THEN 1 ELSE 0 END AS f0, CASE WHEN (`gormown_r1_1`.`due_at` > gormown_new.column84)
                                THEN 1 ELSE 0 END AS f1
                                FROM gormown_r1 JOIN `posts` AS gormown_r1_1 ON gormown_r1.c0 = `gormown_r1_1`.`id`
                                WHERE NOT (gormown_r1.f0 = 1) AND (gormown_r1.f1 = 1) LOCK IN SHARE MODE))
                            SELECT /*+ SET_VAR(cte_max_recursion_depth = 4294967295) */ 1
                            FROM gormown_r1
                            WHERE gormown_r1.f0 = 1))) AND (`gormown_r0_1`.`due_at` > gormown_new.column85))
                    THEN 1 ELSE 0 END AS f1
                    FROM gormown_r0 JOIN `posts` AS gormown_r0_1 ON gormown_r0.c0 = `gormown_r0_1`.`id`
                    WHERE NOT (gormown_r0.f0 = 1) AND (gormown_r0.f1 = 1 AND ((`gormown_r0_1`.`owner_id` = gormown_new.column86
                          AND (CHARSET(`gormown_r0_1`.`owner_id`) = 'binary' OR CAST(CONVERT(`gormown_r0_1`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column87 USING utf8mb4) AS BINARY)))
                        OR ((`gormown_r0_1`.`due_at` > gormown_new.column88) AND EXISTS (WITH RECURSIVE gormown_r1 AS
                            ((SELECT `gormown_r1_1`.`score` AS c0, CASE WHEN (`gormown_r1_1`.`owner_id` = gormown_new.column89
                                  AND (CHARSET(`gormown_r1_1`.`owner_id`) = 'binary' OR CAST(CONVERT(`gormown_r1_1`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column90 USING utf8mb4) AS BINARY)))
                                THEN 1 ELSE 0 END AS f0, CASE WHEN (`gormown_r1_1`.`due_at` > gormown_new.column91)
                                THEN 1 ELSE 0 END AS f1
                                FROM `posts` AS gormown_r1_1
                                WHERE `gormown_r0_1`.`score` = `gormown_r1_1`.`id` LOCK IN SHARE MODE)
                              UNION (SELECT `gormown_r1_1`.`score` AS c0, CASE WHEN (`gormown_r1_1`.`owner_id` = gormown_new.column92
                                  AND (CHARSET(`gormown_r1_1`.`owner_id`) = 'binary' OR CAST(CONVERT(`gormown_r1_1`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column93 USING utf8mb4) AS BINARY)))
                                THEN 1 ELSE 0 END AS f0, CASE WHEN (`gormown_r1_1`.`due_at` > gormown_new.column94)
                                THEN 1 ELSE 0 END AS f1
                                FROM gormown_r1 JOIN `posts` AS gormown_r1_1 ON gormown_r1.c0 = `gormown_r1_1`.`id`
                                WHERE NOT (gormown_r1.f0 = 1) AND (gormown_r1.f1 = 1) LOCK IN SHARE MODE))
                            SELECT /*+ SET_VAR(cte_max_recursion_depth = 4294967295) */ 1
                            FROM gormown_r1
                            WHERE gormown_r1.f0 = 1)))) LOCK IN SHARE MODE)) SELECT /*+ SET_VAR(cte_max_recursion_depth = 4294967295) */ 1
                FROM gormown_r0
                WHERE gormown_r0.f0 = 1)))))) IS NOT TRUE) THEN 1 ELSE 0 END, CASE WHEN ((`posts`.`owner_id` = gormown_new.column95
      AND (CHARSET(`posts`.`owner_id`) = 'binary' OR CAST(CONVERT(`posts`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column96 USING utf8mb4) AS BINARY)))
    OR ((`posts`.`due_at` > gormown_new.column97) AND EXISTS (WITH RECURSIVE gormown_r0 AS
        ((SELECT `gormown_r0_1`.`score` AS c0, CASE WHEN (`gormown_r0_1`.`owner_id` = gormown_new.column98
              AND (CHARSET(`gormown_r0_1`.`owner_id`) = 'binary' OR CAST(CONVERT(`gormown_r0_1`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column99 USING utf8mb4) AS BINARY)))
            THEN 1 ELSE 0 END AS f0, CASE WHEN (`gormown_r0_1`.`due_at` > gormown_new.column100)
            THEN 1 ELSE 0 END AS f1
            FROM `posts` AS gormown_r0_1
            WHERE `posts`.`score` = `gormown_r0_1`.`id` LOCK IN SHARE MODE)
          UNION (SELECT `gormown_r0_1`.`score` AS c0, CASE WHEN (`gormown_r0_1`.`owner_id` = gormown_new.column101
              AND (CHARSET(`gormown_r0_1`.`owner_id`) = 'binary' OR CAST(CONVERT(`gormown_r0_1`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column102 USING utf8mb4) AS BINARY)))
            THEN 1 ELSE 0 END AS f0, CASE WHEN (`gormown_r0_1`.`due_at` > gormown_new.column103)
            THEN 1 ELSE 0 END AS f1
            FROM gormown_r0 JOIN `posts` AS gormown_r0_1 ON gormown_r0.c0 = `gormown_r0_1`.`id`
            WHERE NOT (gormown_r0.f0 = 1) AND (gormown_r0.f1 = 1) LOCK IN SHARE MODE))
        SELECT /*+ SET_VAR(cte_max_recursion_depth = 4294967295) */ 1
        FROM gormown_r0
        WHERE gormown_r0.f0 = 1)) OR (((((`posts`.`owner_id` = gormown_new.column104
              AND (CHARSET(`posts`.`owner_id`) = 'binary' OR CAST(CONVERT(`posts`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column105 USING utf8mb4) AS BINARY)))
            OR ((`posts`.`due_at` > gormown_new.column106) AND EXISTS (WITH RECURSIVE gormown_r0 AS
                ((SELECT `gormown_r0_1`.`score` AS c0, CASE WHEN (`gormown_r0_1`.`owner_id` = gormown_new.column107
                      AND (CHARSET(`gormown_r0_1`.`owner_id`) = 'binary' OR CAST(CONVERT(`gormown_r0_1`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column108 USING utf8mb4) AS BINARY)))
                    THEN 1 ELSE 0 END AS f0, CASE WHEN (`gormown_r0_1`.`due_at` > gormown_new.column109)
                    THEN 1 ELSE 0 END AS f1
                    FROM `posts` AS gormown_r0_1
                    WHERE `posts`.`score` = `gormown_r0_1`.`id` LOCK IN SHARE MODE)
                  UNION (SELECT `gormown_r0_1`.`score` AS c0, CASE WHEN (`gormown_r0_1`.`owner_id` = gormown_new.column110
                      AND (CHARSET(`gormown_r0_1`.`owner_id`) = 'binary' OR CAST(CONVERT(`gormown_r0_1`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column111 USING utf8mb4) AS BINARY)))
                    THEN 1 ELSE 0 END AS f0, CASE WHEN (`gormown_r0_1`.`due_at` > gormown_new.column112)
                    THEN 1 ELSE 0 END AS f1
                    FROM gormown_r0 JOIN `posts` AS gormown_r0_1 ON gormown_r0.c0 = `gormown_r0_1`.`id`
                    WHERE NOT (gormown_r0.f0 = 1) AND (gormown_r0.f1 = 1) LOCK IN SHARE MODE))
                SELECT /*+ SET_VAR(cte_max_recursion_depth = 4294967295) */ 1
                FROM gormown_r0
                WHERE gormown_r0.f0 = 1))) AND (((`posts`.`owner_id` = gormown_new.column113
                AND (CHARSET(`posts`.`owner_id`) = 'binary' OR CAST(CONVERT(`posts`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column114 USING utf8mb4) AS BINARY)))
              OR (`posts`.`due_at` > gormown_new.column115))) IS NOT TRUE) OR (((`posts`.`owner_id` = gormown_new.column116
              AND (CHARSET(`posts`.`owner_id`) = 'binary' OR CAST(CONVERT(`posts`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column117 USING utf8mb4) AS BINARY)))
            OR ((`posts`.`due_at` > gormown_new.column118) AND EXISTS (WITH RECURSIVE gormown_r0 AS
                ((SELECT `gormown_r0_1`.`score` AS c0, CASE WHEN (`gormown_r0_1`.`owner_id` = gormown_new.column119
                      AND (CHARSET(`gormown_r0_1`.`owner_id`) = 'binary' OR CAST(CONVERT(`gormown_r0_1`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column120 USING utf8mb4) AS BINARY)))
                    THEN 1 ELSE 0 END AS f0, CASE WHEN (`gormown_r0_1`.`due_at` > gormown_new.column121)
                    THEN 1 ELSE 0 END AS f1
                    FROM `posts` AS gormown_r0_1
                    WHERE `posts`.`score` = `gormown_r0_1`.`id` LOCK IN SHARE MODE)
                  UNION (SELECT `gormown_r0_1`.`score` AS c0, CASE WHEN (`gormown_r0_1`.`owner_id` = gormown_new.column122
                      AND (CHARSET(`gormown_r0_1`.`owner_id`) = 'binary' OR CAST(CONVERT(`gormown_r0_1`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column123 USING utf8mb4) AS BINARY)))
                    THEN 1 ELSE 0 END AS f0, CASE WHEN (`gormown_r0_1`.`due_at` > gormown_new.column124)
                    THEN 1 ELSE 0 END AS f1
                    FROM gormown_r0 JOIN `posts` AS gormown_r0_1 ON gormown_r0.c0 = `gormown_r0_1`.`id`
                    WHERE NOT (gormown_r0.f0 = 1) AND (gormown_r0.f1 = 1) LOCK IN SHARE MODE))
                SELECT /*+ SET_VAR(cte_max_recursion_depth = 4294967295) */ 1
                FROM gormown_r0
                WHERE gormown_r0.f0 = 1))) AND ((`posts`.`owner_id` = gormown_new.column125
              AND (CHARSET(`posts`.`owner_id`) = 'binary' OR CAST(CONVERT(`posts`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column126 USING utf8mb4) AS BINARY)))
            OR ((`posts`.`due_at` > gormown_new.column127) AND EXISTS (WITH RECURSIVE gormown_r0 AS
                ((SELECT `gormown_r0_1`.`score` AS c0, CASE WHEN (((`gormown_r0_1`.`owner_id` = gormown_new.column128
                          AND (CHARSET(`gormown_r0_1`.`owner_id`) = 'binary' OR CAST(CONVERT(`gormown_r0_1`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column129 USING utf8mb4) AS BINARY)))
                        OR ((`gormown_r0_1`.`due_at` > gormown_new.column130) AND EXISTS (WITH RECURSIVE gormown_r1 AS
                            ((SELECT `gormown_r1_1`.`score` AS c0, CASE WHEN (`gormown_r1_1`.`owner_id` = gormown_new.column131
                                  AND (CHARSET(`gormown_r1_1`.`owner_id`) = 'binary' OR CAST(CONVERT(`gormown_r1_1`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column132 USING utf8mb4) AS BINARY)))
                                THEN 1 ELSE 0 END AS f0, CASE WHEN (`gormown_r1_1`.`due_at` > gormown_new.column133)
                                THEN 1 ELSE 0 END AS f1
                                FROM `posts` AS gormown_r1_1
                                WHERE `gormown_r0_1`.`score` = `gormown_r1_1`.`id` LOCK IN SHARE MODE)
                              UNION (SELECT `gormown_r1_1`.`score` AS c0, CASE WHEN (`gormown_r1_1`.`owner_id` = gormown_new.column134
                                  AND (CHARSET(`gormown_r1_1`.`owner_id`) = 'binary' OR CAST(CONVERT(`gormown_r1_1`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column135 USING utf8mb4) AS BINARY)))
                                THEN 1 ELSE 0 END AS f0, CASE WHEN (`gormown_r1_1`.`due_at` > gormown_new.column136)
                                THEN 1 ELSE 0 END AS f1
                                FROM gormown_r1 JOIN `posts` AS gormown_r1_1 ON gormown_r1.c0 = `gormown_r1_1`.`id`
                                WHERE NOT (gormown_r1.f0 = 1) AND (gormown_r1.f1 = 1) LOCK IN SHARE MODE))
                            SELECT /*+ SET_VAR(cte_max_recursion_depth = 4294967295) */ 1
                            FROM gormown_r1
                            WHERE gormown_r1.f0 = 1))) AND (`gormown_r0_1`.`owner_id` = gormown_new.column137
                        AND (CHARSET(`gormown_r0_1`.`owner_id`) = 'binary' OR CAST(CONVERT(`gormown_r0_1`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column138 USING utf8mb4) AS BINARY))))
                    THEN 1 ELSE 0 END AS f0, CASE WHEN (((`gormown_r0_1`.`owner_id` = gormown_new.column139
                          AND (CHARSET(`gormown_r0_1`.`owner_id`) = 'binary' OR CAST(CONVERT(`gormown_r0_1`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column140 USING utf8mb4) AS BINARY)))
                        OR ((`gormown_r0_1`.`due_at` > gormown_new.column141) AND EXISTS (WITH RECURSIVE gormown_r1 AS
                            ((SELECT `gormown_r1_1`.`score` AS c0, CASE WHEN (`gormown_r1_1`.`owner_id` = gormown_new.column142
                                  AND (CHARSET(`gormown_r1_1`.`owner_id`) = 'binary' OR CAST(CONVERT(`gormown_r1_1`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column143 USING utf8mb4) AS BINARY)))
                                THEN 1 ELSE 0 END AS f0, CASE WHEN (`gormown_r1_1`.`due_at` > gormown_new.column144)
                                THEN 1 ELSE 0 END AS f1
                                FROM `posts` AS gormown_r1_1
                                WHERE `gormown_r0_1`.`score` = `gormown_r1_1`.`id` LOCK IN SHARE MODE)
                              UNION (SELECT `gormown_r1_1`.`score` AS c0, CASE WHEN (`gormown_r1_1`.`owner_id` = gormown_new.column145
                                  AND (CHARSET(`gormown_r1_1`.`owner_id`) = 'binary' OR CAST(CONVERT(`gormown_r1_1`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column146 USING utf8mb4) AS BINARY)))
                                THEN 1 ELSE 0 END AS f0, CASE WHEN (`gormown_r1_1`.`due_at` > gormown_new.column147)
                                THEN 1 ELSE 0 END AS f1
                                FROM gormown_r1 JOIN `posts` AS gormown_r1_1 ON gormown_r1.c0 = `gormown_r1_1`.`id`
                                WHERE NOT (gormown_r1.f0 = 1) AND (gormown_r1.f1 = 1) LOCK IN SHARE MODE))
                            SELECT /*+ SET_VAR(cte_max_recursion_depth = 4294967295) */ 1
                            FROM gormown_r1
                            WHERE gormown_r1.f0 = 1))) AND (`gormown_r0_1`.`due_at` > gormown_new.column148))
                    THEN 1 ELSE 0 END AS f1
                    FROM `posts` AS gormown_r0_1
                    WHERE `posts`.`score` = `gormown_r0_1`.`id` AND ((`gormown_r0_1`.`owner_id` = gormown_new.column149
                        AND (CHARSET(`gormown_r0_1`.`owner_id`) = 'binary' OR CAST(CONVERT(`gormown_r0_1`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column150 USING utf8mb4) AS BINARY)))
                      OR ((`gormown_r0_1`.`due_at` > gormown_new.column151) AND EXISTS (WITH RECURSIVE gormown_r1 AS
                          ((SELECT `gormown_r1_1`.`score` AS c0, CASE WHEN (`gormown_r1_1`.`owner_id` = gormown_new.column152
                                AND (CHARSET(`gormown_r1_1`.`owner_id`) = 'binary' OR CAST(CONVERT(`gormown_r1_1`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column153 USING utf8mb4) AS BINARY)))
                              THEN 1 ELSE 0 END AS f0, CASE WHEN (`gormown_r1_1`.`due_at` > gormown_new.column154)
                              THEN 1 ELSE 0 END AS f1
                              FROM `posts` AS gormown_r1_1
                              WHERE `gormown_r0_1`.`score` = `gormown_r1_1`.`id` LOCK IN SHARE MODE)
                            UNION (SELECT `gormown_r1_1`.`score` AS c0, CASE WHEN (`gormown_r1_1`.`owner_id` = gormown_new.column155
                                AND (CHARSET(`gormown_r1_1`.`owner_id`) = 'binary' OR CAST(CONVERT(`gormown_r1_1`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column156 USING utf8mb4) AS BINARY)))
                              THEN 1 ELSE 0 END AS f0, CASE WHEN (`gormown_r1_1`.`due_at` > gormown_new.column157)
                              THEN 1 ELSE 0 END AS f1
                              FROM gormown_r1 JOIN `posts` AS gormown_r1_1 ON gormown_r1.c0 = `gormown_r1_1`.`id`
                              WHERE NOT (gormown_r1.f0 = 1) AND (gormown_r1.f1 = 1) LOCK IN SHARE MODE))
                          SELECT /*+ SET_VAR(cte_max_recursion_depth = 4294967295) */ 1
                          FROM gormown_r1
                          WHERE gormown_r1.f0 = 1))) LOCK IN SHARE MODE)
                  UNION (SELECT `gormown_r0_1`.`score` AS c0, CASE WHEN (((`gormown_r0_1`.`owner_id` = gormown_new.column158
                          AND (CHARSET(`gormown_r0_1`.`owner_id`) = 'binary' OR CAST(CONVERT(`gormown_r0_1`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column159 USING utf8mb4) AS BINARY)))
                        OR ((`gormown_r0_1`.`due_at` > gormown_new.column160) AND EXISTS (WITH RECURSIVE gormown_r1 AS
                            ((SELECT `gormown_r1_1`.`score` AS c0, CASE WHEN (`gormown_r1_1`.`owner_id` = gormown_new.column161
                                  AND (CHARSET(`gormown_r1_1`.`owner_id`) = 'binary' OR CAST(CONVERT(`gormown_r1_1`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column162 USING utf8mb4) AS BINARY)))
                                THEN 1 ELSE 0 END AS f0, CASE WHEN (`gormown_r1_1`.`due_at` > gormown_new.column163)
                                THEN 1 ELSE 0 END AS f1
                                FROM `posts` AS gormown_r1_1
                                WHERE `gormown_r0_1`.`score` = `gormown_r1_1`.`id` LOCK IN SHARE MODE)
                              UNION (SELECT `gormown_r1_1`.`score` AS c0, CASE WHEN (`gormown_r1_1`.`owner_id` = gormown_new.column164
                                  AND (CHARSET(`gormown_r1_1`.`owner_id`) = 'binary' OR CAST(CONVERT(`gormown_r1_1`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column165 USING utf8mb4) AS BINARY)))
                                THEN 1 ELSE 0 END AS f0, CASE WHEN (`gormown_r1_1`.`due_at` > gormown_new.column166)
                                THEN 1 ELSE 0 END AS f1
                                FROM gormown_r1 JOIN `posts` AS gormown_r1_1 ON gormown_r1.c0 = `gormown_r1_1`.`id`
                                WHERE NOT (gormown_r1.f0 = 1) AND (gormown_r1.f1 = 1) LOCK IN SHARE MODE))
                            SELECT /*+ SET_VAR(cte_max_recursion_depth = 4294967295) */ 1
                            FROM gormown_r1
                            WHERE gormown_r1.f0 = 1))) AND (`gormown_r0_1`.`owner_id` = gormown_new.column167
                        AND (CHARSET(`gormown_r0_1`.`owner_id`) = 'binary' OR CAST(CONVERT(`gormown_r0_1`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column168 USING utf8mb4) AS BINARY))))
                    THEN 1 ELSE 0 END AS f0, CASE WHEN (((`gormown_r0_1`.`owner_id` = gormown_new.column169
                          AND (CHARSET(`gormown_r0_1`.`owner_id`) = 'binary' OR CAST(CONVERT(`gormown_r0_1`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column170 USING utf8mb4) AS BINARY)))
                        OR ((`gormown_r0_1`.`due_at` > gormown_new.column171) AND EXISTS (WITH RECURSIVE gormown_r1 AS
                            ((SELECT `gormown_r1_1`.`score` AS c0, CASE WHEN (`gormown_r1_1`.`owner_id` = gormown_new.column172
                                  AND (CHARSET(`gormown_r1_1`.`owner_id`) = 'binary' OR CAST(CONVERT(`gormown_r1_1`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column173 USING utf8mb4) AS BINARY)))
                                THEN 1 ELSE 0 END AS f0, CASE WHEN (`gormown_r1_1`.`due_at` > gormown_new.column174)
                                THEN 1 ELSE 0 END AS f1
                                FROM `posts` AS gormown_r1_1
                                WHERE `gormown_r0_1`.`score` = `gormown_r1_1`.`id` LOCK IN SHARE MODE)
                              UNION (SELECT `gormown_r1_1`.`score` AS c0, CASE WHEN (`gormown_r1_1`.`owner_id` = gormown_new.column175
                                  AND (CHARSET(`gormown_r1_1`.`owner_id`) = 'binary' OR CAST(CONVERT(`gormown_r1_1`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column176 USING utf8mb4) AS BINARY)))
                                THEN 1 ELSE 0 END AS f0, CASE WHEN (`gormown_r1_1`.`due_at` > gormown_new.column177)
                                THEN 1 ELSE 0 END AS f1
                                FROM gormown_r1 JOIN `posts` AS gormown_r1_1 ON gormown_r1.c0 = `gormown_r1_1`.`id`
                                WHERE NOT (gormown_r1.f0 = 1) AND (gormown_r1.f1 = 1) LOCK IN SHARE MODE))
                            SELECT /*+ SET_VAR(cte_max_recursion_depth = 4294967295) */ 1
                            FROM gormown_r1
                            WHERE gormown_r1.f0 = 1))) AND (`gormown_r0_1`.`due_at` > gormown_new.column178))
                    THEN 1 ELSE 0 END AS f1
                    FROM gormown_r0 JOIN `posts` AS gormown_r0_1 ON gormown_r0.c0 = `gormown_r0_1`.`id`
                    WHERE NOT (gormown_r0.f0 = 1) AND (gormown_r0.f1 = 1 AND ((`gormown_r0_1`.`owner_id` = gormown_new.column179
                          AND (CHARSET(`gormown_r0_1`.`owner_id`) = 'binary' OR CAST(CONVERT(`gormown_r0_1`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column180 USING utf8mb4) AS BINARY)))
                        OR ((`gormown_r0_1`.`due_at` > gormown_new.column181) AND EXISTS (WITH RECURSIVE gormown_r1 AS
                            ((SELECT `gormown_r1_1`.`score` AS c0, CASE WHEN (`gormown_r1_1`.`owner_id` = gormown_new.column182
                                  AND (CHARSET(`gormown_r1_1`.`owner_id`) = 'binary' OR CAST(CONVERT(`gormown_r1_1`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column183 USING utf8mb4) AS BINARY)))
                                THEN 1 ELSE 0 END AS f0, CASE WHEN (`gormown_r1_1`.`due_at` > gormown_new.column184)
                                THEN 1 ELSE 0 END AS f1
                                FROM `posts` AS gormown_r1_1
                                WHERE `gormown_r0_1`.`score` = `gormown_r1_1`.`id` LOCK IN SHARE MODE)
                              UNION (SELECT `gormown_r1_1`.`score` AS c0, CASE WHEN (`gormown_r1_1`.`owner_id` = gormown_new.column185
                                  AND (CHARSET(`gormown_r1_1`.`owner_id`) = 'binary' OR CAST(CONVERT(`gormown_r1_1`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column186 USING utf8mb4) AS BINARY)))
                                THEN 1 ELSE 0 END AS f0, CASE WHEN (`gormown_r1_1`.`due_at` > gormown_new.column187)
                                THEN 1 ELSE 0 END AS f1
                                FROM gormown_r1 JOIN `posts` AS gormown_r1_1 ON gormown_r1.c0 = `gormown_r1_1`.`id`
                                WHERE NOT (gormown_r1.f0 = 1) AND (gormown_r1.f1 = 1) LOCK IN SHARE MODE))
                            SELECT /*+ SET_VAR(cte_max_recursion_depth = 4294967295) */ 1
                            FROM gormown_r1
                            WHERE gormown_r1.f0 = 1)))) LOCK IN SHARE MODE)) SELECT /*+ SET_VAR(cte_max_recursion_depth = 4294967295) */ 1
                FROM gormown_r0
                WHERE gormown_r0.f0 = 1)))))) IS NOT TRUE) THEN 1 ELSE 0 END, CASE WHEN ((`posts`.`owner_id` = gormown_new.column188
      AND (CHARSET(`posts`.`owner_id`) = 'binary' OR CAST(CONVERT(`posts`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column189 USING utf8mb4) AS BINARY)))
    OR ((`posts`.`due_at` > gormown_new.column190) AND EXISTS (WITH RECURSIVE gormown_r0 AS
        ((SELECT `gormown_r0_1`.`score` AS c0, CASE WHEN (`gormown_r0_1`.`owner_id` = gormown_new.column191
              AND (CHARSET(`gormown_r0_1`.`owner_id`) = 'binary' OR CAST(CONVERT(`gormown_r0_1`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column192 USING utf8mb4) AS BINARY)))
            THEN 1 ELSE 0 END AS f0, CASE WHEN (`gormown_r0_1`.`due_at` > gormown_new.column193)
            THEN 1 ELSE 0 END AS f1
            FROM `posts` AS gormown_r0_1
            WHERE `posts`.`score` = `gormown_r0_1`.`id` LOCK IN SHARE MODE)
          UNION (SELECT `gormown_r0_1`.`score` AS c0, CASE WHEN (`gormown_r0_1`.`owner_id` = gormown_new.column194
              AND (CHARSET(`gormown_r0_1`.`owner_id`) = 'binary' OR CAST(CONVERT(`gormown_r0_1`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column195 USING utf8mb4) AS BINARY)))
            THEN 1 ELSE 0 END AS f0, CASE WHEN (`gormown_r0_1`.`due_at` > gormown_new.column196)
            THEN 1 ELSE 0 END AS f1
            FROM gormown_r0 JOIN `posts` AS gormown_r0_1 ON gormown_r0.c0 = `gormown_r0_1`.`id`
            WHERE NOT (gormown_r0.f0 = 1) AND (gormown_r0.f1 = 1) LOCK IN SHARE MODE))
        SELECT /*+ SET_VAR(cte_max_recursion_depth = 4294967295) */ 1
        FROM gormown_r0
        WHERE gormown_r0.f0 = 1))) THEN 1 ELSE 0 END, CASE WHEN (((`posts`.`owner_id` = gormown_new.column197
        AND (CHARSET(`posts`.`owner_id`) = 'binary' OR CAST(CONVERT(`posts`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column198 USING utf8mb4) AS BINARY)))
      OR ((`posts`.`due_at` > gormown_new.column199) AND EXISTS (WITH RECURSIVE gormown_r0 AS
          ((SELECT `gormown_r0_1`.`score` AS c0, CASE WHEN (`gormown_r0_1`.`owner_id` = gormown_new.column200
                AND (CHARSET(`gormown_r0_1`.`owner_id`) = 'binary' OR CAST(CONVERT(`gormown_r0_1`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column201 USING utf8mb4) AS BINARY)))
              THEN 1 ELSE 0 END AS f0, CASE WHEN (`gormown_r0_1`.`due_at` > gormown_new.column202)
              THEN 1 ELSE 0 END AS f1
              FROM `posts` AS gormown_r0_1
              WHERE `posts`.`score` = `gormown_r0_1`.`id` LOCK IN SHARE MODE)
            UNION (SELECT `gormown_r0_1`.`score` AS c0, CASE WHEN (`gormown_r0_1`.`owner_id` = gormown_new.column203
                AND (CHARSET(`gormown_r0_1`.`owner_id`) = 'binary' OR CAST(CONVERT(`gormown_r0_1`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column204 USING utf8mb4) AS BINARY)))
              THEN 1 ELSE 0 END AS f0, CASE WHEN (`gormown_r0_1`.`due_at` > gormown_new.column205)
              THEN 1 ELSE 0 END AS f1
              FROM gormown_r0 JOIN `posts` AS gormown_r0_1 ON gormown_r0.c0 = `gormown_r0_1`.`id`
              WHERE NOT (gormown_r0.f0 = 1) AND (gormown_r0.f1 = 1) LOCK IN SHARE MODE))
          SELECT /*+ SET_VAR(cte_max_recursion_depth = 4294967295) */ 1
          FROM gormown_r0
          WHERE gormown_r0.f0 = 1))) AND ((`posts`.`owner_id` = gormown_new.column206
        AND (CHARSET(`posts`.`owner_id`) = 'binary' OR CAST(CONVERT(`posts`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column207 USING utf8mb4) AS BINARY)))
      OR ((`posts`.`due_at` > gormown_new.column208) AND EXISTS (WITH RECURSIVE gormown_r0 AS
          ((SELECT `gormown_r0_1`.`score` AS c0, CASE WHEN (`gormown_r0_1`.`owner_id` = gormown_new.column209
                AND (CHARSET(`gormown_r0_1`.`owner_id`) = 'binary' OR CAST(CONVERT(`gormown_r0_1`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column210 USING utf8mb4) AS BINARY)))
              THEN 1 ELSE 0 END AS f0, CASE WHEN (`gormown_r0_1`.`due_at` > gormown_new.column211)
              THEN 1 ELSE 0 END AS f1
              FROM `posts` AS gormown_r0_1
              WHERE gormown_new.column212 = `gormown_r0_1`.`id` LOCK IN SHARE MODE)
            UNION (SELECT `gormown_r0_1`.`score` AS c0, CASE WHEN (`gormown_r0_1`.`owner_id` = gormown_new.column213
                AND (CHARSET(`gormown_r0_1`.`owner_id`) = 'binary' OR CAST(CONVERT(`gormown_r0_1`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column214 USING utf8mb4) AS BINARY)))
              THEN 1 ELSE 0 END AS f0, CASE WHEN (`gormown_r0_1`.`due_at` > gormown_new.column215)
              THEN 1 ELSE 0 END AS f1
              FROM gormown_r0 JOIN `posts` AS gormown_r0_1 ON gormown_r0.c0 = `gormown_r0_1`.`id`
              WHERE NOT (gormown_r0.f0 = 1) AND (gormown_r0.f1 = 1) LOCK IN SHARE MODE))
          SELECT /*+ SET_VAR(cte_max_recursion_depth = 4294967295) */ 1
          FROM gormown_r0
          WHERE gormown_r0.f0 = 1)))) THEN 1 ELSE 0 END, CONCAT_WS(',', IFNULL(HEX(CAST(`posts`.`id` AS BINARY)), '-')), `posts`.`id`
  FROM (SELECT -1 AS column1, NULL AS column2, NULL AS column3, NULL AS column4, NULL AS column5, NULL AS column6, NULL AS column7, NULL AS column8, NULL AS column9, NULL AS column10, NULL AS column11, NULL AS column12, NULL AS column13, NULL AS column14, NULL AS column15, NULL AS column16, NULL AS column17, NULL AS column18, NULL AS column19, NULL AS column20, NULL AS column21, NULL AS column22, NULL AS column23, NULL AS column24, NULL AS column25, NULL AS column26, NULL AS column27, NULL AS column28, NULL AS column29, NULL AS column30, NULL AS column31, NULL AS column32, NULL AS column33, NULL AS column34, NULL AS column35, NULL AS column36, NULL AS column37, NULL AS column38, NULL AS column39, NULL AS column40, NULL AS column41, NULL AS column42, NULL AS column43, NULL AS column44, NULL AS column45, NULL AS column46, NULL AS column47, NULL AS column48, NULL AS column49, NULL AS column50, NULL AS column51, NULL AS column52, NULL AS column53, NULL AS column54, NULL AS column55, NULL AS column56, NULL AS column57, NULL AS column58, NULL AS column59, NULL AS column60, NULL AS column61, NULL AS column62, NULL AS column63, NULL AS column64, NULL AS column65, NULL AS column66, NULL AS column67, NULL AS column68, NULL AS column69, NULL AS column70, NULL AS column71, NULL AS column72, NULL AS column73, NULL AS column74, NULL AS column75, NULL AS column76, NULL AS column77, NULL AS column78, NULL AS column79, NULL AS column80, NULL AS column81, NULL AS column82, NULL AS column83, NULL AS column84, NULL AS column85, NULL AS column86, NULL AS column87, NULL AS column88, NULL AS column89, NULL AS column90, NULL AS column91, NULL AS column92, NULL AS column93, NULL AS column94, NULL AS column95, NULL AS column96, NULL AS column97, NULL AS column98, NULL AS column99, NULL AS column100, NULL AS column101, NULL AS column102, NULL AS column103, NULL AS column104, NULL AS column105, NULL AS column106, NULL AS column107, NULL AS column108, NULL AS column109, NULL AS column110, NULL AS column111, NULL AS column112, NULL AS column113, NULL AS column114, NULL AS column115, NULL AS column116, NULL AS column117, NULL AS column118, NULL AS column119, NULL AS column120, NULL AS column121, NULL AS column122, NULL AS column123, NULL AS column124, NULL AS column125, NULL AS column126, NULL AS column127, NULL AS column128, NULL AS column129, NULL AS column130, NULL AS column131, NULL AS column132, NULL AS column133, NULL AS column134, NULL AS column135, NULL AS column136, NULL AS column137, NULL AS column138, NULL AS column139, NULL AS column140, NULL AS column141, NULL AS column142, NULL AS column143, NULL AS column144, NULL AS column145, NULL AS column146, NULL AS column147, NULL AS column148, NULL AS column149, NULL AS column150, NULL AS column151, NULL AS column152, NULL AS column153, NULL AS column154, NULL AS column155, NULL AS column156, NULL AS column157, NULL AS column158, NULL AS column159, NULL AS column160, NULL AS column161, NULL AS column162, NULL AS column163, NULL AS column164, NULL AS column165, NULL AS column166, NULL AS column167, NULL AS column168, NULL AS column169, NULL AS column170, NULL AS column171, NULL AS column172, NULL AS column173, NULL AS column174, NULL AS column175, NULL AS column176, NULL AS column177, NULL AS column178, NULL AS column179, NULL AS column180, NULL AS column181, NULL AS column182, NULL AS column183, NULL AS column184, NULL AS column185, NULL AS column186, NULL AS column187, NULL AS column188, NULL AS column189, NULL AS column190, NULL AS column191, NULL AS column192, NULL AS column193, NULL AS column194, NULL AS column195, NULL AS column196, NULL AS column197, NULL AS column198, NULL AS column199, NULL AS column200, NULL AS column201, NULL AS column202, NULL AS column203, NULL AS column204, NULL AS column205, NULL AS column206, NULL AS column207, NULL AS column208, NULL AS column209, NULL AS column210, NULL AS column211, NULL AS column212, NULL AS column213, NULL AS column214, NULL AS column215, NULL AS column216
    UNION ALL SELECT 0, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?) AS gormown_new STRAIGHT_JOIN `posts` ON `posts`.`id` = gormown_new.column216
  WHERE gormown_new.column1 >= 0
  ORDER BY 1 FOR UPDATE;
-- args: 1, 1, 2030-01-02T03:04:05Z, 1, 1, 2030-01-02T03:04:05Z, 1, 1, 2030-01-02T03:04:05Z, 1, 1, 2030-01-02T03:04:05Z, 1, 1, 2030-01-02T03:04:05Z, 1, 1, 2030-01-02T03:04:05Z, 1, 1, 2030-01-02T03:04:05Z, 1, 1, 2030-01-02T03:04:05Z, 1, 1, 2030-01-02T03:04:05Z, 1, 1, 2030-01-02T03:04:05Z, 1, 1, 2030-01-02T03:04:05Z, 1, 1, 2030-01-02T03:04:05Z, 1, 1, 2030-01-02T03:04:05Z, 1, 1, 2030-01-02T03:04:05Z, 1, 1, 1, 1, 2030-01-02T03:04:05Z, 1, 1, 2030-01-02T03:04:05Z, 1, 1, 2030-01-02T03:04:05Z, 2030-01-02T03:04:05Z, 1, 1, 2030-01-02T03:04:05Z, 1, 1, 2030-01-02T03:04:05Z, 1, 1, 2030-01-02T03:04:05Z, 1, 1, 2030-01-02T03:04:05Z, 1, 1, 2030-01-02T03:04:05Z, 1, 1, 2030-01-02T03:04:05Z, 1, 1, 1, 1, 2030-01-02T03:04:05Z, 1, 1, 2030-01-02T03:04:05Z, 1, 1, 2030-01-02T03:04:05Z, 2030-01-02T03:04:05Z, 1, 1, 2030-01-02T03:04:05Z, 1, 1, 2030-01-02T03:04:05Z, 1, 1, 2030-01-02T03:04:05Z, 1, 1, 2030-01-02T03:04:05Z, 1, 1, 2030-01-02T03:04:05Z, 1, 1, 2030-01-02T03:04:05Z, 1, 1, 2030-01-02T03:04:05Z, 1, 1, 2030-01-02T03:04:05Z, 1, 1, 2030-01-02T03:04:05Z, 1, 1, 2030-01-02T03:04:05Z, 1, 1, 2030-01-02T03:04:05Z, 1, 1, 2030-01-02T03:04:05Z, 1, 1, 2030-01-02T03:04:05Z, 1, 1, 2030-01-02T03:04:05Z, 1, 1, 2030-01-02T03:04:05Z, 1, 1, 2030-01-02T03:04:05Z, 1, 1, 2030-01-02T03:04:05Z, 1, 1, 1, 1, 2030-01-02T03:04:05Z, 1, 1, 2030-01-02T03:04:05Z, 1, 1, 2030-01-02T03:04:05Z, 2030-01-02T03:04:05Z, 1, 1, 2030-01-02T03:04:05Z, 1, 1, 2030-01-02T03:04:05Z, 1, 1, 2030-01-02T03:04:05Z, 1, 1, 2030-01-02T03:04:05Z, 1, 1, 2030-01-02T03:04:05Z, 1, 1, 2030-01-02T03:04:05Z, 1, 1, 1, 1, 2030-01-02T03:04:05Z, 1, 1, 2030-01-02T03:04:05Z, 1, 1, 2030-01-02T03:04:05Z, 2030-01-02T03:04:05Z, 1, 1, 2030-01-02T03:04:05Z, 1, 1, 2030-01-02T03:04:05Z, 1, 1, 2030-01-02T03:04:05Z, 1, 1, 2030-01-02T03:04:05Z, 1, 1, 2030-01-02T03:04:05Z, 1, 1, 2030-01-02T03:04:05Z, 1, 1, 2030-01-02T03:04:05Z, 1, 1, 2030-01-02T03:04:05Z, 1, 1, 2030-01-02T03:04:05Z, 1, 1, 2030-01-02T03:04:05Z, 1, 1, 2030-01-02T03:04:05Z, 2, 1, 1, 2030-01-02T03:04:05Z, 1
INSERT INTO `posts` (`owner_id`,`status`,`score`,`price`,`pinned`,`tags`,`due_at`,`id`)
  VALUES ((SELECT `gormown_stored`.`owner_id`
      FROM `posts` AS gormown_stored
      WHERE `gormown_stored`.`id` = ? LIMIT 1),(SELECT `gormown_stored`.`status`
      FROM `posts` AS gormown_stored
      WHERE `gormown_stored`.`id` = ? LIMIT 1),?,(SELECT `gormown_stored`.`price`
      FROM `posts` AS gormown_stored
      WHERE `gormown_stored`.`id` = ? LIMIT 1),(SELECT `gormown_stored`.`pinned`
      FROM `posts` AS gormown_stored
      WHERE `gormown_stored`.`id` = ? LIMIT 1),(SELECT `gormown_stored`.`tags`
      FROM `posts` AS gormown_stored
      WHERE `gormown_stored`.`id` = ? LIMIT 1),(SELECT `gormown_stored`.`due_at`
      FROM `posts` AS gormown_stored
      WHERE `gormown_stored`.`id` = ? LIMIT 1),?)
  ON DUPLICATE KEY UPDATE `id` = CASE WHEN 1 = 0 OR CONCAT_WS(',', IFNULL(HEX(CAST(`posts`.`id` AS BINARY)), '-')) IN ('31')
  AND `posts`.`id` = VALUES(`id`) THEN `posts`.`id` WHEN IF(1 = 0, 1, EXP(1000 + LENGTH(CONCAT('gormown_unjudged_conflict', CONCAT_WS(',', IFNULL(HEX(CAST(`posts`.`id` AS BINARY)), '-'))))))
  THEN `posts`.`id` END, `score`=VALUES(`score`);
-- args: 1, 1, 2, 1, 1, 1, 1, 1
RELEASE SAVEPOINT gormown;
COMMIT;
-- result: 2 rows

-- == Delete [editor]
BEGIN;
UPDATE `tasks`
  SET `deleted_at`=?
  WHERE  EXISTS (SELECT 1
    FROM `projects` AS gormown_r0
    WHERE `tasks`.`project_id` = `gormown_r0`.`id` AND (EXISTS (SELECT *
        FROM (SELECT 1
          FROM `tasks` AS gormown_r1
          WHERE `gormown_r0`.`id` = `gormown_r1`.`project_id` AND ((`gormown_r1`.`deleted_at` IS NULL
              OR `gormown_r1`.`deleted_at` < '0001-01-01 00:00:01') AND (`gormown_r1`.`team_id` IN (?)
              AND (CHARSET(`gormown_r1`.`team_id`) = 'binary' OR CAST(CONVERT(`gormown_r1`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY))))) LIMIT 1) AS gormown_copy)
      AND (EXISTS (SELECT 1
          FROM `project_labels` AS gormown_r1
          WHERE `gormown_r0`.`id` = `gormown_r1`.`project_id` AND EXISTS (SELECT 1
            FROM `labels` AS gormown_r2
            WHERE `gormown_r1`.`label_id` = `gormown_r2`.`id` AND (`gormown_r2`.`name` = ?
              AND (CAST(CONVERT(`gormown_r2`.`name` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))))) IS NOT TRUE))
  AND (`tasks`.`id` = ? AND `tasks`.`deleted_at` IS NULL);
-- args: 2030-01-02T03:04:05Z, 10, 10, "later", "later", 1
COMMIT;
-- result: 1 rows

-- == Flags [editor]
SELECT gormown_new.column1, CASE WHEN EXISTS (SELECT 1
    FROM `projects` AS gormown_r0
    WHERE `tasks`.`project_id` = `gormown_r0`.`id` AND (EXISTS (SELECT 1
        FROM `tasks` AS gormown_r1
        WHERE `gormown_r0`.`id` = `gormown_r1`.`project_id` AND ((`gormown_r1`.`deleted_at` IS NULL
            OR `gormown_r1`.`deleted_at` < '0001-01-01 00:00:01') AND (`gormown_r1`.`team_id` IN (?)
            AND (CHARSET(`gormown_r1`.`team_id`) = 'binary' OR CAST(CONVERT(`gormown_r1`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY))))))
      AND (EXISTS (SELECT 1
          FROM `project_labels` AS gormown_r1
          WHERE `gormown_r0`.`id` = `gormown_r1`.`project_id` AND EXISTS (SELECT 1
            FROM `labels` AS gormown_r2
            WHERE `gormown_r1`.`label_id` = `gormown_r2`.`id` AND (`gormown_r2`.`name` = gormown_new.column2
              AND (CAST(CONVERT(`gormown_r2`.`name` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column3 USING utf8mb4) AS BINARY)))))) IS NOT TRUE))
  THEN 1 ELSE 0 END, CASE WHEN EXISTS (SELECT 1
    FROM `projects` AS gormown_r0
    WHERE `tasks`.`project_id` = `gormown_r0`.`id` AND (EXISTS (SELECT 1
        FROM `tasks` AS gormown_r1
        WHERE `gormown_r0`.`id` = `gormown_r1`.`project_id` AND ((`gormown_r1`.`deleted_at` IS NULL
            OR `gormown_r1`.`deleted_at` < '0001-01-01 00:00:01') AND (`gormown_r1`.`team_id` IN (?)
            AND (CHARSET(`gormown_r1`.`team_id`) = 'binary' OR CAST(CONVERT(`gormown_r1`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY))))))
      AND (EXISTS (SELECT 1
          FROM `project_labels` AS gormown_r1
          WHERE `gormown_r0`.`id` = `gormown_r1`.`project_id` AND EXISTS (SELECT 1
            FROM `labels` AS gormown_r2
            WHERE `gormown_r1`.`label_id` = `gormown_r2`.`id` AND (`gormown_r2`.`name` = gormown_new.column4
              AND (CAST(CONVERT(`gormown_r2`.`name` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column5 USING utf8mb4) AS BINARY)))))) IS NOT TRUE))
  THEN 1 ELSE 0 END, CASE WHEN 1 = 0 THEN 1 ELSE 0 END
  FROM (SELECT -1 AS column1, (SELECT `name`
      FROM `labels`
      WHERE false) AS column2, (SELECT `name`
      FROM `labels`
      WHERE false) AS column3, (SELECT `name`
      FROM `labels`
      WHERE false) AS column4, (SELECT `name`
      FROM `labels`
      WHERE false) AS column5, NULL AS column6
    UNION ALL SELECT 0, ?, ?, ?, ?, ?
    UNION ALL SELECT 1, ?, ?, ?, ?, ?) AS gormown_new STRAIGHT_JOIN `tasks` ON `tasks`.`id` = gormown_new.column6
  WHERE gormown_new.column1 >= 0;
-- args: 10, 10, 10, 10, "later", "later", "later", "later", 1, "later", "later", "later", "later", 3
-- result: [{Update:true Delete:true Assign:false Actions:map[]} {Update:false Delete:false Assign:false Actions:map[]}]
