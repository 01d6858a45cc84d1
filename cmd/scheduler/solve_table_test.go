package main

import (
	"regexp"
	"testing"
)

func TestTheTableGivesModesBudgetsAndFullIDs(t *testing.T) {
	stdout, stderr, err := execute(t.Context(), `{"subprojects":{"north":{"budgets":{"cash":{"name":"Cash","total":10}},"tasks":{
		"weld":{"modes":{"dear":{"duration":1,"spends":{"cash":20}},"thrifty":{"duration":3,"spends":{"cash":12.5}}}}}}}}`, "solve", "--max-schedules=50", "-")
	if err != nil {
		t.Fatal(err, stderr)
	}
	for _, line := range []string{`TASK +MODE +START`, `  north/weld +thrifty +0 +3 `, `north/cash +Cash +10 +12\.5$`, `budget +north/cash +is overspent by 2\.5$`} {
		if !regexp.MustCompile("(?m)^" + line).MatchString(stdout) {
			t.Errorf("no line matches %s in\n%s", line, stdout)
		}
	}
}
