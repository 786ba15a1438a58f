package main

import (
	"cmp"
	"maps"
	"net/http"
	"net/url"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/google/uuid"
	"gorm.io/gorm"
)

const pageSize, maxPage = 50, 1_000_000

// search is what a list is asked for. Its scopes say what the caller wants, and nothing of what they may see.
type search struct {
	Text, State string
	Page        int
	project     *uuid.UUID
	query       url.Values
}

func readSearch(r *http.Request) (s search, err error) {
	s.query = r.URL.Query()
	s.Text, s.State = strings.TrimSpace(s.query.Get("q")), s.query.Get("state")
	s.Page, err = strconv.Atoi(cmp.Or(s.query.Get("page"), "1"))
	switch {
	case err != nil || s.Page < 1 || s.Page > maxPage:
		return s, reject(http.StatusBadRequest, "The page is a number from 1 to %d.", maxPage)
	case !storable(s.Text) || utf8.RuneCountInString(s.Text) > maxTitleLength:
		return s, reject(http.StatusBadRequest, "A search is up to %d characters of UTF-8, without NUL.", maxTitleLength)
	case s.State != "" && s.State != "open" && s.State != "done":
		return s, reject(http.StatusBadRequest, "The state is open or done.")
	}
	if text := s.query.Get("project_id"); text != "" {
		id, err := uuid.Parse(text)
		if err != nil {
			return s, reject(http.StatusBadRequest, "The project_id is a uuid.")
		}
		s.project = &id
	}
	return s, nil
}

func storable(text string) bool { return utf8.ValidString(text) && !strings.ContainsRune(text, 0) }

var likeEscapes = strings.NewReplacer("!", "!!", "%", "!%", "_", "!_")

func (s search) pattern() string { return "%" + likeEscapes.Replace(s.Text) + "%" }

func (s search) tasks(db *gorm.DB) *gorm.DB {
	if s.Text != "" {
		db = db.Where("LOWER(title) LIKE LOWER(?) ESCAPE '!' OR LOWER(description) LIKE LOWER(?) ESCAPE '!'", s.pattern(), s.pattern())
	}
	if s.State != "" {
		db = db.Where("done = ?", s.State == "done")
	}
	if s.project != nil {
		db = db.Where("project_id = ?", s.project)
	}
	return db
}

func (s search) projects(db *gorm.DB) *gorm.DB {
	if s.Text != "" {
		db = db.Where("LOWER(name) LIKE LOWER(?) ESCAPE '!'", s.pattern())
	}
	return db
}

func (s search) paged(db *gorm.DB) *gorm.DB {
	return db.Offset((s.Page - 1) * pageSize).Limit(pageSize)
}

// pager links a page of a list to its neighbors.
type pager struct {
	Total          int64
	Page, Pages    int
	Previous, Next string
}

// pager also brings a page beyond the end back to the last one.
func (s *search) pager(path string, total int64) pager {
	p := pager{Total: total, Pages: max(1, int((total+pageSize-1)/pageSize))}
	s.Page = min(s.Page, p.Pages)
	p.Page = s.Page
	link := func(page int) string {
		query := maps.Clone(s.query)
		query.Set("page", strconv.Itoa(page))
		return path + "?" + query.Encode()
	}
	if p.Page > 1 {
		p.Previous = link(p.Page - 1)
	}
	if p.Page < p.Pages {
		p.Next = link(p.Page + 1)
	}
	return p
}
