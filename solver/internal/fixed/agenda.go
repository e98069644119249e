package fixed

import (
	"math"
	"math/bits"
	"slices"

	"pdcover/solver/internal/heap"
)

// Agenda yields events by their time, the Key, and those of one time by Index.
// It is fastest if no event is earlier than the last one taken.
type Agenda[T Number[T]] interface {
	Push(event heap.Item[T])
	// Next removes and returns the first event, or false if there is none.
	Next() (heap.Item[T], bool)
	Clear()
}

// Preview is the most events that an agenda shows at a time.
const Preview = 32

// NewAgenda returns an empty agenda for times that are not negative.
//
// It may show events to preview shortly before they are due. On a large instance
// an event costs little but the wait for memory, and a loop that merely reads what
// several events will need lets the processor wait for all of it at once.
func NewAgenda[T Number[T]](preview func(events []heap.Item[T])) Agenda[T] {
	if preview, scaled := any(preview).(func([]event)); scaled {
		return any(&radixHeap{preview: preview, limit: -1}).(Agenda[T])
	}
	return &plainHeap[T]{}
}

type plainHeap[T Number[T]] struct{ queue heap.Queue[T] }

func (h *plainHeap[T]) Push(event heap.Item[T]) { h.queue.Push(event) }
func (h *plainHeap[T]) Clear()                  { h.queue = h.queue[:0] }

func (h *plainHeap[T]) Next() (heap.Item[T], bool) {
	if len(h.queue) == 0 {
		return heap.Item[T]{}, false
	}
	return h.queue.Pop(), true
}

type event = heap.Item[Int]

const (
	digitBits = 8
	buckets   = 64 / digitBits << digitBits
	maxSorted = 48 // a larger bucket is cheaper to split than to sort
	blockSize = 63 // so that a block takes 1 KB
)

// radixHeap keeps an event, unsorted, in the bucket of the highest byte in which
// its time differs from floor. The first bucket is split by raising floor, until
// it is small enough to sort. Nearly all memory access is sequential.
type radixHeap struct {
	floor   Int
	buckets [buckets]*block
	used    [buckets / 64]uint64 // a bit for each bucket that has events
	summary uint64               // a bit for each word of used that is not 0
	free    *block

	// The events up to limit are not in buckets, but in run[taken:], which is
	// sorted, or in late if they came after it was made.
	limit   Int
	run     []event
	taken   int
	late    heap.Queue[Int]
	preview func([]event)
}

type block struct {
	next   *block
	size   int
	events [blockSize]event
}

func (h *radixHeap) Push(e event) {
	if e.Key <= h.limit {
		h.late.Push(e)
		return
	}
	digit := uint(bits.Len64(uint64(e.Key^h.floor)|1)-1) / digitBits
	i := digit<<digitBits | uint(e.Key>>(digit*digitBits))&(1<<digitBits-1)
	b := h.buckets[i]
	if b == nil || b.size == blockSize {
		if h.free == nil {
			h.free = new(block)
		}
		b, h.free = h.free, h.free.next
		b.next, b.size, h.buckets[i] = h.buckets[i], 0, b
		h.used[i/64] |= 1 << (i % 64)
		h.summary |= 1 << (i / 64)
	}
	b.events[b.size] = e
	b.size++
}

func (h *radixHeap) Next() (event, bool) {
	if h.taken == len(h.run) && len(h.late) == 0 {
		h.refill()
	}
	if len(h.late) > 0 && (h.taken == len(h.run) || compare(h.late[0], h.run[h.taken]) < 0) {
		return h.late.Pop(), true
	}
	if h.taken == len(h.run) {
		return event{}, false
	}
	if h.taken%Preview == 0 {
		h.preview(h.run[h.taken:min(h.taken+Preview, len(h.run))])
	}
	h.taken++
	return h.run[h.taken-1], true
}

func (h *radixHeap) Clear() {
	for h.summary != 0 {
		h.run = h.run[:0]
		h.drainFirst()
	}
	h.floor, h.limit, h.run, h.taken, h.late = 0, -1, h.run[:0], 0, h.late[:0]
}

// refill makes a new run from the first buckets.
func (h *radixHeap) refill() {
	h.run, h.taken = h.run[:0], 0
	for split := false; h.summary != 0 && (split || len(h.run) < Preview); {
		sorted := len(h.run)
		h.drainFirst()
		events := h.run[sorted:]
		lo, hi := Int(math.MaxInt64), Int(0)
		for _, e := range events {
			lo, hi = min(lo, e.Key), max(hi, e.Key)
		}
		if split = len(events) > maxSorted && lo < hi; split {
			h.floor, h.run = lo, h.run[:sorted]
			for _, e := range events {
				h.Push(e)
			}
		} else {
			slices.SortFunc(events, compare)
			h.limit = hi
		}
	}
}

// drainFirst moves the events of the first bucket to the end of run.
func (h *radixHeap) drainFirst() {
	word := bits.TrailingZeros64(h.summary)
	i := 64*word + bits.TrailingZeros64(h.used[word])
	if h.used[word] &= h.used[word] - 1; h.used[word] == 0 {
		h.summary &= h.summary - 1
	}
	size := 0
	for b := h.buckets[i]; b != nil; b = b.next {
		size += b.size
	}
	end := len(h.run) + size
	h.run = slices.Grow(h.run, size)[:end]
	for b := h.buckets[i]; b != nil; b = h.buckets[i] { // the newest block is first
		end -= copy(h.run[end-b.size:], b.events[:b.size])
		h.buckets[i], b.next, h.free = b.next, h.free, b
	}
}

func compare(a, b event) int {
	if a.Key != b.Key {
		return a.Key.Cmp(b.Key)
	}
	return int(a.Index - b.Index)
}
