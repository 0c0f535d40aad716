/** The slider scales, the form's sections and the presets. The fields themselves come from the schema. */

import type { Declaration, Engine } from "./engine";
import { digits, frequency, length, wavelength } from "./text";

/** A slider's scale, in the unit of the field's Python argument. */
export interface Scale {
  from: number;
  to: number;
  /** Without a step, the scale is logarithmic. */
  step?: number;
  /** The slider's value while the field is empty. */
  whenEmpty?: number;
  format(value: number, engine: Engine): string;
}

const logLength = (fromKm: number, toKm: number): Scale => ({
  from: fromKm,
  to: toKm,
  whenEmpty: toKm,
  format: (km) => length(km * 1000, 3),
});
const linear = (from: number, to: number, step: number, unit: string, whenEmpty: number): Scale => ({
  from,
  to,
  step,
  whenEmpty,
  format: (value) => `${digits(value, 4)}${unit}`,
});

export const SCALES: Record<string, Scale> = {
  frequency: {
    from: 10,
    to: 850e3,
    format: (ghz, engine) => (ghz <= 15e3 ? frequency(ghz, 3) : wavelength(engine.wavelengthUm(ghz), 3)),
  },
  distance: logLength(0.001, 100),
  visibility: logLength(0.01, 100),
  rain: linear(0, 200, 0.5, "mm/h", 0),
  temperature: linear(-30, 50, 1, "C", 10),
  humidity: linear(0, 100, 1, "%", 100),
  budget: linear(0, 300, 1, "dB", 0),
  elevation: linear(1, 90, 1, "deg", 1),
  height: { ...logLength(0.01, 1000), whenEmpty: 0.01 },
};

/** The id of the part of the form that holds a field. */
export function sectionOf({ flag, group }: Declaration): string {
  if (group === "Slant") return "slant";
  return Object.hasOwn(SCALES, flag) || flag === "lwc" || flag === "fog" ? "main" : "more";
}

/** The URL fragment of each preset, by name. The first is the default. */
export const PRESETS: Record<string, string> = {
  "300 GHz": "#frequency=300GHz&distance=500m&visibility=100m&fog=any&rain=2mm/h&budget=150dB",
  "D-band backhaul": "#frequency=150GHz&distance=1km&visibility=200m&fog=any&rain=10mm/h&budget=155dB",
  "1550 nm FSO": "#wavelength=1550nm&distance=500m&visibility=500m&fog=any&budget=45dB&divergence=1mrad&aperture=10cm",
  "77 GHz radar": "#frequency=77GHz&distance=150m&visibility=50m&fog=any&budget=170dB&target=10m2",
  Drone: "#frequency=300GHz&visibility=50m&fog=any&budget=145dB&elevation=30deg&height=120m&fog-top=80m",
  "Mast to handset":
    "#frequency=140GHz&distance=300m&visibility=50m&fog=any&budget=135dB&tx-height=25m&rx-height=1.5m&fog-top=15m",
  "Zhang, Wang and Ma": "#wavelength=300um&distance=100m&visibility=100m&fog=advection&temperature=20C",
};
