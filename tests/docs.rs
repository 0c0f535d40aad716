//! The examples of the README, the pages under docs/ and `--help`, run as written.
//!
//! A `console` block holds commands after `$ `, each followed by lines that its output must have,
//! in order; `…` stands for lines left out. A block that opens with `# NAME` is saved under that name.

use crate::support::*;

/// Every text file under a folder of the repository, as a path from the repository's root.
fn files_under(folder: &str) -> Vec<String> {
    let entries = std::fs::read_dir(in_repository(folder)).unwrap().map(Result::unwrap);
    entries
        .flat_map(|entry| {
            let path = format!("{folder}/{}", entry.file_name().to_str().unwrap());
            if entry.path().is_dir() { files_under(&path) } else { vec![path] }
        })
        .filter(|path| std::fs::read_to_string(in_repository(path)).is_ok())
        .collect()
}

fn text_of(path: &str) -> String {
    std::fs::read_to_string(in_repository(path)).unwrap()
}

fn pages() -> Vec<String> {
    let paths = files_under("docs").into_iter().filter(|path| path.ends_with(".md"));
    paths.chain(["README.md".into()]).map(|path| text_of(&path)).collect()
}

/// Each block's language and text.
fn blocks(page: &str) -> impl Iterator<Item = (&str, &str)> {
    page.split("```").skip(1).step_by(2).filter_map(|block| block.split_once('\n'))
}

fn folder_with_files(pages: &[String]) -> Folder {
    let folder = Folder::new();
    for path in files_under("examples") {
        std::fs::create_dir_all(folder.path(&path).parent().unwrap()).unwrap();
        folder.write(&path, text_of(&path));
    }
    for (_, text) in pages
        .iter()
        .flat_map(|page| blocks(page))
        .filter(|(language, _)| ["toml", "csv"].contains(language))
    {
        if let Some(name) = text.lines().next().and_then(|line| line.strip_prefix("# ")) {
            folder.write(name, text);
        }
    }
    folder
}

/// Numbers may differ in a last digit, or by 1e-4, between processors.
fn reads_as(line: &str, shown: &str) -> bool {
    let words = |text: &'_ str| {
        text.split([' ', ',']).filter(|word| !word.is_empty()).map(String::from).collect::<Vec<_>>()
    };
    let agree =
        |(found, shown): (&String, &String)| match (found.parse::<f64>(), shown.parse::<f64>()) {
            (Ok(found), Ok(number)) => {
                (found - number).abs()
                    <= (1e-4 * number.abs()).max(
                        shown
                            .split_once('.')
                            .map_or(0.0, |(_, decimals)| 1.01 * 0.1f64.powi(decimals.len() as i32)),
                    )
            }
            _ => found == shown,
        };
    words(line).len() == words(shown).len() && words(line).iter().zip(&words(shown)).all(agree)
}

#[test]
fn the_commands_in_the_docs_print_what_the_docs_show() {
    let (pages, mut commands) = (pages(), 0);
    for page in &pages {
        let folder = folder_with_files(std::slice::from_ref(page));
        for (_, text) in blocks(page).filter(|(language, _)| *language == "console") {
            for (command, shown) in format!("\n{text}\n")
                .split("\n$ ")
                .skip(1)
                .map(|step| step.split_once('\n').unwrap_or((step, "")))
            {
                let (code, out, errors) = folder.run(command.strip_prefix("fogtab ").unwrap());
                assert_eq!(code == Some(0), !shown.contains("error: "), "{command}: {errors}");
                let mut lines = errors.lines().chain(out.lines());
                for shown in shown.lines().filter(|line| !["", "…"].contains(line)) {
                    assert!(
                        lines.any(|line| reads_as(line, shown)),
                        "`{command}` does not print `{shown}` in:\n{errors}{out}"
                    );
                }
                commands += 1;
            }
        }
    }
    assert!(commands > 20);
}

#[test]
fn the_code_in_the_tutorials_comes_from_programs_that_are_run() {
    let unindented =
        |text: &str| text.lines().map(|line| format!("{}\n", line.trim())).collect::<String>();
    let sources = [files_under("examples"), files_under("bindings/c/examples")].concat();
    let sources: Vec<String> = sources.iter().map(|path| unindented(&text_of(path))).collect();
    for page in files_under("docs/tutorials").iter().map(String::as_str).chain(["docs/c.md"]) {
        for (language, code) in blocks(&text_of(page)) {
            let is_quoted = sources.iter().any(|source| source.contains(&unindented(code)));
            assert!(is_quoted || ["console", "sh", "text"].contains(&language), "{page}: {code}");
        }
    }
}

#[test]
fn every_command_has_examples_in_its_help_and_they_run() {
    let folder = folder_with_files(&pages());
    folder.write("weather.csv", text_of("examples/synthetic_station.csv"));
    folder.write("pier.csv", text_of("examples/synthetic_fog_monitor.csv"));
    let overview = folder.ok("--help");
    let commands = overview
        .split("Commands:\n")
        .nth(1)
        .unwrap()
        .lines()
        .map_while(|line| line.split_whitespace().next());
    for command in commands.filter(|&command| command != "help").chain([""]) {
        let help = folder.ok(&format!("{command} --help"));
        let examples: Vec<&str> =
            help.lines().filter_map(|line| line.strip_prefix("  fogtab ")).collect();
        assert!(!examples.is_empty(), "{command}");
        examples.into_iter().for_each(|example| drop(folder.ok(example)));
    }
    assert!(
        ["bash", "zsh", "fish"]
            .iter()
            .all(|shell| folder.ok(&format!("completions {shell}")).contains("effective-radius"))
    );
}
