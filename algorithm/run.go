package algorithm

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"time"

	"pdcover/instance"
	"pdcover/internal/effort"
	"pdcover/rat"
	"pdcover/solver"
)

// Status says how an algorithm fared on an instance.
type Status string

// The statuses.
const (
	OK          Status = "ok"
	Infeasible  Status = "infeasible"  // x breaks a constraint
	Unsupported Status = "unsupported" // not a problem that the algorithm solves
	Timeout     Status = "timeout"     // no answer within the limit
	Failed      Status = "failed"      // a crash, an error, or a malformed answer
)

// Faulty reports whether the status shows a defect in the algorithm.
func (s Status) Faulty() bool { return s == Infeasible || s == Failed }

// Outcome is a checked answer.
type Outcome struct {
	Status Status
	// X, its Cost and the Factor that the algorithm claims are set if Status is OK.
	X      []rat.Rat
	Cost   rat.Rat
	Factor *rat.Rat
	// Note gives the cause of any other status.
	Note string
	// Time is what the algorithm took, without the check.
	Time time.Duration
}

// Run gives an algorithm an instance that has a solution, and checks its answer. A
// timeout of 0 is no limit. The error is the instance's if it is not valid, or the
// context's; all that the algorithm does wrong, a panic included, is in the outcome.
//
// An algorithm in Go that ignores its context is left running after the timeout.
func Run(ctx context.Context, a Algorithm, p solver.Problem, timeout time.Duration) (Outcome, error) {
	if err := solver.Validate(p); err != nil {
		return Outcome{}, err
	}
	given := p
	program, isProgram := a.(*Program)
	if !isProgram && !IsBuiltin(a) {
		given = copyOf(p)
	}
	limited := ctx
	if timeout > 0 {
		var cancel context.CancelFunc
		limited, cancel = context.WithTimeout(ctx, timeout)
		defer cancel()
	}
	start := time.Now()
	var answer Answer
	var err error
	if isProgram {
		answer, err = program.Solve(limited, given)
	} else {
		answer, err = guarded(limited, a, given)
	}
	o := Outcome{Time: time.Since(start)}
	switch {
	case err == nil:
		o.check(p, answer)
	case errors.Is(context.Cause(ctx), effort.ErrSpent):
		o.Status, o.Note = Timeout, "no answer within the work limit"
	case ctx.Err() != nil:
		return Outcome{}, ctx.Err()
	case limited.Err() != nil:
		o.Status, o.Note = Timeout, fmt.Sprintf("no answer within %v", timeout)
		if s, ok := errors.AsType[*silence](err); ok {
			o.Note += s.hint
		}
	case errors.Is(err, ErrUnsupported), errors.Is(err, solver.ErrTooLarge):
		o.Status, o.Note = Unsupported, err.Error()
	default:
		o.Status, o.Note = Failed, err.Error()
	}
	return o, nil
}

func (o *Outcome) check(p solver.Problem, answer Answer) {
	x := slices.Clone(answer.X)
	if err := feasible(p, x); err != nil {
		o.Status, o.Note = Infeasible, err.Error()
		return
	}
	o.Status, o.X, o.Cost = OK, x, p.Objective(x)
	if answer.Factor != nil {
		o.Factor = new(*answer.Factor)
	}
}

// feasible names the first thing that is wrong with x.
func feasible(p solver.Problem, x []rat.Rat) error {
	if err := solver.Integral(x, p.Size()); err != nil {
		return err
	}
	return p.Feasible(x)
}

// guarded is a.Solve, but turns a panic into an error and returns when the context ends.
func guarded(ctx context.Context, a Algorithm, p solver.Problem) (Answer, error) {
	type result struct {
		Answer
		error
	}
	done := make(chan result, 1)
	go func() {
		r := result{error: errors.New("it ended its goroutine without an answer")}
		defer func() {
			if cause := recover(); cause != nil {
				r.error = fmt.Errorf("panic: %v", cause)
			}
			done <- r
		}()
		r.Answer, r.error = a.Solve(ctx, p)
	}()
	var r result
	select {
	case r = <-done:
	case <-ctx.Done():
		if !errors.Is(context.Cause(ctx), effort.ErrSpent) {
			return Answer{}, ctx.Err()
		}
		r = <-done // it spent the work itself, and a race would make the result vary
	}
	return r.Answer, r.error
}

// copyOf returns an instance that shares no memory with p, so that an algorithm cannot
// change what its answer is checked against. A problem that is given by Go functions has
// no copy, and is returned itself.
func copyOf(p solver.Problem) solver.Problem {
	var file bytes.Buffer
	if instance.Write(&file, p) != nil {
		return p
	}
	read, err := instance.Read(&file, "the instance", instance.Options{Format: "json"})
	if err != nil || reflect.TypeOf(read[0].Problem) != reflect.TypeOf(p) {
		return p
	}
	return read[0].Problem
}
