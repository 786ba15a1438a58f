package store

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/gormown/gormown"
)

// savePart stores a policy of one part over the version that was read, and returns the new version.
func (c *change) savePart(policy gormown.Policy, read int64) (int64, error) {
	parts, err := split(policy)
	if err != nil {
		return 0, err
	}
	stored, err := readParts(c.ctx, c.conn)
	key := parts[0].partKey
	if err == nil {
		err = checkVersion(key.kind, key.name, read, stored[key].version)
	}
	if err == nil {
		err = c.putParts(stored, parts, nil, nil)
	}
	return stored[key].version, err
}

// deleteParts needs one of the parts to exist.
func (c *change) deleteParts(keys ...partKey) error {
	stored, err := readParts(c.ctx, c.conn)
	if err != nil {
		return err
	}
	if !slices.ContainsFunc(keys, func(key partKey) bool { return stored[key].version != 0 }) {
		return notFound("stored "+keys[0].kind, keys[0].name)
	}
	return c.putParts(stored, nil, keys, nil)
}

// putParts writes and deletes parts, in the database and in stored, and judges the policy that results.
func (c *change) putParts(stored map[partKey]part, put []part, deleted []partKey, locations map[string]string) error {
	touched := map[partKey]bool{}
	for _, key := range deleted {
		put = append(put, part{partKey: key})
	}
	for _, p := range put {
		old := stored[p.partKey]
		if old.definition == p.definition {
			continue
		}
		if err := c.writePart(old, &p); err != nil {
			return err
		}
		if stored[p.partKey], touched[p.partKey] = p, true; p.definition == "" {
			delete(stored, p.partKey)
		}
	}
	if len(touched) == 0 {
		return nil
	}
	if err := c.markUpgrade(stored); err != nil {
		return err
	}
	return c.judgePolicy(stored, touched, locations)
}

func (c *change) writePart(old part, next *part) error {
	v, err := readVersions(c.ctx, c.conn)
	if next.version = v.policy + 1; err == nil { // unique even after a delete
		err = c.exec(c.ctx, `DELETE FROM gormown_policy WHERE kind = $1 AND name = $2`, next.kind, next.name)
	}
	if err == nil && next.definition != "" {
		err = c.exec(c.ctx, `INSERT INTO gormown_policy VALUES ($1, $2, $3, $4)`, next.kind, next.name, next.definition, next.version)
	}
	if err != nil {
		return err
	}
	return c.note(concern{}, next.kind, next.name, old.definition, next.definition)
}

// judgePolicy rejects a change that brings a fault. Faults that other parts had before do not stand in its way.
func (c *change) judgePolicy(parts map[partKey]part, touched map[partKey]bool, locations map[string]string) error {
	known := c.current.Load().problems
	next, err := c.assemble(parts)
	faulty := err != nil
	if !faulty {
		for key, problem := range next.problems {
			if touched[key] || known[key] == "" {
				faulty, err = true, errors.New(problem)
			}
		}
	}
	if faulty {
		if err := c.redefined(parts, touched); err != nil {
			return err
		}
		whole := c.whole(sorted(parts)...)
		if locations != nil {
			whole.Locations = locations
		}
		if _, all := c.plugin.Preview(whole); all != nil {
			err = all
		}
		return fmt.Errorf("%w: %w", ErrInvalid, err)
	}
	if !c.unbounded {
		if c.loosensTenancy(c.plugin.Policy(), next.preview.Policy()) {
			return c.requireGrantAny()
		}
		if err := c.plugin.MayChangePolicy(c.ctx, next.preview.Policy()); err != nil {
			return err
		}
	}
	hook := c.options.OnPolicyChange
	if c.rehearsal {
		hook = c.options.OnPolicyReview
	}
	if c.next = next; hook != nil {
		return hook(c.ctx, c.tx, next.preview)
	}
	return nil
}

// redefined names the parts of a change that the program's own policy defines.
func (c *change) redefined(parts map[partKey]part, touched map[partKey]bool) error {
	var names []string
	for _, p := range sorted(parts) {
		if touched[p.partKey] && c.definesInCode(p.partKey) {
			names = append(names, fmt.Sprintf("the %s %q", p.kind, p.name))
		}
	}
	switch len(names) {
	case 0:
		return nil
	case 1:
		return fmt.Errorf("%w: %s is defined in code: it exists already, and can be changed only there", ErrInvalid, names[0])
	}
	return fmt.Errorf("%w: %s are defined in code: they exist already, and can be changed only there", ErrInvalid, strings.Join(names, " and "))
}

func (s *Store) definesInCode(key partKey) bool {
	switch key.kind {
	case kindRole:
		return s.inCode(key.name)
	case kindPermission:
		return declares(s.base.Permissions, key.name)
	case kindEntity:
		return slices.ContainsFunc(s.base.Entities, func(e gormown.EntityPolicy) bool { return s.entityNamed(e.Name) == s.entityNamed(key.name) })
	}
	return false
}

func declares(permissions []gormown.Permission, id string) bool {
	return slices.ContainsFunc(permissions, func(p gormown.Permission) bool { return p.ID == id })
}
