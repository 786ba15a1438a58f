package sheets

import (
	"fmt"
	"slices"
	"strings"
	"time"
)

// The header of the fingerprints ends with notes on the options of the export, where they matter:
//
//	key=Jd8_2a                     a hash of Options.FingerprintKey
//	zone=Europe/Berlin:3600:7200   the zone's name, and its offsets in January and July
const keyNote, zoneNote = "key=", "zone="

func (t *table) notesOn(columns []*column) (notes []string) {
	if h := hasherOf(t.options.FingerprintKey); h != "" {
		notes = append(notes, keyNote+h.sum("", cellHashLength))
	}
	if slices.ContainsFunc(columns, (*column).isTime) {
		notes = append(notes, zoneNote+describeZone(t.options.Location))
	}
	return notes
}

func (c *column) isTime() bool { return c.kind == kindTime }

func describeZone(zone *time.Location) string {
	name := strings.Join(strings.Fields(strings.ReplaceAll(zone.String(), ":", " ")), "_")
	_, january := time.Date(2025, time.January, 1, 0, 0, 0, 0, zone).Zone()
	_, july := time.Date(2025, time.July, 1, 0, 0, 0, 0, zone).Zone()
	return fmt.Sprintf("%s:%d:%d", name, january, july)
}

// hasherNoted returns the hasher of an export with a key.
func (im *importer) hasherNoted(note string) (hasher, error) {
	h := hasherOf(im.options.FingerprintKey)
	if h.sum("", cellHashLength) != note && !im.options.Restore {
		return "", faultf(`the file was exported with another fingerprint key, so its edits cannot be told; export again, or import with "restore" to take every cell`)
	}
	return h, nil
}

// adoptZone has the import read times as the export wrote them.
func (im *importer) adoptZone(note string) error {
	if describeZone(im.options.Location) == note {
		return nil
	}
	name, offsets, _ := strings.Cut(note, ":")
	january, _, _ := strings.Cut(offsets, ":")
	zone, err := time.LoadLocation(name)
	if err != nil || describeZone(zone) != note {
		zone = time.FixedZone(name, number(january))
	}
	if describeZone(zone) == note {
		im.options.Location = zone
	} else if !im.options.Restore {
		return faultf(`the file was exported in the time zone %s, which is not known here; export again, or import with "restore" to read its times in %s`, quote(name), im.options.Location)
	}
	return nil
}
