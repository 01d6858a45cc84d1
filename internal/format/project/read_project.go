package project

var projectFields = []string{"tasks", "resources", "summaries", "calendar", "calendars", "now", "fixed_now", "options", "name", "meta"}

// project merges the whole input into d, a copy that the reader may change.
func (r *reader) project(d *Document) {
	before := *d
	hasTasks := r.purpose == patching
	for field := range r.members() {
		switch field {
		case "name":
			d.name = r.name()
		case "meta":
			d.meta = r.meta(d.meta)
		case "calendar":
			d.calendar = r.projectCalendar(d.calendar)
		case "calendars":
			r.onlyTimed()
			d.calendars = r.calendars(d.calendars)
		case "fixed_now":
			r.onlyTimed()
			d.fixedNow = r.flag()
		case "summaries":
			d.summaries = r.summaries(d.summaries)
		case "now":
			d.now = r.moment()
		case "resources":
			d.resources = r.resources(d.resources)
		case "tasks":
			if hasTasks = !r.null(); hasTasks {
				d.tasks = r.tasks(d.tasks)
			}
		case "options":
			d.options = r.options(d.options)
		case "specversion":
			r.refuse(Invalid, "unknown field; this is an event, and the document is its data")
		default:
			r.unknownField(field, projectFields)
		}
	}
	r.end()
	if r.require(hasTasks, "tasks"); r.fault == nil {
		r.completeLinks(d, &before)
	}
}
