package sheets

import (
	"cmp"
	"slices"
	"strings"
)

// headerDepth is how many rows that are not empty are searched for the header.
const headerDepth = 30

// header is the row that names the most fields, among the first of a grid.
type header struct {
	line
	grid *grid
	// known and unknown count the names that are fields, and the others.
	known, unknown int
}

// findHeader returns the best row so far along with any error.
func (t *table) findHeader(g *grid) (header, error) {
	best, seen := header{grid: g}, 0
	for l, err := range g.lines {
		if err != nil {
			return best, err
		}
		if l.blank() {
			continue
		}
		h, fields := header{line: l, grid: g}, map[*column]bool{}
		for _, c := range l.cells {
			if found := t.match(c.trimmed()); len(found) > 0 {
				fields[found[0]] = true
			} else if c.trimmed() != "" {
				h.unknown++
			}
		}
		if h.known = len(fields); h.known > best.known {
			best = h
		}
		// Below a row of several fields and nothing else there is only data.
		if seen++; seen == headerDepth || h.known > 1 && h.unknown == 0 {
			break
		}
	}
	return best, nil
}

// chooseHeader finds the one grid to import.
func (t *table) chooseHeader(grids []*grid) (header, error) {
	grids, err := t.candidates(grids)
	if err != nil {
		return header{}, err
	}
	var (
		best     header
		fitting  []*grid
		firstErr error
	)
	for _, g := range grids {
		h, err := t.findHeader(g)
		firstErr = cmp.Or(firstErr, err) // of no concern, if another sheet is the one
		fits := h.known > h.unknown || h.known > 1 && t.options.IgnoreUnknownColumns
		if fits {
			fitting = append(fitting, g)
		}
		if fits || len(fitting) == 0 && h.known > best.known {
			best = h
		}
	}
	switch {
	case len(fitting) > 1:
		return best, faultf("the sheets %s all have fields of %s; choose one, or remove the others", sheetNames(fitting), t.entity)
	case best.known > 0:
		return best, nil
	case firstErr != nil:
		return best, firstErr
	}
	return best, faultf("there is no header: none of the first %d rows names a field of %s, as the template's first row does", headerDepth, t.entity)
}

// candidates are the sheet that the options name, or else those that are not hidden.
func (t *table) candidates(grids []*grid) ([]*grid, error) {
	wanted := t.options.Sheet
	if wanted == "" || len(grids) == 1 && grids[0].name == "" {
		return slices.DeleteFunc(grids, func(g *grid) bool { return g.hidden }), nil
	}
	if i := slices.IndexFunc(grids, func(g *grid) bool { return strings.EqualFold(g.name, wanted) }); i >= 0 {
		return grids[i : i+1], nil
	}
	return nil, faultf("there is no sheet %s, only %s", quote(wanted), sheetNames(grids))
}

func sheetNames(grids []*grid) string {
	const most = 10
	var names []string
	for _, g := range grids[:min(len(grids), most)] {
		names = append(names, quote(g.name))
	}
	if len(grids) > most {
		names = append(names, "...")
	}
	return strings.Join(names, ", ")
}
