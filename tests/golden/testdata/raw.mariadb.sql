-- == SELECT * FROM tasks [treasurer of one team]
SELECT * FROM tasks
  WHERE ((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`tasks`.`team_id` IN (?, ?) AND (CHARSET(`tasks`.`team_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY), CAST(CONVERT(? USING utf8mb4) AS BINARY)))));
-- args: 1, 1, 1, 1, 10, 20, 10, 20
-- result: 3 rows

-- == SELECT t.title, p.budget FROM tasks t LEFT JOIN projects p ON p.id = t.project_id [treasurer of one team]
SELECT t.title,  CASE WHEN (`p`.`team_id` IN (?) AND (CHARSET(`p`.`team_id`) = 'binary'
      OR CAST(CONVERT(`p`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY))))
  THEN `p`.`budget` END AS `budget`
   FROM tasks t
  LEFT JOIN projects p ON  ((`p`.`owner_id` = ? AND (CHARSET(`p`.`owner_id`) = 'binary'
        OR CAST(CONVERT(`p`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`p`.`team_id` IN (?, ?) AND (CHARSET(`p`.`team_id`) = 'binary' OR CAST(CONVERT(`p`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY), CAST(CONVERT(? USING utf8mb4) AS BINARY)))))
  AND (p.id = t.project_id)
  WHERE ((`t`.`owner_id` = ? AND (CHARSET(`t`.`owner_id`) = 'binary' OR CAST(CONVERT(`t`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`t`.`reviewer_id` = ? AND (CHARSET(`t`.`reviewer_id`) = 'binary' OR CAST(CONVERT(`t`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`t`.`team_id` IN (?, ?) AND (CHARSET(`t`.`team_id`) = 'binary' OR CAST(CONVERT(`t`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY), CAST(CONVERT(? USING utf8mb4) AS BINARY))))) ;
-- args: 10, 10, 1, 1, 10, 20, 10, 20, 1, 1, 1, 1, 10, 20, 10, 20
-- result: 3 rows

-- == SELECT p.* FROM projects p, countries c WHERE c.id = p.id [treasurer of one team]
SELECT  `p`.`id`, `p`.`owner_id`, `p`.`team_id`, `p`.`name`, CASE WHEN (`p`.`team_id` IN (?)
    AND (CHARSET(`p`.`team_id`) = 'binary' OR CAST(CONVERT(`p`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY))))
  THEN `p`.`budget` END AS `budget`
   FROM projects p, countries c
  WHERE  ((`p`.`owner_id` = ? AND (CHARSET(`p`.`owner_id`) = 'binary' OR CAST(CONVERT(`p`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`p`.`team_id` IN (?, ?) AND (CHARSET(`p`.`team_id`) = 'binary' OR CAST(CONVERT(`p`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY), CAST(CONVERT(? USING utf8mb4) AS BINARY)))))
  AND (c.id = p.id);
-- args: 10, 10, 1, 1, 10, 20, 10, 20
-- result: 1 rows

-- == SELECT id FROM tasks JOIN projects USING (id) [treasurer of one team]
SELECT id FROM tasks JOIN  (SELECT `projects`.`id` AS `id`, `projects`.`owner_id` AS `owner_id`, `projects`.`team_id` AS `team_id`, `projects`.`name` AS `name`,
    CASE WHEN (`projects`.`team_id` IN (?) AND (CHARSET(`projects`.`team_id`) = 'binary'
        OR CAST(CONVERT(`projects`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY))))
    THEN `projects`.`budget` END AS `budget`
    FROM projects AS `projects`
    WHERE ((`projects`.`owner_id` = ? AND (CHARSET(`projects`.`owner_id`) = 'binary'
          OR CAST(CONVERT(`projects`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
      OR (`projects`.`team_id` IN (?, ?) AND (CHARSET(`projects`.`team_id`) = 'binary'
          OR CAST(CONVERT(`projects`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY), CAST(CONVERT(? USING utf8mb4) AS BINARY)))))) AS `projects`
   USING (id) WHERE ((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`tasks`.`team_id` IN (?, ?) AND (CHARSET(`tasks`.`team_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY), CAST(CONVERT(? USING utf8mb4) AS BINARY))))) ;
-- args: 10, 10, 1, 1, 10, 20, 10, 20, 1, 1, 1, 1, 10, 20, 10, 20
-- result: 3 rows

-- == SELECT id FROM tasks UNION SELECT id FROM projects [treasurer of one team]
SELECT id FROM tasks
  WHERE ((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`tasks`.`team_id` IN (?, ?) AND (CHARSET(`tasks`.`team_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY), CAST(CONVERT(? USING utf8mb4) AS BINARY)))))
  UNION SELECT id
  FROM projects
  WHERE ((`projects`.`owner_id` = ? AND (CHARSET(`projects`.`owner_id`) = 'binary'
        OR CAST(CONVERT(`projects`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`projects`.`team_id` IN (?, ?) AND (CHARSET(`projects`.`team_id`) = 'binary'
        OR CAST(CONVERT(`projects`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY), CAST(CONVERT(? USING utf8mb4) AS BINARY)))));
-- args: 1, 1, 1, 1, 10, 20, 10, 20, 1, 1, 10, 20, 10, 20
-- result: 3 rows

-- == WITH mine AS (SELECT * FROM tasks) SELECT count(*) FROM mine [treasurer of one team]
WITH  `gormown_mine_69a8d393` AS (SELECT *
    FROM tasks WHERE ((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
          OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
      OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
          OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
      OR (`tasks`.`team_id` IN (?, ?) AND (CHARSET(`tasks`.`team_id`) = 'binary'
          OR CAST(CONVERT(`tasks`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY), CAST(CONVERT(? USING utf8mb4) AS BINARY))))))
  SELECT count(*)
  FROM  `gormown_mine_69a8d393` AS `mine`;
-- args: 1, 1, 1, 1, 10, 20, 10, 20
-- result: 1 rows

-- == WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n JOIN tasks ON tasks.id = i) SELECT i FROM n [treasurer of one team]
WITH RECURSIVE  `gormown_n_7808a3d2`(i) AS (SELECT 1
    UNION ALL SELECT i + 1
    FROM  `gormown_n_7808a3d2` AS `n` JOIN tasks ON  ((`tasks`.`owner_id` = ?
        AND (CHARSET(`tasks`.`owner_id`) = 'binary' OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
      OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
          OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
      OR (`tasks`.`team_id` IN (?, ?) AND (CHARSET(`tasks`.`team_id`) = 'binary'
          OR CAST(CONVERT(`tasks`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY), CAST(CONVERT(? USING utf8mb4) AS BINARY)))))
    AND (tasks.id = i)) SELECT i
  FROM  `gormown_n_7808a3d2` AS `n`;
-- args: 1, 1, 1, 1, 10, 20, 10, 20
-- result: 4 rows

-- == SELECT name, (SELECT count(*) FROM tasks WHERE project_id = projects.id) FROM projects [treasurer of one team]
SELECT name, (SELECT count(*)
    FROM tasks WHERE ((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
          OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
      OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
          OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
      OR (`tasks`.`team_id` IN (?, ?) AND (CHARSET(`tasks`.`team_id`) = 'binary'
          OR CAST(CONVERT(`tasks`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY), CAST(CONVERT(? USING utf8mb4) AS BINARY)))))
    AND (project_id = projects.id)) AS `(SELECT count(*)
    FROM tasks WHERE project_id = projects.id)`
   FROM projects
  WHERE ((`projects`.`owner_id` = ? AND (CHARSET(`projects`.`owner_id`) = 'binary'
        OR CAST(CONVERT(`projects`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`projects`.`team_id` IN (?, ?) AND (CHARSET(`projects`.`team_id`) = 'binary'
        OR CAST(CONVERT(`projects`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY), CAST(CONVERT(? USING utf8mb4) AS BINARY)))));
-- args: 1, 1, 1, 1, 10, 20, 10, 20, 1, 1, 10, 20, 10, 20
-- result: 3 rows

-- == SELECT id FROM projects WHERE EXISTS (SELECT 1 FROM comments WHERE comments.id = projects.id) [treasurer of one team]
SELECT id FROM projects
  WHERE ((`projects`.`owner_id` = ? AND (CHARSET(`projects`.`owner_id`) = 'binary'
        OR CAST(CONVERT(`projects`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`projects`.`team_id` IN (?, ?) AND (CHARSET(`projects`.`team_id`) = 'binary'
        OR CAST(CONVERT(`projects`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY), CAST(CONVERT(? USING utf8mb4) AS BINARY)))))
  AND (EXISTS (SELECT 1
      FROM comments
      WHERE EXISTS (SELECT 1
        FROM `tasks` AS gormown_a
        WHERE `gormown_a`.`id` = `comments`.`task_id` AND ((`gormown_a`.`owner_id` = ?
            AND (CHARSET(`gormown_a`.`owner_id`) = 'binary' OR CAST(CONVERT(`gormown_a`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
          OR (`gormown_a`.`reviewer_id` = ? AND (CHARSET(`gormown_a`.`reviewer_id`) = 'binary'
              OR CAST(CONVERT(`gormown_a`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
          OR (`gormown_a`.`team_id` IN (?, ?) AND (CHARSET(`gormown_a`.`team_id`) = 'binary'
              OR CAST(CONVERT(`gormown_a`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY), CAST(CONVERT(? USING utf8mb4) AS BINARY))))))
      AND (comments.id = projects.id)));
-- args: 1, 1, 10, 20, 10, 20, 1, 1, 1, 1, 10, 20, 10, 20
-- result: 3 rows

-- == SELECT id, name FROM projects GROUP BY id [treasurer of one team]
SELECT id, name
  FROM projects
  WHERE ((`projects`.`owner_id` = ? AND (CHARSET(`projects`.`owner_id`) = 'binary'
        OR CAST(CONVERT(`projects`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`projects`.`team_id` IN (?, ?) AND (CHARSET(`projects`.`team_id`) = 'binary'
        OR CAST(CONVERT(`projects`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY), CAST(CONVERT(? USING utf8mb4) AS BINARY)))))
  GROUP BY id;
-- args: 1, 1, 10, 20, 10, 20
-- result: 3 rows

-- == SELECT row_number() OVER (ORDER BY budget) FROM projects [treasurer of one team]
SELECT row_number() OVER (ORDER BY budget)
  FROM  (SELECT `projects`.`id` AS `id`, `projects`.`owner_id` AS `owner_id`, `projects`.`team_id` AS `team_id`, `projects`.`name` AS `name`,
    CASE WHEN (`projects`.`team_id` IN (?) AND (CHARSET(`projects`.`team_id`) = 'binary'
        OR CAST(CONVERT(`projects`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY))))
    THEN `projects`.`budget` END AS `budget`
    FROM projects AS `projects`
    WHERE ((`projects`.`owner_id` = ? AND (CHARSET(`projects`.`owner_id`) = 'binary'
          OR CAST(CONVERT(`projects`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
      OR (`projects`.`team_id` IN (?, ?) AND (CHARSET(`projects`.`team_id`) = 'binary'
          OR CAST(CONVERT(`projects`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY), CAST(CONVERT(? USING utf8mb4) AS BINARY)))))) AS `projects` ;
-- args: 10, 10, 1, 1, 10, 20, 10, 20
-- result: 3 rows

-- == SELECT 'tasks' /* FROM projects */ FROM `tasks` [treasurer of one team]
SELECT 'tasks' /*
  FROM projects */
  FROM `tasks`
  WHERE ((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`tasks`.`team_id` IN (?, ?) AND (CHARSET(`tasks`.`team_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY), CAST(CONVERT(? USING utf8mb4) AS BINARY)))));
-- args: 1, 1, 1, 1, 10, 20, 10, 20
-- result: 3 rows

-- == WITH tasks AS (SELECT 1 AS id) SELECT * FROM comments [treasurer of one team]
WITH  `gormown_tasks_50586597` AS (SELECT 1 AS id) SELECT *
  FROM comments
  WHERE EXISTS (SELECT 1
    FROM `app`.`tasks` AS gormown_a
    WHERE `gormown_a`.`id` = `comments`.`task_id` AND ((`gormown_a`.`owner_id` = ?
        AND (CHARSET(`gormown_a`.`owner_id`) = 'binary' OR CAST(CONVERT(`gormown_a`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
      OR (`gormown_a`.`reviewer_id` = ? AND (CHARSET(`gormown_a`.`reviewer_id`) = 'binary'
          OR CAST(CONVERT(`gormown_a`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
      OR (`gormown_a`.`team_id` IN (?, ?) AND (CHARSET(`gormown_a`.`team_id`) = 'binary'
          OR CAST(CONVERT(`gormown_a`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY), CAST(CONVERT(? USING utf8mb4) AS BINARY))))));
-- args: 1, 1, 1, 1, 10, 20, 10, 20
-- result: 3 rows

-- == SELECT * FROM unknown_table [treasurer of one team]
-- error: gormown: statement cannot be scoped: the table "unknown_table" is neither governed nor exempt; add its model to Config.Models or its name to Config.Exempt; run migrations under gormown.AsSystem
-- refusal: entity="" action="read" field="" permission="" role="" rule=""

-- == SELECT 1; SELECT * FROM tasks [treasurer of one team]
-- error: gormown: statement cannot be scoped: the SQL text holds several statements; send them one at a time
-- refusal: entity="" action="read" field="" permission="" role="" rule=""

-- == SELECT * FROM tasks WHERE title = 'open [treasurer of one team]
-- error: gormown: statement cannot be scoped: the SQL text has a quote that does not end; correct the text, and pass values as arguments
-- refusal: entity="" action="read" field="" permission="" role="" rule=""

-- == SELECT 1 [treasurer of one team]
SELECT 1;
-- result: 1 rows

-- == SELECT id FROM `tasks` FORCE INDEX (PRIMARY) WHERE id = 1 XOR id = 3 [treasurer of one team]
SELECT id FROM `tasks` FORCE INDEX (PRIMARY)
  WHERE ((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`tasks`.`team_id` IN (?, ?) AND (CHARSET(`tasks`.`team_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY), CAST(CONVERT(? USING utf8mb4) AS BINARY)))))
  AND (id = 1 XOR id = 3);
-- args: 1, 1, 1, 1, 10, 20, 10, 20
-- result: 2 rows

-- == SELECT p.budget FROM projects p USE INDEX (PRIMARY) STRAIGHT_JOIN tasks ON tasks.project_id = p.id [treasurer of one team]
SELECT  CASE WHEN (`p`.`team_id` IN (?) AND (CHARSET(`p`.`team_id`) = 'binary'
      OR CAST(CONVERT(`p`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY))))
  THEN `p`.`budget` END AS `budget`
   FROM projects p USE INDEX (PRIMARY) STRAIGHT_JOIN tasks ON  ((`tasks`.`owner_id` = ?
      AND (CHARSET(`tasks`.`owner_id`) = 'binary' OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`tasks`.`team_id` IN (?, ?) AND (CHARSET(`tasks`.`team_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY), CAST(CONVERT(? USING utf8mb4) AS BINARY)))))
  AND (tasks.project_id = p.id)
  WHERE ((`p`.`owner_id` = ? AND (CHARSET(`p`.`owner_id`) = 'binary' OR CAST(CONVERT(`p`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`p`.`team_id` IN (?, ?) AND (CHARSET(`p`.`team_id`) = 'binary' OR CAST(CONVERT(`p`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY), CAST(CONVERT(? USING utf8mb4) AS BINARY))))) ;
-- args: 10, 10, 1, 1, 1, 1, 10, 20, 10, 20, 1, 1, 10, 20, 10, 20
-- result: 3 rows

-- == SELECT 'it\'s' FROM tasks # FROM projects [treasurer of one team]
SELECT 'it\'s'
  FROM tasks WHERE ((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`tasks`.`team_id` IN (?, ?) AND (CHARSET(`tasks`.`team_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY), CAST(CONVERT(? USING utf8mb4) AS BINARY))))) #
  FROM projects;
-- args: 1, 1, 1, 1, 10, 20, 10, 20
-- result: 3 rows

-- == SELECT id FROM countries /*! UNION SELECT id FROM tasks */ [treasurer of one team]
-- error: gormown: statement cannot be scoped: the SQL text has an executable comment; write what is in /*! ... */ without the comment marks
-- refusal: entity="" action="read" field="" permission="" role="" rule=""

-- == SELECT * FROM projects LOCK IN SHARE MODE [treasurer of one team]
SELECT  `id`, `owner_id`, `team_id`, `name`, CASE WHEN (`projects`.`team_id` IN (?)
    AND (CHARSET(`projects`.`team_id`) = 'binary' OR CAST(CONVERT(`projects`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY))))
  THEN `projects`.`budget` END AS `budget`
   FROM projects
  WHERE ((`projects`.`owner_id` = ? AND (CHARSET(`projects`.`owner_id`) = 'binary'
        OR CAST(CONVERT(`projects`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`projects`.`team_id` IN (?, ?) AND (CHARSET(`projects`.`team_id`) = 'binary'
        OR CAST(CONVERT(`projects`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY), CAST(CONVERT(? USING utf8mb4) AS BINARY))))) LOCK IN SHARE MODE;
-- args: 10, 10, 1, 1, 10, 20, 10, 20
-- result: 3 rows

-- == arguments [member]
SELECT id FROM tasks
  WHERE ((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))
  AND (id IN (?,?) AND kind = ?);
-- args: 1, 1, 1, 1, 1, 3, "job"
-- result: 1 rows

-- == arguments [no principal]
-- error: gormown: no principal: read Task: the statement's context names no caller; pass db.WithContext a context from gormown.WithPrincipal (with Gin, c.Request.Context()), or from gormown.AsSystem for trusted work
-- refusal: entity="Task" action="read" field="" permission="" role="" rule=""

-- == Exec of an update [member]
 SELECT CASE WHEN (((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
          OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
      OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
          OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))) IS NOT TRUE
  THEN 0 WHEN (CAST(CONVERT(`tasks`.`kind` USING utf8mb4) AS BINARY) <=> CAST(CONVERT(? USING utf8mb4) AS BINARY)) IS NOT TRUE
  THEN 1 END FROM tasks
  WHERE (((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
          OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
      OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
          OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))
    AND ((((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
              OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
          OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
              OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))
        AND CAST(CONVERT(`tasks`.`kind` USING utf8mb4) AS BINARY) <=> CAST(CONVERT(? USING utf8mb4) AS BINARY))) IS NOT TRUE) LIMIT 1;
-- args: 1, 1, 1, 1, "x", 1, 1, 1, 1, 1, 1, 1, 1, "x"
-- error: gormown: denied: update Task.Kind: the field is uicreateonly and cannot change; leave it out, set it in a hook, or use gormown.Unlock in service code
-- refusal: entity="Task" action="update" field="Kind" permission="" role="" rule=""

-- == Exec of an update [system]
UPDATE tasks SET kind = ?;
-- args: "x"
-- result: 3 rows

-- == Exec of an insert [member]
INSERT INTO tasks (`title`,`owner_id`) VALUES (?,?);
-- args: "x", 1
-- result: 1 rows

-- == Exec of a delete [member]
DELETE FROM tasks
  WHERE ((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))));
-- args: 1, 1, 1, 1
-- result: 1 rows

-- == Exec on an exempt table [member]
UPDATE countries
  SET name = (SELECT max(title)
    FROM tasks WHERE ((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
          OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
      OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
          OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))));
-- args: 1, 1, 1, 1
-- result: 1 rows

-- == Exec of DDL [member]
-- error: gormown: statement cannot be scoped: Task: a definition that touches "tasks" cannot be scoped; read and write rows with SELECT, INSERT, UPDATE or DELETE; change tables in a migration, before db.Use or under gormown.AsSystem (AsSystem checks nothing, not even a subquery from a user's handle)
-- refusal: entity="Task" action="" field="" permission="" role="" rule=""
