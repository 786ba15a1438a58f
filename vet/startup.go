package vet

import (
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"
)

// startup tells which statements may run before db.Use, where they need no context.
type startup struct {
	*flow
	callers map[string][]ssa.CallInstruction
}

func newStartup(f *flow) startup {
	s := startup{f, map[string][]ssa.CallInstruction{}}
	for _, fn := range f.functions {
		for call := range instructions[ssa.CallInstruction](fn) {
			name := nameOf(call.Common().StaticCallee())
			s.callers[name] = append(s.callers[name], call)
		}
	}
	return s
}

func installsPlugin(call *ssa.CallCommon) bool {
	return calleeOf(call) == callee{gormPath, "DB", "Use"} && isType(concrete(call.Args[1]).Type(), gormownPath, "Plugin")
}

// afterUse reports whether the statement's own function is sure to have installed the plugin by then.
func (s startup) afterUse(statement ssa.Instruction) bool {
	at := statement.Block()
	for call := range instructions[*ssa.Call](statement.Parent()) {
		if !installsPlugin(&call.Call) && !s.known.Installs[nameOf(call.Call.StaticCallee())] {
			continue
		}
		if call.Block() != at && call.Block().Dominates(at) ||
			call.Block() == at && slices.Index(at.Instrs, ssa.Instruction(call)) < slices.Index(at.Instrs, statement) {
			return true
		}
	}
	return false
}

// early reports whether a statement may run on a handle that does not have the plugin.
func (s startup) early(statement ssa.Instruction) bool {
	return s.earlyIn(statement, map[*ssa.Function]bool{})
}

func (s startup) earlyIn(statement ssa.Instruction, seen map[*ssa.Function]bool) bool {
	fn := statement.Parent()
	if seen[fn] {
		return false
	}
	seen[fn] = true
	defer delete(seen, fn)

	opens, migrates := 0, false
	for call := range instructions[*ssa.Call](fn) {
		c := calleeOf(&call.Call)
		if c == (callee{gormPath, "", "Open"}) {
			opens++
		}
		changesSchema := isType(call.Call.Value.Type(), gormPath, "Migrator") && !strings.HasPrefix(c.name, "Has")
		migrates = migrates || changesSchema || c.onHandle() && c.named("AutoMigrate")
	}
	switch {
	case opens > 1: // one of the handles may be meant to go without the plugin
		return true
	case s.afterUse(statement):
		return false
	case s.known.Installs[nameOf(fn)], opens == 1 && handsOn(fn):
		return true
	case fn.Name() == "main": // it calls the handlers too, so a migration in it says nothing of the rest
		return false
	case migrates, strings.Contains(strings.ToLower(nameOf(fn)), "migrat"):
		return true
	}
	// A helper is early if only early code calls it. The depth is limited to keep the search short.
	callers := s.callers[nameOf(fn)]
	return len(callers) > 0 && len(seen) < 5 && !slices.ContainsFunc(callers, func(call ssa.CallInstruction) bool {
		_, isGo := call.(*ssa.Go)
		return isGo || !s.earlyIn(call, seen)
	})
}

// handsOn reports whether a function returns a handle or stores one in a place, so that db.Use can follow elsewhere.
func handsOn(fn *ssa.Function) bool {
	for store := range instructions[*ssa.Store](fn) {
		if isHandle(store.Val.Type()) && placeOf(store.Addr) != "" {
			return true
		}
	}
	for returned := range fn.Signature.Results().Variables() {
		if isHandle(returned.Type()) {
			return true
		}
	}
	return false
}
