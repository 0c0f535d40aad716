/** The fields and their sliders. */

import type { Engine, Fields, Report } from "./engine";
import { CLIMB, MAIN, MORE, type Scale, type Setting } from "./settings";
import { byId, make, say } from "./text";

const LOG_STEPS = 500;
/** They mean nothing without one of the fields that they are listed with. */
const FOLLOWERS: Record<string, string[]> = {
  fog: ["visibility", "lwc"],
  contrast: ["visibility"],
  "rain-model": ["rain"],
  polarisation: ["rain"],
  "fog-top": ["visibility", "lwc"],
  "rain-top": ["rain"],
};
/** The settings of each part of the form. */
const GROUPS = Object.entries({ main: MAIN, climb: CLIMB, more: MORE });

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

  constructor(
    readonly setting: Setting,
    engine: Engine,
  ) {
    const { flag, label, hint, scale, choices } = setting;
    const shared = { id: flag, name: flag, "aria-describedby": `${flag}-fault` };
    this.field = choices
      ? make("select", shared)
      : make("input", {
          ...shared,
          type: "text",
          placeholder: hint ?? "",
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
  }

  /** A choice that is not on the list joins it, to be answered or refused like any other text. */
  set(text: string | undefined): void {
    const { choices } = this.setting;
    if (choices) {
      const all = text === undefined || Object.hasOwn(choices, text) ? choices : { ...choices, [text]: text };
      this.field.replaceChildren(...Object.entries(all).map(([value, label]) => make("option", { value }, label)));
    }
    this.field.value = text ?? Object.keys(choices ?? {})[0] ?? "";
  }

  show(value: number | null | undefined, faults: string[], moved: EventTarget | null): void {
    const { slider, field, setting } = this;
    say(this.fault, faults.join("; "));
    field.setAttribute("aria-invalid", `${faults.length > 0}`);
    if (faults.length > 0) this.row.closest("details")?.setAttribute("open", "");
    if (!slider || !setting.scale) return;
    slider.setAttribute("aria-valuetext", field.value || field.getAttribute("placeholder") || "");
    const shown = field.value.trim() === "" ? setting.scale.rest : value;
    // The text is rounded, and would pull back the slider that wrote it.
    if (slider !== moved && shown != null) slider.valueAsNumber = positionOf(setting.scale, shown);
  }
}

export class Controls {
  private readonly all: Control[];
  /** What the address holds that has no field. It is kept, so that it is refused and not lost. */
  private strays: Fields = new Map();

  constructor(private readonly engine: Engine) {
    this.all = GROUPS.flatMap(([id, settings]) => {
      const controls = settings.map((setting) => new Control(setting, engine));
      byId(`${id}-settings`).append(...controls.map(({ row }) => row));
      return controls;
    });
  }

  set(fields: Fields): void {
    this.strays = new Map(fields);
    for (const control of this.all) {
      const flag =
        control.setting.flag === "frequency" && !fields.has("frequency") ? "wavelength" : control.setting.flag;
      control.set(fields.get(flag));
      this.strays.delete(flag);
    }
    for (const [id, settings] of GROUPS.slice(1)) {
      if (settings.some(({ flag }) => fields.has(flag))) byId<HTMLDetailsElement>(id).open = true;
    }
  }

  dropStrays(): void {
    this.strays.clear();
  }

  get(): Fields {
    const fields: Fields = new Map();
    for (const { setting, field } of this.all) {
      const [text, leaders] = [field.value.trim(), FOLLOWERS[setting.flag]];
      if (text === "" || leaders?.every((leader) => !fields.has(leader))) continue;
      // A water content needs no fog, so not knowing one says nothing.
      if (setting.flag === "fog" && text === "any" && fields.has("lwc")) continue;
      fields.set(setting.flag === "frequency" && this.engine.isWavelength(text) ? "wavelength" : setting.flag, text);
    }
    return new Map([...fields, ...this.strays]);
  }

  show(report: Report, moved: EventTarget | null): void {
    const rowOf = (flag: string): string => (flag === "wavelength" ? "frequency" : flag);
    const whys = (belongs: (flag: string) => boolean): string[] => [
      ...new Set(report.faults.filter(({ flag }) => belongs(rowOf(flag))).map(({ why }) => why)),
    ];
    for (const control of this.all) {
      const { flag } = control.setting;
      const value = flag === "frequency" ? report.figures.frequency_ghz : report.numbers[flag];
      control.show(
        value,
        whys((other) => other === flag),
        moved,
      );
    }
    say(byId("address-fault"), whys((flag) => this.all.every(({ setting }) => setting.flag !== flag)).join("; "));
    byId("strays").hidden = this.strays.size === 0;
  }
}
