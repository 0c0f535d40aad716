/** Shows the numerical results, the verdict and the notes. */

import type { Report, Results } from "./engine";
import { byId, decibels, digits, length, make, setText } from "./text";

const COMPONENTS = ["spreading_db", "gas_db", "fog_db", "cloud_db", "rain_db"] as const;
const inDecibels = (db: number): string => `${decibels(db)} dB`;

/** A slant path, which includes one between two antennas, has no maximum range. */
const isSlant = (results: Results): boolean => results.elevation_deg !== undefined;

/** Shows null as "unknown", and hides a result that was not requested. */
function showResult(id: string, value: number | null | undefined, format: (value: number) => string): void {
  const element = byId(id);
  setText(element, value == null ? "unknown" : format(value));
  element.dataset.value = `${value ?? ""}`;
  (element.parentElement as HTMLElement).hidden = value === undefined;
}

function verdict({ results, errors }: Report): string {
  if (errors.length > 0) return "Correct the marked input. The results that depend on it are unknown.";
  if (results.total_db === null)
    return "The total path loss is unknown, because no model of gaseous absorption covers this case.";
  if (results.margin_db == null)
    return `Enter a link budget to see the link margin${isSlant(results) ? "" : " and maximum range"}.`;
  return results.margin_db >= 0 ? "The link closes." : "The link does not close.";
}

/** Names the fog type or droplets that the fog attenuation is for, and gives the low end of any range. */
function fogBasis(results: Results): string {
  const { fog_low_db: low, fog_low: lowestType, lwc_g_m3: lwc, effective_radius_um: radius } = results;
  const droplets =
    lwc == null || radius == null ? null : `${digits(lwc, 3)} g/m³, effective radius ${digits(radius, 3)} µm`;
  const lowEnd = low == null ? "" : `\nlowest estimate ${inDecibels(low)}${lowestType ? ` (${lowestType})` : ""}`;
  return `${results.fog_high ?? results.fog ?? droplets ?? ""}${lowEnd}`;
}

/** The name of `spreading_db` depends on the link geometry. */
function spreadingLabel({ numbers }: Report): string {
  if ("target" in numbers) return "Radar path loss";
  return "divergence" in numbers ? "Geometric loss" : "Free-space path loss";
}

function slantPathText(results: Results): string {
  const { distance_m: metres, elevation_deg: degrees, height_km: km, tx_height_m: tx, rx_height_m: rx } = results;
  if (metres == null || degrees == null || km == null) return "";
  if (tx != null && rx != null) return `over ${length(metres)}, between antennas at ${length(tx)} and ${length(rx)}`;
  return `over ${length(metres)}, at ${digits(degrees, 3)}° elevation up to ${length(1000 * km)}`;
}

export function showResults(report: Report): void {
  const { results, errors } = report;
  for (const key of ["total_db", "margin_db", ...COMPONENTS] as const) showResult(key, results[key], inDecibels);
  showResult("max_range_m", isSlant(results) ? undefined : results.max_range_m, length);
  showResult("received_dbm", results.received_dbm, (dbm) => `${digits(dbm, 4)} dBm`);
  byId("margin_db").classList.toggle("short", (results.margin_db ?? 0) < 0);
  setText(byId("verdict"), verdict(report));

  setText(byId("fog-basis"), fogBasis(results));
  setText(byId("spreading-label"), spreadingLabel(report));
  setText(byId("spreading-basis"), slantPathText(results));
  setText(
    byId("cloud-basis"),
    results.cloud_low_db == null ? "" : `lowest estimate ${inDecibels(results.cloud_low_db)}`,
  );
  setText(byId("gas-basis"), results.gas_model ?? "");
  setText(byId("rain-basis"), results.rain_model ?? "");

  // After an error, the notes would describe the example values that replace the invalid inputs.
  const notes =
    errors.length > 0
      ? []
      : [results.no_total_reason ?? [], results.notes, report.input_notes, `not included: ${results.left_out}`].flat();
  byId("notes").replaceChildren(...notes.map((note) => make("li", {}, note)));
  // A line breaks between flags, and not after their dashes.
  const flags = (report.command ?? "").split(/ (?=--)/);
  byId("command").replaceChildren(...flags.flatMap((flag) => [" ", make("span", {}, flag)]).slice(1));
  setText(byId("python"), report.python ?? "");
  byId("equivalents").hidden = report.command === null;
}
