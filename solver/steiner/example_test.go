package steiner_test

import (
	"fmt"
	"log"

	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/steiner"
)

// Three terminals form a triangle, with a hub, vertex 3, in the middle.
func Example() {
	p := &steiner.Problem{
		Edges: [][2]int{{0, 1}, {1, 2}, {2, 0}, {0, 3}, {1, 3}, {2, 3}},
		Cost:  rat.Ints(9, 9, 9, 4, 4, 4),
		Pairs: steiner.TreePairs([]int{0, 1, 2}),
	}
	s, err := solver.Solve(p, solver.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("x", s.X, "cost", s.Cost, "dual", s.Dual)
	// Output: x [0 0 0 1 1 1] cost 12 dual 12
}
