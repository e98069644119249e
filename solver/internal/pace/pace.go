// Package pace lets a search for the optimum steer by the work that it has done, and so
// take the same course on every machine and under every limit.
package pace

import (
	"context"

	"pdcover/internal/effort"
	"pdcover/solver/internal/grain"
)

// A Counter adds up the work of a search, and spends it on the context's meter.
type Counter struct {
	// Spent is the work so far.
	Spent int64
	// Stopped says that the context had ended at the last call of Spend.
	Stopped bool
	meter   effort.Meter
}

// Count returns a counter at 0.
func Count(ctx context.Context) Counter { return Counter{meter: effort.Of(ctx)} }

// Spend records work, and reports whether the search may go on.
func (c *Counter) Spend(work int) bool {
	c.Spent += int64(work)
	c.Stopped = c.meter.Spend(work) != nil
	return !c.Stopped
}

const (
	// firstStrides is how many of the first strides would span the whole gap.
	firstStrides = 8
	// briefPass is the work below which a pass is over too soon to be worth watching.
	briefPass = effort.PerSecond / 5000
)

// Cutoffs lets a depth-first search raise its lower bound as it goes, by iterative
// deepening. Each pass looks only for solutions below a cutoff, and a pass
// that finds none proves the cutoff. The stride from one cutoff to the next doubles
// unless the work has, so that the early passes cost about as much as the last.
type Cutoffs struct {
	stride      int64
	spent, work int64 // before the last pass, and in the one before it
}

// Next returns the cutoff of the next pass, given the bounds in whole grains of a scale,
// and the work of all passes so far.
func (c *Cutoffs) Next(scale grain.Scale, lower, upper, spent int64) int64 {
	work := spent - c.spent
	switch {
	case c.stride == 0:
		c.stride = scale.Ceil(1 + (upper-lower-1)/firstStrides)
	case work < max(2*c.work, briefPass):
		c.stride = min(2*c.stride, upper-lower)
	}
	c.spent, c.work = spent, work
	return min(lower+c.stride, upper)
}
