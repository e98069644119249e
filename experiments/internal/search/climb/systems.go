package climb

import (
	"slices"

	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/explicit"
)

// mass is an amount of rank. A coefficient one below it nearly doubles its load.
var mass = gene{0, 100}

// How an element's coefficient in its own row compares with its drop in rank.
const (
	takenOnce  = iota // at least the drop
	takenTwice        // one less than the drop
	takenOften        // a gene of its own
)

// systemSpaces hold general systems. In the first two, the genes give the ranks
// and each element's coefficient in the row {e, …, n−1}, where the greedy takes
// it. Its other coefficients are the largest that P1–P5 and δ allow, since a
// larger one only adds to the load of an earlier row.
//
// A larger one also lets the clean-up remove more. So in the next two, a further
// gene names a row in which the coefficient is held down, to keep a witness.
var systemSpaces = []Space{
	{
		Name: "boolean", Params: []string{"delta", "a"}, Halves: true, MaxN: 8, Bound: theoremOne,
		layout: func(s Size) layout {
			subset := gene{0, 1<<s.N - 1}
			return layout{s.N, []gene{{takenOnce, takenOften}, mass, mass, subset, mass, subset}, []gene{mass}}
		},
		build: booleanSystem(false),
	},
	{
		Name: "chain", Params: []string{"delta", "a"}, Halves: true, MaxN: 48, MaxNForOPT: 14, Bound: theoremOne,
		layout: func(s Size) layout { return layout{s.N, []gene{{takenOnce, takenOften}, mass, mass}, []gene{mass}} },
		build:  chainSystem(false),
	},
	{
		Name: "boolean-held", Params: []string{"delta", "a"}, Halves: true, MaxN: 8, Bound: theoremOne,
		layout: func(s Size) layout {
			subset := gene{0, 1<<s.N - 1}
			return layout{s.N, []gene{{takenOnce, takenOften}, mass, mass, subset, mass, subset, subset}, []gene{mass}}
		},
		build: booleanSystem(true),
	},
	{
		Name: "chain-held", Params: []string{"delta", "a"}, Halves: true, MaxN: 48, MaxNForOPT: 14, Bound: theoremOne,
		layout: func(s Size) layout {
			return layout{s.N, []gene{{takenOnce, takenOften}, mass, mass}, []gene{mass, {0, s.N - 1}}}
		},
		build: chainSystem(true),
	},
	{
		Name: "product", Params: []string{"delta", "k"}, MaxN: 9, Bound: func(s Size) int { return s.K * (s.Delta + 1) },
		layout: func(s Size) layout {
			return layout{s.N, []gene{mass, {1, 1<<s.K - 1}}, genes(s.K, mass)}
		},
		build:    buildProduct,
		measured: theoremTwo,
	},
}

func booleanSystem(held bool) func(Size, []rat.Rat, [][]int, []int) solver.Problem {
	return func(s Size, cost []rat.Rat, elements [][]int, shared []int) solver.Problem {
		return buildBoolean(s, cost, elements, shared, held)
	}
}

func chainSystem(held bool) func(Size, []rat.Rat, [][]int, []int) solver.Problem {
	return func(s Size, cost []rat.Rat, elements [][]int, shared []int) solver.Problem {
		heldUpTo := s.N
		if held {
			heldUpTo = shared[1]
		}
		return buildChain(s, cost, elements, s.A*shared[0], heldUpTo)
	}
}

// timesDelta returns ⌊δ·n⌋ for n ≥ 0.
func (s Size) timesDelta(n int) int {
	if s.Half {
		return s.Delta*n + n/2
	}
	return s.Delta * n
}

func theoremOne(s Size) int { return s.timesDelta(2) + s.A }

func theoremTwo(s Size, v *solver.View, run *solver.Run, x []rat.Rat) (rat.Rat, bool) {
	params, err := solver.Characterize(v, 0)
	if err != nil || number(s.Delta).Less(params.Delta) {
		return rat.Rat{}, false
	}
	k, err := solver.WitnessRatio(v, run, x, 0)
	return params.ProductBound(k), err == nil && !number(s.K).Less(k)
}

// ownAndMost returns an element's coefficient in its own row, and the most that δ
// allows in any row, given its drop there and its least positive drop anywhere.
func ownAndMost(s Size, values []int, drop, leastDrop int) (own, most int) {
	own = s.timesDelta(leastDrop)
	switch values[0] {
	case takenTwice:
		own = min(own, drop-1)
	case takenOften:
		own = min(own, values[1])
	}
	own = max(own, 1)
	return own, s.timesDelta(max(min(own, leastDrop), 1))
}

// buildBoolean sums two terms for each element, on sets of which it is the first.
// Such a rank is supermodular. With a = 1 it is then lowered by a constant.
// If held, an element's last gene takes others out of its own row.
func buildBoolean(s Size, cost []rat.Rat, elements [][]int, shared []int, held bool) solver.Problem {
	full := 1<<s.N - 1
	rank := make([]int, full+1)
	for e, values := range elements {
		for _, term := range [][]int{values[2:4], values[4:6]} {
			// The gene says who is left out, so that its least value is the whole row.
			set := (full&^term[1])>>e<<e | 1<<e
			for t := set; t <= full; t = (t + 1) | set {
				rank[t] += term[0]
			}
		}
	}
	coef := make([][]int, s.N)
	for e, values := range elements {
		ownRow, leastDrop := full>>e<<e, rank[full]
		if held {
			ownRow = ownRow&^values[6] | 1<<e
		}
		for t := 1 << e; t <= full; t = (t + 1) | 1<<e {
			if drop := rank[t] - rank[t&^(1<<e)]; drop > 0 {
				leastDrop = min(leastDrop, drop)
			}
		}
		own, most := ownAndMost(s, values, rank[ownRow]-rank[ownRow&^(1<<e)], leastDrop)
		coef[e] = largestColumn(rank, e, ownRow, own, most)
	}
	mask := func(set solver.Set) (m int) {
		for e := range set.All() {
			m |= 1 << e
		}
		return m
	}
	return &explicit.Oracle{Of: &solver.View{Cost: cost, Systems: []solver.System{solver.Boolean{
		Support: solver.FullSet(s.N),
		R:       func(set solver.Set) rat.Rat { return number(rank[mask(set)] - s.A*shared[0]) },
		A:       func(set solver.Set, e int) rat.Rat { return number(coef[e][mask(set)]) },
	}}}}
}

// largestColumn returns the largest integers a_{T,e} ≤ most, with a_{ownRow,e} ≤
// own, that satisfy P2 and P4. Both say that one entry is at most a multiple of a
// neighbour, so lowering entries until all hold finds them, as in Bellman–Ford.
func largestColumn(rank []int, e, ownRow, own, most int) []int {
	full := len(rank) - 1
	a := make([]int, len(rank))
	for t := range a {
		a[t] = most
	}
	a[ownRow] = min(own, most)
	for changed := own < most; changed; {
		changed = false
		for t := 1 << e; t <= full; t = (t + 1) | 1<<e {
			for rest := full &^ t; rest != 0; rest &= rest - 1 {
				f := rest & -rest
				if a[t|f] < a[t] { // P2
					a[t], changed = a[t|f], true
				}
				// P4, for each way to keep a part of T without e.
				for kept, others := t&^(1<<e), t&^(1<<e); a[t|f] > a[t]; kept = (kept - 1) & others {
					if low, high := rank[t]-rank[kept], rank[t|f]-rank[kept|f]; a[t|f]*low > a[t]*high {
						a[t|f], changed = a[t]*high/low, true
					}
					if kept == 0 {
						break
					}
				}
			}
		}
	}
	return a
}

// buildChain has the rows {i, …, n−1}, on which only P5 holds a coefficient back.
// The empty row has the rank −below, and coefficients grow only above row heldUpTo.
func buildChain(s Size, cost []rat.Rat, elements [][]int, below, heldUpTo int) solver.Problem {
	rank := make([]int, s.N+1)
	rank[s.N] = -below
	for e := s.N - 1; e >= 0; e-- {
		rank[e] = rank[e+1] + max(elements[e][2], 1)
	}
	c := chain{rank, make([][]int, s.N), make([]solver.Set, s.N+1)}
	for e := s.N - 1; e >= 0; e-- {
		drop := rank[e] - rank[e+1]
		own, most := ownAndMost(s, elements[e], drop, drop)
		if rank[e+1] < 0 && elements[e][0] == takenOnce {
			own, most = max(rank[0], 1), max(rank[0], 1) // δ does not count a last element that overshoots
		}
		c.rows[e], c.coef[e] = c.rows[e+1].With(e), make([]int, e+1)
		c.coef[e][e] = own
		for i := e - 1; i >= 0; i-- {
			c.coef[e][i] = own
			if i < heldUpTo {
				c.coef[e][i] = min(most, c.coef[e][i+1]*(rank[i]-rank[e+1])/(rank[i+1]-rank[e+1]))
			}
		}
	}
	return &explicit.Oracle{Of: &solver.View{Cost: cost, Systems: []solver.System{c}}}
}

// chain is a system whose row i is {i, …, n−1}.
type chain struct {
	rank []int
	coef [][]int // by element, then row
	rows []solver.Set
}

func (c chain) Top() solver.Set                    { return c.rows[0] }
func (c chain) Rank(s solver.Set) rat.Rat          { return number(c.rank[len(c.coef)-s.Len()]) }
func (c chain) Coef(s solver.Set, e int) rat.Rat   { return number(c.coef[e][len(c.coef)-s.Len()]) }
func (c chain) Phi(_ solver.Set, e int) solver.Set { return c.rows[e+1] }

// buildProduct has k knapsacks, each over some of the same weighted items, and
// before them one that is raised first. As in the other spaces, that one has the
// largest coefficients that δ allows, and the least rank that puts it first.
func buildProduct(s Size, cost []rat.Rat, items [][]int, demands []int) solver.Problem {
	weights := make([][]int, s.K+1)
	for u := range weights {
		weights[u] = make([]int, s.N)
	}
	for e, values := range items {
		// The second value says which knapsacks hold the item.
		for u := range s.K {
			weights[u+1][e] = values[0] * (values[1] >> u & 1)
		}
		weights[0][e] = s.Delta * values[0]
	}
	v := &solver.View{Cost: cost, Product: true, Priority: func(u int, _ solver.Set) int { return -min(u, 1) }}
	for u, demand := range append([]int{slices.Max(demands)}, demands...) {
		v.Systems = append(v.Systems, knapsackSystem(weights[u], demand))
	}
	return &explicit.Oracle{Of: v}
}

func knapsackSystem(weight []int, demand int) solver.System {
	var support solver.Set
	for e, w := range weight {
		if w > 0 {
			support = support.With(e)
		}
	}
	return solver.Boolean{
		Support: support,
		A:       func(_ solver.Set, e int) rat.Rat { return number(weight[e]) },
		R: func(s solver.Set) rat.Rat {
			left := demand
			for e := range support.Minus(s).All() {
				left -= weight[e]
			}
			return number(left)
		},
	}
}
