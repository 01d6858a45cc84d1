// The list of projects and the recent rejections.
import { get } from "./api.js";
import { $, html, patch, table, text } from "./dom.js";
import { count, date, elapsed, moment, number } from "./format.js";
import { showOnly } from "./frame.js";
import { tag } from "./icons.js";

const PAGE = 25;
const TYPING = 200; // milliseconds

const STATUS = {
  on_time: ["On time", "good", "dot"],
  late: ["Late", "warn", "clock"],
  conflicts: ["Conflicts", "bad", "warning"],
  blocked: ["Blocked", "bad", "blocked"],
  done: ["Done", "", "check"],
  closed: ["Closed", "muted", "cross"],
};

const PROJECT_COLUMNS = [["Project", "text"], ["Status"], ["Finish", "tight"], ["Tardiness", "number"], ["Done", "number tight optional"], ["Updated", "number tight optional"]];
const REJECTION_COLUMNS = [["Time", "tight optional"], ["Project", "text"], ["Reason", "text"], ["Event", "text optional"]];

const detail = (...words) => html("span", { class: "detail" }, words);
const projectLink = (id, label) => html("a", { href: `#${new URLSearchParams({ project: id })}` }, text(label));
const empty = (words) => html("p", { class: "empty" }, words);

export class ListPage {
  cursors = [""]; // of this page and those before it
  next = "";

  constructor(refresh) {
    const turnTo = (cursors) => {
      this.cursors = cursors;
      refresh();
    };
    let typing;
    $("list-search").addEventListener("input", () => {
      clearTimeout(typing);
      typing = setTimeout(() => turnTo([""]), TYPING);
    });
    $("list-status").addEventListener("change", () => turnTo([""]));
    $("list-next").addEventListener("click", () => this.next !== this.cursors.at(-1) && turnTo([...this.cursors, this.next]));
    $("list-previous").addEventListener("click", () => turnTo(["", ...this.cursors.slice(1, -1)]));
  }

  // load fetches, and returns the function that shows what came.
  async load() {
    const query = { q: $("list-search").value.trim(), status: $("list-status").value, after: this.cursors.at(-1), limit: PAGE };
    const [page, { rejections }] = await Promise.all([get("api/v1/projects", query), get("api/v1/rejections", { limit: 20 })]);
    return () => this.show(page, rejections);
  }

  show({ projects, total, next }, rejections) {
    showOnly("list");
    document.title = "Projects · Evenkeel";
    this.next = next ?? "";
    patch($("list-total"), number(total));
    const none = total > 0 ? "No project matches." : "No plan has been published yet. A project appears here once a project.defined event is planned.";
    patch($("list-projects"), projects.length > 0 ? table(PROJECT_COLUMNS, projects.map(projectCells)) : empty(none));
    patch($("list-rejections"), rejections.length > 0 ? table(REJECTION_COLUMNS, rejections.map(rejectionCells)) : empty("No event has been rejected lately."));
    $("list-previous").disabled = this.cursors.length === 1;
    $("list-next").disabled = !next;
    $("list-pages").hidden = this.cursors.length === 1 && !next;
  }
}

function projectCells({ id, name, status, version, updated, plan }) {
  const trouble = plan && [plan.blocked > 0 && `${number(plan.blocked)} blocked`, plan.violations > 0 && count(plan.violations, "violation")].filter(Boolean).join(", ");
  const finish = plan && plan.tasks > plan.blocked && (plan.finish_date ? date(plan.finish_date) : `period ${number(plan.objectives.makespan)}`);
  return [
    [projectLink(id, name || id), name && detail(text(id))],
    [tag(...STATUS[status]), trouble && detail(trouble)],
    finish || "–",
    plan ? (plan.unit ? elapsed : number)(plan.objectives.tardiness) : "–",
    plan ? `${number(plan.done)} of ${number(plan.tasks)}` : "–",
    [moment(updated), detail(`version ${version}`)],
  ];
}

function rejectionCells({ time, project, code, message, event, original }) {
  return [
    moment(time),
    project ? projectLink(project, project) : "–",
    [text(message), detail(code)],
    [event ? [text(event.id), " from ", text(event.source)] : "unreadable", detail(`partition ${original.partition}, offset ${original.offset}`)],
  ];
}
