package flowcover

import (
	"pdcover/rat"
	"pdcover/solver/internal/number"
	"pdcover/solver/internal/order"
)

// item is an item of positive weight u.
type item[T any] struct {
	span
	id           int32
	state        state
	key          T // see state
	cost, weight T
}

// state says how an item's unpaid cost follows from its key. Y is the sum of y, and Z
// that of y·R, over the booked raises of the item's edges. R only falls, so an item in
// a tree of the forest is first light and then heavy.
type state int32

const (
	light  state = iota // u < R, so a′ = u; unpaid is u·(key − Y)
	heavy               // u ≥ R, so a′ = R; unpaid is key − Z
	listed              // in a list of the forest, and charged at each raise; unpaid is key
	chosen
)

func newItem[T number.Number[T]](id int32, at span, cost, weight rat.Rat) item[T] {
	c, u := number.From[T](cost), number.From[T](weight)
	return item[T]{span: at, id: id, state: light, key: c.Quo(u), cost: c, weight: u}
}

// lazySlacks is what the slacks of light and heavy items are worked out from.
type lazySlacks[T number.Number[T]] struct {
	y, z sums[T] // Y and Z at each position

	heaviest    rat.Rat // the largest weight
	byWeight    []int32 // the light items by increasing weight; nil until R falls to heaviest
	heavy       []int32 // the items that have turned heavy
	lightRaises int     // the number of raises before the first did

	resets     int // how often Z was set to 0
	resetBelow T   // the R below which it is again
}

// coefficient returns the item's a′ in the active rows, min(u, R).
func (g *greedy[T]) coefficient(it *item[T]) T {
	if it.state == heavy || it.state == listed && g.rank.Cmp(it.weight) < 0 {
		return g.rank
	}
	return it.weight
}

// slack returns an item's unpaid cost over its a′: the raise, summed over its active
// edges, at which it is tight.
func (g *greedy[T]) slack(it *item[T]) T {
	switch it.state {
	case light:
		return it.key.Sub(g.y.over(it.span))
	case heavy:
		return it.key.Sub(g.z.over(it.span)).Quo(g.rank)
	}
	return it.key.Quo(g.coefficient(it))
}

// charge takes a raise of an edge by y off the slacks of its items.
func (g *greedy[T]) charge(edge int32, y T) {
	if len(g.heavy) == 0 {
		g.lightRaises++
	}
	for _, position := range g.positions.At(edge) {
		if g.hasTrees {
			g.y.add(position, y)
		}
		if len(g.heavy) > 0 {
			g.z.add(position, y.Mul(g.rank))
		}
		for _, root := range g.rootsAt(position) {
			for i := root.first; root.list && i < root.first+root.size; i++ {
				if it := &g.items[i]; it.has(position) && it.state == listed {
					it.key = it.key.Sub(y.Mul(g.coefficient(it)))
				}
			}
		}
	}
}

// turnHeavy turns the light items heavy whose weight is at least R.
func (g *greedy[T]) turnHeavy() {
	if g.byWeight == nil {
		g.sortLight()
		g.resetZ()
	} else if g.rank.Cmp(g.resetBelow) < 0 {
		g.resetZ()
	}
	for ; len(g.byWeight) > 0; g.byWeight = g.byWeight[:len(g.byWeight)-1] {
		i := g.byWeight[len(g.byWeight)-1]
		it := &g.items[i]
		if it.weight.Cmp(g.rank) < 0 {
			return
		}
		if it.state == light {
			it.key = g.slack(it).Mul(it.weight).Add(g.z.over(it.span))
			it.state = heavy
			g.heavy = append(g.heavy, i)
		}
	}
}

// sortLight fills byWeight.
func (g *greedy[T]) sortLight() {
	weights := make([]rat.Rat, len(g.items))
	g.byWeight = make([]int32, 0, len(g.items))
	for i := range g.items {
		if it := &g.items[i]; it.state == light {
			g.byWeight = append(g.byWeight, int32(i))
			weights[i] = number.ToRat(it.weight)
		}
	}
	order.Sort(g.byWeight, weights)
}

// resetZ moves Z into the keys of the heavy items. See [maxRankDrop] for why.
func (g *greedy[T]) resetZ() {
	for _, i := range g.heavy {
		if it := &g.items[i]; it.state == heavy {
			it.key = it.key.Sub(g.z.over(it.span))
		}
	}
	clear(g.z.tree)
	g.resets++
	g.resetBelow = g.rank.Quo(number.Count[T](maxRankDrop))
}
