package sheets_test

import (
	"bytes"
	"context"
	"mime/multipart"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/gormown/gormown/sheets"
)

func (w *world) request(ctx context.Context, method, path, body string, header ...string) *httptest.ResponseRecorder {
	r := httptest.NewRequestWithContext(ctx, method, "/any/prefix/"+path, strings.NewReader(body))
	for i := 0; i < len(header); i += 2 {
		r.Header.Set(header[i], header[i+1])
	}
	answer := httptest.NewRecorder()
	sheets.Handler(w.db, sheets.Options{MaxBytes: 1000}).ServeHTTP(answer, r)
	return answer
}

func (w *world) postForm(fields ...string) *httptest.ResponseRecorder {
	var body bytes.Buffer
	form := multipart.NewWriter(&body)
	for i := 0; i < len(fields); i += 2 {
		require.NoError(w, form.WriteField(fields[i], fields[i+1]))
	}
	require.NoError(w, form.Close())
	return w.request(member(), "POST", "Item/import", body.String(), "Content-Type", form.FormDataContentType())
}

func TestHandlerDownloads(t *testing.T) {
	withItems(t, func(w *world) {
		for query, want := range map[string][][]string{
			"order=-Count":                       {{"Plums"}, {"Pears"}, {"Apples"}},
			"OwnerID=1&count=5&count=7":          {{"Pears"}},
			"Code=":                              {{"Pears"}},
			"Active=yes&Price=1.500":             {{"Pears"}},
			"Title=x%27+OR+%271%27%3D%271&Code=": {},
		} {
			answer := w.request(member("viewer"), "GET", "Item/export?columns=Title&"+query, "")
			require.Equal(w, http.StatusOK, answer.Code, answer.Body)
			require.Equal(w, want, rowsIn(w.T, answer.Body.Bytes())[1:], query)
		}
		answer := w.request(member(), "GET", "Item/template?columns=Code,Title", "")
		require.Equal(w, "attachment; filename=Item-template.xlsx", answer.Header().Get("Content-Disposition"))
		require.Equal(w, "no-store", answer.Header().Get("Cache-Control"))
		require.Equal(w, [][]string{{"Code", "Title"}}, rowsIn(w.T, answer.Body.Bytes()))
	})
}

func TestHandlerRefusals(t *testing.T) {
	const file = "Title\nFigs\n"
	withItems(t, func(w *world) {
		for request, status := range map[string]int{
			"GET Item/export?order=(select+1)": 400, "GET Item/export?Count=x": 400, "GET Item/export?Title=a;b": 400, "GET Item/template?x=1": 400,
			"GET Item/export?Budget=100": 403, "GET Item/export?order=Budget": 403, "GET Item/export?columns=Budget": 403,
			"GET Other/export": 404, "GET Item": 404, "GET Item/import": 405, "POST Item/export": 405,
			"POST Item/import?dryrun=1": 400, "POST Item/import?dry_run": 400, "POST Item/import?dry_run=0&dry_run=1": 400, "POST Item/import?date_order=x": 400,
		} {
			method, path, _ := strings.Cut(request, " ")
			answer := w.request(member(), method, path, file)
			require.Equal(w, status, answer.Code, request)
			require.Equal(w, "application/problem+json", answer.Header().Get("Content-Type"))
		}
		require.Equal(w, 401, w.request(context.Background(), "GET", "Item/export", "").Code)
		require.Equal(w, 403, w.request(as(bob, "member"), "GET", "Other/export", "").Code)
		require.Equal(w, 403, w.request(as(bob, "member", "actions"), "POST", "Item/import", file).Code)
		require.Equal(w, 403, w.request(member(), "POST", "Item/import", file, "Sec-Fetch-Site", "cross-site").Code)
		require.Equal(w, 403, w.request(member(), "POST", "Item/import", file, "Origin", "https://other.test").Code)
		require.Equal(w, 413, w.request(member(), "POST", "Item/import", strings.Repeat(file, 100)).Code)
		require.Equal(w, 413, w.postForm("file", strings.Repeat(file, 100)).Code)
		require.Equal(w, 400, w.postForm("upload", file).Code)
		require.Len(w, stored[Item](w), 3)
	})
}

func TestHandlerImports(t *testing.T) {
	const file, oneCreated = "Title,Price\nFigs,1.234\n", `{"created":1,"updated":0,"unchanged":0,"problems":[],"more_problems":0}`
	withItems(t, func(w *world) {
		answer := w.postForm("file", "Title,Price\nFigs,x\n")
		require.Equal(w, http.StatusUnprocessableEntity, answer.Code)
		require.JSONEq(w, `{"created":0,"updated":0,"unchanged":0,"more_problems":0,
			"problems":[{"row":2,"column":"B","field":"Price","cause":"\"x\" is not a number"}]}`, answer.Body.String())

		require.JSONEq(w, oneCreated, w.request(member(), "POST", "Item/import?dry_run=1&decimal_mark=.", file).Body.String())
		require.JSONEq(w, oneCreated, w.postForm("file", file, "dry_run", "on", "decimal_mark", ".").Body.String())
		require.Len(w, stored[Item](w), 3)

		answer = w.request(member(), "POST", "Item/import?decimal_mark=,", file, "Sec-Fetch-Site", "same-origin")
		require.Equal(w, http.StatusOK, answer.Code)
		require.Equal(w, new(1234.0), stored[Item](w)[3].Price)
	})
}
