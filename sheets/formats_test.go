package sheets_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"github.com/xuri/excelize/v2"
	"gorm.io/gorm"

	"github.com/gormown/gormown/sheets"
)

// formatted has numbers in formats, and the text that each shows. An empty text stands for a problem.
var formatted = []struct {
	number     float64
	code, text string
}{
	{21340001, `00000\-0000`, "02134-0001"}, {123, `00000`, "00123"}, {-123, `00000`, "-00123"}, {1234567, `000`, "1234567"},
	{5551234, `[<=9999999]###\-####;\(###\)\ ###\-####`, "555-1234"}, {2125551234, `[<=9999999]###\-####;\(###\)\ ###\-####`, "(212) 555-1234"},
	{7, `"INV-"0000`, "INV-0007"}, {7, `0" days; 0.0"`, "7 days; 0.0"}, {612345678, `0#" "##" "##" "##" "##`, "06 12 34 56 78"},
	{0.15, `0%`, "15%"}, {0.075, `0.00%`, "7.50%"}, {1.5, `0.00`, "1.50"}, {0.5, `#.0#`, ".5"}, {999, `#,##0`, "999"},
	{-5, `0;[Red]\(0\)`, "(5)"}, {0, `0;\-0;"no. "0;@`, "no. 0"}, {5, `0.00\ [$€-407]`, "5.00 €"}, {1.5, `General" kg"`, "1.5 kg"},
	{12, `@`, "12"}, {0.1 + 0.2, `General`, "0.3"}, {0.30000000000000004, `General`, "0.3"}, {12, `0_)`, "12"},

	{1.234, `0.00`, ""}, {1.5, `0`, ""}, {0.155, `0%`, ""}, {12000, `0,`, ""}, {1234, `#,##0`, ""}, {1.5, `# ?/?`, ""}, {12000, `0.00E+00`, ""},
	{45658, `yyyy-mm-dd`, ""}, {1.5, `[h]`, ""}, {5, `;;;`, ""}, {0, `#`, ""}, {0, `0;0;"none"`, ""}, {5, `[DBNum1]0`, ""}, {5, `[$-2010000]0`, ""},
	{5, `*-0`, ""}, {5, `0.#`, ""}, {-5, `[<0]0;0`, ""}, {1234567890123456789, `00000`, ""},
}

// formattedBook has a title for each of formatted that is, or is not, certain.
func formattedBook(t *testing.T, certain bool) (file string, texts []string) {
	book := workbook(t, []any{"Title"})
	for _, f := range formatted {
		if certain != (f.text != "") {
			continue
		}
		texts = append(texts, f.text)
		at := fmt.Sprint("A", len(texts)+1)
		style, err := book.NewStyle(&excelize.Style{CustomNumFmt: &f.code})
		require.NoError(t, err)
		require.NoError(t, book.SetCellFloat("S", at, f.number, -1, 64))
		require.NoError(t, book.SetCellStyle("S", at, at, style))
	}
	return saved(t, book), texts
}

func (w *world) newTitles() (titles []string) {
	for _, item := range stored[Item](w)[3:] {
		titles = append(titles, item.Title)
	}
	return titles
}

func TestATextFieldGetsWhatTheFormatShows(t *testing.T) {
	withItems(t, func(w *world) {
		file, texts := formattedBook(w.T, false)
		for i := range texts {
			texts[i] = fmt.Sprintf("S!A%d (Title): ", i+2)
		}
		w.reject(w.items(member()), file, none, texts...)

		file, texts = formattedBook(w.T, true)
		w.accept(w.items(member()), file, none)
		require.Equal(w, texts, w.newTitles())
	})
}

// withParts returns a workbook with some parts replaced, by name and XML.
func withParts(t *testing.T, parts ...string) string {
	file := []byte(saved(t, workbook(t, []any{"a shared text"})))
	for i := 0; i < len(parts); i += 2 {
		file = replacePart(t, file, "xl/"+parts[i]+".xml", func(string) string { return parts[i+1] })
	}
	return string(file)
}

const titleRow = `<row><c t="str"><v>Title</v></c></row>`

func sheetOf(rows, after string) string {
	return "<worksheet><sheetData>" + titleRow + rows + "</sheetData>" + after + "</worksheet>"
}

func TestFormulasThatWereNeverCalculated(t *testing.T) {
	const rows = `<row><c><f>1+1</f><v>0</v></c></row>`
	with := func(calculation string) string {
		return withParts(t, "worksheets/sheet1", sheetOf(rows, ""), "workbook", `<workbook><sheets><sheet name="S" r:id="rId1"/></sheets><calcPr `+calculation+`/></workbook>`)
	}
	withItems(t, func(w *world) {
		for _, calculation := range []string{`fullCalcOnLoad="1"`, `fullCalcOnLoad="true"`, `calcCompleted="0"`, `calcMode="manual" calcOnSave="0"`} {
			w.reject(w.items(member()), with(calculation), none, "S!A2 (Title): the formula has not been calculated")
		}
		const wholeSheet = `<sheetCalcPr fullCalcOnLoad="1"/>`
		w.reject(w.items(member()), withParts(w.T, "worksheets/sheet1", sheetOf(rows, wholeSheet)), none, "S!A2: the sheet's formulas have not been calculated")
		w.accept(w.items(member()), withParts(w.T, "worksheets/sheet1", sheetOf(`<row><c><v>7</v></c></row>`, wholeSheet)), none)
		w.accept(w.items(member()), with(`calcMode="manual" fullCalcOnLoad="0"`), none)
		require.Equal(w, []string{"7", "0"}, w.newTitles())
	})
}

func TestOneBranchOfAlternateContentIsRead(t *testing.T) {
	either := func(choice, fallback string) string {
		return `<mc:AlternateContent><mc:Choice Requires="hs">` + choice + `</mc:Choice><mc:Fallback>` + fallback + `</mc:Fallback></mc:AlternateContent>`
	}
	text := func(s string) string { return `<c t="inlineStr"><is><t>` + s + `</t></is></c>` }
	styles := `<styleSheet><numFmts>` + either(`<numFmt numFmtId="164" formatCode="0"/>`, `<numFmt numFmtId="164" formatCode="000"/>`) + `</numFmts><cellXfs>` +
		either(`<xf numFmtId="0"/>`, `<xf numFmtId="0"/>`) + `<xf numFmtId="14"/><xf numFmtId="164"/></cellXfs></styleSheet>`
	understood := `<mc:AlternateContent xmlns:m="http://schemas.openxmlformats.org/spreadsheetml/2006/main">` +
		`<mc:Choice Requires="m">` + text("chosen") + `</mc:Choice><mc:Fallback>` + text("no") + `</mc:Fallback></mc:AlternateContent>`
	withItems(t, func(w *world) {
		w.reject(w.items(member()), withParts(w.T, "styles", styles, "worksheets/sheet1", sheetOf(`<row><c s="1"><v>45658</v></c></row>`, "")), none,
			"S!A2 (Title): the cell is a date")
		w.reject(w.items(member()), withParts(w.T, "worksheets/sheet1", sheetOf(strings.Replace(either("<row>"+text("lost")+"</row>", ""), "<mc:Fallback></mc:Fallback>", "", 1), "")),
			none, "S: the workbook is damaged")
		w.accept(w.items(member()), withParts(w.T, "styles", styles,
			"sharedStrings", "<sst>"+either("<si><t>no</t></si>", "<si><t>no</t></si>")+"<si>"+either("<r><t>no</t></r>", either("<t>no</t>", "<t>shared</t>"))+"</si></sst>",
			"worksheets/sheet1", sheetOf(`<row><c s="2"><v>7</v></c></row><row><c t="s"><v>1</v></c></row>`+
				either("<row>"+text("no")+"</row>", "<row>"+text("row")+"</row>")+"<row>"+either(text("no"), text("cell"))+"</row><row>"+understood+"</row>", "")), none)
		require.Equal(w, []string{"007", "shared", "row", "cell", "chosen"}, w.newTitles())
	})
}

func TestAKeyThatLostItsZerosCreatesNoRow(t *testing.T) {
	byCode := sheets.Options{MatchBy: "Code"}
	withItems(t, func(w *world) {
		w.reject(w.items(member()), "Code,Title\n7,Figs\n8,Dates\n", byCode, `A2 (Code): "7" may be the stored "007"`)
		require.Equal(w, [3]int{1, 0, 0}, w.accept(w.items(member()), saved(w.T, workbook(w.T, []any{"Code", "Title"}, []any{"7", "Figs"})), byCode))
	})
	withStock(t, func(w *world, stock *gorm.DB) {
		w.accept(stock, "Shop,Shelf,Amount\n0042,1,1\n", none)
		w.reject(stock, "Shop,Shelf,Amount\n42,1,1\n42,2,1\n", none, `A2 (Shop): "42" may be the stored "0042"`)
	})
}
