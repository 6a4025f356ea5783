package main

import (
	b "github.com/mmcloughlin/avo/build"
	op "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func bins() {
	begin("binsAVX2", "func(dst *int32, tangents, planes *float32, sin, cos, last float32, first int32, n int)",
		"is binsGo, for 8 cells at a time.")
	dst, tangents, planes := pointer("dst"), pointer("tangents"), pointer("planes")
	sin, cos, last, first := broadcastParam("sin"), broadcastParam("cos"), broadcastParam("last"), broadcastParam("first")
	one, half := constant("one", 1), constant("half", 0.5)
	repeat(8, func() {
		b.Comment("Part east from north. The cells come out as 0 1 4 5 2 3 6 7, until VPERMPD.")
		pairs, own, north := load(planes), b.YMM(), b.YMM()
		b.VSHUFPS(op.U8(0x88), vector(planes, 1), pairs, own)
		b.VSHUFPS(op.U8(0xdd), vector(planes, 1), pairs, north)
		b.VMULPS(sin, own, own)
		b.VFMADD231PS(cos, north, own)
		b.VPERMPD(op.U8(0xd8), own, own)
		t := load(tangents)
		raise(t, own)
		b.VADDPS(one, t, t)
		b.VDIVPS(t, last, t)
		b.VSUBPS(t, last, t)
		b.VADDPS(half, t, t)
		b.VCVTTPS2DQ(t, t)
		b.VPADDD(first, t, t)
		b.VMOVDQU(t, dst)
		advance(1, dst, tangents)
		advance(2, planes)
	})
	end()
}

func gather() {
	const half = 5 // vectors in a terrain.sums, which is half of a tableRow
	begin("gatherAVX2", "func(dst, tableA, tableB, weights *float32, rows *int32, stride, count int)", "is gatherGo.")
	dst, weights, stride := pointer("dst"), pointer("weights"), integer("stride")
	for t, name := range []string{"tableA", "tableB"} {
		table, rows, left := pointer(name), pointer("rows"), integer("count")
		var total [2 * half]reg.VecVirtual
		for i := range total {
			total[i] = zero()
		}
		b.Label(name + "_row")
		row := b.GP64()
		b.MOVLQSX(rows, row)
		b.IMUL3Q(op.U32(2*half*vectorBytes), row, row)
		for i, v := range total {
			b.VADDPS(vector(table.Idx(row, 1), i), v, v)
		}
		b.LEAQ(rows.Idx(stride, 4), rows.Base)
		b.DECQ(left)
		b.JNZ(op.LabelRef(name + "_row"))

		low, high := broadcast(weights.Offset(8*t)), broadcast(weights.Offset(8*t+4))
		for i, v := range total[:half] {
			if t == 0 {
				b.VMULPS(low, v, v)
			} else {
				b.VFMADD213PS(vector(dst, i), low, v)
			}
			b.VFMADD231PS(high, total[half+i], v)
			b.VMOVUPS(v, vector(dst, i))
		}
	}
	end()
}
