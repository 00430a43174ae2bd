//go:build !amd64

package cavity

func (m *Messages) pass(job work) { m.passGo(job) }
