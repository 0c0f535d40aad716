//! Writes a table as CSV, with one row per grid node.

use fogtab::grid::Grid;
use fogtab::{Quantity, Visibility, Wave};
use fogtab_input::{push_numbers, push_single, push_text};
use std::io::{self, Write};

pub(super) fn write(grid: &Grid, out: &mut dyn Write) -> io::Result<()> {
    let keys: Vec<&str> = grid.quantities().map(Quantity::key).collect();
    let point_keys = match grid.outline().is_rain() {
        true => "frequency_ghz,wavelength_um,rain_mm_h,rain_model,temperature_c",
        false => {
            "frequency_ghz,wavelength_um,visibility_km,fog,temperature_c,lwc_g_m3,effective_radius_um"
        }
    };
    writeln!(out, "{point_keys},{}", keys.join(","))?;
    let arrays: Vec<_> = grid.quantities().filter_map(|quantity| grid.values(quantity)).collect();
    let ([wavelength, visibility, temperature], mut line) = (&grid.outline().axes, String::new());
    for node @ (w, v, fog, t) in ndarray::indices(grid.outline().shape()) {
        let (um, km, fog) = (wavelength.nodes[w], visibility.nodes[v], &grid.outline().fogs[fog]);
        line.clear();
        push_numbers(&mut line, [Wave::from_um(um).ghz(), um, km]);
        push_text(&mut line, &fog.name);
        line.push(',');
        push_numbers(&mut line, [temperature.nodes[t]]);
        if let Some(droplets) = fog.law.map(|law| law.droplets(Visibility::from_km(km))) {
            push_numbers(&mut line, [droplets.lwc_g_m3(), droplets.effective_radius_um()]);
        }
        for array in &arrays {
            push_single(&mut line, array[node]);
            line.push(',');
        }
        line.pop();
        writeln!(out, "{line}")?;
    }
    Ok(())
}
