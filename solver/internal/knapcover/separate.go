package knapcover

import (
	"context"
	"math"
	"slices"

	"pdcover/internal/arith"
	"pdcover/internal/effort"
	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/internal/number"
)

const (
	// guessNoise is how far an LP engine's x may be from a bound and count as on it,
	// and the share by which a row must be violated to be worth adding.
	guessNoise = 1e-7
	// guessRanges and guessStates limit the work of a guess.
	guessRanges = 1 << 10
	guessStates = 1 << 12
	// maxRows is the most rows that one call returns.
	maxRows = 8
)

// Separate returns knapsack-cover inequalities that x violates, and none only if it
// violates none. An error is the context's, or wraps [solver.ErrTooLarge].
//
// The problem is weakly NP-hard. Some violated row, if there is one, takes every
// item that x takes in full and none that x leaves out, so only the fractional items
// are in question. For a fixed residual demand R, the row with the least left side
// is a cheapest cover: leave out enough weight, at the cost x·min(u, R). A whole range
// of R is cleared by one such cover, with the weight that its lowest R needs and the
// coefficients min(u/R, 1) of its highest. A range that is not cleared is split.
func (c *Constraint) Separate(ctx context.Context, x []rat.Rat) ([]solver.Row, error) {
	s := separation[rat.Rat]{Constraint: c, share: one, ranges: math.MaxInt, states: maxExactStates}
	err := s.run(ctx, func(i int) rat.Rat { return x[c.col(i)] })
	if len(s.rows) > 0 {
		return s.rows, nil
	}
	return nil, err
}

// Guess is Separate in floating point, with a limit on its work.
func (c *Constraint) Guess(ctx context.Context, x []float64) []solver.Row {
	if !number.FitsFloat(c.Weight, c.Copies, []rat.Rat{c.Demand}) {
		return nil
	}
	s := separation[number.Float]{Constraint: c, share: 1 - guessNoise, ranges: guessRanges, states: guessStates}
	_ = s.run(ctx, func(i int) number.Float { // a guess that stops early keeps what it has
		switch v, copies := x[c.col(i)], c.Count(i).Float64(); {
		case v > copies-guessNoise:
			return number.Float(copies)
		case v > guessNoise:
			return number.Float(v)
		}
		return 0
	})
	return s.rows
}

type separation[T number.Number[T]] struct {
	*Constraint
	share          T   // a row is violated below this share of its right side
	ranges, states int // the work that is left, and that one cover may take

	taken      []rat.Rat // all copies of the items that x takes in full
	fractional []part[T]
	// Weights are in a unit that makes those of the fractional items integers.
	residual, weight T // the demand left by taken, and the fractional items' weight

	rows []solver.Row
	seen []T // their right sides
}

// part is a fractional item. Its cost is set for each range.
type part[T any] struct {
	item[T]
	index int
	x     T // of each copy
}

func (s *separation[T]) run(ctx context.Context, x func(i int) T) error {
	s.taken = make([]rat.Rat, len(s.Weight))
	residual := s.Demand
	for i, u := range s.Weight {
		v, copies := x(i), number.From[T](s.Count(i))
		switch {
		case v.Sign() <= 0 || u.IsZero():
		case v.Cmp(copies) >= 0:
			s.taken[i], residual = s.Count(i), residual.Sub(u.Mul(s.Count(i)))
		default:
			s.fractional = append(s.fractional, part[T]{item[T]{copies: copies}, i, v.Quo(copies)})
		}
	}
	if residual.Sign() <= 0 {
		return nil
	}
	if len(s.fractional) == 0 {
		s.rows = append(s.rows, s.Row(s.taken))
		return nil
	}
	var unit, heaviest rat.Rat
	for _, p := range s.fractional {
		unit, heaviest = arith.GCD(s.Weight[p.index], unit), rat.Max(heaviest, s.Weight[p.index])
	}
	all := make([]T, len(s.fractional))
	for k := range s.fractional {
		p := &s.fractional[k]
		p.weight, all[k] = number.From[T](s.Weight[p.index].Quo(unit)), p.copies
		s.weight = s.weight.Add(p.weight.Mul(p.copies))
	}
	residual = residual.Quo(unit)
	s.residual = number.From[T](residual)
	// Where R truncates nothing, no row is more violated than the one that takes no
	// fractional item. The other values of R differ from its own by integers.
	s.try(all)
	lowest := residual.Sub(residual.Ceil()).Add(one)
	highest := rat.Min(residual, lowest.Add(heaviest.Quo(unit)).Sub(one))
	return s.search(ctx, number.From[T](lowest), number.From[T](highest))
}

// search looks for violated rows whose residual demand is lo, lo+1, … or hi.
func (s *separation[T]) search(ctx context.Context, lo, hi T) error {
	if s.ranges--; lo.Cmp(hi) > 0 || s.ranges < 0 || len(s.rows) >= maxRows {
		return nil
	}
	const rangeWork, partWork = 100, 20 // to set a range up, and to sort one part in it
	if err := effort.Of(ctx).Spend(rangeWork + partWork*len(s.fractional)); err != nil {
		return err
	}
	for k := range s.fractional {
		p := &s.fractional[k]
		p.cost = p.x.Mul(number.Min(p.weight, hi))
	}
	slices.SortStableFunc(s.fractional, func(p, q part[T]) int { return p.cost.Mul(q.weight).Cmp(q.cost.Mul(p.weight)) })
	cover := core[T]{items: make([]item[T], len(s.fractional)), limit: hi.Mul(s.share), most: s.states}
	for k, p := range s.fractional {
		cover.items[k] = p.item
	}
	left, err := cover.solve(ctx, s.weight.Sub(s.residual.Sub(lo)))
	if left == nil {
		return err
	}
	residual, violated := s.try(left)
	// One row is enough from a narrow range.
	if err != nil || lo.Cmp(hi) == 0 || violated && hi.Cmp(lo.Add(lo)) <= 0 {
		return err
	}
	step := number.From[T](one)
	middle := lo.Add(ceil(hi.Sub(lo).Add(step).Quo(step.Add(step)))).Sub(step)
	if residual.Cmp(hi) < 0 {
		middle = number.Max(middle, residual)
	}
	if err := s.search(ctx, middle.Add(step), hi); err != nil {
		return err
	}
	return s.search(ctx, lo, middle)
}

// try adds the row that leaves the given copies of each fractional item, if x
// violates it. It returns the row's residual demand.
func (s *separation[T]) try(left []T) (residual T, violated bool) {
	residual = s.residual
	for k, p := range s.fractional {
		residual = residual.Sub(p.weight.Mul(p.copies.Sub(left[k])))
	}
	var supply T
	for k, p := range s.fractional {
		supply = supply.Add(p.x.Mul(number.Min(p.weight, residual).Mul(left[k])))
	}
	if residual.Sign() <= 0 || supply.Cmp(residual.Mul(s.share)) >= 0 {
		return residual, false
	}
	if !slices.ContainsFunc(s.seen, func(r T) bool { return r.Cmp(residual) == 0 }) {
		// The row is built from exact counts, so it is valid whatever T has rounded.
		for k, p := range s.fractional {
			s.taken[p.index] = s.Count(p.index).Sub(number.ToRat(left[k]).Ceil().Pos()).Pos()
		}
		s.rows = append(s.rows, s.Row(s.taken))
		s.seen = append(s.seen, residual)
	}
	return residual, true
}
