package machine

import "testing"

func TestOnlyDumpsFromRefusedMemoryAreReplaced(t *testing.T) {
	const fault = "SIGSEGV: segmentation violation\nPC=0x437c3d m=7 sigcode=1 addr="
	for dump, want := range map[string]bool{
		"fatal error: runtime: out of memory\n":                                               true,
		"runtime: failed to create new OS thread (have 7 already; errno=11)\n":                true,
		"runtime/cgo: pthread_create failed: Resource temporarily unavailable\n":              true,
		fault + "0x0\n\ngoroutine 0 gp=0x2e m=7 [idle]:\nruntime.(*spanQueue).tryDrain()\n":   true,
		fault + "0x7f3a9c000000\n\ngoroutine 0 gp=0x2e m=7 [idle]:\nruntime.scanSpan()\n":     false,
		"fatal error: concurrent map writes\n\ngoroutine 9 [running]:\nruntime.mapassign()\n": false,
		"panic: runtime error: invalid memory address or nil pointer dereference\n" +
			"[signal SIGSEGV: segmentation violation code=0x1 addr=0x0 pc=0x1]\n\ngoroutine 1 [running]:\nmain.main()\n": false,
	} {
		if got := outOfMemory.MatchString(dump); got != want {
			t.Errorf("taken for a lack of memory: %t, want %t, in\n%s", got, want, dump)
		}
	}
}
