package main

import "fmt"

var scaleSchemes = []string{"spectral", "extended-spectral", "canonical-sampling", "belief-propagation", "auto"}

// allEvidence adds weights, directions and 50 attributes to the graphs.
var allEvidence = []string{
	"--set", "weights=[[2, 1, 1], [1, 2, 1], [1, 1, 2]]", "--set", "direction=[[0.6, 0.8, 0.4], [0.4, 0.6, 0.8], [0.8, 0.4, 0.6]]",
	"--set", "attribute_means=[[1, 0], [0, 1], [0, 0]]", "--set", "noise_attributes=48",
}

func (b *bench) scale() error {
	ours, err := b.build("")
	if err != nil {
		return err
	}
	for _, scheme := range scaleSchemes {
		sizes := []string{"1e5", "1e6"}
		if scheme == "spectral" {
			sizes = append(sizes, "1e7")
		}
		if _, err := b.grow(scheme, ours, scheme, sizes); err != nil {
			return err
		}
	}
	return nil
}

func (b *bench) evidence() error {
	programs, err := b.both()
	if err != nil {
		return err
	}
	var seconds [2]float64
	for i, p := range programs {
		if seconds[i], err = b.grow("all evidence, "+p.name, p, "auto", []string{"1e5", "1e6"}, allEvidence...); err != nil {
			return err
		}
	}
	printRatio("auto, 1e6 with all evidence", seconds[0], b.release, seconds[1])
	return nil
}

// grow prints the cost of one scheme of the scale config at each size, and returns its time at the last.
// The first size is quick, and has three replicates.
func (b *bench) grow(name string, p program, scheme string, sizes []string, flags ...string) (last float64, err error) {
	for _, other := range scaleSchemes {
		if other != scheme && (p.name == "ours" || other != "belief-propagation") { // which the release lacks
			flags = append([]string{"--set", other + ".max_vertices=1"}, flags...)
		}
	}
	fmt.Printf("\n%-24s %9s %10s %9s %7s %10s\n", "", "vertices", "time", "growth", "MAP", "peak")
	replicates := "3"
	for _, size := range sizes {
		results, used, err := b.experiment(p, "scale", append([]string{"--nmc", replicates, "--set", "ambiguous_total=" + size}, flags...)...)
		if err != nil {
			return 0, err
		}
		seconds, precision := means(results, results.Rows[0])
		growth := ""
		if last > 0 {
			growth = fmt.Sprintf("%.1f×", seconds/last)
		}
		fmt.Printf("%-24s %9s %8.3g s %9s %7.3f %6.0f MiB\n", name, size, seconds, growth, precision, used.mib)
		last, replicates = seconds, "1"
	}
	return last, nil
}
