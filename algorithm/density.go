package algorithm

import (
	"context"

	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/knapsack"
)

// density takes items by rising cost over weight until the demand is met. It has no
// constant factor. A covering program with one row is a knapsack too.
func density(_ context.Context, p solver.Problem) (Answer, error) {
	items, ok := p.(*knapsack.Problem)
	if !ok {
		m, err := textbookRows(p)
		if err != nil {
			return Answer{}, err
		}
		if len(m.Rows) != 1 {
			return Answer{}, unsupported("it needs a single demand")
		}
		items = knapsackOf(m)
	}
	_, x, err := items.Baseline()
	return Answer{X: x}, err
}

// knapsackOf restates a model with one row.
func knapsackOf(m *solver.Model) *knapsack.Problem {
	row, n := m.Rows[0], len(m.Cost)
	p := &knapsack.Problem{Cost: m.Cost, Weight: make([]rat.Rat, n), Copies: make([]rat.Rat, n), Demand: row.RHS}
	for k, e := range row.Cols {
		p.Weight[e] = row.Coef(k)
		if m.Upper != nil && m.Upper[e].Sign() >= 0 {
			p.Copies[e] = m.Upper[e]
		} else if !p.Weight[e].IsZero() {
			p.Copies[e] = row.RHS.Quo(p.Weight[e]).Ceil()
		}
	}
	return p
}
