package model

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/gormown/gormown/internal/dialect"
	"github.com/gormown/gormown/internal/rule"
	"github.com/gormown/gormown/internal/sqlgen"
)

// Member is a table or view of an entity.
type Member struct {
	// TableName has no schema if the name alone leads to the table.
	rule.TableName
	// Repeats is set if other members hold the same rows: for a partition of a member, and for a view over members.
	Repeats bool
}

// Members holds the tables of each family that exist now, by name.
type Members map[*Entity][]Member

// Of returns an entity's tables. That is the model's own, whether it exists or not, if the entity has no other.
func (all Members) Of(e *Entity) []Member {
	if members := all[e]; members != nil {
		return members
	}
	return []Member{{TableName: e.OwnName()}}
}

// Distinct is Of without the members that repeat rows, so that each row is in just one.
func (all Members) Distinct(e *Entity) []Member {
	return slices.DeleteFunc(slices.Clone(all.Of(e)), func(m Member) bool { return m.Repeats })
}

// ListMembers reads the database's list of tables. It sends no query unless there are families.
func (c *Catalog) ListMembers(ctx context.Context, on sqlgen.Querier) (Members, error) {
	if !c.HasFamilies() {
		return Members{}, nil
	}
	relations, err := c.Dialect.ListRelations(ctx, on)
	var links []dialect.Link
	if err == nil {
		links, err = c.Dialect.ListLinks(ctx, on, relations)
	}
	if err != nil {
		return nil, fmt.Errorf("the list of tables: %w", err)
	}
	entities := map[rule.TableName]*Entity{}
	for _, r := range relations {
		if e, _ := c.Find(r.Space, r.Name); e != nil && e.Family {
			entities[rule.TableName{Schema: r.Space, Name: r.Name}] = e
		}
	}
	containers, sources := graph{}, graph{}
	for _, l := range links {
		relation, source := rule.TableName{Schema: l.Space, Name: l.Name}, rule.TableName{Schema: l.SourceSpace, Name: l.Source}
		if sources[relation] = append(sources[relation], source); l.Contains {
			containers[source] = append(containers[source], relation)
		}
	}
	all := Members{}
	for _, r := range relations {
		name := rule.TableName{Schema: r.Space, Name: r.Name}
		e := entities[name]
		if e == nil {
			continue
		}
		isMember := func(other rule.TableName) bool { return entities[other] == e }
		m := Member{name, containers.leadsTo(name, isMember) || r.IsView && sources.leadsTo(name, isMember)}
		if bare, _ := c.Find("", r.Name); r.Bare && bare == e && e.Schema == "" {
			m.Schema = ""
		}
		all[e] = append(all[e], m)
	}
	for _, members := range all {
		slices.SortFunc(members, func(a, b Member) int { return cmp.Or(cmp.Compare(a.Schema, b.Schema), cmp.Compare(a.Name, b.Name)) })
	}
	return all, nil
}

// graph holds the relations that each relation leads to.
type graph map[rule.TableName][]rule.TableName

// leadsTo reports whether any path from a relation meets another one that passes a test.
func (g graph) leadsTo(from rule.TableName, test func(rule.TableName) bool) bool {
	seen := map[rule.TableName]bool{from: true}
	for queue := slices.Clone(g[from]); len(queue) > 0; queue = queue[1:] {
		if next := queue[0]; !seen[next] {
			if seen[next] = true; test(next) {
				return true
			}
			queue = append(queue, g[next]...)
		}
	}
	return false
}
