package arith

import (
	"math/big"

	"pdcover/rat"
)

// Shifted returns a·2ᵉ.
func Shifted(a rat.Rat, e int) rat.Rat {
	power := rat.FromBigInt(new(big.Int).Lsh(big.NewInt(1), uint(max(e, -e))))
	if e < 0 {
		return a.Quo(power)
	}
	return a.Mul(power)
}
