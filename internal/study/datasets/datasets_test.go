package datasets

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"
)

var tinyFiles = map[string]string{
	"/a/edges.csv":  "from,to\na,b\nb,c\n",
	"/a/more.csv":   "from,to\nd,a\nc,a\n",
	"/b/labels.csv": "id,region\na,1\nb,36\nc,37\n",
}

func pinned(path string) file {
	return file{path, fmt.Sprintf("%x", sha256.Sum256([]byte(tinyFiles["/"+path])))}
}

func serveTiny(w http.ResponseWriter, r *http.Request) { fmt.Fprint(w, tinyFiles[r.URL.Path]) }

// tiny returns a data set at a loopback server, with an empty data folder and cache.
func tiny(t *testing.T, handler http.HandlerFunc) (Dataset, *httptest.Server) {
	for _, variable := range []string{dataVariable, "XDG_CACHE_HOME", "HOME", "LocalAppData"} {
		t.Setenv(variable, t.TempDir())
	}
	usual := pauses
	pauses = make([]time.Duration, len(usual))
	t.Cleanup(func() { pauses = usual })
	server := httptest.NewServer(handler)
	t.Cleanup(server.Close)
	return Dataset{Name: "tiny", address: server.URL + "/", graphs: []file{pinned("a/edges.csv")}, labels: pinned("b/labels.csv"), column: "region", class: hemisphere}, server
}

func put(t *testing.T, text string, path ...string) {
	t.Helper()
	name := filepath.Join(path...)
	if err := errors.Join(os.MkdirAll(filepath.Dir(name), 0o700), os.WriteFile(name, []byte(text), 0o600)); err != nil {
		t.Fatal(err)
	}
}

func wantError(t *testing.T, err error, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if err == nil || !strings.Contains(err.Error(), part) {
			t.Errorf("got the error %v, want one with %q", err, part)
		}
	}
}

func TestDownloadsOnlyWhatIsMissing(t *testing.T) {
	var requests atomic.Int32
	d, _ := tiny(t, func(w http.ResponseWriter, r *http.Request) {
		requests.Add(1)
		serveTiny(w, r)
	})
	load := func(wantRequests int32) {
		t.Helper()
		c, err := d.load(t.Context(), "", io.Discard)
		labels := c.Labels
		if got := requests.Swap(0); err != nil || got != wantRequests || !slices.Equal(labels, []string{"other", "left", "right"}) {
			t.Fatalf("got %q and the error %v after %d requests, want %d requests", labels, err, got, wantRequests)
		}
	}
	load(2)
	load(0)
	cache, _ := d.cacheFolder()
	put(t, "damaged", cache, "edges.csv")
	load(1)
	put(t, "damaged", cache, "edges.csv")
	put(t, tinyFiles["/a/edges.csv"], os.Getenv(dataVariable), "tiny", "edges.csv")
	load(0)

	put(t, "x,y\n", os.Getenv(dataVariable), "tiny", "edges.csv")
	_, err := d.load(t.Context(), "", io.Discard)
	wantError(t, err, "edges.csv", "SHA-256")
}

func TestLayersAndSetsInASharedFolder(t *testing.T) {
	d, _ := tiny(t, serveTiny)
	d.graphs = append(d.graphs, pinned("a/more.csv"))
	d.folder, d.rankFirst, d.sets = "family", true, true
	c, err := d.load(t.Context(), "", io.Discard)
	if err != nil {
		t.Fatal(err)
	}
	var candidates []string
	for _, v := range c.Candidates {
		candidates = append(candidates, c.Network.Names[v])
	}
	if len(c.Network.Layers) != 2 || !slices.Equal(candidates, []string{"a", "b", "c"}) {
		t.Errorf("%s, with the candidates %q", c.Network.Summary(), candidates)
	}
	if c.Labels != nil || !strings.HasSuffix(c.LabelPath, filepath.Join("family", "labels.csv")) {
		t.Errorf("the labels are %q, from %s", c.Labels, c.LabelPath)
	}
}

func TestFailedDownloadStoresNothing(t *testing.T) {
	for cause, handler := range map[string]http.HandlerFunc{
		"404":     http.NotFound,
		"SHA-256": func(w http.ResponseWriter, _ *http.Request) { fmt.Fprint(w, "<html>") },
		"limit":   func(w http.ResponseWriter, _ *http.Request) { _, _ = w.Write(make([]byte, maxDownload+1)) },
		"EOF":     func(w http.ResponseWriter, _ *http.Request) { w.Header().Set("Content-Length", "10") },
		"dial":    nil,
	} {
		t.Run(cause, func(t *testing.T) {
			d, server := tiny(t, handler)
			if handler == nil {
				server.Close()
			}
			_, err := d.load(t.Context(), "", io.Discard)
			wantError(t, err, server.URL+"/a/edges.csv", server.URL+"/b/labels.csv", filepath.Join(os.Getenv(dataVariable), "tiny"))
			if first, _, _ := strings.Cut(fmt.Sprint(err), "\n"); !strings.Contains(first, cause) {
				t.Errorf("the cause is given as %s", first)
			}
			cache, _ := d.cacheFolder()
			if left, _ := os.ReadDir(cache); len(left) > 0 {
				t.Errorf("the cache holds %v", left)
			}
		})
	}
}

func TestOnlyPassingFailuresAreRetried(t *testing.T) {
	for _, c := range []struct {
		status, failures, wantRequests int
		ok                             bool
	}{{503, 2, 4, true}, {429, 1, 3, true}, {503, 9, 3, false}, {404, 1, 1, false}} {
		var requests atomic.Int32
		d, _ := tiny(t, func(w http.ResponseWriter, r *http.Request) {
			if int(requests.Add(1)) <= c.failures {
				w.WriteHeader(c.status)
				return
			}
			serveTiny(w, r)
		})
		if _, err := d.load(t.Context(), "", io.Discard); (err == nil) != c.ok || int(requests.Load()) != c.wantRequests {
			t.Errorf("%+v: the error %v after %d requests", c, err, requests.Load())
		}
	}
}

func TestUnwritableCacheIsNoFailedDownload(t *testing.T) {
	d, _ := tiny(t, func(http.ResponseWriter, *http.Request) { t.Error("a file was fetched that cannot be kept") })
	cache, _ := d.cacheFolder()
	put(t, "a file where the folder belongs", cache)
	_, err := d.load(t.Context(), "", io.Discard)
	wantError(t, err, "the cache is not writable", cache)
	if strings.Contains(fmt.Sprint(err), "downloaded") {
		t.Errorf("the download is blamed: %v", err)
	}
}

func TestCancel(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	d, _ := tiny(t, func(_ http.ResponseWriter, r *http.Request) {
		cancel()
		<-r.Context().Done()
	})
	if _, err := d.load(ctx, "", io.Discard); !errors.Is(err, context.Canceled) {
		t.Errorf("got the error %v", err)
	}
}

func TestFind(t *testing.T) {
	root := t.TempDir()
	t.Setenv(dataVariable, root)
	want := filepath.Join(root, "cora", "cora.cites")
	_, err := Find("cora/cora.cites")
	wantError(t, err, "put it at "+want)
	put(t, "", want)
	if got, err := Find("cora/cora.cites"); err != nil || got != want {
		t.Errorf("got %q and the error %v", got, err)
	}
	_, err = Find("../x")
	wantError(t, err, "inside the data folder")
	t.Setenv(dataVariable, "")
	_, err = Find("cora/cora.cites")
	wantError(t, err, "set "+dataVariable)
}

func TestLookup(t *testing.T) {
	_, err := Lookup("lastfm")
	wantError(t, err, `did you mean "lastfm-asia"`)
}

func TestRealDatasets(t *testing.T) {
	root := os.Getenv(dataVariable)
	if root == "" {
		t.Skip(dataVariable + " is not set")
	}
	for _, c := range []struct {
		name, class          string
		order, size, members int
	}{
		{"ndmg-ds01876", "right", 1759, 34777, 801},
		{"ndmg-ds01876", "left", 1759, 34777, 863},
		{"larval-brain", "R", 3591, 103654, 1802},
		{"lastfm-asia", "", 7624, 27806, 0},
		{"minesweeper", "1", 10000, 39402, 2000},
		{"tolokers", "1", 11758, 519000, 2566},
		{"actor", "1", 7600, 26659, 1337},
		{"texas", "0", 183, 279, 33},
		{"chameleon-filtered", "0", 890, 8854, 242},
		{"airports-usa", "", 1190, 13599, 0},
		{"mushroom-body", "O", 209, 5559, 29},
		{"omim-genes", "", 15477, 313089, 0},
	} {
		t.Run(c.name, func(t *testing.T) {
			d, err := Lookup(c.name)
			if err != nil {
				t.Fatal(err)
			}
			offline, _ := tiny(t, http.NotFound)
			d.address = offline.address // a missing file must fail the test, not be downloaded
			t.Setenv(dataVariable, root)
			contents, err := d.load(t.Context(), "", io.Discard)
			n, labels := contents.Network, contents.Labels
			if err != nil {
				t.Fatal(err)
			}
			members := len(slices.DeleteFunc(labels, func(label string) bool { return label != c.class }))
			if n.Graph.Order() != c.order || n.Graph.Size() != c.size || members != c.members {
				t.Errorf("%s, and %d vertices labelled %q", n.Summary(), members, c.class)
			}
		})
	}
}
