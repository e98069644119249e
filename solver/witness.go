package solver

import (
	"encoding/binary"
	"errors"
	"fmt"
	"slices"

	"pdcover/rat"
)

// ErrNoWitnessCover is returned by [WitnessRatio] if a step has no witness cover.
// That happens when x has not been cleaned up.
var ErrNoWitnessCover = errors.New("a step has no witness cover")

// maxCoverStates bounds the search for one smallest cover, which is NP-hard.
const maxCoverStates = 1 << 14

// WitnessRatio measures k of Theorem 2: the largest, over the steps of a run, of
// the size of the smallest witness cover divided by the number of rows raised.
// It is 1 for a run without steps. run comes from [Greedy] on v, and x from
// [Cleanup]. The error wraps [ErrTooLarge] if the view has more than limit rows
// of positive rank (0 means [MaxRows]), or a smallest cover is too hard to find.
//
// A cover is a multiset here, since a set need not exist, and k may be fractional.
func WitnessRatio(v *View, run *Run, x []rat.Rat, limit int) (rat.Rat, error) {
	if v == nil || run == nil {
		return rat.Rat{}, Invalidf("systems", -1, "there is no view, or no run on it")
	}
	if err := Integral(x, len(v.Cost)); err != nil {
		return rat.Rat{}, err
	}
	if len(run.Raises) == 0 {
		return rat.Int(1), nil
	}
	witnesses, err := findWitnesses(v, x, limit)
	if err != nil {
		return rat.Rat{}, err
	}
	var k rat.Rat
	rows := RaisedRows(v, run)
	for first, end := 0, 0; first < len(rows); first = end {
		demand := make([]int32, len(x))
		for ; end < len(rows) && run.Raises[end].Step == run.Raises[first].Step; end++ {
			for e := range usedIn(TruncatedRow(v.Systems[run.Raises[end].System], rows[end]), x).All() {
				demand[e]++
			}
		}
		rank := v.Systems[run.Raises[first].System].Rank(rows[first])
		size, err := smallestCover(demand, witnesses, rank)
		if err != nil {
			return rat.Rat{}, err
		}
		k = rat.Max(k, rat.Frac(int64(size), int64(end-first)))
	}
	return k, nil
}

// witness is a row that would be violated if one of its elements lost a copy.
type witness struct {
	used Set // the elements with a′·x > 0
	rank rat.Rat
}

func usedIn(row Row, x []rat.Rat) Set {
	return SetOf(slices.DeleteFunc(slices.Clone(row.Cols), func(e int32) bool { return x[e].IsZero() })...)
}

// findWitnesses returns, for each set of used elements, the witness of least rank.
func findWitnesses(v *View, x []rat.Rat, limit int) ([]witness, error) {
	all, err := positiveRowsOf(v, limit)
	if err != nil {
		return nil, err
	}
	var found []witness
	index := map[Set]int{}
	for u, rows := range all {
		for _, s := range rows {
			row := TruncatedRow(v.Systems[u], s)
			surplus := row.Activity(x).Sub(row.RHS)
			critical := false
			for i, e := range row.Cols {
				critical = critical || !x[e].IsZero() && surplus.Less(row.Coefs[i])
			}
			if !critical || surplus.Sign() < 0 {
				continue
			}
			w := witness{usedIn(row, x), row.RHS}
			if i, seen := index[w.used]; seen {
				found[i].rank = rat.Min(found[i].rank, w.rank)
			} else {
				index[w.used] = len(found)
				found = append(found, w)
			}
		}
	}
	return found, nil
}

// smallestCover returns the fewest witnesses of at most the given rank, repeats
// allowed, among which each element e appears demand[e] times.
func smallestCover(demand []int32, witnesses []witness, rank rat.Rat) (int, error) {
	var wanted Set
	for e, d := range demand {
		if d > 0 {
			wanted = wanted.With(e)
		}
	}
	var sets []Set // the maximal ones, cut down to the wanted elements
	for _, w := range witnesses {
		s := w.used.Intersect(wanted)
		if rank.Less(w.rank) || slices.ContainsFunc(sets, s.SubsetOf) {
			continue
		}
		sets = append(slices.DeleteFunc(sets, func(t Set) bool { return t.SubsetOf(s) }), s)
	}
	search := coverSearch{holding: make([][]Set, len(demand)), known: map[string]int{}}
	for _, s := range sets {
		for e := range s.All() {
			search.holding[e] = append(search.holding[e], s)
		}
	}
	for e := range wanted.All() {
		if len(search.holding[e]) == 0 {
			return 0, ErrNoWitnessCover
		}
	}
	size := search.fewest(demand)
	if len(search.known) > maxCoverStates {
		return 0, fmt.Errorf("%w: no smallest witness cover within %d states", ErrTooLarge, maxCoverStates)
	}
	return size, nil
}

// coverSearch is a dynamic program over the demands that are left.
type coverSearch struct {
	holding [][]Set // the sets that hold each element
	known   map[string]int
}

func (c coverSearch) fewest(demand []int32) int {
	var key []byte
	scarce, atLeast := -1, 0
	for e, d := range demand {
		key = binary.AppendUvarint(key, uint64(d))
		atLeast = max(atLeast, int(d))
		if d > 0 && (scarce < 0 || len(c.holding[e]) < len(c.holding[scarce])) {
			scarce = e
		}
	}
	best, seen := c.known[string(key)]
	if seen || scarce < 0 || len(c.known) > maxCoverStates {
		return best
	}
	// Some set of every cover holds the scarcest element.
	for i, s := range c.holding[scarce] {
		rest := slices.Clone(demand)
		for e := range s.All() {
			rest[e] = max(rest[e]-1, 0)
		}
		if size := 1 + c.fewest(rest); i == 0 || size < best {
			best = size
		}
		if best == atLeast {
			break
		}
	}
	c.known[string(key)] = best
	return best
}
