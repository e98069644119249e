package polymatroid_test

import (
	"fmt"
	"log"

	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/polymatroid"
)

// Elements 0 and 1 must supply 3 units, and elements 1 and 2 another 2.
func Example() {
	p := &polymatroid.Problem{
		Cost: rat.Ints(5, 6, 4),
		Ranks: []polymatroid.Rank{polymatroid.Terms{
			{Set: []int32{0, 1}, Value: rat.Int(3)},
			{Set: []int32{1, 2}, Value: rat.Int(2)},
		}},
	}
	s, err := solver.Solve(p, solver.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("x", s.X, "cost", s.Cost, "dual", s.Dual)
	// Output: x [3 0 2] cost 23 dual 23
}

// Any k elements must supply k² units. The cheapest takes the largest share.
func ExampleIntFunc() {
	square := func(s solver.Set) int64 { return int64(s.Len() * s.Len()) }
	p := &polymatroid.Problem{Cost: rat.Ints(5, 6, 4), Ranks: []polymatroid.Rank{polymatroid.IntFunc(square)}}
	s, err := solver.Solve(p, solver.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("x", s.X, "cost", s.Cost, "dual", s.Dual)
	// Output: x [3 1 5] cost 41 dual 41
}
