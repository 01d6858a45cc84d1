// Says in words where a task stands.
import { shorten } from "./format.js";
import { drivesLateness, isLate } from "./model.js";

export const STATUS = { planned: "Planned", pinned: "Pinned", running: "Running", paused: "Paused", done: "Done", blocked: "Blocked" };

const WAITS = {
  link: ["after", "It follows"],
  resource: ["waits for", "It waits for"],
  release: ["waits for its release", "It waits for its release date."],
  now: ["can start now", "It can start now."],
  leave: ["waits out the leave of", "It waits out the leave of"],
  resume: ["waits to resume", "It waits for the time at which it may resume."],
  as_late_as_possible: ["as late as possible", "It is planned as late as possible."],
  levelling: ["held to level resources", "It could start sooner, but is held to keep resource use even."],
  freeze: ["frozen", "It could start sooner, but is frozen: the last plan already had it starting soon."],
  adoption: ["as adopted", "It could start sooner, but starts as in the adopted plan."],
  stability: ["kept close to the last plan", "It could start sooner, but is kept close to the last plan."],
};

// waiting gives why a row starts no earlier: a note, a sentence, and the task or resource that ends both.
export function waiting(project, { waitsFor }) {
  if (!waitsFor || !WAITS[waitsFor.kind]) return null;
  const [note, sentence] = WAITS[waitsFor.kind];
  const task = waitsFor.kind === "link" ? project.taskById.get(waitsFor.task) : undefined;
  const resource = project.resourceById.get(waitsFor.resource);
  return { note, sentence, task, resource };
}

// A row that has only changed its mode has not shifted.
export const hasShifted = (row) => row.earlier !== undefined && (row.earlier !== row.movedTo || !row.earlierMode);

export function movement({ movedTo, earlier }, clock, short) {
  if (movedTo === earlier) return "moved with the calendar";
  return `${clock.length(Math.abs(movedTo - earlier), short)} ${movedTo > earlier ? "later" : "earlier"}`;
}

// labelFrom names the project of a task or resource only if that is another one.
export const labelFrom = (here, item) => (here?.owner === item.owner ? item.label : item.fullLabel);

export const whyBlocked = ({ task }) => (task.summary ? "no task under it has a place" : (task.reason ?? ""));

// notes are the few words beside a bar, each with its tone.
export function notes(project, row, clock) {
  if (row.blocked) return [[`Blocked: ${shorten(whyBlocked(row), 120)}`, "bad"]];
  const wait = waiting(project, row);
  const cause = wait?.task ?? wait?.resource;
  return [
    row.missed > 0 && [`${clock.length(row.missed, true)} past deadline`, "bad"],
    row.late > 0 && [`${clock.length(row.late, true)} late`, "bad"],
    drivesLateness(row) && !isLate(row) && [`float ${clock.lag(row.float)}`, "bad"],
    row.mode.id && (row.earlierMode ? [`${shorten(row.mode.label, 30)}, was ${shorten(row.earlierMode.label, 30)}`, "warn"] : [shorten(row.mode.label, 30), "mode"]),
    hasShifted(row) && [(row.earlier === row.movedTo ? "" : "moved ") + movement(row, clock, true), "warn"],
    wait && [cause ? `${wait.note} ${shorten(labelFrom(row.task, cause), 40)}` : wait.note],
  ].filter(Boolean);
}

// spoken is all that a row shows, for a screen reader and the pointer's tip.
export function spoken(project, row, clock) {
  const facts = row.blocked ? [] : [row.task.summary ? "Summary" : STATUS[row.status], clock.span(row).join(" to "), row.critical && "critical"];
  return [row.task.fullLabel, ...facts, ...notes(project, row, clock).map(([words]) => words)].filter(Boolean).join(", ");
}
