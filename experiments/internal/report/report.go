// Package report writes findings, figures and tables as one HTML page that needs
// no other file and no network. All that it is given stays text.
package report

import (
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	_ "embed"
	"encoding/base64"
	"encoding/json"
	"html/template"
	"regexp"
	"unicode/utf8"
)

// Section is one study's part of the page.
type Section struct {
	ID, Title string
	// Command repeats the study, and Origin says where and how it ran.
	Command, Origin string
	// Warning, if any, and the first finding also stand at the top of the page.
	Warning  string
	Findings []string
	Figures  []Figure
	Tables   []Table
}

// Figure is an image with a caption.
type Figure struct {
	Name, Caption string
	MediaType     string // image/png or image/svg+xml
	Image         []byte
}

// Table is a table that the reader can sort and filter. Each row is as long as
// the header.
type Table struct {
	Name, Caption string
	Header        []string
	Rows          [][]string
}

const (
	// pageRows is the number of rows that a table shows at a time. Laying out
	// rows is what makes a large table slow; sorting and filtering them is not.
	pageRows = 50
	// proseRunes is the length from which a cell is wrapped like a paragraph.
	proseRunes = 48
)

var (
	//go:embed page.html
	pageText string
	//go:embed page.css
	style string
	//go:embed page.js
	script string
)

// HTML returns the page. The same sections give the same bytes.
func HTML(sections []Section) ([]byte, error) {
	page, err := template.New("page").Funcs(template.FuncMap{
		"source": Figure.source,
		"layout": Table.layout,
	}).Parse(pageText)
	if err != nil {
		return nil, err
	}
	// The page's policy lets the browser run this script and nothing else.
	sum := sha256.Sum256([]byte(script))
	var b bytes.Buffer
	err = page.Execute(&b, struct {
		Sections   []Section
		Style      template.CSS
		Script     template.JS
		ScriptHash string
		PageRows   int
	}{sections, template.CSS(style), template.JS(script), base64.StdEncoding.EncodeToString(sum[:]), pageRows})
	return b.Bytes(), err
}

// IsPage reports whether a file starts as those of [HTML] do.
func IsPage(head []byte) bool { return bytes.Contains(head, []byte("<title>pdcover: how tight")) }

// source returns the image as an attribute. Inside an img element an SVG can
// run no script. The template would write each + of the encoding as an entity.
func (f Figure) source() template.HTMLAttr {
	return template.HTMLAttr(`src="data:` + template.HTMLEscapeString(f.MediaType) + ";base64," + base64.StdEncoding.EncodeToString(f.Image) + `"`)
}

// tableLayout is what the template needs of a table.
type tableLayout struct {
	// Classes has, for each column, "number", "prose" or "word".
	Classes []string
	// First is the first page, which can be read without the script.
	First [][]string
	// Data holds every cell for the script, column by column, which compresses
	// best: JSON, then gzip, then base64.
	Data template.HTMLAttr
}

var number = regexp.MustCompile(`^-?\d+(\.\d+)?(e[-+]?\d+)?$`)

func (t Table) layout() (tableLayout, error) {
	l := tableLayout{First: t.Rows[:min(len(t.Rows), pageRows)]}
	columns := make([][]string, len(t.Header))
	for k := range columns {
		columns[k] = make([]string, len(t.Rows))
		for i, row := range t.Rows {
			columns[k][i] = row[k]
		}
		l.Classes = append(l.Classes, class(columns[k]))
	}
	var packed bytes.Buffer
	z := gzip.NewWriter(&packed)
	if err := json.NewEncoder(z).Encode(columns); err != nil {
		return l, err
	}
	err := z.Close()
	l.Data = template.HTMLAttr(`data-columns="` + base64.StdEncoding.EncodeToString(packed.Bytes()) + `"`)
	return l, err
}

func class(cells []string) string {
	class := "number"
	for _, cell := range cells {
		switch {
		case cell == "" || number.MatchString(cell):
		case utf8.RuneCountInString(cell) >= proseRunes:
			return "prose"
		default:
			class = "word"
		}
	}
	return class
}
