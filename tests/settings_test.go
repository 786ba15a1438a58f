package tests

import (
	"testing"

	"github.com/stretchr/testify/require"
	"gorm.io/gorm"

	"github.com/gormown/gormown"
)

// allowedRows proves the rows of docs/coverage.md that are about PostgreSQL's settings and locks.
var allowedRows = map[string]func(*testing.T, *world){
	"SET LOCAL of planner, timeout and index settings": func(t *testing.T, w *world) {
		changesSettings(t, w, func(tx *gorm.DB, name, value string) error {
			return tx.Exec("SET LOCAL " + name + " = '" + value + "'").Error
		})
	},
	"set_config('name', value, true) with those names": func(t *testing.T, w *world) {
		changesSettings(t, w, func(tx *gorm.DB, name, value string) error {
			return tx.Exec("SELECT set_config('"+name+"', ?, true)", value).Error
		})
	},
	"advisory locks": takesAdvisoryLocks,
}

func changesSettings(t *testing.T, w *world, set func(tx *gorm.DB, name, value string) error) {
	require.NoError(t, w.as(shopBuyer).Transaction(func(tx *gorm.DB) error {
		for name, value := range map[string]string{
			"enable_seqscan": "off", "Random_Page_Cost": "1.5", "jit": "off", "jit_above_cost": "7", "work_mem": "9MB", "plan_cache_mode": "force_custom_plan",
			"max_parallel_workers_per_gather": "1", "min_parallel_table_scan_size": "1MB", "statement_timeout": "50s",
			"hnsw.ef_search": "99", "ivfflat.probes": "9", "pg_trgm.word_similarity_threshold": "0.4",
		} {
			require.NoError(t, set(tx, name, value), name)
			var shown string
			require.NoError(t, tx.Raw("SHOW "+name).Scan(&shown).Error)
			require.Equal(t, value, shown)
		}
		return nil
	}))
}

func takesAdvisoryLocks(t *testing.T, w *world) {
	require.NoError(t, w.as(shopBuyer).Transaction(func(tx *gorm.DB) error {
		held := func() (count int) {
			require.NoError(t, tx.WithContext(groveSystem).Raw("SELECT count(*) FROM pg_locks WHERE locktype = 'advisory' AND pid = pg_backend_pid()").Scan(&count).Error)
			return count
		}
		var pid int
		require.NoError(t, tx.Raw("SELECT pg_backend_pid()").Scan(&pid).Error)
		for i, form := range []string{"lock", "lock_shared", "xact_lock", "xact_lock_shared"} {
			var got bool
			require.NoError(t, tx.Exec("SELECT pg_advisory_"+form+"(?, ?)", pid, i).Error)
			require.NoError(t, tx.Raw("SELECT pg_try_advisory_"+form+"(?, ?)", pid, 10+i).Scan(&got).Error)
			require.True(t, got)
		}
		require.Equal(t, 8, held())
		require.NoError(t, tx.Exec("SELECT pg_advisory_unlock(?, 0), pg_advisory_unlock_shared(?, 1)", pid, pid).Error)
		require.Equal(t, 6, held())
		require.NoError(t, tx.Exec("SELECT pg_advisory_unlock_all()").Error)
		require.Equal(t, 4, held())
		return nil
	}))
}

func otherSettingsAreRefused(t *testing.T, w *world) {
	for _, text := range []string{
		"SET LOCAL ROLE postgres", "SET LOCAL SESSION AUTHORIZATION postgres", "SET LOCAL search_path = public", "SET LOCAL SCHEMA 'public'",
		"SET LOCAL row_security = off", "SET LOCAL standard_conforming_strings = off", "SET LOCAL NAMES 'SJIS'", "SET LOCAL gormown.mode = 'system'",
		`SET LOCAL "gormown.x_cost" = 1`, "SET LOCAL gormown.x_cost = 1", "SET LOCAL enable_x.y = 1", "SET LOCAL jit_dump_bitcode = on",
		"SET enable_seqscan = off", "SET SESSION hnsw.ef_search = 9", "RESET ALL",
		"SELECT set_config('role', 'postgres', true)", "SELECT set_config('gormown.mode', 'system', true)", "SELECT pg_catalog.set_config('search_path', '', true)",
		"SELECT set_config('jit', 'off', false)", "SELECT set_config('jit', 'off', NOT true)", "SELECT set_config('jit' || '', 'off', true)",
		"SELECT set_config('enable_'\n'x', 'off', true)", `SELECT set_config(E'enable_\x2e', 'off', true)`, "SELECT set_config(lower('jit'), 'off', true)",
		"SELECT set_config('jit', set_config('role', 'postgres', true), true)", "SELECT set_config('application_name', (SELECT 'x' FROM shop_strays), true)",
	} {
		if w.dialect == "postgres" || text[:3] == "SET" {
			require.ErrorIs(t, w.as(shopBuyer).Exec(text).Error, gormown.ErrUnscopable, text)
		}
	}
}
