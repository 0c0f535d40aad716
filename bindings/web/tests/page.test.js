// The built page in Chromium, against the command. FOGTAB, SITE and SCREENSHOTS say where things are.

import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { after, before, test } from "node:test";
import { chromium } from "playwright-core";
import { serve } from "./serve.js";

const { FOGTAB, SITE, SCREENSHOTS } = process.env;
const PARTS = ["spreading_db", "gas_db", "fog_db", "cloud_db", "rain_db"];
const KEYS = ["total_db", ...PARTS, "margin_db", "max_range_m", "received_dbm"];
const SENT = "#frequency=237GHz&distance=640m&visibility=73m&fog=radiation&rain=3mm/h";
let browser, origin, server;

before(async () => {
  ({ server, origin } = await serve(SITE));
  browser = await chromium.launch({ executablePath: "/usr/bin/chromium" });
});

after(async () => {
  await browser?.close();
  server.close();
});

async function open(t, hash, options = {}) {
  const page = await browser.newPage({ viewport: { width: 1366, height: 860 }, ...options });
  const errors = [];
  page.responses = [];
  page.on("pageerror", (error) => errors.push(error.message));
  page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
  page.on("request", (request) => request.url().includes(origin.slice(0, -4)) || errors.push(request.url()));
  page.on("response", (response) => page.responses.push(response));
  t.after(async () => {
    await page.close();
    assert.deepEqual(errors, []);
  });
  await page.goto(origin + hash);
  await page.locator("#status").waitFor({ state: "hidden" });
  return page;
}

const hashOf = (page) => page.evaluate(() => location.hash);
const flagsOf = async (page) =>
  [...new URLSearchParams((await hashOf(page)).slice(1))].map(([flag, text]) => `--${flag}=${text}`);
const link = (...flags) => JSON.parse(execFileSync(FOGTAB, ["link", ...flags, "--format=json"]));
const text = (page, id) => page.locator(`#${id}`).textContent();
const near = (found, expected, part = 2e-5) =>
  assert.ok(Math.abs(found - expected) <= part * Math.abs(expected) + 1e-4, `${found} for ${expected}`);

async function matchesTheCommand(page) {
  const expected = link(...(await flagsOf(page)));
  for (const key of KEYS) {
    const figure = page.locator(`#${key}`);
    const isShown = key in expected && !(key === "max_range_m" && "height_km" in expected);
    assert.equal(await figure.isVisible(), isShown, key);
    if (!isShown) continue;
    if (expected[key] === null) assert.equal(await figure.textContent(), "unknown");
    if (expected[key] == null) continue;
    near(Number(await figure.getAttribute("data-value")), expected[key], 2e-4);
    const shown = await figure.textContent();
    near(Number.parseFloat(shown) * (shown.endsWith("km") ? 1000 : 1), expected[key], 1e-3);
  }
  const notes = [expected.no_total_reason ?? [], expected.notes, `not included: ${expected.left_out}`].flat();
  const withoutNames = (note) => note.replace(/--[a-z-]+|“.*?”/g, "");
  const listed = await page.locator("#notes li").allTextContents();
  assert.deepEqual(listed.map(withoutNames), notes.map(withoutNames));
  assert.doesNotMatch(listed.join(), /--/);
  const env = { PATH: `${dirname(FOGTAB)}:${process.env.PATH}` };
  assert.deepEqual(
    JSON.parse(execFileSync("sh", ["-c", `${await text(page, "command")} --format json`], { env })),
    expected,
  );
}

test("an address gives the command's answer from about a megabyte", async (t) => {
  const page = await open(t, SENT);
  await matchesTheCommand(page);
  assert.equal(
    await text(page, "python"),
    'fogtab.link(frequency_ghz=237, distance_km=0.64, visibility_km=0.073, fog="radiation", rain_mm_h=3)',
  );
  const bodies = await Promise.all(page.responses.map((response) => response.body()));
  const bytes = bodies.reduce((sum, body) => sum + body.length, 0);
  t.diagnostic(`${bytes} bytes`);
  assert.ok(bytes > 500_000 && bytes < 1_120_000);
});

test("every preset and every kind of link gives the command's answer", async (t) => {
  const page = await open(t, "");
  const presets = await page.locator("#presets a").all();
  assert.equal(presets.length, 7);
  const follow = (act) =>
    Promise.all([page.evaluate(() => new Promise((done) => addEventListener("hashchange", () => done()))), act()]);
  for (const preset of presets) {
    await follow(() => preset.click());
    await matchesTheCommand(page);
  }
  for (const hash of [
    "#frequency=3THz&distance=20m&visibility=100m&fog=sea&rain=5mm/h&budget=150dB",
    "#frequency=3THz&distance=20m&visibility=100m&fog=sea&gas=400dB/km&budget=150dB",
    "#frequency=1THz&distance=50m&lwc=0.3g/m3&budget=170dB",
    "#frequency=1THz&distance=50m&lwc=0.2&visibility=80m&contrast=5%",
    "#frequency=300GHz&distance=1km&lwc=200mg/m3&effective-radius=8um",
    "#frequency=300GHz&distance=1km&lwc=0.2&fog=shettle-fenn-3",
    "#frequency=140GHz&elevation=20deg&height=550km&ground=1km&rain=5mm/h&rain-top=2km&dew-point=4C",
    "#frequency=850GHz&distance=3km&height=2km&cloud=0.5km..0.8km:0.3g/m3&cloud=1km..1.2km:0.1g/m3:8um",
    "#wavelength=905nm&distance=200m&elevation=45deg&lwc=0.1&fog-top=50m&vapour=7.5g/m3",
    "#frequency=80GHz&distance=12km&tx-height=30m&rx-height=30m&visibility=200m&fog=sea&fog-top=29m&rain=2mm/h",
    "#wavelength=1310nm&distance=1km&visibility=2km&fog=any",
    "#wavelength=10.6 µm&distance=1km&visibility=30km&fog=inland&contrast=5%&gas=0.3dB/km",
    "#frequency=140GHz&distance=5km&rain=25mm/h&rain-model=weibull&polarisation=vertical&humidity=80%",
    "#frequency=60GHz&distance=1km&power=10dBm&tx-gain=40dBi&rx-gain=40dBi&sensitivity=-60dBm&temperature=50F&pressure=840hPa",
  ]) {
    await follow(() => page.goto(origin + hash));
    await matchesTheCommand(page);
  }
});

test("typing, dragging and keys change the answer and the address, which a reload keeps", async (t) => {
  const page = await open(t, SENT);
  await page.getByLabel("Frequency or wavelength", { exact: true }).fill("1550nm");
  await page.getByLabel("Link budget", { exact: true }).pressSequentially("220dB");
  await page.getByLabel("Fog type", { exact: true }).selectOption("any");
  assert.match(await hashOf(page), /#wavelength=1550nm&.*fog=any.*budget=220dB/);
  await matchesTheCommand(page);

  const box = await page.getByLabel("Visibility, slider").boundingBox();
  await page.mouse.move(box.x + 0.2 * box.width, box.y + box.height / 2);
  await page.mouse.down();
  await page.mouse.move(box.x + 0.4 * box.width, box.y + box.height / 2, { steps: 20 });
  await page.mouse.up();
  assert.match(await hashOf(page), /visibility=[34]\d\dm/);
  await page.getByLabel("Temperature, slider").press("ArrowRight");
  await page.waitForURL(/temperature=11C/);
  await matchesTheCommand(page);

  const total = await text(page, "total_db");
  await page.reload();
  await page.locator("#status").waitFor({ state: "hidden" });
  assert.equal(await text(page, "total_db"), total);
});

test("a bad value is explained beside its field, and what does not rest on it stays", async (t) => {
  const page = await open(t, SENT);
  const fog = await text(page, "fog_db");
  for (const [flag, bad, keepsFog] of [
    ["rain", "500mm/h", true],
    ["humidity", "damp", true],
    ["budget", "-3dB", true],
    ["frequency", "300", false],
    ["frequency", "0.5GHz", false],
    ["temperature", "60C", false],
    ["visibility", "1m", false],
    ["distance", "0m", false],
  ]) {
    const field = page.locator(`#${flag}`);
    const good = await field.inputValue();
    await field.fill(bad);
    const refusal = spawnSync(FOGTAB, ["link", ...(await flagsOf(page))], { encoding: "utf8" });
    const why = await text(page, `${flag}-error`);
    assert.ok(why !== "" && refusal.stderr.includes(why), `${flag}: ${why} / ${refusal.stderr}`);
    assert.equal(await field.getAttribute("aria-invalid"), "true");
    assert.equal(await text(page, "fog_db"), keepsFog ? fog : "unknown");
    assert.equal((await text(page, "total_db")) === "unknown", flag !== "budget");
    await field.fill(good);
    assert.equal(await text(page, `${flag}-error`), "");
  }
  await matchesTheCommand(page);
});

test("a slant path says what it lacks, beside the field", async (t) => {
  const page = await open(t, `${SENT}&elevation=30deg`);
  assert.match(await text(page, "fog-top-error"), /needs “Fog top height”, as in 200m/);
  assert.equal(await text(page, "fog_db"), "unknown");
  await page.getByLabel("Fog top height").fill("100m");
  await page.getByLabel("Clouds").fill("150m..200m:0.2g/m3; 50m..60m:0.2g/m3");
  assert.notEqual(await page.locator(".error:not(:empty)").count(), 0);
  await page.getByLabel("Clouds").fill("150m..200m:0.2g/m3; 250m..260m:0.2g/m3");
  await matchesTheCommand(page);
  assert.match(await text(page, "python"), /clouds=\["150m..200m:0.2g\/m3", "250m/);
  await page.screenshot({ path: join(SCREENSHOTS, "slant.png"), fullPage: true });
});

const marked = (page) => page.locator('[aria-invalid="true"]').evaluateAll((all) => all.map(({ id }) => id));
/** The pixels of each chart that is shown, once any resizing is over. */
const charts = (page) =>
  page.evaluate(async () => {
    for (let frame = 0; frame < 3; frame++) await new Promise(requestAnimationFrame);
    return [...document.querySelectorAll("figure:not([hidden]) canvas")].map((canvas) => canvas.toDataURL());
  });

test("every field is marked alone when it is at fault, and the page recovers when it is corrected", async (t) => {
  const level = "#frequency=300GHz&distance=1km&rain=2mm/h&budget=150dB";
  const slant = "#frequency=300GHz&elevation=30deg&height=3km&rain=2mm/h&rain-top=1km&ground=100m";
  const tried = new Set();
  for (const hash of [
    `${level}&visibility=100m&fog=radiation&temperature=12C&humidity=80%&pressure=950hPa&target=1m2`,
    `${level}&visibility=100m&lwc=0.2g/m3&dew-point=5C&divergence=1mrad&aperture=10cm`,
    `${level}&visibility=80m&measured=3.2dB/km@300GHz&gas=1dB/km`,
    `${slant}&lwc=0.2g/m3&effective-radius=8um&fog-top=100m&cloud=1km..2km:0.3g/m3&vapour=5g/m3`,
    `${slant}&power=10dBm&tx-gain=50dBi&rx-gain=40dBi&sensitivity=-55dBm`,
    `${level}&tx-height=25m&rx-height=1.5m`,
  ]) {
    const page = await open(t, hash);
    const before = await charts(page);
    assert.deepEqual([await marked(page), before.length], [[], 2], hash);
    for (const field of await page.locator("#settings input[type=text]").all()) {
      const [id, good] = [await field.getAttribute("id"), await field.inputValue()];
      if (good === "") continue;
      tried.add(id);
      const extreme = (number) => good.replace(/-?[\d.]+(?=[^:]*$)/, number);
      for (const bad of ["soup", extreme("-4000"), extreme("4e13")]) {
        await field.fill(bad);
        assert.deepEqual(await marked(page), [id], `${id}=${bad}`);
        assert.doesNotMatch(await text(page, `${id}-error`), /^$|--[a-z]/);
      }
      await charts(page);
      await field.fill(good);
      assert.deepEqual(await marked(page), []);
      assert.ok(`${await charts(page)}` === `${before}`, `the charts after ${id} in ${hash}`);
    }
  }
  // The fields come from the schema, so a new one fails here until it is in an address above.
  const page = await open(t, "");
  const ids = await page.locator("#settings input[type=text]").evaluateAll((all) => all.map(({ id }) => id));
  assert.deepEqual([...tried].sort(), ids.sort());
  for (const id of await page.locator("#settings select").evaluateAll((all) => all.map(({ id }) => id))) {
    assert.deepEqual(await marked(await open(t, `${SENT.replace("&fog=radiation", "")}&${id}=soup`)), [id]);
  }
});

test("a derived value marks the field that it came from, and several errors mark several", async (t) => {
  const slant = `${SENT}&elevation=90deg&fog-top=80m`.replace("640m", "3km");
  for (const [hash, ids] of [
    [`${SENT}&lwc=200g/m3`, ["lwc"]],
    [`${SENT}&lwc=20g/m3`, ["lwc"]],
    [`${slant}&cloud=1km..2km:300g/m3`, ["cloud"]],
    [`${slant}&cloud=1km..2km:0.3g/m3:900um`, ["cloud"]],
    [slant.replace("80m", "0m"), ["fog-top"]],
    [`${SENT}&power=0dBm&tx-gain=4000dBi`, ["tx-gain"]],
    [`${SENT}&humidity=300&budget=-3dB`, ["humidity", "budget"]],
    [`${SENT}&budget=150dB&sensitivity=-50dBm`, ["budget", "sensitivity"]],
    ["#distance=1km", ["frequency"]],
    ["#frequency=300GHz&elevation=30deg", ["distance", "height"]],
  ]) {
    assert.deepEqual(await marked(await open(t, hash)), ids, hash);
  }
});

test("the top of a layer that is not there is checked, and said to have no effect", async (t) => {
  const page = await open(t, "#frequency=300GHz&elevation=30deg&height=1km");
  for (const id of ["fog-top", "rain-top"]) {
    for (const bad of ["soup", "0m", "30km"]) {
      await page.locator(`#${id}`).fill(bad);
      assert.deepEqual(await marked(page), [id]);
    }
    await page.locator(`#${id}`).fill("200m");
    assert.deepEqual(await marked(page), []);
    assert.match(await text(page, `${id}-error`), /no effect/);
    await matchesTheCommand(page);
  }
});

test("a prefilled distance gives way to an elevation and a height, and a typed one does not", async (t) => {
  for (const [isTyped, ids] of [
    [false, []],
    [true, ["distance", "elevation", "height"]],
  ]) {
    const page = await open(t, "");
    if (isTyped) await page.locator("#distance").fill("700m");
    await page.locator("#slant summary").click();
    for (const [id, value] of Object.entries({ elevation: "30deg", height: "120m", "fog-top": "80m" })) {
      await page.locator(`#${id}`).pressSequentially(value);
    }
    assert.deepEqual(await marked(page), ids);
    if (!isTyped) await matchesTheCommand(page);
  }
});

test("text from the address stays text, and a setting that the page lacks is not passed over", async (t) => {
  const markup = encodeURIComponent("<img src=x onerror=alert(1)>");
  const page = await open(
    t,
    `#frequency=300GHz&distance=${markup}&visibility=1km&fog=${markup}&${markup}=%&humidity=%00`,
  );
  assert.equal(await page.locator("img").count(), 0);
  assert.match(await text(page, "fog-error"), /<img src=x/);
  assert.ok(await page.locator("#equivalents").isHidden());

  const misspelt = await open(t, `${SENT}&humdity=50`);
  assert.match(await text(misspelt, "url-error"), /humidity/);
  assert.equal(await text(misspelt, "total_db"), "unknown");
  await misspelt.locator("#drop-unknown").click();
  await matchesTheCommand(misspelt);
});

test("the charts' saved numbers are the command's", async (t) => {
  const page = await open(t, `${SENT}&budget=150dB`);
  const rowsOf = async (chart) => {
    const [download] = await Promise.all([page.waitForEvent("download"), page.locator(`#${chart}-save`).click()]);
    const [names, ...rows] = readFileSync(await download.path(), "utf8")
      .trimEnd()
      .split("\n")
      .map((line) => line.split(","));
    assert.ok(rows.length >= 90);
    return rows
      .filter((_, place) => place % 20 === 0)
      .map((row) => Object.fromEntries(names.map((name, place) => [name, row[place]])));
  };
  for (const row of await rowsOf("spectrum")) {
    const flags = [`--frequency=${row.frequency_ghz}GHz`, "--distance=1km", "--visibility=73m", "--rain=3mm/h"];
    const expected = { ...link(...flags, "--fog=any"), ...link(...flags, "--fog=radiation") };
    for (const part of ["gas", "fog", "fog_low", "fog_high", "rain"]) {
      const [found, db] = [row[`${part}_db_per_km`], expected[`${part}_db`]];
      assert.notEqual(found, "");
      near(Number(found), db);
    }
  }
  await page.getByLabel("Visibility", { exact: true }).fill("");
  await page.getByLabel("Fog type", { exact: true }).selectOption("any");
  await page.getByLabel("Liquid water content", { exact: true }).fill("0.3");
  for (const row of await rowsOf("spectrum")) {
    const expected = link(`--frequency=${row.frequency_ghz}GHz`, "--distance=1km", "--lwc=0.3");
    for (const part of ["fog", "fog_low", "fog_high"]) near(Number(row[`${part}_db_per_km`]), expected[`${part}_db`]);
  }
  for (const row of await rowsOf("reach")) {
    const flags = (await flagsOf(page)).filter((flag) => !flag.startsWith("--distance"));
    const expected = link(...flags, `--distance=${row.distance_m}m`);
    near(Number(row.total_db), expected.total_db);
    near(Number(row.total_low_db), expected.total_db - expected.fog_db + expected.fog_low_db);
    assert.equal(row.budget_db, "150");
  }
  await page.getByRole("link", { name: "Drone" }).click();
  for (const row of await rowsOf("pass")) {
    const flags = (await flagsOf(page)).filter((flag) => !flag.startsWith("--elevation"));
    near(Number(row.total_db), link(...flags, `--elevation=${row.elevation_deg}deg`).total_db);
  }
});

test("it fits a phone and a laptop, in light and dark, and every control has a name", async (t) => {
  for (const [name, width, colorScheme] of [
    ["laptop", 1366, "light"],
    ["tablet", 860, "dark"],
    ["phone", 360, "dark"],
    ["phone", 320, "light"],
  ]) {
    const page = await open(t, "", { viewport: { width, height: 860 }, colorScheme });
    await page.screenshot({ path: join(SCREENSHOTS, `${name}-${colorScheme}.png`), fullPage: true });
    assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth), name);
    for (const summary of await page.locator("summary").all()) await summary.click();
    const controls = (await page.locator("main").ariaSnapshot()).match(/- '?(textbox|slider|combobox|button)\b.*/g);
    assert.ok(controls.length > 25);
    assert.deepEqual(
      controls.filter((line) => !/\w "/.test(line)),
      [],
    );
  }
});
