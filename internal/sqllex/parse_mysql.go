package sqllex

import (
	"fmt"
	"maps"
	"slices"
	"strings"
)

// This file reads the parts of queries and the statements that only MySQL and MariaDB have.

func (p *parser) keepCase(i int) {
	// A reserved word stays a keyword for the rest of the parser. The server rejects it as a name.
	if t := p.At(i); t.Kind == Name || t.Kind == Word && !p.Syntax.Reserved[t.Text] {
		p.Syntax.keepCase(p.Text, &p.Tokens[i])
	}
}

// checkSpellings refuses two names that the parser would tell apart, and a server might not.
func (p *parser) checkSpellings() {
	var spelled map[string]string
	check := func(name, hint string, note bool) {
		key := strings.ToLower(name)
		if other, seen := spelled[key]; seen && other != name {
			p.fail(fmt.Sprintf("%q and %q differ only in case", other, name), hint)
		} else if note {
			spelled[key] = name
		}
	}
	if p.foreign != nil {
		spelled = map[string]string{}
		for _, name := range slices.Sorted(maps.Keys(p.names)) {
			check(name, "spell the name in one way", true)
		}
	}
	if p.WithNames == nil {
		return
	}
	// After "WITH Tasks", MySQL reads the table for "tasks", and MariaDB the WITH query.
	const hint = "spell the name of the WITH query in one way, or rename it"
	spelled = map[string]string{}
	for _, name := range p.WithNames {
		check(p.Tokens[name.Token].Text, hint, true)
	}
	for _, table := range p.Reads {
		if table.Schema == "" {
			check(table.Name, hint, false)
		}
	}
}

// checkTableOptions refuses the options by which a MERGE, FEDERATED or CONNECT table shows the rows of another.
func (p *parser) checkTableOptions() {
	for i, t := range p.Tokens {
		next := p.At(i + 1)
		switch {
		case t.Is("union") && (next.Is("=") || next.Is("(") && !p.opensQuery(p.afterParentheses(i+1))),
			t.Is("connection") && (next.Is("=") || next.Kind == String),
			t.Is("engine") && (remoteEngines[next.Text] || next.Is("=") && !ownEngines[p.At(i+2).Text]):
			p.fail("a table with this "+strings.ToUpper(t.Text)+" can show the rows of another", "run the migration under gormown.AsSystem")
		}
	}
}

var ownEngines, remoteEngines = NewWords("innodb myisam memory aria"), NewWords("connect spider federated oqgraph")

// surveySession refuses a word that reaches past the statement: to a file, to old rows, or to what a connection remembers.
func (p *parser) surveySession(i int) {
	t, after := p.Tokens[i], p.At(i+1)
	if t.IsName() && !isASCII(t.Text) && !p.names[Fold(t.Text)] {
		p.foreign = append(p.foreign, Fold(t.Text))
	}
	call := ""
	if t.IsName() && after.Is("(") {
		call = t.Text
	}
	switch {
	case t.Is("into") && !p.followsInsert(i):
		p.fail("SELECT INTO writes a variable or a file", "read the rows with Scan or Find")
	case t.Is("procedure"):
		p.fail("PROCEDURE cannot be scoped", "run it under gormown.AsSystem")
	case t.Is("for") && (after.Is("system_time") || after.Is("portion")):
		p.fail("FOR "+strings.ToUpper(after.Text)+" reaches other versions of a row than the one that the policy judges", "run it under gormown.AsSystem")
	case t.Is("full") && (after.Is("join") || after.Is("outer")):
		p.fail("this database has no FULL JOIN, and takes FULL for an alias", "write a UNION of a LEFT JOIN and a RIGHT JOIN")
	case t.IsName() && t.Text == "_rowid":
		p.fail("_rowid stands for a column that it does not name", "write the name of the key column")
	case call == "load_file":
		p.fail("LOAD_FILE() reads the server's files", "read the file in the program, or run it under gormown.AsSystem")
	case call == "found_rows", call == "row_count":
		p.fail(strings.ToUpper(call)+"() tells of the last statement on the connection, which may be another user's", "use Count, COUNT(*) OVER () or RowsAffected")
	case call == "last_insert_id" && !p.At(i+2).Is(")"):
		p.fail("LAST_INSERT_ID(value) leaves the value on the connection for its next user", "read the row in the same transaction")
	}
}

// followsInsert reports whether only modifiers stand between INSERT or REPLACE and a token.
func (p *parser) followsInsert(i int) bool {
	for i--; p.At(i).Kind == Word && writeModifiers[p.At(i).Text]; {
		i--
	}
	return p.At(i).Is("insert") || p.At(i).Is("replace")
}

// partition reads "PARTITION (p, q)" after the name of a table.
func (p *parser) partition(table *Table) {
	if i := table.Whole.To; p.Syntax.IndexHints && p.At(i).Is("partition") && p.At(i+1).Is("(") {
		table.Partition = Span{i, p.nameList(i + 1)}
		table.Whole.To = table.Partition.To
	}
}

// indexHints skips each "USE INDEX [FOR JOIN] (i, j)" and its like.
func (p *parser) indexHints(i int) int {
	for t := p.At(i); (t.Is("use") || t.Is("force") || t.Is("ignore")) && (p.At(i+1).Is("index") || p.At(i+1).Is("key")); t = p.At(i) {
		switch i += 2; {
		case p.At(i).Is("for") && p.At(i+1).Is("join"):
			i += 2
		case p.At(i).Is("for") && p.At(i+2).Is("by"):
			i += 3
		}
		if !p.At(i).Is("(") {
			p.unexpected(i)
			break
		}
		i = p.nameList(i)
	}
	return i
}

// nameList skips parentheses that hold only names.
func (p *parser) nameList(open int) int {
	for _, item := range p.Split(Span{open + 1, p.Tokens[open].Link}) {
		if item.To != item.From+1 || !p.Tokens[item.From].IsName() {
			p.unexpected(item.From)
		}
	}
	return p.skip(open)
}

// sessionControl is control for a database whose SET takes a list, and expressions as values.
func (p *parser) sessionControl() bool {
	first, second := p.Tokens[0], p.At(1)
	for _, t := range p.Tokens {
		if t.Is("(") {
			return false
		}
	}
	switch {
	case first.Is("savepoint"), first.Is("release"), first.Is("rollback"), first.Is("commit"):
		return true
	case first.Is("begin"): // MariaDB's BEGIN NOT ATOMIC opens a program
		return len(p.Tokens) == 1 || len(p.Tokens) == 2 && second.Is("work")
	case first.Is("start"):
		return second.Is("transaction")
	case !first.Is("set"):
		return false
	case second.Is("transaction"), second.Is("session") && p.At(2).Is("transaction"):
		return !p.Mentions("for") && p.find(p.All(), func(i int) bool { return p.Tokens[i].Is("=") }) == len(p.Tokens)
	}
	for _, item := range p.Split(Span{1, len(p.Tokens)}) {
		if scope := p.At(item.From); scope.Is("session") || scope.Is("local") {
			item.From++
		}
		name := Fold(p.Source(Span{item.From, min(item.From+1, item.To)}))
		for _, prefix := range []string{"@@session.", "@@local.", "@@"} {
			name = strings.TrimPrefix(name, prefix)
		}
		if item.To != item.From+3 || !p.Syntax.Settings[name] || !p.At(item.From+1).Is("=") {
			p.fail("this SET statement could change what later statements on the connection mean", "put the setting in the DSN, or run it under gormown.AsSystem")
		}
	}
	return len(p.Tokens) > 1
}
