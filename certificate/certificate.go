// Package certificate writes and checks proofs of a solution's quality.
//
// A certificate holds a solution x and a dual solution y. [Certificate.Check]
// confirms in exact arithmetic that x is feasible, that y weighs rows which every
// solution satisfies, and that y loads no column beyond its cost. By weak duality
// the value of y is then at most the optimum.
//
// The check uses each problem's data, its objective and its feasibility test, and
// nothing of any greedy. An application's rows are checked by its
// [solver.DualChecker], which says why they are valid.
package certificate

import (
	"fmt"

	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/explicit"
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

// New returns the certificate of a solution that [solver.Solve] gave for p. It leaves
// Instance to the caller. It fails if the solution's dual proves nothing, as on a
// system that breaks one of P1–P5.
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

// Check returns nil if the claim holds for p, and otherwise an error that names the
// row or column at fault. It does not look at Instance: compare that with [Digest].
func (c *Certificate) Check(p solver.Problem) error {
	if err := solver.Validate(p); err != nil {
		return err
	}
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
	if checker, ok := p.(solver.DualChecker); ok {
		return checker.CheckDual(c.Order, c.Y)
	}
	return explicit.CheckDual(p, c.Order, c.Y)
}
