package climb

import (
	"math/rand/v2"
	"slices"
)

// A gene is an integer from lo to hi. Genes with the same range are taken to mean
// the same kind of thing, and may copy one another.
type gene struct{ lo, hi int }

// A layout gives the genes of each of n elements, and then those they share.
type layout struct {
	n       int
	element []gene
	shared  []gene
}

// A genome has a value for each gene of a layout.
type genome []int

func (l layout) len() int { return l.n*len(l.element) + len(l.shared) }

func (l layout) gene(i int) gene {
	if own := l.n * len(l.element); i >= own {
		return l.shared[i-own]
	}
	return l.element[i%len(l.element)]
}

// block returns the values of element e.
func (l layout) block(g genome, e int) []int { return g[e*len(l.element) : (e+1)*len(l.element)] }

// split returns the values of each element, and the shared ones.
func (l layout) split(g genome) (elements [][]int, shared []int) {
	for e := range l.n {
		elements = append(elements, l.block(g, e))
	}
	return elements, g[l.n*len(l.element):]
}

func (g gene) random(rng *rand.Rand) int { return g.lo + rng.IntN(g.hi-g.lo+1) }

func (l layout) random(rng *rand.Rand) genome {
	g := make(genome, l.len())
	for i := range g {
		g[i] = l.gene(i).random(rng)
	}
	return g
}

// neighbour returns a copy of g after one move or, less and less often, several.
func (l layout) neighbour(g genome, rng *rand.Rand) genome {
	next := slices.Clone(g)
	for l.move(next, rng); rng.IntN(5) < 2; {
		l.move(next, rng)
	}
	return next
}

func (l layout) move(g genome, rng *rand.Rand) {
	i := rng.IntN(len(g))
	kind := l.gene(i)
	set := func(i, value int) { g[i] = min(max(value, kind.lo), kind.hi) }
	a, b := l.block(g, rng.IntN(l.n)), l.block(g, rng.IntN(l.n))
	switch rng.IntN(10) {
	case 0, 1, 2:
		set(i, kind.random(rng))
	case 3, 4:
		set(i, g[i]+2*rng.IntN(2)-1)
	case 5, 6: // worst cases live where two numbers are equal or one apart
		for range len(g) {
			if j := rng.IntN(len(g)); j != i && l.gene(j) == kind {
				set(i, g[j]+rng.IntN(3)-1)
				break
			}
		}
	case 7: // and such numbers have to move together
		from, by := g[i], 2*rng.IntN(2)-1
		for j := range g {
			if l.gene(j) == kind && g[j] >= from-2 && g[j] <= from+2 {
				set(j, g[j]+by)
			}
		}
	case 8:
		for k := range a {
			a[k], b[k] = b[k], a[k]
		}
	case 9:
		copy(a, b)
	}
}
