package cog

import (
	"bytes"
	"compress/zlib"
	"io"
	"math"
	"math/rand/v2"
	"testing"

	"pgregory.net/rapid"
)

// The standard library is the peer, and it checks the stream's checksum too.
func TestDeflateMakesAZlibStream(t *testing.T) {
	var e Encoder
	rapid.Check(t, func(t *rapid.T) {
		random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
		zeros, spread := rapid.IntRange(0, 900).Draw(t, "longest zeros"), rapid.Float64Range(0.3, 400).Draw(t, "spread")
		// Rows that the table is not estimated from may hold anything.
		unseen := byte(rapid.IntRange(0, 255).Draw(t, "unseen"))
		for i := 0; i < len(e.raw); {
			for end := min(i+random.IntN(zeros+1), len(e.raw)); i < end; i++ {
				e.raw[i] = 0
			}
			for end := min(i+1+random.IntN(300), len(e.raw)); i < end; i++ {
				if e.raw[i] = byte(int(random.ExpFloat64() * spread)); i/rowBytes%7 != 0 {
					e.raw[i] ^= unseen
				}
			}
		}
		reader, err := zlib.NewReader(bytes.NewReader(e.packed[:deflate(e.packed[:], &e.raw)]))
		if err != nil {
			t.Fatal(err)
		}
		if back, err := io.ReadAll(reader); err != nil || !bytes.Equal(back, e.raw[:]) {
			t.Fatalf("%d bytes came back changed: %v", len(back), err)
		}
	})
}

func TestRoundMovesAValueByLittle(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		v := rapid.Float32Range(1e-20, 1e20).Draw(t, "v")
		if got := Round(v); math.Abs(float64(got-v)) > 1.6e-5*float64(v) || math.Float32bits(got)&0xff != 0 || Round(-v) != -got {
			t.Fatalf("Round(%v) = %v", v, got)
		}
	})
}
