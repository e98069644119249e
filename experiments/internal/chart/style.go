package chart

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Styles is the number of distinct colours and markers; later ones repeat.
const Styles = len(palette)

// marker is a regular polygon, or a circle if it has no corners.
type marker struct {
	corners int
	turn    float64 // the angle of the first corner, in degrees
	radius  vg.Length
	filled  bool
	spokes  bool // join opposite corners instead of neighbours
}

// palette has the colours of Okabe and Ito, with a brown for their yellow, which
// is too faint on white. The markers are open or small, and differ in outline,
// so that each still shows when several lie on the same point.
var palette = [...]struct {
	color  color.NRGBA
	marker marker
}{
	{color.NRGBA{0x00, 0x72, 0xb2, 0xff}, marker{radius: 3.3}},
	{color.NRGBA{0xd5, 0x5e, 0x00, 0xff}, marker{radius: 1.8, filled: true}},
	{color.NRGBA{0x00, 0x9e, 0x73, 0xff}, marker{corners: 4, turn: 45, radius: 4.2, spokes: true}},
	{color.NRGBA{0xcc, 0x79, 0xa7, 0xff}, marker{corners: 3, turn: 90, radius: 3.8}},
	{color.NRGBA{0xe6, 0x9f, 0x00, 0xff}, marker{corners: 4, turn: 45, radius: 3.7}},
	{color.NRGBA{0x56, 0xb4, 0xe9, 0xff}, marker{corners: 4, radius: 3.8}},
	{color.NRGBA{0x22, 0x22, 0x22, 0xff}, marker{corners: 4, radius: 3.8, spokes: true}},
	{color.NRGBA{0x8c, 0x51, 0x0a, 0xff}, marker{corners: 3, turn: 270, radius: 3.8}},
}

var (
	ink       = color.NRGBA{0x1a, 0x1a, 0x1a, 0xff}
	faintInk  = color.NRGBA{0x55, 0x55, 0x55, 0xff}
	gridColor = color.NRGBA{0xe8, 0xe8, 0xe8, 0xff}
	dashes    = [][]vg.Length{{5, 2.5}, {6, 2, 1.2, 2}, {2, 2}, {10, 3}}
)

// pen is how one series is drawn.
type pen struct {
	line   draw.LineStyle
	marker marker
}

// stylist hands out styles by label, in the order of first use.
type stylist struct {
	taken  [Styles]bool // by a series that names its style
	styles map[string]int
	next   int
	curves []string // the labels of Theory series
}

func newStylist(f Figure) *stylist {
	st := &stylist{styles: map[string]int{}}
	for _, p := range f.Panels {
		for _, s := range p.Series {
			if s.Style > 0 {
				st.taken[(s.Style-1)%Styles] = true
			}
		}
	}
	return st
}

func (st *stylist) index(s Series) int {
	if s.Style > 0 {
		return (s.Style - 1) % Styles
	}
	if _, seen := st.styles[s.Label]; !seen {
		for st.next < Styles && st.taken[st.next] {
			st.next++
		}
		st.styles[s.Label] = st.next % Styles
		st.next++
	}
	return st.styles[s.Label]
}

func (st *stylist) pen(s Series) pen {
	p := pen{line: draw.LineStyle{Color: ink, Width: 1}}
	if s.Style > 0 || s.Kind != Theory && s.Kind != Guide {
		style := palette[st.index(s)]
		p.line.Color, p.marker = style.color, style.marker
	}
	switch s.Kind {
	case Theory:
		if !slices.Contains(st.curves, s.Label) {
			st.curves = append(st.curves, s.Label)
		}
		p.line.Dashes = dashes[slices.Index(st.curves, s.Label)%len(dashes)]
	case Guide:
		p.line.Width, p.line.Dashes = 0.7, []vg.Length{1, 1.6}
		if s.Style <= 0 {
			p.line.Color = faintInk
		}
	case Steps:
		p.line.Width = 1.3
	}
	return p
}

// mark draws the marker at each point. All are one path, and a marker that an
// earlier one would hide is left out: both keep a crowded SVG small.
func (p pen) mark(c draw.Canvas, points []vg.Point, size vg.Length) {
	const cell = 0.75 // points; less than the width of a marker's outline
	m := p.marker
	radius := m.radius * size
	var path vg.Path
	drawn := map[[2]int]bool{}
	for _, at := range points {
		key := [2]int{int(at.X / cell), int(at.Y / cell)}
		if drawn[key] {
			continue
		}
		drawn[key] = true
		corner := func(i int) vg.Point {
			sin, cos := math.Sincos(m.turn*math.Pi/180 + 2*math.Pi*float64(i)/float64(max(m.corners, 1)))
			return at.Add(vg.Point{X: vg.Length(cos), Y: vg.Length(sin)}.Scale(radius))
		}
		path.Move(corner(0))
		switch {
		case m.corners == 0:
			path.Arc(at, radius, 0, 2*math.Pi)
			path.Close()
		case m.spokes:
			path.Line(corner(2))
			path.Move(corner(1))
			path.Line(corner(3))
		default:
			for i := 1; i < m.corners; i++ {
				path.Line(corner(i))
			}
			path.Close()
		}
	}
	if len(path) == 0 {
		return
	}
	c.SetLineStyle(draw.LineStyle{Color: p.line.Color, Width: size})
	if m.filled {
		c.Fill(path)
	} else {
		c.Stroke(path)
	}
}

// The opacities of a band and of a bracket, which may lie on one.
const lightTint, strongTint = 0x2e, 0x70

// shade fills a polygon with a tint of the pen's colour.
func (p pen) shade(c draw.Canvas, outline []vg.Point, opacity uint8) {
	tint := color.NRGBAModel.Convert(p.line.Color).(color.NRGBA)
	tint.A = opacity
	c.FillPolygon(tint, outline)
}
