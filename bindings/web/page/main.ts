/** The entry point, which connects the URL, the input fields, the results and the charts. */

import { fieldsOf, flagsOf, hashOf } from "./address";
import { Chart } from "./chart";
import { Controls } from "./controls";
import { BY_DISTANCE, BY_ELEVATION, BY_FREQUENCY } from "./designs";
import { Engine, type Fields } from "./engine";
import { showResults } from "./results";
import { PRESETS } from "./settings";
import { byId, make, setText } from "./text";

function start(engine: Engine): void {
  byId("app").hidden = false;
  const controls = new Controls(engine);
  const [byFrequency, byDistance, byElevation] = [
    new Chart(BY_FREQUENCY),
    new Chart(BY_DISTANCE),
    new Chart(BY_ELEVATION),
  ];
  // The URL holds only what the command would accept, so it omits the fields that have no effect.
  let effective: Fields = new Map();
  const update = (moved: EventTarget | null): void => {
    effective = controls.get();
    const report = engine.answer(flagsOf(effective));
    for (const { flag } of report.ignored) effective.delete(flag);
    controls.show(report, moved);
    showResults(report);
    byFrequency.show(report.by_frequency, report.results.frequency_ghz);
    byDistance.show(report.by_distance, report.results.distance_m);
    byElevation.show(report.by_elevation, report.results.elevation_deg ?? null);
  };
  const saveToUrl = (): void => history.replaceState(null, "", hashOf(effective));
  const loadFromUrl = (): void => {
    controls.set(fieldsOf(location.hash || (Object.values(PRESETS)[0] ?? "")));
    update(null);
  };

  // Browsers limit how often the URL may change, so a slider updates it only after a pause.
  let pause = 0;
  const settings = byId("settings");
  settings.addEventListener("input", ({ target }) => {
    update(target);
    clearTimeout(pause);
    if ((target as HTMLInputElement).type === "range") pause = setTimeout(saveToUrl, 250);
    else saveToUrl();
  });
  settings.addEventListener("pointerup", ({ target }) => {
    if ((target as HTMLInputElement).type === "range") saveToUrl();
  });
  settings.addEventListener("submit", (event) => event.preventDefault());
  byId("drop-unknown").addEventListener("click", () => {
    controls.dropUnknownParameters();
    update(null);
    saveToUrl();
  });
  addEventListener("hashchange", () => {
    clearTimeout(pause);
    loadFromUrl();
  });
  byId("presets").append(...Object.entries(PRESETS).map(([name, href]) => make("a", { href }, name)));
  loadFromUrl();
  byId("status").hidden = true;
}

Engine.load()
  .then(start)
  .catch((error: Error) => {
    const advice =
      location.protocol === "file:" ? " Serve this folder over HTTP, for example with python3 -m http.server." : "";
    setText(byId("status"), `The calculator could not start: ${error.message}.${advice}`);
  });
