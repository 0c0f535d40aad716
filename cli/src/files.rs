//! Prevents a run from overwriting one of its input files, or from writing two outputs to one file.

use crate::failure::Outcome;
use fogtab_scenario::Settings;
use same_file::Handle;
use std::io;
use std::path::{Path, PathBuf};

/// The number of symbolic links that Linux follows in one path.
const MAX_SYMLINKS: usize = 40;

/// Identifies a file that a run reads or writes, however its path was spelt.
struct FileIdentity {
    /// How an error message refers to the file.
    name: String,
    path: Option<PathBuf>,
    /// Detects hard links too. Only a regular file has a handle, because opening a pipe would block.
    handle: Option<Handle>,
}

impl FileIdentity {
    fn of_file(role: &str, path: &Path) -> Self {
        let handle = path.is_file().then(|| Handle::from_path(path).ok()).flatten();
        let is_device = path.exists() && !path.is_file();
        let name = format!("{role} {}", path.display());
        Self { name, path: resolved(path).filter(|_| !is_device), handle }
    }

    fn of_stream(name: &str, stream: io::Result<Handle>) -> Self {
        let is_file =
            |handle: &Handle| handle.as_file().metadata().is_ok_and(|metadata| metadata.is_file());
        Self { name: name.into(), path: None, handle: stream.ok().filter(is_file) }
    }

    fn is_same_as(&self, other: &Self) -> bool {
        (self.path.is_some() && self.path == other.path)
            || (self.handle.is_some() && self.handle == other.handle)
    }
}

/// The path without links or `..`, also for a file that does not exist yet.
fn resolved(path: &Path) -> Option<PathBuf> {
    let follow = |path: &PathBuf| Some(path.parent()?.join(path.read_link().ok()?));
    let start = std::path::absolute(path).ok();
    let last = std::iter::successors(start, follow).take(MAX_SYMLINKS).last()?;
    Some(last.parent()?.canonicalize().ok()?.join(last.file_name()?))
}

/// Rejects an output that is the same file as an input or as another output.
///
/// Each path comes with the flag or phrase that names it in the error. Standard output counts as an
/// output, and an input of `-` is standard input.
pub fn check_distinct<'a>(
    inputs: impl IntoIterator<Item = (impl AsRef<str>, &'a Path)>,
    outputs: &[(&str, Option<&Path>)],
) -> Outcome {
    let input = |(role, path): (_, &Path)| match path == Path::new("-") {
        true => FileIdentity::of_stream("standard input", Handle::stdin()),
        false => FileIdentity::of_file(AsRef::as_ref(&role), path),
    };
    let inputs: Vec<FileIdentity> = inputs.into_iter().map(input).collect();
    let named = outputs.iter().filter_map(|&(role, path)| Some(FileIdentity::of_file(role, path?)));
    let outputs: Vec<FileIdentity> =
        named.chain([FileIdentity::of_stream("standard output", Handle::stdout())]).collect();
    for (index, output) in outputs.iter().enumerate() {
        // A built-in name, such as `thz`, is not a file.
        let read = inputs.iter().find(|input| input.handle.is_some() && input.is_same_as(output));
        let (other, consequence) =
            match (read, outputs[..index].iter().find(|earlier| earlier.is_same_as(output))) {
                (Some(input), _) => (input, "and would replace it"),
                (None, Some(earlier)) => (earlier, "so one output would replace the other"),
                (None, None) => continue,
            };
        let [output, other] = [output, other].map(|file| &file.name);
        return Err(format!(
            "{output} is the same file as {other}, {consequence}; choose another path"
        )
        .into());
    }
    Ok(())
}

/// Calls [`check_distinct`] with the input files that `settings` names.
pub fn check_outputs(settings: &Settings, outputs: &[(&str, Option<&Path>)]) -> Outcome {
    let inputs =
        settings.files().map(|(input, path)| (format!("--{}", input.declaration().flag), path));
    check_distinct(inputs, outputs)
}
