package runner

import (
	"context"
	"fmt"
	"runtime/debug"
	"time"
)

// grace is how long a call gets to clean up after its context has ended.
const grace = 500 * time.Millisecond

// Await returns what f returns or, if ctx ends and f does not follow, the cause of
// that end. Generating or reading an instance, the greedy and plotting heed no
// context, so f may still be running then: it must share nothing that it writes.
// A panic in f is a [*PanicError].
func Await[T any](ctx context.Context, f func() (T, error)) (T, error) {
	type outcome struct {
		value T
		err   error
	}
	done := make(chan outcome, 1)
	go func() {
		var o outcome
		defer func() {
			if r := recover(); r != nil {
				o.err = &PanicError{fmt.Sprint(r), debug.Stack()}
			}
			done <- o
		}()
		o.value, o.err = f()
	}()
	select {
	case o := <-done:
		return o.value, o.err
	case <-ctx.Done():
	}
	select {
	case o := <-done:
		return o.value, o.err
	case <-time.After(grace):
		var none T
		return none, context.Cause(ctx)
	}
}

// A PanicError keeps the stack out of its text, because the addresses differ from
// run to run.
type PanicError struct {
	value string
	stack []byte
}

func (e *PanicError) Error() string { return "panic: " + e.value }
