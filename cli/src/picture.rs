//! Draws charts and saves them as SVG or PNG. No other module uses the kuva plotting library.

use crate::failure::{Failure, Outcome};
use fogtab_generator::atomic::{check_writable, write_whole};
use fogtab_input::digits;
use kuva::backend::png::PngBackend;
use kuva::backend::svg::SvgBackend;
use kuva::plot::{BandPlot, ColorMap, Heatmap, LegendPosition, LinePlot, LineStyle, ScatterPlot};
use kuva::render::figure::Figure;
use kuva::render::layout::{Layout, TickFormat};
use kuva::render::plots::Plot;
use kuva::render::render::{PathData, Primitive, Scene, render_multiple};
use std::path::Path;
use std::sync::Arc;

pub const MAX_COLOURS: usize = 7;
/// Okabe and Ito's palette, which colour-blind readers can tell apart.
const COLOURS: [&str; MAX_COLOURS] =
    ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#555555"];

const DASH_PX: f64 = 4.0;
const GAP_PX: f64 = 4.0;

pub struct Line {
    pub label: String,
    pub points: Vec<(f64, f64)>,
    /// An index into the palette; `None` is black.
    pub colour: Option<usize>,
    pub is_dashed: bool,
}

impl Line {
    pub fn solid(label: impl Into<String>, colour: usize, points: Vec<(f64, f64)>) -> Self {
        Self { label: label.into(), points, colour: Some(colour), is_dashed: false }
    }
}

/// A shaded area between two curves with the same x values. The line along its top edge is its legend entry.
pub struct Band {
    pub colour: usize,
    pub low: Vec<(f64, f64)>,
    pub high: Vec<(f64, f64)>,
}

/// A line chart. The x axis is logarithmic if it spans a decade or more, or if there are `dots`.
/// A point that cannot be drawn leaves a gap in its line.
#[derive(Default)]
pub struct Chart {
    pub title: String,
    pub x_label: String,
    pub y_label: String,
    /// Keeps the x axis linear, whatever it spans.
    pub is_linear_x: bool,
    pub is_log_y: bool,
    pub lines: Vec<Line>,
    pub bands: Vec<Band>,
    /// Measured points, drawn behind the lines.
    pub dots: Vec<(f64, f64)>,
}

fn range(values: impl Iterator<Item = f64>) -> (f64, f64) {
    values.fold((f64::INFINITY, f64::NEG_INFINITY), |(min, max), value| {
        (min.min(value), max.max(value))
    })
}

fn plain_ticks() -> TickFormat {
    TickFormat::Custom(Arc::new(|value| digits(value, 6)))
}

impl Chart {
    fn build(mut self) -> Outcome<(Vec<Plot>, Layout)> {
        // A sweep given as a list may be in any order.
        let edges = self.bands.iter_mut().flat_map(|band| [&mut band.low, &mut band.high]);
        for points in self.lines.iter_mut().map(|line| &mut line.points).chain(edges) {
            points.sort_by(|a, b| a.0.total_cmp(&b.0));
        }
        let is_drawable = |&(_, y): &(f64, f64)| y.is_finite() && (y > 0.0 || !self.is_log_y);
        let curves = || {
            self.lines
                .iter()
                .map(|line| &line.points)
                .chain(self.bands.iter().map(|band| &band.low))
                .chain([&self.dots])
        };
        let points = || curves().flatten().copied().filter(is_drawable);
        let ((left, right), (low, high)) =
            (range(points().map(|point| point.0)), range(points().map(|point| point.1)));
        if left >= right {
            return Err(
                "there is nothing to plot: fewer than two points have a value above zero".into()
            );
        }
        let margin = (0.05 * (high - low)).max(1e-3);
        let (bottom, top) =
            if self.is_log_y { (low / 1.3, high * 1.3) } else { (low - margin, high + margin) };
        let shade = |band: &Band| {
            let (low, high): (Vec<_>, Vec<_>) = band
                .low
                .iter()
                .zip(&band.high)
                .filter(|(low, _)| is_drawable(low))
                .map(|(low, high)| (*low, high.1))
                .unzip();
            let plot = BandPlot::new(
                low.iter().map(|point| point.0),
                low.iter().map(|point| point.1),
                high,
            );
            Plot::Band(plot.with_color(COLOURS[band.colour % COLOURS.len()]).with_opacity(0.2))
        };
        let mut plots: Vec<Plot> = self.bands.iter().map(shade).collect();
        if !self.dots.is_empty() {
            let dots =
                ScatterPlot::new().with_data(self.dots.iter().copied()).with_color(COLOURS[6]);
            plots.push(Plot::Scatter(
                dots.with_size(2.0).with_marker_opacity(0.4).with_legend("measured"),
            ));
        }
        for line in &self.lines {
            let colour = line.colour.map_or("#000000", |index| COLOURS[index % COLOURS.len()]);
            let segments = line
                .points
                .split(|point| !is_drawable(point))
                .filter(|segment| !segment.is_empty());
            for (index, segment) in segments.enumerate() {
                let plot = LinePlot::new().with_data(segment.iter().copied()).with_color(colour);
                let plot = if index == 0 { plot.with_legend(&line.label) } else { plot };
                plots.push(Plot::Line(match line.is_dashed {
                    true => plot
                        .with_stroke_width(1.4)
                        .with_line_style(LineStyle::Custom(format!("{DASH_PX} {GAP_PX}"))),
                    false => plot.with_stroke_width(2.0),
                }));
            }
        }
        let layout = Layout::auto_from_plots(&plots)
            .with_title(self.title)
            .with_title_size(15)
            .with_x_label(self.x_label)
            .with_y_label(self.y_label)
            .with_x_axis_min(left)
            .with_x_axis_max(right)
            .with_y_axis_min(bottom)
            .with_y_axis_max(top)
            .with_tick_format(plain_ticks())
            .with_box_axes()
            .with_legend_position(LegendPosition::OutsideRightTop);
        // Within a decade, a logarithmic axis may have no tick at all.
        let layout = if !self.is_linear_x && (right >= 10.0 * left || !self.dots.is_empty()) {
            layout.with_log_x()
        } else {
            layout
        };
        Ok((
            plots,
            if self.is_log_y && top >= 10.0 * bottom { layout.with_log_y() } else { layout },
        ))
    }

    pub fn save(self, path: &Path) -> Outcome {
        let (plots, layout) = self.build()?;
        save(render_multiple(plots, layout.with_width(880.0).with_height(500.0)), path)
    }
}

/// Saves several charts as one figure, two to a row, with a shared legend.
pub fn save_panels(title: &str, charts: Vec<Chart>, path: &Path) -> Outcome {
    let figure = Figure::new(charts.len().div_ceil(2), 2).with_title(title).with_shared_legend();
    let (plots, layouts) =
        charts.into_iter().map(Chart::build).collect::<Outcome<(Vec<_>, Vec<_>)>>()?;
    save(figure.with_plots(plots).with_layouts(layouts).render(), path)
}

/// A heat map. Both axes are logarithmically spaced, unless `is_listed` marks them as lists of discrete values.
pub struct HeatMap {
    pub title: String,
    pub labels: [&'static str; 2],
    pub axes: [Vec<f64>; 2],
    pub is_listed: bool,
    /// Indexed as `values[x][y]`.
    pub values: Vec<Vec<f64>>,
}

impl HeatMap {
    pub fn save(self, path: &Path) -> Outcome {
        let ([xs, ys], [x_label, y_label]) = (&self.axes, self.labels);
        let rows: Vec<Vec<f64>> =
            (0..ys.len()).map(|y| self.values.iter().map(|column| column[y]).collect()).collect();
        let map =
            Heatmap::new().with_data(rows).with_color_map(ColorMap::Viridis).with_cell_size(1.0);
        let edges = |centres: &[f64]| {
            let (first, last) = (centres[0].log10(), centres[centres.len() - 1].log10());
            let half_step = 0.5 * (last - first) / (centres.len() - 1) as f64;
            (first - half_step, last + half_step)
        };
        let (plots, layout);
        if self.is_listed {
            let label_stride = |count: usize| count.div_ceil(10);
            let names = |values: &[f64]| {
                values
                    .iter()
                    .enumerate()
                    .map(|(index, &value)| {
                        if index % label_stride(values.len()) == 0 {
                            digits(value, 3)
                        } else {
                            String::new()
                        }
                    })
                    .collect::<Vec<_>>()
            };
            plots = vec![Plot::Heatmap(map.with_labels(names(ys), names(xs)))];
            layout = Layout::auto_from_plots(&plots)
                .with_x_categories(names(xs))
                .with_y_categories(names(ys));
        } else {
            // kuva's heat map has only linear axes, so plot log10 of the values and label the ticks with the values.
            let ((left, right), (bottom, top)) = (edges(xs), edges(ys));
            plots = vec![Plot::Heatmap(map.with_x_range(left, right).with_y_range(bottom, top))];
            let mut plain = Layout::auto_from_plots(&plots)
                .with_x_axis_min(left)
                .with_x_axis_max(right)
                .with_y_axis_min(bottom)
                .with_y_axis_max(top);
            if right - left > 1.5 {
                plain = plain.with_x_tick_step(1.0);
            }
            if top - bottom > 1.5 {
                plain = plain.with_y_tick_step(1.0);
            }
            layout = plain.with_tick_format(TickFormat::Custom(Arc::new(|power| {
                digits(10f64.powf(power), 3)
            })));
        }
        let layout = layout
            .with_title(self.title)
            .with_title_size(15)
            .with_x_label(x_label)
            .with_y_label(y_label)
            .with_show_grid(false);
        save(
            render_multiple(
                plots,
                layout
                    .with_colorbar_tick_format(plain_ticks())
                    .with_width(880.0)
                    .with_height(500.0),
            ),
            path,
        )
    }
}

fn is_png(path: &Path) -> Outcome<bool> {
    match path.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
        Some("png") => Ok(true),
        Some("svg") => Ok(false),
        _ => Err(format!(
            "{}: the extension selects the image format, and must be .svg or .png",
            path.display()
        )
        .into()),
    }
}

/// Checks the extension and that the file is writable, so that a bad path fails before the calculation.
pub fn check_path(path: &Path) -> Outcome {
    is_png(path)?;
    Ok(check_writable(path)?)
}

/// kuva's PNG backend restarts the dash pattern at every point, so a finely sampled curve looks solid.
/// This replaces each dashed line with a path of explicit dashes, measured along the whole curve.
fn cut_dashes(scene: &mut Scene) {
    for element in &mut scene.elements {
        let (points, stroke, stroke_width) = match element {
            Primitive::PolyLine { points, stroke, stroke_width, stroke_dasharray: Some(_) } => {
                (points.iter().map(|&(x, y)| [x, y]).collect(), stroke, stroke_width)
            }
            Primitive::Line { x1, y1, x2, y2, stroke, stroke_width, stroke_dasharray: Some(_) } => {
                (vec![[*x1, *y1], [*x2, *y2]], stroke, stroke_width)
            }
            _ => continue,
        };
        let (mut dashes, mut travelled) = (String::new(), 0.0);
        for pair in points.windows(2) {
            let (start, [dx, dy]) = (pair[0], [0, 1].map(|axis| pair[1][axis] - pair[0][axis]));
            let steps = (2.0 * dx.hypot(dy)).ceil();
            for step in 1..=steps as usize {
                travelled += dx.hypot(dy) / steps;
                let path_command = if dashes.is_empty() || travelled % (DASH_PX + GAP_PX) > DASH_PX
                {
                    'M'
                } else {
                    'L'
                };
                let fraction = step as f64 / steps;
                dashes += &format!(
                    "{path_command} {} {} ",
                    start[0] + fraction * dx,
                    start[1] + fraction * dy
                );
            }
        }
        let path = PathData {
            d: dashes,
            fill: None,
            stroke: stroke.clone(),
            stroke_width: *stroke_width,
            opacity: None,
            stroke_dasharray: None,
        };
        *element = Primitive::Path(Box::new(path));
    }
}

fn save(mut scene: Scene, path: &Path) -> Outcome {
    let bytes = if is_png(path)? {
        cut_dashes(&mut scene);
        PngBackend::new()
            .with_scale(2.0)
            .render_scene(&scene)
            .map_err(|error| Failure::Other(format!("cannot render the image: {error}")))?
    } else {
        SvgBackend::default().render_scene(&scene).into_bytes()
    };
    write_whole(path, |unfinished| std::fs::write(unfinished, &bytes))?;
    crate::terminal::print_stderr(&format!("wrote {}", path.display()));
    Ok(())
}
