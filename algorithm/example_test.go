package algorithm_test

import (
	"context"
	"fmt"
	"slices"

	"pdcover/algorithm"
	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/setcover"
)

func ExampleRun() {
	first := algorithm.New("first", func(_ context.Context, p solver.Problem) (algorithm.Answer, error) {
		x := slices.Repeat(rat.Ints(0), p.Size())
		x[0] = rat.Int(1)
		return algorithm.Answer{X: x}, nil
	})
	chvatal, _ := algorithm.Open("chvatal")
	p := &setcover.Problem{Cost: rat.Ints(2, 3, 4), Sets: [][]int32{{0, 1}, {1, 2}, {0, 1, 2}}, Elements: 3}

	outcome, _ := algorithm.Run(context.Background(), chvatal, p, 0)
	fmt.Println(outcome.Status, outcome.X, outcome.Cost, outcome.Factor)
	outcome, _ = algorithm.Run(context.Background(), first, p, 0)
	fmt.Println(outcome.Status, outcome.Note)
	// Output:
	// ok [1 1 0] 5 11/6
	// infeasible x is not feasible: element 2 is not covered
}
