// Says in words where a task stands.
import { shorten } from "./format.js";

export const STATUS = { planned: "Planned", pinned: "Pinned", running: "Running", done: "Done", blocked: "Blocked" };

const WAITS = {
  link: ["after", "It follows"],
  resource: ["waits for", "It waits for"],
  release: ["waits for its release", "It waits for its release date."],
  now: ["can start now", "It can start now."],
  levelling: ["held to level resources", "It could start sooner, but is held to keep resource use even."],
  stability: ["kept close to the last plan", "It could start sooner, but is kept close to the last plan."],
};

// waiting gives why a row starts no earlier: a note, a sentence, and the task or resource that ends both.
export function waiting(project, { waitsFor }) {
  if (!waitsFor || !WAITS[waitsFor.kind]) return null;
  const [note, sentence] = WAITS[waitsFor.kind];
  const task = waitsFor.kind === "link" ? project.taskById.get(waitsFor.task) : undefined;
  const resource = waitsFor.kind === "resource" ? project.resourceById.get(waitsFor.resource) : undefined;
  return { note, sentence, task, resource };
}

export function movement({ start, earlier }, clock, short) {
  if (start === earlier) return "moved with the calendar";
  return `${clock.length(Math.abs(start - earlier), short)} ${start > earlier ? "later" : "earlier"}`;
}

// notes are the few words beside a bar, each with its tone.
export function notes(project, row, clock) {
  if (row.blocked) return [[`Blocked: ${shorten(row.task.reason ?? "", 120)}`, "bad"]];
  const wait = waiting(project, row);
  const cause = wait?.task ?? wait?.resource;
  return [
    row.missed > 0 && [`${clock.length(row.missed, true)} past deadline`, "bad"],
    row.late > 0 && [`${clock.length(row.late, true)} late`, "bad"],
    row.earlier !== undefined && [(row.earlier === row.start ? "" : "moved ") + movement(row, clock, true), "warn"],
    wait && [cause ? `${wait.note} ${shorten(cause.label, 30)}` : wait.note],
  ].filter(Boolean);
}

// spoken is all that a row shows, for a screen reader and the pointer's tip.
export function spoken(project, row, clock) {
  const facts = row.blocked ? [] : [STATUS[row.task.status], clock.span(row).join(" to "), row.critical && "critical"];
  return [row.task.label, ...facts, ...notes(project, row, clock).map(([words]) => words)].filter(Boolean).join(", ");
}
