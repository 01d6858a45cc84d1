// Follows the server's stream of updates, and opens it again when it breaks.
// EventSource cannot send the token in a header, so this reads the stream itself.
import { call } from "./api.js";

const SILENCE = 40000; // milliseconds; the server speaks at least every 15 s
const LONGEST_PAUSE = 10000;

export const pause = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));

// follow runs until the signal aborts.
export async function follow(project, signal, { update, broken }) {
  let failures = 0;
  while (!signal.aborted) {
    try {
      for await (const data of messages(project, signal)) {
        failures = 0;
        update(data);
      }
      broken(new Error("The server ended the stream."));
    } catch (error) {
      if (!signal.aborted) broken(error);
    }
    await pause(Math.min(LONGEST_PAUSE, 500 * 2 ** failures++) * (0.75 + Math.random() / 2));
  }
}

async function* messages(project, signal) {
  const silent = new AbortController();
  const watch = () => setTimeout(() => silent.abort(), SILENCE);
  let watchdog = watch();
  try {
    const response = await call("api/v1/updates", { project }, AbortSignal.any([signal, silent.signal]));
    const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
    let unread = "";
    for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
      clearTimeout(watchdog);
      watchdog = watch();
      const lines = (unread + chunk.value).split("\n");
      unread = lines.pop();
      yield* lines.filter((line) => line.startsWith("data: ")).map((line) => JSON.parse(line.slice("data: ".length)));
    }
  } finally {
    clearTimeout(watchdog);
  }
}
