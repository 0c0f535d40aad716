//! Calls the link and band calculations, to measure their size and to show that they cannot panic.

use core::hint::black_box;
use fogtab::link::{
    Air, Band, Budget, Continuum, Geometry, Humidity, Line, LineList, Models, Pressure, Tone,
    Weather,
};
use fogtab::{Distance, Medium, Point, RainRate, Table};

pub fn run(table: &Table<'_>, point: Point) -> Option<()> {
    let (lines, distance) = (black_box([Line::default(); 2]), black_box(Distance::from_km(1.0)));
    let (list, mut models) =
        (LineList::new(&lines, Continuum::LOWTRAN7).ok(), Models::default().with_fog_table(table));
    models.lines = list.as_ref();
    let air = Air::new(point.temperature, Humidity::from_percent(90.0), Pressure::from_hpa(1000.0))
        .ok()?;
    let (models, clear) = black_box((models, Weather::clear(air)));
    let weather =
        black_box(clear.with_fog(point.visibility, point.fog).with_rain(RainRate::from_mm_h(5.0)));
    black_box(
        models
            .figures(
                point.wave,
                &weather,
                distance,
                black_box(Geometry::default()),
                black_box(Budget::default()),
            )
            .ok(),
    );

    let (mut band, mut gains, mut pairs) = (
        Band::new(models, &clear, black_box([Tone::from(point.wave); 2])).ok()?,
        [0.0; 2],
        [[0.0; 2]; 2],
    );
    black_box((
        band.set_weather(&weather).ok(),
        band.power_gains(distance, &mut gains).ok(),
        band.transfer(distance, &mut pairs).ok(),
    ));
    let water = Medium::of_water(black_box(0.2), None, black_box(None), None).ok()?;
    black_box((gains, pairs, band.set_weather(&clear.with_medium(water)).ok()));
    Some(())
}
