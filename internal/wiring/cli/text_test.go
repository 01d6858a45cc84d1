package cli

import "testing"

func TestSafeSpellsOutWhatCouldSteerATerminal(t *testing.T) {
	for text, want := range map[string]string{
		"Fundação 配管 'x' \\":   "Fundação 配管 'x' \\",
		"a\x1b]0;title\a":      `a\x1b]0;title\a`,
		"two\r\nlines\t":       `two\r\nlines\t`,
		"\u009b2J \u202egnp.x": `\u009b2J \u202egnp.x`,
		"cut \x9b":             "cut \ufffd",
	} {
		if got := Safe(text); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
	if got := SafeLines("a\n\tb\r"); got != "a\n\tb\\r" {
		t.Errorf("got %q", got)
	}
}

func TestATableLinesUpWideAndCombinedCharactersAndDropsEmptyColumns(t *testing.T) {
	table := Table{Columns: []Column{{Title: "ID"}, {Title: "NOTE"}, {Title: "DAYS", Right: true}}}
	if table.String() != "" {
		t.Error("a table without rows has a heading")
	}
	table.Add("配管", "", "3")
	table.Add("e\u0301", "", "12")
	table.Add(Clip("çççççç", 3), "", "")
	if got, want := table.String(), "ID    DAYS\n配管     3\ne\u0301       12\nçç…\n"; got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}
