package multicut

import (
	"slices"

	"pdcover/solver/internal/fixed"
)

// load describes the pairs with an end in a set of nodes.
type load[T fixed.Number[T]] struct {
	paid    T     // the raises of those that have stopped
	growing int32 // the number of the others
}

// fenwick is a Fenwick tree of loads: entry i covers the i&−i nodes before node i.
// In scaled integers an entry may wrap around. The sum over a subtree is right
// all the same, because it is at most the cost of the edge above.
type fenwick[T fixed.Number[T]] []load[T]

// reset starts a level of n nodes, each with the given number of growing pairs.
func (f *fenwick[T]) reset(n int, growing func(node int32) int32) {
	entries := slices.Grow((*f)[:0], n+1)[:n+1]
	clear(entries)
	for i := 1; i <= n; i++ {
		entries[i].growing += growing(int32(i - 1))
		if up := i + i&-i; up <= n {
			entries[up].growing += entries[i].growing
		}
	}
	*f = entries
}

// stop records that pairs with an end at the node have stopped, at y in all.
func (f fenwick[T]) stop(node, pairs int32, y T) {
	for i := int(node) + 1; i < len(f); i += i & -i {
		f[i] = load[T]{f[i].paid.Add(y), f[i].growing - pairs}
	}
}

// sum returns the load of the nodes in [lo, hi).
func (f fenwick[T]) sum(lo, hi int32) (total load[T]) {
	for ; hi > lo; hi &= hi - 1 {
		total = load[T]{total.paid.Add(f[hi].paid), total.growing + f[hi].growing}
	}
	for ; lo > hi; lo &= lo - 1 {
		total = load[T]{total.paid.Sub(f[lo].paid), total.growing - f[lo].growing}
	}
	return total
}
