// Names periods. Working days are looked up in the server's table of months, never worked out here.
import { DAY, MONTHS, count, date, elapsed, hours, lastAtMost, number, signed } from "./format.js";

export const clockOf = (view, wantsDates) => (view.epoch === undefined ? new Clock(view, wantsDates) : new MinuteClock(view));

class Clock {
  dayLength = 1;
  step = 1; // the periods that a close look tells apart

  constructor(view, wantsDates) {
    this.months = view.months ?? [];
    this.dated = wantsDates && this.months.length > 0;
    this.years = this.dated ? this.day(view.horizon).year - this.day(0).year : 0; // a short date says no more of its year than this calls for
  }

  monthIndex(period) {
    return lastAtMost(this.months, period, (month) => month.first);
  }

  // day gives the year, month and day of a period, or null beyond the table.
  day(period) {
    if (!this.dated) return null;
    const { first, year, month, days } = this.months[this.monthIndex(period)];
    for (let day = 1, at = first; day <= 31; day++) {
      if ((days >>> day) & 1 && at++ === period) return { year, month, day };
    }
    return null;
  }

  // startOf names the day that a period begins, and endOf the last day before it.
  startOf(period, short) {
    return this.name(period, period, short);
  }

  endOf(period, short) {
    return this.name(Math.max(0, period - 1), period, short);
  }

  // span names the start and finish of a row as the plan dates them.
  span({ start, finish, firstDay, lastDay }, short) {
    return [this.name(firstDay, start, short), this.name(lastDay, finish, short)];
  }

  target({ period, date: iso }) {
    if (!this.dated) return `period ${number(period)}`;
    return iso ? date(iso) : `before ${this.startOf(0)}`;
  }

  length(periods, short) {
    if (short && this.dated) return `${number(periods)} d`;
    return this.days(periods);
  }

  work(periods) {
    return this.length(periods);
  }

  // days names an amount of time that a document gives as a bare number.
  days(n) {
    return count(n, this.dated ? "working day" : "period");
  }

  lag(periods) {
    return this.dated ? `${signed(periods)} d` : signed(periods);
  }

  // total names a sum of periods, such as the tardiness.
  total(periods) {
    return number(periods);
  }

  // markFor gives the periods in one mark of a plot that spans so many, and names for an instant and a total.
  markFor() {
    return { unit: 1, instant: (period) => this.endOf(period, true), suffix: "" };
  }

  name(dayPeriod, period, short) {
    const found = this.day(dayPeriod);
    if (!found) return short ? number(period) : `period ${number(period)}`;
    const dayAndMonth = `${found.day} ${MONTHS[found.month - 1]}`;
    if (!short || this.years >= 50) return `${dayAndMonth} ${found.year}`;
    return this.years > 0 ? `${dayAndMonth} ’${String(found.year).slice(-2)}` : dayAndMonth;
  }
}


const WEEKDAYS = ["Sun", "Mon", "Tue", "Wed", "Thu", "Fri", "Sat"];

export const timeOfDay = (minutes) => [Math.floor(minutes / 60), minutes % 60].map((n) => String(n).padStart(2, "0")).join(":");

// In a timed project a period is a minute of the local clock, which is read here as UTC.
class MinuteClock extends Clock {
  dayLength = DAY;
  step = 30;
  timed = true;
  dated = true;

  constructor({ epoch, horizon }) {
    super({}, false);
    this.epoch = epoch;
    for (let first = (1 - this.day(0).day) * DAY; first < horizon * 1.25 + 100 * DAY; ) {
      const { year, month } = this.day(first);
      this.months.push({ first, year, month });
      first += (33 - this.day(first + 32 * DAY).day) * DAY;
    }
    this.years = this.day(horizon).year - this.day(0).year;
  }

  day(period) {
    const at = new Date((this.epoch + period) * 60000);
    return { year: at.getUTCFullYear(), month: at.getUTCMonth() + 1, day: at.getUTCDate(), weekday: WEEKDAYS[at.getUTCDay()] };
  }

  dayName(period, short) {
    return `${this.day(period).weekday} ${super.name(period, period, short)}`;
  }

  // An end at midnight is 24:00 of the day before.
  name(dayPeriod, period, short) {
    return `${this.dayName(dayPeriod, short)} ${timeOfDay(period - (dayPeriod - (dayPeriod % DAY)))}`;
  }

  target({ period }) {
    return this.endOf(period);
  }

  length(minutes) {
    return elapsed(minutes);
  }

  work(minutes) {
    return `${hours(minutes)} of work`;
  }

  lag(minutes) {
    return signed(minutes, hours);
  }

  total(minutes) {
    return elapsed(minutes);
  }

  markFor(range) {
    if (range >= 3 * DAY) return { unit: DAY, instant: (period) => super.name(period, period, true), suffix: "d" };
    return { unit: 60, instant: (period) => `${this.day(period).weekday} ${timeOfDay(period % DAY)}`, suffix: "h" };
  }
}
