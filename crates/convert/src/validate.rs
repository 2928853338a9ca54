//! Validating files.

use std::io::Cursor;
use std::path::Path;

use xmpgraph_asset::error::Result;
use xmpgraph_asset::notice::{Observer, check_cancelled};
use xmpgraph_asset::parallel;
use xmpgraph_asset::source::Loaded;

use crate::inputs::{Input, Inputs};
use xmpgraph_validate::{Finding, FindingKind, Report, Validator};

/// Validates each file on its own, sidecars too. No file is changed.
pub fn validate(
    inputs: &Inputs,
    validator: &Validator<'_>,
    observer: &dyn Observer,
) -> Result<Report> {
    let inputs_found = inputs.gather(observer)?;
    let files: Vec<(&Input, &Path)> = inputs_found
        .iter()
        .flat_map(|input| input.entry.files().map(move |path| (input, path)))
        .collect();
    let check = |(input, path): (&Input, &Path)| {
        let mut read = inputs.read.clone();
        read.scan |= input.is_named;
        // The XMP is judged as it is written.
        read.native = None;
        let (label, loaded) = match &input.bytes {
            Some(bytes) => {
                let found = read
                    .reader()
                    .read(Cursor::new(bytes))
                    .map_err(|error| error.to_string());
                (
                    &*input.entry.name,
                    found.and_then(|found| read.parse(found)),
                )
            }
            None => (path, read.load(path)),
        };
        let findings = match loaded {
            Ok(loaded) if !loaded.is_foreign() => Ok(findings(&loaded, validator)),
            Ok(_) if input.is_named && input.entry.sidecars.is_empty() => {
                Err("not XMP, and not a file that holds any".to_owned())
            }
            Ok(_) => return None,
            Err(cause) => Err(cause),
        };
        Some((label.display().to_string(), findings))
    };
    let (mut report, total, mut done) = (Report::new(), files.len() as u64, 0);
    parallel::map(files.into_iter(), check, |checked| {
        match checked {
            Some((file, Ok(findings))) => report.add(file, findings),
            Some((file, Err(cause))) => report.add_failure(file, cause),
            None => {}
        }
        done += 1;
        observer.progress(done, total);
        check_cancelled(observer)
    })?;
    Ok(report)
}

fn findings(loaded: &Loaded, validator: &Validator<'_>) -> Vec<Finding> {
    let container = loaded.found.warnings.iter();
    let container =
        container.map(|warning| Finding::new(FindingKind::Container, "", warning.message()));
    container
        .chain(validator.validate(&loaded.metadata.packet, &loaded.repairs))
        .collect()
}
