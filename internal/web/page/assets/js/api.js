// Calls the server. The token travels in a header only, never in an address or a cookie.
import { remembered } from "./frame.js";

const TOKEN = "evenkeel.token";
const PATIENCE = 60000; // milliseconds

let token = remembered("sessionStorage", TOKEN) ?? "";

export function setToken(value) {
  token = value;
  remembered("sessionStorage", TOKEN, value);
}

export class Refusal extends Error {
  constructor(status, problem) {
    super(problem.message ?? `The server answered ${status}.`);
    this.status = status;
    this.code = problem.code;
  }
}

// Paths are relative, so that the page also works under a proxy's prefix.
export async function call(path, query = {}, signal = AbortSignal.timeout(PATIENCE), body = undefined) {
  const given = new URLSearchParams(Object.entries(query).filter(([, value]) => value));
  const headers = { ...(token && { Authorization: `Bearer ${token}` }), ...(body && { "Content-Type": "application/json" }) };
  const response = await fetch(`${path}?${given}`, { signal, headers, ...(body && { method: "POST", body: JSON.stringify(body) }) });
  if (!response.ok) throw new Refusal(response.status, await response.json().catch(() => ({})));
  return response;
}

export const get = async (path, query) => (await call(path, query)).json();

export const post = async (path, id, body, signal) => (await call(path, { id }, signal, body)).json();

export async function downloadPlan(id, format) {
  const response = await call(`api/v1/projects/-/plan.${format}`, { id });
  const link = Object.assign(document.createElement("a"), { href: URL.createObjectURL(await response.blob()), download: `${id}.${format}` });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), PATIENCE);
}
