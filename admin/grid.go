package admin

import (
	"slices"
	"strings"

	"github.com/gormown/gormown"
)

var (
	levels     = []string{"USER", "TEAM", "BUSINESSUNIT", "ORGANIZATION", "SYSTEM"}
	levelNames = map[string]string{"USER": "User", "TEAM": "Team", "BUSINESSUNIT": "Unit", "ORGANIZATION": "Organization", "SYSTEM": "System"}
	// levelPairs add up to more than either level: a team can reach across units and organizations.
	levelPairs = [][]string{{"TEAM", "BUSINESSUNIT"}, {"TEAM", "ORGANIZATION"}}
)

type gridRow struct {
	Entity string
	Cells  []gridCell
	// Boxes are import and export.
	Boxes []box
}

// gridCell is named as its permissions are, without their level. A value is levels joined by commas.
type gridCell struct {
	Name, Operation, Note string
	Options               []option
}

func cellName(entity, operation string) string {
	return "TABLE_" + entity + "_" + strings.ToUpper(operation)
}

func (v *visit) grid(catalog []gormown.Permission, listed map[string]bool, stored gormown.Role) (rows []gridRow) {
	exists, held, wasListed := map[string]bool{}, map[string]bool{}, setOf(stored.Permissions)
	for _, p := range catalog {
		exists[p.ID], held[p.ID] = true, slices.Contains(p.Roles, stored.Name)
	}
	for _, entity := range v.Plugin.Entities() {
		row := gridRow{Entity: entity.Name}
		for _, operation := range operations {
			c := gridCell{Name: cellName(entity.Name, operation), Operation: operation}
			in := func(set map[string]bool) []string {
				return slices.DeleteFunc(slices.Clone(levels), func(level string) bool { return !exists[c.Name+"_"+level] || !set[c.Name+"_"+level] })
			}
			c.Options = levelOptions(in(exists), in(listed), in(wasListed))
			if system := c.Name + "_SYSTEM"; held[system] && !wasListed[system] {
				c.Note = "All, by a rule or the default"
			} else if len(in(wasListed)) > 0 && len(in(held)) == 0 {
				c.Note = "Not in force; see Rules"
			}
			row.Cells = append(row.Cells, c)
		}
		for _, transfer := range []string{"import", "export"} {
			id := cellName(entity.Name, transfer)
			row.Boxes = append(row.Boxes, box{Permission: gormown.Permission{ID: id, Label: transfer}, Checked: listed[id]})
		}
		rows = append(rows, row)
	}
	return rows
}

// levelOptions always offers what the cell holds, however many levels that is.
func levelOptions(existing, chosen, stored []string) (options []option) {
	offered := [][]string{nil}
	for _, level := range existing { // from the narrowest to the widest
		offered = append(offered, []string{level})
		for _, pair := range levelPairs {
			if pair[1] == level && slices.Contains(existing, pair[0]) {
				offered = append(offered, pair)
			}
		}
	}
	for _, set := range append(offered, stored, chosen) {
		o := option{Value: strings.Join(set, ","), Label: "None", Chosen: slices.Equal(set, chosen)}
		if slices.ContainsFunc(options, func(other option) bool { return other.Value == o.Value }) {
			continue
		}
		var names []string
		for _, level := range set {
			names = append(names, levelNames[level])
			o.Label = strings.Join(names, " + ")
		}
		options = append(options, o)
	}
	return options
}

// editedCells returns the permissions of the cells that were sent, and those that are chosen in them.
func (v *visit) editedCells(catalog []gormown.Permission) (shown, granted []string) {
	for _, p := range catalog {
		if p.Category == gormown.CategoryTable && v.input.Has(p.ID[:strings.LastIndexByte(p.ID, '_')]) {
			shown = append(shown, p.ID)
		}
	}
	for _, entity := range v.Plugin.Entities() {
		for _, operation := range operations {
			name := cellName(entity.Name, operation)
			for level := range strings.SplitSeq(v.input.Get(name), ",") {
				if level != "" {
					granted = append(granted, name+"_"+level) // the store refuses a level that does not exist
				}
			}
		}
	}
	return shown, granted
}
