package experiments

import (
	"encoding/json"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

// format1 was written by the first release. Never renew it: add a folder for
// each new format instead.
const format1 = "testdata/format1"

// keeps reports whether every field of the stored JSON value is in got.
func keeps(stored, got any) bool {
	switch stored := stored.(type) {
	case map[string]any:
		fields, _ := got.(map[string]any)
		for key, value := range stored {
			if !keeps(value, fields[key]) {
				return false
			}
		}
		return true
	case []any:
		items, _ := got.([]any)
		for i, value := range stored {
			if len(items) != len(stored) || !keeps(value, items[i]) {
				return false
			}
		}
		return true
	}
	return cmp.Equal(stored, got)
}

func checkKept(t *testing.T, stored []byte, opened any) {
	t.Helper()
	var want, got any
	text, err := json.Marshal(opened)
	if err := errors.Join(err, json.Unmarshal(stored, &want), json.Unmarshal(text, &got)); err != nil {
		t.Fatal(err)
	}
	if !keeps(want, got) {
		t.Errorf("something was lost:\n%s", cmp.Diff(want, got))
	}
}

func TestFormat1OpensWhole(t *testing.T) {
	r, err := Open(format1)
	if err != nil {
		t.Fatal(err)
	}
	manifest, err := os.ReadFile(filepath.Join(format1, manifestFile))
	if err != nil {
		t.Fatal(err)
	}
	checkKept(t, manifest, r.Manifest)
	lines := storedLines(t, format1)
	for _, line := range lines {
		var stored Record
		if err := json.Unmarshal([]byte(line), &stored); err != nil {
			t.Fatal(err)
		}
		checkKept(t, []byte(line), r.records[stored.Row][stored.Replicate])
	}
	if len(lines) != 30 || len(r.Rows) != 11 || r.Torn || len(r.Missing()) > 0 {
		t.Errorf("%d records of %d rows; torn %v, missing %v", len(lines), len(r.Rows), r.Torn, r.Missing())
	}
}

func TestAConfigOfFormat1StillMeansTheSameRows(t *testing.T) {
	r, err := Open(format1)
	if err != nil {
		t.Fatal(err)
	}
	for i, row := range parse(t, r.Config).Rows {
		if row.ID != r.Rows[i].ID {
			t.Errorf("%s has the id %s, and had %s", row, row.ID, r.Rows[i].ID)
		}
	}
}

func TestALaterFormatIsRefused(t *testing.T) {
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, manifestFile), []byte(`{"format_version": 999, "rows": 0}`), 0o666); err != nil {
		t.Fatal(err)
	}
	if _, err := Open(dir); err == nil || !strings.Contains(err.Error(), "upgrade") {
		t.Errorf("got %v", err)
	}
}
