package config

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

func (p *problems) checkTypePrefix(name, value string) {
	const longest = 200
	unfit := func(r rune) bool { return r == ' ' || r == utf8.RuneError || !unicode.IsPrint(r) }
	if len(value) > longest || strings.ContainsFunc(value, unfit) {
		p.add(name, "want up to %d bytes of text such as com.acme., with no space or control character", longest)
	}
}
