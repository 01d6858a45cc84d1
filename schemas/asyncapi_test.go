package schemas

import (
	"encoding/json"
	"io/fs"
	"slices"
	"strings"
	"testing"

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
		if schema, described := strings.CutSuffix(binary.Payload.Ref, ".schema.json"); described {
			if err := validate(t, schema, data); err != nil {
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
