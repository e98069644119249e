package knapsack_test

import (
	"context"
	"fmt"

	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/knapsack"
)

func Example() {
	p := &knapsack.Problem{Cost: rat.Ints(10, 1), Weight: rat.Ints(10, 9), Demand: rat.Int(10)}
	s, err := solver.Solve(p, solver.Options{})
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Println("x", s.X, "cost", s.Cost, "dual", s.Dual)
	fmt.Println(p.Optimum(context.Background(), s.X))
	// Output:
	// x [1 1] cost 11 dual 10
	// [1 0] <nil>
}

// Item 0 has a billion copies. Each copy of item 1 costs more than the one before.
func Example_copies() {
	p := &knapsack.Problem{
		Cost:      rat.Ints(5, 0),
		Weight:    rat.Ints(3, 0),
		Copies:    rat.Ints(1e9, 0),
		Marginals: map[int]knapsack.Marginals{1: {Cost: rat.Ints(1, 4, 9), Weight: rat.Ints(4, 3, 3)}},
		Demand:    rat.Int(2_000_000_005),
	}
	s, err := solver.Solve(p, solver.Options{})
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Println("x", s.X, "cost", s.Cost)
	// Output:
	// x [666666666 2] cost 3333333335
}
