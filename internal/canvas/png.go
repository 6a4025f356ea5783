package canvas

import (
	"bufio"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"image"
	"io"
	"math"
	"os"
	"sync"

	"github.com/klauspost/compress/zlib"
)

// compression is the zlib level. Higher ones take twice as long to save a few percent.
const compression = 2

var compressors = sync.Pool{New: func() any {
	z, _ := zlib.NewWriterLevel(nil, compression) // the level is valid
	return z
}}

// SavePNG writes an opaque image as a PNG file that records its resolution.
// It is several times quicker than image/png, which tries five filters on each row.
func SavePNG(path string, img *image.RGBA, dpi float64) error {
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	return errors.Join(encodePNG(file, img, dpi), file.Close())
}

func encodePNG(w io.Writer, img *image.RGBA, dpi float64) error {
	out := bufio.NewWriterSize(w, 1<<17) // it keeps the first error for Flush
	_, _ = out.WriteString("\x89PNG\r\n\x1a\n")
	pair := func(a, b int, rest ...byte) []byte {
		return append(binary.BigEndian.AppendUint32(binary.BigEndian.AppendUint32(nil, uint32(a)), uint32(b)), rest...)
	}
	const depth, trueColour, metres = 8, 2, 1
	perMetre := int(math.Round(dpi / 0.0254))
	_, _ = chunks{out, "IHDR"}.Write(pair(img.Rect.Dx(), img.Rect.Dy(), depth, trueColour, 0, 0, 0))
	_, _ = chunks{out, "pHYs"}.Write(pair(perMetre, perMetre, metres))
	if err := writePixels(bufio.NewWriterSize(chunks{out, "IDAT"}, 1<<16), img); err != nil {
		return err
	}
	_, _ = chunks{out, "IEND"}.Write(nil)
	return out.Flush()
}

func writePixels(out *bufio.Writer, img *image.RGBA) error {
	z := compressors.Get().(*zlib.Writer)
	defer compressors.Put(z)
	z.Reset(out)
	width := img.Rect.Dx()
	above, filtered := make([]byte, 4*width), make([]byte, 1+3*width+8)
	const filterUp = 2
	filtered[0] = filterUp
	for y := range img.Rect.Dy() {
		row := img.Pix[y*img.Stride:][:4*width]
		subtract(filtered[1:], row, above)
		if _, err := z.Write(filtered[:1+3*width]); err != nil {
			return err
		}
		above = row
	}
	return errors.Join(z.Close(), out.Flush())
}

// subtract sets dst to the red, green and blue of row less those of above,
// two pixels at a time. dst must have eight bytes to spare.
func subtract(dst, row, above []byte) {
	const high = 0x8080808080808080
	for len(row) >= 8 && len(above) >= 8 && len(dst) >= 8 {
		a, b := binary.LittleEndian.Uint64(row), binary.LittleEndian.Uint64(above)
		d := ((a | high) - (b &^ high)) ^ ((a ^ ^b) & high)
		binary.LittleEndian.PutUint64(dst, d&0xffffff|d>>32<<24)
		dst, row, above = dst[6:], row[8:], above[8:]
	}
	for i := range min(len(row), 3) {
		dst[i] = row[i] - above[i]
	}
}

// chunks makes each write one PNG chunk of its kind.
type chunks struct {
	out  *bufio.Writer
	kind string
}

func (c chunks) Write(data []byte) (int, error) {
	head := append(binary.BigEndian.AppendUint32(nil, uint32(len(data))), c.kind...)
	sum := crc32.Update(crc32.ChecksumIEEE(head[4:]), crc32.IEEETable, data)
	_, _ = c.out.Write(head) // an error comes back from the last write
	_, _ = c.out.Write(data)
	_, err := c.out.Write(binary.BigEndian.AppendUint32(nil, sum))
	return len(data), err
}
