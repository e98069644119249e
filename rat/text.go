package rat

import (
	"errors"
	"fmt"
	"math/big"
	"math/bits"
	"strconv"
	"strings"
)

// Limits of [Parse]. They keep a short text from demanding a huge number.
const (
	MaxDigits   = 1000 // digits in a number, or on each side of a fraction
	MaxExponent = 1000 // magnitude of a decimal exponent
)

// Errors of [Parse].
var (
	ErrSyntax = errors.New("not a number such as 3, 0.25, 1e3 or 7/3")
	ErrRange  = fmt.Errorf("a number may have at most %d digits and an exponent of at most %d", MaxDigits, MaxExponent)
)

// wordDigits is how many decimal digits always fit in an int64.
const wordDigits = 18

// Parse reads a decimal such as -0.25 or 1e3, or a fraction of two decimals
// such as 7/3, exactly. Leading zeros mean nothing: 010 is ten. It does not
// allocate for a decimal of at most 18 digits and places.
func Parse[T string | []byte](text T) (Rat, error) {
	x, err := parseDecimal(text)
	for i := 0; err != nil && i < len(text); i++ {
		if text[i] != '/' {
			continue
		}
		num, err := parseDecimal(text[:i])
		if err != nil {
			return Rat{}, err
		}
		den, err := parseDecimal(text[i+1:])
		if err != nil {
			return Rat{}, err
		}
		if den.IsZero() {
			return Rat{}, ErrSyntax
		}
		return num.Quo(den), nil
	}
	return x, err
}

func parseDecimal[T string | []byte](text T) (Rat, error) {
	text, negative := cutSign(text)
	var mantissa int64
	digits, exponent, point, end := 0, 0, false, 0
	for ; end < len(text) && text[end] != 'e' && text[end] != 'E'; end++ {
		switch c := text[end]; {
		case c == '.' && !point:
			point = true
		case c < '0' || c > '9':
			return Rat{}, ErrSyntax
		default:
			mantissa = mantissa*10 + int64(c-'0')
			digits++
			if point {
				exponent--
			}
		}
	}
	if digits == 0 {
		return Rat{}, ErrSyntax
	}
	if digits > MaxDigits {
		return Rat{}, ErrRange
	}
	if end < len(text) {
		e, err := parseExponent(text[end+1:])
		if err != nil {
			return Rat{}, err
		}
		exponent += e
	}
	x := Rat{num: mantissa}
	if digits > wordDigits {
		n, _ := new(big.Int).SetString(strings.Replace(string(text[:end]), ".", "", 1), 10)
		x = FromBigInt(n)
	}
	if exponent > 0 {
		x = x.Mul(pow10(exponent))
	} else if exponent < 0 && exponent >= -wordDigits && x.wide == nil {
		x = overPow10(uint64(x.num), -exponent)
	} else if exponent < 0 {
		x = x.Quo(pow10(-exponent))
	}
	if negative {
		x = x.Neg()
	}
	return x, nil
}

// overPow10 returns n/10ᵏ for k ≤ wordDigits. Only twos and fives can cancel, which
// is several times as fast as a gcd.
func overPow10(n uint64, k int) Rat {
	twos := min(bits.TrailingZeros64(n), k)
	n >>= twos
	den := int64(1) << (k - twos)
	for ; k > 0 && n%5 == 0; k-- {
		n /= 5
	}
	for range k {
		den *= 5
	}
	return Rat{num: int64(n), den1: den - 1}
}

func parseExponent[T string | []byte](text T) (int, error) {
	text, negative := cutSign(text)
	if len(text) == 0 {
		return 0, ErrSyntax
	}
	e := 0
	for i := range len(text) {
		if text[i] < '0' || text[i] > '9' {
			return 0, ErrSyntax
		}
		if e = e*10 + int(text[i]-'0'); e > MaxExponent {
			return 0, ErrRange
		}
	}
	if negative {
		e = -e
	}
	return e, nil
}

func cutSign[T string | []byte](text T) (rest T, negative bool) {
	if len(text) > 0 && (text[0] == '-' || text[0] == '+') {
		return text[1:], text[0] == '-'
	}
	return text, false
}

// pow10 returns 10ⁿ for n ≥ 0.
func pow10(n int) Rat {
	if n > wordDigits {
		return FromBigInt(new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(n)), nil))
	}
	p := int64(1)
	for range n {
		p *= 10
	}
	return Rat{num: p}
}

// AppendText appends x as [Rat.String] writes it. It never fails.
func (x Rat) AppendText(b []byte) ([]byte, error) {
	if x.wide != nil {
		return append(b, x.wide.RatString()...), nil
	}
	b = strconv.AppendInt(b, x.num, 10)
	if x.den1 != 0 {
		b = strconv.AppendInt(append(b, '/'), x.den1+1, 10)
	}
	return b, nil
}

// String returns x exactly, as in "3" or "-7/3".
func (x Rat) String() string {
	b, _ := x.AppendText(nil)
	return string(b)
}

// MarshalText writes x as [Rat.String] does.
func (x Rat) MarshalText() ([]byte, error) { return x.AppendText(nil) }

// UnmarshalText reads what [Parse] reads. It also reads whatever
// [Rat.MarshalText] writes, however many digits that has.
func (x *Rat) UnmarshalText(text []byte) error {
	v, err := Parse(text)
	if errors.Is(err, ErrRange) {
		numText, denText, isFraction := strings.Cut(string(text), "/")
		if !isFraction {
			denText = "1"
		}
		num, ok1 := new(big.Int).SetString(numText, 10)
		den, ok2 := new(big.Int).SetString(denText, 10)
		if ok1 && ok2 && den.Sign() > 0 {
			v, err = adopt(new(big.Rat).SetFrac(num, den)), nil
		}
	}
	if err == nil {
		*x = v
	}
	return err
}

// Decimal returns x rounded to the given number of significant digits (at
// least one), halves away from zero, without trailing zeros. It uses an
// exponent below 1e-6 and from 1e21, so the result is also a JSON number.
func (x Rat) Decimal(digits int) string {
	if x.IsZero() {
		return "0"
	}
	if x.Sign() < 0 {
		return "-" + x.Neg().Decimal(digits)
	}
	digits = max(digits, 1)
	point := x.Exponent() + 1 // the digits before the decimal point
	text := shift10(x, digits-point).Add(Frac(1, 2)).Floor().String()
	point += len(text) - digits // rounding may carry into a new digit
	text = strings.TrimRight(text, "0")
	switch {
	case point > 21 || point < -5:
		return strings.TrimSuffix(text[:1]+"."+text[1:], ".") + fmt.Sprintf("e%+03d", point-1)
	case point <= 0:
		return "0." + strings.Repeat("0", -point) + text
	case point >= len(text):
		return text + strings.Repeat("0", point-len(text))
	}
	return text[:point] + "." + text[point:]
}

// RoundDown returns the largest number of the given significant digits (at least
// one) that is at most x. So x.RoundDown(n).Decimal(n) prints a lower bound that
// is still one.
func (x Rat) RoundDown(digits int) Rat {
	places := max(digits, 1) - 1 - x.Exponent()
	return shift10(shift10(x, places).Floor(), -places)
}

// RoundUp returns the smallest number of the given significant digits (at least
// one) that is at least x.
func (x Rat) RoundUp(digits int) Rat { return x.Neg().RoundDown(digits).Neg() }

// Exponent returns the e with 10ᵉ ≤ |x| < 10ᵉ⁺¹, and 0 for x = 0.
func (x Rat) Exponent() int {
	if x.IsZero() {
		return 0
	}
	x = Max(x, x.Neg())
	// The lengths in bits give e to within one; start safely below it.
	const log10of2 = 0.30102999566398
	b := x.view()
	e := int(float64(b.Num().BitLen()-b.Denom().BitLen())*log10of2) - 2
	for !shift10(x, -e-1).Less(Int(1)) {
		e++
	}
	return e
}

// shift10 returns x·10ⁿ.
func shift10(x Rat, n int) Rat {
	if n < 0 {
		return x.Quo(pow10(-n))
	}
	return x.Mul(pow10(n))
}
