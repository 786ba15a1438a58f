package cache

import (
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func has(c *Cache[int, int], key int) bool {
	_, ok := c.Get(key)
	return ok
}

func TestKeepsWhatIsUsedAndStaysBounded(t *testing.T) {
	const capacity = 10
	c := New[int, int](capacity)
	for key := range 100 {
		c.Put(key, key, 1)
		require.True(t, has(c, 0))
		require.LessOrEqual(t, len(c.young)+len(c.old), 2*capacity)
	}
	require.True(t, has(c, 99))
	require.False(t, has(c, 1))
}

func TestSkipsWhatOutweighsIt(t *testing.T) {
	c := New[int, int](10)
	c.Put(1, 1, 10)
	c.Put(2, 2, 11)
	require.True(t, has(c, 1))
	require.False(t, has(c, 2))
}

func TestAKeyWeighsOnce(t *testing.T) {
	c := New[int, int](2)
	c.Put(1, 1, 1)
	for value := range 10 {
		c.Put(2, value, 1)
	}
	value, _ := c.Get(2)
	require.Equal(t, 9, value)
	require.True(t, has(c, 1))
}

// Get lets go of the lock before it renews an old entry.
func TestRenewalUndoesNothing(t *testing.T) {
	c := New[int, int](2)
	for key := range 3 {
		c.Put(key, key, 1)
	}
	c.Put(0, 7, 1)
	c.renew(0)
	value, _ := c.Get(0)
	require.Equal(t, 7, value)

	c.Clear()
	c.renew(1)
	for key := range 3 {
		require.False(t, has(c, key))
	}
}

func TestConcurrentUse(t *testing.T) {
	c := New[int, int](8)
	var wg sync.WaitGroup
	for range 8 {
		wg.Go(func() {
			for i := range 1000 {
				key := i % 13
				if value, ok := c.Get(key); ok {
					assert.Equal(t, -key, value)
				}
				if c.Put(key, -key, 1); i%100 == 0 {
					c.Clear()
				}
			}
		})
	}
	wg.Wait()
}
