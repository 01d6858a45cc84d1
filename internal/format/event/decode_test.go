package event

import (
	"errors"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/text/encoding/unicode"

	"evenkeel/internal/format/project"
)

const (
	clean = `{"specversion":"1.0","id":"7","source":"erp","type":"project.changed","subject":"shed","data":{"now":4}}`
	trace = "00-0af7651916cd43dd8448eb211c80319c-b7ad6b7169203301-01"
)

func headers(pairs ...string) (list []Header) {
	for pair := range slices.Chunk(pairs, 2) {
		list = append(list, Header{pair[0], []byte(pair[1])})
	}
	return list
}

func binaryMode(value string, more ...string) Record {
	attributes := []string{"ce_specversion", "1.0", "ce_id", "7", "ce_source", "erp", "ce_type", "project.changed"}
	return Record{Key: []byte("shed"), Value: []byte(value), Headers: headers(append(attributes, more...)...)}
}

// edited is the clean event with one piece replaced.
func edited(old, replacement string, header ...string) Record {
	return Record{Value: []byte(strings.Replace(clean, old, replacement, 1)), Headers: headers(header...)}
}

func keyed(key string, record Record) Record {
	record.Key = []byte(key)
	return record
}

func utf16(text string) string {
	wide, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(text)
	return wide
}

var equivalents = map[string]Record{
	"structured":           edited("", ""),
	"binary":               binaryMode(`{"now":4}`, "content-type", "application/json", "ce_tenant", "x"),
	"binary with subject":  keyed("other", binaryMode(`{"now":4}`, "CE-Subject", "shed", "ce_id", "7")),
	"key for the subject":  keyed("shed", edited(`"shed"`, `null`)),
	"subject over the key": keyed("\xff", edited("", "")),
	"routing header":       edited("", "", "ce_type", "project.changed"),
	"declared structured":  edited("", "", "ce_specversion", "1.0", "Content-Type", ContentType),
	"base64":               edited(`"data":{"now":4}`, `"data":null,"data_base64":"eyJub3ciOjR9"`),
	"quoted data":          edited(`{"now":4}`, `"{\"now\":4}"`),
	"extensions":           edited(`{`, `{"tenant":{"a":[1]},"time":"now","traceparent":false,`),
	"numbers":              edited(`"1.0","id":"7"`, `1.0,"id":7`),
	"mark and blank lines": edited(clean, "\ufeff\r\n"+clean+"\r\n\r\n"),
	"UTF-16":               edited(clean, utf16(clean)),
}

func TestEveryFormOfAnEventMeansTheSame(t *testing.T) {
	want := Event{Source: "erp", ID: "7", Type: ProjectChanged, Project: "shed", Data: []byte(`{"now":4}`)}
	for name, record := range equivalents {
		got, err := Decode(record)
		if diff := cmp.Diff(want, got); err != nil || diff != "" {
			t.Errorf("%s: %v\n%s", name, err, diff)
		}
	}
}

func TestOnlyACloseMayComeWithoutData(t *testing.T) {
	record := Record{Key: []byte("shed"), Headers: headers("ce_specversion", "1.0", "ce_id", "7", "ce_source", "erp", "ce_type", "project.closed")}
	if got, err := Decode(record); err != nil || got.Type != ProjectClosed {
		t.Errorf("got %+v, %v", got, err)
	}
	if _, err := Decode(binaryMode("")); err == nil || err.Error() != "data: is required for project.changed" {
		t.Errorf("got %v", err)
	}
}

var refusals = []struct {
	record      Record
	code        project.Code
	message     string
	id, project string
}{
	{Record{Key: []byte("shed")}, project.Malformed, "event: the record is empty; to close a project, send project.closed", "", "shed"},
	{edited(`4}}`, ``), project.Malformed, "event: the JSON ends too early", "", "shed"},
	{edited(clean, clean+"\n"+clean), project.Malformed, "event: more text follows the closing brace; send one event in each record", "", "shed"},
	{edited(clean, "["+clean+"]"), project.Malformed, "event: must be an object, not a list; send one event in each record", "", ""},
	{edited(clean, "\x00\x00\x00\x00\x07{}"), project.Malformed, `event: must be a JSON object, but begins "\x00\x00\x00\x00\a{}"`, "", ""},
	{edited(`"1.0"`, `"0.3"`), project.Malformed, `specversion: must be 1.0, not "0.3"`, "7", "shed"},
	{edited(`"source":"erp",`, ``), project.Malformed, "source: is required in a CloudEvent", "7", "shed"},
	{edited(`"7"`, `{}`), project.Malformed, "id: must be text", "", "shed"},
	{edited(`"type"`, `"id":"8","type"`), project.Malformed, "id: this key is given twice", "7", "shed"},
	{edited(`changed`, `change`), project.Invalid, `type: "project.change" is unknown; did you mean "project.changed"?`, "7", "shed"},
	{edited(`"shed"`, `""`), project.Malformed, "subject: is required when the record has no key, as one of them names the project", "7", ""},
	{edited(`shed`, "Br\xfccke"), project.Malformed, "subject: text is not valid Unicode; send it as UTF-8", "7", ""},
	{keyed("\xfc", edited(`"shed"`, `null`)), project.Malformed, "key: text is not valid Unicode; send it as UTF-8", "7", ""},
	{edited(`shed`, strings.Repeat("x", 1025)), project.TooLarge, "subject: has 1025 bytes; the limit is 1024", "7", ""},
	{edited(`4`, strings.Repeat("[", 20_000)), project.TooLarge, "event: is nested too deep; meta may be nested 32 deep", "7", "shed"},
	{edited(`"data"`, `"data_base64":"e30=","data"`), project.Malformed, "data: cannot be given together with data_base64", "7", "shed"},
	{edited(`"data":{"now":4}`, `"data_base64":"e!"`), project.Malformed, "data_base64: illegal base64 data at input byte 1", "7", "shed"},
	{binaryMode("{}", "ce_source", "crm"), project.Malformed, "ce_source: this header is given twice, with different values", "7", "shed"},
	{Record{Value: []byte("{}"), Headers: headers("ce_type", "project.closed")}, project.Malformed, "ce_specversion: is required in a CloudEvent", "", ""},
}

func TestARefusedRecordStillNamesWhatWasReadable(t *testing.T) {
	for _, want := range refusals {
		got, err := Decode(want.record)
		fault, ok := errors.AsType[*project.Fault](err)
		if !ok || *fault != (project.Fault{Code: want.code, Message: want.message}) || got.ID != want.id || got.Project != want.project {
			t.Errorf("got  %#v of event %q in %.20q\nwant %s: %s", err, got.ID, got.Project, want.code, want.message)
		}
	}
}

func TestFaultsInTheDataAreLeftToTheReaderThatCanNameTheField(t *testing.T) {
	data := "{\"now\":1,\"now\":2,\"name\":\"\xfc\\ud800\"}"
	if got, err := Decode(edited(`{"now":4}`, data)); err != nil || string(got.Data) != data {
		t.Errorf("got %q, %v", got.Data, err)
	}
}

func TestTheTraceComesFromTheHeaderOrElseTheAttribute(t *testing.T) {
	other := strings.Replace(trace, "0af7", "1111", 1)
	attribute := `{"traceparent":"` + trace + `","tracestate":"a=1",`
	for name, c := range map[string]struct {
		record        Record
		parent, state string
	}{
		"attribute":        {edited(`{`, attribute), trace, "a=1"},
		"binary attribute": {binaryMode("{}", "ce_traceparent", trace), trace, ""},
		"header first":     {edited(`{`, attribute, "Traceparent", other, "tracestate", "b=2"), other, "b=2"},
		"broken header":    {edited(`{`, attribute, "traceparent", "\xff"), trace, "a=1"},
		"broken state":     {edited("", "", "traceparent", trace, "tracestate", "a\n"), trace, ""},
		"unreadable event": {edited(clean, "?", "traceparent", trace), trace, ""},
	} {
		if got, _ := Decode(c.record); got.TraceParent != c.parent || got.TraceState != c.state {
			t.Errorf("%s: got %q and %q", name, got.TraceParent, got.TraceState)
		}
	}
}

func FuzzDecode(f *testing.F) {
	for _, record := range equivalents {
		f.Add(record.Key, record.Value, []byte(nil))
	}
	for _, refusal := range refusals {
		f.Add(refusal.record.Key, refusal.record.Value, []byte(nil))
	}
	f.Add([]byte("shed"), []byte("{}"), []byte("7"))
	f.Fuzz(func(t *testing.T, key, value, id []byte) {
		record := Record{Key: key, Value: value}
		if len(id) > 0 {
			record.Headers = headers("ce_specversion", "1.0", "ce_id", string(id), "ce_source", "erp", "ce_type", "project.defined")
		}
		e, err := Decode(record)
		if !utf8.ValidString(e.Source) || !utf8.ValidString(e.ID) || !utf8.ValidString(e.Project) {
			t.Fatalf("broken text in %+v", e)
		}
		if err != nil {
			reject(t, record, e, project.AsFault(err), MinRejectionBytes)
			return
		}
		again, err := Decode(Record{Value: Encode(e)})
		again.Data = e.Data // Encode compacts it
		if diff := cmp.Diff(e, again); err != nil || diff != "" {
			t.Fatalf("%v\n%s", err, diff)
		}
	})
}

func TestImportAttributesAreReadInBothModesAndNeverRefuseAnEvent(t *testing.T) {
	binary := Record{Key: []byte("p"), Value: []byte("ERMHDR")}
	for _, pair := range strings.Fields("specversion=1.0 id=1 source=erp type=project.defined encoding=gbk project=7") {
		name, value, _ := strings.Cut(pair, "=")
		binary.Headers = append(binary.Headers, Header{"ce_" + name, []byte(value)})
	}
	structured := Record{Key: []byte("p"), Value: []byte(`{"specversion":"1.0","id":"1","source":"erp","type":"project.defined","encoding":"gbk","project":7,"now":{},"data_base64":"RVJNSERS"}`)}
	for _, record := range []Record{binary, structured} {
		if e, err := Decode(record); err != nil || string(e.Data) != "ERMHDR" || e.Import.Encoding != "gbk" || e.Import.Project != "7" || e.Import.Now != "" {
			t.Errorf("%+v: %v", e, err)
		}
	}
}
