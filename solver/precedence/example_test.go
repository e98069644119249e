package precedence_test

import (
	"fmt"
	"log"

	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/precedence"
)

// The heavy element 2 can be chosen only with element 0, which weighs nothing.
func Example() {
	p := &precedence.Problem{
		Cost:    rat.Ints(3, 2, 1),
		Weights: [][]rat.Rat{rat.Ints(0, 2, 5)},
		Demands: rat.Ints(5),
		Arcs:    [][2]int32{{0, 2}},
	}
	s, err := solver.Solve(p, solver.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("x", s.X, "cost", s.Cost, "dual", s.Dual, "width", s.Guarantee.Factor)
	// Output: x [1 0 1] cost 4 dual 4 width 2
}
