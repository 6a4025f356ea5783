package atlas

import "image"

// Surface holds the settings of the terrain and of the planes that layers are computed for.
type Surface struct {
	// Terrain makes the horizon shade each cell.
	Terrain bool
}

// evaluation is what all the evaluators of a job share.
type evaluation struct{ job *Job }

// newEvaluation checks the settings. It is cheap: a dry run calls it too.
func newEvaluation(j *Job) (*evaluation, error) { return &evaluation{j}, nil }

// memory returns about how many bytes the evaluation needs, and each of its evaluators.
func (v *evaluation) memory() (shared, each int64) { return 0, 0 }

// evaluator turns the open-horizon climate into layers, for one goroutine.
type evaluator struct{ *evaluation }

func (v *evaluation) newEvaluator() *evaluator { return &evaluator{v} }

// begin prepares for a block. z has its heights in rows of blockSize, NaN where nothing is mapped.
func (e *evaluator) begin(_ image.Rectangle, _ []float32) error { return nil }

// row computes a run of cells that starts at a cell of the grid, within the
// block. out[i] is for the job's layer i: twelve months, or only out[i][0] for
// a single layer. Energy is in MJ. What is written for unmapped cells is ignored.
func (e *evaluator) row(_ image.Point, c *climateRow, out [][12][]float32) {
	for i, layer := range e.job.layers {
		switch layer.name {
		case "ghi":
			for m := range 12 {
				copy(out[i][m], c.global[m][:])
			}
		case "uncertainty":
			copy(out[i][0], c.uncertainty[:])
		case "extrapolation":
			copy(out[i][0], c.extrapolation[:])
		case "p90":
			const z90 = 1.2816 // the normal deviate that is exceeded with 10% probability
			for x := range out[i][0] {
				var annual float32
				for m, days := range e.job.days {
					annual += c.global[m][x] * days
				}
				out[i][0][x] = annual * max(0, 1-z90*c.uncertainty[x]/100)
			}
		}
	}
}
