package study

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/vertexnom/vertexnom/graph/graphio"
	"github.com/vertexnom/vertexnom/internal/text/words"
)

// Splits says where the seeds of each replicate are, and which vertices to score.
// Each file lists vertices, or is a NumPy array of masks.
type Splits struct {
	// Published takes the arrays train_masks and test_masks of the archive of labels, unless there are files.
	Published bool     `toml:"splits"`
	SeedFiles []string `toml:"seed_files" path:"true"`
	TestFiles []string `toml:"test_files" path:"true"`
}

// Given reports whether any of the keys is set.
func (s Splits) Given() bool { return s.Published || s.SeedFiles != nil || s.TestFiles != nil }

// Split is the vertices of one replicate, in rising order.
type Split struct {
	Source string // the file of the seeds, for messages
	Seeds  []int
	Test   []int // nil if all other vertices are scored
}

// ReadSplits reads the splits of a graph in which the target is sought.
func (g *Labelled) ReadSplits(s Splits, target string) ([]Split, error) {
	s.SeedFiles, s.TestFiles = slices.Clone(s.SeedFiles), slices.Clone(s.TestFiles) // locate changes them
	if err := locate(&s); err != nil {
		return nil, err
	}
	switch archive, _, isArchive := strings.Cut(g.labelPath, ".npz"); {
	case s.SeedFiles != nil:
	case s.TestFiles != nil:
		return nil, errors.New("`test_files` needs `seed_files`; give both")
	case !isArchive:
		return nil, errors.New("`splits`: these labels come with none, as they are not in a .npz archive with train_masks and test_masks; give `seed_files` and `test_files`")
	default:
		s.SeedFiles = []string{archive + ".npz#train_masks"}
		s.TestFiles = []string{archive + ".npz#test_masks"}
	}
	var splits []Split
	for _, path := range s.SeedFiles {
		subsets, err := g.readSubsets(path, graphio.SeedOptions{Target: target, Strict: true})
		if err != nil {
			return nil, fmt.Errorf("`seed_files`: %w", err)
		}
		for _, seeds := range subsets {
			splits = append(splits, Split{Source: path, Seeds: seeds})
		}
	}
	var tests [][]int
	for _, path := range s.TestFiles {
		subsets, err := g.readSubsets(path, graphio.SeedOptions{Target: target, Strict: true, Column: "none"})
		if err != nil {
			return nil, fmt.Errorf("`test_files`: %w", err)
		}
		tests = append(tests, subsets...)
	}
	if len(tests) > 1 && len(tests) != len(splits) {
		return nil, fmt.Errorf("`test_files` gives %d test sets for %s of seeds; give one for each, or one for all", len(tests), words.Count(len(splits), "set"))
	}
	for i := range splits {
		if tests != nil {
			splits[i].Test = tests[i%len(tests)]
		}
		if err := g.checkSplit(splits[i]); err != nil {
			return nil, fmt.Errorf("split %d, from %s: %w", i, splits[i].Source, err)
		}
	}
	return splits, nil
}

func (g *Labelled) checkSplit(s Split) error {
	for _, v := range s.Seeds {
		if g.Labels[v] == "" {
			return fmt.Errorf("the seed %q has no label; add it to `labels`, or remove it", g.Names[v])
		} else if _, tested := slices.BinarySearch(s.Test, v); tested {
			return fmt.Errorf("the vertex %q is both a seed and in the test set; remove it from one", g.Names[v])
		}
	}
	return nil
}

// readSubsets returns the vertices of each mask in a file, or else those that it lists.
func (g *Labelled) readSubsets(path string, options graphio.SeedOptions) ([][]int, error) {
	if isStandardInput(path) {
		return nil, errors.New("standard input cannot be used here; save it as a file")
	}
	if masks, err := readMasks(path, g.Names); err != nil || masks != nil {
		return masks, err
	}
	list, err := graphio.ReadList(path)
	if err != nil {
		return nil, err
	}
	listed, target, err := g.Seeds(list, options)
	if err != nil {
		return nil, err
	}
	// A plain list reads as if all were in the target, so only other files have labels to compare.
	hasLabels := slices.ContainsFunc(listed, func(s graphio.Seed) bool { return s.Label != target })
	var vertices []int
	for _, s := range listed {
		if label := g.Labels[s.Vertex]; hasLabels && label != "" && (s.Label == target) != (label == options.Target) {
			return nil, fmt.Errorf("%s: the label of %q contradicts its label %q in `labels`; make them agree", path, g.Names[s.Vertex], label)
		}
		vertices = append(vertices, s.Vertex)
	}
	slices.Sort(vertices)
	return [][]int{vertices}, nil
}
