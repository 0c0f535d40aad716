//! Keeps a run from writing over a file that it reads, or from writing one file twice.

use crate::failure::Outcome;
use fogtab_scenario::Settings;
use same_file::Handle;
use std::io;
use std::path::{Path, PathBuf};

/// As many as Linux follows.
const MOST_LINKS: usize = 40;

/// A file that a run reads or writes, however it was spelt.
struct Place {
    /// How a message refers to it.
    name: String,
    path: Option<PathBuf>,
    /// It matches hard links too. Only a regular file has one, since opening a pipe would block.
    handle: Option<Handle>,
}

impl Place {
    fn of_file(role: &str, path: &Path) -> Self {
        let handle = path.is_file().then(|| Handle::from_path(path).ok()).flatten();
        let is_device = path.exists() && !path.is_file();
        let name = format!("{role} {}", path.display());
        Self { name, path: resolved(path).filter(|_| !is_device), handle }
    }

    fn of_stream(name: &str, stream: io::Result<Handle>) -> Self {
        let is_file = |handle: &Handle| handle.as_file().metadata().is_ok_and(|own| own.is_file());
        Self { name: name.into(), path: None, handle: stream.ok().filter(is_file) }
    }

    fn is(&self, other: &Self) -> bool {
        (self.path.is_some() && self.path == other.path)
            || (self.handle.is_some() && self.handle == other.handle)
    }
}

/// The path without links or `..`, also for a file that does not exist yet.
fn resolved(path: &Path) -> Option<PathBuf> {
    let follow = |path: &PathBuf| Some(path.parent()?.join(path.read_link().ok()?));
    let start = std::path::absolute(path).ok();
    let last = std::iter::successors(start, follow).take(MOST_LINKS).last()?;
    Some(last.parent()?.canonicalize().ok()?.join(last.file_name()?))
}

/// Each file comes with the flag or the words that name its role. Standard output counts as an
/// output, and an input of `-` is standard input.
pub fn check_distinct<'a>(
    inputs: impl IntoIterator<Item = (impl AsRef<str>, &'a Path)>,
    outputs: &[(&str, Option<&Path>)],
) -> Outcome {
    let input = |(role, path): (_, &Path)| match path == Path::new("-") {
        true => Place::of_stream("standard input", Handle::stdin()),
        false => Place::of_file(AsRef::as_ref(&role), path),
    };
    let inputs: Vec<Place> = inputs.into_iter().map(input).collect();
    let named = outputs.iter().filter_map(|&(role, path)| Some(Place::of_file(role, path?)));
    let outputs: Vec<Place> =
        named.chain([Place::of_stream("standard output", Handle::stdout())]).collect();
    for (place, output) in outputs.iter().enumerate() {
        // A built-in name, such as `thz`, is no file.
        let read = inputs.iter().find(|input| input.handle.is_some() && input.is(output));
        let (other, outcome) = match (read, outputs[..place].iter().find(|own| own.is(output))) {
            (Some(input), _) => (input, "and would replace it"),
            (None, Some(earlier)) => (earlier, "so one output would replace the other"),
            (None, None) => continue,
        };
        let [output, other] = [output, other].map(|own| &own.name);
        return Err(format!(
            "{output} is the same file as {other}, {outcome}; choose another path"
        )
        .into());
    }
    Ok(())
}

/// The same, for the files that the schema's inputs name.
pub fn check_outputs(settings: &Settings, outputs: &[(&str, Option<&Path>)]) -> Outcome {
    let inputs =
        settings.files().map(|(input, path)| (format!("--{}", input.declaration().flag), path));
    check_distinct(inputs, outputs)
}
