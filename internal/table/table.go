// Package table reads and writes the studies' CSV files as slices of structs.
//
// A column is a field with a `csv:"name"` tag; the fields of an embedded struct
// stand in its place. Use [Num] for a measured number and [Text] for whatever a
// user may have written. Columns that also have the tag `table:"last"` are written
// after all others. So a struct that others embed can grow without moving their columns.
package table

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"io/fs"
	"reflect"
	"slices"

	"github.com/gocarina/gocsv"
)

// Marshal returns the rows as a CSV with a header. Row must be a struct.
func Marshal[Row any](rows []Row) ([]byte, error) {
	var out bytes.Buffer
	w := &orderedWriter{Writer: csv.NewWriter(&out)}
	for _, field := range reflect.VisibleFields(reflect.TypeFor[Row]()) {
		if field.Tag.Get("table") == "last" {
			w.last = append(w.last, field.Tag.Get("csv"))
		}
	}
	err := gocsv.MarshalCSV(rows, w)
	return out.Bytes(), err
}

// An orderedWriter moves some columns to the end of each line.
type orderedWriter struct {
	*csv.Writer
	last  []string // their names
	order []int    // the column for each place in a line
}

// Write takes the header first.
func (w *orderedWriter) Write(cells []string) error {
	if w.order == nil {
		for i := range cells {
			w.order = append(w.order, i)
		}
		slices.SortStableFunc(w.order, func(i, j int) int { return slices.Index(w.last, cells[i]) - slices.Index(w.last, cells[j]) })
	}
	line := make([]string, len(cells))
	for place, column := range w.order {
		line[place] = cells[column]
	}
	return w.Writer.Write(line)
}

// Unmarshal reads a CSV with a header. It ignores the columns that Row lacks,
// and leaves zero the fields that the file lacks.
func Unmarshal[Row any](data []byte) ([]Row, error) {
	var rows []Row
	if err := gocsv.UnmarshalCSV(newReader(data), &rows); err != nil {
		return nil, err
	}
	return rows, nil
}

// Read unmarshals the named file. Its errors name the file.
func Read[Row any](fsys fs.FS, name string) ([]Row, error) {
	data, err := fs.ReadFile(fsys, name)
	if err != nil {
		return nil, err
	}
	rows, err := Unmarshal[Row](data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return rows, nil
}

// Cells returns the header and rows of any CSV, with each cell read as [Text].
func Cells(data []byte) (header []string, rows [][]string, err error) {
	rows, err = newReader(data).ReadAll()
	if err != nil {
		return nil, nil, err
	}
	if len(rows) == 0 {
		return nil, nil, gocsv.ErrEmptyCSVFile
	}
	for _, row := range rows {
		for i, cell := range row {
			row[i] = unguard(cell)
		}
	}
	return rows[0], rows[1:], nil
}

// newReader skips the byte-order mark that a spreadsheet adds on saving.
func newReader(data []byte) *csv.Reader {
	return csv.NewReader(bytes.NewReader(bytes.TrimPrefix(data, []byte("\ufeff"))))
}
