/** What the charts draw. */

import type { Design } from "./chart";
import type { Columns } from "./engine";
import { digits, frequency, length } from "./text";

function known(columns: Columns, ending: string): number[] {
  const chosen = Object.entries(columns).filter(([name]) => name.endsWith(ending));
  return chosen.flatMap(([, column]) => column).filter((value) => value !== null);
}

export const SPECTRUM: Design = {
  id: "spectrum",
  x: { column: "frequency_ghz", label: "at", write: frequency },
  unit: "dB/km",
  isLogarithmic: true,
  curves: [
    { column: "fog_high_db_per_km", label: "worst fog", colour: "band-edge", width: 1 },
    { column: "fog_low_db_per_km", label: "lightest fog", colour: "band-edge", width: 1 },
    { column: "gas_db_per_km", label: "gas", colour: "gas", width: 1.5 },
    { column: "rain_db_per_km", label: "rain", colour: "rain", dash: [8, 4] },
    { column: "fog_db_per_km", label: "fog", colour: "fog", width: 2.5 },
  ],
  band: ["fog_high_db_per_km", "fog_low_db_per_km"],
  yRange: () => [1e-4, 1e6],
};

export const REACH: Design = {
  id: "reach",
  x: { column: "distance_m", label: "at", write: length },
  unit: "dB",
  isLogarithmic: false,
  curves: [
    { column: "total_db", label: "total", colour: "ink", width: 2.5 },
    { column: "total_low_db", label: "in the lightest fog", colour: "band-edge", width: 1 },
    { column: "total_without_gas_db", label: "without gas, so too low", colour: "gas", dash: [3, 3] },
    { column: "spreading_db", label: "spreading alone", colour: "muted", width: 1.5 },
    { column: "budget_db", label: "budget", colour: "short", dash: [8, 4] },
  ],
  band: ["total_db", "total_low_db"],
  yRange(columns) {
    const all = known(columns, "_db");
    if (all.length === 0) return [0, 100];
    // Spreading falls without limit toward no distance, and would flatten the rest.
    const least = Math.min(columns.spreading_db?.[7] ?? Infinity, columns.budget_db?.[0] ?? Infinity, Math.max(...all));
    return [5 * Math.floor(least / 5 - 0.2), 5 * Math.ceil(Math.max(...all) / 5 + 0.2)];
  },
};

export const PASS: Design = {
  ...REACH,
  id: "pass",
  x: { column: "elevation_deg", label: "at", write: (degrees) => `${digits(degrees, 3)}°` },
  yRange(columns) {
    // The lowest rays lose so much that they would flatten the rest.
    const all = known(Object.fromEntries(Object.entries(columns).map(([name, own]) => [name, own.slice(2)])), "_db");
    if (all.length === 0) return [0, 100];
    return [5 * Math.floor(Math.min(...all) / 5 - 0.2), 5 * Math.ceil(Math.max(...all) / 5 + 0.2)];
  },
};
