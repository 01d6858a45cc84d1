package schemas

import (
	"bytes"
	"encoding/json"
	"io/fs"
	"path"
	"slices"
	"strings"
	"testing"

	"github.com/santhosh-tekuri/jsonschema/v6"
	"go.yaml.in/yaml/v3"

	"evenkeel/internal/format/event"
)

type reference struct {
	Ref string `yaml:"$ref"`
}

type apiMessage struct {
	Name    string
	Headers struct {
		Required   []string
		Properties map[string]struct{ Const string }
	}
	Payload  reference
	Examples []struct {
		Headers map[string]string
		Payload any
	}
}

type asyncAPI struct {
	Channels   map[string]struct{ Messages map[string]reference }
	Components struct {
		Messages      map[string]apiMessage
		MessageTraits map[string]apiMessage `yaml:"messageTraits"`
	}
}

func readAsyncAPI(t *testing.T) (api asyncAPI) {
	t.Helper()
	text, _ := Files.ReadFile("asyncapi.yaml")
	if err := yaml.Unmarshal(text, &api); err != nil {
		t.Fatal(err)
	}
	return api
}

// schemaFiles loads the published schemas, which may refer to parts of each other.
type schemaFiles struct{}

func (schemaFiles) Load(url string) (any, error) {
	text, err := Files.ReadFile(path.Base(url))
	if err != nil {
		return nil, err
	}
	return jsonschema.UnmarshalJSON(bytes.NewReader(text))
}

func compileReference(t *testing.T, ref string) *jsonschema.Schema {
	t.Helper()
	compiler := jsonschema.NewCompiler()
	compiler.UseLoader(schemaFiles{})
	schema, err := compiler.Compile("embedded:///" + ref)
	if err != nil {
		t.Fatal(err)
	}
	return schema
}

func TestAsyncAPIGivesEachMessageItsSchemaAndOneChannel(t *testing.T) {
	api, channels := readAsyncAPI(t), map[string]int{}
	for _, channel := range api.Channels {
		for _, message := range channel.Messages {
			channels[strings.TrimPrefix(message.Ref, "#/components/messages/")]++
		}
	}
	if len(channels) != len(api.Components.Messages) {
		t.Errorf("channels carry %v, want the %d messages", channels, len(api.Components.Messages))
	}
	// A message's schema is the only kind that has an envelope.
	names, _ := fs.Glob(Files, "*.schema.json")
	text, _ := Files.ReadFile("asyncapi.yaml")
	for _, name := range names {
		if schema, _ := Files.ReadFile(name); bytes.Contains(schema, []byte("envelope.schema.json")) && !bytes.Contains(text, []byte("{$ref: "+name+"}")) {
			t.Errorf("no message has the payload %s", name)
		}
	}
	for key, message := range api.Components.Messages {
		schema := schemaOfType(message.Name) + ".schema.json"
		_, err := fs.Stat(Files, schema)
		if err != nil || channels[key] != 1 || message.Payload.Ref != schema && !strings.HasSuffix(key, "Binary") {
			t.Errorf("%s has the payload %s and %d channels: %v", key, message.Payload.Ref, channels[key], err)
		}
	}
}

func TestEveryEventHasABinaryModeWhoseExampleIsRead(t *testing.T) {
	api := readAsyncAPI(t)
	for key := range api.Channels["projectEvents"].Messages {
		if strings.HasSuffix(key, "Binary") {
			continue
		}
		kind, binary := api.Components.Messages[key].Name, api.Components.Messages[key+"Binary"]
		if len(binary.Examples) == 0 || binary.Headers.Properties["ce_type"].Const != kind {
			t.Fatalf("%s has no binary mode with its type and an example", key)
		}
		example := binary.Examples[0]
		data, _ := json.Marshal(example.Payload)
		if binary.Payload.Ref != "" {
			if err := compileReference(t, binary.Payload.Ref).Validate(example.Payload); err != nil {
				t.Errorf("%s: %v", key, err)
			}
		}
		without := func(omitted string) event.Record {
			record := event.Record{Key: []byte("bridge"), Value: data}
			for name, value := range example.Headers {
				if name != omitted {
					record.Headers = append(record.Headers, event.Header{Key: name, Value: []byte(value)})
				}
			}
			return record
		}
		if e, err := event.Decode(without("")); err != nil || string(e.Type) != kind {
			t.Errorf("%s is read as %+v: %v", key, e, err)
		}
		for name := range example.Headers {
			required := slices.Contains(api.Components.MessageTraits["binary"].Headers.Required, name) || slices.Contains(binary.Headers.Required, name)
			if _, err := event.Decode(without(name)); (err != nil) != required {
				t.Errorf("%s: required is %t for %s, and without it the error is %v", key, required, name, err)
			}
		}
	}
}
