package main

import (
	"bytes"
	"fmt"
	"math"
	"path/filepath"
	"runtime"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/vertexnom/vertexnom/experiments"
	"github.com/vertexnom/vertexnom/internal/host/simd"
	"github.com/vertexnom/vertexnom/schemes"
)

// This file has the comparisons with plain Go and with the product itself.

func (b *bench) canonical() error {
	defer oneCore()()
	in, err := small.draw(b.ctx)
	if err != nil {
		return err
	}
	r, ours, err := in.nominate(b.ctx, schemes.Canonical{})
	if err != nil {
		return err
	}
	var want []float64
	plain := in.naive()
	theirs, _ := median(func() error { want = plain.Posterior(); return nil })
	if !floats.EqualApprox(r.Scores, want, 1e-9) {
		return fmt.Errorf("the probabilities differ: %v and %v", r.Scores, want)
	}
	printRatio("canonical, 17 vertices, one core", ours, "plain Go", theirs)
	return nil
}

func (b *bench) sampling() error {
	defer oneCore()()
	const steps = 100_000
	for _, s := range []scale{large, medium} {
		in, err := s.draw(b.ctx)
		if err != nil {
			return err
		}
		r, ours, err := in.nominate(b.ctx, schemes.CanonicalSampling{Steps: steps})
		if err != nil {
			return err
		}
		var want []float64
		plain := in.naive()
		theirs, _ := median(func() error { want = plain.Sample(steps, newRand()); return nil })
		// The chains take different paths, so compare where their mass lies.
		if x, y := in.massOnTarget(r.Scores), in.massOnTarget(want); math.Abs(x-y) > 0.03 {
			return fmt.Errorf("at %s scale the chains put %.3f and %.3f of their mass on the target", s.name, x, y)
		}
		printRatio("sampling, "+s.name+", one core", ours, "plain Go", theirs)
	}
	return nil
}

func (in *input) massOnTarget(scores []float64) float64 {
	inTarget := make([]float64, len(scores))
	for v, block := range in.blocks {
		if block == 0 {
			inTarget[v] = 1
		}
	}
	return stat.Mean(inTarget, scores)
}

func (b *bench) cores() error {
	plan, err := experiments.Load(b.ctx, "table4", experiments.LoadOptions{
		Set: []string{"canonical-sampling-equitime.max_vertices=1"}, // a time budget gains nothing from speed
		NMC: 30,
	})
	if err != nil {
		return err
	}
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	// Taking turns spreads any drift of the machine over both sides.
	var times, precisions [2][]float64
	for turn := range 6 {
		i := turn % 2
		runtime.GOMAXPROCS(i + 1)
		start := time.Now()
		results, err := plan.Run(b.ctx, filepath.Join(b.dir, fmt.Sprint("run", turn)), experiments.RunOptions{Workers: i + 1})
		if err != nil {
			return err
		}
		times[i] = append(times[i], time.Since(start).Seconds())
		for _, row := range results.Rows {
			for _, record := range results.Records(row) {
				precisions[i] = append(precisions[i], record.AP)
			}
		}
	}
	seconds := [2]float64{slices.Sorted(slices.Values(times[0]))[1], slices.Sorted(slices.Values(times[1]))[1]}
	if !slices.Equal(precisions[0], precisions[1]) {
		return fmt.Errorf("one core and two give different results")
	}
	printRatio("table4, two cores", seconds[1], "one core", seconds[0])
	return nil
}

// product sets each kernel beside a vectorised scan of as many bytes.
func (b *bench) product() error {
	defer oneCore()()
	defer func(level simd.Level) { simd.Active = level }(simd.Active)
	in, err := large.draw(b.ctx)
	if err != nil {
		return err
	}
	g := in.problem.Graph
	filled := bytes.Repeat([]byte{1}, 8*len(g.Row(0))*g.Order())
	stream, _ := median(func() error { _ = bytes.IndexByte(filled, 0); return nil })
	x := make([]float64, g.Order())
	y := make([]float64, g.Order())
	want := make([]float64, g.Order())
	for _, bits := range []int{53, 34, 16} { // the eigensolver's vectors have from 34 down to 16
		rng := newRand()
		for v := range x {
			x[v] = math.Ldexp(float64(rng.Int64N(1<<bits)), -bits)
		}
		for _, simd.Active = range simd.Supported() {
			ours, _ := median(func() error { g.MulVec(y, x, 1); return nil })
			if simd.Active == simd.Go {
				copy(want, y)
			} else if !floats.EqualApprox(y, want, 1e-12) {
				return fmt.Errorf("the %v kernel differs from its Go twin", simd.Active)
			}
			printRatio(fmt.Sprintf("product, %d bits, %v, one core", bits, simd.Active), ours, fmt.Sprintf("streaming %d MB", (len(filled)+5e5)/1e6), stream)
		}
	}
	return nil
}
