// Package exact is the dual simplex method in rational arithmetic. It starts
// from any basis, so it confirms the answer of a floating-point engine with two
// linear solves, pivots on where that answer is wrong, and solves a program
// alone from the slack basis.
//
// A basis is a set of n constraints, rows and bounds alike. It is optimal if its
// vertex satisfies all the others and the costs are a non-negative combination
// of its own. The textbook dual method (Lemke, 1954) needs a start of the second
// kind. Here any other start gets shifted costs that make it one, and primal
// pivots remove the shift at the end. After a run of degenerate pivots both
// follow Bland's rule, so the method ends. Each pivot factorises afresh, since
// there usually are none.
package exact

import (
	"context"
	"errors"

	"pdcover/internal/effort"
	"pdcover/lpbound/internal/lp"
	"pdcover/rat"
	"pdcover/solver"
)

// Program is min Cost·x over Lower ≤ x ≤ Upper and Rows. Cost and Lower are
// non-negative. A negative entry of Upper is no bound; any other is at least Lower.
type Program struct {
	Cost, Lower, Upper []rat.Rat
	Rows               []solver.Row
}

// Solution is a proved optimum.
type Solution struct {
	X      []rat.Rat
	Value  rat.Rat
	Basis  lp.Basis
	Pivots int    // 0 if the start was optimal
	y      scaled // of each row
}

// Multipliers returns an optimal dual solution, for the rows of the basis.
func (s Solution) Multipliers() []rat.Rat {
	y := make([]rat.Rat, len(s.Basis.Rows))
	for k, i := range s.Basis.Rows {
		y[k] = s.y.num[i].Quo(s.y.den)
	}
	return y
}

// ErrInfeasible is returned for a program that is proved to have no solution.
var ErrInfeasible = errors.New("the rows and bounds contradict each other")

// blandAfter is the run of degenerate pivots after which the largest violation
// gives way to Bland's rule, which is slower but cannot cycle.
const blandAfter = 20

type method struct {
	*basis
	cost       []rat.Rat // Cost, or a shifted multiple of it
	shifted    bool
	degenerate int
}

// Solve returns an optimum of p, [ErrInfeasible], the context's error, or that of a
// factorisation that is too large.
func Solve(ctx context.Context, p *Program, start lp.Basis) (Solution, error) {
	m := method{basis: newBasis(p, start), cost: p.Cost}
	for pivots := 0; ; pivots++ {
		if err := m.factor(ctx); err != nil {
			return Solution{}, err
		}
		x, err := m.point(ctx, m.level)
		if err != nil {
			return Solution{}, err
		}
		violated, at := m.violated(x)
		if violated < 0 && m.shifted {
			m.cost, m.shifted, m.degenerate = p.Cost, false, 0
		}
		y, err := m.express(ctx, m.cost)
		if err != nil {
			return Solution{}, err
		}
		switch negative := m.negative(y); {
		case violated < 0 && negative < 0:
			return m.solution(ctx, x, y, pivots)
		case violated < 0:
			err = m.primalPivot(ctx, x, negative)
		case negative < 0:
			err = m.dualPivot(ctx, y, violated, at)
		default:
			m.shift(y)
		}
		if err != nil {
			return Solution{}, err
		}
	}
}

func (m *method) solution(ctx context.Context, x, y scaled, pivots int) (Solution, error) {
	values := x.num[:len(m.Cost):len(m.Cost)]
	value := rat.Dot(m.Cost, values).Quo(x.den)
	meter := effort.Of(ctx)
	quotient := Work(value)
	for j, v := range values {
		if !v.IsZero() && meter.Spend(quotient) == nil {
			values[j] = v.Quo(x.den)
		}
	}
	return Solution{X: values, Value: value, Basis: m.export(), Pivots: pivots, y: scaled{y.num[len(values):], y.den}}, ctx.Err()
}

// slack returns x.den times the slack of a loose constraint on the given side.
func (m *method) slack(x scaled, c int, at side) rat.Rat {
	if at == atUpper {
		return m.Upper[c].Mul(x.den).Sub(x.num[c])
	}
	return x.num[c].Sub(m.level(c).Mul(x.den))
}

// violated returns a constraint that x violates, or −1.
func (m *method) violated(x scaled) (worst int, worstSide side) {
	worst = -1
	var least rat.Rat
	for c, side := range m.side {
		if side != loose {
			continue
		}
		at := tight
		slack := m.slack(x, c, tight)
		if slack.Sign() >= 0 && m.bounded(c) {
			at = atUpper
			slack = m.slack(x, c, atUpper)
		}
		if slack.Sign() < 0 && slack.Less(least) {
			if worst, worstSide, least = c, at, slack; m.degenerate >= blandAfter {
				break
			}
		}
	}
	return worst, worstSide
}

// negative returns an inequality whose multiplier is negative, or −1.
func (m *method) negative(y scaled) int {
	worst := -1
	for c, v := range y.num {
		if v.Sign() < 0 && !m.fixed(c) && (worst < 0 || v.Less(y.num[worst])) {
			if worst = c; m.degenerate >= blandAfter {
				break
			}
		}
	}
	return worst
}

// shift makes the basis dual feasible. A bounded column with a negative
// multiplier moves to its other bound; other negative multipliers are taken out
// of the costs.
func (m *method) shift(y scaled) {
	cost := make([]rat.Rat, len(m.cost))
	for j := range cost {
		cost[j] = m.cost[j].Mul(y.den)
	}
	for c, v := range y.num {
		switch {
		case v.Sign() >= 0:
		case m.bounded(c):
			m.side[c] = -m.side[c]
		default:
			m.addConstraint(cost, v.Neg(), c, tight)
			m.cost, m.shifted = cost, true
		}
	}
}

// dualPivot brings a violated constraint into the basis, in place of the one
// whose multiplier reaches 0 first.
func (m *method) dualPivot(ctx context.Context, y scaled, entering int, at side) error {
	normal := make([]rat.Rat, len(m.Cost))
	m.addConstraint(normal, rat.Int(1), entering, at)
	rate, err := m.express(ctx, normal)
	if err != nil {
		return err
	}
	first := ratioTest{best: -1}
	meter := effort.Of(ctx)
	term := Work(rate.num...)
	for c, r := range rate.num {
		if r.Sign() > 0 && !m.fixed(c) && meter.Spend(2*term) == nil {
			first.offer(c, loose, y.num[c], r)
		}
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	if first.best < 0 {
		return ErrInfeasible
	}
	m.exchange(first.best, entering, at, first.room)
	return nil
}

// primalPivot moves x off a constraint with a negative multiplier, until it
// meets another. It always does, since the objective cannot fall below 0.
func (m *method) primalPivot(ctx context.Context, x scaled, leaving int) error {
	direction, err := m.point(ctx, func(c int) rat.Rat {
		if c == leaving {
			return rat.Int(int64(m.side[c]))
		}
		return rat.Rat{}
	})
	if err != nil {
		return err
	}
	m.side[leaving] = loose
	first := ratioTest{best: -1}
	meter := effort.Of(ctx)
	term := Work(direction.num...)
	for c, r := range direction.num {
		switch {
		case m.side[c] != loose || r.IsZero() || meter.Spend(3*term) != nil:
		case r.Sign() < 0:
			first.offer(c, tight, m.slack(x, c, tight), r.Neg())
		case r.Sign() > 0 && m.bounded(c):
			first.offer(c, atUpper, m.slack(x, c, atUpper), r)
		}
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	if first.best < 0 {
		return errCheck
	}
	m.exchange(leaving, first.best, first.at, first.room)
	return nil
}

func (m *method) exchange(leaving, entering int, at side, room rat.Rat) {
	m.side[leaving] = loose
	m.side[entering] = at
	if m.degenerate++; !room.IsZero() {
		m.degenerate = 0
	}
}

// ratioTest keeps the first constraint with the least room/rate.
type ratioTest struct {
	best       int
	at         side
	room, rate rat.Rat
}

func (t *ratioTest) offer(c int, at side, room, rate rat.Rat) {
	if t.best < 0 || room.Mul(t.rate).Less(t.room.Mul(rate)) {
		*t = ratioTest{c, at, room, rate}
	}
}
