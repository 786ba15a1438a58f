package policy

import (
	"reflect"
	"strings"

	"github.com/gormown/gormown/internal/model"
	"github.com/gormown/gormown/internal/rule"
)

// Principal holds the values of a signed-in caller that conditions can name. It mirrors
// gormown.Principal, which documents the fields.
type Principal struct {
	UserID                         any
	Email                          string
	Roles                          []string
	Teams                          []Membership
	ActiveTeamID                   any
	BusinessUnitID, OrganizationID any
	Attrs                          map[string]any
	ActorID                        any
}

// Membership is a caller's place in one team.
type Membership struct {
	TeamID any
	Roles  []string
}

// Attribute returns one of Attrs, or nil. Dots in the path lead into nested maps, unless a key has them itself.
func (p *Principal) Attribute(path string) any {
	if value, ok := p.Attrs[path]; ok {
		return value
	}
	var value any = p.Attrs
	for key := range strings.SplitSeq(path, ".") {
		holder := reflect.ValueOf(value)
		if holder.Kind() != reflect.Map || holder.Type().Key() != reflect.TypeFor[string]() {
			return nil
		}
		item := holder.MapIndex(reflect.ValueOf(key))
		if !item.IsValid() {
			return nil
		}
		value = item.Interface()
	}
	return value
}

func (p *Principal) hasOrganization() bool { return model.IDText(p.OrganizationID) != nil }

// valueOf returns one of the principal's values in a form for reflect.DeepEqual. It is nil for the user's
// id and teams, so that those count as the same for any two principals: "my rows" means the same to both.
func (p *Principal) valueOf(param rule.Param) any {
	switch param.Of {
	case rule.Email:
		return model.IDText(p.Email)
	case rule.Unit, rule.Units:
		return model.IDText(p.BusinessUnitID)
	case rule.Organization:
		return model.IDText(p.OrganizationID)
	case rule.NoOrganization:
		if !p.hasOrganization() {
			return true
		}
		return nil
	case rule.Data:
		return p.Attribute(param.Name)
	default:
		return nil
	}
}

// teamRoles lists a principal's roles by team. A team without roles has a nil entry.
func teamRoles(p Principal) map[any][]string {
	roles := map[any][]string{}
	for _, team := range p.Teams {
		roles[model.IDText(team.TeamID)] = append(roles[model.IDText(team.TeamID)], team.Roles...)
	}
	return roles
}
