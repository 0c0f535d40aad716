/** The sliders, the layout of the fields, and the examples. The fields themselves come from the schema. */

import type { Declaration, Engine } from "./engine";
import { digits, frequency, length, wavelength } from "./text";

/** In the unit of the field's Python argument. */
export interface Scale {
  from: number;
  to: number;
  /** Without one, the scale is logarithmic. */
  step?: number;
  /** Where the slider rests while the field is empty. */
  rest?: number;
  write(value: number, engine: Engine): string;
}

const logLength = (fromKm: number, toKm: number): Scale => ({
  from: fromKm,
  to: toKm,
  rest: toKm,
  write: (km) => length(km * 1000, 3),
});
const linear = (from: number, to: number, step: number, unit: string, rest: number): Scale => ({
  from,
  to,
  step,
  rest,
  write: (value) => `${digits(value, 4)}${unit}`,
});

export const SCALES: Record<string, Scale> = {
  frequency: {
    from: 10,
    to: 850e3,
    write: (ghz, engine) => (ghz <= 15e3 ? frequency(ghz, 3) : wavelength(engine.wavelengthUm(ghz), 3)),
  },
  distance: logLength(0.001, 100),
  visibility: logLength(0.01, 100),
  rain: linear(0, 200, 0.5, "mm/h", 0),
  temperature: linear(-30, 50, 1, "C", 10),
  humidity: linear(0, 100, 1, "%", 100),
  budget: linear(0, 300, 1, "dB", 0),
  elevation: linear(1, 90, 1, "deg", 1),
  height: { ...logLength(0.01, 1000), rest: 0.01 },
};

/** The id of the part of the form that holds a field. */
export function sectionOf({ flag, group }: Declaration): string {
  if (group === "Slant") return "climb";
  return Object.hasOwn(SCALES, flag) || flag === "lwc" || flag === "fog" ? "main" : "more";
}

/** Addresses, by name. The first is where the page opens. */
export const PRESETS: Record<string, string> = {
  "300 GHz": "#frequency=300GHz&distance=500m&visibility=100m&fog=any&rain=2mm/h&budget=150dB",
  "D-band backhaul": "#frequency=150GHz&distance=1km&visibility=200m&fog=any&rain=10mm/h&budget=155dB",
  "1550 nm laser":
    "#wavelength=1550nm&distance=500m&visibility=500m&fog=any&budget=45dB&divergence=1mrad&aperture=10cm",
  "77 GHz radar": "#frequency=77GHz&distance=150m&visibility=50m&fog=any&budget=170dB&target=10m2",
  Drone: "#frequency=300GHz&visibility=50m&fog=any&budget=145dB&elevation=30deg&height=120m&fog-top=80m",
  "The paper's case": "#wavelength=300um&distance=100m&visibility=100m&fog=advection&temperature=20C",
};
