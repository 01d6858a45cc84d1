// Package schemas embeds the descriptions of what Evenkeel reads and writes.
package schemas

import "embed"

// Files holds the JSON Schemas (draft-07) and the API descriptions, which refer
// to each other by file name.
//
//go:embed *.json *.yaml
var Files embed.FS
