package chart

import (
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// crowd is the number of points in a panel from which scatter markers shrink.
const crowd = 120

// A tag stands tagGap points from the data, and is at most maxTag wide.
const tagGap, maxTag = 2, 36

// layer is a series with its pen and only the points that can be drawn.
type layer struct {
	Series
	pen pen
}

// panel draws the data of one [Panel]; it is a [plot.Plotter].
type panel struct {
	x, y   scale
	layers []layer
	points int
	// tagRoom is the width of the right margin.
	tagRoom vg.Length
}

func newPanel(p Panel, st *stylist) *panel {
	out := &panel{y: scale{axis: p.Y}}
	var xs, ys []float64
	for _, s := range p.Series {
		l := layer{s, st.pen(s)}
		l.Points, l.Tag = nil, shorten(smallText, clean(s.Tag), maxTag)
		for _, pt := range s.Points {
			if !p.X.holds(pt.X) || !p.Y.holds(pt.Y) {
				continue
			}
			x, y := out.upper(pt)
			if !p.X.holds(x) || !p.Y.holds(y) || s.Kind == Bars && !(p.X.holds(pt.Low) && p.X.holds(pt.High)) {
				continue
			}
			xs, ys = append(xs, pt.X, x), append(ys, pt.Y, y)
			switch {
			case s.Kind == Bars:
				xs = append(xs, pt.Low, pt.High)
			case s.Kind == Band && p.Y.holds(pt.Low) && p.Y.holds(pt.High):
				ys = append(ys, pt.Low, pt.High)
			default:
				pt.Low, pt.High = pt.Y, pt.Y
			}
			l.Points = append(l.Points, pt)
			out.points++
		}
		if len(l.Points) > 0 {
			out.layers = append(out.layers, l)
		}
	}
	for _, l := range out.layers {
		if l.Tag != "" {
			out.tagRoom = max(out.tagRoom, smallText.Width(l.Tag)+tagGap)
		}
	}
	out.x, out.y = newScale(p.X, xs, false), newScale(p.Y, ys, true)
	return out
}

// plot returns the panel with its axes, for a cell of the given size.
func (p *panel) plot(size vg.Point) *plot.Plot {
	const tickPitchX, tickPitchY = 27, 17 // points
	out := plot.New()
	out.BackgroundColor = nil
	setAxis(&out.X, p.x, int((size.X-axisRoom-p.tagRoom)/tickPitchX))
	setAxis(&out.Y, p.y, int((size.Y-axisRoom)/tickPitchY))
	out.X.Tick.Label.YAlign -= 0.12 // clear of the tick marks
	if names := p.x.axis.Categories; len(names) > 0 {
		pitch := (size.X - axisRoom) / vg.Length(len(names))
		label := &out.X.Tick.Label
		if slices.ContainsFunc(names, func(name string) bool { return label.Width(clean(name)) > pitch-3 }) {
			label.Rotation, label.XAlign, label.YAlign = quarterTurn, draw.XRight, draw.YCenter
			ticks := p.x.ticks(0)
			for i := range ticks {
				ticks[i].Label += "  " // likewise
			}
			out.X.Tick.Marker = plot.ConstantTicks(ticks)
		}
	}
	out.Add(p)
	return out
}

func setAxis(a *plot.Axis, s scale, room int) {
	a.Min, a.Max, a.Padding = 0, 1, 0
	a.Color, a.Width = ink, 0.6
	a.Label.Text, a.Label.Padding = clean(s.axis.Label), 3
	a.Label.TextStyle.Font, a.Label.TextStyle.Color = labelText.Font, ink
	a.Tick.Label.Font, a.Tick.Label.Color = smallText.Font, ink
	a.Label.TextStyle.Handler, a.Tick.Label.Handler = labelText.Handler, smallText.Handler
	a.Tick.LineStyle, a.Tick.Length = a.LineStyle, 3.5
	a.Tick.Marker = plot.ConstantTicks(s.ticks(min(max(room, 3), 9)))
}

// Plot draws the grid, then bands, lines and markers, so that no line hides a marker.
func (p *panel) Plot(c draw.Canvas, axes *plot.Plot) {
	var grid vg.Path
	for _, t := range axes.X.Tick.Marker.Ticks(0, 1) {
		if !t.IsMinor() {
			grid.Move(vg.Point{X: c.X(t.Value), Y: c.Min.Y + axes.X.Width})
			grid.Line(vg.Point{X: c.X(t.Value), Y: c.Max.Y})
		}
	}
	for _, t := range axes.Y.Tick.Marker.Ticks(0, 1) {
		if !t.IsMinor() {
			grid.Move(vg.Point{X: c.Min.X + axes.Y.Width, Y: c.Y(t.Value)})
			grid.Line(vg.Point{X: c.Max.X, Y: c.Y(t.Value)})
		}
	}
	if len(grid) > 0 {
		c.SetLineStyle(draw.LineStyle{Color: gridColor, Width: 0.5})
		c.Stroke(grid)
	}
	if p.points == 0 {
		note := smallText
		note.XAlign = draw.XCenter
		c.FillText(note, c.Center(), "no data")
	}
	for _, l := range p.layers {
		if l.Kind == Band {
			p.band(c, l)
		} else if l.Kind == Bars {
			p.bars(c, l)
		}
	}
	for _, l := range p.layers {
		p.brackets(c, l)
		p.line(c, l)
		if last := l.Points[len(l.Points)-1]; l.Tag != "" {
			c.FillText(smallText, vg.Point{X: c.Max.X + tagGap, Y: c.Y(p.y.at(last.Y)) - capHeight*smallText.Font.Size/2}, l.Tag)
		}
	}
	for _, filled := range []bool{false, true} { // dots are small, so they go on top
		for _, l := range p.layers {
			if l.pen.marker.filled == filled {
				p.markers(c, l)
			}
		}
	}
}

func (p *panel) markers(c draw.Canvas, l layer) {
	known := p.place(c, slices.DeleteFunc(slices.Clone(l.Points), Point.open))
	switch {
	case len(known) == 0:
	case l.Kind == Scatter && p.points >= crowd:
		l.pen.mark(c, known, 0.65)
	case l.Kind == Band:
		l.pen.mark(c, known, 0.8)
	case l.Kind == Steps:
		l.pen.mark(c, spaced(known, c.Size().X/6), 1)
	case l.Kind == Measured, l.Kind == Scatter:
		l.pen.mark(c, known, 1)
	}
}

func (p *panel) at(c draw.Canvas, x, y float64) vg.Point {
	return vg.Point{X: c.X(p.x.at(x)), Y: c.Y(p.y.at(y))}
}

func (p *panel) place(c draw.Canvas, data []Point) []vg.Point {
	points := make([]vg.Point, len(data))
	for i, pt := range data {
		points[i] = p.at(c, pt.X, pt.Y)
	}
	return points
}

// spaced keeps the two ends, and between them points that lie at least gap apart.
func spaced(points []vg.Point, gap vg.Length) []vg.Point {
	apart := func(a, b vg.Point) bool { return a.Sub(b).Dot(a.Sub(b)) >= gap*gap }
	kept, last := []vg.Point{points[0]}, points[len(points)-1]
	for _, pt := range points {
		if apart(pt, kept[len(kept)-1]) && apart(pt, last) {
			kept = append(kept, pt)
		}
	}
	return append(kept, last)
}

// staircase returns the corners of a Steps series. It merges steps that are
// smaller than the width of the line, and drops points along a level stretch.
func staircase(points []vg.Point) []vg.Point {
	const unseen = 0.5 // points
	corners := []vg.Point{points[0]}
	for i, pt := range points {
		level := corners[len(corners)-1].Y
		if pt.Y-level > unseen || level-pt.Y > unseen || i == len(points)-1 {
			corners = append(corners, vg.Point{X: pt.X, Y: level}, pt)
		}
	}
	return slices.Compact(corners)
}

func (p *panel) band(c draw.Canvas, l layer) {
	var low, high []vg.Point
	for _, pt := range l.Points {
		low, high = append(low, p.at(c, pt.X, pt.Low)), append(high, p.at(c, pt.X, pt.High))
	}
	if len(low) == 1 { // give a lone interval some width
		half := vg.Point{X: 4}
		low = []vg.Point{low[0].Sub(half), low[0].Add(half)}
		high = []vg.Point{high[0].Sub(half), high[0].Add(half)}
	}
	slices.Reverse(high)
	l.pen.shade(c, append(low, high...), lightTint)
}

func (p *panel) line(c draw.Canvas, l layer) {
	points := p.place(c, l.Points)
	switch {
	case l.Kind == Scatter, l.Kind == Bars:
	case l.Kind == Theory && p.categorical():
		half := p.at(c, 0, 0.4).Sub(p.at(c, 0, 0))
		if len(p.y.axis.Categories) == 0 {
			half = p.at(c, 0.4, 1).Sub(p.at(c, 0, 1))
		}
		for _, pt := range points {
			c.StrokeLines(l.pen.bar(), []vg.Point{pt.Sub(half), pt.Add(half)})
		}
	case l.Kind == Steps:
		if corners := staircase(points); len(corners) > 1 {
			c.StrokeLines(l.pen.line, corners)
		}
	case len(points) > 1:
		c.StrokeLines(l.pen.line, points)
	case l.Kind == Theory, l.Kind == Guide: // a lone point has no marker to show it
		c.StrokeLine2(l.pen.line, max(points[0].X-10, c.Min.X), points[0].Y, min(points[0].X+10, c.Max.X), points[0].Y)
	}
}

func (p *panel) categorical() bool {
	return len(p.x.axis.Categories) > 0 || len(p.y.axis.Categories) > 0
}

// bar is the line of a Theory series on an axis of categories.
func (p pen) bar() draw.LineStyle { return draw.LineStyle{Color: p.line.Color, Width: 1.4} }
