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
	if place.part != tasksPart && terms.kind.ToFinish() {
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
	origin
	holder          *taskSpec
	part, successor string
	index           int
}

func (p linkPlace) String() string {
	return p.field(p.part, fullID(p.Subproject, p.successor)) + ".after[" + strconv.Itoa(p.index) + "]"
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
	// meant is the full id that a name has, or had, in a subproject.
	meant := func(subproject, name string) string {
		if d.owns(subproject, name) || subproject != r.replaced && before.owns(subproject, name) {
			return fullID(subproject, name)
		}
		return name
	}
	r.nameNumberedLinks(func(subproject, name string) bool {
		return d.names(meant(subproject, name)) || before.names(meant(subproject, name))
	})
	if len(r.removed) == 0 {
		return
	}
	removed := map[string]bool{}
	for _, id := range r.removed {
		removed[id] = !d.names(id) // a task may become a summary, and keep its successors
	}
	isRemoved := func(link linkSpec) bool { return removed[link.task] }
	d.tasks, _ = r.withoutLinks(d.tasks, isRemoved)
	d.summaries, _ = r.withoutLinks(d.summaries, isRemoved)
	d.subprojects = slices.Clone(d.subprojects)
	for i, old := range d.subprojects {
		if old.id == r.replaced { // it is stated whole, so its links to nothing are mistakes
			continue
		}
		inside, s := func(link linkSpec) bool { return removed[meant(old.id, link.task)] }, subprojectSpec{scope: old.value.scope}
		var changed [3]bool
		var own table[*taskSpec]
		s.tasks, changed[0] = r.withoutLinks(s.tasks, inside)
		s.summaries, changed[1] = r.withoutLinks(s.summaries, inside)
		own, changed[2] = r.withoutLinks(table[*taskSpec]{{old.id, old.value.summary}}, isRemoved)
		if s.summary = own[0].value; slices.Contains(changed[:], true) {
			d.subprojects[i].value = &s
		}
	}
}

// nameNumberedLinks changes only what was just read.
func (r *reader) nameNumberedLinks(exists func(subproject, name string) bool) {
	for i, numbered := range r.numbered {
		link := &numbered.holder.after[numbered.index]
		if !exists(numbered.Subproject, link.task) {
			link.task = numbered.plain
		} else if exists(numbered.Subproject, numbered.plain) {
			r.fault = Faultf(Invalid, "%s: the number is ambiguous, as it fits the tasks %s and %s; write the id as text",
				numbered.linkPlace, Quote(link.task), Quote(numbered.plain))
			return
		}
		if i+1 == len(r.numbered) || r.numbered[i+1].holder != numbered.holder {
			r.measure(numbered.successor, numbered.holder)
		}
	}
}

// withoutLinks replaces each task that has a dangling link by a copy that does not.
func (r *reader) withoutLinks(tasks table[*taskSpec], dangling func(linkSpec) bool) (_ table[*taskSpec], changed bool) {
	tasks = slices.Clone(tasks)
	for i, row := range tasks {
		if slices.ContainsFunc(row.value.after, dangling) {
			task := *row.value
			task.after = slices.DeleteFunc(slices.Clone(task.after), dangling)
			r.measure(row.id, &task)
			tasks[i].value, changed = &task, true
		}
	}
	return tasks, changed
}
