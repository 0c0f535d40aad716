//! `--encoding` and `--replace`, in every command that reads text.

use crate::support::*;

const WEATHER: &str = "link --frequency 300GHz --distance 1km --fog advection --weather w.csv";
/// The Japanese word for fog, in Shift JIS.
const FOG_IN_SHIFT_JIS: &[u8] = b"\x96\xb6";

/// Replaces each `@` with bytes in a legacy encoding.
fn encoded(text: &str, word: &[u8]) -> Vec<u8> {
    text.split('@').map(str::as_bytes).collect::<Vec<_>>().join(word)
}

#[test]
fn a_garbled_header_names_the_flag_and_the_flag_reads_it() {
    let folder = Folder::new();
    // Each means visibility.
    for (label, word, bytes) in [
        ("euc-kr", "시정", &b"\xbd\xc3\xc1\xa4"[..]),
        ("cp949", "시정", b"\xbd\xc3\xc1\xa4"),
        ("Shift_JIS", "視程", b"\x8e\x8b\x92\xf6"),
        ("gb2312", "能见度", b"\xc4\xdc\xbc\xfb\xb6\xc8"),
        ("windows-1251", "видимость", b"\xe2\xe8\xe4\xe8\xec\xee\xf1\xf2\xfc"),
        ("iso-8859-2", "widoczność", b"widoczno\xb6\xe6"),
    ] {
        let chosen = format!("{WEATHER} --column visibility={word}:m");
        folder.write("w.csv", encoded(&hourly("@", |_| "900".into()), bytes));
        folder.fails(WEATHER, 2, "--encoding");
        folder.fails(&chosen, 2, "--encoding");
        assert!(has_note(
            &folder.json(&format!("{WEATHER} --column visibility=\\#2:m")),
            "--encoding"
        ));
        assert!(!has_note(&folder.json(&format!("{chosen} --encoding {label}")), "--encoding"));
        // A file that is UTF-8 stays so.
        folder
            .write("w.csv", hourly(word, |_| "900".into()))
            .ok(&format!("{chosen} --encoding {label}"));
    }
    folder.write(
        "w.csv",
        encoded(&hourly("visibility_m,@", |_| "900,5".into()), b"Gr\xf6\xdfe (\xb0C)"),
    );
    assert!(!has_note(&folder.json(WEATHER), "--encoding"));
    folder.fails(
        &format!("{WEATHER} --encoding klingon"),
        2,
        "--encoding: unknown encoding `klingon`",
    );
}

#[test]
fn every_command_that_reads_text_takes_an_encoding() {
    let folder = Folder::new();
    let levels = "height_m,pressure_hpa,temperature_c,humidity_percent,@\n0,1000,10,80,a\n9000,300,-45,20,b\n";
    let fogs = (1..30).fold("visibility_m,lwc_g_m3,@\n".to_string(), |text, step| {
        text + &format!("{},{},a\n", 25 * step, 0.8 / f64::from(step))
    });
    for (text, command) in [
        ("@,visibility_m\na,100\n", "query --frequency 300GHz --fog sea --input f.csv"),
        (
            "@,4,10\na,120,45\n",
            "query --frequency 300GHz --spectrum f.csv --bins diameter_um:concentration_per_cm3",
        ),
        (
            "radius_um,concentration_per_cm3,@\n5,100,a\n",
            "query --frequency 300GHz --spectrum f.csv",
        ),
        (
            "radius_um,concentration_per_cm3,@\n5,100,a\n",
            "link --frequency 300GHz --distance 1km --spectrum f.csv",
        ),
        (levels, "link --frequency 100GHz --elevation 30deg --height 5km --profile f.csv"),
        (&fogs, "fit f.csv"),
    ] {
        let twin = folder.write("f.csv", text.replace('@', "霧")).run(command);
        let garbled = folder.write("f.csv", encoded(text, FOG_IN_SHIFT_JIS)).run(command);
        assert!(twin.0 == Some(0) && (garbled.1 + &garbled.2).contains("--encoding"), "{command}");
        assert_eq!(folder.run(&format!("{command} --encoding shift_jis")), twin, "{command}");
    }
    // These bytes of ISO-2022-JP include a comma, so only the right encoding gives four columns.
    let index = "wavelength_um,n,k,note\n0.4,1.4,0.1,@\n2000,1.4,0.1,@\n";
    folder.write("霧.csv", encoded(index, b"\x1b$B$,\x1b(B"));
    let query = "query --frequency 300GHz --visibility 100m --fog sea --water 霧.csv";
    folder.fails(query, 2, "too wide");
    folder.ok(&format!("{query} --encoding iso-2022-jp"));
    let spec = "frequency = '300 GHz'\nvisibility = '100 m'\nwater = { file = '@.csv' }\n";
    folder
        .write("s.toml", encoded(spec, b"\x1b$BL8\x1b(B"))
        .ok("generate s.toml -o t.fogtab --encoding iso-2022-jp");
    folder.fails(
        "link --frequency 300GHz --distance 1km --encoding gbk",
        2,
        "--encoding needs a text file",
    );
}

#[test]
fn a_replaced_cell_is_read_as_if_the_file_had_the_value() {
    let folder = Folder::new();
    let file = |cells: [&str; 6]| hourly("visibility_km", |hour| cells[hour % 6].into());
    let twin = folder.write("w.csv", file(["5", "", "<0.1", ">=10", "0.05", ""])).json(WEATHER);
    folder.write("w.csv", file(["5", "×", "under 100 m", "\"a=b, c\"", ">=fog", "-88.0"]));
    folder.fails(WEATHER, 2, "--replace '×=VALUE'");
    let rules = "--replace ×= --replace 'under 100 m=<0.1' --replace 'a=b, c=>=10' --replace '>=fog=0.05' --replace -88=";
    assert_eq!(folder.json(&format!("{WEATHER} {rules}")), twin);
    assert!(has_note(&folder.json(&format!("{WEATHER} {rules} --replace x=1")), "exactly `x`"));
    folder.fails(&format!("{WEATHER} --replace 5=FG"), 2, "--replace put it there");
    for (rule, words) in
        [("x", "has no `=`"), ("=0", "empty cells"), ("x=1 --replace x=2", "twice")]
    {
        folder.fails(&format!("{WEATHER} --replace {rule}"), 2, words);
    }
    folder.write("p.csv", "visibility_m\ndense\n");
    let query = "query --frequency 300GHz --fog sea --input p.csv";
    assert!(folder.run(query).2.contains("--replace dense=VALUE"));
    assert_eq!(folder.json(&format!("{query} --replace dense=50"))[0]["visibility_km"], 0.05);
}

#[test]
fn the_advice_on_a_refractive_index_file_works_in_a_query_and_in_a_spec() {
    let folder = Folder::new();
    let index = "wavelength_um,n,k\n0.4,1.4,@\n2000,1.4,0.1\n";
    let query = "query --frequency 300GHz --visibility 100m --fog sea --water n.csv";
    let twin = folder.write("n.csv", index.replace('@', "0.2")).json(query);
    folder.write("n.csv", encoded(index, FOG_IN_SHIFT_JIS));
    folder.write(
        "s.toml",
        "frequency = '300 GHz'\nvisibility = '100 m'\nwater = { file = 'n.csv' }\n",
    );
    let generate = "generate s.toml -o t.fogtab";
    for command in [query, generate] {
        folder.fails(command, 2, "--encoding");
        folder.fails(&format!("{command} --encoding shift_jis"), 2, "--replace 霧=VALUE");
    }
    let flags = "--encoding shift_jis --replace 霧=0.2";
    assert_eq!(folder.json(&format!("{query} {flags}")), twin);
    folder.ok(&format!("{generate} {flags}"));
    folder.fails("generate paper -o t.fogtab --encoding gbk", 2, "need a file");
}
