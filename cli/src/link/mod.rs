//! `fogtab link`: free-space, gas and fog loss, in one condition or through a weather record.

mod columns;
mod exceedance;
mod record;
mod timestamp;
mod weather;

use crate::args::LinkArgs;
use crate::failure::Outcome;
use crate::report::{self, BEYOND_FOG, Report, digits};
use crate::values::contrast_percent;
use fogtab::link::{Air, Humidity, Link, Pressure, free_space_loss, gas_attenuation};
use fogtab::{
    Attenuation, Contrast, Distance, Fog, Loss, Parameter, Table, Temperature, Visibility,
};
use fogtab_generator::StoredTable;
use fogtab_generator::input::unknown;
use fogtab_generator::internal::Carrier;

const LEFT_OUT: &str = "rain, snow, turbulence, antennas and modulation";

/// Where the gas loss comes from.
enum Gas {
    Model,
    Given(Attenuation),
    /// With the reason.
    Unknown(String),
}

/// What is the same in every condition.
struct Path<'a> {
    carrier: Carrier,
    distance: Distance,
    table: &'a Table<'static>,
    fog: Fog,
    fog_name: &'a str,
    contrast: Contrast,
    free_space: Loss,
    gas: Gas,
    budget: Option<Loss>,
}

impl<'a> Path<'a> {
    fn new(
        args: &LinkArgs,
        table: &'a Table<'static>,
        carrier: Carrier,
        air: Air,
    ) -> Outcome<Self> {
        let fog = Fog::named(args.fog.trim());
        let fog_name = table
            .fog_names()
            .find(|name| Fog::named(name) == fog)
            .ok_or_else(|| unknown("fog", &args.fog, table.fog_names()))?;
        table.channel(carrier.wave, fog, *table.temperature_range().start())?;
        let gas = match (args.gas, gas_attenuation(carrier.wave, air)) {
            (Some(db_per_km), _) => Gas::Given(Attenuation::from_db_per_km(
                Parameter::Attenuation.check(db_per_km, 0.0, 1e9)?,
            )),
            (None, Ok(_)) => Gas::Model,
            (None, Err(error)) => {
                Gas::Unknown(format!("{error}; give the gas loss yourself, as in --gas 0.2dB/km"))
            }
        };
        let distance = Distance::from_km(args.distance);
        Ok(Self {
            carrier,
            distance,
            table,
            fog,
            fog_name,
            contrast: args.contrast.unwrap_or(if args.weather.is_some() {
                Contrast::FivePercent
            } else {
                Contrast::TwoPercent
            }),
            free_space: free_space_loss(carrier.wave, distance)?,
            gas,
            budget: args
                .budget
                .map(|db| Parameter::Budget.check(db, 0.0, 1e3))
                .transpose()?
                .map(Loss::from_db),
        })
    }

    fn gas_attenuation(&self, air: Air) -> Result<Option<Attenuation>, fogtab::Error> {
        match self.gas {
            Gas::Model => gas_attenuation(self.carrier.wave, air).map(Some),
            Gas::Given(attenuation) => Ok(Some(attenuation)),
            Gas::Unknown(_) => Ok(None),
        }
    }

    fn start_report(&self) -> Report {
        let (mut report, percent) = (Report::default(), contrast_percent(self.contrast));
        report
            .key("frequency_ghz", self.carrier.ghz)
            .key("wavelength_um", self.carrier.wave.um())
            .key("distance_m", self.distance.m());
        report.key("fog", self.fog_name).key("contrast_percent", percent);
        let (wave, length) = (report::wave(self.carrier), report::length(self.distance.km()));
        report.line(
            "path",
            format!(
                "{wave} over {length} in {} fog, visibility at {percent} % contrast",
                self.fog_name
            ),
        );
        report
    }

    /// Says what the totals lack.
    fn finish_report(&self, report: &mut Report) {
        let reason =
            if let Gas::Unknown(reason) = &self.gas { Some(reason.as_str()) } else { None };
        if let Some(reason) = reason {
            report.line("no total", reason);
        }
        report.key("no_total_reason", reason).key("left_out", LEFT_OUT).line("left out", LEFT_OUT);
    }
}

fn decibels(db: Option<f64>) -> String {
    match db {
        None => "unknown".into(),
        Some(db) if db.abs() >= 10.0 => format!("{db:.2} dB"),
        Some(db) => format!("{} dB", digits(db, 4)),
    }
}

pub fn run(args: &LinkArgs) -> Outcome {
    let carrier = args
        .frequency
        .map(Carrier::from_ghz)
        .or(args.wavelength.map(Carrier::from_um))
        .ok_or("--frequency or --wavelength is needed")?;
    let opened = args.table.as_deref().map(StoredTable::from_name_or_path).transpose()?;
    let table =
        opened.as_ref().map_or_else(|| Table::built_in_for(carrier.wave), |stored| stored.table());
    let air = Air::new(
        Temperature::from_celsius(args.temperature),
        Humidity::from_percent(args.humidity),
        Pressure::from_hpa(args.pressure),
    )?;
    let path = Path::new(args, table, carrier, air)?;
    let mut report = path.start_report();
    match (&args.weather, args.visibility) {
        (Some(file), _) => weather::report(args, &path, file, &mut report)?,
        (None, km) => one_condition(
            args,
            &path,
            km.ok_or("--visibility or --weather is needed")?,
            air,
            &mut report,
        )?,
    }
    path.finish_report(&mut report);
    report.print(args.output.format)
}

fn one_condition(
    args: &LinkArgs,
    path: &Path<'_>,
    visibility_km: f64,
    air: Air,
    report: &mut Report,
) -> Outcome {
    let visibility = Visibility::from_km(visibility_km).reported_at(path.contrast);
    let fog = path.table.attenuation(
        path.carrier.wave,
        visibility,
        path.fog,
        Temperature::from_celsius(args.temperature),
    )?;
    let link =
        path.gas_attenuation(air)?.map(|gas| Link::new(path.carrier.wave, gas, fog)).transpose()?;
    let losses = link.map(|link| link.losses(path.distance)).transpose()?;

    report
        .key("visibility_km", visibility_km)
        .key("temperature_c", args.temperature)
        .key("humidity_percent", args.humidity)
        .key("pressure_hpa", args.pressure);
    let [celsius, percent, hpa] =
        [args.temperature, args.humidity, args.pressure].map(|value| digits(value, 6));
    report.line(
        "weather",
        format!(
            "visibility {}, {celsius} °C, {percent} % humidity, {hpa} hPa",
            report::length(visibility_km)
        ),
    );
    let mut loss = |key: &str, label: &str, loss: Option<Loss>| {
        report.key(key, loss.map(Loss::db)).line(label, decibels(loss.map(Loss::db)));
    };
    loss("free_space_db", "free space", Some(path.free_space));
    loss("gas_db", "gas", losses.map(|losses| losses.gas));
    loss("fog_db", "fog", Some(fog * path.distance));
    loss("total_db", "total", losses.map(|losses| losses.total));
    if let Some(budget) = path.budget {
        loss("margin_db", "margin", losses.map(|losses| budget - losses.total));
        let range = link.map(|link| link.max_range(budget)).transpose()?;
        let shown = range.map_or("unknown".into(), |range| format!("{} m", digits(range.m(), 4)));
        report.key("max_range_m", range.map(Distance::m)).line("longest range", shown);
    }
    if visibility.is_beyond_fog() {
        report.line("beyond fog", BEYOND_FOG);
    }
    report.key("beyond_fog", visibility.is_beyond_fog());
    Ok(())
}
