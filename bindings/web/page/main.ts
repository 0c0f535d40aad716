/** Joins the address, the controls, the answer and the charts. */

import { fieldsOf, flagsOf, hashOf } from "./address";
import { Chart } from "./chart";
import { Controls } from "./controls";
import { PASS, REACH, SPECTRUM } from "./designs";
import { Engine, type Fields } from "./engine";
import { showResults } from "./results";
import { PRESETS } from "./settings";
import { byId, make, say } from "./text";

function start(engine: Engine): void {
  byId("app").hidden = false;
  const controls = new Controls(engine);
  const [spectrum, reach, pass] = [new Chart(SPECTRUM), new Chart(REACH), new Chart(PASS)];
  // The address holds what the command would take, so it leaves out the fields that have no effect.
  let effective: Fields = new Map();
  const update = (moved: EventTarget | null): void => {
    effective = controls.get();
    const report = engine.answer(flagsOf(effective));
    for (const { flag } of report.idle) effective.delete(flag);
    controls.show(report, moved);
    showResults(report);
    spectrum.show(report.spectrum, report.figures.frequency_ghz);
    reach.show(report.reach, report.figures.distance_m);
    pass.show(report.pass, report.figures.elevation_deg ?? null);
  };
  const remember = (): void => history.replaceState(null, "", hashOf(effective));
  const follow = (): void => {
    controls.set(fieldsOf(location.hash || (Object.values(PRESETS)[0] ?? "")));
    update(null);
  };

  // Browsers limit how often the address may change, so a slider waits for a pause.
  let pause = 0;
  const settings = byId("settings");
  settings.addEventListener("input", ({ target }) => {
    update(target);
    clearTimeout(pause);
    if ((target as HTMLInputElement).type === "range") pause = setTimeout(remember, 250);
    else remember();
  });
  settings.addEventListener("pointerup", ({ target }) => {
    if ((target as HTMLInputElement).type === "range") remember();
  });
  settings.addEventListener("submit", (event) => event.preventDefault());
  byId("drop-strays").addEventListener("click", () => {
    controls.dropStrays();
    update(null);
    remember();
  });
  addEventListener("hashchange", () => {
    clearTimeout(pause);
    follow();
  });
  byId("presets").append(...Object.entries(PRESETS).map(([name, href]) => make("a", { href }, name)));
  follow();
  byId("status").hidden = true;
}

Engine.load()
  .then(start)
  .catch((error: Error) => {
    const advice =
      location.protocol === "file:" ? " A browser needs this folder served: try python3 -m http.server." : "";
    say(byId("status"), `The page could not start: ${error.message}.${advice}`);
  });
