package main

import (
	"context"
	"errors"
	"maps"
	"net/http"
	"slices"

	"gorm.io/gorm"

	"github.com/gormown/gormown"
)

type homePage struct {
	Account string
	// Accounts are those of the three names that can sign in.
	Accounts                         []string
	Search                           search
	List                             taskList
	Create, Export, Import, Template bool
	Upload                           upload
}

// taskList is one page of tasks.
type taskList struct {
	Tasks             []listedTask
	Pager             pager
	Budgets, Projects bool
}

type listedTask struct {
	taskView
	Project string
}

func (s *service) showHome(w http.ResponseWriter, r *http.Request) error {
	return s.renderHome(w, r, http.StatusOK, upload{})
}

func (s *service) renderHome(w http.ResponseWriter, r *http.Request, status int, upload upload) error {
	page := homePage{Account: accountOf(r), Upload: upload}
	for _, name := range slices.Sorted(maps.Keys(accounts)) {
		if _, err := s.resolveAccount(r.Context(), name); err == nil {
			page.Accounts = append(page.Accounts, name)
		} else if !errors.Is(err, gormown.ErrNoPrincipal) {
			return err
		}
	}
	if _, signedIn := gormown.PrincipalFrom(r.Context()); signedIn {
		if err := s.fillHome(r, &page); err != nil {
			return err
		}
	}
	return render(s, w, r, status, "home.html", page)
}

func (s *service) fillHome(r *http.Request, page *homePage) (err error) {
	for flag, permissions := range map[*bool][]string{
		&page.Export:   {"ACTION_TABLE_ExportData", "TABLE_Task_EXPORT"},
		&page.Template: {"ACTION_TABLE_ImportTemplate", "TABLE_Task_IMPORT"},
		&page.Import:   importPermissions,
	} {
		if *flag, err = s.plugin.HasAll(r.Context(), permissions...); err != nil {
			return err
		}
	}
	if page.Search, err = readSearch(r); err != nil {
		return err
	}
	if page.List, err = s.pageOfTasks(r.Context(), page.Search, "/"); err != nil {
		return err
	}
	return s.ask(r.Context(), question{&page.Create, "create", "Task"})
}

// pageOfTasks is empty for a caller who may read no task. Its links lead to path.
func (s *service) pageOfTasks(ctx context.Context, search search, path string) (list taskList, err error) {
	matching := s.db.WithContext(ctx).Model(&Task{}).Scopes(search.tasks).Session(&gorm.Session{})
	var total int64
	if err := matching.Count(&total).Error; err != nil {
		return list, ignoring(gormown.ErrDenied, err)
	}
	list.Pager = search.pager(path, total)
	var withProjects bool
	if err := s.ask(ctx, question{&withProjects, "read", "Project"}); err != nil {
		return list, err
	}
	query := matching.Scopes(search.paged).Order("id DESC")
	if withProjects && search.project == nil {
		query = query.Preload("Project")
	}
	var tasks []Task
	if err := query.Find(&tasks).Error; err != nil {
		return list, err
	}
	for _, task := range tasks {
		listed := listedTask{taskView: viewOf(task)}
		if task.Project != nil {
			listed.Project, list.Projects = task.Project.Name, true
		}
		list.Tasks, list.Budgets = append(list.Tasks, listed), list.Budgets || task.Budget != nil
	}
	return list, nil
}
