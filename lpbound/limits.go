package lpbound

// What keeps a computation within its time, its work and its memory, and says which of
// them stopped it.

import (
	"context"
	"errors"
	"fmt"

	"pdcover/internal/effort"
	"pdcover/lpbound/internal/exact"
	"pdcover/lpbound/internal/lu"
	"pdcover/solver"
)

const (
	// A column, a row and a coefficient each hold about so many bytes, in the model and
	// in the methods together. The garbage collector may more than double that.
	columnBytes, rowBytes, entryBytes = 400, 800, 50
	// A row and a coefficient that wait in the pool hold less.
	pooledRowBytes, pooledEntryBytes = 250, 25
	// maxBytes bounds their sum, so that a process stays under a gigabyte.
	maxBytes = 320 << 20
	// fewColumns is the most elements of a system that counts as small.
	fewColumns = 64
	// elementWork is about the work of building a model, for each element.
	elementWork = 50
	// checkWork limits an engine that only checks the embedded one.
	checkWork = 10 * effort.PerSecond
)

var errMemory = fmt.Errorf("%w: the linear program would take more than a gigabyte", solver.ErrTooLarge)

// fits reports whether a program of the given size may be solved.
func fits(columns, rows, entries int) bool {
	size := func(row, entry int64) int64 { return int64(rows)*row + int64(entries)*entry }
	bytes := size(rowBytes, entryBytes)
	if most := maxActive(columns); rows > most {
		pooled := size(pooledRowBytes, pooledEntryBytes)
		bytes = pooled + (bytes-pooled)/int64(rows)*int64(most)
	}
	return int64(columns)*columnBytes+bytes <= maxBytes
}

// admits reports whether a model may be solved. The listed rows of a small system always
// may: nearly all of them wait in the pool, which adds less than the list has taken already.
func admits(model *solver.Model) bool {
	entries := 0
	for _, row := range model.Rows {
		entries += len(row.Cols)
	}
	columns, rows := len(model.Cost), len(model.Rows)
	return fits(columns, rows, entries) || columns <= fewColumns && rows <= solver.MaxRows
}

// limit applies the work limit of the options.
func (o Options) limit(ctx context.Context) (context.Context, context.CancelFunc) {
	if o.Work > 0 {
		return effort.Limit(ctx, o.Work)
	}
	return ctx, func() {}
}

// withEngine runs a computation, whose result is Optimal unless it returns an error.
//
// An unproved result depends on the vertices visited. Where it must not depend on the
// engine, it comes from the embedded one: when the model declines to go on, and under a
// work limit. There another engine only repeats what has been proved, at its own expense.
func (o Options) withEngine(ctx context.Context, compute func(context.Context, Engine) (Result, error)) (Result, error) {
	engine := o.engine()
	if engine != embedded && !effort.Of(ctx).Limited() {
		if result, err := compute(ctx, engine); !errors.Is(err, solver.ErrTooLarge) {
			return result, err
		}
		engine = embedded
	}
	result, err := compute(ctx, embedded)
	if err != nil || engine == embedded {
		return result, err
	}
	check, cancel := effort.Limit(context.Background(), checkWork)
	defer cancel()
	defer context.AfterFunc(ctx, cancel)()
	if again, err := compute(check, engine); err == nil && !again.Value.Equal(result.Value) {
		return Result{}, fmt.Errorf("internal error: the engines prove the optima %v and %v", result.Value, again.Value)
	}
	return result, nil
}

// builder returns a function that builds a model of p. A problem's methods cannot be
// interrupted, so if the context ends first, the method is left to finish unheard.
func builder(p solver.Problem, build func() (*solver.Model, error)) modelSource {
	return func(ctx context.Context) (*solver.Model, error) {
		if !fits(p.Size(), 0, 0) {
			return nil, errMemory
		}
		if err := effort.Of(ctx).Spend(elementWork * p.Size()); err != nil {
			return nil, err
		}
		var model *solver.Model
		var err error
		panicked := make(chan any, 1)
		go func() {
			defer func() { panicked <- recover() }()
			model, err = build()
		}()
		select {
		case value := <-panicked:
			if value != nil {
				panic(value) // in the caller's goroutine, where it may be expected
			}
			return model, err
		case <-ctx.Done():
			return nil, ctx.Err()
		}
	}
}

// A modelSource is called once for each attempt, since a model may keep state.
type modelSource func(context.Context) (*solver.Model, error)

func given(model *solver.Model) modelSource {
	return func(context.Context) (*solver.Model, error) { return model, nil }
}

// explain returns the note for an error that only cuts short a computation under ctx,
// or else the error to report.
func explain(ctx context.Context, err error) (note string, fatal error) {
	switch {
	case errors.Is(err, context.DeadlineExceeded):
		return "timed out", nil
	case errors.Is(err, effort.ErrSpent), errors.Is(err, context.Canceled) && errors.Is(context.Cause(ctx), effort.ErrSpent):
		return effort.ErrSpent.Error(), nil
	case errors.Is(err, context.Canceled):
		return "interrupted", nil
	case errors.Is(err, solver.ErrTooLarge), errors.Is(err, lu.ErrFill):
		return err.Error(), nil
	case errors.Is(err, exact.ErrInfeasible):
		return "", &solver.InfeasibleError{Cause: err.Error()}
	}
	return "", err
}
