package generators

import (
	"math/rand/v2"
	"slices"

	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/program"
)

var programParams = []Param{
	intParam("n", 40, 1, maxElements, "elements"),
	intParam("rows", 0, 0, maxElements, "rows; 0 means a quarter of n, and at least 3"),
	intParam("size", 3, 1, 1000, "rows that an element supplies, if there are so many"),
	intParam("copies", 1, 1, maxBig, "most copies of an element"),
}

var programFamilies = []Family{
	{
		Name: "program-random", Application: "covering-program", Origin: Random,
		Summary: "each element supplies a few random rows, with independent weights; each demand is a random share of its supply",
		Params:  append(slices.Clip(programParams), weightRangeParam),
		build: func(a args, rng *rand.Rand) (solver.Problem, error) {
			p, supply, err := randomProgram(a, a.int64("range"), rng)
			if err != nil {
				return nil, err
			}
			for i, most := range supply {
				p.Rows[i].Demand = most.Mul(rat.Frac(25+rng.Int64N(36), 100)).Ceil()
			}
			return p, nil
		},
	},
	{
		Name: "program-equal", Application: "covering-program", Origin: Stress,
		Summary: "program-random with unit costs and weights, and nearly all demands equal, so that most rows are raised at once",
		Params:  programParams,
		build: func(a args, rng *rand.Rand) (solver.Problem, error) {
			p, supply, err := randomProgram(a, 1, rng)
			if err != nil {
				return nil, err
			}
			demand := rat.Sum(supply).Quo(rat.Int(int64(2 * len(supply)))).Ceil()
			for i, most := range supply {
				p.Rows[i].Demand = rat.Min(demand, most)
			}
			return p, nil
		},
	},
}

// randomProgram returns a program without its demands, whose costs and weights are at
// most the given number, and the weight that all copies give to each row.
func randomProgram(a args, most int64, rng *rand.Rand) (*program.Problem, []rat.Rat, error) {
	const elementsPerRow = 4
	n, m := a.int("n"), a.int("rows")
	if m == 0 {
		m = max(n/elementsPerRow, 3)
	}
	size := min(a.int("size"), m)
	if err := checkListEntries(n, size); err != nil {
		return nil, nil, err
	}
	p := &program.Problem{Cost: uniform(rng, n, 1, most), Rows: make([]program.Row, m)}
	copies := uniform(rng, n, 1, a.int64("copies"))
	if a.int64("copies") > 1 {
		p.Copies = copies
	}
	supply := make([]rat.Rat, m)
	var rows []int32
	for e := range n {
		rows = fillDistinct(rows[:0], size, m, rng)
		for _, i := range rows {
			r, weight := &p.Rows[i], rat.Int(1+rng.Int64N(most))
			r.Elements = append(r.Elements, int32(e))
			r.Weights = append(r.Weights, weight)
			supply[i] = supply[i].Add(weight.Mul(copies[e]))
		}
	}
	return p, supply, nil
}
