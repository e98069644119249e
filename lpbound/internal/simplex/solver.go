// Package simplex is the floating-point part of the embedded engine: a sparse
// revised simplex method for programs with bounded columns.
//
// The dual method does most of the work, on perturbed costs and, where columns far
// outnumber rows, on a core of them. The primal method then restores the true costs
// and brings in the columns that the core lacks.
package simplex

import (
	"context"
	"errors"
	"math"
	"slices"
	"sync"

	"pdcover/internal/effort"
	"pdcover/lpbound/internal/lp"
	"pdcover/lpbound/internal/lu"
)

// Engine is the [lp.Engine] of this package.
type Engine struct{}

// Solve implements [lp.Engine]. Its error may be [lu.ErrFill].
func (Engine) Solve(ctx context.Context, p *lp.Program, start lp.Basis) (lp.Solution, error) {
	s := New()
	defer s.Release()
	s.Load(p, start)
	outcome := s.Run(ctx, math.Inf(1))
	solution := lp.Solution{X: slices.Clone(s.X()), Y: s.Y(nil), Basis: s.Basis()}
	switch outcome {
	case Optimal:
		return solution, nil
	case TooDense:
		return solution, lu.ErrFill
	}
	return solution, errors.New("the floating-point simplex method found no optimum")
}

// Multipliers returns the multipliers of a basis, or nil if ctx ends first.
func Multipliers(ctx context.Context, p *lp.Program, b lp.Basis) []float64 {
	s := New()
	defer s.Release()
	s.Load(p, b)
	if s.meter = effort.Of(ctx); s.refactor() != nil {
		return nil
	}
	return s.Y(nil)
}

// Solver holds a program and a basis, and re-solves after changes to the bounds.
// Its variables are the n columns and then the m slacks of Ax − s = b.
type Solver struct {
	p       *lp.Program
	n, m    int
	columns matrix // of all variables
	core    core

	lower, upper []float64
	state
	// edge is the primal method's weight of each non-basic variable, or 0 if unknown.
	edge     []float64
	inverse  inverse
	factored bool

	meter effort.Meter
	// The entries visited: since New, since the meter was told, in the last
	// factorisation, and in the elementary matrices after it.
	total, unspent, factorWork, etaWork int

	// Work space: by position, by row, and alpha by variable.
	rho, column, tau, alpha vector
	byRow                   []float64
	basic                   []packed
	candidates              []candidate
	saved                   state
	// After Infeasible, rho·raySign is a ray that gains rayGain for each unit.
	raySign, rayGain float64
}

// state is what a pivot changes, besides the inverse.
type state struct {
	cost      []float64 // the costs with their shifts
	shifted   bool      // by more than the tolerance
	objective float64   // with those costs
	stalled   int       // the surplus of degenerate pivots
	x, d      []float64 // values and reduced costs
	side      []side
	head      []int32   // the basic variable of each position
	weight    []float64 // the steepest-edge weight of each basic variable
	merits    ranking
}

// side is the direction in which a non-basic variable may move.
type side int8

const (
	basic   side = 0
	atLower side = 1
	atUpper side = -1
)

func (s *state) copyFrom(t *state) {
	*s = state{
		append(s.cost[:0], t.cost...), t.shifted, t.objective, t.stalled,
		append(s.x[:0], t.x...), append(s.d[:0], t.d...), append(s.side[:0], t.side...),
		append(s.head[:0], t.head...), append(s.weight[:0], t.weight...),
		ranking{append(s.merits.merit[:0], t.merits.merit...), append(s.merits.best[:0], t.merits.best...)},
	}
}

// Studies solve tiny programs by the ten thousand, so storage is recycled.
var solvers = sync.Pool{New: func() any { return new(Solver) }}

// New returns a solver that is ready for Load.
func New() *Solver {
	s := solvers.Get().(*Solver)
	s.total, s.unspent = 0, 0
	return s
}

// Release ends the use of s.
func (s *Solver) Release() {
	s.p = nil
	s.meter = effort.Meter{}
	solvers.Put(s)
}

// Work returns what s has spent on meters since New.
func (s *Solver) Work() int { return s.total / lp.EntriesPerUnit }

// spend tells the meter of the work so far, and of so many entries more.
func (s *Solver) spend(entries int) error {
	entries += s.unspent
	s.total += entries
	s.unspent = 0
	return s.meter.Spend(entries / lp.EntriesPerUnit)
}

// Load sets the program and the basis. The caller may change the program's
// bounds between runs; any other change needs another Load.
func (s *Solver) Load(p *lp.Program, start lp.Basis) {
	n := len(p.Cost)
	m := len(p.Rows)
	s.p, s.n, s.m = p, n, m
	s.columns.transpose(n, m, s.wholeRow)
	for i := range int32(m) {
		s.columns.entries.Append(i, -1)
		s.columns.start = append(s.columns.start, len(s.columns.entries.Index))
	}
	for _, v := range []*[]float64{&s.lower, &s.upper, &s.cost, &s.x, &s.d, &s.weight, &s.edge} {
		*v = lu.Zeroed(*v, n+m)
	}
	for _, v := range []*vector{&s.rho, &s.column, &s.tau} {
		v.resize(m)
	}
	s.alpha.resize(n + m)
	s.byRow = lu.Zeroed(s.byRow, m)
	s.core.partial = false
	s.core.wanted = wantsCore(n, m, start)
	s.unspent += 4*len(s.columns.entries.Index) + 6*(n+m)
	s.Restart(start)
}

// Restart sets the basis.
func (s *Solver) Restart(b lp.Basis) {
	s.restoreCosts()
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
			s.weight[j] = 1
			s.head = append(s.head, int32(j))
		}
	}
	if s.core.partial {
		s.admit(slices.Concat(b.Columns, b.Upper))
	}
	s.factored = false
	s.stalled = 0
}

func (s *Solver) restoreCosts() {
	clear(s.cost[copy(s.cost, s.p.Cost):])
	s.shifted = false
}

func (s *Solver) restoreBounds() {
	clear(s.lower[copy(s.lower, s.p.Lower):])
	for j := copy(s.upper, s.p.Upper); j < len(s.upper); j++ {
		s.upper[j] = math.Inf(1)
	}
}

func (s *Solver) wholeRow(i int) packed {
	return packed{Index: s.p.Rows[i].Cols, Value: s.p.Rows[i].Coefs}
}

// bound returns the value of a non-basic variable.
func (s *Solver) bound(j int32) float64 {
	if s.side[j] == atUpper {
		return s.upper[j]
	}
	return s.lower[j]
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
	for _, t := range s.rho.index {
		y[s.inverse.row[t]] += s.rho.value[t] * s.raySign * gain / s.rayGain
	}
}

// Objective returns the value of the current basic solution, which is also that
// of the dual solution.
func (s *Solver) Objective() float64 { return s.objective }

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
