package claims

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"slices"
	"sync"

	"pdcover/lpbound"
	"pdcover/rat"
	"pdcover/solver"
)

// trial is one instance, with what the statements ask about it. Each fact is
// computed on first use. One that cannot be computed sets err, which voids every
// judgement of the instance.
type trial struct {
	problem solver.Problem
	view    *solver.View
	err     error

	rows    func() [][]solver.Set  // of each system
	reports func() []solver.Report // of each system
	entries func() []entry         // of all systems
	params  func() solver.Params
	// solution follows the paper, and cleaned always has the clean-up. Either may be
	// infeasible, and is nil if the greedy gets stuck.
	solution, cleaned func() *solver.Solution
	k                 func() *rat.Rat // nil if some step has no witness cover
	opt, lp, natural  func() rat.Rat
}

func newTrial(ctx context.Context, p solver.Problem, bounds lpbound.Options) (*trial, error) {
	if err := p.Validate(); err != nil {
		return nil, err
	}
	v, err := p.View()
	if err != nil {
		return nil, err
	}
	t := &trial{problem: p, view: v}
	t.rows = eachSystem(t, func(sys solver.System) ([]solver.Set, error) { return solver.Rows(sys, 0) })
	t.reports = eachSystem(t, solver.Check)
	t.entries = sync.OnceValue(func() (list []entry) {
		for u, rows := range t.rows() {
			list = append(list, entriesOf(v.Systems[u], rows)...)
		}
		return list
	})
	t.params = fact(t, t.measure)
	t.solution = fact(t, func() (*solver.Solution, error) { return t.solve(solver.CleanupDefault) })
	t.cleaned = fact(t, func() (*solver.Solution, error) { return t.solve(solver.CleanupOn) })
	t.k = fact(t, t.witnessRatio)
	t.opt = fact(t, func() (rat.Rat, error) { return proved(lpbound.Optimum(ctx, p, t.start(), bounds)) })
	t.lp = fact(t, func() (rat.Rat, error) { return proved(lpbound.Truncated(ctx, p, nil, bounds)) })
	t.natural = fact(t, func() (rat.Rat, error) { return proved(lpbound.Natural(ctx, p, bounds)) })
	return t, nil
}

func fact[T any](t *trial, compute func() (T, error)) func() T {
	return sync.OnceValue(func() T {
		value, err := compute()
		t.void(err)
		return value
	})
}

// void records an error, if there is one.
func (t *trial) void(err error) { t.err = errors.Join(t.err, err) }

func eachSystem[T any](t *trial, compute func(solver.System) (T, error)) func() []T {
	return fact(t, func() (values []T, err error) {
		values = make([]T, len(t.view.Systems))
		for u := 0; u < len(values) && err == nil; u++ {
			values[u], err = compute(t.view.Systems[u])
		}
		return values, err
	})
}

func proved(r lpbound.Result, err error) (rat.Rat, error) {
	if err == nil && r.Status != lpbound.Optimal {
		err = fmt.Errorf("an optimum is %s: %s", r.Status, r.Note)
	}
	return r.Value, err
}

func (t *trial) measure() (solver.Params, error) {
	if quick, ok := t.problem.(solver.Parameterizer); ok && !t.view.Product {
		if params, ok := quick.Params(); ok {
			return params, nil
		}
	}
	return solver.Characterize(t.view, 0)
}

func (t *trial) solve(cleanup solver.CleanupMode) (*solver.Solution, error) {
	s, err := solver.Solve(t.problem, solver.Options{Cleanup: cleanup, Arithmetic: solver.Exact})
	if _, violated := errors.AsType[*solver.ViolationError](err); violated || errors.Is(err, solver.ErrStuck) {
		return s, nil
	}
	return s, err
}

// start returns a feasible x, or nil.
func (t *trial) start() []rat.Rat {
	if s := t.cleaned(); s != nil && t.problem.Feasible(s.X) == nil {
		return s.X
	}
	return nil
}

func (t *trial) witnessRatio() (*rat.Rat, error) {
	run, err := solver.Greedy(t.view)
	if err != nil {
		return nil, err
	}
	k, err := solver.WitnessRatio(t.view, run, solver.Cleanup(t.view, run), 0)
	if errors.Is(err, solver.ErrNoWitnessCover) {
		return nil, nil
	}
	return &k, err
}

// entry is a positive coefficient: an element of a row of a system.
type entry struct {
	sys solver.System
	row solver.Set
	e   int
}

func (en entry) coef() rat.Rat   { return en.sys.Coef(en.row, en.e) }
func (en entry) rank() rat.Rat   { return en.sys.Rank(en.row) }
func (en entry) phi() solver.Set { return en.sys.Phi(en.row, en.e) }

// below returns r(φ_e(S)).
func (en entry) below() rat.Rat { return en.sys.Rank(en.phi()) }

// difference returns r(S) − r(φ_e(S)).
func (en entry) difference() rat.Rat { return en.rank().Sub(en.below()) }

func (en entry) String() string { return fmt.Sprintf("row %v, element %d", en.row, en.e) }

func entriesOf(sys solver.System, rows []solver.Set) []entry {
	var list []entry
	for _, s := range rows {
		for e := range s.All() {
			list = append(list, entry{sys, s, e})
		}
	}
	return list
}

// nested yields the entries of one element in rows S ⊂ T of one system.
func (t *trial) nested() iter.Seq2[entry, entry] {
	return func(yield func(low, high entry) bool) {
		for u, rows := range t.rows() {
			for _, low := range entriesOf(t.view.Systems[u], rows) {
				for _, above := range rows {
					if above != low.row && low.row.SubsetOf(above) && !yield(low, entry{low.sys, above, low.e}) {
						return
					}
				}
			}
		}
	}
}

// holds reports whether every system has all the properties.
func (t *trial) holds(properties ...solver.Property) bool {
	for _, report := range t.reports() {
		if slices.ContainsFunc(properties, func(p solver.Property) bool { return !report.Holds(p) }) {
			return false
		}
	}
	return true
}

// wellPosed is what the paper assumes of any system: the empty row asks for
// nothing, and some row holds all of the system's elements.
func wellPosed(t *trial) bool {
	for u, sys := range t.view.Systems {
		outside := func(s solver.Set) bool { return !s.SubsetOf(sys.Top()) }
		if sys.Rank(solver.Set{}).Sign() > 0 || slices.ContainsFunc(t.rows()[u], outside) {
			return false
		}
	}
	return true
}

// greedySystem is the paper's hypothesis, P1–P4 in every system.
func greedySystem(t *trial) bool {
	return wellPosed(t) && t.holds(solver.P1, solver.P2, solver.P3, solver.P4)
}

// withP5 is the repaired hypothesis, P1–P5 in every system.
func withP5(t *trial) bool { return greedySystem(t) && t.holds(solver.P5) }

// oneLattice says that the systems of a product share a lattice, as the paper's
// do. The solver allows more, but the paper cannot be refuted with that.
func oneLattice(t *trial) bool {
	first := t.rows()[0]
	differs := func(rows []solver.Set) bool {
		return len(rows) != len(first) || slices.ContainsFunc(rows, func(s solver.Set) bool { return !slices.Contains(first, s) })
	}
	return boolean(t) || !slices.ContainsFunc(t.rows()[1:], differs)
}

// covered says that every step of the run has a witness cover.
func covered(t *trial) bool { return t.k() != nil }

// feasibleOutput is the conclusion that the solver returns a solution.
func feasibleOutput(t *trial) string {
	s := t.solution()
	if s == nil {
		return solver.ErrStuck.Error()
	}
	if err := t.problem.Feasible(s.X); err != nil {
		return fmt.Sprintf("the greedy returns %v; %v", s.X, err)
	}
	return ""
}

// infeasibleOutput says that the solver returns an x, and that it breaks a row.
func infeasibleOutput(t *trial) bool { return t.solution() != nil && feasibleOutput(t) != "" }

// within is the conclusion cost ≤ factor·dual ≤ factor·OPT.
func (t *trial) within(factor rat.Rat) string {
	s := t.solution()
	if s == nil {
		return solver.ErrStuck.Error()
	}
	if failure := atMost("cost", s.Cost, fmt.Sprintf("%v·dual", factor), factor.Mul(s.Dual)); failure != "" {
		return failure
	}
	return atMost("dual", s.Dual, "OPT", t.opt())
}

// approximates is the weaker conclusion cost ≤ factor·OPT.
func (t *trial) approximates(s *solver.Solution, factor rat.Rat) string {
	if s == nil {
		return solver.ErrStuck.Error()
	}
	return atMost("cost", s.Cost, fmt.Sprintf("%v·OPT", factor), factor.Mul(t.opt()))
}
