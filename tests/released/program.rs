//! Every public item of `fogtab` and `fogtab-generator`, as released.

use fogtab::link::{
    Air, Humidity, Link, Losses, Pressure, Stretch, fog_loss, free_space_loss, gas_attenuation,
};
use fogtab::{
    Attenuation, BatchError, Channel, Contrast, Distance, Droplets, Error, Fog, FormatError, Loss,
    OpenError, Parameter, Point, Quantities, Quantity, Table, Temperature, Visibility, Wave,
};
use fogtab_generator::{
    Efficiencies, FogModel, Progress, RefractiveIndex, Spec, Spectrum, StoredTable, Water, exact,
    exact_droplets, exact_spectrum, generate, sphere,
};

type Outcome = Result<(), Box<dyn std::error::Error + Send + Sync>>;

const WAVE: Wave = Wave::from_ghz(300.0);
const DENSE: Visibility = Visibility::from_m(100.0);
const MILD: Temperature = Temperature::from_celsius(10.0);
const SEA: Fog = Fog::named("sea");

#[track_caller]
fn near(found: f64, released: f64) {
    assert!((found / released - 1.0).abs() < 1e-3, "{found} was {released}");
}

fn plain<T: Copy + PartialEq + std::fmt::Debug + Send + Sync + 'static>() {}
fn shared<T: Clone + std::fmt::Debug + Send + Sync + Unpin>() {}

#[test]
fn units_convert() {
    near(Wave::from_um(1.0).nm() + Wave::from_nm(1e6).um(), 2e3);
    near(Wave::from_hz(1e12).thz() + Wave::from_thz(1.0).ghz() + WAVE.hz() / 1e9, 1301.0);
    near(Visibility::from_km(1.0).reported_at(Contrast::FivePercent).m(), 1305.9);
    assert!(!DENSE.reported_at(Contrast::TwoPercent).is_beyond_fog());
    near(Temperature::from_kelvin(283.15).celsius() + MILD.kelvin(), 293.15);
    near(Attenuation::from_per_km(1.0).db_per_km(), 4.343);
    let loss = Attenuation::from_db_per_km(2.0) * Distance::from_m(500.0);
    near((loss + loss - Loss::from_db(0.5)).db(), 1.5);
    assert_eq!(Quantity::Backscatter.name(), "backscatter");
    plain::<(Point, Droplets, Quantities, Error, BatchError, FormatError, Parameter)>();
    plain::<(Air, Humidity, Pressure, Link, Losses, Stretch, Efficiencies, RefractiveIndex)>();
    shared::<(Table<'_>, Channel<'_>, StoredTable, Spec, Spectrum, Water, FogModel, Progress)>();
}

#[test]
fn tables_answer() -> Outcome {
    let table: &'static Table<'static> = Table::built_in_for(WAVE);
    near(Table::thz().attenuation(WAVE, DENSE, Fog::ADVECTION, MILD)?.db_per_km(), 6.456);
    let laser = Table::optical().attenuation(Wave::from_nm(1550.0), DENSE, Fog::RADIATION, MILD)?;
    near(laser.db_per_km(), 206.2);
    let all = table.quantities(WAVE, DENSE, SEA, MILD)?;
    near(all.lwc_g_m3 * all.effective_radius_um * all.attenuation.per_km(), 10.05);
    near(all.scattering_per_km.unwrap() + all.absorption_per_km.unwrap(), 1.487);
    near(all.phase_rad_per_km.unwrap(), 2.792);
    assert!(all.backscatter_per_km_sr < all.asymmetry && all.get(Quantity::Phase).is_some());

    let fogs = [Fog::SHETTLE_FENN_1, Fog::SHETTLE_FENN_2, Fog::SHETTLE_FENN_3, Fog::SHETTLE_FENN_4];
    let (points, mut out) =
        (fogs.map(|fog| Point::new(WAVE, DENSE, fog, MILD)), [Attenuation::default(); 4]);
    table.attenuation_batch(&points, &mut out)?;
    near(out[0].db_per_km(), 7.917);
    let Point { wave, visibility, fog, temperature, .. } = points[0];
    let channel = table.channel(wave, fog, temperature)?;
    near(channel.attenuation(visibility)?.db_per_km(), 7.917);
    assert!(matches!(
        channel.attenuation_batch(&[visibility], &mut out),
        Err(BatchError::Lengths { inputs: 1, outputs: 4 })
    ));

    let droplets = table.clamp_droplets(Droplets::new(0.2, 8.0));
    near(table.droplet_attenuation(WAVE, droplets, MILD)?.db_per_km(), 2.992);
    near(table.droplet_quantities(WAVE, droplets, MILD)?.lwc_g_m3, droplets.lwc_g_m3());
    near(Droplets::with_visibility(0.2, droplets.visibility()).effective_radius_um(), 8.0);

    assert_eq!(table.clamp_wave(Wave::from_ghz(1.0)), *table.wave_range().end());
    assert_eq!(table.clamp_visibility(Visibility::default()), *table.visibility_range().start());
    assert_eq!(table.clamp_temperature(Temperature::from_celsius(99.0)).celsius(), 50.0);
    assert!(table.temperature_range().contains(&MILD) && table.fog_names().count() == 6);
    assert!(table.measured_error(Quantity::Attenuation) < Some(table.tolerance()));
    assert_eq!(Table::from_bytes(table.as_bytes())?.spec(), table.spec());
    assert_eq!(Table::from_bytes(b"text").unwrap_err(), FormatError::Foreign);
    assert_eq!(table.attenuation(WAVE, DENSE, Fog::named("soup"), MILD), Err(Error::UnknownFog));
    assert!(matches!(
        table.attenuation(WAVE, Visibility::from_km(500.0), SEA, MILD),
        Err(Error::OutOfRange { parameter: Parameter::Visibility, value: _, min: _, max: _ })
    ));
    let missing: OpenError = Table::open("missing.fogtab").unwrap_err();
    assert!(missing.io_error().is_some());
    Ok(())
}

#[test]
fn links_add_up() -> Outcome {
    let (far, pressure) = (Distance::from_km(1.0), Pressure::from_hpa(1013.25));
    let air = Air::new(MILD, Humidity::from_dew_point(MILD, MILD), pressure)?;
    let humid = Air::with_vapour_density(MILD, 9.434, pressure)?;
    near(gas_attenuation(WAVE, humid)?.db_per_km(), 7.204);
    assert!(matches!(gas_attenuation(Wave::from_thz(3.0), air), Err(Error::NoGasModel(_))));
    let link = Link::new(WAVE, gas_attenuation(WAVE, air)?, Attenuation::from_db_per_km(6.456))?;
    let Losses { free_space, gas, fog, total, .. } = link.losses(far)?;
    assert!(free_space == free_space_loss(WAVE, far)? && total == free_space + gas + fog);
    near(link.max_range(Loss::from_db(155.0))?.m(), 971.0);
    near(fog_loss(Table::thz(), WAVE, [Stretch::new(far, DENSE, SEA, MILD)])?.db(), 6.456);
    near(Humidity::from_percent(50.0).percent() + pressure.hpa(), 1063.25);
    Ok(())
}

#[test]
fn the_generator_integrates_builds_and_saves() -> Outcome {
    let index = RefractiveIndex::new(1.55, 0.0)?;
    let Efficiencies { qext, qsca, qabs, qback, g, qphase, .. } = sphere(index, 5.21282)?;
    near(qext + qsca + qabs + qback + g, 9.7693);
    assert!(qphase.is_finite() && Water::constant(index).index(WAVE, MILD)?.n() > index.k());
    let (water, fog) = (Water::default_for(WAVE)?, FogModel::named("sea")?);
    assert_eq!((water.name(), fog.name()), (Water::named("ellison-tkc")?.name(), "advection"));
    near(exact(&water, WAVE, DENSE, &fog, MILD)?.attenuation.db_per_km(), 6.456);
    let measured = exact_droplets(&water, WAVE, Droplets::new(0.2, 8.0), MILD)?;
    near(measured.attenuation.db_per_km(), 2.992);
    let spectrum = Spectrum::new(&[2.0, 5.0, 10.0, 20.0], &[120.0, 45.0, 12.0, 1.5])?;
    near(exact_spectrum(&water, WAVE, &spectrum, MILD)?.attenuation.db_per_km(), 1.931);
    near(spectrum.visibility(&water)?.m(), 176.08);

    let spec = Spec::from_toml("frequency = { from = '275 GHz', to = '325 GHz' }")?;
    let built = generate(&spec, |Progress { activity, done, total, .. }| {
        assert!(done <= total && !activity.is_empty());
    })?;
    let folder = tempfile::tempdir()?;
    built.save(folder.path().join("band.h5"))?;
    let opened = StoredTable::open(folder.path().join("band.h5"))?;
    assert_eq!(Spec::of_table(opened.table())?.fog("sea")?.name(), "advection");
    assert_eq!(StoredTable::from(Table::thz().clone()).table().tolerance(), 1e-3);
    assert_eq!(Spec::preset("paper")?.water().name(), "paper");
    for fault in [
        Spec::from_path("missing.toml").unwrap_err(),
        Water::from_csv("missing.csv").unwrap_err(),
        Spectrum::from_csv("missing.csv").unwrap_err(),
        String::from("a message").into(),
    ] {
        assert!(matches!(fault, fogtab_generator::Error::Input(_)));
        assert!(fault.query_error().is_none());
    }
    Ok(())
}
