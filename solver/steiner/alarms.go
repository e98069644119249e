package steiner

import (
	"pdcover/solver/internal/heap"
)

// setAlarm makes c look at edge e again once it has grown by share.
func (m *moats[T]) setAlarm(c, e int32, share T) {
	if m.components[c].alarms.Push(heap.Item[T]{Key: m.clock(c).Add(share), Index: e, Tag: m.version[e]}) {
		m.schedule(c)
	}
}

// nextAlarm returns the event that c must have in the queue, if any.
func (m *moats[T]) nextAlarm(c int32) (heap.Item[T], bool) {
	own := &m.components[c]
	if own.open == 0 || len(own.alarms) == 0 {
		return heap.Item[T]{}, false
	}
	first := own.alarms[0]
	return heap.Item[T]{Key: first.Key.Sub(own.clock).Add(own.since), Index: first.Index, Tag: c}, true
}

// schedule puts the first alarm of c that still matters in the queue.
func (m *moats[T]) schedule(c int32) {
	for own := &m.components[c]; own.open > 0 && len(own.alarms) > 0 && !m.matters(own.alarms[0]); {
		own.alarms.Pop()
	}
	if next, ok := m.nextAlarm(c); ok {
		m.queue.Push(next)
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
