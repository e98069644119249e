package lpbound

// Reliability branching (Achterberg, Koch and Martin, 2005): a column is judged
// by what branching on it has gained so far, and is probed with a few pivots
// until there are enough such observations. Estimates only steer the search.

import (
	"cmp"
	"context"
	"math"
	"slices"
)

const (
	// integrality is the distance from an integer within which a value is not
	// branched on in floating point. The exact check sees what that hides.
	integrality = 1e-6
	// maxFractional is the value past which a float64's fraction is mostly noise.
	maxFractional = 1 << 30
	// reliable is the number of observations that make probing needless.
	reliable = 4
	// lookahead is the number of probes without a better column that end a choice.
	lookahead = 6
	// probePivots is the length of a probe.
	probePivots = 25
	// minGain keeps a side that gains nothing from hiding the other in a product.
	minGain = 1e-6
)

// The directions of a branch.
const (
	down = iota
	up
)

// origin describes a branch: a column moved by distance from a point with the
// given objective. The zero value is no branch.
type origin struct {
	col                 int32
	direction           int
	distance, objective float64
}

// mean is a running average.
type mean struct {
	sum   float64
	count int
}

// pseudocosts holds the gain for each unit moved, by direction and column.
type pseudocosts struct {
	column  [][2]mean
	overall [2]mean
}

func newPseudocosts(n int) pseudocosts {
	return pseudocosts{column: make([][2]mean, n), overall: [2]mean{{1, 1}, {1, 1}}}
}

func (p *pseudocosts) observe(o origin, objective float64) {
	if gain := max(objective-o.objective, 0) / o.distance; o.distance > 0 && gain < math.Inf(1) {
		for _, m := range []*mean{&p.column[o.col][o.direction], &p.overall[o.direction]} {
			m.sum += gain
			m.count++
		}
	}
}

// estimate returns the likely gains of branching on a column at the given value.
func (p *pseudocosts) estimate(col int32, value float64) (gains [2]float64) {
	part := value - math.Floor(value)
	for direction, distance := range [2]float64{part, 1 - part} {
		m := p.column[col][direction]
		if m.count == 0 {
			m = p.overall[direction]
		}
		gains[direction] = distance * m.sum / float64(m.count)
	}
	return gains
}

func score(gains [2]float64) float64 { return max(gains[down], minGain) * max(gains[up], minGain) }

// fractional returns the integer columns that x clearly leaves fractional.
func (s *search) fractional(x []float64) []int32 {
	var columns []int32
	for j, v := range x {
		if v > s.float.Lower[j] && v < min(s.float.Upper[j], maxFractional) &&
			math.Abs(v-math.Round(v)) > integrality && s.integer(int32(j)) {
			columns = append(columns, int32(j))
		}
	}
	return columns
}

// choose returns the column to branch on.
func (s *search) choose(ctx context.Context, columns []int32) int32 {
	type candidate struct {
		col   int32
		gains [2]float64
	}
	candidates := make([]candidate, len(columns))
	for k, j := range columns {
		candidates[k] = candidate{j, s.pseudo.estimate(j, s.simplex.X()[j])}
	}
	slices.SortStableFunc(candidates, func(a, b candidate) int { return cmp.Compare(score(b.gains), score(a.gains)) })
	best, futile := candidate{col: -1}, 0
	for _, c := range candidates {
		if seen := s.pseudo.column[c.col]; min(seen[down].count, seen[up].count) < reliable && len(columns) > 1 {
			c.gains = s.probe(ctx, c.col)
			futile++
		}
		if best.col < 0 || score(c.gains) > score(best.gains) {
			best, futile = c, 0
		}
		if futile == lookahead || ctx.Err() != nil {
			break
		}
	}
	return best.col
}

// probe measures the gains of branching on a column.
func (s *search) probe(ctx context.Context, col int32) (gains [2]float64) {
	value := s.simplex.X()[col]
	objective := s.simplex.Objective()
	floor := math.Floor(value)
	bounds := [2][2]float64{{s.float.Lower[col], floor}, {floor + 1, s.float.Upper[col]}}
	for direction, distance := range [2]float64{value - floor, floor + 1 - value} {
		estimate := s.simplex.Probe(ctx, int(col), bounds[direction][0], bounds[direction][1], s.best.target*(1+nearTie), probePivots)
		s.pseudo.observe(origin{col, direction, distance, objective}, estimate)
		gains[direction] = estimate - objective
	}
	return gains
}
