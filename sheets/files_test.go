package sheets_test

import (
	"archive/zip"
	"bytes"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/gormown/gormown/sheets"
)

func encoded(t *testing.T, to encoding.Encoding, text string) string {
	text, err := to.NewEncoder().String(text)
	require.NoError(t, err)
	return text
}

func archive(t *testing.T, name, contents string) string {
	var file bytes.Buffer
	z := zip.NewWriter(&file)
	part, err := z.Create(name)
	require.NoError(t, err)
	_, err = part.Write([]byte(contents))
	require.NoError(t, err)
	require.NoError(t, z.Close())
	return file.String()
}

func TestFilesAsPeopleSaveThem(t *testing.T) {
	const plain = "Title,Code,Price,Due\nCafé €,0012,1234.5,2024-02-13\n"
	day, header := time.Date(2024, 2, 13, 0, 0, 0, 0, time.UTC), []any{"Title", "Code", "Price", "Due"}

	mac := workbook(t, header)
	require.NoError(t, mac.SetWorkbookProps(&excelize.WorkbookPropsOptions{Date1904: new(true)}))
	require.NoError(t, mac.SetSheetRow("S", "A2", &[]any{"Café €", "0012", 1234.5, day}))

	padded := workbook(t, header, []any{"Café €", 12, 1234.5, day})
	style, err := padded.NewStyle(&excelize.Style{CustomNumFmt: new("0000")})
	require.NoError(t, err)
	require.NoError(t, padded.SetCellStyle("S", "B2", "B2", style))

	titled := workbook(t, []any{"Stock list"}, nil, []any{nil, "DUE", "price ", nil, "code", "title"}, nil, []any{nil, day, "1,234.50", nil, "0012", "Café €"})
	require.NoError(t, titled.MergeCell("S", "A1", "F1"))
	_, err = titled.NewSheet("Notes")
	require.NoError(t, err)
	require.NoError(t, titled.SetCellValue("Notes", "A1", "Ask before changing"))

	files := map[string]string{
		"BOM and CRLF":   "\uFEFF" + strings.ReplaceAll(plain, "\n", "\r\n"),
		"CR":             strings.ReplaceAll(plain, "\n", "\r"),
		"Windows-1252":   encoded(t, charmap.Windows1252, plain),
		"UTF-16, tabs":   encoded(t, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), strings.ReplaceAll(plain, ",", "\t")),
		"UTF-16 no mark": encoded(t, unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), plain),
		"fenced":         "```csv\n" + plain + "```\n",
		"spaces":         strings.ReplaceAll(plain, ",", ", "),
		"semicolons":     "Title;Code;Price;Due\nCafé €;0012;1.234,5;13.02.2024\n",
		"sep line":       "sep=:\r\nTitle:Code:Price:Due\r\nCafé €:0012:1 234,5:13 Feb 2024",
		"title":          "Title\n\n,,,\n,DUE,,price,CODE,title\n\n,\"Feb 13, 2024\",,\"1,234.5\",0012,Café €\n,,,,,\n",
		"1904":           saved(t, mac), "zeros by format": saved(t, padded), "titled workbook": saved(t, titled),
	}
	withItems(t, func(w *world) {
		for name, file := range files {
			w.Run(name, func(t *testing.T) {
				w := &world{t, w.db, w.raw, w.plugin}
				require.NoError(t, w.raw.Exec("DELETE FROM items").Error)
				require.Equal(t, [3]int{1, 0, 0}, w.accept(w.items(member()), file, none))
				got := stored[Item](w)[0]
				require.Equal(t, []any{"Café €", "0012", 1234.5, day}, []any{got.Title, *got.Code, *got.Price, got.Due.UTC()})
			})
		}
	})
}

func TestWhatIsAmbiguousGetsAMessage(t *testing.T) {
	cells := workbook(t, []any{"Title", "Count"}, []any{"a"}, []any{"b", 1234567890123456789}, []any{time.Date(2024, 3, 1, 0, 0, 0, 0, time.UTC)}, []any{"d"}, []any{nil, 1})
	require.NoError(t, cells.SetCellFormula("S", "B2", "1+1"))
	require.NoError(t, cells.MergeCell("S", "A5", "A6"))
	const compound = "\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1"
	var encrypted bytes.Buffer
	require.NoError(t, workbook(t, []any{"Title"}).Write(&encrypted, excelize.Options{Password: "x"}))

	files := map[string][]string{
		"Title,Price\na,1.234\n":               {`B2 (Price): "1.234" could be 1.234 or 1234`},
		"Title,Cuont,title\na,1,b\n":           {`B1: "Cuont" is not a field`, "C1: column A is Title already"},
		"ID,Title\n1.23457E+15,a\n":            {`A2 (ID): "1.23457E+15" is a long number`},
		"Title,Count\na,1,5\nTitle,Count\n":    {`C2: "5" stands in a column without a header`, "row 3: the row repeats the header"},
		"ID,Title,Count\n1,Apples":             {"C2 (Count): the line ends before this column"},
		"Title,Due\na,2024-01-02 10:00\n":      {`B2 (Due): "2024-01-02 10:00" has a time of day`},
		"Title,Count\na,1\nTotal:,1\n":         {"A3 (Title): the last row looks like a total"},
		"Price,Due\nNaN,45335\n":               {`A2 (Price): "NaN" is not a number`, `B2 (Due): "45335" is a number and no date`},
		"Title\n\n\"open\n":                    {"A3: a quotation mark opens"},
		"Title\n" + strings.Repeat("x", 32768): {"A2 (Title): the text is longer"},
		"Title\né\n\xE9\n":                     {"the text is partly UTF-8"},
		"a,b\n1,2\n":                           {"there is no header"},
		"":                                     {"the file is empty"},
		"\x89PNG\r\n\x1a\n\x00\x00\x00\r":      {"the file is neither"},
		compound:                               {"the file is in an old Office format"},
		encrypted.String():                     {"the workbook is encrypted"},
		archive(t, "content.xml", ""):          {"the file is an OpenDocument file"},
		saved(t, cells)[:500]:                  {"the workbook is damaged"},
		saved(t, workbook(t, []any{"ID", "Code"}, []any{1, 7})): {`S!B2 (Code): the spreadsheet has made the number 7 of "007"`},
		saved(t, cells): {
			"S!B2 (Count): the formula has no stored value", `S!B3 (Count): "1234567890123456800" is a long number`,
			"S!A4 (Title): the cell is a date", "S!A5 (Title): the cell is merged",
		},
	}
	withItems(t, func(w *world) {
		for file, want := range files {
			w.reject(w.items(member()), file, none, want...)
		}
	})
}

// withCells returns a workbook whose sheet has the given XML, which excelize would not write.
func withCells(t *testing.T, rows string) string {
	book := workbook(t)
	book.Sheet.Delete("xl/worksheets/sheet1.xml")
	book.Pkg.Store("xl/worksheets/sheet1.xml", []byte("<worksheet><sheetData>"+rows+"</sheetData></worksheet>"))
	return saved(t, book)
}

func TestFormulasCountAsTheirValues(t *testing.T) {
	const header = `<row><c t="inlineStr"><is><r><t>Tit</t></r><r><t>le</t></r><rPh><t>x</t></rPh></is></c><c t="str"><v>Count</v></c></row>`
	withItems(t, func(w *world) {
		w.reject(w.items(member()), withCells(w.T, header+`<row><c t="e"><f>1/0</f><v>#DIV/0!</v></c><c t="s"><v>9</v></c></row>`), none,
			`S!A2 (Title): the cell holds the error "#DIV/0!"`, "S!B2 (Count): the cell is damaged")
		w.accept(w.items(member()), withCells(w.T, header+`<row><c t="str"><f>"a"</f><v>a</v></c><c><f>0.1*30</f><v>3.0000000000000004</v></c></row>`), none)
		got := stored[Item](w)[3]
		require.Equal(w, []any{"a", 3}, []any{got.Title, got.Count})
	})
}

func TestOptionsSettleWhatIsAmbiguous(t *testing.T) {
	book := workbook(t, []any{"Title"}, []any{"first"})
	_, err := book.NewSheet("T")
	require.NoError(t, err)
	require.NoError(t, book.SetSheetRow("T", "A1", &[]any{"Price", "Due"}))
	require.NoError(t, book.SetSheetRow("T", "A2", &[]any{"1.234", "01/02/2024"}))
	withItems(t, func(w *world) {
		w.reject(w.items(member()), saved(w.T, book), none, `the sheets "S", "T" all have fields of Item`)
		w.reject(w.items(member()), saved(w.T, book), sheets.Options{Sheet: "U"}, `there is no sheet "U"`)
		w.accept(w.items(member()), saved(w.T, book), sheets.Options{Sheet: "t", DateOrder: "dmy", DecimalMark: ","})
		got := stored[Item](w)[3]
		require.Equal(w, []any{1234.0, time.February}, []any{*got.Price, got.Due.Month()})
	})
}

func TestLimits(t *testing.T) {
	long := []any{strings.Repeat("x", 30_000)}
	cases := map[string]struct {
		file    string
		options sheets.Options
	}{
		"limit of 9 bytes":      {"Title\nabcd", sheets.Options{MaxBytes: 9}},
		"limit of 2":            {"Title\na\nb\nc\n", sheets.Options{MaxRows: 2}},
		"limit of 3 columns":    {"Title\na,,,b\n", sheets.Options{MaxColumns: 3}},
		"limit of 256 columns":  {withCells(t, `<row><c r="XFD1"><v>1</v></c></row>`), none},
		"limit of 5000 bytes":   {archive(t, "padding", strings.Repeat(" ", 5001)), sheets.Options{MaxUnzippedBytes: 5000}},
		"limit of 100000 bytes": {saved(t, workbook(t, []any{"Title"}, long, long, long, long)), sheets.Options{MaxBytes: 50_000, MaxUnzippedBytes: 100_000}},
	}
	withItems(t, func(w *world) {
		for want, c := range cases {
			_, err := sheets.Import(strings.NewReader(c.file), w.items(member()), c.options)
			require.ErrorIs(w, err, sheets.ErrTooLarge, want)
			require.ErrorContains(w, err, want)
		}
		require.Len(w, stored[Item](w), 3)
		require.Equal(w, [3]int{2, 0, 0}, w.accept(w.items(member()), "Title\na\nb", sheets.Options{MaxBytes: 9, MaxRows: 2, MaxColumns: 1}))
	})
}
