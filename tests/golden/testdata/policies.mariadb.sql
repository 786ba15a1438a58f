-- == require: Find [editor]
SELECT * FROM `posts`
  WHERE (`posts`.`status` = ? AND (CAST(CONVERT(`posts`.`status` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)));
-- args: "draft", "draft"
-- result: 1 rows

-- == require: Find [anonymous]
-- error: gormown: denied: read Post: the caller has no grant to read it; give one of the caller's roles TABLE_Post_READ_USER or a wider level
-- refusal: entity="Post" action="read" field="" permission="TABLE_Post_READ_USER" role="" rule=""

-- == require: First [editor]
SELECT * FROM `posts`
  WHERE (`posts`.`status` = ? AND (CAST(CONVERT(`posts`.`status` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
  AND (`posts`.`id` = ?)
  ORDER BY `posts`.`id` LIMIT ?;
-- args: "draft", "draft", 1, 1
-- result: 1 rows

-- == require: Create [editor]
BEGIN;
INSERT INTO `posts` (`owner_id`,`status`,`score`,`price`,`pinned`,`tags`,`due_at`)
  VALUES (?,?,?,?,?,?,?)
  RETURNING `id`;
-- args: 1, "draft", NULL, float(1), false, NULL, NULL
COMMIT;
-- result: 1 rows

-- == require: Updates [editor]
BEGIN;
ROLLBACK;
-- error: gormown: denied: update Post.Status: the changed row fails the policy's wall: require status = "draft"; give Status a value that it admits
-- refusal: entity="Post" action="update" field="Status" permission="" role="" rule="require status = \"draft\""

-- == require: upsert [editor]
BEGIN;
SAVEPOINT gormown;
SELECT gormown_new.column1
  FROM (SELECT -1 AS column1, NULL AS column2
    UNION ALL SELECT 0, ?) AS gormown_new STRAIGHT_JOIN `posts` ON `posts`.`id` = gormown_new.column2
  WHERE gormown_new.column1 >= 0;
-- args: 1
SELECT gormown_new.column1, CASE WHEN 1 = 0 THEN 1 ELSE 0 END, CASE WHEN (`posts`.`status` = gormown_new.column2
    AND (CAST(CONVERT(`posts`.`status` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column3 USING utf8mb4) AS BINARY)))
  THEN 1 ELSE 0 END, CONCAT_WS(',', IFNULL(HEX(CAST(`posts`.`id` AS BINARY)), '-')), `posts`.`id`
  FROM (SELECT -1 AS column1, (SELECT `status`
      FROM `posts`
      WHERE false) AS column2, (SELECT `status`
      FROM `posts`
      WHERE false) AS column3, NULL AS column4
    UNION ALL SELECT 0, ?, ?, ?) AS gormown_new STRAIGHT_JOIN `posts` ON `posts`.`id` = gormown_new.column4
  WHERE gormown_new.column1 >= 0
  ORDER BY 1 FOR UPDATE;
-- args: "draft", "draft", 1
INSERT INTO `posts` (`owner_id`,`status`,`score`,`price`,`pinned`,`tags`,`due_at`,`id`)
  VALUES ((SELECT `gormown_stored`.`owner_id`
      FROM `posts` AS gormown_stored
      WHERE `gormown_stored`.`id` = ? LIMIT 1),?,?,?,?,?,?,?)
  ON DUPLICATE KEY UPDATE `id` = CASE WHEN 1 = 0 OR CONCAT_WS(',', IFNULL(HEX(CAST(`posts`.`id` AS BINARY)), '-')) IN ('31')
  AND `posts`.`id` = VALUES(`id`) THEN `posts`.`id` WHEN IF(1 = 0, 1, EXP(1000 + LENGTH(CONCAT('gormown_unjudged_conflict', CONCAT_WS(',', IFNULL(HEX(CAST(`posts`.`id` AS BINARY)), '-'))))))
  THEN `posts`.`id` END, `owner_id`=CASE WHEN CONCAT_WS(',', IFNULL(HEX(CAST(`posts`.`id` AS BINARY)), '-')) IN ('31')
  THEN CONCAT(`posts`.`owner_id`) ELSE VALUES(`owner_id`) END,`status`=VALUES(`status`),`score`=VALUES(`score`),`price`=VALUES(`price`),`pinned`=VALUES(`pinned`),`tags`=VALUES(`tags`),`due_at`=VALUES(`due_at`)
  RETURNING `id`;
-- args: 1, "draft", NULL, float(2), false, NULL, NULL, 1
RELEASE SAVEPOINT gormown;
COMMIT;
-- result: 1 rows

-- == require: Delete [editor]
BEGIN;
DELETE FROM `posts`
  WHERE  (`posts`.`status` = ? AND (CAST(CONVERT(`posts`.`status` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
  AND (`posts`.`id` = ?);
-- args: "draft", "draft", 1
COMMIT;
-- result: 1 rows

-- == check: Find [editor]
SELECT * FROM `posts`;
-- result: 2 rows

-- == check: Find [anonymous]
-- error: gormown: denied: read Post: the caller has no grant to read it; give one of the caller's roles TABLE_Post_READ_USER or a wider level
-- refusal: entity="Post" action="read" field="" permission="TABLE_Post_READ_USER" role="" rule=""

-- == check: First [editor]
SELECT * FROM `posts` WHERE `posts`.`id` = ? ORDER BY `posts`.`id` LIMIT ?;
-- args: 1, 1
-- result: 1 rows

-- == check: Create [editor]
BEGIN;
INSERT INTO `posts` (`owner_id`,`status`,`score`,`price`,`pinned`,`tags`,`due_at`)
  VALUES (?,?,?,?,?,?,?)
  RETURNING `id`;
-- args: 1, "draft", NULL, float(1), false, NULL, NULL
COMMIT;
-- result: 1 rows

-- == check: Updates [editor]
BEGIN;
UPDATE `posts` SET `price`=?,`score`=score + 1,`status`=? WHERE `id` = ?;
-- args: float(9.499), "live", 1
COMMIT;
-- result: 1 rows

-- == check: upsert [editor]
BEGIN;
SAVEPOINT gormown;
SELECT gormown_new.column1
  FROM (SELECT -1 AS column1, NULL AS column2
    UNION ALL SELECT 0, ?) AS gormown_new STRAIGHT_JOIN `posts` ON `posts`.`id` = gormown_new.column2
  WHERE gormown_new.column1 >= 0;
-- args: 1
SELECT gormown_new.column1, CASE WHEN 1 = 0 THEN 1 ELSE 0 END, CASE WHEN 1 = 1
  THEN 1 ELSE 0 END, CONCAT_WS(',', IFNULL(HEX(CAST(`posts`.`id` AS BINARY)), '-')), `posts`.`id`
  FROM (SELECT -1 AS column1, NULL AS column2
    UNION ALL SELECT 0, ?) AS gormown_new STRAIGHT_JOIN `posts` ON `posts`.`id` = gormown_new.column2
  WHERE gormown_new.column1 >= 0
  ORDER BY 1 FOR UPDATE;
-- args: 1
INSERT INTO `posts` (`owner_id`,`status`,`score`,`price`,`pinned`,`tags`,`due_at`,`id`)
  VALUES ((SELECT `gormown_stored`.`owner_id`
      FROM `posts` AS gormown_stored
      WHERE `gormown_stored`.`id` = ? LIMIT 1),?,?,?,?,?,?,?)
  ON DUPLICATE KEY UPDATE `id` = CASE WHEN 1 = 0 OR CONCAT_WS(',', IFNULL(HEX(CAST(`posts`.`id` AS BINARY)), '-')) IN ('31')
  AND `posts`.`id` = VALUES(`id`) THEN `posts`.`id` WHEN IF(1 = 0, 1, EXP(1000 + LENGTH(CONCAT('gormown_unjudged_conflict', CONCAT_WS(',', IFNULL(HEX(CAST(`posts`.`id` AS BINARY)), '-'))))))
  THEN `posts`.`id` END, `owner_id`=CASE WHEN CONCAT_WS(',', IFNULL(HEX(CAST(`posts`.`id` AS BINARY)), '-')) IN ('31')
  THEN CONCAT(`posts`.`owner_id`) ELSE VALUES(`owner_id`) END,`status`=VALUES(`status`),`score`=VALUES(`score`),`price`=VALUES(`price`),`pinned`=VALUES(`pinned`),`tags`=VALUES(`tags`),`due_at`=VALUES(`due_at`)
  RETURNING `id`;
-- args: 1, "draft", NULL, float(2), false, NULL, NULL, 1
RELEASE SAVEPOINT gormown;
COMMIT;
-- result: 1 rows

-- == check: Delete [editor]
BEGIN;
DELETE FROM `posts` WHERE `posts`.`id` = ?;
-- args: 1
COMMIT;
-- result: 1 rows

-- == rls: Find [editor]
SELECT * FROM `posts`
  WHERE (`posts`.`owner_id` = ? AND (CHARSET(`posts`.`owner_id`) = 'binary'
      OR CAST(CONVERT(`posts`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)));
-- args: 1, 1
-- result: 1 rows

-- == rls: Find [anonymous]
-- error: gormown: denied: read Post: the caller has no grant to read it; give one of the caller's roles TABLE_Post_READ_USER or a wider level
-- refusal: entity="Post" action="read" field="" permission="TABLE_Post_READ_USER" role="" rule=""

-- == rls: First [editor]
SELECT * FROM `posts`
  WHERE (`posts`.`owner_id` = ? AND (CHARSET(`posts`.`owner_id`) = 'binary'
      OR CAST(CONVERT(`posts`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
  AND (`posts`.`id` = ?)
  ORDER BY `posts`.`id` LIMIT ?;
-- args: 1, 1, 1, 1
-- result: 1 rows

-- == rls: Create [editor]
BEGIN;
INSERT INTO `posts` (`owner_id`,`status`,`score`,`price`,`pinned`,`tags`,`due_at`)
  VALUES (?,?,?,?,?,?,?)
  RETURNING `id`;
-- args: 1, "draft", NULL, float(1), false, NULL, NULL
COMMIT;
-- result: 1 rows

-- == rls: Updates [editor]
BEGIN;
UPDATE `posts`
  SET `price`=?,`score`=score + 1,`status`=?
  WHERE  (`posts`.`status` = ? AND (CAST(CONVERT(`posts`.`status` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
  AND (`id` = ?);
-- args: float(9.499), "live", "draft", "draft", 1
COMMIT;
-- result: 1 rows

-- == rls: upsert [editor]
BEGIN;
SAVEPOINT gormown;
SELECT gormown_new.column1
  FROM (SELECT -1 AS column1, NULL AS column2
    UNION ALL SELECT 0, ?) AS gormown_new STRAIGHT_JOIN `posts` ON `posts`.`id` = gormown_new.column2
  WHERE gormown_new.column1 >= 0;
-- args: 1
SELECT gormown_new.column1, CASE WHEN 1 = 0 THEN 1 ELSE 0 END, CASE WHEN (`posts`.`status` = gormown_new.column2
    AND (CAST(CONVERT(`posts`.`status` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column3 USING utf8mb4) AS BINARY)))
  THEN 1 ELSE 0 END, CONCAT_WS(',', IFNULL(HEX(CAST(`posts`.`id` AS BINARY)), '-')), `posts`.`id`
  FROM (SELECT -1 AS column1, (SELECT `status`
      FROM `posts`
      WHERE false) AS column2, (SELECT `status`
      FROM `posts`
      WHERE false) AS column3, NULL AS column4
    UNION ALL SELECT 0, ?, ?, ?) AS gormown_new STRAIGHT_JOIN `posts` ON `posts`.`id` = gormown_new.column4
  WHERE gormown_new.column1 >= 0
  ORDER BY 1 FOR UPDATE;
-- args: "draft", "draft", 1
INSERT INTO `posts` (`owner_id`,`status`,`score`,`price`,`pinned`,`tags`,`due_at`,`id`)
  VALUES ((SELECT `gormown_stored`.`owner_id`
      FROM `posts` AS gormown_stored
      WHERE `gormown_stored`.`id` = ? LIMIT 1),?,?,?,?,?,?,?)
  ON DUPLICATE KEY UPDATE `id` = CASE WHEN 1 = 0 OR CONCAT_WS(',', IFNULL(HEX(CAST(`posts`.`id` AS BINARY)), '-')) IN ('31')
  AND `posts`.`id` = VALUES(`id`) THEN `posts`.`id` WHEN IF(1 = 0, 1, EXP(1000 + LENGTH(CONCAT('gormown_unjudged_conflict', CONCAT_WS(',', IFNULL(HEX(CAST(`posts`.`id` AS BINARY)), '-'))))))
  THEN `posts`.`id` END, `owner_id`=CASE WHEN CONCAT_WS(',', IFNULL(HEX(CAST(`posts`.`id` AS BINARY)), '-')) IN ('31')
  THEN CONCAT(`posts`.`owner_id`) ELSE VALUES(`owner_id`) END,`status`=VALUES(`status`),`score`=VALUES(`score`),`price`=VALUES(`price`),`pinned`=VALUES(`pinned`),`tags`=VALUES(`tags`),`due_at`=VALUES(`due_at`)
  RETURNING `id`;
-- args: 1, "draft", NULL, float(2), false, NULL, NULL, 1
RELEASE SAVEPOINT gormown;
COMMIT;
-- result: 1 rows

-- == rls: Delete [editor]
BEGIN;
ROLLBACK;
-- error: gormown: denied: delete Post: the policy lets nobody delete it; change its rls
-- refusal: entity="Post" action="delete" field="" permission="" role="" rule="rls delete false"

-- == public: Find [editor]
SELECT * FROM `posts`
  WHERE (`posts`.`status` = ? AND (CAST(CONVERT(`posts`.`status` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)));
-- args: "draft", "draft"
-- result: 1 rows

-- == public: Find [anonymous]
SELECT * FROM `posts`
  WHERE (`posts`.`status` = ? AND (CAST(CONVERT(`posts`.`status` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)));
-- args: "draft", "draft"
-- result: 1 rows

-- == public: First [editor]
SELECT * FROM `posts`
  WHERE (`posts`.`status` = ? AND (CAST(CONVERT(`posts`.`status` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
  AND (`posts`.`id` = ?)
  ORDER BY `posts`.`id` LIMIT ?;
-- args: "draft", "draft", 1, 1
-- result: 1 rows

-- == public: Create [editor]
BEGIN;
ROLLBACK;
-- error: gormown: denied: create Post: the caller has no grant to create it; give one of the caller's roles TABLE_Post_CREATE_USER or a wider level
-- refusal: entity="Post" action="create" field="" permission="TABLE_Post_CREATE_USER" role="" rule=""

-- == public: Updates [editor]
BEGIN;
ROLLBACK;
-- error: gormown: denied: update Post: the caller has no grant to update it; give one of the caller's roles TABLE_Post_UPDATE_USER or a wider level
-- refusal: entity="Post" action="update" field="" permission="TABLE_Post_UPDATE_USER" role="" rule=""

-- == public: upsert [editor]
BEGIN;
SAVEPOINT gormown;
SELECT gormown_new.column1
  FROM (SELECT -1 AS column1, NULL AS column2
    UNION ALL SELECT 0, ?) AS gormown_new STRAIGHT_JOIN `posts` ON `posts`.`id` = gormown_new.column2
  WHERE gormown_new.column1 >= 0;
-- args: 1
SELECT gormown_new.column1, CASE WHEN 1 = 0 THEN 1 ELSE 0 END, CASE WHEN 1 = 0
  THEN 1 ELSE 0 END, CONCAT_WS(',', IFNULL(HEX(CAST(`posts`.`id` AS BINARY)), '-')), `posts`.`id`
  FROM (SELECT -1 AS column1, NULL AS column2
    UNION ALL SELECT 0, ?) AS gormown_new STRAIGHT_JOIN `posts` ON `posts`.`id` = gormown_new.column2
  WHERE gormown_new.column1 >= 0
  ORDER BY 1 FOR UPDATE;
-- args: 1
ROLLBACK TO SAVEPOINT gormown;
RELEASE SAVEPOINT gormown;
ROLLBACK;
-- error: gormown: denied: update Post: the caller has no grant to update it; give one of the caller's roles TABLE_Post_UPDATE_USER or a wider level
-- refusal: entity="Post" action="update" field="" permission="TABLE_Post_UPDATE_USER" role="" rule=""

-- == public: Delete [editor]
BEGIN;
ROLLBACK;
-- error: gormown: denied: delete Post: the caller has no grant to delete it; give one of the caller's roles TABLE_Post_DELETE_USER or a wider level
-- refusal: entity="Post" action="delete" field="" permission="TABLE_Post_DELETE_USER" role="" rule=""

-- == fields: Find [editor]
SELECT  `id`, `owner_id`, `status`, `score`, CASE WHEN (`posts`.`owner_id` = ?
    AND (CHARSET(`posts`.`owner_id`) = 'binary' OR CAST(CONVERT(`posts`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
  THEN `posts`.`price` END AS `price`, `pinned`, `tags`, `due_at`
   FROM `posts`;
-- args: 1, 1
-- result: 2 rows

-- == fields: Find [anonymous]
-- error: gormown: denied: read Post: the caller has no grant to read it; give one of the caller's roles TABLE_Post_READ_USER or a wider level
-- refusal: entity="Post" action="read" field="" permission="TABLE_Post_READ_USER" role="" rule=""

-- == fields: First [editor]
SELECT  `id`, `owner_id`, `status`, `score`, CASE WHEN (`posts`.`owner_id` = ?
    AND (CHARSET(`posts`.`owner_id`) = 'binary' OR CAST(CONVERT(`posts`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
  THEN `posts`.`price` END AS `price`, `pinned`, `tags`, `due_at`
   FROM `posts`
  WHERE `posts`.`id` = ?
  ORDER BY `posts`.`id` LIMIT ?;
-- args: 1, 1, 1, 1
-- result: 1 rows

-- == fields: Create [editor]
BEGIN;
INSERT INTO `posts` (`owner_id`,`status`,`score`,`price`,`pinned`,`tags`,`due_at`)
  VALUES (?,?,?,?,?,?,?)
  RETURNING `id`;
-- args: 1, "draft", NULL, float(1), false, NULL, NULL
COMMIT;
-- result: 1 rows

-- == fields: Updates [editor]
BEGIN;
UPDATE `posts`
  SET `price`=CASE WHEN (`posts`.`status` = ? AND (CAST(CONVERT(`posts`.`status` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
  THEN ? ELSE CONCAT(`posts`.`price`) END,`score`=score + 1,`status`=?
  WHERE  ((`posts`.`status` = ? AND (CAST(CONVERT(`posts`.`status` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR ((`posts`.`owner_id` = ? AND (CHARSET(`posts`.`owner_id`) = 'binary'
          OR CAST(CONVERT(`posts`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
      AND `posts`.`price` <=> ?)) AND (`id` = ?);
-- args: "draft", "draft", float(9.499), "live", "draft", "draft", 1, 1, float(9.499), 1
COMMIT;
-- result: 1 rows

-- == fields: upsert [editor]
BEGIN;
SAVEPOINT gormown;
SELECT gormown_new.column1
  FROM (SELECT -1 AS column1, NULL AS column2
    UNION ALL SELECT 0, ?) AS gormown_new STRAIGHT_JOIN `posts` ON `posts`.`id` = gormown_new.column2
  WHERE gormown_new.column1 >= 0;
-- args: 1
SELECT gormown_new.column1, CASE WHEN 1 = 0 THEN 1 ELSE 0 END, CASE WHEN 1 = 1
  THEN 1 ELSE 0 END, CASE WHEN ((`posts`.`status` = gormown_new.column2 AND (CAST(CONVERT(`posts`.`status` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column3 USING utf8mb4) AS BINARY)))
    OR ((`posts`.`owner_id` = gormown_new.column4 AND (CHARSET(`posts`.`owner_id`) = 'binary'
          OR CAST(CONVERT(`posts`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column5 USING utf8mb4) AS BINARY)))
      AND `posts`.`price` <=> gormown_new.column6)) THEN 1 ELSE 0 END, CASE WHEN (`posts`.`status` = gormown_new.column7
    AND (CAST(CONVERT(`posts`.`status` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column8 USING utf8mb4) AS BINARY)))
  THEN 1 ELSE 0 END, CONCAT_WS(',', IFNULL(HEX(CAST(`posts`.`id` AS BINARY)), '-')), `posts`.`id`
  FROM (SELECT -1 AS column1, (SELECT `status`
      FROM `posts`
      WHERE false) AS column2, (SELECT `status`
      FROM `posts`
      WHERE false) AS column3, NULL AS column4, NULL AS column5, NULL AS column6,
    (SELECT `status`
      FROM `posts`
      WHERE false) AS column7, (SELECT `status`
      FROM `posts`
      WHERE false) AS column8, NULL AS column9
    UNION ALL SELECT 0, ?, ?, ?, ?, ?, ?, ?, ?) AS gormown_new STRAIGHT_JOIN `posts` ON `posts`.`id` = gormown_new.column9
  WHERE gormown_new.column1 >= 0
  ORDER BY 1 FOR UPDATE;
-- args: "draft", "draft", 1, 1, float(2), "draft", "draft", 1
INSERT INTO `posts` (`owner_id`,`status`,`score`,`price`,`pinned`,`tags`,`due_at`,`id`)
  VALUES ((SELECT `gormown_stored`.`owner_id`
      FROM `posts` AS gormown_stored
      WHERE `gormown_stored`.`id` = ? LIMIT 1),?,?,?,?,?,?,?)
  ON DUPLICATE KEY UPDATE `id` = CASE WHEN 1 = 0 OR CONCAT_WS(',', IFNULL(HEX(CAST(`posts`.`id` AS BINARY)), '-')) IN ('31')
  AND `posts`.`id` = VALUES(`id`) THEN `posts`.`id` WHEN IF(1 = 0, 1, EXP(1000 + LENGTH(CONCAT('gormown_unjudged_conflict', CONCAT_WS(',', IFNULL(HEX(CAST(`posts`.`id` AS BINARY)), '-'))))))
  THEN `posts`.`id` END, `owner_id`=CASE WHEN CONCAT_WS(',', IFNULL(HEX(CAST(`posts`.`id` AS BINARY)), '-')) IN ('31')
  THEN CONCAT(`posts`.`owner_id`) ELSE VALUES(`owner_id`) END,`status`=VALUES(`status`),`score`=VALUES(`score`),`price`=VALUES(`price`),`pinned`=VALUES(`pinned`),`tags`=VALUES(`tags`),`due_at`=VALUES(`due_at`)
  RETURNING `id`;
-- args: 1, "draft", NULL, float(2), false, NULL, NULL, 1
RELEASE SAVEPOINT gormown;
COMMIT;
-- result: 1 rows

-- == fields: Delete [editor]
BEGIN;
DELETE FROM `posts` WHERE `posts`.`id` = ?;
-- args: 1
COMMIT;
-- result: 1 rows

-- == actions without list: Find [editor]
-- error: gormown: denied: list Post: the caller has no grant to list it; give one of the caller's roles Post.list, or read by primary key
-- refusal: entity="Post" action="list" field="" permission="Post.list" role="" rule=""

-- == actions without list: Find [anonymous]
-- error: gormown: denied: read Post: the caller has no grant to read it; give one of the caller's roles Post.read
-- refusal: entity="Post" action="read" field="" permission="Post.read" role="" rule=""

-- == actions without list: First [editor]
SELECT * FROM `posts`
  WHERE (`posts`.`owner_id` = ? AND (CHARSET(`posts`.`owner_id`) = 'binary'
      OR CAST(CONVERT(`posts`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
  AND (`posts`.`id` = ?)
  ORDER BY `posts`.`id` LIMIT ?;
-- args: 1, 1, 1, 1
-- result: 1 rows

-- == actions without list: Create [editor]
BEGIN;
ROLLBACK;
-- error: gormown: denied: create Post: the caller has no grant to create it; give one of the caller's roles TABLE_Post_CREATE_USER or a wider level
-- refusal: entity="Post" action="create" field="" permission="TABLE_Post_CREATE_USER" role="" rule=""

-- == actions without list: Updates [editor]
BEGIN;
UPDATE `posts`
  SET `price`=?,`score`=score + 1,`status`=?
  WHERE  (`posts`.`owner_id` = ? AND (CHARSET(`posts`.`owner_id`) = 'binary'
      OR CAST(CONVERT(`posts`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
  AND (`id` = ?);
-- args: float(9.499), "live", 1, 1, 1
COMMIT;
-- result: 1 rows

-- == actions without list: upsert [editor]
BEGIN;
SAVEPOINT gormown;
SELECT gormown_new.column1
  FROM (SELECT -1 AS column1, NULL AS column2
    UNION ALL SELECT 0, ?) AS gormown_new STRAIGHT_JOIN `posts` ON `posts`.`id` = gormown_new.column2
  WHERE gormown_new.column1 >= 0;
-- args: 1
SELECT gormown_new.column1, CASE WHEN 1 = 0 THEN 1 ELSE 0 END, CASE WHEN (`posts`.`owner_id` = gormown_new.column2
    AND (CHARSET(`posts`.`owner_id`) = 'binary' OR CAST(CONVERT(`posts`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column3 USING utf8mb4) AS BINARY)))
  THEN 1 ELSE 0 END, CONCAT_WS(',', IFNULL(HEX(CAST(`posts`.`id` AS BINARY)), '-')), `posts`.`id`
  FROM (SELECT -1 AS column1, NULL AS column2, NULL AS column3, NULL AS column4
    UNION ALL SELECT 0, ?, ?, ?) AS gormown_new STRAIGHT_JOIN `posts` ON `posts`.`id` = gormown_new.column4
  WHERE gormown_new.column1 >= 0
  ORDER BY 1 FOR UPDATE;
-- args: 1, 1, 1
INSERT INTO `posts` (`owner_id`,`status`,`score`,`price`,`pinned`,`tags`,`due_at`,`id`)
  VALUES ((SELECT `gormown_stored`.`owner_id`
      FROM `posts` AS gormown_stored
      WHERE `gormown_stored`.`id` = ? LIMIT 1),?,?,?,?,?,?,?)
  ON DUPLICATE KEY UPDATE `id` = CASE WHEN 1 = 0 OR CONCAT_WS(',', IFNULL(HEX(CAST(`posts`.`id` AS BINARY)), '-')) IN ('31')
  AND `posts`.`id` = VALUES(`id`) THEN `posts`.`id` WHEN IF(1 = 0, 1, EXP(1000 + LENGTH(CONCAT('gormown_unjudged_conflict', CONCAT_WS(',', IFNULL(HEX(CAST(`posts`.`id` AS BINARY)), '-'))))))
  THEN `posts`.`id` END, `owner_id`=CASE WHEN CONCAT_WS(',', IFNULL(HEX(CAST(`posts`.`id` AS BINARY)), '-')) IN ('31')
  THEN CONCAT(`posts`.`owner_id`) ELSE VALUES(`owner_id`) END,`status`=VALUES(`status`),`score`=VALUES(`score`),`price`=VALUES(`price`),`pinned`=VALUES(`pinned`),`tags`=VALUES(`tags`),`due_at`=VALUES(`due_at`)
  RETURNING `id`;
-- args: 1, "draft", NULL, float(2), false, NULL, NULL, 1
RELEASE SAVEPOINT gormown;
COMMIT;
-- result: 1 rows

-- == actions without list: Delete [editor]
BEGIN;
ROLLBACK;
-- error: gormown: denied: delete Post: the caller has no grant to delete it; give one of the caller's roles TABLE_Post_DELETE_USER or a wider level
-- refusal: entity="Post" action="delete" field="" permission="TABLE_Post_DELETE_USER" role="" rule=""

-- == a field denied: Find [editor]
SELECT  `id`, `owner_id`, `status`, `score`, CASE WHEN ((`posts`.`status` = ?
      AND (CAST(CONVERT(`posts`.`status` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))) IS NOT TRUE
  THEN `posts`.`price` END AS `price`, `pinned`, `tags`, `due_at`
   FROM `posts`;
-- args: "draft", "draft"
-- result: 2 rows

-- == a field denied: Find [anonymous]
-- error: gormown: denied: read Post: the caller has no grant to read it; give one of the caller's roles TABLE_Post_READ_USER or a wider level
-- refusal: entity="Post" action="read" field="" permission="TABLE_Post_READ_USER" role="" rule=""

-- == a field denied: First [editor]
SELECT  `id`, `owner_id`, `status`, `score`, CASE WHEN ((`posts`.`status` = ?
      AND (CAST(CONVERT(`posts`.`status` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))) IS NOT TRUE
  THEN `posts`.`price` END AS `price`, `pinned`, `tags`, `due_at`
   FROM `posts`
  WHERE `posts`.`id` = ?
  ORDER BY `posts`.`id` LIMIT ?;
-- args: "draft", "draft", 1, 1
-- result: 1 rows

-- == a field denied: Create [editor]
BEGIN;
INSERT INTO `posts` (`owner_id`,`status`,`score`,`price`,`pinned`,`tags`,`due_at`)
  VALUES (?,?,?,?,?,?,?)
  RETURNING `id`;
-- args: 1, "draft", NULL, float(1), false, NULL, NULL
COMMIT;
-- result: 1 rows

-- == a field denied: Updates [editor]
BEGIN;
UPDATE `posts`
  SET `price`=CASE WHEN ((`posts`.`status` = ? AND (CAST(CONVERT(`posts`.`status` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))) IS NOT TRUE
  THEN ? ELSE CONCAT(`posts`.`price`) END,`score`=score + 1,`status`=?
  WHERE  (((`posts`.`status` = ? AND (CAST(CONVERT(`posts`.`status` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))) IS NOT TRUE
    OR (((`posts`.`status` = ? AND (CAST(CONVERT(`posts`.`status` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))) IS NOT TRUE
      AND `posts`.`price` <=> ?)) AND (`id` = ?);
-- args: "draft", "draft", float(9.499), "live", "draft", "draft", "draft", "draft", float(9.499), 1
 SELECT CASE WHEN 1 = 1 THEN 0 END
  FROM `posts`
  WHERE (((`posts`.`status` = ? AND (CAST(CONVERT(`posts`.`status` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))) IS NOT TRUE
    OR (((`posts`.`status` = ? AND (CAST(CONVERT(`posts`.`status` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))) IS NOT TRUE
      AND `posts`.`price` <=> ?)) AND (`id` = ?) LIMIT 1 FOR UPDATE;
-- args: "draft", "draft", "draft", "draft", float(9.499), 1
 SELECT CASE WHEN 1 = 0 THEN 0 WHEN ((((`posts`.`status` = ? AND (CAST(CONVERT(`posts`.`status` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))) IS NOT TRUE
      OR (((`posts`.`status` = ? AND (CAST(CONVERT(`posts`.`status` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))) IS NOT TRUE
        AND `posts`.`price` <=> ?))) IS NOT TRUE THEN 1 END
  FROM `posts`
  WHERE ((((`posts`.`status` = ? AND (CAST(CONVERT(`posts`.`status` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))) IS NOT TRUE
      OR (((`posts`.`status` = ? AND (CAST(CONVERT(`posts`.`status` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))) IS NOT TRUE
        AND `posts`.`price` <=> ?))) IS NOT TRUE AND (`id` = ?) LIMIT 1 FOR UPDATE;
-- args: "draft", "draft", "draft", "draft", float(9.499), "draft", "draft", "draft", "draft", float(9.499), 1
ROLLBACK;
-- error: gormown: denied: update Post.Price: the caller may not write the field, by a rule of the role "editor": deny read, update of Price where status = "draft"; leave it out
-- refusal: entity="Post" action="update" field="Price" permission="" role="editor" rule="deny read, update of Price where status = \"draft\""

-- == a field denied: upsert [editor]
BEGIN;
SAVEPOINT gormown;
SELECT gormown_new.column1
  FROM (SELECT -1 AS column1, NULL AS column2
    UNION ALL SELECT 0, ?) AS gormown_new STRAIGHT_JOIN `posts` ON `posts`.`id` = gormown_new.column2
  WHERE gormown_new.column1 >= 0;
-- args: 1
SELECT gormown_new.column1, CASE WHEN 1 = 0 THEN 1 ELSE 0 END, CASE WHEN 1 = 1
  THEN 1 ELSE 0 END, CASE WHEN (((`posts`.`status` = gormown_new.column2
        AND (CAST(CONVERT(`posts`.`status` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column3 USING utf8mb4) AS BINARY)))) IS NOT TRUE
    OR (((`posts`.`status` = gormown_new.column4 AND (CAST(CONVERT(`posts`.`status` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column5 USING utf8mb4) AS BINARY)))) IS NOT TRUE
      AND `posts`.`price` <=> gormown_new.column6)) THEN 1 ELSE 0 END, CASE WHEN ((`posts`.`status` = gormown_new.column7
      AND (CAST(CONVERT(`posts`.`status` USING utf8mb4) AS BINARY) = CAST(CONVERT(gormown_new.column8 USING utf8mb4) AS BINARY)))) IS NOT TRUE
  THEN 1 ELSE 0 END, CONCAT_WS(',', IFNULL(HEX(CAST(`posts`.`id` AS BINARY)), '-')), `posts`.`id`
  FROM (SELECT -1 AS column1, (SELECT `status`
      FROM `posts`
      WHERE false) AS column2, (SELECT `status`
      FROM `posts`
      WHERE false) AS column3, (SELECT `status`
      FROM `posts`
      WHERE false) AS column4, (SELECT `status`
      FROM `posts`
      WHERE false) AS column5, NULL AS column6, (SELECT `status`
      FROM `posts`
      WHERE false) AS column7, (SELECT `status`
      FROM `posts`
      WHERE false) AS column8, NULL AS column9
    UNION ALL SELECT 0, ?, ?, ?, ?, ?, ?, ?, ?) AS gormown_new STRAIGHT_JOIN `posts` ON `posts`.`id` = gormown_new.column9
  WHERE gormown_new.column1 >= 0
  ORDER BY 1 FOR UPDATE;
-- args: "draft", "draft", "draft", "draft", float(2), "draft", "draft", 1
ROLLBACK TO SAVEPOINT gormown;
RELEASE SAVEPOINT gormown;
ROLLBACK;
-- error: gormown: denied: update Post.Price: the caller may not write the field, by a rule of the role "editor": deny read, update of Price where status = "draft"; leave it out
-- refusal: entity="Post" action="update" field="Price" permission="" role="editor" rule="deny read, update of Price where status = \"draft\""

-- == a field denied: Delete [editor]
BEGIN;
DELETE FROM `posts` WHERE `posts`.`id` = ?;
-- args: 1
COMMIT;
-- result: 1 rows

-- == only a field allowed: Find [editor]
SELECT * FROM  (SELECT `posts`.`id` AS `id`, CASE WHEN 1 = 0 THEN `posts`.`owner_id` END AS `owner_id`, `posts`.`status` AS `status`,
    CASE WHEN 1 = 0 THEN `posts`.`score` END AS `score`, CASE WHEN 1 = 0 THEN `posts`.`price` END AS `price`,
    CASE WHEN 1 = 0 THEN `posts`.`pinned` END AS `pinned`, CASE WHEN 1 = 0
    THEN `posts`.`tags` END AS `tags`, CASE WHEN 1 = 0 THEN `posts`.`due_at` END AS `due_at`
    FROM `posts` AS `posts`) AS `posts` ;
-- result: 2 rows

-- == only a field allowed: Find [anonymous]
-- error: gormown: denied: read Post: the caller has no grant to read it; give one of the caller's roles TABLE_Post_READ_USER or a wider level
-- refusal: entity="Post" action="read" field="" permission="TABLE_Post_READ_USER" role="" rule=""

-- == only a field allowed: First [editor]
SELECT * FROM  (SELECT `posts`.`id` AS `id`, CASE WHEN 1 = 0 THEN `posts`.`owner_id` END AS `owner_id`, `posts`.`status` AS `status`,
    CASE WHEN 1 = 0 THEN `posts`.`score` END AS `score`, CASE WHEN 1 = 0 THEN `posts`.`price` END AS `price`,
    CASE WHEN 1 = 0 THEN `posts`.`pinned` END AS `pinned`, CASE WHEN 1 = 0
    THEN `posts`.`tags` END AS `tags`, CASE WHEN 1 = 0 THEN `posts`.`due_at` END AS `due_at`
    FROM `posts` AS `posts`) AS `posts`
   WHERE `posts`.`id` = ?
  ORDER BY `posts`.`id` LIMIT ?;
-- args: 1, 1
-- result: 1 rows

-- == only a field allowed: Create [editor]
BEGIN;
ROLLBACK;
-- error: gormown: denied: create Post: the caller has no grant to create it; give one of the caller's roles TABLE_Post_CREATE_USER or a wider level
-- refusal: entity="Post" action="create" field="" permission="TABLE_Post_CREATE_USER" role="" rule=""

-- == only a field allowed: Updates [editor]
BEGIN;
ROLLBACK;
-- error: gormown: denied: update Post.Score: the write computes with "score", which the caller may not read; pass the new value itself
-- refusal: entity="Post" action="update" field="Score" permission="" role="" rule=""

-- == only a field allowed: upsert [editor]
BEGIN;
SAVEPOINT gormown;
SELECT gormown_new.column1
  FROM (SELECT -1 AS column1, NULL AS column2
    UNION ALL SELECT 0, ?) AS gormown_new STRAIGHT_JOIN `posts` ON `posts`.`id` = gormown_new.column2
  WHERE gormown_new.column1 >= 0;
-- args: 1
SELECT gormown_new.column1, CASE WHEN 1 = 0 THEN 1 ELSE 0 END, CASE WHEN 1 = 1
  THEN 1 ELSE 0 END, CASE WHEN 1 = 0 THEN 1 ELSE 0 END, CONCAT_WS(',', IFNULL(HEX(CAST(`posts`.`id` AS BINARY)), '-')), `posts`.`id`
  FROM (SELECT -1 AS column1, NULL AS column2
    UNION ALL SELECT 0, ?) AS gormown_new STRAIGHT_JOIN `posts` ON `posts`.`id` = gormown_new.column2
  WHERE gormown_new.column1 >= 0
  ORDER BY 1 FOR UPDATE;
-- args: 1
ROLLBACK TO SAVEPOINT gormown;
RELEASE SAVEPOINT gormown;
ROLLBACK;
-- error: gormown: denied: update Post.Price: the caller may not write the field; leave it out
-- refusal: entity="Post" action="update" field="Price" permission="" role="" rule=""

-- == only a field allowed: Delete [editor]
BEGIN;
ROLLBACK;
-- error: gormown: denied: delete Post: the caller has no grant to delete it; give one of the caller's roles TABLE_Post_DELETE_USER or a wider level
-- refusal: entity="Post" action="delete" field="" permission="TABLE_Post_DELETE_USER" role="" rule=""

-- == RequireAllRoles [member and lead]
SELECT * FROM `tasks`
  WHERE (((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
          OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
      OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
          OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
      OR (`tasks`.`team_id` IN (?) AND (CHARSET(`tasks`.`team_id`) = 'binary'
          OR CAST(CONVERT(`tasks`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY)))))
    AND (((((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
                OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
            OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
                OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
            OR (`tasks`.`team_id` IN (?) AND (CHARSET(`tasks`.`team_id`) = 'binary'
                OR CAST(CONVERT(`tasks`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY)))))) IS NOT TRUE
        OR (((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
                OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
            OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
                OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))) IS NOT TRUE)) IS NOT TRUE)
  AND (`tasks`.`deleted_at` IS NULL);
-- args: 1, 1, 1, 1, 10, 10, 1, 1, 1, 1, 10, 10, 1, 1, 1, 1
-- result: 1 rows
