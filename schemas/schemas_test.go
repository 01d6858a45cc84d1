package schemas

import (
	"bytes"
	"io/fs"
	"strings"
	"sync"
	"testing"

	"github.com/santhosh-tekuri/jsonschema/v6"
)

type object = map[string]any

// compiled holds each schema under its file name without ".schema.json". The
// published plan and message schemas let later releases add fields; here they
// are closed, so that no field goes out undescribed.
var compiled = sync.OnceValues(func() (map[string]*jsonschema.Schema, error) {
	const base = "embedded:///"
	compiler := jsonschema.NewCompiler()
	compiler.AssertFormat()
	names, _ := fs.Glob(Files, "*.schema.json")
	for _, name := range names {
		text, _ := Files.ReadFile(name)
		schema, err := jsonschema.UnmarshalJSON(bytes.NewReader(text))
		if err != nil {
			return nil, err
		}
		if name != "envelope.schema.json" {
			closeObjects(schema)
		}
		if err := compiler.AddResource(base+name, schema); err != nil {
			return nil, err
		}
	}
	schemas := map[string]*jsonschema.Schema{}
	for _, name := range names {
		schema, err := compiler.Compile(base + name)
		if err != nil {
			return nil, err
		}
		schemas[strings.TrimSuffix(name, ".schema.json")] = schema
	}
	return schemas, nil
})

func closeObjects(schema any) {
	if node, ok := schema.(object); ok {
		if node["type"] == "object" && node["properties"] != nil {
			node["additionalProperties"] = false
		}
		for _, child := range node {
			closeObjects(child)
		}
	}
}

func schemaOfType(kind string) string { return strings.ReplaceAll(kind, ".", "-") }

func validate(t *testing.T, name string, text []byte) error {
	t.Helper()
	schemas, err := compiled()
	if err != nil || schemas[name] == nil {
		t.Fatalf("no schema %q: %v", name, err)
	}
	value, err := jsonschema.UnmarshalJSON(bytes.NewReader(text))
	if err != nil {
		t.Fatalf("%v in %s", err, text)
	}
	return schemas[name].Validate(value)
}
