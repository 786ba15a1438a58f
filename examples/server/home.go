package main

import (
	"bytes"
	"embed"
	"errors"
	"html/template"
	"net/http"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/sheets"
	"github.com/gormown/gormown/store"
)

const (
	maxUploadBytes = 4 << 20
	shownTasks     = 200
)

//go:embed home.html home.css
var homeFiles embed.FS

var homeTemplate = template.Must(template.ParseFS(homeFiles, "home.html"))

type home struct {
	Account                   string
	Tasks                     []taskView
	MoreTasks, Budgets        bool
	Manage, Export, Import    bool
	Template, DryRun, Refused bool
	Report                    *sheets.Report
	Problem                   string
}

func (s *service) showHome(w http.ResponseWriter, r *http.Request) error {
	return s.renderHome(w, r, http.StatusOK, home{})
}

// importTasks does what POST /sheets/Task/import does, and shows the report as a page.
func (s *service) importTasks(w http.ResponseWriter, r *http.Request) error {
	if _, signedIn := gormown.PrincipalFrom(r.Context()); !signedIn {
		return gormown.ErrNoPrincipal
	}
	r.Body = http.MaxBytesReader(w, r.Body, maxUploadBytes)
	file, _, err := r.FormFile("file")
	if err != nil {
		return s.renderHome(w, r, http.StatusBadRequest, home{Problem: "Choose a workbook or a CSV file of up to 4 MiB."})
	}
	page := home{DryRun: r.PostFormValue("dry_run") != ""}
	report, err := sheets.Import(file, s.db.WithContext(r.Context()).Model(&Task{}), sheets.Options{DryRun: page.DryRun})
	switch err = errors.Join(err, file.Close()); {
	case err == nil:
		page.Report = &report
		return s.renderHome(w, r, http.StatusOK, page)
	case errors.Is(err, sheets.ErrInvalid):
		page.Report, page.Refused = &report, true
		return s.renderHome(w, r, http.StatusUnprocessableEntity, page)
	case errors.Is(err, sheets.ErrTooLarge):
		return s.renderHome(w, r, http.StatusRequestEntityTooLarge, home{Problem: "The file holds too much. Split it, and import the parts."})
	case errors.Is(err, gormown.ErrDenied):
		return s.renderHome(w, r, http.StatusForbidden, home{Problem: "This account may not import tasks."})
	}
	return err
}

func (s *service) renderHome(w http.ResponseWriter, r *http.Request, status int, page home) error {
	if _, signedIn := gormown.PrincipalFrom(r.Context()); signedIn {
		if err := s.fillHome(r, &page); err != nil {
			return err
		}
	}
	var out bytes.Buffer
	if err := homeTemplate.Execute(&out, page); err != nil {
		return err
	}
	w.Header().Set("Content-Type", "text/html; charset=utf-8")
	w.Header().Set("Content-Security-Policy", "default-src 'none'; style-src 'self'; img-src data:; form-action 'self'; base-uri 'none'; frame-ancestors 'none'")
	w.WriteHeader(status)
	_, _ = w.Write(out.Bytes()) // nobody is left to tell
	return nil
}

func (s *service) fillHome(r *http.Request, page *home) (err error) {
	page.Account = accountOf(r)
	for flag, permissions := range map[*bool][]string{
		&page.Export:   {"ACTION_TABLE_ExportData", "TABLE_Task_EXPORT"},
		&page.Template: {"ACTION_TABLE_ImportTemplate", "TABLE_Task_IMPORT"},
		&page.Import:   {"ACTION_TABLE_ImportData", "TABLE_Task_IMPORT"},
	} {
		if *flag, err = s.plugin.HasAll(r.Context(), permissions...); err != nil {
			return err
		}
	}
	if page.Manage, err = s.plugin.HasAny(r.Context(), store.Manage, store.ManageOrganization); err != nil {
		return err
	}
	var tasks []Task
	if err := s.db.WithContext(r.Context()).Order("id").Limit(shownTasks + 1).Find(&tasks).Error; err != nil && !errors.Is(err, gormown.ErrDenied) {
		return err
	}
	page.MoreTasks = len(tasks) > shownTasks
	for _, task := range tasks[:min(len(tasks), shownTasks)] {
		page.Tasks, page.Budgets = append(page.Tasks, viewOf(task)), page.Budgets || task.Budget != nil
	}
	return nil
}
