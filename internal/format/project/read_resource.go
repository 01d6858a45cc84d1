package project

var (
	resourceFields = []string{"capacity", "windows", "weight", "name", "meta"}
	windowFields   = []string{"from", "to", "capacity"}
)

func (r *reader) resources(old table[*resourceSpec]) table[*resourceSpec] {
	if r.null() {
		return nil
	}
	resources, _ := readTable(r, old, MaxResources, "resources", func(id string, present *resourceSpec) *resourceSpec {
		resource := r.resource(present)
		if resource.capacity == Unset {
			r.missing("capacity", adviceIfNew("resource", id, old))
		}
		r.scratch = resource.appendRow(r.scratch[:0], id)
		resource.bytes = len(r.scratch)
		return resource
	})
	return resources
}

// adviceIfNew explains a missing field in a patch, where the likelier slip is a mistyped id.
func adviceIfNew[T any](noun, id string, old table[T]) string {
	if len(old) == 0 || old.has(id) {
		return ""
	}
	return " for a new " + noun + hint(id, old.ids())
}

func (r *reader) resource(old *resourceSpec) *resourceSpec {
	resource := resourceSpec{capacity: Unset, weight: Unset}
	if old != nil {
		resource = *old
	}
	for field := range r.members() {
		switch field {
		case "name":
			resource.name = r.name()
		case "meta":
			resource.meta = r.meta(resource.meta)
		case "capacity":
			resource.capacity = r.amount()
		case "weight":
			resource.weight = r.amount()
		case "windows":
			resource.windows = r.windows()
		default:
			r.unknownField(field, resourceFields)
		}
	}
	return &resource
}

func (r *reader) windows() (windows []windowSpec) {
	for range r.elements() {
		windows = append(windows, r.window())
		r.seen.windows++
		r.check(r.seen.check())
	}
	return windows
}

func (r *reader) window() windowSpec {
	window := windowSpec{capacity: Unset}
	for field := range r.members() {
		switch field {
		case "from":
			window.from = r.bound()
		case "to":
			window.to = r.bound()
		case "capacity":
			window.capacity = r.amount()
		default:
			r.unknownField(field, windowFields)
		}
	}
	r.require(window.from.kind != absent, "from")
	if window.to.kind == absent {
		r.missing("to", "; for a lasting change, set the resource's capacity")
	}
	r.require(window.capacity != Unset, "capacity")
	return window
}
