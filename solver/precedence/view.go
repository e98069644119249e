package precedence

import (
	"fmt"
	"slices"

	"pdcover/rat"
	"pdcover/solver"
)

// View returns the product system of McCormick, Peis, Verschae and Wierz. Each
// ideal A that misses a demand gives one system, which asks for an element of its
// front P(A). The smallest ideal has the highest priority.
//
// The paper's P(A), read as printed, also holds the elements of A, and its order
// prefers the largest ideal. Here P(A) excludes A, and the order is reversed, as the
// change from chosen to unchosen elements requires.
func (p *Problem) View() (*solver.View, error) {
	tooLarge := fmt.Errorf("%w: the view would have more than %d ideals or elements", solver.ErrTooLarge, solver.MaxViewSize)
	if len(p.Cost) > solver.MaxViewSize {
		return nil, tooLarge
	}
	v := &solver.View{Cost: p.Cost, Product: true}
	next, waiting := p.successors(), p.inDegrees()
	var sizes []int
	// visit lists the current ideal, and the larger ones that avoid front[:barred].
	var visit func(front []int32, barred, size int, residual []rat.Rat) bool
	visit = func(front []int32, barred, size int, residual []rat.Rat) bool {
		if !slices.ContainsFunc(residual, func(r rat.Rat) bool { return r.Sign() > 0 }) {
			return true
		}
		if len(sizes) == solver.MaxViewSize {
			return false
		}
		v.Systems, sizes = append(v.Systems, solver.Hit(solver.SetOf(front...))), append(sizes, size)
		for i := barred; i < len(front); i++ {
			e, larger := front[i], slices.Concat(front[:i], front[i+1:])
			for _, f := range next.At(e) {
				if waiting[f]--; waiting[f] == 0 {
					larger = append(larger, f)
				}
			}
			left := make([]rat.Rat, len(residual))
			for d, r := range residual {
				left[d] = r.Sub(p.Weights[d][e])
			}
			if !visit(larger, i, size+1, left) {
				return false
			}
			for _, f := range next.At(e) {
				waiting[f]++
			}
		}
		return true
	}
	if !visit(sources(waiting), 0, 0, p.Demands) {
		return nil, tooLarge
	}
	v.Priority = func(system int, _ solver.Set) int { return -sizes[system] }
	return v, nil
}
