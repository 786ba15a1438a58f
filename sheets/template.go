package sheets

import (
	"errors"
	"io"

	"gorm.io/gorm"
)

// Template writes a workbook to fill in and import. It has the headers of the key and
// of the fields that the caller may write, and each column has its field's format.
// The handle begins with Model, and carries the caller's context.
func Template(w io.Writer, model *gorm.DB, options Options) error {
	t, err := openTable(model, opTemplate, options)
	if err != nil {
		return err
	}
	return t.template(w)
}

func (t *table) template(w io.Writer) error {
	columns, err := t.choose(t.options.Columns, "create", (*column).isImportable)
	if err != nil {
		return err
	}
	for _, c := range t.columns {
		automatic := c.selfUpdating || c.AutoCreateTime > 0 || c.marksDeletion()
		if len(t.options.Columns) == 0 && c.isImportable() && !automatic {
			columns = append(columns, c)
		}
	}
	sheet, err := newSheetWriter(t.entity, columns, nil)
	if err != nil {
		return err
	}
	return errors.Join(sheet.finish(w), sheet.close())
}

func (c *column) isImportable() bool { return c.PrimaryKey || c.creatable || c.updatable }
