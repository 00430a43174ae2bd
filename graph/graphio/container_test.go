package graphio

import (
	"archive/zip"
	"bytes"
	"io"
	"strings"
	"testing"

	"github.com/parquet-go/parquet-go"
	"github.com/xuri/excelize/v2"
)

type sheet struct {
	name string
	rows [][]any
}

func newWorkbook(t testing.TB, sheets ...sheet) string {
	t.Helper()
	book := excelize.NewFile() // its first sheet stays empty
	for _, s := range sheets {
		_, err := book.NewSheet(s.name)
		for i := 0; i < len(s.rows) && err == nil; i++ {
			cell, _ := excelize.CoordinatesToCellName(2, i+2)
			err = book.SetSheetRow(s.name, cell, &s.rows[i])
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	data, err := book.WriteToBuffer()
	if err != nil {
		t.Fatal(err)
	}
	return data.String()
}

func newParquet[T any](t testing.TB, rows ...T) string {
	t.Helper()
	var data bytes.Buffer
	if err := parquet.Write(&data, rows); err != nil {
		t.Fatal(err)
	}
	return data.String()
}

func newZip(t *testing.T, name string, content io.Reader) string {
	t.Helper()
	var data bytes.Buffer
	archive := zip.NewWriter(&data)
	part, err := archive.Create(name)
	if err == nil {
		_, err = io.Copy(part, content)
	}
	if err != nil || archive.Close() != nil {
		t.Fatal(err)
	}
	return data.String()
}

var (
	edgeSheet = sheet{"My edges", [][]any{{"Who knows whom"}, {}, {"From", "To", "Weight"}, {"a", "b", 0.5}, {" b ", "c"}, {"c", 100000000000001, 0}}}
	seedSheet = sheet{"Known", [][]any{{"name", "group"}, {"a", "x"}, {"c", "y"}, {"b"}}}
)

func TestWorkbooks(t *testing.T) {
	const want = pathABC + " 100000000000001"
	path := save(t, newWorkbook(t, seedSheet, edgeSheet))
	n, err := ReadFile(path, Options{})
	if err != nil || sketch(n) != want {
		t.Fatalf("got %v and the error %v", n, err)
	}
	if seeds, err := n.ReadSeeds(path+"#known", "x"); err != nil || len(seeds) != 2 {
		t.Errorf("got the seeds %v and the error %v", seeds, err)
	}
	_, err = n.ReadSeeds(path, "x")
	wantError(t, err, "several sheets have rows; put #NAME")
	_, err = ReadFile(path, Options{Sheet: "edges"})
	wantError(t, err, `did you mean "My edges"`)

	matrix := newWorkbook(t, sheet{"m", [][]any{{nil, "a", "b", "c"}, {"a", nil, 1}, {"b", 1, nil, 1}, {"c"}}})
	if got := sketch(mustRead(t, matrix, Options{})); got != pathABC {
		t.Errorf("a matrix with empty cells gives %s", got)
	}
	_, err = Read(strings.NewReader(newWorkbook(t, sheet{"s", [][]any{{"pre", "post"}, {"7.2057594E+17", 1}}})), "g", Options{})
	wantError(t, err, "has been rounded")
}

type synapses struct {
	Flag   bool     `parquet:"proofread"`
	Pre    uint64   `parquet:"pre_id"`
	Post   float64  `parquet:"post_id"`
	Places []int32  `parquet:"places,list"`
	Count  *float32 `parquet:"syn_count"`
}

func TestParquet(t *testing.T) {
	table := newParquet(t, synapses{Pre: 1<<63 + 1, Post: 2, Places: []int32{1, 2}, Count: new(float32(5))}, synapses{Pre: 2, Post: 3})
	n := mustRead(t, table, Options{Threshold: 2})
	if got := sketch(n); got != "2~9223372036854775809 3" {
		t.Errorf("got %s", got)
	}
	type known struct {
		Who  int64
		Case bool
	}
	if seeds, err := n.ReadSeeds(save(t, newParquet(t, known{2, true}, known{3, false})), "1"); err != nil || len(seeds) != 2 || seeds[0].Label != "1" {
		t.Errorf("got the seeds %v and the error %v", seeds, err)
	}
	_, err := Read(strings.NewReader(table[:len(table)-9]), "g", Options{})
	wantError(t, err, "damaged or cut off")
}

func TestArchivesAreHeldToTheLimits(t *testing.T) {
	var bomb bytes.Buffer
	archive := zip.NewWriter(&bomb)
	if _, err := archive.CreateRaw(&zip.FileHeader{Name: "xl/workbook.xml", UncompressedSize64: 1 << 30}); err != nil || archive.Close() != nil {
		t.Fatal(err)
	}
	for want, file := range map[string]string{
		"500 times its size":    bomb.String(),
		"limit of 16 MiB":       newZip(t, "xl/workbook.xml", io.LimitReader(endless(' '), 17<<20)),
		"nested deeper":         newZip(t, "xl/workbook.xml", strings.NewReader(strings.Repeat("<a>", 200))),
		"it is cut off":         newZip(t, "xl/workbook.xml", strings.NewReader("<a><b/>")),
		"NumPy file is damaged": newZip(t, "indptr.npy", strings.NewReader("")),
		"unpack it first":       newZip(t, "edges.csv", strings.NewReader("a,b\n")),
	} {
		_, err := Read(strings.NewReader(file), "g", Options{})
		wantError(t, err, want)
	}
}

func FuzzContainer(f *testing.F) {
	f.Add(newWorkbook(f, edgeSheet))
	f.Add(newParquet(f, synapses{Pre: 1, Post: 2, Places: []int32{1}}, synapses{Pre: 2, Post: 3}))
	f.Fuzz(func(t *testing.T, file string) { checkGraph(t, file, "") })
}
