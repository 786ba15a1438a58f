// Package cache is a small bounded map for concurrent use.
package cache

import "sync"

// Cache keeps what was used lately. When the young generation is full it
// becomes the old one, and what the old one held is dropped.
type Cache[K comparable, V any] struct {
	mu         sync.RWMutex
	young, old map[K]entry[V]
	used       int
	capacity   int
}

type entry[V any] struct {
	value  V
	weight int
}

// New returns a cache whose entries weigh at most about twice the capacity together.
func New[K comparable, V any](capacity int) *Cache[K, V] {
	return &Cache[K, V]{young: map[K]entry[V]{}, capacity: capacity}
}

// Get returns the value of a key.
func (c *Cache[K, V]) Get(key K) (V, bool) {
	c.mu.RLock()
	e, young := c.young[key]
	old := false
	if !young {
		e, old = c.old[key]
	}
	c.mu.RUnlock()
	if old {
		c.renew(key)
	}
	return e.value, young || old
}

// renew moves an old entry to the young generation. It looks again, so that it
// undoes no Put or Clear that came after the caller's own look.
func (c *Cache[K, V]) renew(key K) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if e, old := c.old[key]; old {
		c.put(key, e)
	}
}

// Put stores a value, unless it alone outweighs the capacity.
func (c *Cache[K, V]) Put(key K, value V, weight int) {
	if weight > c.capacity {
		return
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	c.put(key, entry[V]{value, weight})
}

func (c *Cache[K, V]) put(key K, e entry[V]) {
	if c.used += e.weight - c.young[key].weight; c.used > c.capacity {
		c.young, c.old, c.used = map[K]entry[V]{}, c.young, e.weight
	}
	delete(c.old, key)
	c.young[key] = e
}

// Clear drops everything.
func (c *Cache[K, V]) Clear() {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.young, c.old, c.used = map[K]entry[V]{}, nil, 0
}
