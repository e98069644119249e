package multicut

import (
	"pdcover/solver/internal/calendar"
	"pdcover/solver/internal/heap"
	"pdcover/solver/internal/prefetch"
)

// prefetch reads what the events will need.
func (s *sweep[T]) prefetch(events []heap.Item[T]) {
	sum := 0
	for _, due := range events {
		sum += int(s.nodes[due.Tag].end+s.loads[due.Tag].growing+s.below[due.Index]) + int(s.tightest[due.Tag].edge)
	}
	for _, due := range events {
		v := s.below[due.Index]
		sum += int(s.Size[v] + s.node(v) + s.ends[s.nodes[due.Tag].first].partner)
	}
	for _, due := range events {
		ends := s.endsAt(due.Tag)
		for _, end := range ends[:min(len(ends), calendar.Lookahead)] {
			sum += int(s.loads[s.node(end.partner)].growing)
		}
	}
	prefetch.Keep(sum)
}
