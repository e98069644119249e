package lpbound

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"pdcover/internal/testenv"
	"pdcover/lpbound/internal/exact"
	"pdcover/lpbound/internal/lp"
	"pdcover/rat"
	"pdcover/solver"
)

// eachEngine runs a subtest for each engine.
func eachEngine(t *testing.T, test func(t *testing.T, o Options)) {
	for _, name := range []string{"embedded", "lpsolve"} {
		t.Run(name, func(t *testing.T) {
			engine, err := Open(name)
			if err != nil {
				testenv.Missing(t, "the lp_solve library")
			}
			test(t, Options{Engine: engine})
		})
	}
}

func number(text string) rat.Rat {
	v, err := rat.Parse(text)
	if err != nil {
		panic(err)
	}
	return v
}

var awkward = []string{
	"1e-9", "1e12", "1e8", "0.1", "0.7", "0.8", "1/3", "9007199254740993", "9007199254740992",
	"9223372036854775807", "1.000000000001", "0.999999999999", "1e400", "1e-400",
}

// randomModel returns a model with at most five columns, each at most 3.
func randomModel(r *rand.Rand) *solver.Model {
	hard, signed := r.IntN(3) == 0, r.IntN(3) == 0
	draw := func() rat.Rat {
		if hard && r.IntN(2) == 0 {
			return number(awkward[r.IntN(len(awkward))])
		}
		return rat.Frac(r.Int64N(8), 1+r.Int64N(4)/3)
	}
	m := new(solver.Model)
	for range r.IntN(6) {
		m.Cost, m.Upper = append(m.Cost, draw()), append(m.Upper, rat.Int(min(r.Int64N(6), 3)))
	}
	for range r.IntN(7) {
		var row solver.Row
		for _, j := range r.Perm(len(m.Cost)) {
			a := draw()
			if signed && r.IntN(4) == 0 {
				a = a.Neg()
			}
			if r.IntN(4) > 0 {
				row.Cols, row.Coefs = append(row.Cols, int32(j)), append(row.Coefs, a)
				row.RHS = row.RHS.Add(a.Mul(m.Upper[j]).Mul(rat.Frac(r.Int64N(4), 4)))
			}
		}
		if r.IntN(8) == 0 {
			row.RHS = draw()
		}
		m.Rows = append(m.Rows, row)
	}
	return m
}

// lazy returns the model with its rows behind a separation routine.
func lazy(m *solver.Model) *solver.Model {
	return &solver.Model{Cost: m.Cost, Upper: m.Upper, Continuous: m.Continuous,
		Separate: func(_ context.Context, x []rat.Rat) ([]solver.Row, error) {
			for i, row := range m.Rows {
				if row.Activity(x).Less(row.RHS) {
					return m.Rows[i : i+1], nil
				}
			}
			return nil, nil
		}}
}

func feasible(m *solver.Model, x []rat.Rat) bool {
	for j, v := range x {
		if v.Sign() < 0 || m.Upper != nil && m.Upper[j].Sign() >= 0 && m.Upper[j].Less(v) {
			return false
		}
	}
	return len(x) == len(m.Cost) &&
		!slices.ContainsFunc(m.Rows, func(row solver.Row) bool { return row.Activity(x).Less(row.RHS) })
}

// enumerate returns the least cost of an integer point within the bounds.
func enumerate(m *solver.Model, x []rat.Rat) (best *rat.Rat) {
	if len(x) == len(m.Cost) {
		if !feasible(m, x) {
			return nil
		}
		return new(rat.Dot(m.Cost, x))
	}
	for v := rat.Int(0); !m.Upper[len(x)].Less(v); v = v.Add(rat.Int(1)) {
		if value := enumerate(m, append(x, v)); value != nil && (best == nil || value.Less(*best)) {
			best = value
		}
	}
	return best
}

// agree checks a result against the optimum, which is nil if there is none.
func agree(t *testing.T, seed uint64, m *solver.Model, got Result, err error, want *rat.Rat) {
	t.Helper()
	if _, infeasible := errors.AsType[*solver.InfeasibleError](err); want == nil && infeasible {
		return
	}
	if err != nil || want == nil || got.Status != Optimal || !got.Value.Equal(*want) || !got.Bound.Equal(*want) {
		t.Fatalf("seed %d: got %+v, %v; want %v\n%+v", seed, got, err, want, m)
	}
	if !feasible(m, got.X) || !rat.Dot(m.Cost, got.X).Equal(*want) {
		t.Fatalf("seed %d: x = %v is infeasible or does not cost %v", seed, got.X, want)
	}
}

func TestBranchAgainstEnumeration(t *testing.T) {
	eachEngine(t, func(t *testing.T, o Options) {
		for seed := range uint64(1000) {
			m := randomModel(rand.New(rand.NewPCG(seed, 1)))
			want := enumerate(m, nil)
			for _, form := range []*solver.Model{m, lazy(m)} {
				got, err := Branch(t.Context(), form, o)
				agree(t, seed, m, got, err, want)
				if want != nil && solver.Integral(got.X, len(m.Cost)) != nil {
					t.Fatalf("seed %d: x = %v is fractional", seed, got.X)
				}
			}
			if want != nil { // with a cutoff just above the optimum, as from a greedy
				got, err := branch(t.Context(), m, o.Engine, &bracket{best: Result{X: m.Upper, Value: want.Add(rat.Frac(1, 3))}})
				got.Status = Optimal
				agree(t, seed, m, got, err, want)
			}
		}
	})
}

// In a covering model whose rows ask for at most three units of any column, the
// bounds of 3 that enumeration needs change nothing.
func TestBranchOnUnboundedColumns(t *testing.T) {
	eachEngine(t, func(t *testing.T, o Options) {
		for seed := range uint64(300) {
			r := rand.New(rand.NewPCG(seed, 4))
			m := randomModel(r)
			for _, row := range m.Rows {
				for k, a := range row.Coefs {
					row.Coefs[k] = rat.Max(a, row.RHS.Quo(rat.Int(3)).Pos())
				}
			}
			m.Upper = slices.Repeat(rat.Ints(3), len(m.Cost))
			want := enumerate(m, nil)
			m.Upper = nil
			for _, form := range []*solver.Model{m, lazy(m)} {
				got, err := Branch(t.Context(), form, o)
				agree(t, seed, m, got, err, want)
			}
		}
	})
}

func TestRelaxAgainstExactSimplexAlone(t *testing.T) {
	eachEngine(t, func(t *testing.T, o Options) {
		for seed := range uint64(1000) {
			r := rand.New(rand.NewPCG(seed, 2))
			m := randomModel(r)
			for j := range m.Upper {
				if r.IntN(3) == 0 {
					m.Upper[j] = rat.Int(-1)
				}
			}
			var want *rat.Rat
			p := exact.Program{Cost: m.Cost, Lower: make([]rat.Rat, len(m.Cost)), Upper: m.Upper, Rows: m.Rows}
			if solution, err := exact.Solve(t.Context(), &p, lp.Basis{}); err == nil {
				want = &solution.Value
			}
			for _, form := range []*solver.Model{m, lazy(m)} {
				got, err := Relax(t.Context(), form, o)
				agree(t, seed, m, got, err, want)
			}
		}
	})
}
