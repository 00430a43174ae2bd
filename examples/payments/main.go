// Command payments prints the simulated log of payments of docs/recipes.md.
//
//	go run ./examples/payments > payments.csv
//
// Each of 1000 accounts pays a few partners several times. The accounts A0001 to A0040 also pass sums of just
// under 1000 among themselves. Nothing in it is real, and the log is the same on every run.
package main

import (
	"fmt"
	"math"
	"math/rand/v2"
)

const accounts, ring = 1000, 40

func main() {
	rng := rand.New(rand.NewPCG(1, 1))
	pay := func(payer, payee int, amount func() float64) {
		for range 1 + rng.IntN(4) {
			fmt.Printf("2025-%02d-%02d,A%04d,A%04d,%.2f\n", 1+rng.IntN(12), 1+rng.IntN(28), payer+1, payee+1, amount())
		}
	}
	fmt.Println("date,payer,payee,amount")
	for _, payer := range rng.Perm(accounts) {
		for range 2 + rng.IntN(6) {
			pay(payer, (payer+1+rng.IntN(accounts-1))%accounts, func() float64 { return 80 * math.Exp(1.2*rng.NormFloat64()) })
		}
		if payer < ring {
			pay(payer, (payer+1+rng.IntN(ring-1))%ring, func() float64 { return 900 + 99*rng.Float64() })
		}
	}
}
