// Chooses the marks of the time axis for a zoom: minor ones, and major ones that give them context.
import { timeOfDay } from "./clock.js";
import { DAY, MONTHS, number, roundStep } from "./format.js";

export function ticksFor(timeline, clock) {
  const from = Math.max(0, Math.floor(timeline.period(0)));
  const to = Math.ceil(timeline.period(timeline.width));
  if (!clock.dated) return { minor: periodTicks(from, to, timeline.scale), major: [] };
  const dayWidth = timeline.scale * clock.dayLength;
  if (clock.timed && dayWidth >= 160) return hourTicks(clock, from, to, timeline.scale);

  const monthWidth = (timeline.scale * (clock.months.at(-1).first - clock.months[0].first)) / Math.max(1, clock.months.length - 1);
  const months = clock.months.slice(clock.monthIndex(from), clock.monthIndex(to) + 1);
  const monthNames = () => monthTicks(months, (m) => m.month, (m) => `${MONTHS[m.month - 1]} ${m.year}`);
  const years = (step) => monthTicks(months, (m) => Math.floor(m.year / step), (m) => String(m.year));
  if (dayWidth >= 19) return { minor: dayTicks(clock, from, to), major: monthNames(), cell: dayWidth };
  if (monthWidth >= 100) return { minor: dayTicks(clock, from, to).filter((tick) => tick.opensWeek), major: monthNames() };
  if (monthWidth >= 30) return { minor: monthTicks(months, (m) => m.month, (m) => MONTHS[m.month - 1]), major: years(1) };
  if (monthWidth >= 9) return { minor: monthTicks(months, quarter, (m) => `Q${quarter(m)}`), major: years(1) };
  return { minor: years(Math.max(1, roundStep(44 / (12 * monthWidth)))), major: [] };
}

const quarter = ({ month }) => Math.ceil(month / 3);

function periodTicks(from, to, scale) {
  const step = Math.max(1, roundStep((number(to).length * 7 + 18) / scale));
  const ticks = [];
  for (let period = Math.ceil(from / step) * step; period <= to; period += step) {
    ticks.push({ period, label: number(period) });
  }
  return ticks;
}

function hourTicks(clock, from, to, scale) {
  const step = [30, 60, 120, 180].find((minutes) => minutes * scale >= 40) ?? 360;
  const every = (minutes, labelOf) => Array.from({ length: Math.floor(to / minutes) - Math.floor(from / minutes) + 1 }, (_, i) => {
    const period = (Math.floor(from / minutes) + i) * minutes;
    return { period, label: labelOf(period) };
  });
  return { minor: every(step, (period) => timeOfDay(period % DAY)), major: every(DAY, (period) => clock.dayName(period)) };
}

function dayTicks(clock, from, to) {
  const [ticks, first] = [[], from - (from % clock.dayLength)];
  let lastWeek = first > 0 ? weekOf(clock.day(first - 1)) : null;
  for (let period = first; period <= to; period += clock.dayLength) {
    const found = clock.day(period);
    if (!found) break;
    ticks.push({ period, label: String(found.day), opensWeek: weekOf(found) !== lastWeek });
    lastWeek = weekOf(found);
  }
  return ticks;
}

// weekOf numbers weeks from Monday; 1 January 1970 was a Thursday.
const weekOf = (day) => day && Math.floor((Date.UTC(day.year, day.month - 1, day.day) / 86400000 + 3) / 7);

// monthTicks marks each month whose group differs from the one before.
function monthTicks(months, groupOf, labelOf) {
  const ticks = [];
  let last;
  for (const month of months) {
    if (groupOf(month) !== last) ticks.push({ period: month.first, label: labelOf(month) });
    last = groupOf(month);
  }
  return ticks;
}
