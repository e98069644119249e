package study

import (
	"crypto/sha256"
	"encoding/binary"
	"fmt"

	"pdcover/generators"
)

// A Point is a family with a value for each parameter, as a CSV holds them.
type Point struct{ Family, Params string }

// Points lists a family's points for all [Combinations] of set, of which there may be at
// most limit.
func Points(family string, set []string, limit int) ([]Point, error) {
	f, err := generators.Lookup(family)
	if err != nil {
		return nil, err
	}
	all, err := Combinations(set, limit)
	if err != nil {
		return nil, err
	}
	points := make([]Point, len(all))
	for i, params := range all {
		points[i].Family = f.Name
		if points[i].Params, err = f.Canonical(params); err != nil {
			return nil, err
		}
	}
	return points, nil
}

// FirstSeed returns the first of the point's consecutive seeds. Points, and runs
// with other seeds, thus get unrelated instances, while a point has the same ones
// in every study that includes it. Nine digits pass through a spreadsheet unharmed.
func (p Point) FirstSeed(seed uint64) uint64 {
	sum := sha256.Sum256(fmt.Appendf(nil, "%d %s %s", seed, p.Family, p.Params))
	return binary.BigEndian.Uint64(sum[:]) % 1e9
}
