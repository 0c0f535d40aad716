//! The attributes that explain an HDF5 table to someone who reads it without fogtab. No query reads
//! them, and the content hash does not cover them.

use crate::Water;
use crate::water::Model;
use fogtab::grid::{Axis, Spacing};
use fogtab::{Parameter, Quantity};

pub(super) const REFRACTIVE_INDEX_CONVENTION: &str =
    "m = n + ik, relative to vacuum, with k >= 0 for absorption (time dependence exp(-i omega t))";

pub(super) fn interpolation(is_rain: bool) -> String {
    let (second_axis, by_radius) = match is_rain {
        true => ("rain", ""),
        false => (
            "visibility",
            " For a liquid water content and an effective radius, take a fog whose fog_shape is 0, find the visibility at which effective_radius is that radius, and scale the attenuation by the ratio of the liquid water content to lwc there.",
        ),
    };
    format!(
        "Do not interpolate the stored values linearly, as xarray's interp does by default: the error can be far above the tolerance. \
         Interpolate log(attenuation) against log(wavelength), log({second_axis}) and temperature, with the method that the attribute `interpolation` of each coordinate names. \
         The attribute `interpolated_as` of each coordinate and quantity gives its transformation. Do not extrapolate.{by_radius}"
    )
}

pub(super) fn axis_interpolation(axis: &Axis) -> &'static str {
    match axis.spacing {
        Spacing::Even => {
            "cubic B-spline through the nodes. At each end, the k-th difference of its coefficients is zero, where k = min(6, number of nodes)"
        }
        Spacing::Uneven => "linear between the nodes",
        Spacing::Any => "none; the one node stands for every temperature",
        _ => "none; only the nodes are valid",
    }
}

pub(super) fn axis_interpolated_as(axis: &Axis) -> String {
    match axis.parameter {
        Parameter::Temperature => axis.name().into(),
        _ => format!("log({})", axis.name()),
    }
}

pub(super) fn interpolated_as(quantity: Quantity) -> &'static str {
    match quantity {
        Quantity::Attenuation => "log(attenuation)",
        Quantity::Extinction => "log(extinction)",
        Quantity::Scattering | Quantity::Absorption => {
            "log(scattering / absorption), which divides the extinction between the two"
        }
        Quantity::Backscatter => "log(backscatter / extinction)",
        Quantity::Asymmetry => "asymmetry",
        _ => "asinh(phase / extinction)",
    }
}

pub(super) fn definition(quantity: Quantity) -> String {
    let of_efficiency = |factor: &str, efficiency: &str, remark: &str| {
        format!(
            "{factor}the integral of {efficiency} pi r^2 n(r) dr, with the Mie efficiency {efficiency} and the size distribution n(r){remark}"
        )
    };
    match quantity {
        Quantity::Attenuation => "10 log10(e) times the extinction: the one-way specific attenuation of power by the droplets alone, without gaseous absorption or multiple scattering".into(),
        Quantity::Extinction => of_efficiency("", "Qext", "; the sum of scattering and absorption"),
        Quantity::Scattering => of_efficiency("", "Qsca", ""),
        Quantity::Absorption => of_efficiency("", "Qabs", ""),
        Quantity::Backscatter => of_efficiency("1 / (4 pi) times ", "Qback", "; Qback is the radar cross-section divided by pi r^2"),
        Quantity::Asymmetry => "the mean cosine of the scattering angle, weighted by the scattered power".into(),
        _ => of_efficiency("1/2 times ", "Qphase", "; Qphase = -(2 / x^2) Im sum (2j + 1)(a_j + b_j). It is the excess phase over clear air, and is positive for a delay"),
    }
}

pub(super) const VISIBILITY_DEFINITION: &str = "ln(50) divided by the extinction at 0.55 um. A fog whose fog_shape is 0 takes Qext = 2 there. The meteorological optical range, at 5 % contrast, is 0.766 times this visibility";

pub(super) fn water_model(water: &Water) -> String {
    const ELLISON: &str = "Ellison (2007), J. Phys. Chem. Ref. Data 36, 1";
    const SUPERCOOLED: &str = "with the fit to supercooled cloud of Turner, Kneifel and Cadeddu (2016), J. Atmos. Oceanic Technol. 33, 33";
    const SEGELSTEIN: &str =
        "Segelstein (1981), M.S. thesis, University of Missouri-Kansas City, for 25 degC";
    let source = match water.model {
        Model::EllisonTkc => format!("{ELLISON}, {SUPERCOOLED}"),
        Model::Joined(_) => {
            format!("up to 15 THz, {ELLISON}, {SUPERCOOLED}; above it, {SEGELSTEIN}")
        }
        Model::Ellison => ELLISON.into(),
        Model::P840 => "Recommendation ITU-R P.840".into(),
        Model::Paper => "table 1 of Zhang, Wang and Ma".into(),
        Model::Tabulated(_) if water.is_built_in() => SEGELSTEIN.into(),
        Model::Tabulated(_) => {
            return "a tabulated refractive index, whose rows are in the attribute `spec`".into();
        }
        Model::Constant(_) => "a constant refractive index".into(),
    };
    format!("{}: {source}", water.name())
}

pub(super) fn references(is_rain: bool) -> String {
    let models = match is_rain {
        true => {
            "Raindrop size distributions: Sekine and Lind (1982) for weibull, and Marshall and Palmer (1948). The method follows that for fog in Zhang, Wang and Ma, \"On The Extinction Characteristics of Terahertz Wave in Fog\""
        }
        false => {
            "Advection and radiation fog: Zhang, Wang and Ma, \"On The Extinction Characteristics of Terahertz Wave in Fog\". Shettle-Fenn fogs: Shettle and Fenn (1979)"
        }
    };
    format!("{models}. Mie theory: Bohren and Huffman (1983)")
}
