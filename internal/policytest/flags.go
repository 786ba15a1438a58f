package policytest

import (
	"flag"
	"log"
	"maps"
	"os"
	"strings"
)

// SetRapidDefaults makes a run seeded and quick. The settings are rapid's flags without
// their prefix. The environment wins over them, and so does the command line, which is parsed later.
func SetRapidDefaults(settings map[string]string) {
	defaults := map[string]string{"seed": "1", "nofailfile": "true", "shrinktime": "5s"}
	maps.Copy(defaults, settings)
	for name, value := range defaults {
		if os.Getenv("RAPID_"+strings.ToUpper(name)) != "" {
			continue
		}
		if err := flag.Set("rapid."+name, value); err != nil {
			log.Fatal(err)
		}
	}
}
