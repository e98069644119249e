package flowcover_test

import (
	"fmt"

	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/flowcover"
)

// Two paths share edge 1.
func Example() {
	p := &flowcover.Problem{
		Demand: rat.Ints(2, 5, 3),
		Paths:  [][]int32{{0, 1}, {1, 2}},
		Items: []flowcover.Item{
			{Path: 0, From: 0, To: 1}, // edges 0 and 1
			{Path: 1, From: 0, To: 1}, // edges 1 and 2
			{Path: 1, From: 0, To: 0}, // edge 1
		},
		Weight: rat.Ints(2, 3, 4),
		Cost:   rat.Ints(4, 5, 2),
	}
	s, err := solver.Solve(p, solver.Options{})
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Println("chosen", s.Run.Order, "kept", s.X)
	fmt.Println("cost", s.Cost, "dual", s.Dual, "factor", s.Guarantee.Factor)
	// Output:
	// chosen [2 1 0] kept [1 1 0]
	// cost 9 dual 9 factor 8
}
