package projecttest

// Scale restates projects without a calendar in shorter periods, as a sender that counts minutes would.
type Scale struct {
	Factor int
	// Shift is added to every instant, and Grace to due dates and deadlines on top of that.
	Shift, Grace int
}

// Fits reports whether a definition has no calendar.
func (Scale) Fits(definition []byte) bool { return decode(definition)["calendar"] == nil }

// Definition restates a project that Fits.
func (s Scale) Definition(definition []byte) []byte {
	document := decode(definition)
	if document["now"] == nil {
		document["now"] = 0.0
	}
	return encode(s.restate("", document).(object))
}

// Change restates a patch to such a project.
func (s Scale) Change(patch []byte) []byte { return encode(s.restate("", decode(patch)).(object)) }

func (s Scale) restate(field string, value any) any {
	switch value := value.(type) {
	case object:
		for name, inner := range value {
			value[name] = s.restate(name, inner)
		}
	case []any:
		for i, item := range value {
			value[i] = s.restate(field, item)
		}
	case float64:
		switch field {
		case "duration", "lag", "remaining":
			return int(value) * s.Factor
		case "now", "release", "pinned", "from", "to", "actual_start", "actual_finish", "resume":
			return int(value)*s.Factor + s.Shift
		case "due", "deadline":
			return int(value)*s.Factor + s.Shift + s.Grace
		}
	}
	return value
}
