package main

import (
	"bytes"
	"os"

	"github.com/vertexnom/vertexnom/internal/render/chart"
)

// reliability pools vertices by the tenth in which their probability lies.
type reliability [10]struct{ weight, probability, hits float64 }

func (r *reliability) add(hits []bool, probabilities []float64, weight float64) {
	for i, p := range probabilities {
		bin := &r[min(int(p*10), 9)]
		bin.weight, bin.probability = bin.weight+weight, bin.probability+weight*p
		if hits[i] {
			bin.hits += weight
		}
	}
}

func (r *reliability) draw(path string) error {
	seen := chart.Series{Name: "auto"}
	for _, bin := range r {
		if bin.weight > 0 {
			seen.Points = append(seen.Points, chart.Point{X: bin.probability / bin.weight, Y: bin.hits / bin.weight})
		}
	}
	ideal := chart.Series{Name: "perfect calibration", Style: chart.Reference, Points: []chart.Point{{}, {X: 1, Y: 1}}}
	panel := chart.Panel{X: chart.Axis{Label: "stated probability"}, Y: chart.Axis{Label: "share that are targets"}, Series: []chart.Series{seen, ideal}}
	var png bytes.Buffer
	if err := (chart.Figure{Title: "Reliability of the probabilities", Panels: []chart.Panel{panel}}).WritePNG(&png); err != nil {
		return err
	}
	return os.WriteFile(path, png.Bytes(), 0o666)
}
