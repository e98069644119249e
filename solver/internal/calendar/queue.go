// Package calendar is a priority queue for events whose times mostly advance.
//
// It is a calendar queue with geometric buckets. An event waits unsorted in the
// bucket of its time. When its turn comes, a bucket is sorted once and read in
// order, and only events that are added to the open bucket go through a heap.
// That is O(log n) comparisons an event, as for a heap, but nearly all memory
// access is sequential, which matters at a million events.
package calendar

import (
	"cmp"
	"math"
	"math/bits"
	"slices"
)

// Event is an entry of a [Queue].
type Event struct {
	Time float64 // not negative; an exact time is rounded to nearest
	ID   int32
	Tag  int32 // the caller's own
}

// Queue yields events by time, and those of equal time by increasing ID.
type Queue struct {
	// Tie, if set, compares the exact times of two IDs whose Time is equal.
	Tie func(a, b int32) int
	// Refresh, if set, gets the events of a bucket when it is opened, at most [Batch]
	// at a time. It may postpone or drop them, in place, and returns those that remain.
	Refresh func(events []Event) []Event

	buckets []bucket
	waiting int       // the number of events in them
	spare   [][]Event // emptied batches
	base    uint64    // the bits of the first bucket's time
	shift   int

	open   int     // the bucket being read
	sorted []Event // its events
	read   int     // how many of them were popped
	late   []Event // a binary heap of the events added to it since
}

// bucket holds its events in batches, so that it grows without copying.
type bucket struct {
	full [][]Event
	last []Event
}

// Batch is the number of events that are stored and refreshed together.
const Batch = 128

const (
	eventsPerBucket = 16
	// maxBuckets keeps the ends of all buckets in the processor's cache.
	maxBuckets = 1 << 11
)

// New returns a queue for about n events, with most times in [lo, hi]. Times
// outside that range cost speed only.
func New(n int, lo, hi float64) *Queue {
	hi = max(lo, hi)
	span := math.Float64bits(hi) - math.Float64bits(lo)
	shift := bits.Len64(span / uint64(min(n/eventsPerBucket+1, maxBuckets)))
	return &Queue{buckets: make([]bucket, span>>shift+1), base: math.Float64bits(lo), shift: shift, open: -1}
}

// index uses that non-negative floats are ordered like their bits.
func (q *Queue) index(time float64) int {
	offset := max(math.Float64bits(time), q.base) - q.base
	return int(min(offset>>q.shift, uint64(len(q.buckets)-1)))
}

func (q *Queue) compare(a, b Event) int {
	switch {
	case a.Time < b.Time:
		return -1
	case a.Time > b.Time:
		return 1
	case q.Tie != nil:
		if c := q.Tie(a.ID, b.ID); c != 0 {
			return c
		}
	}
	return cmp.Compare(a.ID, b.ID)
}

// Before reports whether the queue would yield a before b.
func (q *Queue) Before(a, b Event) bool { return q.compare(a, b) < 0 }

// Push adds an event, whose ID must not be in the queue. A time in the past is
// allowed, and costs speed only.
func (q *Queue) Push(e Event) {
	if q.postpone(e) {
		return
	}
	i := len(q.late)
	q.late = append(q.late, e)
	for ; i > 0 && q.compare(e, q.late[(i-1)/2]) < 0; i = (i - 1) / 2 {
		q.late[i] = q.late[(i-1)/2]
	}
	q.late[i] = e
}

// postpone stores an event if its bucket is still to be opened.
func (q *Queue) postpone(e Event) bool {
	i := q.index(e.Time)
	if i <= q.open {
		return false
	}
	b := &q.buckets[i]
	if len(b.last) == Batch {
		b.full = append(b.full, b.last)
		if n := len(q.spare) - 1; n >= 0 {
			b.last, q.spare = q.spare[n], q.spare[:n]
		} else {
			b.last = make([]Event, 0, Batch)
		}
	}
	b.last = append(b.last, e)
	q.waiting++
	return true
}

// Peek returns the first event, or false if there is none.
func (q *Queue) Peek() (Event, bool) {
	for q.read == len(q.sorted) && len(q.late) == 0 {
		if q.waiting == 0 {
			return Event{}, false
		}
		q.openNext()
	}
	if len(q.late) == 0 || q.read < len(q.sorted) && q.compare(q.sorted[q.read], q.late[0]) < 0 {
		return q.sorted[q.read], true
	}
	return q.late[0], true
}

// Pop removes and returns what Peek returns.
func (q *Queue) Pop() (Event, bool) {
	e, ok := q.Peek()
	if q.read < len(q.sorted) && q.sorted[q.read] == e {
		q.read++
	} else if ok {
		q.popLate()
	}
	return e, ok
}

func (q *Queue) openNext() {
	q.open++
	b := q.buckets[q.open]
	q.buckets[q.open] = bucket{}
	q.sorted, q.read = slices.Grow(q.sorted[:0], len(b.full)*Batch+len(b.last)), 0
	for _, batch := range b.full {
		q.admit(batch)
		q.spare = append(q.spare, batch[:0])
	}
	q.admit(b.last)
	slices.SortFunc(q.sorted, q.compare)
}

func (q *Queue) admit(batch []Event) {
	q.waiting -= len(batch)
	if q.Refresh != nil && len(batch) > 0 {
		batch = q.Refresh(batch)
	}
	for _, e := range batch {
		if !q.postpone(e) {
			q.sorted = append(q.sorted, e)
		}
	}
}

func (q *Queue) popLate() {
	n := len(q.late) - 1
	last := q.late[n]
	i := 0
	for child := 1; child < n; child = 2*i + 1 {
		if child+1 < n && q.compare(q.late[child+1], q.late[child]) < 0 {
			child++
		}
		if q.compare(last, q.late[child]) <= 0 {
			break
		}
		q.late[i], i = q.late[child], child
	}
	q.late[i] = last
	q.late = q.late[:n]
}
