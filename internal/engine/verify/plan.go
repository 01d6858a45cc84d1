package verify

import (
	"encoding/json"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strconv"

	"evenkeel/internal/format/plan"
	"evenkeel/internal/format/project"
)

// Plan checks the published schedule and every schedule of the front: that each
// keeps the rules, has the objectives it claims, and ranks with the others.
func (v *Verifier) Plan(p *plan.Plan) error {
	published, err := v.published(p)
	if err != nil {
		return fmt.Errorf("tasks: %w", err)
	}
	columns, err := v.columns(p)
	if err != nil {
		return fmt.Errorf("front: %w", err)
	}
	starts := slices.Repeat([]int32{blocked}, len(v.roles))
	for i, member := range p.Front.Plans {
		if len(member.Starts) != len(columns) {
			return fmt.Errorf("front plan %d: %d starts for %d tasks", i, len(member.Starts), len(columns))
		}
		for column, task := range columns {
			id := ""
			if starts[task] = member.Starts[column]; column < len(member.Modes) && member.Modes[column] != nil {
				id = *member.Modes[column]
			}
			if err := v.SetMode(task, id); err != nil {
				return fmt.Errorf("front plan %d: %w", i, err)
			}
		}
		report, err := v.claimed(starts, member.Objectives)
		if err != nil {
			return fmt.Errorf("front plan %d: %w", i, err)
		}
		for column, finish := range member.Finishes {
			if column >= len(columns) || int(finish) != v.spans[columns[column]].finish {
				return fmt.Errorf("front plan %d: finish %d is wrong", i, column)
			}
		}
		if report.Overspent != published.Overspent {
			return fmt.Errorf("front plan %d: overspends by %v, the published schedule by %v", i, project.Amount(report.Overspent), project.Amount(published.Overspent))
		}
		if report.Blocked != published.Blocked || report.Missed != published.Missed {
			return fmt.Errorf("front plan %d: blocks %d tasks and misses %d periods, the published schedule %d and %d",
				i, report.Blocked, report.Missed, published.Blocked, published.Missed)
		}
	}
	return nil
}

func (v *Verifier) published(p *plan.Plan) (Report, error) {
	if p.Now != v.model.Now {
		return Report{}, fmt.Errorf("now is %d, not %d", v.model.Now, p.Now)
	}
	if len(p.Tasks)+len(p.Blocked) != len(v.roles) {
		return Report{}, fmt.Errorf("%d planned and %d blocked of %d tasks", len(p.Tasks), len(p.Blocked), len(v.roles))
	}
	starts, finishes := make([]int32, len(v.roles)), make([]int, len(v.roles))
	for i := range starts {
		id := v.model.Tasks[i].ID
		if task, planned := p.Tasks[id]; planned && task.Start >= 0 {
			if starts[i], finishes[i] = int32(task.Start), task.Finish; task.Resume != nil {
				starts[i] = int32(*task.Resume)
			}
			if err := v.SetMode(i, task.Mode); err != nil {
				return Report{}, err
			}
		} else if _, listed := p.Blocked[id]; listed {
			starts[i], finishes[i] = blocked, blocked
		} else {
			return Report{}, fmt.Errorf("task %q is neither planned nor blocked", id)
		}
	}
	report, err := v.claimed(starts, p.Objectives)
	if err != nil {
		return report, err
	}
	for i, span := range v.spans[:len(v.roles)] {
		if finishes[i] != span.finish {
			return report, fmt.Errorf("task %q finishes at %d, not %d", v.model.Tasks[i].ID, span.finish, finishes[i])
		}
	}
	for i, budget := range v.model.Budgets {
		if p.Budgets[budget.ID].Spent != v.spent[i].Float() {
			return report, fmt.Errorf("%v of budget %q is spent, not %v", v.spent[i], budget.ID, p.Budgets[budget.ID].Spent)
		}
	}
	for node := len(v.roles); node < len(v.spans); node++ {
		id := v.model.Node(node).ID
		if summary, listed := p.Summaries[id]; listed != v.under[node].planned || listed && v.spans[node] != (span{summary.Start, summary.Finish}) {
			return report, fmt.Errorf("summary %q does not span its tasks", id)
		}
	}
	return report, nil
}

// columns returns the model's index of each task that the front lists.
func (v *Verifier) columns(p *plan.Plan) ([]int, error) {
	if p.Front.Compromise < 0 || p.Front.Compromise >= len(p.Front.Plans) {
		return nil, errors.New("the compromise is not one of its plans")
	}
	if len(p.Front.Tasks) != len(p.Tasks) {
		return nil, fmt.Errorf("lists %d of %d planned tasks", len(p.Front.Tasks), len(p.Tasks))
	}
	columns, listed := make([]int, len(p.Front.Tasks)), make([]bool, len(v.roles))
	for column, id := range p.Front.Tasks {
		task, known := v.model.TaskIndex(id)
		if _, planned := p.Tasks[id]; !known || !planned || listed[task] {
			return nil, fmt.Errorf("lists task %q, which is not planned or comes twice", id)
		}
		columns[column], listed[task] = task, true
	}
	return columns, nil
}

// claimed checks a schedule and the objectives stated for it.
func (v *Verifier) claimed(starts []int32, claim plan.Objectives) (Report, error) {
	report, err := v.Schedule(starts)
	if err != nil {
		return report, err
	}
	return report, errors.Join(
		compare("makespan", claim.Makespan, report.Makespan, 1),
		compare("tardiness", claim.Tardiness, report.Tardiness, 1_000),
		compare("imbalance", claim.Imbalance, report.Imbalance, 1_000_000))
}

// compare holds a decimal against an exact number of parts of one.
func compare(objective string, claim json.Number, parts, perOne int64) error {
	if parts%perOne == 0 && string(claim) == strconv.FormatInt(parts/perOne, 10) {
		return nil
	}
	value := big.NewRat(parts, perOne)
	if claimed, ok := new(big.Rat).SetString(string(claim)); !ok || claimed.Cmp(value) != 0 {
		return fmt.Errorf("the %s is %s, not %s", objective, value.FloatString(6), claim)
	}
	return nil
}
