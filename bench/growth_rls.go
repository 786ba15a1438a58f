package main

import (
	"context"
	"errors"
	"fmt"
	"log"
	"os"
	"reflect"
	"regexp"
	"strconv"
	"time"

	"gorm.io/gorm"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/growthtest"
	"github.com/gormown/gormown/pgrls"
)

// rlsChains is the number of rows on each level. The caller owns one in a hundred.
const rlsChains = 2000

// rlsScene is a policy whose last model is measured.
type rlsScene struct {
	name   string
	config gormown.Config
}

func rlsScenes(quick bool) (scenes []rlsScene) {
	depths, roleCounts := []int{1, 2, 3, 4, 5, 6, 8, 12}, []int{200, 2000}
	if quick {
		depths, roleCounts = []int{4}, []int{40}
	}
	for _, depth := range depths {
		scenes = append(scenes, rlsScene{fmt.Sprint("parents/", depth), growthtest.Ladder{Depth: depth, Isolated: true}.Config()})
	}
	for _, count := range roleCounts {
		config := growthtest.Ladder{}.Config()
		for i := range count {
			name := fmt.Sprint("role", i)
			config.Policy.Roles = append(config.Policy.Roles, gormown.Role{Name: name, Rules: []gormown.Rule{
				{Entity: growthtest.Entity(0), Allow: []string{"create", "read", "update", "delete"}, Where: gormown.Where("Note", gormown.OpEq, name)},
			}})
		}
		scenes = append(scenes, rlsScene{fmt.Sprint("roles/", count), config})
	}
	return scenes
}

func rlsSceneNames(quick bool) (names []string) {
	for _, scene := range rlsScenes(quick) {
		names = append(names, scene.name)
	}
	return names
}

// benchmarkRLSGrowth runs all that is selected on PostgreSQL.
func benchmarkRLSGrowth(ctx context.Context, o options, d *database, r *report) error {
	var rows [][]string
	for _, scene := range rlsScenes(o.quick) {
		if !o.run.MatchString(scene.name) {
			continue
		}
		log.Printf("%s: %s", d.dialect, scene.name)
		cells, err := scene.measure(ctx, d, o.dsn == "")
		if err != nil {
			return fmt.Errorf("%s: %w", scene.name, err)
		}
		rows = append(rows, append([]string{scene.name}, cells...))
	}
	r.table(d.title+": pgrls with many parents and roles",
		[]string{"policy", "Install", "kB of SQL", "first Save", "the server's MB for it", "later Save", "get by key", "count"}, rows)
	return nil
}

// measure installs the scene's policies and makes the calls. The server's memory can be read only if it is local.
func (s rlsScene) measure(ctx context.Context, d *database, local bool) (cells []string, err error) {
	depth := len(s.config.Models) - 1
	if _, err := growthtest.Load(func() (*gorm.DB, error) { return d.gorm(d.admin) }, false, depth, rlsChains); err != nil {
		return nil, err
	}
	owner, err := d.gorm(d.admin, gormown.New(s.config))
	if err != nil {
		return nil, err
	}
	start := time.Now()
	plan, err := pgrls.Install(ctx, owner)
	if err != nil {
		return nil, err
	}
	cells = []string{duration(time.Since(start)), strconv.Itoa(len(plan.SQL) / 1000)}
	defer func() { err = errors.Join(err, pgrls.Uninstall(ctx, owner)) }()

	pool := d.connect(generatedRole)
	pool.SetMaxOpenConns(1)
	db, err := d.gorm(pool, gormown.New(s.config))
	if err == nil {
		err = pgrls.Enable(ctx, db, pgrls.Options{})
	}
	if err != nil {
		return nil, err
	}
	db = db.WithContext(gormown.WithPrincipal(ctx, gormown.Principal{UserID: 1, OrganizationID: 1, Roles: []string{"member", "role7"}}))
	model := reflect.TypeOf(s.config.Models[depth]).Elem()
	row := reflect.New(model).Interface()
	if err := owner.WithContext(gormown.AsSystem(ctx, "benchmark")).Take(row, 1).Error; err != nil {
		return nil, err
	}
	save := func() error { return expectRows(1, db.Save(row)) }

	d.reconnect() // so that the server has read no policy yet
	var process int
	if err := pool.QueryRowContext(ctx, "SELECT pg_backend_pid()").Scan(&process); err != nil {
		return nil, err
	}
	before, memory := peakMemory(process), "unknown"
	first, err := medianOf(1, save)
	if err != nil {
		return nil, err
	}
	if local && before > 0 {
		memory = strconv.Itoa((peakMemory(process) - before) / 1000)
	}
	cells = append(cells, duration(first), memory)
	for _, call := range []func() error{
		save,
		func() error { return expectRows(1, db.Take(reflect.New(model).Interface(), 1)) },
		func() error {
			var n int64
			if err := db.Table(growthtest.Table(depth)).Count(&n).Error; err != nil || n == rlsChains/100 {
				return err
			}
			return fmt.Errorf("counted %d, want %d", n, rlsChains/100)
		},
	} {
		took, err := medianOf(15, call) // PostgreSQL plans the first five anew
		if err != nil {
			return nil, err
		}
		cells = append(cells, duration(took))
	}
	return cells, nil
}

func expectRows(want int64, result *gorm.DB) error {
	if result.Error == nil && result.RowsAffected != want {
		return fmt.Errorf("got %d rows, want %d", result.RowsAffected, want)
	}
	return result.Error
}

func medianOf(calls int, call func() error) (time.Duration, error) {
	times := make([]time.Duration, calls)
	for i := range times {
		start := time.Now()
		if err := call(); err != nil {
			return 0, err
		}
		times[i] = time.Since(start)
	}
	return median(times), nil
}

var peakLine = regexp.MustCompile(`VmHWM:\s*(\d+) kB`)

// peakMemory returns the most kB that a process has had resident, or 0 where Linux does not tell.
func peakMemory(process int) int {
	status, err := os.ReadFile(fmt.Sprintf("/proc/%d/status", process))
	match := peakLine.FindSubmatch(status)
	if err != nil || match == nil {
		return 0
	}
	peak, _ := strconv.Atoi(string(match[1]))
	return peak
}
