package study

import (
	"cmp"
	"path/filepath"
	"strings"

	"github.com/vertexnom/vertexnom/internal/study/datasets"
	"github.com/vertexnom/vertexnom/internal/text/rowio"
)

// Rest returns the name of the class of all that positives leave out.
func Rest(positives string) string { return "not " + positives }

// ListName returns what to call the target of a plain list: the stem of its file's name.
func ListName(path string) string {
	stem, _, _ := strings.Cut(filepath.Base(rowio.SplitPath(path).File), ".")
	return cmp.Or(strings.Trim(stem, "-"), "the target")
}

// readPositives labels the members of a list, or of the target's set.
func (d Data) readPositives(c datasets.Contents, target string) ([]string, error) {
	set, err := d.readSet(c, target)
	labels := make([]string, len(c.Network.Names))
	for _, v := range set.Members {
		labels[v] = set.Name
	}
	return labels, err
}

// fillRest returns the only class of the labels, and gives the unlabelled vertices its
// [Rest]. If there are several, it changes nothing and returns "".
func fillRest(labels []string) (positives string) {
	for _, label := range labels {
		if label != "" && positives != "" && label != positives {
			return ""
		}
		positives = cmp.Or(positives, label)
	}
	for v, label := range labels {
		if label == "" && positives != "" {
			labels[v] = Rest(positives)
		}
	}
	return positives
}
