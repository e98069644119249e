package sample

import (
	"cmp"
	"math/bits"
	"math/rand/v2"
	"slices"
)

// MaxElements bounds the size of a sample. Filling in a lattice takes time
// quadratic in its up to 2ⁿ rows.
const MaxElements = 10

// mask is a set of elements, one bit each.
type mask uint16

func (s mask) has(e int) bool     { return s>>e&1 != 0 }
func (s mask) inside(t mask) bool { return s&^t == 0 }
func (s mask) size() int          { return bits.OnesCount16(uint16(s)) }

func full(n int) mask { return 1<<n - 1 }

// lattice is a family of sets that satisfies P3: it holds the empty set, is closed
// under union and is modular. Smaller sets come first.
type lattice []mask

func sorted(l lattice) lattice {
	slices.SortFunc(l, func(s, t mask) int { return cmp.Or(s.size()-t.size(), cmp.Compare(s, t)) })
	return slices.Compact(l)
}

func (l lattice) top() mask { return l[len(l)-1] }

// below returns the rows inside s.
func (l lattice) below(s mask) lattice {
	return slices.DeleteFunc(slices.Clone(l), func(t mask) bool { return !t.inside(s) })
}

// interiors returns, for every subset of the top row, the largest row inside it.
// That gives both the meet and φ.
func (l lattice) interiors() []mask {
	inner := make([]mask, int(l.top())+1)
	for _, s := range l {
		inner[s] = s
	}
	for s := range inner {
		for rest := s; rest != 0; rest &= rest - 1 {
			inner[s] |= inner[s&^(rest&-rest)]
		}
	}
	return inner
}

// ring reports whether the meet is the intersection.
func (l lattice) ring() bool {
	inner := l.interiors()
	for i, s := range l {
		for _, t := range l[:i] {
			if inner[s&t] != s&t {
				return false
			}
		}
	}
	return true
}

func boolean(n int) lattice {
	l := make(lattice, 1<<n)
	for s := range l {
		l[s] = mask(s)
	}
	return sorted(l)
}

// ideals returns the ideals of a random order: a distributive lattice.
func ideals(rng *rand.Rand, n int) lattice {
	l := lattice{0}
	for e := range n {
		before := mask(rng.IntN(1<<e) & rng.IntN(1<<e))
		for _, s := range l {
			if before.inside(s) {
				l = append(l, s|1<<e)
			}
		}
	}
	return sorted(l)
}

// diamond returns Mₙ, whose n atoms each lack one element. From n = 3 it is not
// distributive.
func diamond(n int) lattice {
	l := lattice{0, full(n)}
	for e := range n {
		l = append(l, full(n)&^(1<<e))
	}
	return sorted(l)
}

// fanoPoints is the size of the smallest projective plane.
const fanoPoints = 7

// fano returns the complements of the Fano plane's subspaces: a modular lattice
// that is not put together from smaller ones.
func fano() lattice {
	l := lattice{0, full(fanoPoints)}
	for p := range fanoPoints {
		line := mask(1<<p | 1<<((p+1)%fanoPoints) | 1<<((p+3)%fanoPoints))
		l = append(l, full(fanoPoints)&^(1<<p), full(fanoPoints)&^line)
	}
	return sorted(l)
}

// combine returns the direct product of two lattices, or with stacked set the
// second placed on top of the first. Both are modular.
func combine(low, high lattice, stacked bool) lattice {
	var l lattice
	for _, s := range low {
		for _, t := range high {
			if !stacked || t == 0 || s == low.top() {
				l = append(l, s|t<<low.top().size())
			}
		}
	}
	return sorted(l)
}

// shadow adds an element to every row outside a random one. The order stays the
// same, but φ of the new element can take several steps at once.
func shadow(rng *rand.Rand, l lattice) lattice {
	without, e := l[rng.IntN(len(l)-1)], l.top().size()
	out := slices.Clone(l)
	for i, s := range out {
		if !s.inside(without) {
			out[i] |= 1 << e
		}
	}
	return sorted(out)
}

// modular returns a random lattice on the elements 0 to n−1.
func modular(rng *rand.Rand, n int) lattice {
	if n < 2 {
		return boolean(n)
	}
	switch kind := rng.IntN(8); {
	case kind < 2:
		return ideals(rng, n)
	case kind == 2 && n == fanoPoints:
		return fano()
	case kind < 4 && n >= 3 && n <= 4:
		return diamond(n)
	case kind == 4:
		return shadow(rng, modular(rng, n-1))
	default:
		k := 1 + rng.IntN(n-1)
		return combine(modular(rng, k), modular(rng, n-k), rng.IntN(4) == 0)
	}
}

// shuffled renumbers the elements, so that ties fall anywhere in the lattice.
func shuffled(rng *rand.Rand, l lattice) lattice {
	to := rng.Perm(l.top().size())
	out := make(lattice, len(l))
	for i, s := range l {
		for e, f := range to {
			if s.has(e) {
				out[i] |= 1 << f
			}
		}
	}
	return sorted(out)
}
