package sheets_test

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"
)

// calc is LibreOffice, with a profile of its own.
type calc struct{ program, profile string }

func newCalc(t *testing.T) calc {
	program, err := exec.LookPath("soffice")
	if err != nil && os.Getenv("CI") != "true" {
		t.Skip("LibreOffice is not installed")
	}
	require.NoError(t, err, "install libreoffice-calc")
	return calc{program, (&url.URL{Scheme: "file", Path: t.TempDir()}).String()}
}

// save opens files that are "xlsx" or "csv", and saves them as one of the two.
func (c calc) save(t *testing.T, from, to string, files ...string) (saved []string) {
	t.Helper()
	const commasAndUTF8 = "Text - txt - csv (StarCalc):44,34,76"
	in, out := t.TempDir(), t.TempDir()
	filter := map[string]string{"xlsx": "xlsx", "csv": "csv:" + commasAndUTF8}[to]
	args := []string{"-env:UserInstallation=" + c.profile, "--headless", "--convert-to", filter, "--outdir", out}
	if from == "csv" {
		args = append(args, "--infilter="+commasAndUTF8)
	}
	for i, file := range files {
		name := filepath.Join(in, fmt.Sprint(i, ".", from))
		require.NoError(t, os.WriteFile(name, []byte(file), 0o600))
		args = append(args, name)
	}
	command := exec.CommandContext(t.Context(), c.program, args...)
	command.Env = append(os.Environ(), "LC_ALL=C.UTF-8") // which gives American numbers and dates
	output, err := command.CombinedOutput()
	require.NoError(t, err, "%s", output)
	for i := range files {
		file, err := os.ReadFile(filepath.Join(out, fmt.Sprint(i, ".", to)))
		require.NoError(t, err, "%s", output)
		saved = append(saved, string(file))
	}
	return saved
}

// replacePart edits one XML file of a workbook, and leaves the others as they are.
func replacePart(t *testing.T, file []byte, name string, edit func(string) string) []byte {
	t.Helper()
	from, err := zip.NewReader(bytes.NewReader(file), int64(len(file)))
	require.NoError(t, err)
	var (
		edited bytes.Buffer
		old    []byte
	)
	to := zip.NewWriter(&edited)
	for _, part := range from.File {
		if part.Name != name {
			require.NoError(t, to.Copy(part))
			continue
		}
		r, err := part.Open()
		require.NoError(t, err)
		old, err = io.ReadAll(r)
		require.NoError(t, err)
	}
	part, err := to.Create(name)
	require.NoError(t, err)
	_, err = io.WriteString(part, edit(string(old)))
	require.NoError(t, err)
	require.NoError(t, to.Close())
	return edited.Bytes()
}
