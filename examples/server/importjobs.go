package main

import (
	"context"
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/google/uuid"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/sheets"
	"github.com/gormown/gormown/store"
)

const (
	maxRunningImports = 4
	keptImports       = 64
	maxImportTime     = 10 * time.Minute
)

// importProgress counts rows. Total is 0 while the file is being read.
type importProgress struct{ Done, Total atomic.Int64 }

// importJob is one upload. Its report and err may be read once done is closed.
type importJob struct {
	id       uuid.UUID
	owner    string
	form     url.Values
	started  time.Time
	stop     context.CancelFunc
	progress importProgress
	done     chan struct{}
	report   sheets.Report
	err      error
}

func (j *importJob) running() bool {
	select {
	case <-j.done:
		return false
	default:
		return true
	}
}

// importJobs runs the imports of this process, and keeps the latest, so that a form that is sent again gets its first answer.
type importJobs struct {
	mu   sync.Mutex
	jobs []*importJob // the oldest first
	// horizon is the time before which a form may have started a job that is no longer known.
	horizon time.Time
}

type importFunc func(ctx context.Context, progress *importProgress) (sheets.Report, error)

func newImportJobs() *importJobs { return &importJobs{horizon: time.Now().Truncate(time.Millisecond)} }

func callerID(ctx context.Context) string {
	caller, _ := gormown.PrincipalFrom(ctx)
	return store.ID(caller.UserID)
}

// start runs an import as the caller, unless one with this submission's id is running or has succeeded.
func (all *importJobs) start(ctx context.Context, id uuid.UUID, form url.Values, run importFunc) (job *importJob, again bool, err error) {
	all.mu.Lock()
	defer all.mu.Unlock()
	if i := all.index(ctx, id); i >= 0 {
		if earlier := all.jobs[i]; earlier.running() || earlier.err == nil {
			return earlier, true, nil
		}
		all.jobs = slices.Delete(all.jobs, i, i+1)
	}
	if time.Unix(id.Time().UnixTime()).Before(all.horizon) {
		return nil, false, reject(http.StatusConflict, "this form is old, and may have been sent before. Look at the tasks, and choose the file again if they lack it.")
	}
	if err := all.makeRoom(); err != nil {
		return nil, false, err
	}
	ctx, stop := context.WithTimeout(context.WithoutCancel(ctx), maxImportTime)
	job = &importJob{id: id, owner: callerID(ctx), form: form, started: time.Now(), stop: stop, done: make(chan struct{})}
	all.jobs = append(all.jobs, job)
	go job.run(ctx, run)
	return job, false, nil
}

func (j *importJob) run(ctx context.Context, run importFunc) {
	defer close(j.done)
	defer j.stop()
	defer func() { // net/http does this for a handler, but not for its goroutines
		if cause := recover(); cause != nil {
			j.err = fmt.Errorf("the import panicked: %v", cause)
		}
	}()
	j.report, j.err = run(ctx, &j.progress)
}

func (all *importJobs) makeRoom() error {
	finished := func(j *importJob) bool { return !j.running() }
	if running := slices.DeleteFunc(slices.Clone(all.jobs), finished); len(running) >= maxRunningImports {
		return reject(http.StatusTooManyRequests, "%d imports are running. Try again in a moment.", len(running))
	}
	if len(all.jobs) >= keptImports {
		oldest := slices.IndexFunc(all.jobs, finished)
		if started := all.jobs[oldest].started; started.After(all.horizon) {
			all.horizon = started
		}
		all.jobs = slices.Delete(all.jobs, oldest, oldest+1)
	}
	return nil
}

// find is nil for another user's job, as for one that does not exist.
func (all *importJobs) find(ctx context.Context, id uuid.UUID) *importJob {
	all.mu.Lock()
	defer all.mu.Unlock()
	if i := all.index(ctx, id); i >= 0 {
		return all.jobs[i]
	}
	return nil
}

func (all *importJobs) index(ctx context.Context, id uuid.UUID) int {
	return slices.IndexFunc(all.jobs, func(j *importJob) bool { return j.id == id && j.owner == callerID(ctx) })
}

// close ends the running imports, which then store nothing.
func (all *importJobs) close() {
	all.mu.Lock()
	defer all.mu.Unlock()
	for _, job := range all.jobs {
		job.stop()
		<-job.done
	}
}
