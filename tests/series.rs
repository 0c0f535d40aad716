//! A series of spectra, with a row for each time.

use crate::support::*;
use std::f64::consts::PI;

const COUNTS: &str =
    "query --frequency 1THz --spectrum s.csv --bins diameter_um:concentration_per_cm3";

fn with(text: &str) -> Folder {
    let folder = Folder::new();
    folder.write("s.csv", text);
    folder
}

#[test]
fn each_row_is_the_single_spectrum_of_its_cells() {
    for (bins, header, single) in [
        (
            "diameter_um:concentration_per_cm3",
            "4,10,20",
            "diameter_um,concentration_per_cm3\n4,{0}\n10,{1}\n20,{2}",
        ),
        (
            "radius_nm:dN/dr_per_l_per_um",
            "2000,5e3,1e4",
            "radius_um,dN/dr_per_l_per_um\n2,{0}\n5,{1}\n10,{2}",
        ),
        (
            "diameter_um:dN/dlogD_per_cm3",
            "2-3,3 – 8 µm,10 to 25",
            "diameter_min_um,diameter_max_um,dN/dlogD_per_cm3\n2,3,{0}\n3,8,{1}\n10,25,{2}",
        ),
    ] {
        let amounts = [["120", "0", "12.5"], ["1", "2", "3"]];
        let folder = with(&format!(
            "time,{header},T_2m\na,{},7\nb,{},8\n",
            amounts[0].join(","),
            amounts[1].join(",")
        ));
        let flags = "query --frequency 300GHz..30THz --points 2 --temperature 4C --contrast 5% --distance 2km";
        let rows = folder.json(&format!("{flags} --spectrum s.csv --bins {bins}"));
        for (place, amounts) in amounts.iter().enumerate() {
            let filled = (0..3).fold(single.into(), |text: String, bin| {
                text.replace(&format!("{{{bin}}}"), amounts[bin])
            });
            let expected =
                folder.write("one.csv", filled).json(&format!("{flags} --spectrum one.csv"));
            for wave in 0..2 {
                let found = &rows[2 * place + wave];
                assert!(found["time"] == ["a", "b"][place] && found["T_2m"] == ["7", "8"][place]);
                for (key, value) in expected[wave].as_object().unwrap() {
                    value.as_f64().inspect(|&value| assert_near(number(found, key), value, 1e-12));
                }
            }
        }
    }
}

#[test]
fn small_droplets_hold_their_volume_of_water_and_lose_as_p840_says() {
    let folder = with("second,1-3\n1,500\n");
    let found = &folder.json("query --frequency 30GHz --temperature 0C --water p840 --spectrum s.csv --bins diameter_um:dN/dlogD_per_cm3")[0];
    let lwc_g_m3 = 500.0 * 3f64.log10() * 4.0 / 3.0 * PI * 1e-6;
    assert_near(number(found, "lwc_g_m3"), lwc_g_m3, 1e-12);
    // ITU-Rpy's specific attenuation coefficient.
    assert_near(number(found, "attenuation_db_per_km"), 0.770_834 * lwc_g_m3, 1e-3);
}

#[test]
fn a_clear_row_loses_nothing_and_has_no_visibility() {
    let found = &with("t,4,10\n1,0,0.0\n").json(COUNTS)[0];
    assert!(found["attenuation_db_per_km"] == 0.0 && found["lwc_g_m3"] == 0.0);
    for key in
        ["visibility_km", "effective_radius_um", "asymmetry", "reflectivity_dbz", "lidar_ratio_sr"]
    {
        assert!(found[key].is_null(), "{key}");
    }
}

#[test]
fn the_header_is_found_however_the_file_was_saved() {
    let loss = |text: &str| {
        records(&with(text).ok(COUNTS))
            .iter()
            .map(|row| row.number("attenuation_db_per_km"))
            .collect::<Vec<_>>()
    };
    let expected = loss("t,2.5,10\n1,3,40.5\n2,5,60\n");
    for text in [
        "t;2,5;10\n1;3;40,5\n2;5;60\n",
        "Fog monitor 7\nSerial,1234\n\nt,2.5,10\n1,3,40.5\n2,5,60\n",
        "Pier, north side,,\r\nt,2.5,10,\r\n1,3,40.5,\r\n,,,\r\n2,5,60,\r\n",
        "# t\t2.5\t10\n1\t3\t40.5\n2\t5\t60\n",
        ",10,2.5\n0,40.5,3\n1,60,5\n",
        "2.5,10\n3,40.5\n5,60\n",
        "t,2.5,10,remark\n1,3,40.5,\n2,5,60,\n",
        "t,2500 nm,10um\n1,3,40.5\nt,2500 nm,10um\n2,5,60\n",
    ] {
        assert_eq!(loss(text), expected, "{text}");
    }
}

#[test]
fn a_column_of_temperatures_is_used_and_an_instruments_own_figures_are_kept() {
    let folder = with("temperature_c,LWC (g/m3),4,10\n-20,0.5,100,50\n10,0.6,100,50\n");
    let rows = folder.json(COUNTS);
    let cold = &with("4,10\n100,50\n").json(&format!("{COUNTS} --temperature -20C"))[0];
    assert!(
        rows[0]["attenuation_db_per_km"] == cold["attenuation_db_per_km"]
            && rows[0]["temperature_c"] == -20.0
    );
    assert!(
        rows[1]["attenuation_db_per_km"] != cold["attenuation_db_per_km"]
            && rows[1]["input_LWC (g/m3)"] == "0.6"
    );
}

#[test]
fn a_bad_count_names_its_line_and_a_doubtful_header_is_refused() {
    for (text, words) in [
        ("t,4,10\n\n1,3,-999\n", "line 3, column 3 (`10`): the count `-999` is negative"),
        ("t,4,10\n1,,4\n", "line 2, column 2 (`4`): the count is missing"),
        ("t,4,10\n1,NaN,4\n", "line 2, column 2 (`4`): the count is missing"),
        ("t,4,10\n1,3\n", "line 2, column 3 (`10`): the count is missing"),
        ("t,4,10\n1,3,inf\n", "not a finite number"),
        ("t,4,10\n1,3,1e300\n", "line 2: the droplets add up to"),
        ("t,bin1,bin2\n1,5,10\n2,6,11\n", "no cell of the header is a size"),
        ("t,4,4\n1,3,4\n", "bin `4`: this bin overlaps another, or is repeated"),
        ("t,NaN,4\n1,3,4\n", "`NaN` looks like a bin"),
        ("t,,4\n1,3,4\n", "`` looks like a bin"),
        ("t,２,4\n1,3,4\n", "looks like a bin"),
        ("t,2-5,4-8\n1,3,4\n", "overlaps"),
        ("t,2-5,8\n1,3,4\n", "all be sizes, or all be ranges"),
        ("t,2-5,5-8,>8\n1,3,4,5\n", "`>8` looks like a bin"),
        ("t,2,b3,8\n1,3,4,5\n", "`b3` looks like a bin"),
        ("t,4,10\ns,nm,nm\n1,3,4\n", "the row of units says nm"),
    ] {
        with(text).fails(COUNTS, 2, words);
    }
    let folder = with("t,4,10\n1,3,4\n");
    for (bins, words) in [
        ("--bins diameter_um", "must name a size and a concentration"),
        ("--bins diameter:concentration_per_cm3", "with its unit"),
        ("--bins diameter_um:counts", "a number per bin or a number density"),
        ("--bins diameter_max_um:concentration_per_cm3", "one edge does not define a bin"),
        ("", "add --bins"),
    ] {
        folder.fails(&format!("query --frequency 1THz --spectrum s.csv {bins}"), 2, words);
    }
}
