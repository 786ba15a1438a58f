package sheets

import (
	"bytes"
	"encoding/csv"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/stretchr/testify/require"
)

func FuzzEscapesAreReversible(f *testing.F) {
	for _, seed := range []string{"_x000D_", "_x0041_x0042_", "_x0041\r", "\x00\x7f\uFFFF", "_x005F_x000D_😀"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		text = strings.ToValidUTF8(text, "")
		var written strings.Builder
		e := escaper{sheet: &written}
		_, err := e.Write([]byte(e.mark(text)))
		require.NoError(t, err)
		require.Equal(t, text, unescape(written.String()))
	})
}

func FuzzCSVReadsWhatTheStandardLibraryWrites(f *testing.F) {
	f.Add(`say "hi"`, "a,b\r\nc")
	f.Add(" x", `"`)
	f.Fuzz(func(t *testing.T, a, b string) {
		if a == "" || b == "" || !utf8.ValidString(a+","+b) {
			t.Skip()
		}
		var file bytes.Buffer
		require.NoError(t, csv.NewWriter(&file).WriteAll([][]string{{a, b}}))
		var lines []line
		for l, err := range (csvFile{text: file.String(), separator: ",", maxColumns: 2}).lines {
			require.NoError(t, err)
			lines = append(lines, l)
		}
		require.Equal(t, []line{{1, []placedCell{{cell: cell{cellField, a}}, {cell: cell{cellField, b}, at: 1}}, 2}}, lines)
	})
}
