package dualcheck

import (
	"sort"

	"pdcover/rat"
)

// CoverRows is the raised knapsack-cover inequalities of one demand. With r the
// demand that order[:t] leaves, every solution has Σ min(u_e, r)·x_e ≥ r over the
// other items (Carr, Fleischer, Leung and Phillips).
type CoverRows struct {
	raised   Schedule
	left     rat.Rat   // the demand that is left so far
	residual []rat.Rat // r of each raise; it never grows
	worth    []rat.Rat // running sums of y·r
}

// NewCoverRows returns the rows that are raised for a demand, with nothing taken yet.
func NewCoverRows(raised Schedule, demand rat.Rat) CoverRows {
	return CoverRows{raised: raised, left: demand}
}

// Take removes weight from the rows after step t. Calls come in the order of t.
func (c *CoverRows) Take(t int, weight rat.Rat) {
	for i := len(c.residual); i < len(c.raised.Steps) && c.raised.Steps[i] <= t; i++ {
		c.residual = append(c.residual, c.left.Pos())
		c.worth = append(c.worth, sumOfFirst(c.worth, i).Add(c.raised.Y[i].Mul(c.left.Pos())))
	}
	c.left = c.left.Sub(weight)
}

// Finish returns the rows' share of the dual's value, after the last Take.
func (c *CoverRows) Finish(steps int) rat.Rat {
	c.Take(steps, rat.Rat{})
	return sumOfFirst(c.worth, len(c.worth))
}

// Load returns Σ y·min(u, r) over the rows up to step t.
func (c *CoverRows) Load(u rat.Rat, t int) rat.Rat {
	n := c.raised.count(t)
	whole := sort.Search(n, func(i int) bool { return c.residual[i].Less(u) })
	return u.Mul(sumOfFirst(c.raised.sums, whole)).Add(sumOfFirst(c.worth, n).Sub(sumOfFirst(c.worth, whole)))
}
