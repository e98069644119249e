package generators

import (
	"math/rand/v2"

	"pdcover/generators/sample"
	"pdcover/solver"
)

var systemFamilies = []Family{
	{
		Name: "system-random", Application: "explicit", Origin: Random,
		Summary: "a listed system that satisfies P1–P5, on a Boolean or another modular lattice",
		Params:  []Param{listedElements, targetDelta},
		build:   func(a args, rng *rand.Rand) (solver.Problem, error) { return drawListed(a, 0, rng) },
	},
	{
		Name: "product-random", Application: "product", Origin: Random,
		Summary: "a product of listed systems that satisfy P1–P5, with ties and priorities",
		Params:  []Param{listedElements, targetDelta, intParam("p", 2, 1, 16, "systems")},
		build:   func(a args, rng *rand.Rand) (solver.Problem, error) { return drawListed(a, a.int("p"), rng) },
	},
}

var (
	listedElements = intParam("n", 5, 1, sample.MaxElements, "elements")
	targetDelta    = intParam("delta", 2, 1, 256, "upper limit of δ; most instances come near it")
)

func drawListed(a args, systems int, rng *rand.Rand) (solver.Problem, error) {
	in, err := sample.Draw(rng, sample.Options{Elements: a.int("n"), Delta: a.int("delta"), Systems: systems})
	if err != nil {
		return nil, err
	}
	return in.Problem()
}
