package sqllex

import (
	"fmt"
	"strings"
)

// Limits on a text. Below them the work is linear in its length.
const (
	MaxBytes = 8 << 20
	MaxDepth = 200
)

func malformed(what string) *Error {
	return &Error{"the SQL text has " + what, "correct the text, and pass values as arguments"}
}

type lexer struct {
	syntax *Syntax
	src    string
	tokens []Token
	open   []int
	args   int
	named  map[string]int
}

// Lex splits a text into tokens and counts the arguments that it needs.
func Lex(syntax *Syntax, src string) (tokens []Token, args int, err error) {
	if len(src) > MaxBytes {
		return nil, 0, &Error{fmt.Sprintf("the SQL text is longer than %d MiB", MaxBytes>>20), "pass values as arguments, or work in batches"}
	}
	if strings.IndexByte(src, 0) >= 0 {
		return nil, 0, malformed("a NUL byte")
	}
	room := len(src)/3 + 1
	if len(src) > 1<<11 { // most of a long text is lists
		room = min(len(src), 2*(strings.Count(src, ",")+strings.Count(src, "("))+1<<9)
	}
	l := lexer{syntax: syntax, src: src, tokens: make([]Token, 0, room)}
	for i := 0; i < len(src); {
		if i, err = l.next(i); err != nil {
			return nil, 0, err
		}
	}
	if len(l.open) > 0 {
		return nil, 0, malformed("unbalanced parentheses")
	}
	if syntax.LooseNames {
		if err := l.markLooseNames(); err != nil {
			return nil, 0, err
		}
	}
	l.markNames()
	return l.tokens, l.args, nil
}

func (l *lexer) at(i int) byte {
	if i < len(l.src) {
		return l.src[i]
	}
	return 0
}

func (l *lexer) emit(kind Kind, text string, start, end int) int {
	if n := len(l.tokens); n == cap(l.tokens) {
		// append would grow a long list by a quarter, and so copy it many times.
		l.tokens = append(make([]Token, 0, 2*n), l.tokens...)
	}
	l.tokens = append(l.tokens, Token{Kind: kind, Text: text, Start: start, End: end})
	return end
}

func (l *lexer) next(i int) (int, error) {
	c, syntax := l.src[i], l.syntax
	switch {
	case isSpace(c):
		return i + 1, nil
	case syntax.ByteOrderMarkIsSpace && strings.HasPrefix(l.src[i:], "\xef\xbb\xbf"):
		return i + 3, nil
	case syntax.HashComments && (c == '#' || c == '-' && l.at(i+1) == '-'):
		return l.hashOrDashes(i)
	case c == '-' && l.at(i+1) == '-':
		return l.lineEnd(i), nil
	case c == '/' && l.at(i+1) == '*':
		end, err := l.blockComment(i)
		if err == nil && syntax.ActiveComments {
			err = l.checkComment(l.src[i+2 : end-2])
		}
		return end, err
	case c == '\'', c == '"' && syntax.DoubleQuotedStrings:
		return l.quoted(i, String, c)
	case syntax.LooseNames && (isNamePart(c) || c == '.'):
		return l.looseToken(i)
	case c == '@' && syntax.Variables:
		return l.variable(i)
	case c == '&' && l.at(i+1) == '&' && syntax.LogicalSymbols:
		return l.emit(Word, "and", i, i+2), nil
	case isDigit(c), c == '.' && isDigit(l.at(i+1)):
		return l.number(i)
	case isLetter(c):
		return l.word(i)
	case strings.IndexByte(syntax.NameQuotes, c) >= 0:
		if c == '[' {
			c = ']'
		}
		return l.quoted(i, Name, c)
	case c == '?' && syntax.QuestionPlaceholders, strings.IndexByte(syntax.NamedPlaceholders, c) >= 0:
		return l.placeholder(i)
	case c == '$' && syntax.DollarTokens:
		return l.dollar(i)
	}
	return l.symbol(i)
}

func (l *lexer) lineEnd(i int) int {
	for i < len(l.src) && l.src[i] != '\n' && (l.src[i] != '\r' || !l.syntax.CarriageReturnEndsComment) {
		i++
	}
	return i
}

func (l *lexer) blockComment(i int) (int, error) {
	depth := 1
	for i += 2; i < len(l.src); i++ {
		switch {
		case l.src[i] == '*' && l.at(i+1) == '/':
			i++
			if depth--; depth == 0 {
				return i + 1, nil
			}
		case l.syntax.NestedComments && l.src[i] == '/' && l.at(i+1) == '*':
			i++
			depth++
		}
	}
	return 0, malformed("a comment that does not end")
}

func (l *lexer) quoted(start int, kind Kind, quote byte) (int, error) {
	doubled := false
	for i := start + 1; i < len(l.src); i++ {
		if l.src[i] != quote {
			if l.src[i] == '\\' && kind == String && l.syntax.BackslashEscapes {
				i++
			}
			continue
		}
		if quote != ']' && l.at(i+1) == quote {
			doubled = true
			i++
			continue
		}
		text := l.src[start+1 : i]
		if doubled {
			text = strings.ReplaceAll(text, string([]byte{quote, quote}), string(quote))
		}
		if l.syntax.FoldsQuotedNames { // a string too, which may turn out to be a name
			text = Fold(text)
		}
		if kind == Name {
			text = l.syntax.truncate(text)
		}
		return l.emit(kind, text, start, i+1), nil
	}
	return 0, malformed("a quote that does not end")
}

// escapeString reads E'...', whose backslashes stay special in
// a continuation on the next line.
func (l *lexer) escapeString(start int) (int, error) {
	for i := start + 2; i < len(l.src); i++ {
		switch {
		case l.src[i] == '\\', l.src[i] == '\'' && l.at(i+1) == '\'':
			i++
		case l.src[i] == '\'':
			j := i + 1
			for isSpace(l.at(j)) || l.at(j) == '-' && l.at(j+1) == '-' {
				if l.src[j] == '-' {
					j = l.lineEnd(j)
				} else {
					j++
				}
			}
			if l.at(j) == '\'' {
				return 0, malformed("an E'...' string that goes on in a second piece")
			}
			return l.emit(String, "", start, i+1), nil
		}
	}
	return 0, malformed("a quote that does not end")
}

func (l *lexer) digits(i int) int {
	for isDigit(l.at(i)) {
		i++
	}
	return i
}

// grouped skips digits of one class, which single underscores may separate.
func (l *lexer) grouped(start int, is func(byte) bool) int {
	i := start
	for is(l.at(i)) || i > start && l.at(i) == '_' && is(l.at(i+1)) {
		i++
	}
	return i
}

func (l *lexer) number(start int) (int, error) {
	i := l.grouped(start, isDigit)
	switch zero, base := l.src[start:i] == "0", l.at(i)|0x20; {
	case zero && base == 'x':
		i = l.grouped(i+1, isHex)
	case zero && (base == 'o' || base == 'b') && l.syntax.OctalAndBinaryNumbers:
		i = l.grouped(i+1, isDigit)
	default:
		if l.at(i) == '.' {
			i = l.grouped(i+1, isDigit)
		}
		if l.at(i)|0x20 == 'e' {
			j := i + 1
			if l.at(j) == '+' || l.at(j) == '-' {
				j++
			}
			if isDigit(l.at(j)) {
				i = l.grouped(j, isDigit)
			}
		}
	}
	if isNamePart(l.at(i)) {
		return 0, malformed("a number that runs into a name")
	}
	return l.emit(Number, "", start, i), nil
}

func (l *lexer) word(start int) (int, error) {
	i := start
	for isNamePart(l.at(i)) {
		i++
	}
	text := Fold(l.src[start:i])
	if l.syntax.EscapeStrings && text == "e" && l.at(i) == '\'' {
		return l.escapeString(start)
	}
	if l.syntax.UnicodeNames && text == "u" && l.at(i) == '&' && l.at(i+1) == '"' {
		return 0, &Error{`the SQL text has a name written as U&"..."`, "write the name plainly"}
	}
	return l.emit(Word, l.syntax.truncate(text), start, i), nil
}

// placeholder reads and numbers ?, ?N or a named placeholder: ?N is N, and a bare ? or a
// new name is one more than the highest so far.
func (l *lexer) placeholder(start int) (int, error) {
	if l.syntax.LooseNames && isNamePart(l.at(start+1)) {
		return 0, malformed("a malformed placeholder")
	}
	if l.src[start] == '?' {
		if end := l.digits(start + 1); end > start+1 {
			return l.numbered(start, end)
		}
		return l.param(start, start+1, l.args), nil
	}
	end := start + 1
	for isNamePart(l.at(end)) {
		end++
	}
	if end == start+1 || l.at(end) == '(' || l.at(end) == ':' {
		return 0, malformed("a malformed placeholder")
	}
	name := l.src[start:end]
	if _, seen := l.named[name]; !seen {
		if l.named == nil {
			l.named = map[string]int{}
		}
		l.named[name] = l.args
	}
	return l.param(start, end, l.named[name]), nil
}

func (l *lexer) numbered(start, end int) (int, error) {
	n := 0
	for _, digit := range []byte(l.src[start+1 : min(end, start+8)]) {
		n = n*10 + int(digit-'0')
	}
	if n == 0 || end > start+8 || isNamePart(l.at(end)) {
		return 0, malformed("a malformed placeholder")
	}
	return l.param(start, end, n-1), nil
}

func (l *lexer) param(start, end, arg int) int {
	l.args = max(l.args, arg+1)
	l.emit(Param, "", start, end)
	l.tokens[len(l.tokens)-1].Link = arg
	return end
}

// dollar reads $1 or $tag$...$tag$.
func (l *lexer) dollar(start int) (int, error) {
	if end := l.digits(start + 1); end > start+1 {
		return l.numbered(start, end)
	}
	i := start + 1
	for isLetter(l.at(i)) || isDigit(l.at(i)) {
		i++
	}
	if l.at(i) != '$' {
		return 0, malformed("a malformed placeholder")
	}
	tag := l.src[start : i+1]
	length := strings.Index(l.src[i+1:], tag)
	if length < 0 {
		return 0, malformed("a quote that does not end")
	}
	return l.emit(String, "", start, i+1+length+len(tag)), nil
}

func (l *lexer) symbol(i int) (int, error) {
	index := len(l.tokens)
	l.emit(Symbol, l.src[i:i+1], i, i+1)
	switch c := l.src[i]; c {
	case '(', '[':
		if l.open = append(l.open, index); len(l.open) > MaxDepth {
			return 0, &Error{fmt.Sprintf("the SQL text nests deeper than %d parentheses", MaxDepth), "flatten the condition"}
		}
	case ')', ']':
		last := len(l.open) - 1
		if last < 0 || (l.tokens[l.open[last]].Text == "(") != (c == ')') {
			return 0, malformed("unbalanced parentheses")
		}
		l.tokens[l.open[last]].Link, l.tokens[index].Link = index, l.open[last]
		l.open = l.open[:last]
	}
	return i + 1, nil
}

// markNames settles the words that only look like keywords (t.from, AS order),
// and the strings that stand for names ('t'.'c').
func (l *lexer) markNames() {
	for i := range l.tokens {
		t := &l.tokens[i]
		afterDot := i > 0 && l.tokens[i-1].Is(".")
		switch {
		case t.Kind == Word && afterDot:
			t.Kind = Name
		case t.Kind == Word && i > 0 && l.tokens[i-1].Is("as") && !followsAs[t.Text]:
			t.Kind = Name
		case t.Kind == String && l.syntax.StringsAsNames && (afterDot || i+1 < len(l.tokens) && l.tokens[i+1].Is(".")):
			t.Kind = Name
		}
	}
}

// followsAs holds the words that are keywords even after AS.
var followsAs = NewWords("select with values table not materialized execute")

func isSpace(c byte) bool    { return c == ' ' || c >= '\t' && c <= '\r' }
func isDigit(c byte) bool    { return c >= '0' && c <= '9' }
func isHex(c byte) bool      { return isDigit(c) || c|0x20 >= 'a' && c|0x20 <= 'f' }
func isLetter(c byte) bool   { return c|0x20 >= 'a' && c|0x20 <= 'z' || c == '_' || c >= 0x80 }
func isNamePart(c byte) bool { return isLetter(c) || isDigit(c) || c == '$' }
