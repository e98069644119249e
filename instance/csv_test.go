package instance

import (
	"encoding/binary"
	"errors"
	"slices"
	"strings"
	"testing"

	"pdcover/solver"
	"pdcover/solver/program"
)

const longSites = "set,member,cost\nMill Lane,north,40\nMill Lane,centre,\nHarbour,centre,25.5\nHarbour,south,25.5\nAirfield,north,30\nMill Lane,north,40\n"

func TestTablesAsSaved(t *testing.T) {
	for name, vary := range map[string]func(string) string{
		"clean":            replacing(),
		"semicolons":       replacing(",", ";", "25.5", "25,5"),
		"tabs":             replacing(",", "\t", "25.5", "25,5"),
		"quoted comma":     replacing("25.5", `"25,5"`, "Mill Lane", `"Mill Lane" `),
		"separator line":   func(s string) string { return "sep=;\n" + replacing(",", ";")(s) },
		"UTF-16":           inUTF16(binary.LittleEndian, "\ufeff"),
		"byte-order mark":  around("\ufeff", ""),
		"letter case":      replacing("cost", "Cost (€)", "set,member", "SET,Member", ",x", ",X"),
		"other marks":      replacing("x,x", "TRUE,yes", "x,,", "1,no,0"),
		"empty rows":       replacing("\n", "\n,,,,\n\n"),
		"empty columns":    func(s string) string { return "," + replacing("\n", ",,\n,")(s) },
		"spaces":           replacing(",", " , "),
		"title":            around("Sites, as of March\n\"5\" pipe\nDraft,,,,\n", ""),
		"groups of column": around(",,coast,,inland\n", ""),
		"no-break space":   func(s string) string { return strings.Replace(s, "Lane,centre", "\u00a0Lane,centre", 1) },
		"remarks":          replacing("south\nMill Lane,40,x,x,", "south,Notes\nMill Lane,40,x,x,,damp"),
		"comment":          around("# by hand, in part\n", "# the end\n"),
	} {
		for _, text := range []string{sampleText(t, "sites.csv"), longSites} {
			t.Run(name, func(t *testing.T) {
				got, err := readString(vary(text), Options{})
				expect(t, got, err, samples["sites.csv"])
				if in := got[0]; strings.Join(slices.Concat(in.Names, in.RowNames, in.Warnings), "|") != "Mill Lane|Harbour|Airfield|north|centre|south" {
					t.Errorf("names %q and %q, warnings %q", in.Names, in.RowNames, in.Warnings)
				}
			})
		}
	}
}

func TestTableWithDemands(t *testing.T) {
	got, err := readString(",a,b,c\nn,2,,1\nDemand,3,1.5,0\nc,x,1.5,\n", Options{})
	expect(t, got, err, one("csv", &program.Problem{Cost: nums("1 1"), Rows: []program.Row{
		{Elements: []int32{0, 1}, Weights: nums("2 1"), Demand: num("3")},
		{Elements: []int32{1}, Weights: nums("1.5"), Demand: num("1.5")},
	}}))
}

func TestNamesInTables(t *testing.T) {
	names := slices.DeleteFunc(slices.Clone(awkwardNames), func(name string) bool { return name == "" })
	names = append(names, "n", "c", "# 1", "c 2", "10 High")
	text := "name,cost,need\n"
	for _, name := range names {
		text += `"` + strings.ReplaceAll(name, `"`, `""`) + "\",1,x\n"
	}
	got, err := readString(text+"Caf\xe9 \x80,1,x\nＡ,1,x\n", Options{})
	if names = append(names, "Café €", "Ａ"); err != nil || !slices.Equal(got[0].Names, names) {
		t.Errorf("%+v, %v; want the names %q", got, err, names)
	}
}

func TestWrongTables(t *testing.T) {
	for text, want := range map[string]string{
		"s,cost,a\np,\"1,234\",x":          `line 2: column 2, "cost"|thousands`,
		"s;cost;a\np;1,234;x":              `line 2: column 2, "cost"|thousands`,
		"s,cost,a\np,1,5,x":                "line 2|decimal comma",
		"s,cost,a\np,1,x\n\np,2,x":         "line 4|also the name on line 2",
		"s,cost,a\np,,x":                   "line 2|empty",
		"s,cost,a\np,1,maybe":              `line 2: column 3, "a"|not a number`,
		"s,cost,a\np,1,-2":                 "line 2|negative",
		"s,cost,a\n,1,x":                   "line 2|no name",
		"s,cost,a,a\np,1,x,x":              "line 1|repeated",
		"s,cost,,a\np,1,x,x":               "line 2: column 3|no heading",
		"s,cost\np,1":                      "no requirement",
		"cost,a,b\n3,1,0":                  "first column must hold the names",
		"s,cost,a\np,1,x\nTotal,1,1":       "line 3|a total",
		"item,value,weight\np,9,6\nq,3,5":  `"value" counts as a requirement|-format csv`,
		"4,17\n9,1\n3,1":                   "numbers where a table has its header",
		"set,member,cost\np,a,1\np,b,2":    "line 3|another cost on line 2",
		"set,member,cost\np,a,1\nTotal,,1": "line 3|a total",
		"set,member,cost\np,a,1\nq,b,":     `line 3|"q" has no cost`,
		"set,member,demand\np,a,2\nq,a,2":  `line 2: column 3, "demand"|wide form`,
		"s,cost,a\np,1,x\n\"q,1,x\nr,1,x ": "line 3|quote",
	} {
		_, err := readString(text, Options{})
		refused(t, err, strings.Split(want, "|")...)
	}
}

func TestTitleIsNoTable(t *testing.T) {
	for _, title := range []string{"item\tcost\tsize\n", "items, cost, size\nMarch, 2026\n"} {
		got, err := readString(title+strings.ReplaceAll(sampleText(t, "knapsack.txt"), " ", "\t"), Options{})
		expect(t, got, err, samples["knapsack.txt"])
	}
}

func TestInfeasibleRowsAreNamed(t *testing.T) {
	for _, text := range []string{"s,cost,a,50%d\np,1,x,", "s,cost,z,a,50%d\np,1,x,x,2\ndemand,,0,1,3"} {
		in := must(readString(text, Options{}))[0]
		_, err := solver.Solve(in.Problem, solver.Options{})
		if e, ok := errors.AsType[*solver.InfeasibleError](err); !ok || !strings.Contains(in.Infeasible(e), `"50%d"`) {
			t.Errorf("%q: %v", text, err)
		}
	}
}
