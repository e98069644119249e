package chart

import (
	"bytes"
	"fmt"
	"hash/crc32"
	"image"
	"image/color"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"codeberg.org/go-pdf/fpdf"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

const (
	// columnWidth is that of a journal's column.
	columnWidth = 8.5 * vg.Centimeter
	// pdfScale takes the smallest text to 6.4 points, above the 6 that journals ask for.
	pdfScale = 0.8
)

// forColumn rearranges the panels for a page that pdfScale takes to a column's width.
// Shrinking the whole figure instead would leave its text at 4 points.
func (f Figure) forColumn() Figure {
	const (
		pageHeight = 11.0 // inches before scaling, which leaves room for a caption
		heading    = 0.5  // inches above a panel
		legend     = 0.7  // inches below one that has its own
		lowest     = 1.25 // inches of a panel that still shows a curve
	)
	f.Width = float64(columnWidth / vg.Inch / pdfScale)
	f.Columns = 1
	if slices.ContainsFunc(f.Panels, func(p Panel) bool { return len(p.Y.Categories) > 0 }) {
		return f // names need the width, and their number sets the height
	}
	f.PanelHeight = 2.3
	if len(f.Panels) > 3 {
		f.Columns = 2
		rows := (len(f.Panels) + 1) / 2
		room := pageHeight/float64(rows) - heading
		if f.PanelLegends {
			room -= legend
		}
		f.PanelHeight = min(max(room, lowest), 1.8)
	}
	return f
}

// PDF returns the figure as one page, 8.5 cm wide, with the letters that it uses embedded.
func (f Figure) PDF() ([]byte, error) {
	l, err := newLayout(f.forColumn())
	if err != nil {
		return nil, err
	}
	var typeface bytes.Buffer
	if _, err := plot.DefaultTextHandler.Cache().Lookup(smallText.Font, 1).Face.WriteSourceTo(nil, &typeface); err != nil {
		return nil, fmt.Errorf("chart: %w", err)
	}
	page := fpdf.SizeType{Wd: columnWidth.Points(), Ht: (l.size.Y * pdfScale).Points()}
	doc := fpdf.NewCustom(&fpdf.InitType{UnitStr: "pt", Size: page})
	doc.SetCatalogSort(true)
	doc.SetCreationDate(time.Unix(0, 0).UTC())
	doc.SetModificationDate(time.Unix(0, 0).UTC())
	doc.SetPageBox("art", 0, 0, page.Wd, page.Ht)
	// Each figure has other letters, so a document with several must not take their fonts for one.
	name := fmt.Sprintf("LiberationSans%08x", crc32.ChecksumIEEE(fmt.Append(nil, f)))
	doc.AddUTF8FontFromBytes(name, "", typeface.Bytes())
	doc.AddPage()
	doc.SetFont(name, "", 1)
	doc.SetLineJoinStyle("round")
	doc.SetLineCapStyle("butt")

	canvas := pdfCanvas{doc, page.Ht}
	canvas.Scale(pdfScale, pdfScale)
	l.draw(draw.NewCanvas(canvas, l.size.X, l.size.Y))
	var out bytes.Buffer
	if err := doc.Output(&out); err != nil {
		return nil, fmt.Errorf("chart: %w", err)
	}
	return out.Bytes(), nil
}

// IsPDF reports whether a file starts as those of [Figure.PDF] do: with a page whose
// art box has their width.
func IsPDF(head []byte) bool {
	return bytes.HasPrefix(head, []byte("%PDF-")) && bytes.Contains(head, fmt.Appendf(nil, "/ArtBox [0.00 0.00 %.2f ", columnWidth.Points()))
}

// pdfCanvas is a [vg.Canvas]. Gonum's own has no Greek letters and embeds the whole font.
// Its operators are those of ISO 32000-1, sections 8.4 to 8.6.
type pdfCanvas struct {
	doc    *fpdf.Fpdf
	height float64 // of the page, from whose top fpdf places text
}

func (c pdfCanvas) put(operator string, operands ...vg.Length) {
	var line []byte
	for _, v := range operands {
		line = append(strconv.AppendFloat(line, math.Round(float64(v)*100)/100, 'f', -1, 64), ' ')
	}
	c.doc.RawWriteStr(string(line) + operator)
}

func (c pdfCanvas) SetLineWidth(w vg.Length) { c.put("w", w) }
func (c pdfCanvas) Push()                    { c.put("q") }
func (c pdfCanvas) Pop()                     { c.put("Q") }
func (c pdfCanvas) Translate(by vg.Point)    { c.put("cm", 1, 0, 0, 1, by.X, by.Y) }
func (c pdfCanvas) Scale(x, y float64)       { c.put("cm", vg.Length(x), 0, 0, vg.Length(y), 0, 0) }
func (c pdfCanvas) Stroke(p vg.Path)         { c.paint(p, "S") }
func (c pdfCanvas) Fill(p vg.Path)           { c.paint(p, "f") }

func (c pdfCanvas) DrawImage(vg.Rectangle, image.Image) { c.doc.SetErrorf("a figure holds no image") }

func (c pdfCanvas) Rotate(angle float64) {
	sin, cos := math.Sincos(angle)
	c.put("cm", vg.Length(cos), vg.Length(sin), vg.Length(-sin), vg.Length(cos), 0, 0)
}

func (c pdfCanvas) SetLineDash(pattern []vg.Length, offset vg.Length) {
	c.put("[")
	c.put("]", pattern...)
	c.put("d", offset)
}

func (c pdfCanvas) SetColor(to color.Color) {
	if to == nil {
		to = color.Black
	}
	n := color.NRGBAModel.Convert(to).(color.NRGBA)
	rgb := []vg.Length{vg.Length(n.R) / 255, vg.Length(n.G) / 255, vg.Length(n.B) / 255}
	c.put("RG", rgb...)
	c.put("rg", rgb...)
	c.doc.SetAlpha(float64(n.A)/255, "Normal")
}

// FillString draws a question mark for a letter that the font lacks.
func (c pdfCanvas) FillString(face font.Face, at vg.Point, s string) {
	s = strings.Map(func(r rune) rune {
		if glyph, err := face.Face.GlyphIndex(nil, r); err != nil || glyph == 0 || r > math.MaxUint16 {
			return '?'
		}
		return r
	}, s)
	c.doc.SetFontSize(face.Font.Size.Points())
	c.doc.Text(at.X.Points(), c.height-at.Y.Points(), s)
}

func (c pdfCanvas) paint(path vg.Path, operator string) {
	if len(path) == 0 {
		return
	}
	for _, part := range path {
		switch part.Type {
		case vg.MoveComp:
			c.put("m", part.Pos.X, part.Pos.Y)
		case vg.LineComp:
			c.put("l", part.Pos.X, part.Pos.Y)
		case vg.ArcComp:
			c.arc(part)
		case vg.CloseComp:
			c.put("h")
		default:
			c.doc.SetErrorf("a figure holds no curves but arcs")
		}
	}
	c.put(operator)
}

// arc goes on from the arc's start with four Bézier curves, which is exact to 0.03% of
// the radius for a whole circle.
func (c pdfCanvas) arc(a vg.PathComp) {
	const pieces = 4
	step := a.Angle / pieces
	handle := vg.Length(4.0 / 3 * math.Tan(step/4))
	// beside is the point of the circle at an angle, moved along its tangent.
	beside := func(angle float64, along vg.Length) vg.Point {
		sin, cos := math.Sincos(angle)
		out, forward := vg.Point{X: vg.Length(cos), Y: vg.Length(sin)}, vg.Point{X: vg.Length(-sin), Y: vg.Length(cos)}
		return a.Pos.Add(out.Add(forward.Scale(along)).Scale(a.Radius))
	}
	for i := range pieces {
		from := a.Start + float64(i)*step
		p, q, end := beside(from, handle), beside(from+step, -handle), beside(from+step, 0)
		c.put("c", p.X, p.Y, q.X, q.Y, end.X, end.Y)
	}
}
