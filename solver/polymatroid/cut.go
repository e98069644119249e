package polymatroid

import (
	"context"
	"slices"

	"pdcover/internal/unionfind"
	"pdcover/rat"
	"pdcover/solver/internal/maxflow"
	"pdcover/solver/internal/number"
)

// termShortfalls returns the connected parts of the smallest set that maximises
// r(S) − x(S), for each rank that is a sum of non-negative terms. There are none if x is
// feasible. r(∅) must be 0.
//
// That set is the source side of a minimum cut between the terms and the nodes. First
// it peels off each node that can take all its remaining terms, since a set loses
// nothing by leaving it out. On a vertex of the polyhedron that leaves nothing, and the
// time is linear.
func termShortfalls(ctx context.Context, ranks []Rank, x []rat.Rat) ([]shortfall, error) {
	lists := make([]Terms, len(ranks))
	whole := number.ExactSums(x)
	for k, r := range ranks {
		if ts, ok := plain(r); ok {
			var total float64
			for i := range ts {
				total += ts[i].Value.Float64() * float64(len(ts[i].Set))
			}
			lists[k] = ts
			whole = whole && total < number.MaxInteger && integerTyped(ts)
		}
	}
	if whole { // floats hold all the sums exactly
		return minimumCut[number.Float](ctx, newNetwork(len(x), sweep[number.Float](lists, x)), x)
	}
	return minimumCut[rat.Rat](ctx, newNetwork(len(x), sweep[rat.Rat](lists, x)), x)
}

// sweep returns the terms that are left after peeling in passes over the lists, for as
// long as a pass removes a good share. That is several times as fast as following the
// network from node to node, which only long chains need. A repeated member counts
// twice here, which can only keep more terms.
func sweep[T number.Number[T]](lists []Terms, x []rat.Rat) []Rank {
	const goodShare = 16 // one term in so many
	ranks := make([]Rank, len(lists))
	excess := make([]T, len(x))
	for k, ts := range lists {
		// Going through all of x for each function would be quadratic in sparse cases.
		if len(ts) < len(x)/goodShare {
			ranks[k] = ts
			continue
		}
		for e, v := range x {
			excess[e] = number.From[T](v.Neg())
		}
		left := make([]int32, len(ts))
		add := func(t *Term, value T) {
			for _, e := range t.Set {
				excess[e] = excess[e].Add(value)
			}
		}
		for i := range ts {
			left[i] = int32(i)
			add(&ts[i], number.From[T](ts[i].Value))
		}
		for before := 2*len(left) + 1; before-len(left) > before/goodShare; {
			before = len(left)
			left = slices.DeleteFunc(left, func(i int32) bool {
				served := slices.ContainsFunc(ts[i].Set, func(e int32) bool { return excess[e].Sign() <= 0 })
				if served {
					add(&ts[i], number.From[T](ts[i].Value.Neg()))
				}
				return served
			})
		}
		rest := make(Terms, len(left))
		for i, t := range left {
			rest[i] = ts[t]
		}
		ranks[k] = rest
	}
	return ranks
}

func minimumCut[T number.Number[T]](ctx context.Context, g *network, x []rat.Rat) ([]shortfall, error) {
	ofTerm, node := g.slots()
	value := number.Convert[T](g.value)
	excess := make([]T, len(g.element)) // of a node's remaining terms over its x
	var peeled []int32
	for v, e := range g.element {
		excess[v] = number.From[T](x[e].Neg())
		for _, t := range g.terms.At(int32(v)) {
			excess[v] = excess[v].Add(value[t])
		}
		if excess[v].Sign() <= 0 {
			peeled = append(peeled, int32(v))
		}
	}
	served := make([]bool, len(value))
	for i := 0; i < len(peeled); i++ {
		for _, t := range g.terms.At(peeled[i]) {
			if served[t] {
				continue
			}
			served[t] = true
			for _, slot := range ofTerm.At(t) {
				if v := node[slot]; excess[v].Sign() > 0 {
					if excess[v] = excess[v].Sub(value[t]); excess[v].Sign() <= 0 {
						peeled = append(peeled, v)
					}
				}
			}
		}
	}

	// The flow network has a source, a sink, and the nodes and terms that remain.
	const source, sink = 0, 1
	vertex := make([]int32, len(excess))
	vertices := int32(2)
	var nodes, terms []int32
	for v := range int32(len(excess)) {
		if excess[v].Sign() > 0 {
			vertex[v] = vertices
			vertices = vertices + 1
			nodes = append(nodes, v)
		}
	}
	var total, zero T
	for t := range int32(len(value)) {
		if !served[t] {
			total = total.Add(value[t])
			terms = append(terms, t)
		}
	}
	flow := maxflow.New[T](int(vertices) + len(terms))
	for _, v := range nodes {
		flow.Add(vertex[v], sink, number.From[T](x[g.element[v]]), zero)
	}
	for i, t := range terms {
		flow.Add(source, vertices+int32(i), value[t], zero)
		for _, slot := range ofTerm.At(t) {
			flow.Add(vertices+int32(i), vertex[node[slot]], total, zero)
		}
	}
	if sent, err := flow.Push(ctx, source, sink, total); err != nil || sent.Cmp(total) == 0 {
		return nil, err
	}

	inside := flow.SourceSide(source)
	parts := unionfind.New(len(excess))
	gain := make([]rat.Rat, len(excess))
	for i, t := range terms {
		if slots := ofTerm.At(t); inside[vertices+int32(i)] {
			gain[node[slots[0]]] = gain[node[slots[0]]].Add(g.value[t])
			for _, slot := range slots[1:] {
				parts.Union(node[slots[0]], node[slot])
			}
		}
	}
	var found []shortfall
	index := map[int32]int{}
	for _, v := range slices.DeleteFunc(nodes, func(v int32) bool { return !inside[vertex[v]] }) {
		i, seen := index[parts.Find(v)]
		if !seen {
			i = len(found)
			index[parts.Find(v)] = i
			found = append(found, shortfall{system: int(g.system[v])})
		}
		s := &found[i]
		s.elements = append(s.elements, g.element[v])
		s.lack = s.lack.Add(gain[v]).Sub(x[g.element[v]])
	}
	return found, nil
}
