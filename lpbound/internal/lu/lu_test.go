package lu

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// prime is so small that entries often cancel, and many matrices are singular.
const prime = 7

type residues struct{}

func (residues) Mul(a, b int) int        { return a * b % prime }
func (residues) Inverse(a int) int       { return [prime]int{0, 1, 4, 5, 2, 3, 6}[a] }
func (residues) Magnitude(a int) float64 { return float64(min(a, 1)) }

func less(a, f, b int) int { return (a + prime*prime - f*b) % prime }

func (residues) Scatter(dense []int, f int, v Vector[int]) {
	for k, i := range v.Index {
		dense[i] = less(dense[i], f, v.Value[k])
	}
}

func (residues) Subtract(dense []int, f int, v []int) {
	for i, a := range v {
		dense[i] = less(dense[i], f, a)
	}
}

func (residues) Gather(a int, v Vector[int], dense []int) int {
	for k, i := range v.Index {
		a = less(a, v.Value[k], dense[i])
	}
	return a
}

// Unit columns in the unused rows must mend a singular matrix, and the solves must
// then invert products with it.
func TestSolvesInvertProducts(t *testing.T) {
	r, field := rand.New(rand.NewPCG(1, 0)), residues{}
	var f Factors[int]
	singular := 0
	for range 500 {
		n, most := 1+r.IntN(120), 1+r.IntN(8)
		columns := make([]Vector[int], n)
		for j := range columns {
			for _, i := range r.Perm(n)[:min(n, 1+r.IntN(most)+most/3)] {
				columns[j].Append(int32(i), 1+r.IntN(prime-1))
			}
		}
		factor := func() {
			if err := f.Factor(field, columns, func(int) error { return nil }); err != nil {
				t.Fatal(err)
			}
		}
		factor()
		singular += min(len(f.Dependent), 1)
		for k, j := range f.Dependent {
			columns[j] = Vector[int]{[]int32{f.Unused[k]}, []int{1}}
		}
		if factor(); len(f.Dependent)+len(f.Unused) > 0 {
			t.Fatalf("still singular: %v", columns)
		}
		want, b, c := make([]int, n), make([]int, n), make([]int, n)
		for j := range want {
			want[j] = r.IntN(prime)
		}
		for j, column := range columns {
			field.Scatter(b, (prime-want[j])%prime, column)
			c[j] = (prime - field.Gather(0, column, want)) % prime
		}
		x, y := make([]int, n), make([]int, n)
		f.Solve(x, b)
		f.SolveTransposed(y, c)
		if !slices.Equal(x, want) || !slices.Equal(y, want) {
			t.Fatalf("got %v and %v, want %v", x, y, want)
		}
	}
	if singular == 0 {
		t.Error("no matrix was singular")
	}
}
