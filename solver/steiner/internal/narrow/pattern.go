package narrow

import (
	"cmp"
	"math/bits"
	"slices"
)

// pattern says how a forest meets a bag. It has four bits for each place in the bag: 0 if the
// solution avoids that vertex, or else its tree, numbered from 1 as they first appear. A tree
// may be a single vertex.
type pattern uint64

func (p pattern) tree(place int) uint8 { return uint8(p>>(4*place)) & 15 }

// used returns the pattern with a 1 for each vertex that the solution has.
func (p pattern) used() pattern {
	p |= p >> 2
	return (p | p>>1) & 0x1111_1111_1111_1111
}

// unite returns the pattern of the union of two forests, and false if that has a cycle. Place
// i of b is places[i] of a, which has the given size.
func unite(a, b pattern, places []int, size int) (pattern, bool) {
	const ofB = 16       // the trees of b follow those of a
	var up [2 * ofB]byte // a union–find structure, with 0 at the roots
	find := func(tree byte) byte {
		for up[tree%(2*ofB)] != 0 {
			tree = up[tree%(2*ofB)]
		}
		return tree % (2 * ofB)
	}
	var trees [maxWidth + 1]byte
	for place := range size {
		trees[place] = a.tree(place)
	}
	for i, place := range places {
		switch own := b.tree(i); {
		case own == 0:
		case trees[place] == 0:
			trees[place] = ofB + own
		case find(trees[place]) == find(ofB+own):
			return 0, false
		default:
			up[find(ofB+own)] = find(trees[place])
		}
	}
	var number [2 * ofB]byte
	var union pattern
	var count byte
	for place, tree := range trees[:size] {
		if tree = find(tree); tree != 0 && number[tree] == 0 {
			count++
			number[tree] = count
		}
		union |= pattern(number[tree]) << (4 * place)
	}
	return union, true
}

// represent drops entries that are not needed, by the rank-based method of Bodlaender, Cygan,
// Kratsch and Nederlof. It returns the others, and its work.
//
// Two patterns on the same s vertices unite to one tree exactly if an odd number of the
// 2ˢ⁻¹ cuts of these vertices split a tree of neither. Let a pattern's row mark the cuts
// that split none of its trees. If that row is a sum of the rows of cheaper entries, modulo
// 2, then whatever completes the pattern completes one of those too.
func represent(entries []entry) (kept []entry, work int) {
	slices.SortFunc(entries, func(a, b entry) int {
		return cmp.Or(cmp.Compare(a.pattern.used(), b.pattern.used()), cmp.Compare(a.cost, b.cost), cmp.Compare(a.pattern, b.pattern))
	})
	kept = entries[:0]
	var basis, row []uint64 // a row of the basis is at the place of its lowest bit
	var used pattern
	for i, e := range entries {
		cuts := 1 << max(bits.OnesCount64(uint64(e.pattern.used()))-1, 0)
		words := (cuts + 63) / 64
		if i == 0 || e.pattern.used() != used {
			used = e.pattern.used()
			basis = append(basis[:0], make([]uint64, cuts*words)...)
		}
		row = append(row[:0], make([]uint64, words)...)
		work += 2*entryWork + e.pattern.markCuts(row)
		for w := 0; w < words; {
			if row[w] == 0 {
				w++
				continue
			}
			pivot := basis[(64*w+bits.TrailingZeros64(row[w]))*words:][:words]
			if pivot[w] == 0 {
				copy(pivot, row)
				kept = append(kept, e)
				break
			}
			for k := w; k < words; k++ {
				row[k] ^= pivot[k]
			}
			work += 1 + words/2
		}
	}
	return kept, work
}

// markCuts sets the bit of each union of trees other than the first, as a set of the used
// vertices other than the first. It returns their number.
func (p pattern) markCuts(row []uint64) int {
	var members [maxWidth + 2]uint
	trees := uint8(1)
	for bit := uint(1); p != 0; p >>= 4 {
		if tree := p.tree(0); tree != 0 {
			members[tree] |= bit >> 1
			trees = max(trees, tree)
			bit <<= 1
		}
	}
	var cut uint
	for i := 1; ; i++ { // a Gray code
		row[cut/64] |= 1 << (cut % 64)
		if i == 1<<(trees-1) {
			return i
		}
		cut ^= members[2+bits.TrailingZeros(uint(i))]
	}
}
