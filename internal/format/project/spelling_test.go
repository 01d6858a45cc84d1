package project

import (
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"
)

func TestSendersSpellingsGiveTheCleanDocument(t *testing.T) {
	for _, c := range [][2]string{
		{`"duration":3`, `"duration":3.0`},
		{`"duration":3`, `"duration":"3"`},
		{`"duration":3`, `"duration":" 03.00 "`},
		{`"duration":3`, `"duration":0.3E+1`},
		{`"duration":3`, `"duration":3,"due":null,"name":"Base","after":[],"weight":null`},
		{`"now":1`, `"now":"1.0"`},
		{`1.25`, `"1.250"`},
		{`1.25`, `1.2495`},
		{`"FF"`, `"ff"`},
		{`"lag":-1`, `"lag":"-1.0"`},
		{`"after":["base"]`, `"after":[{"task":"base","type":"Fs","lag":null}]`},
		{`"mon","tue","wed","thu","fri"`, `"Friday","Monday","TUE"," wed","Thurs","mon"`},
		{`"2027-03-12"`, `"2027-03-12T23:30:00-11:00"`},
		{`"2027-03-12"`, `"2027-03-12T00:00:00.000+1400"`},
		{`"2027-03-12"`, `"2027-03-12T00:00Z"`},
		{`"2027-03-12"`, `"2027-03-12T00:30+01:00[Europe/Paris]"`},
		{`"2027-03-12"`, `"2027-03-12 17:00:00"`},
		{`"2027-03-12"`, `"2027/3/12"`},
		{`["2027-03-10"]`, `["2027-03-10T08:00:00Z","2027-03-10"]`},
		{`"l-nsga3"`, `"L-NSGA3"`},
		{`"stretch":0.1`, `"stretch":"1e-1"`},
		{`"stability":0`, `"stability":-0.0`},
		{`"Shed"`, `"\u0053hed"`},
		{`{"z":1.50,"a":null}`, "{ \"\\u007a\" : 1.50,\r\n\r\n\"a\": null }"},
		{`{"name"`, "\ufeff\r\n{\r\n\r\n\t\"name\""},
	} {
		if !strings.Contains(shed, c[0]) {
			t.Fatalf("the fixture has no %s", c[0])
		}
		written := strings.Replace(shed, c[0], c[1], 1)
		if strings.Contains(c[1], `"name":"Base"`) {
			written = strings.Replace(written, `"name":"Base",`, "", 1)
		}
		if got := canonical(mustParse(t, written)); got != shed {
			t.Errorf("%s gave %s", c[1], got)
		}
	}
}

func TestUTF16GivesTheSameDocument(t *testing.T) {
	const text = `{"tasks":{"Brücke 🌉":{"duration":1}}}`
	for _, order := range []unicode.Endianness{unicode.LittleEndian, unicode.BigEndian} {
		wide, err := unicode.UTF16(order, unicode.UseBOM).NewEncoder().String(text)
		if got := canonical(mustParse(t, wide)); err != nil || got != text {
			t.Errorf("got %s, %v", got, err)
		}
	}
}

func TestANumberInALinkIsATaskID(t *testing.T) {
	document := mustParse(t, `{"tasks":{"3":{"duration":1},"1.10":{"duration":1},"2.0":{"duration":1},"a":{"duration":1,"after":[3,3.0,{"task":3e0},1.10,2.0]}}}`)
	if got := canonical(document); !strings.Contains(got, `"after":["3","3","3","1.10","2.0"]`) {
		t.Errorf("got %s", got)
	}
	_, err := document.Patch([]byte(`{"tasks":{"2":{"duration":1,"after":[2.0]}}}`))
	wantFault(t, err, Invalid, `tasks.2.after[0]: the number is ambiguous, as it fits the tasks "2.0" and "2"; write the id as text`)
}

func TestAmountsRoundHalvesUpwardExactly(t *testing.T) {
	for text, want := range map[string]string{
		"1.0005": "1.001", "1.00049999999999999999": "1", "0.0005": "0.001", "0.00049": "0", "2.9995": "3",
		"0.30000000000000004": "0.3", "1e3": "1000", "25e-3": "0.025", "1e-999999999999": "0", "0e999999999999": "0",
		"-0": "0", ".5": "0.5", "10": "10", "100.10": "100.1", "1000000000": "1000000000",
	} {
		if got, err := ParseAmount(text); err != nil || got.String() != want {
			t.Errorf("%s gave %s, %v; want %s", text, got, err, want)
		}
	}
	for _, text := range []string{"", ".", "-0.0001", "1e", "1e+-2", "--1", "0x10", "NaN", "Inf", "1_000", "1.2.3", "1000000000.001", "1e999999999999"} {
		if got, err := ParseAmount(text); err == nil {
			t.Errorf("%q gave %s", text, got)
		}
	}
}
