package browser

import (
	"bytes"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/stretchr/testify/require"
	"github.com/xuri/excelize/v2"
)

// edited returns a workbook with new descriptions for some tasks, by title.
func edited(t *testing.T, workbook []byte, descriptions map[string]string) []byte {
	file, err := excelize.OpenReader(bytes.NewReader(workbook))
	require.NoError(t, err)
	rows, err := file.GetRows("Task")
	require.NoError(t, err)
	for title, description := range descriptions {
		row := slices.IndexFunc(rows, func(cells []string) bool { return slices.Contains(cells, title) })
		cell, err := excelize.CoordinatesToCellName(slices.Index(rows[0], "Description")+1, row+1)
		require.NoError(t, err)
		require.NoError(t, file.SetCellStr("Task", cell, description))
	}
	saved, err := file.WriteToBuffer()
	require.NoError(t, err)
	require.NoError(t, file.Close())
	return saved.Bytes()
}

func TestJobExportEditImport(t *testing.T) {
	job(t, func(t *testing.T, c client, b *browser) {
		proofread, covers := taskPath(0x131), taskPath(0x132)
		b.signInAs("marco")
		_, workbook := c.get(200, marco, evaluate[string](b, `document.querySelector("#export").getAttribute("href")`))
		c.call(200, nia, "PATCH", proofread, `{"description":"Nia's"}`)
		c.call(200, nia, "PATCH", covers, `{"done":false}`)
		workbook = edited(t, workbook, map[string]string{"Proofread the catalog": "Marco's", "Collect the cover images": "In color"})

		b.attach("tasks.xlsx", workbook)
		b.load(422, click("#import"))
		require.Regexp(t, `(?s)Overwrite.*\(Description\)`, b.text(".report"))
		require.Equal(t, "Nia's", c.call(200, marco, "GET", proofread, "")["description"])
		require.Empty(t, c.call(200, marco, "GET", covers, "")["description"])

		b.attach("tasks.xlsx", workbook)
		b.do(click(field("overwrite")))
		b.load(200, click("#import"))
		require.Equal(t, "Marco's", c.call(200, marco, "GET", proofread, "")["description"])
		require.Subset(t, c.call(200, marco, "GET", covers, ""), map[string]any{"description": "In color", "done": false})
	})
}

func TestJobImportWithOptions(t *testing.T) {
	job(t, func(t *testing.T, c client, b *browser) {
		// The title is "Отчет" in Windows-1251.
		file := []byte("Title;DueDate;Budget;Remarks;Reference\n\xce\xf2\xf7\xe5\xf2;01/02/2030;1.234;none;T-1\n")
		upload := func(status int) string {
			b.attach("tasks.csv", file)
			b.load(status, click("#import"))
			return b.text(".report")
		}
		b.signIn("admin")
		b.do(click("summary"))
		b.fill("encoding", "no-such")
		require.Contains(t, upload(400), "no-such")
		b.fill("encoding", "windows-1251")
		require.Contains(t, upload(422), "Remarks")
		b.do(click(field("ignore_unknown_columns")))
		require.Regexp(t, "(?s)B2.*C2", upload(422))
		require.Len(t, c.titles("admin"), 7)
		b.choose("date_order", "Day")
		b.choose("decimal_mark", "Comma")
		require.Contains(t, upload(200), "1 new")
		b.choose("match_by", "By the column")
		require.Contains(t, upload(200), "0 new, 0 changed, 1 unchanged")

		b.follow("Отчет")
		require.Subset(t, c.call(200, "admin", "GET", strings.TrimPrefix(b.here(), "/app"), ""), map[string]any{"title": "Отчет", "due_date": "2030-02-01", "budget": 1234.0})
	})
}

func TestJobImportALargeFile(t *testing.T) {
	job(t, func(t *testing.T, c client, b *browser) {
		const rows = 1200
		b.signInAs("marco")
		b.attach("tasks.csv", []byte("Title,Description\n"+strings.Repeat("One of many,"+strings.Repeat("x", 60)+"\n", rows)))
		b.do(click("#import"), chromedp.WaitVisible(chromedp.CSS(".report"))) // the page of progress reloads itself
		require.Contains(t, b.text(".report"), "1200 new")
		require.Contains(t, b.here(), "/app/imports/")
		c.get(404, hana, b.here())
		b.load(200, chromedp.Reload())
		require.Len(t, c.titles(marco), 4+rows)
		b.follow("Next")
		require.Contains(t, b.text(".pager"), "Page 2 of 25")
	})
}
