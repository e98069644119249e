// Package pdhg approximates the optimum of a linear program without factorising
// anything, so it gives a good bound where the simplex method is too slow.
//
// It is the primal-dual hybrid gradient method with the diagonal steps of Pock and
// Chambolle (2011), in the restarted and reflected Halpern iteration of Lu and Yang
// (2024). A step is one pass over the rows and one over the columns.
package pdhg

import (
	"context"
	"math"
	"slices"

	"pdcover/internal/effort"
	"pdcover/lpbound/internal/lp"
)

const (
	// The method restarts from its last point once its steps have shrunk by the factor
	// decay, or once the run since the last restart is the share longRun of all steps.
	decay, longRun = 0.2, 0.36
	// minRun is the least number of steps from one restart to the next.
	minRun = 16
	// tolerance is the relative gap and violation at which the point is good enough for
	// a bound and for rounding.
	tolerance = 2e-5
)

// Method holds the point reached. The zero value is ready for Run.
type Method struct {
	// X is within its bounds and Y is non-negative. Neither need be feasible.
	X, Y []float64

	p            *lp.Program
	primal, dual block
	// load and anchorLoad are Aᵀy at the iterate and at the anchor, and nextLoad at Y.
	load, anchorLoad, nextLoad []float64
	extrapolated               []float64
	// balance multiplies the dual steps and divides the primal ones.
	balance float64
}

// block is the primal or the dual half of the iteration.
type block struct {
	now, anchor []float64
	step        []float64 // the inverse of each line's sum of magnitudes
}

// Run continues for at most the given number of steps, and reports whether it has
// converged. Between runs the program may gain rows.
func (m *Method) Run(ctx context.Context, p *lp.Program, steps int) bool {
	m.prepare(p)
	meter := effort.Of(ctx)
	work := (2*p.Entries() + 8*(len(p.Cost)+len(p.Rows))) / lp.EntriesPerUnit
	var first float64
	for total, run := 1, 0; total <= steps && meter.Spend(work) == nil; total++ {
		length := m.step(float64(run+1) / float64(run+2))
		if run++; run == 1 {
			first = length
		}
		if run >= minRun && (length <= decay*decay*first || float64(run) >= longRun*float64(total)) {
			if m.converged() {
				return true
			}
			m.rebalance()
			m.restart()
			run = 0
		}
	}
	return false
}

func (m *Method) prepare(p *lp.Program) {
	n := len(p.Cost)
	if m.p == nil {
		m.X = slices.Clone(p.Lower)
		m.balance = 1
		m.nextLoad = make([]float64, n)
		m.extrapolated = make([]float64, n)
	}
	m.p = p
	m.Y = append(m.Y, make([]float64, len(p.Rows)-len(m.Y))...)
	m.primal.step = make([]float64, n)
	m.dual.step = make([]float64, len(p.Rows))
	for i, row := range p.Rows {
		for k, j := range row.Cols {
			m.primal.step[j] += math.Abs(row.Coefs[k])
			m.dual.step[i] += math.Abs(row.Coefs[k])
		}
	}
	for _, steps := range [][]float64{m.primal.step, m.dual.step} {
		for k, sum := range steps {
			if steps[k] = 1; sum > 0 {
				steps[k] = 1 / sum
			}
		}
	}
	m.restart()
}

// restart makes X and Y the iterate and the anchor.
func (m *Method) restart() {
	m.primal.now = append(m.primal.now[:0], m.X...)
	m.primal.anchor = append(m.primal.anchor[:0], m.X...)
	m.dual.now = append(m.dual.now[:0], m.Y...)
	m.dual.anchor = append(m.dual.anchor[:0], m.Y...)
	m.load = append(m.load[:0], m.nextLoad...)
	m.anchorLoad = append(m.anchorLoad[:0], m.nextLoad...)
}

// step sets X and Y by one gradient step from the iterate, and returns its squared
// length. The iterate is then reflected in them, and drawn towards the anchor so that
// the reflection keeps the given share.
func (m *Method) step(share float64) (length float64) {
	p := m.p
	blend := func(now, next, anchor float64) float64 {
		return float64(share*(next+next-now)) + float64((1-share)*anchor)
	}
	scale := 1 / m.balance
	for j, x := range m.primal.now {
		size := m.primal.step[j] * scale
		next := clamp(x-float64(size*(p.Cost[j]-m.load[j])), p.Lower[j], p.Upper[j])
		length += (next - x) * (next - x) / size
		m.X[j], m.extrapolated[j] = next, next+next-x
		m.primal.now[j] = blend(x, next, m.primal.anchor[j])
	}
	load := m.nextLoad
	clear(load)
	for i, y := range m.dual.now {
		row := &p.Rows[i]
		size := m.dual.step[i] * m.balance
		next := y - float64(size*row.Slack(m.extrapolated))
		if next > 0 {
			for k, j := range row.Cols {
				load[j] += float64(next * row.Coefs[k])
			}
		} else {
			next = 0
		}
		length += (next - y) * (next - y) / size
		m.Y[i] = next
		m.dual.now[i] = blend(y, next, m.dual.anchor[i])
	}
	for j, next := range load {
		m.load[j] = blend(m.load[j], next, m.anchorLoad[j])
	}
	return length
}

func clamp(v, lower, upper float64) float64 {
	switch {
	case v > upper:
		return upper
	case v > lower:
		return v
	}
	return lower
}

// rebalance moves the balance halfway, on a logarithmic scale, to the ratio of the
// distances that Y and X have come since the restart.
func (m *Method) rebalance() {
	ratio := math.Sqrt(m.dual.distance(m.Y) / m.primal.distance(m.X))
	if ratio > lp.Tiny && ratio < 1/lp.Tiny {
		m.balance = math.Sqrt(m.balance * ratio)
	}
}

// distance returns the squared distance from the anchor, in the norm of the steps.
func (b *block) distance(to []float64) (sum float64) {
	for k, v := range to {
		sum += (v - b.anchor[k]) * (v - b.anchor[k]) / b.step[k]
	}
	return sum
}

// converged reports whether X and Y are nearly feasible, with nearly equal objectives.
func (m *Method) converged() bool {
	var cost, dual, lack, demand, overload float64
	for i, row := range m.p.Rows {
		dual += float64(m.Y[i] * row.RHS)
		lack += max(-row.Slack(m.X), 0)
		demand += math.Abs(row.RHS)
	}
	for j, c := range m.p.Cost {
		cost += float64(c * m.X[j])
		switch d := c - m.nextLoad[j]; {
		case d >= 0:
			dual += float64(d * m.p.Lower[j])
		case math.IsInf(m.p.Upper[j], 1):
			overload -= float64(d * max(m.X[j], 1))
		default:
			dual += float64(d * m.p.Upper[j])
		}
	}
	return math.Abs(cost-dual)+overload <= tolerance*cost && lack <= tolerance*demand
}
