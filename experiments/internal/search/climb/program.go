package climb

import (
	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/program"
)

// programSpace has k rows, and takes each element at most once. A row has at most n
// elements, which bounds the factor.
var programSpace = Space{
	Name: "covering-program", Params: []string{"k"}, MaxN: 10,
	Bound: func(s Size) int {
		if s.K == 1 {
			return 2
		}
		return s.N
	},
	layout: func(s Size) layout { return layout{s.N, genes(s.K, gene{0, amount.hi}), genes(s.K, amount)} },
	build: func(_ Size, cost []rat.Rat, weights [][]int, demands []int) solver.Problem {
		p := &program.Problem{Cost: cost}
		for i, demand := range demands {
			row := program.Row{Demand: number(demand)}
			for e, values := range weights {
				if values[i] > 0 {
					row.Elements = append(row.Elements, int32(e))
					row.Weights = append(row.Weights, number(values[i]))
				}
			}
			p.Rows = append(p.Rows, row)
		}
		return p
	},
}
