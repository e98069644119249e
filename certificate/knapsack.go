package certificate

import (
	"fmt"
	"sort"

	"pdcover/rat"
	"pdcover/solver/flowcover"
	"pdcover/solver/knapsack"
)

// coverRows is the raised knapsack-cover inequalities of one demand. With r the
// demand that order[:t] leaves, every solution has Σ min(u_e, r)·x_e ≥ r over the
// other items (Carr, Fleischer, Leung and Phillips).
type coverRows struct {
	schedule
	left     rat.Rat   // the demand that is left so far
	residual []rat.Rat // r of each raise; it never grows
	worth    []rat.Rat // running sums of y·r
}

// take removes weight from the rows after step t. Calls come in the order of t.
func (c *coverRows) take(t int, weight rat.Rat) {
	for i := len(c.residual); i < len(c.steps) && c.steps[i] <= t; i++ {
		c.residual = append(c.residual, c.left.Pos())
		c.worth = append(c.worth, sumOfFirst(c.worth, i).Add(c.y[i].Mul(c.left.Pos())))
	}
	c.left = c.left.Sub(weight)
}

// finish returns the rows' share of the dual's value, after the last take.
func (c *coverRows) finish(steps int) rat.Rat {
	c.take(steps, rat.Rat{})
	return sumOfFirst(c.worth, len(c.worth))
}

// load returns Σ y·min(u, r) over the rows up to step t.
func (c *coverRows) load(u rat.Rat, t int) rat.Rat {
	n := c.count(t)
	whole := sort.Search(n, func(i int) bool { return c.residual[i].Less(u) })
	return u.Mul(sumOfFirst(c.sums, whole)).Add(sumOfFirst(c.worth, n).Sub(sumOfFirst(c.worth, whole)))
}

// knapsack treats each copy as a column. An entry of the order stands for all
// copies of a plain item, and for the next copy of an item with marginals.
func (d *dual) knapsack(p *knapsack.Problem) (value rat.Rat, err error) {
	all, err := d.bySystem(1)
	if err != nil {
		return value, err
	}
	copies := func(e int) rat.Rat {
		if p.Copies == nil {
			return rat.Int(1)
		}
		return p.Copies[e]
	}
	rows := coverRows{schedule: all[0], left: p.Demand}
	taken := map[int][]int{} // the steps of the copies of items with marginals
	for t, item := range d.order {
		e := int(item)
		if m, ok := p.Marginals[e]; ok && len(taken[e]) < len(m.Weight) {
			rows.take(t, m.Weight[len(taken[e])])
			taken[e] = append(taken[e], t)
		} else if !ok && d.chosen[e] == t {
			rows.take(t, p.Weight[e].Mul(copies(e)))
		} else {
			return value, fmt.Errorf("order[%d]: item %d has no copy left", t, e)
		}
	}
	value = rows.finish(len(d.order))
	for e := range p.Size() {
		m, ok := p.Marginals[e]
		if !ok && !copies(e).IsZero() {
			err = within(e, rows.load(p.Weight[e], d.chosen[e]), p.Cost[e])
		}
		for j := 0; j < len(m.Weight) && err == nil; j++ {
			t := len(d.order)
			if j < len(taken[e]) {
				t = taken[e][j]
			}
			err = within(e, rows.load(m.Weight[j], t), m.Cost[j])
		}
		if err != nil {
			return value, err
		}
	}
	return value, nil
}

// flowCover checks the knapsack-cover inequalities of each edge.
func (d *dual) flowCover(p *flowcover.Problem) (value rat.Rat, err error) {
	all, err := d.bySystem(len(p.Demand))
	if err != nil {
		return value, err
	}
	rows := make([]coverRows, len(all))
	for f := range rows {
		rows[f] = coverRows{schedule: all[f], left: p.Demand[f]}
	}
	raised := make([][]int, len(p.Paths)) // each path's positions that have a raise
	for k, path := range p.Paths {
		for at, f := range path {
			if len(rows[f].steps) > 0 {
				raised[k] = append(raised[k], at)
			}
		}
	}
	// A valid path has no edge twice, so this visits each edge of an item once.
	under := func(e int, visit func(*coverRows)) {
		item := p.Items[e]
		at := raised[item.Path]
		for _, i := range at[sort.SearchInts(at, int(item.From)):sort.SearchInts(at, int(item.To)+1)] {
			visit(&rows[p.Paths[item.Path][i]])
		}
	}
	for t, e := range d.order {
		if d.chosen[e] != t {
			return value, fmt.Errorf("order[%d]: item %d is chosen twice", t, e)
		}
		under(int(e), func(c *coverRows) { c.take(t, p.Weight[e]) })
	}
	for f := range rows {
		value = value.Add(rows[f].finish(len(d.order)))
	}
	return value, allWithin(p.Cost, func(e int) (load rat.Rat) {
		under(e, func(c *coverRows) { load = load.Add(c.load(p.Weight[e], d.chosen[e])) })
		return load
	})
}
