package datasets

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"time"
)

const (
	replyTimeout = 30 * time.Second
	totalTimeout = 10 * time.Minute
)

// pauses are the waits before each further attempt at a download.
var pauses = []time.Duration{time.Second, 4 * time.Second}

type statusError int

func (code statusError) Error() string {
	return fmt.Sprintf("the server answered %d %s", int(code), http.StatusText(int(code)))
}

// mayPass reports whether another attempt might not meet the error.
func mayPass(err error) bool {
	if code, ok := errors.AsType[statusError](err); ok {
		return code >= 500 || code == http.StatusTooManyRequests || code == http.StatusRequestTimeout
	}
	return err != nil && !errors.Is(err, errTooLarge)
}

// downloadPatiently tries again after a failure that may pass.
func downloadPatiently(ctx context.Context, address string, progress io.Writer) ([]byte, error) {
	data, err := download(ctx, address)
	for _, pause := range pauses {
		if !mayPass(err) || ctx.Err() != nil {
			break
		}
		fmt.Fprintf(progress, "%v; trying again in %v\n", err, pause)
		select {
		case <-ctx.Done():
		case <-time.After(pause):
			data, err = download(ctx, address)
		}
	}
	return data, err
}

func download(ctx context.Context, address string) ([]byte, error) {
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, address, nil)
	if err != nil {
		return nil, err
	}
	waiting := time.AfterFunc(replyTimeout, func() { cancel(fmt.Errorf("no reply in %v", replyTimeout)) })
	response, err := (&http.Client{Timeout: totalTimeout}).Do(request)
	waiting.Stop()
	if err != nil {
		return nil, err
	}
	defer response.Body.Close() //nolint:errcheck // only read
	if response.StatusCode != http.StatusOK {
		return nil, statusError(response.StatusCode)
	}
	return readCapped(response.Body)
}
