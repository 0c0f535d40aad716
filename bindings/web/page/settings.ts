/** What the visitor can set, and where they can start from. */

import type { Engine } from "./engine";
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

export interface Setting {
  flag: string;
  label: string;
  /** Shown while the field is empty. */
  hint?: string;
  scale?: Scale;
  /** Values, with their labels. */
  choices?: Record<string, string>;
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

export const MAIN: Setting[] = [
  {
    flag: "frequency",
    label: "Frequency or wavelength",
    hint: "300GHz or 1550nm",
    scale: {
      from: 10,
      to: 850e3,
      write: (ghz, engine) => (ghz <= 15e3 ? frequency(ghz, 3) : wavelength(engine.wavelengthUm(ghz), 3)),
    },
  },
  { flag: "distance", label: "Distance", hint: "1km", scale: logLength(0.001, 100) },
  { flag: "visibility", label: "Visibility", hint: "no fog", scale: logLength(0.01, 100) },
  { flag: "lwc", label: "Water content", hint: "e.g. 0.2g/m3" },
  {
    flag: "fog",
    label: "Fog",
    choices: {
      any: "Don't know",
      advection: "Advection (sea)",
      radiation: "Radiation (inland)",
      "shettle-fenn-1": "Shettle-Fenn 1: heavy advection",
      "shettle-fenn-2": "Shettle-Fenn 2: moderate advection",
      "shettle-fenn-3": "Shettle-Fenn 3: heavy radiation",
      "shettle-fenn-4": "Shettle-Fenn 4: moderate radiation",
    },
  },
  { flag: "rain", label: "Rain", hint: "none", scale: linear(0, 200, 0.5, "mm/h", 0) },
  { flag: "temperature", label: "Temperature", hint: "10C", scale: linear(-30, 50, 1, "C", 10) },
  { flag: "humidity", label: "Humidity", hint: "100%", scale: linear(0, 100, 1, "%", 100) },
  { flag: "budget", label: "Budget", hint: "none", scale: linear(0, 300, 1, "dB", 0) },
];

export const CLIMB: Setting[] = [
  { flag: "elevation", label: "Elevation", hint: "level", scale: linear(1, 90, 1, "deg", 1) },
  { flag: "height", label: "Far end's height", hint: "e.g. 120m", scale: { ...logLength(0.01, 1000), rest: 0.01 } },
  { flag: "fog-top", label: "Fog's top", hint: "e.g. 200m" },
  { flag: "cloud", label: "Clouds, with ; between them", hint: "e.g. 1km..2km:0.3g/m3:8um" },
  { flag: "rain-top", label: "Rain's top", hint: "by temperature" },
  { flag: "ground", label: "Ground, above the sea", hint: "0m" },
];

export const MORE: Setting[] = [
  { flag: "effective-radius", label: "Droplets' effective radius", hint: "e.g. 8um" },
  { flag: "divergence", label: "Beam divergence", hint: "e.g. 1mrad" },
  { flag: "aperture", label: "Receiver aperture", hint: "e.g. 10cm" },
  { flag: "target", label: "Radar target", hint: "e.g. 1m2" },
  { flag: "power", label: "Power, in place of a budget", hint: "e.g. 10dBm" },
  { flag: "tx-gain", label: "Sending gain", hint: "0dBi" },
  { flag: "rx-gain", label: "Receiving gain", hint: "0dBi" },
  { flag: "sensitivity", label: "Sensitivity", hint: "e.g. -55dBm" },
  { flag: "dew-point", label: "Dew point, in place of humidity", hint: "e.g. 5C" },
  { flag: "vapour", label: "Vapour, in place of humidity", hint: "e.g. 7.5g/m3" },
  { flag: "pressure", label: "Pressure", hint: "1013.25hPa" },
  { flag: "gas", label: "Your own gas loss", hint: "e.g. 0.2dB/km" },
  { flag: "contrast", label: "Visibility's contrast", choices: { "": "2 %", "5%": "5 %, as stations report" } },
  {
    flag: "rain-model",
    label: "Rain model",
    choices: { "": "By frequency", p838: "ITU-R P.838", weibull: "Weibull", "marshall-palmer": "Marshall-Palmer" },
  },
  {
    flag: "polarisation",
    label: "Polarisation",
    choices: { "": "Circular", horizontal: "Horizontal", vertical: "Vertical" },
  },
];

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
