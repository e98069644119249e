package knapcover

import (
	"context"

	"pdcover/internal/arith"
	"pdcover/rat"
	"pdcover/solver/internal/number"
)

// exactFloat bounds the integers on which float64 is exact, with room for a sum of
// a few of them.
const exactFloat = 1 << 50

// Cheapest returns the copies of each item in a cheapest solution, or nil if none
// costs less than limit. sorted lists the items that have weight and copies, by
// increasing cost/weight.
//
// With an error, which is the context's or wraps [solver.ErrTooLarge], it returns
// the best solution found, if any.
func (c *Constraint) Cheapest(ctx context.Context, cost []rat.Rat, sorted []int32, limit rat.Rat) ([]rat.Rat, error) {
	return c.cheapest(ctx, cost, sorted, limit, maxFloatStates)
}

// HasNoGap reports whether a short search finds an integer solution that costs no more
// than the fractional optimum. sorted is as for [Constraint.Cheapest].
func (c *Constraint) HasNoGap(cost []rat.Rat, sorted []int32) bool {
	var fractional rat.Rat
	residual := c.Demand
	for k := 0; k < len(sorted) && residual.Sign() > 0; k++ {
		i := sorted[k]
		copies := rat.Min(c.Count(int(i)), residual.Quo(c.Weight[i]))
		fractional, residual = fractional.Add(cost[i].Mul(copies)), residual.Sub(c.Weight[i].Mul(copies))
	}
	if fractional.IsZero() {
		return residual.IsZero()
	}
	// Any limit above the fractional optimum is right. A near one prunes most.
	limit := fractional.Mul(rat.Frac(exactFloat+1, exactFloat))
	x, _ := c.cheapest(&budget{Context: context.Background(), polls: gapPolls}, cost, sorted, limit, gapStates)
	return x != nil && rat.Dot(cost, x).Equal(fractional)
}

// gapStates and gapPolls limit HasNoGap to about a million states in all.
const gapStates, gapPolls = 1 << 14, 1 << 10

// budget is a context that ends after it has been polled a number of times, and so at
// the same point on every run.
type budget struct {
	context.Context
	polls int
}

func (b *budget) Err() error {
	if b.polls--; b.polls < 0 {
		return context.Canceled
	}
	return nil
}

func (c *Constraint) cheapest(ctx context.Context, cost []rat.Rat, sorted []int32, limit rat.Rat, most int) ([]rat.Rat, error) {
	if limit.IsZero() {
		return nil, nil
	}
	// In these units all costs and weights are integers without a common factor.
	var costUnit, weightUnit rat.Rat
	for k, i := range sorted {
		if k%pollEvery == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		costUnit, weightUnit = arith.GCD(cost[i], costUnit), arith.GCD(c.Weight[i], weightUnit)
	}
	if costUnit.IsZero() {
		costUnit = limit
	}
	if weightUnit.IsZero() {
		weightUnit = one
	}
	demand := c.Demand.Quo(weightUnit).Ceil()
	limit = limit.Quo(costUnit).Ceil()

	items := make([]item[rat.Rat], len(sorted))
	costs, weights := limit, demand
	var dearest, heaviest rat.Rat
	for k, i := range sorted {
		if k%pollEvery == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		it := item[rat.Rat]{cost[i].Quo(costUnit), c.Weight[i].Quo(weightUnit), c.Count(int(i))}
		costs, weights = costs.Add(it.cost.Mul(it.copies)), weights.Add(it.weight.Mul(it.copies))
		items[k] = it
		dearest = rat.Max(dearest, it.cost)
		heaviest = rat.Max(heaviest, it.weight)
	}
	solve, states := solveIn[rat.Rat], min(most, maxExactStates)
	if rat.Max(costs.Mul(heaviest), weights.Mul(dearest.Add(one))).Less(rat.Int(exactFloat)) {
		solve, states = solveIn[number.Float], most
	}
	counts, err := solve(ctx, items, demand, limit, states)
	if counts == nil {
		return nil, err
	}
	x := make([]rat.Rat, len(c.Weight))
	for k, count := range counts {
		x[sorted[k]] = count
	}
	return x, err
}

// solveIn runs the dynamic program on integers, in the arithmetic of T.
func solveIn[T number.Number[T]](ctx context.Context, items []item[rat.Rat], demand, limit rat.Rat, states int) ([]rat.Rat, error) {
	if demand.IsZero() {
		return []rat.Rat{}, nil
	}
	c := core[T]{items: make([]item[T], len(items)), limit: number.From[T](limit), grain: number.From[T](one), most: states}
	for i, it := range items {
		c.items[i] = item[T]{number.From[T](it.cost), number.From[T](it.weight), number.From[T](it.copies)}
	}
	counts, err := c.solve(ctx, number.From[T](demand))
	if counts == nil {
		return nil, err
	}
	x := make([]rat.Rat, len(counts))
	for i, count := range counts {
		x[i] = number.ToRat(count)
	}
	return x, err
}
