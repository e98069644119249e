package setcover

import (
	"encoding/binary"
	"slices"

	"pdcover/internal/unionfind"
	"pdcover/rat"
	"pdcover/solver/internal/csr"
)

// maxRefinements ends a colour refinement that creeps along a long path. No symmetry
// is then claimed.
const maxRefinements = 16

// classes numbers the sets so that a symmetry of the instance maps any set to any
// other with its number. The mean of an LP optimum over those symmetries is an optimum
// too, so the LP may give all sets of a class one variable. Without symmetry, set j is
// in class j.
//
// It finds interchangeable petals. Colour refinement on the graph of sets and members
// gives nodes one colour if their neighbours look alike, which alone proves nothing.
// Remove the nodes that are alone in their colour. If two of the remaining components
// share a colour, and neither repeats one, then exchanging them colour by colour keeps
// all edges and costs. Members that lie in the same sets count as one node.
func classes(cost []rat.Rat, sets [][]int32, owners csr.Lists) (class []int32, count int) {
	neighbours, colour := incidenceGraph(cost, sets, owners)
	stable := refine(neighbours, colour)
	size := make([]int32, len(colour))
	for _, c := range colour {
		size[c]++
	}
	petals := unionfind.New(len(colour))
	for j := range int32(len(sets)) {
		for _, v := range neighbours[j] {
			if size[colour[j]] > 1 && size[colour[v]] > 1 {
				petals.Union(j, v)
			}
		}
	}
	seen, repeats := map[[2]int32]bool{}, make([]bool, len(colour))
	for v, c := range colour {
		petal := petals.Find(int32(v))
		repeats[petal] = repeats[petal] || seen[[2]int32{petal, c}]
		seen[[2]int32{petal, c}] = true
	}
	names := palette{}
	for j := range int32(len(sets)) {
		if stable && !repeats[petals.Find(j)] {
			class = append(class, names.of(colour[j]))
		} else {
			class = append(class, names.of(-1, j))
		}
	}
	return class, len(names)
}

// incidenceGraph has a node for each set, coloured by its cost, and then one for each
// group of members in the same sets, coloured by the size of the group.
func incidenceGraph(cost []rat.Rat, sets [][]int32, owners csr.Lists) (neighbours [][]int32, colour []int32) {
	neighbours = make([][]int32, len(sets))
	groups, colours := palette{}, palette{}
	var sizes []int32
	for _, list := range owners.Slices() {
		g := groups.of(list...)
		if int(g) == len(sizes) {
			for _, j := range list {
				neighbours[j] = append(neighbours[j], int32(len(neighbours)))
			}
			neighbours, sizes = append(neighbours, list), append(sizes, 0)
		}
		sizes[g]++
	}
	for _, c := range cost {
		colour = append(colour, colours.named(c.String()))
	}
	for _, size := range sizes {
		colour = append(colour, colours.of(-1, size)) // no cost is written like that
	}
	return neighbours, colour
}

// refine splits colours until nodes of one colour have equally many neighbours of
// each colour, and reports whether it got there.
func refine(neighbours [][]int32, colour []int32) bool {
	var signature []int32
	for round, count := 0, 0; round < maxRefinements; round++ {
		old, colours := slices.Clone(colour), palette{}
		for v, list := range neighbours {
			signature = append(signature[:0], old[v])
			for _, u := range list {
				signature = append(signature, old[u])
			}
			slices.Sort(signature[1:])
			colour[v] = colours.of(signature...)
		}
		if len(colours) == count || len(colours) == len(colour) {
			return true
		}
		count = len(colours)
	}
	return false
}

// palette numbers distinct things from 0, as it first sees them.
type palette map[string]int32

func (p palette) named(name string) int32 {
	number, seen := p[name]
	if !seen {
		number = int32(len(p))
		p[name] = number
	}
	return number
}

func (p palette) of(list ...int32) int32 {
	name := make([]byte, 0, 4*len(list))
	for _, v := range list {
		name = binary.LittleEndian.AppendUint32(name, uint32(v))
	}
	return p.named(string(name))
}
