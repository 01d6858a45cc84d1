package config

import (
	"net/netip"
	"regexp"
)

var soundToken = regexp.MustCompile(`^[!-~]{16,}$`)

func (p *problems) checkServers(c *Config) {
	p.oneOf("LOG_FORMAT", c.Log.Format, "json", "text")
	p.readSecret("WEB_TOKEN", &c.Web.Token, c.Web.TokenFile)
	_, opsPort := p.listenAddress("OPS_ADDR", c.Ops.Addr)
	webHost, webPort := p.listenAddress("WEB_ADDR", c.Web.Addr)
	if c.Ops.Pprof && c.Ops.Addr == "" {
		p.add("OPS_PPROF", "needs %sOPS_ADDR", prefix)
	}
	if webPort != 0 && webPort == opsPort {
		p.add("WEB_ADDR", "needs a port apart from that of %sOPS_ADDR", prefix)
	}
	if c.Web.Token.IsSet() && !soundToken.MatchString(c.Web.Token.Reveal()) {
		p.add("WEB_TOKEN", "must have at least 16 characters, all printable ASCII and none a space")
	}
	if c.Web.Addr != "" && !isLoopback(webHost) && !c.Web.Token.IsSet() && c.Web.TokenFile == "" && !c.Web.Public {
		p.add("WEB_ADDR", "beyond loopback the page needs %[1]sWEB_TOKEN, or %[1]sWEB_PUBLIC=true to show every plan to anyone", prefix)
	}
}

func (p *problems) listenAddress(name, addr string) (host string, port uint64) {
	host, port, ok := splitAddress(addr)
	if addr != "" && !ok {
		p.add(name, "%q must be host:port or :port", addr)
		return "localhost", 0 // one problem is enough
	}
	return host, port
}

func isLoopback(host string) bool {
	ip, err := netip.ParseAddr(host)
	return host == "localhost" || err == nil && ip.IsLoopback()
}
