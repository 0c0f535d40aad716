/** The answer, in figures and words. */

import type { Figures, Report } from "./engine";
import { byId, decibels, digits, length, make, say } from "./text";

const PARTS = ["spreading_db", "gas_db", "fog_db", "cloud_db", "rain_db"] as const;
const inDecibels = (db: number): string => `${decibels(db)} dB`;

/** Null is unknown; what was not asked is hidden. */
function showFigure(id: string, value: number | null | undefined, write: (value: number) => string): void {
  const element = byId(id);
  say(element, value == null ? "unknown" : write(value));
  element.dataset.value = `${value ?? ""}`;
  (element.parentElement as HTMLElement).hidden = value === undefined;
}

function verdict({ figures, faults, pass }: Report): string {
  if (faults.length > 0) return "A setting needs mending. What rests on it is unknown.";
  if (figures.total_db === null) return "There is no total, since no model gives the gas here.";
  if (figures.margin_db == null) return `Set a budget to see the margin${pass ? "" : " and the longest range"}.`;
  return figures.margin_db >= 0 ? "The link closes." : "The link does not close.";
}

/** Which fog or which droplets the loss is that of, and the other end of a range. */
function fogBasis(figures: Figures): string {
  const { fog_low_db: low, fog_low: lowest, lwc_g_m3: water, effective_radius_um: radius } = figures;
  const droplets = water == null || radius == null ? null : `${digits(water, 3)} g/m³, radius ${digits(radius, 3)} µm`;
  const least = low == null ? "" : `\nthe least is ${inDecibels(low)}${lowest ? ` (${lowest})` : ""}`;
  return `${figures.fog_high ?? figures.fog ?? droplets ?? ""}${least}`;
}

function climb({ distance_m: metres, elevation_deg: degrees, height_km: km }: Figures): string {
  if (metres == null || degrees == null || km == null) return "";
  return `over ${length(metres)}, at ${digits(degrees, 3)}° up to ${length(1000 * km)}`;
}

export function showResults(report: Report): void {
  const { figures, faults } = report;
  for (const key of ["total_db", "margin_db", ...PARTS] as const) showFigure(key, figures[key], inDecibels);
  showFigure("max_range_m", report.pass ? undefined : figures.max_range_m, length);
  showFigure("received_dbm", figures.received_dbm, (dbm) => `${digits(dbm, 4)} dBm`);
  byId("margin_db").classList.toggle("short", (figures.margin_db ?? 0) < 0);
  say(byId("verdict"), verdict(report));

  say(byId("fog-basis"), fogBasis(figures));
  say(byId("spreading-basis"), climb(figures));
  say(byId("cloud-basis"), figures.cloud_low_db == null ? "" : `the least is ${inDecibels(figures.cloud_low_db)}`);
  say(byId("gas-basis"), figures.gas_model ?? "");
  say(byId("rain-basis"), figures.rain_model ?? "");

  // A fault's stand-in would give notes of its own.
  const notes =
    faults.length > 0
      ? []
      : [figures.no_total_reason ?? [], figures.notes, report.readings, `left out: ${figures.left_out}`].flat();
  byId("notes").replaceChildren(...notes.map((note) => make("li", {}, note)));
  // A line breaks between flags, and not after their dashes.
  const flags = (report.command ?? "").split(/ (?=--)/);
  byId("command").replaceChildren(...flags.flatMap((flag) => [" ", make("span", {}, flag)]).slice(1));
  say(byId("python"), report.python ?? "");
  byId("equivalents").hidden = report.command === null;
}
