package explicit

import (
	"context"

	"pdcover/rat"
	"pdcover/solver"
)

// System is a single system with its rows listed.
type System struct {
	Cost []rat.Rat
	Rows *Rows // nil means no rows
}

// Kind returns "explicit".
func (p *System) Kind() string { return "explicit" }

// Size returns the number of elements.
func (p *System) Size() int { return len(p.Cost) }

// Validate checks the costs and the rows' length, but not P1–P5.
func (p *System) Validate() error {
	if p.Rows != nil && p.Rows.n != len(p.Cost) {
		return solver.Invalidf("rows", -1, "they are over %d elements, but there are %d costs", p.Rows.n, len(p.Cost))
	}
	return solver.NonNegative("cost", p.Cost)
}

func (p *System) oracle() *Oracle {
	return &Oracle{&solver.View{Cost: p.Cost, Systems: []solver.System{p.Rows.system()}}}
}

// Objective returns c·x.
func (p *System) Objective(x []rat.Rat) rat.Rat { return p.oracle().Objective(x) }

// Feasible checks x against every row.
func (p *System) Feasible(x []rat.Rat) error { return p.oracle().Feasible(x) }

// Greedy runs the general algorithm, always exactly.
func (p *System) Greedy(mode solver.Arithmetic) (*solver.Run, error) { return p.oracle().Greedy(mode) }

// Cleanup lowers the run's elements in reverse order.
func (p *System) Cleanup(run *solver.Run) []rat.Rat { return p.oracle().Cleanup(run) }

// Guarantee has no factor: use [solver.Analyze].
func (p *System) Guarantee() solver.Guarantee { return p.oracle().Guarantee() }

// View returns the rows as oracles.
func (p *System) View() (*solver.View, error) { return p.oracle().View() }

// Natural returns the LP before truncation.
func (p *System) Natural() (*solver.Model, error) { return p.oracle().Natural() }

// Truncated returns the truncated LP.
func (p *System) Truncated(run *solver.Run) (*solver.Model, error) { return p.oracle().Truncated(run) }

// Integer returns a model for branch and bound; see [Oracle.Integer].
func (p *System) Integer() (*solver.Model, error) { return p.oracle().Integer() }

// Compact returns all the rows before truncation.
func (p *System) Compact() (*solver.Model, error) { return p.oracle().Compact() }

// Optimum solves the special cases of [Oracle.Optimum], and declines any other.
func (p *System) Optimum(ctx context.Context, start []rat.Rat) ([]rat.Rat, error) {
	return p.oracle().Optimum(ctx, start)
}
