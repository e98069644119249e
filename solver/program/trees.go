package program

import (
	"pdcover/solver/internal/heap"
	"pdcover/solver/internal/number"
)

// blockSize is the number of positions under one leaf of a tournament. It makes the tree
// small, and most changes then write only their own position.
const blockSize = 8

// tournament holds at most one item at each of n positions, and knows the first in the
// order of a [heap.Queue]. An item's tag is its position plus 1, and 0 stands for none. A
// change takes O(log n) operations, and one comparison unless it changes a block's first.
type tournament[T number.Number[T]] struct {
	items []heap.Item[T]
	// Node i has the first item of the nodes 2i and 2i+1. The second half of the nodes
	// have the first items of the blocks.
	nodes []heap.Item[T]
}

func newTournament[T number.Number[T]](n int) tournament[T] {
	blocks := n/blockSize + 1
	return tournament[T]{make([]heap.Item[T], blocks*blockSize), make([]heap.Item[T], 2*blocks)}
}

func (t *tournament[T]) first() (item heap.Item[T], ok bool) { return t.nodes[1], t.nodes[1].Tag != 0 }

func (t *tournament[T]) set(position int32, item heap.Item[T]) {
	item.Tag = position + 1
	t.replay(position, item)
}

func (t *tournament[T]) remove(position int32) { t.replay(position, heap.Item[T]{}) }

func (t *tournament[T]) removeFirst() { t.remove(t.nodes[1].Tag - 1) }

// replay changes a position, and the nodes above it that it wins or used to win.
func (t *tournament[T]) replay(position int32, item heap.Item[T]) {
	t.items[position] = item
	node := len(t.nodes)/2 + int(position)/blockSize // of the position's block
	if t.nodes[node].Tag == position+1 {
		for _, other := range t.items[position-position%blockSize:][:blockSize] {
			item = earlier(item, other)
		}
	} else {
		item = earlier(item, t.nodes[node])
	}
	for item.Tag != t.nodes[node].Tag || item.Tag == position+1 {
		if t.nodes[node] = item; node == 1 {
			return
		}
		item = earlier(item, t.nodes[node^1])
		node /= 2
	}
}

func earlier[T number.Number[T]](a, b heap.Item[T]) heap.Item[T] {
	if a.Tag == 0 || b.Tag != 0 && heap.Compare(b, a) < 0 {
		return b
	}
	return a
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
