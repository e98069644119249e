package chart

import (
	"image/color"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A bar takes barShare of a category's room, but at most maxBar points.
const barShare, maxBar = 0.72, 15

// barFills run from dark to light, so that they differ in grey too.
var barFills = [...]color.NRGBA{{0x96, 0x28, 0x00, 0xff}, {0x4f, 0xa8, 0xe0, 0xff}, {0xfa, 0xe3, 0xa0, 0xff}}

func (p *panel) bars(c draw.Canvas, l layer) {
	half := vg.Point{Y: min(c.Y(p.y.at(0))-c.Y(p.y.at(barShare)), maxBar) / 2}
	for _, pt := range l.Points {
		l.box(c, vg.Rectangle{Min: p.at(c, pt.Low, pt.Y).Sub(half), Max: p.at(c, pt.High, pt.Y).Add(half)})
	}
}

// box draws one piece of a bar.
func (l layer) box(c draw.Canvas, r vg.Rectangle) {
	size := r.Size()
	if size.X <= 0 {
		return
	}
	if l.Style > 0 {
		c.SetColor(barFills[(l.Style-1)%len(barFills)])
		c.Fill(r.Path())
	} else {
		c.SetColor(color.White)
		c.Fill(r.Path())
		const pitch = 2.6 // points
		var hatching vg.Path
		for foot := pitch - size.Y; foot < size.X; foot += pitch {
			from, to := max(foot, 0), min(foot+size.Y, size.X)
			hatching.Move(r.Min.Add(vg.Point{X: from, Y: from - foot}))
			hatching.Line(r.Min.Add(vg.Point{X: to, Y: to - foot}))
		}
		if len(hatching) > 0 {
			c.SetLineStyle(draw.LineStyle{Color: faintInk, Width: 0.45})
			c.Stroke(hatching)
		}
	}
	c.SetLineStyle(draw.LineStyle{Color: faintInk, Width: 0.3})
	c.Stroke(r.Path())
}
