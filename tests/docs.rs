//! The examples of the README, the pages under docs/ and `--help`, run as written.
//!
//! A `console` block holds commands after `$ `, each followed by lines that its output must have,
//! in order; `…` stands for lines left out. A block that opens with `# NAME` is saved under that name.

use crate::support::*;

fn pages() -> Vec<String> {
    let docs = std::fs::read_dir(in_repository("docs")).unwrap().map(|entry| entry.unwrap().path());
    let paths = docs
        .filter(|path| path.extension().is_some_and(|extension| extension == "md"))
        .chain([in_repository("README.md")]);
    paths.map(|path| std::fs::read_to_string(path).unwrap()).collect()
}

/// Each block's language and text.
fn blocks(page: &str) -> impl Iterator<Item = (&str, &str)> {
    page.split("```").skip(1).step_by(2).filter_map(|block| block.split_once('\n'))
}

fn folder_with_files(pages: &[String]) -> Folder {
    let folder = Folder::new();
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
fn every_command_has_examples_in_its_help_and_they_run() {
    let folder = folder_with_files(&pages());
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
