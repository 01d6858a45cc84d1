package project

import (
	"slices"
	"strconv"
)

var linkFields = []string{"task", "type", "lag"}

func (r *reader) links(successor string) (links []linkSpec) {
	for i := range r.elements() {
		links = append(links, r.link(linkPlace{successor, i}))
		r.seen.links++
		r.check(r.seen.check())
	}
	return links
}

func (r *reader) link(place linkPlace) (link linkSpec) {
	if r.decoder.PeekKind() != '{' {
		return linkSpec{task: r.predecessor(place)}
	}
	for field := range r.members() {
		switch {
		case !slices.Contains(linkFields, field):
			r.unknownField(field, linkFields)
		case r.null():
		case field == "task":
			link.task = r.predecessor(place)
		case field == "type":
			link.kind = parsed(r, "text", parseLinkType)
		case field == "lag":
			link.lag = int32(r.whole(-MaxPeriod, MaxPeriod))
		}
	}
	r.require(link.task != "", "task")
	return link
}

func parseLinkType(text string) (LinkType, error) {
	i := indexFold(linkTypes, text)
	if i < 0 {
		return 0, Faultf(Invalid, "%s is not a link type; %s", Quote(text), Choices(text, linkTypes))
	}
	return LinkType(i), nil
}

type linkPlace struct {
	successor string
	index     int
}

func (p linkPlace) String() string {
	return "tasks." + label(p.successor) + ".after[" + strconv.Itoa(p.index) + "]"
}

// numberedLink is a link to a number such as 3.0, which may mean the task "3.0" or "3".
type numberedLink struct {
	linkPlace
	plain string
}

func (r *reader) predecessor(place linkPlace) string {
	isNumber := r.decoder.PeekKind() == '0'
	id, _ := r.scalar("a task id")
	r.checkID(id)
	if isNumber && !allDigits(id) {
		if number, _ := parseDecimal(id); number.whole() {
			if value, fits := number.scaled(0); fits && strconv.FormatInt(value, 10) != id {
				r.numbered = append(r.numbered, numberedLink{place, strconv.FormatInt(value, 10)})
			}
		}
	}
	return id
}

// settleNumberedLinks runs once all task ids are known. It changes only tasks just read.
func (r *reader) settleNumberedLinks(tasks, old table[*taskSpec]) {
	exists := func(id string) bool { return tasks.has(id) || old.has(id) }
	for i, numbered := range r.numbered {
		at, _ := tasks.find(numbered.successor)
		task := tasks[at].value
		link := &task.after[numbered.index]
		if !exists(link.task) {
			link.task = numbered.plain
		} else if exists(numbered.plain) {
			r.fault = Faultf(Invalid, "%s: the number is ambiguous, as it fits the tasks %s and %s; write the id as text",
				numbered.linkPlace, Quote(link.task), Quote(numbered.plain))
			return
		}
		if i+1 == len(r.numbered) || r.numbered[i+1].successor != numbered.successor {
			r.measure(numbered.successor, task)
		}
	}
}

// dropLinks replaces each task that names a removed one by a copy that does not.
func (r *reader) dropLinks(tasks table[*taskSpec], removed map[string]bool) {
	dangling := func(link linkSpec) bool { return removed[link.task] }
	for i, row := range tasks {
		if slices.ContainsFunc(row.value.after, dangling) {
			task := *row.value
			task.after = slices.DeleteFunc(slices.Clone(task.after), dangling)
			r.measure(row.id, &task)
			tasks[i].value = &task
		}
	}
}
