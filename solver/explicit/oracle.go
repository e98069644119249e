// Package explicit holds the problems that are stated in the paper's own terms: a
// [System] or [Product] of listed rows, and an [Oracle] for any view. The general
// algorithms solve them, and their only factor is the measured one.
package explicit

import (
	"context"
	"fmt"
	"slices"

	"pdcover/rat"
	"pdcover/solver"
)

// Oracle is a problem given by a view. Its x is over the view's own elements.
type Oracle struct {
	Of *solver.View
}

// Kind returns "explicit" or "product", as which the problem is written.
func (o *Oracle) Kind() string {
	if o.Of != nil && o.Of.Product {
		return "product"
	}
	return "explicit"
}

// Size returns the number of elements.
func (o *Oracle) Size() int {
	if o.Of == nil {
		return 0
	}
	return len(o.Of.Cost)
}

// Validate checks the view, but not P1–P5.
func (o *Oracle) Validate() error {
	if o.Of != nil && o.Of.Decode != nil {
		return solver.Invalidf("systems", -1, "the view of an Oracle cannot have a Decode function")
	}
	return o.Of.Validate()
}

// Objective returns c·x.
func (o *Oracle) Objective(x []rat.Rat) rat.Rat { return rat.Dot(o.Of.Cost, x) }

// Feasible checks x against the rows before truncation.
func (o *Oracle) Feasible(x []rat.Rat) error { return solver.Feasible(o.Of, x) }

// Greedy runs the general algorithm, always exactly.
func (o *Oracle) Greedy(solver.Arithmetic) (*solver.Run, error) {
	for u, sys := range o.Of.Systems {
		if r := sys.Rank(solver.Set{}); r.Sign() > 0 {
			return nil, &solver.InfeasibleError{Cause: "system %d has the row 0 ≥ " + r.String(), Indices: []int{u}}
		}
	}
	return solver.Greedy(o.Of)
}

// Cleanup lowers the run's elements in reverse order.
func (o *Oracle) Cleanup(run *solver.Run) []rat.Rat { return solver.Cleanup(o.Of, run) }

// Guarantee has no factor: use [solver.Analyze].
func (o *Oracle) Guarantee() solver.Guarantee { return solver.Guarantee{Product: o.Of.Product} }

// View returns the view.
func (o *Oracle) View() (*solver.View, error) { return o.Of, nil }

// Natural returns the LP before truncation.
func (o *Oracle) Natural() (*solver.Model, error) {
	if sym, cost, ok := o.symmetric(); ok {
		return uniformModel(sym, cost, sym.Coef), nil
	}
	return solver.OriginalModel(o.Of)
}

// Truncated returns the truncated LP.
func (o *Oracle) Truncated(run *solver.Run) (*solver.Model, error) {
	if sym, cost, ok := o.symmetric(); ok {
		return uniformModel(sym, cost, func(s solver.Set, e int) rat.Rat { return solver.Truncated(sym, s, e) }), nil
	}
	return solver.ScanModel(o.Of, run)
}

// Integer returns the rows before truncation, each coefficient capped at the
// row's rank. That keeps the integer points of any system, greedy or not.
func (o *Oracle) Integer() (*solver.Model, error) {
	m, err := solver.OriginalModel(o.Of)
	if err != nil {
		return nil, err
	}
	for i, row := range m.Rows {
		m.Rows[i].Coefs = slices.Clone(row.Coefs)
		for j, a := range row.Coefs {
			m.Rows[i].Coefs[j] = rat.Min(a, row.RHS)
		}
	}
	return m, nil
}

// Compact returns all the rows before truncation.
func (o *Oracle) Compact() (*solver.Model, error) { return solver.OriginalModel(o.Of) }

// Optimum solves a symmetric system with equal costs, and a problem in which copies of
// one element are a solution that costs the greedy's dual. It declines any other.
func (o *Oracle) Optimum(_ context.Context, start []rat.Rat) ([]rat.Rat, error) {
	sym, _, ok := o.symmetric()
	if !ok {
		if x := loneOptimum(o.Of); x != nil {
			return x, nil
		}
		return nil, fmt.Errorf("%w: the system is not symmetric", solver.ErrTooLarge)
	}
	if err := o.Feasible(start); err != nil {
		return nil, err
	}
	return evenOptimum(o.Of, sym, rat.Sum(start)), nil
}
