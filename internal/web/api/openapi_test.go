package api

import (
	"encoding/json"
	"fmt"
	"mime"
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"sync"
	"testing"

	"github.com/santhosh-tekuri/jsonschema/v6"
	"go.yaml.in/yaml/v3"
)

// description is the OpenAPI file, made strict: an answer may hold no field that it leaves out.
type description struct {
	file     string
	document map[string]any
	mu       sync.Mutex
	compiler *jsonschema.Compiler
}

var openAPI = sync.OnceValue(func() *description {
	must := func(err error) {
		if err != nil {
			panic(err)
		}
	}
	file, err := filepath.Abs("../../../schemas/openapi.yaml")
	must(err)
	text, err := os.ReadFile(file)
	must(err)
	d := &description{file: file, compiler: jsonschema.NewCompiler()}
	must(yaml.Unmarshal(text, &d.document))
	forbidOtherFields(d.document)
	d.compiler.AssertFormat()
	must(d.compiler.AddResource(file, d.document))
	return d
})

func forbidOtherFields(node any) {
	if object, ok := node.(map[string]any); ok {
		for _, child := range object {
			forbidOtherFields(child)
		}
		if object["type"] == "object" {
			object["additionalProperties"] = false
		}
	}
}

var escapeKey = strings.NewReplacer("/", "~1")

// at follows a JSON pointer, and a reference at its end.
func (d *description) at(pointer string) (string, map[string]any) {
	node := d.document
	for _, key := range strings.Split(pointer, "/")[1:] {
		node, _ = node[strings.ReplaceAll(key, "~1", "/")].(map[string]any)
	}
	if target, ok := node["$ref"].(string); ok {
		return d.at(strings.TrimPrefix(target, "#"))
	}
	return pointer, node
}

var projectSegment = regexp.MustCompile(`^(/api/v1/projects)/[^/]+`)

func (d *description) check(path string, got answer) error {
	template := projectSegment.ReplaceAllString(path, "$1/{project}")
	method := "get"
	if _, acts := projectActions[filepath.Base(template)]; acts {
		method = "post"
	}
	pointer, response := d.at(fmt.Sprintf("/paths/%s/%s/responses/%d", escapeKey.Replace(template), method, got.status))
	if response == nil {
		return fmt.Errorf("%s has no answer %d", template, got.status)
	}
	_, headers := d.at(pointer + "/headers")
	for name := range headers {
		if got.header.Get(name) == "" {
			return fmt.Errorf("the header %s is missing", name)
		}
	}
	if response["content"] == nil && got.body == "" {
		return nil
	}
	mediaType, _, _ := mime.ParseMediaType(got.header.Get("Content-Type"))
	var body any = got.body
	if mediaType == jsonType {
		if err := json.Unmarshal([]byte(got.body), &body); err != nil {
			return err
		}
	}
	return d.validate(pointer+"/content/"+escapeKey.Replace(mediaType)+"/schema", body)
}

func (d *description) validate(pointer string, value any) error {
	d.mu.Lock()
	defer d.mu.Unlock()
	schema, err := d.compiler.Compile(d.file + "#" + (&url.URL{Fragment: pointer}).EscapedFragment())
	if err != nil {
		return err
	}
	return schema.Validate(value)
}

func TestTheOpenAPICheckNoticesAWrongAnswer(t *testing.T) {
	header := http.Header{"Content-Type": {jsonType}, "Etag": {`"1"`}}
	for name, c := range map[string]struct {
		path string
		got  answer
	}{
		"a missing field":     {"/api/v1/projects", answer{200, header, `{"projects":[],"feed":"live"}`}},
		"an unlisted field":   {"/api/v1/projects", answer{200, header, `{"projects":[],"total":0,"feed":"live","more":1}`}},
		"an unlisted status":  {"/api/v1/projects", answer{410, header, `{"code":"closed","message":""}`}},
		"a missing header":    {"/api/v1/projects", answer{503, header, `{"code":"busy","message":""}`}},
		"a plan that is none": {"/api/v1/projects/hut/plan", answer{200, header, `{"version":"one"}`}},
	} {
		if openAPI().check(c.path, c.got) == nil {
			t.Errorf("%s passes", name)
		}
	}
}

func TestEveryDescribedRouteAnswersAndNeedsTheToken(t *testing.T) {
	s := newSite(t, token)
	s.define("hut", hut)
	_, described := openAPI().at("/paths")
	if len(described) != 4+len(projectForms)+len(projectActions) {
		t.Errorf("%d routes are described", len(described))
	}
	paths := []string{"/page/view?id=hut"}
	for template := range described {
		if _, acts := projectActions[filepath.Base(template)]; !acts { // which have tests of their own
			paths = append(paths, strings.Replace(template, "{project}", "hut", 1))
		}
	}
	for _, path := range paths {
		s.get(path, http.StatusUnauthorized)
		response := s.send(http.MethodHead, path, "Authorization", "Bearer "+token)
		response.Body.Close()
		if response.StatusCode != http.StatusOK {
			t.Errorf("%s answers %d", path, response.StatusCode)
		}
	}
}
