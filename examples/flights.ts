// Delays of 10,000 real US flights, as fluent chains that follow an airport and a threshold.
// The data is from the U.S. Bureau of Transportation Statistics, by way of vega-datasets.

import { readFileSync } from "node:fs";
import { batch, effect, signal, text } from "signified-ts";

interface Flight {
  origin: string;
  /** In minutes. */
  delay: number;
}

const file = new URL("../data/flights-10k.json", import.meta.resolve("vega-datasets"));
const flights = signal<Flight[]>(JSON.parse(readFileSync(file, "utf8")));
const airport = signal("SFO");
const threshold = signal(15);

const delays = flights
  .filter((flight) => flight.origin === airport.value)
  .map((flight) => flight.delay);
const late = delays.filter((minutes) => minutes > threshold.value);
const percentLate = late.length.div(delays.length).mul(100);
const meanDelay = delays.reduce((sum, minutes) => sum + minutes, 0).div(delays.length);
const verdict = percentLate.gt(20).where("often late", "mostly on time");

const share = text`${percentLate.toFixed(1)}% over ${threshold} min late`;
const report = text`${airport}: ${delays.length} flights, ${share}, mean delay ${meanDelay.toFixed(1)} min (${verdict})`;
effect(() => console.log(report.value));

airport.value = "ORD";
threshold.value = 60;
batch(() => {
  airport.value = "ATL";
  threshold.value = 30;
});
