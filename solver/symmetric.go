package solver

import (
	"slices"

	"pdcover/rat"
)

// Symmetric is a [System] on all subsets of Support, with one coefficient and a
// rank that depends only on |S|. One row of each size then stands for all, so
// [Check], [Characterize], [Feasible] and [Cleanup] take polynomial time.
type Symmetric struct {
	Support Set
	A       rat.Rat                // the coefficient; 0 means 1
	R       func(size int) rat.Rat // the rank; nil means 0
}

// Hit returns the system that asks for one element of u: a = 1 and
// r(S) = 1 − |U ∖ S|. Cuts, paths and the fronts of ideals are of this kind.
func Hit(u Set) System {
	all := u.Len()
	return Symmetric{Support: u, R: func(size int) rat.Rat { return rat.Int(int64(1 - all + size)) }}
}

// Top returns the support.
func (sym Symmetric) Top() Set { return sym.Support }

// Phi returns S ∖ {e}.
func (sym Symmetric) Phi(s Set, e int) Set { return s.Without(e) }

// Rank returns R(|S|).
func (sym Symmetric) Rank(s Set) rat.Rat {
	if sym.R == nil {
		return rat.Rat{}
	}
	return sym.R(s.Len())
}

// Coef returns A.
func (sym Symmetric) Coef(Set, int) rat.Rat {
	if sym.A.IsZero() {
		return rat.Int(1)
	}
	return sym.A
}

// Chain returns one row of each size, from the empty row up. Each adds the next
// larger element, so all but the first hold the least element.
func (sym Symmetric) Chain() []Set { return prefixes(slices.Collect(sym.Support.All())) }

// tightest returns, for each size, the row in which x has the least activity.
// It leaves out element skip, or nothing if that is negative.
func (sym Symmetric) tightest(x []rat.Rat, skip int) []Set {
	order := slices.Collect(sym.Support.Without(skip).All())
	slices.SortStableFunc(order, func(e, f int) int { return x[e].Cmp(x[f]) })
	return prefixes(order)
}

func prefixes(order []int) []Set {
	chain := make([]Set, len(order)+1)
	for i, e := range order {
		chain[i+1] = chain[i].With(e)
	}
	return chain
}
