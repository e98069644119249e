package effort

import (
	"context"
	"errors"
	"testing"
	"time"
)

// steps counts the units that can be spent before the context ends.
func steps(ctx context.Context) (n int) {
	for meter := Of(ctx); meter.Spend(1) == nil; {
		n++
	}
	return n
}

func TestAShareCountsAgainstTheWhole(t *testing.T) {
	timed, stop := context.WithTimeout(t.Context(), time.Hour)
	defer stop()
	whole, cancel := Limit(timed, 1000)
	defer cancel()
	phase, done := Share(whole, 0.25)
	defer done()
	if n := steps(phase); n != 250 || whole.Err() != nil {
		t.Errorf("a quarter of 1000 is %d, and leaves the whole with the error %v", n, whole.Err())
	}
	// The step that ended the phase counts too.
	if n := steps(whole); n != 749 || !errors.Is(context.Cause(whole), ErrSpent) {
		t.Errorf("%d steps were left, and ended with %v", n, context.Cause(whole))
	}
}

func TestAShareOfTime(t *testing.T) {
	whole, cancel := context.WithTimeout(t.Context(), 100*time.Hour)
	defer cancel()
	phase, done := Share(whole, 0.25)
	defer done()
	deadline, _ := phase.Deadline()
	if left := time.Until(deadline).Round(time.Hour); left != 25*time.Hour {
		t.Errorf("a quarter of 100 hours is %v", left)
	}
}
