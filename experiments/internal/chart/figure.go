// Package chart draws figures for print. A [Figure] is plain data; rendering it
// gives the same bytes on every run.
//
// A point that cannot be drawn (NaN, infinite, or not positive on a logarithmic
// axis) is left out. Text is never interpreted. Legends stand outside the axes.
package chart

// Figure is a grid of panels.
type Figure struct {
	Title  string
	Panels []Panel
	// Columns is the number of panels in a row; 0 chooses it.
	Columns int
	// Width is that of the figure and PanelHeight that of one panel with its
	// axes, both in inches; 0 chooses them to suit a page.
	Width, PanelHeight float64
	// PanelLegends puts a legend under each panel instead of one under the figure.
	PanelLegends bool
}

// Panel is one pair of axes.
type Panel struct {
	Title, Subtitle string
	X, Y            Axis
	Series          []Series
}

// Axis describes one axis. Its range always holds all the data.
type Axis struct {
	Label string
	Log   bool
	// Include lists values that the range must also hold, such as 0 or 1.
	Include []float64
	// Ticks, if set, replaces the automatic ticks.
	Ticks []float64
	// Categories, if set, names the values 0, 1, 2, …, which then run from the
	// left or from the top.
	Categories []string
}

// Kind says how a series is drawn.
type Kind int

// The kinds of series.
const (
	// Measured is a line with a marker at each point.
	Measured Kind = iota
	// Theory is a dashed line without markers, or a bar at each point on an axis
	// of categories. The legend adds "(theory)" to its label.
	Theory
	// Band is a Measured line over a shaded band from each point's Low to its High.
	Band
	// Steps is a staircase that holds each Y until the next X.
	Steps
	// Scatter is markers alone.
	Scatter
	// Guide is a thin dotted line, such as a fit or a reference slope.
	Guide
	// Bars run level from each point's Low to its High, on the category Y. Their Style
	// is 1, 2 or 3, from dark to light; with 0 they are hatched.
	Bars
)

// Series is one set of points, joined in the order given.
type Series struct {
	// Label is the legend's entry; a series without one is not listed.
	Label string
	// Tag is a few letters set in the right margin, level with the last point.
	Tag    string
	Kind   Kind
	Points []Point
	// Style, from 1 to [Styles], picks the colour and marker. With 0, series of
	// the same label share a style throughout the figure, and Theory and Guide
	// lines are black or grey.
	Style int
}

// Point is one datum.
type Point struct {
	X, Y float64
	// Low and High are for a [Band] and for [Bars].
	Low, High float64
	// Open, if positive, says that the value is only known to lie between Y and Y+Open,
	// or between X and X+Open if Y is a category. The point is then drawn as a bracket.
	Open float64
}

// Add appends the point (x, y).
func (s *Series) Add(x, y float64) { s.Points = append(s.Points, Point{X: x, Y: y}) }

// Curve samples f at evenly spaced points from lo to hi, or at geometrically
// spaced ones if log is set.
func Curve(f func(x float64) float64, lo, hi float64, log bool) []Point {
	const samples = 48
	s := scale{log: log}
	s.lo, s.hi = s.forward(lo), s.forward(hi)
	points := make([]Point, samples+1)
	for i := range points {
		x := s.backward(s.lo + (s.hi-s.lo)*float64(i)/samples)
		points[i] = Point{X: x, Y: f(x)}
	}
	return points
}
