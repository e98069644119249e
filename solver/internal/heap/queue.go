// Package heap provides a priority queue for the greedies: the smallest key comes
// first, and among equal keys the lowest index.
package heap

// Key is a number.
type Key[T any] interface{ Cmp(T) int }

// Item is an entry of a [Queue]. Tag is the caller's, and does not affect the order.
type Item[T Key[T]] struct {
	Key        T
	Index, Tag int32
}

// Queue is a binary min-heap without an index, for callers that keep many small
// queues and skip stale items. Its first item is the smallest; nil is empty.
type Queue[T Key[T]] []Item[T]

// Push adds an item, and reports whether it is now the first.
func (q *Queue[T]) Push(item Item[T]) bool {
	*q = append(*q, item)
	return q.lift(len(*q)-1, item) == 0
}

// Pop removes and returns the first item. It moves the hole to a leaf before
// filling it, which halves the comparisons.
func (q *Queue[T]) Pop() Item[T] {
	end := len(*q) - 1
	first, last, items := (*q)[0], (*q)[end], (*q)[:end]
	*q = items
	if end == 0 {
		return first
	}
	at := 0
	for child := 1; child < end; child = 2*at + 1 {
		if child+1 < end {
			child += precedes(&items[child+1], &items[child])
		}
		items[at], at = items[child], child
	}
	items.lift(at, last)
	return first
}

// lift puts item in the hole at the given position or above it, and says where.
func (q Queue[T]) lift(at int, item Item[T]) int {
	for at > 0 && precedes(&item, &q[(at-1)/2]) == 1 {
		q[at], at = q[(at-1)/2], (at-1)/2
	}
	q[at] = item
	return at
}

// Compare orders items as a [Queue] does.
func Compare[T Key[T]](a, b Item[T]) int {
	if by := a.Key.Cmp(b.Key); by != 0 {
		return by
	}
	return int(a.Index) - int(b.Index)
}

// precedes returns 1 if a comes before b, else 0. It has no branch, since none
// could be predicted.
func precedes[T Key[T]](a, b *Item[T]) int {
	return int(uint64(int64(a.Key.Cmp(b.Key))<<32+int64(a.Index)-int64(b.Index)) >> 63)
}
