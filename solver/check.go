package solver

import (
	"cmp"
	"fmt"
	"math/bits"
	"slices"

	"pdcover/rat"
)

// MaxPairRows is the most rows on which [Check] examines every pair of rows.
// Rows that are not closed under union cost a further factor, so P4 is checked
// on at most maxLooseRows of those.
const (
	MaxPairRows  = 1 << 11
	maxLooseRows = 1 << 8
)

// Check tests P1–P5 on a system, with rows ordered by inclusion.
//
// A [Symmetric] or [Nested] system may have any size. A Boolean lattice may have
// [MaxRows] rows; past [MaxPairRows], P4 is left unchecked if a coefficient varies by row.
// Any other system may have MaxPairRows rows. Beyond that the error wraps
// [ErrTooLarge].
func Check(sys System) (Report, error) {
	if sys == nil {
		return Report{}, Invalidf("systems", -1, "there is no system")
	}
	var c checker
	switch sys := sys.(type) {
	case Symmetric:
		c.symmetric(sys)
		return c.sorted(), nil
	case Nested:
		c.nested(sys)
		return c.sorted(), nil
	}
	limit := MaxRows
	if sys.Top().Len() >= bits.Len(MaxRows) && !isBoolean(sys) {
		limit = MaxPairRows // it cannot be a Boolean lattice of MaxRows rows
	}
	sets, err := Rows(sys, limit)
	if err != nil {
		return Report{}, err
	}
	c.lattice = newLattice(sys, sets)
	boolean := c.boolean()
	closed := true
	c.proportional = boolean
	c.distinctSupports()
	if !boolean {
		if len(sets) > MaxPairRows {
			return Report{}, fmt.Errorf("%w: the system has more than %d rows, and they are not all the subsets of one", ErrTooLarge, MaxPairRows)
		}
		closed = c.modularUnderUnion()
	}
	if closed {
		c.monotone(c.lowerNeighbours())
	} else {
		c.monotone(c.allBelow())
	}
	switch {
	case boolean && !c.varies:
		c.supermodularFromMarginals()
	case len(sets) > MaxPairRows || !closed && len(sets) > maxLooseRows:
		c.Unchecked = []Property{P4}
	default:
		c.supermodular()
	}
	return c.sorted(), nil
}

type checker struct {
	*lattice
	Report
	varies bool // some column has two different positive coefficients
}

// fail keeps the first failure of each property.
func (c *checker) fail(p Property, e int, rows []Set, format string, args ...any) {
	if c.Failure(p) == nil {
		c.Failures = append(c.Failures, &Failure{p, rows, e, fmt.Sprintf(format, args...)})
	}
}

func (c *checker) sorted() Report {
	slices.SortFunc(c.Failures, func(f, g *Failure) int { return int(f.Property - g.Property) })
	return c.Report
}

// symmetric checks one chain of rows, which stands for all.
func (c *checker) symmetric(sym Symmetric) {
	chain := sym.Chain()
	c.lattice = newLattice(sym, chain)
	c.proportional = true
	for i := 1; i < len(chain); i++ {
		c.compareRanks(i-1, i)
		for e := range chain[i-1].All() {
			c.compareMarginals(chain[i-1], chain[i], e, c.marginal(i-1, e), c.marginal(i, e))
			break
		}
	}
	c.supermodularFromMarginals()
}

// distinctSupports tests the part of P3 that only a list can break.
func (c *checker) distinctSupports() {
	lister, ok := c.sys.(Lister)
	if !ok || len(lister.List()) == len(c.sets) {
		return
	}
	seen := map[Set]bool{}
	for _, row := range lister.List() {
		s := SetOf(row.Cols...)
		if seen[s] {
			c.fail(P3, -1, []Set{s, s}, "two different rows have the support %v", s)
		}
		seen[s] = true
	}
}

// modularUnderUnion tests the rest of P3, and reports whether the rows are at
// least closed under union.
func (c *checker) modularUnderUnion() (closed bool) {
	if i, j, found := c.missingUnion(); found {
		s, t := c.sets[i], c.sets[j]
		if k := c.join(i, j); k != none {
			for e := range c.sets[k].Minus(s.Union(t)).All() {
				c.fail(P3, e, []Set{s, t}, "element %d is in neither row %v nor row %v, but is in their join %v", e, s, t, c.sets[k])
			}
		}
		c.fail(P3, -1, []Set{s, t}, "rows %v and %v have no join: their union is not a row", s, t)
		return false
	}
	if low, high, side, found := c.pentagon(); found {
		c.fail(P3, -1, []Set{c.sets[low], c.sets[high], c.sets[side]},
			"rows %v ⊂ %v have the same join and the same meet with row %v, so the lattice is not modular",
			c.sets[low], c.sets[high], c.sets[side])
	}
	return true
}

// marginal returns (r(S) − r(φ_e(S))) / a_{S,e} for row i.
func (c *checker) marginal(i, e int) rat.Rat {
	s := c.sets[i]
	return c.rank[i].Sub(c.sys.Rank(c.sys.Phi(s, e))).Quo(c.sys.Coef(s, e))
}

// monotone tests P1, P2 and P5 between each row and the given rows below it.
func (c *checker) monotone(below [][]int) {
	type entry struct {
		e              int
		coef, marginal rat.Rat
	}
	entries := make([][]entry, len(c.sets))
	for i, s := range c.sets {
		entries[i] = make([]entry, 0, s.Len())
		for e := range s.All() {
			entries[i] = append(entries[i], entry{e, c.sys.Coef(s, e), c.marginal(i, e)})
		}
	}
	for j, lower := range below {
		for _, i := range lower {
			c.compareRanks(i, j)
			s, t, upper := c.sets[i], c.sets[j], entries[j]
			for _, low := range entries[i] {
				for upper[0].e != low.e {
					upper = upper[1:]
				}
				high, e := upper[0], low.e
				if !low.coef.Equal(high.coef) {
					c.varies = true
					if c.proportional && c.rank[i].Sign() > 0 && low.coef.Mul(c.rank[j]).Less(high.coef.Mul(c.rank[i])) {
						c.proportional = false
					}
					c.compareCoefs(s, t, e, low.coef, high.coef)
				}
				c.compareMarginals(s, t, e, low.marginal, high.marginal)
			}
		}
	}
}

// compareRanks tests P1 on row i inside row j.
func (c *checker) compareRanks(i, j int) {
	if s, t := c.sets[i], c.sets[j]; c.rank[j].Less(c.rank[i]) {
		c.fail(P1, -1, []Set{s, t}, "row %v has rank %v, but row %v only %v", s, c.rank[i], t, c.rank[j])
	}
}

// compareCoefs tests P2 on rows S ⊂ T.
func (c *checker) compareCoefs(s, t Set, e int, inS, inT rat.Rat) {
	if inT.Less(inS) {
		c.fail(P2, e, []Set{s, t}, "element %d has coefficient %v in row %v, but only %v in row %v", e, inS, s, inT, t)
	}
}

// compareMarginals tests P5 on rows S ⊂ T.
func (c *checker) compareMarginals(s, t Set, e int, inS, inT rat.Rat) {
	if inT.Less(inS) {
		c.fail(P5, e, []Set{s, t}, "for element %d, (r(S) − r(φ(S)))/a is %v in row %v, but only %v in row %v", e, inS, s, inT, t)
	}
}

// supermodularFromMarginals decides P4 on a Boolean lattice with constant
// columns. There P4 and P5 both say that r is supermodular.
func (c *checker) supermodularFromMarginals() {
	if f := c.Failure(P5); f != nil {
		s, t := f.Rows[1].Without(f.Element), f.Rows[0]
		c.comparePair(s, t, s.Intersect(t), s.Union(t), f.Element)
	}
}

// supermodular tests P4 on every pair of rows that has a join and a meet.
func (c *checker) supermodular() {
	for i, s := range c.sets {
		for j, t := range c.sets {
			if s.SubsetOf(t) || t.SubsetOf(s) {
				continue // both sides are the same, or there is no e
			}
			join, meet := c.join(i, j), c.meet(i, j)
			if join == none || meet == none {
				continue
			}
			lower, upper := c.rank[j].Sub(c.rank[meet]), c.rank[join].Sub(c.rank[i])
			for e := range t.Minus(c.sets[meet]).All() {
				if upper.Mul(c.sys.Coef(t, e)).Less(lower.Mul(c.sys.Coef(c.sets[join], e))) {
					c.comparePair(s, t, c.sets[meet], c.sets[join], e)
					return
				}
			}
		}
	}
}

// comparePair tests the inequality of P4.
func (c *checker) comparePair(s, t, meet, join Set, e int) {
	lower := c.sys.Rank(t).Sub(c.sys.Rank(meet)).Quo(c.sys.Coef(t, e))
	upper := c.sys.Rank(join).Sub(c.sys.Rank(s)).Quo(c.sys.Coef(join, e))
	if upper.Less(lower) {
		c.fail(P4, e, []Set{s, t}, "for rows S = %v and T = %v and element %d, (r(T) − r(S∧T))/a is %v, but (r(S∨T) − r(S))/a only %v", s, t, e, lower, upper)
	}
}

// CheckEach runs [Check] on each system of a view. The error wraps [ErrTooLarge]
// also if the [Boolean] systems have more than [MaxRows] rows in all.
func CheckEach(v *View) ([]Report, error) {
	if err := v.Validate(); err != nil {
		return nil, err
	}
	left := MaxRows
	for _, sys := range v.Systems {
		if _, ok := sys.(Boolean); ok {
			left -= 1 << min(sys.Top().Len(), bits.Len(MaxRows))
		}
		if left < 0 {
			return nil, tooManyRows(MaxRows)
		}
	}
	reports := make([]Report, len(v.Systems))
	for u, sys := range v.Systems {
		var err error
		if reports[u], err = Check(sys); err != nil {
			return nil, inSystem(v, u, err)
		}
	}
	return reports, nil
}

// CheckView returns the error of [CheckEach], or else the [Report.Err] of the
// first system in which a property fails.
func CheckView(v *View) error {
	reports, err := CheckEach(v)
	return cmp.Or(err, firstFailure(v, reports))
}

func firstFailure(v *View, reports []Report) error {
	for u, report := range reports {
		if err := report.Err(); err != nil {
			return inSystem(v, u, err)
		}
	}
	return nil
}

func inSystem(v *View, u int, err error) error {
	if !v.Product {
		return err
	}
	return fmt.Errorf("system %d: %w", u, err)
}
