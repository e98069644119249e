package chart

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/plot"
)

const (
	// margin is the share of an axis left free at each end, so that no marker
	// touches the frame.
	margin = 0.05
	// flat is the relative spread below which values are drawn as equal: tick
	// labels would need more digits than a reader can use.
	flat = 1e-6
	// Magnitudes are kept within [tiny, huge], where a padded range and its ticks
	// can neither overflow nor vanish.
	tiny, huge = 1e-250, 1e250
)

// scale maps data to [0, 1]. gonum sees only those numbers, so no range can
// make it panic or loop.
type scale struct {
	axis     Axis
	log      bool
	lo, hi   float64 // after forward
	integers bool    // every value is one, so no tick falls between two
}

func (s scale) forward(v float64) float64 {
	if s.log {
		return math.Log10(min(max(v, tiny), huge))
	}
	return min(max(v, -huge), huge)
}

func (s scale) backward(t float64) float64 {
	if s.log {
		return math.Pow(10, t)
	}
	return t
}

// at returns the position of v.
func (s scale) at(v float64) float64 { return (s.forward(v) - s.lo) / (s.hi - s.lo) }

// holds reports whether v has a place on the axis.
func (a Axis) holds(v float64) bool {
	return !math.IsNaN(v) && !math.IsInf(v, 0) && (v > 0 || !a.Log || len(a.Categories) > 0)
}

// newScale fits an axis to values, all of which it holds.
func newScale(a Axis, values []float64, vertical bool) scale {
	if n := len(a.Categories); n > 0 {
		s := scale{axis: a, lo: -0.6, hi: float64(n) - 0.4}
		for _, v := range values {
			s.lo, s.hi = min(s.lo, s.forward(v)), max(s.hi, s.forward(v))
		}
		if vertical {
			s.lo, s.hi = s.hi, s.lo
		}
		return s
	}
	for _, v := range a.Include {
		if a.holds(v) {
			values = append(values, v)
		}
	}
	if len(values) == 0 {
		values = []float64{1}
	}
	s := scale{axis: a, log: a.Log}
	s.integers = !slices.ContainsFunc(values, func(v float64) bool { return v != math.Trunc(v) })
	s.lo, s.hi = s.forward(slices.Min(values)), s.forward(slices.Max(values))
	pad := (s.hi - s.lo) * margin
	switch size := max(math.Abs(s.lo), math.Abs(s.hi)); {
	case s.log && s.hi-s.lo < flat:
		pad = math.Log10(2.2)
	case !s.log && size < tiny:
		pad = 1.1
	case !s.log && s.hi-s.lo < flat*size:
		pad = size / 8
	}
	s.lo, s.hi = s.lo-pad, s.hi+pad
	return s
}

// ticks returns about room labelled ticks, and minor ones on a logarithmic axis.
func (s scale) ticks(room int) []plot.Tick {
	var ticks []plot.Tick
	switch {
	case len(s.axis.Categories) > 0:
		for i, name := range s.axis.Categories {
			ticks = append(ticks, plot.Tick{Value: float64(i), Label: clean(name)})
		}
	case len(s.axis.Ticks) > 0:
		for _, v := range s.axis.Ticks {
			if s.axis.holds(v) {
				ticks = append(ticks, plot.Tick{Value: v, Label: number(v)})
			}
		}
	case s.log && s.hi-s.lo > 0.75: // from here on, 1, 2 and 5 give two labels or more
		ticks = s.logTicks(room)
	default:
		ticks = s.linearTicks(room)
	}
	for i := range ticks {
		ticks[i].Value = s.at(ticks[i].Value)
	}
	return slices.DeleteFunc(ticks, func(t plot.Tick) bool { return t.Value < 0 || t.Value > 1 })
}

// linearTicks steps by 1, 2 or 5 times a power of ten.
func (s scale) linearTicks(room int) []plot.Tick {
	lo, hi := s.backward(s.lo), s.backward(s.hi)
	least := (hi - lo) / float64(room)
	if s.integers && hi-lo >= 1 {
		least = max(least, 1)
	}
	exponent := int(math.Floor(math.Log10(least)))
	step := math.Pow10(exponent)
	for _, factor := range []float64{2, 2.5, 2} {
		if step >= least || math.Floor(hi/(step*factor)) <= math.Ceil(lo/(step*factor)) {
			break
		}
		step *= factor
	}
	decimals := max(0, -int(math.Floor(math.Log10(step)+flat)))
	var ticks []plot.Tick
	for i := math.Ceil(lo / step); i*step <= hi; i++ {
		v := i*step + 0 // the sum turns −0 into 0
		label := number(v)
		if decimals > 0 && decimals <= 7 {
			label = strings.Replace(strconv.FormatFloat(v, 'f', decimals, 64), "-", "−", 1)
		}
		ticks = append(ticks, plot.Tick{Value: v, Label: label})
	}
	return ticks
}

// logTicks labels 1, 2 and 5 times each power of ten where there is room, and
// otherwise every power, or every few.
func (s scale) logTicks(room int) []plot.Tick {
	span := s.hi - s.lo
	dense := span < 2 || 3*span <= float64(room)
	stride := int(math.Ceil(span / float64(room+1)))
	powers := !dense && (s.hi >= 4 || s.lo <= -4)
	var ticks []plot.Tick
	for e := int(math.Floor(s.lo)); e <= int(s.hi); e++ {
		for m := 1; m <= 9; m++ {
			t := plot.Tick{Value: float64(m) * math.Pow10(e)}
			switch {
			case m == 1 && e%stride == 0 && powers:
				t.Label = power(e)
			case m == 1 && e%stride == 0, dense && (m == 2 || m == 5):
				t.Label = number(t.Value)
			case span > 30, m > 1 && span > 7: // minor ticks would merge
				continue
			}
			ticks = append(ticks, t)
		}
	}
	return ticks
}

// number writes v briefly: 0.25, 1000, 2×10⁶.
func number(v float64) string {
	mantissa, exponent, _ := strings.Cut(strconv.FormatFloat(v, 'e', 9, 64), "e")
	e, _ := strconv.Atoi(exponent)
	mantissa = strings.TrimSuffix(strings.TrimRight(mantissa, "0"), ".")
	text := mantissa + "×" + power(e)
	switch {
	case -4 <= e && e <= 4:
		rounded, _ := strconv.ParseFloat(mantissa+"e"+exponent, 64)
		text = strconv.FormatFloat(rounded, 'f', -1, 64)
	case mantissa == "1":
		text = power(e)
	}
	return strings.Replace(text, "-", "−", 1)
}
