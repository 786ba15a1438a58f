package policyfile

import (
	"slices"
	"strings"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/suggest"
)

// base44Roles are those that every Base44 app has.
var base44Roles = []string{"admin", "user"}

// The keywords of JSON Schema, by what they hold. Any other key could be a
// misspelled rls, and is refused.
var (
	holdSchemas = strings.Fields(`items prefixItems additionalItems unevaluatedItems contains additionalProperties
		unevaluatedProperties propertyNames allOf anyOf oneOf not if then else contentSchema`)
	holdNamedSchemas = strings.Fields(`properties patternProperties dependentSchemas dependencies $defs definitions`)
	holdData         = strings.Fields(`$schema $id $ref $anchor $dynamicRef $dynamicAnchor $recursiveRef $recursiveAnchor
		$vocabulary $comment id name type title description default examples example enum enumNames const format
		nullable deprecated readOnly writeOnly required dependentRequired multipleOf minimum maximum
		exclusiveMinimum exclusiveMaximum minLength maxLength pattern minItems maxItems uniqueItems minContains
		maxContains minProperties maxProperties contentEncoding contentMediaType`)

	schemaKeys = slices.Concat([]string{"rls"}, holdSchemas, holdNamedSchemas, holdData)
)

func isBase44(root *node) bool {
	if root.has("name") && root.has("properties") {
		return true
	}
	return slices.ContainsFunc([]string{"name", "properties", "rls"}, root.has) && !slices.ContainsFunc([]string{"version", "roles", "entities"}, root.has)
}

func (r *reader) base44(root *node) {
	var entity gormown.EntityPolicy
	name, ok := root.find("name")
	if ok {
		entity.Name = r.name(name)
	} else {
		r.fault(root.line, `a Base44 entity file needs a "name"`)
	}
	at := path("entities").in(entity.Name)
	if entity.Name != "" {
		r.define(at, name.line, "entity", entity.Name)
	}
	for _, e := range root.entries {
		switch e.key {
		case "rls":
			entity.RLS = r.rls(at.in(e.key), e)
		case "properties":
			for _, property := range r.named(e) {
				entity.Fields = append(entity.Fields, r.property(at.in("fields").in(property.key), property)...)
			}
		default:
			r.keyword(e)
		}
	}
	r.policy.Entities, r.policy.ImpliedRoles = append(r.policy.Entities, entity), slices.Clone(base44Roles)
}

// property returns the rules of a property, if it has any.
func (r *reader) property(at path, property entry) (rules []gormown.FieldPolicy) {
	if r.isStrayRLS(property) || property.value.kind == kindBool || !r.is(property, kindMap, "a map") {
		return nil
	}
	for _, e := range property.value.entries {
		if e.key == "rls" {
			rules = append(rules, r.field(at, property, e))
		} else {
			r.keyword(e)
		}
	}
	return rules
}

// keyword checks that a part of a schema holds no rules, which would go unenforced.
func (r *reader) keyword(e entry) {
	switch {
	case e.key == "rls":
		r.misplacedRLS(e)
	case slices.Contains(holdSchemas, e.key):
		r.subschema(e.value)
	case slices.Contains(holdNamedSchemas, e.key):
		for _, named := range e.value.entries {
			if !r.isStrayRLS(named) {
				r.subschema(named.value)
			}
		}
	case strings.EqualFold(e.key, freePrefix+"rls"):
		r.fault(e.line, `unknown key %q in a Base44 schema (did you mean "rls"?)`, e.key)
	case slices.Contains(holdData, e.key) || strings.HasPrefix(e.key, freePrefix):
	case isRuleKey(e):
		r.fault(e.line, `%q belongs inside "rls"`, e.key)
	default:
		r.fault(e.line, `unknown key %q in a Base44 schema%s; rules go under "rls", and keys of your own begin with x-`, e.key, suggest.Hint(e.key, slices.Values(schemaKeys)))
	}
}

func (r *reader) subschema(n *node) {
	for _, item := range n.items {
		r.subschema(item)
	}
	for _, e := range n.entries {
		r.keyword(e)
	}
}

func isRuleKey(e entry) bool {
	return slices.Contains(rlsSection.keys, e.key) || slices.Contains(fieldSection.keys, e.key)
}

// isStrayRLS tells rules that slipped in among the properties from a property called rls.
func (r *reader) isStrayRLS(property entry) bool {
	stray := property.key == "rls" && slices.ContainsFunc(property.value.entries, isRuleKey)
	if stray {
		r.misplacedRLS(property)
	}
	return stray
}

func (r *reader) misplacedRLS(e entry) {
	r.fault(e.line, `"rls" would have no effect here; it belongs on the entity, or directly on one of the entity's own properties`)
}
