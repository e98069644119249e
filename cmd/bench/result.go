package main

import (
	"context"
	"errors"
	"fmt"
	"iter"

	"pdcover/algorithm"
	"pdcover/instance"
	"pdcover/measure"
	"pdcover/rat"
	"pdcover/solver"
)

// result is all that solve prints about one instance.
type result struct {
	in instance.Instance
	// The measurement's Solution has the algorithm's x and cost, if it has answered,
	// and always the greedy's dual.
	*measure.Measurement
	algorithm string
	rival     bool // it is not the paper's greedy, whose bounds then do not apply
	outcome   algorithm.Outcome
	steps     iter.Seq[solver.Step] // nil without -trace
}

// answered reports whether there is an x to print. The greedy's is printed even if it is
// not feasible, since it shows what a missing property does.
func (r *result) answered() bool { return !r.rival || r.outcome.Status == algorithm.OK }

// notes returns the remarks of the algorithm's harness, the measurement and the reader.
func (r *result) notes() []string {
	var notes []string
	for _, note := range []string{r.outcome.Note, r.Note()} {
		if note != "" {
			notes = append(notes, note)
		}
	}
	return append(notes, r.in.Notes...)
}

// value returns a cost as the output gives it: with the constant of a file that
// minimises. A packing's costs stay the cover's, and its packed values stand beside them.
func value(in instance.Instance, cost rat.Rat) rat.Rat {
	if in.Maximize {
		return cost
	}
	return in.Value(cost)
}

// answer runs the algorithm on an instance. A failed check comes with its result.
func (s *solveCommand) answer(ctx context.Context, in instance.Instance) (*result, error) {
	if _, paper := algorithm.Paper(s.algorithm); !paper {
		return s.tryRival(ctx, in)
	}
	m, err := s.measure(ctx, in)
	if m == nil {
		return nil, err
	}
	r := &result{in: in, Measurement: m, algorithm: s.algorithm.Name(), outcome: algorithm.Outcome{Status: algorithm.OK}}
	if s.cleanup {
		r.algorithm = "greedy-cleanup"
	}
	if _, violated := errors.AsType[*solver.ViolationError](err); violated {
		r.outcome.Status = algorithm.Infeasible
	}
	return r, err
}

// tryRival runs the greedy first, which finds an instance that has no solution, and the
// searches last, so that Ctrl-C leaves the rival's answer to print.
func (s *solveCommand) tryRival(ctx context.Context, in instance.Instance) (*result, error) {
	m, err := measure.Measure(ctx, in.Problem, measure.Options{})
	if err != nil {
		return nil, err
	}
	outcome, err := algorithm.Run(ctx, s.algorithm, in.Problem, s.options.Timeout)
	if err != nil {
		return nil, err
	}
	r := &result{in: in, Measurement: m, algorithm: s.algorithm.Name(), rival: true, outcome: outcome}
	if !r.answered() {
		err := fmt.Errorf("%s: %s: %s", r.algorithm, outcome.Status, outcome.Note)
		if outcome.Status != algorithm.Unsupported {
			err = failure{err}
		}
		return r, err
	}
	if s.searches() {
		if m, err = s.measure(ctx, in); err != nil {
			return nil, err
		}
	}
	trial, err := m.Judge(s.algorithm, outcome)
	if err != nil {
		return nil, err
	}
	r.Measurement = trial.Measurement
	if err := trial.Fault(); err != nil {
		return r, failure{err}
	}
	return r, nil
}

// measure runs the greedy and the searches, and on a terminal shows the bracket closing.
func (s *solveCommand) measure(ctx context.Context, in instance.Instance) (*measure.Measurement, error) {
	if s.options.OPT && isTerminal(s.stderr) {
		var wipe func()
		ctx, wipe = showBracket(ctx, s.stderr, func(low, high rat.Rat) string { return bracketText(in, low, high) })
		defer wipe()
	}
	o := s.options
	o.Natural = o.LP
	return measure.Measure(ctx, in.Problem, o)
}

// bracketText says in the file's own terms that the optimal cost is between low and high.
func bracketText(in instance.Instance, low, high rat.Rat) string {
	if in.Maximize {
		return fmt.Sprintf("%s ≤ packed OPT ≤ %s", lowerText(in.Value(high)), upperText(in.Value(low)))
	}
	return fmt.Sprintf("%s ≤ OPT ≤ %s, ratio %s", lowerText(in.Value(low)), upperText(in.Value(high)), ratioText(high, low))
}
