package contour

import "slices"

// Spread carries values the given number of cells into the holes, in place.
// Each new cell is the mean of its neighbours that had values.
func (f Field) Spread(cells int) {
	var front []int
	for y := range f.Height {
		for x, i := 0, y*f.Width; x < f.Width; x, i = x+1, i+1 {
			if has := f.has(i); x > 0 && has != f.has(i-1) || y > 0 && has != f.has(i-f.Width) {
				front = append(front, i)
				f.neighbours(i, func(j int) {
					if !f.has(j) {
						front = append(front, j)
					}
				})
			}
		}
	}
	for range cells {
		front = slices.DeleteFunc(front, f.has)
		slices.Sort(front)
		front = f.advance(slices.Compact(front))
	}
}

// advance fills those of the holes that have a neighbour, and returns the holes beyond them.
func (f Field) advance(holes []int) (beyond []int) {
	means := make([]float32, len(holes))
	for k, i := range holes {
		var sum, count float64
		f.neighbours(i, func(j int) {
			if f.has(j) {
				sum, count = sum+float64(f.Values[j]), count+1
			} else {
				beyond = append(beyond, j)
			}
		})
		means[k] = float32(sum / count)
	}
	for k, i := range holes {
		f.Values[i] = means[k]
	}
	return beyond
}

func (f Field) has(i int) bool { return f.Values[i]-f.Values[i] == 0 }

func (f Field) neighbours(i int, visit func(j int)) {
	col, row := i%f.Width, i/f.Width
	for y := max(row-1, 0); y <= min(row+1, f.Height-1); y++ {
		for x := max(col-1, 0); x <= min(col+1, f.Width-1); x++ {
			if x != col || y != row {
				visit(y*f.Width + x)
			}
		}
	}
}

// Shrink returns the means of squares of factor by factor cells. A square is a
// hole only if all of it is.
func (f Field) Shrink(factor int) Field {
	out := Field{Width: (f.Width + factor - 1) / factor, Height: (f.Height + factor - 1) / factor}
	out.Values = make([]float32, out.Width*out.Height)
	for i := range out.Values {
		col, row := i%out.Width*factor, i/out.Width*factor
		var sum, count float64
		for y := row; y < min(row+factor, f.Height); y++ {
			for _, v := range f.Values[y*f.Width+col : y*f.Width+min(col+factor, f.Width)] {
				if v-v == 0 {
					sum, count = sum+float64(v), count+1
				}
			}
		}
		out.Values[i] = float32(sum / count)
	}
	return out
}
