package schemas

import (
	"bytes"
	"io/fs"
	"strings"
	"sync"
	"testing"

	"github.com/santhosh-tekuri/jsonschema/v6"
	"go.yaml.in/yaml/v3"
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

func TestAsyncAPIGivesEachMessageItsSchemaAndOneChannel(t *testing.T) {
	type reference struct {
		Ref string `yaml:"$ref"`
	}
	var api struct {
		Channels   map[string]struct{ Messages map[string]reference }
		Components struct {
			Messages map[string]struct {
				Name    string
				Payload reference
			}
		}
	}
	text, _ := Files.ReadFile("asyncapi.yaml")
	if err := yaml.Unmarshal(text, &api); err != nil {
		t.Fatal(err)
	}
	channels := map[string]int{}
	for _, channel := range api.Channels {
		for _, message := range channel.Messages {
			channels[strings.TrimPrefix(message.Ref, "#/components/messages/")]++
		}
	}
	if len(channels) != 6 || len(api.Components.Messages) != 6 {
		t.Errorf("channels carry %v, want the six messages", channels)
	}
	for key, message := range api.Components.Messages {
		_, err := fs.Stat(Files, message.Payload.Ref)
		if err != nil || message.Payload.Ref != schemaOfType(message.Name)+".schema.json" || channels[key] != 1 {
			t.Errorf("%s has the payload %s and %d channels: %v", message.Name, message.Payload.Ref, channels[key], err)
		}
	}
}
