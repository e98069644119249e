package chart

// What is known only to lie in an interval is drawn as that interval, without a marker.

import (
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

const (
	bracketLabel = "bracket, where unproved"
	// bracketCap is half the length, in points, of the stroke across each end.
	bracketCap = 2.2
)

func (pt Point) open() bool { return pt.Open > 0 }

// upper returns the far end of a point's bracket.
func (p *panel) upper(pt Point) (x, y float64) {
	if len(p.y.axis.Categories) > 0 {
		return pt.X + pt.Open, pt.Y
	}
	return pt.X, pt.Y + pt.Open
}

// brackets draws a bar at each open point, and widens a line to a band between them.
func (p *panel) brackets(c draw.Canvas, l layer) {
	if !slices.ContainsFunc(l.Points, Point.open) {
		return
	}
	low := p.place(c, l.Points)
	var high []vg.Point
	for i, pt := range l.Points {
		x, y := p.upper(pt)
		high = append(high, p.at(c, x, y))
		if pt.open() {
			l.pen.bracket(c, low[i], high[i], len(p.y.axis.Categories) > 0)
		}
	}
	if l.Kind != Scatter && len(high) > 1 {
		c.StrokeLines(l.pen.line, high)
		slices.Reverse(high)
		l.pen.shade(c, append(low, high...), strongTint)
	}
}

func (p pen) bracket(c draw.Canvas, low, high vg.Point, level bool) {
	across := vg.Point{X: bracketCap}
	if level {
		across = vg.Point{Y: bracketCap}
	}
	c.StrokeLines(draw.LineStyle{Color: p.line.Color, Width: 0.8},
		[]vg.Point{low, high}, []vg.Point{low.Sub(across), low.Add(across)}, []vg.Point{high.Sub(across), high.Add(across)})
}
