// Starts the page that is a single file.
import { $ } from "./dom.js";
import { showOnly, startFrame } from "./frame.js";
import { ProjectPage } from "./project.js";

startFrame();
showOnly("project");
new ProjectPage().show(JSON.parse($("view").textContent));
