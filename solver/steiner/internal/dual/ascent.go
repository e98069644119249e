// Package dual bounds the cost of a Steiner tree from below, by dual solutions of the
// directed cut relaxation, and finds the edges that no cheap tree can have.
//
// Direct a tree away from a root terminal. It then enters each cut: each set of vertices
// that has a terminal but not the root. So if each cut is given a value, and the reduced
// cost of an arc is its cost less the values of the cuts that it enters, a tree costs at
// least the sum of the values and of its arcs' reduced costs.
package dual

import (
	"pdcover/internal/effort"
	"pdcover/solver/steiner/internal/network"
)

// Solution says that a tree, directed away from Root, costs at least Bound plus the
// reduced costs of its arcs.
type Solution struct {
	Root    int32
	Bound   int64
	Reduced []int64 // of each arc; not negative
}

// Raise is one step of [Ascend]. Its lists are good only during the call that gets it.
type Raise struct {
	Terminal int32   // the cuts of one terminal are nested, and come in that order
	Inside   []int32 // the vertices of the cut
	Known    int     // Inside[:Known] is the cut of the step before, of the same terminal
	Arcs     []int32 // that enter the cut
	Value    int64
}

const (
	// patience is the factor by which a cut may have more arcs than the smallest one before
	// its terminal gives way.
	patience = 1.25
	// Each change of terminal costs a search through its cut. So before it gives way, a cut's
	// raises pass over searchArcs arcs for each of its vertices beyond largeCut.
	largeCut, searchArcs = 500, 8
)

// Ascend is Wong's dual ascent. It takes the vertices that reach a terminal over arcs of
// reduced cost 0, and raises that cut until one more arc has none left. As Pajor, Uchoa
// and Werneck do, it prefers the cuts with few arcs. It takes O(m²) time at worst.
//
// It calls visit, unless that is nil, for each raise. Stopped early, it returns what it
// has, which is a solution too. A terminal that the root cannot reach is given up.
func Ascend(meter effort.Meter, g *network.Graph, root int32, visit func(Raise)) *Solution {
	s := &Solution{Root: root, Reduced: g.ArcCosts()}
	s.Ascend(meter, g, g.Terminals, visit)
	return s
}

// Ascend goes on from a solution, for the trees that join its root and the given terminals,
// of which the root is one. If no such tree avoids the arcs at Far, the bound may be Far.
func (s *Solution) Ascend(meter effort.Meter, g *network.Graph, terminals []int32, visit func(Raise)) {
	a := ascent{Solution: s, g: g, mark: make([]int32, g.Len()), follows: network.Nones(g.Len())}
	var queue network.Queue
	for _, t := range terminals {
		a.follows[t] = t
		if t != s.Root {
			queue.Push(int64(len(g.At(t))), t)
		}
	}
	for len(queue) > 0 {
		t := queue.Pop().Index
		a.begin(t)
		for known, passed := 0, 0; a.grow(t, known) && len(a.arcs) > 0; {
			repaid := passed >= searchArcs*(len(a.inside)-largeCut)
			if repaid && len(queue) > 0 && float64(len(a.arcs)) > patience*float64(queue[0].Key) {
				queue.Push(int64(len(a.arcs)), t)
				break
			}
			if a.least > network.MaxTotal {
				s.Bound = network.Far
				return
			}
			if visit != nil {
				visit(Raise{t, a.inside, known, a.arcs, a.least})
			}
			known = len(a.inside)
			passed += len(a.arcs)
			a.raise()
			if a.spend(meter) != nil {
				return
			}
		}
		if a.spend(meter) != nil {
			return
		}
	}
}

type ascent struct {
	*Solution
	g *network.Graph
	// follows has, for a terminal that is done, one that reaches it at no reduced cost;
	// for another terminal, itself; and None for the other vertices.
	follows []int32

	inside      []int32
	mark        []int32 // stamp, for the vertices inside
	stamp       int32
	arcs, tails []int32 // that enter the cut
	least       int64   // of their reduced costs
	work        int     // not yet spent
}

func (a *ascent) spend(meter effort.Meter) error {
	work := a.work
	a.work = 0
	return meter.Spend(work)
}

func (a *ascent) begin(t int32) {
	a.stamp++
	a.inside, a.arcs, a.tails = a.inside[:0], a.arcs[:0], a.tails[:0]
	a.enter(t)
}

func (a *ascent) enter(v int32) {
	if a.mark[v] != a.stamp {
		a.mark[v] = a.stamp
		a.inside = append(a.inside, v)
	}
}

// leader returns the root, or the unfinished terminal, that is known to reach terminal t.
func (a *ascent) leader(t int32) int32 {
	for a.follows[t] != t {
		a.follows[t] = a.follows[a.follows[t]]
		t = a.follows[t]
	}
	return t
}

// grow completes the cut of t, given that inside[:known] has been scanned. It returns false
// if the root or an unfinished terminal reaches t, which leaves t nothing to do.
func (a *ascent) grow(t int32, known int) bool {
	for i := known; i < len(a.inside); i++ {
		v := a.inside[i]
		if a.follows[v] != network.None && a.leader(v) != t {
			a.follows[t] = a.leader(v)
			return false
		}
		a.work += 4 + 2*len(a.g.At(v))
		for _, out := range a.g.At(v) {
			switch arc := out.ID ^ 1; {
			case a.mark[out.To] == a.stamp:
			case a.Reduced[arc] == 0:
				a.enter(out.To)
			default:
				a.arcs = append(a.arcs, arc)
				a.tails = append(a.tails, out.To)
			}
		}
	}
	kept, least := 0, int64(network.Far)
	for i, tail := range a.tails {
		if arc := a.arcs[i]; a.mark[tail] != a.stamp {
			a.arcs[kept], a.tails[kept] = arc, tail
			least = min(least, a.Reduced[arc])
			kept++
		}
	}
	a.work += 8 + len(a.arcs)
	a.arcs, a.tails = a.arcs[:kept], a.tails[:kept]
	a.least = least
	return true
}

func (a *ascent) raise() {
	a.Bound += a.least
	for i, arc := range a.arcs {
		if a.Reduced[arc] -= a.least; a.Reduced[arc] == 0 {
			a.enter(a.tails[i])
		}
	}
}
