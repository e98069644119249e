package flowcover

import (
	"slices"

	"pdcover/solver/internal/number"
)

// maxListed is the most positions that an activeSet keeps in a plain list. Most phases
// have only a few, which a list serves faster than the tree.
const maxListed = 8

// activeSet holds the positions of the active edges, each with its edge's multiplicity.
// A phase adds all of them before it removes any.
type activeSet[T number.Number[T]] struct {
	size   int
	hull   span // holds every position added in this phase
	inTree bool // the phase uses the tree, and not the list
	list   []activeEdge[T]
	tree   sums[T]

	part      *activeSet[T] // scratch space of within
	positions []int32
}

type activeEdge[T any] struct {
	position     int32
	multiplicity T
}

func (a *activeSet[T]) add(position int32, multiplicity T) {
	if a.size == 0 {
		a.hull = span{position, position}
		a.inTree = false
	}
	a.size++
	a.hull = a.hull.union(span{position, position})
	a.list = append(a.list, activeEdge[T]{position, multiplicity})
	if a.size > maxListed {
		for _, edge := range a.list {
			a.tree.set(edge.position, edge.multiplicity)
		}
		a.list = a.list[:0]
		a.inTree = true
	}
}

func (a *activeSet[T]) remove(position int32) {
	a.size--
	if a.inTree {
		var zero T
		a.tree.set(position, zero)
	} else {
		a.list = slices.DeleteFunc(a.list, func(edge activeEdge[T]) bool { return edge.position == position })
	}
}

// count returns the number of active edges in a span, and whether there are any.
func (a *activeSet[T]) count(at span) (edges T, some bool) {
	if a.inTree {
		edges = a.tree.over(at)
		return edges, edges.Sign() > 0
	}
	for i := range a.list {
		switch edge := &a.list[i]; {
		case !at.has(edge.position):
		case some:
			edges = edges.Add(edge.multiplicity)
		default:
			edges, some = edge.multiplicity, true
		}
	}
	return edges, some
}

// within returns a set that agrees with a within a span, and is a list if it can be,
// which saves an eighth of the time on flow-equal. It is valid until the next call.
func (a *activeSet[T]) within(at span) *activeSet[T] {
	if !a.inTree || a.tree.over(at).Float64() > maxListed {
		return a
	}
	if a.part == nil {
		a.part = &activeSet[T]{}
	}
	a.part.size = 0
	a.part.list = a.part.list[:0]
	a.positions = a.tree.appendPositive(a.positions[:0], at)
	for _, position := range a.positions {
		a.part.add(position, a.tree.at(position))
	}
	return a.part
}

// appendWithin appends the active positions in a span.
func (a *activeSet[T]) appendWithin(found []int32, at span) []int32 {
	if a.inTree {
		return a.tree.appendPositive(found, at)
	}
	for _, edge := range a.list {
		if at.has(edge.position) {
			found = append(found, edge.position)
		}
	}
	return found
}
