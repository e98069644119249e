package program_test

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"pdcover/internal/problemtest"
	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/program"
)

func row(demand int64, elements []int32, weights ...int64) program.Row {
	r := program.Row{Elements: elements, Demand: rat.Int(demand)}
	if weights != nil {
		r.Weights = rat.Ints(weights...)
	}
	return r
}

func TestValidate(t *testing.T) {
	two := rat.Ints(1, 1)
	for want, p := range map[string]program.Problem{
		"cost[1]: -1 is negative":                {Cost: rat.Ints(1, -1)},
		"copies: it has 1 entries":               {Cost: two, Copies: rat.Ints(1)},
		"copies[0]: 1/2 is not a count":          {Cost: two, Copies: []rat.Rat{rat.Frac(1, 2), {}}},
		"rows[0]: it has 1 weights for 2":        {Cost: two, Rows: []program.Row{row(1, []int32{0, 1}, 1)}},
		"rows[0]: the demand -1 is negative":     {Cost: two, Rows: []program.Row{row(-1, nil)}},
		"rows[0]: element 2 is out of range":     {Cost: two, Rows: []program.Row{row(1, []int32{2})}},
		"rows[1]: element 0 appears twice":       {Cost: two, Rows: []program.Row{row(1, []int32{0}), row(1, []int32{0, 1, 0})}},
		"rows[0]: the weight -2 of element 1 is": {Cost: two, Rows: []program.Row{row(1, []int32{1}, -2)}},
	} {
		if err := p.Validate(); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%v, want %q", err, want)
		}
	}
}

func TestInfeasibleRowsAreNamed(t *testing.T) {
	p := &program.Problem{Cost: rat.Ints(1, 1), Copies: rat.Ints(3, 0), Rows: []program.Row{
		row(7, []int32{0, 1}, 2, 9), row(3, []int32{0}), row(1, nil)}}
	_, err := solver.Solve(p, solver.Options{})
	const want = "no feasible solution: row 0 has the demand 7 and a supply of only 6; row 2 has the demand 1 and a supply of only 0"
	if _, ok := errors.AsType[*solver.InfeasibleError](err); !ok || err.Error() != want {
		t.Errorf("%v, want %s", err, want)
	}
	p.Rows = slices.Repeat(p.Rows, 20)
	if _, err = solver.Solve(p, solver.Options{}); err == nil || !strings.HasSuffix(err.Error(), "in all, 40 rows cannot be met") {
		t.Errorf("%v, want the count of 40 rows", err)
	}
}

// covered is the program of the manual's section on the factor: the first row makes the
// given copies tight, and the second takes them all where the last element would do.
func covered(elements int, copies int64) *program.Problem {
	total := int64(elements) * copies
	p := &program.Problem{Rows: []program.Row{row(total+1, nil), row(total, nil)}}
	add := func(i int, e int32, weight int64) {
		p.Rows[i].Elements = append(p.Rows[i].Elements, e)
		p.Rows[i].Weights = append(p.Rows[i].Weights, rat.Int(weight))
	}
	for e := range int32(elements) {
		p.Cost = append(p.Cost, rat.Int(1000))
		p.Copies = append(p.Copies, rat.Int(copies))
		add(0, e, total+1)
		add(1, e, 1)
	}
	p.Cost = append(p.Cost, rat.Int(1))
	p.Copies = append(p.Copies, rat.Int(1))
	add(1, int32(elements), total)
	return p
}

func TestFactorIsNearlyReached(t *testing.T) {
	for _, c := range []struct{ elements, copies int64 }{{6, 1}, {1, 6}, {2, 4}} {
		p, total := covered(int(c.elements), c.copies), c.elements*c.copies
		s := problemtest.Solve(t, p, solver.Options{})
		ratio := s.Cost.Quo(problemtest.Optimum(t, p))
		if !ratio.Equal(rat.Frac(1000*total, 1001)) || !s.Guarantee.Factor.Equal(rat.Int(total+1)) {
			t.Errorf("%+v: cost/OPT is %v, and the factor %v", c, ratio, s.Guarantee.Factor)
		}
	}
}

func TestHugeCopies(t *testing.T) {
	huge := rat.Int(1e18).Mul(rat.Int(1e18))
	p := &program.Problem{Cost: rat.Ints(1, 5), Copies: []rat.Rat{huge, huge}, Rows: []program.Row{
		{Elements: []int32{0, 1}, Weights: rat.Ints(1, 2), Demand: huge.Add(rat.Int(3))},
		{Elements: []int32{1}, Demand: rat.Int(1)}}}
	for _, mode := range []solver.Arithmetic{solver.Exact, solver.Float} {
		s := problemtest.Solve(t, p, solver.Options{Arithmetic: mode})
		if want := []rat.Rat{huge.Sub(rat.Int(1)), rat.Int(2)}; !slices.EqualFunc(s.X, want, rat.Rat.Equal) {
			t.Errorf("x = %v, want %v", s.X, want)
		}
	}
	problemtest.CheckFloat(t, p)
}

func TestCheckDualRefuses(t *testing.T) {
	p := &program.Problem{Cost: rat.Ints(4, 6), Copies: rat.Ints(2, 1), Rows: []program.Row{row(5, []int32{0, 1}, 2, 3), row(1, []int32{1})}}
	for want, c := range map[string]struct {
		order []int32
		raise solver.Raise
	}{
		"column 0: y loads it with 6": {nil, solver.Raise{Y: rat.Int(3)}},
		"column 1: y loads it with 7": {[]int32{0}, solver.Raise{Step: 1, Y: rat.Int(7)}}, // both copies leave 1
		"is chosen twice":             {[]int32{0, 0}, solver.Raise{}},
		"there is no system 2":        {nil, solver.Raise{System: 2}},
	} {
		if _, err := p.CheckDual(c.order, []solver.Raise{c.raise}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v, want %q", err, want)
		}
	}
}
