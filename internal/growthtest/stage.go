package growthtest

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"reflect"
	"runtime"
	"slices"
	"time"

	"gorm.io/gorm"

	"github.com/gormown/gormown"
)

// Cost is what one call takes.
type Cost struct {
	Sent
	Time time.Duration
	// Allocated counts bytes.
	Allocated, Allocations int
}

// Stage is a handle with a scene's policy.
type Stage struct {
	Scene
	// Start is the cost of db.Use.
	Start Cost

	data     *Data
	governed *gorm.DB
	plugin   *gormown.Plugin
	meter    *meter
	level    int
	table    string
	model    reflect.Type
}

// Stage opens a new handle. Its first call of each kind compiles the policy.
func (d *Data) Stage(scene Scene) (*Stage, error) {
	level := len(scene.config.Models) - 1
	s := &Stage{Scene: scene, data: d, level: level, table: Table(level), model: reflect.TypeOf(scene.config.Models[level]).Elem()}
	var err error
	if s.governed, err = d.open(); err != nil {
		return nil, err
	}
	if s.meter, err = attach(s.governed); err != nil {
		return nil, err
	}
	s.Start = s.measure(func() {
		s.plugin = gormown.New(scene.config)
		err = s.governed.Use(s.plugin)
	})
	return s, err
}

func (s *Stage) measure(call func()) (c Cost) {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	start := time.Now()
	c.Sent = s.meter.during(call)
	c.Time = time.Since(start)
	runtime.ReadMemStats(&after)
	c.Allocated, c.Allocations = int(after.TotalAlloc-before.TotalAlloc), int(after.Mallocs-before.Mallocs)
	return c
}

// Run makes a call with a new context, as a request would. It fails unless the answer
// and the stored rows are as they should be, and it puts the rows back.
func (s *Stage) Run(ctx context.Context, c Call) (Cost, error) {
	return s.run(c, func() context.Context { return gormown.WithPrincipal(ctx, s.caller) })
}

// RunAs is Run for whoever a context names, with the outcome that the scene's caller should get.
func (s *Stage) RunAs(ctx context.Context, c Call) (Cost, error) {
	return s.run(c, func() context.Context { return ctx })
}

func (s *Stage) run(c Call, as func() context.Context) (Cost, error) {
	var wrong error
	call := func() { wrong = c.run(s, s.governed.WithContext(as())) }
	if c.leaves == nil {
		cost := s.measure(call)
		return cost, wrong
	}
	before, err := s.stored()
	if err != nil {
		return Cost{}, err
	}
	cost := s.measure(call)
	after, err := s.stored()
	if err != nil {
		return cost, err
	}
	want := maps.Clone(before)
	if c.leaves(s, want); wrong == nil && !maps.Equal(want, after) {
		wrong = fmt.Errorf("the rows are %v, and should be %v", after, want)
	}
	return cost, errors.Join(wrong, s.restore(before, after))
}

// state is what the calls can change in a row.
type state struct {
	ID, UpID     int64
	Note, Secret string
	Deleted      bool
}

func (s *Stage) upColumn() string {
	if s.level == 0 {
		return "id"
	}
	return "up_id"
}

// stored returns the rows that any call aims at.
func (s *Stage) stored() (map[int64]state, error) {
	var rows []state
	err := s.data.plain.Table(s.table).Select("id, note, secret, deleted_at IS NOT NULL AS deleted, "+s.upColumn()+" AS up_id").
		Where("id IN ?", []int64{own, alsoOwn, shown, abroad, foreign, added}).Scan(&rows).Error
	byID := map[int64]state{}
	for _, row := range rows {
		byID[row.ID] = row
	}
	return byID, err
}

func (s *Stage) restore(before, after map[int64]state) error {
	for id, row := range after {
		var err error
		if old, existed := before[id]; !existed {
			err = s.data.plain.Exec("DELETE FROM "+s.table+" WHERE id = ?", id).Error
		} else if old != row {
			err = s.data.plain.Exec("UPDATE "+s.table+" SET note = ?, secret = ?, deleted_at = NULL, "+s.upColumn()+" = ? WHERE id = ?", old.Note, old.Secret, old.UpID, id).Error
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// readable returns the caller's rows as they should see them, in the order of their keys.
func (s *Stage) readable() (rows []Row) {
	ids := slices.Clone(s.shown)
	for id := int64(own); id <= s.data.chains; id += users {
		ids = append(ids, id)
	}
	slices.Sort(ids)
	for _, id := range ids {
		rows = append(rows, s.seen(id))
	}
	return rows
}

// seen has only the key and the Secret.
func (s *Stage) seen(id int64) Row {
	if s.hidden && id%users != own {
		return Row{ID: id}
	}
	return Row{ID: id, Secret: "secret"}
}
