-- == the base policy
DO E'DECLARE names text[] := ARRAY(SELECT t.name
    FROM unnest(CAST(E''{"\\\\"accounts\\\\"","\\\\"comments\\\\"","\\\\"labels\\\\"","\\\\"notes\\\\"","\\\\"posts\\\\"","\\\\"project_labels\\\\"","\\\\"projects\\\\"","\\\\"tasks\\\\""}'' AS text[])) AS t (name)
    JOIN pg_catalog.pg_class c ON c.oid = to_regclass(t.name)
    WHERE c.relkind IN (''r'', ''p'') AND pg_has_role(c.relowner, ''USAGE'')); deadline timestamptz := clock_timestamp() + interval ''5 seconds''; look interval := current_setting(''deadlock_timeout''); usual text := current_setting(''lock_timeout''); round integer := 0; began timestamptz; patience interval; give_up timestamptz; ms integer; wanted text; BEGIN LOOP round := round + 1; began := clock_timestamp(); BEGIN FOREACH wanted IN ARRAY names LOOP give_up := deadline; IF wanted <> names[1]
  THEN SELECT least(min(since), clock_timestamp()) + look * 0.75 INTO give_up
  FROM (SELECT CAST(to_jsonb(l) ->> ''waitstart'' AS timestamptz) AS since
    FROM pg_catalog.pg_locks l
    WHERE NOT l.granted) AS waits
  WHERE since > clock_timestamp() - look * 1.25; give_up := least(give_up, clock_timestamp() + patience); END IF; ms := floor(1000 * extract(epoch
      FROM give_up - clock_timestamp())); PERFORM set_config(''lock_timeout'', CAST(greatest(ms, 1) AS text), true); EXECUTE ''LOCK TABLE ONLY '' || wanted || '' IN ACCESS EXCLUSIVE MODE'' ||
  CASE WHEN ms < 1 THEN '' NOWAIT'' ELSE '''' END; IF wanted = names[1] THEN patience := greatest(interval ''4 milliseconds'' * (round & -round), 2 * (clock_timestamp() - began)); END IF; END LOOP; EXIT; EXCEPTION WHEN lock_not_available
  THEN IF clock_timestamp() >= deadline THEN RAISE lock_not_available
  USING MESSAGE = ''lock timeout: the table '' || wanted || '' stayed in use; try again''; END IF; names := array_prepend(wanted, array_remove(names, wanted)); END; PERFORM pg_sleep(0.002 * random()); END LOOP; PERFORM set_config(''lock_timeout'', usual, true); END';

CREATE OR REPLACE FUNCTION "gormown_filtered_1920abeb2aadb26d95c311aab8153251"() RETURNS boolean LANGUAGE sql IMMUTABLE PARALLEL RESTRICTED
  RETURN strpos(current_query(), 'gormown:bc62a3c1') > 0;
GRANT EXECUTE ON FUNCTION "gormown_filtered_1920abeb2aadb26d95c311aab8153251"() TO PUBLIC;
ALTER TABLE "accounts" ENABLE ROW LEVEL SECURITY, FORCE ROW LEVEL SECURITY;
DROP POLICY IF EXISTS gormown_select ON "accounts";
CREATE POLICY gormown_select ON "accounts" FOR SELECT TO CURRENT_USER
  USING ((((SELECT (<has principal> AND (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['director']))))
        AND ("accounts"."owner_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint)
          OR "accounts"."org_id" = CAST((SELECT CAST(<principal> ->> '611c00f297' AS bigint)) AS bigint)))
      OR ((SELECT (<has principal> AND (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['manager']))))
        AND ("accounts"."owner_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint)
          OR "accounts"."unit_id" = ANY(CAST((SELECT CAST(<principal> ->> '4f71b2342c' AS bigint[])) AS bigint[]))))
      OR ((SELECT (<has principal> AND (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['member']))))
        AND "accounts"."owner_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint))
      OR ("gormown_filtered_1920abeb2aadb26d95c311aab8153251"() AND (SELECT 0) <> 0)
      OR ("accounts"."id" BETWEEN (SELECT CAST(CASE WHEN ((<has principal> AND (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['admin', 'auditor'])))
              OR (current_setting('gormown.mode', true) IN ('write', 'system') AND current_setting('gormown.until', true) IN ('', CAST(extract(epoch
                      FROM statement_timestamp()) AS text)) OR current_setting('gormown.principal', true) = '"system"'))
            THEN '-9223372036854775808' END AS bigint)) AND CAST('9223372036854775807' AS bigint))));
COMMENT ON POLICY gormown_select ON "accounts" IS 'gormown c07a61a39ea097fc30a33c6746984321';
DROP POLICY IF EXISTS gormown_insert ON "accounts";
CREATE POLICY gormown_insert ON "accounts" FOR INSERT TO CURRENT_USER
  WITH CHECK ((((SELECT <has principal>) AND (((SELECT (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['director'])))
            AND ("accounts"."owner_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint)
              OR "accounts"."org_id" = CAST((SELECT CAST(<principal> ->> '611c00f297' AS bigint)) AS bigint)))
          OR ((SELECT (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['manager'])))
            AND ("accounts"."owner_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint)
              OR "accounts"."unit_id" = ANY(CAST((SELECT CAST(<principal> ->> '4f71b2342c' AS bigint[])) AS bigint[]))))
          OR ((SELECT (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['member'])))
            AND "accounts"."owner_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint))
          OR (SELECT (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['admin']))))
        AND (("accounts"."owner_id" IS NULL OR "accounts"."owner_id" = '0') OR "accounts"."owner_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint)
          OR (SELECT (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['admin', 'director', 'manager']))))
        AND (("accounts"."unit_id" IS NULL OR "accounts"."unit_id" = '0') OR "accounts"."unit_id" = CAST((SELECT CAST(<principal> ->> 'cb65980ae7' AS bigint)) AS bigint)
          OR (SELECT (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['admin', 'director']))))
        AND (("accounts"."org_id" IS NULL OR "accounts"."org_id" = '0') OR "accounts"."org_id" = CAST((SELECT CAST(<principal> ->> '611c00f297' AS bigint)) AS bigint)
          OR (SELECT (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['admin']))))
        AND (("accounts"."owner_id" IS NULL OR "accounts"."owner_id" = '0')) IS NOT TRUE)
      OR (SELECT (current_setting('gormown.mode', true) IN ('write', 'system')
          AND current_setting('gormown.until', true) IN ('', CAST(extract(epoch
                FROM statement_timestamp()) AS text)) OR current_setting('gormown.principal', true) = '"system"'))));
COMMENT ON POLICY gormown_insert ON "accounts" IS 'gormown 95e6843f21be67c9ea46d4e5ed60b6e7';
DROP POLICY IF EXISTS gormown_update ON "accounts";
CREATE POLICY gormown_update ON "accounts" FOR UPDATE TO CURRENT_USER
  USING ((((SELECT (<has principal> AND (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['director']))))
        AND ("accounts"."owner_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint)
          OR "accounts"."org_id" = CAST((SELECT CAST(<principal> ->> '611c00f297' AS bigint)) AS bigint)))
      OR ((SELECT (<has principal> AND (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['manager']))))
        AND ("accounts"."owner_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint)
          OR "accounts"."unit_id" = ANY(CAST((SELECT CAST(<principal> ->> '4f71b2342c' AS bigint[])) AS bigint[]))))
      OR ((SELECT (<has principal> AND (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['member']))))
        AND "accounts"."owner_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint))
      OR ("gormown_filtered_1920abeb2aadb26d95c311aab8153251"() AND (SELECT 0) <> 0)
      OR ("accounts"."id" BETWEEN (SELECT CAST(CASE WHEN ((<has principal> AND (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['admin'])))
              OR (current_setting('gormown.mode', true) IN ('lock', 'system') AND current_setting('gormown.until', true) IN ('', CAST(extract(epoch
                      FROM statement_timestamp()) AS text)) OR current_setting('gormown.principal', true) = '"system"'))
            THEN '-9223372036854775808' END AS bigint)) AND CAST('9223372036854775807' AS bigint))))
  WITH CHECK (((SELECT ((current_setting('gormown.mode', true) IN ('lock')
            AND current_setting('gormown.until', true) IN ('', CAST(extract(epoch
                  FROM statement_timestamp()) AS text)))) IS NOT TRUE) AND (((SELECT (<has principal>
              AND ((jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['admin'])) OR (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['director']))
                OR (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['manager'])) OR (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['member'])))))
          AND (((SELECT (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['director'])))
              AND ("accounts"."owner_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint)
                OR "accounts"."org_id" = CAST((SELECT CAST(<principal> ->> '611c00f297' AS bigint)) AS bigint)))
            OR ((SELECT (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['manager'])))
              AND ("accounts"."owner_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint)
                OR "accounts"."unit_id" = ANY(CAST((SELECT CAST(<principal> ->> '4f71b2342c' AS bigint[])) AS bigint[]))))
            OR ((SELECT (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['member'])))
              AND "accounts"."owner_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint))
            OR (SELECT ((jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['admin', 'director', 'manager']))
                OR (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['admin']))))))
        OR (SELECT (current_setting('gormown.mode', true) IN ('system') AND current_setting('gormown.until', true) IN ('', CAST(extract(epoch
                  FROM statement_timestamp()) AS text)) OR current_setting('gormown.principal', true) = '"system"')))));
COMMENT ON POLICY gormown_update ON "accounts" IS 'gormown a0a7af93f9ef37702a72cb39f4472b4f';
DROP POLICY IF EXISTS gormown_delete ON "accounts";
CREATE POLICY gormown_delete ON "accounts" FOR DELETE TO CURRENT_USER
  USING ((((SELECT (<has principal> AND (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['director']))))
        AND ("accounts"."owner_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint)
          OR "accounts"."org_id" = CAST((SELECT CAST(<principal> ->> '611c00f297' AS bigint)) AS bigint)))
      OR ((SELECT (<has principal> AND (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['manager']))))
        AND ("accounts"."owner_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint)
          OR "accounts"."unit_id" = ANY(CAST((SELECT CAST(<principal> ->> '4f71b2342c' AS bigint[])) AS bigint[]))))
      OR ((SELECT (<has principal> AND (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['member']))))
        AND "accounts"."owner_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint))
      OR ("gormown_filtered_1920abeb2aadb26d95c311aab8153251"() AND (SELECT 0) <> 0)
      OR ("accounts"."id" BETWEEN (SELECT CAST(CASE WHEN ((<has principal> AND (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['admin'])))
              OR (current_setting('gormown.mode', true) IN ('system') AND current_setting('gormown.until', true) IN ('', CAST(extract(epoch
                      FROM statement_timestamp()) AS text)) OR current_setting('gormown.principal', true) = '"system"'))
            THEN '-9223372036854775808' END AS bigint)) AND CAST('9223372036854775807' AS bigint))));
COMMENT ON POLICY gormown_delete ON "accounts" IS 'gormown e27054000297f9bdddde996ff13c7693';

CREATE OR REPLACE FUNCTION "gormown_filtered_84dbc2ae82b367c7c85f0933455ce700"() RETURNS boolean LANGUAGE sql IMMUTABLE PARALLEL RESTRICTED
  RETURN strpos(current_query(), 'gormown:2b4244fb') > 0;
GRANT EXECUTE ON FUNCTION "gormown_filtered_84dbc2ae82b367c7c85f0933455ce700"() TO PUBLIC;
ALTER TABLE "comments" ENABLE ROW LEVEL SECURITY, FORCE ROW LEVEL SECURITY;
DROP POLICY IF EXISTS gormown_select ON "comments";
CREATE POLICY gormown_select ON "comments" FOR SELECT TO CURRENT_USER
  USING ((((SELECT <has principal>) AND EXISTS (SELECT 1
          FROM "tasks" AS gormown_a
          WHERE "gormown_a"."id" = "comments"."task_id" AND (((SELECT (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['lead', 'watcher'])))
              AND ("gormown_a"."owner_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint)
                OR "gormown_a"."reviewer_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint)
                OR "gormown_a"."team_id" = ANY(CAST((SELECT CAST(<principal> ->> '679955706e' AS bigint[])) AS bigint[]))))
            OR ((SELECT (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['member'])))
              AND ("gormown_a"."owner_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint)
                OR "gormown_a"."reviewer_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint)))
            OR "gormown_a"."team_id" = ANY(ARRAY(SELECT unnest(CAST(value AS bigint[]))
                FROM jsonb_each_text(<principal> -> 'db64298d4d')
                WHERE key IN ('admin', 'auditor', 'lead', 'watcher'))) OR ("gormown_a"."team_id" = ANY(ARRAY(SELECT unnest(CAST(value AS bigint[]))
                  FROM jsonb_each_text(<principal> -> 'db64298d4d')
                  WHERE key IN ('member'))) AND ("gormown_a"."owner_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint)
                OR "gormown_a"."reviewer_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint)))
            OR (SELECT (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['admin', 'auditor']))))))
      OR ("gormown_filtered_84dbc2ae82b367c7c85f0933455ce700"() AND (SELECT 0) <> 0)
      OR ("comments"."id" BETWEEN (SELECT CAST(CASE WHEN (current_setting('gormown.mode', true) IN ('write', 'system')
              AND current_setting('gormown.until', true) IN ('', CAST(extract(epoch
                    FROM statement_timestamp()) AS text)) OR current_setting('gormown.principal', true) = '"system"')
            THEN '-9223372036854775808' END AS bigint)) AND CAST('9223372036854775807' AS bigint))));
COMMENT ON POLICY gormown_select ON "comments" IS 'gormown 3bd3c9bfb762695e85b06ec26f30d93b';
DROP POLICY IF EXISTS gormown_insert ON "comments";
CREATE POLICY gormown_insert ON "comments" FOR INSERT TO CURRENT_USER
  WITH CHECK ((((SELECT <has principal>) AND (EXISTS (SELECT 1
            FROM "tasks" AS gormown_a
            WHERE "gormown_a"."id" = "comments"."task_id" AND (((SELECT (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['blind', 'member'])))
                AND ("gormown_a"."owner_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint)
                  OR "gormown_a"."reviewer_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint)))
              OR ((SELECT (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['lead'])))
                AND ("gormown_a"."owner_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint)
                  OR "gormown_a"."reviewer_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint)
                  OR "gormown_a"."team_id" = ANY(CAST((SELECT CAST(<principal> ->> '679955706e' AS bigint[])) AS bigint[]))))
              OR "gormown_a"."team_id" = ANY(ARRAY(SELECT unnest(CAST(value AS bigint[]))
                  FROM jsonb_each_text(<principal> -> 'db64298d4d')
                  WHERE key IN ('admin', 'lead'))) OR ("gormown_a"."team_id" = ANY(ARRAY(SELECT unnest(CAST(value AS bigint[]))
                    FROM jsonb_each_text(<principal> -> 'db64298d4d')
                    WHERE key IN ('blind', 'member'))) AND ("gormown_a"."owner_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint)
                  OR "gormown_a"."reviewer_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint)))
              OR (SELECT (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['admin'])))))
          OR (SELECT (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['admin']))))
        AND EXISTS (SELECT 1
          FROM "tasks" AS gormown_a
          WHERE "gormown_a"."id" = "comments"."task_id" AND (((SELECT (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['lead', 'watcher'])))
              AND ("gormown_a"."owner_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint)
                OR "gormown_a"."reviewer_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint)
                OR "gormown_a"."team_id" = ANY(CAST((SELECT CAST(<principal> ->> '679955706e' AS bigint[])) AS bigint[]))))
            OR ((SELECT (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['member'])))
              AND ("gormown_a"."owner_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint)
                OR "gormown_a"."reviewer_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint)))
            OR "gormown_a"."team_id" = ANY(ARRAY(SELECT unnest(CAST(value AS bigint[]))
                FROM jsonb_each_text(<principal> -> 'db64298d4d')
                WHERE key IN ('admin', 'auditor', 'lead', 'watcher'))) OR ("gormown_a"."team_id" = ANY(ARRAY(SELECT unnest(CAST(value AS bigint[]))
                  FROM jsonb_each_text(<principal> -> 'db64298d4d')
                  WHERE key IN ('member'))) AND ("gormown_a"."owner_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint)
                OR "gormown_a"."reviewer_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint)))
            OR (SELECT (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['admin', 'auditor']))))))
      OR (SELECT (current_setting('gormown.mode', true) IN ('write', 'system')
          AND current_setting('gormown.until', true) IN ('', CAST(extract(epoch
                FROM statement_timestamp()) AS text)) OR current_setting('gormown.principal', true) = '"system"'))));
COMMENT ON POLICY gormown_insert ON "comments" IS 'gormown 5b775eab2cc10e75ad24e097df0854d7';
DROP POLICY IF EXISTS gormown_update ON "comments";
CREATE POLICY gormown_update ON "comments" FOR UPDATE TO CURRENT_USER
  USING ((((SELECT <has principal>) AND (EXISTS (SELECT 1
            FROM "tasks" AS gormown_a
            WHERE "gormown_a"."id" = "comments"."task_id" AND (((SELECT (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['blind', 'member'])))
                AND ("gormown_a"."owner_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint)
                  OR "gormown_a"."reviewer_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint)))
              OR ((SELECT (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['lead'])))
                AND ("gormown_a"."owner_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint)
                  OR "gormown_a"."reviewer_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint)
                  OR "gormown_a"."team_id" = ANY(CAST((SELECT CAST(<principal> ->> '679955706e' AS bigint[])) AS bigint[]))))
              OR "gormown_a"."team_id" = ANY(ARRAY(SELECT unnest(CAST(value AS bigint[]))
                  FROM jsonb_each_text(<principal> -> 'db64298d4d')
                  WHERE key IN ('admin', 'lead'))) OR ("gormown_a"."team_id" = ANY(ARRAY(SELECT unnest(CAST(value AS bigint[]))
                    FROM jsonb_each_text(<principal> -> 'db64298d4d')
                    WHERE key IN ('blind', 'member'))) AND ("gormown_a"."owner_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint)
                  OR "gormown_a"."reviewer_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint)))
              OR (SELECT (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['admin'])))))
          OR ("comments"."id" BETWEEN (SELECT CAST(CASE WHEN (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['admin']))
                THEN '-9223372036854775808' END AS bigint)) AND CAST('9223372036854775807' AS bigint)))
        AND EXISTS (SELECT 1
          FROM "tasks" AS gormown_a
          WHERE "gormown_a"."id" = "comments"."task_id" AND (((SELECT (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['lead', 'watcher'])))
              AND ("gormown_a"."owner_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint)
                OR "gormown_a"."reviewer_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint)
                OR "gormown_a"."team_id" = ANY(CAST((SELECT CAST(<principal> ->> '679955706e' AS bigint[])) AS bigint[]))))
            OR ((SELECT (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['member'])))
              AND ("gormown_a"."owner_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint)
                OR "gormown_a"."reviewer_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint)))
            OR "gormown_a"."team_id" = ANY(ARRAY(SELECT unnest(CAST(value AS bigint[]))
                FROM jsonb_each_text(<principal> -> 'db64298d4d')
                WHERE key IN ('admin', 'auditor', 'lead', 'watcher'))) OR ("gormown_a"."team_id" = ANY(ARRAY(SELECT unnest(CAST(value AS bigint[]))
                  FROM jsonb_each_text(<principal> -> 'db64298d4d')
                  WHERE key IN ('member'))) AND ("gormown_a"."owner_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint)
                OR "gormown_a"."reviewer_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint)))
            OR (SELECT (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['admin', 'auditor']))))))
      OR ("gormown_filtered_84dbc2ae82b367c7c85f0933455ce700"() AND (SELECT 0) <> 0)
      OR ("comments"."id" BETWEEN (SELECT CAST(CASE WHEN (current_setting('gormown.mode', true) IN ('lock', 'system')
              AND current_setting('gormown.until', true) IN ('', CAST(extract(epoch
                    FROM statement_timestamp()) AS text)) OR current_setting('gormown.principal', true) = '"system"')
            THEN '-9223372036854775808' END AS bigint)) AND CAST('9223372036854775807' AS bigint))))
  WITH CHECK (((SELECT ((current_setting('gormown.mode', true) IN ('lock')
            AND current_setting('gormown.until', true) IN ('', CAST(extract(epoch
                  FROM statement_timestamp()) AS text)))) IS NOT TRUE) AND (((SELECT <has principal>)
          AND (EXISTS (SELECT 1
              FROM "tasks" AS gormown_a
              WHERE "gormown_a"."id" = "comments"."task_id" AND (((SELECT (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['blind', 'member'])))
                  AND ("gormown_a"."owner_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint)
                    OR "gormown_a"."reviewer_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint)))
                OR ((SELECT (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['lead'])))
                  AND ("gormown_a"."owner_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint)
                    OR "gormown_a"."reviewer_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint)
                    OR "gormown_a"."team_id" = ANY(CAST((SELECT CAST(<principal> ->> '679955706e' AS bigint[])) AS bigint[]))))
                OR "gormown_a"."team_id" = ANY(ARRAY(SELECT unnest(CAST(value AS bigint[]))
                    FROM jsonb_each_text(<principal> -> 'db64298d4d')
                    WHERE key IN ('admin', 'lead'))) OR ("gormown_a"."team_id" = ANY(ARRAY(SELECT unnest(CAST(value AS bigint[]))
                      FROM jsonb_each_text(<principal> -> 'db64298d4d')
                      WHERE key IN ('blind', 'member'))) AND ("gormown_a"."owner_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint)
                    OR "gormown_a"."reviewer_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint)))
                OR (SELECT (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['admin'])))))
            OR (SELECT (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['admin']))))
          AND EXISTS (SELECT 1
            FROM "tasks" AS gormown_a
            WHERE "gormown_a"."id" = "comments"."task_id" AND (((SELECT (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['lead', 'watcher'])))
                AND ("gormown_a"."owner_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint)
                  OR "gormown_a"."reviewer_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint)
                  OR "gormown_a"."team_id" = ANY(CAST((SELECT CAST(<principal> ->> '679955706e' AS bigint[])) AS bigint[]))))
              OR ((SELECT (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['member'])))
                AND ("gormown_a"."owner_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint)
                  OR "gormown_a"."reviewer_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint)))
              OR "gormown_a"."team_id" = ANY(ARRAY(SELECT unnest(CAST(value AS bigint[]))
                  FROM jsonb_each_text(<principal> -> 'db64298d4d')
                  WHERE key IN ('admin', 'auditor', 'lead', 'watcher'))) OR ("gormown_a"."team_id" = ANY(ARRAY(SELECT unnest(CAST(value AS bigint[]))
                    FROM jsonb_each_text(<principal> -> 'db64298d4d')
                    WHERE key IN ('member'))) AND ("gormown_a"."owner_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint)
                  OR "gormown_a"."reviewer_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint)))
              OR (SELECT (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['admin', 'auditor']))))))
        OR (SELECT (current_setting('gormown.mode', true) IN ('system') AND current_setting('gormown.until', true) IN ('', CAST(extract(epoch
                  FROM statement_timestamp()) AS text)) OR current_setting('gormown.principal', true) = '"system"')))));
COMMENT ON POLICY gormown_update ON "comments" IS 'gormown c1217da97bc713a4193c1ce8322dcb64';
DROP POLICY IF EXISTS gormown_delete ON "comments";
CREATE POLICY gormown_delete ON "comments" FOR DELETE TO CURRENT_USER
  USING ((((SELECT <has principal>) AND (EXISTS (SELECT 1
            FROM "tasks" AS gormown_a
            WHERE "gormown_a"."id" = "comments"."task_id" AND (((SELECT (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['blind', 'member'])))
                AND ("gormown_a"."owner_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint)
                  OR "gormown_a"."reviewer_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint)))
              OR ((SELECT (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['lead'])))
                AND ("gormown_a"."owner_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint)
                  OR "gormown_a"."reviewer_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint)
                  OR "gormown_a"."team_id" = ANY(CAST((SELECT CAST(<principal> ->> '679955706e' AS bigint[])) AS bigint[]))))
              OR "gormown_a"."team_id" = ANY(ARRAY(SELECT unnest(CAST(value AS bigint[]))
                  FROM jsonb_each_text(<principal> -> 'db64298d4d')
                  WHERE key IN ('admin', 'lead'))) OR ("gormown_a"."team_id" = ANY(ARRAY(SELECT unnest(CAST(value AS bigint[]))
                    FROM jsonb_each_text(<principal> -> 'db64298d4d')
                    WHERE key IN ('blind', 'member'))) AND ("gormown_a"."owner_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint)
                  OR "gormown_a"."reviewer_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint)))
              OR (SELECT (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['admin'])))))
          OR ("comments"."id" BETWEEN (SELECT CAST(CASE WHEN (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['admin']))
                THEN '-9223372036854775808' END AS bigint)) AND CAST('9223372036854775807' AS bigint)))
        AND EXISTS (SELECT 1
          FROM "tasks" AS gormown_a
          WHERE "gormown_a"."id" = "comments"."task_id" AND (((SELECT (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['lead', 'watcher'])))
              AND ("gormown_a"."owner_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint)
                OR "gormown_a"."reviewer_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint)
                OR "gormown_a"."team_id" = ANY(CAST((SELECT CAST(<principal> ->> '679955706e' AS bigint[])) AS bigint[]))))
            OR ((SELECT (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['member'])))
              AND ("gormown_a"."owner_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint)
                OR "gormown_a"."reviewer_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint)))
            OR "gormown_a"."team_id" = ANY(ARRAY(SELECT unnest(CAST(value AS bigint[]))
                FROM jsonb_each_text(<principal> -> 'db64298d4d')
                WHERE key IN ('admin', 'auditor', 'lead', 'watcher'))) OR ("gormown_a"."team_id" = ANY(ARRAY(SELECT unnest(CAST(value AS bigint[]))
                  FROM jsonb_each_text(<principal> -> 'db64298d4d')
                  WHERE key IN ('member'))) AND ("gormown_a"."owner_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint)
                OR "gormown_a"."reviewer_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint)))
            OR (SELECT (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['admin', 'auditor']))))))
      OR ("gormown_filtered_84dbc2ae82b367c7c85f0933455ce700"() AND (SELECT 0) <> 0)
      OR ("comments"."id" BETWEEN (SELECT CAST(CASE WHEN (current_setting('gormown.mode', true) IN ('system')
              AND current_setting('gormown.until', true) IN ('', CAST(extract(epoch
                    FROM statement_timestamp()) AS text)) OR current_setting('gormown.principal', true) = '"system"')
            THEN '-9223372036854775808' END AS bigint)) AND CAST('9223372036854775807' AS bigint))));
COMMENT ON POLICY gormown_delete ON "comments" IS 'gormown 5a4becd946305cba9288dbb5f6e41c50';

ALTER TABLE "labels" ENABLE ROW LEVEL SECURITY, FORCE ROW LEVEL SECURITY;
DROP POLICY IF EXISTS gormown_select ON "labels";
CREATE POLICY gormown_select ON "labels" FOR SELECT TO CURRENT_USER
  USING ((SELECT ((<has principal> AND (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['admin', 'auditor', 'member'])))
        OR (current_setting('gormown.mode', true) IN ('write', 'system') AND current_setting('gormown.until', true) IN ('', CAST(extract(epoch
                FROM statement_timestamp()) AS text)) OR current_setting('gormown.principal', true) = '"system"'))));
COMMENT ON POLICY gormown_select ON "labels" IS 'gormown 25cfe32c3e6f379b9c50cc637fe98905';
DROP POLICY IF EXISTS gormown_insert ON "labels";
CREATE POLICY gormown_insert ON "labels" FOR INSERT TO CURRENT_USER
  WITH CHECK ((SELECT ((<has principal> AND (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['admin', 'member'])))
        OR (current_setting('gormown.mode', true) IN ('write', 'system') AND current_setting('gormown.until', true) IN ('', CAST(extract(epoch
                FROM statement_timestamp()) AS text)) OR current_setting('gormown.principal', true) = '"system"'))));
COMMENT ON POLICY gormown_insert ON "labels" IS 'gormown a63198ef97b224cbe8db9dce7558195f';
DROP POLICY IF EXISTS gormown_update ON "labels";
CREATE POLICY gormown_update ON "labels" FOR UPDATE TO CURRENT_USER
  USING ((SELECT ((<has principal> AND (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['admin', 'member'])))
        OR (current_setting('gormown.mode', true) IN ('lock', 'system') AND current_setting('gormown.until', true) IN ('', CAST(extract(epoch
                FROM statement_timestamp()) AS text)) OR current_setting('gormown.principal', true) = '"system"'))))
  WITH CHECK ((SELECT (((current_setting('gormown.mode', true) IN ('lock')
            AND current_setting('gormown.until', true) IN ('', CAST(extract(epoch
                  FROM statement_timestamp()) AS text)))) IS NOT TRUE AND ((<has principal>
            AND (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['admin', 'member']))
            AND ((jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['admin'])) OR (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['admin', 'member']))))
          OR (current_setting('gormown.mode', true) IN ('system') AND current_setting('gormown.until', true) IN ('', CAST(extract(epoch
                  FROM statement_timestamp()) AS text)) OR current_setting('gormown.principal', true) = '"system"')))));
COMMENT ON POLICY gormown_update ON "labels" IS 'gormown 5bfddfeadc24fa372877e0aa37670ebe';
DROP POLICY IF EXISTS gormown_delete ON "labels";
CREATE POLICY gormown_delete ON "labels" FOR DELETE TO CURRENT_USER
  USING ((SELECT ((<has principal> AND (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['admin', 'member'])))
        OR (current_setting('gormown.mode', true) IN ('system') AND current_setting('gormown.until', true) IN ('', CAST(extract(epoch
                FROM statement_timestamp()) AS text)) OR current_setting('gormown.principal', true) = '"system"'))));
COMMENT ON POLICY gormown_delete ON "labels" IS 'gormown 5b74c34af764189f1fb947d92bb16ecd';

CREATE OR REPLACE FUNCTION "gormown_filtered_1da46cdaafa0ea82405d89454d1565c4"() RETURNS boolean LANGUAGE sql IMMUTABLE PARALLEL RESTRICTED
  RETURN strpos(current_query(), 'gormown:ab5aa970') > 0;
GRANT EXECUTE ON FUNCTION "gormown_filtered_1da46cdaafa0ea82405d89454d1565c4"() TO PUBLIC;
ALTER TABLE "notes" ENABLE ROW LEVEL SECURITY, FORCE ROW LEVEL SECURITY;
DROP POLICY IF EXISTS gormown_select ON "notes";
CREATE POLICY gormown_select ON "notes" FOR SELECT TO CURRENT_USER
  USING ((((SELECT (<has principal> AND (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['lead']))))
        AND ("notes"."owning_user_id" = CAST((SELECT CAST(<principal> ->> '4cf99f160f' AS uuid)) AS uuid)
          OR "notes"."owning_team_id" = ANY(CAST((SELECT CAST(<principal> ->> 'e59f76a792' AS uuid[])) AS uuid[]))))
      OR ((SELECT (<has principal> AND (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['member']))))
        AND "notes"."owning_user_id" = CAST((SELECT CAST(<principal> ->> '4cf99f160f' AS uuid)) AS uuid))
      OR ((SELECT <has principal>) AND "notes"."owning_team_id" = ANY(ARRAY(SELECT unnest(CAST(value AS uuid[]))
            FROM jsonb_each_text(<principal> -> '8649b14406')
            WHERE key IN ('admin', 'auditor', 'lead')))) OR ((SELECT <has principal>)
        AND "notes"."owning_team_id" = ANY(ARRAY(SELECT unnest(CAST(value AS uuid[]))
            FROM jsonb_each_text(<principal> -> '8649b14406')
            WHERE key IN ('member'))) AND "notes"."owning_user_id" = CAST((SELECT CAST(<principal> ->> '4cf99f160f' AS uuid)) AS uuid))
      OR ("gormown_filtered_1da46cdaafa0ea82405d89454d1565c4"() AND (SELECT 0) <> 0)
      OR ("notes"."id" BETWEEN (SELECT CAST(CASE WHEN ((<has principal> AND (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['admin', 'auditor'])))
              OR (current_setting('gormown.mode', true) IN ('write', 'system') AND current_setting('gormown.until', true) IN ('', CAST(extract(epoch
                      FROM statement_timestamp()) AS text)) OR current_setting('gormown.principal', true) = '"system"'))
            THEN '00000000-0000-0000-0000-000000000000' END AS uuid)) AND CAST('ffffffff-ffff-ffff-ffff-ffffffffffff' AS uuid))));
COMMENT ON POLICY gormown_select ON "notes" IS 'gormown 5309b0907230b5948349eab98435d2a6';
DROP POLICY IF EXISTS gormown_insert ON "notes";
CREATE POLICY gormown_insert ON "notes" FOR INSERT TO CURRENT_USER
  WITH CHECK ((((SELECT <has principal>) AND (((SELECT (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['lead'])))
            AND ("notes"."owning_user_id" = CAST((SELECT CAST(<principal> ->> '4cf99f160f' AS uuid)) AS uuid)
              OR "notes"."owning_team_id" = ANY(CAST((SELECT CAST(<principal> ->> 'e59f76a792' AS uuid[])) AS uuid[]))))
          OR ((SELECT (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['member'])))
            AND "notes"."owning_user_id" = CAST((SELECT CAST(<principal> ->> '4cf99f160f' AS uuid)) AS uuid))
          OR "notes"."owning_team_id" = ANY(ARRAY(SELECT unnest(CAST(value AS uuid[]))
              FROM jsonb_each_text(<principal> -> '8649b14406')
              WHERE key IN ('admin', 'lead'))) OR ("notes"."owning_team_id" = ANY(ARRAY(SELECT unnest(CAST(value AS uuid[]))
                FROM jsonb_each_text(<principal> -> '8649b14406')
                WHERE key IN ('member'))) AND "notes"."owning_user_id" = CAST((SELECT CAST(<principal> ->> '4cf99f160f' AS uuid)) AS uuid))
          OR (SELECT (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['admin']))))
        AND (("notes"."owning_user_id" IS NULL OR "notes"."owning_user_id" = '00000000-0000-0000-0000-000000000000')
          OR "notes"."owning_user_id" = CAST((SELECT CAST(<principal> ->> '4cf99f160f' AS uuid)) AS uuid)
          OR "notes"."owning_team_id" = ANY(ARRAY(SELECT unnest(CAST(value AS uuid[]))
              FROM jsonb_each_text(<principal> -> '8649b14406')
              WHERE key IN ('admin', 'lead'))) OR (SELECT (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['admin', 'lead']))))
        AND (("notes"."created_by_id" IS NULL OR "notes"."created_by_id" = '00000000-0000-0000-0000-000000000000')
          OR "notes"."created_by_id" = CAST((SELECT CAST(<principal> ->> '4cf99f160f' AS uuid)) AS uuid))
        AND (("notes"."updated_by_id" IS NULL OR "notes"."updated_by_id" = '00000000-0000-0000-0000-000000000000')
          OR "notes"."updated_by_id" = CAST((SELECT CAST(<principal> ->> '4cf99f160f' AS uuid)) AS uuid))
        AND (("notes"."owning_team_id" IS NULL OR "notes"."owning_team_id" = '00000000-0000-0000-0000-000000000000')
          OR "notes"."owning_team_id" = ANY(ARRAY(SELECT unnest(CAST(value AS uuid[]))
              FROM jsonb_each_text(<principal> -> '8649b14406')
              WHERE key IN ('admin', 'lead'))) OR ("notes"."owning_team_id" = ANY(ARRAY(SELECT unnest(CAST(value AS uuid[]))
                FROM jsonb_each_text(<principal> -> '8649b14406')
                WHERE key IN ('member'))) AND "notes"."owning_user_id" = CAST((SELECT CAST(<principal> ->> '4cf99f160f' AS uuid)) AS uuid))
          OR "notes"."owning_team_id" = ANY(ARRAY(SELECT unnest(CAST(value AS uuid[]))
              FROM jsonb_each_text(<principal> -> '8649b14406')
              WHERE key IN ('admin'))) OR ("notes"."owning_team_id" = ANY(CAST((SELECT CAST(<principal> ->> 'e59f76a792' AS uuid[])) AS uuid[]))
            AND ("notes"."owning_team_id" = ANY(ARRAY(SELECT unnest(CAST(value AS uuid[]))
                  FROM jsonb_each_text(<principal> -> '8649b14406')
                  WHERE key IN ('admin', 'lead'))) OR (SELECT (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['admin', 'lead'])))))
          OR (SELECT (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['admin']))))
        AND ((("notes"."owning_user_id" IS NULL OR "notes"."owning_user_id" = '00000000-0000-0000-0000-000000000000')) IS NOT TRUE
          OR (("notes"."owning_team_id" IS NULL OR "notes"."owning_team_id" = '00000000-0000-0000-0000-000000000000')) IS NOT TRUE))
      OR (SELECT (current_setting('gormown.mode', true) IN ('write', 'system')
          AND current_setting('gormown.until', true) IN ('', CAST(extract(epoch
                FROM statement_timestamp()) AS text)) OR current_setting('gormown.principal', true) = '"system"'))));
COMMENT ON POLICY gormown_insert ON "notes" IS 'gormown 32d4c2b58f88fe43cb79449f7e29cb19';
DROP POLICY IF EXISTS gormown_update ON "notes";
CREATE POLICY gormown_update ON "notes" FOR UPDATE TO CURRENT_USER
  USING ((((SELECT (<has principal> AND (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['lead']))))
        AND ("notes"."owning_user_id" = CAST((SELECT CAST(<principal> ->> '4cf99f160f' AS uuid)) AS uuid)
          OR "notes"."owning_team_id" = ANY(CAST((SELECT CAST(<principal> ->> 'e59f76a792' AS uuid[])) AS uuid[]))))
      OR ((SELECT (<has principal> AND (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['member']))))
        AND "notes"."owning_user_id" = CAST((SELECT CAST(<principal> ->> '4cf99f160f' AS uuid)) AS uuid))
      OR ((SELECT <has principal>) AND "notes"."owning_team_id" = ANY(ARRAY(SELECT unnest(CAST(value AS uuid[]))
            FROM jsonb_each_text(<principal> -> '8649b14406')
            WHERE key IN ('admin', 'lead')))) OR ((SELECT <has principal>) AND "notes"."owning_team_id" = ANY(ARRAY(SELECT unnest(CAST(value AS uuid[]))
            FROM jsonb_each_text(<principal> -> '8649b14406')
            WHERE key IN ('member'))) AND "notes"."owning_user_id" = CAST((SELECT CAST(<principal> ->> '4cf99f160f' AS uuid)) AS uuid))
      OR ("gormown_filtered_1da46cdaafa0ea82405d89454d1565c4"() AND (SELECT 0) <> 0)
      OR ("notes"."id" BETWEEN (SELECT CAST(CASE WHEN ((<has principal> AND (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['admin'])))
              OR (current_setting('gormown.mode', true) IN ('lock', 'system') AND current_setting('gormown.until', true) IN ('', CAST(extract(epoch
                      FROM statement_timestamp()) AS text)) OR current_setting('gormown.principal', true) = '"system"'))
            THEN '00000000-0000-0000-0000-000000000000' END AS uuid)) AND CAST('ffffffff-ffff-ffff-ffff-ffffffffffff' AS uuid))))
  WITH CHECK (((SELECT ((current_setting('gormown.mode', true) IN ('lock')
            AND current_setting('gormown.until', true) IN ('', CAST(extract(epoch
                  FROM statement_timestamp()) AS text)))) IS NOT TRUE) AND (((SELECT (<has principal>
              AND ((jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['admin'])) OR (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['lead']))
                OR (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['member'])) OR (jsonb_exists_any(<principal> -> 'b40b0dde6a', ARRAY['admin', 'lead']))
                OR (jsonb_exists_any(<principal> -> 'b40b0dde6a', ARRAY['member'])))))
          AND (((SELECT (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['lead'])))
              AND ("notes"."owning_user_id" = CAST((SELECT CAST(<principal> ->> '4cf99f160f' AS uuid)) AS uuid)
                OR "notes"."owning_team_id" = ANY(CAST((SELECT CAST(<principal> ->> 'e59f76a792' AS uuid[])) AS uuid[]))))
            OR ((SELECT (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['member'])))
              AND "notes"."owning_user_id" = CAST((SELECT CAST(<principal> ->> '4cf99f160f' AS uuid)) AS uuid))
            OR "notes"."owning_team_id" = ANY(ARRAY(SELECT unnest(CAST(value AS uuid[]))
                FROM jsonb_each_text(<principal> -> '8649b14406')
                WHERE key IN ('admin', 'lead'))) OR ("notes"."owning_team_id" = ANY(ARRAY(SELECT unnest(CAST(value AS uuid[]))
                  FROM jsonb_each_text(<principal> -> '8649b14406')
                  WHERE key IN ('member'))) AND "notes"."owning_user_id" = CAST((SELECT CAST(<principal> ->> '4cf99f160f' AS uuid)) AS uuid))
            OR (SELECT ((jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['admin', 'lead']))
                OR (jsonb_exists_any(<principal> -> 'b40b0dde6a', ARRAY['admin', 'lead']))
                OR (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['admin']))))))
        OR (SELECT (current_setting('gormown.mode', true) IN ('system') AND current_setting('gormown.until', true) IN ('', CAST(extract(epoch
                  FROM statement_timestamp()) AS text)) OR current_setting('gormown.principal', true) = '"system"')))));
COMMENT ON POLICY gormown_update ON "notes" IS 'gormown 009e81900ec0b67f3bba9f39c1b64389';
DROP POLICY IF EXISTS gormown_delete ON "notes";
CREATE POLICY gormown_delete ON "notes" FOR DELETE TO CURRENT_USER
  USING ((((SELECT (<has principal> AND (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['lead']))))
        AND ("notes"."owning_user_id" = CAST((SELECT CAST(<principal> ->> '4cf99f160f' AS uuid)) AS uuid)
          OR "notes"."owning_team_id" = ANY(CAST((SELECT CAST(<principal> ->> 'e59f76a792' AS uuid[])) AS uuid[]))))
      OR ((SELECT (<has principal> AND (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['member']))))
        AND "notes"."owning_user_id" = CAST((SELECT CAST(<principal> ->> '4cf99f160f' AS uuid)) AS uuid))
      OR ((SELECT <has principal>) AND "notes"."owning_team_id" = ANY(ARRAY(SELECT unnest(CAST(value AS uuid[]))
            FROM jsonb_each_text(<principal> -> '8649b14406')
            WHERE key IN ('admin', 'lead')))) OR ((SELECT <has principal>) AND "notes"."owning_team_id" = ANY(ARRAY(SELECT unnest(CAST(value AS uuid[]))
            FROM jsonb_each_text(<principal> -> '8649b14406')
            WHERE key IN ('member'))) AND "notes"."owning_user_id" = CAST((SELECT CAST(<principal> ->> '4cf99f160f' AS uuid)) AS uuid))
      OR ("gormown_filtered_1da46cdaafa0ea82405d89454d1565c4"() AND (SELECT 0) <> 0)
      OR ("notes"."id" BETWEEN (SELECT CAST(CASE WHEN ((<has principal> AND (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['admin'])))
              OR (current_setting('gormown.mode', true) IN ('system') AND current_setting('gormown.until', true) IN ('', CAST(extract(epoch
                      FROM statement_timestamp()) AS text)) OR current_setting('gormown.principal', true) = '"system"'))
            THEN '00000000-0000-0000-0000-000000000000' END AS uuid)) AND CAST('ffffffff-ffff-ffff-ffff-ffffffffffff' AS uuid))));
COMMENT ON POLICY gormown_delete ON "notes" IS 'gormown 98a1a4fb1d3a53c3492cdb13f581be37';

ALTER TABLE "posts" ENABLE ROW LEVEL SECURITY, FORCE ROW LEVEL SECURITY;
DROP POLICY IF EXISTS gormown_select ON "posts";
CREATE POLICY gormown_select ON "posts" FOR SELECT TO CURRENT_USER
  USING ((SELECT ((<has principal> AND (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['admin', 'auditor'])))
        OR (current_setting('gormown.mode', true) IN ('write', 'system') AND current_setting('gormown.until', true) IN ('', CAST(extract(epoch
                FROM statement_timestamp()) AS text)) OR current_setting('gormown.principal', true) = '"system"'))));
COMMENT ON POLICY gormown_select ON "posts" IS 'gormown 4952782c22ff2d809394d7a4ce5d1e94';
DROP POLICY IF EXISTS gormown_insert ON "posts";
CREATE POLICY gormown_insert ON "posts" FOR INSERT TO CURRENT_USER
  WITH CHECK ((((SELECT (<has principal> AND (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['admin']))))
        AND (("posts"."owner_id" IS NULL OR "posts"."owner_id" = '0') OR "posts"."owner_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint)
          OR (SELECT (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['admin']))))
        AND (("posts"."owner_id" IS NULL OR "posts"."owner_id" = '0')) IS NOT TRUE)
      OR (SELECT (current_setting('gormown.mode', true) IN ('write', 'system')
          AND current_setting('gormown.until', true) IN ('', CAST(extract(epoch
                FROM statement_timestamp()) AS text)) OR current_setting('gormown.principal', true) = '"system"'))));
COMMENT ON POLICY gormown_insert ON "posts" IS 'gormown 9a0f1321a7a13687835ec698dfa67112';
DROP POLICY IF EXISTS gormown_update ON "posts";
CREATE POLICY gormown_update ON "posts" FOR UPDATE TO CURRENT_USER
  USING ((SELECT ((<has principal> AND (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['admin'])))
        OR (current_setting('gormown.mode', true) IN ('lock', 'system') AND current_setting('gormown.until', true) IN ('', CAST(extract(epoch
                FROM statement_timestamp()) AS text)) OR current_setting('gormown.principal', true) = '"system"'))))
  WITH CHECK ((SELECT (((current_setting('gormown.mode', true) IN ('lock')
            AND current_setting('gormown.until', true) IN ('', CAST(extract(epoch
                  FROM statement_timestamp()) AS text)))) IS NOT TRUE AND ((<has principal>
            AND (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['admin']))) OR (current_setting('gormown.mode', true) IN ('system')
            AND current_setting('gormown.until', true) IN ('', CAST(extract(epoch
                  FROM statement_timestamp()) AS text)) OR current_setting('gormown.principal', true) = '"system"')))));
COMMENT ON POLICY gormown_update ON "posts" IS 'gormown bbc6583b58cabf3800669c0d5460b5ea';
DROP POLICY IF EXISTS gormown_delete ON "posts";
CREATE POLICY gormown_delete ON "posts" FOR DELETE TO CURRENT_USER
  USING ((SELECT ((<has principal> AND (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['admin'])))
        OR (current_setting('gormown.mode', true) IN ('system') AND current_setting('gormown.until', true) IN ('', CAST(extract(epoch
                FROM statement_timestamp()) AS text)) OR current_setting('gormown.principal', true) = '"system"'))));
COMMENT ON POLICY gormown_delete ON "posts" IS 'gormown f49626fed300023aaf80e381fa7a8083';

CREATE OR REPLACE FUNCTION "gormown_filtered_d6e3c57eab536d6a921015ba81b172dc"() RETURNS boolean LANGUAGE sql IMMUTABLE PARALLEL RESTRICTED
  RETURN strpos(current_query(), 'gormown:26655ca5') > 0;
GRANT EXECUTE ON FUNCTION "gormown_filtered_d6e3c57eab536d6a921015ba81b172dc"() TO PUBLIC;
ALTER TABLE "project_labels" ENABLE ROW LEVEL SECURITY, FORCE ROW LEVEL SECURITY;
DROP POLICY IF EXISTS gormown_select ON "project_labels";
CREATE POLICY gormown_select ON "project_labels" FOR SELECT TO CURRENT_USER
  USING ((((SELECT <has principal>) AND EXISTS (SELECT 1
          FROM "projects" AS gormown_a
          WHERE "gormown_a"."id" = "project_labels"."project_id" AND (((SELECT (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['lead', 'watcher'])))
              AND ("gormown_a"."owner_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint)
                OR "gormown_a"."team_id" = ANY(CAST((SELECT CAST(<principal> ->> '679955706e' AS bigint[])) AS bigint[]))))
            OR ((SELECT (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['member'])))
              AND "gormown_a"."owner_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint))
            OR "gormown_a"."team_id" = ANY(ARRAY(SELECT unnest(CAST(value AS bigint[]))
                FROM jsonb_each_text(<principal> -> 'db64298d4d')
                WHERE key IN ('admin', 'auditor', 'lead', 'watcher'))) OR ("gormown_a"."team_id" = ANY(ARRAY(SELECT unnest(CAST(value AS bigint[]))
                  FROM jsonb_each_text(<principal> -> 'db64298d4d')
                  WHERE key IN ('member'))) AND "gormown_a"."owner_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint))
            OR (SELECT (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['admin', 'auditor'])))))
        AND EXISTS (SELECT 1
          FROM "labels" AS gormown_a
          WHERE "gormown_a"."id" = "project_labels"."label_id" AND (SELECT (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['admin', 'auditor', 'member'])))))
      OR ("gormown_filtered_d6e3c57eab536d6a921015ba81b172dc"() AND (SELECT 0) <> 0)
      OR ("project_labels"."project_id" BETWEEN (SELECT CAST(CASE WHEN (current_setting('gormown.mode', true) IN ('write', 'system')
              AND current_setting('gormown.until', true) IN ('', CAST(extract(epoch
                    FROM statement_timestamp()) AS text)) OR current_setting('gormown.principal', true) = '"system"')
            THEN '-9223372036854775808' END AS bigint)) AND CAST('9223372036854775807' AS bigint))));
COMMENT ON POLICY gormown_select ON "project_labels" IS 'gormown d6fb9527ce86db2802534c9d05c96b89';
DROP POLICY IF EXISTS gormown_insert ON "project_labels";
CREATE POLICY gormown_insert ON "project_labels" FOR INSERT TO CURRENT_USER
  WITH CHECK ((((SELECT <has principal>) AND EXISTS (SELECT 1
          FROM "projects" AS gormown_a
          WHERE "gormown_a"."id" = "project_labels"."project_id" AND (((SELECT (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['blind', 'member'])))
              AND "gormown_a"."owner_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint))
            OR ((SELECT (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['lead'])))
              AND ("gormown_a"."owner_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint)
                OR "gormown_a"."team_id" = ANY(CAST((SELECT CAST(<principal> ->> '679955706e' AS bigint[])) AS bigint[]))))
            OR "gormown_a"."team_id" = ANY(ARRAY(SELECT unnest(CAST(value AS bigint[]))
                FROM jsonb_each_text(<principal> -> 'db64298d4d')
                WHERE key IN ('admin', 'lead'))) OR ("gormown_a"."team_id" = ANY(ARRAY(SELECT unnest(CAST(value AS bigint[]))
                  FROM jsonb_each_text(<principal> -> 'db64298d4d')
                  WHERE key IN ('blind', 'member'))) AND "gormown_a"."owner_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint))
            OR (SELECT (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['admin'])))))
        AND EXISTS (SELECT 1
          FROM "labels" AS gormown_a
          WHERE "gormown_a"."id" = "project_labels"."label_id" AND (SELECT (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['admin', 'auditor', 'member'])))))
      OR (SELECT (current_setting('gormown.mode', true) IN ('write', 'system')
          AND current_setting('gormown.until', true) IN ('', CAST(extract(epoch
                FROM statement_timestamp()) AS text)) OR current_setting('gormown.principal', true) = '"system"'))));
COMMENT ON POLICY gormown_insert ON "project_labels" IS 'gormown 38fcb22bd21abd86ff39c2911c4949c4';
DROP POLICY IF EXISTS gormown_update ON "project_labels";
CREATE POLICY gormown_update ON "project_labels" FOR UPDATE TO CURRENT_USER
  USING ((((SELECT <has principal>) AND EXISTS (SELECT 1
          FROM "projects" AS gormown_a
          WHERE "gormown_a"."id" = "project_labels"."project_id" AND (((SELECT (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['blind', 'member'])))
              AND "gormown_a"."owner_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint))
            OR ((SELECT (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['lead'])))
              AND ("gormown_a"."owner_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint)
                OR "gormown_a"."team_id" = ANY(CAST((SELECT CAST(<principal> ->> '679955706e' AS bigint[])) AS bigint[]))))
            OR "gormown_a"."team_id" = ANY(ARRAY(SELECT unnest(CAST(value AS bigint[]))
                FROM jsonb_each_text(<principal> -> 'db64298d4d')
                WHERE key IN ('admin', 'lead'))) OR ("gormown_a"."team_id" = ANY(ARRAY(SELECT unnest(CAST(value AS bigint[]))
                  FROM jsonb_each_text(<principal> -> 'db64298d4d')
                  WHERE key IN ('blind', 'member'))) AND "gormown_a"."owner_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint))
            OR (SELECT (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['admin'])))))
        AND EXISTS (SELECT 1
          FROM "labels" AS gormown_a
          WHERE "gormown_a"."id" = "project_labels"."label_id" AND (SELECT (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['admin', 'auditor', 'member'])))))
      OR ("gormown_filtered_d6e3c57eab536d6a921015ba81b172dc"() AND (SELECT 0) <> 0)
      OR ("project_labels"."project_id" BETWEEN (SELECT CAST(CASE WHEN (current_setting('gormown.mode', true) IN ('lock', 'system')
              AND current_setting('gormown.until', true) IN ('', CAST(extract(epoch
                    FROM statement_timestamp()) AS text)) OR current_setting('gormown.principal', true) = '"system"')
            THEN '-9223372036854775808' END AS bigint)) AND CAST('9223372036854775807' AS bigint))))
  WITH CHECK (((SELECT ((current_setting('gormown.mode', true) IN ('lock')
            AND current_setting('gormown.until', true) IN ('', CAST(extract(epoch
                  FROM statement_timestamp()) AS text)))) IS NOT TRUE) AND (((SELECT <has principal>)
          AND EXISTS (SELECT 1
            FROM "projects" AS gormown_a
            WHERE "gormown_a"."id" = "project_labels"."project_id" AND (((SELECT (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['blind', 'member'])))
                AND "gormown_a"."owner_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint))
              OR ((SELECT (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['lead'])))
                AND ("gormown_a"."owner_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint)
                  OR "gormown_a"."team_id" = ANY(CAST((SELECT CAST(<principal> ->> '679955706e' AS bigint[])) AS bigint[]))))
              OR "gormown_a"."team_id" = ANY(ARRAY(SELECT unnest(CAST(value AS bigint[]))
                  FROM jsonb_each_text(<principal> -> 'db64298d4d')
                  WHERE key IN ('admin', 'lead'))) OR ("gormown_a"."team_id" = ANY(ARRAY(SELECT unnest(CAST(value AS bigint[]))
                    FROM jsonb_each_text(<principal> -> 'db64298d4d')
                    WHERE key IN ('blind', 'member'))) AND "gormown_a"."owner_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint))
              OR (SELECT (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['admin'])))))
          AND EXISTS (SELECT 1
            FROM "labels" AS gormown_a
            WHERE "gormown_a"."id" = "project_labels"."label_id" AND (SELECT (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['admin', 'auditor', 'member'])))))
        OR (SELECT (current_setting('gormown.mode', true) IN ('system') AND current_setting('gormown.until', true) IN ('', CAST(extract(epoch
                  FROM statement_timestamp()) AS text)) OR current_setting('gormown.principal', true) = '"system"')))));
COMMENT ON POLICY gormown_update ON "project_labels" IS 'gormown a934b86b3e31f36d611e5c6de299e4fe';
DROP POLICY IF EXISTS gormown_delete ON "project_labels";
CREATE POLICY gormown_delete ON "project_labels" FOR DELETE TO CURRENT_USER
  USING ((((SELECT <has principal>) AND EXISTS (SELECT 1
          FROM "projects" AS gormown_a
          WHERE "gormown_a"."id" = "project_labels"."project_id" AND (((SELECT (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['blind', 'member'])))
              AND "gormown_a"."owner_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint))
            OR ((SELECT (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['lead'])))
              AND ("gormown_a"."owner_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint)
                OR "gormown_a"."team_id" = ANY(CAST((SELECT CAST(<principal> ->> '679955706e' AS bigint[])) AS bigint[]))))
            OR "gormown_a"."team_id" = ANY(ARRAY(SELECT unnest(CAST(value AS bigint[]))
                FROM jsonb_each_text(<principal> -> 'db64298d4d')
                WHERE key IN ('admin', 'lead'))) OR ("gormown_a"."team_id" = ANY(ARRAY(SELECT unnest(CAST(value AS bigint[]))
                  FROM jsonb_each_text(<principal> -> 'db64298d4d')
                  WHERE key IN ('blind', 'member'))) AND "gormown_a"."owner_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint))
            OR (SELECT (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['admin'])))))
        AND EXISTS (SELECT 1
          FROM "labels" AS gormown_a
          WHERE "gormown_a"."id" = "project_labels"."label_id" AND (SELECT (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['admin', 'auditor', 'member'])))))
      OR ("gormown_filtered_d6e3c57eab536d6a921015ba81b172dc"() AND (SELECT 0) <> 0)
      OR ("project_labels"."project_id" BETWEEN (SELECT CAST(CASE WHEN (current_setting('gormown.mode', true) IN ('system')
              AND current_setting('gormown.until', true) IN ('', CAST(extract(epoch
                    FROM statement_timestamp()) AS text)) OR current_setting('gormown.principal', true) = '"system"')
            THEN '-9223372036854775808' END AS bigint)) AND CAST('9223372036854775807' AS bigint))));
COMMENT ON POLICY gormown_delete ON "project_labels" IS 'gormown 39d1f82fa4a7684b0ba3ba00b0324642';

CREATE OR REPLACE FUNCTION "gormown_filtered_6a3faec5086280c913eda156e21fb5d3"() RETURNS boolean LANGUAGE sql IMMUTABLE PARALLEL RESTRICTED
  RETURN strpos(current_query(), 'gormown:2577c0f5') > 0;
GRANT EXECUTE ON FUNCTION "gormown_filtered_6a3faec5086280c913eda156e21fb5d3"() TO PUBLIC;
ALTER TABLE "projects" ENABLE ROW LEVEL SECURITY, FORCE ROW LEVEL SECURITY;
DROP POLICY IF EXISTS gormown_select ON "projects";
CREATE POLICY gormown_select ON "projects" FOR SELECT TO CURRENT_USER
  USING ((((SELECT (<has principal> AND (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['lead', 'watcher']))))
        AND ("projects"."owner_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint)
          OR "projects"."team_id" = ANY(CAST((SELECT CAST(<principal> ->> '679955706e' AS bigint[])) AS bigint[]))))
      OR ((SELECT (<has principal> AND (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['member']))))
        AND "projects"."owner_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint))
      OR ((SELECT <has principal>) AND "projects"."team_id" = ANY(ARRAY(SELECT unnest(CAST(value AS bigint[]))
            FROM jsonb_each_text(<principal> -> 'db64298d4d')
            WHERE key IN ('admin', 'auditor', 'lead', 'watcher')))) OR ((SELECT <has principal>)
        AND "projects"."team_id" = ANY(ARRAY(SELECT unnest(CAST(value AS bigint[]))
            FROM jsonb_each_text(<principal> -> 'db64298d4d')
            WHERE key IN ('member'))) AND "projects"."owner_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint))
      OR ("gormown_filtered_6a3faec5086280c913eda156e21fb5d3"() AND (SELECT 0) <> 0)
      OR ("projects"."id" BETWEEN (SELECT CAST(CASE WHEN ((<has principal> AND (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['admin', 'auditor'])))
              OR (current_setting('gormown.mode', true) IN ('write', 'system') AND current_setting('gormown.until', true) IN ('', CAST(extract(epoch
                      FROM statement_timestamp()) AS text)) OR current_setting('gormown.principal', true) = '"system"'))
            THEN '-9223372036854775808' END AS bigint)) AND CAST('9223372036854775807' AS bigint))));
COMMENT ON POLICY gormown_select ON "projects" IS 'gormown da3bae1a7e9cf81bf0dc1850f3267b4d';
DROP POLICY IF EXISTS gormown_insert ON "projects";
CREATE POLICY gormown_insert ON "projects" FOR INSERT TO CURRENT_USER
  WITH CHECK ((((SELECT <has principal>) AND (((SELECT (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['blind', 'member'])))
            AND "projects"."owner_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint))
          OR ((SELECT (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['lead'])))
            AND ("projects"."owner_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint)
              OR "projects"."team_id" = ANY(CAST((SELECT CAST(<principal> ->> '679955706e' AS bigint[])) AS bigint[]))))
          OR "projects"."team_id" = ANY(ARRAY(SELECT unnest(CAST(value AS bigint[]))
              FROM jsonb_each_text(<principal> -> 'db64298d4d')
              WHERE key IN ('admin', 'lead'))) OR ("projects"."team_id" = ANY(ARRAY(SELECT unnest(CAST(value AS bigint[]))
                FROM jsonb_each_text(<principal> -> 'db64298d4d')
                WHERE key IN ('blind', 'member'))) AND "projects"."owner_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint))
          OR (SELECT (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['admin']))))
        AND (("projects"."owner_id" IS NULL OR "projects"."owner_id" = '0') OR "projects"."owner_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint)
          OR "projects"."team_id" = ANY(ARRAY(SELECT unnest(CAST(value AS bigint[]))
              FROM jsonb_each_text(<principal> -> 'db64298d4d')
              WHERE key IN ('admin', 'giver', 'lead'))) OR (SELECT (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['admin', 'giver', 'lead']))))
        AND (("projects"."team_id" IS NULL OR "projects"."team_id" = '0') OR "projects"."team_id" = ANY(ARRAY(SELECT unnest(CAST(value AS bigint[]))
              FROM jsonb_each_text(<principal> -> 'db64298d4d')
              WHERE key IN ('admin', 'lead'))) OR ("projects"."team_id" = ANY(ARRAY(SELECT unnest(CAST(value AS bigint[]))
                FROM jsonb_each_text(<principal> -> 'db64298d4d')
                WHERE key IN ('blind', 'member'))) AND "projects"."owner_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint))
          OR "projects"."team_id" = ANY(ARRAY(SELECT unnest(CAST(value AS bigint[]))
              FROM jsonb_each_text(<principal> -> 'db64298d4d')
              WHERE key IN ('admin'))) OR ("projects"."team_id" = ANY(CAST((SELECT CAST(<principal> ->> '679955706e' AS bigint[])) AS bigint[]))
            AND ("projects"."team_id" = ANY(ARRAY(SELECT unnest(CAST(value AS bigint[]))
                  FROM jsonb_each_text(<principal> -> 'db64298d4d')
                  WHERE key IN ('admin', 'lead'))) OR (SELECT (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['admin', 'lead'])))))
          OR (SELECT (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['admin']))))
        AND ((("projects"."owner_id" IS NULL OR "projects"."owner_id" = '0')) IS NOT TRUE
          OR (("projects"."team_id" IS NULL OR "projects"."team_id" = '0')) IS NOT TRUE))
      OR (SELECT (current_setting('gormown.mode', true) IN ('write', 'system')
          AND current_setting('gormown.until', true) IN ('', CAST(extract(epoch
                FROM statement_timestamp()) AS text)) OR current_setting('gormown.principal', true) = '"system"'))));
COMMENT ON POLICY gormown_insert ON "projects" IS 'gormown 1b01eb301039d8d172d1c786f363bc06';
DROP POLICY IF EXISTS gormown_update ON "projects";
CREATE POLICY gormown_update ON "projects" FOR UPDATE TO CURRENT_USER
  USING ((((SELECT (<has principal> AND (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['blind', 'member']))))
        AND "projects"."owner_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint))
      OR ((SELECT (<has principal> AND (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['lead']))))
        AND ("projects"."owner_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint)
          OR "projects"."team_id" = ANY(CAST((SELECT CAST(<principal> ->> '679955706e' AS bigint[])) AS bigint[]))))
      OR ((SELECT <has principal>) AND "projects"."team_id" = ANY(ARRAY(SELECT unnest(CAST(value AS bigint[]))
            FROM jsonb_each_text(<principal> -> 'db64298d4d')
            WHERE key IN ('admin', 'lead')))) OR ((SELECT <has principal>) AND "projects"."team_id" = ANY(ARRAY(SELECT unnest(CAST(value AS bigint[]))
            FROM jsonb_each_text(<principal> -> 'db64298d4d')
            WHERE key IN ('blind', 'member'))) AND "projects"."owner_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint))
      OR ("gormown_filtered_6a3faec5086280c913eda156e21fb5d3"() AND (SELECT 0) <> 0)
      OR ("projects"."id" BETWEEN (SELECT CAST(CASE WHEN ((<has principal> AND (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['admin'])))
              OR (current_setting('gormown.mode', true) IN ('lock', 'system') AND current_setting('gormown.until', true) IN ('', CAST(extract(epoch
                      FROM statement_timestamp()) AS text)) OR current_setting('gormown.principal', true) = '"system"'))
            THEN '-9223372036854775808' END AS bigint)) AND CAST('9223372036854775807' AS bigint))))
  WITH CHECK (((SELECT ((current_setting('gormown.mode', true) IN ('lock')
            AND current_setting('gormown.until', true) IN ('', CAST(extract(epoch
                  FROM statement_timestamp()) AS text)))) IS NOT TRUE) AND (((SELECT (<has principal>
              AND ((jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['admin'])) OR (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['blind', 'member']))
                OR (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['lead'])) OR (jsonb_exists_any(<principal> -> 'b40b0dde6a', ARRAY['admin', 'lead']))
                OR (jsonb_exists_any(<principal> -> 'b40b0dde6a', ARRAY['blind', 'member'])))))
          AND (((SELECT (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['blind', 'member'])))
              AND "projects"."owner_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint))
            OR ((SELECT (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['lead'])))
              AND ("projects"."owner_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint)
                OR "projects"."team_id" = ANY(CAST((SELECT CAST(<principal> ->> '679955706e' AS bigint[])) AS bigint[]))))
            OR "projects"."team_id" = ANY(ARRAY(SELECT unnest(CAST(value AS bigint[]))
                FROM jsonb_each_text(<principal> -> 'db64298d4d')
                WHERE key IN ('admin', 'lead'))) OR ("projects"."team_id" = ANY(ARRAY(SELECT unnest(CAST(value AS bigint[]))
                  FROM jsonb_each_text(<principal> -> 'db64298d4d')
                  WHERE key IN ('blind', 'member'))) AND "projects"."owner_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint))
            OR (SELECT ((jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['admin', 'giver', 'lead']))
                OR (jsonb_exists_any(<principal> -> 'b40b0dde6a', ARRAY['admin', 'giver', 'lead']))
                OR (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['admin']))))))
        OR (SELECT (current_setting('gormown.mode', true) IN ('system') AND current_setting('gormown.until', true) IN ('', CAST(extract(epoch
                  FROM statement_timestamp()) AS text)) OR current_setting('gormown.principal', true) = '"system"')))));
COMMENT ON POLICY gormown_update ON "projects" IS 'gormown 1642e2ce4b9695f7a07c945e7ab1d1d5';
DROP POLICY IF EXISTS gormown_delete ON "projects";
CREATE POLICY gormown_delete ON "projects" FOR DELETE TO CURRENT_USER
  USING ((((SELECT (<has principal> AND (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['blind', 'member']))))
        AND "projects"."owner_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint))
      OR ((SELECT (<has principal> AND (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['lead']))))
        AND ("projects"."owner_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint)
          OR "projects"."team_id" = ANY(CAST((SELECT CAST(<principal> ->> '679955706e' AS bigint[])) AS bigint[]))))
      OR ((SELECT <has principal>) AND "projects"."team_id" = ANY(ARRAY(SELECT unnest(CAST(value AS bigint[]))
            FROM jsonb_each_text(<principal> -> 'db64298d4d')
            WHERE key IN ('admin', 'lead')))) OR ((SELECT <has principal>) AND "projects"."team_id" = ANY(ARRAY(SELECT unnest(CAST(value AS bigint[]))
            FROM jsonb_each_text(<principal> -> 'db64298d4d')
            WHERE key IN ('blind', 'member'))) AND "projects"."owner_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint))
      OR ("gormown_filtered_6a3faec5086280c913eda156e21fb5d3"() AND (SELECT 0) <> 0)
      OR ("projects"."id" BETWEEN (SELECT CAST(CASE WHEN ((<has principal> AND (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['admin'])))
              OR (current_setting('gormown.mode', true) IN ('system') AND current_setting('gormown.until', true) IN ('', CAST(extract(epoch
                      FROM statement_timestamp()) AS text)) OR current_setting('gormown.principal', true) = '"system"'))
            THEN '-9223372036854775808' END AS bigint)) AND CAST('9223372036854775807' AS bigint))));
COMMENT ON POLICY gormown_delete ON "projects" IS 'gormown 69083b1b715fba8b506e580cdbfcb04e';

CREATE OR REPLACE FUNCTION "gormown_filtered_e87b88c992386a9c99bdac4e86c0321a"() RETURNS boolean LANGUAGE sql IMMUTABLE PARALLEL RESTRICTED
  RETURN strpos(current_query(), 'gormown:08515408') > 0;
GRANT EXECUTE ON FUNCTION "gormown_filtered_e87b88c992386a9c99bdac4e86c0321a"() TO PUBLIC;
ALTER TABLE "tasks" ENABLE ROW LEVEL SECURITY, FORCE ROW LEVEL SECURITY;
DROP POLICY IF EXISTS gormown_select ON "tasks";
CREATE POLICY gormown_select ON "tasks" FOR SELECT TO CURRENT_USER
  USING ((((SELECT (<has principal> AND (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['lead', 'watcher']))))
        AND ("tasks"."owner_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint)
          OR "tasks"."reviewer_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint)
          OR "tasks"."team_id" = ANY(CAST((SELECT CAST(<principal> ->> '679955706e' AS bigint[])) AS bigint[]))))
      OR ((SELECT (<has principal> AND (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['member']))))
        AND ("tasks"."owner_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint)
          OR "tasks"."reviewer_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint)))
      OR ((SELECT <has principal>) AND "tasks"."team_id" = ANY(ARRAY(SELECT unnest(CAST(value AS bigint[]))
            FROM jsonb_each_text(<principal> -> 'db64298d4d')
            WHERE key IN ('admin', 'auditor', 'lead', 'watcher')))) OR ((SELECT <has principal>)
        AND "tasks"."team_id" = ANY(ARRAY(SELECT unnest(CAST(value AS bigint[]))
            FROM jsonb_each_text(<principal> -> 'db64298d4d')
            WHERE key IN ('member'))) AND ("tasks"."owner_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint)
          OR "tasks"."reviewer_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint)))
      OR ("gormown_filtered_e87b88c992386a9c99bdac4e86c0321a"() AND (SELECT 0) <> 0)
      OR ("tasks"."id" BETWEEN (SELECT CAST(CASE WHEN ((<has principal> AND (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['admin', 'auditor'])))
              OR (current_setting('gormown.mode', true) IN ('write', 'system') AND current_setting('gormown.until', true) IN ('', CAST(extract(epoch
                      FROM statement_timestamp()) AS text)) OR current_setting('gormown.principal', true) = '"system"'))
            THEN '-9223372036854775808' END AS bigint)) AND CAST('9223372036854775807' AS bigint))));
COMMENT ON POLICY gormown_select ON "tasks" IS 'gormown ad8a7fd174d13b3aa86f88d910be53df';
DROP POLICY IF EXISTS gormown_insert ON "tasks";
CREATE POLICY gormown_insert ON "tasks" FOR INSERT TO CURRENT_USER
  WITH CHECK ((((SELECT <has principal>) AND (((SELECT (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['blind', 'member'])))
            AND ("tasks"."owner_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint)
              OR "tasks"."reviewer_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint)))
          OR ((SELECT (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['lead'])))
            AND ("tasks"."owner_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint)
              OR "tasks"."reviewer_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint)
              OR "tasks"."team_id" = ANY(CAST((SELECT CAST(<principal> ->> '679955706e' AS bigint[])) AS bigint[]))))
          OR "tasks"."team_id" = ANY(ARRAY(SELECT unnest(CAST(value AS bigint[]))
              FROM jsonb_each_text(<principal> -> 'db64298d4d')
              WHERE key IN ('admin', 'lead'))) OR ("tasks"."team_id" = ANY(ARRAY(SELECT unnest(CAST(value AS bigint[]))
                FROM jsonb_each_text(<principal> -> 'db64298d4d')
                WHERE key IN ('blind', 'member'))) AND ("tasks"."owner_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint)
              OR "tasks"."reviewer_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint)))
          OR (SELECT (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['admin']))))
        AND (("tasks"."owner_id" IS NULL OR "tasks"."owner_id" = '0') OR "tasks"."owner_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint)
          OR "tasks"."team_id" = ANY(ARRAY(SELECT unnest(CAST(value AS bigint[]))
              FROM jsonb_each_text(<principal> -> 'db64298d4d')
              WHERE key IN ('admin', 'giver', 'lead'))) OR (SELECT (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['admin', 'giver', 'lead']))))
        AND (("tasks"."reviewer_id" IS NULL OR "tasks"."reviewer_id" = '0') OR "tasks"."reviewer_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint)
          OR "tasks"."team_id" = ANY(ARRAY(SELECT unnest(CAST(value AS bigint[]))
              FROM jsonb_each_text(<principal> -> 'db64298d4d')
              WHERE key IN ('admin', 'giver', 'lead'))) OR (SELECT (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['admin', 'giver', 'lead']))))
        AND (("tasks"."team_id" IS NULL OR "tasks"."team_id" = '0') OR "tasks"."team_id" = ANY(ARRAY(SELECT unnest(CAST(value AS bigint[]))
              FROM jsonb_each_text(<principal> -> 'db64298d4d')
              WHERE key IN ('admin', 'lead'))) OR ("tasks"."team_id" = ANY(ARRAY(SELECT unnest(CAST(value AS bigint[]))
                FROM jsonb_each_text(<principal> -> 'db64298d4d')
                WHERE key IN ('blind', 'member'))) AND ("tasks"."owner_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint)
              OR "tasks"."reviewer_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint)))
          OR "tasks"."team_id" = ANY(ARRAY(SELECT unnest(CAST(value AS bigint[]))
              FROM jsonb_each_text(<principal> -> 'db64298d4d')
              WHERE key IN ('admin'))) OR ("tasks"."team_id" = ANY(CAST((SELECT CAST(<principal> ->> '679955706e' AS bigint[])) AS bigint[]))
            AND ("tasks"."team_id" = ANY(ARRAY(SELECT unnest(CAST(value AS bigint[]))
                  FROM jsonb_each_text(<principal> -> 'db64298d4d')
                  WHERE key IN ('admin', 'lead'))) OR (SELECT (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['admin', 'lead'])))))
          OR (SELECT (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['admin']))))
        AND ((("tasks"."owner_id" IS NULL OR "tasks"."owner_id" = '0')) IS NOT TRUE
          OR (("tasks"."reviewer_id" IS NULL OR "tasks"."reviewer_id" = '0')) IS NOT TRUE
          OR (("tasks"."team_id" IS NULL OR "tasks"."team_id" = '0')) IS NOT TRUE))
      OR (SELECT (current_setting('gormown.mode', true) IN ('write', 'system')
          AND current_setting('gormown.until', true) IN ('', CAST(extract(epoch
                FROM statement_timestamp()) AS text)) OR current_setting('gormown.principal', true) = '"system"'))));
COMMENT ON POLICY gormown_insert ON "tasks" IS 'gormown 8a5100b853ac143e18d33dcf716c79da';
DROP POLICY IF EXISTS gormown_update ON "tasks";
CREATE POLICY gormown_update ON "tasks" FOR UPDATE TO CURRENT_USER
  USING ((((SELECT (<has principal> AND (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['blind', 'member']))))
        AND ("tasks"."owner_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint)
          OR "tasks"."reviewer_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint)))
      OR ((SELECT (<has principal> AND (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['lead']))))
        AND ("tasks"."owner_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint)
          OR "tasks"."reviewer_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint)
          OR "tasks"."team_id" = ANY(CAST((SELECT CAST(<principal> ->> '679955706e' AS bigint[])) AS bigint[]))))
      OR ((SELECT <has principal>) AND "tasks"."team_id" = ANY(ARRAY(SELECT unnest(CAST(value AS bigint[]))
            FROM jsonb_each_text(<principal> -> 'db64298d4d')
            WHERE key IN ('admin', 'lead')))) OR ((SELECT <has principal>) AND "tasks"."team_id" = ANY(ARRAY(SELECT unnest(CAST(value AS bigint[]))
            FROM jsonb_each_text(<principal> -> 'db64298d4d')
            WHERE key IN ('blind', 'member'))) AND ("tasks"."owner_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint)
          OR "tasks"."reviewer_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint)))
      OR ("gormown_filtered_e87b88c992386a9c99bdac4e86c0321a"() AND (SELECT 0) <> 0)
      OR ("tasks"."id" BETWEEN (SELECT CAST(CASE WHEN ((<has principal> AND (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['admin'])))
              OR (current_setting('gormown.mode', true) IN ('lock', 'system') AND current_setting('gormown.until', true) IN ('', CAST(extract(epoch
                      FROM statement_timestamp()) AS text)) OR current_setting('gormown.principal', true) = '"system"'))
            THEN '-9223372036854775808' END AS bigint)) AND CAST('9223372036854775807' AS bigint))))
  WITH CHECK (((SELECT ((current_setting('gormown.mode', true) IN ('lock')
            AND current_setting('gormown.until', true) IN ('', CAST(extract(epoch
                  FROM statement_timestamp()) AS text)))) IS NOT TRUE) AND (((SELECT (<has principal>
              AND ((jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['admin'])) OR (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['blind', 'member']))
                OR (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['lead'])) OR (jsonb_exists_any(<principal> -> 'b40b0dde6a', ARRAY['admin', 'lead']))
                OR (jsonb_exists_any(<principal> -> 'b40b0dde6a', ARRAY['blind', 'member'])))))
          AND (((SELECT (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['blind', 'member'])))
              AND ("tasks"."owner_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint)
                OR "tasks"."reviewer_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint)))
            OR ((SELECT (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['lead'])))
              AND ("tasks"."owner_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint)
                OR "tasks"."reviewer_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint)
                OR "tasks"."team_id" = ANY(CAST((SELECT CAST(<principal> ->> '679955706e' AS bigint[])) AS bigint[]))))
            OR "tasks"."team_id" = ANY(ARRAY(SELECT unnest(CAST(value AS bigint[]))
                FROM jsonb_each_text(<principal> -> 'db64298d4d')
                WHERE key IN ('admin', 'lead'))) OR ("tasks"."team_id" = ANY(ARRAY(SELECT unnest(CAST(value AS bigint[]))
                  FROM jsonb_each_text(<principal> -> 'db64298d4d')
                  WHERE key IN ('blind', 'member'))) AND ("tasks"."owner_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint)
                OR "tasks"."reviewer_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint)))
            OR (SELECT ((jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['admin', 'giver', 'lead']))
                OR (jsonb_exists_any(<principal> -> 'b40b0dde6a', ARRAY['admin', 'giver', 'lead']))
                OR (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['admin']))))))
        OR (SELECT (current_setting('gormown.mode', true) IN ('write', 'system')
            AND current_setting('gormown.until', true) IN ('', CAST(extract(epoch
                  FROM statement_timestamp()) AS text)) OR current_setting('gormown.principal', true) = '"system"')))));
COMMENT ON POLICY gormown_update ON "tasks" IS 'gormown a97b6403a28a807e250b4346f4755c4b';
DROP POLICY IF EXISTS gormown_delete ON "tasks";
CREATE POLICY gormown_delete ON "tasks" FOR DELETE TO CURRENT_USER
  USING ((((SELECT (<has principal> AND (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['blind', 'member']))))
        AND ("tasks"."owner_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint)
          OR "tasks"."reviewer_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint)))
      OR ((SELECT (<has principal> AND (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['lead']))))
        AND ("tasks"."owner_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint)
          OR "tasks"."reviewer_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint)
          OR "tasks"."team_id" = ANY(CAST((SELECT CAST(<principal> ->> '679955706e' AS bigint[])) AS bigint[]))))
      OR ((SELECT <has principal>) AND "tasks"."team_id" = ANY(ARRAY(SELECT unnest(CAST(value AS bigint[]))
            FROM jsonb_each_text(<principal> -> 'db64298d4d')
            WHERE key IN ('admin', 'lead')))) OR ((SELECT <has principal>) AND "tasks"."team_id" = ANY(ARRAY(SELECT unnest(CAST(value AS bigint[]))
            FROM jsonb_each_text(<principal> -> 'db64298d4d')
            WHERE key IN ('blind', 'member'))) AND ("tasks"."owner_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint)
          OR "tasks"."reviewer_id" = CAST((SELECT CAST(<principal> ->> '1b3b1bedb4' AS bigint)) AS bigint)))
      OR ("gormown_filtered_e87b88c992386a9c99bdac4e86c0321a"() AND (SELECT 0) <> 0)
      OR ("tasks"."id" BETWEEN (SELECT CAST(CASE WHEN ((<has principal> AND (jsonb_exists_any(<principal> -> 'b0d543ea28', ARRAY['admin'])))
              OR (current_setting('gormown.mode', true) IN ('system') AND current_setting('gormown.until', true) IN ('', CAST(extract(epoch
                      FROM statement_timestamp()) AS text)) OR current_setting('gormown.principal', true) = '"system"'))
            THEN '-9223372036854775808' END AS bigint)) AND CAST('9223372036854775807' AS bigint))));
COMMENT ON POLICY gormown_delete ON "tasks" IS 'gormown 2d2a806753ed82d309ce895de9bb8c3f';

DO E'DECLARE target record; policy text; BEGIN FOR target IN SELECT *
  FROM (WITH governed AS ( SELECT t.name, c.oid, c.relowner
      FROM unnest(CAST(E''{"\\\\"accounts\\\\"","\\\\"comments\\\\"","\\\\"labels\\\\"","\\\\"notes\\\\"","\\\\"posts\\\\"","\\\\"project_labels\\\\"","\\\\"projects\\\\"","\\\\"tasks\\\\""}'' AS text[])) AS t (name)
      JOIN pg_catalog.pg_class c ON c.oid = to_regclass(t.name) ), confined AS MATERIALIZED (
      SELECT DISTINCT r.oid
      FROM governed g JOIN pg_catalog.pg_policy p ON p.polrelid = g.oid AND p.polpermissive
      AND p.polname NOT IN (''gormown_select'', ''gormown_insert'', ''gormown_update'', ''gormown_delete'')
      AND g.relowner <> ALL (p.polroles) JOIN pg_catalog.pg_roles named ON named.oid = ANY (p.polroles)
      JOIN pg_catalog.pg_roles r ON pg_has_role(r.oid, named.oid, ''USAGE'')
      AND NOT pg_has_role(r.oid, g.relowner, ''USAGE'') ), trusted AS MATERIALIZED (
      SELECT g.oid AS relation, r.oid, r.rolname, r.oid = g.relowner AS owns
      FROM governed g JOIN pg_catalog.pg_roles r ON NOT r.rolsuper
      WHERE r.oid = g.relowner OR r.rolname !~ ''^pg_'' AND (has_any_column_privilege(r.oid, g.oid, ''SELECT, INSERT, UPDATE'')
        OR has_table_privilege(r.oid, g.oid, ''DELETE'')) AND NOT EXISTS (SELECT
        FROM confined c
        WHERE pg_has_role(c.oid, r.oid, ''USAGE'')) ) SELECT g.name, CASE WHEN NOT EXISTS
    (SELECT FROM confined) AND (has_any_column_privilege(''public'', g.oid, ''SELECT, INSERT, UPDATE'')
      OR has_table_privilege(''public'', g.oid, ''DELETE'')) THEN ''PUBLIC'' ELSE COALESCE((SELECT string_agg(quote_ident(t.rolname), '', ''
          ORDER BY t.rolname)
        FROM trusted t
        WHERE t.relation = g.oid AND (t.owns OR NOT EXISTS ( SELECT
            FROM pg_catalog.pg_auth_members m JOIN trusted above ON above.oid = m.roleid
            AND above.relation = g.oid
            WHERE m.member = t.oid AND pg_has_role(t.oid, above.oid, ''USAGE'')))), quote_ident(pg_get_userbyid(g.relowner))) END AS roles
    FROM governed g) AS lists
  WHERE name = ANY (CAST(E''{"\\\\"accounts\\\\"","\\\\"comments\\\\"","\\\\"labels\\\\"","\\\\"notes\\\\"","\\\\"posts\\\\"","\\\\"project_labels\\\\"","\\\\"projects\\\\"","\\\\"tasks\\\\""}'' AS text[])) LOOP FOREACH policy IN ARRAY ARRAY[''gormown_select'', ''gormown_insert'', ''gormown_update'', ''gormown_delete''] LOOP EXECUTE ''ALTER POLICY '' || policy || '' ON '' || target.name || '' TO '' || target.roles; END LOOP; END LOOP; END';

DO 'DECLARE unused text; BEGIN FOR unused IN SELECT CAST(CAST(f.oid AS regprocedure) AS text)
  FROM pg_catalog.pg_proc f
  WHERE f.proname ~ ''^(gormown_related_|gormown_filtered_)[0-9a-f]{32}$''
  AND pg_has_role(f.proowner, ''USAGE'') AND has_schema_privilege(f.pronamespace, ''USAGE'')
  AND NOT EXISTS ( SELECT
    FROM pg_catalog.pg_depend
    WHERE refclassid = CAST(''pg_catalog.pg_proc'' AS regclass) AND refobjid = f.oid)
  ORDER BY 1 LOOP EXECUTE ''DROP FUNCTION '' || unused; END LOOP; END';

-- gap: accounts (owner_id, unit_id, org_id): the assign rules for a change of owner, which compare the old row with the new
-- gap: accounts (owner_id, unit_id, org_id): ASSIGN at BUSINESSUNIT and ORGANIZATION, which asks the directory
-- gap: comments: a check on the new row that depends on which grant allowed the update
-- gap: notes (created_by_id): the createdby stamp, which the database does not write, and checks only in a new row
-- gap: notes (updated_by_id): the updatedby stamp, which the database does not write, and checks only in a new row
-- gap: notes (owning_user_id, owning_team_id): the assign rules for a change of owner, which compare the old row with the new
-- gap: posts (owner_id): the assign rules for a change of owner, which compare the old row with the new
-- gap: projects: who reads or writes the field Budget
-- gap: projects (owner_id, team_id): the assign rules for a change of owner, which compare the old row with the new
-- gap: tasks: who reads or writes the field Number
-- gap: tasks: who reads or writes the field Kind
-- gap: tasks (owner_id, reviewer_id, team_id): the assign rules for a change of owner, which compare the old row with the new
-- gap: tasks (deleted_at): that changing the soft-delete column needs delete
-- gap: tasks (project_id): that pointing a key at Project needs read on that row

-- == uninstall
DO E'DECLARE names text[] := ARRAY(SELECT t.name FROM unnest(CAST(E''{"\\\\"accounts\\\\"","\\\\"comments\\\\"","\\\\"labels\\\\"","\\\\"notes\\\\"","\\\\"posts\\\\"","\\\\"project_labels\\\\"","\\\\"projects\\\\"","\\\\"tasks\\\\""}'' AS text[])) AS t (name) JOIN pg_catalog.pg_class c ON c.oid = to_regclass(t.name) WHERE c.relkind IN (''r'', ''p'') AND pg_has_role(c.relowner, ''USAGE'')); deadline timestamptz := clock_timestamp() + interval ''5 seconds''; look interval := current_setting(''deadlock_timeout''); usual text := current_setting(''lock_timeout''); round integer := 0; began timestamptz; patience interval; give_up timestamptz; ms integer; wanted text; BEGIN LOOP round := round + 1; began := clock_timestamp(); BEGIN FOREACH wanted IN ARRAY names LOOP give_up := deadline; IF wanted <> names[1] THEN SELECT least(min(since), clock_timestamp()) + look * 0.75 INTO give_up FROM (SELECT CAST(to_jsonb(l) ->> ''waitstart'' AS timestamptz) AS since FROM pg_catalog.pg_locks l WHERE NOT l.granted) AS waits WHERE since > clock_timestamp() - look * 1.25; give_up := least(give_up, clock_timestamp() + patience); END IF; ms := floor(1000 * extract(epoch FROM give_up - clock_timestamp())); PERFORM set_config(''lock_timeout'', CAST(greatest(ms, 1) AS text), true); EXECUTE ''LOCK TABLE ONLY '' || wanted || '' IN ACCESS EXCLUSIVE MODE'' || CASE WHEN ms < 1 THEN '' NOWAIT'' ELSE '''' END; IF wanted = names[1] THEN patience := greatest(interval ''4 milliseconds'' * (round & -round), 2 * (clock_timestamp() - began)); END IF; END LOOP; EXIT; EXCEPTION WHEN lock_not_available THEN IF clock_timestamp() >= deadline THEN RAISE lock_not_available USING MESSAGE = ''lock timeout: the table '' || wanted || '' stayed in use; try again''; END IF; names := array_prepend(wanted, array_remove(names, wanted)); END; PERFORM pg_sleep(0.002 * random()); END LOOP; PERFORM set_config(''lock_timeout'', usual, true); END';

DROP POLICY IF EXISTS gormown_select ON "accounts";
DROP POLICY IF EXISTS gormown_insert ON "accounts";
DROP POLICY IF EXISTS gormown_update ON "accounts";
DROP POLICY IF EXISTS gormown_delete ON "accounts";
DO 'BEGIN IF NOT EXISTS (SELECT FROM pg_catalog.pg_policy WHERE polrelid = CAST(''"accounts"'' AS regclass)) THEN ALTER TABLE "accounts" DISABLE ROW LEVEL SECURITY, NO FORCE ROW LEVEL SECURITY; END IF; END';

DROP POLICY IF EXISTS gormown_select ON "comments";
DROP POLICY IF EXISTS gormown_insert ON "comments";
DROP POLICY IF EXISTS gormown_update ON "comments";
DROP POLICY IF EXISTS gormown_delete ON "comments";
DO 'BEGIN IF NOT EXISTS (SELECT FROM pg_catalog.pg_policy WHERE polrelid = CAST(''"comments"'' AS regclass)) THEN ALTER TABLE "comments" DISABLE ROW LEVEL SECURITY, NO FORCE ROW LEVEL SECURITY; END IF; END';

DROP POLICY IF EXISTS gormown_select ON "labels";
DROP POLICY IF EXISTS gormown_insert ON "labels";
DROP POLICY IF EXISTS gormown_update ON "labels";
DROP POLICY IF EXISTS gormown_delete ON "labels";
DO 'BEGIN IF NOT EXISTS (SELECT FROM pg_catalog.pg_policy WHERE polrelid = CAST(''"labels"'' AS regclass)) THEN ALTER TABLE "labels" DISABLE ROW LEVEL SECURITY, NO FORCE ROW LEVEL SECURITY; END IF; END';

DROP POLICY IF EXISTS gormown_select ON "notes";
DROP POLICY IF EXISTS gormown_insert ON "notes";
DROP POLICY IF EXISTS gormown_update ON "notes";
DROP POLICY IF EXISTS gormown_delete ON "notes";
DO 'BEGIN IF NOT EXISTS (SELECT FROM pg_catalog.pg_policy WHERE polrelid = CAST(''"notes"'' AS regclass)) THEN ALTER TABLE "notes" DISABLE ROW LEVEL SECURITY, NO FORCE ROW LEVEL SECURITY; END IF; END';

DROP POLICY IF EXISTS gormown_select ON "posts";
DROP POLICY IF EXISTS gormown_insert ON "posts";
DROP POLICY IF EXISTS gormown_update ON "posts";
DROP POLICY IF EXISTS gormown_delete ON "posts";
DO 'BEGIN IF NOT EXISTS (SELECT FROM pg_catalog.pg_policy WHERE polrelid = CAST(''"posts"'' AS regclass)) THEN ALTER TABLE "posts" DISABLE ROW LEVEL SECURITY, NO FORCE ROW LEVEL SECURITY; END IF; END';

DROP POLICY IF EXISTS gormown_select ON "project_labels";
DROP POLICY IF EXISTS gormown_insert ON "project_labels";
DROP POLICY IF EXISTS gormown_update ON "project_labels";
DROP POLICY IF EXISTS gormown_delete ON "project_labels";
DO 'BEGIN IF NOT EXISTS (SELECT FROM pg_catalog.pg_policy WHERE polrelid = CAST(''"project_labels"'' AS regclass)) THEN ALTER TABLE "project_labels" DISABLE ROW LEVEL SECURITY, NO FORCE ROW LEVEL SECURITY; END IF; END';

DROP POLICY IF EXISTS gormown_select ON "projects";
DROP POLICY IF EXISTS gormown_insert ON "projects";
DROP POLICY IF EXISTS gormown_update ON "projects";
DROP POLICY IF EXISTS gormown_delete ON "projects";
DO 'BEGIN IF NOT EXISTS (SELECT FROM pg_catalog.pg_policy WHERE polrelid = CAST(''"projects"'' AS regclass)) THEN ALTER TABLE "projects" DISABLE ROW LEVEL SECURITY, NO FORCE ROW LEVEL SECURITY; END IF; END';

DROP POLICY IF EXISTS gormown_select ON "tasks";
DROP POLICY IF EXISTS gormown_insert ON "tasks";
DROP POLICY IF EXISTS gormown_update ON "tasks";
DROP POLICY IF EXISTS gormown_delete ON "tasks";
DO 'BEGIN IF NOT EXISTS (SELECT FROM pg_catalog.pg_policy WHERE polrelid = CAST(''"tasks"'' AS regclass)) THEN ALTER TABLE "tasks" DISABLE ROW LEVEL SECURITY, NO FORCE ROW LEVEL SECURITY; END IF; END';

DO 'DECLARE unused text; BEGIN FOR unused IN SELECT CAST(CAST(f.oid AS regprocedure) AS text) FROM pg_catalog.pg_proc f WHERE f.proname ~ ''^(gormown_related_|gormown_filtered_)[0-9a-f]{32}$'' AND pg_has_role(f.proowner, ''USAGE'') AND has_schema_privilege(f.pronamespace, ''USAGE'') AND NOT EXISTS ( SELECT FROM pg_catalog.pg_depend WHERE refclassid = CAST(''pg_catalog.pg_proc'' AS regclass) AND refobjid = f.oid) ORDER BY 1 LOOP EXECUTE ''DROP FUNCTION '' || unused; END LOOP; END';



-- == require
DROP POLICY IF EXISTS gormown_select ON "posts";
CREATE POLICY gormown_select ON "posts" FOR SELECT TO CURRENT_USER
COMMENT ON POLICY gormown_select ON "posts" IS 'gormown 027619d8f8219c409aca76dbcc7a70fd';
DROP POLICY IF EXISTS gormown_insert ON "posts";
CREATE POLICY gormown_insert ON "posts" FOR INSERT TO CURRENT_USER
COMMENT ON POLICY gormown_insert ON "posts" IS 'gormown 7c873388181c265a929c8dc78ef62da7';
DROP POLICY IF EXISTS gormown_update ON "posts";
CREATE POLICY gormown_update ON "posts" FOR UPDATE TO CURRENT_USER
COMMENT ON POLICY gormown_update ON "posts" IS 'gormown 19f1514b63b96351a4bd8921755660df';
DROP POLICY IF EXISTS gormown_delete ON "posts";
CREATE POLICY gormown_delete ON "posts" FOR DELETE TO CURRENT_USER
COMMENT ON POLICY gormown_delete ON "posts" IS 'gormown 12d948c829db39d9d141903c6887cc3d';
-- gap: posts (owner_id): the assign rules for a change of owner, which compare the old row with the new

-- == check
DROP POLICY IF EXISTS gormown_select ON "posts";
CREATE POLICY gormown_select ON "posts" FOR SELECT TO CURRENT_USER
COMMENT ON POLICY gormown_select ON "posts" IS 'gormown 39fd02c3f6da22e9d460cef49c89cee0';
DROP POLICY IF EXISTS gormown_insert ON "posts";
CREATE POLICY gormown_insert ON "posts" FOR INSERT TO CURRENT_USER
COMMENT ON POLICY gormown_insert ON "posts" IS 'gormown 6d7aa07ea74e72c3001b07eea009c528';
DROP POLICY IF EXISTS gormown_update ON "posts";
CREATE POLICY gormown_update ON "posts" FOR UPDATE TO CURRENT_USER
COMMENT ON POLICY gormown_update ON "posts" IS 'gormown 8c316eff3f37438966cb1c4927c4a015';
DROP POLICY IF EXISTS gormown_delete ON "posts";
CREATE POLICY gormown_delete ON "posts" FOR DELETE TO CURRENT_USER
COMMENT ON POLICY gormown_delete ON "posts" IS 'gormown dde9be51674d7b5ea49860d204f7755c';
-- gap: posts (owner_id): the assign rules for a change of owner, which compare the old row with the new

-- == rls
DROP POLICY IF EXISTS gormown_select ON "posts";
CREATE POLICY gormown_select ON "posts" FOR SELECT TO CURRENT_USER
COMMENT ON POLICY gormown_select ON "posts" IS 'gormown d3ed35cda0f79fcdac47ef649956a599';
DROP POLICY IF EXISTS gormown_insert ON "posts";
CREATE POLICY gormown_insert ON "posts" FOR INSERT TO CURRENT_USER
COMMENT ON POLICY gormown_insert ON "posts" IS 'gormown 7fe345195782dd678a102fa87e11a342';
DROP POLICY IF EXISTS gormown_update ON "posts";
CREATE POLICY gormown_update ON "posts" FOR UPDATE TO CURRENT_USER
COMMENT ON POLICY gormown_update ON "posts" IS 'gormown 81ce68276925e75185cbae5b97066c72';
DROP POLICY IF EXISTS gormown_delete ON "posts";
CREATE POLICY gormown_delete ON "posts" FOR DELETE TO CURRENT_USER
COMMENT ON POLICY gormown_delete ON "posts" IS 'gormown 95b1ab0827d4f92882ebf93784a2e775';
-- gap: posts (owner_id): the assign rules for a change of owner, which compare the old row with the new

-- == public
DROP POLICY IF EXISTS gormown_select ON "posts";
CREATE POLICY gormown_select ON "posts" FOR SELECT TO CURRENT_USER
COMMENT ON POLICY gormown_select ON "posts" IS 'gormown 6dff105e49cf3e2a941334b7d06fd3f7';
DROP POLICY IF EXISTS gormown_insert ON "posts";
CREATE POLICY gormown_insert ON "posts" FOR INSERT TO CURRENT_USER
COMMENT ON POLICY gormown_insert ON "posts" IS 'gormown 9a0f1321a7a13687835ec698dfa67112';
DROP POLICY IF EXISTS gormown_update ON "posts";
CREATE POLICY gormown_update ON "posts" FOR UPDATE TO CURRENT_USER
COMMENT ON POLICY gormown_update ON "posts" IS 'gormown bbc6583b58cabf3800669c0d5460b5ea';
DROP POLICY IF EXISTS gormown_delete ON "posts";
CREATE POLICY gormown_delete ON "posts" FOR DELETE TO CURRENT_USER
COMMENT ON POLICY gormown_delete ON "posts" IS 'gormown f49626fed300023aaf80e381fa7a8083';
-- gap: posts (owner_id): the assign rules for a change of owner, which compare the old row with the new

-- == fields
DROP POLICY IF EXISTS gormown_select ON "posts";
CREATE POLICY gormown_select ON "posts" FOR SELECT TO CURRENT_USER
COMMENT ON POLICY gormown_select ON "posts" IS 'gormown 39fd02c3f6da22e9d460cef49c89cee0';
DROP POLICY IF EXISTS gormown_insert ON "posts";
CREATE POLICY gormown_insert ON "posts" FOR INSERT TO CURRENT_USER
COMMENT ON POLICY gormown_insert ON "posts" IS 'gormown 08283bcaaa3e840f833581bb47562582';
DROP POLICY IF EXISTS gormown_update ON "posts";
CREATE POLICY gormown_update ON "posts" FOR UPDATE TO CURRENT_USER
COMMENT ON POLICY gormown_update ON "posts" IS 'gormown 69dea0272f55493adbc2b8cde0863716';
DROP POLICY IF EXISTS gormown_delete ON "posts";
CREATE POLICY gormown_delete ON "posts" FOR DELETE TO CURRENT_USER
COMMENT ON POLICY gormown_delete ON "posts" IS 'gormown dde9be51674d7b5ea49860d204f7755c';
-- gap: posts: who reads or writes the field Price
-- gap: posts (owner_id): the assign rules for a change of owner, which compare the old row with the new

-- == actions without list
DROP POLICY IF EXISTS gormown_select ON "posts";
CREATE POLICY gormown_select ON "posts" FOR SELECT TO CURRENT_USER
COMMENT ON POLICY gormown_select ON "posts" IS 'gormown becab4aaf7218cb57944ac1dc31e7a38';
DROP POLICY IF EXISTS gormown_insert ON "posts";
CREATE POLICY gormown_insert ON "posts" FOR INSERT TO CURRENT_USER
COMMENT ON POLICY gormown_insert ON "posts" IS 'gormown 9a0f1321a7a13687835ec698dfa67112';
DROP POLICY IF EXISTS gormown_update ON "posts";
CREATE POLICY gormown_update ON "posts" FOR UPDATE TO CURRENT_USER
COMMENT ON POLICY gormown_update ON "posts" IS 'gormown 16c6f588442694694786b6b707f1a107';
DROP POLICY IF EXISTS gormown_delete ON "posts";
CREATE POLICY gormown_delete ON "posts" FOR DELETE TO CURRENT_USER
COMMENT ON POLICY gormown_delete ON "posts" IS 'gormown f49626fed300023aaf80e381fa7a8083';
-- gap: posts (owner_id): the assign rules for a change of owner, which compare the old row with the new
-- gap: posts: the action list, which depends on the form of the query

-- == a field denied
DROP POLICY IF EXISTS gormown_select ON "posts";
CREATE POLICY gormown_select ON "posts" FOR SELECT TO CURRENT_USER
COMMENT ON POLICY gormown_select ON "posts" IS 'gormown 39fd02c3f6da22e9d460cef49c89cee0';
DROP POLICY IF EXISTS gormown_insert ON "posts";
CREATE POLICY gormown_insert ON "posts" FOR INSERT TO CURRENT_USER
COMMENT ON POLICY gormown_insert ON "posts" IS 'gormown 08283bcaaa3e840f833581bb47562582';
DROP POLICY IF EXISTS gormown_update ON "posts";
CREATE POLICY gormown_update ON "posts" FOR UPDATE TO CURRENT_USER
COMMENT ON POLICY gormown_update ON "posts" IS 'gormown 69dea0272f55493adbc2b8cde0863716';
DROP POLICY IF EXISTS gormown_delete ON "posts";
CREATE POLICY gormown_delete ON "posts" FOR DELETE TO CURRENT_USER
COMMENT ON POLICY gormown_delete ON "posts" IS 'gormown dde9be51674d7b5ea49860d204f7755c';
-- gap: posts: who reads or writes the field Price
-- gap: posts (owner_id): the assign rules for a change of owner, which compare the old row with the new

-- == only a field allowed
DROP POLICY IF EXISTS gormown_select ON "posts";
CREATE POLICY gormown_select ON "posts" FOR SELECT TO CURRENT_USER
COMMENT ON POLICY gormown_select ON "posts" IS 'gormown 400f68eef936be1185ba9962d3d301f1';
DROP POLICY IF EXISTS gormown_insert ON "posts";
CREATE POLICY gormown_insert ON "posts" FOR INSERT TO CURRENT_USER
COMMENT ON POLICY gormown_insert ON "posts" IS 'gormown 9a0f1321a7a13687835ec698dfa67112';
DROP POLICY IF EXISTS gormown_update ON "posts";
CREATE POLICY gormown_update ON "posts" FOR UPDATE TO CURRENT_USER
COMMENT ON POLICY gormown_update ON "posts" IS 'gormown 0f1cd34559c3abf99f9b1f238c9d4d30';
DROP POLICY IF EXISTS gormown_delete ON "posts";
CREATE POLICY gormown_delete ON "posts" FOR DELETE TO CURRENT_USER
COMMENT ON POLICY gormown_delete ON "posts" IS 'gormown f49626fed300023aaf80e381fa7a8083';
-- gap: posts: who reads or writes the field ID
-- gap: posts: who reads or writes the field OwnerID
-- gap: posts: who reads or writes the field Status
-- gap: posts: who reads or writes the field Score
-- gap: posts: who reads or writes the field Price
-- gap: posts: who reads or writes the field Pinned
-- gap: posts: who reads or writes the field Tags
-- gap: posts: who reads or writes the field DueAt
-- gap: posts (owner_id): the assign rules for a change of owner, which compare the old row with the new

-- == every condition
DROP POLICY IF EXISTS gormown_select ON "posts";
CREATE POLICY gormown_select ON "posts" FOR SELECT TO CURRENT_USER
COMMENT ON POLICY gormown_select ON "posts" IS 'gormown 31f453711721bd487e32f2021e065b3a';
DROP POLICY IF EXISTS gormown_insert ON "posts";
CREATE POLICY gormown_insert ON "posts" FOR INSERT TO CURRENT_USER
COMMENT ON POLICY gormown_insert ON "posts" IS 'gormown 9a0f1321a7a13687835ec698dfa67112';
DROP POLICY IF EXISTS gormown_update ON "posts";
CREATE POLICY gormown_update ON "posts" FOR UPDATE TO CURRENT_USER
COMMENT ON POLICY gormown_update ON "posts" IS 'gormown bbc6583b58cabf3800669c0d5460b5ea';
DROP POLICY IF EXISTS gormown_delete ON "posts";
CREATE POLICY gormown_delete ON "posts" FOR DELETE TO CURRENT_USER
COMMENT ON POLICY gormown_delete ON "posts" IS 'gormown f49626fed300023aaf80e381fa7a8083';
-- gap: posts (owner_id): the assign rules for a change of owner, which compare the old row with the new
