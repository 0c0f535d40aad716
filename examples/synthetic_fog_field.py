"""A made-up night of valley fog, with the variables and the flaws of a weather model's output."""

import numpy as np
import xarray as xr


def axis(name: str, end: float, count: int) -> xr.DataArray:
    values = np.linspace(0, end, count)
    return xr.DataArray(values, coords={name: values})


def synthetic_fog_field() -> xr.Dataset:
    """Return the field over `hour`, the height `z_m`, and the position `y_km` and `x_km`."""
    hour, z_m = axis("hour", 12, 25), axis("z_m", 120, 13)
    y_km, x_km = axis("y_km", 12, 49), axis("x_km", 20, 81)

    # The fog fills a winding valley, and is deepest after seven hours.
    valley = np.exp(-(((y_km - 6 - 2 * np.sin(x_km / 3)) / 2.5) ** 2))
    fog_top_m = 150 * valley * np.exp(-(((hour - 7) / 3.5) ** 2)) - 30
    in_fog = ((fog_top_m - z_m) / 25).clip(0, 1).transpose("hour", "z_m", "y_km", "x_km")
    noise = np.random.default_rng(1).uniform(-1, 1, in_fog.shape)
    is_edge = (in_fog == 0) & (fog_top_m - z_m > -10)

    temperature_c = 8 - 2 * in_fog + 0.01 * z_m
    pressure_hpa = 1000 * np.exp(-z_m / 8300)
    saturated_hpa = 6.112 * np.exp(17.62 * temperature_c / (243.12 + temperature_c))
    return xr.Dataset(
        {
            "temperature_c": temperature_c,
            "pressure_hpa": pressure_hpa,
            # The air in the fog is slightly supersaturated.
            "specific_humidity": (0.9 + 0.12 * in_fog) * 0.622 * saturated_hpa / pressure_hpa,
            # Most cells have no droplets, and those beside the fog have tiny values of either sign.
            "cloud_water": 4e-4 * in_fog + 1e-7 * noise * is_edge,
            "droplets_per_cm3": 80 * in_fog,
        }
    )
