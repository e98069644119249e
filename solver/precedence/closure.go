package precedence

// The ideal of greatest profit, where profits have either sign, by a minimum
// cut. An element may pass any amount of profit on to a predecessor, which it cannot do
// without. That makes no ideal's profit larger than the sum of the positive balances, so
// every such flow gives a bound. When no positive balance can reach a negative one, the
// elements that cannot reach a negative one form a best ideal.
//
// The flow is found by pushing and relabelling, first in first
// out, with exact labels at intervals. Unlike augmenting paths, that moves all the profit
// of a long chain in one pass, and it goes on from the last flow when the profits change.

import (
	"slices"

	"pdcover/solver/internal/pace"
)

// A closure is a flow on a poset's arcs, from the later element to the earlier.
type closure struct {
	*poset
	flow    []int64
	profit  []int64
	balance []int64 // the profit, plus what flows in, less what flows out
	// distance is at most the number of arcs to a negative balance, or len if there is no way.
	distance    []int32
	queue, next []int32
}

func newClosure(q *poset) *closure {
	n := q.len()
	return &closure{
		poset: q, flow: make([]int64, len(q.head)), profit: make([]int64, n), balance: make([]int64, n),
		distance: make([]int32, n), queue: make([]int32, 0, n),
	}
}

func (c *closure) setProfit(e int32, profit int64) {
	c.balance[e] += profit - c.profit[e]
	c.profit[e] = profit
}

// bound returns a profit that no ideal exceeds.
func (c *closure) bound() (sum int64) {
	for _, b := range c.balance {
		sum += max(b, 0)
	}
	return sum
}

// solve marks the largest best ideal. It returns nil if the search has to stop.
func (c *closure) solve(counter *pace.Counter) []bool {
	size := len(c.cost) + len(c.head)
	for c.label(); len(c.queue) > 0; c.label() {
		work := 0
		for work < size && len(c.queue) > 0 {
			c.next = c.next[:0]
			for _, e := range c.queue {
				work += c.discharge(e)
			}
			c.queue, c.next = c.next, c.queue
		}
		if !counter.Spend(size + work) {
			return nil
		}
	}
	counter.Spend(size)
	ideal := make([]bool, c.len())
	for e, distance := range c.distance {
		ideal[e] = distance == c.len()
	}
	return ideal
}

// label makes the distances exact, and queues the positive balances that have a way to a
// negative one, the farthest first.
func (c *closure) label() {
	reached, far := c.queue[:0], c.len()
	for e, b := range c.balance {
		if c.distance[e] = far; b < 0 {
			c.distance[e] = 0
			reached = append(reached, int32(e))
		}
	}
	for k := 0; k < len(reached); k++ {
		e := reached[k]
		for _, arc := range c.leaving.At(e) {
			if f := c.head[arc]; c.distance[f] == far {
				c.distance[f] = c.distance[e] + 1
				reached = append(reached, f)
			}
		}
		for arc := c.before.Start[e]; arc < c.before.Start[e+1]; arc++ {
			if f := c.before.Items[arc]; c.flow[arc] > 0 && c.distance[f] == far {
				c.distance[f] = c.distance[e] + 1
				reached = append(reached, f)
			}
		}
	}
	c.queue = slices.DeleteFunc(reached, func(e int32) bool { return c.balance[e] <= 0 })
	slices.Reverse(c.queue)
}

// discharge passes an element's balance to nearer neighbours, and relabels it if some is
// left. It returns its work.
func (c *closure) discharge(e int32) (work int) {
	first, end, leaving := c.before.Start[e], c.before.Start[e+1], c.leaving.At(e)
	nearest := c.len() - 1
	for k, arc := range leaving {
		if f := c.head[arc]; c.flow[arc] > 0 && c.distance[f] < c.distance[e] {
			amount := min(c.balance[e], c.flow[arc])
			c.flow[arc] -= amount
			if c.pass(e, f, amount); c.balance[e] == 0 {
				return k + 2
			}
		} else if c.flow[arc] > 0 {
			nearest = min(nearest, c.distance[f])
		}
	}
	work = 2 + len(leaving) + int(end-first)
	for arc := first; arc < end; arc++ {
		f := c.before.Items[arc]
		if c.distance[f] < c.distance[e] {
			c.flow[arc] += c.balance[e]
			c.pass(e, f, c.balance[e])
			return work
		}
		nearest = min(nearest, c.distance[f])
	}
	if c.distance[e] = nearest + 1; c.distance[e] < c.len() {
		c.next = append(c.next, e)
	}
	return work
}

func (c *closure) pass(from, to int32, amount int64) {
	if c.balance[to] <= 0 && c.balance[to]+amount > 0 {
		c.next = append(c.next, to)
	}
	c.balance[from] -= amount
	c.balance[to] += amount
}
