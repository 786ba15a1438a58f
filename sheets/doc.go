// Package sheets exports a governed table to an Excel workbook, and imports
// workbooks and CSV files into it, as the caller in the context.
//
//	tasks := db.WithContext(ctx).Model(&Task{})
//	err := sheets.Export(w, tasks.Where("done = ?", false).Order("title"), sheets.Options{})
//
//	report, err := sheets.Import(upload, db.WithContext(ctx).Model(&Task{}), sheets.Options{})
//
// Every statement goes through the plugin. No hidden row or column leaves, and an
// imported row meets the rules and hooks of any other create or update.
//
// [Handler] offers the same over HTTP, and [Permissions] lists what a caller needs.
// The page docs/sheets.md in the repository is the manual.
package sheets
