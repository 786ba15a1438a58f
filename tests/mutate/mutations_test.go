package main

import "testing"

func TestEveryTargetOccursOnce(t *testing.T) {
	for _, m := range mutations {
		if _, err := m.apply("../.."); err != nil {
			t.Errorf("%s: %v", m.guard, err)
		}
	}
}
