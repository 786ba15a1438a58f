package sheets_test

import (
	"encoding/csv"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/uuid"
	"github.com/stretchr/testify/require"
	"gorm.io/gorm"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/testdb"
	"github.com/gormown/gormown/sheets"
)

// awkwardTexts are those that a spreadsheet likes to change. The first is edited.
var awkwardTexts = []string{
	"edit me", "00123", "12345678901234567890", "1234567890123456", "+4912345", "1.50", "1,234", "12E3", "1/2", "3-4", "Mar 5", "10:30", "14:30",
	"2024-01-02", "2024-01-02T10:11:12+02:00", "true", "=1+1", "=A1", "-1+2", "'tis", " pad ", " 12 ", "50%", "$5", "(12)", ".5", "12-", "#N/A",
	"one\r\ntwo", "one\rtwo", "one\ntwo\n", "tab\tand\nline", `say "hi", twice; or | not`, "Łódź 😀", "_x000D_", "_x0041_",
}

func awkwardSamples() (samples []*Sample) {
	r := rand.New(rand.NewPCG(1, 0))
	for _, text := range awkwardTexts {
		v := randomValues(r)
		v.Text, v.Float = text, pick(r, v.Float, r.NormFloat64()*math.Pow10(r.IntN(50)-25))
		samples = append(samples, &Sample{Values: v})
	}
	return samples
}

// content leaves out what every update rewrites.
func content(w *world) (values []Values) {
	for _, s := range stored[Sample](w) {
		values = append(values, s.Values)
	}
	return values
}

func withAwkwardSamples(t *testing.T, run func(w *world, samples *gorm.DB)) {
	testdb.Each(t, func(t *testing.T, db *testdb.DB) {
		w := newWorld(t, db, gormown.Policy{Roles: []gormown.Role{{
			Name: "member", Permissions: append(grants("Sample", "READ_USER", "CREATE_USER", "UPDATE_USER", "EXPORT", "IMPORT"), actions...),
		}}}, &Sample{})
		samples := w.db.WithContext(gormown.WithPrincipal(t.Context(), gormown.Principal{UserID: uuid.New(), Roles: []string{"member"}})).
			Model(&Sample{}).Session(&gorm.Session{})
		for _, s := range awkwardSamples() {
			require.NoError(t, samples.Create(s).Error)
		}
		run(w, samples)
	})
}

// retyped types another text into one cell of an export.
func retyped(t *testing.T, export []byte) string {
	return string(replacePart(t, export, "xl/worksheets/sheet1.xml", func(sheet string) string {
		require.Equal(t, 1, strings.Count(sheet, ">edit me<"))
		return strings.Replace(sheet, ">edit me<", ">edited<", 1)
	}))
}

func TestRoundTripsThroughLibreOffice(t *testing.T) {
	berlin, err := time.LoadLocation("Europe/Berlin")
	require.NoError(t, err)
	options, count := sheets.Options{Location: berlin, MaxProblems: 1000}, len(awkwardTexts)
	calc := newCalc(t)
	withAwkwardSamples(t, func(w *world, samples *gorm.DB) {
		export := w.export(samples.Order("id"), options)
		books := calc.save(w.T, "xlsx", "xlsx", string(export), retyped(w.T, export))
		texts := calc.save(w.T, "xlsx", "csv", string(export), retyped(w.T, export))

		before, want := stored[Sample](w), content(w)
		want[0].Text = "edited"
		for _, files := range [][]string{books, texts} {
			require.Equal(w, [3]int{0, 0, count}, w.accept(samples, files[0], options))
			require.Equal(w, before, stored[Sample](w))
			require.Equal(w, [3]int{0, 1, count - 1}, w.accept(samples, files[1], options))
			require.Equal(w, want, content(w))
			require.NoError(w, w.raw.Model(before[0]).UpdateColumns(map[string]any{"text": "edit me", "updated_at": before[0].UpdatedAt}).Error)
			before = stored[Sample](w)
		}

		// Opening a CSV file destroys values. With those mended that are reported, nothing else has changed.
		for _, format := range []string{"csv", "xlsx"} {
			file := calc.save(w.T, "csv", format, texts[0])[0]
			report, err := sheets.Import(strings.NewReader(file), samples, options)
			require.ErrorIs(w, err, sheets.ErrInvalid)
			require.Equal(w, before, stored[Sample](w))
			counts := w.accept(samples, mended(w.T, format, file, texts[0], report.Problems), options)
			require.Equal(w, before, stored[Sample](w))
			require.Equal(w, [3]int{0, 0, count}, counts)
		}
	})
}

func TestStaleExportsThroughLibreOffice(t *testing.T) {
	calc := newCalc(t)
	keyed := sheets.Options{FingerprintKey: []byte("a secret of thirty-two bytes....")}
	keyedColumn := sheets.Options{FingerprintKey: keyed.FingerprintKey, TrackEdits: true}
	withAwkwardSamples(t, func(w *world, samples *gorm.DB) {
		count := len(awkwardTexts)
		edit := func(options sheets.Options) string { return retyped(w.T, w.export(samples.Order("id"), options)) }
		files := slices.Concat(
			calc.save(w.T, "xlsx", "xlsx", edit(none), edit(keyed)),
			calc.save(w.T, "xlsx", "csv", edit(sheets.Options{TrackEdits: true}), edit(keyedColumn)),
		)
		// After the export, a colleague changes every cell but the edited one.
		r := rand.New(rand.NewPCG(2, 0))
		for i, s := range stored[Sample](w) {
			if s.Values = randomValues(r); i == 0 {
				s.Text = awkwardTexts[0]
			}
			require.NoError(w, w.raw.Save(&s).Error)
		}
		first, want := stored[Sample](w)[0], content(w)
		want[0].Text = "edited"
		for i, file := range files {
			options := []sheets.Options{none, keyed}[i%2]
			require.NoError(w, w.raw.Model(&first).Update("text", "theirs").Error)
			report, err := sheets.Import(strings.NewReader(file), samples, options)
			require.ErrorIs(w, err, sheets.ErrInvalid)
			require.Len(w, report.Problems, 1)
			require.True(w, report.Problems[0].Conflict)

			require.NoError(w, w.raw.Model(&first).Update("text", awkwardTexts[0]).Error)
			require.Equal(w, [3]int{0, 1, count - 1}, w.accept(samples, file, options))
			require.Equal(w, want, content(w))
		}
	})
}

func TestEverySecondAndDigitSurvivesLibreOffice(t *testing.T) {
	calc := newCalc(t)
	r, rows := rand.New(rand.NewPCG(3, 0)), make([]Reading, 400)
	for i := range rows {
		rows[i].At = new(time.Unix(pick(r, r.Int64N(4e9), r.Int64N(25e10), r.Int64N(1e9)-21e8), 0).UTC())
		rows[i].Rate = pick(r, r.NormFloat64()*math.Pow10(r.IntN(50)-25), float64(r.IntN(1e5))/1000)
	}
	withReadings(t, rows, func(w *world, readings *gorm.DB) {
		export := string(w.export(readings, none))
		for _, format := range []string{"xlsx", "csv"} {
			require.Equal(w, [3]int{0, 0, len(rows)}, w.accept(readings, calc.save(w.T, "xlsx", format, export)[0], none), format)
		}
	})
}

func fieldsOf(t *testing.T, text string) [][]string {
	rows, err := csv.NewReader(strings.NewReader(text)).ReadAll()
	require.NoError(t, err)
	return rows
}

// mended takes each cell that has a problem from a CSV file that is intact.
func mended(t *testing.T, format, file, intact string, problems []sheets.Problem) string {
	right := fieldsOf(t, intact)
	if format == "xlsx" {
		book := open(t, []byte(file))
		for _, p := range problems {
			require.NoError(t, book.SetCellStr(p.Sheet, fmt.Sprint(p.Column, p.Row), right[p.Row-1][slices.Index(right[0], p.Field)]))
		}
		return saved(t, book)
	}
	rows := fieldsOf(t, file)
	for _, p := range problems {
		at := slices.Index(right[0], p.Field)
		rows[p.Row-1][at] = right[p.Row-1][at]
	}
	var text strings.Builder
	require.NoError(t, csv.NewWriter(&text).WriteAll(rows))
	return text.String()
}

func TestFormatsAreReadAsLibreOfficeShowsThem(t *testing.T) {
	file, want := formattedBook(t, true)
	rows := fieldsOf(t, newCalc(t).save(t, "xlsx", "csv", file)[0])
	shown := slices.Concat(rows[1:]...)
	for i := range shown {
		shown[i] = strings.TrimSpace(shown[i]) // a margin
	}
	require.Equal(t, want, shown)
}
