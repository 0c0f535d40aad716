//! Each kind of input file, saved in each of the ways that people save them.

use crate::support::*;

/// Each file has a `µ` or a `°` in it, for the encodings to differ on.
const FILES: [(&str, &str); 4] = [
    (
        "query --input f",
        "wavelength (µm),visibility_km,fog,temperature_c\n1000.5,0.125,advection,-2.5\n30,1.125,radiation,10\n",
    ),
    (
        "query --frequency 1THz --format csv --spectrum f",
        "radius (µm),concentration_per_cm3\n2.5,100\n10.125,12.5\n",
    ),
    (
        "query --wavelength 50um --visibility 1km --fog sea --format csv --water f",
        "wavelength (µm),n,k\n30,1.551,0.328\n100,2.037,0.46\n",
    ),
    (
        "link --frequency 300GHz --distance 1km --fog sea --budget 150dB --rows rows.csv --weather f",
        "time,Temp (°C),visibility_km\n2025-02-08 13:00,1.5,0.125\n2025-02-08 13:20,-2,8\n",
    ),
];

fn encodings(text: &str) -> Vec<Vec<u8>> {
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    let marked = format!("\u{feff}{text}");
    let ends = ["\r\n", "\r"].map(|end| text.replace('\n', end).into_bytes());
    let windows_1252 = text.chars().map(|c| c as u8).collect();
    let wide = [
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(text, u16::to_le_bytes),
    ];
    [windows_1252, text.trim_end().into(), marked.into_bytes()]
        .into_iter()
        .chain(wide)
        .chain(ends)
        .collect()
}

fn layouts(text: &str) -> Vec<String> {
    let (header, rows) = text.split_once('\n').unwrap();
    let cells = |change: &dyn Fn(&str) -> String| {
        text.lines()
            .map(|line| line.split(',').map(change).collect::<Vec<_>>().join(",") + "\n")
            .collect()
    };
    vec![
        text.replace(',', ";"),
        text.replace(',', "\t"),
        text.replace(',', ";").replace('.', ","),
        text.replace(',', "\t").replace('.', ","),
        cells(&|cell| format!("  {cell} ")),
        cells(&|cell| format!(" \"{}\"", cell.replace('.', ","))),
        text.replace('\n', ",,\n"),
        format!("{}\n{rows}", header.to_ascii_uppercase()),
        format!(
            "Fog at the pier, spring; \"draft\n\n# {header}\n{header}\n\n{}# the end\n",
            rows.replace('\n', "\n,,\n")
        ),
        format!("# {header}\n{rows}"),
        format!("sep=,\n{header}\n{}", rows.replace('\n', &format!("\n{header}\n"))),
    ]
}

#[test]
fn every_form_of_a_delimited_file_gives_the_clean_files_result() {
    let folder = Folder::new();
    for (arguments, clean) in FILES {
        let result = |bytes: &[u8]| {
            let (code, out, errors) = folder.write("f", bytes).run(arguments);
            assert_eq!(code, Some(0), "{errors} for {}", String::from_utf8_lossy(bytes));
            if !arguments.contains("rows.csv") {
                return out;
            }
            // Without each row's line in the file.
            folder
                .text("rows.csv")
                .lines()
                .map(|row| format!("{}\n", row.split_once(',').unwrap().1))
                .collect()
        };
        let expected = result(clean.as_bytes());
        assert!(expected.lines().count() > 1);
        for form in
            encodings(clean).into_iter().chain(layouts(clean).into_iter().map(String::into_bytes))
        {
            assert_eq!(result(&form), expected, "{}", String::from_utf8_lossy(&form));
        }
    }
}

#[test]
fn a_known_word_in_the_data_is_not_taken_for_the_header() {
    let folder = Folder::new();
    let rows = folder
        .write("f", ",visibility_m,weather\n0,100,fog\n1,200,fog\n")
        .json("query --frequency 300GHz --fog sea --input f");
    assert_eq!([0, 1].map(|row| number(&rows[row], "visibility_km")), [0.1, 0.2]);
}

#[test]
fn every_encoding_of_a_spec_gives_the_same_table() {
    let (folder, clean) = (
        Folder::new(),
        "# A band\nwavelength = \"300 µm\"\ntemperature = \"10 °C\"\nfogs = [\"Sea\"]\n",
    );
    folder.write("s.toml", clean).ok("generate s.toml -o clean.fogtab");
    for form in encodings(clean) {
        folder.write("s.toml", form).ok("generate s.toml -o other.fogtab");
        assert!(folder.read("clean.fogtab") == folder.read("other.fogtab"));
    }
}

#[test]
fn a_file_that_is_truly_in_doubt_is_refused_with_the_cause() {
    let folder = Folder::new();
    for (content, words) in [
        ("site;visibility_m\na;1,250\n".into(), "could mean 1.250 or 1250"),
        ("visibility_km,fog\n0,5,sea\n".into(), "3 cells but the header has 2"),
        ("visibility\n100\n".into(), "line 2, column 1 (`visibility`): `100` has no unit"),
        ("Visibility (furlongs)\n1\n".into(), "`furlongs` is not valid"),
        ("visibility_m,visibility_km\n100,0.1\n".into(), "keep one"),
        ("visibility_m,temperature_c\n100,\n".into(), "the cell is empty"),
        ("visibility_m,site\n100,\"pier\n200,b\n".into(), "line 2: a quote is opened"),
        ("100,200\n".into(), "expected a header"),
        (String::new(), "the file is empty"),
        ("PK\x03\x04".into(), "workbook"),
        ("visibility_m\n1\0\n".into(), "not a text file"),
        (format!("visibility_m\n{}", "1".repeat(2 << 20)), "limit of 1 MiB"),
    ] {
        folder.write("f", content).fails("query --frequency 300GHz --fog sea --input f", 2, words);
    }
}
