package dual

import (
	"pdcover/internal/effort"
	"pdcover/solver/steiner/internal/network"
)

// flow finds minimum cuts by Dinic's algorithm, searching from the sink. As in the algorithm
// of Hao and Orlin, a sink that is done becomes a source, and the flow is kept. So most
// searches end near where they start. It takes most of the relaxation's time, and so has
// small integers and a graph of its own, without the edges that have no capacity.
type flow struct {
	g      *network.Graph
	start  []int32 // of each vertex's inlets
	inlets []inlet
	slot   []int32 // of each arc among the inlets
	source []bool
	level  []int32 // of each vertex in queue, from 1; else 0
	queue  []int32
	work   int // not yet spent
}

// inlet is an arc into a vertex.
type inlet struct{ from, room, reverse int32 }

func newFlow(g *network.Graph) *flow {
	return &flow{
		g: g, start: make([]int32, g.Len()+1), slot: make([]int32, 2*len(g.Cost)),
		source: make([]bool, g.Len()), level: make([]int32, g.Len()),
	}
}

// reset sets the capacities, with no flow and no source.
func (f *flow) reset(capacity func(arc int32) int32) {
	clear(f.source)
	f.inlets = f.inlets[:0]
	for v := range int32(f.g.Len()) {
		for _, a := range f.g.At(v) {
			if room := capacity(a.ID ^ 1); room > 0 || capacity(a.ID) > 0 {
				f.slot[a.ID^1] = int32(len(f.inlets))
				f.inlets = append(f.inlets, inlet{a.To, room, a.ID})
			}
		}
		f.start[v+1] = int32(len(f.inlets))
	}
	for i := range f.inlets {
		f.inlets[i].reverse = f.slot[f.inlets[i].reverse]
	}
	f.work += 3 * f.g.Size()
}

// fill sends amount to t, and makes t a source. If the amount does not fit, it returns the
// vertices that can still send flow to t, which are those with a level.
func (f *flow) fill(meter effort.Meter, t, amount int32) (side []int32, err error) {
	for amount > 0 && !f.source[t] && err == nil {
		if !f.search(t) {
			side = f.queue
			break
		}
		amount -= f.pull(t, amount)
		err = meter.Spend(f.work)
		f.work = 0
	}
	f.source[t] = true
	return side, err
}

// search gives a level, its distance, to the vertices that can send flow to t, and reports
// whether a source is among them. It ends after twice the steps that the first source took.
func (f *flow) search(t int32) (found bool) {
	level, queue := f.level, f.queue
	for _, v := range queue {
		level[v] = 0
	}
	level[t] = 1
	queue = append(queue[:0], t)
	for i, end := 0, len(level); i < min(len(queue), end); i++ {
		v := queue[i]
		if f.source[v] {
			found, end = true, min(end, 2*i)
			continue
		}
		inlets := f.inlets[f.start[v]:f.start[v+1]]
		f.work += 2 + len(inlets)
		for _, in := range inlets {
			if in.room > 0 && level[in.from] == 0 {
				level[in.from] = level[v] + 1
				queue = append(queue, in.from)
			}
		}
	}
	f.queue = queue
	return found
}

// pull brings at most amount from the sources down the levels to v, and returns how much.
// A vertex that cannot get enough loses its level.
func (f *flow) pull(v, amount int32) (got int32) {
	if f.source[v] {
		return amount
	}
	inlets, above := f.inlets[f.start[v]:f.start[v+1]], f.level[v]+1
	f.work += 2 + len(inlets)
	for i := range inlets {
		if in := &inlets[i]; f.level[in.from] == above && in.room > 0 {
			sent := f.pull(in.from, min(amount-got, in.room))
			in.room -= sent
			f.inlets[in.reverse].room += sent
			if got += sent; got == amount {
				return got
			}
		}
	}
	f.level[v] = 0
	return got
}
