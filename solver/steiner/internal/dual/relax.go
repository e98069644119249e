package dual

// The directed cut relaxation is min c·x over x ≥ 0, with a sum of at least 1 on the arcs
// that enter each cut. Dual ascent only ever raises cuts, and stops short of its optimum.
// This file goes on from there by the proximal point method: it minimises
// c·x + |x − centre|²/2τ over the rows found so far, moves the centre to the answer, and
// looks for rows that it violates. The inner problem is solved roughly, by one sweep of
// Hildreth's method, which sets the value of one row at a time, up or down.
//
// Floating point only proposes the values. Each product is converted explicitly, so that no
// processor fuses it with a sum, and the proposal is the same on all of them.

import (
	"math"
	"math/rand/v2"
	"slices"

	"pdcover/internal/effort"
	"pdcover/solver/steiner/internal/network"
)

const (
	// stride is τ times the median cost. The method is about as quick from 1 to 20.
	stride = 5
	// moves is the number of sweeps in a round, which then take about as long as its search
	// for rows. A row of value 0 is looked at in every lazySweep-th only.
	moves, lazySweep = 6, 3
	// maxIdle is the number of rounds for which a row may have the value 0 and stay.
	maxIdle = 3
	// maxEntries bounds the arcs of all rows together, and with them the memory.
	maxEntries = 1 << 23
	// settled is the shortfall of a row that is not worth a change of its value.
	settled = 1e-9
	// maxNewton bounds the steps for one value. Two or three are the rule.
	maxNewton = 8
)

// Relaxation is the state of the method.
type Relaxation struct {
	// X is the centre, a number for each arc. It tends to an optimum of the relaxation.
	X []float64

	g       *network.Graph
	root    int32
	rng     *rand.Rand
	rows    []row
	entries int
	useless []bool
	tau     float64
	// level is centre − τ·(reduced cost), whose positive part is the inner problem's x.
	level []float64

	flow       *flow
	resolution int32
}

// row is x(plus) ≥ 1 if minus is nil, and x(plus) ≥ x(minus) otherwise.
type row struct {
	plus, minus []int32
	value       float64 // times τ
	idle        int
}

// NewRelaxation starts from a dual ascent on a graph with positive costs. It returns nil if
// the cuts of that are too many to keep.
func NewRelaxation(meter effort.Meter, g *network.Graph, root int32, rng *rand.Rand) *Relaxation {
	median := slices.Sorted(slices.Values(g.Cost))[len(g.Cost)/2]
	r := &Relaxation{g: g, root: root, rng: rng, tau: stride / float64(median), resolution: coarsest}
	start := Ascend(meter, g, root, func(cut Raise) { r.add(cut.Arcs, nil, float64(float64(cut.Value)*r.tau)) })
	if r.entries >= maxEntries {
		return nil
	}
	arcs := len(start.Reduced)
	r.X, r.level = make([]float64, arcs), make([]float64, arcs)
	r.useless = make([]bool, arcs)
	r.flow = newFlow(g)
	for arc, reduced := range start.Reduced {
		r.level[arc] = float64(-r.tau * float64(reduced))
	}
	return r
}

func (r *Relaxation) add(plus, minus []int32, value float64) {
	if r.entries < maxEntries && len(plus)+len(minus) > 0 {
		r.entries += len(plus) + len(minus)
		r.rows = append(r.rows, row{plus: slices.Clone(plus), minus: slices.Clone(minus), value: value})
	}
}

// Exclude takes the marked arcs out. The bounds then hold for the trees that avoid them. It
// returns all the arcs that are out.
func (r *Relaxation) Exclude(useless []bool) []bool {
	for arc, out := range useless {
		if out {
			r.useless[arc] = true
			r.X[arc], r.level[arc] = 0, 0
		}
	}
	isOut := func(arc int32) bool { return r.useless[arc] }
	for i := range r.rows {
		c := &r.rows[i]
		c.plus, c.minus = slices.DeleteFunc(c.plus, isOut), slices.DeleteFunc(c.minus, isOut)
	}
	return r.useless
}

// Round moves the centre a few times, and then renews the rows.
func (r *Relaxation) Round(meter effort.Meter) error {
	for move := range moves {
		if move%lazySweep == 0 {
			r.rng.Shuffle(len(r.rows), func(i, j int) { r.rows[i], r.rows[j] = r.rows[j], r.rows[i] })
		}
		work := len(r.X) + 2*len(r.rows)
		for i := range r.rows {
			if c := &r.rows[i]; c.value > 0 || move%lazySweep == 0 {
				work += r.adjust(c)
			}
		}
		for arc, level := range r.level {
			x := positive(level)
			r.level[arc] += x - r.X[arc]
			r.X[arc] = x
		}
		if err := meter.Spend(work); err != nil {
			return err
		}
	}
	kept := r.rows[:0]
	r.entries = 0
	for _, c := range r.rows {
		if c.idle++; c.value > 0 {
			c.idle = 0
		}
		if c.idle <= maxIdle {
			kept = append(kept, c)
			r.entries += len(c.plus) + len(c.minus)
		}
	}
	r.rows = kept
	r.separateVertices()
	return r.separateCuts(meter)
}

// positive returns max(x, 0) without a branch, since none could be predicted.
func positive(x float64) float64 {
	b := math.Float64bits(x)
	return math.Float64frombits(b &^ uint64(int64(b)>>63))
}

// load returns the sum of x on some arcs if their levels were shifted, and how many of
// them would not be below 0.
func (r *Relaxation) load(arcs []int32, shift float64) (sum float64, count int) {
	count = len(arcs)
	for _, arc := range arcs {
		x := r.level[arc] + shift
		sum += positive(x)
		count -= int(math.Float64bits(x) >> 63)
	}
	return sum, count
}

// adjust gives a row the value at which it holds with equality, or 0 if it is slack even
// then, and returns its work. The row's shortfall is piecewise linear and falls with the
// value, so this is Newton's method, kept within a bracket.
func (r *Relaxation) adjust(c *row) (work int) {
	shift, low, high := 0.0, math.Inf(-1), math.Inf(1)
	for range maxNewton {
		work += 8 + (len(c.plus)+len(c.minus))/2
		have, rising := r.load(c.plus, shift)
		need, falling := 1.0, 0
		if c.minus != nil {
			need, falling = r.load(c.minus, -shift)
		}
		short := need - have
		if short < settled && (short > -settled || shift == -c.value) {
			break
		}
		if short > 0 {
			low = shift
		} else {
			high = shift
		}
		if shift = max(shift+short/float64(max(rising+falling, 1)), -c.value); shift <= low || shift >= high {
			if shift = float64((low + high) / 2); math.IsInf(shift, 0) {
				return work // the step was lost in rounding
			}
		}
	}
	if shift == 0 {
		return work
	}
	c.value += shift
	for _, arc := range c.plus {
		r.level[arc] += shift
	}
	for _, arc := range c.minus {
		r.level[arc] -= shift
	}
	return work + len(c.plus)/2
}

// Solution rounds the values down to integers, and makes a solution of them exactly. It
// holds for the trees whose leaves are terminals.
//
// The rows may overpay an arc. But a tree has at most one arc into each vertex, so the bound
// loses the worst overpayment there, and each arc into the vertex gains that much. Into a
// terminal other than the root it has exactly one, so there the bound may gain as well.
func (r *Relaxation) Solution(meter effort.Meter) *Solution {
	_ = meter.Spend(r.entries + 2*r.g.Size()) // the callers look at the meter
	s := &Solution{Root: r.root, Reduced: r.g.ArcCosts()}
	left := int64(network.MaxTotal) // for the sum of the values, so that nothing overflows
	for _, c := range r.rows {
		scaled := c.value / r.tau
		if !(scaled >= 1 && scaled < float64(left)) {
			continue
		}
		value := int64(scaled)
		left -= value
		if c.minus == nil {
			s.Bound += value
		}
		for _, arc := range c.plus {
			s.Reduced[arc] -= value
		}
		for _, arc := range c.minus {
			s.Reduced[arc] += value
		}
	}
	for v := range int32(r.g.Len()) {
		var least int64
		if r.g.Terminal[v] && v != r.root {
			least = network.MaxTotal
		}
		for _, a := range r.g.At(v) {
			if !r.useless[a.ID^1] {
				least = min(least, s.Reduced[a.ID^1])
			}
		}
		if s.Bound = min(s.Bound+least, network.Far); s.Bound < -network.MaxTotal {
			return &Solution{Root: r.root, Reduced: r.g.ArcCosts()}
		}
		for _, a := range r.g.At(v) {
			if s.Reduced[a.ID^1] -= least; r.useless[a.ID^1] {
				s.Reduced[a.ID^1] = network.Far
			}
		}
	}
	return s
}
