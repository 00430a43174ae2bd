package main

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"net"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"
)

// browser is a session of the W3C WebDriver protocol.
type browser struct {
	*testing.T
	address, downloads string
}

// newBrowser starts Chromium, or Firefox if RUNEXP_BROWSER says firefox. It can reach no other host.
func newBrowser(t *testing.T) *browser {
	name := cmp.Or(os.Getenv("RUNEXP_BROWSER"), "chromium")
	driver, err := exec.LookPath(map[string]string{"chromium": "chromedriver", "firefox": "geckodriver"}[name])
	if err != nil && os.Getenv("RUNEXP_BROWSER") != "" {
		t.Fatalf("RUNEXP_BROWSER must be chromium or firefox, with chromedriver or geckodriver on the path: %v", err)
	} else if err != nil || testing.Short() {
		t.Skip("it needs chromedriver on the path, and a run that is not short")
	}
	free, err := new(net.ListenConfig).Listen(t.Context(), "tcp", "127.0.0.1:0")
	must(err)
	must(free.Close())
	b := &browser{t, "http://" + free.Addr().String(), t.TempDir()}
	server := exec.Command(driver, fmt.Sprint("--port=", free.Addr().(*net.TCPAddr).Port))
	must(server.Start())
	t.Cleanup(func() { _, _ = server.Process.Kill(), server.Wait() })
	b.waitFor("the driver", func() bool { return b.try(http.MethodGet, "/status", nil, nil) == nil })

	type object = map[string]any
	var session struct{ SessionID string }
	b.do("/session", object{"capabilities": object{"alwaysMatch": map[string]object{
		"chromium": {"goog:chromeOptions": object{
			"args":  []string{"--headless", "--no-sandbox", "--window-size=1200,900", "--host-resolver-rules=MAP * ~NOTFOUND"},
			"prefs": object{"download.default_directory": b.downloads},
		}},
		"firefox": {"moz:firefoxOptions": object{
			"args":  []string{"-headless"},
			"prefs": object{"browser.download.folderList": 2, "browser.download.dir": b.downloads, "network.dns.disabled": true},
		}},
	}[name]}}, &session)
	b.address += "/session/" + session.SessionID
	t.Cleanup(func() { must(b.try(http.MethodDelete, "", nil, nil)) })
	return b
}

func (b *browser) try(method, path string, request, result any) error {
	var body bytes.Buffer
	if request != nil {
		must(json.NewEncoder(&body).Encode(request))
	}
	r, err := http.NewRequest(method, b.address+path, &body)
	must(err)
	response, err := http.DefaultClient.Do(r)
	if err != nil {
		return err
	}
	defer response.Body.Close() //nolint:errcheck // only read
	var reply struct{ Value json.RawMessage }
	if err := json.NewDecoder(response.Body).Decode(&reply); err != nil || response.StatusCode != http.StatusOK {
		return fmt.Errorf("%s %v: %s: %.300s", path, request, response.Status, reply.Value)
	}
	return json.Unmarshal(reply.Value, cmp.Or[any](result, new(any)))
}

func (b *browser) do(path string, request, result any) {
	b.Helper()
	if err := b.try(http.MethodPost, path, request, result); err != nil {
		b.Fatal(err)
	}
}

func (b *browser) waitFor(what string, done func() bool) {
	b.Helper()
	for deadline := time.Now().Add(time.Minute); !done(); time.Sleep(20 * time.Millisecond) {
		if time.Now().After(deadline) {
			b.Fatalf("%s did not come", what)
		}
	}
}

func (b *browser) open(file string) {
	b.Helper()
	path, err := filepath.Abs(file)
	must(err)
	b.do("/url", map[string]string{"url": "file://" + path}, nil)
}

// element returns the path of the first one that a selector matches.
func (b *browser) element(selector string) string {
	b.Helper()
	var found map[string]string
	b.do("/element", map[string]string{"using": "css selector", "value": selector}, &found)
	return "/element/" + found["element-6066-11e4-a52e-4f735466cecf"]
}

func (b *browser) click(selectors ...string) {
	b.Helper()
	for _, selector := range selectors {
		b.do(b.element(selector)+"/click", struct{}{}, nil)
	}
}

// press types into whatever has the focus.
func (b *browser) press(keys string) {
	b.Helper()
	var actions []map[string]string
	for _, key := range keys {
		actions = append(actions, map[string]string{"type": "keyDown", "value": string(key)}, map[string]string{"type": "keyUp", "value": string(key)})
	}
	b.do("/actions", map[string]any{"actions": []any{map[string]any{"type": "key", "id": "keys", "actions": actions}}}, nil)
}

// texts returns those of the visible elements that a selector matches.
func (b *browser) texts(selector string) (texts []string) {
	b.Helper()
	const script = `return [...document.querySelectorAll(arguments[0])].filter(e => e.getClientRects().length).map(e => e.textContent)`
	b.do("/execute/sync", map[string]any{"script": script, "args": []string{selector}}, &texts)
	return texts
}

// download clicks on something, and moves the file that it saves to the working folder.
func (b *browser) download(selector, name string) string {
	b.Helper()
	b.click(selector)
	var text []byte
	b.waitFor(name, func() bool {
		text, _ = os.ReadFile(filepath.Join(b.downloads, name)) // it is missing or empty until it is whole
		return len(text) > 0
	})
	must(os.Remove(filepath.Join(b.downloads, name)))
	must(os.WriteFile(name, text, 0o666))
	return string(text)
}
