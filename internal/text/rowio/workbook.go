package rowio

import (
	"archive/zip"
	"encoding/xml"
	"errors"
	"fmt"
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
	err := w.walk("workbook.xml.rels", func(_ *XML, e xml.StartElement) (bool, error) {
		targets[Attribute(e, "Id")] = "/" + path.Base(Attribute(e, "Target"))
		return false, nil
	})
	err = errors.Join(err, w.walk("workbook.xml", func(_ *XML, e xml.StartElement) (bool, error) {
		isSet := func(name string) bool { set, _ := strconv.ParseBool(Attribute(e, name)); return set }
		switch name := Attribute(e, "name"); {
		case e.Name.Local == "sheet":
			names = append(names, name)
			parts[name] = targets[Attribute(e, "id")]
			if state := Attribute(e, "state"); state == "" || state == "visible" {
				visible = append(visible, name)
			}
		case isSet("date1904"):
			w.epoch = time.Date(1904, 1, 1, 0, 0, 0, 0, time.UTC)
		case isSet("fullCalcOnLoad"):
			w.unevaluated = true
		}
		return false, nil
	}))
	if err := errors.Join(err, w.readStrings(), w.readStyles()); err != nil {
		return err
	}
	if len(visible) > 1 && sheet.Name == "" {
		visible = slices.DeleteFunc(visible, func(name string) bool { return w.isEmpty(parts[name]) })
	}
	name, err := sheet.choose(in, "sheet", names, visible)
	if err != nil {
		return err
	} else if parts[name] == "" || findPart(archive, parts[name]) == nil {
		return fmt.Errorf("the workbook lacks its sheet %s; save it again", Show(name))
	}
	in.rows = pull(in.File, func(yield func(Row) bool) error { return w.readSheet(parts[name], yield) })
	return nil
}

// walk calls visit for each element of a part, if the workbook has that part. Visit
// reports whether it has read the element to its end.
func (w *workbook) walk(part string, visit func(*XML, xml.StartElement) (bool, error)) error {
	f := findPart(w.archive, part)
	if f == nil {
		return nil
	}
	r, err := f.Open()
	if err != nil {
		return err
	}
	defer r.Close() //nolint:errcheck // only read
	x := NewXML(r, &File{Name: "the workbook's part " + Show(f.Name)})
	var descend func(xml.StartElement) error
	descend = func(e xml.StartElement) error {
		if done, err := visit(x, e); done || err != nil {
			return err
		}
		return x.Each(descend)
	}
	return x.Each(descend)
}

func (w *workbook) isEmpty(part string) bool {
	return part == "" || w.walk(part, func(_ *XML, e xml.StartElement) (bool, error) {
		if e.Name.Local == "v" || e.Name.Local == "is" {
			return true, errStopped
		}
		return false, nil
	}) == nil
}

func (w *workbook) readStrings() error {
	return w.walk("sharedStrings.xml", func(x *XML, e xml.StartElement) (bool, error) {
		if e.Name.Local != "si" {
			return false, nil
		}
		text, err := richText(x)
		w.strings = append(w.strings, text)
		return true, err
	})
}

var escapedRune = regexp.MustCompile(`_x[[:xdigit:]]{4}_`)

// richText joins the runs of a string, without their phonetic guides.
func richText(x *XML) (string, error) {
	var text []byte
	var run func(xml.StartElement) error
	run = func(e xml.StartElement) error {
		if e.Name.Local == "rPh" || len(text) > MaxLine {
			return x.Skip(e)
		}
		own, err := x.padded(run)
		if e.Name.Local == "t" {
			text = append(text, own...)
		}
		return err
	}
	err := x.Each(run)
	return escapedRune.ReplaceAllStringFunc(string(text), func(escape string) string {
		code, _ := strconv.ParseUint(escape[2:6], 16, 16)
		return string(rune(code))
	}), err
}

var (
	builtInDate = regexp.MustCompile(`^(1[4-9]|2[0-27-9]|3[0-6]|5[0-8])$`)
	// A format shows a date if it has a day, a year or an hour outside quotes and brackets.
	dateFormat = regexp.MustCompile(`(?i)^("[^"]*"|\[[^\]]*\]|[\\_*].|[^"\[\\_*])*([dyh]|mmm)`)
)

func (w *workbook) readStyles() error {
	formats := map[string]string{}
	return w.walk("styles.xml", func(x *XML, e xml.StartElement) (bool, error) {
		if e.Name.Local == "numFmt" {
			formats[Attribute(e, "numFmtId")] = Attribute(e, "formatCode")
		}
		if e.Name.Local != "cellXfs" {
			return false, nil
		}
		return true, x.Each(func(style xml.StartElement) error {
			id := Attribute(style, "numFmtId")
			w.isDate = append(w.isDate, builtInDate.MatchString(id) || dateFormat.MatchString(formats[id]))
			return x.Skip(style)
		})
	})
}
