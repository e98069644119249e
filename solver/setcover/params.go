package setcover

import (
	"cmp"
	"slices"

	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/internal/csr"
)

// Budgets of Params, in entries of the sets and in comparisons. They keep it well
// below the time it takes to read such an instance.
const (
	maxParamsEntries = 1 << 19
	maxParamsWork    = 1 << 25
)

// Params returns b = 1, a = 0, and δ: the largest ratio of a set's size to its least
// positive a′.
//
// To leave member i of Tⱼ uncovered and little else, choose every set that lacks i.
// What stays uncovered are the members whose sets all hold i. So the least positive a′
// of set j is the least, over its members i, of the number of such members in Tⱼ.
func (p *Problem) Params() (solver.Params, bool) {
	if csr.Entries(p.Sets) > maxParamsEntries || p.coverable() != nil {
		return solver.Params{}, false
	}
	sets := csr.Distinct(p.Sets)
	owners := csr.Transpose(sets, p.Elements)
	delta, work := rat.Int(1), 0
	var members []int32
	for _, set := range sets {
		if !delta.Less(rat.Int(int64(len(set)))) {
			continue
		}
		// A rare member is the likeliest to stay alone, which ends the search.
		members = append(members[:0], set...)
		slices.SortFunc(members, func(i, k int32) int { return cmp.Compare(len(owners.At(i)), len(owners.At(k))) })
		least := len(members)
		for _, i := range members {
			count, mine := 0, owners.At(i)
			for _, k := range members {
				if count == least || len(owners.At(k)) > len(mine) {
					break
				}
				inside, compared := subset(owners.At(k), mine)
				if work += compared; inside {
					count++
				}
			}
			if work > maxParamsWork {
				return solver.Params{}, false
			}
			if least = count; least == 1 {
				break
			}
		}
		delta = rat.Max(delta, rat.Frac(int64(len(members)), int64(least)))
	}
	return solver.Params{Delta: delta, B: 1, Binary: largest(sets) == 1, IntegerRanks: true}, true
}

// subset reports whether one increasing list lies inside another, and how many of its
// entries it looked up.
func subset(a, b []int32) (inside bool, compared int) {
	for k, j := range a {
		at, found := slices.BinarySearch(b, j)
		if b = b[at:]; !found {
			return false, k + 1
		}
	}
	return true, len(a)
}
