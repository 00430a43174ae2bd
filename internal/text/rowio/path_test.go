package rowio

import (
	"os"
	"reflect"
	"testing"
)

func TestSplitPath(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, name := range []string{"a", "b#skip=1"} {
		if err := os.WriteFile(name, nil, 0o600); err != nil {
			t.Fatal(err)
		}
	}
	type stated = map[string]string
	for path, want := range map[string]Path{
		"a#No #1#delimiter=##skip=2": {"a", "No #1", stated{"delimiter": "#", "skip": "2"}},
		"b#skip=1":                   {"b#skip=1", "", stated{}},
		"b#skip=1#header=no":         {"b#skip=1", "", stated{"header": "no"}},
		"absent#sheet":               {"absent#sheet", "", stated{}},
	} {
		if got := SplitPath(path); !reflect.DeepEqual(got, want) {
			t.Errorf("%s: got %q, want %q", path, got, want)
		}
	}
}
