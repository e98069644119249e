// Package generators builds instances: a family's name, its parameters and a
// seed go in, and the same instance always comes out.
package generators

import (
	"math/rand/v2"

	"pdcover/rat"
	"pdcover/solver"
)

// Origin says what a family is for.
type Origin string

// The origins of families. Random and Stress families use the seed, and have a
// parameter n, the approximate number of elements.
const (
	Paper  Origin = "paper"  // a construction of the paper
	Tight  Origin = "tight"  // cost/OPT approaches a proven bound
	Random Origin = "random" // a seeded distribution
	Stress Origin = "stress" // a shape that is hard on running time
	Gap    Origin = "gap"    // OPT/LP is large
	Rival  Origin = "rival"  // another algorithm than the paper's does badly
)

// Family describes a family of instances.
type Family struct {
	Name string
	// Application is the problem's kind, or "intersection" for several
	// contra-polymatroids.
	Application string
	Origin      Origin
	Summary     string
	Params      []Param

	build func(a args, rng *rand.Rand) (solver.Problem, error)
}

// Param describes a parameter of a family, which lies in [Min, Max].
type Param struct {
	Name, Help        string
	Default, Min, Max rat.Rat
	Integer           bool
}

// maxElements is the usual upper limit of a parameter that counts elements.
const maxElements = 4_000_000

// maxBig is the upper limit of the parameter that takes a tight family to its bound.
const maxBig = 1_000_000_000

// intParam describes an integer parameter.
func intParam(name string, def, lo, hi int64, help string) Param {
	return Param{name, help, rat.Int(def), rat.Int(lo), rat.Int(hi), true}
}

// shareParam describes a parameter between 0 and 1.
func shareParam(name string, def rat.Rat, help string) Param {
	return Param{name, help, def, rat.Int(0), rat.Int(1), false}
}

// args holds a value, within its range, for each parameter of a family.
type args map[string]rat.Rat

func (a args) int(name string) int { return int(a.int64(name)) }

func (a args) int64(name string) int64 {
	n, _ := a[name].Int64()
	return n
}
