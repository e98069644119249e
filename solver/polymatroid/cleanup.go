package polymatroid

import (
	"context"
	"slices"

	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/internal/csr"
	"pdcover/solver/internal/number"
)

// Cleanup lowers each chosen element, last first, as far as all functions allow.
//
// One function with integer ranks leaves nothing to lower. For other [Terms] it keeps
// each term's value shared out among its elements, and moves an element's shares away
// along augmenting paths. Those searches are short on sparse terms, but each may read
// the whole network. With an oracle it takes one submodular minimisation for each
// chosen element and function.
func (p *Problem) Cleanup(run *solver.Run) []rat.Rat {
	x := slices.Clone(run.X)
	switch {
	case len(p.Ranks) <= 1 && p.integerTyped():
	case p.allPlain():
		clear(x)
		p.lowerTerms(run.Order, x)
	default:
		for _, e := range slices.Backward(run.Order) {
			x[e] = rat.Rat{}
			for _, r := range p.Ranks {
				// Only a set that holds e can now be short, and only a context can fail.
				s, _ := worstSet(context.Background(), r, x)
				x[e] = x[e].Add(s.lack.Ceil())
			}
		}
	}
	return x
}

// lowerTerms gives each element of order, last first, the least value from its x up
// that leaves a solution if the earlier ones take any amount. The others stay 0.
func (p *Problem) lowerTerms(order []int32, x []rat.Rat) {
	// Numbered by step, and without the unchosen, the elements are read in sequence.
	step := slices.Repeat([]int32{-1}, len(p.Cost))
	for k, e := range order {
		step[e] = int32(k)
	}
	if g := relabelledNetwork(len(order), p.Ranks, step); number.ExactSums(g.value) {
		lower[number.Float](g, order, x) // floats hold all the sums exactly
	} else {
		lower[rat.Rat](g, order, x)
	}
}

// sharing is a way to share out each term's value among its slots.
type sharing[T number.Number[T]] struct {
	*network
	ofTerm csr.Lists
	node   []int32 // of each slot
	share  []T     // of each slot
	spare  []T     // of each node: its element's x, less its shares

	// mark is closed for a node that can never again pass on a share, and else the
	// last search that reached it. Searches are numbered from 1.
	mark    []int
	search  int
	reached []hop
}

const closed = -1

// hop moves a share between two slots of a term. It continues the hop at index parent.
type hop struct{ from, to, parent int32 }

// lower is lowerTerms. Element k of the network is order[k].
func lower[T number.Number[T]](g *network, order []int32, x []rat.Rat) {
	s := &sharing[T]{network: g, share: make([]T, len(g.terms.Items)), spare: make([]T, len(g.element)), mark: make([]int, len(g.element))}
	s.ofTerm, s.node = g.slots()
	// At first each term is with the first of its elements to be chosen. From here on,
	// shares move only to later elements, so an earlier one's spare is never read.
	load := make([]T, len(g.element))
	given := make([]bool, len(g.value))
	for slot, t := range g.terms.Items {
		if v := s.node[slot]; !given[t] {
			given[t] = true
			s.share[slot] = number.From[T](g.value[t])
			load[v] = load[v].Add(s.share[slot])
		}
	}
	var nodes []int32
	for k, e := range slices.Backward(order) {
		nodes = nodes[:0]
		for v := g.first[k]; v < g.first[k+1]; v++ {
			nodes = append(nodes, v)
		}
		// The heaviest node usually decides x, and the others then need no search.
		slices.SortFunc(nodes, func(u, v int32) int { return load[v].Cmp(load[u]) })
		copies := x[e]
		level := number.From[T](copies)
		for _, v := range nodes {
			if excess := load[v].Sub(level); excess.Sign() > 0 {
				load[v] = level.Add(s.relieve(v, excess))
				copies = number.ToRat(load[v]).Ceil()
				level = number.From[T](copies)
			}
		}
		for _, v := range nodes {
			s.spare[v] = level.Sub(load[v])
		}
		x[e] = copies
	}
}

// relieve moves up to excess away from node v, and returns how much of it stays.
func (s *sharing[T]) relieve(v int32, excess T) T {
	for slot := s.terms.Start[v]; slot < s.terms.Start[v+1]; slot++ {
		for excess.Sign() > 0 && s.share[slot].Sign() > 0 && s.findSpare(v, slot) {
			last := int32(len(s.reached) - 1)
			end := s.node[s.reached[last].to]
			amount := number.Min(excess, s.spare[end])
			for i := last; i >= 0; i = s.reached[i].parent {
				amount = number.Min(amount, s.share[s.reached[i].from])
			}
			for i := last; i >= 0; i = s.reached[i].parent {
				h := s.reached[i]
				s.share[h.from], s.share[h.to] = s.share[h.from].Sub(amount), s.share[h.to].Add(amount)
			}
			excess = excess.Sub(amount)
			s.spare[end] = s.spare[end].Sub(amount)
		}
	}
	return excess
}

// findSpare searches breadth first for a way to pass the share of a slot of node v on
// to a node with spare. If there is one, it ends with the last hop in s.reached.
func (s *sharing[T]) findSpare(v, start int32) bool {
	s.search = s.search + 1
	s.reached = s.reached[:0]
	metV := false
	spread := func(from, parent int32) bool {
		for _, to := range s.ofTerm.At(s.terms.Items[from]) {
			switch u := s.node[to]; {
			case u == v:
				metV = metV || from != start
			case s.mark[u] != closed && s.mark[u] != s.search:
				s.mark[u] = s.search
				s.reached = append(s.reached, hop{from, to, parent})
				if s.spare[u].Sign() > 0 {
					return true
				}
			}
		}
		return false
	}
	if spread(start, -1) {
		return true
	}
	for i := int32(0); int(i) < len(s.reached); i++ {
		u := s.node[s.reached[i].to]
		for slot := s.terms.Start[u]; slot < s.terms.Start[u+1]; slot++ {
			if s.share[slot].Sign() > 0 && spread(slot, i) {
				return true
			}
		}
	}
	// The nodes reached are full, and can pass shares only to each other or back to v.
	for i := 0; !metV && i < len(s.reached); i++ {
		s.mark[s.node[s.reached[i].to]] = closed
	}
	return false
}
