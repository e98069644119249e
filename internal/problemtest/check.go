// Package problemtest holds the checks that every application must pass on small
// instances.
package problemtest

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"pdcover/certificate"
	"pdcover/rat"
	"pdcover/solver"
)

// T is the part of testing.T and rapid.T that the checks use.
type T interface {
	Helper()
	Fatalf(format string, args ...any)
}

// floatSlack is how far a floating-point run may exceed its factor: its dual is
// shrunk a little to be safe against rounding.
var floatSlack = rat.Frac(1_000_001, 1_000_000)

// listable is the most elements whose rows are listed in a moment.
const listable = 16

// Check tests a small instance, with or without a solution:
//   - its view passes P1–P5;
//   - its own greedy and clean-up give the x and dual of the general algorithm;
//   - the view and the problem have the same optimum, by brute force;
//   - dual ≤ OPT ≤ cost ≤ bound·dual, for the measured bound, the best one and the factor;
//   - Params, if it has them, are those of the view;
//   - a floating-point run is feasible, and its dual a lower bound;
//   - the certificates of both runs verify.
func Check(t T, p solver.Problem) {
	t.Helper()
	if err := check(p); err != nil {
		t.Fatalf("%v\ninstance: %+v", err, p)
	}
}

// CheckRun tests an instance that is too large for brute force: its own greedy and
// clean-up give the x and dual of the general algorithm.
func CheckRun(t T, p solver.Problem) {
	t.Helper()
	if _, _, err := bothRuns(p); err != nil {
		t.Fatalf("%v\ninstance: %+v", err, p)
	}
}

// CheckFloat tests a floating-point run on an instance of any size: x is feasible,
// the dual passes the certificate checker, and the cost is within the factor.
func CheckFloat(t T, p solver.Problem) {
	t.Helper()
	if err := checkFloat(p, nil); err != nil {
		t.Fatalf("%v", err)
	}
}

// bothRuns compares the direct greedy with the general algorithm. It returns no
// solution if both find that there is none.
func bothRuns(p solver.Problem) (*solver.View, *solver.Solution, error) {
	if err := p.Validate(); err != nil {
		return nil, nil, err
	}
	v, err := p.View()
	if err != nil {
		return nil, nil, err
	}
	general, generalErr := solver.Greedy(v)
	s, err := solver.Solve(p, solver.Options{Arithmetic: solver.Exact})
	if infeasible(generalErr) && infeasible(err) {
		return v, nil, nil
	}
	if generalErr != nil || err != nil {
		return nil, nil, fmt.Errorf("general algorithm: %v; direct greedy: %v", generalErr, err)
	}
	return v, s, sameRun(p, v, s, general)
}

func check(p solver.Problem) error {
	v, s, err := bothRuns(p)
	if err != nil || s == nil {
		return err
	}
	if err := solver.CheckView(v); err != nil {
		return err
	}
	opt, err := bruteForce(p, v)
	if err != nil {
		return err
	}
	if err := sameParams(p, v); err != nil {
		return err
	}
	a := solver.Analyze(p, s, solver.MaxRows)
	if a.Bound == nil || a.Params == nil || v.Product && a.K == nil {
		return fmt.Errorf("no measured bound: %+v", a)
	}
	if err := chain(p, s, opt, a.Bound, a.Best, s.Guarantee.Factor); err != nil {
		return err
	}
	return checkFloat(p, &opt)
}

// checkFloat takes the optimum, if that is known.
func checkFloat(p solver.Problem, opt *rat.Rat) error {
	s, err := solver.Solve(p, solver.Options{Arithmetic: solver.Float})
	if err == nil {
		var factor *rat.Rat
		if s.Guarantee.Factor != nil {
			factor = new(s.Guarantee.Factor.Mul(floatSlack))
		}
		err = chain(p, s, *cmp.Or(opt, &s.Cost), factor)
	}
	if err != nil {
		return fmt.Errorf("in floating point: %w", err)
	}
	return nil
}

func infeasible(err error) bool {
	_, ok := errors.AsType[*solver.InfeasibleError](err)
	return ok
}

func sameRun(p solver.Problem, v *solver.View, s *solver.Solution, general *solver.Run) error {
	if s.Guarantee.Product != v.Product {
		return errors.New("the guarantee and the view disagree on whether this is a product")
	}
	if want := decode(v.Decode, general.X); !s.Run.Exact || !s.Dual.Equal(general.Dual) || !slices.EqualFunc(s.Run.X, want, rat.Rat.Equal) {
		return fmt.Errorf("direct greedy: x %v, dual %v, order %v, exact %v; general algorithm: x %v, dual %v, order %v",
			s.Run.X, s.Dual, s.Run.Order, s.Run.Exact, want, general.Dual, general.Order)
	}
	got := p.Cleanup(s.Run)
	var want []rat.Rat
	if p.Size() > listable {
		want = unitCleanup(p, s.Run)
	} else {
		want = decode(v.Decode, solver.Cleanup(v, general))
	}
	if !slices.EqualFunc(got, want, rat.Rat.Equal) {
		return fmt.Errorf("direct clean-up: %v; general clean-up: %v", got, want)
	}
	return p.Feasible(got)
}

// unitCleanup is the clean-up as the paper prints it, for a view with too many rows.
func unitCleanup(p solver.Problem, run *solver.Run) []rat.Rat {
	x := slices.Clone(run.X)
	for _, e := range slices.Backward(run.Order) {
		for x[e] = x[e].Sub(rat.Int(1)); x[e].Sign() >= 0 && p.Feasible(x) == nil; {
			x[e] = x[e].Sub(rat.Int(1))
		}
		x[e] = x[e].Add(rat.Int(1))
	}
	return x
}

func sameParams(p solver.Problem, v *solver.View) error {
	quick, ok := p.(solver.Parameterizer)
	if !ok {
		return nil
	}
	got, ok := quick.Params()
	want, err := solver.Characterize(v, 0)
	if ok && err == nil && (!got.Delta.Equal(want.Delta) || got.B != want.B || got.A != want.A) {
		return fmt.Errorf("the problem's parameters are %+v, the view's %+v", got, want)
	}
	return err
}

func chain(p solver.Problem, s *solver.Solution, opt rat.Rat, bounds ...*rat.Rat) error {
	if opt.Less(s.Dual) || s.Cost.Less(opt) {
		return fmt.Errorf("dual %v, OPT %v and cost %v are out of order", s.Dual, opt, s.Cost)
	}
	for _, bound := range bounds {
		if bound != nil && bound.Mul(s.Dual).Less(s.Cost) {
			return fmt.Errorf("cost %v exceeds %v times the dual %v", s.Cost, *bound, s.Dual)
		}
	}
	return certified(p, s)
}

// certified checks that the run's raises are a feasible dual solution, worth what
// the run says, or at least that much if the run was not exact.
func certified(p solver.Problem, s *solver.Solution) error {
	c, err := certificate.New(p, s)
	if err != nil {
		return fmt.Errorf("certificate: %w; order %v, raises %v", err, s.Run.Order, s.Run.Raises)
	}
	if c.Dual.Less(s.Dual) || s.Run.Exact && !c.Dual.Equal(s.Dual) {
		return fmt.Errorf("the raises %v are worth %v, but the run's dual is %v", s.Run.Raises, c.Dual, s.Dual)
	}
	return nil
}
