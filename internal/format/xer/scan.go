// Package xer reads Primavera P6's XER files.
package xer

import (
	"bufio"
	"bytes"
	"errors"

	"evenkeel/internal/format/draft"
	"evenkeel/internal/format/project"
)

// maxLineBytes leaves room for notebooks with pictures, in tables that are skipped.
const maxLineBytes = 64 << 20

// row is the line being read. It keeps its first fault, so that a table's reader need not check each value.
type row struct {
	text    *draft.Text
	table   string
	columns map[string]int
	width   int // of the table
	values  [][]byte
	line    int
	fault   error
}

func (r *row) raw(column string) []byte {
	if i, found := r.columns[column]; found && i < len(r.values) {
		return bytes.Trim(r.values[i], " \x00")
	}
	return nil
}

func (r *row) check(column string, err error) {
	if err != nil && r.fault == nil {
		r.fault = draft.At(r.line, r.table+"."+column, err)
	}
}

// key is an id or a code word.
func (r *row) key(column string) string { return string(r.raw(column)) }

func (r *row) required(column string) string {
	if len(r.raw(column)) == 0 {
		r.check(column, errors.New("is missing"))
	}
	return r.key(column)
}

func (r *row) string(column string) string {
	return r.text.Decode(bytes.ReplaceAll(r.raw(column), []byte(`""`), []byte(`"`)))
}

func (r *row) number(column string, absent float64) float64 {
	if len(r.raw(column)) == 0 {
		return absent
	}
	number, err := draft.ParseNumber(r.key(column))
	r.check(column, err)
	return number
}

// minutes reads hours.
func (r *row) minutes(column string) int { return draft.Minutes(60 * r.number(column, 0)) }

func (r *row) time(column string) draft.Time {
	t, err := draft.ParseTime(r.key(column))
	r.check(column, err)
	return t
}

// splitLines takes CR, LF and CRLF.
func splitLines(data []byte, atEOF bool) (advance int, line []byte, err error) {
	end := bytes.IndexByte(data, '\n')
	if end < 0 {
		end = len(data)
	}
	if cr := bytes.IndexByte(data[:end], '\r'); cr >= 0 && cr+1 < end {
		return cr + 1, data[:cr], nil
	}
	if end == len(data) && (!atEOF || end == 0) {
		return 0, nil, nil
	}
	return min(end+1, len(data)), bytes.TrimRight(data[:end], "\r"), nil
}

// scan hands each row of the tables that have a reader to it, up to the end mark.
func scan(text *draft.Text, readers map[string]func(*row)) error {
	lines, r, rows := bufio.NewScanner(text), &row{text: text}, map[string]int{}
	lines.Buffer(make([]byte, 64<<10), maxLineBytes)
	lines.Split(splitLines)
	for r.fault == nil && lines.Scan() {
		r.line++
		mark, rest, _ := bytes.Cut(lines.Bytes(), []byte{'\t'})
		switch mark, read := string(bytes.Trim(mark, " \x00\x1a")), readers[r.table]; {
		case mark == "%E":
			return nil
		case mark == "%T":
			r.table, r.columns = string(bytes.TrimSpace(rest)), nil
		case read == nil, mark == "" && len(bytes.TrimSpace(rest)) == 0:
		case len(rest) > draft.MaxTextBytes:
			return project.Faultf(project.TooLarge, "line %d: has more than %d bytes", r.line, draft.MaxTextBytes)
		case mark == "%F":
			r.columns = map[string]int{}
			for i, name := range bytes.Split(rest, []byte{'\t'}) {
				r.columns[string(bytes.TrimSpace(name))], r.width = i, i+1
			}
		case mark != "%R":
			return draft.Broken(r.line, "begins with %s, and not with %%T, %%F, %%R or %%E", project.Quote(mark))
		case r.columns == nil:
			return draft.Broken(r.line, "table %s has a row before its %%F line", r.table)
		default:
			if rows[r.table]++; rows[r.table] > draft.MaxRows {
				return draft.TooMany(r.line, r.table)
			}
			r.values = r.values[:0]
			for value := range bytes.SplitSeq(rest, []byte{'\t'}) {
				r.values = append(r.values, value)
			}
			if extra := r.values[min(r.width, len(r.values)):]; len(bytes.TrimSpace(bytes.Join(extra, nil))) > 0 {
				return draft.Broken(r.line, "has %d values, but table %s has %d columns", len(r.values), r.table, r.width)
			}
			read(r)
		}
	}
	switch err := lines.Err(); {
	case errors.Is(err, bufio.ErrTooLong):
		return project.Faultf(project.TooLarge, "line %d: has more than %d bytes", r.line+1, maxLineBytes)
	case err != nil:
		return err
	case r.fault != nil:
		return r.fault
	}
	return draft.Broken(r.line, "the file is cut off: it ends here, without %%E")
}
