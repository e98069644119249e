package steiner

import (
	"context"
	"math/bits"
	"slices"

	"pdcover/solver/internal/fixed"
	"pdcover/solver/internal/graph"
)

// subtrees is the table of Dreyfus and Wagner: for each set of terminals and each
// vertex, the cheapest tree that holds both. The sets are bit masks, and leave out
// the last terminal, which can stand as the vertex.
type subtrees[T fixed.Number[T]] struct {
	*graph.Graph
	terminals []int32
	cost      [][]T
	// via is the tree's only edge at the vertex, or ^part if the tree is the union
	// of those for part and for the rest of the set. It is ^0 for a lone terminal.
	via [][]int32
}

// dreyfusWagner marks the edges of an optimal forest, in O(3ᵏ·n + 2ᵏ·m log m) time
// for k terminals. It departs from the original in two ways: a search from many
// sources replaces the table of all distances, and a second dynamic program
// divides the groups of terminals among the trees of a forest.
func dreyfusWagner[T fixed.Number[T]](ctx context.Context, g *graph.Graph, cost []T, groups [][]int32) ([]bool, error) {
	t := &subtrees[T]{Graph: g, terminals: slices.Concat(groups...)}
	if err := t.fill(ctx, newSearch(g, cost)); err != nil {
		return nil, err
	}
	// For each set of groups: its terminals, the cost of its best forest, and the
	// groups in that forest's first tree.
	all := 1<<len(groups) - 1
	members, least, first := make([]int, all+1), make([]T, all+1), make([]int, all+1)
	offset := 0
	for i, group := range groups {
		members[1<<i] = (1<<len(group) - 1) << offset
		offset += len(group)
	}
	for set := 1; set <= all; set++ {
		lowest := set & -set
		members[set] = members[lowest] | members[set^lowest]
		for part := set; part > 0; part = (part - 1) & set {
			rest, v := t.entry(members[part])
			if total := t.cost[rest][v].Add(least[set^part]); part == set || total.Cmp(least[set]) < 0 {
				least[set], first[set] = total, part
			}
		}
	}
	taken := make([]bool, len(cost))
	for set := all; set > 0; set ^= first[set] {
		rest, v := t.entry(members[first[set]])
		t.mark(rest, v, taken)
	}
	return taken, nil
}

// entry returns where the table has the tree for two or more terminals.
func (t *subtrees[T]) entry(set int) (rest int, v int32) {
	last := bits.Len(uint(set)) - 1
	return set ^ 1<<last, t.terminals[last]
}

func (t *subtrees[T]) fill(ctx context.Context, s *search[T]) error {
	sets := 1 << (len(t.terminals) - 1)
	t.cost, t.via = make([][]T, sets), make([][]int32, sets)
	for set := 1; set < sets; set++ {
		best, via := s.unreached(), make([]int32, t.Len())
		t.cost[set], t.via[set] = best, via
		others := set & (set - 1)
		if others == 0 {
			v := t.terminals[bits.TrailingZeros(uint(set))]
			best[v], via[v] = fixed.Count[T](0), ^0
		}
		for part := others; part > 0; part = (part - 1) & others {
			if err := ctx.Err(); err != nil {
				return err
			}
			left, right := t.cost[part], t.cost[set^part]
			for v := range best {
				if total := left[v].Add(right[v]); total.Cmp(best[v]) < 0 {
					best[v], via[v] = total, ^int32(part)
				}
			}
		}
		if err := s.extend(ctx, best, via); err != nil {
			return err
		}
	}
	return nil
}

// extend lowers each distance to what a path from another vertex gives.
func (s *search[T]) extend(ctx context.Context, distance []T, via []int32) error {
	s.distance, s.via, s.touched = distance, via, s.touched[:0]
	for v, d := range distance {
		if d.Cmp(s.infinity) < 0 {
			s.offer(int32(v), d, via[v])
		}
	}
	for step := 0; ; step++ {
		if step%pollEvery == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		if _, more := s.next(); !more {
			return nil
		}
	}
}

// mark marks the edges of the tree for a set and a vertex.
func (t *subtrees[T]) mark(set int, v int32, taken []bool) {
	for e := t.via[set][v]; e >= 0; e = t.via[set][v] {
		taken[e], v = true, otherEnd(t.Graph, e, v)
	}
	if part := int(^t.via[set][v]); part != 0 {
		t.mark(part, v, taken)
		t.mark(set^part, v, taken)
	}
}
