package steiner

import (
	"pdcover/solver/internal/fixed"
	"pdcover/solver/internal/graph"
	"pdcover/solver/internal/heap"
)

// setAlarm makes c look at edge e again once it has grown by share.
func (m *moats[T]) setAlarm(c, e int32, share T) {
	if m.components[c].alarms.Push(heap.Item[T]{Key: m.clock(c).Add(share), Index: e, Tag: m.version[e]}) {
		m.schedule(c)
	}
}

// nextAlarm returns the event that c must have on the agenda, if any.
func (m *moats[T]) nextAlarm(c int32) (heap.Item[T], bool) {
	own := &m.components[c]
	if own.open == 0 || len(own.alarms) == 0 {
		return heap.Item[T]{}, false
	}
	first := own.alarms[0]
	return heap.Item[T]{Key: first.Key.Sub(own.clock).Add(own.since), Index: first.Index, Tag: c}, true
}

// schedule puts the first alarm of c that still matters on the agenda.
func (m *moats[T]) schedule(c int32) {
	for own := &m.components[c]; own.open > 0 && len(own.alarms) > 0 && !m.matters(own.alarms[0]); {
		own.alarms.Pop()
	}
	if next, ok := m.nextAlarm(c); ok {
		m.agenda.Push(next)
	}
}

// matters reports whether an alarm is current and its edge leaves a component.
func (m *moats[T]) matters(alarm heap.Item[T]) bool {
	if alarm.Tag != m.version[alarm.Index] {
		return false
	}
	cu, cv := m.componentsOf(alarm.Index)
	return cu != cv
}

// preview reads what the events will need, in passes of which each finds the
// addresses for the next. It changes nothing but the running time.
func (m *moats[T]) preview(events []heap.Item[T]) {
	var ends, cells [2 * fixed.Preview]int32
	var fresh [2 * fixed.Preview][]graph.Arc
	seen, n, unreached := 0, 2*len(events), 0
	for i, due := range events {
		ends[2*i], ends[2*i+1] = m.ends[due.Index][0], m.ends[due.Index][1]
		seen += m.cost[due.Index].Sign()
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
		seen += int(m.components[c].open)
	}
	for _, arcs := range fresh[:unreached] {
		seen += int(arcs[0].To)
	}
	for _, arcs := range fresh[:unreached] {
		for _, arc := range arcs[:min(len(arcs), fixed.Preview)] {
			seen += int(m.vertices[arc.To].cell) + m.cost[arc.Link].Sign()
		}
	}
	m.seen += seen
}
