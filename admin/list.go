package admin

import (
	"slices"
	"strings"

	"github.com/gormown/gormown/store"
)

const pageSize = 50

// listing is a table with a search and a way to the next page.
type listing struct {
	Columns []string
	Rows    [][]cell
	// Noun names the rows, and Empty says what to do when there are none.
	Noun, Empty string
	// Warning stands above the rows.
	Warning string
	Search  search
	Pager   pager
}

type cell struct {
	Text, URL, Sub string
	Tags           []tag
	Links          []link
}

// tag is a badge. Its Tone is "", "danger", "warn" or "ok".
type tag struct{ Text, URL, Tone string }

type search struct {
	Text, Clear string
	// Keep holds the parameters that say what the page is about.
	Keep map[string]string
}

type pager struct{ First, Next string }

func (v *visit) storeQuery() store.Query {
	return store.Query{Search: v.query.Get("q"), After: v.query.Get("after"), Limit: pageSize}
}

func (v *visit) search(keep ...string) search {
	s := search{Text: v.query.Get("q"), Clear: v.here("q", "", "after", ""), Keep: v.scopeFields()}
	for _, name := range keep {
		s.Keep[name] = v.query.Get(name)
	}
	return s
}

// pager pages by the given parameter.
func (v *visit) pager(parameter, next string) (p pager) {
	if v.query.Get(parameter) != "" {
		p.First = v.here(parameter, "")
	}
	if next != "" {
		p.Next = v.here(parameter, next)
	}
	return p
}

func showList[T any](v *visit, p page, l listing, found store.Page[T], row func(T) []cell) error {
	for _, record := range found.Items {
		l.Rows = append(l.Rows, row(record))
	}
	if i := slices.Index(l.Columns, organizationColumn); i >= 0 && v.inOrganization() {
		l.Columns = slices.Delete(l.Columns, i, i+1)
		for r, row := range l.Rows {
			l.Rows[r] = slices.Delete(row, i, i+1)
		}
	}
	l.Search, l.Pager = v.search(), v.pager("after", found.Next)
	if v.query.Has("id") {
		l.Search = v.search("id")
	}
	p.Body = l
	return v.render("list", p)
}

// pageOf pages a list that is in memory. If the key to start after is gone, it starts at the top.
func pageOf[T any](all []T, after string, size int, key func(T) string) store.Page[T] {
	all = all[slices.IndexFunc(all, func(t T) bool { return key(t) == after })+1:]
	if len(all) <= size {
		return store.Page[T]{Items: all}
	}
	return store.Page[T]{Items: all[:size], Next: key(all[size-1])}
}

func matches(search string, texts ...string) bool {
	search = strings.ToLower(strings.TrimSpace(search))
	return slices.ContainsFunc(texts, func(text string) bool { return strings.Contains(strings.ToLower(text), search) })
}

func (v *visit) roleTags(roles []string) (tags []tag) {
	for _, role := range roles {
		tags = append(tags, tag{Text: role, URL: v.url("roles/edit", "id", role)})
	}
	return tags
}
