package setcover

// The LP of a matrix, min c·x over Ax ≥ 1 and 0 ≤ x ≤ 1, as a saddle point of
// c·x + y·(1 − Ax). The method is the primal-dual hybrid gradient with a step for each
// row and column. It is reflected, drawn towards an anchor as in Halpern's iteration, and
// restarted. An iteration is two passes over the matrix. Unlike
// subgradient ascent it converges linearly, and gives x as well as the prices y.
//
// Nothing here is trusted: see [search.price]. Each product is converted to float64
// before it is added, which forbids a fused multiply-add, so all machines agree.

import (
	"math"
	"slices"

	"pdcover/solver/internal/pace"
)

const (
	// The iteration restarts when its residual has fallen to sufficientDecay of the first
	// since the last restart, or to necessaryDecay and rises again, or when it has run
	// for longestShare of all iterations.
	sufficientDecay = 0.2
	necessaryDecay  = 0.8
	longestShare    = 0.36
	// shortestRun is the fewest iterations between restarts.
	shortestRun = 8
	// maxBalance bounds the ratio of dual to primal steps, and its inverse.
	maxBalance = 1e3
)

// half is the primal or the dual side of the iteration.
type half struct {
	point  []float64 // the result of the last step: the matrix's own x or y
	from   []float64 // where the next step starts
	anchor []float64 // the point of the last restart
	step   []float64
}

func newHalf(point []float64) half {
	return half{point: point, from: slices.Clone(point), anchor: slices.Clone(point), step: make([]float64, len(point))}
}

// restart anchors at the current point, and returns its distance from the last anchor.
func (h *half) restart() float64 {
	var sum float64
	for k, v := range h.point {
		sum += (v - h.anchor[k]) * (v - h.anchor[k]) / h.step[k]
		h.from[k], h.anchor[k] = v, v
	}
	return math.Sqrt(sum)
}

// A saddle is the state of the iteration, which improves a matrix's x and y in place.
type saddle struct {
	m         *matrix
	x, y      half
	reflected []float64 // of x
	balance   float64   // multiplies the dual steps and divides the primal ones

	total, run            int     // iterations in all, and since the restart
	firstResidual, latest float64 // of this run
}

// newSaddle sets the steps. They treat a row's least cost for each covered row as the
// scale of its price, so costs of very different sizes do no harm. Costs must be positive.
func newSaddle(m *matrix) *saddle {
	s := &saddle{m: m, x: newHalf(m.x), y: newHalf(m.y), reflected: make([]float64, m.width()), balance: 1}
	rate, worth := s.y.step, s.reflected
	for j, c := range m.cost {
		s.x.step[j] = 1 / float64(c)
		worth[j] = float64(len(m.columns.At(int32(j)))) / float64(c)
	}
	for i := range m.height() {
		var most float64
		for _, j := range m.rows.At(i) {
			if worth[j] > most {
				most = worth[j]
			}
		}
		rate[i] = 1 / most
	}
	for j := range m.width() {
		worth[j] = sumAt(rate, m.columns.At(j)) * s.x.step[j]
	}
	for i := range m.height() {
		s.y.step[i] = rate[i] / sumAt(worth, m.rows.At(i))
	}
	return s
}

// sumAt adds up the values at the given indices.
func sumAt(values []float64, indices []int32) float64 {
	var even, odd float64
	k := 1
	for ; k < len(indices); k += 2 {
		even += values[indices[k-1]]
		odd += values[indices[k]]
	}
	if k == len(indices) {
		even += values[indices[k-1]]
	}
	return even + odd
}

// iterate makes the given number of steps, unless the search has to stop.
func (s *saddle) iterate(w *pace.Counter, steps int) {
	for ; steps > 0 && w.Spend(len(s.m.columns.Items)/3+2*(len(s.m.x)+len(s.m.y))); steps-- {
		residual := s.step()
		if s.run == 0 {
			s.firstResidual = residual
		}
		s.run++
		s.total++
		decayed := residual <= sufficientDecay*s.firstResidual || residual <= necessaryDecay*s.firstResidual && residual > s.latest
		if s.latest = residual; s.run >= shortestRun && (decayed || float64(s.run) >= longestShare*float64(s.total)) {
			s.restart()
		}
	}
}

// step makes one iteration, and returns how far it moved.
func (s *saddle) step() float64 {
	m, x, y := s.m, &s.x, &s.y
	pull, primalScale := 1/float64(s.run+2), 1/s.balance
	var primal, dual float64
	for j, from := range x.from {
		cost := float64(m.cost[j])
		next := from - float64(primalScale*x.step[j]*(cost-sumAt(y.from, m.columns.At(int32(j)))))
		next = min(max(next, 0), 1)
		reflected := next + (next - from)
		x.point[j], s.reflected[j] = next, reflected
		x.from[j] = reflected + float64(pull*(x.anchor[j]-reflected))
		primal += float64((next - from) * (next - from) * cost)
	}
	for i, from := range y.from {
		next := max(from+float64(s.balance*y.step[i]*(1-sumAt(s.reflected, m.rows.At(int32(i))))), 0)
		reflected := next + (next - from)
		y.point[i] = next
		y.from[i] = reflected + float64(pull*(y.anchor[i]-reflected))
		dual += (next - from) * (next - from) / y.step[i]
	}
	return math.Sqrt(float64(primal*s.balance) + dual/s.balance)
}

// restart also moves the balance halfway, by ratio, to that of the distances travelled.
func (s *saddle) restart() {
	if primal, dual := s.x.restart(), s.y.restart(); primal > 0 && dual > 0 {
		s.balance = min(max(math.Sqrt(s.balance*dual/primal), 1/maxBalance), maxBalance)
	}
	s.run = 0
}

// estimate returns about the cost of m.x once each row's shortfall is made up by its
// cheapest column. That is an upper bound on the LP, which only steers the search.
func (m *matrix) estimate() float64 {
	var total float64
	for j, x := range m.x {
		total += float64(x * float64(m.cost[j]))
	}
	for i := range m.height() {
		if short := 1 - sumAt(m.x, m.rows.At(i)); short > 0 {
			cheapest := int64(math.MaxInt64)
			for _, j := range m.rows.At(i) {
				cheapest = min(cheapest, m.cost[j])
			}
			total += float64(short * float64(cheapest))
		}
	}
	return total
}
