-- == allow where status = "draft" [editor]
SELECT * FROM `posts`
  WHERE (`posts`.`status` = ? AND (CAST(CONVERT(`posts`.`status` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)));
-- args: "draft", "draft"
-- result: 1 rows

-- == deny where status = "draft" [editor]
SELECT * FROM `posts`
  WHERE ((`posts`.`status` = ? AND (CAST(CONVERT(`posts`.`status` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))) IS NOT TRUE;
-- args: "draft", "draft"
-- result: 1 rows

-- == check status = "draft" [editor]
BEGIN;
ROLLBACK;
-- error: gormown: denied: update Post.Status: a rule of the role "editor" refuses the changed row: allow update check status = "draft"; give Status a value that it admits
-- refusal: entity="Post" action="update" field="Status" permission="" role="editor" rule="allow update check status = \"draft\""

-- == allow where pinned = true [editor]
SELECT * FROM `posts` WHERE (`posts`.`pinned` = ?);
-- args: true
-- result: 1 rows

-- == deny where pinned = true [editor]
SELECT * FROM `posts` WHERE ((`posts`.`pinned` = ?)) IS NOT TRUE;
-- args: true
-- result: 1 rows

-- == check pinned = true [editor]
BEGIN;
UPDATE `posts` SET `price`=?,`score`=score + 1,`status`=? WHERE  (`posts`.`pinned` = ?) AND (`id` = ?);
-- args: float(9.499), "live", true, 1
 SELECT CASE WHEN 1 = 1 THEN 0 END FROM `posts` WHERE (`posts`.`pinned` = ?) AND (`id` = ?) LIMIT 1 FOR UPDATE;
-- args: true, 1
 SELECT CASE WHEN 1 = 0 THEN 0 WHEN ((`posts`.`pinned` = ?)) IS NOT TRUE
  THEN 1 END FROM `posts`
  WHERE ((`posts`.`pinned` = ?)) IS NOT TRUE AND (`id` = ?) LIMIT 1 FOR UPDATE;
-- args: true, true, 1
ROLLBACK;
-- error: gormown: denied: update Post.Pinned: a rule of the role "editor" refuses the changed row: allow update check pinned = true; give Pinned a value that it admits
-- refusal: entity="Post" action="update" field="Pinned" permission="" role="editor" rule="allow update check pinned = true"

-- == allow where status != "live" [editor]
SELECT * FROM `posts`
  WHERE ((`posts`.`status` = ? AND (CAST(CONVERT(`posts`.`status` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))) IS NOT TRUE;
-- args: "live", "live"
-- result: 1 rows

-- == deny where status != "live" [editor]
SELECT * FROM `posts`
  WHERE (`posts`.`status` = ? AND (CAST(CONVERT(`posts`.`status` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)));
-- args: "live", "live"
-- result: 1 rows

-- == check status != "live" [editor]
BEGIN;
ROLLBACK;
-- error: gormown: denied: update Post.Status: a rule of the role "editor" refuses the changed row: allow update check status != "live"; give Status a value that it admits
-- refusal: entity="Post" action="update" field="Status" permission="" role="editor" rule="allow update check status != \"live\""

-- == allow where status in ["draft", "live"] [editor]
SELECT * FROM `posts`
  WHERE (`posts`.`status` IN (?, ?) AND (CAST(CONVERT(`posts`.`status` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY), CAST(CONVERT(? USING utf8mb4) AS BINARY))));
-- args: "draft", "live", "draft", "live"
-- result: 2 rows

-- == deny where status in ["draft", "live"] [editor]
SELECT * FROM `posts`
  WHERE ((`posts`.`status` IN (?, ?) AND (CAST(CONVERT(`posts`.`status` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY), CAST(CONVERT(? USING utf8mb4) AS BINARY))))) IS NOT TRUE;
-- args: "draft", "live", "draft", "live"
-- result: 0 rows

-- == check status in ["draft", "live"] [editor]
BEGIN;
UPDATE `posts` SET `price`=?,`score`=score + 1,`status`=? WHERE `id` = ?;
-- args: float(9.499), "live", 1
COMMIT;
-- result: 1 rows

-- == allow where status not in ["live", "gone"] [editor]
SELECT * FROM `posts`
  WHERE ((`posts`.`status` IN (?, ?) AND (CAST(CONVERT(`posts`.`status` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY), CAST(CONVERT(? USING utf8mb4) AS BINARY))))) IS NOT TRUE;
-- args: "live", "gone", "live", "gone"
-- result: 1 rows

-- == deny where status not in ["live", "gone"] [editor]
SELECT * FROM `posts`
  WHERE (`posts`.`status` IN (?, ?) AND (CAST(CONVERT(`posts`.`status` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY), CAST(CONVERT(? USING utf8mb4) AS BINARY))));
-- args: "live", "gone", "live", "gone"
-- result: 1 rows

-- == check status not in ["live", "gone"] [editor]
BEGIN;
ROLLBACK;
-- error: gormown: denied: update Post.Status: a rule of the role "editor" refuses the changed row: allow update check status not in ["live", "gone"]; give Status a value that it admits
-- refusal: entity="Post" action="update" field="Status" permission="" role="editor" rule="allow update check status not in [\"live\", \"gone\"]"

-- == allow where status < "e" [editor]
SELECT * FROM `posts`
  WHERE CAST(CONVERT(`posts`.`status` USING utf8mb4) AS BINARY) < CAST(CONVERT(? USING utf8mb4) AS BINARY);
-- args: "e"
-- result: 1 rows

-- == deny where status < "e" [editor]
SELECT * FROM `posts`
  WHERE (CAST(CONVERT(`posts`.`status` USING utf8mb4) AS BINARY) < CAST(CONVERT(? USING utf8mb4) AS BINARY)) IS NOT TRUE;
-- args: "e"
-- result: 1 rows

-- == check status < "e" [editor]
BEGIN;
ROLLBACK;
-- error: gormown: denied: update Post.Status: a rule of the role "editor" refuses the changed row: allow update check status < "e"; give Status a value that it admits
-- refusal: entity="Post" action="update" field="Status" permission="" role="editor" rule="allow update check status < \"e\""

-- == allow where score = null [editor]
SELECT * FROM `posts` WHERE `posts`.`score` IS NULL;
-- result: 1 rows

-- == deny where score = null [editor]
SELECT * FROM `posts` WHERE (`posts`.`score` IS NULL) IS NOT TRUE;
-- result: 1 rows

-- == check score = null [editor]
BEGIN;
UPDATE `posts` SET `price`=?,`score`=score + 1,`status`=? WHERE  (score + 1) IS NULL AND (`id` = ?);
-- args: float(9.499), "live", 1
 SELECT CASE WHEN 1 = 1 THEN 0 END FROM `posts` WHERE (score + 1) IS NULL AND (`id` = ?) LIMIT 1 FOR UPDATE;
-- args: 1
 SELECT CASE WHEN 1 = 0 THEN 0 WHEN ((score + 1) IS NULL) IS NOT TRUE THEN 1 END
  FROM `posts`
  WHERE ((score + 1) IS NULL) IS NOT TRUE AND (`id` = ?) LIMIT 1 FOR UPDATE;
-- args: 1
ROLLBACK;
-- error: gormown: denied: update Post.Score: a rule of the role "editor" refuses the changed row: allow update check score = null; give Score a value that it admits
-- refusal: entity="Post" action="update" field="Score" permission="" role="editor" rule="allow update check score = null"

-- == allow where score != null [editor]
SELECT * FROM `posts` WHERE (`posts`.`score` IS NULL) IS NOT TRUE;
-- result: 1 rows

-- == deny where score != null [editor]
SELECT * FROM `posts` WHERE `posts`.`score` IS NULL;
-- result: 1 rows

-- == check score != null [editor]
BEGIN;
UPDATE `posts`
  SET `price`=?,`score`=score + 1,`status`=?
  WHERE  ((score + 1) IS NULL) IS NOT TRUE AND (`id` = ?);
-- args: float(9.499), "live", 1
COMMIT;
-- result: 1 rows

-- == allow where score > 2 [editor]
SELECT * FROM `posts` WHERE (`posts`.`score` > ?);
-- args: 2
-- result: 1 rows

-- == deny where score > 2 [editor]
SELECT * FROM `posts` WHERE ((`posts`.`score` > ?)) IS NOT TRUE;
-- args: 2
-- result: 1 rows

-- == check score > 2 [editor]
BEGIN;
UPDATE `posts`
  SET `price`=?,`score`=score + 1,`status`=?
  WHERE  (CAST((score + 1) AS SIGNED) > ?) AND (`id` = ?);
-- args: float(9.499), "live", 2, 1
COMMIT;
-- result: 1 rows

-- == allow where score >= user.data.level [editor]
SELECT * FROM `posts` WHERE (`posts`.`score` >= ?);
-- args: 3
-- result: 1 rows

-- == deny where score >= user.data.level [editor]
SELECT * FROM `posts` WHERE ((`posts`.`score` >= ?)) IS NOT TRUE;
-- args: 3
-- result: 1 rows

-- == check score >= user.data.level [editor]
BEGIN;
UPDATE `posts`
  SET `price`=?,`score`=score + 1,`status`=?
  WHERE  (CAST((score + 1) AS SIGNED) >= ?) AND (`id` = ?);
-- args: float(9.499), "live", 3, 1
COMMIT;
-- result: 1 rows

-- == allow where price < 9.5 [editor]
SELECT * FROM `posts` WHERE (`posts`.`price` < ?);
-- args: float(9.5)
-- result: 1 rows

-- == deny where price < 9.5 [editor]
SELECT * FROM `posts` WHERE ((`posts`.`price` < ?)) IS NOT TRUE;
-- args: float(9.5)
-- result: 1 rows

-- == check price < 9.5 [editor]
BEGIN;
ROLLBACK;
-- error: gormown: denied: update Post.Price: a rule of the role "editor" refuses the changed row: allow update check price < 9.5; give Price a value that it admits
-- refusal: entity="Post" action="update" field="Price" permission="" role="editor" rule="allow update check price < 9.5"

-- == allow where due_at <= 2030-01-02 03:04:05 +0000 UTC [editor]
SELECT * FROM `posts` WHERE (`posts`.`due_at` <= ?);
-- args: 2030-01-02T03:04:05Z
-- result: 1 rows

-- == deny where due_at <= 2030-01-02 03:04:05 +0000 UTC [editor]
SELECT * FROM `posts` WHERE ((`posts`.`due_at` <= ?)) IS NOT TRUE;
-- args: 2030-01-02T03:04:05Z
-- result: 1 rows

-- == check due_at <= 2030-01-02 03:04:05 +0000 UTC [editor]
BEGIN;
UPDATE `posts` SET `price`=?,`score`=score + 1,`status`=? WHERE  (`posts`.`due_at` <= ?) AND (`id` = ?);
-- args: float(9.499), "live", 2030-01-02T03:04:05Z, 1
COMMIT;
-- result: 1 rows

-- == allow where tags = "go" [editor]
SELECT * FROM `posts`
  WHERE (JSON_TYPE(NULLIF(CONVERT(`posts`.`tags` USING utf8mb4), '')) = 'ARRAY'
    AND JSON_OVERLAPS(NULLIF(CONVERT(`posts`.`tags` USING utf8mb4), ''), ?));
-- args: "[\"go\"]"
-- result: 1 rows

-- == deny where tags = "go" [editor]
SELECT * FROM `posts`
  WHERE ((JSON_TYPE(NULLIF(CONVERT(`posts`.`tags` USING utf8mb4), '')) = 'ARRAY'
      AND JSON_OVERLAPS(NULLIF(CONVERT(`posts`.`tags` USING utf8mb4), ''), ?))) IS NOT TRUE;
-- args: "[\"go\"]"
-- result: 1 rows

-- == check tags = "go" [editor]
BEGIN;
UPDATE `posts`
  SET `price`=?,`score`=score + 1,`status`=?
  WHERE  (JSON_TYPE(NULLIF(CONVERT(`posts`.`tags` USING utf8mb4), '')) = 'ARRAY'
    AND JSON_OVERLAPS(NULLIF(CONVERT(`posts`.`tags` USING utf8mb4), ''), ?))
  AND (`id` = ?);
-- args: float(9.499), "live", "[\"go\"]", 1
COMMIT;
-- result: 1 rows

-- == allow where tags not in ["java", "c"] [editor]
SELECT * FROM `posts`
  WHERE ((JSON_TYPE(NULLIF(CONVERT(`posts`.`tags` USING utf8mb4), '')) = 'ARRAY'
      AND JSON_OVERLAPS(NULLIF(CONVERT(`posts`.`tags` USING utf8mb4), ''), ?))) IS NOT TRUE;
-- args: "[\"java\",\"c\"]"
-- result: 2 rows

-- == deny where tags not in ["java", "c"] [editor]
SELECT * FROM `posts`
  WHERE (JSON_TYPE(NULLIF(CONVERT(`posts`.`tags` USING utf8mb4), '')) = 'ARRAY'
    AND JSON_OVERLAPS(NULLIF(CONVERT(`posts`.`tags` USING utf8mb4), ''), ?));
-- args: "[\"java\",\"c\"]"
-- result: 0 rows

-- == check tags not in ["java", "c"] [editor]
BEGIN;
UPDATE `posts`
  SET `price`=?,`score`=score + 1,`status`=?
  WHERE  ((JSON_TYPE(NULLIF(CONVERT(`posts`.`tags` USING utf8mb4), '')) = 'ARRAY'
      AND JSON_OVERLAPS(NULLIF(CONVERT(`posts`.`tags` USING utf8mb4), ''), ?))) IS NOT TRUE
  AND (`id` = ?);
-- args: float(9.499), "live", "[\"java\",\"c\"]", 1
COMMIT;
-- result: 1 rows

-- == allow where tags has all of user.data.topics [editor]
SELECT * FROM `posts`
  WHERE (JSON_TYPE(NULLIF(CONVERT(`posts`.`tags` USING utf8mb4), '')) = 'ARRAY'
    AND JSON_OVERLAPS(NULLIF(CONVERT(`posts`.`tags` USING utf8mb4), ''), ?)
    AND JSON_OVERLAPS(NULLIF(CONVERT(`posts`.`tags` USING utf8mb4), ''), ?));
-- args: "[\"go\"]", "[\"sql\"]"
-- result: 1 rows

-- == deny where tags has all of user.data.topics [editor]
SELECT * FROM `posts`
  WHERE ((JSON_TYPE(NULLIF(CONVERT(`posts`.`tags` USING utf8mb4), '')) = 'ARRAY'
      AND JSON_OVERLAPS(NULLIF(CONVERT(`posts`.`tags` USING utf8mb4), ''), ?)
      AND JSON_OVERLAPS(NULLIF(CONVERT(`posts`.`tags` USING utf8mb4), ''), ?))) IS NOT TRUE;
-- args: "[\"go\"]", "[\"sql\"]"
-- result: 1 rows

-- == check tags has all of user.data.topics [editor]
BEGIN;
UPDATE `posts`
  SET `price`=?,`score`=score + 1,`status`=?
  WHERE  (JSON_TYPE(NULLIF(CONVERT(`posts`.`tags` USING utf8mb4), '')) = 'ARRAY'
    AND JSON_OVERLAPS(NULLIF(CONVERT(`posts`.`tags` USING utf8mb4), ''), ?)
    AND JSON_OVERLAPS(NULLIF(CONVERT(`posts`.`tags` USING utf8mb4), ''), ?))
  AND (`id` = ?);
-- args: float(9.499), "live", "[\"go\"]", "[\"sql\"]", 1
COMMIT;
-- result: 1 rows

-- == allow where owner_id = user.id [editor]
SELECT * FROM `posts`
  WHERE (`posts`.`owner_id` = ? AND (CHARSET(`posts`.`owner_id`) = 'binary'
      OR CAST(CONVERT(`posts`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)));
-- args: 1, 1
-- result: 1 rows

-- == deny where owner_id = user.id [editor]
SELECT * FROM `posts`
  WHERE ((`posts`.`owner_id` = ? AND (CHARSET(`posts`.`owner_id`) = 'binary'
        OR CAST(CONVERT(`posts`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))) IS NOT TRUE;
-- args: 1, 1
-- result: 1 rows

-- == check owner_id = user.id [editor]
BEGIN;
UPDATE `posts`
  SET `price`=?,`score`=score + 1,`status`=?
  WHERE  (`posts`.`owner_id` = ? AND (CHARSET(`posts`.`owner_id`) = 'binary'
      OR CAST(CONVERT(`posts`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
  AND (`id` = ?);
-- args: float(9.499), "live", 1, 1, 1
COMMIT;
-- result: 1 rows

-- == allow where status != user.email [editor]
SELECT * FROM `posts`
  WHERE ((`posts`.`status` = ? AND (CAST(CONVERT(`posts`.`status` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))) IS NOT TRUE;
-- args: "alice@example.com", "alice@example.com"
-- result: 2 rows

-- == deny where status != user.email [editor]
SELECT * FROM `posts`
  WHERE (`posts`.`status` = ? AND (CAST(CONVERT(`posts`.`status` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)));
-- args: "alice@example.com", "alice@example.com"
-- result: 0 rows

-- == check status != user.email [editor]
BEGIN;
UPDATE `posts` SET `price`=?,`score`=score + 1,`status`=? WHERE `id` = ?;
-- args: float(9.499), "live", 1
COMMIT;
-- result: 1 rows

-- == allow where status in user.data.topics [editor]
SELECT * FROM `posts`
  WHERE (`posts`.`status` IN (?, ?) AND (CAST(CONVERT(`posts`.`status` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY), CAST(CONVERT(? USING utf8mb4) AS BINARY))));
-- args: "go", "sql", "go", "sql"
-- result: 0 rows

-- == deny where status in user.data.topics [editor]
SELECT * FROM `posts`
  WHERE ((`posts`.`status` IN (?, ?) AND (CAST(CONVERT(`posts`.`status` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY), CAST(CONVERT(? USING utf8mb4) AS BINARY))))) IS NOT TRUE;
-- args: "go", "sql", "go", "sql"
-- result: 2 rows

-- == check status in user.data.topics [editor]
BEGIN;
ROLLBACK;
-- error: gormown: denied: update Post.Status: a rule of the role "editor" refuses the changed row: allow update check status in user.data.topics; give Status a value that it admits
-- refusal: entity="Post" action="update" field="Status" permission="" role="editor" rule="allow update check status in user.data.topics"

-- == allow where status != user.data.missing [editor]
SELECT * FROM `posts` WHERE 1 = 0;
-- result: 0 rows

-- == deny where status != user.data.missing [editor]
SELECT * FROM `posts` WHERE 1 = 0;
-- result: 0 rows

-- == check status != user.data.missing [editor]
BEGIN;
ROLLBACK;
-- error: gormown: denied: update Post: a rule of the role "editor" refuses the changed row: allow update check status != user.data.missing; Plugin.Explain names the rules that apply
-- refusal: entity="Post" action="update" field="" permission="" role="editor" rule="allow update check status != user.data.missing"

-- == allow where score != user.organization [editor]
SELECT * FROM `posts`
  WHERE ((`posts`.`score` = ? AND (CHARSET(`posts`.`score`) = 'binary' OR CAST(CONVERT(`posts`.`score` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))) IS NOT TRUE;
-- args: 1000, 1000
-- result: 2 rows

-- == deny where score != user.organization [editor]
SELECT * FROM `posts`
  WHERE (`posts`.`score` = ? AND (CHARSET(`posts`.`score`) = 'binary' OR CAST(CONVERT(`posts`.`score` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)));
-- args: 1000, 1000
-- result: 0 rows

-- == check score != user.organization [editor]
BEGIN;
UPDATE `posts`
  SET `price`=?,`score`=score + 1,`status`=?
  WHERE  ((CAST((score + 1) AS SIGNED) = ?)) IS NOT TRUE AND (`id` = ?);
-- args: float(9.499), "live", 1000, 1
COMMIT;
-- result: 1 rows

-- == allow where (status = "draft" and user.role = "editor") [editor]
SELECT * FROM `posts`
  WHERE (`posts`.`status` = ? AND (CAST(CONVERT(`posts`.`status` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)));
-- args: "draft", "draft"
-- result: 1 rows

-- == deny where (status = "draft" and user.role = "editor") [editor]
SELECT * FROM `posts`
  WHERE ((`posts`.`status` = ? AND (CAST(CONVERT(`posts`.`status` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))) IS NOT TRUE;
-- args: "draft", "draft"
-- result: 1 rows

-- == check (status = "draft" and user.role = "editor") [editor]
BEGIN;
ROLLBACK;
-- error: gormown: denied: update Post.Status: a rule of the role "editor" refuses the changed row: allow update check (status = "draft" and user.role = "editor"); give Status a value that it admits
-- refusal: entity="Post" action="update" field="Status" permission="" role="editor" rule="allow update check (status = \"draft\" and user.role = \"editor\")"

-- == allow where (pinned = true or user.data.level > 5) [editor]
SELECT * FROM `posts` WHERE (`posts`.`pinned` = ?);
-- args: true
-- result: 1 rows

-- == deny where (pinned = true or user.data.level > 5) [editor]
SELECT * FROM `posts` WHERE ((`posts`.`pinned` = ?)) IS NOT TRUE;
-- args: true
-- result: 1 rows

-- == check (pinned = true or user.data.level > 5) [editor]
BEGIN;
UPDATE `posts` SET `price`=?,`score`=score + 1,`status`=? WHERE  (`posts`.`pinned` = ?) AND (`id` = ?);
-- args: float(9.499), "live", true, 1
 SELECT CASE WHEN 1 = 1 THEN 0 END FROM `posts` WHERE (`posts`.`pinned` = ?) AND (`id` = ?) LIMIT 1 FOR UPDATE;
-- args: true, 1
 SELECT CASE WHEN 1 = 0 THEN 0 WHEN ((`posts`.`pinned` = ?)) IS NOT TRUE
  THEN 1 END FROM `posts`
  WHERE ((`posts`.`pinned` = ?)) IS NOT TRUE AND (`id` = ?) LIMIT 1 FOR UPDATE;
-- args: true, true, 1
ROLLBACK;
-- error: gormown: denied: update Post.Pinned: a rule of the role "editor" refuses the changed row: allow update check (pinned = true or user.data.level > 5); give Pinned a value that it admits
-- refusal: entity="Post" action="update" field="Pinned" permission="" role="editor" rule="allow update check (pinned = true or user.data.level > 5)"

-- == allow where not (pinned = true or (status = "draft" and score < 0)) [editor]
SELECT * FROM `posts`
  WHERE (((`posts`.`pinned` = ?) OR ((`posts`.`status` = ? AND (CAST(CONVERT(`posts`.`status` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
        AND (`posts`.`score` < ?)))) IS NOT TRUE;
-- args: true, "draft", "draft", 0
-- result: 1 rows

-- == deny where not (pinned = true or (status = "draft" and score < 0)) [editor]
SELECT * FROM `posts`
  WHERE ((`posts`.`pinned` = ?) OR ((`posts`.`status` = ? AND (CAST(CONVERT(`posts`.`status` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
      AND (`posts`.`score` < ?)));
-- args: true, "draft", "draft", 0
-- result: 1 rows

-- == check not (pinned = true or (status = "draft" and score < 0)) [editor]
BEGIN;
UPDATE `posts`
  SET `price`=?,`score`=score + 1,`status`=?
  WHERE  ((`posts`.`pinned` = ?)) IS NOT TRUE AND (`id` = ?);
-- args: float(9.499), "live", true, 1
COMMIT;
-- result: 1 rows

-- == allow where true [editor]
SELECT * FROM `posts`;
-- result: 2 rows

-- == deny where true [editor]
-- error: gormown: denied: read Post: a rule of the role "editor" refuses it: deny read where true; change that rule, or the caller's roles
-- refusal: entity="Post" action="read" field="" permission="" role="editor" rule="deny read where true"

-- == check true [editor]
BEGIN;
UPDATE `posts` SET `price`=?,`score`=score + 1,`status`=? WHERE `id` = ?;
-- args: float(9.499), "live", 1
COMMIT;
-- result: 1 rows

-- == allow where false [editor]
-- error: gormown: denied: read Post: the caller has no grant to read it; give one of the caller's roles TABLE_Post_READ_USER or a wider level
-- refusal: entity="Post" action="read" field="" permission="TABLE_Post_READ_USER" role="" rule=""

-- == deny where false [editor]
SELECT * FROM `posts`;
-- result: 2 rows

-- == check false [editor]
BEGIN;
ROLLBACK;
-- error: gormown: denied: update Post: a rule of the role "editor" refuses the changed row: allow update check false; Plugin.Explain names the rules that apply
-- refusal: entity="Post" action="update" field="" permission="" role="editor" rule="allow update check false"
