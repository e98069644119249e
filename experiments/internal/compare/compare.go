// Package compare runs several algorithms on the same instances, and computes each LP
// and optimum once.
package compare

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"pdcover/algorithm"
	"pdcover/experiments/internal/study"
	"pdcover/generators"
	"pdcover/instance"
	"pdcover/internal/effort"
	"pdcover/internal/table"
	"pdcover/lpbound"
	"pdcover/measure"
	"pdcover/solver"
)

// Study is the comparison of algorithms.
var Study = study.Study[result]{
	Name: "compare", Title: "Algorithms side by side",
	Shuffled: true, Sweeps: true, Algorithms: true, WorkLimited: true,
	Plan: plan, Collect: collect, Present: present,
	Faults: func(r result) []study.Fault { return r.Faults },
}

// row is a row of compare.csv: one algorithm on one instance.
type row struct {
	measure.Record
	Algorithm table.Text       `csv:"algorithm"`
	Status    algorithm.Status `csv:"status"`
	// Instance is a file below its folder, or what bench gen takes.
	Instance table.Text `csv:"instance"`
	// Source is the family's origin, or fromFiles.
	Source string `csv:"source"`
}

const fromFiles = "files"

// application is the row's problem, told apart as the families are.
func (r row) application() string {
	if f, err := generators.Lookup(string(r.Family)); err == nil && r.Source != fromFiles {
		return f.Application
	}
	return r.Problem
}

// timing is a row of compare-times.csv.
type timing struct {
	Instance  table.Text `csv:"instance"`
	Algorithm table.Text `csv:"algorithm"`
	Seconds   table.Num  `csv:"seconds"`
}

// result is that of a task: one generated instance, or all those of a file.
type result struct {
	Rows   []row
	Times  []timing
	Faults []study.Fault     `json:",omitempty"`
	Saved  map[string]string `json:",omitempty"` // instances, by their paths below results/
}

// A subject is an instance, with what the columns say of it.
type subject struct {
	problem        solver.Problem
	name, source   string
	family, params string
	seed           uint64
}

func algorithmsOf(c study.Config) []algorithm.Algorithm {
	if len(c.Algorithms) == 0 {
		return algorithm.Builtins()
	}
	return c.Algorithms
}

// The work for an instance's LP, and again for its optimum, grows with its size.
const (
	leastWork      = effort.PerSecond / 20
	workPerElement = effort.PerSecond / 5000
	mostWork       = 3 * effort.PerSecond
)

// add runs the algorithms on an instance.
func (r *result) add(ctx context.Context, c study.Config, s subject) error {
	o := c.Limited(measure.Options{LP: true, OPT: true})
	if !c.TimeoutGiven || s.source != fromFiles && c.Family == "" {
		o.Bounds.Work = min(leastWork+workPerElement*int64(s.problem.Size()), mostWork)
	}
	m, err := measure.Measure(ctx, s.problem, o)
	if err != nil {
		return err
	}
	algorithms := algorithmsOf(c)
	trials, err := m.Try(ctx, c.Timeout, algorithms...)
	if err != nil {
		return err
	}
	for i, t := range trials {
		out := row{t.Record(s.family, s.params, s.seed), table.Text(t.Algorithm), t.Outcome.Status, table.Text(s.name), s.source}
		cause := t.Fault()
		if cause != nil || out.Status == algorithm.Timeout {
			fault := study.Fault{Replay: study.Replay(algorithms[i], c.Timeout)}
			if fault.File, err = r.save(s); err != nil {
				return errors.Join(cause, err)
			}
			out.AddNote(fault.Note())
			if cause != nil {
				fault.Cause = cause.Error()
				r.Faults = append(r.Faults, fault)
			}
		}
		r.Rows = append(r.Rows, out)
		if out.Status == algorithm.OK {
			r.Times = append(r.Times, timing{out.Instance, out.Algorithm, table.OfFloat(warmTime(ctx, algorithms[i], s.problem, t.Outcome.Time).Seconds())})
		}
	}
	return nil
}

// warmTime repeats a quick built-in algorithm and returns its best time, since on a small
// instance the first run mostly waits for the caches. A user's algorithm is asked only once.
func warmTime(ctx context.Context, a algorithm.Algorithm, p solver.Problem, first time.Duration) time.Duration {
	const quick, repeats = 50 * time.Millisecond, 2
	best := first
	for i := 0; i < repeats && first < quick && algorithm.IsBuiltin(a); i++ {
		if again, err := algorithm.Run(ctx, a, p, 0); err == nil {
			best = min(best, again.Time)
		}
	}
	return best
}

// save keeps an instance for replaying, and returns its path below results/.
func (r *result) save(s subject) (string, error) {
	var file bytes.Buffer
	if err := instance.Write(&file, s.problem); err != nil {
		return "", fmt.Errorf("saving the instance: %w", err)
	}
	path := "compare/" + study.FileName(s.name) + ".json"
	if r.Saved == nil {
		r.Saved = map[string]string{}
	}
	r.Saved[path] = file.String()
	return path, nil
}

// unmeasured stands for an instance that could not be read or measured. That is no
// algorithm's doing, so its row names none.
func unmeasured(s subject, cause string) result {
	return result{Rows: []row{{
		Record: measure.Record{
			Family: table.Text(s.family), Params: table.Text(s.params), Seed: s.seed,
			LPStatus: lpbound.Skipped, OPTStatus: lpbound.Skipped, Note: table.Text(cmp.Or(cause, "failed")),
		},
		Status: algorithm.Failed, Instance: table.Text(s.name), Source: s.source,
	}}}
}
