package claims

import (
	"cmp"
	"fmt"

	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/explicit"
	"pdcover/solver/steiner"
)

// applications returns the rows of Table 1.
func applications() []statement {
	row := func(number int, id string, on pool, text string) statement {
		return statement{id: id, source: fmt.Sprint("Application ", number), text: text, on: on, then: tableFactor, command: "solve -opt"}
	}
	repair := func(s statement, of string, given func(*trial) bool) statement {
		s.repairs, s.given = of, given
		return s
	}
	single := func(t *trial) bool { return len(t.view.Systems) == 1 }
	return []statement{
		{
			id: "polymatroid-fractional", source: "Application 1", on: integerRanks | fractionalRanks, cause: causeRounding,
			text:    "The greedy is optimal on a contra-polymatroid with any ranks",
			given:   single,
			then:    func(t *trial) string { return t.approximates(t.solution(), one) },
			command: "solve -opt",
		},
		repair(row(1, "polymatroid-repaired", integerRanks, "The greedy is optimal on a contra-polymatroid with integer ranks"),
			"polymatroid-fractional", single),
		row(2, "knapsack-cover", knapsacks, "Knapsack cover has the factor 2, also with copies, convex costs and concave weights"),
		row(3, "subset-cover", covers, "Subset cover has the factor max |Tᵢ|"),
		{
			id: "intersection-fractional", source: "Application 4", on: integerRanks | fractionalRanks, cause: causeRounding,
			text:    "The intersection of p contra-polymatroids with any ranks has the factor p",
			then:    func(t *trial) string { return t.approximates(t.cleaned(), count(len(t.view.Systems))) },
			command: "solve -cleanup -opt",
		},
		repair(row(4, "intersection-repaired", integerRanks, "The intersection of p contra-polymatroids with integer ranks has the factor p"),
			"intersection-fractional", nil),
		row(5, "flow-cover", flows, "Flow cover on k lines has the factor 4k"),
		row(6, "precedence-knapsack", precedences, "Knapsack cover with precedences of width w has the factor w, also with several demands"),
		{
			id: "steiner-printed-components", source: "proof of Application 7", on: printedForests, cause: causeComponents,
			text:    "The generalized Steiner tree has the factor 2 if a component is active only while it holds no complete pair",
			then:    func(t *trial) string { return t.approximates(t.solution(), rat.Int(2)) },
			command: "solve -opt",
		},
		repair(row(7, "steiner-repaired", forests, "The generalized Steiner tree has the factor 2 if a component is active while it separates a pair"),
			"steiner-printed-components", nil),
		row(8, "tree-multicut", multicuts, "Multicut on trees has the factor 2"),
	}
}

// tableFactor is the conclusion of an application: the answer is feasible and
// within the factor of Table 1, and that factor follows from the theorem, whose
// parameters are measured on the view.
func tableFactor(t *trial) string {
	factor := t.problem.Guarantee().Factor
	if factor == nil {
		return "the application states no factor"
	}
	bound := t.params().SingleBound()
	if t.view.Product {
		if !covered(t) {
			return solver.ErrNoWitnessCover.Error()
		}
		bound = t.params().ProductBound(*t.k())
	}
	return cmp.Or(feasibleOutput(t), t.within(*factor), atMost("the theorem's bound", bound, "the factor", *factor))
}

// printedSteiner returns the product system of Application 7 as its proof orders
// it. There is a system for each cut that separates a pair, and a cut comes first if
// one side is a component that separates a pair and holds none whole. The vertices
// are numbered from 0, and are few.
func printedSteiner(p *steiner.Problem) solver.Problem {
	vertices := 0
	for _, links := range [][][2]int{p.Edges, p.Pairs} {
		for _, ends := range links {
			vertices = max(vertices, ends[0]+1, ends[1]+1)
		}
	}
	// linksWith returns the links that have the given number of ends in a side.
	linksWith := func(ends int, links [][2]int, side int) (found solver.Set) {
		for i, link := range links {
			if side>>link[0]&1+side>>link[1]&1 == ends {
				found = found.With(i)
			}
		}
		return found
	}
	active := func(side int, unchosen solver.Set) bool {
		reached := side & -side
		for range vertices {
			for e := range linksWith(1, p.Edges, reached).Minus(unchosen).All() {
				reached |= 1<<p.Edges[e][0] | 1<<p.Edges[e][1]
			}
		}
		return reached == side && linksWith(2, p.Pairs, side).Len() == 0
	}
	v := &solver.View{Cost: p.Cost, Product: true}
	var sides []int
	everything := 1<<vertices - 1
	for side := range everything/2 + 1 { // one side of each cut
		if linksWith(1, p.Pairs, side).Len() > 0 {
			sides = append(sides, side)
			v.Systems = append(v.Systems, solver.Hit(linksWith(1, p.Edges, side)))
		}
	}
	v.Priority = func(u int, unchosen solver.Set) int {
		if active(sides[u], unchosen) || active(everything&^sides[u], unchosen) {
			return 1
		}
		return 0
	}
	return &explicit.Oracle{Of: v}
}
