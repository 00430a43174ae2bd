package main

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"slices"

	"github.com/vertexnom/vertexnom/internal/infer/ensemble"
	"github.com/vertexnom/vertexnom/internal/numeric/dense"
)

// worth returns how far the mean gain falls without each predictor, once the fit has had a little time to make up for it.
func worth(ctx context.Context, p *ensemble.Parameters, predictors []string, entries []*entry) ([]float64, error) {
	saved, err := json.Marshal(p)
	if err != nil {
		return nil, err
	}
	names := append(slices.Clone(predictors), "") // the last drops none
	gains := make([]float64, len(names))
	err = inParallel(ctx, len(names), func(ctx context.Context, i int) error {
		p := new(ensemble.Parameters)
		rest := without(entries, names[i])
		if err := json.Unmarshal(saved, p); err != nil {
			return err
		}
		err := fit(ctx, p, rest, epochs/8, rate/2)
		gains[i] = meanGain(p, rest)
		return err
	})
	for i := range predictors {
		gains[i] = gains[len(predictors)] - gains[i]
	}
	return gains[:len(predictors)], err
}

// without returns copies of the entries whose examples lack a predictor.
func without(entries []*entry, predictor string) (rest []*entry) {
	for _, e := range entries {
		copied, x := *e, e.example
		rows := []dense.Matrix{dense.New(0, x.values.Cols)}
		copied.example.facts.Predictions = nil
		for j, own := range x.facts.Predictions {
			if own.Predictor != predictor {
				copied.example.facts.Predictions = append(copied.example.facts.Predictions, own)
				rows = append(rows, dense.RowVector(x.values.Row(j)))
			}
		}
		copied.example.values = dense.Stack(rows...)
		rest = append(rest, &copied)
	}
	return rest
}

func reportWorth(w io.Writer, predictors []string, losses []float64) {
	fmt.Fprint(w, "\n| predictor | loss of gain without it |\n|---|---|\n")
	for i, name := range predictors {
		fmt.Fprintf(w, "| %s | %.4f |\n", name, losses[i])
	}
}
