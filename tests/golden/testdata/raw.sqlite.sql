-- == SELECT * FROM tasks [treasurer of one team]
SELECT * FROM tasks WHERE (`tasks`.`owner_id` = ? OR `tasks`.`reviewer_id` = ? OR `tasks`.`team_id` IN (?,?));
-- args: 1, 1, 10, 20
-- result: 3 rows

-- == SELECT t.title, p.budget FROM tasks t LEFT JOIN projects p ON p.id = t.project_id [treasurer of one team]
SELECT t.title,  (SELECT `p`.`budget`
    WHERE `p`.`team_id` IN (?)) AS `budget`
   FROM tasks t
  LEFT JOIN projects p ON  (`p`.`owner_id` = ? OR `p`.`team_id` IN (?,?))
  AND (p.id = t.project_id)
  WHERE (`t`.`owner_id` = ? OR `t`.`reviewer_id` = ? OR `t`.`team_id` IN (?,?)) ;
-- args: 10, 1, 10, 20, 1, 1, 10, 20
-- result: 3 rows

-- == SELECT p.* FROM projects p, countries c WHERE c.id = p.id [treasurer of one team]
SELECT  `p`.`id`, `p`.`owner_id`, `p`.`team_id`, `p`.`name`, (SELECT `p`.`budget`
    WHERE `p`.`team_id` IN (?)) AS `budget`
   FROM projects p, countries c
  WHERE  (`p`.`owner_id` = ? OR `p`.`team_id` IN (?,?)) AND (c.id = p.id);
-- args: 10, 1, 10, 20
-- result: 1 rows

-- == SELECT id FROM tasks JOIN projects USING (id) [treasurer of one team]
SELECT id FROM tasks JOIN  (SELECT `projects`.`id` AS `id`, `projects`.`owner_id` AS `owner_id`, `projects`.`team_id` AS `team_id`, `projects`.`name` AS `name`,
    (SELECT `projects`.`budget`
      WHERE `projects`.`team_id` IN (?)) AS `budget`
    FROM projects AS `projects`
    WHERE (`projects`.`owner_id` = ? OR `projects`.`team_id` IN (?,?))) AS `projects`
   USING (id) WHERE (`tasks`.`owner_id` = ? OR `tasks`.`reviewer_id` = ?
    OR `tasks`.`team_id` IN (?,?)) ;
-- args: 10, 1, 10, 20, 1, 1, 10, 20
-- result: 3 rows

-- == SELECT id FROM tasks UNION SELECT id FROM projects [treasurer of one team]
SELECT id FROM tasks
  WHERE (`tasks`.`owner_id` = ? OR `tasks`.`reviewer_id` = ? OR `tasks`.`team_id` IN (?,?))
  UNION SELECT id
  FROM projects
  WHERE (`projects`.`owner_id` = ? OR `projects`.`team_id` IN (?,?));
-- args: 1, 1, 10, 20, 1, 10, 20
-- result: 3 rows

-- == WITH mine AS (SELECT * FROM tasks) SELECT count(*) FROM mine [treasurer of one team]
WITH mine AS (SELECT *
    FROM tasks WHERE (`tasks`.`owner_id` = ? OR `tasks`.`reviewer_id` = ? OR `tasks`.`team_id` IN (?,?)))
  SELECT count(*)
  FROM mine;
-- args: 1, 1, 10, 20
-- result: 1 rows

-- == WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n JOIN tasks ON tasks.id = i) SELECT i FROM n [treasurer of one team]
WITH RECURSIVE n(i) AS (SELECT 1
    UNION ALL SELECT i + 1
    FROM n JOIN tasks ON  (`tasks`.`owner_id` = ? OR `tasks`.`reviewer_id` = ?
      OR `tasks`.`team_id` IN (?,?)) AND (tasks.id = i)) SELECT i
  FROM n;
-- args: 1, 1, 10, 20
-- result: 4 rows

-- == SELECT name, (SELECT count(*) FROM tasks WHERE project_id = projects.id) FROM projects [treasurer of one team]
SELECT name, (SELECT count(*)
    FROM tasks WHERE (`tasks`.`owner_id` = ? OR `tasks`.`reviewer_id` = ? OR `tasks`.`team_id` IN (?,?))
    AND (project_id = projects.id)) AS `(SELECT count(*)
    FROM tasks WHERE project_id = projects.id)`
   FROM projects
  WHERE (`projects`.`owner_id` = ? OR `projects`.`team_id` IN (?,?));
-- args: 1, 1, 10, 20, 1, 10, 20
-- result: 3 rows

-- == SELECT id FROM projects WHERE EXISTS (SELECT 1 FROM comments WHERE comments.id = projects.id) [treasurer of one team]
SELECT id FROM projects
  WHERE (`projects`.`owner_id` = ? OR `projects`.`team_id` IN (?,?)) AND (EXISTS
    (SELECT 1 FROM comments
      WHERE EXISTS (SELECT 1
        FROM `tasks` AS gormown_a
        WHERE `gormown_a`.`id` = `comments`.`task_id` AND (`gormown_a`.`owner_id` = ?
          OR `gormown_a`.`reviewer_id` = ? OR `gormown_a`.`team_id` IN (?,?))) AND (comments.id = projects.id)));
-- args: 1, 10, 20, 1, 1, 10, 20
-- result: 3 rows

-- == SELECT id, name FROM projects GROUP BY id [treasurer of one team]
SELECT id, name FROM projects WHERE (`projects`.`owner_id` = ? OR `projects`.`team_id` IN (?,?)) GROUP BY id;
-- args: 1, 10, 20
-- result: 3 rows

-- == SELECT row_number() OVER (ORDER BY budget) FROM projects [treasurer of one team]
SELECT row_number() OVER (ORDER BY budget)
  FROM  (SELECT `projects`.`id` AS `id`, `projects`.`owner_id` AS `owner_id`, `projects`.`team_id` AS `team_id`, `projects`.`name` AS `name`,
    (SELECT `projects`.`budget`
      WHERE `projects`.`team_id` IN (?)) AS `budget`
    FROM projects AS `projects`
    WHERE (`projects`.`owner_id` = ? OR `projects`.`team_id` IN (?,?))) AS `projects` ;
-- args: 10, 1, 10, 20
-- result: 3 rows

-- == SELECT 'tasks' /* FROM projects */ FROM "tasks" [treasurer of one team]
SELECT 'tasks' /*
  FROM projects */
  FROM "tasks"
  WHERE (`tasks`.`owner_id` = ? OR `tasks`.`reviewer_id` = ? OR `tasks`.`team_id` IN (?,?));
-- args: 1, 1, 10, 20
-- result: 3 rows

-- == WITH tasks AS (SELECT 1 AS id) SELECT * FROM comments [treasurer of one team]
WITH tasks AS (SELECT 1 AS id) SELECT *
  FROM comments
  WHERE EXISTS (SELECT 1
    FROM `main`.`tasks` AS gormown_a
    WHERE `gormown_a`.`id` = `comments`.`task_id` AND (`gormown_a`.`owner_id` = ?
      OR `gormown_a`.`reviewer_id` = ? OR `gormown_a`.`team_id` IN (?,?)));
-- args: 1, 1, 10, 20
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

-- == SELECT rowid FROM tasks [treasurer of one team]
SELECT rowid FROM tasks
  WHERE (`tasks`.`owner_id` = ? OR `tasks`.`reviewer_id` = ? OR `tasks`.`team_id` IN (?,?));
-- args: 1, 1, 10, 20
-- result: 3 rows

-- == SELECT p.rowid, p.* FROM projects p [treasurer of one team]
SELECT p.rowid,  `id`, `owner_id`, `team_id`, `name`, (SELECT `p`.`budget`
    WHERE `p`.`team_id` IN (?)) AS `budget`
   FROM projects p
  WHERE (`p`.`owner_id` = ? OR `p`.`team_id` IN (?,?));
-- args: 10, 1, 10, 20
-- result: 3 rows

-- == SELECT * FROM main.tasks [treasurer of one team]
SELECT * FROM main.tasks
  WHERE (`tasks`.`owner_id` = ? OR `tasks`.`reviewer_id` = ? OR `tasks`.`team_id` IN (?,?));
-- args: 1, 1, 10, 20
-- result: 3 rows

-- == arguments [member]
SELECT id FROM tasks
  WHERE (`tasks`.`owner_id` = ? OR `tasks`.`reviewer_id` = ?) AND (id IN (?,?)
    AND kind = ?);
-- args: 1, 1, 1, 3, "job"
-- result: 1 rows

-- == arguments [no principal]
-- error: gormown: no principal: read Task: the statement's context names no caller; pass db.WithContext a context from gormown.WithPrincipal (with Gin, c.Request.Context()), or from gormown.AsSystem for trusted work
-- refusal: entity="Task" action="read" field="" permission="" role="" rule=""

-- == Exec of an update [member]
 SELECT CASE WHEN ((`tasks`.`owner_id` = ? OR `tasks`.`reviewer_id` = ?)) IS NOT TRUE
  THEN 0 WHEN (`tasks`.`kind` COLLATE BINARY IS ?) IS NOT TRUE THEN 1 END
  FROM tasks WHERE ((`tasks`.`owner_id` = ? OR `tasks`.`reviewer_id` = ?)
    AND (((`tasks`.`owner_id` = ? OR `tasks`.`reviewer_id` = ?) AND `tasks`.`kind` COLLATE BINARY IS ?)) IS NOT TRUE) LIMIT 1;
-- args: 1, 1, "x", 1, 1, 1, 1, "x"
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
DELETE FROM tasks WHERE (`tasks`.`owner_id` = ? OR `tasks`.`reviewer_id` = ?);
-- args: 1, 1
-- result: 1 rows

-- == Exec on an exempt table [member]
UPDATE countries
  SET name = (SELECT max(title)
    FROM tasks WHERE (`tasks`.`owner_id` = ? OR `tasks`.`reviewer_id` = ?));
-- args: 1, 1
-- result: 1 rows

-- == Exec of DDL [member]
-- error: gormown: statement cannot be scoped: Task: a definition that touches "tasks" cannot be scoped; read and write rows with SELECT, INSERT, UPDATE or DELETE; change tables in a migration, before db.Use or under gormown.AsSystem (AsSystem checks nothing, not even a subquery from a user's handle)
-- refusal: entity="Task" action="" field="" permission="" role="" rule=""
