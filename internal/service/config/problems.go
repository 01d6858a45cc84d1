package config

import (
	"cmp"
	"fmt"
	"net"
	"slices"
	"strconv"
	"strings"
)

// problems collects what is wrong, so that one failed start names it all.
type problems []error

// add takes the variable's name without the prefix.
func (p *problems) add(name, format string, args ...any) {
	*p = append(*p, fmt.Errorf("%s: %s", prefix+name, fmt.Sprintf(format, args...)))
}

func (p *problems) oneOf(name string, value Choice, allowed ...Choice) {
	if !slices.Contains(allowed, value) {
		p.add(name, "%q is not one of %q", value, allowed)
	}
}

func within[T cmp.Ordered](p *problems, name string, value, least, most T) {
	if value < least || value > most {
		p.add(name, "%v is not between %v and %v", value, least, most)
	}
}

func splitAddress(addr string) (host string, port uint64, ok bool) {
	host, digits, err := net.SplitHostPort(addr)
	if err != nil || strings.ContainsAny(host, "/@ \"'") {
		return "", 0, false
	}
	port, err = strconv.ParseUint(digits, 10, 16)
	return host, port, err == nil
}

func isDialAddress(addr string) bool {
	host, port, ok := splitAddress(addr)
	return ok && host != "" && port != 0
}
