package program_test

import (
	"fmt"

	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/program"
)

// Minimise 3a + 2b + 4c subject to 2a + b ≥ 2 and b + c ≥ 2, with at most two of c.
func Example() {
	p := &program.Problem{
		Cost:   rat.Ints(3, 2, 4),
		Copies: rat.Ints(1, 1, 2),
		Rows: []program.Row{
			{Elements: []int32{0, 1}, Weights: rat.Ints(2, 1), Demand: rat.Int(2)},
			{Elements: []int32{1, 2}, Demand: rat.Int(2)},
		},
	}
	s, err := solver.Solve(p, solver.Options{})
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Println("x", s.X, "cost", s.Cost, "dual", s.Dual, "factor", s.Guarantee.Factor)
	// Output: x [1 1 1] cost 9 dual 8 factor 3
}
