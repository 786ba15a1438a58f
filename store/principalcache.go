package store

import (
	"context"
	"fmt"
	"sync"

	"github.com/gormown/gormown"
	"github.com/gormown/gormown/internal/cache"
)

// concern says whose principals a change can alter: one user's, or else those in one organization, or else all.
// The organization is also the one whose administrators see the audit entry.
type concern struct{ user, organization string }

// principalCache outlives the changes that concern only some users or organizations.
// It notes the version of each such change, and ignores the principals that were read before it.
type principalCache struct {
	entries *cache.Cache[seat, cachedPrincipal]
	// changed maps a concern with one of its fields set to the version of its last change.
	changed sync.Map
	// room is how many more changes it may note. Only the holder of the store's turn uses it.
	room int
}

type cachedPrincipal struct {
	// principal is nil if the user is unknown, disabled or not in the organization.
	principal    *gormown.Principal
	organization string
	// version is one that the store had before the principal was read.
	version int64
}

func newPrincipalCache(size int) *principalCache {
	// The cache holds up to two generations.
	return &principalCache{entries: cache.New[seat, cachedPrincipal](max(1, size/2)), room: size}
}

func (c *principalCache) get(key seat) (p *gormown.Principal, cached bool) {
	entry, cached := c.entries.Get(key)
	if !cached || c.lastChange(concern{user: key.user}) > entry.version || c.lastChange(concern{organization: entry.organization}) > entry.version {
		return nil, false
	}
	return entry.principal, true
}

func (c *principalCache) lastChange(of concern) int64 {
	stored, _ := c.changed.Load(of)
	version, _ := stored.(int64)
	return version
}

func (c *principalCache) put(key seat, p *gormown.Principal, version int64) {
	entry := cachedPrincipal{p, key.organization, version}
	if p != nil {
		entry.organization = ID(p.OrganizationID)
	}
	c.entries.Put(key, entry, weight(p))
}

// outdate drops the principals that some changes concern. It reports false if the whole cache must go.
func (c *principalCache) outdate(concerns []concern, version int64) bool {
	for _, of := range concerns {
		if of.user != "" {
			of.organization = ""
		}
		if _, noted := c.changed.Swap(of, version); !noted {
			c.room--
		}
		if of == (concern{}) || c.room < 0 {
			return false
		}
	}
	return true
}

// concernsAll stands for changes of which nothing is known.
var concernsAll = []concern{{}}

// readConcerns returns what the changes between two versions concern. It is nil if gormown_changes lacks
// one of them, as it does those of an older release, or if there are too many to be worth reading.
func readConcerns(ctx context.Context, c conn, from, to int64) ([]concern, error) {
	const most = 10_000
	type row struct {
		concern
		version int64
	}
	rows, err := selectAll(ctx, c, func(r *row) []any { return []any{&r.version, &r.user, &r.organization} },
		fmt.Sprintf(`SELECT version, user_id, organization_id FROM gormown_changes WHERE version > $1 AND version <= $2 LIMIT %d`, most), from, to)
	var concerns []concern
	seen := map[int64]bool{}
	for _, r := range rows {
		concerns, seen[r.version] = append(concerns, r.concern), true
	}
	if len(rows) == most || int64(len(seen)) != to-from {
		return nil, err
	}
	return concerns, err
}

func weight(p *gormown.Principal) int {
	if p == nil {
		return 1
	}
	total := len(p.Roles) + weightOfJSON(p.Attrs)
	for _, team := range p.Teams {
		total += 1 + len(team.Roles)
	}
	return total
}

// weightOfJSON counts a value and all that it holds. A long text counts as several.
func weightOfJSON(value any) int {
	const bytesPerUnit = 64
	total := 1
	switch v := value.(type) {
	case map[string]any:
		for key, item := range v {
			total += len(key)/bytesPerUnit + weightOfJSON(item)
		}
	case []any:
		for _, item := range v {
			total += weightOfJSON(item)
		}
	case string:
		total += len(v) / bytesPerUnit
	}
	return total
}
