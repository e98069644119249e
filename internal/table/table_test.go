package table

import (
	"encoding/json"
	"math"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"pdcover/rat"
)

type Shared struct {
	Name Text   `csv:"name"`
	Seed uint64 `csv:"seed"`
	Cost Num    `csv:"cost"`
}

type row struct {
	Shared
	Extra Num `csv:"extra"`
}

func TestCSV(t *testing.T) {
	rows := []row{
		{Shared{"=1+1", math.MaxUint64, Of(rat.Frac(-7, 3))}, Num{}},
		{Shared{"two\nlines, \"quoted\"", 0, OfInt(0)}, OfFloat(math.NaN())},
	}
	data, err := Marshal(rows)
	const want = "name,seed,cost,extra\n'=1+1,18446744073709551615,-2.33333333333,\n\"two\nlines, \"\"quoted\"\"\",0,0,\n"
	if err != nil || string(data) != want {
		t.Fatalf("got %q, %v; want %q", data, err, want)
	}
	back, err := Unmarshal[row](append([]byte("\ufeff"), data...))
	if err != nil {
		t.Fatal(err)
	}
	rows[0].Cost = Of(rat.Frac(-233333333333, 1e11))
	if diff := cmp.Diff(rows, back); diff != "" {
		t.Error(diff)
	}
}

func TestLastColumnsFollowThoseOfTheOuterStruct(t *testing.T) {
	type Grown struct {
		Shared
		Low  Num `csv:"low" table:"last"`
		High Num `csv:"high" table:"last"`
	}
	type outer struct {
		Grown
		Extra Num `csv:"extra"`
	}
	third := Of(rat.Frac(1, 3))
	rows := []outer{{Grown{Shared{"a", 1, OfInt(2)}, third.Down(), third.Up()}, OfInt(5)}}
	data, err := Marshal(rows)
	if want := "name,seed,cost,extra,low,high\na,1,2,5,0.333333333333,0.333333333334\n"; err != nil || string(data) != want {
		t.Fatalf("got %q, %v; want %q", data, err, want)
	}
	if back, err := Unmarshal[outer](data); err != nil || !cmp.Equal(rows, back) {
		t.Errorf("read %v, %v", back, err)
	}
	old, err := Unmarshal[outer]([]byte("name,seed,cost,extra\na,1,2,5\n"))
	if err != nil || old[0].Low.String() != "" || old[0].Extra.String() != "5" {
		t.Errorf("read %v, %v from a file without them", old, err)
	}
}

func TestNoRows(t *testing.T) {
	data, err := Marshal[row](nil)
	if err != nil || string(data) != "name,seed,cost,extra\n" {
		t.Fatalf("got %q, %v", data, err)
	}
	if rows, err := Unmarshal[row](data); err != nil || len(rows) != 0 {
		t.Errorf("got %v, %v", rows, err)
	}
}

func TestBadNumberNamesItsLine(t *testing.T) {
	_, err := Unmarshal[row]([]byte("name,cost\na,1\nb,NaN\n"))
	if err == nil || !strings.Contains(err.Error(), "line 3") {
		t.Errorf("got %v", err)
	}
}

func TestJSONIsExact(t *testing.T) {
	want := []Num{Of(rat.Frac(1, 3)), {}, OfInt(0), OfFloat(1e300)}
	data, err := json.Marshal(want)
	if err != nil {
		t.Fatal(err)
	}
	var got []Num
	if err := json.Unmarshal(data, &got); err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func TestTextSurvivesAndNeverStartsAFormula(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		text := Text(rapid.StringOf(rapid.RuneFrom([]rune("'=+-@ \ta1"))).Draw(t, "text"))
		cell, _ := text.MarshalCSV()
		if strings.IndexAny(strings.TrimLeft(cell, " "), "=+-@\t") == 0 {
			t.Fatalf("%q starts a formula", cell)
		}
		if back := Text(unguard(cell)); back != text {
			t.Fatalf("%q came back as %q", text, back)
		}
	})
}
