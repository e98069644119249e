package flowcover

import (
	"math/bits"

	"pdcover/solver/internal/number"
)

// sums holds a non-negative number at each position, in a segment tree. It never
// subtracts, so a sum has a small relative error however large its neighbours are.
type sums[T number.Number[T]] struct {
	tree   []T // the positions are its second half, and tree[0] stays 0
	height int // the number of levels that a sum can use
}

// newSums returns n zeros, to be summed over spans of at most the given length.
func newSums[T number.Number[T]](n int, longest int32) sums[T] {
	return sums[T]{make([]T, 2*n), bits.Len32(uint32(longest))}
}

func (s *sums[T]) at(position int32) T { return s.tree[len(s.tree)/2+int(position)] }

func (s *sums[T]) set(position int32, x T) {
	i := len(s.tree)/2 + int(position)
	s.tree[i] = x
	for level := 1; level < s.height && i > 1; level++ {
		x = x.Add(s.tree[i^1])
		i /= 2
		s.tree[i] = x
	}
}

func (s *sums[T]) add(position int32, x T) { s.set(position, s.at(position).Add(x)) }

// over returns the sum over a span. It is the greedy's innermost loop: where it has no
// node to add, it adds tree[0], which is cheaper than a branch that cannot be predicted.
func (s *sums[T]) over(at span) (sum T) {
	i, j := uint(len(s.tree)/2)+uint(at.from), uint(len(s.tree)/2)+uint(at.to)+1
	// The compiler does not inline the methods of T.
	if floats, ok := any(s).(*sums[number.Float]); ok {
		var total number.Float
		for tree := floats.tree; i < j; i, j = (i+1)/2, j/2 {
			total += tree[i&-(i&1)] + tree[(j-1)&-(j&1)]
		}
		*any(&sum).(*number.Float) = total
		return sum
	}
	for ; i < j; i, j = (i+1)/2, j/2 {
		sum = sum.Add(s.tree[i&-(i&1)]).Add(s.tree[(j-1)&-(j&1)])
	}
	return sum
}

// appendPositive appends the positions in a span that hold more than 0.
func (s *sums[T]) appendPositive(found []int32, at span) []int32 {
	n := len(s.tree) / 2
	for i, j := n+int(at.from), n+int(at.to)+1; i < j; i, j = (i+1)/2, j/2 {
		found = s.appendUnder(s.appendUnder(found, i*(i&1)), (j-1)*(j&1))
	}
	return found
}

func (s *sums[T]) appendUnder(found []int32, node int) []int32 {
	switch n := len(s.tree) / 2; {
	case s.tree[node].Sign() == 0:
		return found
	case node >= n:
		return append(found, int32(node-n))
	}
	return s.appendUnder(s.appendUnder(found, 2*node), 2*node+1)
}
