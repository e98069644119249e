package forest

// The bound is a dual solution of a directed formulation in the manner of Schmidt, Zey and
// Margot. Number the groups, and direct each tree of a forest away from a terminal r of its
// first group l. Call the first group with a terminal in a cut the cut's leader.
//
// Take any cuts with values, found by a dual ascent as if all terminals had to be in one
// tree. The tree of group l enters each cut whose leader it holds, unless r is in the cut,
// and then the leader is l. Those leaders are l or later, so the tree costs at least
//
//	the cuts whose leaders it holds + gain(l),  where gain(l) = reduced(l) − refund(l).
//
// Here refund(l) is the sum of the cuts with leader l that hold r. And reduced(l) is a bound
// on joining r to its group, with no terminal of an earlier group on the way, in the costs
// less the cuts with leader l or later. A forest therefore costs at least all cuts and the
// gains of its trees' first groups; at least all cuts and all negative gains.
//
// A group that reaches far has a positive gain, as the large cuts have early leaders. So
// where one tree is best, the bound is close to that for the tree.

import (
	"slices"

	"pdcover/internal/effort"
	"pdcover/solver/steiner/internal/dual"
	"pdcover/solver/steiner/internal/network"
)

const (
	// maxPayments bounds the records of what the cuts pay, and with them the memory.
	maxPayments = 1 << 23
	// lookAhead is the number of undecided groups whose positive gains are worked out.
	lookAhead = 16
	// The search for one gain may take pathWork, and its share of sharedPathWork. That stops
	// only a few early groups, for which much of the graph is free.
	pathWork, sharedPathWork = 10_000, effort.PerSecond / 2
)

// estimate bounds the forests that complete a division.
type estimate struct {
	total int64
	alone []int64 // for each undecided group, what is added if it is the first of a tree
}

// payment is what cuts with one leader pay for an arc.
type payment struct {
	arc    int32
	amount int64
}

// ledger records a dual ascent by the cuts' leaders.
type ledger struct {
	groups   [][]int32
	groupOf  []int32 // of each vertex; beyond the last group if it is no terminal
	payments [][]payment
	refund   [][2]int64 // of each group, with its first or second terminal as the root
	total    int64
	records  int

	leader int32   // of the present cut
	holds  [2]bool // whether it has the leader's first and second terminal
	slot   []int32 // where each arc's last payment is in its list
}

func newLedger(g *network.Graph, groups [][]int32) *ledger {
	l := &ledger{
		groups: groups, groupOf: slices.Repeat([]int32{int32(len(groups))}, g.Len()),
		payments: make([][]payment, len(groups)), refund: make([][2]int64, len(groups)), slot: make([]int32, 2*len(g.Cost)),
	}
	for i, group := range groups {
		for _, t := range group {
			l.groupOf[t] = int32(i)
		}
	}
	return l
}

func (l *ledger) record(cut dual.Raise) {
	if l.records > maxPayments {
		return // any first cuts of an ascent are a dual solution too
	}
	if cut.Known == 0 {
		l.leader = int32(len(l.groups))
	}
	for _, v := range cut.Inside[cut.Known:] {
		if l.groupOf[v] < l.leader {
			l.leader, l.holds = l.groupOf[v], [2]bool{}
		}
		for i := range l.holds {
			l.holds[i] = l.holds[i] || v == l.groups[l.leader][i]
		}
	}
	l.total += cut.Value
	for i, held := range l.holds {
		if held {
			l.refund[l.leader][i] += cut.Value
		}
	}
	list := l.payments[l.leader]
	for _, arc := range cut.Arcs {
		if at := int(l.slot[arc]); at >= len(list) || list[at].arc != arc {
			l.slot[arc] = int32(len(list))
			list = append(list, payment{arc: arc})
			l.records++
		}
		list[l.slot[arc]].amount += cut.Value
	}
	l.payments[l.leader] = list
}

// estimate bounds the forests in which each part lies in a tree of its own. The parts count
// as the first groups. The total is valid even if the meter stops it.
func (s *search) estimate(meter effort.Meter, parts, undecided [][]int32) estimate {
	groups := slices.Concat(parts, undecided)
	l := newLedger(s.g, groups)
	dual.Ascend(meter, s.g, groups[0][0], l.record)
	_ = meter.Spend(6*s.g.Size() + 4*l.records) // the searches below look at the meter

	b := estimate{total: l.total, alone: make([]int64, len(undecided))}
	reduced := s.g.ArcCosts()
	for i := len(groups) - 1; i > 0; i-- {
		for _, p := range l.payments[i] {
			reduced[p.arc] -= p.amount
		}
		if i < len(parts) {
			b.total = min(b.total+s.treeGain(meter, l, i, reduced), network.Far)
			continue
		}
		// A gain is of use only up to the gap, and matters only for the next few groups.
		var enough int64
		if i < len(parts)+lookAhead {
			enough = max(0, s.Cost-b.total)
		}
		gain := s.pathGain(meter, l, i, 0, reduced, enough)
		if gain < enough {
			gain = max(gain, s.pathGain(meter, l, i, 1, reduced, enough))
		}
		b.total += min(gain, 0)
		b.alone[i-len(parts)] = max(gain, 0)
	}
	return b
}

// pathGain returns the gain of group i from one of its two roots, by the distance to its
// farthest terminal, or less. It is content with enough.
func (s *search) pathGain(meter effort.Meter, l *ledger, i, root int, reduced []int64, enough int64) int64 {
	refund, missing := l.refund[i][root], len(l.groups[i])
	s.paths.Reset()
	s.paths.Start(l.groups[i][root])
	work := 0
	for v := s.paths.Next(); v != network.None; v = s.paths.Next() {
		if int(l.groupOf[v]) < i {
			continue
		}
		if int(l.groupOf[v]) == i {
			missing--
		}
		scan := s.paths.Scan(v, reduced, refund+enough)
		if work += scan; meter.Spend(scan) != nil || missing == 0 || work > pathWork+sharedPathWork/len(l.groups) {
			return s.paths.Dist[v] - refund
		}
	}
	return enough
}

// treeGain returns the gain of part i, by a dual ascent of its own.
func (s *search) treeGain(meter effort.Meter, l *ledger, i int, reduced []int64) int64 {
	own := dual.Solution{Root: l.groups[i][0], Reduced: slices.Clone(reduced)}
	for _, t := range slices.Concat(l.groups[:i]...) {
		for _, a := range s.g.At(t) {
			own.Reduced[a.ID], own.Reduced[a.ID^1] = network.Far, network.Far
		}
	}
	own.Ascend(meter, s.g, l.groups[i], nil)
	_ = meter.Spend(s.g.Size()) // the caller looks at the meter
	return own.Bound - l.refund[i][0]
}
