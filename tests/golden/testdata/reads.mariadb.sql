-- == Find [member]
SELECT * FROM `tasks`
  WHERE ((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))
  AND (`tasks`.`deleted_at` IS NULL);
-- args: 1, 1, 1, 1
-- result: 1 rows

-- == Find [lead]
SELECT * FROM `tasks`
  WHERE ((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`tasks`.`team_id` IN (?) AND (CHARSET(`tasks`.`team_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY)))))
  AND (`tasks`.`deleted_at` IS NULL);
-- args: 1, 1, 1, 1, 10, 10
-- result: 2 rows

-- == Find [lead in one team]
SELECT * FROM `tasks`
  WHERE ((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`tasks`.`team_id` IN (?) AND (CHARSET(`tasks`.`team_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY)))))
  AND (`tasks`.`deleted_at` IS NULL);
-- args: 1, 1, 1, 1, 10, 10
-- result: 2 rows

-- == Find [auditor]
SELECT * FROM `tasks` WHERE `tasks`.`deleted_at` IS NULL;
-- result: 3 rows

-- == Find [user without roles]
-- error: gormown: denied: read Task: the caller has no grant to read it; give one of the caller's roles TABLE_Task_READ_USER or a wider level
-- refusal: entity="Task" action="read" field="" permission="TABLE_Task_READ_USER" role="" rule=""

-- == Find [anonymous]
-- error: gormown: denied: read Task: the caller has no grant to read it; give one of the caller's roles TABLE_Task_READ_USER or a wider level
-- refusal: entity="Task" action="read" field="" permission="TABLE_Task_READ_USER" role="" rule=""

-- == Find [system]
SELECT * FROM `tasks` WHERE `tasks`.`deleted_at` IS NULL;
-- result: 3 rows

-- == Find [no principal]
-- error: gormown: no principal: read Task: the statement's context names no caller; pass db.WithContext a context from gormown.WithPrincipal (with Gin, c.Request.Context()), or from gormown.AsSystem for trusted work
-- refusal: entity="Task" action="read" field="" permission="" role="" rule=""

-- == First by key [member]
SELECT * FROM `tasks`
  WHERE ((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))
  AND (`tasks`.`id` = ? AND `tasks`.`deleted_at` IS NULL)
  ORDER BY `tasks`.`id` LIMIT ?;
-- args: 1, 1, 1, 1, 1, 1
-- result: 1 rows

-- == First by key [lead]
SELECT * FROM `tasks`
  WHERE ((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`tasks`.`team_id` IN (?) AND (CHARSET(`tasks`.`team_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY)))))
  AND (`tasks`.`id` = ? AND `tasks`.`deleted_at` IS NULL)
  ORDER BY `tasks`.`id` LIMIT ?;
-- args: 1, 1, 1, 1, 10, 10, 1, 1
-- result: 1 rows

-- == First out of reach [member]
SELECT * FROM `tasks`
  WHERE ((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))
  AND (`tasks`.`id` = ? AND `tasks`.`deleted_at` IS NULL)
  ORDER BY `tasks`.`id` LIMIT ?;
-- args: 1, 1, 1, 1, 3, 1
-- error: record not found

-- == Where with Or [member]
SELECT * FROM `tasks`
  WHERE ((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))
  AND ((title = ? OR number > ?) AND `tasks`.`deleted_at` IS NULL);
-- args: 1, 1, 1, 1, "plot", 0
-- result: 1 rows

-- == Unscoped [member]
SELECT * FROM `tasks`
  WHERE ((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))));
-- args: 1, 1, 1, 1
-- result: 1 rows

-- == Count [lead]
SELECT count(*)
  FROM `tasks`
  WHERE ((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`tasks`.`team_id` IN (?) AND (CHARSET(`tasks`.`team_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY)))))
  AND (`tasks`.`deleted_at` IS NULL);
-- args: 1, 1, 1, 1, 10, 10
-- result: 1 rows

-- == Distinct and Pluck [lead]
SELECT DISTINCT `kind`
  FROM `tasks`
  WHERE ((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`tasks`.`team_id` IN (?) AND (CHARSET(`tasks`.`team_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY)))))
  AND (`tasks`.`deleted_at` IS NULL);
-- args: 1, 1, 1, 1, 10, 10
-- result: 1 rows

-- == Group and Having [lead]
SELECT kind, count(*)
  FROM `tasks`
  WHERE ((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`tasks`.`team_id` IN (?) AND (CHARSET(`tasks`.`team_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY)))))
  AND (`tasks`.`deleted_at` IS NULL)
  GROUP BY `kind` HAVING count(*) > ?;
-- args: 1, 1, 1, 1, 10, 10, 0
-- result: 1 rows

-- == Table with an alias [member]
SELECT * FROM tasks AS t
  WHERE ((`t`.`owner_id` = ? AND (CHARSET(`t`.`owner_id`) = 'binary' OR CAST(CONVERT(`t`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`t`.`reviewer_id` = ? AND (CHARSET(`t`.`reviewer_id`) = 'binary' OR CAST(CONVERT(`t`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))
  AND (t.id > 0);
-- args: 1, 1, 1, 1
-- result: 1 rows

-- == subquery in Where [member]
SELECT * FROM `tasks`
  WHERE ((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))
  AND (project_id IN (SELECT `id`
      FROM `projects`
      WHERE (`projects`.`owner_id` = ? AND (CHARSET(`projects`.`owner_id`) = 'binary'
          OR CAST(CONVERT(`projects`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))
    AND `tasks`.`deleted_at` IS NULL);
-- args: 1, 1, 1, 1, 1, 1
-- result: 1 rows

-- == subquery in Table [member]
SELECT * FROM (SELECT *
    FROM  (SELECT `projects`.`id` AS `id`, `projects`.`owner_id` AS `owner_id`, `projects`.`team_id` AS `team_id`, `projects`.`name` AS `name`,
      CASE WHEN 1 = 0 THEN `projects`.`budget` END AS `budget`
      FROM `projects` AS `projects`
      WHERE (`projects`.`owner_id` = ? AND (CHARSET(`projects`.`owner_id`) = 'binary'
          OR CAST(CONVERT(`projects`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))) AS `projects` ) AS p;
-- args: 1, 1
-- result: 1 rows

-- == system subquery [member]
SELECT * FROM `tasks`
  WHERE ((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))
  AND (project_id IN (SELECT `id`
      FROM `projects`
      WHERE (`projects`.`owner_id` = ? AND (CHARSET(`projects`.`owner_id`) = 'binary'
          OR CAST(CONVERT(`projects`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))
    AND `tasks`.`deleted_at` IS NULL);
-- args: 1, 1, 1, 1, 1, 1
-- result: 1 rows

-- == FOR UPDATE [member]
SELECT  `id`, `owner_id`, `team_id`, `name`, CASE WHEN 1 = 0 THEN `projects`.`budget` END AS `budget`
   FROM `projects`
  WHERE (`projects`.`owner_id` = ? AND (CHARSET(`projects`.`owner_id`) = 'binary'
      OR CAST(CONVERT(`projects`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))) FOR UPDATE;
-- args: 1, 1
-- result: 1 rows

-- == FOR UPDATE [admin]
SELECT * FROM `projects` FOR UPDATE;
-- result: 3 rows

-- == FindInBatches [lead]
SELECT * FROM `tasks`
  WHERE ((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`tasks`.`team_id` IN (?) AND (CHARSET(`tasks`.`team_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY)))))
  AND (`tasks`.`deleted_at` IS NULL)
  ORDER BY `tasks`.`id` LIMIT ?;
-- args: 1, 1, 1, 1, 10, 10, 1
SELECT * FROM `tasks`
  WHERE ((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`tasks`.`team_id` IN (?) AND (CHARSET(`tasks`.`team_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY)))))
  AND (`tasks`.`id` > ? AND `tasks`.`deleted_at` IS NULL)
  ORDER BY `tasks`.`id` LIMIT ?;
-- args: 1, 1, 1, 1, 10, 10, 1, 1
SELECT * FROM `tasks`
  WHERE ((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`tasks`.`team_id` IN (?) AND (CHARSET(`tasks`.`team_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY)))))
  AND (`tasks`.`id` > ? AND `tasks`.`deleted_at` IS NULL)
  ORDER BY `tasks`.`id` LIMIT ?;
-- args: 1, 1, 1, 1, 10, 10, 2, 1
-- result: 2 rows

-- == Row [member]
SELECT `title`
  FROM `tasks`
  WHERE ((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))
  AND (`tasks`.`deleted_at` IS NULL);
-- args: 1, 1, 1, 1
-- result: ok

-- == generics [member]
SELECT * FROM `tasks`
  WHERE ((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))
  AND (id = ? AND `tasks`.`deleted_at` IS NULL)
  ORDER BY `tasks`.`id` LIMIT ?;
-- args: 1, 1, 1, 1, 1, 1
-- result: ok

-- == uuid owners [user with a uuid]
SELECT * FROM `notes` WHERE ((`notes`.`owning_user_id` = ?) OR (`notes`.`owning_team_id` IN (?)));
-- args: "aaaaaaaa-0000-4000-8000-000000000001", "dddddddd-0000-4000-8000-000000000001"
-- result: 1 rows

-- == uuid owners [member]
-- error: gormown: no principal: read Note.OwningUserID: the principal's UserID, a int64, cannot be converted to a uuid for the column "owning_user_id"; give the principal its ids as the schema has them
-- refusal: entity="Note" action="read" field="OwningUserID" permission="" role="" rule=""

-- == exempt table [member]
SELECT * FROM `countries`;
-- result: 1 rows

-- == exempt table [no principal]
SELECT * FROM `countries`;
-- result: 1 rows

-- == child of a parent [member]
SELECT * FROM `comments`
  WHERE EXISTS (SELECT 1
    FROM `tasks` AS gormown_a
    WHERE `gormown_a`.`id` = `comments`.`task_id` AND ((`gormown_a`.`owner_id` = ?
        AND (CHARSET(`gormown_a`.`owner_id`) = 'binary' OR CAST(CONVERT(`gormown_a`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
      OR (`gormown_a`.`reviewer_id` = ? AND (CHARSET(`gormown_a`.`reviewer_id`) = 'binary'
          OR CAST(CONVERT(`gormown_a`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))));
-- args: 1, 1, 1, 1
-- result: 1 rows

-- == child of a parent [lead]
SELECT * FROM `comments`
  WHERE EXISTS (SELECT 1
    FROM `tasks` AS gormown_a
    WHERE `gormown_a`.`id` = `comments`.`task_id` AND ((`gormown_a`.`owner_id` = ?
        AND (CHARSET(`gormown_a`.`owner_id`) = 'binary' OR CAST(CONVERT(`gormown_a`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
      OR (`gormown_a`.`reviewer_id` = ? AND (CHARSET(`gormown_a`.`reviewer_id`) = 'binary'
          OR CAST(CONVERT(`gormown_a`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
      OR (`gormown_a`.`team_id` IN (?) AND (CHARSET(`gormown_a`.`team_id`) = 'binary'
          OR CAST(CONVERT(`gormown_a`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY))))));
-- args: 1, 1, 1, 1, 10, 10
-- result: 2 rows

-- == child of a parent [auditor]
SELECT * FROM `comments`
  WHERE EXISTS (SELECT 1
    FROM `tasks` AS gormown_a
    WHERE `gormown_a`.`id` = `comments`.`task_id` AND 1 = 1);
-- result: 3 rows

-- == link table [member]
SELECT * FROM `project_labels`
  WHERE EXISTS (SELECT 1
    FROM `projects` AS gormown_a
    WHERE `gormown_a`.`id` = `project_labels`.`project_id` AND (`gormown_a`.`owner_id` = ?
      AND (CHARSET(`gormown_a`.`owner_id`) = 'binary' OR CAST(CONVERT(`gormown_a`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))));
-- args: 1, 1
-- result: 1 rows

-- == masked column [member]
SELECT  `id`, `owner_id`, `team_id`, `name`, CASE WHEN 1 = 0 THEN `projects`.`budget` END AS `budget`
   FROM `projects`
  WHERE (`projects`.`owner_id` = ? AND (CHARSET(`projects`.`owner_id`) = 'binary'
      OR CAST(CONVERT(`projects`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)));
-- args: 1, 1
-- result: 1 rows

-- == masked column [treasurer of one team]
SELECT  `id`, `owner_id`, `team_id`, `name`, CASE WHEN (`projects`.`team_id` IN (?)
    AND (CHARSET(`projects`.`team_id`) = 'binary' OR CAST(CONVERT(`projects`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY))))
  THEN `projects`.`budget` END AS `budget`
   FROM `projects`
  WHERE ((`projects`.`owner_id` = ? AND (CHARSET(`projects`.`owner_id`) = 'binary'
        OR CAST(CONVERT(`projects`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`projects`.`team_id` IN (?, ?) AND (CHARSET(`projects`.`team_id`) = 'binary'
        OR CAST(CONVERT(`projects`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY), CAST(CONVERT(? USING utf8mb4) AS BINARY)))));
-- args: 10, 10, 1, 1, 10, 20, 10, 20
-- result: 3 rows

-- == masked column [admin]
SELECT * FROM `projects`;
-- result: 3 rows

-- == filter and sort by a masked column [member]
SELECT * FROM  (SELECT `projects`.`id` AS `id`, `projects`.`owner_id` AS `owner_id`, `projects`.`team_id` AS `team_id`, `projects`.`name` AS `name`,
    CASE WHEN 1 = 0 THEN `projects`.`budget` END AS `budget`
    FROM `projects` AS `projects`
    WHERE (`projects`.`owner_id` = ? AND (CHARSET(`projects`.`owner_id`) = 'binary'
        OR CAST(CONVERT(`projects`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))) AS `projects`
   WHERE  (1 = 0 AND (budget > ?))
   ORDER BY  NULL ;
-- args: 1, 1, 150
-- result: 0 rows

-- == filter and sort by a masked column [treasurer of one team]
SELECT * FROM `projects`
  WHERE (((`projects`.`owner_id` = ? AND (CHARSET(`projects`.`owner_id`) = 'binary'
          OR CAST(CONVERT(`projects`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
      OR (`projects`.`team_id` IN (?, ?) AND (CHARSET(`projects`.`team_id`) = 'binary'
          OR CAST(CONVERT(`projects`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY), CAST(CONVERT(? USING utf8mb4) AS BINARY)))))
    AND (`projects`.`team_id` IN (?) AND (CHARSET(`projects`.`team_id`) = 'binary'
        OR CAST(CONVERT(`projects`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY)))))
  AND (budget > ?)
  ORDER BY budget;
-- args: 1, 1, 10, 20, 10, 20, 10, 10, 150
-- result: 1 rows

-- == sum of a masked column [treasurer of one team]
SELECT sum(budget)
  FROM  (SELECT `projects`.`id` AS `id`, `projects`.`owner_id` AS `owner_id`, `projects`.`team_id` AS `team_id`, `projects`.`name` AS `name`,
    CASE WHEN (`projects`.`team_id` IN (?) AND (CHARSET(`projects`.`team_id`) = 'binary'
        OR CAST(CONVERT(`projects`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY))))
    THEN `projects`.`budget` END AS `budget`
    FROM `projects` AS `projects`
    WHERE ((`projects`.`owner_id` = ? AND (CHARSET(`projects`.`owner_id`) = 'binary'
          OR CAST(CONVERT(`projects`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
      OR (`projects`.`team_id` IN (?, ?) AND (CHARSET(`projects`.`team_id`) = 'binary'
          OR CAST(CONVERT(`projects`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY), CAST(CONVERT(? USING utf8mb4) AS BINARY)))))) AS `projects` ;
-- args: 10, 10, 1, 1, 10, 20, 10, 20
-- result: 1 rows

-- == masked column left out [treasurer of one team]
SELECT `id`,`name`
  FROM `projects`
  WHERE ((`projects`.`owner_id` = ? AND (CHARSET(`projects`.`owner_id`) = 'binary'
        OR CAST(CONVERT(`projects`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`projects`.`team_id` IN (?, ?) AND (CHARSET(`projects`.`team_id`) = 'binary'
        OR CAST(CONVERT(`projects`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY), CAST(CONVERT(? USING utf8mb4) AS BINARY)))));
-- args: 1, 1, 10, 20, 10, 20
-- result: 3 rows

-- == Joins of a relation [member]
SELECT `tasks`.`id`,`tasks`.`owner_id`,`tasks`.`reviewer_id`,`tasks`.`team_id`,`tasks`.`project_id`,`tasks`.`title`,`tasks`.`number`,`tasks`.`kind`,`tasks`.`created_at`,`tasks`.`deleted_at`,`Project`.`id` AS `Project__id`,`Project`.`owner_id` AS `Project__owner_id`,`Project`.`team_id` AS `Project__team_id`,`Project`.`name` AS `Project__name`,
  CASE WHEN 1 = 0 THEN `Project`.`budget` END  AS `Project__budget`
  FROM `tasks`
  LEFT JOIN `projects` `Project` ON  (`Project`.`owner_id` = ? AND (CHARSET(`Project`.`owner_id`) = 'binary'
      OR CAST(CONVERT(`Project`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
  AND (`tasks`.`project_id` = `Project`.`id`)
  WHERE  ((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))
  AND (`tasks`.`deleted_at` IS NULL);
-- args: 1, 1, 1, 1, 1, 1
-- result: 1 rows

-- == Joins of a relation [treasurer of one team]
SELECT `tasks`.`id`,`tasks`.`owner_id`,`tasks`.`reviewer_id`,`tasks`.`team_id`,`tasks`.`project_id`,`tasks`.`title`,`tasks`.`number`,`tasks`.`kind`,`tasks`.`created_at`,`tasks`.`deleted_at`,`Project`.`id` AS `Project__id`,`Project`.`owner_id` AS `Project__owner_id`,`Project`.`team_id` AS `Project__team_id`,`Project`.`name` AS `Project__name`,
  CASE WHEN (`Project`.`team_id` IN (?) AND (CHARSET(`Project`.`team_id`) = 'binary'
      OR CAST(CONVERT(`Project`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY))))
  THEN `Project`.`budget` END  AS `Project__budget`
  FROM `tasks`
  LEFT JOIN `projects` `Project` ON  ((`Project`.`owner_id` = ? AND (CHARSET(`Project`.`owner_id`) = 'binary'
        OR CAST(CONVERT(`Project`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`Project`.`team_id` IN (?, ?) AND (CHARSET(`Project`.`team_id`) = 'binary'
        OR CAST(CONVERT(`Project`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY), CAST(CONVERT(? USING utf8mb4) AS BINARY)))))
  AND (`tasks`.`project_id` = `Project`.`id`)
  WHERE  ((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`tasks`.`team_id` IN (?, ?) AND (CHARSET(`tasks`.`team_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY), CAST(CONVERT(? USING utf8mb4) AS BINARY)))))
  AND (`tasks`.`deleted_at` IS NULL);
-- args: 10, 10, 1, 1, 10, 20, 10, 20, 1, 1, 1, 1, 10, 20, 10, 20
-- result: 3 rows

-- == InnerJoins with a condition [member]
SELECT `tasks`.`id`,`tasks`.`owner_id`,`tasks`.`reviewer_id`,`tasks`.`team_id`,`tasks`.`project_id`,`tasks`.`title`,`tasks`.`number`,`tasks`.`kind`,`tasks`.`created_at`,`tasks`.`deleted_at`,`Project`.`id` AS `Project__id`,`Project`.`owner_id` AS `Project__owner_id`,`Project`.`team_id` AS `Project__team_id`,`Project`.`name` AS `Project__name`,
  CASE WHEN 1 = 0 THEN `Project`.`budget` END  AS `Project__budget`
  FROM `tasks`
  INNER JOIN `projects` `Project` ON  (`Project`.`owner_id` = ? AND (CHARSET(`Project`.`owner_id`) = 'binary'
      OR CAST(CONVERT(`Project`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
  AND (`tasks`.`project_id` = `Project`.`id` AND `Project`.`name` = ?)
  WHERE  ((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))
  AND (`tasks`.`deleted_at` IS NULL);
-- args: 1, 1, "site", 1, 1, 1, 1
-- result: 1 rows

-- == Joins in SQL [lead]
SELECT `projects`.`id`,`projects`.`owner_id`,`projects`.`team_id`,`projects`.`name`,
  CASE WHEN 1 = 0 THEN `projects`.`budget` END AS `budget`
   FROM `projects`
  LEFT JOIN tasks ON  ((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`tasks`.`team_id` IN (?) AND (CHARSET(`tasks`.`team_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY)))))
  AND (tasks.project_id = projects.id)
  WHERE ((`projects`.`owner_id` = ? AND (CHARSET(`projects`.`owner_id`) = 'binary'
        OR CAST(CONVERT(`projects`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`projects`.`team_id` IN (?) AND (CHARSET(`projects`.`team_id`) = 'binary'
        OR CAST(CONVERT(`projects`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY))))) ;
-- args: 1, 1, 1, 1, 10, 10, 1, 1, 10, 10
-- result: 2 rows

-- == Joins from an exempt table [member]
SELECT `countries`.`id`,`countries`.`name`
  FROM `countries` JOIN tasks ON  ((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))
  AND (tasks.id = countries.id);
-- args: 1, 1, 1, 1
-- result: 1 rows

-- == Joins from an exempt table [no principal]
-- error: gormown: no principal: read Task: the statement's context names no caller; pass db.WithContext a context from gormown.WithPrincipal (with Gin, c.Request.Context()), or from gormown.AsSystem for trusted work
-- refusal: entity="Task" action="read" field="" permission="" role="" rule=""

-- == nested Preload [lead]
SELECT  `id`, `owner_id`, `team_id`, `name`, CASE WHEN 1 = 0 THEN `projects`.`budget` END AS `budget`
   FROM `projects`
  WHERE ((`projects`.`owner_id` = ? AND (CHARSET(`projects`.`owner_id`) = 'binary'
        OR CAST(CONVERT(`projects`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`projects`.`team_id` IN (?) AND (CHARSET(`projects`.`team_id`) = 'binary'
        OR CAST(CONVERT(`projects`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY)))));
-- args: 1, 1, 10, 10
SELECT * FROM `tasks`
  WHERE ((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`tasks`.`team_id` IN (?) AND (CHARSET(`tasks`.`team_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY)))))
  AND (`tasks`.`project_id` IN (?,?) AND `tasks`.`deleted_at` IS NULL);
-- args: 1, 1, 1, 1, 10, 10, 1, 2
SELECT * FROM `comments`
  WHERE EXISTS (SELECT 1
    FROM `tasks` AS gormown_a
    WHERE `gormown_a`.`id` = `comments`.`task_id` AND ((`gormown_a`.`owner_id` = ?
        AND (CHARSET(`gormown_a`.`owner_id`) = 'binary' OR CAST(CONVERT(`gormown_a`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
      OR (`gormown_a`.`reviewer_id` = ? AND (CHARSET(`gormown_a`.`reviewer_id`) = 'binary'
          OR CAST(CONVERT(`gormown_a`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
      OR (`gormown_a`.`team_id` IN (?) AND (CHARSET(`gormown_a`.`team_id`) = 'binary'
          OR CAST(CONVERT(`gormown_a`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY))))))
  AND (`comments`.`task_id` IN (?,?));
-- args: 1, 1, 1, 1, 10, 10, 1, 2
-- result: 2 rows

-- == Preload of a parent [member]
SELECT * FROM `tasks`
  WHERE ((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))
  AND (`tasks`.`deleted_at` IS NULL);
-- args: 1, 1, 1, 1
SELECT  `id`, `owner_id`, `team_id`, `name`, CASE WHEN 1 = 0 THEN `projects`.`budget` END AS `budget`
   FROM `projects`
  WHERE (`projects`.`owner_id` = ? AND (CHARSET(`projects`.`owner_id`) = 'binary'
      OR CAST(CONVERT(`projects`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
  AND (`projects`.`id` = ?);
-- args: 1, 1, 1
-- result: 1 rows

-- == Preload through links [member]
SELECT  `id`, `owner_id`, `team_id`, `name`, CASE WHEN 1 = 0 THEN `projects`.`budget` END AS `budget`
   FROM `projects`
  WHERE (`projects`.`owner_id` = ? AND (CHARSET(`projects`.`owner_id`) = 'binary'
      OR CAST(CONVERT(`projects`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)));
-- args: 1, 1
SELECT * FROM `project_labels`
  WHERE EXISTS (SELECT 1
    FROM `projects` AS gormown_a
    WHERE `gormown_a`.`id` = `project_labels`.`project_id` AND (`gormown_a`.`owner_id` = ?
      AND (CHARSET(`gormown_a`.`owner_id`) = 'binary' OR CAST(CONVERT(`gormown_a`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))
  AND (`project_labels`.`project_id` = ?);
-- args: 1, 1, 1
SELECT * FROM `labels` WHERE `labels`.`id` = ?;
-- args: 1
-- result: 1 rows
