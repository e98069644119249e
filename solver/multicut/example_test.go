package multicut_test

import (
	"fmt"
	"log"

	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/multicut"
)

// The three leaves of a star are to be separated from each other.
func Example() {
	p := &multicut.Problem{
		Edges: [][2]int{{0, 1}, {0, 2}, {0, 3}},
		Cost:  rat.Ints(3, 4, 5),
		Pairs: [][2]int{{1, 2}, {2, 3}, {3, 1}},
	}
	s, err := solver.Solve(p, solver.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("x", s.X, "cost", s.Cost, "dual", s.Dual)
	// Output: x [1 1 0] cost 7 dual 11/2
}
