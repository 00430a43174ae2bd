package graphio

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/vertexnom/vertexnom/internal/input/layout"
	"github.com/vertexnom/vertexnom/internal/input/reduce"
	"github.com/vertexnom/vertexnom/internal/text/rowio"
)

// ReadLayers reads a network of several layers, whose vertices are joined by name. Each
// file is a layer, named after the file. [Options.LayerColumn] divides a file further, and
// so do weightColumns, each of which is a layer in which 0 or nothing is no edge.
//
// Of several files, one that lacks a column or an attribute that the options name, or has
// no weights for the threshold, is read without that option, and [Network.Notes] says so.
// It is an error if an option fits no file. If one layer results, n.Layers is nil.
func ReadLayers(paths []string, opt Options, weightColumns ...string) (*Network, error) {
	return ReadMatched(paths, opt, weightColumns, nil)
}

// ReadMatched is [ReadLayers], but calls match when the vertices are known and n.Graph is still nil. The
// tables that match reads can add vertices without a second graph being built. If match fails, its
// error comes with the network.
func ReadMatched(paths []string, opt Options, weightColumns []string, match func(n *Network) error) (*Network, error) {
	if err := cmp.Or(checkPaths(paths), checkWeightColumns(opt, weightColumns)); err != nil {
		return nil, err
	}
	var files []*source
	misfits := map[[2]string]int{}
	for i, name := range fileNames(paths) {
		in, err := rowio.Open(paths[i], opt.sheet())
		if err != nil {
			return nil, err
		}
		stated := opt.stated(weightColumns)
		var skipped []layout.Misfit
		if len(paths) > 1 {
			stated.Misfits = &skipped
		}
		f, err := readSource(in, opt, stated, maxOrder)
		if err != nil {
			return nil, err
		}
		for _, m := range skipped {
			option := [2]string{m.Key, m.Column}
			misfits[option]++
			if misfits[option] == len(paths) {
				return nil, fmt.Errorf("`%s` fits none of the %d files: %w", m.Key, len(paths), m.Err)
			}
			in.Notef(0, "`%s`%s does not fit this file, so it applies only to the others", m.Key, optional(" ", m.Column))
		}
		for k := 0; len(paths) > 1 && k < len(f.parts); k++ {
			f.parts[k].Name = reduce.JoinNames(name, f.parts[k].Name)
		}
		files = append(files, f)
	}
	return assemble(files, match)
}

func checkPaths(paths []string) error {
	if len(paths) == 0 || len(paths) > reduce.MaxLayers {
		return fmt.Errorf("`layers` has %d files; give from 1 to %d", len(paths), reduce.MaxLayers)
	}
	infos := make([]fs.FileInfo, len(paths))
	for i, path := range paths {
		infos[i], _ = os.Stat(path) // reading reports any fault
		for j, other := range paths[:i] {
			if path == other || infos[i] != nil && infos[j] != nil && os.SameFile(infos[i], infos[j]) {
				return fmt.Errorf("`layers` has the same file twice, as %q and %q; give each once", other, path)
			}
		}
	}
	return nil
}

func checkWeightColumns(opt Options, names []string) error {
	if len(names) > 0 && opt.WeightColumn != "" {
		return errors.New("give only one of `weight_column` and `weight_columns`")
	}
	for i, name := range names {
		if name == "" || strings.EqualFold(name, "none") {
			return fmt.Errorf("`weight_columns` has %q among its columns; leave it out", name)
		} else if slices.Contains(names[:i], name) {
			return fmt.Errorf("`weight_columns` has %q twice; give each column once", name)
		}
	}
	return nil
}

// fileNames names each file by its stem or its sheet. Where two agree, it takes
// the whole name of the file if that tells them apart, or else adds the folder.
func fileNames(paths []string) []string {
	paths = rowio.Map(paths, func(path string) string { return rowio.SplitPath(path).Name() })
	stems := rowio.Map(paths, stem)
	inFolder := rowio.Map(paths, func(path string) string { return filepath.Base(filepath.Dir(path)) + "/" + stem(path) })
	bases := rowio.Map(paths, filepath.Base)
	names := slices.Clone(stems)
	for i := range names {
		for _, choice := range [][]string{stems, bases, inFolder} {
			if slices.Index(choice, choice[i]) == i && !slices.Contains(choice[i+1:], choice[i]) {
				names[i] = choice[i]
				break
			}
		}
	}
	return names
}

func stem(path string) string {
	if path == "-" {
		return "standard input"
	}
	base := strings.TrimSuffix(filepath.Base(path), ".gz")
	if _, sheet, ok := strings.Cut(filepath.Ext(base), "#"); ok && sheet != "" {
		return sheet
	}
	return cmp.Or(strings.TrimSuffix(base, filepath.Ext(base)), base)
}
