package polymatroid

import (
	"context"
	"math"
	"slices"

	"pdcover/internal/effort"
	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/internal/number"
)

// worstSet returns a set that maximises r(S)⁺ − x(S), exactly. r(∅) must not be
// positive. The only error is the context's.
//
// For an oracle this minimises the submodular function f = x − r⁺ by the minimum-norm
// point of its base polytope (Fujishige, after Wolfe 1976). It first drops each element
// with x_e ≥ r(S) − r(S∖e), which settles a vertex of the polyhedron in O(n²) calls. It
// then runs in floating point, and goes on from there in rationals, so that rounding
// affects only the time. No strongly polynomial bound is known for the method.
func worstSet(ctx context.Context, r Rank, x []rat.Rat) (shortfall, error) {
	if _, ok := plain(r); ok {
		parts, err := termShortfalls(ctx, []Rank{r}, x)
		var all shortfall
		for _, part := range parts {
			all.elements = append(all.elements, part.elements...)
			all.lack = all.lack.Add(part.lack)
		}
		slices.Sort(all.elements)
		return all, err
	}
	f := &objective{r: r, x: x, ground: peel(r, x), integral: integerTyped(r)}
	if len(f.ground) == 0 {
		return shortfall{}, nil
	}
	f.integral = f.integral && !slices.ContainsFunc(f.ground, func(e int) bool { return !x[e].IsInt() })
	start := f.vertex(func(int, int) int { return 0 })
	exact := corral[rat.Rat]{}
	if abs := absolute(start); number.FitsFloat(abs) {
		var rough corral[number.Float]
		rough.add(start, 1)
		if err := rough.descend(ctx, f, roughCycles*len(f.ground), roughTolerance); err != nil {
			return shortfall{}, err
		}
		exact = rationalize(rough)
	}
	if len(exact.weights) == 0 {
		exact.add(start, one)
	}
	err := exact.descend(ctx, f, math.MaxInt, rat.Rat{})
	slices.Sort(f.best.elements)
	return f.best, err
}

const (
	// roughCycles, for each element, ends a floating-point descent that goes in circles.
	roughCycles = 20
	// roughTolerance is the relative gain below which a rounded step is noise.
	roughTolerance = 1e-12
)

func absolute(values []rat.Rat) []rat.Rat {
	out := make([]rat.Rat, len(values))
	for i, v := range values {
		out[i] = rat.Max(v, v.Neg())
	}
	return out
}

// peel returns the elements that a worst set may need.
func peel(r Rank, x []rat.Rat) []int {
	s := solver.SetOf(support(r, len(x))...)
	rank := r.Value(s).Pos()
	for before := (solver.Set{}); s != before; {
		before = s
		for e := range before.All() {
			if below := r.Value(s.Without(e)).Pos(); !x[e].Less(rank.Sub(below)) {
				s, rank = s.Without(e), below
			}
		}
	}
	return slices.Collect(s.All())
}

// objective is f = x − r⁺ on the subsets of ground, with the worst set seen so far.
type objective struct {
	r        Rank
	x        []rat.Rat
	ground   []int
	integral bool
	best     shortfall
}

// vertex returns the vertex of the base polytope that Edmonds' greedy gives for an
// order of the positions in ground.
func (f *objective) vertex(compare func(i, j int) int) []rat.Rat {
	order := make([]int, len(f.ground))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, compare)
	q := make([]rat.Rat, len(order))
	var s solver.Set
	var taken, last rat.Rat
	var elements []int32
	for _, i := range order {
		e := f.ground[i]
		s = s.With(e)
		taken = taken.Add(f.x[e])
		elements = append(elements, int32(e))
		value := taken.Sub(f.r.Value(s).Pos())
		if q[i], last = value.Sub(last), value; f.best.lack.Less(value.Neg()) {
			f.best = shortfall{elements: slices.Clone(elements), lack: value.Neg()}
		}
	}
	return q
}

// corral is a convex combination of vertices.
type corral[T number.Number[T]] struct {
	exact    [][]rat.Rat
	vertices [][]T
	gram     [][]T // the lower triangle of the vertices' inner products
	weights  []T
}

func dot[T number.Number[T]](p, q []T) (sum T) {
	for i, v := range p {
		sum = sum.Add(v.Mul(q[i]))
	}
	return sum
}

func (c *corral[T]) add(vertex []rat.Rat, weight T) {
	q := number.Convert[T](vertex)
	c.exact = append(c.exact, vertex)
	c.vertices = append(c.vertices, q)
	c.weights = append(c.weights, weight)
	products := make([]T, len(c.vertices))
	for i, p := range c.vertices {
		products[i] = dot(p, q)
	}
	c.gram = append(c.gram, products)
}

func (c *corral[T]) remove(i int) {
	c.exact = slices.Delete(c.exact, i, i+1)
	c.vertices = slices.Delete(c.vertices, i, i+1)
	c.weights = slices.Delete(c.weights, i, i+1)
	c.gram = slices.Delete(c.gram, i, i+1)
	for j := i; j < len(c.gram); j++ {
		c.gram[j] = slices.Delete(c.gram[j], i, i+1)
	}
}

// rationalize returns an exact convex combination near a rounded one.
func rationalize(rough corral[number.Float]) (exact corral[rat.Rat]) {
	var total rat.Rat
	for i, w := range rough.weights {
		if parts, ok := rat.FromFloat(math.Floor(w.Float64() * (1 << 36))); ok && parts.Sign() > 0 {
			exact.add(rough.exact[i], parts)
			total = total.Add(parts)
		}
	}
	for i, w := range exact.weights {
		exact.weights[i] = w.Quo(total)
	}
	return exact
}

// spend records the work of a cycle on vertices of n entries.
func (c *corral[T]) spend(ctx context.Context, n int) error {
	const entryWork = 20 // a few operations on T
	return effort.Of(ctx).Spend(entryWork * n * (1 + len(c.weights)))
}

// descend runs Wolfe's major cycles until the best set is proved, or no vertex brings
// the point z nearer to 0. For every set, f(S) ≥ z(S) ≥ the sum of z's negative entries.
func (c *corral[T]) descend(ctx context.Context, f *objective, cycles int, tolerance T) error {
	for cycle := range cycles {
		if err := c.spend(ctx, len(f.ground)); err != nil {
			return err
		}
		z := make([]T, len(f.ground))
		var gap T
		for i := range z {
			for k, q := range c.vertices {
				z[i] = z[i].Add(c.weights[k].Mul(q[i]))
			}
			if z[i].Sign() < 0 {
				gap = gap.Sub(z[i])
			}
		}
		q := f.vertex(func(i, j int) int { return z[i].Cmp(z[j]) })
		// Between integers any gap below 1 is a proof; 1/2 survives rationalize.
		if gap = gap.Sub(number.From[T](f.best.lack)); gap.Sign() <= 0 || f.integral && gap.Float64() < 0.5 {
			return nil
		}
		if cycle > 0 { // the starting point need not be the nearest in its corral
			if norm := dot(z, z); norm.Sub(dot(z, number.Convert[T](q))).Cmp(norm.Mul(tolerance)) <= 0 {
				return nil
			}
			var zero T
			c.add(q, zero)
		}
		if err := c.settle(ctx); err != nil {
			return err
		}
	}
	return nil
}

// settle is Wolfe's minor cycles. It moves towards the nearest point of the vertices'
// affine hull, and drops each vertex whose weight reaches 0 on the way.
func (c *corral[T]) settle(ctx context.Context) error {
	for len(c.weights) > 1 {
		if err := c.spend(ctx, len(c.vertices[0])); err != nil {
			return err
		}
		target, ok := c.nearestAffine()
		if !ok { // only rounding makes the vertices dependent: start again from one
			vertex := c.exact[0]
			*c = corral[T]{}
			c.add(vertex, number.From[T](one))
			return nil
		}
		leaving, step := -1, number.From[T](one)
		for i, w := range c.weights {
			if fall := w.Sub(target[i]); target[i].Sign() <= 0 {
				if fall.Sign() > 0 {
					w = w.Quo(fall)
				}
				if leaving < 0 || w.Cmp(step) < 0 {
					leaving, step = i, w
				}
			}
		}
		for i, w := range c.weights {
			c.weights[i] = w.Add(step.Mul(target[i].Sub(w)))
		}
		if leaving < 0 {
			return nil
		}
		c.remove(leaving)
	}
	return nil
}

// nearestAffine returns the weights, with sum 1, of the point nearest to 0. It solves
// (G + s·11ᵀ)·w = 1 by symmetric elimination, for the Gram matrix G and any s > 0. That
// matrix is positive definite if the vertices are affinely independent.
func (c *corral[T]) nearestAffine() ([]T, bool) {
	unit := number.From[T](one)
	shift, n := c.gram[0][0], len(c.gram)
	m, w := make([][]T, n), make([]T, n)
	for i, row := range c.gram {
		m[i] = make([]T, len(row))
		w[i] = unit
		for j, v := range row {
			m[i][j] = v.Add(shift)
		}
	}
	for k := range n {
		if m[k][k].Sign() <= 0 {
			return nil, false
		}
		for i := k + 1; i < n; i++ {
			factor := m[i][k].Quo(m[k][k])
			for j := k + 1; j <= i; j++ {
				m[i][j] = m[i][j].Sub(factor.Mul(m[j][k]))
			}
			w[i] = w[i].Sub(factor.Mul(w[k]))
		}
	}
	var total T
	for k := n - 1; k >= 0; k-- {
		for i := k + 1; i < n; i++ {
			w[k] = w[k].Sub(m[i][k].Mul(w[i]))
		}
		w[k] = w[k].Quo(m[k][k])
		total = total.Add(w[k])
	}
	for k := range w {
		w[k] = w[k].Quo(total)
	}
	return w, total.Sign() > 0
}
