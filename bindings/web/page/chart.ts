/** A line chart of named columns, with a button that saves them as CSV. */

import uPlot from "uplot";
import type { Columns } from "./engine";
import { byId, digits, make } from "./text";

export interface Curve {
  column: string;
  label: string;
  /** The name of a CSS custom property, without the leading dashes. */
  colour: string;
  width?: number;
  dash?: number[];
}

export interface Design {
  id: string;
  x: { column: string; label: string; format(value: number, count?: number): string };
  unit: string;
  isLogarithmic: boolean;
  curves: Curve[];
  /** The columns at the top and the bottom of the shading. */
  band: [string, string];
  yRange(columns: Columns): [number, number];
}

const colour = (name: string): string => getComputedStyle(document.body).getPropertyValue(`--${name}`);

/** The powers of ten from one limit to the other. */
function decades(_plot: uPlot, _axis: number, min: number, max: number): number[] {
  const first = Math.ceil(Math.log10(min) - 1e-9);
  return Array.from({ length: Math.floor(Math.log10(max) + 1e-9) - first + 1 }, (_, index) => 10 ** (first + index));
}

export class Chart {
  private readonly container: HTMLElement;
  private plot: uPlot;
  private columns: Columns = {};
  private mark: number | null = null;

  constructor(private readonly design: Design) {
    this.container = byId(design.id);
    this.plot = this.build();
    new ResizeObserver(() => this.plot.setSize(this.size())).observe(this.container);
    matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => {
      this.plot.destroy();
      this.plot = this.build();
      if (!this.container.parentElement?.hidden) this.show(this.columns, this.mark);
    });
    byId(`${design.id}-save`).addEventListener("click", () => this.save());
  }

  private size(): { width: number; height: number } {
    // A hidden chart has no width, and uPlot needs one.
    return { width: this.container.clientWidth || 300, height: 270 };
  }

  private build(): uPlot {
    const { x, unit, isLogarithmic, curves, band, yRange } = this.design;
    const [ink, rule] = [colour("muted"), { stroke: colour("rule"), width: 1 }];
    const axis: uPlot.Axis = {
      stroke: ink,
      grid: rule,
      ticks: rule,
      font: "12px system-ui, sans-serif",
      labelFont: "12px system-ui, sans-serif",
    };
    if (isLogarithmic) Object.assign(axis, { splits: decades, filter: (_: uPlot, splits: number[]) => splits });
    const distr = isLogarithmic ? 3 : 1;
    const seriesIndex = (column: string): number => 1 + curves.findIndex((curve) => curve.column === column);
    const options: uPlot.Options = {
      ...this.size(),
      pxAlign: 0,
      cursor: { drag: { x: false }, y: false },
      scales: {
        x: { time: false, distr, range: (_, min, max) => [isLogarithmic ? min : 0, max] },
        y: { distr, range: () => yRange(this.columns) },
      },
      axes: [
        {
          ...axis,
          size: 30,
          space: 70,
          values: (plot, splits) =>
            splits.map((value, index) => (isLogarithmic && plot.width < 430 && index % 2 === 1 ? "" : x.format(value))),
        },
        {
          ...axis,
          size: isLogarithmic ? 60 : 46,
          label: unit,
          labelSize: 14,
          values: (_, splits) => splits.map((value) => digits(value, 4)),
        },
      ],
      series: [
        { label: x.label, value: (_, value) => (value == null ? "" : x.format(value, 3)) },
        ...curves.map(
          (curve): uPlot.Series => ({
            label: curve.label,
            stroke: colour(curve.colour),
            width: curve.width ?? 2,
            dash: curve.dash,
            points: { show: false },
            value: (_, value) => (value == null ? "" : digits(value, 4)),
          }),
        ),
      ],
      bands: [{ series: [seriesIndex(band[0]), seriesIndex(band[1])], fill: colour("band") }],
      hooks: { draw: [(plot) => this.drawMark(plot, ink)] },
    };
    return new uPlot(options, [[], ...curves.map(() => [])], this.container);
  }

  /** Draws a dotted vertical line at the frequency, distance or elevation that the user entered. */
  private drawMark(plot: uPlot, ink: string): void {
    const [{ ctx, bbox }, at] = [plot, plot.valToPos(this.mark ?? Number.NaN, "x", true)];
    if (!(at >= bbox.left && at <= bbox.left + bbox.width)) return;
    ctx.save();
    ctx.strokeStyle = ink;
    ctx.lineWidth = uPlot.pxRatio;
    ctx.setLineDash([2 * uPlot.pxRatio, 3 * uPlot.pxRatio]);
    ctx.beginPath();
    ctx.moveTo(at, bbox.top);
    ctx.lineTo(at, bbox.top + bbox.height);
    ctx.stroke();
    ctx.restore();
  }

  /** Draws the columns, or hides the chart if they are null. */
  show(columns: Columns | null, mark: number | null): void {
    (this.container.parentElement as HTMLElement).hidden = columns === null;
    if (columns === null) return;
    const { x, curves, yRange } = this.design;
    [this.columns, this.mark] = [columns, mark];
    // Values below the y axis are dropped, because the shading would otherwise spill outside its band.
    const [floor] = yRange(columns);
    const drawn = curves.map(({ column }) =>
      (columns[column] ?? []).map((value) => (value !== null && value >= floor ? value : null)),
    );
    // Inside a batch, uPlot redraws synchronously.
    this.plot.batch(() => this.plot.setData([columns[x.column] as number[], ...drawn]));
    this.container.querySelectorAll<HTMLElement>(".u-series").forEach((entry, index) => {
      entry.hidden = drawn[index - 1]?.every((value) => value === null) ?? false;
    });
  }

  private save(): void {
    const columns = Object.values(this.columns);
    const rows = (columns[0] ?? []).map((_, row) => columns.map((column) => column[row] ?? ""));
    const text = [Object.keys(this.columns), ...rows].map((cells) => `${cells.join(",")}\n`).join("");
    const href = URL.createObjectURL(new Blob([text], { type: "text/csv" }));
    make("a", { href, download: `fogtab-${this.design.id}.csv` }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  }
}
