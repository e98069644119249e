package chart

import (
	"image/color"
	"math"
	"strings"
	"unicode"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
)

const (
	quarterTurn = math.Pi / 2
	capHeight   = 0.69 // of Liberation Sans, as a share of its size
	leading     = 1.25
	// maxRunes bounds any one text, so that laying it out is quick.
	maxRunes = 240
)

var (
	titleText    = textStyle(11, ink)
	headingText  = textStyle(9.5, ink)
	labelText    = textStyle(9, ink)
	smallText    = textStyle(8, ink)
	subtitleText = textStyle(8, faintInk)
)

// textStyle sets text from the left end of its baseline.
func textStyle(size vg.Length, c color.Color) text.Style {
	s := text.Style{
		Color:   c,
		Font:    font.Font{Typeface: "Liberation", Variant: "Sans", Size: size},
		Handler: superscripts{text.Plain{Fonts: plot.DefaultTextHandler.Cache()}},
	}
	s.YAlign = text.YAlignment((s.FontExtents().Ascent - size) / s.Height("x"))
	return s
}

// clean makes s one line of characters that XML allows.
func clean(s string) string {
	runes := []rune(s)
	if len(runes) > maxRunes {
		runes = append(runes[:maxRunes], '…')
	}
	for i, r := range runes {
		if !unicode.IsGraphic(r) {
			runes[i] = ' '
		}
	}
	return string(runes)
}

// shorten cuts s to fit in width.
func shorten(style text.Style, s string, width vg.Length) string {
	for runes := []rune(s); len(runes) > 0 && style.Width(s) > width; {
		runes = runes[:len(runes)-1]
		s = string(runes) + "…"
	}
	return s
}

// paragraph is text broken into lines.
type paragraph struct {
	style text.Style
	lines []string
}

func wrap(style text.Style, s string, width vg.Length) paragraph {
	p := paragraph{style: style}
	for word := range strings.FieldsSeq(clean(s)) {
		if last := len(p.lines) - 1; last >= 0 && style.Width(p.lines[last]+" "+word) <= width {
			p.lines[last] += " " + word
		} else {
			p.lines = append(p.lines, shorten(style, word, width))
		}
	}
	return p
}

func (p paragraph) height() vg.Length { return vg.Length(len(p.lines)) * leading * p.style.Font.Size }

// draw centres the lines under the point top.
func (p paragraph) draw(c vg.Canvas, top vg.Point) {
	style := p.style
	style.XAlign = text.XCenter
	for i, line := range p.lines {
		style.Handler.Draw(c, line, style, top.Sub(vg.Point{Y: (vg.Length(i)*leading + 1) * style.Font.Size}))
	}
}

func (p paragraph) width() vg.Length {
	var widest vg.Length
	for _, line := range p.lines {
		widest = max(widest, p.style.Width(line))
	}
	return widest
}
