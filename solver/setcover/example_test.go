package setcover_test

import (
	"fmt"
	"log"

	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/setcover"
)

// The greedy takes set 0 first, and the clean-up drops it once sets 1 and 2 are in.
func Example() {
	p := &setcover.Problem{
		Cost:     rat.Ints(2, 3, 4),
		Sets:     [][]int32{{1, 2}, {0, 1}, {2, 3}},
		Elements: 4,
	}
	s, err := solver.Solve(p, solver.Options{Cleanup: solver.CleanupOn})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("greedy", s.Run.X, "cleaned", s.X, "cost", s.Cost, "dual", s.Dual)
	// Output: greedy [1 1 1] cleaned [0 1 1] cost 7 dual 7
}

// The path 0–1–2–3 is covered by its inner vertices.
func ExampleVertexCover() {
	p, err := setcover.VertexCover(rat.Ints(3, 2, 2, 3), [][2]int32{{0, 1}, {1, 2}, {2, 3}})
	if err != nil {
		log.Fatal(err)
	}
	s, err := solver.Solve(p, solver.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("x", s.X, "cost", s.Cost, "dual", s.Dual)
	// Output: x [0 1 1 0] cost 4 dual 3
}
