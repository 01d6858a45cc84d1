package project

import "strconv"

// scalar returns the text of the next number or string: senders quote numbers freely.
func (r *reader) scalar(wanted string) (string, bool) {
	token := r.token()
	if kind := token.Kind(); kind != '0' && kind != '"' {
		r.mismatch(wanted, kind)
		return "", false
	}
	return token.String(), true
}

// parsed reads the next number or string with parse.
func parsed[T any](r *reader, wanted string, parse func(string) (T, error)) (value T) {
	if text, ok := r.scalar(wanted); ok {
		var err error
		value, err = parse(text)
		r.check(err)
	}
	return value
}

func (r *reader) name() string {
	if r.null() {
		return ""
	}
	token := r.token()
	if token.Kind() != '"' {
		r.mismatch("text", token.Kind())
		return ""
	}
	return token.String()
}

func (r *reader) whole(least, most int64) int64 {
	return parsed(r, "a whole number", func(text string) (int64, error) { return parseWhole(text, least, most) })
}

func (r *reader) amount() Amount {
	if r.null() {
		return Unset
	}
	return parsed(r, "a number", ParseAmount)
}

// spending reads an amount of a budget, which as money may be larger than any other.
func (r *reader) spending() Amount {
	if r.null() {
		return Unset
	}
	return parsed(r, "a number", func(text string) (Amount, error) { return parseAmount(text, MaxSpending) })
}

// moment reads a time that may be absent, as an ERP's empty date is.
func (r *reader) moment() moment {
	return r.momentUnless(emptyDate.MatchString)
}

// bound reads a time that is required. An empty date that names a time, such as 0001-01-01, keeps that meaning here.
func (r *reader) bound() moment {
	return r.momentUnless(func(text string) bool {
		_, err := parseMoment(text, r.timed)
		return err != nil && emptyDate.MatchString(text)
	})
}

func (r *reader) momentUnless(empty func(string) bool) moment {
	if r.null() {
		return moment{}
	}
	return parsed(r, "a period or a date", func(text string) (moment, error) {
		if empty(text) {
			return moment{}, nil
		}
		return parseMoment(text, r.timed)
	})
}

func (r *reader) length(signed bool) length {
	if r.null() {
		return length{}
	}
	wanted, parse := "a whole number", parsePeriods
	if r.timed {
		wanted, parse = "an amount of time", parseLength
	}
	return parsed(r, wanted, func(text string) (length, error) { return parse(text, signed) })
}

// flag reads true or false, quoted or not. Null is false.
func (r *reader) flag() bool {
	token := r.token()
	switch kind := token.Kind(); {
	case kind == 't' || kind == 'f' || kind == 'n':
		return kind == 't'
	case kind != '"':
		r.mismatch("true or false", kind)
		return false
	}
	value := indexFold([]string{"false", "true"}, token.String())
	if value < 0 {
		r.refuse(Invalid, "must be true or false, not %s", Quote(token.String()))
	}
	return value == 1
}

// reference reads the id of another part of the document, or "" for null.
func (r *reader) reference() string {
	if r.null() {
		return ""
	}
	id, _ := r.scalar("an id")
	r.checkID(id)
	return id
}

// onlyTimed refuses the next value, unless it is null or the project has hours.
func (r *reader) onlyTimed() {
	if !r.timed && r.fault == nil && r.decoder.PeekKind() != 'n' {
		r.refuse(Invalid, "is only for a project with calendar.hours")
	}
}

func (r *reader) day() day { return parsed(r, "a date", parseDay) }

func (r *reader) ratio() float64 { return parsed(r, "a number", parseRatio) }

func parseRatio(text string) (float64, error) {
	number, ok := parseDecimal(text)
	if !ok {
		return 0, notANumber(text)
	}
	if number.digits == "" {
		return 0, nil // never -0
	}
	ratio, _ := strconv.ParseFloat(trim(text), 64) // out of range gives an infinity
	return ratio, checkRatio(ratio)
}

func (r *reader) checkID(id string) {
	switch {
	case id == "":
		r.refuse(Invalid, "an id must not be empty")
	case len(id) > MaxIDBytes:
		r.refuse(TooLarge, "the id has %d bytes; the limit is %d", len(id), MaxIDBytes)
	}
}

// readTable merges an object keyed by id into old, and returns the ids that it
// removed from old too. read gets a row's present value, or the zero value.
func readTable[T any](r *reader, old table[T], limit int, noun string, read func(id string, old T) T) (table[T], map[string]bool) {
	var written table[T]
	var removed map[string]bool
	nulls := 0
	for id := range r.members() {
		r.checkID(id)
		at, found := old.find(id)
		switch {
		case !r.null():
			var present T
			if found {
				present = old[at].value
			}
			written = append(written, row[T]{id, read(id, present)})
		case !found:
			nulls++
		case removed == nil:
			removed = map[string]bool{id: true}
		default:
			removed[id] = true
		}
		if len(written) > limit || nulls > limit {
			r.refuse(TooLarge, "more than %d %s", limit, noun)
		}
	}
	merged := old.edited(written, removed)
	if len(merged) > limit {
		r.refuse(TooLarge, "more than %d %s", limit, noun)
	}
	return merged, removed
}
