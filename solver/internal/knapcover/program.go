package knapcover

import (
	"context"
	"errors"
	"slices"

	"pdcover/rat"
	"pdcover/solver"
)

// Program is min Cost·x over the integers 0 ≤ x ≤ Copies that meet several constraints.
// Each constraint lists its columns, and has only positive weights.
type Program struct {
	Cost, Copies []rat.Rat
	Rows         []Constraint
}

// model returns a model with the given row for each constraint that has a demand.
func (p *Program) model(row func(*Constraint) solver.Row) *solver.Model {
	m := &solver.Model{Cost: p.Cost, Upper: p.Copies}
	for i := range p.Rows {
		if c := &p.Rows[i]; !c.Demand.IsZero() {
			m.Rows = append(m.Rows, row(c))
		}
	}
	return m
}

// plainRow returns a constraint as it is, and shares its lists.
func plainRow(c *Constraint) solver.Row {
	return solver.Row{Cols: c.Cols, Coefs: c.Weight, RHS: c.Demand}
}

// topRow returns a constraint with no weight above its demand.
func topRow(c *Constraint) solver.Row {
	if !slices.ContainsFunc(c.Weight, c.Demand.Less) {
		return plainRow(c)
	}
	return c.Row(make([]rat.Rat, len(c.Weight)))
}

// Natural returns the textbook LP, which has the row u·x ≥ D for each demand.
func (p *Program) Natural() *solver.Model { return p.model(plainRow) }

// Integer returns the rows with no weight above the demand, and guesses knapsack-cover
// inequalities as cuts.
func (p *Program) Integer() *solver.Model {
	m := p.model(topRow)
	m.Guess = p.guess
	return m
}

// Truncated returns the LP of the knapsack-cover inequalities of all constraints, which
// are separated one by one. The bounds on x do not change its optimum. It starts from
// each top row, and from the last rows that run raised, up to [MaxStartEntries]. In run,
// which may be nil, a system is a constraint and an element stands for all its copies.
func (p *Program) Truncated(run *solver.Run) *solver.Model {
	m := p.Integer()
	m.Separate = p.separate
	if run == nil {
		return m
	}
	before := make([]int, len(p.Cost)) // the first step at which a column is chosen already; 0 if never
	for step, e := range run.Order {
		before[e] = step + 1
	}
	budget := MaxStartEntries
	for _, raise := range slices.Backward(run.Raises) {
		c := &p.Rows[raise.System]
		if budget -= len(c.Cols); budget < 0 {
			break
		}
		taken := make([]rat.Rat, len(c.Cols))
		for i, e := range c.Cols {
			if before[e] != 0 && before[e] <= raise.Step {
				taken[i] = c.Count(i)
			}
		}
		if row := c.Row(taken); row.RHS.Less(c.Demand) {
			m.Rows = append(m.Rows, row)
		}
	}
	return m
}

func (p *Program) guess(ctx context.Context, x []float64) []solver.Row {
	var rows []solver.Row
	for i := 0; i < len(p.Rows) && ctx.Err() == nil; i++ {
		rows = append(rows, p.Rows[i].Guess(ctx, x)...)
	}
	return rows
}

// separate goes on past a constraint that is too hard, because another may have a row.
func (p *Program) separate(ctx context.Context, x []rat.Rat) (rows []solver.Row, undecided error) {
	for i := range p.Rows {
		found, err := p.Rows[i].Separate(ctx, x)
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
