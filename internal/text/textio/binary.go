package textio

import (
	"bytes"
	"errors"
	"slices"
)

// binaries are the formats that get mistaken for text, by how they start.
var binaries = []struct {
	what   string
	magics []string
}{
	{"a zip archive or a workbook; unpack it, or give it as it is and not gzipped", []string{"PK\x03\x04"}},
	{"Parquet; give it as it is and not gzipped", []string{"PAR1\x15"}},
	{"an old (.xls) or encrypted Excel workbook; save it as .xlsx or CSV", []string{"\xd0\xcf\x11\xe0"}},
	{"a NumPy array; give it as it is and not gzipped", []string{"\x93NUMPY"}},
	{"HDF5, as are .h5ad and .loom files; save the graph as Matrix Market or CSV", []string{"\x89HDF"}},
	{"a MATLAB .mat file; save the matrix as Matrix Market or CSV", []string{"MATLAB 5.0 MAT", "MATLAB 7.3 MAT"}},
	{"a Python pickle; save the graph as GraphML or CSV", []string{"\x80\x02", "\x80\x03", "\x80\x04\x95", "\x80\x05\x95"}},
	{"an R .rds file; save the table with write.csv", []string{"X\n\x00\x00\x00"}},
	{"an R .RData file; save the table with write.csv", []string{"RDX2\n", "RDX3\n"}},
	{"Arrow or Feather; save the table as Parquet or CSV", []string{"ARROW1", "FEA1\x00"}},
	{"an SQLite database; export the table as CSV", []string{"SQLite format 3"}},
	{"a graph-tool .gt file; save it as GraphML", []string{"\xe2\x9b\xbe gt"}},
	{"a PDF document; save the table as CSV", []string{"%PDF-"}},
	{"a 7-Zip archive; unpack it first", []string{"7z\xbc\xaf"}},
	{"a RAR archive; unpack it first", []string{"Rar!\x1a"}},
	{"compressed with bzip2; decompress it first", []string{"BZh91AY&SY", "BZh61AY&SY"}},
	{"compressed with xz; decompress it first", []string{"\xfd7zXZ"}},
	{"compressed with zstd; decompress it first", []string{"\x28\xb5\x2f\xfd"}},
	{"gzipped twice; decompress it first", []string{"\x1f\x8b"}},
}

func refuseBinary(start []byte) error {
	for _, b := range binaries {
		if slices.ContainsFunc(b.magics, func(magic string) bool { return bytes.HasPrefix(start, []byte(magic)) }) {
			return errors.New("the file is " + b.what)
		}
	}
	return nil
}
