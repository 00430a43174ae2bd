package serve

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
)

// closingPipe takes some writes, and fails the rest.
type closingPipe struct{ left int }

func (p *closingPipe) Write(text []byte) (int, error) {
	if p.left--; p.left < 0 {
		return 0, io.ErrClosedPipe
	}
	return len(text), nil
}

func TestWorkStopsWhenTheClientHasGone(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		endless := func(ctx context.Context, _ Request, _ *Log) (any, error) {
			<-ctx.Done()
			return nil, ctx.Err()
		}
		err := Serve(t.Context(), strings.NewReader(`{"command": "run"}`), &closingPipe{3}, "", endless)
		if !errors.Is(err, io.ErrClosedPipe) {
			t.Errorf("got %v, want the error of the pipe", err)
		}
	})
}

func TestLogSortsLines(t *testing.T) {
	log := new(Log)
	fmt.Fprint(log, "warning: a\nflu: warning: b\nread \"warning: c\"\nt: running 9 replicates\nt: 4/9 replicates, 3s left\n")
	a := log.answer(nil, nil)
	if !slices.Equal(a.Warnings, []string{"a", "flu: b"}) || !slices.Equal(a.Notes, []string{`read "warning: c"`}) {
		t.Errorf("got the warnings %q and the notes %q", a.Warnings, a.Notes)
	}
	if got := log.stage(); got != "; 4/9 replicates, 3s left" {
		t.Errorf("got the progress %q", got)
	}
}
