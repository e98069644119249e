package solver

import "pdcover/rat"

// Characterize measures δ, b and a on a view's truncation. It lists the rows of
// positive rank, and returns an error that wraps [ErrTooLarge] if there are more
// than limit (0 means [MaxRows]).
//
// δ is the largest a′_{E,e} / a′_{S,e} over the entries with a′_{S,e} > 0 and
// either r(φ_e(S)) ≥ 0 or a′_{S,e} = a_{S,e}. For a product the paper prints the
// numerator as a′_{(U,∅),e}, which is always 0. This uses a′_{(U,E),e}, the
// largest over all U.
func Characterize(v *View, limit int) (Params, error) {
	if err := v.Validate(); err != nil {
		return Params{}, err
	}
	c := census{
		Params:  Params{Delta: rat.Int(1), B: 1, Binary: true, IntegerRanks: true},
		largest: make([]rat.Rat, len(v.Cost)),
		least:   make([]rat.Rat, len(v.Cost)),
	}
	left := orMaxRows(limit)
	for _, sys := range v.Systems {
		if sym, ok := sys.(Symmetric); ok {
			c.addSymmetric(sym)
			continue
		}
		rows, err := decisiveRows(sys, max(left, 1))
		if left -= len(rows); err != nil || left < 0 {
			return Params{}, tooManyRows(limit)
		}
		c.add(sys, rows)
	}
	for e, least := range c.least {
		if !least.IsZero() {
			c.Delta = rat.Max(c.Delta, c.largest[e].Quo(least))
		}
	}
	return c.Params, nil
}

// census gathers what the parameters need from each entry of the truncation.
type census struct {
	Params
	largest []rat.Rat // each column's numerator of δ
	least   []rat.Rat // its denominator, or 0 while no entry counts
}

func (c *census) add(sys System, positive []Set) {
	c.rank(sys.Rank(Set{})) // the least rank, under P1
	if lister, ok := sys.(Lister); ok {
		for _, row := range lister.List() {
			c.rank(row.RHS)
		}
	}
	top := sys.Top()
	for e := range top.All() {
		c.largest[e] = rat.Max(c.largest[e], Truncated(sys, top, e))
	}
	for _, s := range positive {
		c.rank(sys.Rank(s))
		for e := range s.All() {
			c.least[e] = lesserPositive(c.least[e], c.entry(sys, s, e))
		}
	}
}

// addSymmetric looks at one column of one row of each size.
func (c *census) addSymmetric(sym Symmetric) {
	var largest, least rat.Rat
	first := -1
	for e := range sym.Support.All() {
		first, largest = e, Truncated(sym, sym.Support, e)
		break
	}
	for _, s := range sym.Chain() {
		c.rank(sym.Rank(s))
		if s.Has(first) {
			least = lesserPositive(least, c.entry(sym, s, first))
		}
	}
	for e := range sym.Support.All() {
		c.largest[e] = rat.Max(c.largest[e], largest)
		c.least[e] = lesserPositive(c.least[e], least)
	}
}

func (c *census) rank(r rat.Rat) {
	if r.Sign() < 0 {
		c.A = 1
	} else if !r.IsInt() {
		c.IntegerRanks = false
	}
}

// entry returns a′_{S,e} if it counts for δ, and 0 if not.
func (c *census) entry(sys System, s Set, e int) rat.Rat {
	coef, below := sys.Coef(s, e), sys.Rank(sys.Phi(s, e))
	drop := sys.Rank(s).Pos().Sub(below.Pos())
	a := rat.Min(coef, drop)
	if a.Sign() <= 0 {
		return rat.Rat{}
	}
	c.Binary = c.Binary && a.Equal(rat.Int(1))
	if c.B == 1 && !drop.Quo(a).IsInt() {
		c.B = 2
	}
	if below.Sign() < 0 && !a.Equal(coef) {
		return rat.Rat{}
	}
	return a
}

// lesserPositive returns the smaller of x and y, where 0 stands for neither.
func lesserPositive(x, y rat.Rat) rat.Rat {
	if x.IsZero() || y.IsZero() {
		return rat.Max(x, y)
	}
	return rat.Min(x, y)
}

// SingleBound returns the factor bδ+a of Theorem 1.
func (p Params) SingleBound() rat.Rat {
	return p.Delta.Mul(rat.Int(int64(p.B))).Add(rat.Int(int64(p.A)))
}

// ProductBound returns the factor of Theorem 2 for a run with witness ratio k:
// k(δ+1), or k if the truncation is binary. The second form needs integer ranks,
// which the paper does not state. The result is never below 1.
func (p Params) ProductBound(k rat.Rat) rat.Rat {
	if !p.Binary || !p.IntegerRanks {
		k = k.Mul(p.Delta.Add(rat.Int(1)))
	}
	return rat.Max(k, rat.Int(1))
}
