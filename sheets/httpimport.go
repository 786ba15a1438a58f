package sheets

import (
	"encoding/json"
	"errors"
	"io"
	"math"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"gorm.io/gorm"
)

// formAllowance is what a multipart body may hold besides the file.
const formAllowance = 64 << 10

var importParameters = []string{"dry_run", "sheet", "date_order", "decimal_mark", "encoding", "ignore_unknown_columns", "match_by", "overwrite", "restore"}

func serveImport(w http.ResponseWriter, r *http.Request, t *table, model *gorm.DB, params url.Values) error {
	data, err := readBody(w, r, t.options.MaxBytes, params)
	if err != nil {
		return err
	}
	if t.options, err = t.options.withParameters(params); err != nil {
		return err
	}
	report, err := t.importData(data, model)
	status := http.StatusOK
	if errors.Is(err, ErrInvalid) {
		status = http.StatusUnprocessableEntity
	} else if err != nil {
		return err
	}
	setHeaders(w, "application/json")
	w.WriteHeader(status)
	_ = json.NewEncoder(w).Encode(report) // nobody is left to tell
	return nil
}

// withParameters refuses what it does not know, so that a misspelled dry run writes nothing.
func (o Options) withParameters(params url.Values) (Options, error) {
	var (
		dryRun bool // a request cannot turn off the handler's
		flags  = map[string]*bool{"dry_run": &dryRun, "ignore_unknown_columns": &o.IgnoreUnknownColumns, "overwrite": &o.Overwrite, "restore": &o.Restore}
		texts  = map[string]*string{"sheet": &o.Sheet, "date_order": &o.DateOrder, "decimal_mark": &o.DecimalMark, "encoding": &o.Encoding, "match_by": &o.MatchBy}
	)
	for name, values := range params {
		switch value := values[0]; {
		case !slices.Contains(importParameters, name):
			return o, badRequest("there is no parameter %s; an import takes %s", quote(name), strings.Join(importParameters, ", "))
		case len(slices.Compact(values)) > 1:
			return o, badRequest("the parameter %s has more than one value", name)
		case flags[name] != nil:
			set, err := parseFlag(name, value)
			if err != nil {
				return o, err
			}
			*flags[name] = set
		case value != "":
			*texts[name] = value
		}
	}
	o.DryRun = o.DryRun || dryRun
	return o.settled()
}

func parseFlag(name, value string) (bool, error) {
	set, err := parseBool(value)
	if err != nil && value != "on" { // as a checkbox sends it
		return false, badRequest("%s is 1 or 0, not %s", name, quote(value))
	}
	return set || value == "on", nil
}

// readBody returns the file, and adds the parameters that a form holds.
func readBody(w http.ResponseWriter, r *http.Request, limit int64, params url.Values) (data []byte, err error) {
	bodyLimit := min(limit, math.MaxInt64-formAllowance) + formAllowance
	if r.ContentLength > bodyLimit {
		return nil, tooManyBytes(limit)
	}
	r = r.WithContext(r.Context()) // a copy, whose body may be replaced
	r.Body = http.MaxBytesReader(w, r.Body, bodyLimit)
	if strings.HasPrefix(strings.ToLower(r.Header.Get("Content-Type")), "multipart/") {
		data, err = readForm(r, limit, params)
	} else {
		data, err = readUpload(r.Body, limit)
	}
	if over, ok := errors.AsType[*http.MaxBytesError](err); ok {
		return nil, tooManyBytes(min(limit, over.Limit))
	}
	if _, own := errors.AsType[*requestError](err); err != nil && !own {
		return nil, badRequest("the upload cannot be read: %v", err)
	}
	return data, err
}

func readForm(r *http.Request, limit int64, params url.Values) (file []byte, err error) {
	form, err := r.MultipartReader()
	if err != nil {
		return nil, err
	}
	for files := 0; ; {
		field, err := form.NextPart()
		switch {
		case errors.Is(err, io.EOF) && files == 1:
			return file, nil
		case errors.Is(err, io.EOF):
			return nil, badRequest(`the form needs one field "file", and has %d`, files)
		case err != nil:
			return nil, err
		}
		data, err := readUpload(field, limit)
		if err != nil {
			return nil, err
		}
		if name := field.FormName(); name == "file" {
			file, files = data, files+1
		} else if slices.ContainsFunc(importParameters, func(known string) bool { return loose(known) == loose(name) }) {
			params.Add(name, string(data))
		}
	}
}
