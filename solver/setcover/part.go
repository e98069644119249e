package setcover

const (
	// Within nearGap of each other, the LP's bounds give useful reduced costs. The LP is
	// solved on until they are within fineGap and round up to the same grain, or are within
	// finestGap, which is near the precision of its iteration.
	nearGap   = 1e-2
	fineGap   = 1e-3
	finestGap = 1e-9
	// slowLP is the work, in passes over the matrix, after which the other methods wait
	// for the LP no longer.
	slowLP = 2048
	// smallPart is the size below which branch and bound tends to end sooner than the
	// heuristics, and so goes first.
	smallPart = 3000
	// looseLP is the ratio of the best cover to the LP above which the LP is a poor guide.
	looseLP = 1.25
)

// A part is a component of the reduced instance, with the state of each method on it.
type part struct {
	m     *matrix
	best  cover
	lower int64

	lp               *relaxation
	lpWork           int64
	lpNear, lpSolved bool

	restless, patient weighting
	dive              dive
	idle              struct{ restless, patient, dive int } // turns since each last improved the cover

	sweep sweep
	tree  tree
}

// newPart gives a matrix a first bound and cover.
func (s *search) newPart(m *matrix) *part {
	lp := s.newRelaxation(m)
	return &part{m: m, best: s.round(m, lp.dual), lower: s.scale.Ceil(lp.dual.bound), lp: lp, tree: tree{search: s}}
}

func (p *part) open() bool { return p.lower < p.best.cost }

// offer keeps a cover if it is no dearer than the best.
func (p *part) offer(c cover) {
	if c.cost <= p.best.cost {
		p.best = c
	}
}

// turn gives each method about the given work on a part, more if it has been of use.
func (s *search) turn(p *part, work int64) {
	active := func() bool { return p.open() && !s.Stopped }
	// A heuristic's turn halves each time that it fails, at most the given number of times.
	heuristic := func(idle *int, halvings int, run func(work int64)) {
		if before := p.best.cost; active() {
			run(2 * work >> min(*idle, halvings))
			if *idle++; p.best.cost < before {
				*idle = 0
			}
		}
	}
	branch := func() {
		if active() {
			p.tree.run(p, p.tree.share(work))
		}
	}
	if !p.lpSolved {
		s.solveLP(p, 2*work)
	}
	if !p.lpNear && p.lp.core != nil {
		work /= 4 // the heuristics would choose from the wrong columns
	}
	if p.lpNear && p.m.size() < smallPart {
		branch()
	}
	heuristic(&p.idle.restless, 1, func(work int64) { s.improve(p, &p.restless, restless, work/2) })
	if !p.lpNear {
		return
	}
	halvings := 2
	if float64(p.best.cost) > looseLP*float64(p.lower) {
		halvings = 4
	} else if p.dive.count <= 1 {
		p.idle.dive = 0 // the first dive is the longest, and pays only at its end
	}
	if p.m.height() <= maxDiveRows {
		heuristic(&p.idle.dive, halvings, func(work int64) { s.descend(p, work) })
	}
	heuristic(&p.idle.patient, 3, func(work int64) { s.improve(p, &p.patient, patient, work/2) })
	if active() {
		s.trySweep(p, work)
	}
	if p.m.size() >= smallPart {
		branch()
	}
}

// solveLP goes on with the LP of a part for about the given work.
func (s *search) solveLP(p *part, work int64) {
	if !p.lpNear {
		p.restless = weighting{} // its columns and weights came from poor prices
	}
	p.dive.pool = nil
	p.lpWork += work
	for end := s.Spent + work; s.Spent < end && p.open() && !p.lpSolved && !s.Stopped; {
		if s.tighten(p.lp); s.Stopped {
			return
		}
		p.offer(p.lp.rounded)
		p.lower = max(p.lower, s.scale.Ceil(p.lp.dual.bound))
		gap := 1 - float64(p.lp.dual.bound)/p.lp.estimate
		p.lpNear = p.lpNear || gap < nearGap || p.lpWork > slowLP*int64(p.m.size())
		p.lpSolved = gap < finestGap || gap < fineGap && p.lp.estimate*(1-finestGap) <= float64(p.lower)
	}
}
