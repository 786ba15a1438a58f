-- == Find [member]
SELECT * FROM "tasks"
  WHERE ("tasks"."owner_id" = $1 OR "tasks"."reviewer_id" = $2) AND ("tasks"."deleted_at" IS NULL);
-- args: 1, 1
-- result: 1 rows

-- == Find [lead]
SELECT * FROM "tasks"
  WHERE ("tasks"."owner_id" = $1 OR "tasks"."reviewer_id" = $2 OR "tasks"."team_id" IN ($3))
  AND ("tasks"."deleted_at" IS NULL);
-- args: 1, 1, "10"
-- result: 2 rows

-- == Find [lead in one team]
SELECT * FROM "tasks"
  WHERE ("tasks"."owner_id" = $1 OR "tasks"."reviewer_id" = $2 OR "tasks"."team_id" IN ($3))
  AND ("tasks"."deleted_at" IS NULL);
-- args: 1, 1, "10"
-- result: 2 rows

-- == Find [auditor]
SELECT * FROM "tasks" WHERE "tasks"."deleted_at" IS NULL;
-- result: 3 rows

-- == Find [user without roles]
-- error: gormown: denied: read Task: the caller has no grant to read it; give one of the caller's roles TABLE_Task_READ_USER or a wider level
-- refusal: entity="Task" action="read" field="" permission="TABLE_Task_READ_USER" role="" rule=""

-- == Find [anonymous]
-- error: gormown: denied: read Task: the caller has no grant to read it; give one of the caller's roles TABLE_Task_READ_USER or a wider level
-- refusal: entity="Task" action="read" field="" permission="TABLE_Task_READ_USER" role="" rule=""

-- == Find [system]
SELECT * FROM "tasks" WHERE "tasks"."deleted_at" IS NULL;
-- result: 3 rows

-- == Find [no principal]
-- error: gormown: no principal: read Task: the statement's context names no caller; pass db.WithContext a context from gormown.WithPrincipal (with Gin, c.Request.Context()), or from gormown.AsSystem for trusted work
-- refusal: entity="Task" action="read" field="" permission="" role="" rule=""

-- == First by key [member]
SELECT * FROM "tasks"
  WHERE ("tasks"."owner_id" = $1 OR "tasks"."reviewer_id" = $2) AND ("tasks"."id" = $3
    AND "tasks"."deleted_at" IS NULL)
  ORDER BY "tasks"."id" LIMIT $4;
-- args: 1, 1, 1, 1
-- result: 1 rows

-- == First by key [lead]
SELECT * FROM "tasks"
  WHERE ("tasks"."owner_id" = $1 OR "tasks"."reviewer_id" = $2 OR "tasks"."team_id" IN ($3))
  AND ("tasks"."id" = $4 AND "tasks"."deleted_at" IS NULL)
  ORDER BY "tasks"."id" LIMIT $5;
-- args: 1, 1, "10", 1, 1
-- result: 1 rows

-- == First out of reach [member]
SELECT * FROM "tasks"
  WHERE ("tasks"."owner_id" = $1 OR "tasks"."reviewer_id" = $2) AND ("tasks"."id" = $3
    AND "tasks"."deleted_at" IS NULL)
  ORDER BY "tasks"."id" LIMIT $4;
-- args: 1, 1, 3, 1
-- error: record not found

-- == Where with Or [member]
SELECT * FROM "tasks"
  WHERE ("tasks"."owner_id" = $1 OR "tasks"."reviewer_id" = $2) AND ((title = $3
      OR number > $4) AND "tasks"."deleted_at" IS NULL);
-- args: 1, 1, "plot", 0
-- result: 1 rows

-- == Unscoped [member]
SELECT * FROM "tasks" WHERE ("tasks"."owner_id" = $1 OR "tasks"."reviewer_id" = $2);
-- args: 1, 1
-- result: 1 rows

-- == Count [lead]
SELECT count(*)
  FROM "tasks"
  WHERE ("tasks"."owner_id" = $1 OR "tasks"."reviewer_id" = $2 OR "tasks"."team_id" IN ($3))
  AND ("tasks"."deleted_at" IS NULL);
-- args: 1, 1, "10"
-- result: 1 rows

-- == Distinct and Pluck [lead]
SELECT DISTINCT "kind"
  FROM "tasks"
  WHERE ("tasks"."owner_id" = $1 OR "tasks"."reviewer_id" = $2 OR "tasks"."team_id" IN ($3))
  AND ("tasks"."deleted_at" IS NULL);
-- args: 1, 1, "10"
-- result: 1 rows

-- == Group and Having [lead]
SELECT kind, count(*)
  FROM "tasks"
  WHERE ("tasks"."owner_id" = $1 OR "tasks"."reviewer_id" = $2 OR "tasks"."team_id" IN ($3))
  AND ("tasks"."deleted_at" IS NULL)
  GROUP BY "kind" HAVING count(*) > $4;
-- args: 1, 1, "10", 0
-- result: 1 rows

-- == Table with an alias [member]
SELECT * FROM tasks AS t WHERE ("t"."owner_id" = $1 OR "t"."reviewer_id" = $2) AND (t.id > 0);
-- args: 1, 1
-- result: 1 rows

-- == subquery in Where [member]
SELECT * FROM "tasks"
  WHERE ("tasks"."owner_id" = $1 OR "tasks"."reviewer_id" = $2) AND (project_id IN
    (SELECT "id"
      FROM  (SELECT "projects"."id" AS "id", "projects"."owner_id" AS "owner_id", "projects"."team_id" AS "team_id", "projects"."name" AS "name",
        CASE WHEN 1 = 0 THEN "projects"."budget" END AS "budget"
        FROM "projects" AS "projects"
        WHERE "projects"."owner_id" = $3) AS "projects" ) AND "tasks"."deleted_at" IS NULL);
-- args: 1, 1, 1
-- result: 1 rows

-- == subquery in Table [member]
SELECT * FROM (SELECT *
    FROM  (SELECT "projects"."id" AS "id", "projects"."owner_id" AS "owner_id", "projects"."team_id" AS "team_id", "projects"."name" AS "name",
      CASE WHEN 1 = 0 THEN "projects"."budget" END AS "budget"
      FROM "projects" AS "projects"
      WHERE "projects"."owner_id" = $1) AS "projects" ) AS p;
-- args: 1
-- result: 1 rows

-- == system subquery [member]
SELECT * FROM "tasks"
  WHERE ("tasks"."owner_id" = $1 OR "tasks"."reviewer_id" = $2) AND (project_id IN
    (SELECT "id"
      FROM  (SELECT "projects"."id" AS "id", "projects"."owner_id" AS "owner_id", "projects"."team_id" AS "team_id", "projects"."name" AS "name",
        CASE WHEN 1 = 0 THEN "projects"."budget" END AS "budget"
        FROM "projects" AS "projects"
        WHERE "projects"."owner_id" = $3) AS "projects" ) AND "tasks"."deleted_at" IS NULL);
-- args: 1, 1, 1
-- result: 1 rows

-- == FOR UPDATE [member]
SELECT * FROM  (SELECT "projects"."id" AS "id", "projects"."owner_id" AS "owner_id", "projects"."team_id" AS "team_id", "projects"."name" AS "name",
    CASE WHEN 1 = 0 THEN "projects"."budget" END AS "budget"
    FROM "projects" AS "projects"
    WHERE "projects"."owner_id" = $1) AS "projects"  FOR UPDATE;
-- args: 1
-- result: 1 rows

-- == FOR UPDATE [admin]
SELECT * FROM "projects" FOR UPDATE;
-- result: 3 rows

-- == FindInBatches [lead]
SELECT * FROM "tasks"
  WHERE ("tasks"."owner_id" = $1 OR "tasks"."reviewer_id" = $2 OR "tasks"."team_id" IN ($3))
  AND ("tasks"."deleted_at" IS NULL)
  ORDER BY "tasks"."id" LIMIT $4;
-- args: 1, 1, "10", 1
SELECT * FROM "tasks"
  WHERE ("tasks"."owner_id" = $1 OR "tasks"."reviewer_id" = $2 OR "tasks"."team_id" IN ($3))
  AND ("tasks"."id" > $4 AND "tasks"."deleted_at" IS NULL)
  ORDER BY "tasks"."id" LIMIT $5;
-- args: 1, 1, "10", 1, 1
SELECT * FROM "tasks"
  WHERE ("tasks"."owner_id" = $1 OR "tasks"."reviewer_id" = $2 OR "tasks"."team_id" IN ($3))
  AND ("tasks"."id" > $4 AND "tasks"."deleted_at" IS NULL)
  ORDER BY "tasks"."id" LIMIT $5;
-- args: 1, 1, "10", 2, 1
-- result: 2 rows

-- == Row [member]
SELECT "title"
  FROM "tasks"
  WHERE ("tasks"."owner_id" = $1 OR "tasks"."reviewer_id" = $2) AND ("tasks"."deleted_at" IS NULL);
-- args: 1, 1
-- result: ok

-- == generics [member]
SELECT * FROM "tasks"
  WHERE ("tasks"."owner_id" = $1 OR "tasks"."reviewer_id" = $2) AND (id = $3
    AND "tasks"."deleted_at" IS NULL)
  ORDER BY "tasks"."id" LIMIT $4;
-- args: 1, 1, 1, 1
-- result: ok

-- == uuid owners [user with a uuid]
SELECT * FROM "notes" WHERE ("notes"."owning_user_id" = $1 OR "notes"."owning_team_id" IN ($2));
-- args: "aaaaaaaa-0000-4000-8000-000000000001", "dddddddd-0000-4000-8000-000000000001"
-- result: 1 rows

-- == uuid owners [member]
-- error: gormown: no principal: read Note.OwningUserID: the principal's UserID, a int64, cannot be converted to a uuid for the column "owning_user_id"; give the principal its ids as the schema has them
-- refusal: entity="Note" action="read" field="OwningUserID" permission="" role="" rule=""

-- == exempt table [member]
SELECT * FROM "countries";
-- result: 1 rows

-- == exempt table [no principal]
SELECT * FROM "countries";
-- result: 1 rows

-- == child of a parent [member]
SELECT * FROM "comments"
  WHERE EXISTS (SELECT 1
    FROM "tasks" AS gormown_a
    WHERE "gormown_a"."id" = "comments"."task_id" AND ("gormown_a"."owner_id" = $1
      OR "gormown_a"."reviewer_id" = $2));
-- args: 1, 1
-- result: 1 rows

-- == child of a parent [lead]
SELECT * FROM "comments"
  WHERE EXISTS (SELECT 1
    FROM "tasks" AS gormown_a
    WHERE "gormown_a"."id" = "comments"."task_id" AND ("gormown_a"."owner_id" = $1
      OR "gormown_a"."reviewer_id" = $2 OR "gormown_a"."team_id" IN ($3)));
-- args: 1, 1, "10"
-- result: 2 rows

-- == child of a parent [auditor]
SELECT * FROM "comments"
  WHERE EXISTS (SELECT 1
    FROM "tasks" AS gormown_a
    WHERE "gormown_a"."id" = "comments"."task_id" AND 1 = 1);
-- result: 3 rows

-- == link table [member]
SELECT * FROM "project_labels"
  WHERE EXISTS (SELECT 1
    FROM "projects" AS gormown_a
    WHERE "gormown_a"."id" = "project_labels"."project_id" AND "gormown_a"."owner_id" = $1);
-- args: 1
-- result: 1 rows

-- == masked column [member]
SELECT * FROM  (SELECT "projects"."id" AS "id", "projects"."owner_id" AS "owner_id", "projects"."team_id" AS "team_id", "projects"."name" AS "name",
    CASE WHEN 1 = 0 THEN "projects"."budget" END AS "budget"
    FROM "projects" AS "projects"
    WHERE "projects"."owner_id" = $1) AS "projects" ;
-- args: 1
-- result: 1 rows

-- == masked column [treasurer of one team]
SELECT * FROM  (SELECT "projects"."id" AS "id", "projects"."owner_id" AS "owner_id", "projects"."team_id" AS "team_id", "projects"."name" AS "name",
    CASE WHEN "projects"."team_id" IN ($1) THEN "projects"."budget" END AS "budget"
    FROM "projects" AS "projects"
    WHERE ("projects"."owner_id" = $2 OR "projects"."team_id" IN ($3, $4))) AS "projects" ;
-- args: "10", 1, "10", "20"
-- result: 3 rows

-- == masked column [admin]
SELECT * FROM "projects";
-- result: 3 rows

-- == filter and sort by a masked column [member]
SELECT * FROM  (SELECT "projects"."id" AS "id", "projects"."owner_id" AS "owner_id", "projects"."team_id" AS "team_id", "projects"."name" AS "name",
    CASE WHEN 1 = 0 THEN "projects"."budget" END AS "budget"
    FROM "projects" AS "projects"
    WHERE "projects"."owner_id" = $1) AS "projects"
   WHERE budget > $2
  ORDER BY budget;
-- args: 1, 150
-- result: 0 rows

-- == filter and sort by a masked column [treasurer of one team]
SELECT * FROM "projects"
  WHERE (("projects"."owner_id" = $1 OR "projects"."team_id" IN ($2, $3))
    AND "projects"."team_id" IN ($4)) AND (budget > $5)
  ORDER BY budget;
-- args: 1, "10", "20", "10", 150
-- result: 1 rows

-- == sum of a masked column [treasurer of one team]
SELECT sum(budget)
  FROM  (SELECT "projects"."id" AS "id", "projects"."owner_id" AS "owner_id", "projects"."team_id" AS "team_id", "projects"."name" AS "name",
    CASE WHEN "projects"."team_id" IN ($1) THEN "projects"."budget" END AS "budget"
    FROM "projects" AS "projects"
    WHERE ("projects"."owner_id" = $2 OR "projects"."team_id" IN ($3, $4))) AS "projects" ;
-- args: "10", 1, "10", "20"
-- result: 1 rows

-- == masked column left out [treasurer of one team]
SELECT "id","name"
  FROM  (SELECT "projects"."id" AS "id", "projects"."owner_id" AS "owner_id", "projects"."team_id" AS "team_id", "projects"."name" AS "name",
    CASE WHEN "projects"."team_id" IN ($1) THEN "projects"."budget" END AS "budget"
    FROM "projects" AS "projects"
    WHERE ("projects"."owner_id" = $2 OR "projects"."team_id" IN ($3, $4))) AS "projects" ;
-- args: "10", 1, "10", "20"
-- result: 3 rows

-- == Joins of a relation [member]
SELECT "tasks"."id","tasks"."owner_id","tasks"."reviewer_id","tasks"."team_id","tasks"."project_id","tasks"."title","tasks"."number","tasks"."kind","tasks"."created_at","tasks"."deleted_at","Project"."id" AS "Project__id","Project"."owner_id" AS "Project__owner_id","Project"."team_id" AS "Project__team_id","Project"."name" AS "Project__name","Project"."budget" AS "Project__budget"
  FROM ("tasks" JOIN (SELECT) AS gormown_71 ON ("tasks"."owner_id" = $1 OR "tasks"."reviewer_id" = $2))
  LEFT JOIN  (SELECT "Project"."id" AS "id", "Project"."owner_id" AS "owner_id", "Project"."team_id" AS "team_id", "Project"."name" AS "name",
    CASE WHEN 1 = 0 THEN "Project"."budget" END AS "budget"
    FROM "projects" AS "Project"
    WHERE "Project"."owner_id" = $3) AS "Project"  ON "tasks"."project_id" = "Project"."id"
  WHERE "tasks"."deleted_at" IS NULL;
-- args: 1, 1, 1
-- result: 1 rows

-- == Joins of a relation [treasurer of one team]
SELECT "tasks"."id","tasks"."owner_id","tasks"."reviewer_id","tasks"."team_id","tasks"."project_id","tasks"."title","tasks"."number","tasks"."kind","tasks"."created_at","tasks"."deleted_at","Project"."id" AS "Project__id","Project"."owner_id" AS "Project__owner_id","Project"."team_id" AS "Project__team_id","Project"."name" AS "Project__name","Project"."budget" AS "Project__budget"
  FROM ("tasks" JOIN (SELECT) AS gormown_71 ON ("tasks"."owner_id" = $1 OR "tasks"."reviewer_id" = $2
      OR "tasks"."team_id" IN ($3, $4)))
  LEFT JOIN  (SELECT "Project"."id" AS "id", "Project"."owner_id" AS "owner_id", "Project"."team_id" AS "team_id", "Project"."name" AS "name",
    CASE WHEN "Project"."team_id" IN ($5) THEN "Project"."budget" END AS "budget"
    FROM "projects" AS "Project"
    WHERE ("Project"."owner_id" = $6 OR "Project"."team_id" IN ($7, $8))) AS "Project"  ON "tasks"."project_id" = "Project"."id"
  WHERE "tasks"."deleted_at" IS NULL;
-- args: 1, 1, "10", "20", "10", 1, "10", "20"
-- result: 3 rows

-- == InnerJoins with a condition [member]
SELECT "tasks"."id","tasks"."owner_id","tasks"."reviewer_id","tasks"."team_id","tasks"."project_id","tasks"."title","tasks"."number","tasks"."kind","tasks"."created_at","tasks"."deleted_at","Project"."id" AS "Project__id","Project"."owner_id" AS "Project__owner_id","Project"."team_id" AS "Project__team_id","Project"."name" AS "Project__name","Project"."budget" AS "Project__budget"
  FROM ("tasks" JOIN (SELECT) AS gormown_71 ON ("tasks"."owner_id" = $1 OR "tasks"."reviewer_id" = $2))
  INNER JOIN  (SELECT "Project"."id" AS "id", "Project"."owner_id" AS "owner_id", "Project"."team_id" AS "team_id", "Project"."name" AS "name",
    CASE WHEN 1 = 0 THEN "Project"."budget" END AS "budget"
    FROM "projects" AS "Project"
    WHERE "Project"."owner_id" = $3) AS "Project"  ON "tasks"."project_id" = "Project"."id"
  AND "Project"."name" = $4
  WHERE "tasks"."deleted_at" IS NULL;
-- args: 1, 1, 1, "site"
-- result: 1 rows

-- == Joins in SQL [lead]
SELECT "projects"."id","projects"."owner_id","projects"."team_id","projects"."name","projects"."budget"
  FROM  (SELECT "projects"."id" AS "id", "projects"."owner_id" AS "owner_id", "projects"."team_id" AS "team_id", "projects"."name" AS "name",
    CASE WHEN 1 = 0 THEN "projects"."budget" END AS "budget"
    FROM "projects" AS "projects"
    WHERE ("projects"."owner_id" = $1 OR "projects"."team_id" IN ($2))) AS "projects"
   LEFT JOIN (tasks JOIN (SELECT) AS gormown_24 ON ("tasks"."owner_id" = $3
      OR "tasks"."reviewer_id" = $4 OR "tasks"."team_id" IN ($5))) ON tasks.project_id = projects.id;
-- args: 1, "10", 1, 1, "10"
-- result: 2 rows

-- == Joins from an exempt table [member]
SELECT "countries"."id","countries"."name"
  FROM "countries" JOIN (tasks JOIN (SELECT) AS gormown_11 ON ("tasks"."owner_id" = $1
      OR "tasks"."reviewer_id" = $2)) ON tasks.id = countries.id;
-- args: 1, 1
-- result: 1 rows

-- == Joins from an exempt table [no principal]
-- error: gormown: no principal: read Task: the statement's context names no caller; pass db.WithContext a context from gormown.WithPrincipal (with Gin, c.Request.Context()), or from gormown.AsSystem for trusted work
-- refusal: entity="Task" action="read" field="" permission="" role="" rule=""

-- == nested Preload [lead]
SELECT * FROM  (SELECT "projects"."id" AS "id", "projects"."owner_id" AS "owner_id", "projects"."team_id" AS "team_id", "projects"."name" AS "name",
    CASE WHEN 1 = 0 THEN "projects"."budget" END AS "budget"
    FROM "projects" AS "projects"
    WHERE ("projects"."owner_id" = $1 OR "projects"."team_id" IN ($2))) AS "projects" ;
-- args: 1, "10"
SELECT * FROM "tasks"
  WHERE ("tasks"."owner_id" = $1 OR "tasks"."reviewer_id" = $2 OR "tasks"."team_id" IN ($3))
  AND ("tasks"."project_id" IN ($4,$5) AND "tasks"."deleted_at" IS NULL);
-- args: 1, 1, "10", 1, 2
SELECT * FROM "comments"
  WHERE EXISTS (SELECT 1
    FROM "tasks" AS gormown_a
    WHERE "gormown_a"."id" = "comments"."task_id" AND ("gormown_a"."owner_id" = $1
      OR "gormown_a"."reviewer_id" = $2 OR "gormown_a"."team_id" IN ($3))) AND ("comments"."task_id" IN ($4,$5));
-- args: 1, 1, "10", 1, 2
-- result: 2 rows

-- == Preload of a parent [member]
SELECT * FROM "tasks"
  WHERE ("tasks"."owner_id" = $1 OR "tasks"."reviewer_id" = $2) AND ("tasks"."deleted_at" IS NULL);
-- args: 1, 1
SELECT * FROM  (SELECT "projects"."id" AS "id", "projects"."owner_id" AS "owner_id", "projects"."team_id" AS "team_id", "projects"."name" AS "name",
    CASE WHEN 1 = 0 THEN "projects"."budget" END AS "budget"
    FROM "projects" AS "projects"
    WHERE "projects"."owner_id" = $1) AS "projects"
   WHERE "projects"."id" = $2;
-- args: 1, 1
-- result: 1 rows

-- == Preload through links [member]
SELECT * FROM  (SELECT "projects"."id" AS "id", "projects"."owner_id" AS "owner_id", "projects"."team_id" AS "team_id", "projects"."name" AS "name",
    CASE WHEN 1 = 0 THEN "projects"."budget" END AS "budget"
    FROM "projects" AS "projects"
    WHERE "projects"."owner_id" = $1) AS "projects" ;
-- args: 1
SELECT * FROM "project_labels"
  WHERE EXISTS (SELECT 1
    FROM "projects" AS gormown_a
    WHERE "gormown_a"."id" = "project_labels"."project_id" AND "gormown_a"."owner_id" = $1)
  AND ("project_labels"."project_id" = $2);
-- args: 1, 1
SELECT * FROM "labels" WHERE "labels"."id" = $1;
-- args: 1
-- result: 1 rows
