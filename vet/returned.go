package vet

import (
	"go/constant"

	"golang.org/x/tools/go/ssa"
)

// returned gives the origin of one result of a call.
func (f *flow) returned(call *ssa.CallCommon, index int) origin {
	c := calleeOf(call)
	switch {
	case c.onHandle():
		return f.returnedByHandle(c, call)
	case c.onAssociation(), c.onPool():
		return f.origin(call.Args[0])
	case c == callee{gormPath, "", "Open"}:
		return origin{Kinds: noCaller}
	case c == callee{"net/http", "Request", "Context"}:
		return origin{Kinds: user}
	case c.path == "context" && c.receiver == "" && c.named("Background", "TODO"):
		return origin{Kinds: noCaller}
	case c.path == "context" && c.receiver == "" && len(call.Args) > 0, c == callee{gormownPath, "", "WithAttrs"}:
		return f.origin(call.Args[0])
	case c == callee{gormownPath, "", "AsSystem"}:
		return origin{Kinds: system}
	case c.path == gormownPath && c.named("WithPrincipal", "AsAnonymous", "AsOrganization"):
		return origin{Kinds: user}
	case c == callee{gormownPath, "", "Restrict"}:
		// It names no caller itself, and under it even the system's statements are checked.
		o := f.origin(call.Args[0])
		if o.Kinds&system != 0 {
			o.Kinds = o.Kinds&^system | user
		}
		return o
	case c == callee{gormownPath, "", "Permitted"}:
		return origin{}
	}
	if fn := call.StaticCallee(); fn != nil && fn.Parent() == nil {
		if o, ok := f.known.Results[resultName(fn, index)]; ok {
			return f.substitute(o, call)
		}
	}
	return origin{Kinds: unknown}
}

// substitute puts the origins of a call's arguments in the place of the callee's parameters.
func (f *flow) substitute(inCallee origin, call *ssa.CallCommon) origin {
	o := origin{Kinds: inCallee.Kinds}
	for i, argument := range call.Args {
		if inCallee.Params&(1<<i) != 0 {
			o = o.or(f.origin(argument))
		}
	}
	return o
}

func (f *flow) returnedByHandle(c callee, call *ssa.CallCommon) origin {
	o := f.origin(call.Args[0])
	switch c.name {
	case "DB":
		return origin{Kinds: pool}
	case "Begin":
		return begin(o, call)
	case "WithContext":
		return f.withContext(o, call.Args[1])
	case "Session":
		return f.session(o, call.Args[1])
	case "Scopes":
		scopes, ok := elements(call.Args[1])
		if !ok {
			o.Kinds |= unknown
		}
		for _, scope := range scopes {
			o = o.or(f.origin(scope))
		}
	}
	return o
}

// withContext returns the origin of a handle whose context is replaced.
func (f *flow) withContext(handle origin, ctx ssa.Value) origin {
	return f.origin(ctx).or(origin{Kinds: handle.Kinds & dryRun})
}

func (f *flow) session(o origin, config ssa.Value) origin {
	literal, ok := config.(*ssa.Alloc)
	if !ok {
		return origin{Kinds: unknown}
	}
	var contexts []ssa.Value
	for _, use := range *literal.Referrers() {
		switch use := use.(type) {
		case *ssa.FieldAddr:
			for _, value := range storedAt(use) {
				switch fieldOf(literal.Type(), use.Field).Name() {
				case "Context":
					contexts = append(contexts, value)
				case "DryRun":
					if c, ok := value.(*ssa.Const); !ok || constant.BoolVal(c.Value) {
						o.Kinds |= dryRun
					}
				}
			}
		case *ssa.Call:
			if !calleeOf(&use.Call).onHandle() {
				return origin{Kinds: unknown}
			}
		default:
			return origin{Kinds: unknown}
		}
	}
	if len(contexts) == 0 {
		return o
	}
	var replaced origin
	for _, ctx := range contexts {
		replaced = replaced.or(f.withContext(o, ctx))
	}
	return replaced
}
