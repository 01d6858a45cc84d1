package config

import (
	"cmp"
	"errors"
	"net"
	"net/url"
	"strconv"
	"strings"
	"time"
)

// RedisTarget is what the URL and the settings beside it say together.
type RedisTarget struct {
	Addrs    []string
	Database int
	Username string
	Password Secret
	TLS      TLS
}

// Target reads the URL. Its errors quote no part of it, as any may be a password.
func (r Redis) Target() (RedisTarget, error) {
	address, err := url.Parse(strings.TrimSpace(r.URL.Reveal()))
	if err != nil || address.Hostname() == "" || address.Fragment != "" || address.Scheme != "redis" && address.Scheme != "rediss" {
		return RedisTarget{}, errors.New("want redis://[user:password@]host[:port][/database] or rediss://…, with the password percent-encoded")
	}
	target := RedisTarget{Username: cmp.Or(r.Username, address.User.Username()), Password: r.Password, TLS: r.TLS}
	target.TLS.Enabled = r.TLS.Enabled || address.Scheme == "rediss"
	if password, _ := address.User.Password(); !r.Password.IsSet() {
		target.Password = NewSecret(password)
	}
	if target.Database, err = strconv.Atoi(cmp.Or(strings.Trim(address.Path, "/"), "0")); err != nil || target.Database < 0 {
		return RedisTarget{}, errors.New("the path must be a database number; percent-encode a / in the password")
	}
	target.Addrs, err = r.addresses(address)
	return target, err
}

func (r Redis) addresses(address *url.URL) ([]string, error) {
	port := "6379"
	if r.Mode == RedisSentinel {
		port = "26379"
	}
	query, err := url.ParseQuery(address.RawQuery)
	addrs := append([]string{net.JoinHostPort(address.Hostname(), cmp.Or(address.Port(), port))}, query["addr"]...)
	if query.Del("addr"); err != nil || len(query) > 0 {
		return nil, errors.New("the only parameter is addr=host:port, for more sentinels or cluster nodes")
	}
	for _, addr := range addrs {
		if !isDialAddress(addr) {
			return nil, errors.New("each address must be host:port, with a port from 1 to 65535")
		}
	}
	return addrs, nil
}

func (p *problems) checkRedis(r *Redis) {
	p.readSecret("REDIS_URL", &r.URL, r.URLFile)
	p.readSecret("REDIS_PASSWORD", &r.Password, r.PasswordFile)
	p.readSecret("REDIS_SENTINEL_PASSWORD", &r.Sentinel.Password, r.Sentinel.PasswordFile)
	p.oneOf("REDIS_MODE", r.Mode, RedisSingle, RedisSentinel, RedisCluster)
	p.checkTLS("REDIS_TLS_", r.TLS)
	within(p, "REDIS_TIMEOUT", r.Timeout, 10*time.Millisecond, 10*time.Minute)
	if r.TTL < time.Second {
		p.add("REDIS_TTL", "must be at least 1s")
	}
	if strings.ContainsAny(r.KeyPrefix, "{}") {
		p.add("REDIS_KEY_PREFIX", "must hold no braces, which would put every project in one cluster slot")
	}
	if (r.Mode == RedisSentinel) != (r.Sentinel.Master != "") {
		p.add("REDIS_SENTINEL_MASTER", "is needed exactly when %sREDIS_MODE is sentinel", prefix)
	}
	if r.URL.IsSet() {
		p.checkRedisURL(*r)
	} else if r.URLFile == "" {
		p.add("REDIS_URL", "required, such as redis://localhost:6379")
	}
}

func (p *problems) checkRedisURL(r Redis) {
	name := "REDIS_URL"
	if r.URLFile != "" {
		name += "_FILE"
	}
	switch target, err := r.Target(); {
	case err != nil:
		p.add(name, "%v", err)
	case r.Mode == RedisSingle && len(target.Addrs) > 1:
		p.add(name, "several addresses need %sREDIS_MODE sentinel or cluster", prefix)
	case r.Mode == RedisCluster && target.Database != 0:
		p.add(name, "a cluster has only database 0")
	}
}
