package lpbound

// The primal heuristic: round the LP's point up, and then lower the columns as
// far as the known rows allow, those that the LP used least coming first.

import (
	"cmp"
	"context"
	"math"
	"slices"

	"pdcover/rat"
)

// roundEvery is the number of nodes from one rounding of a fractional point to
// the next, deep in the search. Rounding costs about as much as a node.
const roundEvery = 8

// round looks for a better solution near x. It may add rows.
func (s *search) round(ctx context.Context, x []float64, integral bool) error {
	if slices.Contains(s.model.Continuous, true) ||
		!integral && (s.nodes > roundEvery && s.nodes%roundEvery != 0 || s.roundedAt == s.nodes) {
		return nil
	}
	s.roundedAt = s.nodes
	point := s.ceiling(x, integrality)
	if !integral && !s.prune(point, x) {
		// A value that passed for an integer may matter, under a large coefficient.
		if point = s.ceiling(x, 0); !s.prune(point, x) {
			return nil
		}
	}
	var cost float64
	for j, v := range point {
		cost += s.float.Cost[j] * v
	}
	if cost > s.best.target*(1+progress) {
		return nil
	}
	integers := make([]rat.Rat, len(point))
	for j, v := range point {
		integers[j], _ = rat.FromFloat(v)
	}
	return s.try(ctx, integers)
}

// ceiling rounds x up, except where it is within tolerance above an integer.
func (s *search) ceiling(x []float64, tolerance float64) []float64 {
	point := s.clamp(x)
	for j, v := range point {
		point[j] = math.Ceil(v - tolerance)
	}
	return point
}

// prune lowers the columns of an integer point. It returns false if the point
// seems infeasible to begin with.
func (s *search) prune(point, x []float64) bool {
	type entry struct {
		row  int
		coef float64
	}
	slack, columns := make([]float64, len(s.pool)), make([][]entry, len(point))
	for i := range s.pool {
		row := s.pool[i].float
		if slack[i] = row.Slack(point); slack[i] < -violation {
			return false
		}
		for k, j := range row.Cols {
			if point[j] > 0 {
				columns[j] = append(columns[j], entry{i, row.Coefs[k]})
			}
		}
	}
	var order []int
	for j, v := range point {
		if v > 0 {
			order = append(order, j)
		}
	}
	slices.SortStableFunc(order, func(a, b int) int {
		return cmp.Or(cmp.Compare(x[a]-point[a], x[b]-point[b]), cmp.Compare(s.float.Cost[b], s.float.Cost[a]))
	})
	for _, j := range order {
		by := point[j]
		for _, e := range columns[j] {
			if e.coef > 0 {
				by = min(by, math.Floor(slack[e.row]/e.coef+progress))
			}
		}
		if by > 0 {
			point[j] -= by
			for _, e := range columns[j] {
				slack[e.row] -= by * e.coef
			}
		}
	}
	return true
}

// try accepts a non-negative integer point if it is better and exactly feasible.
func (s *search) try(ctx context.Context, x []rat.Rat) error {
	for j, upper := range s.model.Upper {
		if upper.Sign() >= 0 && upper.Less(x[j]) {
			return nil
		}
	}
	image := floats(x)
	if s.best.excludes(rat.Dot(s.model.Cost, x)) ||
		slices.ContainsFunc(s.active, func(i int32) bool { return !s.pool[i].holds(x, image) }) {
		return nil
	}
	found, err := s.cutExactly(ctx, x)
	if !found && err == nil {
		s.accept(x)
	}
	return err
}
