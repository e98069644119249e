package chart

import (
	"cmp"
	"fmt"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// The spacing of a figure, in points.
const (
	border    = 6
	columnGap = 12
	rowGap    = 9
	titleGap  = 4
	axisRoom  = 36 // about what an axis takes, with its labels
)

// Sizes outside these limits, in inches, leave no room for the axes or are no
// longer a page.
const minPanel, maxSide = 1.0, 60.0

// cell is a panel with the text above it and the legend below it.
type cell struct {
	plot            *plot.Plot
	tagRoom         vg.Length
	title, subtitle paragraph
	legend          legend
}

// row is a row of cells and the heights that they share.
type row struct {
	cells            []cell
	head, body, foot vg.Length
}

// layout is a figure that has been measured.
type layout struct {
	size, cell vg.Point
	title      paragraph
	rows       []row
	legend     legend
}

func newLayout(f Figure) (*layout, error) {
	if len(f.Panels) == 0 {
		f.Panels = []Panel{{}}
	}
	columns := f.Columns
	if columns <= 0 {
		columns = 3
		if len(f.Panels) == 4 {
			columns = 2
		}
	}
	columns = min(columns, len(f.Panels))
	width, height := 7.0, 2.0
	switch columns {
	case 1:
		width, height = 5, 3
	case 2:
		height = 2.5
	}
	width, height = cmp.Or(f.Width, width), cmp.Or(f.PanelHeight, height)
	rows := (len(f.Panels) + columns - 1) / columns
	if !(width >= minPanel*float64(columns) && width <= maxSide && height >= minPanel && height*float64(rows) <= maxSide) {
		return nil, fmt.Errorf("chart: %d by %d panels, each %g inches high, do not fit a page %g inches wide", rows, columns, height, width)
	}

	l := &layout{size: vg.Point{X: vg.Length(width) * vg.Inch}}
	inner := l.size.X - 2*border
	l.cell = vg.Point{X: (inner+columnGap)/vg.Length(columns) - columnGap, Y: vg.Length(height) * vg.Inch}
	l.title = wrap(titleText, f.Title, inner)
	l.size.Y = 2*border + l.titleHeight() - rowGap
	st := newStylist(f)
	var panels []*panel
	for chunk := range slices.Chunk(f.Panels, columns) {
		r := row{body: rowHeight(chunk, f.Panels, l.cell.Y)}
		for _, spec := range chunk {
			p := newPanel(spec, st)
			c := cell{
				plot: p.plot(vg.Point{X: l.cell.X, Y: r.body}), tagRoom: p.tagRoom,
				title: wrap(headingText, spec.Title, l.cell.X), subtitle: wrap(subtitleText, spec.Subtitle, l.cell.X),
			}
			if f.PanelLegends {
				c.legend = newLegend([]*panel{p}, l.cell.X)
			} else {
				panels = append(panels, p)
			}
			r.cells = append(r.cells, c)
			r.head = max(r.head, c.title.height()+c.subtitle.height()+titleGap)
			r.foot = max(r.foot, c.legend.height())
		}
		l.rows = append(l.rows, r)
		l.size.Y += r.head + r.body + r.foot + rowGap
	}
	l.legend = newLegend(panels, inner)
	l.size.Y += l.legend.height()
	return l, nil
}

// rowHeight gives the full height to any row but one with fewer categories than others.
func rowHeight(row, all []Panel, full vg.Length) vg.Length {
	fewer := func(a, b Panel) int { return len(a.Y.Categories) - len(b.Y.Categories) }
	if len(slices.MinFunc(row, fewer).Y.Categories) == 0 {
		return full
	}
	own, most := len(slices.MaxFunc(row, fewer).Y.Categories), len(slices.MaxFunc(all, fewer).Y.Categories)
	return full - (full-axisRoom)*vg.Length(most-own)/vg.Length(most+1)
}

func (l *layout) titleHeight() vg.Length {
	if len(l.title.lines) == 0 {
		return 0
	}
	return l.title.height() + titleGap
}

// axisWidth returns the width that a panel's vertical axis takes.
func (l *layout) axisWidth(c draw.Canvas, p *plot.Plot) vg.Length {
	c.Rectangle = vg.Rectangle{Max: l.cell}
	return p.DataCanvas(c).Min.X
}

// draw paints the figure, with the data areas of each column lined up.
func (l *layout) draw(c draw.Canvas) {
	own := map[*plot.Plot]vg.Length{}
	lefts := make([]vg.Length, len(l.rows[0].cells))
	for _, r := range l.rows {
		for i, cl := range r.cells {
			own[cl.plot] = l.axisWidth(c, cl.plot)
			lefts[i] = max(lefts[i], own[cl.plot])
		}
	}
	y := l.size.Y - border
	l.title.draw(c, vg.Point{X: l.size.X / 2, Y: y})
	y -= l.titleHeight()
	for _, r := range l.rows {
		for i, cl := range r.cells {
			x := border + vg.Length(i)*(l.cell.X+columnGap)
			area := c
			area.Min = vg.Point{X: x + lefts[i] - own[cl.plot], Y: y - r.head - r.body}
			area.Max = vg.Point{X: x + l.cell.X - cl.tagRoom, Y: y - r.head}
			cl.plot.Draw(area)

			// Text is centred over the data where it fits there.
			centre := func(width vg.Length) vg.Length {
				return x + max(width/2, min((lefts[i]+l.cell.X-cl.tagRoom)/2, l.cell.X-width/2))
			}
			head := centre(max(cl.title.width(), cl.subtitle.width()))
			cl.title.draw(c, vg.Point{X: head, Y: y})
			cl.subtitle.draw(c, vg.Point{X: head, Y: y - cl.title.height()})
			cl.legend.draw(c, vg.Point{X: centre(cl.legend.width()), Y: area.Min.Y})
		}
		y -= r.head + r.body + r.foot + rowGap
	}
	l.legend.draw(c, vg.Point{X: l.size.X / 2, Y: y + rowGap})
}
