package solver

import "pdcover/rat"

// Nested is a [System] on all subsets of {0, …, Size−1}, in which a row's rank and
// coefficients depend only on its height: the largest h such that it holds the last h
// elements. One row of each height then stands for all, so [Check], [Characterize],
// [Feasible], [Cleanup] and the LPs take polynomial time.
//
// A row of height h holds the row L of the last h elements, and has L's rank and, on L,
// its coefficients. So every x ≥ 0 that satisfies L satisfies the row. Removing one of
// its further elements leaves its rank as it is, so its truncation equals that of L.
type Nested struct {
	Size int
	R    func(height int) rat.Rat    // the rank; nil means 0
	A    func(height, e int) rat.Rat // the coefficient; nil means 1
}

// Top returns the set of all elements.
func (n Nested) Top() Set { return FullSet(n.Size) }

// Phi returns S ∖ {e}.
func (n Nested) Phi(s Set, e int) Set { return s.Without(e) }

// Rank returns R at the height of s.
func (n Nested) Rank(s Set) rat.Rat {
	if n.R == nil {
		return rat.Rat{}
	}
	return n.R(n.height(s))
}

// Coef returns A at the height of s.
func (n Nested) Coef(s Set, e int) rat.Rat {
	if n.A == nil {
		return rat.Int(1)
	}
	return n.A(n.height(s), e)
}

func (n Nested) height(s Set) int { return n.Size - 1 - s.lastMissing(n.Size-1) }

// least returns the least row of height h.
func (n Nested) least(h int) Set { return n.Top().Minus(FullSet(n.Size - h)) }

// decisiveRows returns rows of positive rank that imply all others, before truncation
// and after it, and that hold every positive entry of the truncation.
func decisiveRows(sys System, limit int) ([]Set, error) {
	n, ok := sys.(Nested)
	if !ok {
		return PositiveRows(sys, limit)
	}
	var rows []Set
	for h := n.Size; h >= 0; h-- {
		if s := n.least(h); n.Rank(s).Sign() > 0 {
			rows = append(rows, s)
		}
	}
	return rows, nil
}

// nested tests P1–P5 in O(Size²) steps. Element e occurs at every height but the one
// where it is the next to be added, and each property compares it at two heights, so
// neighbouring ones are enough.
//
// For P4, let T have the height i, S the height s, and S ∪ T the height p. If s ≥ i, P4
// follows from P1. Otherwise it says that a_e grows from i to p by a factor of at most
// (r(p) − r(s))/(r(i) − r(s)), and under P1 that is least at s = 0. Without P1, P4 is
// left unchecked.
func (c *checker) nested(n Nested) {
	chain := make([]Set, max(n.Size, 0)+1)
	for h := range chain {
		chain[h] = n.least(h)
	}
	c.lattice = newLattice(n, chain)
	for h := 1; h < len(chain); h++ {
		c.compareRanks(h-1, h)
	}
	monotone := c.Failure(P1) == nil
	if !monotone {
		c.Unchecked = []Property{P4}
	}
	for e := range n.Size {
		var low Set
		var lowCoef, lowMarginal rat.Rat
		for h, row := range chain {
			if h == n.Size-1-e {
				continue
			}
			high := row.With(e)
			coef := n.Coef(high, e)
			marginal := c.rank[h].Sub(c.rank[min(h, n.Size-1-e)]).Quo(coef)
			if low != (Set{}) {
				c.compareCoefs(low, high, e, lowCoef, coef)
				c.compareMarginals(low, high, e, lowMarginal, marginal)
				// high ∖ low has the height 0, unless that is low's.
				if monotone && low.Has(n.Size-1) {
					c.comparePair(high.Minus(low), low, Set{}, high, e)
				}
			}
			low, lowCoef, lowMarginal = high, coef, marginal
		}
	}
	c.proportional = c.Holds(P4)
}
