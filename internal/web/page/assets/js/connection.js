// Says whether what is on the screen is current.
import { $, patch } from "./dom.js";
import { moment } from "./format.js";
import { tag } from "./icons.js";

const STATES = {
  connecting: ["Connecting", "", "clock"],
  live: ["Live", "good", "dot"],
  loading: ["Catching up", "warn", "clock", "The server is still reading the published plans, so some may be missing or old."],
  stale: ["Out of date", "warn", "warning", "The server cannot reach Kafka, so newer plans may exist."],
  disconnected: ["Disconnected", "bad", "cross", "Trying to reconnect."],
};

let lostAt = null;

export function showConnection(state, cause) {
  const [label, tone, shape, advice] = STATES[state];
  lostAt = state === "disconnected" ? (lostAt ?? Date.now()) : null;
  patch($("connection"), tag(label, tone, shape));
  showTrouble([lostAt && `No updates since ${moment(lostAt)}.`, cause, advice].filter(Boolean).join(" "));
}

export function showTrouble(words) {
  $("trouble").hidden = !words;
  patch($("trouble"), words);
}
