/** The fields and their sliders. */

import type { Declaration, Engine, Fields, Remark, Report } from "./engine";
import { SCALES, type Scale, sectionOf } from "./settings";
import { byId, make, say } from "./text";

const LOG_STEPS = 500;
/** One field takes either a frequency or a wavelength. */
const CARRIER = { label: "Frequency or wavelength", hint: "300GHz or 1550nm" };

const rowOf = (flag: string): string => (flag === "wavelength" ? "frequency" : flag);
const lastStep = ({ from, to, step }: Scale): number => (step ? (to - from) / step : LOG_STEPS);

function valueAt({ from, to, step }: Scale, position: number): number {
  return step ? from + position * step : from * (to / from) ** (position / LOG_STEPS);
}

function positionOf({ from, to, step }: Scale, value: number): number {
  return step ? (value - from) / step : (LOG_STEPS * Math.log(Math.max(value, from) / from)) / Math.log(to / from);
}

/** One setting's row. */
class Control {
  readonly row: HTMLElement;
  readonly field: HTMLInputElement | HTMLSelectElement;
  readonly slider?: HTMLInputElement;
  readonly fault: HTMLElement;
  /** Whether its text came from an example or the address, and the visitor has not changed it. */
  isPrefilled = true;

  constructor(
    readonly setting: Declaration,
    engine: Engine,
  ) {
    const { flag, hint, choices, repeats } = setting;
    const [label, scale] = [`${setting.label}${repeats ? ", with ; between them" : ""}`, SCALES[flag]];
    const shared = { id: flag, name: flag, "aria-describedby": `${flag}-fault` };
    this.field =
      choices.length > 0
        ? make("select", shared)
        : make("input", {
            ...shared,
            type: "text",
            placeholder: hint,
            autocomplete: "off",
            autocapitalize: "off",
            spellcheck: "false",
          });
    this.fault = make("p", { id: `${flag}-fault`, class: "fault", "aria-live": "polite" });
    this.row = make("div", { class: "control" }, make("label", { for: flag }, label), this.field);
    if (scale) {
      const slider = make("input", {
        id: `${flag}-slider`,
        type: "range",
        max: `${lastStep(scale)}`,
        "aria-label": `${label}, slider`,
      });
      slider.addEventListener("input", () => {
        this.field.value = scale.write(valueAt(scale, slider.valueAsNumber), engine).replace(" ", "").replace("µ", "u");
      });
      this.slider = slider;
      this.row.append(slider);
    }
    this.row.append(this.fault);
    this.row.addEventListener("input", () => {
      this.isPrefilled = false;
    });
  }

  /** A choice that is not on the list joins it, to be answered or refused like any other text. */
  set(text: string | undefined): void {
    const { choices } = this.setting;
    if (choices.length > 0) {
      const isListed = text === undefined || choices.some(([value]) => value === text);
      const all: [string, string][] = isListed ? choices : [...choices, [text, text]];
      this.field.replaceChildren(...all.map(([value, label]) => make("option", { value }, label)));
    }
    this.field.value = text ?? choices[0]?.[0] ?? "";
    this.isPrefilled = true;
  }

  show(value: number | null | undefined, faults: string[], remarks: string[], moved: EventTarget | null): void {
    const [{ slider, field }, scale] = [this, SCALES[this.setting.flag]];
    say(this.fault, [...faults, ...remarks].join("; "));
    this.fault.className = faults.length === 0 && remarks.length > 0 ? "remark" : "fault";
    field.setAttribute("aria-invalid", `${faults.length > 0}`);
    if (faults.length > 0) this.row.closest("details")?.setAttribute("open", "");
    if (!slider || !scale) return;
    slider.setAttribute("aria-valuetext", field.value || field.getAttribute("placeholder") || "");
    const shown = field.value.trim() === "" ? scale.rest : value;
    // The text is rounded, and would pull back the slider that wrote it.
    if (slider !== moved && shown != null) slider.valueAsNumber = positionOf(scale, shown);
  }
}

export class Controls {
  private readonly all: Control[];
  /** What the address holds that has no field. It is kept, so that it is refused and not lost. */
  private strays: Fields = new Map();

  constructor(private readonly engine: Engine) {
    this.all = engine
      .declarations()
      .filter(({ flag }) => flag === rowOf(flag))
      .map((setting) => new Control(setting.flag === "frequency" ? { ...setting, ...CARRIER } : setting, engine));
    for (const { setting, row } of this.all) byId(`${sectionOf(setting)}-settings`).append(row);
    byId("climb-settings").addEventListener("input", () => this.yieldDistance());
  }

  /** A slant path takes two of three inputs, so a distance that the visitor did not type gives way. */
  private yieldDistance(): void {
    const [distance, ...ends] = ["distance", "elevation", "height"].map((flag) =>
      this.all.find(({ setting }) => setting.flag === flag),
    );
    if (distance?.isPrefilled && ends.every((end) => end?.field.value.trim())) distance.set(undefined);
  }

  set(fields: Fields): void {
    this.strays = new Map(fields);
    for (const control of this.all) {
      const flag =
        control.setting.flag === "frequency" && !fields.has("frequency") ? "wavelength" : control.setting.flag;
      control.set(fields.get(flag));
      if (this.strays.delete(flag)) control.row.closest("details")?.setAttribute("open", "");
    }
  }

  dropStrays(): void {
    this.strays.clear();
  }

  get(): Fields {
    const fields: Fields = new Map();
    for (const { setting, field } of this.all) {
      const text = field.value.trim();
      if (text === "") continue;
      fields.set(setting.flag === "frequency" && this.engine.isWavelength(text) ? "wavelength" : setting.flag, text);
    }
    return new Map([...fields, ...this.strays]);
  }

  show(report: Report, moved: EventTarget | null): void {
    const whys = (remarks: Remark[], belongs: (flag: string) => boolean): string[] => [
      ...new Set(remarks.filter(({ flag, why }) => why !== "" && belongs(rowOf(flag))).map(({ why }) => why)),
    ];
    for (const control of this.all) {
      const { flag } = control.setting;
      const value = flag === "frequency" ? report.figures.frequency_ghz : report.numbers[flag];
      const isOwn = (other: string): boolean => other === flag;
      control.show(value, whys(report.faults, isOwn), whys(report.idle, isOwn), moved);
    }
    const isStray = (flag: string): boolean => this.all.every(({ setting }) => setting.flag !== flag);
    say(byId("address-fault"), whys(report.faults, isStray).join("; "));
    byId("strays").hidden = this.strays.size === 0;
  }
}
