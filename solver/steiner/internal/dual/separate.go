package dual

import (
	"pdcover/internal/effort"
)

const (
	// The flows count in units of 1/resolution, and capacities are rounded up. So a coarse
	// resolution finds only cuts that are much violated, after few augmentations, and prefers
	// those with few arcs. It doubles when fewer than the share scarce of the terminals give
	// a cut, and halves when three times as many do.
	coarsest, finest = 16, 512
	scarce           = 0.03
	// nearlyFree is the level from which an arc without flow gets one unit of capacity. A cut
	// with many such arcs could hardly be raised.
	nearlyFree = -0.5
)

// Fine reports whether the centre violates few cuts by much.
func (r *Relaxation) Fine() bool { return r.resolution >= finest/8 }

// separateVertices adds the violated rows that concern one vertex. An arc leaves a vertex
// other than the root only if an arc from elsewhere enters it; and a vertex that is no
// terminal is no leaf. These short rows do much of the work of cuts.
func (r *Relaxation) separateVertices() {
	tolerance := 1 / float64(r.resolution)
	var into, outOf, others []int32
	for v := range int32(r.g.Len()) {
		into, outOf = into[:0], outOf[:0]
		var in, out float64
		for _, a := range r.g.At(v) {
			in += r.X[a.ID^1]
			out += r.X[a.ID]
		}
		if v == r.root || in+out <= tolerance {
			continue
		}
		for _, a := range r.g.At(v) {
			if !r.useless[a.ID^1] {
				into = append(into, a.ID^1)
			}
			if !r.useless[a.ID] {
				outOf = append(outOf, a.ID)
			}
		}
		for i, arc := range outOf {
			if r.X[arc] <= in-r.X[arc^1]+tolerance || r.entries >= maxEntries {
				continue
			}
			others = others[:0]
			for _, other := range into {
				if other != arc^1 {
					others = append(others, other)
				}
			}
			r.add(others, outOf[i:i+1], 0)
		}
		if !r.g.Terminal[v] && in > out+tolerance {
			r.add(outOf, into, 0)
		}
	}
}

// separateCuts adds, for each terminal, the minimum cut nearest to it if the centre violates that.
func (r *Relaxation) separateCuts(meter effort.Meter) error {
	f, g := r.flow, r.g
	f.reset(func(arc int32) int32 {
		if r.useless[arc] || r.X[arc] == 0 && r.level[arc] <= nearlyFree {
			return 0
		}
		return 1 + int32(min(r.X[arc], 1)*float64(r.resolution))
	})
	f.source[r.root] = true
	found := 0
	var arcs []int32
	for _, i := range r.rng.Perm(len(g.Terminals)) {
		side, err := f.fill(meter, g.Terminals[i], r.resolution)
		if err != nil {
			return err
		}
		arcs = arcs[:0]
		for _, v := range side {
			for _, a := range g.At(v) {
				if f.level[a.To] == 0 && !r.useless[a.ID^1] {
					arcs = append(arcs, a.ID^1)
				}
			}
		}
		if side != nil {
			r.add(arcs, nil, 0)
			found++
		}
	}
	switch share := float64(found) / float64(len(g.Terminals)); {
	case share < scarce:
		r.resolution = min(2*r.resolution, finest)
	case share > 3*scarce:
		r.resolution = max(r.resolution/2, coarsest)
	}
	return nil
}
