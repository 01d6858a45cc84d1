package event

import (
	"encoding/base64"
	"encoding/json"
	"errors"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"
	"unicode/utf8"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/unicode"

	"evenkeel/internal/format/plan"
	"evenkeel/internal/format/project"
)

const (
	clean = `{"specversion":"1.0","id":"7","source":"erp","type":"project.changed","subject":"shed","data":{"now":4}}`
	trace = "00-0af7651916cd43dd8448eb211c80319c-b7ad6b7169203301-01"
	frame = "\x00\x00\x01\x86\xa1"

	notJSON   = "what follows the schema registry's frame is not JSON; Avro and Protobuf are not read"
	binaryKey = "subject: is required, as the record's key is binary and cannot name the project"
)

func inConnect(payload string) string {
	return `{"schema":{"type":"struct"},"payload":` + payload + ` }`
}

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
	"structured":                     edited("", ""),
	"binary":                         binaryMode(`{"now":4}`, "content-type", "application/json", "ce_tenant", "x"),
	"binary with subject":            keyed("other", binaryMode(`{"now":4}`, "CE-Subject", "shed", "ce_id", "7")),
	"key for the subject":            keyed("shed", edited(`"shed"`, `null`)),
	"subject over the key":           keyed("\xff", edited("", "")),
	"routing header":                 edited("", "", "ce_type", "project.changed"),
	"declared structured":            edited("", "", "ce_specversion", "1.0", "Content-Type", ContentType),
	"base64":                         edited(`"data":{"now":4}`, `"data":null,"data_base64":"eyJub3ciOjR9"`),
	"quoted data":                    edited(`{"now":4}`, `"{\"now\":4}"`),
	"extensions":                     edited(`{`, `{"tenant":{"a":[1]},"time":"now","traceparent":false,`),
	"numbers":                        edited(`"1.0","id":"7"`, `1.0,"id":7`),
	"mark and blank lines":           edited(clean, "\ufeff\r\n"+clean+"\r\n\r\n"),
	"UTF-16":                         edited(clean, utf16(clean)),
	"UTF-16, high byte first":        edited(clean, "\x00"+strings.Join(strings.Split(clean, ""), "\x00")),
	"framed":                         edited(clean, frame+clean),
	"framed, with an id like UTF-16": edited(clean, "\x00{\x00\""+"\x07"+clean),
	"framed data":                    binaryMode(frame + `{"now":4}`),
	"Connect":                        edited(clean, inConnect(clean)),
	"Connect without a schema":       edited(clean, `{"payload":`+clean+`,"schema":null}`),
	"Connect as data":                binaryMode(inConnect(`{"now":4}`)),
	"extensions named as Connect's":  edited(`{`, `{"schema":"a","payload":"b",`),
	"outbox":                         edited(clean, strconv.Quote(clean), "ce_type", "project.changed"),
	"outbox as data":                 binaryMode(strconv.Quote(`{"now":4}`)),
	"outbox in Connect, framed":      edited(clean, frame+inConnect(strconv.Quote(clean))),
	"nulls that are none":            edited(`{`, `{"nulls":{},"sequence":[],`),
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
	{edited(clean, "\x07{}"), project.Malformed, `event: must be a JSON object, but begins "\a{}"`, "", ""},
	{edited(clean, frame+"\x061.0\x027"), project.Malformed, "event: " + notJSON, "", ""},
	{binaryMode(frame + "{\x08"), project.Malformed, "data: " + notJSON, "7", "shed"},
	{keyed(frame+"\x08shed", binaryMode("{}")), project.Malformed, "ce_" + binaryKey, "7", ""},
	{binaryMode("{\"name\":\"\xfc\"}", "content-type", "text/json; charset=runes"), project.Malformed, `content type: the charset "runes" is unknown, and the text is not UTF-8`, "7", "shed"},
	{edited(`project.`, `com.acme.project.`), project.Invalid, `type: "com.acme.project.changed" is unknown; the operator has not set the type prefix "com.acme."`, "7", "shed"},
	{edited(`"1.0"`, `"0.3"`), project.Malformed, `specversion: must be 1.0, not "0.3"`, "7", "shed"},
	{edited(`"source":"erp",`, ``), project.Malformed, "source: is required in a CloudEvent", "7", "shed"},
	{edited(`"7"`, `{}`), project.Malformed, "id: must be text", "", "shed"},
	{edited(`"type"`, `"id":"8","type"`), project.Malformed, "id: this key is given twice", "7", "shed"},
	{edited(`changed`, `change`), project.Invalid, `type: "project.change" is unknown; did you mean "project.changed"?`, "7", "shed"},
	{edited(`"shed"`, `""`), project.Malformed, "subject: is required when the record has no key, as one of them names the project", "7", ""},
	{edited(`shed`, "Br\xfccke"), project.Malformed, "subject: text is not valid Unicode; send it as UTF-8", "7", ""},
	{keyed("\xfc", edited(`"shed"`, `null`)), project.Malformed, binaryKey, "7", ""},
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

func TestACharsetAppliesToTextThatIsNotUnicodeAlready(t *testing.T) {
	for name, c := range map[string]struct {
		encoding encoding.Encoding
		text     string
	}{
		"ISO-8859-1": {charmap.ISO8859_1, "Brücke"}, "windows-1251": {charmap.Windows1251, "Мост"}, "IBM037": {charmap.CodePage037, "Brücke"},
		"Shift_JIS": {japanese.ShiftJIS, "表の橋"}, "ISO-2022-JP": {japanese.ISO2022JP, "橋"}, "latin1": {unicode.UTF8, "Brücke"},
	} {
		patch := `{"name":"` + c.text + `"}`
		data, _ := c.encoding.NewEncoder().String(patch)
		whole, _ := c.encoding.NewEncoder().String(strings.Replace(clean, `{"now":4}`, patch, 1))
		for mode, record := range map[string]Record{
			"binary":     binaryMode(data, "Content-Type", `application/json;charset="`+name+`"`),
			"structured": edited(clean, whole, "content-type", "application/cloudevents+json; charset="+name),
			"base64":     edited(`"data":{"now":4}`, `"datacontenttype":"application/json; charset=`+name+`","data_base64":"`+base64.StdEncoding.EncodeToString([]byte(data))+`"`),
		} {
			if got, err := Decode(record); err != nil || string(got.Data) != patch {
				t.Errorf("%s, %s: got %q, %v", name, mode, got.Data, err)
			}
		}
	}
	broken := "{\"name\":\"\x81\"}"
	if got, _ := Decode(binaryMode(broken, "content-type", "application/json; charset=shift_jis")); string(got.Data) != broken {
		t.Errorf("broken text was repaired to %q", got.Data)
	}
	file := Record{Key: []byte("p"), Value: []byte("ERMHDR\t\xcc"), Headers: headers(
		"ce_specversion", "1.0", "ce_id", "7", "ce_source", "erp", "ce_type", "project.defined", "content-type", "text/plain; charset=windows-1251")}
	if got, err := Decode(file); err != nil || string(got.Data) != "ERMHDR\t\xcc" || got.Import.Encoding != "windows-1251" {
		t.Errorf("a file gave %+v, %v", got, err)
	}
}

func TestIgnoredNullsLeaveThePatch(t *testing.T) {
	const patch = `{"now":null,"tasks":{"a":null,"b":{"due":null,"after":[{"task":"a","lag":null}],"meta":[null,1.50,"null"]}},"name":null}`
	for nulls, want := range map[string]string{
		"ignore": `{"tasks":{"b":{"after":[{"task":"a"}],"meta":[null,1.50,"null"]}}}`, "remove": patch,
	} {
		for _, record := range []Record{binaryMode(patch, "ce_nulls", nulls), edited(`{"now":4}`, patch+`,"nulls":"`+nulls+`"`)} {
			if got, err := Decode(record); err != nil || strings.TrimSpace(string(got.Data)) != want {
				t.Errorf("%s: got %s, %v", nulls, got.Data, err)
			}
		}
	}
}

func TestAPrefixIsOptionalComingInAndPutOnAllGoingOut(t *testing.T) {
	for _, prefix := range []Prefix{"com.acme.", "project."} {
		for _, record := range []Record{edited("", ""), edited("project.", string(prefix)+"project.")} {
			if got, err := prefix.Decode(record); err != nil || got.Type != ProjectChanged {
				t.Errorf("%s: got %+v, %v", record.Value, got, err)
			}
		}
	}
	const acme = Prefix("com.acme.")
	for bare, message := range map[Type][]byte{
		ScheduleUpdated: acme.Updated("shed", &plan.Plan{}, time.Time{}), ScheduleClosed: acme.Closed("shed", &plan.Closed{}, time.Time{}),
		EventRejected: acme.Rejected(Record{}, Event{}, &project.Fault{}, time.Time{}, 0),
	} {
		if read, err := ReadMessage(message); err != nil || read.Type != bare || !strings.Contains(string(message), `"type":"com.acme.`+string(bare)+`"`) {
			t.Errorf("%s reads as %s, %v", message, read.Type, err)
		}
	}
}

func TestAnAdoptionIsReadOrItsFieldNamed(t *testing.T) {
	for data, want := range map[string]string{
		`{"version":7,"plan":3}`: `{"version":7,"plan":3}`, `{"version":"7","plan":3.0,"starts":null}`: `{"version":7,"plan":3}`,
		`{"plan":null}`: `{"plan":null}`, `{"version":7}`: "plan: must be", `{"plan":3}`: "version: must be", `{"version":7,"plan":-1}`: "plan: must be",
		`{"version":7.5,"plan":1}`: "version: must be", `{"version":7,"plan":1,"starts":[1]}`: "starts: must be", `{"version":7,"plan":1,"starts":{"a":-1}}`: "starts: must be",
		`{"version":7,"plan":1,"objectives":{"makespan":1}}`: "objectives: must be", `{"plans":1}`: `"plans": unknown field; did you mean "plan"?`,
		`[]`: "data: must be an object", `{"plan"`: "data: is not JSON",
	} {
		a, err := ReadAdoption([]byte(data))
		got, _ := json.Marshal(a)
		if err != nil {
			got = []byte(err.Error())
		}
		if !strings.HasPrefix(string(got), want) {
			t.Errorf("%s: got %s, want %s", data, got, want)
		}
	}
}
