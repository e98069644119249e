package explicit

import (
	"context"

	"pdcover/rat"
	"pdcover/solver"
)

// Product is a product of systems with their rows listed.
type Product struct {
	Cost    []rat.Rat
	Systems []Member
}

// Member is one system of a product. Its support U is its largest row.
type Member struct {
	Rows     *Rows // nil means no rows
	Priority int   // among equal ranks, the highest is raised
}

// Kind returns "product".
func (p *Product) Kind() string { return "product" }

// Size returns the number of elements.
func (p *Product) Size() int { return len(p.Cost) }

// Validate checks the costs and the rows' length, but not P1–P5.
func (p *Product) Validate() error {
	for u, m := range p.Systems {
		if m.Rows != nil && m.Rows.n != len(p.Cost) {
			return solver.Invalidf("systems", u, "its rows are over %d elements, but there are %d costs", m.Rows.n, len(p.Cost))
		}
	}
	return solver.NonNegative("cost", p.Cost)
}

func (p *Product) oracle() *Oracle {
	v := &solver.View{Cost: p.Cost, Product: true, Priority: func(u int, _ solver.Set) int { return p.Systems[u].Priority }}
	for _, m := range p.Systems {
		v.Systems = append(v.Systems, m.Rows.system())
	}
	return &Oracle{v}
}

// Objective returns c·x.
func (p *Product) Objective(x []rat.Rat) rat.Rat { return p.oracle().Objective(x) }

// Feasible checks x against every row.
func (p *Product) Feasible(x []rat.Rat) error { return p.oracle().Feasible(x) }

// Greedy runs the general algorithm, always exactly.
func (p *Product) Greedy(mode solver.Arithmetic) (*solver.Run, error) { return p.oracle().Greedy(mode) }

// Cleanup lowers the run's elements in reverse order.
func (p *Product) Cleanup(run *solver.Run) []rat.Rat { return p.oracle().Cleanup(run) }

// Guarantee has no factor: use [solver.Analyze].
func (p *Product) Guarantee() solver.Guarantee { return p.oracle().Guarantee() }

// View returns the rows as oracles.
func (p *Product) View() (*solver.View, error) { return p.oracle().View() }

// Natural returns the LP before truncation.
func (p *Product) Natural() (*solver.Model, error) { return p.oracle().Natural() }

// Truncated returns the truncated LP.
func (p *Product) Truncated(run *solver.Run) (*solver.Model, error) { return p.oracle().Truncated(run) }

// Integer returns a model for branch and bound; see [Oracle.Integer].
func (p *Product) Integer() (*solver.Model, error) { return p.oracle().Integer() }

// Compact returns all the rows before truncation.
func (p *Product) Compact() (*solver.Model, error) { return p.oracle().Compact() }

// Optimum solves a symmetric system with equal costs, and declines any other.
func (p *Product) Optimum(ctx context.Context, start []rat.Rat) ([]rat.Rat, error) {
	return p.oracle().Optimum(ctx, start)
}
