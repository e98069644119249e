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
	// Refresh, if set, gets the events of a bucket when it is opened. It may
	// postpone or drop them, in place, and returns those that remain.
	Refresh func(events []Event) []Event

	buckets [][]Event
	waiting int    // the number of events in them
	base    uint64 // the bits of the first bucket's time
	shift   int
	open    int     // the bucket being read
	sorted  []Event // what is left of it
	late    []Event // a binary heap of the events added to it since
}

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
	return &Queue{buckets: make([][]Event, span>>shift+1), base: math.Float64bits(lo), shift: shift, open: -1}
}

// bucket uses that non-negative floats are ordered like their bits.
func (q *Queue) bucket(time float64) int {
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
	if b := q.bucket(e.Time); b > q.open {
		q.buckets[b] = append(q.buckets[b], e)
		q.waiting++
		return
	}
	i := len(q.late)
	q.late = append(q.late, e)
	for ; i > 0 && q.compare(e, q.late[(i-1)/2]) < 0; i = (i - 1) / 2 {
		q.late[i] = q.late[(i-1)/2]
	}
	q.late[i] = e
}

// Peek returns the first event, or false if there is none.
func (q *Queue) Peek() (Event, bool) {
	for len(q.sorted) == 0 && len(q.late) == 0 {
		if q.waiting == 0 {
			return Event{}, false
		}
		q.openNext()
	}
	if len(q.late) == 0 || len(q.sorted) > 0 && q.compare(q.sorted[0], q.late[0]) < 0 {
		return q.sorted[0], true
	}
	return q.late[0], true
}

// Pop removes and returns what Peek returns.
func (q *Queue) Pop() (Event, bool) {
	e, ok := q.Peek()
	if len(q.sorted) > 0 && q.sorted[0] == e {
		q.sorted = q.sorted[1:]
	} else if ok {
		q.popLate()
	}
	return e, ok
}

func (q *Queue) openNext() {
	q.open++
	events := q.buckets[q.open]
	q.buckets[q.open], q.waiting = nil, q.waiting-len(events)
	if q.Refresh != nil {
		events = q.Refresh(events)
	}
	q.sorted = events[:0]
	for _, e := range events {
		if b := q.bucket(e.Time); b > q.open {
			q.buckets[b] = append(q.buckets[b], e)
			q.waiting++
		} else {
			q.sorted = append(q.sorted, e)
		}
	}
	slices.SortFunc(q.sorted, q.compare)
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
