// Names periods. Dates are looked up in the server's table of months, never worked out here.
import { MONTHS, count, date, lastAtMost, number } from "./format.js";

export class Clock {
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
  span({ task, start, finish }, short) {
    if (start < finish) return [this.startOf(start, short), this.endOf(finish, short)];
    const only = task.endsDay ? this.endOf(start, short) : this.startOf(start, short);
    return [only, only];
  }

  target({ period, date: iso }) {
    if (!this.dated) return `period ${number(period)}`;
    return iso ? date(iso) : `before ${this.startOf(0)}`;
  }

  length(periods, short) {
    if (short && this.dated) return `${number(periods)} d`;
    return count(periods, this.dated ? "working day" : "period");
  }

  name(dayPeriod, period, short) {
    const found = this.day(dayPeriod);
    if (!found) return short ? number(period) : `period ${number(period)}`;
    const dayAndMonth = `${found.day} ${MONTHS[found.month - 1]}`;
    if (!short || this.years >= 50) return `${dayAndMonth} ${found.year}`;
    return this.years > 0 ? `${dayAndMonth} ’${String(found.year).slice(-2)}` : dayAndMonth;
  }
}
