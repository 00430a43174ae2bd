package rowio

import (
	"archive/zip"
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
)

// sparseParts are the arrays that make up a sparse matrix. They may share a prefix,
// as adj_data and adj_shape do.
var sparseParts = []string{"format", "shape", "data", "indices", "indptr", "row", "col", "coords", "offsets", "_is_array"}

// arrays are the files of a .npz archive, by their names.
type arrays map[string]*zip.File

// openArrays reads one array or sparse matrix of a .npz archive.
func openArrays(in *Input, archive *zip.Reader, sheet Sheet) error {
	files := arrays{}
	prefixes := map[string]string{}
	var names []string
	for _, f := range archive.File {
		if name, ok := strings.CutSuffix(f.Name, ".npy"); ok {
			files[name] = f
			names = append(names, name)
		}
	}
	for _, name := range slices.Clone(names) {
		if prefix, ok := strings.CutSuffix(name, "shape"); ok && files[prefix+"data"] != nil {
			matrix := cmp.Or(strings.TrimRight(prefix, "_."), "matrix")
			prefixes[matrix] = prefix
			names = append(slices.DeleteFunc(names, func(name string) bool {
				part, ok := strings.CutPrefix(name, prefix)
				return ok && slices.Contains(sparseParts, part)
			}), matrix)
		}
	}
	name, err := sheet.choose(in, "array", names, names)
	if err != nil {
		return err
	}
	var a *Array
	if prefix, ok := prefixes[name]; ok {
		a, err = files.readSparse(prefix)
	} else {
		a, err = files.read(name)
	}
	if err == nil {
		in.setArray(a)
	}
	return err
}

func (files arrays) read(name string) (*Array, error) {
	if files[name] == nil {
		return nil, fmt.Errorf("the archive has no array %s; save it again", Show(name))
	}
	r, err := files[name].Open()
	if err != nil {
		return nil, err
	}
	defer r.Close() //nolint:errcheck // only read
	a, err := readArray(r, int64(files[name].UncompressedSize64))
	if err != nil {
		return nil, fmt.Errorf("%s: %w", Show(name), err)
	}
	return a, nil
}

var errSparse = errors.New("the arrays of the sparse matrix do not fit together; save it again with scipy.sparse.save_npz")

// readSparse reads a matrix in SciPy's CSR, CSC or COO format.
func (files arrays) readSparse(prefix string) (*Array, error) {
	layout := "csr"
	if files[prefix+"format"] != nil {
		a, err := files.read(prefix + "format")
		if err != nil || a.Rows == 0 {
			return nil, cmp.Or(err, errSparse)
		}
		layout = a.text(0)
	}
	indices := map[string][]string{"csr": {"indptr", "indices"}, "csc": {"indptr", "indices"}, "coo": {"row", "col"}}[layout]
	if indices == nil {
		return nil, fmt.Errorf("the sparse format %s is not supported; save the matrix after tocsr()", Show(layout))
	}
	var parts []*Array
	for _, name := range append(indices, "data", "shape") {
		a, err := files.read(prefix + name)
		if err != nil || a.number == nil || a.Columns != 1 {
			return nil, cmp.Or(err, errSparse)
		}
		parts = append(parts, a)
	}
	major := parts[0]
	minor := parts[1]
	data := parts[2]
	shape := parts[3]
	if shape.Rows != 2 || minor.Rows != data.Rows || layout == "coo" && major.Rows != data.Rows {
		return nil, errSparse
	}
	a := &Array{Rows: shape.index(0), Columns: shape.index(1), Sparse: true}
	if layout != "coo" && !major.pointsInto(data.Rows, map[string]int{"csr": a.Rows, "csc": a.Columns}[layout]) {
		return nil, errSparse
	}
	a.Entries = func(visit func(i, j int, x float64) error) error {
		line := 0
		for k := range data.Rows {
			if layout == "coo" {
				line = major.index(k)
			}
			for layout != "coo" && line+1 < major.Rows && major.index(line+1) <= k {
				line++
			}
			i := line
			j := minor.index(k)
			if layout == "csc" {
				i, j = j, i
			}
			if i >= a.Rows || j >= a.Columns {
				return errSparse
			} else if x := data.number(k); x == 0 {
				continue
			} else if err := visit(i, j, x); err != nil {
				return err
			}
		}
		return nil
	}
	return a, nil
}

// pointsInto reports whether a is the indptr of so many values in so many rows: it rises from 0 to the last.
func (a *Array) pointsInto(values, rows int) bool {
	for k := 1; k < a.Rows; k++ {
		if a.index(k) < a.index(k-1) {
			return false
		}
	}
	return a.Rows == rows+1 && a.index(0) == 0 && a.index(rows) == values
}

// index returns value k as a size or a position. One that is neither is beyond every limit.
func (a *Array) index(k int) int {
	if x := a.number(k); x >= 0 && x < math.MaxInt32 {
		return int(x)
	}
	return math.MaxInt32
}
