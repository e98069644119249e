// Package certificate writes and checks proofs of a solution's quality.
//
// A certificate holds a solution x and a dual solution y. [Certificate.Check]
// confirms in exact arithmetic that x is feasible, that y weighs rows which every
// solution satisfies, and that y loads no column beyond its cost. By weak duality
// the value of y is then at most the optimum.
//
// The check uses each problem's data, its objective and its feasibility test, and
// nothing of any greedy. Each file says why its problem's rows are valid.
package certificate

import (
	"fmt"

	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/flowcover"
	"pdcover/solver/knapsack"
	"pdcover/solver/multicut"
	"pdcover/solver/polymatroid"
	"pdcover/solver/precedence"
	"pdcover/solver/setcover"
	"pdcover/solver/steiner"
)

// Certificate claims Dual ≤ OPT ≤ Cost for an instance.
type Certificate struct {
	Problem  string // the instance's kind
	Instance string // its [Digest]
	Cost     rat.Rat
	Dual     rat.Rat
	X        []rat.Rat
	// Order and Y are the dual solution, as in [solver.Run].
	Order []int32
	Y     []solver.Raise
}

// New returns the certificate of a solution, without Instance. It fails if the
// solution's dual proves nothing, as on a system that breaks one of P1–P5.
func New(p solver.Problem, s *solver.Solution) (*Certificate, error) {
	c := &Certificate{Problem: p.Kind(), Cost: s.Cost, X: s.X, Order: s.Run.Order}
	for _, raise := range s.Run.Raises {
		if !raise.Y.IsZero() {
			c.Y = append(c.Y, raise)
		}
	}
	var err error
	if c.Dual, err = c.dualValue(p); err != nil {
		return nil, err
	}
	return c, nil
}

// Check returns nil if the claim holds for p, which must be valid, and otherwise
// an error that names the row or column at fault. It does not look at Instance.
func (c *Certificate) Check(p solver.Problem) error {
	if c.Problem != p.Kind() {
		return fmt.Errorf("the certificate is for the problem %q, but the instance is a %s", c.Problem, p.Kind())
	}
	if err := p.Feasible(c.X); err != nil {
		return err
	}
	value, err := c.dualValue(p)
	if err != nil {
		return err
	}
	if cost := p.Objective(c.X); !cost.Equal(c.Cost) {
		return fmt.Errorf("the objective row: x costs %v, but the certificate says %v", cost, c.Cost)
	}
	if !value.Equal(c.Dual) {
		return fmt.Errorf("the dual objective row: y is worth %v, but the certificate says %v", value, c.Dual)
	}
	return nil
}

// dualValue returns the value of y, or an error if y is not feasible.
func (c *Certificate) dualValue(p solver.Problem) (rat.Rat, error) {
	d, err := newDual(p.Size(), c.Order, c.Y)
	if err != nil {
		return rat.Rat{}, err
	}
	switch p := p.(type) {
	case *setcover.Problem:
		return d.setCover(p)
	case *knapsack.Problem:
		return d.knapsack(p)
	case *flowcover.Problem:
		return d.flowCover(p)
	case *precedence.Problem:
		return d.precedence(p)
	case *steiner.Problem:
		return d.steiner(p)
	case *multicut.Problem:
		return d.multicut(p)
	case *polymatroid.Problem:
		return d.polymatroid(p)
	}
	return d.anyView(p)
}
