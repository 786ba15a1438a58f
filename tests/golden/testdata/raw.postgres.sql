-- == SELECT * FROM tasks [treasurer of one team]
SELECT * FROM tasks
  WHERE ("tasks"."owner_id" = $1 OR "tasks"."reviewer_id" = $2 OR "tasks"."team_id" IN ($3, $4));
-- args: 1, 1, "10", "20"
-- result: 3 rows

-- == SELECT t.title, p.budget FROM tasks t LEFT JOIN projects p ON p.id = t.project_id [treasurer of one team]
SELECT t.title, p.budget
  FROM (tasks t JOIN (SELECT) AS gormown_9 ON ("t"."owner_id" = $1 OR "t"."reviewer_id" = $2
      OR "t"."team_id" IN ($3, $4)))
  LEFT JOIN  (SELECT "p"."id" AS "id", "p"."owner_id" AS "owner_id", "p"."team_id" AS "team_id", "p"."name" AS "name",
    CASE WHEN "p"."team_id" IN ($5) THEN "p"."budget" END AS "budget"
    FROM projects AS "p"
    WHERE ("p"."owner_id" = $6 OR "p"."team_id" IN ($7, $8))) AS "p"  ON p.id = t.project_id;
-- args: 1, 1, "10", "20", "10", 1, "10", "20"
-- result: 3 rows

-- == SELECT p.* FROM projects p, countries c WHERE c.id = p.id [treasurer of one team]
SELECT p.* FROM  (SELECT "p"."id" AS "id", "p"."owner_id" AS "owner_id", "p"."team_id" AS "team_id", "p"."name" AS "name",
    CASE WHEN "p"."team_id" IN ($1) THEN "p"."budget" END AS "budget"
    FROM projects AS "p"
    WHERE ("p"."owner_id" = $2 OR "p"."team_id" IN ($3, $4))) AS "p" , countries c
  WHERE c.id = p.id;
-- args: "10", 1, "10", "20"
-- result: 1 rows

-- == SELECT id FROM tasks JOIN projects USING (id) [treasurer of one team]
SELECT id FROM (tasks JOIN (SELECT) AS gormown_3 ON ("tasks"."owner_id" = $1
      OR "tasks"."reviewer_id" = $2 OR "tasks"."team_id" IN ($3, $4))) JOIN  (SELECT "projects"."id" AS "id", "projects"."owner_id" AS "owner_id", "projects"."team_id" AS "team_id", "projects"."name" AS "name",
    CASE WHEN "projects"."team_id" IN ($5) THEN "projects"."budget" END AS "budget"
    FROM projects AS "projects"
    WHERE ("projects"."owner_id" = $6 OR "projects"."team_id" IN ($7, $8))) AS "projects"
   USING (id);
-- args: 1, 1, "10", "20", "10", 1, "10", "20"
-- result: 3 rows

-- == SELECT id FROM tasks UNION SELECT id FROM projects [treasurer of one team]
SELECT id FROM tasks
  WHERE ("tasks"."owner_id" = $1 OR "tasks"."reviewer_id" = $2 OR "tasks"."team_id" IN ($3, $4))
  UNION SELECT id
  FROM  (SELECT "projects"."id" AS "id", "projects"."owner_id" AS "owner_id", "projects"."team_id" AS "team_id", "projects"."name" AS "name",
    CASE WHEN "projects"."team_id" IN ($5) THEN "projects"."budget" END AS "budget"
    FROM projects AS "projects"
    WHERE ("projects"."owner_id" = $6 OR "projects"."team_id" IN ($7, $8))) AS "projects" ;
-- args: 1, 1, "10", "20", "10", 1, "10", "20"
-- result: 3 rows

-- == WITH mine AS (SELECT * FROM tasks) SELECT count(*) FROM mine [treasurer of one team]
WITH mine AS (SELECT *
    FROM tasks WHERE ("tasks"."owner_id" = $1 OR "tasks"."reviewer_id" = $2
      OR "tasks"."team_id" IN ($3, $4))) SELECT count(*)
  FROM mine;
-- args: 1, 1, "10", "20"
-- result: 1 rows

-- == WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n JOIN tasks ON tasks.id = i) SELECT i FROM n [treasurer of one team]
WITH RECURSIVE n(i) AS (SELECT 1
    UNION ALL SELECT i + 1
    FROM n JOIN (tasks JOIN (SELECT) AS gormown_19 ON ("tasks"."owner_id" = $1
        OR "tasks"."reviewer_id" = $2 OR "tasks"."team_id" IN ($3, $4))) ON tasks.id = i)
  SELECT i FROM n;
-- args: 1, 1, "10", "20"
-- result: 4 rows

-- == SELECT name, (SELECT count(*) FROM tasks WHERE project_id = projects.id) FROM projects [treasurer of one team]
SELECT name, (SELECT count(*)
    FROM tasks WHERE ("tasks"."owner_id" = $1 OR "tasks"."reviewer_id" = $2
      OR "tasks"."team_id" IN ($3, $4)) AND (project_id = projects.id))
  FROM  (SELECT "projects"."id" AS "id", "projects"."owner_id" AS "owner_id", "projects"."team_id" AS "team_id", "projects"."name" AS "name",
    CASE WHEN "projects"."team_id" IN ($5) THEN "projects"."budget" END AS "budget"
    FROM projects AS "projects"
    WHERE ("projects"."owner_id" = $6 OR "projects"."team_id" IN ($7, $8))) AS "projects" ;
-- args: 1, 1, "10", "20", "10", 1, "10", "20"
-- result: 3 rows

-- == SELECT id FROM projects WHERE EXISTS (SELECT 1 FROM comments WHERE comments.id = projects.id) [treasurer of one team]
SELECT id FROM  (SELECT "projects"."id" AS "id", "projects"."owner_id" AS "owner_id", "projects"."team_id" AS "team_id", "projects"."name" AS "name",
    CASE WHEN "projects"."team_id" IN ($1) THEN "projects"."budget" END AS "budget"
    FROM projects AS "projects"
    WHERE ("projects"."owner_id" = $2 OR "projects"."team_id" IN ($3, $4))) AS "projects"
   WHERE EXISTS (SELECT 1
    FROM comments
    WHERE EXISTS (SELECT 1
      FROM "tasks" AS gormown_a
      WHERE "gormown_a"."id" = "comments"."task_id" AND ("gormown_a"."owner_id" = $5
        OR "gormown_a"."reviewer_id" = $6 OR "gormown_a"."team_id" IN ($7, $8)))
    AND (comments.id = projects.id));
-- args: "10", 1, "10", "20", 1, 1, "10", "20"
-- result: 3 rows

-- == SELECT id, name FROM projects GROUP BY id [treasurer of one team]
SELECT id, name
  FROM  (SELECT "projects"."id" AS "id", "projects"."owner_id" AS "owner_id", "projects"."team_id" AS "team_id", "projects"."name" AS "name",
    CASE WHEN "projects"."team_id" IN ($1) THEN "projects"."budget" END AS "budget"
    FROM projects AS "projects"
    WHERE ("projects"."owner_id" = $2 OR "projects"."team_id" IN ($3, $4))) AS "projects"
   GROUP BY id, "projects"."name";
-- args: "10", 1, "10", "20"
-- result: 3 rows

-- == SELECT row_number() OVER (ORDER BY budget) FROM projects [treasurer of one team]
SELECT row_number() OVER (ORDER BY budget)
  FROM  (SELECT "projects"."id" AS "id", "projects"."owner_id" AS "owner_id", "projects"."team_id" AS "team_id", "projects"."name" AS "name",
    CASE WHEN "projects"."team_id" IN ($1) THEN "projects"."budget" END AS "budget"
    FROM projects AS "projects"
    WHERE ("projects"."owner_id" = $2 OR "projects"."team_id" IN ($3, $4))) AS "projects" ;
-- args: "10", 1, "10", "20"
-- result: 3 rows

-- == SELECT 'tasks' /* FROM projects */ FROM "tasks" [treasurer of one team]
SELECT 'tasks' /*
  FROM projects */
  FROM "tasks"
  WHERE ("tasks"."owner_id" = $1 OR "tasks"."reviewer_id" = $2 OR "tasks"."team_id" IN ($3, $4));
-- args: 1, 1, "10", "20"
-- result: 3 rows

-- == WITH tasks AS (SELECT 1 AS id) SELECT * FROM comments [treasurer of one team]
WITH tasks AS (SELECT 1 AS id) SELECT *
  FROM comments
  WHERE EXISTS (SELECT 1
    FROM "public"."tasks" AS gormown_a
    WHERE "gormown_a"."id" = "comments"."task_id" AND ("gormown_a"."owner_id" = $1
      OR "gormown_a"."reviewer_id" = $2 OR "gormown_a"."team_id" IN ($3, $4)));
-- args: 1, 1, "10", "20"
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

-- == SELECT ctid FROM tasks [treasurer of one team]
SELECT ctid FROM tasks
  WHERE ("tasks"."owner_id" = $1 OR "tasks"."reviewer_id" = $2 OR "tasks"."team_id" IN ($3, $4));
-- args: 1, 1, "10", "20"
-- result: 3 rows

-- == SELECT p.xmin, p.* FROM projects p [treasurer of one team]
SELECT  "p"."gormown_9_xmin"  AS "xmin" ,  "p"."id" AS "id", "p"."owner_id" AS "owner_id", "p"."team_id" AS "team_id", "p"."name" AS "name", "p"."budget" AS "budget"
   FROM  (SELECT "p"."id" AS "id", "p"."owner_id" AS "owner_id", "p"."team_id" AS "team_id", "p"."name" AS "name",
    CASE WHEN "p"."team_id" IN ($1) THEN "p"."budget" END AS "budget", "p"."xmin" AS "gormown_9_xmin"
    FROM projects AS "p"
    WHERE ("p"."owner_id" = $2 OR "p"."team_id" IN ($3, $4))) AS "p" ;
-- args: "10", 1, "10", "20"
-- result: 3 rows

-- == SELECT to_jsonb(p) FROM projects p [treasurer of one team]
SELECT to_jsonb(p)
  FROM  (SELECT "p"."id" AS "id", "p"."owner_id" AS "owner_id", "p"."team_id" AS "team_id", "p"."name" AS "name",
    CASE WHEN "p"."team_id" IN ($1) THEN "p"."budget" END AS "budget"
    FROM projects AS "p"
    WHERE ("p"."owner_id" = $2 OR "p"."team_id" IN ($3, $4))) AS "p" ;
-- args: "10", 1, "10", "20"
-- result: 3 rows

-- == TABLE tasks [treasurer of one team]
-- error: gormown: statement cannot be scoped: read Task: "tasks" is read without a plain FROM; write SELECT ... FROM tasks
-- refusal: entity="Task" action="read" field="" permission="" role="" rule=""

-- == SELECT * FROM projects p, LATERAL (SELECT title FROM tasks WHERE project_id = p.id LIMIT 1) t [treasurer of one team]
SELECT * FROM  (SELECT "p"."id" AS "id", "p"."owner_id" AS "owner_id", "p"."team_id" AS "team_id", "p"."name" AS "name",
    CASE WHEN "p"."team_id" IN ($1) THEN "p"."budget" END AS "budget"
    FROM projects AS "p"
    WHERE ("p"."owner_id" = $2 OR "p"."team_id" IN ($3, $4))) AS "p" , LATERAL
  (SELECT title
    FROM tasks WHERE ("tasks"."owner_id" = $5 OR "tasks"."reviewer_id" = $6
      OR "tasks"."team_id" IN ($7, $8)) AND (project_id = p.id) LIMIT 1) t;
-- args: "10", 1, "10", "20", 1, 1, "10", "20"
-- result: 3 rows

-- == arguments [member]
SELECT id FROM tasks
  WHERE ("tasks"."owner_id" = $1 OR "tasks"."reviewer_id" = $2) AND (id IN ($3,$4)
    AND kind = $5);
-- args: 1, 1, 1, 3, "job"
-- result: 1 rows

-- == arguments [no principal]
-- error: gormown: no principal: read Task: the statement's context names no caller; pass db.WithContext a context from gormown.WithPrincipal (with Gin, c.Request.Context()), or from gormown.AsSystem for trusted work
-- refusal: entity="Task" action="read" field="" permission="" role="" rule=""

-- == Exec of an update [member]
 SELECT CASE WHEN (("tasks"."owner_id" = $1 OR "tasks"."reviewer_id" = $2)) IS NOT TRUE
  THEN 0 WHEN (CAST("tasks"."kind" AS text) COLLATE "C" IS NOT DISTINCT FROM CAST(CASE WHEN false
      THEN "tasks"."kind" ELSE $3 END AS text) COLLATE "C") IS NOT TRUE THEN 1 END
  FROM tasks WHERE (("tasks"."owner_id" = $4 OR "tasks"."reviewer_id" = $5)
    AND ((("tasks"."owner_id" = $6 OR "tasks"."reviewer_id" = $7) AND CAST("tasks"."kind" AS text) COLLATE "C" IS NOT DISTINCT FROM CAST(CASE WHEN false
          THEN "tasks"."kind" ELSE $8 END AS text) COLLATE "C")) IS NOT TRUE) LIMIT 1;
-- args: 1, 1, "x", 1, 1, 1, 1, "x"
-- error: gormown: denied: update Task.Kind: the field is uicreateonly and cannot change; leave it out, set it in a hook, or use gormown.Unlock in service code
-- refusal: entity="Task" action="update" field="Kind" permission="" role="" rule=""

-- == Exec of an update [system]
UPDATE tasks SET kind = $1;
-- args: "x"
-- result: 3 rows

-- == Exec of an insert [member]
INSERT INTO tasks ("title","owner_id") VALUES ($1,$2);
-- args: "x", 1
-- result: 1 rows

-- == Exec of a delete [member]
DELETE FROM tasks WHERE ("tasks"."owner_id" = $1 OR "tasks"."reviewer_id" = $2);
-- args: 1, 1
-- result: 1 rows

-- == Exec on an exempt table [member]
UPDATE countries
  SET name = (SELECT max(title)
    FROM tasks WHERE ("tasks"."owner_id" = $1 OR "tasks"."reviewer_id" = $2));
-- args: 1, 1
-- result: 1 rows

-- == Exec of DDL [member]
-- error: gormown: statement cannot be scoped: Task: a definition that touches "tasks" cannot be scoped; read and write rows with SELECT, INSERT, UPDATE or DELETE; change tables in a migration, before db.Use or under gormown.AsSystem (AsSystem checks nothing, not even a subquery from a user's handle)
-- refusal: entity="Task" action="" field="" permission="" role="" rule=""
