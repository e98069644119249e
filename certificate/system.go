package certificate

import (
	"fmt"
	"slices"

	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/polymatroid"
)

// anyView checks rows of the truncation as Definition 1 gives them. Every
// solution satisfies those if the systems have P1–P5, so that is checked first.
func (d *dual) anyView(p solver.Problem) (value rat.Rat, err error) {
	v, err := p.View()
	if err != nil {
		return value, err
	}
	if err := solver.CheckView(v); err != nil {
		return value, fmt.Errorf("the truncated rows are not known to be valid: %w", err)
	}
	all, err := d.bySystem(len(v.Systems))
	if err != nil {
		return value, err
	}
	load := make([]rat.Rat, len(v.Cost))
	for u, sys := range v.Systems {
		s, t := sys.Top(), 0
		for i, y := range all[u].y {
			for ; t < all[u].steps[i]; t++ {
				if e := int(d.order[t]); s.Has(e) {
					s = sys.Phi(s, e)
				}
			}
			value = value.Add(y.Mul(sys.Rank(s)))
			for e := range s.All() {
				load[e] = load[e].Add(y.Mul(solver.Truncated(sys, s, e)))
			}
		}
	}
	return value, allWithin(v.Cost, func(e int) rat.Rat { return load[e] })
}

// polymatroid is anyView in near-linear time, for ranks that are sums of
// non-negative terms and hence have P1–P5. A term is in the rank until one of its
// elements is chosen, and a′_e is the value of e's terms that are in, at most 1.
// So e's load comes from its longest-lived terms, up to a value of 1.
func (d *dual) polymatroid(p *polymatroid.Problem) (value rat.Rat, err error) {
	all, err := d.bySystem(len(p.Ranks))
	if err != nil {
		return value, err
	}
	load := make([]rat.Rat, len(p.Cost))
	for k, rank := range p.Ranks {
		terms, ok := rank.(polymatroid.Terms)
		if !ok || slices.ContainsFunc(terms, func(t polymatroid.Term) bool { return t.Value.Sign() < 0 }) {
			return d.anyView(p)
		}
		last, byAge := slices.Repeat([]int{len(d.order)}, len(terms)), make([]int, len(terms))
		for i, term := range terms {
			byAge[i] = i
			for _, e := range term.Set {
				last[i] = min(last[i], d.chosen[e])
			}
		}
		slices.SortFunc(byAge, func(i, j int) int { return last[j] - last[i] })
		used := map[int32]rat.Rat{}
		for _, i := range byAge {
			price := all[k].until(last[i])
			value = value.Add(price.Mul(terms[i].Value))
			for _, e := range slices.Compact(slices.Sorted(slices.Values(terms[i].Set))) {
				share := rat.Min(terms[i].Value, rat.Int(1).Sub(used[e]))
				used[e], load[e] = used[e].Add(share), load[e].Add(share.Mul(price))
			}
		}
	}
	return value, allWithin(p.Cost, func(e int) rat.Rat { return load[e] })
}
