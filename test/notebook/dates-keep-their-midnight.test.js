import { afterEach, expect, test, vi } from "vitest";
import { dateBox } from "../../src/notebook/inputs/scales.js";

afterEach(() => vi.unstubAllEnvs());

test.each(["America/Los_Angeles", "Asia/Tokyo"])("a date box in %s", (zone) => {
  vi.stubEnv("TZ", zone);
  expect(new Date(2015, 5, 30)).not.toEqual(new Date("2015-06-30"));
  for (const [first, written] of [
    [new Date("2015-06-30"), new Date("2016-01-02")],
    [new Date(2015, 5, 30), new Date(2016, 0, 2)],
    [new Date(2015, 5, 30, 23, 30), new Date(2016, 0, 2)],
  ]) {
    const input = dateBox({}, first);
    expect(input.describe(first).position).toBe("2015-06-30");
    expect(input.parse("2016-01-02").value).toEqual(written);
  }
});
