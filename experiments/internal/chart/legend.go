package chart

import (
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// The measures of a legend, in points.
const (
	sampleWidth = 20
	sampleGap   = 4
	entryGap    = 12
	entryHeight = 11.5
)

// entry is one line of a legend.
type entry struct {
	layer
	label   string
	owner   *panel
	bracket bool // it explains the layer's open points
}

func (e entry) width() vg.Length { return sampleWidth + sampleGap + smallText.Width(e.label) }

// legend is a grid of entries, filled row by row.
type legend struct {
	entries []entry
	columns []vg.Length // their widths
}

// newLegend lists each label of the panels once, in as few rows as fit in width.
func newLegend(panels []*panel, width vg.Length) legend {
	var l legend
	for _, p := range panels {
		for _, ly := range p.layers {
			label := clean(ly.Label)
			if ly.Kind == Theory {
				label += " (theory)"
			}
			label = shorten(smallText, label, width-sampleWidth-sampleGap)
			listed := slices.ContainsFunc(l.entries, func(e entry) bool { return e.Label == ly.Label && e.label == label })
			if ly.Label != "" && !listed {
				l.entries = append(l.entries, entry{layer: ly, label: label, owner: p})
			}
		}
	}
	for _, p := range panels {
		if i := slices.IndexFunc(p.layers, func(ly layer) bool { return slices.ContainsFunc(ly.Points, Point.open) }); i >= 0 {
			l.entries = append(l.entries, entry{p.layers[i], bracketLabel, p, true})
			break
		}
	}
	for rows := 1; rows <= len(l.entries); rows++ {
		l.columns = make([]vg.Length, (len(l.entries)+rows-1)/rows)
		for i, e := range l.entries {
			l.columns[i%len(l.columns)] = max(l.columns[i%len(l.columns)], e.width())
		}
		if l.width() <= width {
			break
		}
	}
	return l
}

func (l legend) width() vg.Length {
	sum := vg.Length(-entryGap)
	for _, w := range l.columns {
		sum += w + entryGap
	}
	return sum
}

func (l legend) height() vg.Length {
	if len(l.entries) == 0 {
		return 0
	}
	return vg.Length((len(l.entries)+len(l.columns)-1)/len(l.columns))*entryHeight + sampleGap
}

// draw centres the legend under the point top.
func (l legend) draw(c draw.Canvas, top vg.Point) {
	at := vg.Point{Y: top.Y - sampleGap + entryHeight/2}
	for i, e := range l.entries {
		column := i % len(l.columns)
		if column == 0 {
			at = vg.Point{X: top.X - l.width()/2, Y: at.Y - entryHeight}
		}
		e.sample(c, at)
		c.FillText(smallText, at.Add(vg.Point{X: sampleWidth + sampleGap, Y: -capHeight * smallText.Font.Size / 2}), e.label)
		at.X += l.columns[column] + entryGap
	}
}

// sample draws a piece of the series, starting at left.
func (e entry) sample(c draw.Canvas, left vg.Point) {
	right, middle := left.Add(vg.Point{X: sampleWidth}), left.Add(vg.Point{X: sampleWidth / 2})
	half := vg.Point{Y: 4}
	switch {
	case e.bracket && len(e.owner.y.axis.Categories) > 0:
		e.pen.bracket(c, middle, right, true)
		return
	case e.bracket:
		middle.X += sampleWidth / 4
		e.pen.bracket(c, middle.Sub(half), middle.Add(half), false)
		return
	case e.Kind == Bars:
		e.box(c, vg.Rectangle{Min: left.Sub(half), Max: right.Add(half)})
		return
	}
	if e.Kind == Scatter || e.Kind == Theory && len(e.owner.y.axis.Categories) > 0 {
		middle.X += sampleWidth / 4 // a narrow sample stands close to its label
	}
	if e.Kind == Band {
		e.pen.shade(c, []vg.Point{left.Sub(half), right.Sub(half), right.Add(half), left.Add(half)}, lightTint)
	}
	switch {
	case e.Kind == Theory && len(e.owner.y.axis.Categories) > 0:
		c.StrokeLines(e.pen.bar(), []vg.Point{middle.Sub(half), middle.Add(half)})
	case e.Kind == Theory && e.owner.categorical():
		c.StrokeLines(e.pen.bar(), []vg.Point{left, right})
	case e.Kind != Scatter:
		c.StrokeLines(e.pen.line, []vg.Point{left, right})
	}
	if e.Kind != Theory && e.Kind != Guide {
		e.pen.mark(c, []vg.Point{middle}, 1)
	}
}
