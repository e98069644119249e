package climb

import (
	"slices"

	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/flowcover"
	"pdcover/solver/knapsack"
	"pdcover/solver/multicut"
	"pdcover/solver/polymatroid"
	"pdcover/solver/precedence"
	"pdcover/solver/setcover"
	"pdcover/solver/steiner"
)

// amount is a weight or a demand. Its range keeps the finds readable, and decides
// how near they can come to a bound that is only approached.
var amount = gene{1, 40}

var applicationSpaces = []Space{
	{
		Name: "knapsack-cover", MaxN: 12, Bound: func(Size) int { return 2 },
		layout: func(s Size) layout { return layout{s.N, []gene{amount}, []gene{amount}} },
		build: func(_ Size, cost []rat.Rat, items [][]int, shared []int) solver.Problem {
			return &knapsack.Problem{Cost: cost, Weight: column(items, 0), Demand: number(shared[0])}
		},
	},
	{
		Name: "set-cover", Params: []string{"delta"}, MaxN: 16, Bound: func(s Size) int { return s.Delta },
		layout: func(s Size) layout { return layout{s.N, genes(s.Delta, gene{0, s.N + s.Delta - 2}), nil} },
		build:  buildSetCover,
		forRivals: &Space{
			layout: func(s Size) layout {
				return layout{s.N, append(genes(s.Delta, gene{0, s.N + s.Delta - 2}), gene{1, s.Delta}), nil}
			},
			build: buildSizedSets,
		},
	},
	{
		Name: "intersection", Params: []string{"k"}, MaxN: 7, Bound: func(s Size) int { return s.K },
		// Each rank has two terms. A term has a value, and a 0 or 1 in each element.
		layout: func(s Size) layout { return layout{s.N, genes(2*s.K, gene{0, 1}), genes(2*s.K, gene{0, 8})} },
		build:  buildIntersection,
	},
	{
		Name: "flow-cover", Params: []string{"k"}, MaxN: 10, Bound: func(s Size) int { return 4 * s.K },
		layout: func(s Size) layout {
			return layout{s.N, []gene{{0, 2}, {0, 2}, amount, {0, s.K - 1}}[:min(2+s.K, 4)], genes(2*s.K+1, amount)}
		},
		build: buildFlowCover,
	},
	{
		Name: "precedence-knapsack", Params: []string{"k"}, MaxN: 10, Bound: func(s Size) int { return s.K },
		layout: func(s Size) layout { return layout{s.N, []gene{amount, {0, s.N - 1}}, []gene{amount}} },
		build:  buildPrecedence,
		renumber: func(items [][]int, _ []int, e int) {
			for i, values := range items {
				if values[1] == e {
					values[1] = i
				}
				values[1] = closeGap(values[1], e)
			}
		},
	},
	{
		Name: "steiner-forest", MaxN: 13, Bound: func(Size) int { return 2 },
		layout: func(s Size) layout {
			vertex := gene{0, (s.N + 1) / 2}
			return layout{s.N, genes(2, vertex), genes(2*vertex.hi, vertex)}
		},
		build: func(_ Size, cost []rat.Rat, edges [][]int, shared []int) solver.Problem {
			p := &steiner.Problem{Cost: cost, Pairs: pairs(shared)}
			for _, ends := range edges {
				p.Edges = append(p.Edges, [2]int(ends))
			}
			return p
		},
		forRivals: &Space{
			layout: func(s Size) layout {
				vertex := gene{0, (s.N + 1) / 2}
				return layout{s.N, genes(2, vertex), genes(vertex.hi+1, gene{0, (vertex.hi + 1) / 2})}
			},
			build: buildGroups, sharedByValue: true,
		},
	},
	{
		Name: "tree-multicut", MaxN: 14, Bound: func(Size) int { return 2 },
		// Edge e joins vertex e+1 to any other; what is no tree fails validation.
		layout: func(s Size) layout { return layout{s.N, []gene{{0, s.N}}, genes(2*s.N+2, gene{0, s.N})} },
		build: func(_ Size, cost []rat.Rat, edges [][]int, shared []int) solver.Problem {
			p := &multicut.Problem{Cost: cost, Pairs: pairs(shared)}
			for e, values := range edges {
				p.Edges = append(p.Edges, [2]int{values[0], e + 1})
			}
			return p
		},
		// Dropping an edge contracts it.
		renumber: func(edges [][]int, shared []int, e int) {
			other := edges[e][0]
			contract := func(v *int) {
				if *v == e+1 {
					*v = other
				}
				*v = closeGap(*v, e+1)
			}
			for _, values := range edges {
				contract(&values[0])
			}
			for i := range shared {
				contract(&shared[i])
			}
		},
	},
}

// closeGap returns an index as it is once another, dropped, has gone.
func closeGap(index, dropped int) int {
	if index > dropped {
		return index - 1
	}
	return index
}

// buildSetCover covers whatever the sets hold, numbered as it first appears.
func buildSetCover(s Size, cost []rat.Rat, sets [][]int, _ []int) solver.Problem {
	p := &setcover.Problem{Cost: cost}
	var seen []int
	for _, values := range sets {
		set := make([]int32, s.Delta)
		for i, member := range values[:s.Delta] {
			if !slices.Contains(seen, member) {
				seen = append(seen, member)
			}
			set[i] = int32(slices.Index(seen, member))
		}
		slices.Sort(set)
		p.Sets = append(p.Sets, slices.Compact(set))
	}
	p.Elements = len(seen)
	return p
}

// buildSizedSets gives each set its first few values, as many as its last one says. It
// covers whatever the sets hold, numbered in order.
func buildSizedSets(s Size, cost []rat.Rat, sets [][]int, _ []int) solver.Problem {
	var members []int
	for _, values := range sets {
		members = append(members, values[:values[s.Delta]]...)
	}
	slices.Sort(members)
	members = slices.Compact(members)
	p := &setcover.Problem{Cost: cost, Elements: len(members)}
	for _, values := range sets {
		var set []int32
		for i, member := range members {
			if slices.Contains(values[:values[s.Delta]], member) {
				set = append(set, int32(i))
			}
		}
		p.Sets = append(p.Sets, set)
	}
	return p
}

// buildGroups joins the vertices that share a group, other than group 0. It numbers the
// vertices in use in order, and lets a loop be.
func buildGroups(_ Size, cost []rat.Rat, edges [][]int, groups []int) solver.Problem {
	var used []int
	for _, ends := range edges {
		used = append(used, ends[:2]...)
	}
	slices.Sort(used)
	used = slices.Compact(used)
	p := &steiner.Problem{Cost: cost}
	for _, ends := range edges {
		p.Edges = append(p.Edges, [2]int{slices.Index(used, ends[0]), slices.Index(used, ends[1])})
	}
	for i, v := range used {
		first := slices.IndexFunc(used, func(u int) bool { return groups[u] == groups[v] })
		if groups[v] != 0 && first != i {
			p.Pairs = append(p.Pairs, [2]int{first, i})
		}
	}
	return p
}

func buildIntersection(s Size, cost []rat.Rat, elements [][]int, values []int) solver.Problem {
	p := &polymatroid.Problem{Cost: cost}
	for k := range s.K {
		var rank polymatroid.Terms
		for t := 2 * k; t < 2*k+2; t++ {
			term := polymatroid.Term{Value: number(values[t])}
			for e, member := range elements {
				if member[t] == 1 {
					term.Set = append(term.Set, int32(e))
				}
			}
			if len(term.Set) > 0 && values[t] > 0 {
				rank = append(rank, term)
			}
		}
		p.Ranks = append(p.Ranks, rank)
	}
	return p
}

// buildFlowCover has k paths of three edges, which share the middle one. A raised
// edge is covered by one witness on each side, so longer paths add nothing.
func buildFlowCover(s Size, cost []rat.Rat, items [][]int, demands []int) solver.Problem {
	p := &flowcover.Problem{Cost: cost, Weight: column(items, 2)}
	for _, d := range demands {
		p.Demand = append(p.Demand, number(d))
	}
	for k := range int32(s.K) {
		p.Paths = append(p.Paths, []int32{2*k + min(k, 1), 1, 2*k + 2})
	}
	for _, values := range items {
		item := flowcover.Item{From: int32(min(values[0], values[1])), To: int32(max(values[0], values[1]))}
		if s.K > 1 {
			item.Path = int32(values[3])
		}
		p.Items = append(p.Items, item)
	}
	return p
}

// buildPrecedence gives each item at most one predecessor; naming itself is none.
func buildPrecedence(_ Size, cost []rat.Rat, items [][]int, shared []int) solver.Problem {
	p := &precedence.Problem{Cost: cost, Weights: [][]rat.Rat{column(items, 0)}, Demands: []rat.Rat{number(shared[0])}}
	for e, values := range items {
		if before := values[1]; before != e {
			p.Arcs = append(p.Arcs, [2]int32{int32(before), int32(e)})
		}
	}
	return p
}
