package measure

import (
	"context"
	"fmt"
	"time"

	"pdcover/algorithm"
	"pdcover/internal/table"
	"pdcover/lpbound"
	"pdcover/solver"
)

// Trial is an algorithm's run on an instance that has been measured.
type Trial struct {
	Algorithm string
	Outcome   algorithm.Outcome
	// Measurement has the instance's LP and optimum. If the outcome is OK, its solution
	// has the algorithm's x and cost, over the greedy's dual. It has the paper's bounds
	// only if the algorithm is the paper's.
	Measurement *Measurement

	paper bool
}

// Try runs algorithms on the measured instance, each within the timeout, if that is not
// 0. The LP and the optimum are not computed again, but an answer that beats an unproved
// optimum takes its place, in m too.
//
// What an algorithm does wrong is no error: see [Trial.Fault].
func (m *Measurement) Try(ctx context.Context, timeout time.Duration, algorithms ...algorithm.Algorithm) ([]*Trial, error) {
	trials := make([]*Trial, len(algorithms))
	for i, a := range algorithms {
		outcome, err := algorithm.Run(ctx, a, m.Problem, timeout)
		if err != nil {
			return nil, err
		}
		if trials[i], err = m.Judge(a, outcome); err != nil {
			return nil, err
		}
	}
	for _, t := range trials {
		t.Measurement.OPT = m.OPT
	}
	return trials, nil
}

// Judge is [Measurement.Try] for an algorithm that [algorithm.Run] has already run.
func (m *Measurement) Judge(a algorithm.Algorithm, o algorithm.Outcome) (*Trial, error) {
	if err := m.offer(o); err != nil {
		return nil, &CheckError{fmt.Errorf("%s: %w", a.Name(), err)}
	}
	own := *m
	options, paper := algorithm.Paper(a)
	t := &Trial{Algorithm: a.Name(), Outcome: o, Measurement: &own, paper: paper}
	if paper && o.Status == algorithm.OK {
		return t, own.solveAgain(options)
	}
	own.Solution = &solver.Solution{X: o.X, Cost: o.Cost, Dual: m.Solution.Dual, Run: m.Solution.Run}
	own.Analysis = solver.Analysis{Params: m.Analysis.Params, Defect: m.Analysis.Defect, Unchecked: m.Analysis.Unchecked}
	return t, nil
}

// offer holds a checked answer against the optimum, and keeps it if it is the best so far.
func (m *Measurement) offer(o algorithm.Outcome) error {
	switch {
	case o.Status != algorithm.OK:
	case !m.Analysis.Unchecked && m.Analysis.Defect == nil && o.Cost.Less(m.Solution.Dual):
		return fmt.Errorf("its x costs %v, below the dual %v", o.Cost, m.Solution.Dual)
	case valueOf(m.OPT) == nil:
	case o.Cost.Less(m.OPT.Bound):
		return fmt.Errorf("its x costs %v, below the bound %v on the optimum", o.Cost, m.OPT.Bound)
	case o.Cost.Less(m.OPT.Value):
		m.OPT.X, m.OPT.Value = o.X, o.Cost
		if o.Cost.Equal(m.OPT.Bound) {
			m.OPT.Status, m.OPT.Note = lpbound.Optimal, ""
		}
	}
	return nil
}

// solveAgain replaces the greedy's run by one with other options, and checks it.
func (m *Measurement) solveAgain(options solver.Options) error {
	s, err := solver.Solve(m.Problem, options)
	if err != nil {
		return err
	}
	if s.Cleaned == m.Solution.Cleaned {
		return nil
	}
	m.Solution, m.Analysis = s, solver.Analyze(m.Problem, s, 0)
	if err := m.checkChain(); err != nil {
		return &CheckError{err}
	}
	return nil
}

// Fault returns the defect that the trial shows in the algorithm, or nil: an infeasible
// answer, a failure, or a cost above the factor that it claims.
func (t *Trial) Fault() error {
	if o := t.Outcome; o.Status.Faulty() {
		return fmt.Errorf("%s: %s: %s", t.Algorithm, o.Status, o.Note)
	}
	return t.brokenFactor()
}

func (t *Trial) brokenFactor() error {
	// The best solution known costs at least OPT, so it refutes a factor as well.
	o, best := t.Outcome, valueOf(t.Measurement.OPT)
	if t.paper || o.Factor == nil || best == nil || !o.Factor.Mul(*best).Less(o.Cost) {
		return nil
	}
	return fmt.Errorf("%s claims the factor %s, but pays %s where a solution costs %s",
		t.Algorithm, o.Factor.Decimal(table.Digits), o.Cost.Decimal(table.Digits), best.Decimal(table.Digits))
}

// Record returns the trial as a row. Unless the outcome is OK it has no cost and no
// ratio of it, and its note starts with the cause.
func (t *Trial) Record(family, params string, seed uint64) Record {
	r := t.Measurement.Record(family, params, seed)
	if !t.paper {
		r.Factor = table.Maybe(t.Outcome.Factor)
	}
	if err := t.brokenFactor(); err != nil {
		r.AddNote(err.Error())
	}
	if t.Outcome.Status != algorithm.OK {
		for _, n := range []*Num{&r.Cost, &r.RatioDual, &r.RatioLP, &r.RatioOPT, &r.RatioOPTLow, &r.RatioOPTHigh} {
			*n = Num{}
		}
		rest := string(r.Note)
		r.Note = table.Text(t.Outcome.Note)
		if rest != "" {
			r.AddNote(rest)
		}
	}
	return r
}
