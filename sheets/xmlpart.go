package sheets

import (
	"archive/zip"
	"encoding/xml"
	"errors"
	"io"
	"strings"
)

// part reads one XML file of a workbook, in memory that does not depend on its depth or length.
type part struct {
	decoder *xml.Decoder
	depth   int
	err     error
	// prefix is that of the root element, and understood has those of the main namespace.
	prefix       string
	understood   map[string]bool
	alternatives []alternative
}

func readPart(file *zip.File, read func(*part)) error {
	r, err := file.Open()
	if err != nil {
		return damaged(err)
	}
	p := &part{decoder: xml.NewDecoder(r), understood: map[string]bool{}}
	read(p)
	if err := errors.Join(p.err, r.Close()); err != nil {
		return damaged(err)
	}
	return nil
}

func damaged(err error) error {
	return fileFault{Problem{Cause: "the workbook is damaged or incomplete; open it and save it again", Err: err}}
}

// rawToken is nil at the end, and after an error.
func (p *part) rawToken() xml.Token {
	if p.err != nil {
		return nil
	}
	token, err := p.decoder.RawToken()
	switch token := token.(type) {
	case xml.StartElement:
		if p.depth == 0 {
			p.prefix = token.Name.Space
		}
		p.depth++
	case xml.EndElement:
		p.depth--
	}
	if !errors.Is(err, io.EOF) || p.depth != 0 {
		p.err = err
	}
	return token
}

// elements yields all that are within the one just opened, at any depth, except
// for those that the loop's body reads itself.
func (p *part) elements(yield func(element) bool) {
	for floor := p.depth; p.depth >= floor; {
		switch token := p.token().(type) {
		case nil:
			return
		case xml.StartElement:
			if !yield(element(token)) {
				return
			}
		}
	}
}

// text reads to the end of the element just opened.
func (p *part) text() string {
	var text strings.Builder
	for floor := p.depth; p.depth >= floor && p.err == nil; {
		if data, ok := p.token().(xml.CharData); ok {
			text.Write(data)
		}
	}
	return text.String()
}

// richText reads a string that may consist of runs.
func (p *part) richText() string {
	var text strings.Builder
	for e := range p.elements {
		switch e.Name.Local {
		case "t":
			text.WriteString(unescape(p.text()))
		case "rPh": // a guide to pronunciation
			p.text()
		}
	}
	return text.String()
}

type element xml.StartElement

// flag reads an attribute that is true or false.
func (e element) flag(name string, absent bool) bool {
	if value := e.attr(name); value != "" {
		return value == "1" || value == "true"
	}
	return absent
}

func (e element) attr(name string) string {
	for _, a := range e.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}
