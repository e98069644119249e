package graph

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestRoot(t *testing.T) {
	for seed := range uint64(1000) {
		rng := rand.New(rand.NewPCG(seed, 0))
		label, stride := rng.Perm(2+rng.IntN(30)), 1+1000*rng.IntN(2)
		var edges [][2]int
		var forest []int32
		for v := 1; v < len(label); v++ {
			if rng.IntN(5) > 0 {
				forest = append(forest, int32(len(edges)))
			}
			edges = append(edges, [2]int{stride * label[v], stride * label[rng.IntN(v)]})
		}
		g := New(edges, nil)
		root := rng.Int32N(int32(g.Len()))
		f := g.Root(forest, root)
		if !slices.Equal(slices.Sorted(slices.Values(f.Position)), Upto(len(label))) || f.Parent[f.Position[root]] != None {
			t.Fatalf("seed %d: positions %v, root %d", seed, f.Position, root)
		}
		var used []int32
		size := make([]int32, g.Len())
		for v := int32(g.Len()) - 1; v >= 0; v-- {
			if size[v]++; size[v] != f.Size[v] {
				t.Fatalf("seed %d: size %d at %d, want %d", seed, f.Size[v], v, size[v])
			}
			up, e := f.Parent[v], f.Edge[v]
			if up == None {
				continue
			}
			size[up], used = size[up]+size[v], append(used, e)
			a, _ := g.Vertex(edges[e][0])
			b, _ := g.Vertex(edges[e][1])
			a, b = f.Position[a], f.Position[b]
			if min(a, b) != up || max(a, b) != v || !f.Holds(up, v+f.Size[v]-1) || f.Size[v] > f.Size[up+1] {
				t.Fatalf("seed %d: position %d is misplaced in %+v", seed, v, f)
			}
		}
		if slices.Sort(used); !slices.Equal(used, forest) {
			t.Fatalf("seed %d: edges %v, want %v", seed, used, forest)
		}
	}
}
