// Dates that stand for days. Parsers put a day at midnight UTC, and `new Date(y, m, d)` at local midnight.

export const DAY_MS = 86_400_000;

export function isUtcMidnight(date: Date): boolean {
  return date.getTime() % DAY_MS === 0;
}

export function isMidnight(date: Date): boolean {
  return isUtcMidnight(date) || new Date(date).setHours(0, 0, 0, 0) === date.getTime();
}

/** The day of a valid Date, as `2015-06-30`: in UTC if it is midnight there, and else in local time. */
export function dayOf(date: Date): string {
  const day = new Date(date);
  if (!isUtcMidnight(date)) day.setUTCFullYear(date.getFullYear(), date.getMonth(), date.getDate());
  return day.toISOString().split("T")[0];
}

/** The midnight that begins `day`. */
export function startOf(day: string, zone: "utc" | "local"): Date {
  return new Date(`${day}T00:00${zone === "utc" ? "Z" : ""}`);
}
