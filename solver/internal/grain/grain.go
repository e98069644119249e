// Package grain lets a search for the optimum compute in 64-bit integers, whatever the
// instance's numbers. It expresses them in a common unit, as multiples of a grain. Two
// solutions then differ by a whole grain or not at all, so a bound may be rounded up to
// one, and the units within a grain leave room for dual values.
//
// Numbers with too many digits are rounded down. A bound for the rounded costs holds for
// the true ones.
package grain

import (
	"pdcover/internal/arith"
	"pdcover/rat"
)

const (
	// levels is the most grains in a number that has to be rounded.
	levels = 1 << 40
	// shrink outweighs the few roundings in a quotient of two float64s. On levels
	// grains it takes away much less than one.
	shrink = 1 - 0x1p-48
	// floatRange keeps a divisor far from overflow and underflow.
	floatRange = 1e100
	// Loss is more grains than any number loses by rounding.
	Loss = 2
)

// Scale relates units to the instance's numbers.
type Scale struct {
	// Grain is the number of units that divides every scaled number.
	Grain int64
	// Exact says that no number was rounded.
	Exact bool
	unit  rat.Rat
}

// Round returns non-negative values in units, each at most room. A value above most
// counts as most.
func Round(values []rat.Rat, most rat.Rat, room int64) ([]int64, Scale) {
	var largest rat.Rat
	for _, v := range values {
		largest = rat.Max(largest, v)
	}
	largest = rat.Min(largest, most)
	units := make([]int64, len(values))
	if largest.IsZero() {
		return units, Scale{Grain: 1, Exact: true, unit: rat.Int(1)}
	}
	divisor, exact := commonDivisor(values, largest, room)
	if !exact {
		divisor = largest.Quo(rat.Int(min(room, levels)))
	}
	grains, _ := largest.Quo(divisor).Int64()
	s := Scale{Grain: room / grains, Exact: exact}
	s.unit = divisor.Quo(rat.Int(s.Grain))
	rough := divisor.Float64()
	for k, v := range values {
		if v = rat.Min(v, largest); !exact && 1/floatRange < rough && rough < floatRange {
			units[k] = int64(v.Float64() / rough * shrink)
		} else {
			units[k], _ = v.Quo(divisor).Floor().Int64()
		}
		units[k] *= s.Grain
	}
	return units, s
}

// commonDivisor returns the greatest divisor of the values up to largest, or false if
// largest holds it more than room times.
func commonDivisor(values []rat.Rat, largest rat.Rat, room int64) (rat.Rat, bool) {
	divisor := largest
	for _, v := range values {
		if v.Less(largest) && !v.Quo(divisor).IsInt() {
			if divisor = arith.GCD(divisor, v); rat.Int(room).Less(largest.Quo(divisor)) {
				return rat.Rat{}, false
			}
		}
	}
	return divisor, true
}

// Value returns what a number of units is worth.
func (s Scale) Value(units int64) rat.Rat { return s.unit.Mul(rat.Int(units)) }

// Units returns the fewest whole grains that are worth v or more, in units. The result
// must fit an int64.
func (s Scale) Units(v rat.Rat) int64 {
	units, _ := v.Quo(s.unit).Ceil().Int64()
	return s.Ceil(units)
}

// Ceil rounds a number of units up to whole grains, and to 0 at least.
func (s Scale) Ceil(units int64) int64 { return (max(units, 0) + s.Grain - 1) / s.Grain * s.Grain }
