// Package ladder lists the members of the tight families that the studies measure.
package ladder

import (
	"fmt"
	"slices"
	"strings"

	"pdcover/generators"
	"pdcover/solver"
)

// TightEnough is the share of its bound at which a family is said to reach it.
const TightEnough = 0.95

// A Ladder is one curve: a family, with one number running through values.
type Ladder struct {
	Family  string
	Params  string // with # for the number
	Values  []int
	Tag     string // tells it from the family's other ladders: "k = 2"
	Cleanup solver.CleanupMode
}

// Each returns one ladder for each value of the parameter that is written @.
func (s Ladder) Each(values ...int) []Ladder {
	var out []Ladder
	for _, v := range values {
		one := s
		one.Params = strings.ReplaceAll(s.Params, "@", fmt.Sprint(v))
		before, _, _ := strings.Cut(s.Params, "=@")
		one.Tag = fmt.Sprintf("%s = %d", strings.Replace(before[strings.LastIndex(before, " ")+1:], "delta", "δ", 1), v)
		out = append(out, one)
	}
	return out
}

// At returns the parameters for one value, as a CSV holds them.
func (s Ladder) At(value int) string {
	params := strings.ReplaceAll(s.Params, "#", fmt.Sprint(value))
	if f, err := generators.Lookup(s.Family); err == nil {
		if canonical, err := f.Canonical(params); err == nil {
			return canonical
		}
	}
	return params // the task reports what is wrong with them
}

// A Family has cost/OPT climb to a bound along each of its ladders.
type Family struct {
	Title, Bound string
	Axis         string // what the ladders' number is
	Ladders      []Ladder
}

func bigLadder(family, params string) Ladder {
	return Ladder{Family: family, Params: params + " big=#", Values: []int{3, 5, 10, 30, 100, 300, 1000}}
}

// The tight families.
var (
	Delta = Family{"Subset cover", "δ", "sets n",
		Ladder{Family: "tight-delta", Params: "big=100 delta=@ n=#", Values: []int{2, 5, 10, 20, 50, 100, 200}}.Each(2, 3, 4, 5, 6)}
	Product   = Family{"Binary product", "k", "scale", bigLadder("tight-product", "k=@").Each(2, 4, 6, 8)}
	FlowLines = Family{"Flow cover, k lines", "4k", "scale", bigLadder("tight-flow-lines", "k=@").Each(1, 2, 3, 4)}

	Chain = Family{"Chain of rows", "2δ", "elements n",
		Ladder{Family: "tight-chain", Params: "a=0 delta=@ n=#", Values: []int{5, 11, 23, 47, 64, 71}}.Each(1, 2, 3, 4)}
	// NegativeChains are the same family with a negative rank, and the bound 2δ+1.
	NegativeChains = Ladder{Family: "tight-chain", Params: "a=1 delta=@ n=#", Values: []int{47}}.Each(1, 2, 3, 4)
	// Found generalise finds of the search study. They come as near to their
	// bounds as the families above, with fewer elements.
	Found = append(Ladder{Family: "tight-windows", Params: "delta=@ n=#", Values: []int{24}}.Each(2, 3),
		Ladder{Family: "tight-steiner-pairs", Params: "big=1000 n=#", Values: []int{2, 5, 12}},
		Ladder{Family: "tight-knapsack-two", Params: "big=#", Values: []int{10, 1000}})

	ProductDelta = Family{"Product of knapsacks", "k(δ+1)", "scale",
		Ladder{Family: "tight-product-delta", Params: "big=# delta=@ k=2", Values: []int{3, 10, 100, 1000}}.Each(1, 2, 3, 4)}

	Families = []Family{
		Delta,
		{"Knapsack cover", "2", "scale", []Ladder{bigLadder("tight-knapsack", "")}},
		{"One system, δ = 1", "bδ+a = 3", "scale", []Ladder{bigLadder("tight-three", "")}},
		Chain,
		Product,
		ProductDelta,
		{"Intersection", "p", "scale", bigLadder("tight-intersection", "p=@").Each(2, 3, 4)},
		{"Flow cover, one line", "4", "scale", []Ladder{bigLadder("tight-flow", "")}},
		FlowLines,
		{"Precedences", "w", "scale", bigLadder("tight-precedence", "w=@").Each(2, 4, 6)},
		{"Steiner tree", "2", "terminals n", []Ladder{{Family: "tight-steiner", Params: "big=1000 n=#", Values: []int{3, 4, 6, 10, 16, 25, 40}}}},
		{"Multicut on trees", "2", "scale", []Ladder{bigLadder("tight-multicut", "")}},
	}
)

// Tight returns the ladders of all the tight families.
func Tight() []Ladder {
	var ladders []Ladder
	for _, f := range Families {
		ladders = append(ladders, f.Ladders...)
	}
	return slices.Concat(ladders, NegativeChains, Found)
}

// Seed gives each seed of a study its own block of instances.
func Seed(seed uint64, index int) uint64 {
	const block = 1000
	return seed*block + uint64(index)
}
