package chart

import (
	"bytes"
	"fmt"
	"strings"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgsvg"
)

// tidy drops the font that vgsvg repeats on every text. Each pattern holds a
// quote or an angle bracket, which vgsvg escapes in text, so none matches a label.
var tidy = strings.NewReplacer(
	"\n\tstyle=\"font-family:Liberation Sans;font-variant:normal;font-weight:normal;font-style:normal;", ` style="`,
	`" />`, `"/>`,
)

// svgCanvas notes the width of each text, so that the layout holds for a reader
// whose machine substitutes a wider font.
type svgCanvas struct {
	*vgsvg.Canvas
	widths []vg.Length
}

func (c *svgCanvas) FillString(face font.Face, at vg.Point, s string) {
	s = strings.TrimRight(s, " ") // SVG would drop the spaces and stretch the rest
	c.widths = append(c.widths, face.Width(s))
	c.Canvas.FillString(face, at, s)
}

// svgOpening ends the opening tag.
const svgOpening = ` font-family="Liberation Sans,Arial,Helvetica,sans-serif" stroke-linejoin="round">`

// IsSVG reports whether a file starts as those of [Figure.SVG] do.
func IsSVG(head []byte) bool {
	return bytes.HasPrefix(head, []byte("<svg ")) && bytes.Contains(head, []byte(svgOpening))
}

// SVG returns the figure as one svg element, which is both a file and fit to
// stand inside HTML: it has no prolog, identifier, script or style sheet. Text
// stays text.
func (f Figure) SVG() ([]byte, error) {
	l, err := newLayout(f)
	if err != nil {
		return nil, err
	}
	canvas := &svgCanvas{Canvas: vgsvg.New(l.size.X, l.size.Y)}
	l.draw(draw.New(canvas))
	var raw strings.Builder
	if _, err := canvas.WriteTo(&raw); err != nil {
		return nil, fmt.Errorf("chart: %w", err)
	}
	_, body, _ := strings.Cut(raw.String(), "<g ")

	var out bytes.Buffer
	fmt.Fprintf(&out, `<svg xmlns="http://www.w3.org/2000/svg" width="%.5[1]gpt" height="%.5[2]gpt" viewBox="0 0 %.5[1]g %.5[2]g"`, l.size.X, l.size.Y)
	out.WriteString(svgOpening + "\n" + `<rect width="100%" height="100%" fill="#fff"/>` + "\n<g ")
	for i, part := range strings.Split(tidy.Replace(body), "<text ") {
		if i > 0 {
			fmt.Fprintf(&out, `<text textLength="%.4g" lengthAdjust="spacingAndGlyphs" `, canvas.widths[i-1])
		}
		out.WriteString(part)
	}
	return out.Bytes(), nil
}
