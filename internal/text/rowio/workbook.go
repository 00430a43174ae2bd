package rowio

import (
	"archive/zip"
	"cmp"
	"fmt"
	"iter"
	"path"
	"regexp"
	"slices"
	"strconv"
	"time"
)

// workbook is what the sheets of an Excel file share. It is read straight from the
// archive, because libraries that stream a sheet hide its dates, formulas and merged
// cells, and unpack it into temporary files.
type workbook struct {
	*File
	archive *zip.Reader
	strings []string
	isDate  []bool // for each style
	epoch   time.Time
	// unevaluated says that a program wrote the file, and no spreadsheet has opened it since.
	unevaluated bool
}

func openWorkbook(in *Input, archive *zip.Reader, sheet Sheet) error {
	w := &workbook{File: in.File, archive: archive, epoch: time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC)}
	var names, visible []string
	targets, parts := map[string]string{}, map[string]string{}
	for e := range w.elements("workbook.xml.rels") {
		targets[e.Attribute("Id")] = "/" + path.Base(e.Attribute("Target"))
	}
	for e := range w.elements("workbook.xml") {
		isSet := func(name string) bool { set, _ := strconv.ParseBool(e.Attribute(name)); return set }
		switch name := e.Attribute("name"); {
		case e.Name == "sheet":
			names = append(names, name)
			parts[name] = targets[e.Attribute("id")]
			if state := e.Attribute("state"); state == "" || state == "visible" {
				visible = append(visible, name)
			}
		case isSet("date1904"):
			w.epoch = time.Date(1904, 1, 1, 0, 0, 0, 0, time.UTC)
		case isSet("fullCalcOnLoad"):
			w.unevaluated = true
		}
	}
	for e := range w.elements("sharedStrings.xml") {
		if e.Name == "si" {
			w.strings = append(w.strings, richText(e))
		}
	}
	w.readStyles()
	if len(visible) > 1 && sheet.Name == "" {
		visible = slices.DeleteFunc(visible, func(name string) bool { return w.isEmpty(parts[name]) })
	}
	name, err := sheet.choose(in, "sheet", names, visible)
	if err := cmp.Or(w.failure, err); err != nil {
		return err
	} else if parts[name] == "" || findPart(archive, parts[name]) == nil {
		return fmt.Errorf("the workbook lacks its sheet %s; save it again", Show(name))
	}
	in.rows = pull(in.File, func(yield func(Row) bool) error { return w.readSheet(parts[name], yield) })
	return nil
}

// elements yields those of a part, if the workbook has that part.
func (w *workbook) elements(part string) iter.Seq[Element] {
	return func(yield func(Element) bool) {
		f := findPart(w.archive, part)
		if f == nil || part == "" {
			return
		}
		r, err := f.Open()
		if err == nil {
			defer r.Close() //nolint:errcheck // only read
			file := &File{Name: "the workbook's part " + Show(f.Name)}
			NewXML(r, file).Descendants(yield)
			err = file.failure
		}
		w.Fail(0, err)
	}
}

func (w *workbook) isEmpty(part string) bool {
	for e := range w.elements(part) {
		if e.Name == "v" || e.Name == "is" {
			return false
		}
	}
	return true
}

var escapedRune = regexp.MustCompile(`_x[[:xdigit:]]{4}_`)

// richText joins the runs of a string, without their phonetic guides.
func richText(parent Element) string {
	var text []byte
	for e := range parent.Descendants {
		if e.Name == "rPh" {
			e.Text()
		} else if e.Name == "t" && len(text) <= MaxLine {
			text = append(text, e.padded()...)
		}
	}
	return escapedRune.ReplaceAllStringFunc(string(text), func(escape string) string {
		code, _ := strconv.ParseUint(escape[2:6], 16, 16)
		return string(rune(code))
	})
}

var (
	builtInDate = regexp.MustCompile(`^(1[4-9]|2[0-27-9]|3[0-6]|5[0-8])$`)
	// A format shows a date if it has a day, a year or an hour outside quotes and brackets.
	dateFormat = regexp.MustCompile(`(?i)^("[^"]*"|\[[^\]]*\]|[\\_*].|[^"\[\\_*])*([dyh]|mmm)`)
)

func (w *workbook) readStyles() {
	formats := map[string]string{}
	for e := range w.elements("styles.xml") {
		switch e.Name {
		case "numFmt":
			formats[e.Attribute("numFmtId")] = e.Attribute("formatCode")
		case "cellXfs":
			for style := range e.Children {
				id := style.Attribute("numFmtId")
				w.isDate = append(w.isDate, builtInDate.MatchString(id) || dateFormat.MatchString(formats[id]))
			}
		}
	}
}
