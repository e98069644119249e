// Package measure turns an instance into a checked record.
//
// [Measure] runs the greedy, computes the optima that were asked for, and checks
//
//	dual ≤ LP ≤ OPT ≤ cost ≤ bound·dual.
//
// [Measurement.Record] gives the result as a row of the studies' CSV files.
package measure

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"pdcover/internal/effort"
	"pdcover/internal/table"
	"pdcover/lpbound"
	"pdcover/rat"
	"pdcover/solver"
)

// Options says what to compute. The zero value runs only the greedy.
type Options struct {
	Solve solver.Options
	// LP, Natural and OPT ask for the truncated LP, the textbook LP and the
	// integer optimum.
	LP, Natural, OPT bool
	// Bounds has the engine, and a work limit for each of the three.
	Bounds lpbound.Options
	// Timeout limits these three together; 0 means no limit. Each gets an equal
	// share of what the ones before it have left.
	Timeout time.Duration
}

// Measurement is all that is known about one run on one instance.
type Measurement struct {
	Problem  solver.Problem
	Solution *solver.Solution
	Analysis solver.Analysis
	// A result that was not asked for has the status Skipped and no note.
	LP, Natural, OPT lpbound.Result
}

// CheckError reports a run that failed one of its checks: the system is not a
// greedy system, x is not feasible, or the chain of inequalities is broken.
type CheckError struct {
	Err error
}

func (e *CheckError) Error() string { return e.Err.Error() }

// Unwrap returns Err.
func (e *CheckError) Unwrap() error { return e.Err }

// Measure solves a problem and checks the result. With a [*CheckError] it also
// returns the measurement, if the greedy ran to its end. The end of ctx is no error:
// it leaves the best bounds and solution so far.
func Measure(ctx context.Context, p solver.Problem, o Options) (*Measurement, error) {
	s, violation := solver.Solve(p, o.Solve)
	if errors.Is(violation, solver.ErrStuck) {
		return nil, &CheckError{errors.Join(violation, defectOf(p))}
	}
	if _, ok := errors.AsType[*solver.ViolationError](violation); violation != nil && !ok {
		return nil, violation
	}
	skipped := lpbound.Result{Status: lpbound.Skipped}
	m := &Measurement{p, s, solver.Analyze(p, s, 0), skipped, skipped, skipped}
	if violation != nil {
		m.Analysis.Bound, m.Analysis.Best = nil, nil
		m.Analysis.BestSource = ""
		m.Analysis.Note = "x is not feasible"
		return m, &CheckError{errors.Join(violation, m.Analysis.Defect)}
	}
	if err := m.optimise(ctx, o); err != nil {
		return nil, err
	}
	if m.Analysis.Defect != nil {
		return m, &CheckError{fmt.Errorf("x is feasible, but this is not a greedy system: %w", m.Analysis.Defect)}
	}
	if err := m.checkChain(); err != nil {
		return m, &CheckError{err}
	}
	m.sharpen()
	return m, nil
}

// defectOf says which properties a problem's view lacks.
func defectOf(p solver.Problem) error {
	v, err := p.View()
	if err != nil {
		return err
	}
	return solver.CheckView(v)
}

// A coincider is a problem whose textbook LP is proved to be its truncated LP, so that
// one solve gives both.
type coincider interface{ LPsCoincide() }

func (m *Measurement) optimise(ctx context.Context, o Options) error {
	var jobs []func(context.Context) error
	add := func(wanted bool, into *lpbound.Result, solve func(context.Context) (lpbound.Result, error)) {
		if wanted {
			jobs = append(jobs, func(ctx context.Context) (err error) {
				*into, err = solve(ctx)
				return err
			})
		}
	}
	p, s := m.Problem, m.Solution
	_, hasNatural := p.(solver.Relaxer)
	_, coincide := p.(coincider)
	oneLP := coincide && o.Natural && o.LP
	add(o.Natural && hasNatural && !oneLP, &m.Natural, func(ctx context.Context) (lpbound.Result, error) {
		return lpbound.Natural(ctx, p, o.Bounds)
	})
	add(o.LP, &m.LP, func(ctx context.Context) (lpbound.Result, error) {
		return lpbound.Truncated(ctx, p, s.Run, o.Bounds)
	})
	add(o.OPT, &m.OPT, func(ctx context.Context) (lpbound.Result, error) {
		return lpbound.OptimumFrom(ctx, p, s, m.LP.Bound, o.Bounds)
	})
	if len(jobs) > 0 && !m.Analysis.Unchecked && m.Analysis.Defect == nil {
		effort.Report(ctx, s.Dual, s.Cost)
	}
	deadline := time.Now().Add(o.Timeout)
	for i, job := range jobs {
		share, cancel := ctx, func() {}
		if o.Timeout > 0 {
			share, cancel = context.WithTimeout(ctx, time.Until(deadline)/time.Duration(len(jobs)-i))
		}
		err := job(share)
		cancel()
		if err != nil {
			return err
		}
	}
	if oneLP {
		m.Natural = m.LP
	}
	return nil
}

// roundingSlack is how far a floating-point run may exceed its bound. Its dual is
// shrunk to be safe against rounding, and its ties are only near ties.
var roundingSlack = rat.Frac(1_000_001, 1_000_000)

// checkChain tests every inequality of the chain whose two sides are known.
func (m *Measurement) checkChain() error {
	s := m.Solution
	var broken []error
	atMost := func(lowName string, low *rat.Rat, highName string, high *rat.Rat) {
		if low != nil && high != nil && high.Less(*low) {
			broken = append(broken, fmt.Errorf("%s = %s exceeds %s = %s", lowName, low.Decimal(table.Digits), highName, high.Decimal(table.Digits)))
		}
	}
	best := &s.Cost
	if opt := valueOf(m.OPT); opt != nil {
		atMost("OPT", opt, "cost", best)
		best = opt
	}
	atMost("the textbook LP", valueOf(m.Natural), "the best solution's cost", best)
	if m.Analysis.Unchecked {
		return errors.Join(broken...)
	}
	atMost("dual", &s.Dual, "LP", provedValue(m.LP))
	atMost("dual", &s.Dual, "the best solution's cost", best)
	atMost("LP", valueOf(m.LP), "the best solution's cost", best)
	dual := s.Dual
	if !s.Run.Exact {
		dual = dual.Mul(roundingSlack)
	}
	if a := m.Analysis; a.Bound != nil {
		atMost("cost", &s.Cost, "bound·dual", new(a.Bound.Mul(dual)))
		if a.Best != nil && a.Best.Less(*a.Bound) {
			atMost("cost", &s.Cost, "bound_best·dual", new(a.Best.Mul(dual)))
		}
	}
	return errors.Join(broken...)
}

// sharpen passes each lower bound up the chain, to the results that are unproved.
func (m *Measurement) sharpen() {
	if m.Analysis.Unchecked {
		return
	}
	floor := m.Solution.Dual
	if m.LP.Status == lpbound.LowerBound {
		m.LP.Value = rat.Max(m.LP.Value, floor)
		m.LP.Bound = m.LP.Value
	}
	if m.OPT.Status != lpbound.UpperBound {
		return
	}
	m.OPT.Bound = rat.Max(m.OPT.Bound, floor)
	for _, r := range []lpbound.Result{m.LP, m.Natural} {
		if v := valueOf(r); v != nil {
			m.OPT.Bound = rat.Max(m.OPT.Bound, *v)
		}
	}
	if m.OPT.Bound.Equal(m.OPT.Value) {
		m.OPT.Status, m.OPT.Note = lpbound.Optimal, ""
	}
}

// Note joins the remarks on values that are missing, unproved or inexact.
func (m *Measurement) Note() string {
	var notes []string
	add := func(label, note string) {
		if note != "" {
			notes = append(notes, label+note)
		}
	}
	add("", m.Analysis.Note)
	if !m.Solution.Run.Exact {
		add("", "floating-point run, with x checked exactly and the dual rounded down")
	}
	for i, r := range []lpbound.Result{m.LP, m.Natural, m.OPT} {
		if r.Status != lpbound.Optimal {
			add([]string{"LP: ", "textbook LP: ", "OPT: "}[i], r.Note)
		}
	}
	return strings.Join(notes, "; ")
}

// valueOf returns a result's value, whatever its status, or nil if it has none.
func valueOf(r lpbound.Result) *rat.Rat {
	if r.Status == lpbound.Skipped || r.Status == "" {
		return nil
	}
	return &r.Value
}

// provedValue returns a result's value if that is the optimum, or else nil.
func provedValue(r lpbound.Result) *rat.Rat {
	if r.Status != lpbound.Optimal && r.Status != lpbound.Published {
		return nil
	}
	return &r.Value
}
