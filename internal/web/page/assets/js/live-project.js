// Keeps one project's page filled from the server.
import { Actions } from "./actions.js";
import { downloadPlan, get } from "./api.js";
import { showTrouble } from "./connection.js";
import { $, html, patch, text } from "./dom.js";
import { showOnly } from "./frame.js";
import { ProjectPage, isSameVersion } from "./project.js";

const RECENT = 24 * 3600 * 1000; // milliseconds for which a rejection stands above the chart

const ABSENCES = {
  unknown_project: "No plan has been published for this project. It will appear here when one is.",
  closed: "This project is closed. Its plan will appear here if it is defined again.",
};

export class LiveProject {
  page = new ProjectPage(() => this.actions.show());
  actions = new Actions(this.page);
  shown = null; // the view last handed to the page
  trusted = false; // whether its version alone tells that it is current

  constructor() {
    for (const format of ["csv", "xml"]) {
      $(format).addEventListener("click", () => downloadPlan(this.shown.id, format).catch((error) => showTrouble(`The download failed. ${error.message}`)));
    }
  }

  // After a break the server may be a new one, whose versions start again.
  doubt() {
    this.trusted = false;
  }

  // load fetches, and returns the function that shows what came. The large view is spared if its version is on the screen.
  async load(id, version) {
    const current = this.trusted && this.shown.id === id && this.shown.version === version && !$("project").hidden;
    const absent = (error) => (ABSENCES[error.code] ? { absence: ABSENCES[error.code] } : Promise.reject(error));
    const [view, { rejections }] = await Promise.all([
      current ? this.shown : get("page/view", { id }).catch(absent),
      get("api/v1/rejections", { project: id, limit: 5 }),
    ]);
    const recent = rejections.filter(({ time }) => Date.now() - Date.parse(time) < RECENT);
    return () => (view.absence ? this.showAbsence(id, view.absence, recent) : this.show(view, recent));
  }

  show(view, rejections) {
    showOnly("project");
    if (!isSameVersion(view, this.shown)) this.page.show(view);
    [this.shown, this.trusted] = [view, true];
    this.page.showRejections(rejections);
  }

  showAbsence(id, words, rejections) {
    showOnly("notice");
    document.title = `${id} · Evenkeel`;
    const refused = rejections.map(({ message }) => html("p", { class: "bad" }, "Rejected: ", text(message)));
    patch($("notice"), html("h1", {}, text(id)), html("p", {}, words), refused, html("a", { href: "#" }, "All projects"));
  }
}
