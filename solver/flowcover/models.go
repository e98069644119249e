package flowcover

import (
	"context"
	"errors"
	"slices"

	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/internal/knapcover"
)

// constraints holds the knapsack constraint of each edge.
type constraints []knapcover.Constraint

// model returns a model with a column for each item and the given row for each edge
// that has a demand.
func (p *Problem) model(row func(*knapcover.Constraint) solver.Row) (*solver.Model, constraints, error) {
	suppliers, err := p.suppliers()
	if err != nil {
		return nil, nil, err
	}
	m := &solver.Model{Cost: p.Cost, Upper: slices.Repeat([]rat.Rat{one}, p.Size())}
	edges := make(constraints, len(p.Demand))
	for edge, demand := range p.Demand {
		if demand.IsZero() {
			continue
		}
		c := &edges[edge]
		c.Cols, c.Demand = suppliers.At(int32(edge)), demand
		c.Weight = make([]rat.Rat, len(c.Cols))
		for i, e := range c.Cols {
			c.Weight[i] = p.Weight[e]
		}
		m.Rows = append(m.Rows, row(c))
	}
	return m, edges, nil
}

// topRow returns an edge's constraint with no weight above the demand.
func topRow(c *knapcover.Constraint) solver.Row { return c.Row(make([]rat.Rat, len(c.Weight))) }

// Natural returns the textbook LP, which has a row u·x ≥ D for each edge.
func (p *Problem) Natural() (*solver.Model, error) {
	m, _, err := p.model((*knapcover.Constraint).Plain)
	return m, err
}

// Integer returns a row for each edge, with no weight above the demand, and guesses
// knapsack-cover inequalities as cuts.
func (p *Problem) Integer() (*solver.Model, error) {
	m, edges, err := p.model(topRow)
	if err != nil {
		return nil, err
	}
	m.Guess = edges.guess
	return m, nil
}

// Truncated returns the LP of the knapsack-cover inequalities of all edges, which are
// separated edge by edge. The bounds x ≤ 1 do not change its optimum. It starts from
// each edge's top row, and from the last rows that run raised, up to a fixed number of
// entries.
func (p *Problem) Truncated(run *solver.Run) (*solver.Model, error) {
	m, edges, err := p.model(topRow)
	if err != nil {
		return nil, err
	}
	m.Guess, m.Separate = edges.guess, edges.separate
	if run == nil {
		return m, nil
	}
	before := make([]int, p.Size()) // the first step at which an item is chosen already; 0 if never
	for step, e := range run.Order {
		before[e] = step + 1
	}
	budget := knapcover.MaxStartEntries
	for _, raise := range slices.Backward(run.Raises) {
		c := &edges[raise.System]
		if budget -= len(c.Cols); budget < 0 {
			break
		}
		taken := make([]rat.Rat, len(c.Cols))
		for i, e := range c.Cols {
			if before[e] != 0 && before[e] <= raise.Step {
				taken[i] = one
			}
		}
		if row := c.Row(taken); row.RHS.Less(c.Demand) {
			m.Rows = append(m.Rows, row)
		}
	}
	return m, nil
}

func (edges constraints) guess(ctx context.Context, x []float64) []solver.Row {
	var rows []solver.Row
	for i := 0; i < len(edges) && ctx.Err() == nil; i++ {
		rows = append(rows, edges[i].Guess(ctx, x)...)
	}
	return rows
}

// separate goes on past an edge that is too hard, because another may have a row.
func (edges constraints) separate(ctx context.Context, x []rat.Rat) (rows []solver.Row, undecided error) {
	for i := range edges {
		found, err := edges[i].Separate(ctx, x)
		if err != nil && !errors.Is(err, solver.ErrTooLarge) {
			return nil, err
		}
		if rows = append(rows, found...); err != nil {
			undecided = err
		}
	}
	if len(rows) > 0 {
		return rows, nil
	}
	return nil, undecided
}
