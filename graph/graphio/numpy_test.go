package graphio

import (
	"encoding/binary"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// npy writes an array by hand, as numpy.lib.format describes version 1.0.
func npy(descr, shape string, values any) string {
	header := fmt.Sprintf("{'descr': '%s', 'fortran_order': False, 'shape': (%s), }", descr, shape)
	header = fmt.Sprintf("%-117s\n", header)
	var order binary.ByteOrder = binary.LittleEndian
	if descr[0] == '>' {
		order = binary.BigEndian
	}
	data, _ := binary.Append(nil, order, values)
	return "\x93NUMPY\x01\x00" + string(rune(len(header))) + "\x00" + header + string(data)
}

func vector(values ...int32) string { return npy("<i4", fmt.Sprint(len(values), ","), values) }

// sparseParts are what scipy.sparse.save_npz writes for a matrix of 3 by 3 with the entries 5 and 7.
func sparseParts(layout string, major, minor string) map[string]string {
	names := [2]string{"indptr.npy", "indices.npy"}
	if layout == "coo" {
		names = [2]string{"row.npy", "col.npy"}
	}
	return map[string]string{"format.npy": npy("|S3", "", []byte(layout)), "shape.npy": vector(3, 3), "data.npy": vector(5, 7), names[0]: major, names[1]: minor}
}

var edgeArray = npy("<i8", "4, 2", []int64{0, 1, 1, 2, 2, 1, 1, 0})

func TestArrays(t *testing.T) {
	const path = "0~1 1~2"
	for name, c := range map[string]struct{ file, want string }{
		"edges":         {edgeArray, path},
		"edge index":    {npy(">u2", "2, 4", []uint16{0, 1, 2, 1, 1, 2, 1, 0}), path},
		"Fortran order": {strings.Replace(npy("<f4", "4, 2", []float32{0, 1, 2, 1, 1, 2, 1, 0}), "False, 'shape': (4, 2), }", "True, 'shape': (4, 2), } ", 1), path},
		"long ids":      {npy("<u8", "1, 2", []uint64{1<<63 + 1, 2}), "2~9223372036854775809"},
		"text":          {npy("<U2", "1, 2", []rune("é\x00bc")), "bc~é"},
		"half floats":   {npy("<f2", "1, 2", []uint16{0x3c00, 0x4200}), "1~3"},
		"matrix":        {npy("|b1", "4, 4", []byte{1: 1, 6: 1, 15: 0}), path + " 3"},
		"archive":       {newArchive(t, map[string]string{"edges.npy": edgeArray, "y.npy": vector(1)}), path},

		"no last comma": {strings.Replace(edgeArray, "), }", ")}  ", 1), path},

		"bytes left over": {edgeArray + "\x00", "error: left over"},
		"short indptr":    {newArchive(t, sparseParts("csr", vector(0, 1), vector(1, 2))), "error: do not fit together"},
		"pickle":          {npy("|O", "1,", []byte("\x80\x04")), "error: pickled objects"},
		"huge":            {npy("<i8", "9000000000, 2", []int64{1, 2}), "error: cut off"},
		"cut off":         {edgeArray[:len(edgeArray)-1], "error: cut off"},
		"ambiguous":       {npy("|u1", "2, 2", []byte{0, 1, 1, 0}), "error: several ways"},
		"cube":            {npy("|u1", "1, 1, 1", []byte{0}), "error: 3 dimensions"},
		"outside":         {newArchive(t, sparseParts("coo", vector(0, 1), vector(1, 3))), "error: do not fit together"},
		"diagonals":       {newArchive(t, sparseParts("dia", "", "")), "error: tocsr()"},
	} {
		t.Run(name, func(t *testing.T) {
			n, err := Read(strings.NewReader(c.file), "g", Options{})
			var got []string
			if err == nil {
				got = strings.Fields(sketch(n))
			}
			compare(t, got, err, c.want)
		})
	}
}

func TestSparseLayoutsAgree(t *testing.T) {
	for _, parts := range []map[string]string{
		sparseParts("coo", vector(0, 1), vector(1, 2)),
		sparseParts("csr", vector(0, 1, 2, 2), vector(1, 2)),
		sparseParts("csc", vector(0, 0, 1, 2), vector(0, 1)),
	} {
		compare(t, arcsOf(mustRead(t, newArchive(t, parts), Options{Directed: true})), nil, "0>1=5 1>2=7")
	}
}

// The edges mention the vertices in another order than their numbers, and not the last.
func TestArraysGoToTheVerticesByNumber(t *testing.T) {
	path := save(t, newArchive(t, map[string]string{
		"edges.npy":         npy("|u1", "1, 2", []byte{1, 0}),
		"node_labels.npy":   vector(7, 8, 8),
		"node_features.npy": npy("<f8", "3, 1", []float64{0.5, 1.5, 2.5}),
		"one_hot.npy":       npy("|u1", "4, 2", []byte{1, 0, 0, 1, 0, 1, 0, 1}),
	}))
	n, err := ReadFile(path, Options{})
	if err != nil {
		t.Fatal(err)
	}
	labels, err := n.ReadLabels(path, LabelOptions{})
	if err != nil || n.ReadAttributes(path, nil) != nil {
		t.Fatal(err)
	}
	for v := range labels {
		_, values := n.Attributes.Of(v)
		labels[v] = fmt.Sprint(n.Names[v], "=", labels[v], values)
	}
	if column := n.LabelColumn(); column != "" {
		t.Errorf("the labels are said to come from the column %q, which the attributes have too", column)
	}
	compare(t, labels, nil, "1=8[1.5] 0=7[0.5] 2=8[2.5]")
	_, err = n.ReadLabels(path+"#one_hot", LabelOptions{})
	wantError(t, err, "one label for each vertex")
}

// The counts were made with NumPy.
func TestRealArchives(t *testing.T) {
	root := os.Getenv("RUNEXP_DATA")
	if root == "" {
		t.Skip("RUNEXP_DATA is not set")
	}
	for name, want := range map[string][3]int{"minesweeper": {10000, 39402, 7}, "tolokers": {11758, 519000, 10}} {
		path := filepath.Join(root, "heterophilous", name+".npz")
		n, err := ReadFile(path, Options{})
		if err == nil {
			err = n.ReadAttributes(path, nil)
		}
		if err != nil {
			t.Fatal(err)
		} else if got := [3]int{n.Graph.Order(), n.Graph.Size(), len(n.Attributes.Columns())}; got != want {
			t.Errorf("%s has the vertices, edges and features %v, want %v", name, got, want)
		}
	}
}

func FuzzArray(f *testing.F) {
	f.Add(edgeArray)
	f.Add(npy("<U1", "1, 2", []rune("ab")))
	f.Add(npy(">f2", "4, 4", make([]uint16, 16)))
	f.Fuzz(func(t *testing.T, file string) { checkGraph(t, file, "") })
}

func FuzzSparseArchive(f *testing.F) {
	f.Add("csr", vector(0, 1, 2, 2), vector(1, 2), vector(3, 3))
	f.Add("coo", vector(0, 1), vector(1, 2), vector(3, 3))
	f.Fuzz(func(t *testing.T, layout, major, minor, shape string) {
		parts := sparseParts(layout, major, minor)
		parts["shape.npy"] = shape
		checkGraph(t, newArchive(t, parts), "")
	})
}
