// Measures the time from moving a slider until both charts are drawn and laid out. The argument is the built site's folder.

import { chromium } from "playwright-core";
import { serve } from "./serve.js";

const { server, origin } = await serve(process.argv[2]);
const browser = await chromium.launch({ executablePath: "/usr/bin/chromium" });
const page = await browser.newPage();
await page.goto(origin);
await page.locator("#status").waitFor({ state: "hidden" });
const times = await page.evaluate(async () => {
  const [slider, all] = [document.getElementById("visibility-slider"), []];
  for (let position = 0; position < 400; position++) {
    await new Promise(requestAnimationFrame);
    const start = performance.now();
    slider.value = position;
    slider.dispatchEvent(new Event("input", { bubbles: true }));
    await Promise.resolve();
    document.body.getBoundingClientRect();
    all.push(performance.now() - start);
  }
  return all.sort((a, b) => a - b);
});
console.log(`redraw: median ${times[200].toFixed(1)} ms, 99th percentile ${times[396].toFixed(1)} ms`);
await browser.close();
server.close();
