package chart

import (
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
)

// Superscripts are this much of the text's size, and raised by this much of it.
const superSize, superRise = 0.75, 0.38

// The characters that are set as superscripts, and what is drawn for each.
var raisedRunes, plainRunes = []rune("⁰¹²³⁴⁵⁶⁷⁸⁹⁻"), []rune("0123456789−")

// power writes 10 to the power e.
func power(e int) string {
	return "10" + translate(strings.Replace(strconv.Itoa(e), "-", "−", 1), plainRunes, raisedRunes)
}

func translate(s string, from, to []rune) string {
	return strings.Map(func(r rune) rune { return to[slices.Index(from, r)] }, s)
}

// superscripts sets one line of text with its superscripts as small raised
// digits, since the font has glyphs for only some of them.
type superscripts struct{ text.Plain }

// run is a stretch of text in one size.
type run struct {
	text string
	face font.Face
	rise vg.Length
}

func (h superscripts) runs(s string, f font.Font) []run {
	var runs []run
	for raised := false; s != ""; raised = !raised {
		end := strings.IndexFunc(s, func(r rune) bool { return slices.Contains(raisedRunes, r) != raised })
		if end < 0 {
			end = len(s)
		}
		if raised {
			runs = append(runs, run{translate(s[:end], raisedRunes, plainRunes), h.Fonts.Lookup(f, f.Size*superSize), f.Size * superRise})
		} else if end > 0 {
			runs = append(runs, run{s[:end], h.Fonts.Lookup(f, f.Size), 0})
		}
		s = s[end:]
	}
	return runs
}

// Box returns the measures of a line.
func (h superscripts) Box(s string, f font.Font) (width, height, depth vg.Length) {
	for _, r := range h.runs(s, f) {
		width += r.face.Width(r.text)
	}
	extents := h.Extents(f)
	return width, extents.Ascent, extents.Descent
}

// Draw puts the baseline where [text.Plain] does, which gonum's axes rely on.
func (h superscripts) Draw(c vg.Canvas, s string, style text.Style, at vg.Point) {
	c.SetColor(style.Color)
	if style.Rotation != 0 {
		c.Push()
		defer c.Pop()
		c.Translate(vg.Point{X: onPixel(at.X), Y: onPixel(at.Y)}) // or a PNG blurs turned text
		c.Rotate(style.Rotation)
		at = vg.Point{}
	}
	width, ascent, descent := h.Box(s, style.Font)
	at.X += vg.Length(style.XAlign) * width
	at.Y += vg.Length(style.YAlign)*(ascent+descent) - ascent + style.Font.Size
	for _, r := range h.runs(s, style.Font) {
		// SVG drops a leading space, so it becomes an offset.
		word := strings.TrimLeft(r.text, " ")
		c.FillString(r.face, at.Add(vg.Point{X: r.face.Width(r.text[:len(r.text)-len(word)]), Y: r.rise}), word)
		at.X += r.face.Width(r.text)
	}
}
