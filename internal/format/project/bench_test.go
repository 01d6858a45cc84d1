package project

import "testing"

func chainOf(tasks int) []byte {
	task := `"t@":{"name":"Task @","duration":5,"demand":{"r0":1,"r1":2.5,"r2":3},"after":["t#",{"task":"t0","type":"SS","lag":2}],"due":"2027-06-01"}`
	return []byte(`{"calendar":{"start":"2027-03-01"},"resources":{` + listOf(4, `"r#":{"capacity":9}`) +
		`},"tasks":{"t0":{"duration":1},` + listOf(tasks-1, task) + `}}`)
}

func BenchmarkParse20000Tasks(b *testing.B) {
	text := chainOf(20_000)
	for b.Loop() {
		if _, err := Parse(text); err != nil {
			b.Fatal(err)
		}
	}
}

func BenchmarkPatch120Tasks(b *testing.B) {
	document := mustParse(b, string(chainOf(120)))
	for _, c := range []struct{ name, patch string }{
		{"progress", `{"now":3,"tasks":{"t7":{"actual_start":3,"duration":6}}}`},
		{"new_task", `{"tasks":{"a":{"duration":6,"after":["t99"],"demand":{"r1":1}}}}`},
		{"capacity", `{"resources":{"r1":{"capacity":7}}}`},
	} {
		b.Run(c.name, func(b *testing.B) {
			for b.Loop() {
				mustPatch(b, document, c.patch)
			}
		})
	}
}
