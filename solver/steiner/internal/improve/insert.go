package improve

import (
	"pdcover/internal/effort"
	"pdcover/solver/steiner/internal/network"
)

// maxClimb bounds the steps up the tree in search of a cycle. It stands in for the dynamic
// trees of Uchoa and Werneck: nearly all cycles are short.
const maxClimb = 100

// insertVertices tries each vertex outside the tree: it adds the vertex's edges to the tree
// one by one, drops the dearest edge of each cycle, and keeps the result if it is cheaper.
// It returns the new tree, or nil if there is none. Of t it keeps up only the parent arcs.
func insertVertices(meter effort.Meter, t *rooted) []int32 {
	s := insertion{rooted: t, seen: make([]int, t.Len())}
	inTree := func(v int32) bool { return t.up[v] != network.None || v == t.order[0] }
	improved := false
	var links []network.Arc
	for v := range int32(t.Len()) {
		if inTree(v) {
			continue
		}
		links = links[:0]
		for _, a := range t.At(v) {
			if inTree(a.To) {
				links = append(links, a)
			}
		}
		if len(links) > 1 && s.try(v, links) {
			improved = true
		}
		if meter.Spend(2*len(t.At(v))+s.work) != nil {
			break
		}
		s.work = 0
	}
	if !improved {
		return nil
	}
	var tree []int32
	for _, arc := range t.up {
		if arc != network.None {
			tree = append(tree, arc>>1)
		}
	}
	return tree
}

type insertion struct {
	*rooted
	undo  [][2]int32 // vertices and their former parent arcs
	seen  []int
	stamp int
	work  int
}

func (s *insertion) setUp(v, arc int32) {
	s.undo = append(s.undo, [2]int32{v, s.up[v]})
	s.up[v] = arc
}

// try inserts v, which has the given arcs into the tree, if that gains.
func (s *insertion) try(v int32, links []network.Arc) bool {
	s.undo = s.undo[:0]
	s.setUp(v, links[0].ID)
	gain := -links[0].Cost
	for _, a := range links[1:] {
		gain += s.exchange(a.ID)
	}
	if gain > 0 {
		return true
	}
	for i := len(s.undo) - 1; i >= 0; i-- {
		s.up[s.undo[i][0]] = s.undo[i][1]
	}
	return false
}

// exchange puts an arc's edge in place of the dearest one on its cycle, and returns the gain.
func (s *insertion) exchange(arc int32) int64 {
	meet := s.meet(s.Tail(arc), s.Head(arc))
	if meet == network.None {
		return 0
	}
	cost := s.Cost[arc>>1]
	dearest, cut, entry := cost, int32(network.None), arc
	for _, side := range [2]int32{arc, arc ^ 1} {
		for v := s.Tail(side); v != meet; v = s.parent(v) {
			if c := s.Cost[s.up[v]>>1]; c > dearest {
				dearest, cut, entry = c, v, side
			}
		}
	}
	if cut == network.None {
		return 0
	}
	for v := s.Tail(entry); ; { // turn round the path from the arc up to the cut
		old := s.up[v]
		if s.setUp(v, entry); v == cut {
			return dearest - cost
		}
		v, entry = s.Head(old), old^1
	}
}

// meet returns the lowest common ancestor of two vertices, or None if it is far.
func (s *insertion) meet(u, v int32) int32 {
	s.stamp++
	s.seen[u], s.seen[v] = s.stamp, s.stamp
	for range maxClimb {
		s.work += 3
		if s.up[u] != network.None {
			if u = s.parent(u); s.seen[u] == s.stamp {
				return u
			}
			s.seen[u] = s.stamp
		}
		u, v = v, u
	}
	return network.None
}
