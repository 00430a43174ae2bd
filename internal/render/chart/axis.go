package chart

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
)

// Axis is one side of a panel. Its range is that of the data.
type Axis struct {
	Label string
	// Categories names the values 0, 1, 2, ….
	Categories []string
	// Include widens the range to these values.
	Include []float64
	// MayBeLog allows a logarithmic scale, which is used if the values span decades.
	// Along X they must also gather at the low end, unless Ratios says that only those matter.
	MayBeLog, Ratios bool
	// Share says that the values are from 0 to 1, where bands and bars then end.
	Share bool
	// Limits, unless nil, are the two ends of an axis of numbers. What lies beyond is not drawn.
	Limits []float64
	// Verbatim keeps the label as it is on a logarithmic scale too.
	Verbatim bool
}

// possible returns the nearest value that the quantity can have.
func (a Axis) possible(value float64) float64 {
	if a.Share {
		return max(0, min(value, 1))
	}
	return value
}

// apply sets the range, scale and ticks of an axis of roughly the given length.
func (a Axis) apply(out *plot.Axis, values []float64, length vg.Length, horizontal bool) {
	values = slices.Concat(values, a.Include)
	slices.Sort(values)
	values = slices.Compact(values)
	if len(values) == 0 {
		values = []float64{0, 1}
	}
	low := a.possible(values[0])
	high := a.possible(values[len(values)-1])
	pad := 0.04 // of the range, so that marks clear the frame
	if a.Limits != nil {
		low, high, pad = a.Limits[0], a.Limits[1], 1e-6
	}
	room := func(label string) vg.Length {
		if horizontal {
			return tickText.Width(label) + 6
		}
		return lineHeight
	}

	var ticks []plot.Tick
	switch {
	case a.Categories != nil:
		out.Min, out.Max = -0.5, float64(len(a.Categories))-0.5
		widest := vg.Length(200)
		if horizontal {
			widest = max(length/vg.Length(len(a.Categories))-7, 45)
		}
		for i, name := range shortenAll(tickText, a.Categories, widest) {
			ticks = append(ticks, plot.Tick{Value: float64(i), Label: name})
		}
	case a.MayBeLog && min(low, values[0]) > 1e-100 && high >= 15*low && (!horizontal || a.Ratios || crowded(values)):
		factor := math.Pow(high/low, pad)
		out.Min = low / factor
		out.Max = high * factor
		out.Scale = plot.LogScale{}
		ticks = logTicks(out.Min, out.Max)
	default:
		extra := pad * (high - low)
		if a.Limits == nil && extra <= max(1e-9*math.Abs(high), 1e-100) {
			extra = max(0.05*math.Abs(high), 1e-6)
		}
		out.Min, out.Max = low-extra, high+extra
		step := max((high-low+extra)/min(max(float64(length/22), 2), 8), 1e-12*math.Abs(high))
		if !slices.ContainsFunc(values, func(v float64) bool { return v != math.Round(v) }) && high > low && !slices.Equal(values, []float64{0, 1}) {
			step = max(step, 1)
		}
		ticks = slices.DeleteFunc(linearTicks(out.Min, out.Max, step), func(t plot.Tick) bool { return math.Abs(a.possible(t.Value)-t.Value) > 1e-9 })
	}
	thin(ticks, func(t plot.Tick) (centre, extent vg.Length) {
		return length * vg.Length(out.Norm(t.Value)), room(t.Label)
	})

	out.Tick.Marker = plot.ConstantTicks(ticks)
	out.Tick.Label.Font, out.Tick.Label.Handler = tickText.Font, tickText.Handler
	out.Tick.Length, out.Padding = 4, 0
}

func (a Axis) label(applied plot.Axis) string {
	if applied.Scale == (plot.LogScale{}) && !a.Verbatim {
		return a.Label + " (log scale)"
	}
	return a.Label
}

// crowded reports whether sorted positive values gather at the low end of a
// linear axis, which evenly spaced ones do not.
func crowded(values []float64) bool { return values[len(values)-1] > 3.5*values[(len(values)-1)/2] }

// linearTicks returns ticks at the least round spacing of at least step.
func linearTicks(low, high, step float64) (ticks []plot.Tick) {
	exponent := int(math.Floor(math.Log10(step)))
	for _, m := range []float64{1, 2, 5, 10} {
		if round := m * math.Pow10(exponent); round >= step || m == 10 {
			step = round
			break
		}
	}
	decimals := max(-int(math.Floor(math.Log10(step)+1e-9)), 0)
	for i := int(math.Ceil(low / step)); float64(i)*step <= high; i++ {
		v := float64(i) * step
		label := strconv.FormatFloat(v, 'f', decimals, 64)
		if len(label) > 12 {
			label = strconv.FormatFloat(v, 'g', 12, 64)
		}
		ticks = append(ticks, plot.Tick{Value: v, Label: label})
	}
	return ticks
}

// logTicks labels the powers of ten, and on a short axis also 2 and 5 times them.
func logTicks(low, high float64) (ticks []plot.Tick) {
	decades := math.Log10(high / low)
	for exponent := int(math.Floor(math.Log10(low))); math.Pow10(exponent) <= high; exponent++ {
		for m := 1; m < 10; m++ {
			t := plot.Tick{Value: float64(m) * math.Pow10(exponent)}
			if m == 1 || decades < 2.5 && (m == 2 || m == 5) {
				t.Label = strconv.FormatFloat(t.Value, 'f', max(-exponent, 0), 64)
				if low < 1e-5 || high >= 1e6 {
					t.Label = strconv.Itoa(m) + "e" + strings.Replace(strconv.Itoa(exponent), "-", "−", 1)
				}
			}
			if low <= t.Value && t.Value <= high && (m == 1 || decades < 7) {
				ticks = append(ticks, t)
			}
		}
	}
	return ticks
}

// thin keeps every kth label, for the least k at which none overlap.
func thin(ticks []plot.Tick, place func(plot.Tick) (centre, extent vg.Length)) {
	var labelled []*plot.Tick
	for i := range ticks {
		if ticks[i].Label != "" {
			labelled = append(labelled, &ticks[i])
		}
	}
	overlap := func(k int) bool {
		for i := k; i < len(labelled); i += k {
			a, aExtent := place(*labelled[i-k])
			b, bExtent := place(*labelled[i])
			if b-a < (aExtent+bExtent)/2 {
				return true
			}
		}
		return false
	}
	k := 1
	for overlap(k) {
		k++
	}
	for i, t := range labelled {
		if i%k != 0 {
			t.Label = ""
		}
	}
}
