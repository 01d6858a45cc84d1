package project

import (
	"slices"
	"strconv"
	"unique"
)

var linkFields = []string{"task", "type", "lag", "calendar"}

func (r *reader) links(place linkPlace) (links []linkSpec) {
	for place.index = range r.elements() {
		links = append(links, r.link(place))
		r.seen.links++
		r.check(r.seen.check())
	}
	return links
}

func (r *reader) link(place linkPlace) (link linkSpec) {
	if r.decoder.PeekKind() != '{' {
		return linkSpec{task: r.predecessor(place)}
	}
	var terms linkTerms
	for field := range r.members() {
		switch {
		case !slices.Contains(linkFields, field):
			r.unknownField(field, linkFields)
		case r.null():
		case field == "task":
			link.task = r.predecessor(place)
		case field == "type":
			terms.kind = parsed(r, "text", parseLinkType)
		case field == "lag":
			if lag := r.length(true); !lag.zero() {
				terms.lag = lag
			}
		case field == "calendar":
			r.onlyTimed()
			terms.calendar = r.reference()
		}
	}
	r.require(link.task != "", "task")
	if place.part == summariesPart && terms.kind.ToFinish() {
		r.refuse(Invalid, "a link into a summary must be FS or SS, not %s", terms.kind)
	}
	if terms != (linkTerms{}) {
		link.shared = unique.Make(terms)
	}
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
	part, successor string
	index           int
}

func (p linkPlace) String() string {
	return p.part + "." + label(p.successor) + ".after[" + strconv.Itoa(p.index) + "]"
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

// completeLinks runs once all ids are known. It decides what numbers mean, and drops the links to what is gone.
func (r *reader) completeLinks(d, before *Document) {
	r.nameNumberedLinks(d, before)
	removed := map[string]bool{}
	for _, id := range r.removed {
		removed[id] = !d.names(id) // a task may become a summary, and keep its successors
	}
	if len(removed) > 0 {
		d.tasks, d.summaries = r.withoutLinks(d.tasks, removed), r.withoutLinks(d.summaries, removed)
	}
}

func (d *Document) names(id string) bool { return d.tasks.has(id) || d.summaries.has(id) }

// nameNumberedLinks changes only what was just read.
func (r *reader) nameNumberedLinks(d, before *Document) {
	exists := func(id string) bool { return d.names(id) || before.names(id) }
	for i, numbered := range r.numbered {
		tasks := d.tasks
		if numbered.part == summariesPart {
			tasks = d.summaries
		}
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

// withoutLinks replaces each task that names a removed one by a copy that does not.
func (r *reader) withoutLinks(tasks table[*taskSpec], removed map[string]bool) table[*taskSpec] {
	tasks = slices.Clone(tasks)
	dangling := func(link linkSpec) bool { return removed[link.task] }
	for i, row := range tasks {
		if slices.ContainsFunc(row.value.after, dangling) {
			task := *row.value
			task.after = slices.DeleteFunc(slices.Clone(task.after), dangling)
			r.measure(row.id, &task)
			tasks[i].value = &task
		}
	}
	return tasks
}
