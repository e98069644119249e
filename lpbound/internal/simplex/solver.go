// Package simplex is the floating-point front end of the embedded engine: a
// sparse revised dual simplex method for programs with bounded columns.
package simplex

import (
	"context"
	"errors"
	"math"
	"sync"

	"pdcover/lpbound/internal/lp"
	"pdcover/lpbound/internal/lu"
)

// Engine is the [lp.Engine] of this package.
type Engine struct{}

// Solve implements [lp.Engine].
func (Engine) Solve(ctx context.Context, p *lp.Program, start lp.Basis) (lp.Solution, error) {
	s := New()
	defer s.Release()
	s.Load(p, start)
	outcome := s.Run(ctx, math.Inf(1))
	solution := lp.Solution{X: append([]float64(nil), s.X()...), Y: s.Y(nil), Basis: s.Basis()}
	if outcome != Optimal {
		return solution, errors.New("the floating-point simplex method found no optimum")
	}
	return solution, nil
}

// Multipliers returns the multipliers of a basis, or nil if ctx ends first.
func Multipliers(ctx context.Context, p *lp.Program, b lp.Basis) []float64 {
	s := New()
	defer s.Release()
	if s.Load(p, b); !s.refactor(ctx) {
		return nil
	}
	return s.Y(nil)
}

// Solver holds a program and a basis, and re-solves after changes to the bounds.
// Its variables are the n columns and then the m slacks of Ax − s = b.
type Solver struct {
	p    *lp.Program
	n, m int

	start   []int // the variables' columns are entries[start[j]:start[j+1]]
	entries vector

	lower, upper []float64
	state
	inverse  inverse
	factored bool

	// Work space, by row or position, and alpha by variable.
	rho, column, tau, rhs, alpha []float64
	basic                        []vector
	candidates                   []candidate
	saved                        state
	// After Infeasible, rho·raySign is a ray that gains rayGain for each unit.
	raySign, rayGain float64
}

// state is what a pivot changes, besides the inverse.
type state struct {
	cost   []float64 // the costs with their shifts
	x, d   []float64 // values and reduced costs
	side   []side
	head   []int32   // the basic variable of each position
	weight []float64 // the steepest-edge weight of each position
}

// side is the direction in which a non-basic variable may move.
type side int8

const (
	basic   side = 0
	atLower side = 1
	atUpper side = -1
)

func (s *state) copyFrom(t *state) {
	s.cost = append(s.cost[:0], t.cost...)
	s.x, s.d = append(s.x[:0], t.x...), append(s.d[:0], t.d...)
	s.side, s.head = append(s.side[:0], t.side...), append(s.head[:0], t.head...)
	s.weight = append(s.weight[:0], t.weight...)
}

// Studies solve tiny programs by the ten thousand, so storage is recycled.
var solvers = sync.Pool{New: func() any { return new(Solver) }}

// New returns a solver that is ready for Load.
func New() *Solver { return solvers.Get().(*Solver) }

// Release ends the use of s.
func (s *Solver) Release() {
	s.p = nil
	solvers.Put(s)
}

// Load sets the program and the basis. The caller may change the program's
// bounds between runs; any other change needs another Load.
func (s *Solver) Load(p *lp.Program, start lp.Basis) {
	n, m := len(p.Cost), len(p.Rows)
	s.p, s.n, s.m = p, n, m
	s.start = lu.Zeroed(s.start, n+m+1)
	for i, row := range p.Rows {
		for _, j := range row.Cols {
			s.start[j]++
		}
		s.start[n+i] = 1
	}
	for j := range n + m {
		s.start[j+1] += s.start[j]
	}
	size := s.start[n+m]
	s.entries = vector{Index: lu.Zeroed(s.entries.Index, size), Value: lu.Zeroed(s.entries.Value, size)}
	put := func(i, j int, a float64) {
		s.start[j]--
		s.entries.Index[s.start[j]], s.entries.Value[s.start[j]] = int32(i), a
	}
	for i, row := range p.Rows {
		for k, j := range row.Cols {
			put(i, int(j), row.Coefs[k])
		}
		put(i, n+i, -1)
	}
	for _, v := range []*[]float64{&s.lower, &s.upper, &s.cost, &s.x, &s.d, &s.alpha} {
		*v = lu.Zeroed(*v, n+m)
	}
	for _, v := range []*[]float64{&s.rho, &s.column, &s.tau, &s.rhs, &s.weight} {
		*v = lu.Zeroed(*v, m)
	}
	for i := range m {
		s.upper[n+i] = math.Inf(1)
	}
	s.Restart(start)
}

// Restart sets the basis.
func (s *Solver) Restart(b lp.Basis) {
	clear(s.cost[copy(s.cost, s.p.Cost):])
	s.side = lu.Zeroed(s.side, s.n+s.m)
	for j := range s.n {
		s.side[j] = atLower
	}
	for _, j := range b.Upper {
		s.side[j] = atUpper
	}
	for k, j := range b.Columns {
		s.side[j], s.side[s.n+int(b.Rows[k])] = basic, atLower
	}
	s.head = s.head[:0]
	for j, side := range s.side {
		if side == basic {
			s.weight[len(s.head)] = 1
			s.head = append(s.head, int32(j))
		}
	}
	s.factored = false
}

func (s *Solver) variable(j int32) vector {
	from, to := s.start[j], s.start[j+1]
	return vector{Index: s.entries.Index[from:to], Value: s.entries.Value[from:to]}
}

// refactor factorises the basis, with slacks in place of dependent columns, and
// computes the reduced costs afresh. It returns false if ctx ended.
func (s *Solver) refactor(ctx context.Context) bool {
	f := &s.inverse.factors
	s.inverse.rewind(0)
	for s.factored = false; !s.factored; s.factored = len(f.Dependent) == 0 {
		s.basic = s.basic[:0]
		for _, j := range s.head {
			s.basic = append(s.basic, s.variable(j))
		}
		if !f.Factor(floats{}, s.basic, func() bool { return ctx.Err() != nil }) {
			return false
		}
		for _, position := range f.Dependent {
			s.side[s.head[position]] = atLower
		}
		for k, position := range f.Dependent {
			slack := int32(s.n) + f.Unused[k]
			s.head[position], s.side[slack], s.weight[position] = slack, basic, 1
		}
	}
	for position, j := range s.head {
		s.rhs[position] = s.cost[j]
	}
	s.inverse.solveTransposed(s.rho, s.rhs)
	s.priceRow()
	for j, side := range s.side {
		if s.d[j] = s.cost[j] - s.alpha[j]; side == basic {
			s.d[j] = 0
		}
	}
	return true
}

// priceRow sets alpha to rho times the matrix.
func (s *Solver) priceRow() {
	clear(s.alpha)
	for i, r := range s.rho {
		if math.Abs(r) > noise {
			row := &s.p.Rows[i]
			floats{}.Scatter(s.alpha, -r, vector{Index: row.Cols, Value: row.Coefs})
			s.alpha[s.n+i] = -r
		}
	}
}

// place puts each non-basic variable on the bound that suits its reduced cost,
// shifts the cost where there is none, and computes the basic values.
func (s *Solver) place() {
	for i := range s.rhs {
		s.rhs[i] = s.p.Rows[i].RHS
	}
	for j, side := range s.side {
		if side == basic {
			continue
		}
		if math.IsInf(s.upper[j], 1) {
			side = atLower
			if s.d[j] < 0 {
				s.shift(j, -s.d[j])
			}
		} else if float64(side)*s.d[j] < -dualTolerance {
			side = -side
		}
		s.side[j] = side
		if s.x[j] = s.bound(j); s.x[j] != 0 {
			floats{}.Scatter(s.rhs, s.x[j], s.variable(int32(j)))
		}
	}
	s.inverse.solve(s.column, s.rhs)
	for position, j := range s.head {
		s.x[j] = s.column[position]
	}
}

// bound returns the value of a non-basic variable.
func (s *Solver) bound(j int) float64 {
	if s.side[j] == atUpper {
		return s.upper[j]
	}
	return s.lower[j]
}

func (s *Solver) shift(j int, by float64) {
	s.cost[j] += by
	s.d[j] += by
}

// X returns the values of the columns, which the next run overwrites.
func (s *Solver) X() []float64 { return s.x[:s.n] }

// Y returns the multipliers of the rows in the storage of y.
func (s *Solver) Y(y []float64) []float64 {
	y = lu.Zeroed(y, s.m)
	for i := range y {
		y[i] = s.d[s.n+i] - s.cost[s.n+i]
	}
	return y
}

// FollowRay, after [Infeasible], moves y so far along the dual ray that its
// value should rise by gain.
func (s *Solver) FollowRay(y []float64, gain float64) {
	for i, r := range s.rho {
		y[i] += r * s.raySign * gain / s.rayGain
	}
}

// Objective returns the value of the current basic solution, which is also that
// of the dual solution.
func (s *Solver) Objective() float64 {
	var sum float64
	for j, c := range s.p.Cost {
		sum += c * s.x[j]
	}
	return sum
}

// Basis returns the current basis.
func (s *Solver) Basis() lp.Basis {
	var b lp.Basis
	for j, side := range s.side {
		switch {
		case j >= s.n && side != basic:
			b.Rows = append(b.Rows, int32(j-s.n))
		case j < s.n && side == basic:
			b.Columns = append(b.Columns, int32(j))
		case side == atUpper && s.upper[j] > 0:
			b.Upper = append(b.Upper, int32(j))
		}
	}
	return b
}
