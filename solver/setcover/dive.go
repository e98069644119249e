package setcover

// Diving and refining, after Caprara, Fischetti and Toth (1999). A dive solves the LP
// roughly, takes the columns that it favours most, and repeats on what is left. The first
// dive starts from nothing. The later ones keep most of the best cover, and cover a
// connected region of the matrix anew.

import (
	"cmp"
	"slices"
)

const (
	// maxDiveRows is the height above which a dive's many LPs take longer than they are worth.
	maxDiveRows = 1 << 16
	// poolPerRow is how many columns of each row dives may use: see [search.promising].
	poolPerRow = 30
	// A later dive gives up a random share of the best cover, but at most maxFreed sets.
	leastFreed = 0.2
	mostFreed  = 0.7
	maxFreed   = 300
	// stepPricings is how often a step tightens its LP.
	stepPricings = 3
	// A step takes the columns with x of at least sure, and of the next largest about
	// stepShare of all that the LP takes. The LP uses a column with x above faint.
	sure      = 0.9
	stepShare = 0.03
	faint     = 0.01
)

// A dive is a partial cover with what it leaves to cover.
type dive struct {
	pool  *matrix // the columns to choose from
	taken cover
	left  *matrix // nil between dives
	count int     // of the dives begun
}

// descend goes on diving for about the given work.
func (s *search) descend(p *part, work int64) {
	d := &p.dive
	for end := s.Spent + work; s.Spent < end && !s.Stopped && p.open(); {
		if d.left == nil {
			s.startDive(p)
		} else {
			s.deepen(p)
		}
	}
}

func (s *search) startDive(p *part) {
	d := &p.dive
	if d.pool == nil {
		d.pool = s.promising(p, poolPerRow)
	}
	r := newReduction(d.pool)
	if d.count > 0 {
		chosen := d.pool.columnsOf(p.best)
		share := leastFreed + float64((mostFreed-leastFreed)*s.random.Float64())
		for _, j := range s.outsideRegion(d.pool, chosen, min(int(share*float64(len(chosen)))+1, maxFreed)) {
			r.take(j)
		}
	}
	d.count++
	d.left = r.finish(&s.Counter)
	d.taken = r.taken
}

// outsideRegion returns the chosen columns but for a given number, which the columns
// that the LP uses connect to a random one.
func (s *search) outsideRegion(m *matrix, chosen []int32, size int) []int32 {
	kept, holder := make([]bool, m.width()), make([]int32, m.height())
	for _, j := range chosen {
		kept[j] = true
		for _, i := range m.columns.At(j) {
			holder[i] = j
		}
	}
	var region []int32
	free := func(j int32) {
		if kept[j] && len(region) < size {
			kept[j] = false
			region = append(region, j)
		}
	}
	for k := 0; len(region) < min(size, len(chosen)); k++ {
		for k == len(region) {
			free(chosen[s.random.IntN(len(chosen))])
		}
		for _, i := range m.columns.At(region[k]) {
			s.Spend(len(m.rows.At(i)))
			for _, j := range m.rows.At(i) {
				if m.x[j] > faint {
					rows := m.columns.At(j)
					free(holder[rows[s.random.IntN(len(rows))]])
				}
			}
		}
	}
	return marked(kept)
}

// deepen takes some more columns, or ends the dive.
func (s *search) deepen(p *part) {
	d := &p.dive
	m := d.left
	if d.left = nil; m.height() == 0 {
		p.offer(d.taken)
		return
	}
	lp := s.newRelaxation(m)
	for range stepPricings {
		if s.tighten(lp); s.Stopped {
			return
		}
	}
	p.offer(d.taken.with(lp.rounded))
	// A cover as good as the best is welcome, since it gives the next dive another start.
	slack := p.best.cost - d.taken.cost - lp.dual.bound
	if slack < 0 {
		return
	}
	r := lp.dual.fix(m, slack)
	takeFavourites(r)
	d.left = r.finish(&s.Counter)
	d.taken = d.taken.with(r.taken)
}

// takeFavourites takes the columns of largest x, and one at least.
func takeFavourites(r *reduction) {
	m := r.m
	var used []int32
	var total float64
	for j, x := range m.x {
		if total += x; x > 0 && r.columns.live[j] {
			used = append(used, int32(j))
		}
	}
	if len(used) == 0 {
		used = marked(r.columns.live)
	}
	slices.SortFunc(used, func(j, k int32) int { return cmp.Or(cmp.Compare(m.x[k], m.x[j]), cmp.Compare(j, k)) })
	quota := 1 + int(stepShare*total)
	for _, j := range used {
		if m.x[j] < sure {
			if quota--; quota < 0 {
				return
			}
		}
		// A minor column that meets one just taken may have lost its worth.
		if m.x[j] >= 0.5 || int(r.columns.count[j]) == len(m.columns.At(j)) {
			r.take(j)
		}
	}
}
