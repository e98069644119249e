package knapcover

import (
	"context"
	"errors"
	"fmt"
	"math"

	"pdcover/internal/effort"
	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/internal/number"
)

const (
	// maxFloatStates limits the list of states, and so memory to a few hundred megabytes.
	maxFloatStates = 1 << 21
	// maxExactStates is lower because rationals are slower, and because numbers that need
	// them spread the states so thinly that branch and bound does better.
	maxExactStates = 1 << 16
	// pollEvery is the number of states between two looks at the context.
	pollEvery = 1 << 10
	// The work that a state takes in a merge, in the units of package effort.
	floatStateWork, exactStateWork = 5, 40
	// coarseRatio is how much lighter than the break item an item must be, and by how many
	// copies it must change, for a branch to be better than a state for each count.
	coarseRatio = 16
	// maxBranches ends the branching where heavy items take turns as the break item.
	maxBranches = 1 << 8
)

// errCoarse asks for a branch on the break item.
var errCoarse = errors.New("the break item is too heavy to fill up with")

// item is a number of identical copies, whose weight is a positive integer.
type item[T any] struct{ cost, weight, copies T }

// state is a choice of all items but the break item.
type state[T any] struct {
	deficit, cost T // the demand that is left, of either sign, and the cost so far
	trail         *change[T]
}

// change is a list of departures from the fractional optimum. States share tails.
type change[T any] struct {
	item   int
	copies T
	before *change[T]
}

// core finds the cheapest cover by dynamic programming over an expanding core
// (Pisinger's minknap). The fractional optimum takes all items before the break
// item and none after it. Working outward from there, each step lets the states
// give back an earlier item or take a later one, and keeps those that are not
// dominated and whose fractional bound is below the best cover. For n items there
// are O(n·log u_max) steps, each linear in the states. There is at most one state for
// each weight, and usually there are far fewer.
//
// It departs from minknap to make the number of copies irrelevant. The break item
// is in no state: each is completed with as many copies of it as it needs. Other
// items change in pieces of 1, 2, 4, … copies, and by fewer than 2·u_max in all,
// which is enough for an optimum (Polak, Rohwedder and Węgrzycki). Where a much
// lighter item would have to change by many copies, it branches on the break item.
//
// All tests are by cross-multiplication, so they are exact if T's operations are.
type core[T number.Number[T]] struct {
	items []item[T] // by increasing cost/weight
	limit T         // only covers that cost less are of interest
	grain T         // all costs are multiples of this; 0 if there is no such number
	most  int       // of states

	branches int // made so far

	pivot       int      // the break item
	room        T        // the weight of all its copies
	first       state[T] // the fractional optimum, without the break item
	left, right int      // the nearest items that can still change
	best        *state[T]

	states, spare []state[T]
}

// solve returns the copies of each item in the cheapest cover of the demand, or nil
// if none costs less than the limit. With an error it returns the best found.
func (c *core[T]) solve(ctx context.Context, demand T) ([]T, error) {
	best, err := c.expand(ctx, demand)
	if err != errCoarse {
		return best, err
	}
	c.branches++
	pivot := &c.items[c.pivot]
	all, up := pivot.copies, ceil(c.first.deficit.Quo(pivot.weight))
	defer func() { pivot.copies = all }()
	for _, side := range []struct{ taken, free T }{{up, all.Sub(up)}, {free: up.Sub(number.From[T](one))}} {
		paid := pivot.cost.Mul(side.taken)
		pivot.copies = side.free
		sub := core[T]{items: c.items, limit: c.limit.Sub(paid), grain: c.grain, most: c.most, branches: c.branches}
		x, err := sub.solve(ctx, demand.Sub(pivot.weight.Mul(side.taken)))
		if c.branches = sub.branches; x != nil {
			x[c.pivot], best, c.limit = x[c.pivot].Add(side.taken), x, sub.limit.Add(paid)
		}
		if err != nil {
			return best, err
		}
	}
	return best, nil
}

// expand is solve without the branching.
func (c *core[T]) expand(ctx context.Context, demand T) ([]T, error) {
	var heaviest T
	for _, it := range c.items {
		heaviest = number.Max(heaviest, it.weight)
	}
	c.first.deficit = demand
	for ; c.pivot < len(c.items); c.pivot++ {
		it := c.items[c.pivot]
		if c.room = it.weight.Mul(it.copies); c.room.Cmp(c.first.deficit) >= 0 {
			break
		}
		c.first.deficit, c.first.cost = c.first.deficit.Sub(c.room), c.first.cost.Add(it.cost.Mul(it.copies))
	}
	if c.pivot == len(c.items) {
		return nil, nil
	}
	c.left, c.right = c.pivot-1, c.pivot+1
	c.complete(c.first)
	if c.promising(c.first) {
		c.states = append(c.states, c.first)
	}
	var err error
	for err == nil && len(c.states) > 0 && (c.left >= 0 || c.right < len(c.items)) {
		if c.left < 0 || c.right < len(c.items) && c.right-c.pivot <= c.pivot-c.left {
			err = c.vary(ctx, &c.right, 1, heaviest.Add(heaviest))
		} else {
			err = c.vary(ctx, &c.left, -1, heaviest.Add(heaviest))
		}
	}
	return c.solution(), err
}

// vary lets the states take (direction 1) or give back (−1) up to reach copies of
// the item at *side, and moves side past it.
func (c *core[T]) vary(ctx context.Context, side *int, direction int, reach T) error {
	i := *side
	it, rest := c.items[i], number.Min(c.items[i].copies, reach)
	sign, coarse := number.From[T](rat.Int(int64(direction))), number.From[T](rat.Int(coarseRatio))
	for piece := number.From[T](one); rest.Sign() > 0; piece = piece.Add(piece) {
		piece = number.Min(piece, rest)
		copies := piece.Mul(sign)
		weight, cost := it.weight.Mul(copies), it.cost.Mul(copies)
		// At the break item's price, no state is better than the first.
		if !c.below(c.first.cost.Add(cost), c.first.deficit.Sub(weight), c.pivot) {
			break
		}
		if piece.Cmp(coarse) >= 0 && it.weight.Mul(coarse).Cmp(c.items[c.pivot].weight) <= 0 && c.branches < maxBranches {
			return errCoarse
		}
		if rest = rest.Sub(piece); rest.Sign() == 0 {
			*side = i + direction
		}
		if err := c.merge(ctx, change[T]{item: i, copies: copies}, weight, cost); err != nil {
			return err
		}
	}
	*side = i + direction
	return nil
}

// merge offers every state one change, of the given weight and cost. The states
// stay sorted by rising deficit, and so by falling cost.
func (c *core[T]) merge(ctx context.Context, step change[T], weight, cost T) error {
	old, kept := c.states, c.spare[:0]
	meter := effort.Of(ctx)
	stateWork := floatStateWork
	if _, exact := any(c).(*core[rat.Rat]); exact {
		stateWork = exactStateWork
	}
	var cheapest T
	for i, j := 0, 0; i < len(old) || j < len(old); {
		if (i+j)%pollEvery == 0 {
			if err := meter.Spend(stateWork * min(pollEvery, 2*len(old)-i-j)); err != nil {
				return err
			}
		}
		var s state[T]
		changed := j < len(old)
		if changed {
			s = state[T]{old[j].deficit.Sub(weight), old[j].cost.Add(cost), old[j].trail}
			if i < len(old) {
				by := s.deficit.Cmp(old[i].deficit)
				changed = by < 0 || by == 0 && s.cost.Cmp(old[i].cost) < 0
			}
		}
		if changed {
			j++
		} else {
			s = old[i]
			i++
		}
		if i+j > 1 && s.cost.Cmp(cheapest) >= 0 {
			continue
		}
		if cheapest = s.cost; !c.promising(s) {
			continue
		}
		if changed {
			s.trail = &change[T]{step.item, step.copies, s.trail}
			c.complete(s)
		}
		if kept = append(kept, s); len(kept) > c.most {
			return fmt.Errorf("%w: the knapsack's dynamic program needs more than %d states", solver.ErrTooLarge, c.most)
		}
	}
	c.states, c.spare = kept, old
	return nil
}

// promising reports whether a fractional completion of s beats the limit.
func (c *core[T]) promising(s state[T]) bool {
	switch {
	case s.deficit.Sign() < 0 && c.left >= 0:
		return c.below(s.cost, s.deficit, c.left)
	case s.deficit.Sign() < 0:
		return s.cost.Cmp(c.limit) < 0
	case s.deficit.Cmp(c.room) <= 0:
		return c.below(s.cost, s.deficit, c.pivot)
	}
	pivot := c.items[c.pivot]
	return c.right < len(c.items) && c.below(s.cost.Add(pivot.cost.Mul(pivot.copies)), s.deficit.Sub(c.room), c.right)
}

// below reports whether cost, plus the deficit at item i's price, leaves room for a
// cover that beats the limit.
func (c *core[T]) below(cost, deficit T, i int) bool {
	it := &c.items[i]
	by := deficit.Mul(it.cost).Cmp(c.limit.Sub(c.grain).Sub(cost).Mul(it.weight))
	return by < 0 || by == 0 && c.grain.Sign() > 0
}

// complete records s, filled up with the break item, if that beats the limit.
func (c *core[T]) complete(s state[T]) {
	if s.deficit.Cmp(c.room) > 0 {
		return
	}
	var copies T
	if s.deficit.Sign() > 0 {
		copies = ceil(s.deficit.Quo(c.items[c.pivot].weight))
	}
	if cost := s.cost.Add(c.items[c.pivot].cost.Mul(copies)); cost.Cmp(c.limit) < 0 {
		c.limit, c.best = cost, &state[T]{trail: &change[T]{c.pivot, copies, s.trail}}
	}
}

func (c *core[T]) solution() []T {
	if c.best == nil {
		return nil
	}
	x := make([]T, len(c.items))
	for i, it := range c.items[:c.pivot] {
		x[i] = it.copies
	}
	for step := c.best.trail; step != nil; step = step.before {
		x[step.item] = x[step.item].Add(step.copies)
	}
	return x
}

func ceil[T number.Number[T]](x T) T {
	switch p := any(&x).(type) {
	case *rat.Rat:
		*p = p.Ceil()
	case *number.Float:
		*p = number.Float(math.Ceil(float64(*p)))
	}
	return x
}
