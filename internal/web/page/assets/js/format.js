// Numbers, dates and moments as words.

export const MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];

export const DAY = 1440; // minutes

const numbers = new Intl.NumberFormat("en", { maximumFractionDigits: 3 });

export const number = (value) => numbers.format(value);

export const amount = (thousandths) => number(thousandths / 1000);

export const signed = (value, write = number) => (value < 0 ? "−" : "+") + write(Math.abs(value));

// elapsed names minutes by their two largest units, such as "2d 4h". A day has 24 hours.
export function elapsed(minutes) {
  const whole = minutes < DAY ? Math.ceil(minutes) : 60 * Math.round(minutes / 60);
  return units([Math.floor(whole / DAY), "d"], [Math.floor((whole % DAY) / 60), "h"], [whole % 60, "m"]);
}

// hours names minutes of work, whose days differ from calendar to calendar.
export const hours = (minutes) => units([Math.floor(minutes / 60), "h"], [minutes % 60, "m"]);

const units = (...parts) => parts.filter(([n]) => n > 0).map(([n, unit]) => number(n) + unit).join(" ") || "0";

export const count = (n, one, many = `${one}s`) => `${number(n)} ${n === 1 ? one : many}`;

export const clamp = (value, low, high) => Math.max(low, Math.min(high, value));

export const shorten = (words, most) => (words.length > most ? `${[...words].slice(0, most - 1).join("")}…` : words);

// fold makes a search blind to case and accents.
export const fold = (words) => words.normalize("NFD").replace(/\p{Diacritic}/gu, "").toLowerCase();

// naturally orders "R2" before "R10".
export const naturally = new Intl.Collator(undefined, { numeric: true }).compare;

// roundStep is the smallest of 1, 2, 5, 10, 20… (or 0.1, 0.2…) that is at least the given step.
export function roundStep(least) {
  const power = 10 ** Math.floor(Math.log10(least));
  return [1, 2, 5, 10].map((factor) => factor * power).find((step) => step >= least);
}

export function date(iso) {
  const [year, month, day] = iso.split("-").map(Number);
  return `${day} ${MONTHS[month - 1]} ${year}`;
}

// moment is a time stamp in the viewer's zone, with its date unless that is today.
export function moment(stamp) {
  const at = new Date(stamp);
  const time = at.toLocaleTimeString("en-GB");
  if (at.toDateString() === new Date().toDateString()) return time;
  return `${at.getDate()} ${MONTHS[at.getMonth()]} ${at.getFullYear()}, ${time.slice(0, 5)}`;
}

// lastAtMost finds the last item whose key is at most the value, or the first item.
export function lastAtMost(items, value, key) {
  let [low, high] = [0, items.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (key(items[middle]) <= value) low = middle;
    else high = middle - 1;
  }
  return low;
}
