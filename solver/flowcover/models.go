package flowcover

import (
	"slices"

	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/internal/knapcover"
)

// knapsacks returns the instance as a covering program, with a row for each edge.
func (p *Problem) knapsacks() (*knapcover.Program, error) {
	suppliers, err := p.suppliers()
	if err != nil {
		return nil, err
	}
	edges := make([]knapcover.Constraint, len(p.Demand))
	for edge, demand := range p.Demand {
		if demand.IsZero() {
			continue
		}
		c := &edges[edge]
		c.Cols = suppliers.At(int32(edge))
		c.Demand = demand
		c.Weight = make([]rat.Rat, len(c.Cols))
		for i, e := range c.Cols {
			c.Weight[i] = p.Weight[e]
		}
	}
	return &knapcover.Program{Cost: p.Cost, Copies: slices.Repeat([]rat.Rat{one}, p.Size()), Rows: edges}, nil
}

func (p *Problem) model(build func(*knapcover.Program) *solver.Model) (*solver.Model, error) {
	k, err := p.knapsacks()
	if err != nil {
		return nil, err
	}
	return build(k), nil
}

// Natural returns the textbook LP, which has a row u·x ≥ D for each edge with a demand.
func (p *Problem) Natural() (*solver.Model, error) { return p.model((*knapcover.Program).Natural) }

// Integer returns a row for each edge, with no weight above the demand, and guesses
// knapsack-cover inequalities as cuts.
func (p *Problem) Integer() (*solver.Model, error) { return p.model((*knapcover.Program).Integer) }

// Truncated returns the LP of the knapsack-cover inequalities of all edges, which are
// separated edge by edge. It starts from the last rows that run raised.
func (p *Problem) Truncated(run *solver.Run) (*solver.Model, error) {
	return p.model(func(k *knapcover.Program) *solver.Model { return k.Truncated(run) })
}
