package dualcheck

import (
	"fmt"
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

// Covers is several demands that the same items supply.
type Covers struct {
	Cost, Copies []rat.Rat // of each item; nil Copies means one each
	Demand       []rat.Rat // of each system
	// Column visits, once each, the systems that item e supplies. It may leave out those
	// that have no raise.
	Column func(e int, visit func(system int32, weight rat.Rat))
}

// CheckCovers returns the value of a dual solution on the knapsack-cover inequalities of
// several demands, if it is feasible. An entry of the order stands for all copies of an item.
func (d *Dual) CheckCovers(order []int32, c Covers) (value rat.Rat, err error) {
	copies := func(e int) rat.Rat {
		if c.Copies == nil {
			return rat.Int(1)
		}
		return c.Copies[e]
	}
	rows := make([]CoverRows, len(c.Demand))
	for i := range rows {
		rows[i] = NewCoverRows(d.Systems[i], c.Demand[i])
	}
	for t, e := range order {
		if d.Chosen[e] != t {
			return value, fmt.Errorf("order[%d]: item %d is chosen twice", t, e)
		}
		c.Column(int(e), func(i int32, weight rat.Rat) { rows[i].Take(t, weight.Mul(copies(int(e)))) })
	}
	for i := range rows {
		value = value.Add(rows[i].Finish(len(order)))
	}
	return value, AllWithin(c.Cost, func(e int) (load rat.Rat) {
		if !copies(e).IsZero() { // an item without copies is no column
			c.Column(e, func(i int32, weight rat.Rat) { load = load.Add(rows[i].Load(weight, d.Chosen[e])) })
		}
		return load
	})
}
