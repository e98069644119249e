package instance

import (
	"maps"
	"slices"

	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/knapsack"
)

// itemValues is the "cost" or the "weight" of a knapsack cover: for each item a
// number, or a list of marginal values.
type itemValues struct {
	plain []rat.Rat // 0 for an item with a list
	lists map[int][]rat.Rat
}

func (v *itemValues) setList(e int, list []rat.Rat) {
	if v.lists == nil {
		v.lists = map[int][]rat.Rat{}
	}
	v.lists[e] = list
}

var items = codec[itemValues]{
	func(d *decoder) (v itemValues) {
		v.plain = d.reserve(nil)
		for e := 0; d.more(e); e++ {
			var x rat.Rat
			if d.peek() == '[' {
				v.setList(e, numbers.read(d))
				d.fits(e + 1)
			} else {
				x = d.number()
			}
			v.plain = append(v.plain, x)
		}
		return v
	},
	func(enc *encoder, v itemValues) {
		enc.list(len(v.plain), filled, func(e int) {
			if list, ok := v.lists[e]; ok {
				numbers.write(enc, list)
			} else {
				enc.number(v.plain[e])
			}
		})
	},
}

// joinItems fills in the items of p from the three fields that describe them.
func joinItems(p *knapsack.Problem, cost, weight itemValues, copies []rat.Rat) error {
	p.Cost, p.Weight, p.Copies = cost.plain, weight.plain, copies
	if len(p.Cost) != len(p.Weight) || copies != nil && len(copies) != len(p.Cost) {
		return nil // Validate words that
	}
	const mixed = "it is a number, but the item's %s is a list of marginal values; make both lists, or both numbers"
	for _, e := range slices.Sorted(maps.Keys(weight.lists)) {
		if _, ok := cost.lists[e]; !ok {
			return solver.Invalidf("cost", e, mixed, "weight")
		}
	}
	if cost.lists != nil {
		p.Marginals = make(map[int]knapsack.Marginals, len(cost.lists))
	}
	for _, e := range slices.Sorted(maps.Keys(cost.lists)) {
		weights, ok := weight.lists[e]
		if !ok {
			return solver.Invalidf("weight", e, mixed, "cost")
		}
		if n := len(cost.lists[e]); copies != nil && !copies[e].Equal(rat.Int(int64(n))) {
			return solver.Invalidf("copies", e, "it is %v, but the item lists %d marginal costs, one for each copy; make the two agree", copies[e], n)
		}
		p.Marginals[e] = knapsack.Marginals{Cost: cost.lists[e], Weight: weights}
	}
	return nil
}
