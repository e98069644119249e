package setcover

// Branch and bound, depth first. A node is a reduced matrix. It is split into its
// components, bounded by prices that start from its parent's, and rid of the columns that
// their reduced costs rule out. Then a row is chosen, and child k takes the row's column
// k and does without those before it. The last levels are left to [search.enumerate]. The
// time is exponential in the worst case.

import (
	"cmp"
	"iter"
	"slices"

	"pdcover/internal/effort"
	"pdcover/solver/internal/pace"
)

const (
	// horizon is the work that a user is likely to wait for.
	horizon = 10 * effort.PerSecond
	// A pass that may end within it gets longTurn times the usual work, and any other pass
	// one part in shortTurn.
	longTurn  = 6
	shortTurn = 4
	// maxPathSize bounds the matrices from the root to a node, at about 300 MB.
	maxPathSize = 1 << 22
	maxRootSize = maxPathSize / 4
	// A node's LP gets up to nodeRounds rounds of nodeSteps iterations. It stops when
	// nodePatience more rounds like the last would not rule the node out.
	nodeRounds   = 16
	nodeSteps    = 8
	nodePatience = 8
)

// A tree is a branch and bound that can be paused.
type tree struct {
	*search
	cutoffs pace.Cutoffs
	cutoff  int64 // of the pass under way
	upper   int64 // the cost of the best cover when tooDeep was last decided
	used    int64 // the work of all turns
	pauseAt int64 // in the search's work

	resume func() (struct{}, bool) // nil between passes
	stop   func()
	pause  func(struct{}) bool

	// done is the fraction of the pass that is over, if all children of a node count
	// alike, and weight is the fraction that the present node stands for.
	done, weight float64
	usedBefore   int64 // by earlier passes

	pathSize int
	// abandoned says that the pass is ending early, and proves nothing. If that is for
	// want of memory, tooDeep is set too.
	abandoned, tooDeep bool
}

// share returns the tree's turn when the other methods get the given work. It is long
// only if the pass seems likely to end within the horizon, or ten times the work so far.
func (t *tree) share(work int64) int64 {
	if t.used == 0 {
		return work
	}
	if float64(t.used-t.usedBefore) <= t.done*float64(max(horizon, 10*t.Spent)) {
		return work * longTurn
	}
	return work / shortTurn
}

// run goes on with the passes over a part for about the given work.
func (t *tree) run(p *part, work int64) {
	if t.resume != nil && p.best.cost < t.cutoff {
		t.abandon() // a lower cutoff fixes more columns
	}
	if t.resume == nil && p.best.cost != t.upper {
		t.upper = p.best.cost
		t.tooDeep = p.lp.dual.survivors(p.m, t.slack(p.lp.dual.bound, t.upper)) > maxRootSize
	}
	t.pauseAt = t.Spent + work
	for t.Spent < t.pauseAt && p.open() && !t.Stopped && !t.tooDeep {
		if t.resume == nil {
			t.cutoff = t.cutoffs.Next(t.scale, p.lower, p.best.cost, t.used)
			t.done, t.weight, t.usedBefore = 0, 1, t.used
			t.resume, t.stop = iter.Pull(func(pause func(struct{}) bool) {
				t.pause, t.abandoned = pause, false
				t.pass(p)
			})
		}
		before := t.Spent
		if _, paused := t.resume(); !paused {
			t.resume = nil
		}
		t.used += t.Spent - before
	}
}

// abandon ends the pass under way, if there is one. Its best cover is kept.
func (t *tree) abandon() {
	if t.resume != nil {
		t.stop()
		t.resume = nil
	}
}

// pass finds the cheapest cover of a part below the cutoff, or proves that there is none.
func (t *tree) pass(p *part) {
	d := p.lp.dual
	best := cover{cost: t.cutoff}
	defer func() { t.done = 1 }()
	t.try(d.fix(p.m, t.slack(d.bound, t.cutoff)), &best)
	if best.cost < t.cutoff {
		p.offer(best)
	}
	if !t.abandoned && !t.Stopped {
		p.lower = max(p.lower, best.cost)
	}
}

// halted pauses the pass if its turn is over, and reports whether it has to end.
func (t *tree) halted() bool {
	if !t.abandoned && t.Spent >= t.pauseAt {
		t.abandoned = !t.pause(struct{}{})
	}
	return t.abandoned || t.Stopped
}

// try replaces best by the cheapest cover that completes a reduction, if that is cheaper.
func (t *tree) try(r *reduction, best *cover) {
	m := r.finish(&t.Counter)
	total := r.taken
	if m == nil || total.cost >= best.cost {
		return
	}
	t.pathSize += m.size()
	defer func() { t.pathSize -= m.size() }()
	if t.pathSize > maxPathSize {
		t.abandoned, t.tooDeep = true, true
		return
	}
	parts := m.components(&t.Counter)
	if t.Stopped {
		return
	}
	// Each component may cost what the bounds of the later ones leave.
	later := make([]int64, len(parts))
	for k := len(parts) - 1; k > 0; k-- {
		later[k-1] = later[k] + t.scale.Ceil(t.price(parts[k]).bound)
	}
	for k, part := range parts {
		cutoff := best.cost - total.cost - later[k]
		c := t.explore(part, cutoff)
		if c.cost >= cutoff {
			return
		}
		total.sets = append(total.sets, c.sets...)
		total.cost += c.cost
	}
	*best = total
}

// explore returns the cheapest cover of a connected matrix if that costs less than
// cutoff, and otherwise only that cost.
func (t *tree) explore(m *matrix, cutoff int64) cover {
	best := cover{cost: cutoff}
	d := t.bound(m, cutoff)
	if t.slack(d.bound, cutoff) < 0 || t.halted() {
		return best
	}
	if c := t.round(m, d); c.cost < cutoff {
		best = c
	}
	if t.slack(d.bound, best.cost) < 0 {
		return best
	}
	best, complete := t.enumerate(m, d, best)
	if complete {
		return best
	}
	choices := t.choices(m, d, t.slack(d.bound, best.cost))
	bound, done, weight := d.bound, t.done, t.weight/float64(len(choices))
	for k, j := range choices {
		t.done, t.weight = done+float64(float64(k)*weight), weight
		if t.slack(bound+max(d.reduced[j], 0), best.cost) >= 0 && !t.halted() {
			r := d.fix(m, t.slack(d.bound, best.cost))
			for _, before := range choices[:k] {
				r.drop(before)
			}
			r.take(j)
			t.try(r, &best)
		}
		bound -= min(d.reduced[j], 0)
	}
	return best
}

// bound improves the prices of a node until they rule it out or seem unlikely to.
func (t *tree) bound(m *matrix, cutoff int64) dual {
	best := t.price(m)
	if t.slack(best.bound, cutoff) < 0 {
		return best
	}
	lp := newSaddle(m)
	t.Spend(m.size())
	for round := range nodeRounds {
		lp.iterate(&t.Counter, nodeSteps)
		d := t.price(m)
		rise := d.bound - best.bound
		if rise > 0 {
			best = d
		}
		if slack := t.slack(best.bound, cutoff); slack < 0 || round > 0 && rise < slack/nodePatience {
			break
		}
	}
	return best
}

// choices returns the columns that the slack allows in the row to branch on, the most
// promising first. It prefers a row whose columns are dear, large and fractional, and
// that has few children. A child counts less, the more of the slack its column uses up.
func (t *tree) choices(m *matrix, d dual, slack int64) []int32 {
	row, most := int32(0), -1.0
	for i := range m.height() {
		var allowed int
		var fractional, children float64
		for _, j := range m.rows.At(i) {
			if d.reduced[j] <= slack {
				allowed++
				fractional += float64(m.x[j] * (1 - m.x[j]) * float64(m.cost[j]) * float64(len(m.columns.At(j))))
				children += float64(slack+1-max(d.reduced[j], 0)) / float64(slack+1)
			}
		}
		if allowed <= 1 {
			row = i
			break
		}
		if worth := fractional / children; worth > most {
			row, most = i, worth
		}
	}
	t.Spend(m.size())
	choices := slices.DeleteFunc(slices.Clone(m.rows.At(row)), func(j int32) bool { return d.reduced[j] > slack })
	slices.SortFunc(choices, func(j, k int32) int {
		return cmp.Or(cmp.Compare(m.x[k], m.x[j]), cmp.Compare(d.reduced[j], d.reduced[k]), cmp.Compare(j, k))
	})
	return choices
}
