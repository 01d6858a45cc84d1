package tuned

// trialChunk is how many tasks are placed between two checks on a move.
const trialChunk = 12

type outcome uint8

const (
	complete outcome = iota
	unchanged
	abandoned
)

// trialResult says how far a move was decoded, and how far the starts had slipped at worst.
type trialResult struct {
	outcome outcome
	end     int
	slip    float64
}

// decodeMove places the tasks from the sweep's position on, and gives up when the
// move has changed nothing or has pushed too many tasks back.
func (w *worker) decodeMove(k *walk, trial *Plan, m move) trialResult {
	w.job.spent++
	w.forward.Rewind()
	order, old := trial.Order, k.plan.Starts
	var slip, worst int64
	var changed int32
	for from, to := k.at, m.telling; from < len(order); from, to = to, min(len(order), to+trialChunk) {
		if !w.forward.Place(order[from:to], trial.Lags, w.zeros, trial.Starts) {
			return trialResult{outcome: abandoned, end: to}
		}
		for _, task := range order[from:to] {
			shift := trial.Starts[task] - old[task]
			slip, changed = slip+int64(shift), changed|shift
		}
		if changed == 0 {
			return trialResult{outcome: unchanged, end: to}
		}
		if to < len(order) {
			if worst = max(worst, slip); float64(slip) > k.tolerance && w.mayAbandon(k, len(order)-to) {
				return trialResult{outcome: abandoned, end: to}
			}
		}
	}
	return trialResult{complete, len(order), float64(worst)}
}

// mayAbandon is false when little is left to save, or when slipping says nothing of the cost.
func (w *worker) mayAbandon(k *walk, left int) bool {
	return left > trialChunk/2 && !k.urgent && w.uses(EarlyExit)
}
