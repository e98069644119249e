package program

import (
	"pdcover/solver/internal/calendar"
	"pdcover/solver/internal/heap"
	"pdcover/solver/internal/prefetch"
)

// prefetchRow reads the elements of a row, and where their columns are.
func (g *greedy[T]) prefetchRow(row int32) {
	sum := 0
	for _, in := range g.rows.at(row) {
		sum += int(g.elements[in.index].phase + g.residual.columns.start[in.index])
	}
	prefetch.Keep(sum)
}

// prefetchDue reads the elements that come next in a large phase, and their columns.
func (g *greedy[T]) prefetchDue(due []heap.Item[T]) {
	if len(g.watched) < calendar.Batch {
		return
	}
	sum := 0
	for _, item := range due {
		sum += int(g.elements[item.Index].phase + g.residual.columns.at(item.Index)[0].index)
	}
	prefetch.Keep(sum)
}

// prefetchAlarms reads an element's place in each tournament, and the node above it.
func (g *greedy[T]) prefetchAlarms(e int32) {
	sum := 0
	for _, in := range g.inLongRows(e) {
		t := &g.long[in.row].alarms
		sum += int(t.items[in.position].Tag + t.nodes[t.leaf(in.position)].Tag)
	}
	prefetch.Keep(sum)
}
