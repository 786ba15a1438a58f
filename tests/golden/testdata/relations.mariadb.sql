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
SET STATEMENT max_recursive_iterations = 4294967295 FOR SELECT *
  FROM `posts`
  WHERE ((`posts`.`owner_id` = ? AND (CHARSET(`posts`.`owner_id`) = 'binary'
        OR CAST(CONVERT(`posts`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR ((`posts`.`due_at` > ?) AND (`posts`.`score`) IN (WITH RECURSIVE gormown_r0 AS
        (SELECT `gormown_r0_0`.`id` AS c0
          FROM `posts` AS gormown_r0_0
          WHERE (`gormown_r0_0`.`owner_id` = ? AND (CHARSET(`gormown_r0_0`.`owner_id`) = 'binary'
              OR CAST(CONVERT(`gormown_r0_0`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
          UNION SELECT `gormown_r0_0`.`id` AS c0
          FROM gormown_r0 JOIN `posts` AS gormown_r0_0 ON `gormown_r0_0`.`score` = gormown_r0.c0
          WHERE (1 = 1 AND (`gormown_r0_0`.`due_at` > ?))) SELECT DISTINCT gormown_r0.c0
        FROM gormown_r0
        WHERE 1 = 1))) AND (`posts`.`id` = ?);
-- args: 1, 1, 2030-01-02T03:04:05Z, 1, 1, 2030-01-02T03:04:05Z, 1
-- result: 1 rows

-- == recursion over all rows [editor]
SET STATEMENT max_recursive_iterations = 4294967295 FOR SELECT *
  FROM `posts`
  WHERE ((`posts`.`owner_id` = ? AND (CHARSET(`posts`.`owner_id`) = 'binary'
        OR CAST(CONVERT(`posts`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR ((`posts`.`due_at` > ?) AND (`posts`.`score`) IN (WITH RECURSIVE gormown_r0 AS
        (SELECT `gormown_r0_0`.`id` AS c0
          FROM `posts` AS gormown_r0_0
          WHERE (`gormown_r0_0`.`owner_id` = ? AND (CHARSET(`gormown_r0_0`.`owner_id`) = 'binary'
              OR CAST(CONVERT(`gormown_r0_0`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
          UNION SELECT `gormown_r0_0`.`id` AS c0
          FROM gormown_r0 JOIN `posts` AS gormown_r0_0 ON `gormown_r0_0`.`score` = gormown_r0.c0
          WHERE (1 = 1 AND (`gormown_r0_0`.`due_at` > ?))) SELECT DISTINCT gormown_r0.c0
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
  VALUES (?,?,?,?,?,?,?,?,?)
  RETURNING `id`;
-- args: 1, NULL, NULL, 1, "new", 0, "", 2030-01-02T03:04:05Z, NULL
COMMIT;
-- result: 1 rows

-- == a key moves [editor]
BEGIN;
SET STATEMENT max_recursive_iterations = 4294967295 FOR UPDATE `posts`
  SET `score`=?
  WHERE  (((`posts`.`owner_id` = ? AND (CHARSET(`posts`.`owner_id`) = 'binary'
          OR CAST(CONVERT(`posts`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
      OR ((`posts`.`due_at` > ?) AND (`posts`.`score`) IN (WITH RECURSIVE gormown_r0 AS
          (SELECT `gormown_r0_0`.`id` AS c0
            FROM `posts` AS gormown_r0_0
            WHERE (`gormown_r0_0`.`owner_id` = ? AND (CHARSET(`gormown_r0_0`.`owner_id`) = 'binary'
                OR CAST(CONVERT(`gormown_r0_0`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
            UNION SELECT `gormown_r0_0`.`id` AS c0
            FROM gormown_r0 JOIN `posts` AS gormown_r0_0 ON `gormown_r0_0`.`score` = gormown_r0.c0
            WHERE (1 = 1 AND (`gormown_r0_0`.`due_at` > ?))) SELECT DISTINCT gormown_r0.c0
          FROM gormown_r0
          WHERE 1 = 1))) AND ((`posts`.`owner_id` = ? AND (CHARSET(`posts`.`owner_id`) = 'binary'
          OR CAST(CONVERT(`posts`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
      OR ((`posts`.`due_at` > ?) AND (?) IN (WITH RECURSIVE gormown_r0 AS (SELECT `gormown_r0_0`.`id` AS c0
            FROM `posts` AS gormown_r0_0
            WHERE (`gormown_r0_0`.`owner_id` = ? AND (CHARSET(`gormown_r0_0`.`owner_id`) = 'binary'
                OR CAST(CONVERT(`gormown_r0_0`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
            UNION SELECT `gormown_r0_0`.`id` AS c0
            FROM gormown_r0 JOIN `posts` AS gormown_r0_0 ON `gormown_r0_0`.`score` = gormown_r0.c0
            WHERE (1 = 1 AND (`gormown_r0_0`.`due_at` > ?))) SELECT DISTINCT gormown_r0.c0
          FROM gormown_r0
          WHERE 1 = 1)))) AND (`id` = ?);
-- args: 2, 1, 1, 2030-01-02T03:04:05Z, 1, 1, 2030-01-02T03:04:05Z, 1, 1, 2030-01-02T03:04:05Z, 2, 1, 1, 2030-01-02T03:04:05Z, 1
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
SET STATEMENT max_recursive_iterations = 4294967295 FOR SELECT gormown_new.column1,
  CASE WHEN 1 = 0 THEN 1 ELSE 0 END, CASE WHEN ((`posts`.`owner_id` = gormown_new.column2
      AND (CHARSET(`posts`.`owner_id`) = 'binary' OR CAST(CONVERT(`posts`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column3 USING utf8mb4) AS BINARY)))
    OR ((`posts`.`due_at` > gormown_new.column4) AND (`posts`.`score`) IN (WITH RECURSIVE gormown_r0 AS
        ((SELECT `gormown_r0_0`.`id` AS c0
            FROM `posts` AS gormown_r0_0
            WHERE (`gormown_r0_0`.`owner_id` = ? AND (CHARSET(`gormown_r0_0`.`owner_id`) = 'binary'
                OR CAST(CONVERT(`gormown_r0_0`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))) LOCK IN SHARE MODE)
          UNION (SELECT `gormown_r0_0`.`id` AS c0
            FROM gormown_r0 JOIN `posts` AS gormown_r0_0 ON `gormown_r0_0`.`score` = gormown_r0.c0
            WHERE (1 = 1 AND (`gormown_r0_0`.`due_at` > ?)) LOCK IN SHARE MODE)) SELECT DISTINCT gormown_r0.c0
        FROM gormown_r0
        WHERE 1 = 1)) OR (((((`posts`.`owner_id` = gormown_new.column5 AND (CHARSET(`posts`.`owner_id`) = 'binary'
                OR CAST(CONVERT(`posts`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column6 USING utf8mb4) AS BINARY)))
            OR ((`posts`.`due_at` > gormown_new.column7) AND (`posts`.`score`) IN (WITH RECURSIVE gormown_r0 AS
                ((SELECT `gormown_r0_0`.`id` AS c0
                    FROM `posts` AS gormown_r0_0
                    WHERE (`gormown_r0_0`.`owner_id` = ? AND (CHARSET(`gormown_r0_0`.`owner_id`) = 'binary'
                        OR CAST(CONVERT(`gormown_r0_0`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))) LOCK IN SHARE MODE)
                  UNION (SELECT `gormown_r0_0`.`id` AS c0
                    FROM gormown_r0 JOIN `posts` AS gormown_r0_0 ON `gormown_r0_0`.`score` = gormown_r0.c0
                    WHERE (1 = 1 AND (`gormown_r0_0`.`due_at` > ?)) LOCK IN SHARE MODE)) SELECT DISTINCT gormown_r0.c0
                FROM gormown_r0
                WHERE 1 = 1))) AND (((`posts`.`owner_id` = gormown_new.column8 AND (CHARSET(`posts`.`owner_id`) = 'binary'
                  OR CAST(CONVERT(`posts`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column9 USING utf8mb4) AS BINARY)))
              OR (`posts`.`due_at` > gormown_new.column10))) IS NOT TRUE) OR (((`posts`.`owner_id` = gormown_new.column11
              AND (CHARSET(`posts`.`owner_id`) = 'binary' OR CAST(CONVERT(`posts`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column12 USING utf8mb4) AS BINARY)))
            OR ((`posts`.`due_at` > gormown_new.column13) AND (`posts`.`score`) IN (WITH RECURSIVE gormown_r0 AS
                ((SELECT `gormown_r0_0`.`id` AS c0
                    FROM `posts` AS gormown_r0_0
                    WHERE (`gormown_r0_0`.`owner_id` = ? AND (CHARSET(`gormown_r0_0`.`owner_id`) = 'binary'
                        OR CAST(CONVERT(`gormown_r0_0`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))) LOCK IN SHARE MODE)
                  UNION (SELECT `gormown_r0_0`.`id` AS c0
                    FROM gormown_r0 JOIN `posts` AS gormown_r0_0 ON `gormown_r0_0`.`score` = gormown_r0.c0
                    WHERE (1 = 1 AND (`gormown_r0_0`.`due_at` > ?)) LOCK IN SHARE MODE)) SELECT DISTINCT gormown_r0.c0
                FROM gormown_r0
                WHERE 1 = 1))) AND ((`posts`.`owner_id` = gormown_new.column14 AND (CHARSET(`posts`.`owner_id`) = 'binary'
                OR CAST(CONVERT(`posts`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column15 USING utf8mb4) AS BINARY)))
            OR ((`posts`.`due_at` > gormown_new.column16) AND (`posts`.`score`) IN (WITH RECURSIVE gormown_r0 AS
                ((SELECT `gormown_r0_0`.`id` AS c0, CASE WHEN ((`gormown_r0_0`.`owner_id` = ?
                        AND (CHARSET(`gormown_r0_0`.`owner_id`) = 'binary' OR CAST(CONVERT(`gormown_r0_0`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
                      OR ((`gormown_r0_0`.`due_at` > ?) AND (`gormown_r0_0`.`score`) IN (WITH RECURSIVE gormown_r1 AS
                          ((SELECT `gormown_r1_0`.`id` AS c0
                              FROM `posts` AS gormown_r1_0
                              WHERE (`gormown_r1_0`.`owner_id` = ? AND (CHARSET(`gormown_r1_0`.`owner_id`) = 'binary'
                                  OR CAST(CONVERT(`gormown_r1_0`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))) LOCK IN SHARE MODE)
                            UNION (SELECT `gormown_r1_0`.`id` AS c0
                              FROM gormown_r1 JOIN `posts` AS gormown_r1_0 ON `gormown_r1_0`.`score` = gormown_r1.c0
                              WHERE (1 = 1 AND (`gormown_r1_0`.`due_at` > ?)) LOCK IN SHARE MODE)) SELECT DISTINCT gormown_r1.c0
                          FROM gormown_r1
                          WHERE 1 = 1))) THEN 1 ELSE 0 END AS f0
                    FROM `posts` AS gormown_r0_0
                    WHERE (((`gormown_r0_0`.`owner_id` = ? AND (CHARSET(`gormown_r0_0`.`owner_id`) = 'binary'
                            OR CAST(CONVERT(`gormown_r0_0`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
                        OR ((`gormown_r0_0`.`due_at` > ?) AND (`gormown_r0_0`.`score`) IN (WITH RECURSIVE gormown_r1 AS
                            ((SELECT `gormown_r1_0`.`id` AS c0
                                FROM `posts` AS gormown_r1_0
                                WHERE (`gormown_r1_0`.`owner_id` = ? AND (CHARSET(`gormown_r1_0`.`owner_id`) = 'binary'
                                    OR CAST(CONVERT(`gormown_r1_0`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))) LOCK IN SHARE MODE)
                              UNION (SELECT `gormown_r1_0`.`id` AS c0
                                FROM gormown_r1 JOIN `posts` AS gormown_r1_0 ON `gormown_r1_0`.`score` = gormown_r1.c0
                                WHERE (1 = 1 AND (`gormown_r1_0`.`due_at` > ?)) LOCK IN SHARE MODE)) SELECT gormown_r1.c0
                            FROM gormown_r1
                            WHERE 1 = 1))) AND (`gormown_r0_0`.`owner_id` = ? AND (CHARSET(`gormown_r0_0`.`owner_id`) = 'binary'
                          OR CAST(CONVERT(`gormown_r0_0`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))) LOCK IN SHARE MODE)
                  UNION (SELECT `gormown_r0_0`.`id` AS c0, CASE WHEN ((`gormown_r0_0`.`owner_id` = ?
                        AND (CHARSET(`gormown_r0_0`.`owner_id`) = 'binary' OR CAST(CONVERT(`gormown_r0_0`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
                      OR ((`gormown_r0_0`.`due_at` > ?) AND (`gormown_r0_0`.`score`) IN (WITH RECURSIVE gormown_r1 AS
                          ((SELECT `gormown_r1_0`.`id` AS c0
                              FROM `posts` AS gormown_r1_0
                              WHERE (`gormown_r1_0`.`owner_id` = ? AND (CHARSET(`gormown_r1_0`.`owner_id`) = 'binary'
                                  OR CAST(CONVERT(`gormown_r1_0`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))) LOCK IN SHARE MODE)
                            UNION (SELECT `gormown_r1_0`.`id` AS c0
                              FROM gormown_r1 JOIN `posts` AS gormown_r1_0 ON `gormown_r1_0`.`score` = gormown_r1.c0
                              WHERE (1 = 1 AND (`gormown_r1_0`.`due_at` > ?)) LOCK IN SHARE MODE)) SELECT DISTINCT gormown_r1.c0
                          FROM gormown_r1
                          WHERE 1 = 1))) THEN 1 ELSE 0 END AS f0
                    FROM gormown_r0 JOIN `posts` AS gormown_r0_0 ON `gormown_r0_0`.`score` = gormown_r0.c0
                    WHERE (gormown_r0.f0 = 1 AND (((`gormown_r0_0`.`owner_id` = ? AND (CHARSET(`gormown_r0_0`.`owner_id`) = 'binary'
                              OR CAST(CONVERT(`gormown_r0_0`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
                          OR ((`gormown_r0_0`.`due_at` > ?) AND (`gormown_r0_0`.`score`) IN (WITH RECURSIVE gormown_r1 AS
                              ((SELECT `gormown_r1_0`.`id` AS c0
                                  FROM `posts` AS gormown_r1_0
                                  WHERE (`gormown_r1_0`.`owner_id` = ? AND (CHARSET(`gormown_r1_0`.`owner_id`) = 'binary'
                                      OR CAST(CONVERT(`gormown_r1_0`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))) LOCK IN SHARE MODE)
                                UNION (SELECT `gormown_r1_0`.`id` AS c0
                                  FROM gormown_r1 JOIN `posts` AS gormown_r1_0 ON `gormown_r1_0`.`score` = gormown_r1.c0
                                  WHERE (1 = 1 AND (`gormown_r1_0`.`due_at` > ?)) LOCK IN SHARE MODE)) SELECT DISTINCT gormown_r1.c0
                              FROM gormown_r1
                              WHERE 1 = 1))) AND (`gormown_r0_0`.`due_at` > ?))) LOCK IN SHARE MODE))
                SELECT DISTINCT gormown_r0.c0
                FROM gormown_r0
                WHERE gormown_r0.f0 = 1)))))) IS NOT TRUE) THEN 1 ELSE 0 END, CASE WHEN ((`posts`.`owner_id` = gormown_new.column17
      AND (CHARSET(`posts`.`owner_id`) = 'binary' OR CAST(CONVERT(`posts`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column18 USING utf8mb4) AS BINARY)))
    OR ((`posts`.`due_at` > gormown_new.column19) AND (`posts`.`score`) IN (WITH RECURSIVE gormown_r0 AS
        ((SELECT `gormown_r0_0`.`id` AS c0
            FROM `posts` AS gormown_r0_0
            WHERE (`gormown_r0_0`.`owner_id` = ? AND (CHARSET(`gormown_r0_0`.`owner_id`) = 'binary'
                OR CAST(CONVERT(`gormown_r0_0`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))) LOCK IN SHARE MODE)
          UNION (SELECT `gormown_r0_0`.`id` AS c0
            FROM gormown_r0 JOIN `posts` AS gormown_r0_0 ON `gormown_r0_0`.`score` = gormown_r0.c0
            WHERE (1 = 1 AND (`gormown_r0_0`.`due_at` > ?)) LOCK IN SHARE MODE)) SELECT DISTINCT gormown_r0.c0
        FROM gormown_r0
        WHERE 1 = 1)) OR (((((`posts`.`owner_id` = gormown_new.column20 AND (CHARSET(`posts`.`owner_id`) = 'binary'
                OR CAST(CONVERT(`posts`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column21 USING utf8mb4) AS BINARY)))
            OR ((`posts`.`due_at` > gormown_new.column22) AND (`posts`.`score`) IN (WITH RECURSIVE gormown_r0 AS
                ((SELECT `gormown_r0_0`.`id` AS c0
                    FROM `posts` AS gormown_r0_0
                    WHERE (`gormown_r0_0`.`owner_id` = ? AND (CHARSET(`gormown_r0_0`.`owner_id`) = 'binary'
                        OR CAST(CONVERT(`gormown_r0_0`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))) LOCK IN SHARE MODE)
                  UNION (SELECT `gormown_r0_0`.`id` AS c0
                    FROM gormown_r0 JOIN `posts` AS gormown_r0_0 ON `gormown_r0_0`.`score` = gormown_r0.c0
                    WHERE (1 = 1 AND (`gormown_r0_0`.`due_at` > ?)) LOCK IN SHARE MODE)) SELECT DISTINCT gormown_r0.c0
                FROM gormown_r0
                WHERE 1 = 1))) AND (((`posts`.`owner_id` = gormown_new.column23 AND (CHARSET(`posts`.`owner_id`) = 'binary'
                  OR CAST(CONVERT(`posts`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column24 USING utf8mb4) AS BINARY)))
              OR (`posts`.`due_at` > gormown_new.column25))) IS NOT TRUE) OR (((`posts`.`owner_id` = gormown_new.column26
              AND (CHARSET(`posts`.`owner_id`) = 'binary' OR CAST(CONVERT(`posts`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column27 USING utf8mb4) AS BINARY)))
            OR ((`posts`.`due_at` > gormown_new.column28) AND (`posts`.`score`) IN (WITH RECURSIVE gormown_r0 AS
                ((SELECT `gormown_r0_0`.`id` AS c0
                    FROM `posts` AS gormown_r0_0
                    WHERE (`gormown_r0_0`.`owner_id` = ? AND (CHARSET(`gormown_r0_0`.`owner_id`) = 'binary'
                        OR CAST(CONVERT(`gormown_r0_0`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))) LOCK IN SHARE MODE)
                  UNION (SELECT `gormown_r0_0`.`id` AS c0
                    FROM gormown_r0 JOIN `posts` AS gormown_r0_0 ON `gormown_r0_0`.`score` = gormown_r0.c0
                    WHERE (1 = 1 AND (`gormown_r0_0`.`due_at` > ?)) LOCK IN SHARE MODE)) SELECT DISTINCT gormown_r0.c0
                FROM gormown_r0
                WHERE 1 = 1))) AND ((`posts`.`owner_id` = gormown_new.column29 AND (CHARSET(`posts`.`owner_id`) = 'binary'
                OR CAST(CONVERT(`posts`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column30 USING utf8mb4) AS BINARY)))
            OR ((`posts`.`due_at` > gormown_new.column31) AND (`posts`.`score`) IN (WITH RECURSIVE gormown_r0 AS
                ((SELECT `gormown_r0_0`.`id` AS c0, CASE WHEN ((`gormown_r0_0`.`owner_id` = ?
                        AND (CHARSET(`gormown_r0_0`.`owner_id`) = 'binary' OR CAST(CONVERT(`gormown_r0_0`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
                      OR ((`gormown_r0_0`.`due_at` > ?) AND (`gormown_r0_0`.`score`) IN (WITH RECURSIVE gormown_r1 AS
                          ((SELECT `gormown_r1_0`.`id` AS c0
                              FROM `posts` AS gormown_r1_0
                              WHERE (`gormown_r1_0`.`owner_id` = ? AND (CHARSET(`gormown_r1_0`.`owner_id`) = 'binary'
                                  OR CAST(CONVERT(`gormown_r1_0`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))) LOCK IN SHARE MODE)
                            UNION (SELECT `gormown_r1_0`.`id` AS c0
                              FROM gormown_r1 JOIN `posts` AS gormown_r1_0 ON `gormown_r1_0`.`score` = gormown_r1.c0
                              WHERE (1 = 1 AND (`gormown_r1_0`.`due_at` > ?)) LOCK IN SHARE MODE)) SELECT DISTINCT gormown_r1.c0
                          FROM gormown_r1
                          WHERE 1 = 1))) THEN 1 ELSE 0 END AS f0
                    FROM `posts` AS gormown_r0_0
                    WHERE (((`gormown_r0_0`.`owner_id` = ? AND (CHARSET(`gormown_r0_0`.`owner_id`) = 'binary'
                            OR CAST(CONVERT(`gormown_r0_0`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
                        OR ((`gormown_r0_0`.`due_at` > ?) AND (`gormown_r0_0`.`score`) IN (WITH RECURSIVE gormown_r1 AS
                            ((SELECT `gormown_r1_0`.`id` AS c0
                                FROM `posts` AS gormown_r1_0
                                WHERE (`gormown_r1_0`.`owner_id` = ? AND (CHARSET(`gormown_r1_0`.`owner_id`) = 'binary'
                                    OR CAST(CONVERT(`gormown_r1_0`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))) LOCK IN SHARE MODE)
                              UNION (SELECT `gormown_r1_0`.`id` AS c0
                                FROM gormown_r1 JOIN `posts` AS gormown_r1_0 ON `gormown_r1_0`.`score` = gormown_r1.c0
                                WHERE (1 = 1 AND (`gormown_r1_0`.`due_at` > ?)) LOCK IN SHARE MODE)) SELECT gormown_r1.c0
                            FROM gormown_r1
                            WHERE 1 = 1))) AND (`gormown_r0_0`.`owner_id` = ? AND (CHARSET(`gormown_r0_0`.`owner_id`) = 'binary'
                          OR CAST(CONVERT(`gormown_r0_0`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))) LOCK IN SHARE MODE)
                  UNION (SELECT `gormown_r0_0`.`id` AS c0, CASE WHEN ((`gormown_r0_0`.`owner_id` = ?
                        AND (CHARSET(`gormown_r0_0`.`owner_id`) = 'binary' OR CAST(CONVERT(`gormown_r0_0`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
                      OR ((`gormown_r0_0`.`due_at` > ?) AND (`gormown_r0_0`.`score`) IN (WITH RECURSIVE gormown_r1 AS
                          ((SELECT `gormown_r1_0`.`id` AS c0
                              FROM `posts` AS gormown_r1_0
                              WHERE (`gormown_r1_0`.`owner_id` = ? AND (CHARSET(`gormown_r1_0`.`owner_id`) = 'binary'
                                  OR CAST(CONVERT(`gormown_r1_0`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))) LOCK IN SHARE MODE)
                            UNION (SELECT `gormown_r1_0`.`id` AS c0
                              FROM gormown_r1 JOIN `posts` AS gormown_r1_0 ON `gormown_r1_0`.`score` = gormown_r1.c0
                              WHERE (1 = 1 AND (`gormown_r1_0`.`due_at` > ?)) LOCK IN SHARE MODE)) SELECT DISTINCT gormown_r1.c0
                          FROM gormown_r1
                          WHERE 1 = 1))) THEN 1 ELSE 0 END AS f0
                    FROM gormown_r0 JOIN `posts` AS gormown_r0_0 ON `gormown_r0_0`.`score` = gormown_r0.c0
                    WHERE (gormown_r0.f0 = 1 AND (((`gormown_r0_0`.`owner_id` = ? AND (CHARSET(`gormown_r0_0`.`owner_id`) = 'binary'
                              OR CAST(CONVERT(`gormown_r0_0`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
                          OR ((`gormown_r0_0`.`due_at` > ?) AND (`gormown_r0_0`.`score`) IN (WITH RECURSIVE gormown_r1 AS
                              ((SELECT `gormown_r1_0`.`id` AS c0
                                  FROM `posts` AS gormown_r1_0
                                  WHERE (`gormown_r1_0`.`owner_id` = ? AND (CHARSET(`gormown_r1_0`.`owner_id`) = 'binary'
                                      OR CAST(CONVERT(`gormown_r1_0`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))) LOCK IN SHARE MODE)
                                UNION (SELECT `gormown_r1_0`.`id` AS c0
                                  FROM gormown_r1 JOIN `posts` AS gormown_r1_0 ON `gormown_r1_0`.`score` = gormown_r1.c0
                                  WHERE (1 = 1 AND (`gormown_r1_0`.`due_at` > ?)) LOCK IN SHARE MODE)) SELECT DISTINCT gormown_r1.c0
                              FROM gormown_r1
                              WHERE 1 = 1))) AND (`gormown_r0_0`.`due_at` > ?))) LOCK IN SHARE MODE))
                SELECT DISTINCT gormown_r0.c0
                FROM gormown_r0
                WHERE gormown_r0.f0 = 1)))))) IS NOT TRUE) THEN 1 ELSE 0 END, CASE WHEN ((`posts`.`owner_id` = gormown_new.column32
      AND (CHARSET(`posts`.`owner_id`) = 'binary' OR CAST(CONVERT(`posts`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column33 USING utf8mb4) AS BINARY)))
    OR ((`posts`.`due_at` > gormown_new.column34) AND (`posts`.`score`) IN (WITH RECURSIVE gormown_r0 AS
        ((SELECT `gormown_r0_0`.`id` AS c0
            FROM `posts` AS gormown_r0_0
            WHERE (`gormown_r0_0`.`owner_id` = ? AND (CHARSET(`gormown_r0_0`.`owner_id`) = 'binary'
                OR CAST(CONVERT(`gormown_r0_0`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))) LOCK IN SHARE MODE)
          UNION (SELECT `gormown_r0_0`.`id` AS c0
            FROM gormown_r0 JOIN `posts` AS gormown_r0_0 ON `gormown_r0_0`.`score` = gormown_r0.c0
            WHERE (1 = 1 AND (`gormown_r0_0`.`due_at` > ?)) LOCK IN SHARE MODE)) SELECT DISTINCT gormown_r0.c0
        FROM gormown_r0
        WHERE 1 = 1))) THEN 1 ELSE 0 END, CASE WHEN (((`posts`.`owner_id` = gormown_new.column35
        AND (CHARSET(`posts`.`owner_id`) = 'binary' OR CAST(CONVERT(`posts`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column36 USING utf8mb4) AS BINARY)))
      OR ((`posts`.`due_at` > gormown_new.column37) AND (`posts`.`score`) IN (WITH RECURSIVE gormown_r0 AS
          ((SELECT `gormown_r0_0`.`id` AS c0
              FROM `posts` AS gormown_r0_0
              WHERE (`gormown_r0_0`.`owner_id` = ? AND (CHARSET(`gormown_r0_0`.`owner_id`) = 'binary'
                  OR CAST(CONVERT(`gormown_r0_0`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))) LOCK IN SHARE MODE)
            UNION (SELECT `gormown_r0_0`.`id` AS c0
              FROM gormown_r0 JOIN `posts` AS gormown_r0_0 ON `gormown_r0_0`.`score` = gormown_r0.c0
              WHERE (1 = 1 AND (`gormown_r0_0`.`due_at` > ?)) LOCK IN SHARE MODE)) SELECT DISTINCT gormown_r0.c0
          FROM gormown_r0
          WHERE 1 = 1))) AND ((`posts`.`owner_id` = gormown_new.column38 AND (CHARSET(`posts`.`owner_id`) = 'binary'
          OR CAST(CONVERT(`posts`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column39 USING utf8mb4) AS BINARY)))
      OR ((`posts`.`due_at` > gormown_new.column40) AND (gormown_new.column41) IN (WITH RECURSIVE gormown_r0 AS
          ((SELECT `gormown_r0_0`.`id` AS c0
              FROM `posts` AS gormown_r0_0
              WHERE (`gormown_r0_0`.`owner_id` = ? AND (CHARSET(`gormown_r0_0`.`owner_id`) = 'binary'
                  OR CAST(CONVERT(`gormown_r0_0`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))) LOCK IN SHARE MODE)
            UNION (SELECT `gormown_r0_0`.`id` AS c0
              FROM gormown_r0 JOIN `posts` AS gormown_r0_0 ON `gormown_r0_0`.`score` = gormown_r0.c0
              WHERE (1 = 1 AND (`gormown_r0_0`.`due_at` > ?)) LOCK IN SHARE MODE)) SELECT DISTINCT gormown_r0.c0
          FROM gormown_r0
          WHERE 1 = 1)))) THEN 1 ELSE 0 END, CONCAT_WS(',', IFNULL(HEX(CAST(`posts`.`id` AS BINARY)), '-')), `posts`.`id`
  FROM (SELECT -1 AS column1, NULL AS column2, NULL AS column3, NULL AS column4, NULL AS column5, NULL AS column6, NULL AS column7, NULL AS column8, NULL AS column9, NULL AS column10, NULL AS column11, NULL AS column12, NULL AS column13, NULL AS column14, NULL AS column15, NULL AS column16, NULL AS column17, NULL AS column18, NULL AS column19, NULL AS column20, NULL AS column21, NULL AS column22, NULL AS column23, NULL AS column24, NULL AS column25, NULL AS column26, NULL AS column27, NULL AS column28, NULL AS column29, NULL AS column30, NULL AS column31, NULL AS column32, NULL AS column33, NULL AS column34, NULL AS column35, NULL AS column36, NULL AS column37, NULL AS column38, NULL AS column39, NULL AS column40, NULL AS column41, NULL AS column42
    UNION ALL SELECT 0, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?) AS gormown_new STRAIGHT_JOIN `posts` ON `posts`.`id` = gormown_new.column42
  WHERE gormown_new.column1 >= 0
  ORDER BY 1 FOR UPDATE;
-- args: 1, 1, 2030-01-02T03:04:05Z, 1, 1, 2030-01-02T03:04:05Z, 1, 1, 2030-01-02T03:04:05Z, 1, 1, 2030-01-02T03:04:05Z, 1, 1, 2030-01-02T03:04:05Z, 1, 1, 2030-01-02T03:04:05Z, 1, 1, 2030-01-02T03:04:05Z, 1, 1, 1, 1, 2030-01-02T03:04:05Z, 1, 1, 2030-01-02T03:04:05Z, 1, 1, 2030-01-02T03:04:05Z, 1, 1, 2030-01-02T03:04:05Z, 2030-01-02T03:04:05Z, 1, 1, 2030-01-02T03:04:05Z, 1, 1, 2030-01-02T03:04:05Z, 1, 1, 2030-01-02T03:04:05Z, 1, 1, 2030-01-02T03:04:05Z, 1, 1, 2030-01-02T03:04:05Z, 1, 1, 2030-01-02T03:04:05Z, 1, 1, 2030-01-02T03:04:05Z, 1, 1, 1, 1, 2030-01-02T03:04:05Z, 1, 1, 2030-01-02T03:04:05Z, 1, 1, 2030-01-02T03:04:05Z, 1, 1, 2030-01-02T03:04:05Z, 2030-01-02T03:04:05Z, 1, 1, 2030-01-02T03:04:05Z, 1, 1, 2030-01-02T03:04:05Z, 1, 1, 2030-01-02T03:04:05Z, 1, 1, 2030-01-02T03:04:05Z, 1, 1, 2030-01-02T03:04:05Z, 1, 1, 2030-01-02T03:04:05Z, 1, 1, 2030-01-02T03:04:05Z, 1, 1, 2030-01-02T03:04:05Z, 1, 1, 2030-01-02T03:04:05Z, 1, 1, 2030-01-02T03:04:05Z, 1, 1, 2030-01-02T03:04:05Z, 1, 1, 2030-01-02T03:04:05Z, 1, 1, 2030-01-02T03:04:05Z, 1, 1, 2030-01-02T03:04:05Z, 1, 1, 2030-01-02T03:04:05Z, 1, 1, 2030-01-02T03:04:05Z, 2, 1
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
  THEN `posts`.`id` END, `score`=VALUES(`score`)
  RETURNING `id`;
-- args: 1, 1, 2, 1, 1, 1, 1, 1
RELEASE SAVEPOINT gormown;
COMMIT;
-- result: 1 rows

-- == Delete [editor]
BEGIN;
UPDATE `tasks`
  SET `deleted_at`=?
  WHERE  EXISTS (SELECT 1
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
