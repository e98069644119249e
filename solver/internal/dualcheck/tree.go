package dualcheck

import "pdcover/rat"

// Tree is a rooted tree. Node 0 is the root, and every other node comes after its
// parent. The link from a node to its parent is named by the node.
type Tree struct {
	parent, depth []int
	jump          []int // an ancestor, placed so that any climb takes O(log n) moves (Myers)
}

// NewTree returns the tree with the given parents. The root's is ignored.
func NewTree(parent []int) Tree {
	t := Tree{parent, make([]int, len(parent)), make([]int, len(parent))}
	for v := 1; v < len(parent); v++ {
		p := parent[v]
		t.depth[v], t.jump[v] = t.depth[p]+1, p
		if j := t.jump[p]; t.depth[p]-t.depth[j] == t.depth[j]-t.depth[t.jump[j]] {
			t.jump[v] = t.jump[j]
		}
	}
	return t
}

// ancestor returns the deepest common ancestor of u and v.
func (t Tree) ancestor(u, v int) int {
	for u != v {
		if t.depth[u] < t.depth[v] {
			u, v = v, u
		}
		switch {
		case t.depth[t.jump[u]] >= t.depth[v]:
			u = t.jump[u]
		case t.depth[u] > t.depth[v]:
			u = t.parent[u]
		case t.jump[u] != t.jump[v]:
			u, v = t.jump[u], t.jump[v]
		default:
			u, v = t.parent[u], t.parent[v]
		}
	}
	return u
}

// AddAlongPaths returns, for each link, the total weight of the n paths through it.
func (t Tree) AddAlongPaths(n int, path func(k int) (u, v int, weight rat.Rat)) []rat.Rat {
	total := make([]rat.Rat, len(t.parent))
	for k := range n {
		u, v, w := path(k)
		top := t.ancestor(u, v)
		total[u] = total[u].Add(w)
		total[v] = total[v].Add(w)
		total[top] = total[top].Sub(w).Sub(w)
	}
	for v := len(total) - 1; v > 0; v-- {
		total[t.parent[v]] = total[t.parent[v]].Add(total[v])
	}
	return total
}

// PathLengths returns the distance between nodes, given each link's length.
func (t Tree) PathLengths(length []rat.Rat) func(u, v int) rat.Rat {
	fromRoot := make([]rat.Rat, len(t.parent))
	for v := 1; v < len(fromRoot); v++ {
		fromRoot[v] = fromRoot[t.parent[v]].Add(length[v])
	}
	return func(u, v int) rat.Rat {
		top := fromRoot[t.ancestor(u, v)]
		return fromRoot[u].Sub(top).Add(fromRoot[v].Sub(top))
	}
}
