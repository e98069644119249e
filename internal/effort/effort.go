// Package effort limits a computation by the work that it does, and lets a caller
// watch it. Both travel in a context.
//
// A time limit stops at another point on each machine. A work limit always stops at
// the same one, so its results can be reproduced. A unit of work is about one entry of
// a sparse matrix or one arc of a graph visited; see [PerSecond].
package effort

import (
	"context"
	"errors"
	"math"
	"time"
)

// PerSecond is about the work that one core does in a second. Each method weighs its
// steps to keep near it, so that one limit suits them all.
const PerSecond = 200_000_000

// ErrSpent is the [context.Cause] of a context whose work limit was reached.
var ErrSpent = errors.New("work limit reached")

// A Meter counts the work of one goroutine against the limits of a context.
type Meter struct {
	ctx     context.Context
	account *account
}

// An account is what is left of one limit. Work counts against those around it too.
type account struct {
	left   int64
	cancel context.CancelCauseFunc
	outer  *account
}

type accountKey struct{}

// Limit returns a context that ends once its meters have spent the given work. One
// goroutine at a time may spend on it.
func Limit(ctx context.Context, work int64) (context.Context, context.CancelFunc) {
	outer := Of(ctx).account
	ctx, cancel := context.WithCancelCause(ctx)
	return context.WithValue(ctx, accountKey{}, &account{work, cancel, outer}), func() { cancel(nil) }
}

// Share returns a context for one phase of a computation, with a fraction of what is
// left: of the work if that is limited, else of the time if that is, and else all.
func Share(ctx context.Context, fraction float64) (context.Context, context.CancelFunc) {
	if meter := Of(ctx); meter.Limited() {
		return Limit(ctx, int64(fraction*float64(meter.left())))
	}
	if deadline, ok := ctx.Deadline(); ok {
		return context.WithTimeout(ctx, time.Duration(fraction*float64(time.Until(deadline))))
	}
	return context.WithCancel(ctx)
}

// Of returns the meter of a context, with or without a limit.
func Of(ctx context.Context) Meter {
	a, _ := ctx.Value(accountKey{}).(*account)
	return Meter{ctx, a}
}

// Spend records work, and returns the context's error, if it has ended for any reason.
// A call costs a few nanoseconds, so make one for a row or a round, not for an entry.
func (m Meter) Spend(work int) error {
	for a := m.account; a != nil; a = a.outer {
		if a.left -= int64(work); a.left < 0 {
			a.cancel(ErrSpent)
		}
	}
	return m.ctx.Err()
}

// Limited reports whether a work limit applies.
func (m Meter) Limited() bool { return m.account != nil }

// left returns the work until the nearest limit.
func (m Meter) left() int64 {
	left := int64(math.MaxInt64)
	for a := m.account; a != nil; a = a.outer {
		left = min(left, a.left)
	}
	return max(left, 0)
}
