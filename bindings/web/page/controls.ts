/** The input fields and their sliders. */

import type { Declaration, Engine, FieldMessage, Fields, Report } from "./engine";
import { SCALES, type Scale, sectionOf } from "./settings";
import { byId, make, setText } from "./text";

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

/** One input's row: its label, field, optional slider and error message. */
class Control {
  readonly row: HTMLElement;
  readonly field: HTMLInputElement | HTMLSelectElement;
  readonly slider?: HTMLInputElement;
  readonly error: HTMLElement;
  /** Whether the value came from a preset or the URL, and the user has not changed it. */
  isPrefilled = true;

  constructor(
    readonly setting: Declaration,
    engine: Engine,
  ) {
    const { flag, hint, choices, repeats } = setting;
    const [label, scale] = [`${setting.label}${repeats ? " (separate with ;)" : ""}`, SCALES[flag]];
    const shared = { id: flag, name: flag, "aria-describedby": `${flag}-error` };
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
    this.error = make("p", { id: `${flag}-error`, class: "error", "aria-live": "polite" });
    this.row = make("div", { class: "control" }, make("label", { for: flag }, label), this.field);
    if (scale) {
      const slider = make("input", {
        id: `${flag}-slider`,
        type: "range",
        max: `${lastStep(scale)}`,
        "aria-label": `${label}, slider`,
      });
      slider.addEventListener("input", () => {
        this.field.value = scale
          .format(valueAt(scale, slider.valueAsNumber), engine)
          .replace(" ", "")
          .replace("µ", "u");
      });
      this.slider = slider;
      this.row.append(slider);
    }
    this.row.append(this.error);
    this.row.addEventListener("input", () => {
      this.isPrefilled = false;
    });
  }

  /** Sets the value. One that is not in a menu is added to it, so that it is validated like any other. */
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

  show(value: number | null | undefined, errors: string[], remarks: string[], moved: EventTarget | null): void {
    const [{ slider, field }, scale] = [this, SCALES[this.setting.flag]];
    setText(this.error, [...errors, ...remarks].join("; "));
    this.error.className = errors.length === 0 && remarks.length > 0 ? "remark" : "error";
    field.setAttribute("aria-invalid", `${errors.length > 0}`);
    if (errors.length > 0) this.row.closest("details")?.setAttribute("open", "");
    if (!slider || !scale) return;
    slider.setAttribute("aria-valuetext", field.value || field.getAttribute("placeholder") || "");
    const shown = field.value.trim() === "" ? scale.whenEmpty : value;
    // The field's text is rounded, so setting the slider being dragged from it would make the slider jump.
    if (slider !== moved && shown != null) slider.valueAsNumber = positionOf(scale, shown);
  }
}

export class Controls {
  private readonly all: Control[];
  /** URL parameters that have no field. They are kept so that they cause an error instead of being silently dropped. */
  private unknownParameters: Fields = new Map();

  constructor(private readonly engine: Engine) {
    this.all = engine
      .declarations()
      .filter(({ flag }) => flag === rowOf(flag))
      .map((setting) => new Control(setting.flag === "frequency" ? { ...setting, ...CARRIER } : setting, engine));
    for (const { setting, row } of this.all) byId(`${sectionOf(setting)}-settings`).append(row);
    byId("slant-settings").addEventListener("input", () => this.clearPrefilledDistance());
  }

  /** A slant path takes two of distance, elevation and height, so a distance that the user did not type is cleared. */
  private clearPrefilledDistance(): void {
    const [distance, ...ends] = ["distance", "elevation", "height"].map((flag) =>
      this.all.find(({ setting }) => setting.flag === flag),
    );
    if (distance?.isPrefilled && ends.every((end) => end?.field.value.trim())) distance.set(undefined);
  }

  set(fields: Fields): void {
    this.unknownParameters = new Map(fields);
    for (const control of this.all) {
      const flag =
        control.setting.flag === "frequency" && !fields.has("frequency") ? "wavelength" : control.setting.flag;
      control.set(fields.get(flag));
      if (this.unknownParameters.delete(flag)) control.row.closest("details")?.setAttribute("open", "");
    }
  }

  dropUnknownParameters(): void {
    this.unknownParameters.clear();
  }

  get(): Fields {
    const fields: Fields = new Map();
    for (const { setting, field } of this.all) {
      const text = field.value.trim();
      if (text === "") continue;
      fields.set(setting.flag === "frequency" && this.engine.isWavelength(text) ? "wavelength" : setting.flag, text);
    }
    return new Map([...fields, ...this.unknownParameters]);
  }

  show(report: Report, moved: EventTarget | null): void {
    const messagesFor = (all: FieldMessage[], belongs: (flag: string) => boolean): string[] => [
      ...new Set(
        all.filter(({ flag, message }) => message !== "" && belongs(rowOf(flag))).map(({ message }) => message),
      ),
    ];
    for (const control of this.all) {
      const { flag } = control.setting;
      const value = flag === "frequency" ? report.results.frequency_ghz : report.numbers[flag];
      const isThisField = (other: string): boolean => other === flag;
      control.show(value, messagesFor(report.errors, isThisField), messagesFor(report.ignored, isThisField), moved);
    }
    const isUnknown = (flag: string): boolean => this.all.every(({ setting }) => setting.flag !== flag);
    setText(byId("url-error"), messagesFor(report.errors, isUnknown).join("; "));
    byId("unknown-parameters").hidden = this.unknownParameters.size === 0;
  }
}
