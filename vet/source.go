package vet

import (
	"go/ast"
	"go/token"
	"reflect"
	"strconv"
	"strings"

	"golang.org/x/tools/go/analysis"

	"github.com/gormown/gormown/internal/model"
)

const ignoreComment = "gormown:ignore"

// source is the files that get reports. Test files are left out, because fixtures often use
// a handle without the plugin, and so are generated files, which nobody edits.
type source struct {
	*analysis.Pass
	files map[*token.File]*ast.File
	// ignored holds the lines that a comment silences.
	ignored map[line]bool
}

type line struct {
	file   *token.File
	number int
}

func newSource(pass *analysis.Pass) *source {
	s := &source{pass, map[*token.File]*ast.File{}, map[line]bool{}}
	for _, file := range pass.Files {
		if s.inTest(file.Package) || ast.IsGenerated(file) {
			continue
		}
		s.files[pass.Fset.File(file.Package)] = file
		for _, group := range file.Comments {
			for _, comment := range group.List {
				if words := strings.Fields(comment.Text[len("//"):]); len(words) > 0 && words[0] == ignoreComment {
					s.ignore(file, comment, group)
				}
			}
		}
	}
	return s
}

// ignore silences the comment's line if it has code, and otherwise the line below the comment's group.
func (s *source) ignore(file *ast.File, comment *ast.Comment, group *ast.CommentGroup) {
	own, besideCode := s.line(comment.Pos()), false
	ast.Inspect(file, func(n ast.Node) bool {
		if _, isComment := n.(*ast.CommentGroup); n == nil || isComment {
			return false
		}
		besideCode = besideCode || s.line(n.Pos()) == own || s.line(n.End()) == own
		return !besideCode
	})
	if !besideCode {
		own.number = s.line(group.End()).number + 1
	}
	s.ignored[own] = true
}

func (s *source) line(pos token.Pos) line {
	return line{s.Fset.File(pos), s.Fset.PositionFor(pos, false).Line}
}

func (s *source) inTest(pos token.Pos) bool {
	file := s.Fset.File(pos)
	return file != nil && strings.HasSuffix(file.Name(), "_test.go")
}

// report reports a finding in the code from start to end, unless a comment silences its first line, its
// last, or one on the way to the finding. The lines of a function literal among the arguments do not count.
func (s *source) report(start, end token.Pos, finding analysis.Diagnostic) {
	own := s.line(finding.Pos)
	if s.files[own.file] == nil || s.ignored[s.line(end)] {
		return
	}
	for at := s.line(start); at.number <= own.number; at.number++ {
		if s.ignored[at] {
			return
		}
	}
	s.Report(finding)
}

// checkTags reports what db.Use would say of each struct tag.
func checkTags(s *source) {
	for _, file := range s.Files {
		for node := range ast.Preorder(file) {
			field, ok := node.(*ast.Field)
			if !ok || field.Tag == nil {
				continue
			}
			name := "embedded field"
			if len(field.Names) > 0 {
				name = field.Names[0].Name
			}
			tag, _ := strconv.Unquote(field.Tag.Value) // the parser has checked it
			for _, fault := range model.TagFaults(name, reflect.StructTag(tag)) {
				s.report(field.Tag.Pos(), field.Tag.End(), analysis.Diagnostic{Pos: field.Tag.Pos(), End: field.Tag.End(), Category: "tag", Message: fault})
			}
		}
	}
}
