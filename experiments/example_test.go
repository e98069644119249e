package experiments_test

import (
	"context"
	"log"
	"os"
	"slices"

	"pdcover/algorithm"
	"pdcover/experiments"
	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/setcover"
)

// takeAll is the simplest algorithm for subset cover.
func takeAll(_ context.Context, p solver.Problem) (algorithm.Answer, error) {
	cover, ok := p.(*setcover.Problem)
	if !ok {
		return algorithm.Answer{}, algorithm.ErrUnsupported
	}
	return algorithm.Answer{X: slices.Repeat(rat.Ints(1), len(cover.Sets))}, nil
}

func Example_ownAlgorithm() {
	out, err := os.MkdirTemp("", "study")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(out)
	greedy, _ := algorithm.Open("greedy")
	err = experiments.Run(context.Background(), "compare", experiments.Config{
		Out: out, Stdout: os.Stdout,
		Algorithms: []algorithm.Algorithm{algorithm.New("take-all", takeAll), greedy},
		Family:     "cover-sparse", Set: []string{"n=10,20"}, Repeats: 3,
	})
	if err != nil {
		log.Fatal(err)
	}
	// Output:
	// problem    algorithm  solved  cost/OPT: median  worst  not solved
	// set-cover  take-all   6       5.895             7.859  0
	// set-cover  greedy     6       1.304             1.615  0
}
