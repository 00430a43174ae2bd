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
	if err := cmp.Or(checkPaths(paths), checkWeightColumns(opt, weightColumns)); err != nil {
		return nil, err
	}
	var files []*source
	misfits := map[[2]string]int{}
	for i, name := range fileNames(paths) {
		r := reader{opt, weightColumns, len(paths) > 1, maxOrder}
		f, skipped, err := r.readFitting(paths[i])
		if err != nil {
			return nil, err
		}
		for _, m := range skipped {
			option := [2]string{m.key, m.column}
			if misfits[option]++; misfits[option] == len(paths) {
				return nil, fmt.Errorf("`%s` fits none of the %d files: %w", m.key, len(paths), m.error)
			}
			f.Notef(0, "`%s`%s does not fit this file, so it applies only to the others", m.key, optional(" ", m.column, ""))
		}
		if len(paths) > 1 {
			for _, p := range f.parts {
				p.name = layerName(name, p.name)
			}
		}
		files = append(files, f)
	}
	return assemble(files)
}

// misfit is the error of an option that names something which a file lacks.
type misfit struct {
	error
	key    string
	column string // which of the weight columns
}

func (m misfit) Unwrap() error { return m.error }

// misfit marks an error as one that leaving out an option would mend.
func (b *builder) misfit(key, column string, err error) error {
	if !b.oneOfSeveral {
		return err
	}
	b.unfit = cmp.Or(b.unfit, &misfit{err, key, column})
	return err
}

// readFitting reads a file, and again without each option that does not fit it.
func (r reader) readFitting(path string) (f *source, skipped []misfit, err error) {
	for {
		in, err := rowio.Open(path, r.opt.sheet())
		if err != nil {
			return nil, nil, err
		}
		f, err := r.read(in)
		m, ok := errors.AsType[misfit](err)
		if !ok {
			return f, skipped, err
		} else if isStream(path) {
			return nil, nil, fmt.Errorf("%w; to apply `%s` only to the other files, save this input as a file", m.error, m.key)
		}
		skipped = append(skipped, m)
		switch m.key {
		case "edge_columns":
			r.opt.EdgeColumns = [2]string{}
		case "weight_column":
			r.opt.WeightColumn = ""
		case "layer_column":
			r.opt.LayerColumn = ""
		case "name_attribute":
			r.opt.NameAttribute = ""
		case "threshold":
			r.opt.Threshold = 0
		default:
			r.weightColumns = rowio.Filter(r.weightColumns, func(name string) bool { return name != m.column })
		}
	}
}

// isStream reports whether path can be read only once.
func isStream(path string) bool {
	info, err := os.Stat(path)
	return path == "-" || err == nil && info.Mode()&(fs.ModeNamedPipe|fs.ModeDevice|fs.ModeSocket) != 0
}

func checkPaths(paths []string) error {
	if len(paths) == 0 || len(paths) > maxLayers {
		return fmt.Errorf("`layers` has %d files; give from 1 to %d", len(paths), maxLayers)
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
