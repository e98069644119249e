// Package heap provides the priority queue of the greedies: the smallest key
// comes first, and among equal keys the lowest index.
package heap

import "pdcover/internal/arith"

// Key is a number. Float64 must keep the order, but may make unequal keys equal.
type Key[T any] interface {
	Cmp(T) int
	Float64() float64
}

// arity is the number of children of a node. Four entries fill a cache line.
const arity = 4

// entry holds a key rounded to nearest. Rounding keeps the order, so exact keys
// are compared only where the rounded ones are equal.
type entry struct {
	rounded float64
	index   int32
}

// Heap is an indexed 4-ary min-heap: each index below its capacity is in it at
// most once. Set, Remove and Pop take O(log n) comparisons.
type Heap[T Key[T]] struct {
	entries []entry
	place   []int32 // 1 + the position of an index in entries; 0 if absent
	exact   []T     // the key of each index; nil if T is arith.Float
}

// New returns an empty heap for the indices 0 to n−1.
func New[T Key[T]](n int) *Heap[T] {
	h := &Heap[T]{place: make([]int32, n)}
	var zero T
	if _, isFloat := any(zero).(arith.Float); !isFloat {
		h.exact = make([]T, n)
	}
	return h
}

// Build returns, in O(n) time, a heap that holds each index below n for which
// key returns true.
func Build[T Key[T]](n int, key func(i int32) (T, bool)) *Heap[T] {
	h := New[T](n)
	h.entries = make([]entry, 0, n)
	for i := range int32(n) {
		if k, ok := key(i); ok {
			h.entries = append(h.entries, h.store(i, k))
			h.place[i] = int32(len(h.entries))
		}
	}
	for at := (len(h.entries)+arity-2)/arity - 1; at >= 0; at-- {
		h.down(at, h.entries[at])
	}
	return h
}

// Len returns the number of indices in the heap.
func (h *Heap[T]) Len() int { return len(h.entries) }

// Has reports whether i is in the heap.
func (h *Heap[T]) Has(i int32) bool { return h.place[i] != 0 }

// Key returns the key of i, which must be in the heap.
func (h *Heap[T]) Key(i int32) T { return h.key(h.entries[h.place[i]-1]) }

// Min returns the first index and its key. The heap must not be empty.
func (h *Heap[T]) Min() (int32, T) { return h.entries[0].index, h.key(h.entries[0]) }

// Pop removes and returns what Min returns.
func (h *Heap[T]) Pop() (int32, T) {
	i, key := h.Min()
	h.Remove(i)
	return i, key
}

// Set inserts i, or changes its key in either direction.
func (h *Heap[T]) Set(i int32, key T) {
	e := h.store(i, key)
	if h.Has(i) {
		h.settle(int(h.place[i]-1), e)
		return
	}
	h.entries = append(h.entries, e)
	h.up(len(h.entries)-1, e)
}

// Remove takes i out of the heap, if it is there.
func (h *Heap[T]) Remove(i int32) {
	if !h.Has(i) {
		return
	}
	at, end := int(h.place[i]-1), len(h.entries)-1
	last := h.entries[end]
	h.entries, h.place[i] = h.entries[:end], 0
	if at < end {
		h.settle(at, last)
	}
}

func (h *Heap[T]) store(i int32, key T) entry {
	if h.exact != nil {
		h.exact[i] = key
	}
	return entry{key.Float64(), i}
}

func (h *Heap[T]) key(e entry) (key T) {
	if p, isFloat := any(&key).(*arith.Float); isFloat {
		*p = arith.Float(e.rounded)
		return key
	}
	return h.exact[e.index]
}

// breaksTie reports whether i precedes j, given that their rounded keys are equal.
func (h *Heap[T]) breaksTie(i, j int32) bool {
	if h.exact != nil {
		if c := h.exact[i].Cmp(h.exact[j]); c != 0 {
			return c < 0
		}
	}
	return i < j
}

func (h *Heap[T]) put(at int, e entry) {
	h.entries[at] = e
	h.place[e.index] = int32(at + 1)
}

// settle puts e in the hole at the given position, or above or below it.
func (h *Heap[T]) settle(at int, e entry) {
	if h.up(at, e) == at {
		h.down(at, e)
	}
}

// up and down spell out their comparisons because the compiler would not inline
// a method that makes them.
func (h *Heap[T]) up(at int, e entry) int {
	for at > 0 {
		above := (at - 1) / arity
		p := h.entries[above]
		if p.rounded < e.rounded || p.rounded == e.rounded && h.breaksTie(p.index, e.index) {
			break
		}
		h.put(at, p)
		at = above
	}
	h.put(at, e)
	return at
}

func (h *Heap[T]) down(at int, e entry) {
	for first := arity*at + 1; first < len(h.entries); first = arity*at + 1 {
		best, below := e, at
		for k, c := range h.entries[first:min(first+arity, len(h.entries))] {
			if c.rounded < best.rounded || c.rounded == best.rounded && h.breaksTie(c.index, best.index) {
				best, below = c, first+k
			}
		}
		if below == at {
			break
		}
		h.put(at, best)
		at = below
	}
	h.put(at, e)
}
