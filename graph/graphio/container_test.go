package graphio

import (
	"archive/zip"
	"bytes"
	"errors"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/fstest"
	"time"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/compress/uncompressed"
	metadata "github.com/parquet-go/parquet-go/format"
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

func newArchive(t testing.TB, parts map[string]string) string {
	t.Helper()
	var data bytes.Buffer
	archive := zip.NewWriter(&data)
	for _, name := range slices.Sorted(maps.Keys(parts)) {
		part, err := archive.CreateHeader(&zip.FileHeader{Name: name})
		if err == nil {
			_, err = io.WriteString(part, parts[name])
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	if err := archive.Close(); err != nil {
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

func TestAChartSheetIsNotTakenForATable(t *testing.T) {
	book, err := excelize.OpenReader(strings.NewReader(newWorkbook(t, seedSheet, edgeSheet)))
	if err != nil {
		t.Fatal(err)
	}
	chart := &excelize.Chart{Type: excelize.Col, Series: []excelize.ChartSeries{{Values: "Known!$B$2:$B$3"}}}
	if err := book.AddChartSheet("Plot", chart); err != nil {
		t.Fatal(err)
	}
	data, _ := book.WriteToBuffer()
	if got := sketch(mustRead(t, data.String(), Options{Sheet: "My edges"})); !strings.HasPrefix(got, pathABC) {
		t.Errorf("got %s", got)
	}
	if n, err := Read(data, "g", Options{Sheet: "Plot"}); err == nil {
		t.Errorf("the chart gave %s", sketch(n))
	}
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

// editWorkbook makes a workbook of one sheet, whose rows start at B2, and lets edit change it.
func editWorkbook(t testing.TB, rows [][]any, edit func(book *excelize.File) error) string {
	t.Helper()
	book, err := excelize.OpenReader(strings.NewReader(newWorkbook(t, sheet{"s", rows})))
	if err == nil {
		err = edit(book)
	}
	var data bytes.Buffer
	if err != nil || book.Write(&data) != nil {
		t.Fatal(err)
	}
	return data.String()
}

func TestWhatASpreadsheetShowsIsRead(t *testing.T) {
	day := time.Date(2021, 9, 2, 0, 0, 0, 0, time.UTC)
	path := [][]any{{"from", "to"}, {"b", "a"}, {"b", "c"}}
	for _, c := range []struct {
		name, want, note string
		rows             [][]any
		edit             func(*excelize.File) error
	}{
		{name: "dates are no weights", want: pathABC, note: "no weights", rows: [][]any{{"a", "b", day}, {"b", "c", day}}},
		{name: "a date among names", want: "2021-09-02~a", note: "is a date", rows: [][]any{{"from", "to"}, {"a", day}}},
		{name: "merged", want: pathABC, rows: path, edit: func(b *excelize.File) error { return b.MergeCell("s", "B3", "B4") }},
		{name: "stray cell", want: pathABC, note: "far to the right", rows: path, edit: func(b *excelize.File) error { return b.SetCellStr("s", "XFD3", "x") }},
		{name: "formula", want: "a~b", note: "a formula has no stored value", rows: [][]any{{"from", "to"}, {"a", "b"}, {"b"}},
			edit: func(b *excelize.File) error { return b.SetCellFormula("s", "C4", "B3") }},
		{name: "hidden sheet", want: pathABC, rows: path, edit: func(b *excelize.File) error {
			_, err := b.NewSheet("edges")
			return errors.Join(err, b.SetSheetRow("edges", "A1", &[]any{"x", "y"}), b.SetSheetVisible("edges", false))
		}},
	} {
		t.Run(c.name, func(t *testing.T) {
			book := newWorkbook(t, sheet{"s", c.rows})
			if c.edit != nil {
				book = editWorkbook(t, c.rows, c.edit)
			}
			n := mustRead(t, book, Options{})
			compare(t, []string{sketch(n)}, nil, c.want)
			wantNote(t, n, c.note)
		})
	}
}

func TestParquetTypesAreSpelledAsInCSV(t *testing.T) {
	type row struct {
		From [16]byte `parquet:"from,uuid"`
		To   int64    `parquet:"to,decimal(2:18)"`
		Hash []byte   `parquet:"hash"`
	}
	file := newParquet(t, row{[16]byte{0: 0xab, 15: 1}, 432100, []byte{0xff, 0}})
	for columns, want := range map[[2]string]string{{}: "4321~ab000000-0000-0000-0000-000000000001", {"to", "hash"}: "4321~ff00"} {
		compare(t, []string{sketch(mustRead(t, file, Options{EdgeColumns: columns}))}, nil, want)
	}
}

func TestTheIndexOfPandasComesFirst(t *testing.T) {
	type row struct {
		A     int32  `parquet:"a"`
		B     int32  `parquet:"b"`
		C     int32  `parquet:"c"`
		Index string `parquet:"__index_level_0__"`
	}
	var file bytes.Buffer
	rows := []row{{0, 1, 0, "a"}, {1, 0, 1, "b"}, {0, 1, 0, "c"}}
	if err := parquet.Write(&file, rows, parquet.KeyValueMetadata("pandas", `{"index_columns": ["__index_level_0__"]}`)); err != nil {
		t.Fatal(err)
	}
	compare(t, []string{sketch(mustRead(t, file.String(), Options{}))}, nil, pathABC)
}

func TestAFolderOfParquetFilesIsOneTable(t *testing.T) {
	type edge struct{ Source, Target string }
	dir := t.TempDir()
	err := os.CopyFS(dir, fstest.MapFS{
		"_SUCCESS":                 {},
		"year=2023/part-0.parquet": {Data: []byte(newParquet[edge](t))},
		"year=2023/part-1.parquet": {Data: []byte(newParquet(t, edge{"a", "b"}))},
		"year=2024/part-0.parquet": {Data: []byte(newParquet(t, edge{"b", "c"}))},
	})
	n, other := ReadFile(dir, Options{})
	if err := errors.Join(err, other); err != nil || sketch(n) != pathABC {
		t.Fatalf("got %v and the error %v", n, err)
	}
	if err := os.WriteFile(filepath.Join(dir, "z.parquet"), []byte(newParquet(t, synapses{})), 0o600); err != nil {
		t.Fatal(err)
	}
	_, err = ReadFile(dir, Options{})
	wantError(t, err, `"z.parquet" in the folder: its columns differ`)
}

// lzo claims a codec that the library lacks.
type lzo struct{ uncompressed.Codec }

func (*lzo) CompressionCodec() metadata.CompressionCodec { return metadata.LZO }

func TestAMissingCodecIsNamed(t *testing.T) {
	var file bytes.Buffer
	if err := parquet.Write(&file, []synapses{{}}, parquet.Compression(new(lzo))); err != nil {
		t.Fatal(err)
	}
	_, err := Read(&file, "g", Options{})
	wantError(t, err, "compressed with LZO")
}

func TestArchivesAreHeldToTheLimits(t *testing.T) {
	var bomb bytes.Buffer
	archive := zip.NewWriter(&bomb)
	if _, err := archive.CreateRaw(&zip.FileHeader{Name: "xl/workbook.xml", UncompressedSize64: 1 << 30}); err != nil || archive.Close() != nil {
		t.Fatal(err)
	}
	with := func(name, content string) string { return newArchive(t, map[string]string{name: content}) }
	for want, file := range map[string]string{
		"500 times its size":    bomb.String(),
		"workbook is damaged":   with("xl/workbook.xml", "<a><b/>"),
		"NumPy file is damaged": with("indptr.npy", ""),
		"unpack it first":       with("edges.csv", "a,b\n"),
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

// FuzzWorksheet varies the XML of a workbook, which the checksums of a zip file hide from FuzzContainer.
func FuzzWorksheet(f *testing.F) {
	f.Add(`<worksheet><sheetData><row r="1"><c r="A1" t="s"><v>0</v></c><c t="inlineStr"><is><t>b</t></is></c><c s="0"><v>44260</v></c></row>`+
		`<row><c r="B2"><f>A1</f></c><c r="XFD2" t="b"><v>1</v></c></row></sheetData><mergeCell ref="A1:A2"/></worksheet>`,
		`<sst><si><r><t>a_x000D_</t></r></si></sst>`, `<styleSheet><numFmt numFmtId="164" formatCode="yy"/><cellXfs><xf numFmtId="164"/></cellXfs></styleSheet>`)
	f.Fuzz(func(t *testing.T, rows, texts, styles string) {
		checkGraph(t, newArchive(t, map[string]string{
			"xl/workbook.xml":            `<workbook><sheet name="s" id="1"/></workbook>`,
			"xl/_rels/workbook.xml.rels": `<Relationships><Relationship Id="1" Target="worksheets/sheet1.xml"/></Relationships>`,
			"xl/worksheets/sheet1.xml":   rows, "xl/sharedStrings.xml": texts, "xl/styles.xml": styles,
		}), "")
	})
}
