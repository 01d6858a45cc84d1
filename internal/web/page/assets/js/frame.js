// What every page has: the theme, the help and the key for search.
import { $ } from "./dom.js";

const THEMES = ["auto", "light", "dark"];

// remembered reads or writes a value. A browser may refuse storage, and then nothing is remembered.
export function remembered(storage, key, value) {
  try {
    if (value !== undefined) window[storage].setItem(key, value);
    return window[storage].getItem(key);
  } catch {
    return null;
  }
}

function setTheme(theme) {
  document.documentElement.dataset.theme = theme;
  $("theme").textContent = `Theme: ${theme}`;
  remembered("localStorage", "evenkeel.theme", theme);
}

function shortcut(event) {
  if (event.target.matches("input, select, textarea") || event.ctrlKey || event.metaKey) return;
  if (event.key === "?") $("help").showModal();
  if (event.key === "/") {
    event.preventDefault();
    const search = document.querySelector("main:not([hidden]) input[type=search]");
    search?.focus();
    search?.select();
  }
}

export function startFrame() {
  setTheme(THEMES.find((theme) => theme === remembered("localStorage", "evenkeel.theme")) ?? "auto");
  $("theme").addEventListener("click", () => setTheme(THEMES[(THEMES.indexOf(document.documentElement.dataset.theme) + 1) % THEMES.length]));
  $("help-open").addEventListener("click", () => $("help").showModal());
  $("help-close").addEventListener("click", () => $("help").close());
  document.addEventListener("keydown", shortcut);
}

// showOnly makes one of the main elements the page.
export function showOnly(id) {
  for (const main of document.querySelectorAll("main")) main.hidden = main.id !== id;
}
