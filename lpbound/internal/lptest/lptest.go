// Package lptest holds the tests that every [lp.Engine] must pass.
package lptest

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"pdcover/lpbound/internal/lp"
)

// tolerance is far above the rounding errors on the programs of Random.
const tolerance = 1e-6

// Random returns a feasible program with small integers, rich in ties.
func Random(r *rand.Rand, rows, columns int) *lp.Program {
	p := new(lp.Program)
	inside := make([]float64, columns)
	for j := range inside {
		lower := float64(r.IntN(8) / 7)
		inside[j] = lower + float64(r.IntN(3))
		upper := inside[j] + float64(r.IntN(2))
		if r.IntN(3) == 0 {
			upper = math.Inf(1)
		}
		p.Cost = append(p.Cost, float64(r.IntN(9)))
		p.Lower = append(p.Lower, lower)
		p.Upper = append(p.Upper, upper)
	}
	for range rows {
		var row lp.Row
		for _, j := range r.Perm(columns)[:r.IntN(min(columns, 12)+1)] {
			row.Cols = append(row.Cols, int32(j))
			row.Coefs = append(row.Coefs, float64(r.IntN(7)-1))
		}
		row.RHS = row.Slack(inside) - float64(r.IntN(4))
		p.Rows = append(p.Rows, row)
	}
	return p
}

// Cover returns a program that asks for 1 in each row, from columns that each lie in a
// few rows and cost 1 or 2. It is as degenerate as such programs get.
func Cover(r *rand.Rand, rows, columns int, upper float64) *lp.Program {
	p := &lp.Program{Rows: make([]lp.Row, rows), Lower: make([]float64, columns)}
	for j := range int32(columns) {
		p.Cost = append(p.Cost, float64(1+r.IntN(2)))
		p.Upper = append(p.Upper, upper)
		for k := range 2 + r.IntN(5) {
			// The first columns see to it that no row is empty.
			row := &p.Rows[(int(j)+k*r.IntN(rows))%rows]
			if !slices.Contains(row.Cols, j) {
				*row = lp.Row{Cols: append(row.Cols, j), Coefs: append(row.Coefs, 1), RHS: 1}
			}
		}
	}
	return p
}

// Check solves a program, and fails unless the answer is optimal by duality and
// its basis describes its point.
func Check(t testing.TB, e lp.Engine, p *lp.Program, start lp.Basis) lp.Solution {
	t.Helper()
	s, err := e.Solve(context.Background(), p, start)
	if err != nil {
		t.Fatalf("%v on %+v from %+v", err, p, start)
	}
	value, dual := 0.0, 0.0
	reduced := append([]float64(nil), p.Cost...)
	vertex := append([]float64(nil), p.Lower...)
	for i, row := range p.Rows {
		if row.Slack(s.X) < -tolerance || s.Y[i] < -tolerance {
			t.Fatalf("row %d has slack %v and multiplier %v", i, row.Slack(s.X), s.Y[i])
		}
		dual += s.Y[i] * row.RHS
		for k, j := range row.Cols {
			reduced[j] -= s.Y[i] * row.Coefs[k]
		}
	}
	for _, j := range s.Basis.Upper {
		vertex[j] = p.Upper[j]
	}
	for k, j := range s.Basis.Columns {
		if vertex[j] = min(max(s.X[j], p.Lower[j]), p.Upper[j]); p.Rows[s.Basis.Rows[k]].Slack(s.X) > tolerance {
			t.Fatalf("row %d of the basis is slack", s.Basis.Rows[k])
		}
	}
	for j, d := range reduced {
		if math.Abs(s.X[j]-vertex[j]) > tolerance {
			t.Fatalf("x[%d] = %v, but the basis and the bounds say %v", j, s.X[j], vertex[j])
		}
		if value += p.Cost[j] * s.X[j]; d < -tolerance {
			dual += d * p.Upper[j]
		} else {
			dual += d * p.Lower[j]
		}
	}
	if math.Abs(value-dual) > tolerance*max(1, value) {
		t.Fatalf("the value is %v and the dual's %v on %+v", value, dual, p)
	}
	return s
}

// Run checks an engine on seeded programs, from the slack basis and from the
// optimum of their first rows.
func Run(t *testing.T, e lp.Engine, seed uint64, count int) {
	r := rand.New(rand.NewPCG(seed, 0))
	for i := range count {
		size := 8
		if i%50 == 0 {
			size = 200
		}
		p := Random(r, r.IntN(size), r.IntN(size))
		first := *p
		first.Rows = p.Rows[:len(p.Rows)/2]
		Check(t, e, p, Check(t, e, &first, lp.Basis{}).Basis)
	}
}

// Cancel checks that an engine gives up when its context ends in the middle of
// a solve.
func Cancel(t *testing.T, e lp.Engine) {
	p := Random(rand.New(rand.NewPCG(1, 0)), 400, 400)
	whole := &Countdown{Context: t.Context(), Left: math.MaxInt}
	if _, err := e.Solve(whole, p, lp.Basis{}); err != nil {
		t.Fatal(err)
	}
	const early, patience = 100, 10 // in looks at the context
	cut := &Countdown{Context: t.Context(), Left: math.MaxInt - whole.Left - early}
	if _, err := e.Solve(cut, p, lp.Basis{}); err == nil || cut.Left < -patience {
		t.Errorf("error %v, %d looks after the end", err, -cut.Left)
	}
}

// Countdown is a context that times out after so many calls of Err, which makes
// a time-out reproducible.
type Countdown struct {
	context.Context
	Left int
}

// Err implements [context.Context].
func (c *Countdown) Err() error {
	if c.Left--; c.Left < 0 {
		return context.DeadlineExceeded
	}
	return nil
}
