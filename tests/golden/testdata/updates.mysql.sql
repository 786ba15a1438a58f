-- == Update [member]
BEGIN;
UPDATE `tasks`
  SET `title`=?
  WHERE  ((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))
  AND (`tasks`.`deleted_at` IS NULL AND `id` = ?);
-- args: "x", 1, 1, 1, 1, 1
COMMIT;
-- result: 1 rows

-- == Update [lead]
BEGIN;
UPDATE `tasks`
  SET `title`=?
  WHERE  ((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`tasks`.`team_id` IN (?) AND (CHARSET(`tasks`.`team_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY)))))
  AND (`tasks`.`deleted_at` IS NULL AND `id` = ?);
-- args: "x", 1, 1, 1, 1, 10, 10, 1
COMMIT;
-- result: 1 rows

-- == Update [lead in one team]
BEGIN;
UPDATE `tasks`
  SET `title`=?
  WHERE  ((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`tasks`.`team_id` IN (?) AND (CHARSET(`tasks`.`team_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY)))))
  AND (`tasks`.`deleted_at` IS NULL AND `id` = ?);
-- args: "x", 1, 1, 1, 1, 10, 10, 1
COMMIT;
-- result: 1 rows

-- == Update [writer who cannot read]
BEGIN;
UPDATE `tasks`
  SET `title`=?
  WHERE  ((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))
  AND (`tasks`.`deleted_at` IS NULL AND `id` = ?);
-- args: "x", 1, 1, 1, 1, 1
COMMIT;
-- result: 1 rows

-- == Update [auditor]
BEGIN;
ROLLBACK;
-- error: gormown: denied: update Task: the caller has no grant to update it; give one of the caller's roles TABLE_Task_UPDATE_USER or a wider level
-- refusal: entity="Task" action="update" field="" permission="TABLE_Task_UPDATE_USER" role="" rule=""

-- == Update [admin]
BEGIN;
UPDATE `tasks` SET `title`=? WHERE `tasks`.`deleted_at` IS NULL AND `id` = ?;
-- args: "x", 1
COMMIT;
-- result: 1 rows

-- == Update [system]
BEGIN;
UPDATE `tasks` SET `title`=? WHERE `tasks`.`deleted_at` IS NULL AND `id` = ?;
-- args: "x", 1
COMMIT;
-- result: 1 rows

-- == Update [no principal]
BEGIN;
ROLLBACK;
-- error: gormown: no principal: update Task: the statement's context names no caller; pass db.WithContext a context from gormown.WithPrincipal (with Gin, c.Request.Context()), or from gormown.AsSystem for trusted work
-- refusal: entity="Task" action="update" field="" permission="" role="" rule=""

-- == a row out of reach [member]
BEGIN;
UPDATE `tasks`
  SET `title`=?
  WHERE  ((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))
  AND (`tasks`.`deleted_at` IS NULL AND `id` = ?);
-- args: "x", 1, 1, 1, 1, 3
COMMIT;
-- result: 0 rows

-- == a row that is only readable [member and watcher]
BEGIN;
UPDATE `tasks`
  SET `title`=?
  WHERE  ((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))
  AND (`tasks`.`deleted_at` IS NULL AND `id` = ?);
-- args: "x", 1, 1, 1, 1, 2
 SELECT CASE WHEN 1 = 1 THEN 0 END
  FROM `tasks`
  WHERE ((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))
  AND (`tasks`.`deleted_at` IS NULL AND `id` = ?) LIMIT 1 FOR UPDATE;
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
  AND (`tasks`.`deleted_at` IS NULL AND `id` = ?) LIMIT 1 FOR UPDATE;
-- args: 1, 1, 1, 1, 1, 1, 1, 1, 10, 10, 1, 1, 1, 1, 2
ROLLBACK;
-- error: gormown: denied: update Task: the row is beyond the caller's grants to update; it takes TABLE_Task_UPDATE_TEAM
-- refusal: entity="Task" action="update" field="" permission="TABLE_Task_UPDATE_TEAM" role="" rule=""

-- == Updates of a struct [member]
BEGIN;
UPDATE `projects`
  SET `name`=?
  WHERE  (`projects`.`owner_id` = ? AND (CHARSET(`projects`.`owner_id`) = 'binary'
      OR CAST(CONVERT(`projects`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
  AND (`id` = ?);
-- args: "x", 1, 1, 1
COMMIT;
-- result: 1 rows

-- == many rows with Or [lead]
BEGIN;
UPDATE `projects`
  SET `name`=?
  WHERE  ((`projects`.`owner_id` = ? AND (CHARSET(`projects`.`owner_id`) = 'binary'
        OR CAST(CONVERT(`projects`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`projects`.`team_id` IN (?) AND (CHARSET(`projects`.`team_id`) = 'binary'
        OR CAST(CONVERT(`projects`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY)))))
  AND (id = 3 OR id = 1);
-- args: "x", 1, 1, 10, 10
COMMIT;
-- result: 1 rows

-- == no condition [member]
BEGIN;
ROLLBACK;
-- error: WHERE conditions required

-- == UpdateColumn with an expression [member]
BEGIN;
UPDATE `tasks`
  SET `title`=CONCAT(title, ?)
  WHERE  ((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))
  AND (`tasks`.`deleted_at` IS NULL AND `id` = ?);
-- args: "!", 1, 1, 1, 1, 1
COMMIT;
-- result: 1 rows

-- == a value from a subquery [member]
BEGIN;
UPDATE `tasks`
  SET `title`=(SELECT max(name)
    FROM `projects`
    WHERE (`projects`.`owner_id` = ? AND (CHARSET(`projects`.`owner_id`) = 'binary'
        OR CAST(CONVERT(`projects`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))
  WHERE  ((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))
  AND (`tasks`.`deleted_at` IS NULL AND `id` = ?);
-- args: 1, 1, 1, 1, 1, 1, 1
COMMIT;
-- result: 1 rows

-- == Table [member]
BEGIN;
UPDATE `tasks`
  SET `title`=?
  WHERE  ((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))
  AND (id = ?);
-- args: "x", 1, 1, 1, 1, 1
COMMIT;
-- result: 1 rows

-- == FROM [member]
UPDATE tasks JOIN projects ON  (`projects`.`owner_id` = ? AND (CHARSET(`projects`.`owner_id`) = 'binary'
      OR CAST(CONVERT(`projects`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
  AND (projects.id = project_id)
  SET  `tasks`.title = ?
  WHERE ((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))));
-- args: 1, 1, "x", 1, 1, 1, 1
-- result: 1 rows

-- == a filter on a masked column [member]
BEGIN;
UPDATE `projects`
  SET `name`=?
  WHERE  (`projects`.`owner_id` = ? AND (CHARSET(`projects`.`owner_id`) = 'binary'
      OR CAST(CONVERT(`projects`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
  AND ( (1 = 0 AND ( CASE WHEN 1 = 0 THEN `projects`.`budget` END  > ?)) );
-- args: "x", 1, 1, 50
COMMIT;
-- result: 0 rows

-- == a filter on a masked column [treasurer of one team]
BEGIN;
UPDATE `projects`
  SET `name`=?
  WHERE  ((`projects`.`owner_id` = ? AND (CHARSET(`projects`.`owner_id`) = 'binary'
        OR CAST(CONVERT(`projects`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`projects`.`team_id` IN (?, ?) AND (CHARSET(`projects`.`team_id`) = 'binary'
        OR CAST(CONVERT(`projects`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY), CAST(CONVERT(? USING utf8mb4) AS BINARY)))))
  AND ( ((`projects`.`team_id` IN (?) AND (CHARSET(`projects`.`team_id`) = 'binary'
          OR CAST(CONVERT(`projects`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY)))))
    AND (budget > ?));
-- args: "x", 1, 1, 10, 20, 10, 20, 10, 10, 50
COMMIT;
-- result: 2 rows

-- == a copy of a masked column [member]
BEGIN;
ROLLBACK;
-- error: gormown: denied: update Project.Budget: the write computes with "budget", which the caller may not read; pass the new value itself
-- refusal: entity="Project" action="update" field="Budget" permission="" role="" rule=""

-- == a copy of a masked column [treasurer of one team]
BEGIN;
UPDATE `projects`
  SET `name`=CAST(budget AS CHAR)
  WHERE  (((`projects`.`owner_id` = ? AND (CHARSET(`projects`.`owner_id`) = 'binary'
          OR CAST(CONVERT(`projects`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
      OR (`projects`.`team_id` IN (?, ?) AND (CHARSET(`projects`.`team_id`) = 'binary'
          OR CAST(CONVERT(`projects`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY), CAST(CONVERT(? USING utf8mb4) AS BINARY)))))
    AND (`projects`.`team_id` IN (?) AND (CHARSET(`projects`.`team_id`) = 'binary'
        OR CAST(CONVERT(`projects`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY)))))
  AND (`id` = ?);
-- args: 1, 1, 10, 20, 10, 20, 10, 10, 1
COMMIT;
-- result: 1 rows

-- == a protected field [member]
BEGIN;
ROLLBACK;
-- error: gormown: denied: update Project.Budget: the caller may not write the field; leave it out, or give the caller one of the roles finance
-- refusal: entity="Project" action="update" field="Budget" permission="" role="" rule="writeroles finance"

-- == a protected field [treasurer of one team]
BEGIN;
UPDATE `projects`
  SET `budget`=CASE WHEN (`projects`.`team_id` IN (?) AND (CHARSET(`projects`.`team_id`) = 'binary'
      OR CAST(CONVERT(`projects`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY))))
  THEN ? ELSE `projects`.`budget` END
  WHERE  (((`projects`.`owner_id` = ? AND (CHARSET(`projects`.`owner_id`) = 'binary'
          OR CAST(CONVERT(`projects`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
      OR (`projects`.`team_id` IN (?, ?) AND (CHARSET(`projects`.`team_id`) = 'binary'
          OR CAST(CONVERT(`projects`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY), CAST(CONVERT(? USING utf8mb4) AS BINARY)))))
    AND ((`projects`.`team_id` IN (?) AND (CHARSET(`projects`.`team_id`) = 'binary'
          OR CAST(CONVERT(`projects`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY))))
      OR ((`projects`.`team_id` IN (?) AND (CHARSET(`projects`.`team_id`) = 'binary'
            OR CAST(CONVERT(`projects`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY))))
        AND `projects`.`budget` <=> ?))) AND (`id` = ?);
-- args: 10, 10, 7, 1, 1, 10, 20, 10, 20, 10, 10, 10, 10, 7, 1
COMMIT;
-- result: 1 rows

-- == a protected field in another team [treasurer of one team]
BEGIN;
UPDATE `projects`
  SET `budget`=CASE WHEN (`projects`.`team_id` IN (?) AND (CHARSET(`projects`.`team_id`) = 'binary'
      OR CAST(CONVERT(`projects`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY))))
  THEN ? ELSE `projects`.`budget` END
  WHERE  (((`projects`.`owner_id` = ? AND (CHARSET(`projects`.`owner_id`) = 'binary'
          OR CAST(CONVERT(`projects`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
      OR (`projects`.`team_id` IN (?, ?) AND (CHARSET(`projects`.`team_id`) = 'binary'
          OR CAST(CONVERT(`projects`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY), CAST(CONVERT(? USING utf8mb4) AS BINARY)))))
    AND ((`projects`.`team_id` IN (?) AND (CHARSET(`projects`.`team_id`) = 'binary'
          OR CAST(CONVERT(`projects`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY))))
      OR ((`projects`.`team_id` IN (?) AND (CHARSET(`projects`.`team_id`) = 'binary'
            OR CAST(CONVERT(`projects`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY))))
        AND `projects`.`budget` <=> ?))) AND (`id` = ?);
-- args: 10, 10, 7, 1, 1, 10, 20, 10, 20, 10, 10, 10, 10, 7, 3
 SELECT CASE WHEN 1 = 1 THEN 0 END
  FROM `projects`
  WHERE (((`projects`.`owner_id` = ? AND (CHARSET(`projects`.`owner_id`) = 'binary'
          OR CAST(CONVERT(`projects`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
      OR (`projects`.`team_id` IN (?, ?) AND (CHARSET(`projects`.`team_id`) = 'binary'
          OR CAST(CONVERT(`projects`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY), CAST(CONVERT(? USING utf8mb4) AS BINARY)))))
    AND ((`projects`.`team_id` IN (?) AND (CHARSET(`projects`.`team_id`) = 'binary'
          OR CAST(CONVERT(`projects`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY))))
      OR ((`projects`.`team_id` IN (?) AND (CHARSET(`projects`.`team_id`) = 'binary'
            OR CAST(CONVERT(`projects`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY))))
        AND `projects`.`budget` <=> ?))) AND (`id` = ?) LIMIT 1 FOR UPDATE;
-- args: 1, 1, 10, 20, 10, 20, 10, 10, 10, 10, 7, 3
 SELECT CASE WHEN (((`projects`.`owner_id` = ? AND (CHARSET(`projects`.`owner_id`) = 'binary'
          OR CAST(CONVERT(`projects`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
      OR (`projects`.`team_id` IN (?, ?) AND (CHARSET(`projects`.`team_id`) = 'binary'
          OR CAST(CONVERT(`projects`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY), CAST(CONVERT(? USING utf8mb4) AS BINARY)))))) IS NOT TRUE
  THEN 0 WHEN (((`projects`.`team_id` IN (?) AND (CHARSET(`projects`.`team_id`) = 'binary'
          OR CAST(CONVERT(`projects`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY))))
      OR ((`projects`.`team_id` IN (?) AND (CHARSET(`projects`.`team_id`) = 'binary'
            OR CAST(CONVERT(`projects`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY))))
        AND `projects`.`budget` <=> ?))) IS NOT TRUE THEN 1 END
  FROM `projects`
  WHERE (((`projects`.`owner_id` = ? AND (CHARSET(`projects`.`owner_id`) = 'binary'
          OR CAST(CONVERT(`projects`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
      OR (`projects`.`team_id` IN (?, ?) AND (CHARSET(`projects`.`team_id`) = 'binary'
          OR CAST(CONVERT(`projects`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY), CAST(CONVERT(? USING utf8mb4) AS BINARY)))))
    AND ((((`projects`.`owner_id` = ? AND (CHARSET(`projects`.`owner_id`) = 'binary'
              OR CAST(CONVERT(`projects`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
          OR (`projects`.`team_id` IN (?, ?) AND (CHARSET(`projects`.`team_id`) = 'binary'
              OR CAST(CONVERT(`projects`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY), CAST(CONVERT(? USING utf8mb4) AS BINARY)))))
        AND ((`projects`.`team_id` IN (?) AND (CHARSET(`projects`.`team_id`) = 'binary'
              OR CAST(CONVERT(`projects`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY))))
          OR ((`projects`.`team_id` IN (?) AND (CHARSET(`projects`.`team_id`) = 'binary'
                OR CAST(CONVERT(`projects`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY))))
            AND `projects`.`budget` <=> ?)))) IS NOT TRUE) AND (`id` = ?) LIMIT 1 FOR UPDATE;
-- args: 1, 1, 10, 20, 10, 20, 10, 10, 10, 10, 7, 1, 1, 10, 20, 10, 20, 1, 1, 10, 20, 10, 20, 10, 10, 10, 10, 7, 3
ROLLBACK;
-- error: gormown: denied: update Project.Budget: the caller may not write the field; leave it out, or give the caller one of the roles finance
-- refusal: entity="Project" action="update" field="Budget" permission="" role="" rule="writeroles finance"

-- == a read-only field [member]
BEGIN;
UPDATE `tasks`
  SET `number`=`tasks`.`number`
  WHERE  (((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
          OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
      OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
          OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))
    AND `tasks`.`number` <=> ?) AND (`tasks`.`deleted_at` IS NULL AND `id` = ?);
-- args: 1, 1, 1, 1, 7, 1
 SELECT CASE WHEN 1 = 1 THEN 0 END
  FROM `tasks`
  WHERE (((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
          OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
      OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
          OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))
    AND `tasks`.`number` <=> ?) AND (`tasks`.`deleted_at` IS NULL AND `id` = ?) LIMIT 1 FOR UPDATE;
-- args: 1, 1, 1, 1, 7, 1
 SELECT CASE WHEN (((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
          OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
      OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
          OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))) IS NOT TRUE
  THEN 0 WHEN (`tasks`.`number` <=> ?) IS NOT TRUE THEN 1 END
  FROM `tasks`
  WHERE (((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
          OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
      OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
          OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))
    AND ((((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
              OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
          OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
              OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))
        AND `tasks`.`number` <=> ?)) IS NOT TRUE) AND (`tasks`.`deleted_at` IS NULL
    AND `id` = ?) LIMIT 1 FOR UPDATE;
-- args: 1, 1, 1, 1, 7, 1, 1, 1, 1, 1, 1, 1, 1, 7, 1
ROLLBACK;
-- error: gormown: denied: update Task.Number: the field is uireadonly; leave it out, set it in a hook, or use gormown.Unlock in service code
-- refusal: entity="Task" action="update" field="Number" permission="" role="" rule=""

-- == a create-only field [member]
BEGIN;
UPDATE `tasks`
  SET `kind`=`tasks`.`kind`
  WHERE  (((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
          OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
      OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
          OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))
    AND CAST(CONVERT(`tasks`.`kind` USING utf8mb4) AS BINARY) <=> CAST(CONVERT(? USING utf8mb4) AS BINARY))
  AND (`tasks`.`deleted_at` IS NULL AND `id` = ?);
-- args: 1, 1, 1, 1, "x", 1
 SELECT CASE WHEN 1 = 1 THEN 0 END
  FROM `tasks`
  WHERE (((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
          OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
      OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
          OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))
    AND CAST(CONVERT(`tasks`.`kind` USING utf8mb4) AS BINARY) <=> CAST(CONVERT(? USING utf8mb4) AS BINARY))
  AND (`tasks`.`deleted_at` IS NULL AND `id` = ?) LIMIT 1 FOR UPDATE;
-- args: 1, 1, 1, 1, "x", 1
 SELECT CASE WHEN (((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
          OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
      OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
          OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))) IS NOT TRUE
  THEN 0 WHEN (CAST(CONVERT(`tasks`.`kind` USING utf8mb4) AS BINARY) <=> CAST(CONVERT(? USING utf8mb4) AS BINARY)) IS NOT TRUE
  THEN 1 END FROM `tasks`
  WHERE (((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
          OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
      OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
          OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))
    AND ((((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
              OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
          OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
              OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))
        AND CAST(CONVERT(`tasks`.`kind` USING utf8mb4) AS BINARY) <=> CAST(CONVERT(? USING utf8mb4) AS BINARY))) IS NOT TRUE)
  AND (`tasks`.`deleted_at` IS NULL AND `id` = ?) LIMIT 1 FOR UPDATE;
-- args: 1, 1, 1, 1, "x", 1, 1, 1, 1, 1, 1, 1, 1, "x", 1
ROLLBACK;
-- error: gormown: denied: update Task.Kind: the field is uicreateonly and cannot change; leave it out, set it in a hook, or use gormown.Unlock in service code
-- refusal: entity="Task" action="update" field="Kind" permission="" role="" rule=""

-- == a new owner [member]
BEGIN;
UPDATE `tasks`
  SET `owner_id`=?
  WHERE  (((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
          OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
      OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
          OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))
    AND `tasks`.`owner_id` <=> ?) AND (`tasks`.`deleted_at` IS NULL AND `id` = ?);
-- args: 2, 1, 1, 1, 1, 2, 1
 SELECT CASE WHEN 1 = 1 THEN 0 END
  FROM `tasks`
  WHERE (((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
          OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
      OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
          OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))
    AND `tasks`.`owner_id` <=> ?) AND (`tasks`.`deleted_at` IS NULL AND `id` = ?) LIMIT 1 FOR UPDATE;
-- args: 1, 1, 1, 1, 2, 1
 SELECT CASE WHEN (((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
          OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
      OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
          OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))) IS NOT TRUE
  THEN 0 WHEN (`tasks`.`owner_id` <=> ?) IS NOT TRUE THEN 1 END
  FROM `tasks`
  WHERE (((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
          OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
      OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
          OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))
    AND ((((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
              OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
          OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
              OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))
        AND `tasks`.`owner_id` <=> ?)) IS NOT TRUE) AND (`tasks`.`deleted_at` IS NULL
    AND `id` = ?) LIMIT 1 FOR UPDATE;
-- args: 1, 1, 1, 1, 2, 1, 1, 1, 1, 1, 1, 1, 1, 2, 1
ROLLBACK;
-- error: gormown: denied: assign Task.OwnerID: the caller may not give the row to another user or displace an owner; it takes TABLE_Task_ASSIGN_USER
-- refusal: entity="Task" action="assign" field="OwnerID" permission="TABLE_Task_ASSIGN_USER" role="" rule=""

-- == a new owner [giver]
BEGIN;
UPDATE `tasks`
  SET `owner_id`=?
  WHERE  ((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))
  AND (`tasks`.`deleted_at` IS NULL AND `id` = ?);
-- args: 2, 1, 1, 1, 1, 1
COMMIT;
-- result: 1 rows

-- == a new owner [lead]
BEGIN;
UPDATE `tasks`
  SET `owner_id`=?
  WHERE  ((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`tasks`.`team_id` IN (?) AND (CHARSET(`tasks`.`team_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY)))))
  AND (`tasks`.`deleted_at` IS NULL AND `id` = ?);
-- args: 2, 1, 1, 1, 1, 10, 10, 1
COMMIT;
-- result: 1 rows

-- == a new owner [admin]
BEGIN;
UPDATE `tasks` SET `owner_id`=? WHERE `tasks`.`deleted_at` IS NULL AND `id` = ?;
-- args: 2, 1
COMMIT;
-- result: 1 rows

-- == a new team [lead]
BEGIN;
UPDATE `tasks`
  SET `team_id`=?
  WHERE  (((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
          OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
      OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
          OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
      OR (`tasks`.`team_id` IN (?) AND (CHARSET(`tasks`.`team_id`) = 'binary'
          OR CAST(CONVERT(`tasks`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY)))))
    AND `tasks`.`team_id` <=> ?) AND (`tasks`.`deleted_at` IS NULL AND `id` = ?);
-- args: 20, 1, 1, 1, 1, 10, 10, 20, 1
 SELECT CASE WHEN 1 = 1 THEN 0 END
  FROM `tasks`
  WHERE (((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
          OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
      OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
          OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
      OR (`tasks`.`team_id` IN (?) AND (CHARSET(`tasks`.`team_id`) = 'binary'
          OR CAST(CONVERT(`tasks`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY)))))
    AND `tasks`.`team_id` <=> ?) AND (`tasks`.`deleted_at` IS NULL AND `id` = ?) LIMIT 1 FOR UPDATE;
-- args: 1, 1, 1, 1, 10, 10, 20, 1
 SELECT CASE WHEN (((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
          OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
      OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
          OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
      OR (`tasks`.`team_id` IN (?) AND (CHARSET(`tasks`.`team_id`) = 'binary'
          OR CAST(CONVERT(`tasks`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY)))))) IS NOT TRUE
  THEN 0 WHEN (`tasks`.`team_id` <=> ?) IS NOT TRUE THEN 1 END
  FROM `tasks`
  WHERE (((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
          OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
      OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
          OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
      OR (`tasks`.`team_id` IN (?) AND (CHARSET(`tasks`.`team_id`) = 'binary'
          OR CAST(CONVERT(`tasks`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY)))))
    AND ((((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
              OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
          OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
              OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
          OR (`tasks`.`team_id` IN (?) AND (CHARSET(`tasks`.`team_id`) = 'binary'
              OR CAST(CONVERT(`tasks`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY)))))
        AND `tasks`.`team_id` <=> ?)) IS NOT TRUE) AND (`tasks`.`deleted_at` IS NULL
    AND `id` = ?) LIMIT 1 FOR UPDATE;
-- args: 1, 1, 1, 1, 10, 10, 20, 1, 1, 1, 1, 10, 10, 1, 1, 1, 1, 10, 10, 20, 1
ROLLBACK;
-- error: gormown: denied: assign Task.TeamID: the caller may not make this change of team; it takes TABLE_Task_ASSIGN_SYSTEM
-- refusal: entity="Task" action="assign" field="TeamID" permission="TABLE_Task_ASSIGN_SYSTEM" role="" rule=""

-- == a new team [treasurer of one team]
BEGIN;
UPDATE `tasks`
  SET `team_id`=?
  WHERE  ((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`tasks`.`team_id` IN (?, ?) AND (CHARSET(`tasks`.`team_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY), CAST(CONVERT(? USING utf8mb4) AS BINARY)))))
  AND (`tasks`.`deleted_at` IS NULL AND `id` = ?);
-- args: 20, 1, 1, 1, 1, 10, 20, 10, 20, 1
COMMIT;
-- result: 1 rows

-- == no owner [lead]
BEGIN;
UPDATE `tasks`
  SET `owner_id`=?,`team_id`=?
  WHERE  (((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
          OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
      OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
          OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
      OR (`tasks`.`team_id` IN (?) AND (CHARSET(`tasks`.`team_id`) = 'binary'
          OR CAST(CONVERT(`tasks`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY)))))
    AND (((`tasks`.`owner_id` IS NULL OR (`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
              OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))
        AND (`tasks`.`team_id` IS NULL OR (`tasks`.`team_id` = ? AND (CHARSET(`tasks`.`team_id`) = 'binary'
              OR CAST(CONVERT(`tasks`.`team_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))))
      OR ((`tasks`.`reviewer_id` IS NULL OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
              OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))) IS NOT TRUE))
  AND (`tasks`.`deleted_at` IS NULL AND `id` = ?);
-- args: NULL, NULL, 1, 1, 1, 1, 10, 10, 0, 0, 0, 0, 0, 0, 1
 SELECT CASE WHEN 1 = 1 THEN 0 END
  FROM `tasks`
  WHERE (((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
          OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
      OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
          OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
      OR (`tasks`.`team_id` IN (?) AND (CHARSET(`tasks`.`team_id`) = 'binary'
          OR CAST(CONVERT(`tasks`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY)))))
    AND (((`tasks`.`owner_id` IS NULL OR (`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
              OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))
        AND (`tasks`.`team_id` IS NULL OR (`tasks`.`team_id` = ? AND (CHARSET(`tasks`.`team_id`) = 'binary'
              OR CAST(CONVERT(`tasks`.`team_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))))
      OR ((`tasks`.`reviewer_id` IS NULL OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
              OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))) IS NOT TRUE))
  AND (`tasks`.`deleted_at` IS NULL AND `id` = ?) LIMIT 1 FOR UPDATE;
-- args: 1, 1, 1, 1, 10, 10, 0, 0, 0, 0, 0, 0, 1
 SELECT CASE WHEN (((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
          OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
      OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
          OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
      OR (`tasks`.`team_id` IN (?) AND (CHARSET(`tasks`.`team_id`) = 'binary'
          OR CAST(CONVERT(`tasks`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY)))))) IS NOT TRUE
  THEN 0 WHEN ((((`tasks`.`owner_id` IS NULL OR (`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
              OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))
        AND (`tasks`.`team_id` IS NULL OR (`tasks`.`team_id` = ? AND (CHARSET(`tasks`.`team_id`) = 'binary'
              OR CAST(CONVERT(`tasks`.`team_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))))
      OR ((`tasks`.`reviewer_id` IS NULL OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
              OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))) IS NOT TRUE)) IS NOT TRUE
  THEN 1 END FROM `tasks`
  WHERE (((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
          OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
      OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
          OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
      OR (`tasks`.`team_id` IN (?) AND (CHARSET(`tasks`.`team_id`) = 'binary'
          OR CAST(CONVERT(`tasks`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY)))))
    AND ((((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
              OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
          OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
              OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
          OR (`tasks`.`team_id` IN (?) AND (CHARSET(`tasks`.`team_id`) = 'binary'
              OR CAST(CONVERT(`tasks`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY)))))
        AND (((`tasks`.`owner_id` IS NULL OR (`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
                  OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))
            AND (`tasks`.`team_id` IS NULL OR (`tasks`.`team_id` = ? AND (CHARSET(`tasks`.`team_id`) = 'binary'
                  OR CAST(CONVERT(`tasks`.`team_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))))
          OR ((`tasks`.`reviewer_id` IS NULL OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
                  OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))) IS NOT TRUE))) IS NOT TRUE)
  AND (`tasks`.`deleted_at` IS NULL AND `id` = ?) LIMIT 1 FOR UPDATE;
-- args: 1, 1, 1, 1, 10, 10, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 10, 10, 1, 1, 1, 1, 10, 10, 0, 0, 0, 0, 0, 0, 1
ROLLBACK;
-- error: gormown: denied: update Task.OwnerID: the row would have no owner; keep an owner field set: load the row before Save, or use Updates
-- refusal: entity="Task" action="update" field="OwnerID" permission="" role="" rule=""

-- == a new key [member]
BEGIN;
UPDATE `tasks`
  SET `id`=? WHERE  ((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))
  AND (`tasks`.`deleted_at` IS NULL AND `id` = ?);
-- args: 9, 1, 1, 1, 1, 1
COMMIT;
-- result: 1 rows

-- == a new parent [member]
BEGIN;
UPDATE `comments`
  SET `task_id`=?
  WHERE  (EXISTS (SELECT 1
      FROM `tasks` AS gormown_a
      WHERE `gormown_a`.`id` = `comments`.`task_id` AND ((`gormown_a`.`owner_id` = ?
          AND (CHARSET(`gormown_a`.`owner_id`) = 'binary' OR CAST(CONVERT(`gormown_a`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
        OR (`gormown_a`.`reviewer_id` = ? AND (CHARSET(`gormown_a`.`reviewer_id`) = 'binary'
            OR CAST(CONVERT(`gormown_a`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))))
    AND EXISTS (SELECT 1
      FROM `tasks` AS gormown_a
      WHERE `gormown_a`.`id` = ? AND ((`gormown_a`.`owner_id` = ? AND (CHARSET(`gormown_a`.`owner_id`) = 'binary'
            OR CAST(CONVERT(`gormown_a`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
        OR (`gormown_a`.`reviewer_id` = ? AND (CHARSET(`gormown_a`.`reviewer_id`) = 'binary'
            OR CAST(CONVERT(`gormown_a`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))))
    AND (`comments`.`task_id` <=> ? OR EXISTS (SELECT 1
        FROM `tasks` AS gormown_a
        WHERE `gormown_a`.`id` = ? AND ((`gormown_a`.`owner_id` = ? AND (CHARSET(`gormown_a`.`owner_id`) = 'binary'
              OR CAST(CONVERT(`gormown_a`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
          OR (`gormown_a`.`reviewer_id` = ? AND (CHARSET(`gormown_a`.`reviewer_id`) = 'binary'
              OR CAST(CONVERT(`gormown_a`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))))))
  AND (`id` = ?);
-- args: 2, 1, 1, 1, 1, 2, 1, 1, 1, 1, 2, 2, 1, 1, 1, 1, 1
 SELECT CASE WHEN 1 = 1 THEN 0 END
  FROM `comments`
  WHERE (EXISTS (SELECT 1
      FROM `tasks` AS gormown_a
      WHERE `gormown_a`.`id` = `comments`.`task_id` AND ((`gormown_a`.`owner_id` = ?
          AND (CHARSET(`gormown_a`.`owner_id`) = 'binary' OR CAST(CONVERT(`gormown_a`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
        OR (`gormown_a`.`reviewer_id` = ? AND (CHARSET(`gormown_a`.`reviewer_id`) = 'binary'
            OR CAST(CONVERT(`gormown_a`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))) LOCK IN SHARE MODE)
    AND EXISTS (SELECT 1
      FROM `tasks` AS gormown_a
      WHERE `gormown_a`.`id` = ? AND ((`gormown_a`.`owner_id` = ? AND (CHARSET(`gormown_a`.`owner_id`) = 'binary'
            OR CAST(CONVERT(`gormown_a`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
        OR (`gormown_a`.`reviewer_id` = ? AND (CHARSET(`gormown_a`.`reviewer_id`) = 'binary'
            OR CAST(CONVERT(`gormown_a`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))) LOCK IN SHARE MODE)
    AND (`comments`.`task_id` <=> ? OR EXISTS (SELECT 1
        FROM `tasks` AS gormown_a
        WHERE `gormown_a`.`id` = ? AND ((`gormown_a`.`owner_id` = ? AND (CHARSET(`gormown_a`.`owner_id`) = 'binary'
              OR CAST(CONVERT(`gormown_a`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
          OR (`gormown_a`.`reviewer_id` = ? AND (CHARSET(`gormown_a`.`reviewer_id`) = 'binary'
              OR CAST(CONVERT(`gormown_a`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))) LOCK IN SHARE MODE)))
  AND (`id` = ?) LIMIT 1 FOR UPDATE;
-- args: 1, 1, 1, 1, 2, 1, 1, 1, 1, 2, 2, 1, 1, 1, 1, 1
 SELECT CASE WHEN (EXISTS (SELECT 1
      FROM `tasks` AS gormown_a
      WHERE `gormown_a`.`id` = `comments`.`task_id` AND ((`gormown_a`.`owner_id` = ?
          AND (CHARSET(`gormown_a`.`owner_id`) = 'binary' OR CAST(CONVERT(`gormown_a`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
        OR (`gormown_a`.`reviewer_id` = ? AND (CHARSET(`gormown_a`.`reviewer_id`) = 'binary'
            OR CAST(CONVERT(`gormown_a`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))) LOCK IN SHARE MODE)) IS NOT TRUE
  THEN 0 WHEN ((EXISTS (SELECT 1
        FROM `tasks` AS gormown_a
        WHERE `gormown_a`.`id` = `comments`.`task_id` AND ((`gormown_a`.`owner_id` = ?
            AND (CHARSET(`gormown_a`.`owner_id`) = 'binary' OR CAST(CONVERT(`gormown_a`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
          OR (`gormown_a`.`reviewer_id` = ? AND (CHARSET(`gormown_a`.`reviewer_id`) = 'binary'
              OR CAST(CONVERT(`gormown_a`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))) LOCK IN SHARE MODE)
      AND EXISTS (SELECT 1
        FROM `tasks` AS gormown_a
        WHERE `gormown_a`.`id` = ? AND ((`gormown_a`.`owner_id` = ? AND (CHARSET(`gormown_a`.`owner_id`) = 'binary'
              OR CAST(CONVERT(`gormown_a`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
          OR (`gormown_a`.`reviewer_id` = ? AND (CHARSET(`gormown_a`.`reviewer_id`) = 'binary'
              OR CAST(CONVERT(`gormown_a`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))) LOCK IN SHARE MODE))) IS NOT TRUE
  THEN 1 WHEN ((`comments`.`task_id` <=> ? OR EXISTS (SELECT 1
        FROM `tasks` AS gormown_a
        WHERE `gormown_a`.`id` = ? AND ((`gormown_a`.`owner_id` = ? AND (CHARSET(`gormown_a`.`owner_id`) = 'binary'
              OR CAST(CONVERT(`gormown_a`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
          OR (`gormown_a`.`reviewer_id` = ? AND (CHARSET(`gormown_a`.`reviewer_id`) = 'binary'
              OR CAST(CONVERT(`gormown_a`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))) LOCK IN SHARE MODE))) IS NOT TRUE
  THEN 2 END FROM `comments`
  WHERE (EXISTS (SELECT 1
      FROM `tasks` AS gormown_a
      WHERE `gormown_a`.`id` = `comments`.`task_id` AND ((`gormown_a`.`owner_id` = ?
          AND (CHARSET(`gormown_a`.`owner_id`) = 'binary' OR CAST(CONVERT(`gormown_a`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
        OR (`gormown_a`.`reviewer_id` = ? AND (CHARSET(`gormown_a`.`reviewer_id`) = 'binary'
            OR CAST(CONVERT(`gormown_a`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))) LOCK IN SHARE MODE)
    AND ((EXISTS (SELECT 1
          FROM `tasks` AS gormown_a
          WHERE `gormown_a`.`id` = `comments`.`task_id` AND ((`gormown_a`.`owner_id` = ?
              AND (CHARSET(`gormown_a`.`owner_id`) = 'binary' OR CAST(CONVERT(`gormown_a`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
            OR (`gormown_a`.`reviewer_id` = ? AND (CHARSET(`gormown_a`.`reviewer_id`) = 'binary'
                OR CAST(CONVERT(`gormown_a`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))) LOCK IN SHARE MODE)
        AND EXISTS (SELECT 1
          FROM `tasks` AS gormown_a
          WHERE `gormown_a`.`id` = ? AND ((`gormown_a`.`owner_id` = ? AND (CHARSET(`gormown_a`.`owner_id`) = 'binary'
                OR CAST(CONVERT(`gormown_a`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
            OR (`gormown_a`.`reviewer_id` = ? AND (CHARSET(`gormown_a`.`reviewer_id`) = 'binary'
                OR CAST(CONVERT(`gormown_a`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))) LOCK IN SHARE MODE)
        AND (`comments`.`task_id` <=> ? OR EXISTS (SELECT 1
            FROM `tasks` AS gormown_a
            WHERE `gormown_a`.`id` = ? AND ((`gormown_a`.`owner_id` = ? AND (CHARSET(`gormown_a`.`owner_id`) = 'binary'
                  OR CAST(CONVERT(`gormown_a`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
              OR (`gormown_a`.`reviewer_id` = ? AND (CHARSET(`gormown_a`.`reviewer_id`) = 'binary'
                  OR CAST(CONVERT(`gormown_a`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))) LOCK IN SHARE MODE)))) IS NOT TRUE)
  AND (`id` = ?) LIMIT 1 FOR UPDATE;
-- args: 1, 1, 1, 1, 1, 1, 1, 1, 2, 1, 1, 1, 1, 2, 2, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 2, 1, 1, 1, 1, 2, 2, 1, 1, 1, 1, 1
ROLLBACK;
-- error: gormown: denied: update Comment.TaskID: the changed row fails the policy's wall: read on the parent Task; give TaskID a value that it admits
-- refusal: entity="Comment" action="update" field="TaskID" permission="" role="" rule="read on the parent Task"

-- == a new parent [lead]
BEGIN;
UPDATE `comments`
  SET `task_id`=?
  WHERE  (EXISTS (SELECT 1
      FROM `tasks` AS gormown_a
      WHERE `gormown_a`.`id` = `comments`.`task_id` AND ((`gormown_a`.`owner_id` = ?
          AND (CHARSET(`gormown_a`.`owner_id`) = 'binary' OR CAST(CONVERT(`gormown_a`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
        OR (`gormown_a`.`reviewer_id` = ? AND (CHARSET(`gormown_a`.`reviewer_id`) = 'binary'
            OR CAST(CONVERT(`gormown_a`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
        OR (`gormown_a`.`team_id` IN (?) AND (CHARSET(`gormown_a`.`team_id`) = 'binary'
            OR CAST(CONVERT(`gormown_a`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY))))))
    AND EXISTS (SELECT 1
      FROM `tasks` AS gormown_a
      WHERE `gormown_a`.`id` = ? AND ((`gormown_a`.`owner_id` = ? AND (CHARSET(`gormown_a`.`owner_id`) = 'binary'
            OR CAST(CONVERT(`gormown_a`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
        OR (`gormown_a`.`reviewer_id` = ? AND (CHARSET(`gormown_a`.`reviewer_id`) = 'binary'
            OR CAST(CONVERT(`gormown_a`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
        OR (`gormown_a`.`team_id` IN (?) AND (CHARSET(`gormown_a`.`team_id`) = 'binary'
            OR CAST(CONVERT(`gormown_a`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY))))))
    AND (`comments`.`task_id` <=> ? OR EXISTS (SELECT 1
        FROM `tasks` AS gormown_a
        WHERE `gormown_a`.`id` = ? AND ((`gormown_a`.`owner_id` = ? AND (CHARSET(`gormown_a`.`owner_id`) = 'binary'
              OR CAST(CONVERT(`gormown_a`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
          OR (`gormown_a`.`reviewer_id` = ? AND (CHARSET(`gormown_a`.`reviewer_id`) = 'binary'
              OR CAST(CONVERT(`gormown_a`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
          OR (`gormown_a`.`team_id` IN (?) AND (CHARSET(`gormown_a`.`team_id`) = 'binary'
              OR CAST(CONVERT(`gormown_a`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY))))))))
  AND (`id` = ?);
-- args: 2, 1, 1, 1, 1, 10, 10, 2, 1, 1, 1, 1, 10, 10, 2, 2, 1, 1, 1, 1, 10, 10, 1
COMMIT;
-- result: 1 rows

-- == a new reference [member]
BEGIN;
UPDATE `tasks`
  SET `project_id`=?
  WHERE  (((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
          OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
      OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
          OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))
    AND (`tasks`.`project_id` <=> ? OR EXISTS (SELECT 1
        FROM `projects` AS gormown_a
        WHERE `gormown_a`.`id` = ? AND (`gormown_a`.`owner_id` = ? AND (CHARSET(`gormown_a`.`owner_id`) = 'binary'
            OR CAST(CONVERT(`gormown_a`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))))
  AND (`tasks`.`deleted_at` IS NULL AND `id` = ?);
-- args: 2, 1, 1, 1, 1, 2, 2, 1, 1, 1
 SELECT CASE WHEN 1 = 1 THEN 0 END
  FROM `tasks`
  WHERE (((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
          OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
      OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
          OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))
    AND (`tasks`.`project_id` <=> ? OR EXISTS (SELECT 1
        FROM `projects` AS gormown_a
        WHERE `gormown_a`.`id` = ? AND (`gormown_a`.`owner_id` = ? AND (CHARSET(`gormown_a`.`owner_id`) = 'binary'
            OR CAST(CONVERT(`gormown_a`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))) LOCK IN SHARE MODE)))
  AND (`tasks`.`deleted_at` IS NULL AND `id` = ?) LIMIT 1 FOR UPDATE;
-- args: 1, 1, 1, 1, 2, 2, 1, 1, 1
 SELECT CASE WHEN (((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
          OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
      OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
          OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))) IS NOT TRUE
  THEN 0 WHEN ((`tasks`.`project_id` <=> ? OR EXISTS (SELECT 1
        FROM `projects` AS gormown_a
        WHERE `gormown_a`.`id` = ? AND (`gormown_a`.`owner_id` = ? AND (CHARSET(`gormown_a`.`owner_id`) = 'binary'
            OR CAST(CONVERT(`gormown_a`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))) LOCK IN SHARE MODE))) IS NOT TRUE
  THEN 1 END FROM `tasks`
  WHERE (((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
          OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
      OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
          OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))
    AND ((((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
              OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
          OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
              OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))
        AND (`tasks`.`project_id` <=> ? OR EXISTS (SELECT 1
            FROM `projects` AS gormown_a
            WHERE `gormown_a`.`id` = ? AND (`gormown_a`.`owner_id` = ? AND (CHARSET(`gormown_a`.`owner_id`) = 'binary'
                OR CAST(CONVERT(`gormown_a`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))) LOCK IN SHARE MODE)))) IS NOT TRUE)
  AND (`tasks`.`deleted_at` IS NULL AND `id` = ?) LIMIT 1 FOR UPDATE;
-- args: 1, 1, 1, 1, 2, 2, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 2, 2, 1, 1, 1
ROLLBACK;
-- error: gormown: denied: update Task.ProjectID: the key points at no Project that the caller may read; point it at one that they may read
-- refusal: entity="Task" action="update" field="ProjectID" permission="TABLE_Project_READ_SYSTEM" role="" rule=""

-- == a new reference [lead]
BEGIN;
UPDATE `tasks`
  SET `project_id`=?
  WHERE  (((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
          OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
      OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
          OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
      OR (`tasks`.`team_id` IN (?) AND (CHARSET(`tasks`.`team_id`) = 'binary'
          OR CAST(CONVERT(`tasks`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY)))))
    AND (`tasks`.`project_id` <=> ? OR EXISTS (SELECT 1
        FROM `projects` AS gormown_a
        WHERE `gormown_a`.`id` = ? AND ((`gormown_a`.`owner_id` = ? AND (CHARSET(`gormown_a`.`owner_id`) = 'binary'
              OR CAST(CONVERT(`gormown_a`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
          OR (`gormown_a`.`team_id` IN (?) AND (CHARSET(`gormown_a`.`team_id`) = 'binary'
              OR CAST(CONVERT(`gormown_a`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY))))))))
  AND (`tasks`.`deleted_at` IS NULL AND `id` = ?);
-- args: 2, 1, 1, 1, 1, 10, 10, 2, 2, 1, 1, 10, 10, 1
COMMIT;
-- result: 1 rows

-- == BaseEntity [user with a uuid]
BEGIN;
UPDATE `notes`
  SET `body`=?,`updated_at`=?,`updated_by_id`=?
  WHERE  ((`notes`.`owning_user_id` = ?) OR (`notes`.`owning_team_id` IN (?)))
  AND (id = ?);
-- args: "x", 2030-01-02T03:04:05Z, "aaaaaaaa-0000-4000-8000-000000000001", "aaaaaaaa-0000-4000-8000-000000000001", "dddddddd-0000-4000-8000-000000000001", "00000000-0000-4000-8000-000000000001"
COMMIT;
-- result: 1 rows

-- == a stamp [user with a uuid]
BEGIN;
ROLLBACK;
-- error: gormown: denied: update Note.CreatedByID: the field is createdby, which only the plugin writes; leave it out
-- refusal: entity="Note" action="update" field="CreatedByID" permission="" role="" rule=""

-- == RETURNING [member]
BEGIN;
UPDATE `projects`
  SET `name`=?
  WHERE  (`projects`.`owner_id` = ? AND (CHARSET(`projects`.`owner_id`) = 'binary'
      OR CAST(CONVERT(`projects`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
  AND (id > 0);
-- args: "x", 1, 1
COMMIT;
-- result: 1 rows

-- == RETURNING [treasurer of one team]
BEGIN;
UPDATE `projects`
  SET `name`=?
  WHERE  ((`projects`.`owner_id` = ? AND (CHARSET(`projects`.`owner_id`) = 'binary'
        OR CAST(CONVERT(`projects`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`projects`.`team_id` IN (?, ?) AND (CHARSET(`projects`.`team_id`) = 'binary'
        OR CAST(CONVERT(`projects`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY), CAST(CONVERT(? USING utf8mb4) AS BINARY)))))
  AND (id > 0);
-- args: "x", 1, 1, 10, 20, 10, 20
COMMIT;
-- result: 3 rows

-- == RETURNING [writer who cannot read]
BEGIN;
UPDATE `projects`
  SET `name`=?
  WHERE  (`projects`.`owner_id` = ? AND (CHARSET(`projects`.`owner_id`) = 'binary'
      OR CAST(CONVERT(`projects`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
  AND (id > 0);
-- args: "x", 1, 1
COMMIT;
-- result: 1 rows

-- == load, edit and Save [member]
SELECT  `id`, `owner_id`, `team_id`, `name`, CASE WHEN 1 = 0 THEN `projects`.`budget` END AS `budget`
   FROM `projects`
  WHERE (`projects`.`owner_id` = ? AND (CHARSET(`projects`.`owner_id`) = 'binary'
      OR CAST(CONVERT(`projects`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
  AND (`projects`.`id` = ?)
  ORDER BY `projects`.`id` LIMIT ?;
-- args: 1, 1, 1, 1
BEGIN;
UPDATE `projects`
  SET `owner_id`=?,`team_id`=?,`name`=?
  WHERE  ((`projects`.`owner_id` = ? AND (CHARSET(`projects`.`owner_id`) = 'binary'
        OR CAST(CONVERT(`projects`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    AND (`projects`.`owner_id` <=> ? OR (`projects`.`owner_id` IS NULL OR (`projects`.`owner_id` = ?
          AND (CHARSET(`projects`.`owner_id`) = 'binary' OR CAST(CONVERT(`projects`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))))
    AND `projects`.`team_id` <=> ?) AND (`id` = ?);
-- args: 1, 10, "x", 1, 1, 1, 0, 0, 10, 1
COMMIT;
-- result: 1 rows

-- == load, edit and Save [treasurer of one team]
SELECT  `id`, `owner_id`, `team_id`, `name`, CASE WHEN (`projects`.`team_id` IN (?)
    AND (CHARSET(`projects`.`team_id`) = 'binary' OR CAST(CONVERT(`projects`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY))))
  THEN `projects`.`budget` END AS `budget`
   FROM `projects`
  WHERE ((`projects`.`owner_id` = ? AND (CHARSET(`projects`.`owner_id`) = 'binary'
        OR CAST(CONVERT(`projects`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`projects`.`team_id` IN (?, ?) AND (CHARSET(`projects`.`team_id`) = 'binary'
        OR CAST(CONVERT(`projects`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY), CAST(CONVERT(? USING utf8mb4) AS BINARY)))))
  AND (`projects`.`id` = ?)
  ORDER BY `projects`.`id` LIMIT ?;
-- args: 10, 10, 1, 1, 10, 20, 10, 20, 1, 1
BEGIN;
UPDATE `projects`
  SET `owner_id`=?, `name`=?, `budget`=CASE WHEN (`projects`.`team_id` IN (?)
    AND (CHARSET(`projects`.`team_id`) = 'binary' OR CAST(CONVERT(`projects`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY))))
  THEN ? ELSE `projects`.`budget` END, `team_id`=?
  WHERE  (((`projects`.`owner_id` = ? AND (CHARSET(`projects`.`owner_id`) = 'binary'
          OR CAST(CONVERT(`projects`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
      OR (`projects`.`team_id` IN (?, ?) AND (CHARSET(`projects`.`team_id`) = 'binary'
          OR CAST(CONVERT(`projects`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY), CAST(CONVERT(? USING utf8mb4) AS BINARY)))))
    AND ((`projects`.`team_id` IN (?) AND (CHARSET(`projects`.`team_id`) = 'binary'
          OR CAST(CONVERT(`projects`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY))))
      OR ((`projects`.`team_id` IN (?) AND (CHARSET(`projects`.`team_id`) = 'binary'
            OR CAST(CONVERT(`projects`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY))))
        AND `projects`.`budget` <=> ?))) AND (`id` = ?);
-- args: 1, "x", 10, 10, 100, 10, 1, 1, 10, 20, 10, 20, 10, 10, 10, 10, 100, 1
COMMIT;
-- result: 1 rows

-- == Save of a row out of reach [member]
BEGIN;
UPDATE `projects`
  SET `owner_id`=?,`team_id`=?,`name`=?
  WHERE  ((`projects`.`owner_id` = ? AND (CHARSET(`projects`.`owner_id`) = 'binary'
        OR CAST(CONVERT(`projects`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    AND (`projects`.`owner_id` IS NULL OR (`projects`.`owner_id` = ? AND (CHARSET(`projects`.`owner_id`) = 'binary'
          OR CAST(CONVERT(`projects`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))
    AND (`projects`.`team_id` IS NULL OR (`projects`.`team_id` = ? AND (CHARSET(`projects`.`team_id`) = 'binary'
          OR CAST(CONVERT(`projects`.`team_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))))
  AND (`id` = ?);
-- args: NULL, NULL, "x", 1, 1, 0, 0, 0, 0, 3
 SELECT CASE WHEN 1 = 1 THEN 0 END
  FROM `projects`
  WHERE ((`projects`.`owner_id` = ? AND (CHARSET(`projects`.`owner_id`) = 'binary'
        OR CAST(CONVERT(`projects`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    AND (`projects`.`owner_id` IS NULL OR (`projects`.`owner_id` = ? AND (CHARSET(`projects`.`owner_id`) = 'binary'
          OR CAST(CONVERT(`projects`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))
    AND (`projects`.`team_id` IS NULL OR (`projects`.`team_id` = ? AND (CHARSET(`projects`.`team_id`) = 'binary'
          OR CAST(CONVERT(`projects`.`team_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))))
  AND (`id` = ?) LIMIT 1 FOR UPDATE;
-- args: 1, 1, 0, 0, 0, 0, 3
 SELECT CASE WHEN ((`projects`.`owner_id` = ? AND (CHARSET(`projects`.`owner_id`) = 'binary'
        OR CAST(CONVERT(`projects`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))) IS NOT TRUE
  THEN 0 WHEN ((`projects`.`owner_id` IS NULL OR (`projects`.`owner_id` = ?
        AND (CHARSET(`projects`.`owner_id`) = 'binary' OR CAST(CONVERT(`projects`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))) IS NOT TRUE
  THEN 1 WHEN ((`projects`.`team_id` IS NULL OR (`projects`.`team_id` = ?
        AND (CHARSET(`projects`.`team_id`) = 'binary' OR CAST(CONVERT(`projects`.`team_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))) IS NOT TRUE
  THEN 2 WHEN (((`projects`.`owner_id` IS NULL OR (`projects`.`owner_id` = ?
          AND (CHARSET(`projects`.`owner_id`) = 'binary' OR CAST(CONVERT(`projects`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))
      AND (`projects`.`team_id` IS NULL OR (`projects`.`team_id` = ? AND (CHARSET(`projects`.`team_id`) = 'binary'
            OR CAST(CONVERT(`projects`.`team_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))))) IS NOT TRUE
  THEN 3 END FROM `projects`
  WHERE ((`projects`.`owner_id` = ? AND (CHARSET(`projects`.`owner_id`) = 'binary'
        OR CAST(CONVERT(`projects`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    AND (((`projects`.`owner_id` = ? AND (CHARSET(`projects`.`owner_id`) = 'binary'
            OR CAST(CONVERT(`projects`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
        AND (`projects`.`owner_id` IS NULL OR (`projects`.`owner_id` = ? AND (CHARSET(`projects`.`owner_id`) = 'binary'
              OR CAST(CONVERT(`projects`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))
        AND (`projects`.`team_id` IS NULL OR (`projects`.`team_id` = ? AND (CHARSET(`projects`.`team_id`) = 'binary'
              OR CAST(CONVERT(`projects`.`team_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))))) IS NOT TRUE)
  AND (`id` = ?) LIMIT 1 FOR UPDATE;
-- args: 1, 1, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 0, 0, 0, 0, 3
COMMIT;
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

-- == Save of a new key [member]
BEGIN;
UPDATE `projects`
  SET `owner_id`=?,`team_id`=?,`name`=?
  WHERE  ((`projects`.`owner_id` = ? AND (CHARSET(`projects`.`owner_id`) = 'binary'
        OR CAST(CONVERT(`projects`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    AND (`projects`.`owner_id` IS NULL OR (`projects`.`owner_id` = ? AND (CHARSET(`projects`.`owner_id`) = 'binary'
          OR CAST(CONVERT(`projects`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))
    AND (`projects`.`team_id` IS NULL OR (`projects`.`team_id` = ? AND (CHARSET(`projects`.`team_id`) = 'binary'
          OR CAST(CONVERT(`projects`.`team_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))))
  AND (`id` = ?);
-- args: NULL, NULL, "x", 1, 1, 0, 0, 0, 0, 9
 SELECT CASE WHEN 1 = 1 THEN 0 END
  FROM `projects`
  WHERE ((`projects`.`owner_id` = ? AND (CHARSET(`projects`.`owner_id`) = 'binary'
        OR CAST(CONVERT(`projects`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    AND (`projects`.`owner_id` IS NULL OR (`projects`.`owner_id` = ? AND (CHARSET(`projects`.`owner_id`) = 'binary'
          OR CAST(CONVERT(`projects`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))
    AND (`projects`.`team_id` IS NULL OR (`projects`.`team_id` = ? AND (CHARSET(`projects`.`team_id`) = 'binary'
          OR CAST(CONVERT(`projects`.`team_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))))
  AND (`id` = ?) LIMIT 1 FOR UPDATE;
-- args: 1, 1, 0, 0, 0, 0, 9
 SELECT CASE WHEN ((`projects`.`owner_id` = ? AND (CHARSET(`projects`.`owner_id`) = 'binary'
        OR CAST(CONVERT(`projects`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))) IS NOT TRUE
  THEN 0 WHEN ((`projects`.`owner_id` IS NULL OR (`projects`.`owner_id` = ?
        AND (CHARSET(`projects`.`owner_id`) = 'binary' OR CAST(CONVERT(`projects`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))) IS NOT TRUE
  THEN 1 WHEN ((`projects`.`team_id` IS NULL OR (`projects`.`team_id` = ?
        AND (CHARSET(`projects`.`team_id`) = 'binary' OR CAST(CONVERT(`projects`.`team_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))) IS NOT TRUE
  THEN 2 WHEN (((`projects`.`owner_id` IS NULL OR (`projects`.`owner_id` = ?
          AND (CHARSET(`projects`.`owner_id`) = 'binary' OR CAST(CONVERT(`projects`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))
      AND (`projects`.`team_id` IS NULL OR (`projects`.`team_id` = ? AND (CHARSET(`projects`.`team_id`) = 'binary'
            OR CAST(CONVERT(`projects`.`team_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))))) IS NOT TRUE
  THEN 3 END FROM `projects`
  WHERE ((`projects`.`owner_id` = ? AND (CHARSET(`projects`.`owner_id`) = 'binary'
        OR CAST(CONVERT(`projects`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    AND (((`projects`.`owner_id` = ? AND (CHARSET(`projects`.`owner_id`) = 'binary'
            OR CAST(CONVERT(`projects`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
        AND (`projects`.`owner_id` IS NULL OR (`projects`.`owner_id` = ? AND (CHARSET(`projects`.`owner_id`) = 'binary'
              OR CAST(CONVERT(`projects`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))
        AND (`projects`.`team_id` IS NULL OR (`projects`.`team_id` = ? AND (CHARSET(`projects`.`team_id`) = 'binary'
              OR CAST(CONVERT(`projects`.`team_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))))) IS NOT TRUE)
  AND (`id` = ?) LIMIT 1 FOR UPDATE;
-- args: 1, 1, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 0, 0, 0, 0, 9
COMMIT;
BEGIN;
SAVEPOINT gormown;
SELECT gormown_new.column1
  FROM (SELECT -1 AS column1, NULL AS column2
    UNION ALL SELECT 0, ?) AS gormown_new STRAIGHT_JOIN `projects` ON `projects`.`id` = gormown_new.column2
  WHERE gormown_new.column1 >= 0;
-- args: 9
INSERT INTO `projects` (`owner_id`,`team_id`,`name`,`budget`,`id`)
  VALUES (?,?,?,?,?)
  ON DUPLICATE KEY UPDATE `id` = CASE WHEN 1 = 0 THEN `projects`.`id` WHEN IF(1 = 0, 1, EXP(1000 + LENGTH(CONCAT('gormown_unjudged_conflict', CONCAT_WS(',', IFNULL(HEX(CAST(`projects`.`id` AS BINARY)), '-'))))))
  THEN `projects`.`id` END, `owner_id`=VALUES(`owner_id`),`team_id`=VALUES(`team_id`),`name`=VALUES(`name`),`budget`=VALUES(`budget`);
-- args: 1, NULL, "x", 0, 9
RELEASE SAVEPOINT gormown;
COMMIT;
-- result: 1 rows
