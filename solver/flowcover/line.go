package flowcover

import (
	"iter"
	"slices"

	"pdcover/rat"
	"pdcover/solver/internal/csr"
)

// line is all paths laid end to end, so that every item is one span of positions.
// An edge has a position for each path through it.
type line struct {
	start []int32 // the first position of each path
	edges []int32 // the edge at each position
}

// span is the positions from one to another, both included.
type span struct{ from, to int32 }

func (s span) has(position int32) bool { return uint32(position-s.from) <= uint32(s.to-s.from) }

func (s span) meets(t span) bool { return (s.to-t.from)|(t.to-s.from) >= 0 }

func (s span) union(t span) span { return span{min(s.from, t.from), max(s.to, t.to)} }

func (p *Problem) line() line {
	l := line{start: make([]int32, len(p.Paths)), edges: slices.Concat(p.Paths...)}
	for i := 1; i < len(p.Paths); i++ {
		l.start[i] = l.start[i-1] + int32(len(p.Paths[i-1]))
	}
	return l
}

func (l *line) span(it Item) span { return span{l.start[it.Path] + it.From, l.start[it.Path] + it.To} }

// positions lists the positions of each of m edges.
func (l *line) positions(m int) csr.Lists {
	return csr.Group(m, func(add func(edge, position int32)) {
		for position, edge := range l.edges {
			add(edge, int32(position))
		}
	})
}

// classify gives two of m edges the same class if and only if they are in the same
// groups. Classes are below the returned bound, and 0 is that of edges in no group.
func classify(m int, groups iter.Seq[[]int32]) (class []int32, classes int) {
	class = make([]int32, m)
	splitTo := []int32{0} // where the edges of each class went, in the latest group to hold one
	for group := range groups {
		older := int32(len(splitTo))
		for _, edge := range group {
			if splitTo[class[edge]] < older {
				splitTo[class[edge]] = int32(len(splitTo))
				splitTo = append(splitTo, 0)
			}
			class[edge] = splitTo[class[edge]]
		}
	}
	return class, len(splitTo)
}

// mergeEquivalent lets one edge stand for all that no end of an item tells apart. Such
// edges have the same items, so only those with the largest demand are ever raised, and
// their rows are the same inequality. It returns the demands with those of the others
// set to 0, and each edge's multiplicity: the number of those rows that it stands for.
func (p *Problem) mergeEquivalent(l line) (demand []rat.Rat, multiplicity []int32) {
	cut := make([]bool, len(l.edges)+1)
	for _, it := range p.Items {
		at := l.span(it)
		cut[at.from], cut[at.to+1] = true, true
	}
	for _, start := range l.start {
		cut[start] = true
	}
	class, classes := classify(len(p.Demand), func(yield func([]int32) bool) {
		for from, end := 0, 1; end <= len(l.edges); end++ {
			if end == len(l.edges) || cut[end] {
				if !yield(l.edges[from:end]) {
					return
				}
				from = end
			}
		}
	})
	leader := slices.Repeat([]int32{none}, classes)
	demand = make([]rat.Rat, len(class))
	multiplicity = make([]int32, len(class))
	for edge, d := range p.Demand {
		switch lead := &leader[class[edge]]; {
		case *lead == none || demand[*lead].Less(d):
			if *lead != none {
				demand[*lead] = rat.Rat{}
			}
			*lead = int32(edge)
			demand[edge] = d
			multiplicity[edge] = 1
		case demand[*lead].Equal(d):
			multiplicity[*lead]++
		}
	}
	return demand, multiplicity
}
