// Package knapcover holds what knapsack cover, flow cover and covering programs share:
// one covering constraint as a greedy system, its knapsack-cover inequalities and their
// separation, its cheapest integer solution, and the models of several constraints.
package knapcover

import (
	"pdcover/rat"
	"pdcover/solver"
)

// MaxStartEntries limits the entries of the greedy's rows in a model. Past it, a
// dense start costs an LP solver more than separation would.
const MaxStartEntries = 200_000

// Constraint is Σ Weight[i]·x[Cols[i]] ≥ Demand over integers 0 ≤ x[Cols[i]] ≤
// Copies[i]. No number is negative.
type Constraint struct {
	Cols   []int32 // nil: item i is column i
	Weight []rat.Rat
	Copies []rat.Rat // nil: one each
	Demand rat.Rat
}

var one = rat.Int(1)

// Count returns the number of copies of item i.
func (c *Constraint) Count(i int) rat.Rat {
	if c.Copies == nil {
		return one
	}
	return c.Copies[i]
}

func (c *Constraint) col(i int) int32 {
	if c.Cols == nil {
		return int32(i)
	}
	return c.Cols[i]
}

// Plain returns the constraint itself.
func (c *Constraint) Plain() solver.Row {
	row := solver.Row{RHS: c.Demand}
	for i, u := range c.Weight {
		if !u.IsZero() {
			row.Cols = append(row.Cols, c.col(i))
			row.Coefs = append(row.Coefs, u)
		}
	}
	return row
}

// Row returns the knapsack-cover inequality for taken[i] copies of each item i:
// with R the residual demand, the other copies must supply R, and none counts for
// more than R. A column of d copies stands for x/d of each.
func (c *Constraint) Row(taken []rat.Rat) solver.Row {
	row := solver.Row{RHS: c.Demand.Sub(rat.Dot(c.Weight, taken)).Pos()}
	for i, u := range c.Weight {
		coef, copies := rat.Min(u, row.RHS), c.Count(i)
		if coef.IsZero() || copies.Equal(taken[i]) {
			continue
		}
		if !taken[i].IsZero() {
			coef = coef.Mul(copies.Sub(taken[i])).Quo(copies)
		}
		row.Cols = append(row.Cols, c.col(i))
		row.Coefs = append(row.Coefs, coef)
	}
	return row
}

// System returns the constraint on the given elements, each to be taken once, as a
// greedy system: a_{S,e} is the weight, which must be positive, and r(S) is the
// demand less the weight outside S.
func System[E int | int32](elements []E, weight []rat.Rat, demand rat.Rat) solver.System {
	support := solver.SetOf(elements...)
	return solver.Boolean{
		Support: support,
		A:       func(_ solver.Set, e int) rat.Rat { return weight[e] },
		R: func(s solver.Set) rat.Rat {
			rank := demand
			for e := range support.Minus(s).All() {
				rank = rank.Sub(weight[e])
			}
			return rank
		},
	}
}
