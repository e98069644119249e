package multicut

import (
	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/internal/dualcheck"
)

// CheckDual checks the rows "cut an edge on the path of this pair".
func (p *Problem) CheckDual(order []int32, raises []solver.Raise) (value rat.Rat, err error) {
	d, err := dualcheck.New(p.Size(), len(p.Pairs), order, raises)
	if err != nil || len(p.Edges) == 0 {
		return value, err // a tree without edges has no rows
	}
	around := map[int][]int{}
	for _, edge := range p.Edges {
		around[edge[0]], around[edge[1]] = append(around[edge[0]], edge[1]), append(around[edge[1]], edge[0])
	}
	queue, parent := []int{p.Edges[0][0]}, []int{0}
	node := map[int]int{queue[0]: 0}
	for i := 0; i < len(queue); i++ {
		for _, v := range around[queue[i]] {
			if _, seen := node[v]; !seen {
				node[v], queue, parent = len(queue), append(queue, v), append(parent, i)
			}
		}
	}
	t := dualcheck.NewTree(parent)
	load := t.AddAlongPaths(len(p.Pairs), func(k int) (int, int, rat.Rat) {
		y := d.Systems[k].Until(len(order))
		value = value.Add(y)
		return node[p.Pairs[k][0]], node[p.Pairs[k][1]], y
	})
	return value, dualcheck.AllWithin(p.Cost, func(e int) rat.Rat { return load[max(node[p.Edges[e][0]], node[p.Edges[e][1]])] })
}
