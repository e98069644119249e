package program

import (
	"slices"

	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/internal/knapcover"
)

// upper returns the copies of each element.
func (p *Problem) upper() []rat.Rat {
	if p.Copies == nil {
		return slices.Repeat([]rat.Rat{one}, p.Size())
	}
	return p.Copies
}

// knapsacks returns the program without the entries that can supply nothing.
func (p *Problem) knapsacks() *knapcover.Program {
	k := &knapcover.Program{Cost: p.Cost, Copies: p.upper(), Rows: make([]knapcover.Constraint, len(p.Rows))}
	for i, r := range p.Rows {
		c := &k.Rows[i]
		c.Demand = r.Demand
		c.Cols = make([]int32, 0, len(r.Elements))
		c.Weight = make([]rat.Rat, 0, len(r.Elements))
		for e, u := range p.suppliers(r) {
			c.Cols = append(c.Cols, e)
			c.Weight = append(c.Weight, u)
			if p.Copies != nil {
				c.Copies = append(c.Copies, p.Copies[e])
			}
		}
	}
	return k
}

// Natural returns the textbook LP: the program itself, with one row for each of Rows.
func (p *Problem) Natural() (*solver.Model, error) {
	m := &solver.Model{Cost: p.Cost, Upper: p.upper(), Rows: make([]solver.Row, len(p.Rows))}
	for i, r := range p.Rows {
		m.Rows[i] = r.linear()
	}
	return m, nil
}

// Integer returns the rows with no weight above the demand, and guesses knapsack-cover
// inequalities as cuts.
func (p *Problem) Integer() (*solver.Model, error) { return p.knapsacks().Integer(), nil }

// Truncated returns the LP of the knapsack-cover inequalities of all rows. As for a
// knapsack cover, an inequality may count on only some of an element's copies. So where
// there are copies the LP can be above that of [Problem.View], which has all or none.
func (p *Problem) Truncated(run *solver.Run) (*solver.Model, error) {
	if len(p.Rows) == 1 {
		return p.asKnapsack().Truncated(run)
	}
	return p.knapsacks().Truncated(run), nil
}
