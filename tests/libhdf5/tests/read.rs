//! A fresh `thz` table, named by `FOGTAB_THZ`, as the HDF5 C library reads it.

use hdf5::types::FixedUnicode;

#[test]
fn libhdf5_reads_the_values_names_and_units() {
    let file = hdf5::File::open(std::env::var("FOGTAB_THZ").unwrap()).unwrap();
    let attenuation = file.dataset("attenuation").unwrap();
    let lengths = ["wavelength", "visibility", "fog", "temperature"]
        .map(|name| file.dataset(name).unwrap().size());
    assert_eq!(attenuation.shape(), lengths);
    assert_eq!(
        attenuation.attr("units").unwrap().read_scalar::<FixedUnicode<64>>().unwrap().as_str(),
        "dB km-1"
    );
    assert_eq!(
        file.dataset("fog").unwrap().read_raw::<FixedUnicode<64>>().unwrap()[1].as_str(),
        "radiation"
    );
    // tests/reference/thz.csv: 10 GHz, 10 m, advection, -30 °C.
    let corner = attenuation.read_dyn::<f64>().unwrap()[[lengths[0] - 1, 0, 0, 0]];
    assert!((corner / 3.123_419_119_35 - 1.0).abs() < 1e-5);
}
