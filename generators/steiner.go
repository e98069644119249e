package generators

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"pdcover/internal/unionfind"
	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/steiner"
)

var steinerParams = []Param{
	edgeCount,
	intParam("terminals", 0, 0, maxElements, "terminals, at most all vertices; 0 is a quarter of them, and at least 4"),
	intParam("forest", 0, 0, 1, "1 joins the terminals in pairs, 0 in one tree"),
}

var steinerFamilies = []Family{
	{
		Name: "steiner-grid", Application: "steiner-forest", Origin: Random,
		Summary: "a square grid with costs from 1 to 1,000",
		Params:  steinerParams,
		build: func(a args, rng *rand.Rand) (solver.Problem, error) {
			vertices, edges := squareGrid(a.int("n"))
			return withTerminals(a, rng, vertices, edges, uniform(rng, len(edges), 1, maxEdgeCost)), nil
		},
	},
	{
		Name: "steiner-geometric", Application: "steiner-forest", Origin: Random,
		Summary: "random points in a square, with near ones joined at their rounded distance",
		Params:  steinerParams,
		build:   steinerGeometric,
	},
	{
		Name: "steiner-random", Application: "steiner-forest", Origin: Random,
		Summary: "a random connected graph of mean degree 5 with costs from 1 to 1,000",
		Params:  steinerParams,
		build:   steinerRandom,
	},
	{
		Name: "steiner-path", Application: "steiner-forest", Origin: Stress,
		Summary: "a path with its ends as one pair, and n/4 short pairs",
		Params:  []Param{edgeCount},
		build:   steinerPath,
	},
	{
		Name: "steiner-star", Application: "steiner-forest", Origin: Stress,
		Summary: "a star with half its leaves in pairs, whose hub stops and starts again and again",
		Params:  []Param{edgeCount},
		build:   steinerStar,
	},
	{
		Name: "steiner-equal", Application: "steiner-forest", Origin: Stress,
		Summary: "a square grid with all costs 1",
		Params:  steinerParams,
		build: func(a args, rng *rand.Rand) (solver.Problem, error) {
			vertices, edges := squareGrid(a.int("n"))
			return withTerminals(a, rng, vertices, edges, uniform(rng, len(edges), 1, 1)), nil
		},
	},
	{
		Name: "tight-steiner", Application: "steiner-forest", Origin: Tight,
		Summary: "terminals on a path and a hub that the greedy misses; cost/OPT near 2",
		Params: []Param{
			intParam("n", 40, 2, maxElements/2, "terminals"),
			intParam("big", 100, 1, maxBig, "half the cost of an edge of the path"),
		},
		build: tightSteiner,
	},
	{
		Name: "tight-steiner-pairs", Application: "steiner-forest", Origin: Tight,
		Summary: "pairs that the greedy joins through a hub, not directly; cost/OPT near 2 − 1/n",
		Params: []Param{
			intParam("n", 20, 1, maxElements/3, "pairs"),
			intParam("big", 100, 1, maxBig, "the cost of a spoke"),
		},
		build: tightSteinerPairs,
	},
}

// withTerminals completes a connected graph with distinct random terminals.
func withTerminals(a args, rng *rand.Rand, vertices int, edges [][2]int, cost []rat.Rat) *steiner.Problem {
	count := min(cmp.Or(a.int("terminals"), max(4, vertices/4)), vertices)
	terminals := rng.Perm(vertices)[:count]
	p := &steiner.Problem{Cost: cost, Edges: edges}
	if a.int("forest") == 0 {
		p.Pairs = steiner.TreePairs(terminals)
		return p
	}
	for i := 0; i < count; i += 2 {
		p.Pairs = append(p.Pairs, [2]int{terminals[i], terminals[(i+1)%count]})
	}
	return p
}

// squareGrid returns the grid whose number of edges is nearest to n.
func squareGrid(n int) (vertices int, edges [][2]int) {
	side := max(2, int(math.Round((1+math.Sqrt(float64(1+2*n)))/2)))
	edges = make([][2]int, 0, 2*side*(side-1))
	for v := range side * side {
		if (v+1)%side != 0 {
			edges = append(edges, [2]int{v, v + 1})
		}
		if v+side < side*side {
			edges = append(edges, [2]int{v, v + side})
		}
	}
	return side * side, edges
}

// sparseVertices returns the number of vertices at which n edges give a mean
// degree near 5. Small graphs get more, so that the edges fit.
func sparseVertices(n int) int { return min(n+1, 3+2*n/5) }

func steinerRandom(a args, rng *rand.Rand) (solver.Problem, error) {
	n := a.int("n")
	vertices := sparseVertices(n)
	edges := make([][2]int, 0, n)
	present := make(map[[2]int]bool, n)
	for len(edges) < n {
		v := len(edges) + 1 // a spanning tree comes first
		u := rng.IntN(min(v, vertices))
		if v >= vertices {
			v = rng.IntN(vertices)
		}
		if edge := [2]int{min(u, v), max(u, v)}; u != v && !present[edge] {
			present[edge], edges = true, append(edges, edge)
		}
	}
	return withTerminals(a, rng, vertices, edges, uniform(rng, n, 1, maxEdgeCost)), nil
}

// steinerGeometric joins the points within maxEdgeCost of each other. It then
// links what is left apart, along a walk through rows of that height.
func steinerGeometric(a args, rng *rand.Rand) (solver.Problem, error) {
	const radius = maxEdgeCost
	vertices := sparseVertices(a.int("n"))
	side := int(radius * math.Sqrt(math.Pi*float64(vertices)/5))
	type point struct{ row, x, y int }
	points := make([]point, vertices)
	for v := range points {
		x, y := rng.IntN(side), rng.IntN(side)
		points[v] = point{y / radius, x, y}
	}
	byRow := func(p, q point) int { return cmp.Or(p.row-q.row, p.x-q.x, p.y-q.y) }
	slices.SortFunc(points, byRow)
	distance := func(u, v int) float64 {
		dx, dy := points[u].x-points[v].x, points[u].y-points[v].y
		return math.Sqrt(float64(dx*dx + dy*dy))
	}

	var edges [][2]int
	var cost []rat.Rat
	parts := unionfind.New(vertices)
	join := func(u, v int) {
		parts.Union(int32(u), int32(v))
		edges, cost = append(edges, [2]int{u, v}), append(cost, rat.Int(max(1, int64(math.Round(distance(u, v))))))
	}
	for u, p := range points {
		for row := p.row; row <= p.row+1; row++ {
			v, _ := slices.BinarySearchFunc(points, point{row, p.x - radius, 0}, byRow)
			for v = max(v, u+1); v < vertices && points[v].row == row && points[v].x <= p.x+radius; v++ {
				if distance(u, v) <= radius {
					join(u, v)
				}
			}
		}
	}
	for v := 1; v < vertices; v++ {
		if !parts.Same(int32(v-1), int32(v)) {
			join(v-1, v)
		}
	}
	return withTerminals(a, rng, vertices, edges, cost), nil
}

func steinerPath(a args, rng *rand.Rand) (solver.Problem, error) {
	const reach = 4 // the most edges between the vertices of a short pair
	n := a.int("n")
	p := &steiner.Problem{Cost: uniform(rng, n, 1, maxEdgeCost), Edges: pathEdges(n), Pairs: [][2]int{{0, n}}}
	for range n / 4 {
		s := rng.IntN(n)
		p.Pairs = append(p.Pairs, [2]int{s, min(n, s+1+rng.IntN(reach))})
	}
	return p, nil
}

// steinerStar gives the two leaves of a pair one cost, and each pair its own.
func steinerStar(a args, rng *rand.Rand) (solver.Problem, error) {
	n := a.int("n")
	p := &steiner.Problem{Cost: uniform(rng, n, 1, int64(n)), Edges: starEdges(n)}
	leaves := rng.Perm(n)
	for i := 1; i < max(n/2, min(n, 2)); i += 2 {
		s, t := leaves[i-1], leaves[i]
		p.Cost[s], p.Cost[t] = rat.Int(int64(2*i)), rat.Int(int64(2*i))
		p.Pairs = append(p.Pairs, [2]int{s + 1, t + 1})
	}
	return p, nil
}

// tightSteiner has n terminals on a path with edges of cost 2·big, and a hub with
// spokes of cost big+1. The moats meet on the path just before they reach the hub.
func tightSteiner(a args, _ *rand.Rand) (solver.Problem, error) {
	n, big := a.int("n"), a["big"]
	p := &steiner.Problem{Cost: slices.Repeat([]rat.Rat{big.Add(big)}, n-1), Edges: pathEdges(n - 1)}
	terminals := make([]int, n)
	for v := range terminals {
		terminals[v] = v
		p.Cost, p.Edges = append(p.Cost, big.Add(rat.Int(1))), append(p.Edges, [2]int{v, n})
	}
	p.Pairs = steiner.TreePairs(terminals)
	return p, nil
}

// tightSteinerPairs has the pairs (2i, 2i+1) on a star with hub 0 and spokes of cost
// big. Each pair but the hub's also has its own edge, of cost big+1. The spokes are
// tight first, and the clean-up needs them all.
func tightSteinerPairs(a args, _ *rand.Rand) (solver.Problem, error) {
	n, big := a.int("n"), a["big"]
	p := &steiner.Problem{Cost: slices.Repeat([]rat.Rat{big}, 2*n-1), Edges: starEdges(2*n - 1), Pairs: [][2]int{{0, 1}}}
	for v := 2; v < 2*n; v += 2 {
		pair := [2]int{v, v + 1}
		p.Cost, p.Edges, p.Pairs = append(p.Cost, big.Add(rat.Int(1))), append(p.Edges, pair), append(p.Pairs, pair)
	}
	return p, nil
}
