package admin

import (
	"bytes"
	"mime/multipart"
	"net/http/httptest"
	"net/url"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

// confirmed returns what the button Import sends from a review.
func confirmed(t *testing.T, review string) url.Values {
	t.Helper()
	token := regexp.MustCompile(`name="confirm" value="(\w+)"`).FindStringSubmatch(review)
	require.NotNil(t, token)
	return with(valuesOf(review), "confirm", token[1])
}

func (s site) upload(status int, content string) string {
	s.t.Helper()
	var body bytes.Buffer
	parts := multipart.NewWriter(&body)
	file, err := parts.CreateFormFile("file", "policy.yaml")
	require.NoError(s.t, err)
	_, err = file.Write([]byte(content))
	require.NoError(s.t, err)
	require.NoError(s.t, parts.Close())
	r := httptest.NewRequest("POST", address("policy"), &body)
	r.Header.Set("Content-Type", parts.FormDataContentType())
	return s.send(status, r).Body.String()
}

func TestPolicyTravelsAsAFile(t *testing.T) {
	eachSite(t, func(t *testing.T, s site) {
		exported, original := s.get(200, "policy/export"), s.role("writer").Role
		s.submit(303, writer, "rules", "")
		s.submit(303, "roles/delete?id=deputy")
		before := s.changes()
		review := s.upload(200, exported)
		require.Contains(t, textOf(review), "dangerous permissions ACTION_SECURITY_Manage")
		require.Contains(t, textOf(review), "deputy Role New reader Role Unchanged writer Role Replaced")
		require.Equal(t, before, s.changes())

		s.submit(303, writer, "description", "Changed during the review")
		again := s.post(409, "policy", confirmed(t, review))
		s.post(303, "policy", confirmed(t, again))
		require.Equal(t, original, s.role("writer").Role)
		require.Equal(t, exported, s.get(200, "policy/export"))
	})
}

func TestBadPolicyFiles(t *testing.T) {
	eachSite(t, func(t *testing.T, s site) {
		before := s.changes()
		for _, text := range []string{"roles: [", "{version: 1, roles: {a: {permissions: [TABLE_Nothing_READ_USER]}}}", ""} {
			require.Equal(t, text, valuesOf(s.upload(422, text)).Get("text"))
		}
		s.upload(422, "\xff\x00")
		s.upload(413, strings.Repeat("#", maxPolicy+1))
		s.upload(413, strings.Repeat("#", maxBody))
		require.Equal(t, before, s.changes())
	})
}
