package instance

import (
	"fmt"
	"runtime"
	"strings"
	"testing"

	"pdcover/solver"
)

// jsonOf returns a file with the given fields after the two headings.
func jsonOf(kind, fields string) string {
	return fmt.Sprintf(`{"format":"pdcover/1","problem":%q,%s}`, kind, fields)
}

func TestRepeatedKeyInAnySpelling(t *testing.T) {
	// The key stands twice, before and after what is between the bars.
	for _, c := range []struct{ kind, fields, key, value string }{
		{"set-cover", `|"cost":[1],"sets":[[0]]|`, "sets", "[[0]]"},
		{"set-cover", `|"cost":[1],"sets":[[0]],"elements":null|`, "elements", "1"},
		{"set-cover", `|"cost":[1],"sets":[[0]]|`, "problem", `"set-cover"`},
		{"explicit", `"cost":[1],"rows":[{|"a":[1],"r":1|}]`, "r", "2"},
		{"product", `"systems":[{"rows":[{|"a":[1],"r":1|}]}],"cost":[1]`, "a", "[2]"},
		{"contra-polymatroid", `"cost":[1],"ranks":[[{|"set":[0],"value":1|}]]`, "value", "2"},
	} {
		parts := strings.Split(c.fields, "|")
		if _, err := readString(jsonOf(c.kind, strings.Join(parts, "")), Options{}); err != nil {
			t.Fatal(err)
		}
		escaped := func(key string) string { return fmt.Sprintf(`\u%04x%s`, key[0], key[1:]) }
		for _, key := range []string{c.key, strings.ToUpper(c.key), escaped(c.key), escaped(strings.ToUpper(c.key))} {
			again := `"` + key + `":` + c.value
			for _, inner := range []string{again + "," + parts[1], parts[1] + "," + again} {
				text := jsonOf(c.kind, parts[0]+inner+parts[2])
				if _, err := readString(text, Options{}); err == nil || !strings.Contains(err.Error(), `"`+c.key+`" is repeated`) {
					t.Errorf("%s: %v", text, err)
				}
			}
		}
	}
}

func TestUnknownFieldGetsNoFarFetchedSuggestion(t *testing.T) {
	for field, want := range map[string]string{
		"demand": `unknown field "demand"; a set cover asks for each member once`,
		"weight": `unknown field "weight"; choose from format, problem, cost, sets, elements`,
	} {
		_, err := readString(jsonOf("set-cover", `"cost":[1,1],"sets":[[0,1],[1]],"`+field+`":[1,2]`), Options{})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestRemarksOnJSON(t *testing.T) {
	const twoDemands = `"cost":[1,1],"weights":[[1,2],[2,1]],"demands":[1,1],`
	for _, c := range []struct{ kind, fields, note, warning string }{
		{"set-cover", `"cost":[5,4,1],"sets":[[1,1,0,0],[0,0,1,1],[0,1,0,0]]`, "", "0/1 matrix"},
		{"set-cover", `"cost":[5,4],"sets":[[1,0],[0,1]]`, "", ""},
		{"set-cover", `"cost":[5,4],"sets":[[1,1,0],[0,2,1]]`, "", ""},
		{"precedence-knapsack", twoDemands + `"arcs":[]`, "no arcs", ""},
		{"precedence-knapsack", twoDemands + `"arcs":[[0,1]]`, "", ""},
	} {
		in := must(readString(jsonOf(c.kind, c.fields), Options{}))[0]
		says := func(got []string, want string) bool {
			return (got == nil) == (want == "") && strings.Contains(strings.Join(got, " "), want)
		}
		if !says(in.Notes, c.note) || !says(in.Warnings, c.warning) {
			t.Errorf("%s: notes %q, warnings %q", c.fields, in.Notes, in.Warnings)
		}
	}
}

// Each file claims millions of something, and is read, solved and checked in a megabyte.
func TestJSONClaimsTakeNoMemory(t *testing.T) {
	const farEdge = `"cost":[1],"edges":[[0,200000000]],"pairs":[[0,200000000]]`
	for _, text := range []string{
		jsonOf("set-cover", `"cost":[1],"sets":[[0]],"elements":20000000`),
		jsonOf("set-cover", `"cost":[1],"sets":[[19999999]]`),
		jsonOf("knapsack-cover", `"cost":[1],"weight":[1],"demand":19999999,"copies":[20000000]`),
		jsonOf("steiner-forest", farEdge),
		jsonOf("tree-multicut", farEdge+`,"root":200000000`),
	} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		p := must(readString(text, Options{}))[0].Problem
		_, solving := solver.Solve(p, solver.Options{})
		_, checking := p.(solver.DualChecker).CheckDual(nil, nil)
		runtime.ReadMemStats(&after)
		if used := after.TotalAlloc - before.TotalAlloc; used > 1<<20 || (solving == nil) != (checking == nil) {
			t.Errorf("%s takes %d bytes; solving: %v; checking: %v", text, used, solving, checking)
		}
	}
}
