package flowcover

import (
	"iter"
	"math/bits"
	"slices"

	"pdcover/internal/arith"
)

// line is all paths laid end to end, so that every item is one span of positions.
// An edge has a position for each path through it.
type line struct {
	start []int32 // the first position of each path
	edges []int32 // the edge at each position
}

// span is the positions from one to another, both included.
type span struct{ from, to int32 }

func (p *Problem) line() line {
	l := line{start: make([]int32, len(p.Paths)), edges: slices.Concat(p.Paths...)}
	for i := 1; i < len(p.Paths); i++ {
		l.start[i] = l.start[i-1] + int32(len(p.Paths[i-1]))
	}
	return l
}

func (l *line) span(it Item) span { return span{l.start[it.Path] + it.From, l.start[it.Path] + it.To} }

// sums holds a non-negative number at each position, in a segment tree. It never
// subtracts, so a sum has a small relative error however large its neighbours are.
type sums[T arith.Number[T]] struct {
	tree   []T // the positions are its second half
	height int // of the highest nodes that a sum uses
}

// newSums returns n zeros, to be summed over spans of at most the given length.
func newSums[T arith.Number[T]](n int, longest int32) sums[T] {
	return sums[T]{make([]T, 2*n), bits.Len32(uint32(longest))}
}

func (s *sums[T]) add(position int32, x T) {
	i := len(s.tree)/2 + int(position)
	s.tree[i] = s.tree[i].Add(x)
	for level := 1; level < s.height && i > 1; level++ {
		s.tree[i/2] = s.tree[i].Add(s.tree[i^1])
		i /= 2
	}
}

func (s *sums[T]) over(at span) (sum T) {
	n := len(s.tree) / 2
	for i, j := n+int(at.from), n+int(at.to)+1; i < j; i, j = (i+1)/2, j/2 {
		if i&1 != 0 {
			sum = sum.Add(s.tree[i])
		}
		if j&1 != 0 {
			sum = sum.Add(s.tree[j-1])
		}
	}
	return sum
}

// marks is a set of positions that counts its members in a span: a bit for each
// position, and a Fenwick tree over the words.
type marks struct {
	words []uint64
	tree  []int32
	size  int
}

func newMarks(n int) marks {
	return marks{words: make([]uint64, n/64+1), tree: make([]int32, n/64+2)}
}

// flip adds a position (by 1) or removes it (by −1).
func (m *marks) flip(position, by int32) {
	m.words[position/64] ^= 1 << (position % 64)
	m.size += int(by)
	for i := int(position/64) + 1; i < len(m.tree); i += i & -i {
		m.tree[i] += by
	}
}

func (m *marks) count(at span) int32 {
	from, end := uint32(at.from), uint32(at.to)+1
	n := int32(bits.OnesCount64(m.words[end/64]&(1<<(end%64)-1)) - bits.OnesCount64(m.words[from/64]&(1<<(from%64)-1)))
	// The two prefix sums cancel from the point where their paths meet.
	i, j := from/64, end/64
	for ; j > i; j &= j - 1 {
		n += m.tree[j]
	}
	for ; i > j; i &= i - 1 {
		n -= m.tree[i]
	}
	return n
}

// within yields the members in a span, in order. The caller may remove them meanwhile.
func (m *marks) within(at span) iter.Seq[int32] {
	return func(yield func(int32) bool) { m.walk(at, yield) }
}

func (m *marks) walk(at span, yield func(int32) bool) bool {
	if m.count(at) == 0 {
		return true
	}
	if first, last := at.from/64, at.to/64; first < last {
		middle := (first + last + 1) / 2 * 64
		return m.walk(span{at.from, middle - 1}, yield) && m.walk(span{middle, at.to}, yield)
	}
	for word := m.words[at.from/64] >> (at.from % 64); word != 0; word &= word - 1 {
		if position := at.from + int32(bits.TrailingZeros64(word)); position <= at.to && !yield(position) {
			return false
		}
	}
	return true
}
