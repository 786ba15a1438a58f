package rule

import (
	"hash/maphash"
	"slices"
)

// Set numbers conditions in the order in which they are added. Identical ones get the same number. The zero value is empty.
type Set struct {
	conds []Cond
	// byHash is nil while the set is short.
	byHash map[uint64][]int
}

// Index returns the number of a condition, or -1.
func (s *Set) Index(c Cond) int {
	if s.byHash == nil {
		return slices.IndexFunc(s.conds, func(other Cond) bool { return Identical(c, other) })
	}
	for _, i := range s.byHash[hash(c)] {
		if Identical(c, s.conds[i]) {
			return i
		}
	}
	return -1
}

// Add returns the number of a condition, which is the next one if it is new.
func (s *Set) Add(c Cond) int {
	if i := s.Index(c); i >= 0 {
		return i
	}
	last := len(s.conds)
	s.conds = append(s.conds, c)
	from := last
	if last == manyTerms {
		from, s.byHash = 0, map[uint64][]int{}
	}
	for i := from; i <= last && s.byHash != nil; i++ {
		h := hash(s.conds[i])
		s.byHash[h] = append(s.byHash[h], i)
	}
	return last
}

var hashSeed = maphash.MakeSeed()

// hash is the same for Identical conditions.
func hash(c Cond) (h uint64) {
	const prime = 1099511628211
	switch c := c.(type) {
	case Const:
	case *Junction:
		for _, part := range c.Conds {
			h = h*prime + hash(part)
		}
	case *Negation:
		h = ^hash(c.Cond)
	case *Compare:
		h = (c.Left.hash()*prime+uint64(c.Op))*prime + c.Right.hash()
	case *Exists:
		h = maphash.Comparable(hashSeed, c.Table)*prime + hash(c.Where)
	case *Closure:
		h = maphash.Comparable(hashSeed, c.Table)
	default:
		panic(Unhandled(c))
	}
	return h
}

func (t Term) hash() uint64 {
	return maphash.Comparable(hashSeed, t.Column) + maphash.String(hashSeed, t.Param.Name) + hashValue(t.Value)
}

// hashValue is the same for Equal values, such as 1 and 1.0.
func hashValue(value any) (h uint64) {
	switch v := value.(type) {
	case string:
		return maphash.String(hashSeed, v)
	case int64:
		return maphash.Comparable(hashSeed, float64(v))
	case float64:
		return maphash.Comparable(hashSeed, v)
	case *List:
		for _, item := range v.Values {
			h += hashValue(item)
		}
	}
	return h
}
