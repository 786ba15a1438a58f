package main

import (
	"bytes"
	"context"
	"errors"
	"io"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"time"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/sheets"
)

const (
	maxUploadBytes = 4 << 20
	// smallFileBytes is the size up to which the answer to an upload is its report.
	smallFileBytes = 64 << 10
	maxProblems    = 5000
)

var importPermissions = []string{"ACTION_TABLE_ImportData", "TABLE_Task_IMPORT"}

// upload is the import form as it was sent, and what came of it.
type upload struct {
	Typed   url.Values
	Problem string
	Report  *sheets.Report
	// Again is set if the form had been sent before, and this is the report of that time.
	Again bool
}

// Conflicts reports whether the option to overwrite would settle a problem.
func (u upload) Conflicts() bool {
	return slices.ContainsFunc(u.Report.Problems, func(p sheets.Problem) bool { return p.Conflict })
}

func importOptions(form url.Values) sheets.Options {
	return sheets.Options{
		DryRun: form.Get("dry_run") != "", Overwrite: form.Get("overwrite") != "", IgnoreUnknownColumns: form.Get("ignore_unknown_columns") != "",
		Encoding: strings.TrimSpace(form.Get("encoding")), DateOrder: form.Get("date_order"), DecimalMark: form.Get("decimal_mark"),
		Sheet: form.Get("sheet"), MatchBy: form.Get("match_by"), MaxProblems: maxProblems,
	}
}

// importTasks does what POST /sheets/Task/import does, and shows the report as a page.
func (s *service) importTasks(w http.ResponseWriter, r *http.Request) error {
	if _, signedIn := gormown.PrincipalFrom(r.Context()); !signedIn {
		return gormown.ErrNoPrincipal
	}
	data, err := readFile(w, r)
	if err != nil {
		return s.renderHome(w, r, http.StatusBadRequest, upload{Problem: "Choose a workbook or a CSV file of up to 4 MiB."})
	}
	id, err := submissionID(r, data)
	if err != nil {
		return err
	}
	options := importOptions(r.PostForm)
	options.FingerprintKey = s.fingerprintKey
	job, again, err := s.imports.start(r.Context(), id, r.PostForm, func(ctx context.Context, progress *importProgress) (sheets.Report, error) {
		// The job outlasts the request, so it ends if its user loses the permission.
		ctx, stop, err := s.store.Guard(ctx, importPermissions[0])
		if err != nil {
			return sheets.Report{}, err
		}
		defer stop()
		options.Total = func(rows int) { progress.Total.Store(int64(rows)) }
		options.Progress = func(rows int) { progress.Done.Store(int64(rows)) }
		report, err := sheets.Import(bytes.NewReader(data), s.db.WithContext(ctx).Model(&Task{}), options)
		if err != nil && ctx.Err() != nil {
			err = context.Cause(ctx)
		}
		return report, err
	})
	if err != nil {
		return s.renderOutcome(w, r, upload{Typed: r.PostForm}, err)
	}
	if len(data) > smallFileBytes && r.PostForm.Has("once") { // a script sends no token, and waits for the report
		return seeOther(w, r, "/app/imports/"+id.String())
	}
	select {
	case <-job.done:
	case <-r.Context().Done():
		return r.Context().Err()
	}
	if err := http.NewResponseController(w).SetWriteDeadline(time.Now().Add(writeTimeout)); err != nil {
		return err
	}
	return s.renderOutcome(w, r, upload{Typed: job.form, Report: &job.report, Again: again}, job.err)
}

func readFile(w http.ResponseWriter, r *http.Request) ([]byte, error) {
	r.Body = http.MaxBytesReader(w, r.Body, maxUploadBytes)
	file, _, err := r.FormFile("file")
	if err != nil {
		return nil, err
	}
	data, err := io.ReadAll(file)
	return data, errors.Join(err, file.Close())
}

// showImport reloads itself until the job is done, and then shows the report.
func (s *service) showImport(w http.ResponseWriter, r *http.Request) error {
	id, err := pathID(r, "id")
	if err != nil {
		return err
	}
	job := s.imports.find(r.Context(), id)
	switch {
	case job == nil:
		return reject(http.StatusNotFound, "There is no such import, or its report is no longer kept. The task list shows what is stored.")
	case job.running():
		w.Header().Set("Refresh", "1")
		return render(s, w, r, http.StatusOK, "progress.html", &job.progress)
	}
	return s.renderOutcome(w, r, upload{Typed: job.form, Report: &job.report}, job.err)
}

func (s *service) renderOutcome(w http.ResponseWriter, r *http.Request, outcome upload, err error) error {
	refuse := func(status int, problem string) error {
		return s.renderHome(w, r, status, upload{Typed: outcome.Typed, Problem: problem})
	}
	var fault interface{ HTTPStatus() int }
	switch {
	case err == nil:
		return s.renderHome(w, r, http.StatusOK, outcome)
	case errors.Is(err, sheets.ErrInvalid):
		return s.renderHome(w, r, http.StatusUnprocessableEntity, outcome)
	case errors.Is(err, sheets.ErrTooLarge):
		return refuse(http.StatusRequestEntityTooLarge, "The file holds too much. Split it, and import the parts.")
	case errors.Is(err, gormown.ErrDenied):
		return refuse(http.StatusForbidden, "This account may not import tasks.")
	case errors.As(err, &fault) && fault.HTTPStatus() < http.StatusInternalServerError:
		return refuse(fault.HTTPStatus(), "Nothing was imported: "+strings.TrimPrefix(err.Error(), "sheets: "))
	}
	return err
}
