package steiner

import (
	"pdcover/solver/internal/calendar"
	"pdcover/solver/internal/graph"
	"pdcover/solver/internal/heap"
	"pdcover/solver/internal/prefetch"
)

// prefetch reads what the events will need, in passes of which each finds the
// addresses for the next.
func (m *moats[T]) prefetch(events []heap.Item[T]) {
	var ends, cells [2 * calendar.Lookahead]int32
	var fresh [2 * calendar.Lookahead][]graph.Arc
	sum := 0
	n := 2 * len(events)
	unreached := 0
	for i, due := range events {
		ends[2*i], ends[2*i+1] = m.ends[due.Index][0], m.ends[due.Index][1]
		sum += m.cost[due.Index].Sign()
	}
	for i, v := range ends[:n] {
		cells[i] = m.vertices[v].cell
	}
	for i, cell := range cells[:n] {
		if cell == graph.None {
			fresh[unreached] = m.edges.At(ends[i])
			unreached++
		}
	}
	for i, cell := range cells[:n] {
		cells[i] = m.cells[max(cell, 0)].component
	}
	for _, c := range cells[:n] {
		sum += int(m.components[c].open)
	}
	for _, arcs := range fresh[:unreached] {
		sum += int(arcs[0].To)
	}
	for _, arcs := range fresh[:unreached] {
		for _, arc := range arcs[:min(len(arcs), calendar.Lookahead)] {
			sum += int(m.vertices[arc.To].cell) + m.cost[arc.Link].Sign()
		}
	}
	prefetch.Keep(sum)
}
