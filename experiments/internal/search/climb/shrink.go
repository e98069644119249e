package climb

import (
	"slices"

	"pdcover/rat"
)

// keptShare is how much of its ratio a find must keep when it loses an element, or when
// its costs are rounded to a coarser scale.
var keptShare = rat.Frac(995, 1000)

// shrink makes the worst trial smaller, until no element can be dropped and no number
// lowered without losing its fault or its ratio.
func (b *blackBox) shrink() error {
	floor := b.worst.ratio.Mul(keptShare)
	for {
		smaller, err := b.firstOf(b.withoutAnElement(), floor)
		if err == nil && !smaller {
			smaller, err = b.firstOf(b.withCoarserCosts(), floor)
		}
		if err == nil && !smaller {
			smaller, err = b.firstOf(b.withALowerNumber(), b.worst.ratio)
		}
		if err != nil || !smaller {
			return err
		}
	}
}

// firstOf replaces the worst trial by the first candidate that fares the same way, with a
// ratio of at least floor.
func (b *blackBox) firstOf(candidates []candidate, floor rat.Rat) (bool, error) {
	for _, c := range candidates {
		t, err := b.tryInTime(c)
		if err != nil {
			return false, err
		}
		if t.problem != nil && (t.severity() > b.worst.severity() || t.outcome.Status == b.worst.outcome.Status && !t.ratio.Less(floor)) {
			b.worst = t
			return true, nil
		}
	}
	return false, nil
}

func (b *blackBox) withoutAnElement() (all []candidate) {
	n, width := b.worst.layout.n, len(b.worst.layout.element)
	for e := n - 1; e >= 0 && n > 1; e-- {
		c := b.worst.clone()
		if b.spelling.renumber != nil {
			elements, shared := c.layout.split(c.genes)
			b.spelling.renumber(elements, shared, e)
		}
		c.genes, c.cost = slices.Delete(c.genes, e*width, (e+1)*width), slices.Delete(c.cost, e, e+1)
		c.layout.n--
		all = append(all, c)
	}
	return all
}

// withCoarserCosts scales the costs so that the largest is 1, 2, 3, … and then ever more
// widely spaced. Rounding makes ties, so each scale is also tried with the elements
// that the algorithm takes standing first, and last.
func (b *blackBox) withCoarserCosts() (all []candidate) {
	const everyScaleUpTo = 64
	largest := slices.Max(b.worst.cost)
	for top := 1; top < largest; top += 1 + top/everyScaleUpTo*top/4 {
		c := b.worst.clone()
		for e, cost := range c.cost {
			c.cost[e] = max((cost*top+largest/2)/largest, min(cost, 1))
		}
		all = append(all, c)
		if x := b.worst.outcome.X; x != nil {
			all = append(all, c.sorted(func(e, f int) int { return x[f].Cmp(x[e]) }), c.sorted(func(e, f int) int { return x[e].Cmp(x[f]) }))
		}
	}
	return all
}

// withALowerNumber lowers a cost, a gene, or all genes of a kind.
func (b *blackBox) withALowerNumber() (all []candidate) {
	// lower lists values from least up to just below the present one, ever closer.
	lower := func(value, least int, set func(c candidate, value int)) {
		for by := value - least; by > 0; by /= 2 {
			c := b.worst.clone()
			set(c, value-by)
			all = append(all, c)
		}
	}
	for e, cost := range b.worst.cost {
		lower(cost, 1, func(c candidate, value int) { c.cost[e] = value })
	}
	l := b.worst.layout
	for i, was := range b.worst.genes {
		kind := l.gene(i)
		lower(was, kind.lo, func(c candidate, value int) { c.genes[i] = value })
		// Equal numbers, and those above them, may have to fall together.
		lower(was, kind.lo, func(c candidate, value int) {
			for j := range c.genes {
				if l.gene(j) == kind && c.genes[j] >= was {
					c.genes[j] -= was - value
				}
			}
		})
	}
	return all
}
