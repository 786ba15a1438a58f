package sheets

import (
	"database/sql"
	"fmt"
	"slices"
	"strings"

	"gorm.io/gorm"
)

// folded is the same for texts that differ only in case and spaces.
func folded(text string) string { return strings.ToLower(strings.Join(strings.Fields(text), " ")) }

// findNearMatches notes the visible values of Options.MatchBy that resemble the file's. It reads
// the whole column once, as no index serves this, and databases disagree on the case of letters.
func (im *importer) findNearMatches(tx *gorm.DB, records []record) error {
	if im.matchBy == nil || !im.matchBy.takesAnyText() {
		return nil
	}
	at := slices.Index(im.given, im.matchBy)
	im.nearMatches = map[string]string{}
	for _, r := range records {
		im.nearMatches[folded(r.cells[at].text)] = ""
	}
	rows, err := im.model(tx, im.newRow().Interface()).Select(im.matchBy.DBName).Rows()
	if err != nil {
		return err
	}
	defer rows.Close()
	for rows.Next() {
		var value sql.NullString
		if err := rows.Scan(&value); err != nil {
			return err
		}
		text := folded(value.String)
		if _, wanted := im.nearMatches[text]; wanted {
			im.nearMatches[text] = value.String
		}
	}
	return rows.Err()
}

// checkUnmatched reports a record that Options.MatchBy finds no row for, and that may yet mean a stored one.
func (im *importer) checkUnmatched(m *matched) {
	if im.matchBy == nil || m.key.bad || slices.Equal(m.key.columns, im.keys) {
		return
	}
	in, cause := m.cells[slices.Index(im.given, im.matchBy)], ""
	switch near := im.nearMatches[folded(in.text)]; {
	case in.trimmed() == "":
		cause = "the cell is empty, so the row cannot be matched; fill it in"
	case near != "" && near != in.text:
		cause = fmt.Sprintf("%s differs from the stored %s only in case or spaces; write it as it is stored", quote(in.text), quote(near))
	default:
		return
	}
	m.key.bad, m.key.columns = true, []*column{im.matchBy}
	im.problem(m.number, im.matchBy, cause+" or, for a new row, import it without matching by "+im.matchBy.name)
}
