package solver

import (
	"errors"
	"reflect"

	"pdcover/rat"
)

// CleanupMode says whether the reverse clean-up follows the greedy.
type CleanupMode int

// The choices of clean-up.
const (
	CleanupDefault CleanupMode = iota // as in the paper: for product systems only
	CleanupOn
	CleanupOff // a product system then has no bound
)

// Options configures [Solve]. The zero value follows the paper.
type Options struct {
	Cleanup    CleanupMode
	Arithmetic Arithmetic
}

// Solution is the greedy's answer to a problem.
type Solution struct {
	X       []rat.Rat
	Cost    rat.Rat
	Dual    rat.Rat // a lower bound on the optimum
	Run     *Run
	Cleaned bool // the clean-up was run
	// Guarantee is the problem's. A product's factor applies only if Cleaned.
	Guarantee Guarantee
}

var errNoProblem = errors.New("there is no problem")

// Validate is p.Validate, but also returns an error if p is nil or a nil pointer.
func Validate(p Problem) error {
	if v := reflect.ValueOf(p); p == nil || v.Kind() == reflect.Pointer && v.IsNil() {
		return errNoProblem
	}
	return p.Validate()
}

// Solve validates a problem, runs its greedy and clean-up, and checks the result
// against the problem's own constraints.
//
// Only on a system that breaks one of P1–P5 can that check fail. Solve then
// returns the solution together with a [*ViolationError]; [Analyze] says which
// property is at fault.
func Solve(p Problem, o Options) (*Solution, error) {
	if err := Validate(p); err != nil {
		return nil, err
	}
	run, err := p.Greedy(o.Arithmetic)
	if err != nil {
		return nil, err
	}
	s := &Solution{X: run.X, Dual: run.Dual, Run: run, Guarantee: p.Guarantee()}
	s.Cleaned = o.Cleanup == CleanupOn || o.Cleanup == CleanupDefault && s.Guarantee.Product
	if s.Cleaned {
		s.X = p.Cleanup(run)
	}
	s.Cost = p.Objective(s.X)
	return s, p.Feasible(s.X)
}
