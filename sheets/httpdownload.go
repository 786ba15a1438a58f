package sheets

import (
	"io"
	"maps"
	"mime"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"github.com/gormown/gormown/internal/dialect"
)

// maxFilterValues limits the values for one field in a URL.
const maxFilterValues = 200

func serveExport(w http.ResponseWriter, _ *http.Request, t *table, query *gorm.DB, params url.Values) error {
	t.options.Columns = takeList(params, "columns")
	if values := takeList(params, "track_edits"); len(values) > 0 {
		set, err := parseFlag("track_edits", strings.Join(slices.Compact(values), ","))
		if err != nil {
			return err
		}
		t.options.TrackEdits = set
	}
	order, err := t.orderBy(takeList(params, "order"))
	if err != nil {
		return err
	}
	for _, name := range slices.Sorted(maps.Keys(params)) {
		condition, err := t.filter(name, params[name])
		if err != nil {
			return err
		}
		query = query.Where(condition)
	}
	return download(w, t.entity+".xlsx", func(w io.Writer) error { return t.export(w, query.Order(order)) })
}

func serveTemplate(w http.ResponseWriter, _ *http.Request, t *table, _ *gorm.DB, params url.Values) error {
	t.options.Columns = takeList(params, "columns")
	for name := range params {
		return badRequest("there is no parameter %s; a template takes columns", quote(name))
	}
	return download(w, t.entity+"-template.xlsx", t.template)
}

// takeList removes a parameter that holds names, between commas or given many times.
func takeList(params url.Values, name string) []string {
	defer params.Del(name)
	return strings.FieldsFunc(strings.Join(params[name], ","), func(r rune) bool { return r == ',' })
}

// orderBy ends in the key, so that the order is always the same.
func (t *table) orderBy(terms []string) (order clause.OrderBy, err error) {
	names, descending := make([]string, len(terms)), make([]bool, len(terms))
	for i, term := range terms {
		names[i], descending[i] = strings.CutPrefix(strings.TrimSpace(term), "-")
	}
	columns, err := t.choose(names, "read", (*column).isReadable)
	for i, c := range slices.Concat(columns, t.keys) {
		order.Columns = append(order.Columns, clause.OrderByColumn{Column: c.ref(), Desc: i < len(terms) && descending[i]})
	}
	return order, err
}

// filter holds where a field has any of some values. An empty one stands for an empty cell.
func (t *table) filter(name string, texts []string) (clause.Expression, error) {
	columns, err := t.choose([]string{name}, "read", (*column).isReadable)
	if err != nil {
		return nil, err
	}
	c, options := columns[0], t.options
	options.DecimalMark = "."
	switch {
	case c.Serializer != nil || c.kind == kindJSON || c.kind == kindStruct:
		return nil, badRequest("the field %s cannot be filtered on", c.name)
	case len(texts) > maxFilterValues:
		return nil, badRequest("a filter takes at most %d values", maxFilterValues)
	}
	var alternatives []clause.Expression
	for _, text := range texts {
		in := cell{cellText, text}
		if strings.Contains(text, "\x00") {
			return nil, badRequest("the filter on %s holds a NUL character", c.name)
		}
		if text == "" || c.unsetBy(in) {
			alternatives = append(alternatives, clause.Eq{Column: c.ref()})
		}
		value, err := c.parse(in, options)
		if err != nil {
			return nil, badRequest("the filter on %s: %v", c.name, err)
		}
		if !c.unsetBy(in) {
			alternatives = append(alternatives, clause.Eq{Column: c.ref(), Value: value.Interface()})
			if times, asText := t.dialect.(dialect.TextTimes); asText && (c.kind == kindTime || c.kind == kindDate) {
				alternatives = append(alternatives, c.sameTimeAsText(times, value.Interface()))
			}
		}
	}
	if len(alternatives) == 1 { // GORM would join a lone Or to the other conditions with OR
		return alternatives[0], nil
	}
	return clause.Or(alternatives...), nil
}

// sameTimeAsText is for a database that holds a time as a string with its writer's offset.
func (c *column) sameTimeAsText(times dialect.TextTimes, value any) clause.Expression {
	if c.kind == kindDate {
		return clause.Expr{SQL: times.SameDate(), Vars: []any{c.ref(), value}}
	}
	return clause.Expr{SQL: times.SameTime(), Vars: []any{c.ref(), value}}
}

// download sends the headers with the first byte, so that an earlier error can still be answered.
func download(w http.ResponseWriter, filename string, write func(io.Writer) error) error {
	body := &attachment{w: w, filename: filename}
	err := write(body)
	if err != nil && body.begun {
		panic(http.ErrAbortHandler) // the client must not take half a file for a whole one
	}
	return err
}

type attachment struct {
	w        http.ResponseWriter
	filename string
	begun    bool
}

func (a *attachment) Write(p []byte) (int, error) {
	if !a.begun {
		a.begun = true
		setHeaders(a.w, "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet")
		a.w.Header().Set("Content-Disposition", mime.FormatMediaType("attachment", map[string]string{"filename": a.filename}))
	}
	return a.w.Write(p)
}

// setHeaders marks an answer as depending on the caller.
func setHeaders(w http.ResponseWriter, contentType string) {
	w.Header().Set("Content-Type", contentType)
	w.Header().Set("X-Content-Type-Options", "nosniff")
	w.Header().Set("Cache-Control", "no-store")
}
