package sheets

import (
	"archive/zip"
	"bytes"
	"errors"
	"path"
	"strings"
)

// maxEntries limits each list in a workbook other than its cells: relations, sheets, formats and merges.
const maxEntries = 1 << 16

// workbook is what the sheets of an .xlsx file share.
//
// It is read without excelize, whose row iterator hides what an import must know: a
// cell's type and format, and whether a formula has a value. Its other calls load a
// whole sheet before any limit can be applied.
type workbook struct {
	options  Options
	files    map[string]*zip.File // by name in lower case
	strings  []string
	formats  []numberFormat // by style
	from1904 bool
	// uncalculated means that the values stored with formulas are placeholders, or out of date.
	uncalculated bool
}

// relation points from one part to another.
type relation struct{ kind, target string }

func openWorkbook(data []byte, options Options) ([]*grid, error) {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) { // nothing is unpacked to disk
		return nil, damaged(err)
	}
	w := &workbook{options: options, files: map[string]*zip.File{}}
	room := uint64(options.MaxUnzippedBytes)
	for _, file := range archive.File {
		if file.Flags&1 != 0 {
			return nil, faultf("the file is an encrypted archive; send the workbook itself, without a password")
		}
		// Package zip fails on a file that is longer than it claims.
		if file.UncompressedSize64 > room {
			return nil, tooMuchContent(options.MaxUnzippedBytes)
		}
		room -= file.UncompressedSize64
		w.files[strings.ToLower(strings.ReplaceAll(file.Name, `\`, "/"))] = file
	}
	main, err := w.mainPart()
	if err != nil {
		return nil, err
	}
	relations, err := w.relationsOf(main)
	if err != nil {
		return nil, err
	}
	if err := errors.Join(w.readShared(targetOf(relations, "sharedStrings"), w.readStrings), w.readShared(targetOf(relations, "styles"), w.readStyles)); err != nil {
		return nil, err
	}
	return w.sheets(main, relations)
}

func tooMuchContent(limit int64) error {
	return uploadTooLarge("the workbook's contents are larger than the limit of %d bytes", limit)
}

func (w *workbook) read(name string, read func(*part)) error {
	if w.files[name] == nil {
		return damaged(errors.New("it lacks " + name))
	}
	return readPart(w.files[name], read)
}

// readShared reads a part that a workbook can do without.
func (w *workbook) readShared(name string, read func(*part)) error {
	if name == "" {
		return nil
	}
	return w.read(name, read)
}

func (w *workbook) mainPart() (string, error) {
	switch {
	case w.files["xl/workbook.bin"] != nil:
		return "", faultf("the file is a binary workbook (.xlsb); save it as .xlsx or CSV")
	case w.files["content.xml"] != nil:
		return "", faultf("the file is an OpenDocument file, such as .ods; save it as .xlsx or CSV")
	case w.files["_rels/.rels"] == nil, w.files["word/document.xml"] != nil:
		return "", faultf("the file is a zip archive and no workbook; send an .xlsx or CSV file")
	}
	relations, err := w.relationsOf("")
	return targetOf(relations, "officeDocument"), err
}

func (w *workbook) relationsOf(name string) (map[string]relation, error) {
	dir, base := path.Split(name)
	relations := map[string]relation{}
	return relations, w.read(dir+"_rels/"+base+".rels", func(p *part) {
		for e := range p.elements {
			target := strings.ToLower(e.attr("Target"))
			if !path.IsAbs(target) {
				target = path.Join(dir, target)
			}
			if e.Name.Local == "Relationship" && p.hasRoom(len(relations)) {
				relations[e.attr("Id")] = relation{path.Base(e.attr("Type")), strings.TrimPrefix(target, "/")}
			}
		}
	})
}

func targetOf(relations map[string]relation, kind string) string {
	for _, r := range relations {
		if r.kind == kind {
			return r.target
		}
	}
	return ""
}

// hasRoom fails the part if a list is full.
func (p *part) hasRoom(entries int) bool {
	if entries >= maxEntries {
		p.err = errors.New("a list has too many entries")
	}
	return p.err == nil
}

func (w *workbook) readStrings(p *part) {
	const headerSize = 16 // of a string in memory, which is more than an empty one takes in the file
	for e := range p.elements {
		if int64(len(w.strings))*headerSize > w.options.MaxUnzippedBytes {
			p.err = errors.New("it has too many texts")
		} else if e.Name.Local == "si" {
			w.strings = append(w.strings, p.richText())
		}
	}
}

func (w *workbook) readStyles(p *part) {
	custom := map[int]numberFormat{}
	for list := range p.elements {
		if list.Name.Local != "numFmts" && list.Name.Local != "cellXfs" {
			continue
		}
		for e := range p.elements {
			switch id := number(e.attr("numFmtId")); {
			case e.Name.Local == "numFmt" && p.hasRoom(len(custom)):
				custom[id] = formatOf(id, e.attr("formatCode"))
			case e.Name.Local == "xf" && p.hasRoom(len(w.formats)):
				format, ok := custom[id]
				if !ok {
					format = formatOf(id, "")
				}
				w.formats = append(w.formats, format)
			}
		}
	}
}

func (w *workbook) sheets(main string, relations map[string]relation) (grids []*grid, err error) {
	seen := map[string]bool{}
	err = w.read(main, func(p *part) {
		for e := range p.elements {
			switch e.Name.Local {
			case "workbookPr":
				w.from1904 = e.flag("date1904", w.from1904)
			case "calcPr":
				w.uncalculated = e.flag("fullCalcOnLoad", false) || !e.flag("calcCompleted", true) ||
					e.attr("calcMode") == "manual" && !e.flag("calcOnSave", true)
			}
			if r := relations[e.attr("id")]; e.Name.Local == "sheet" && r.kind == "worksheet" && !seen[r.target] {
				state := e.attr("state")
				g := &grid{name: unescape(e.attr("name")), hidden: state != "" && state != "visible"}
				g.lines = func(yield func(line, error) bool) { w.readSheet(r.target, g, yield) }
				grids, seen[r.target] = append(grids, g), true
			}
		}
	})
	return grids, err
}
