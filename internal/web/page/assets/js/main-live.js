// Starts the served page: follows the address, and loads it again whenever the server says so.
import { Refusal, setToken } from "./api.js";
import { showConnection, showTrouble } from "./connection.js";
import { $ } from "./dom.js";
import { showOnly, startFrame } from "./frame.js";
import { ListPage } from "./list.js";
import { LiveProject } from "./live-project.js";
import { follow, pause } from "./updates.js";

const RETRY = 2000; // milliseconds

const list = new ListPage(refresh);
const project = new LiveProject();
let stream = new AbortController();
let update = null; // the server's last word, while connected
let [loading, wanted] = [false, false];

const projectId = () => new URLSearchParams(location.hash.slice(1)).get("project") ?? "";

// One load runs at a time; all that is asked for meanwhile becomes one more.
async function refresh() {
  wanted = true;
  if (loading) return;
  loading = true;
  while (wanted && !stream.signal.aborted) {
    wanted = false;
    const { signal } = stream;
    try {
      const show = await (projectId() ? project.load(projectId(), update?.version) : list.load());
      if (!signal.aborted) show();
      if (update) showConnection(update.feed);
    } catch (error) {
      if (signal.aborted || askedForToken(error) || !update) continue;
      showTrouble(`This page could not be brought up to date. ${error.message}`);
      await pause(RETRY);
      wanted = true;
    }
  }
  loading = false;
}

// A hidden tab lets go of its stream, as a browser has only six connections to a host.
function connect() {
  stream.abort();
  update = null;
  if (document.hidden) return;
  stream = new AbortController();
  showConnection("connecting");
  follow(projectId(), stream.signal, {
    update(data) {
      update = data;
      project.actions.allowed = Boolean(data.actions);
      $("token").value = "";
      refresh();
    },
    broken(error) {
      update = null;
      project.doubt();
      if (askedForToken(error)) return;
      showConnection("disconnected", error instanceof Refusal && error.message);
      // A server with no room for another stream still answers plain requests.
      if (error instanceof Refusal) refresh();
    },
  });
}

function askedForToken(error) {
  if (error.status !== 401) return false;
  stream.abort();
  setToken("");
  showOnly("sign-in");
  showTrouble("");
  $("connection").textContent = "";
  $("sign-in-error").textContent = $("token").value && "That is not the token.";
  $("token").select();
  return true;
}

$("sign-in-form").addEventListener("submit", (event) => {
  event.preventDefault();
  // No token has other characters, and a header cannot carry them.
  setToken($("token").value.trim().replace(/[^!-~]/g, "?"));
  connect();
});
window.addEventListener("hashchange", () => {
  showOnly(null);
  project.actions.forget();
  connect();
});
document.addEventListener("visibilitychange", connect);
startFrame();
connect();
