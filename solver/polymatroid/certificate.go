package polymatroid

import (
	"slices"

	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/explicit"
	"pdcover/solver/internal/dualcheck"
)

// CheckDual is [explicit.CheckDual] in near-linear time, for ranks that are sums of
// non-negative terms and hence have P1–P5. A term is in the rank until one of its
// elements is chosen, and a′_e is the value of e's terms that are in, at most 1.
// So e's load comes from its longest-lived terms, up to a value of 1.
func (p *Problem) CheckDual(order []int32, raises []solver.Raise) (value rat.Rat, err error) {
	d, err := dualcheck.New(p.Size(), len(p.Ranks), order, raises)
	if err != nil {
		return value, err
	}
	load := make([]rat.Rat, len(p.Cost))
	for k, rank := range p.Ranks {
		terms, ok := rank.(Terms)
		if !ok || slices.ContainsFunc(terms, func(t Term) bool { return t.Value.Sign() < 0 }) {
			return explicit.CheckDual(p, order, raises)
		}
		last, byAge := slices.Repeat([]int{len(order)}, len(terms)), make([]int, len(terms))
		for i, term := range terms {
			byAge[i] = i
			for _, e := range term.Set {
				last[i] = min(last[i], d.Chosen[e])
			}
		}
		slices.SortFunc(byAge, func(i, j int) int { return last[j] - last[i] })
		used := map[int32]rat.Rat{}
		for _, i := range byAge {
			price := d.Systems[k].Until(last[i])
			value = value.Add(price.Mul(terms[i].Value))
			for _, e := range slices.Compact(slices.Sorted(slices.Values(terms[i].Set))) {
				share := rat.Min(terms[i].Value, rat.Int(1).Sub(used[e]))
				used[e], load[e] = used[e].Add(share), load[e].Add(share.Mul(price))
			}
		}
	}
	return value, dualcheck.AllWithin(p.Cost, func(e int) rat.Rat { return load[e] })
}
