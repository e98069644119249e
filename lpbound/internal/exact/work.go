package exact

import "pdcover/rat"

// The work of a product and a sum, in the units of package effort: on numbers that fit
// in machine words, on longer ones, and for each 64 bits of those.
const shortWork, longWork, wordWork = 4, 150, 8

// Work estimates the work of a product and a sum with numbers like the given ones, from
// the first that is long.
func Work(values ...rat.Rat) int {
	for _, v := range values {
		if _, _, short := v.Frac64(); !short {
			b := v.Big()
			words := (b.Num().BitLen() + b.Denom().BitLen()) / 64
			if b.IsInt() {
				return longWork + wordWork*words
			}
			return longWork + wordWork*words*(wordWork+words/wordWork) // a gcd is quadratic
		}
	}
	return shortWork
}

// dotWork is the work of the product of a row with x, given that of one term.
func dotWork(cols []int32, x []rat.Rat, term int) int {
	work := len(cols) / 2
	for _, j := range cols {
		if !x[j].IsZero() {
			work += term
		}
	}
	return work + shortWork
}
