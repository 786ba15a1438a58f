package store

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/gormown/gormown/internal/auditlog"
)

const isDisabled = `'%"Disabled":true,"Version"%'`

// deeds are the words in which the dashboard tells what was done, each with the entries that it stands for.
var deeds = map[string]string{
	"created":   `action = 'create'`,
	"changed":   `action = 'update'`,
	"deleted":   `action = 'delete'`,
	"took":      `kind = 'role holders'`,
	"dissolved": `kind = 'team members'`,
	"system":    `actor_id = ''`,
	"disabled":  `kind = 'user' AND new_value LIKE ` + isDisabled + ` AND old_value NOT LIKE ` + isDisabled,
	"enabled":   `kind = 'user' AND action = 'update' AND old_value LIKE ` + isDisabled + ` AND new_value NOT LIKE ` + isDisabled,
}

// periods are the ways to write a span of time, in UTC, each with its length.
var periods = []struct {
	layout       string
	months, days int
	length       time.Duration
}{
	{layout: time.DateTime, length: time.Second},
	{layout: "2006-01-02 15:04", length: time.Minute},
	{layout: time.DateOnly, days: 1},
	{layout: "2006-01", months: 1},
}

// mostTerms bounds the words of a search that is taken apart.
const mostTerms = 12

// termsOf takes a search apart into conditions for its deeds and dates, and its other words.
func termsOf(search string) (conditions, rest []string) {
	words := slices.DeleteFunc(strings.Fields(search), func(word string) bool { return fold(word) == "the" || fold(word) == "utc" })
	if len(words) > mostTerms {
		return nil, nil
	}
	for len(words) > 0 {
		condition, used := termAt(words)
		if used == 0 {
			rest, used = append(rest, words[0]), 1
		} else {
			conditions = append(conditions, condition)
		}
		words = words[used:]
	}
	return conditions, rest
}

// termAt returns the condition that the first words stand for, and how many those are.
func termAt(words []string) (condition string, used int) {
	if deed, known := deeds[fold(words[0])]; known {
		return deed, 1
	}
	for _, p := range periods {
		used = min(len(strings.Fields(p.layout)), len(words))
		if from, err := time.Parse(p.layout, strings.Join(words[:used], " ")); err == nil {
			return fmt.Sprintf("unix_micro >= %d AND unix_micro < %d", from.UnixMicro(), from.AddDate(0, p.months, p.days).Add(p.length).UnixMicro()), used
		}
	}
	return "", 0
}

// roleShifts words the roles that a record gains and loses.
func roleShifts(old, next auditlog.Record) (words []string) {
	add := func(verb string, roles, others []string) {
		for _, role := range roles {
			if !slices.Contains(others, role) {
				words = append(words, verb, role)
			}
		}
	}
	add("gained", next.Roles, old.Roles)
	add("lost", old.Roles, next.Roles)
	return words
}
