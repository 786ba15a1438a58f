package sqllex

import (
	"strings"
	"unicode/utf8"
)

// This file reads the tokens that only MySQL and MariaDB have.

// hashOrDashes reads # or --. The dashes begin a comment only before white space or a control character: 1--1 is 2.
func (l *lexer) hashOrDashes(i int) (int, error) {
	switch next := l.at(i + 2); {
	case l.src[i] == '#', next <= ' ', next == 0x7f:
		return l.lineEnd(i), nil
	case isDigit(next):
		return l.symbol(i)
	}
	// What follows could be rewritten with a space before it, which would make a comment of the line.
	return 0, &Error{"the SQL text has -- without a space after it, which is no comment in this database", "write -- with a space for a comment, or - - to subtract a negative"}
}

// checkComment refuses a block comment that the server would act on. The body is without /* and */.
func (l *lexer) checkComment(body string) error {
	switch {
	case strings.HasPrefix(body, "!"), strings.HasPrefix(body, "M!"):
		return &Error{"the SQL text has an executable comment", "write what is in /*! ... */ without the comment marks"}
	case !strings.HasPrefix(body, "+"):
		return nil
	}
	for _, rest := range strings.Split(Fold(body), "set_var")[1:] {
		name, _, _ := strings.Cut(rest, "=")
		if name = strings.Trim(name, "( \t\r\n"); !l.syntax.Settings[name] {
			return &Error{"the SQL text has a SET_VAR hint for a setting that could change what it means", "leave the hint out, or put the setting in the DSN"}
		}
	}
	return nil
}

// looseToken reads a name, a number or a dot. A name can begin with digits, as 2fa does.
func (l *lexer) looseToken(start int) (int, error) {
	end := start
	for isNamePart(l.at(end)) {
		end++
	}
	word, last := Fold(l.src[start:end]), Token{}
	if n := len(l.tokens); n > 0 && l.tokens[n-1].End == start {
		last = l.tokens[n-1]
	}
	switch c := l.src[start]; {
	case c == '.' && (!isDigit(l.at(start+1)) || last.IsName() && isNamePart(l.src[start-1])): // t.1a is a column
		return l.symbol(start)
	case last.Is(".") && c != '.':
	case c == '$': // MySQL reads $tag$...$tag$ as a string, and MariaDB as names
		return 0, &Error{"the SQL text has a name that begins with $", "put the name in backticks"}
	case len(word) > 2 && (word[:2] == "0x" && strings.Trim(word[2:], "0123456789abcdef") == "" || word[:2] == "0b" && strings.Trim(word[2:], "01") == "") && l.src[start+1] >= 'a':
		return l.emit(Number, "", start, end), nil
	case c == '.', isDigit(c) && (l.digits(start) == end || l.exponent(l.digits(start)) > l.digits(start)):
		return l.decimal(start)
	case (word == "x" || word == "b" || word == "n") && l.at(end) == '\'':
		return l.prefixedString(start, word == "n")
	}
	return l.emit(Word, word, start, end), nil
}

// exponent skips "e5" or "e-5", if that is what stands at i.
func (l *lexer) exponent(i int) int {
	j := i + 1
	if l.at(j) == '+' || l.at(j) == '-' {
		j++
	}
	if l.at(i)|0x20 != 'e' || !isDigit(l.at(j)) {
		return i
	}
	return l.digits(j)
}

// decimal reads a number. The servers would end one in the middle of a word, as in "1e1from" and "1.from".
func (l *lexer) decimal(start int) (int, error) {
	i := l.digits(start)
	if l.at(i) == '.' {
		i = l.digits(i + 1)
	}
	if i = l.exponent(i); isNamePart(l.at(i)) || l.at(i) == '.' {
		return 0, malformed("a number that runs into a name")
	}
	return l.emit(Number, "", start, i), nil
}

// prefixedString reads x'41', b'1' or N'text' as one token.
func (l *lexer) prefixedString(start int, text bool) (int, error) {
	end, err := l.quoted(start+1, String, '\'')
	if err != nil {
		return 0, err
	}
	t := &l.tokens[len(l.tokens)-1]
	if t.Start = start; !text && strings.Trim(t.Text, "0123456789abcdef") != "" {
		return 0, malformed("a malformed x'...' or b'...' string")
	}
	return end, nil
}

// lastResults holds the settings that tell of the last statement on a connection, which may have been another user's.
var lastResults = NewWords("warning_count error_count identity last_insert_id insert_id last_gtid")

// variable reads @@name or @@session.name as a constant.
func (l *lexer) variable(start int) (int, error) {
	if l.at(start+1) != '@' {
		return 0, &Error{"the SQL text has a user variable, which would stay on the connection for its next user",
			"pass values as arguments, and use a subquery or a window function such as ROW_NUMBER() for a running value"}
	}
	end := start + 2
	for isNamePart(l.at(end)) || l.at(end) == '.' {
		end++
	}
	name := Fold(l.src[start+2 : end])
	for _, prefix := range []string{"session.", "local.", "global."} {
		name = strings.TrimPrefix(name, prefix)
	}
	switch {
	case name == "" || isDigit(name[0]) || strings.Trim(name, "abcdefghijklmnopqrstuvwxyz0123456789_") != "":
		return 0, malformed("a malformed @@ variable")
	case lastResults[name]:
		return 0, &Error{"@@" + name + " tells of the last statement on the connection, which may be another user's", "use the result and the error of that statement"}
	}
	return l.emit(Number, "", start, end), nil
}

// markLooseNames settles the words beside a dot, and the keywords that stand for others.
// It refuses the symbols that have no place in the statements that the parser reads.
func (l *lexer) markLooseNames() error {
	at := func(i int) Token {
		if i < 0 || i >= len(l.tokens) {
			return Token{}
		}
		return l.tokens[i]
	}
	modifiers := false // whether only modifiers have come since SELECT
	for i := range l.tokens {
		t, before, after := &l.tokens[i], at(i-1), at(i+1)
		switch {
		case t.IsName() && !utf8.ValidString(t.Text):
			return malformed("a name that is not UTF-8")
		case t.Is("."):
			// MariaDB also takes ".t.c" for a column, so a keyword before the dot would pass for a table.
			if before.Kind != Name || !after.IsName() && !after.Is("*") || after.Kind == Word && after.Start != t.End {
				return &Error{"the SQL text has a dot that does not join two names", "write table.column without spaces, and quote names that are keywords"}
			}
		case t.IsName() && after.Is("."):
			touches := t.End == after.Start
			if t.Kind == Name || before.Is(".") || touches && (!l.syntax.Reserved[t.Text] || isNamePart(l.at(after.End))) {
				t.Kind = Name
				l.syntax.keepCase(l.src, t)
			}
		case t.Is("straight_join") && !modifiers && !before.Is("."):
			t.Text = "join"
		case t.Kind == Param && before.End == t.Start && (before.Kind == Number || before.Kind == Word && !l.syntax.Reserved[before.Text]):
			return malformed("a placeholder that touches the word before it") // a driver that fills in a value would lengthen the word
		case t.Is(":") && after.Is("="):
			return &Error{"the SQL text has the operator :=", "write = in SET, and use a subquery or a window function for a running value"}
		case t.Is("{"), t.Is("}"):
			return &Error{"the SQL text has an ODBC escape in braces", "write the join or the value without { }"}
		case t.Kind == Symbol && !strings.ContainsAny(t.Text, "()*,;+-/%=<>!~^&|"):
			return malformed("a stray " + t.Text)
		}
		modifiers = !before.Is(".") && (t.Is("select") || modifiers && t.Kind == Word && (t.Text == "distinct" || t.Text == "all" || l.syntax.SelectModifiers[t.Text]))
	}
	return nil
}

// keepCase gives a name its own spelling back, where it names a table, a schema or an alias and those do not fold.
func (s *Syntax) keepCase(src string, t *Token) {
	if !s.TablesKeepCase || !t.IsName() {
		return
	}
	if t.Text = src[t.Start:t.End]; !isNamePart(t.Text[0]) {
		quote := t.Text[:1]
		t.Text = strings.ReplaceAll(t.Text[1:len(t.Text)-1], quote+quote, quote)
	}
}
