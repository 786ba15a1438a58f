package sheets

import (
	"encoding/xml"
	"errors"
	"slices"
	"strings"
)

// alternative is an open mc:AlternateContent element. It says one thing several times, for
// programs that know different extensions, and a reader must take exactly one of its branches.
type alternative struct {
	taken bool
	// needed means that a branch which was passed over holds something that an import reads.
	needed bool
}

var (
	mainNamespaces = []string{"http://schemas.openxmlformats.org/spreadsheetml/2006/main", "http://purl.oclc.org/ooxml/spreadsheetml/main"}
	readElements   = []string{"sheet", "workbookPr", "calcPr", "si", "t", "numFmt", "xf", "row", "c", "v", "f", "mergeCell", "sheetCalcPr"}

	errExtension = errors.New("a part can only be read with an extension")
)

// token is nil at the end, and after an error. It leaves out extensions, and the branches that are not taken.
func (p *part) token() xml.Token {
	for {
		token := p.rawToken()
		switch token := token.(type) {
		case xml.StartElement:
			if !p.enter(element(token)) {
				continue
			}
		case xml.EndElement:
			if last := len(p.alternatives) - 1; last >= 0 && token.Name.Local == "AlternateContent" {
				if a := p.alternatives[last]; a.needed && !a.taken {
					p.err = errExtension
				}
				p.alternatives = p.alternatives[:last]
			}
		}
		return token
	}
}

// enter reports whether an element is to be read, and otherwise skips it.
func (p *part) enter(e element) bool {
	for _, a := range e.Attr {
		if a.Name.Space == "xmlns" && p.hasRoom(len(p.understood)) {
			p.understood[a.Name.Local] = slices.Contains(mainNamespaces, a.Value)
		}
	}
	switch name := e.Name.Local; {
	case name == "extLst":
		p.skip()
		return false
	case name == "AlternateContent" && p.hasRoom(len(p.alternatives)):
		p.alternatives = append(p.alternatives, alternative{})
	case (name == "Choice" || name == "Fallback") && len(p.alternatives) > 0:
		a := &p.alternatives[len(p.alternatives)-1]
		if a.taken || slices.ContainsFunc(strings.Fields(e.attr("Requires")), func(prefix string) bool { return !p.understood[prefix] }) {
			a.needed = p.skip() || a.needed
			return false
		}
		a.taken = true
	}
	return true
}

// skip reads to the end of the element just opened, and reports whether it held any of readElements.
func (p *part) skip() (needed bool) {
	for floor := p.depth; p.depth >= floor && p.err == nil; {
		if e, ok := p.rawToken().(xml.StartElement); ok && e.Name.Space == p.prefix {
			needed = needed || slices.Contains(readElements, e.Name.Local)
		}
	}
	return needed
}
