package instance

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"math/big"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"pdcover/generators"
	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/explicit"
	"pdcover/solver/knapsack"
	"pdcover/solver/polymatroid"
	"pdcover/solver/setcover"
)

// roundTrip checks that p is written as valid JSON and read back as it was.
func roundTrip(t *testing.T, p solver.Problem) {
	t.Helper()
	text := written(t, p)
	if !json.Valid(text) {
		t.Fatalf("not JSON:\n%s", text)
	}
	got, err := Read(bytes.NewReader(text), "written", Options{})
	expect(t, got, err, one("json", p))
}

// Every family survives a file: its run is the same, and so is the next file.
func TestFamiliesRoundTrip(t *testing.T) {
	for _, family := range generators.Families() {
		t.Run(family.Name, func(t *testing.T) {
			p, err := generators.Generate(family.Name, "", 1)
			if err != nil {
				t.Fatal(err)
			}
			var text bytes.Buffer
			if err := Write(&text, p); errors.Is(err, solver.ErrTooLarge) {
				return
			} else if err != nil || !json.Valid(text.Bytes()) {
				t.Fatalf("%v, or not JSON", err)
			}
			got, err := readString(text.String(), Options{})
			if err != nil {
				t.Fatal(err)
			}
			if !bytes.Equal(written(t, got[0].Problem), text.Bytes()) {
				t.Error("the file changes when it is read and written")
			}
			a, errA := solver.Solve(p, solver.Options{})
			b, errB := solver.Solve(got[0].Problem, solver.Options{})
			if errA != nil || errB != nil || !cmp.Equal(a.X, b.X) || !a.Dual.Equal(b.Dual) {
				t.Errorf("the runs differ: %+v, %v and %+v, %v", a, errA, b, errB)
			}
		})
	}
}

func TestNumbersAreWrittenExactly(t *testing.T) {
	for in, want := range map[string]string{
		"1/8": "0.125", "-21/20": "-1.05", "1e-9": "0.000000001", "1/3": `"1/3"`, "1e19": "10000000000000000000",
		"0.1234567890123456": `"19290123283179/156250000000000"`, "999999999999999.5": `"1999999999999999/2"`,
	} {
		var e encoder
		if e.Number(num(in)); string(e.buf) != want {
			t.Errorf("%s is written as %s, want %s", in, e.buf, want)
		}
	}
	rapid.Check(t, func(rt *rapid.T) {
		den := rapid.OneOf(rapid.Int64Min(1), rapid.SampledFrom([]int64{2, 40, 625, 1 << 15, 1e15})).Draw(rt, "den")
		x := rat.Frac(rapid.Int64().Draw(rt, "num"), den)
		var e encoder
		e.Number(x)
		if back, ok := new(big.Rat).SetString(strings.Trim(string(e.buf), `"`)); !ok || back.Cmp(x.Big()) != 0 {
			rt.Fatalf("%v is written as %s", x, e.buf)
		}
	})
}

// Whatever encoding/json reads from a file, the decoder reads too, in any order of
// fields and with any spacing.
func TestDecoderAgreesWithEncodingJSON(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var tokens []string
		list := func(n int, entry func()) {
			tokens = append(tokens, "[")
			for i := range n {
				if i > 0 {
					tokens = append(tokens, ",")
				}
				entry()
			}
			tokens = append(tokens, "]")
		}
		n := rapid.IntRange(0, 4).Draw(t, "n")
		draw := func(pattern string) func() {
			return func() { tokens = append(tokens, rapid.StringMatching(pattern).Draw(t, "token")) }
		}
		values := map[string]func(){
			"format":  draw(`"pdcover(/|\\/|\\u002f)1"`),
			"problem": draw(`"set-cover"`),
			"cost":    func() { list(n, draw(`(0|[1-9][0-9]{0,22})(\.[0-9]{1,22})?([eE][+-]?[0-9]{1,2})?`)) },
			"sets":    func() { list(n, func() { list(rapid.IntRange(0, 3).Draw(t, "size"), draw(`0|[1-9][0-9]{0,5}`)) }) },
		}
		for i, name := range rapid.Permutation([]string{"format", "problem", "cost", "sets"}).Draw(t, "order") {
			tokens = append(tokens, "{,,,"[i:i+1], `"`+name+`"`, ":")
			values[name]()
		}
		tokens = append(tokens, "}")
		broken := rapid.Bool().Draw(t, "broken")
		if broken {
			tokens[rapid.IntRange(1, len(tokens)-1).Draw(t, "at")] = rapid.SampledFrom([]string{"", ",", "[", "]", "{", "}", ":", `"`, "x"}).Draw(t, "slip")
		}
		text := ""
		for _, token := range tokens {
			text += token + rapid.SampledFrom([]string{"", "", " ", "\n", "\r\n\t "}).Draw(t, "space")
		}

		got, err := readString(text, Options{})
		var want struct {
			Cost []json.Number
			Sets [][]int32
		}
		if jsonErr := json.Unmarshal([]byte(text), &want); jsonErr != nil && err == nil {
			t.Fatalf("read %q, though %v", text, jsonErr)
		}
		if err != nil {
			if !broken {
				t.Fatalf("%q: %v", text, err)
			}
			return
		}
		p := got[0].Problem.(*setcover.Problem)
		if len(p.Cost) != len(want.Cost) || !cmp.Equal(p.Sets, want.Sets, sameProblem...) {
			t.Fatalf("%q is read as %+v", text, p)
		}
		for j, c := range want.Cost {
			if exact, _ := new(big.Rat).SetString(string(c)); exact.Cmp(p.Cost[j].Big()) != 0 {
				t.Fatalf("%s is read as %v", c, p.Cost[j])
			}
		}
	})
}

// encoding/json writes a map with its keys sorted, so that "cost" comes first.
func TestSortedFields(t *testing.T) {
	for name, want := range samples {
		if want.format != "json" {
			continue
		}
		var fields map[string]json.RawMessage
		must(0, json.Unmarshal([]byte(sampleText(t, name)), &fields))
		got, err := readString(string(must(json.Marshal(fields))), Options{})
		expect(t, got, err, want)
	}
}

func TestOraclesAreListed(t *testing.T) {
	size := polymatroid.RankFunc(func(s solver.Set) rat.Rat { return rat.Int(int64(s.Len())) })
	got, err := readString(string(written(t, &polymatroid.Problem{Cost: nums("3"), Ranks: []polymatroid.Rank{size}})), Options{})
	if err != nil {
		t.Fatal(err)
	}
	if sol, err := solver.Solve(got[0].Problem, solver.Options{}); err != nil || sol.Cost.String() != "3" {
		t.Errorf("%+v, %v", sol, err)
	}
}

type fullDisk struct{ room int }

var errFull = errors.New("no space left")

func (d *fullDisk) Write(p []byte) (int, error) {
	if d.room -= len(p); d.room < 0 {
		return 0, errFull
	}
	return len(p), nil
}

func TestWriteFails(t *testing.T) {
	large := &knapsack.Problem{Cost: ones(100_000), Weight: ones(100_000)}
	for _, room := range []int{0, flushAt * 2, len(written(t, large)) - 1} {
		if err := Write(&fullDisk{room}, large); !errors.Is(err, errFull) {
			t.Errorf("with room for %d bytes: %v", room, err)
		}
	}
	huge := num("1e999").Mul(num("1e999"))
	for _, p := range []solver.Problem{nil, (*knapsack.Problem)(nil), &explicit.Oracle{}, &knapsack.Problem{Cost: ones(1)}, &knapsack.Problem{Demand: huge}} {
		if err := Write(new(bytes.Buffer), p); err == nil {
			t.Errorf("%#v was written", p)
		}
	}
}

func TestLongListsAreBroken(t *testing.T) {
	p := &setcover.Problem{Cost: ones(500), Sets: make([][]int32, 500), Elements: 500}
	for i := range int32(500) {
		p.Sets[0] = append(p.Sets[0], i)
	}
	for line := range bytes.Lines(written(t, p)) {
		if len(line) > 100 {
			t.Fatalf("a line has %d bytes", len(line))
		}
	}
	roundTrip(t, p)
}

func ExampleRead() {
	const file = "p hs 3 2\n1 2\n2 3\n"
	instances, err := Read(strings.NewReader(file), "two.hgr", Options{})
	if err != nil {
		fmt.Println(err)
		return
	}
	var text strings.Builder
	if err := Write(&text, instances[0].Problem); err != nil {
		fmt.Println(err)
	}
	fmt.Print(text.String())
	// Output:
	// {
	//   "format": "pdcover/1",
	//   "problem": "set-cover",
	//   "cost": [1, 1, 1],
	//   "sets": [
	//     [0],
	//     [0,1],
	//     [1]
	//   ],
	//   "elements": 2
	// }
}
