package program

import "pdcover/solver/internal/prefetch"

// prefetchRow reads the elements of a row, and where their columns are.
func (g *greedy[T]) prefetchRow(row int32) {
	sum := 0
	for _, in := range g.rows.at(row) {
		sum += int(g.elements[in.index].phase + g.residual.columns.start[in.index])
	}
	prefetch.Keep(sum)
}

// prefetchAlarms reads the lowest levels of the tournaments that hold an element's
// alarms. The higher ones stay in the cache.
func (g *greedy[T]) prefetchAlarms(e int32) {
	const uncachedLevels = 6
	sum := 0
	for _, in := range g.inLongRows(e) {
		t := g.long[in.row].alarms
		for level := range uncachedLevels {
			sum += int(t[(len(t)/2+int(in.position))>>level].Tag)
		}
	}
	prefetch.Keep(sum)
}
