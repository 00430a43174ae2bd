package main

import (
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/vbauerster/mpb/v8"
	"github.com/vbauerster/mpb/v8/decor"
	"golang.org/x/term"

	"github.com/vertexnom/vertexnom/experiments"
	"github.com/vertexnom/vertexnom/internal/text/words"
)

// lineInterval is the time between progress lines in a log.
const lineInterval = 10 * time.Second

// progress shows a bar on a terminal, and plain lines elsewhere.
type progress struct {
	w          io.Writer
	name, unit string
	start      time.Time
	printed    time.Time

	mu   sync.Mutex // for bars, as the output of programs is printed while they are made
	bars *mpb.Progress
	bar  *mpb.Bar
	left atomic.Int64 // a time.Duration, read while the bar is drawn
}

func newProgress(w io.Writer, name, unit string) *progress {
	return &progress{w: w, name: name, unit: unit}
}

// Write prints a message above the bar.
func (p *progress) Write(line []byte) (int, error) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.bars != nil {
		return p.bars.Write(line)
	}
	return p.w.Write(line)
}

func (p *progress) update(at experiments.Progress) {
	p.left.Store(int64(at.Left))
	if p.start.IsZero() {
		p.begin(at)
		return
	}
	switch {
	case p.bar != nil:
		p.bar.SetCurrent(int64(at.Done))
	case at.Done == at.Total:
		fmt.Fprintf(p.w, "%s: %d/%d %s in %s\n", p.name, at.Done, at.Total, p.unit, time.Since(p.start).Round(100*time.Millisecond))
	case time.Since(p.printed) >= lineInterval:
		p.printed = time.Now()
		fmt.Fprintf(p.w, "%s: %d/%d %s, %s\n", p.name, at.Done, at.Total, p.unit, p.timeLeft())
	}
}

func (p *progress) begin(at experiments.Progress) {
	p.start, p.printed = time.Now(), time.Now()
	if at.Stored > 0 {
		fmt.Fprintf(p.w, "%s: %d of %d replicates are stored already\n", p.name, at.Stored, at.Total)
	}
	if at.Done == at.Total {
		return
	}
	if f, ok := p.w.(*os.File); !ok || !term.IsTerminal(int(f.Fd())) {
		fmt.Fprintf(p.w, "%s: running %s\n", p.name, words.Plural(at.Total-at.Done, strings.TrimSuffix(p.unit, "s"), p.unit))
		return
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	p.bars = mpb.New(mpb.WithOutput(p.w), mpb.WithWidth(40))
	p.bar = p.bars.AddBar(int64(at.Total),
		mpb.PrependDecorators(decor.Name(p.name), decor.CountersNoUnit(" %d/%d")),
		mpb.AppendDecorators(decor.OnComplete(decor.Any(func(decor.Statistics) string { return p.timeLeft() }), "done")))
	p.bar.SetCurrent(int64(at.Done))
}

func (p *progress) timeLeft() string {
	left := time.Duration(p.left.Load())
	if left < 0 {
		return "estimating the time left"
	}
	return fmt.Sprint(left.Round(time.Second), " left")
}

func (p *progress) close() {
	if p.bar != nil {
		p.bar.Abort(false) // does nothing to a complete bar
		p.bars.Wait()
	}
}
