package solver

import "pdcover/rat"

// none is the index of a row that does not exist.
const none = -1

// lattice is a system's rows in memory, ordered by inclusion. Despite its name it
// may turn out not to be a lattice.
type lattice struct {
	sys   System
	sets  []Set
	rank  []rat.Rat
	index map[Set]int
	inner map[Set]int // cache of largestIn
}

func newLattice(sys System, sets []Set) *lattice {
	l := &lattice{sys, sets, make([]rat.Rat, len(sets)), make(map[Set]int, len(sets)), map[Set]int{}}
	for i, s := range sets {
		l.rank[i], l.index[s] = sys.Rank(s), i
	}
	return l
}

// boolean reports whether the rows are all the subsets of the top row.
func (l *lattice) boolean() bool {
	top := l.sys.Top()
	for _, s := range l.sets {
		if !s.SubsetOf(top) {
			return false
		}
	}
	return top.Len() < 62 && len(l.sets) == 1<<top.Len()
}

// join returns the least row above rows i and j, or none.
func (l *lattice) join(i, j int) int {
	union := l.sets[i].Union(l.sets[j])
	if k, ok := l.index[union]; ok {
		return k
	}
	common, found := Set{}, false
	for _, s := range l.sets {
		if union.SubsetOf(s) {
			if !found {
				common, found = s, true
			}
			common = common.Intersect(s)
		}
	}
	if k, ok := l.index[common]; ok && found {
		return k
	}
	return none
}

// meet returns the greatest row below rows i and j, or none.
func (l *lattice) meet(i, j int) int {
	both := l.sets[i].Intersect(l.sets[j])
	if k, ok := l.index[both]; ok {
		return k
	}
	k, ok := l.inner[both]
	if !ok {
		var union Set
		for _, s := range l.sets {
			if s.SubsetOf(both) {
				union = union.Union(s)
			}
		}
		if k, ok = l.index[union]; !ok {
			k = none
		}
		l.inner[both] = k
	}
	return k
}

// missingUnion returns two rows whose union is not a row.
func (l *lattice) missingUnion() (i, j int, found bool) {
	for i, s := range l.sets {
		for j, t := range l.sets[:i] {
			if _, ok := l.index[s.Union(t)]; !ok {
				return j, i, true
			}
		}
	}
	return 0, 0, false
}

// pentagon returns rows low ⊂ high that have the same join and the same meet
// with a third row. A lattice is modular exactly if there are none (Dedekind).
// The rows must be closed under union. Any row between low and high would serve
// as well as low, so it is enough to try low = φ_e(high).
func (l *lattice) pentagon() (low, high, side int, found bool) {
	below := l.lowerNeighbours()
	joins, meets := make([]int, len(l.sets)), make([]int, len(l.sets))
	for side := range l.sets {
		for i := range l.sets {
			joins[i], meets[i] = l.join(i, side), l.meet(i, side)
		}
		for high := range l.sets {
			for _, low := range below[high] {
				if joins[low] == joins[high] && meets[low] == meets[high] {
					return low, high, side, true
				}
			}
		}
	}
	return 0, 0, 0, false
}

// lowerNeighbours returns the rows φ_e(S) of each row S. If the rows are closed
// under union, these steps generate the order.
func (l *lattice) lowerNeighbours() [][]int {
	below := make([][]int, len(l.sets))
	for i, s := range l.sets {
		for e := range s.All() {
			below[i] = append(below[i], l.index[l.sys.Phi(s, e)])
		}
	}
	return below
}

// allBelow returns the rows strictly inside each row.
func (l *lattice) allBelow() [][]int {
	below := make([][]int, len(l.sets))
	for i, t := range l.sets {
		for j, s := range l.sets {
			if j != i && s.SubsetOf(t) {
				below[i] = append(below[i], j)
			}
		}
	}
	return below
}
