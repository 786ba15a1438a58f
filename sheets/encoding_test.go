package sheets_test

import (
	"encoding/json"
	"net/http"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"

	"github.com/gormown/gormown/sheets"
)

func TestOtherEncodingsAreChosenAndNeverGuessed(t *testing.T) {
	samples := [][2]string{
		{"windows-1251", "Привет"}, {"windows-1251", "Да"}, {"windows-1251", "Отчёт за May и её план"}, {"koi8-r", "Москва"}, {"ibm866", "Москва зимой"},
		{"windows-1253", "Καλημέρα"}, {"windows-1255", "שלום עולם"}, {"windows-1256", "مرحبا بالعالم"}, {"windows-874", "สวัสดี"},
		{"windows-1250", "Lech Wałęsa z Łodzi"}, {"windows-1250", "Příliš žluťoučký kůň"}, {"macintosh", "Café Müller"},
		{"shift_jis", "東京のテスト"}, {"gbk", "你好世界"}, {"euc-kr", "안녕하세요"}, {"big5", "你好世界"},
	}
	withItems(t, func(w *world) {
		var want []string
		for _, sample := range samples {
			name, text := sample[0], sample[1]
			to, err := htmlindex.Get(name)
			require.NoError(w, err)
			file := encoded(w.T, to, "Title\n"+text+"\n")
			report, err := sheets.Import(strings.NewReader(file), w.items(member()), none)
			require.ErrorIs(w, err, sheets.ErrInvalid, text)
			require.Contains(w, report.Problems[0].Cause, "choose the file's encoding", text)
			w.accept(w.items(member()), file, sheets.Options{Encoding: name})
			want = append(want, text)
		}
		require.Equal(w, want, w.newTitles())

		w.reject(w.items(member()), encoded(w.T, charmap.Windows1251, "Title\nПривет"), none,
			`the encoding is unclear: line 2 has "Ïðèâåò" if it is windows-1252, and "Привет" if it is windows-1251`)
		w.reject(w.items(member()), encoded(w.T, charmap.Macintosh, "Title\nGröße"), none,
			`the encoding is unclear: line 2 has "Grš§e" if it is windows-1252, and "Größe" if it is macintosh`)
		w.reject(w.items(member()), "Title\nПривет", sheets.Options{Encoding: "cp1251"}, "the text is in UTF-8, not in cp1251")
		w.reject(w.items(member()), "Title\r\rCaf\xE9", sheets.Options{Encoding: "utf-8"}, "the text is not in utf-8, as line 3 shows")
		w.accept(w.items(member()), "\uFEFFTitle\nПривет", sheets.Options{Encoding: "cp1251"})
		require.Equal(w, append(want, "Привет"), w.newTitles())
	})
}

func TestWesternTextNeedsNoEncoding(t *testing.T) {
	texts := []string{
		"Größe", "äöüß", "ÅÄÖ åäö", "àéîõü", "informações", "ÇÃO", "Þú þýðir það", "jäääär öö", "hääyö", "Ærøskøbing", "Søldarfjørður", "créée à Œuilly", "L’HAŸ",
		"¿Qué? ¡Sí!", "„Maß“ – 5 m² × 3 m³ ± ½", "£5 ¥6 €7 25°C 5µm", "1ª 2º nº", "Škoda™ Žižek", "Iñtërnâtiônàlizætiøn", "col·lecció", "«É»", "DÜŠŠ", "kg/m³h", "Intel®Core Nestlé® ©Müller §5",
	}
	withItems(t, func(w *world) {
		for _, text := range texts {
			w.accept(w.items(member()), encoded(w.T, charmap.Windows1252, "Title\n"+text+"\n"), none)
		}
		require.Equal(w, texts, w.newTitles())
	})
}

func TestUnknownColumnsCanBeIgnored(t *testing.T) {
	const file = "Remarks,ID,Title,Seen by\nfine,1,Figs,me\nonly a remark,,,\n"
	ignore := sheets.Options{IgnoreUnknownColumns: true}
	withItems(t, func(w *world) {
		w.reject(w.items(member()), file, none, `A1: "Remarks" is not a field of Item; correct the header, or choose to ignore unknown columns`, "D1:")
		w.reject(w.items(member()), "Title,title,Remarks\na,b,c,d\n", ignore, "B1: column A is Title already", `D2: "d" stands in a column without a header`)
		merged := workbook(w.T, []any{"ID", "Remarks", "Title"}, []any{1, "both"})
		require.NoError(w, merged.MergeCell("S", "B2", "C2"))
		w.reject(w.items(member()), saved(w.T, merged), ignore, "S!C2 (Title): the cell is merged")

		report, err := sheets.Import(strings.NewReader(file), w.items(member()), ignore)
		require.NoError(w, err)
		require.Equal(w, []string{"Remarks", "Seen by"}, report.IgnoredColumns)
		require.Equal(w, "Figs", stored[Item](w)[0].Title)
		require.Len(w, stored[Item](w), 3)
	})
}

func TestHandlerTakesWhatAFileNeeds(t *testing.T) {
	file := encoded(t, charmap.Windows1251, "Title,Заметки\nСливы,да\n")
	withItems(t, func(w *world) {
		for _, query := range []string{"encoding=klingon", "encoding=replacement", "ignore_unknown_columns=maybe", "overwrite=maybe"} {
			require.Equal(w, http.StatusBadRequest, w.request(member(), "POST", "Item/import?"+query, file).Code, query)
		}
		require.Equal(w, http.StatusBadRequest, w.postForm("file", file, "matchBy", "Code").Code)
		require.Equal(w, http.StatusUnprocessableEntity, w.postForm("file", file, "encoding", "", "match_by", "").Code)

		answer := w.postForm("file", file, "encoding", "windows-1251", "ignore_unknown_columns", "on")
		var report sheets.Report
		require.NoError(w, json.Unmarshal(answer.Body.Bytes(), &report))
		require.Equal(w, []string{"Заметки"}, report.IgnoredColumns)
		require.Equal(w, []string{"Сливы"}, w.newTitles())
	})
}
