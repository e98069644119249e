package chart

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"maps"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
)

// dpi is sharp on a dense screen. Print should use the PDF.
const dpi = 200

// onPixel rounds a length to whole pixels.
func onPixel(l vg.Length) vg.Length { return vg.Length(math.Round(l.Dots(dpi))) * vg.Inch / dpi }

// PNG returns the figure as an image of at most 256 colours.
func (f Figure) PNG() ([]byte, error) {
	l, err := newLayout(f)
	if err != nil {
		return nil, err
	}
	canvas := vgimg.NewWith(vgimg.UseWH(l.size.X, l.size.Y), vgimg.UseDPI(dpi))
	l.draw(draw.New(canvas))
	img := image.Image(canvas.Image())
	if rgba, ok := img.(*image.RGBA); ok {
		img = quantize(rgba)
	}
	var out bytes.Buffer
	if err := png.Encode(&out, img); err != nil {
		return nil, fmt.Errorf("chart: %w", err)
	}
	return out.Bytes(), nil
}

// IsPNG reports whether a file starts as those of [Figure.PNG] do: with a palette
// that opens with white and, unless the figure is blank, holds the ink of its text.
func IsPNG(head []byte) bool {
	config, err := png.DecodeConfig(bytes.NewReader(head))
	palette, ok := config.ColorModel.(color.Palette)
	is := func(want color.Color) func(color.Color) bool {
		return func(c color.Color) bool { return color.RGBAModel.Convert(c) == color.RGBAModel.Convert(want) }
	}
	return err == nil && ok && slices.IndexFunc(palette, is(color.White)) == 0 &&
		(len(palette) == 1 || slices.ContainsFunc(palette, is(ink)))
}

// quantize makes the file a third of the size and quicker to write. It takes
// colours in order of frequency and skips any that is close to one already
// taken, so the inks stay exact and only the soft edges of shapes change.
func quantize(img *image.RGBA) *image.Paletted {
	const (
		white = 0xffffffff
		near  = 3 * 7 * 7 // squared distance; 7 of 255 in each channel does not show on an edge
	)
	pixel := func(i int) uint32 { return binary.LittleEndian.Uint32(img.Pix[4*i:]) }
	rgba := func(p uint32) color.RGBA { return color.RGBA{uint8(p), uint8(p >> 8), uint8(p >> 16), 0xff} }
	out := image.NewPaletted(img.Rect, nil)
	counts := map[uint32]int{}
	for i := range out.Pix {
		if p := pixel(i); p != white {
			counts[p]++
		}
	}
	seen := slices.SortedFunc(maps.Keys(counts), func(a, b uint32) int {
		return cmp.Or(cmp.Compare(counts[b], counts[a]), cmp.Compare(a, b))
	})
	kept := []color.RGBA{rgba(white)}
	for _, p := range seen {
		if _, distance := nearest(kept, rgba(p)); distance > near {
			if kept = append(kept, rgba(p)); len(kept) == 256 {
				break
			}
		}
	}
	index := make(map[uint32]uint8, len(seen))
	for _, p := range seen {
		index[p], _ = nearest(kept, rgba(p))
	}
	for i := range out.Pix {
		if p := pixel(i); p != white {
			out.Pix[i] = index[p]
		}
	}
	for _, c := range kept {
		out.Palette = append(out.Palette, c)
	}
	return out
}

// nearest returns the closest of at most 256 colours and its squared distance.
func nearest(colors []color.RGBA, to color.RGBA) (index uint8, distance int) {
	distance = 1 << 30
	for i, c := range colors {
		r, g, b := int(c.R)-int(to.R), int(c.G)-int(to.G), int(c.B)-int(to.B)
		if d := r*r + g*g + b*b; d < distance {
			index, distance = uint8(i), d
		}
	}
	return index, distance
}
