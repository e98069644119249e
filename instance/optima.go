package instance

import (
	"errors"
	"fmt"
	"path"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"pdcover/applications"
	"pdcover/internal/suggest"
	"pdcover/rat"
)

// Optima is a table of published values. A nil table is empty.
type Optima struct {
	rows map[string]optimaRow // by fileKey
}

// Published is a value from the literature, as the cost of a cover.
type Published struct {
	Value rat.Rat
	// Tolerance is half a unit in the value's last decimal place if the instance's
	// costs have more places, so that the value may have been rounded. Otherwise it
	// is 0.
	Tolerance rat.Rat
	// Optimal says that the source calls the value optimal. If not, it is the cost
	// of some solution: an upper bound.
	Optimal bool
	Source  string
}

type optimaRow struct {
	value   rat.Rat
	problem string
	optimal bool
	source  string
	file    string // as it is written
	line    int
}

// maxKnapsack is the problem whose values are packed profits, not cover costs.
const maxKnapsack = "knapsack-max"

// Lookup returns the published value of an instance, whose file has the given path
// relative to the table's folder. If the table has none, it returns the optimum that
// the file itself states. A row for "a.gr" also serves "a.gr.gz".
func (o *Optima) Lookup(file string, in Instance) (Published, bool) {
	if in.title != "" {
		file += "#" + in.title
	}
	var row optimaRow
	found := false
	if o != nil && in.Problem != nil {
		if row, found = o.rows[fileKey(file)]; !found {
			row, found = o.rows[fileKey(unpackedName(file))]
		}
	}
	if !found {
		if in.Optimum == nil {
			return Published{}, false
		}
		return Published{Value: *in.Optimum, Optimal: true, Source: "the instance file"}, true
	}
	p := Published{Value: row.value, Tolerance: rounding(row.value, in), Optimal: row.optimal, Source: row.source}
	if row.problem == maxKnapsack || row.problem == "" && (in.Format == "knapsack" || in.Format == "pisinger") {
		p.Value = in.Problem.Objective(ones(in.Problem.Size())).Sub(row.value)
	}
	if in.Format == "mps" {
		p.Value = in.costOf(row.value)
	}
	return p, true
}

// Unmatched returns, as they are written and in the table's order, the names of the
// rows that serve none of the given files, whose paths are relative to the table's
// folder. Such a name is probably misspelt.
func (o *Optima) Unmatched(files []string) []string {
	if o == nil {
		return nil
	}
	present := map[string]bool{}
	for _, file := range files {
		present[fileKey(file)] = true
		present[fileKey(unpackedName(file))] = true
	}
	var rows []optimaRow
	for key, row := range o.rows {
		if file, _, _ := strings.Cut(key, "#"); !present[key] && !present[file] {
			rows = append(rows, row)
		}
	}
	slices.SortFunc(rows, func(a, b optimaRow) int { return a.line - b.line })
	var names []string
	for _, row := range rows {
		names = append(names, row.file)
	}
	return names
}

// rounding returns how far a decimal may be from the cost that it stands for.
func rounding(value rat.Rat, in Instance) rat.Rat {
	const maxPlaces = 30
	scale := rat.Int(1)
	for places := 0; !value.Mul(scale).IsInt(); places++ {
		if places == maxPlaces {
			return rat.Rat{} // a fraction such as 7/3 was not rounded
		}
		scale = scale.Mul(rat.Int(10))
	}
	if slices.ContainsFunc(costsOf(in.Problem), func(c rat.Rat) bool { return !c.Mul(scale).IsInt() }) {
		return rat.Frac(1, 2).Quo(scale)
	}
	return rat.Rat{}
}

// fileKey returns one spelling for all spellings of a relative path.
func fileKey(file string) string {
	return path.Clean(norm.NFC.String(strings.ReplaceAll(file, `\`, "/")))
}

// ReadOptima reads a table with the columns file, problem, optimum, kind and source,
// in any order, of which only file and optimum must exist. A row with no optimum is
// passed over. Any error is an [*Error].
func ReadOptima(path string) (*Optima, error) {
	text, err := loadFile(path)
	if err == nil {
		var o *Optima
		if o, err = parseOptima(text); err == nil {
			return o, nil
		}
	}
	return nil, inFile(path, err)
}

func parseOptima(text []byte) (*Optima, error) {
	t := findTable(text, func(head []record) int {
		return slices.IndexFunc(head, func(r record) bool { return r.column("file") >= 0 && r.column("optimum") >= 0 })
	})
	if t == nil {
		return nil, &Error{Line: 1, Cause: errors.New(`no header names the columns "file" and "optimum"; begin with file,problem,optimum,kind,source`)}
	}
	if err := t.repeatedColumn(keyword); err != nil {
		return nil, err
	}
	h := t.header
	file, problem, optimum, kind, source := h.column("file"), h.column("problem"), h.column("optimum"), h.column("kind"), h.column("source")
	mark := t.decimalMark(optimum)
	o := &Optima{rows: map[string]optimaRow{}}
	err := t.eachRow(func(r record) *Error {
		cells := optimaCells{r.line, r.cell(file), r.cell(problem), r.cell(optimum), r.cell(kind), r.cell(source)}
		isComment := strings.HasPrefix(r.cells[0], "#") && len(r.cells) < len(h.cells)
		if isComment || slices.Contains([]string{"", "-", "?", "na", "n/a", "#n/a"}, keyword(cells.optimum)) {
			return nil
		}
		row, field, err := parseRow(cells, mark)
		key := fileKey(cells.file)
		if old, repeated := o.rows[key]; err == nil && repeated && (!old.value.Equal(row.value) || old.optimal != row.optimal || old.problem != row.problem) {
			field, err = "file", fmt.Errorf("%s has an earlier row that says otherwise; keep one", quote([]byte(cells.file)))
		}
		if err != nil {
			return &Error{Line: r.line, Field: field, Cause: err}
		}
		o.rows[key] = row
		return nil
	})
	if err != nil {
		return nil, err
	}
	return o, nil
}

type optimaCells struct {
	line                                 int
	file, problem, optimum, kind, source string
}

func parseRow(cells optimaCells, mark mark) (row optimaRow, field string, err error) {
	row = optimaRow{problem: keyword(cells.problem), source: cells.source, file: cells.file, line: cells.line}
	known := append([]string{maxKnapsack, "hitting-set", "dominating-set", "vertex-cover", "steiner-tree"}, applications.Kinds()...)
	if row.problem != "" && !slices.Contains(known, row.problem) {
		return row, "problem", suggest.Unknown("problem", cells.problem, known)
	}
	kind := keyword(cells.kind)
	if row.optimal = kind == "optimal"; !row.optimal && kind != "" && kind != "best-known" {
		return row, "kind", suggest.Unknown("kind", cells.kind, []string{"optimal", "best-known"})
	}
	if cells.file == "" {
		return row, "file", errors.New("the cell is empty; name the file that the optimum belongs to")
	}
	row.value, err = parseLocalNumber(cells.optimum, mark)
	return row, "optimum", err
}
