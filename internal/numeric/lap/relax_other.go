//go:build !amd64

package lap

func (p *paths) relaxFast(int, float64) (columns, nearest int) { return 0, 0 }
