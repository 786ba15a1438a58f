// Package policyfile reads a [gormown.Policy] from YAML or JSON, and writes one as YAML.
//
//	policy, err := policyfile.Load("policy.yaml")
//	...
//	err = db.Use(gormown.New(gormown.Config{Models: models, Policy: policy}))
//
// A file is checked in two steps. This package checks its form: keys, operators and
// the types of values. db.Use checks its names against the models: entities, fields,
// roles, actions and permissions. Both report all faults at once, with file and line.
//
// A Base44 entity file is recognized by its shape and loads as it is. The format is
// described in docs/policy-files.md, and for editors in schema.json.
package policyfile

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"github.com/gormown/gormown"
)

// Load reads one or more files into one policy. A role, entity or permission may
// be given in only one of them.
func Load(path string, more ...string) (gormown.Policy, error) {
	return load(func(path string) (fs.File, error) { return os.Open(path) }, path, more)
}

// LoadFS is [Load] for a file system, such as an embed.FS.
func LoadFS(fsys fs.FS, path string, more ...string) (gormown.Policy, error) {
	return load(fsys.Open, path, more)
}

// Parse reads the content of one file. The name stands for it in messages.
func Parse(name string, data []byte) (gormown.Policy, error) {
	d := newDraft()
	if err := d.add(name, data); err != nil {
		return gormown.Policy{}, err
	}
	return d.policy, nil
}

// Text returns the content of a file as [Parse] reads it: as UTF-8, with LF for line ends and without a byte order mark.
func Text(name string, data []byte) (string, error) {
	f := &faults{file: name}
	if text, ok := decode(data, f); ok {
		return text, nil
	}
	return "", f.err()
}

// ParseRules reads the list that a role has under "rules". An empty text holds no rules.
func ParseRules(name string, data []byte) ([]gormown.Rule, error) {
	r := &reader{draft: newDraft(), faults: &faults{file: name}}
	var rules []gormown.Rule
	if root := readTree(data, r.faults); root != nil {
		rules = r.rules("rules", entry{"rules", root.line, root})
	}
	if err := r.err(); err != nil {
		return nil, err
	}
	return rules, nil
}

type opener func(path string) (fs.File, error)

func load(open opener, first string, more []string) (gormown.Policy, error) {
	d := newDraft()
	var errs []error
	for _, path := range append([]string{first}, more...) {
		if data, err := readFile(open, path); err != nil {
			errs = append(errs, fmt.Errorf("policyfile: %w", err))
		} else {
			errs = append(errs, d.add(path, data))
		}
	}
	if err := errors.Join(errs...); err != nil {
		return gormown.Policy{}, err
	}
	return d.policy, nil
}

// readFile reads no more than it takes to see that a file is too large.
func readFile(open opener, path string) ([]byte, error) {
	file, err := open(path)
	if err != nil {
		return nil, err
	}
	data, err := io.ReadAll(io.LimitReader(file, maxSize+1))
	return data, errors.Join(err, file.Close())
}
