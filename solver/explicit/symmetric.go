package explicit

import (
	"slices"

	"pdcover/rat"
	"pdcover/solver"
)

// asSymmetric returns the rows as a symmetric system, or nil if they are not one.
func (rs *Rows) asSymmetric() *solver.Symmetric {
	var support []int
	place := make([]int, len(rs.usual)) // each column's bit in the number of a subset
	var coef rat.Rat
	for e, usual := range rs.usual {
		if usual.IsZero() {
			continue
		}
		if len(support) > 0 && !coef.Equal(usual) || 2<<len(support) > len(rs.rows)+1 {
			return nil
		}
		coef, place[e], support = usual, 1<<len(support), append(support, e)
	}
	listed, ofSize := make([]bool, 1<<len(support)), make([]*row, len(support)+1)
	for i := range rs.rows {
		r, subset := &rs.rows[i], 0
		size := r.set.Len()
		if r.coefs != nil || ofSize[size] != nil && !ofSize[size].rank.Equal(r.rank) {
			return nil
		}
		for e := range r.set.All() {
			subset |= place[e]
		}
		listed[subset], ofSize[size] = true, r
	}
	if slices.Contains(listed[1:], false) {
		return nil
	}
	ranks := make([]rat.Rat, len(ofSize)) // a missing empty row has rank 0
	for size, r := range ofSize {
		if r != nil {
			ranks[size] = r.rank
		}
	}
	return &solver.Symmetric{Support: solver.SetOf(support...), A: coef, R: func(size int) rat.Rat { return ranks[size] }}
}

// symmetric returns the problem's system and its cost for each element, if every
// permutation of the system's elements leaves the problem as it is.
func (o *Oracle) symmetric() (sym solver.Symmetric, cost rat.Rat, ok bool) {
	if len(o.Of.Systems) != 1 {
		return sym, cost, false
	}
	if sym, ok = o.Of.Systems[0].(solver.Symmetric); !ok {
		return sym, cost, false
	}
	seen := false
	for e := range sym.Support.All() {
		if seen && !o.Of.Cost[e].Equal(cost) {
			return sym, cost, false
		}
		cost, seen = o.Of.Cost[e], true
	}
	return sym, cost, seen
}

// uniformModel returns the LP of a symmetric problem in one column z, the value
// of every element. The mean of an optimum over all permutations is such a point,
// so the LP optimum is the same. The integer optimum is not.
func uniformModel(sym solver.Symmetric, cost rat.Rat, coef func(solver.Set, int) rat.Rat) *solver.Model {
	m := &solver.Model{Cost: []rat.Rat{cost.Mul(rat.Int(int64(sym.Support.Len())))}}
	for size, s := range sym.Chain() {
		row := solver.Row{RHS: sym.Rank(s)}
		if row.RHS.Sign() <= 0 {
			continue
		}
		for e := range s.All() {
			if a := coef(s, e); a.Sign() > 0 {
				row.Cols, row.Coefs = []int32{0}, []rat.Rat{a.Mul(rat.Int(int64(size)))}
			}
			break
		}
		m.Rows = append(m.Rows, row)
	}
	return m
}

// evenOptimum returns an optimum of a symmetric problem that has a solution with
// enough copies in all. The tightest row of each size holds the smallest entries
// of x, and for a given total, spreading the copies evenly makes every such sum
// as large as it can be. So a binary search on the total is exact.
func evenOptimum(v *solver.View, sym solver.Symmetric, enough rat.Rat) []rat.Rat {
	one, n := rat.Int(1), rat.Int(int64(sym.Support.Len()))
	spread := func(total rat.Rat) []rat.Rat {
		x := make([]rat.Rat, len(v.Cost))
		for e := range sym.Support.All() {
			x[e], total = total.Quo(n).Ceil(), total.Sub(one)
		}
		return x
	}
	for tooFew := one.Neg(); tooFew.Add(one).Less(enough); {
		if mid := tooFew.Add(enough).Quo(rat.Int(2)).Floor(); solver.Feasible(v, spread(mid)) == nil {
			enough = mid
		} else {
			tooFew = mid
		}
	}
	return spread(enough)
}
