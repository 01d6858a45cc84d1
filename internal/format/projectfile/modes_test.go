package projectfile

import (
	"encoding/json"
	"strings"
	"testing"
)

const smallMM = `jobs  (incl. supersource/sink ):	4
RESOURCES
- renewable                 : 1 R
- nonrenewable              : 1 N
- doubly constrained        : 0 D
****
PRECEDENCE RELATIONS:
jobnr.    #modes  #successors   successors
1	1	1		2
2	2	1		3
3	1	1		4
4	1	0
****
REQUESTS/DURATIONS
jobnr.	mode	dur	R1	N1
----
1	1	0	0	0
2	1	4	8	5
	2	6	0	3
3	1	3	5	0
4	1	0	0	0
****

 RESOURCE AVAILABILITIES
	R 1	N 1
	9	4
`

func TestAMultiModeFileGivesModesAndBudgets(t *testing.T) {
	const want = `{"resources":{"R1":{"capacity":9}},"budgets":{"N1":{"total":4}},"tasks":{` +
		`"2":{"modes":{"1":{"duration":4,"demand":{"R1":8},"spends":{"N1":5}},"2":{"duration":6,"spends":{"N1":3}}}},"3":{"duration":3,"demand":{"R1":5},"after":["2"]}}}`
	for _, name := range []string{"small.mm", "-"} {
		document, err := Read(name, []byte(smallMM))
		if got, _ := json.Marshal(document); err != nil || string(got) != want {
			t.Errorf("%s: %v\n got %s\nwant %s", name, err, got, want)
		}
	}
	_, err := Read("small.mm", []byte(strings.Replace(smallMM, "\t2\t6\t0\t3\n", "", 1)))
	if want := "line 19: mode 3 of job 2 stands where mode 2 should"; err == nil || err.Error() != want {
		t.Errorf("without a mode: %v, want %s", err, want)
	}
}
