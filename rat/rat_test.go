package rat_test

import (
	"errors"
	"math"
	"math/big"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"pdcover/rat"
)

// awkward returns a number whose parts are small, near 2⁶³, or far beyond.
func awkward(rng *rand.Rand) *big.Rat {
	part := func() *big.Int {
		n := new(big.Int).Lsh(big.NewInt(rng.Int64N(4)), []uint{0, 0, 3, 31, 53, 61, 62, 63, 64, 130}[rng.IntN(10)])
		return n.Add(n, big.NewInt(rng.Int64N(13)-6))
	}
	num, den := part(), part()
	if den.Sign() == 0 || rng.IntN(3) == 0 {
		den.SetInt64(1 - 2*rng.Int64N(2))
	}
	return new(big.Rat).SetFrac(num, den)
}

func TestAgreesWithMathBig(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 50_000 {
		a, b := awkward(rng), awkward(rng)
		x, y := rat.FromBig(a), rat.FromBig(b)
		same := func(op string, got rat.Rat, want *big.Rat) {
			// Equal also checks that a value that fits has gone back to machine words.
			if got.String() != want.RatString() || !got.Equal(rat.FromBig(want)) {
				t.Fatalf("%v %s %v = %v, want %v", a, op, b, got, want)
			}
		}
		same("+", x.Add(y), new(big.Rat).Add(a, b))
		same("−", x.Sub(y), new(big.Rat).Sub(a, b))
		same("·", x.Mul(y), new(big.Rat).Mul(a, b))
		if b.Sign() != 0 {
			same("/", x.Quo(y), new(big.Rat).Quo(a, b))
		}
		floor := new(big.Rat).SetInt(new(big.Int).Div(a.Num(), a.Denom()))
		same("floor", x.Floor(), floor)
		if !a.IsInt() {
			floor.Add(floor, big.NewRat(1, 1))
		}
		same("ceil", x.Ceil(), floor)
		f, _ := a.Float64()
		if x.Cmp(y) != a.Cmp(b) || x.Sign() != a.Sign() || x.Float64() != f || x.Equal(y) != (a.Cmp(b) == 0) {
			t.Fatalf("%v and %v: Cmp %d, Sign %d, Float64 %v", a, b, x.Cmp(y), x.Sign(), x.Float64())
		}
		exact, _ := rat.FromFloat(f)
		same("from float", exact, new(big.Rat).SetFloat64(f))
		parsed, err := rat.Parse(x.String())
		if err != nil {
			t.Fatal(err)
		}
		same("parse", parsed, a)
		same("unchanged", x, a)
	}
}

func TestSumOfDecimalsAgreesWithMathBig(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	for range 2000 {
		var terms []rat.Rat
		want := new(big.Rat)
		for range rng.IntN(12) {
			text := strconv.FormatFloat(math.Ldexp(rng.NormFloat64(), rng.IntN(60)), 'f', rng.IntN(9), 64)
			if rng.IntN(8) == 0 {
				text = awkward(rng).RatString()
			}
			term, _ := rat.Parse(text)
			exact, _ := new(big.Rat).SetString(text)
			if !term.Equal(rat.FromBig(exact)) {
				t.Fatalf("Parse(%s) = %v", text, term)
			}
			terms = append(terms, term)
			want.Add(want, exact)
		}
		if got := rat.Sum(terms); !got.Equal(rat.FromBig(want)) {
			t.Fatalf("Sum(%v) = %v, want %v", terms, got, want)
		}
	}
}

func TestParse(t *testing.T) {
	for text, want := range map[string]string{
		"010": "10", "1e3": "1000", "5.0": "5", "-.5": "-1/2", "+2.": "2", "1E-2": "1/100", "14/6": "7/3", "0.5/2": "1/4",
		"-0": "0", "9007199254740993": "9007199254740993", "-9223372036854775808": "-9223372036854775808",
		"0.1234567890123456789": "1234567890123456789/10000000000000000000", "1e19": "10000000000000000000",
	} {
		if got, err := rat.Parse(text); err != nil || got.String() != want {
			t.Errorf("Parse(%q) = %v, %v; want %s", text, got, err, want)
		}
	}
	for _, text := range []string{"", "-", ".", "1e", "e1", "1/0", "1/2/3", "0x10", "1_000", "1,5", "NaN", "Inf", "1.2.3", " 1"} {
		if _, err := rat.Parse(text); !errors.Is(err, rat.ErrSyntax) {
			t.Errorf("Parse(%q): %v", text, err)
		}
	}
	long := strings.Repeat("7", rat.MaxDigits+1)
	for _, text := range []string{"1e1001", "1e-99999999999999999999", long} {
		if _, err := rat.Parse(text); !errors.Is(err, rat.ErrRange) {
			t.Errorf("Parse(%.20q): %v", text, err)
		}
	}
	var x rat.Rat
	if err := x.UnmarshalText([]byte(long + "/2")); err != nil || x.String() != long+"/2" {
		t.Errorf("UnmarshalText of a long fraction: %v", err)
	}
	text := []byte("123456.789")
	if n := testing.AllocsPerRun(10, func() { x, _ = rat.Parse(text) }); n != 0 {
		t.Errorf("Parse allocates %v times", n)
	}
}

func TestDecimal(t *testing.T) {
	for text, want := range map[string]string{
		"0": "0", "7/3": "2.33333333333", "-2/3": "-0.666666666667", "1200": "1200", "0.9999999999995": "1",
		"1e-6": "0.000001", "1e-7": "1e-07", "1234567890123456": "1234567890120000", "1e21": "1e+21", "1.5e400": "1.5e+400",
	} {
		x, _ := rat.Parse(text)
		if got := x.Decimal(12); got != want {
			t.Errorf("Decimal(%s) = %s, want %s", text, got, want)
		}
	}
	rng := rand.New(rand.NewPCG(3, 4))
	for range 2000 {
		f := math.Ldexp(rng.NormFloat64(), rng.IntN(400)-200)
		x, _ := rat.FromFloat(f)
		if back, err := strconv.ParseFloat(x.Decimal(17), 64); err != nil || back != f {
			t.Fatalf("%v is written as %s", f, x.Decimal(17))
		}
	}
}

func TestDirectedRounding(t *testing.T) {
	for text, want := range map[string][2]string{
		"0": {"0", "0"}, "1.8": {"1.8", "1.8"}, "2/3": {"0.666666", "0.666667"}, "-2/3": {"-0.666667", "-0.666666"},
		"1999999999999.9": {"1999990000000", "2000000000000"}, "0.9999999": {"0.999999", "1"}, "1.0000001e-30": {"1e-30", "1.00001e-30"},
	} {
		x, _ := rat.Parse(text)
		if got := [2]string{x.RoundDown(6).Decimal(6), x.RoundUp(6).Decimal(6)}; got != want {
			t.Errorf("%s is rounded to %s, want %s", text, got, want)
		}
	}
	rng := rand.New(rand.NewPCG(5, 6))
	for range 2000 {
		x, digits := rat.FromBig(awkward(rng)), 1+rng.IntN(20)
		down, up := x.RoundDown(digits), x.RoundUp(digits)
		nearest, _ := rat.Parse(x.Decimal(digits))
		if x.Less(down) || up.Less(x) || !nearest.Equal(down) && !nearest.Equal(up) {
			t.Fatalf("%v to %d digits: down %v, up %v, nearest %v", x, digits, down, up, nearest)
		}
	}
}

func BenchmarkAdd(b *testing.B) {
	for name, x := range map[string]rat.Rat{"integer": rat.Int(12345), "fraction": rat.Frac(12345, 5041)} {
		y := x.Mul(x)
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				x.Add(y)
			}
		})
	}
}
