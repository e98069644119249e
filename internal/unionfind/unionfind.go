// Package unionfind keeps a partition of 0, …, n−1 under unions, by union by
// size and path halving: m operations take O(m α(n)) time.
package unionfind

// Sets is a partition. Each set is named by one of its members, its root.
type Sets struct {
	parent []int32 // at a root, minus the size of its set
}

// New returns n sets of one member each.
func New(n int) Sets {
	parent := make([]int32, n)
	for i := range parent {
		parent[i] = -1
	}
	return Sets{parent}
}

// Find returns the root of the set that holds v.
func (s Sets) Find(v int32) int32 {
	for {
		p := s.parent[v]
		if p < 0 {
			return v
		}
		g := s.parent[p]
		if g < 0 {
			return p
		}
		s.parent[v], v = g, g
	}
}

// Same reports whether u and v are in one set.
func (s Sets) Same(u, v int32) bool { return s.Find(u) == s.Find(v) }

// Size returns the size of the set that holds v.
func (s Sets) Size(v int32) int { return int(-s.parent[s.Find(v)]) }

// Union joins the sets of u and v. It returns the root of the union and the
// former root of the smaller set, which are equal if u and v were in one set.
func (s Sets) Union(u, v int32) (root, absorbed int32) {
	root, absorbed = s.Find(u), s.Find(v)
	if root == absorbed {
		return root, root
	}
	if s.parent[root] > s.parent[absorbed] {
		root, absorbed = absorbed, root
	}
	s.parent[root] += s.parent[absorbed]
	s.parent[absorbed] = root
	return root, absorbed
}
