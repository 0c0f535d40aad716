/** The axes and curves of each chart. A chart's id also names its saved CSV file. */

import type { Design } from "./chart";
import type { Columns } from "./engine";
import { digits, frequency, length } from "./text";

function valuesOf(columns: Columns, suffix: string): number[] {
  const chosen = Object.entries(columns).filter(([name]) => name.endsWith(suffix));
  return chosen.flatMap(([, column]) => column).filter((value) => value !== null);
}

export const BY_FREQUENCY: Design = {
  id: "spectrum",
  x: { column: "frequency_ghz", label: "at", format: frequency },
  unit: "dB/km",
  isLogarithmic: true,
  curves: [
    { column: "fog_high_db_per_km", label: "fog, highest", colour: "band-edge", width: 1 },
    { column: "fog_low_db_per_km", label: "fog, lowest", colour: "band-edge", width: 1 },
    { column: "gas_db_per_km", label: "gaseous absorption", colour: "gas", width: 1.5 },
    { column: "rain_db_per_km", label: "rain", colour: "rain", dash: [8, 4] },
    { column: "fog_db_per_km", label: "fog", colour: "fog", width: 2.5 },
  ],
  band: ["fog_high_db_per_km", "fog_low_db_per_km"],
  yRange: () => [1e-4, 1e6],
};

export const BY_DISTANCE: Design = {
  id: "reach",
  x: { column: "distance_m", label: "at", format: length },
  unit: "dB",
  isLogarithmic: false,
  curves: [
    { column: "total_db", label: "total path loss", colour: "ink", width: 2.5 },
    { column: "total_low_db", label: "lowest estimate", colour: "band-edge", width: 1 },
    { column: "total_without_gas_db", label: "lower bound, without gaseous absorption", colour: "gas", dash: [3, 3] },
    { column: "spreading_db", label: "without atmosphere", colour: "muted", width: 1.5 },
    { column: "budget_db", label: "link budget", colour: "short", dash: [8, 4] },
  ],
  band: ["total_db", "total_low_db"],
  yRange(columns) {
    const all = valuesOf(columns, "_db");
    if (all.length === 0) return [0, 100];
    // Free-space path loss falls without limit towards zero distance, so the shortest distances do not set the axis.
    const lowest = Math.min(
      columns.spreading_db?.[7] ?? Infinity,
      columns.budget_db?.[0] ?? Infinity,
      Math.max(...all),
    );
    return [5 * Math.floor(lowest / 5 - 0.2), 5 * Math.ceil(Math.max(...all) / 5 + 0.2)];
  },
};

export const BY_ELEVATION: Design = {
  ...BY_DISTANCE,
  id: "pass",
  x: { column: "elevation_deg", label: "at", format: (degrees) => `${digits(degrees, 3)}°` },
  yRange(columns) {
    // The path loss at 1° and 2° is so high that it would flatten the rest of the curve.
    const all = valuesOf(
      Object.fromEntries(Object.entries(columns).map(([name, column]) => [name, column.slice(2)])),
      "_db",
    );
    if (all.length === 0) return [0, 100];
    return [5 * Math.floor(Math.min(...all) / 5 - 0.2), 5 * Math.ceil(Math.max(...all) / 5 + 0.2)];
  },
};
