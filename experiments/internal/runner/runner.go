// Package runner runs independent tasks on several cores, and keeps their
// results in a journal so that a run which was stopped goes on from there.
//
// Results come back in the order of the tasks, and as the JSON that the journal
// holds, so they depend neither on the number of workers nor on interruptions.
package runner

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"runtime"
	"time"

	"golang.org/x/sync/errgroup"
)

// Task is a unit of work.
type Task struct {
	// ID is unique among the tasks of a run.
	ID string
	// Command rebuilds the task's instance.
	Command string
	// Inputs is a digest of the files that Run reads; see [DigestFiles].
	Inputs string
	// Run returns the result. An error that wraps [ErrHalt] stops the run.
	Run func(context.Context) (json.RawMessage, error)
	// Failed, if not nil, gives the value that stands for a failed Run.
	Failed func(cause string) json.RawMessage
}

// Result is the outcome of a task.
type Result struct {
	ID    string          `json:"id"`
	Value json.RawMessage `json:"value,omitempty"`
	// Failure and Command are set if the task failed or panicked.
	Failure string `json:"failure,omitempty"`
	Command string `json:"command,omitempty"`
}

// ErrHalt marks a task's error that must stop the other tasks too.
var ErrHalt = errors.New("the run must stop")

// Options says how to run tasks.
type Options struct {
	// Label starts each line of progress.
	Label string
	// Jobs is the number of tasks run at once; 0 means one for each core.
	Jobs int
	// Shuffle starts the tasks in a random order instead of their own.
	Shuffle bool
	// Timeout is the time limit that the tasks apply to their own steps, or 0.
	// It decides only which results in the journal may be reused.
	Timeout time.Duration
	// Limit, if not 0, is the time after which a task is given up, and fails.
	Limit time.Duration
	// Log receives the progress.
	Log io.Writer
}

// ballastBytes of untouched memory space out the garbage collector's cycles.
// Tasks allocate fast and keep little, so it would otherwise run hundreds of
// times a second, and stop every worker each time.
const ballastBytes = 48 << 20

// Run returns a result for each task, from the journal where it has one. A task
// that fails has a result that says so, and is tried again by the next run. Run
// itself fails if ctx ends, a task halts, or the journal cannot be written.
func Run(ctx context.Context, tasks []Task, j *Journal, o Options) ([]Result, error) {
	results := make([]Result, len(tasks))
	var todo []int
	for i, t := range tasks {
		if value, ok := j.lookup(t, o.Timeout); ok {
			results[i] = Result{ID: t.ID, Value: value}
		} else {
			todo = append(todo, i)
		}
	}
	if o.Shuffle {
		rand.Shuffle(len(todo), func(a, b int) { todo[a], todo[b] = todo[b], todo[a] })
	}
	p := startProgress(o.Log, o.Label, len(tasks)-len(todo), len(tasks))
	defer p.stop()
	defer runtime.KeepAlive(make([]byte, ballastBytes))

	// A task that was given up keeps its memory until it ends, so only as many may
	// linger as there are workers.
	running := make(chan struct{}, 2*min(workers(o.Jobs), len(todo)))
	err := Each(ctx, len(todo), o.Jobs, func(ctx context.Context, k int) error {
		t, r := tasks[todo[k]], &results[todo[k]]
		start := time.Now()
		value, err := runTask(ctx, t, o.Limit, running)
		if panicked, ok := errors.AsType[*PanicError](err); ok {
			p.showStack(t.ID, err, panicked.stack)
		}
		switch {
		case errors.Is(err, ErrHalt):
			return err
		case ctx.Err() != nil:
			// The task may have taken the interrupt for a time-out.
			return ctx.Err()
		case err != nil:
			*r = Result{ID: t.ID, Failure: cmp.Or(err.Error(), "unknown cause"), Command: t.Command}
			if t.Failed != nil {
				r.Value = t.Failed(r.Failure)
			}
		default:
			*r = Result{ID: t.ID, Value: value}
			if err := j.append(entry{t.ID, t.Inputs, o.Timeout, time.Since(start), value}); err != nil {
				return err
			}
		}
		p.step()
		return nil
	})
	if err != nil {
		return nil, err
	}
	return results, nil
}

// runTask runs a task for at most limit, if that is not 0. It holds a place in
// running until the task has really ended.
func runTask(ctx context.Context, t Task, limit time.Duration, running chan struct{}) (json.RawMessage, error) {
	if limit > 0 {
		// Not a deadline, which the task would share out among its steps.
		var stop context.CancelCauseFunc
		ctx, stop = context.WithCancelCause(ctx)
		defer stop(nil)
		defer time.AfterFunc(limit, func() { stop(fmt.Errorf("stopped after %v; raise -timeout", limit)) }).Stop()
	}
	select {
	case running <- struct{}{}:
	case <-ctx.Done():
		return nil, fmt.Errorf("it waited for overdue tasks to end, and was %w", context.Cause(ctx))
	}
	value, err := Await(ctx, func() (json.RawMessage, error) {
		defer func() { <-running }()
		return t.Run(ctx)
	})
	if ctx.Err() != nil && !errors.Is(err, ErrHalt) {
		return nil, context.Cause(ctx)
	}
	return value, err
}

func workers(jobs int) int {
	if jobs <= 0 {
		return runtime.GOMAXPROCS(0)
	}
	return jobs
}

// Each calls f for 0 to n-1, starting them in that order, with up to jobs calls
// at once (0: one for each core). The first error ends the calls' context.
func Each(ctx context.Context, n, jobs int, f func(ctx context.Context, i int) error) error {
	next := make(chan int, n)
	for i := range n {
		next <- i
	}
	close(next)
	g, ctx := errgroup.WithContext(ctx)
	for range min(workers(jobs), n) {
		g.Go(func() error {
			for i := range next {
				if err := ctx.Err(); err != nil {
					return err
				}
				if err := f(ctx, i); err != nil {
					return err
				}
			}
			return nil
		})
	}
	return g.Wait()
}
