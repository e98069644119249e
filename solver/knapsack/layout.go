package knapsack

import (
	"maps"
	"slices"

	"pdcover/internal/schema"
	"pdcover/rat"
	"pdcover/solver"
)

// Layout ties the fields of an instance file to the problem. A file gives an item's
// marginals in place of its cost and its weight.
func (p *Problem) Layout() schema.Layout {
	cost, weight := itemValues{plain: p.Cost}, itemValues{plain: p.Weight}
	copies := p.Copies
	if len(p.Marginals) > 0 {
		copies = slices.Clone(copies)
	}
	for e, m := range p.Marginals {
		cost.setList(e, m.Cost)
		weight.setList(e, m.Weight)
		if copies != nil {
			copies[e] = rat.Int(int64(len(m.Cost)))
		}
	}
	items := schema.Codec[itemValues]{Read: readItemValues, Write: writeItemValues}
	return schema.Layout{
		Fields: []schema.Field{
			schema.Required("cost", &cost, items),
			schema.Required("weight", &weight, items),
			schema.Required("demand", &p.Demand, schema.Number),
			schema.Optional("copies", &copies, schema.Numbers).OmitIf(copies == nil),
		},
		Finish: func() error { return p.joinItems(cost, weight, copies) },
	}
}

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

func readItemValues(r schema.Reader) (v itemValues) {
	v.plain = r.Numbers(nil, func(e int) { v.setList(e, r.Numbers(nil, nil)) })
	return v
}

func writeItemValues(w schema.Writer, v itemValues) {
	w.List(len(v.plain), schema.Filled, func(e int) {
		if list, ok := v.lists[e]; ok {
			w.Numbers(list)
		} else {
			w.Number(v.plain[e])
		}
	})
}

// joinItems fills in the items of p from the three fields that describe them.
func (p *Problem) joinItems(cost, weight itemValues, copies []rat.Rat) error {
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
		p.Marginals = make(map[int]Marginals, len(cost.lists))
	}
	for _, e := range slices.Sorted(maps.Keys(cost.lists)) {
		weights, ok := weight.lists[e]
		if !ok {
			return solver.Invalidf("weight", e, mixed, "cost")
		}
		if n := len(cost.lists[e]); copies != nil && !copies[e].Equal(rat.Int(int64(n))) {
			return solver.Invalidf("copies", e, "it is %v, but the item lists %d marginal costs, one for each copy; make the two agree", copies[e], n)
		}
		p.Marginals[e] = Marginals{Cost: cost.lists[e], Weight: weights}
	}
	return nil
}
