-- == newest, before the indexes [lead]
SELECT * FROM `tasks`
  WHERE ((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`tasks`.`team_id` IN (?) AND (CHARSET(`tasks`.`team_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY)))))
  AND (`tasks`.`deleted_at` IS NULL)
  ORDER BY created_at DESC LIMIT ?;
-- args: 1, 1, 1, 1, 10, 10, 20
-- result: 2 rows

-- == the advised indexes
-- optional=false: the policy finds a caller's rows by owner_id
CREATE INDEX `idx_accounts_owner_id` ON `accounts` (`owner_id`);
-- optional=false: the policy finds a caller's rows by unit_id
CREATE INDEX `idx_accounts_unit_id` ON `accounts` (`unit_id`);
-- optional=false: the policy finds a caller's rows by org_id
CREATE INDEX `idx_accounts_org_id` ON `accounts` (`org_id`);
-- optional=false: the policy finds a caller's rows by task_id
CREATE INDEX `idx_comments_task_id` ON `comments` (`task_id`);
-- optional=false: the policy finds a caller's rows by label_id
CREATE INDEX `idx_project_labels_label_id` ON `project_labels` (`label_id`);

-- == newest [member]
SELECT * FROM `tasks`
  WHERE ((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY))))
  AND (`tasks`.`deleted_at` IS NULL)
  ORDER BY created_at DESC LIMIT ?;
-- args: 1, 1, 1, 1, 20
-- result: 1 rows

-- == newest [lead]
SELECT * FROM `tasks`
  WHERE ((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`tasks`.`team_id` IN (?) AND (CHARSET(`tasks`.`team_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY)))))
  AND (`tasks`.`deleted_at` IS NULL)
  ORDER BY created_at DESC LIMIT ?;
-- args: 1, 1, 1, 1, 10, 10, 20
-- result: 2 rows

-- == newest [lead in one team]
SELECT * FROM `tasks`
  WHERE ((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`tasks`.`team_id` IN (?) AND (CHARSET(`tasks`.`team_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY)))))
  AND (`tasks`.`deleted_at` IS NULL)
  ORDER BY created_at DESC LIMIT ?;
-- args: 1, 1, 1, 1, 10, 10, 20
-- result: 2 rows

-- == newest [auditor]
SELECT * FROM `tasks` WHERE `tasks`.`deleted_at` IS NULL ORDER BY created_at DESC LIMIT ?;
-- args: 20
-- result: 3 rows

-- == newest with a filter and an offset [lead]
SELECT * FROM `tasks`
  WHERE ((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`tasks`.`team_id` IN (?) AND (CHARSET(`tasks`.`team_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY)))))
  AND (kind = ? AND `tasks`.`deleted_at` IS NULL)
  ORDER BY created_at DESC LIMIT ? OFFSET ?;
-- args: 1, 1, 1, 1, 10, 10, "job", 20, 40
-- result: 0 rows

-- == newest by uuid owners [user with a uuid]
SELECT * FROM `notes`
  WHERE ((`notes`.`owning_user_id` = ?) OR (`notes`.`owning_team_id` IN (?)))
  ORDER BY created_at DESC LIMIT ?;
-- args: "aaaaaaaa-0000-4000-8000-000000000001", "dddddddd-0000-4000-8000-000000000001", 20
-- result: 1 rows

-- == no limit [lead]
SELECT * FROM `tasks`
  WHERE ((`tasks`.`owner_id` = ? AND (CHARSET(`tasks`.`owner_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`owner_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`tasks`.`reviewer_id` = ? AND (CHARSET(`tasks`.`reviewer_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`reviewer_id` USING utf8mb4) AS BINARY) = CAST(CONVERT(? USING utf8mb4) AS BINARY)))
    OR (`tasks`.`team_id` IN (?) AND (CHARSET(`tasks`.`team_id`) = 'binary'
        OR CAST(CONVERT(`tasks`.`team_id` USING utf8mb4) AS BINARY) IN (CAST(CONVERT(? USING utf8mb4) AS BINARY)))))
  AND (`tasks`.`deleted_at` IS NULL)
  ORDER BY created_at DESC;
-- args: 1, 1, 1, 1, 10, 10
-- result: 2 rows

-- == count [lead]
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
