// Writes a planner's change as a merge patch, and as words.
import { get } from "./api.js";
import { date } from "./format.js";
import { isUnderWay } from "./model.js";

const own = (object, key) => (object && Object.hasOwn(object, key) ? object[key] : undefined);
const valueAt = (object, path) => path.reduce(own, object);
const withFields = (object, [key, ...rest], fields) => ({ ...object, ...(key === undefined ? fields : { [key]: withFields(own(object, key), rest, fields) }) });

const pathTo = (part, { id, subproject }) => (subproject ? ["subprojects", subproject, part, id.slice(subproject.length + 1)] : [part, id]);

// What is no plain number goes as it was typed, for the server to read or refuse.
const typed = (value) => (/^\d+(\.\d+)?$/.test(value) ? Number(value) : value);

// Each change adds to a patch, and returns it with a clause that follows "What if".
export const CHANGES = {
  duration({ patch, row, clock, length }) {
    const { task, mode } = row;
    const path = pathTo("tasks", task);
    const words = typeof typed(length) === "string" ? length : clock.days(Number(length));
    if (!isUnderWay(row)) return [withFields(patch, mode.id ? [...path, "modes", mode.id] : path, { duration: typed(length) }), `${task.fullLabel} takes ${words}${mode.id ? ` in the mode ${mode.label}` : ""}`];
    // An earlier estimate counts from its own date, and this one from now.
    return [withFields(patch, path, { remaining: typed(length), ...(!row.idle && { resume: null }) }), `${task.fullLabel} needs another ${words}`];
  },
  capacity: ({ patch, resource, capacity }) => [withFields(patch, pathTo("resources", resource), { capacity: typed(capacity) }), `${resource.fullLabel} has a capacity of ${capacity}`],
  window: async (form) => [await appended(form, "windows", { capacity: typed(form.capacity) }), `${form.resource.fullLabel} has a capacity of ${form.capacity} ${stretch(form)}`],
  leave: async (form) => [await appended(form, "leave"), `${form.resource.fullLabel} is on leave ${stretch(form)}`],
};

const stretch = ({ from, to }) => (from.includes("-") ? `from ${date(from)} to ${date(to)}` : `from period ${from} until ${to}`);

// A merge patch replaces a list whole, so it must repeat what the document has.
async function appended({ id, patch, resource, from, to }, list, fields) {
  const path = pathTo("resources", resource);
  const present = valueAt(patch, [...path, list]) ?? valueAt(await get("api/v1/projects/-/document", { id }), [...path, list]) ?? [];
  return withFields(patch, path, { [list]: [...present, { from: typed(from), to: typed(to), ...fields }] });
}
