// Package calendar puts buckets in front of a [heap.Queue], for the greedies whose one
// queue holds an event for every element, at times that mostly advance.
//
// An event waits unsorted in the bucket of its time. When its turn comes, a bucket is
// sorted once and read in order, and only events that are added to the open bucket go
// through the heap. That is O(log n) comparisons an event, as for a heap, but nearly all
// memory access is sequential, and it is known which events come next. At a million
// elements, subset cover and Steiner forest take over twice as long on the heap
// alone; docs/performance.md has the figures. Any other caller should use the heap.
package calendar

import (
	"math"
	"math/bits"
	"slices"

	"pdcover/solver/internal/heap"
)

// Time is a number that is not negative. Float64 must keep the order of times, though
// it may round different ones alike.
type Time[T any] interface {
	heap.Key[T]
	Float64() float64
}

// Queue yields events in the order of a [heap.Queue]: by their time, the Key, and those
// of one time by Index. Call Reset before the first Push.
type Queue[T Time[T]] struct {
	// Refresh, if set, gets the events of a bucket when it is opened, at most [Batch]
	// at a time. It may postpone or drop them, in place, and returns those that remain.
	Refresh func(events []heap.Item[T]) []heap.Item[T]
	// Prefetch, if set, is shown events shortly before they are due, at most
	// [Lookahead] at a time.
	Prefetch func(events []heap.Item[T])

	buckets []bucket[T]
	waiting int              // the number of events in them
	spare   [][]heap.Item[T] // emptied batches
	base    uint64           // the bits of the first bucket's time
	shift   int              // a bucket spans 2^shift values of float64

	open   int            // the bucket being read
	sorted []heap.Item[T] // its events
	read   int            // how many of them were popped
	late   heap.Queue[T]  // the events added to it since
}

// bucket holds its events in batches, so that it grows without copying.
type bucket[T Time[T]] struct {
	full [][]heap.Item[T]
	last []heap.Item[T]
}

const (
	// Batch is the number of events that are stored and refreshed together.
	Batch = 128
	// Lookahead is the number of events that are prefetched together.
	Lookahead = 32

	eventsPerBucket = 16
	// maxBuckets keeps the ends of all buckets in the processor's cache.
	maxBuckets = 1 << 11
)

// Reset empties the queue and prepares it for about n events, with most times in
// [lo, hi]. Times outside that range cost speed only.
func (q *Queue[T]) Reset(n int, lo, hi float64) {
	q.base = math.Float64bits(lo)
	span := math.Float64bits(max(lo, hi)) - q.base
	q.shift = bits.Len64(span / uint64(min(n/eventsPerBucket+1, maxBuckets)))
	count := int(span>>q.shift) + 1
	q.buckets = slices.Grow(q.buckets[:0], count)[:count]
	for i, b := range q.buckets {
		q.buckets[i] = bucket[T]{last: b.last[:0]}
	}
	q.waiting = 0
	q.open = -1
	q.sorted, q.read = q.sorted[:0], 0
	q.late = q.late[:0]
}

// Push adds an event. A time in the past is allowed, and costs speed only.
func (q *Queue[T]) Push(e heap.Item[T]) {
	if !q.postpone(e) {
		q.late.Push(e)
	}
}

// postpone stores an event if its bucket is still to be opened. Non-negative floats are
// ordered like their bits, so the buckets grow geometrically.
func (q *Queue[T]) postpone(e heap.Item[T]) bool {
	offset := max(math.Float64bits(e.Key.Float64()), q.base) - q.base
	i := int(min(offset>>q.shift, uint64(len(q.buckets)-1)))
	if i <= q.open {
		return false
	}
	b := &q.buckets[i]
	if len(b.last) == Batch {
		b.full = append(b.full, b.last)
		if n := len(q.spare) - 1; n >= 0 {
			b.last, q.spare = q.spare[n], q.spare[:n]
		} else {
			b.last = make([]heap.Item[T], 0, Batch)
		}
	}
	b.last = append(b.last, e)
	q.waiting++
	return true
}

// Peek returns the first event, or false if there is none.
func (q *Queue[T]) Peek() (e heap.Item[T], ok bool) {
	switch {
	case !q.fill():
		return e, false
	case q.lateIsFirst():
		return q.late[0], true
	}
	return q.sorted[q.read], true
}

// Pop removes and returns what Peek returns.
func (q *Queue[T]) Pop() (e heap.Item[T], ok bool) {
	switch {
	case !q.fill():
		return e, false
	case q.lateIsFirst():
		return q.late.Pop(), true
	case q.Prefetch != nil && q.read%Lookahead == 0:
		q.Prefetch(q.sorted[q.read:min(q.read+Lookahead, len(q.sorted))])
	}
	q.read++
	return q.sorted[q.read-1], true
}

func (q *Queue[T]) lateIsFirst() bool {
	return len(q.late) > 0 && (q.read == len(q.sorted) || heap.Compare(q.late[0], q.sorted[q.read]) < 0)
}

// fill opens buckets until one has an event, and reports whether any does.
func (q *Queue[T]) fill() bool {
	for q.read == len(q.sorted) && len(q.late) == 0 {
		if q.waiting == 0 {
			return false
		}
		q.openNext()
	}
	return true
}

func (q *Queue[T]) openNext() {
	q.open++
	b := q.buckets[q.open]
	q.sorted, q.read = slices.Grow(q.sorted[:0], len(b.full)*Batch+len(b.last)), 0
	for _, batch := range b.full {
		q.admit(batch)
		q.spare = append(q.spare, batch[:0])
	}
	q.admit(b.last)
	slices.SortFunc(q.sorted, heap.Compare)
}

// admit takes a batch out of the open bucket.
func (q *Queue[T]) admit(batch []heap.Item[T]) {
	q.waiting -= len(batch)
	if q.Refresh == nil || len(batch) == 0 {
		q.sorted = append(q.sorted, batch...)
		return
	}
	for _, e := range q.Refresh(batch) {
		if !q.postpone(e) {
			q.sorted = append(q.sorted, e)
		}
	}
}
