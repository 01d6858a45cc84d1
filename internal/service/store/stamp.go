package store

import (
	"errors"
	"fmt"
	"strconv"

	"evenkeel/internal/format/event"
)

// Format is the newest format of state records that this binary reads. A record has the
// lowest that holds its document, so that older replicas can go on with most projects.
const Format = 2

// The headers of a state record. They keep their meaning in every format, so
// that old and new binaries agree on which record of a project counts.
const (
	formatHeader   = "evenkeel-format"
	revisionHeader = "evenkeel-revision"
	tokenHeader    = "evenkeel-token"
	copyHeader     = "evenkeel-copy"
	// VersionHeader holds the plan's version, on the plan topic too.
	VersionHeader = "evenkeel-version"
)

// Errors of a record that this binary cannot read, and so must not write over.
var (
	ErrNewerFormat = errors.New("the stored state has a newer format than this release reads")
	ErrCorrupt     = errors.New("the stored state is corrupt")
)

// stamp identifies a state record without its value being read.
type stamp struct {
	// Revision rises by one with each record of a project, with or without a new plan.
	Revision int64 `json:"revision"`
	// Token is random, and tells rival records of one revision apart.
	Token   uint64 `json:"token"`
	Version int64  `json:"version"`
}

func (s stamp) headers(format int) []event.Header {
	return []event.Header{
		numberHeader(formatHeader, int64(format)),
		numberHeader(revisionHeader, s.Revision),
		{Key: tokenHeader, Value: strconv.AppendUint(nil, s.Token, 16)},
		numberHeader(VersionHeader, s.Version),
	}
}

// readStamp gives the stamp along with ErrNewerFormat, if it could be read.
func readStamp(headers []event.Header) (stamp, error) {
	format, _ := number(headers, formatHeader)
	revision, _ := number(headers, revisionHeader)
	version, hasVersion := number(headers, VersionHeader)
	token, badToken := strconv.ParseUint(header(headers, tokenHeader), 16, 64)
	var s stamp
	if revision > 0 && hasVersion && badToken == nil {
		s = stamp{Revision: revision, Token: token, Version: version}
	}
	switch {
	case format > Format:
		return s, fmt.Errorf("%w: %d, not %d", ErrNewerFormat, format, Format)
	case format < 1 || s.Revision == 0:
		return stamp{}, fmt.Errorf("%w: its headers are missing or unreadable", ErrCorrupt)
	}
	return s, nil
}

func header(headers []event.Header, key string) string {
	for _, h := range headers {
		if h.Key == key {
			return string(h.Value)
		}
	}
	return ""
}

func number(headers []event.Header, key string) (int64, bool) {
	n, err := strconv.ParseInt(header(headers, key), 10, 64)
	if err != nil || n < 0 {
		return 0, false
	}
	return n, true
}

func numberHeader(key string, n int64) event.Header {
	return event.Header{Key: key, Value: strconv.AppendInt(nil, n, 10)}
}
