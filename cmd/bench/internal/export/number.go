package export

import (
	"math/big"
	"slices"
	"strconv"

	"pdcover/rat"
)

const (
	// maxLength is the longest number written, without its sign. CBC and Clp read at
	// most 23 places after the point.
	maxLength = 25
	// roundedDigits pin down the float64 that a solver makes of a number. With them
	// [rat.Rat.Decimal] stays within maxLength.
	roundedDigits = 17
)

var (
	one = rat.Int(1)
	// maxMultiplier ends the search for a multiple whose numbers would be too long.
	maxMultiplier = powerOfTen(maxLength)
)

// multiplier returns the least positive integer that makes finite decimals of all the
// numbers, and false if that is above maxMultiplier.
func multiplier(numbers []rat.Rat) (rat.Rat, bool) {
	factor := one
	for _, a := range numbers {
		if factor = factor.Mul(oddDenominator(a.Mul(factor))); maxMultiplier.Less(factor) {
			return factor, false
		}
	}
	return factor, true
}

// oddDenominator returns a's denominator without its twos and fives.
func oddDenominator(a rat.Rat) rat.Rat {
	if a.IsInt() {
		return one
	}
	// A denominator has no more twos or fives than it has bits.
	rest := a.Mul(powerOfTen(a.Big().Denom().BitLen()))
	return rat.FromBigInt(rest.Big().Denom())
}

// short reports whether every reader takes all the digits of a.
func short(a rat.Rat) bool {
	if _, ok := a.Int64(); ok {
		return true
	}
	return oddDenominator(a).Equal(one) && len(decimal(rat.Max(a, a.Neg()))) <= maxLength
}

func allShort(numbers []rat.Rat) bool {
	return !slices.ContainsFunc(numbers, func(a rat.Rat) bool { return !short(a) })
}

// decimal returns all the digits of a finite decimal.
func decimal(a rat.Rat) string {
	if n, ok := a.Int64(); ok {
		return strconv.FormatInt(n, 10)
	}
	b := a.Big()
	return a.Decimal(b.Num().BitLen() + b.Denom().BitLen())
}

// largest returns the largest magnitude.
func largest(numbers []rat.Rat) rat.Rat {
	var size rat.Rat
	for _, a := range numbers {
		size = rat.Max(size, rat.Max(a, a.Neg()))
	}
	return size
}

func scale(numbers []rat.Rat, factor rat.Rat) {
	for k, a := range numbers {
		numbers[k] = a.Mul(factor)
	}
}

func powerOfTen(e int) rat.Rat {
	power := rat.FromBigInt(new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(max(e, -e))), nil))
	if e < 0 {
		return one.Quo(power)
	}
	return power
}
