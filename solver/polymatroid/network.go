package polymatroid

import (
	"slices"

	"pdcover/rat"
	"pdcover/solver/internal/csr"
)

// network is the incidence structure of the ranks that are sums of non-negative terms.
//
// A node is an element within one rank function, and a slot is a node within one
// term. x is feasible exactly if each term's value can be shared out among its slots
// so that no node gets more than its element's x (Hall's theorem).
type network struct {
	value []rat.Rat // of each term; terms of value 0 are left out
	// terms lists each node's terms. A slot is an index into terms.Items.
	terms csr.Lists
	// The nodes of element e are first[e] to first[e+1]−1, by increasing system.
	first           []int32
	element, system []int32 // of each node
}

func newNetwork(n int, ranks []Rank) *network { return relabelledNetwork(n, ranks, nil) }

// relabelledNetwork gives element e the number label[e], and leaves it out if that is
// negative. With no labels, it keeps its number.
func relabelledNetwork(n int, ranks []Rank, label []int32) *network {
	g := &network{first: make([]int32, n+1)}
	lists := make([]Terms, len(ranks))
	ends := make([]int32, len(ranks)) // the number of terms up to each system
	count := 0
	for k, r := range ranks {
		if ts, ok := plain(r); ok {
			lists[k], count = ts, count+len(ts)
		}
	}
	g.value = make([]rat.Rat, 0, count)
	for k, ts := range lists {
		for _, t := range ts {
			if !t.Value.IsZero() {
				g.value = append(g.value, t.Value)
			}
		}
		ends[k] = int32(len(g.value))
	}
	byElement := csr.Group(n, func(add func(key, item int32)) {
		var id int32
		for _, ts := range lists {
			for i := range ts {
				if t := &ts[i]; !t.Value.IsZero() {
					for _, e := range t.Set {
						if label != nil {
							e = label[e]
						}
						if e >= 0 {
							add(e, id)
						}
					}
					id++
				}
			}
		}
	})
	// Split each element's list by system, and drop repeats, in place.
	most := min(len(byElement.Items), n*len(ranks))
	g.terms = csr.Lists{Start: make([]int32, 0, most+1), Items: byElement.Items[:0]}
	g.element = make([]int32, 0, most)
	g.system = make([]int32, 0, most)
	for e := range int32(n) {
		end, last := int32(0), int32(-1)
		for _, t := range byElement.At(e) {
			if t >= end {
				k, _ := slices.BinarySearch(ends, t+1)
				end = ends[k]
				g.terms.Start = append(g.terms.Start, int32(len(g.terms.Items)))
				g.element = append(g.element, e)
				g.system = append(g.system, int32(k))
			}
			if t != last {
				g.terms.Items = append(g.terms.Items, t)
				last = t
			}
		}
		g.first[e+1] = int32(len(g.element))
	}
	g.terms.Start = append(g.terms.Start, int32(len(g.terms.Items)))
	return g
}

// slots returns each term's slots, and each slot's node.
func (g *network) slots() (ofTerm csr.Lists, node []int32) {
	node = make([]int32, len(g.terms.Items))
	for v := range int32(len(g.element)) {
		for slot := g.terms.Start[v]; slot < g.terms.Start[v+1]; slot++ {
			node[slot] = v
		}
	}
	return csr.Group(len(g.value), func(add func(key, item int32)) {
		for slot, t := range g.terms.Items {
			add(t, int32(slot))
		}
	}), node
}
