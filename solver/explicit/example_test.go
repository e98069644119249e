package explicit_test

import (
	"context"
	"fmt"

	"pdcover/measure"
	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/explicit"
)

func ExampleSystem() {
	rows := explicit.NewRows(2)
	for _, row := range [][]int64{{2, 3, 6}, {2, 0, 1}, {0, 3, 2}} {
		if err := rows.Add(rat.Ints(row[:2]...), rat.Int(row[2])); err != nil {
			fmt.Println(err)
			return
		}
	}
	p := &explicit.System{Cost: rat.Ints(1, 2), Rows: rows}
	s, err := solver.Solve(p, solver.Options{})
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Println("x", s.X, "cost", s.Cost, "dual", s.Dual, "bound", solver.Analyze(p, s, 0).Bound)
	// Output: x [2 1] cost 4 dual 7/2 bound 4
}

// An application of one's own: hire people so that each shift has enough of them.
// A shift is a system on those who can work it, whose rank is the number of people
// still missing.
func ExampleOracle() {
	shift := func(needed int, available ...int) solver.System {
		u := solver.SetOf(available...)
		return solver.Boolean{Support: u, R: func(unchosen solver.Set) rat.Rat {
			return rat.Int(int64(needed - u.Minus(unchosen).Len()))
		}}
	}
	p := &explicit.Oracle{Of: &solver.View{
		Cost:    rat.Ints(3, 2, 4, 3),
		Systems: []solver.System{shift(2, 0, 1, 2), shift(1, 2, 3), shift(1, 0, 3)},
		Product: true,
	}}
	m, err := measure.Measure(context.Background(), p, measure.Options{LP: true, OPT: true})
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Println("x", m.Solution.X, "cost", m.Solution.Cost, "dual", m.Solution.Dual, "bound", m.Analysis.Bound)
	fmt.Println("OPT", m.OPT.Value, m.OPT.Status)
	// Output:
	// x [1 0 1 0] cost 7 dual 13/2 bound 4/3
	// OPT 7 optimal
}
