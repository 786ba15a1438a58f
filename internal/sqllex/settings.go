package sqllex

import (
	"slices"
	"strings"
)

// Tuning lists what a caller may set. None of it can change the role, what a name means, how a text is read,
// or what the plugin tells the database.
type Tuning struct {
	// SessionSettings holds the words that may follow SET in any of its forms.
	SessionSettings Words
	// LocalSettings holds the further settings that may be changed until the transaction ends. Set for the session, one would
	// stay on the pooled connection, for the next caller. One * in a name stands for any characters but a dot.
	LocalSettings []string
	// SetFunction takes a setting's name, a value, and whether that lasts only for the transaction. It is empty if there is none.
	SetFunction string
}

// isLocal reports whether a folded name is one of LocalSettings.
func (s *Tuning) isLocal(name string) bool {
	return slices.ContainsFunc(s.LocalSettings, func(listed string) bool {
		before, after, isWild := strings.Cut(listed, "*")
		rest, begins := strings.CutPrefix(name, before)
		between, ends := strings.CutSuffix(rest, after)
		return begins && ends && (between == "" || isWild && !strings.Contains(between, "."))
	})
}

// harmlessSetting reports whether the statement is a SET or SHOW of a setting in Tuning.
func (p *parser) harmlessSetting() bool {
	verb, i := p.Tokens[0], 1
	if !verb.Is("set") && !verb.Is("show") {
		return false
	}
	local := p.At(i).Is("local")
	if local || p.At(i).Is("session") {
		i++
	}
	if p.Syntax.SessionSettings[p.At(i).Text] && !p.At(i+1).Is(".") {
		return true
	}
	name := p.At(i).Text
	for ; p.At(i + 1).Is("."); i += 2 {
		name += "." + p.At(i+2).Text
	}
	if name = Fold(name); !p.Syntax.isLocal(name) {
		return false
	}
	if verb.Is("set") && !local {
		p.fail("SET would leave "+name+" on the pooled connection, for the next caller", "use SET LOCAL in a transaction")
	}
	return true
}

// checkSetFunction refuses the SetFunction at a token, unless it is plainly called to change a harmless setting for the transaction.
func (p *parser) checkSetFunction(at int) {
	if open := p.At(at + 1); open.Is("(") && p.At(at+2).Kind == String && p.At(at+3).Is(",") && p.At(open.Link-1).Is("true") && p.At(open.Link-2).Is(",") {
		// Any escape or other kind of quote stays in the name, which then fits no setting.
		literal := p.Text[p.At(at+2).Start:p.At(at+2).End]
		name := Fold(strings.TrimSuffix(strings.TrimPrefix(literal, "'"), "'"))
		if literal[0] == '\'' && (p.Syntax.SessionSettings[name] || p.Syntax.isLocal(name)) {
			return
		}
	}
	p.fail(p.Syntax.SetFunction+"() could change a setting that the policy depends on",
		"write "+p.Syntax.SetFunction+"('name', value, true) with the name of a planner or timeout setting, or run it under gormown.AsSystem")
}
