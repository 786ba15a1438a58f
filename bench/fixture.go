package main

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/google/uuid"
	"gorm.io/gorm"

	"github.com/gormown/gormown"
)

// fixture reads and writes past all sides, to set up their calls and to judge them.
type fixture struct {
	*database
	db       *gorm.DB
	projects map[uuid.UUID]*Project
}

func newFixture(ctx context.Context, d *database) (*fixture, error) {
	db, err := d.gorm(d.admin)
	if err != nil {
		return nil, err
	}
	f := &fixture{d, db.WithContext(ctx), map[uuid.UUID]*Project{}}
	var projects []*Project
	err = f.db.Find(&projects).Error
	for _, p := range projects {
		f.projects[p.ID] = p
	}
	return f, err
}

// perOwner returns the newest tasks of the caller, and of each of their first teams.
func (f *fixture) perOwner(c *caller, teams, limit int) (tasks []Task, err error) {
	add := func(column string, owner uuid.UUID) {
		var some []Task
		err = errors.Join(err, f.db.Where(column+" = ?", owner).Order(newestFirst).Limit(limit).Find(&some).Error)
		tasks = append(tasks, some...)
	}
	add("owning_user_id", c.user)
	for _, team := range c.teams[:min(teams, len(c.teams))] {
		add("owning_team_id", team)
	}
	if err == nil && len(tasks) == 0 {
		err = errors.New("a caller sees no task")
	}
	return tasks, err
}

// newest merges the caller's list in memory, so it shares no query with any side.
func (f *fixture) newest(c *caller, with relation) ([]Task, error) {
	tasks, err := f.perOwner(c, len(c.teams), listLength)
	slices.SortFunc(tasks, func(a, b Task) int { return b.CreatedAt.Compare(a.CreatedAt) })
	tasks = slices.CompactFunc(tasks, func(a, b Task) bool { return a.ID == b.ID })
	tasks = tasks[:min(listLength, len(tasks))]
	for i, t := range tasks {
		if p := f.projects[*t.ProjectID]; with != alone && c.sees(p.BaseEntity) {
			tasks[i].Project = p
		}
	}
	return tasks, err
}

func (f *fixture) count(c *caller) (n int64, err error) {
	err = f.db.Raw(`SELECT (SELECT count(*) FROM tasks WHERE owning_team_id IN @teams)
		+ (SELECT count(*) FROM tasks WHERE owning_user_id = @user AND owning_team_id NOT IN @teams)`,
		map[string]any{"teams": c.teams, "user": c.user}).Scan(&n).Error
	return n, err
}

// foreign returns a task that the caller cannot see.
func (f *fixture) foreign(c *caller) (task Task, err error) {
	err = f.db.Where("owning_team_id = ? AND owning_user_id <> ?", teamID.of(firstOldTeam), c.user).Take(&task).Error
	return task, err
}

// checkScratch compares the rows that writes have left with the wanted ones, and removes them.
func (f *fixture) checkScratch(ctx context.Context, want []Task) error {
	var got []Task
	if err := f.db.Where("created_at >= ?", scratchFrom).Order("title").Find(&got).Error; err != nil {
		return err
	}
	return errors.Join(sameTasks(got, want), f.clearScratch(ctx))
}

var started = time.Now().Truncate(time.Second)

// flatBase is a BaseEntity that == can compare. All times since the start of the run are
// alike, and so are all generated keys.
type flatBase struct {
	ID, User, Team, CreatedBy, UpdatedBy uuid.UUID
	Created, Updated                     int64
}

type flatTask struct {
	Base, Project      flatBase
	ProjectID          uuid.UUID
	Title, ProjectName string
	Budget             int
}

// generatedKey stands for any key of version 7.
var generatedKey = uuid.UUID{6: 0x70, 8: 0x80}

func orZero(id *uuid.UUID) uuid.UUID {
	if id == nil {
		return uuid.Nil
	}
	return *id
}

func flattenBase(b gormown.BaseEntity) flatBase {
	if b.ID.Version() == generatedKey.Version() {
		b.ID = generatedKey
	}
	return flatBase{
		b.ID, orZero(b.OwningUserID), orZero(b.OwningTeamID), orZero(b.CreatedByID), orZero(b.UpdatedByID),
		min(b.CreatedAt.Unix(), started.Unix()), min(b.UpdatedAt.Unix(), started.Unix()),
	}
}

func flatten(t Task) flatTask {
	flat := flatTask{Base: flattenBase(t.BaseEntity), ProjectID: orZero(t.ProjectID), Title: t.Title, Budget: t.Budget}
	if t.Project != nil {
		flat.Project, flat.ProjectName = flattenBase(t.Project.BaseEntity), t.Project.Name
	}
	return flat
}

func sameTasks(got, want []Task) error {
	if len(got) != len(want) {
		return fmt.Errorf("got %d rows, want %d", len(got), len(want))
	}
	for i := range got {
		if g, w := flatten(got[i]), flatten(want[i]); g != w {
			return fmt.Errorf("row %d is %+v, want %+v", i, g, w)
		}
	}
	return nil
}
