package program

import (
	"pdcover/solver/internal/heap"
	"pdcover/solver/internal/number"
)

// tournament holds at most one item at each of n positions, and knows the first in the
// order of a [heap.Queue]. Node i has the first item of the nodes 2i and 2i+1, and the
// last n nodes are the positions. An item's tag is its position plus 1, and 0 for none.
// A change takes O(log n) operations, and O(1) on average unless the item is the first.
type tournament[T number.Number[T]] []heap.Item[T]

func newTournament[T number.Number[T]](n int) tournament[T] { return make(tournament[T], 2*max(n, 1)) }

func (t tournament[T]) first() (item heap.Item[T], ok bool) { return t[1], t[1].Tag != 0 }

func (t tournament[T]) set(position int32, item heap.Item[T]) {
	item.Tag = position + 1
	t.replay(position, item)
}

func (t tournament[T]) remove(position int32) { t.replay(position, heap.Item[T]{}) }

func (t tournament[T]) removeFirst() { t.remove(t[1].Tag - 1) }

// replay changes a position, and the nodes above it that it wins or used to win.
func (t tournament[T]) replay(position int32, item heap.Item[T]) {
	node := len(t)/2 + int(position)
	for t[node] = item; node > 1; t[node] = item {
		if other := &t[node^1]; item.Tag == 0 || other.Tag != 0 && heap.Compare(*other, item) < 0 {
			item = *other
		}
		if node /= 2; t[node].Tag == item.Tag && item.Tag != position+1 {
			return
		}
	}
}

// suffixSums is a growing list of numbers, whose tails it adds up in O(log n) additions.
// Entry i of level k is the sum of the i-th block of 2^k numbers, once that is complete.
type suffixSums[T number.Number[T]] [][]T

func (s *suffixSums[T]) append(x T) {
	for k := 0; ; k++ {
		if k == len(*s) {
			*s = append(*s, nil)
		}
		level := append((*s)[k], x)
		if (*s)[k] = level; len(level)%2 == 1 {
			return
		}
		x = x.Add(level[len(level)-2])
	}
}

// from returns the sum of the numbers from the i-th on.
func (s suffixSums[T]) from(i int) (sum T) {
	for _, level := range s {
		if i%2 == 1 && i < len(level) {
			sum = sum.Add(level[i])
			i++
		}
		if len(level)%2 == 1 && i < len(level) {
			sum = sum.Add(level[len(level)-1])
		}
		i /= 2
	}
	return sum
}
