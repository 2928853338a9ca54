//! The results for many files, as text or JSON.

use std::collections::BTreeMap;
use std::fmt::{self, Write};

use serde::Serialize;
use xmpgraph_xmp::terminal::printable;

use crate::Finding;

/// The results of validating some files, in the order they were added.
#[derive(Clone, Debug, Default)]
pub struct Report {
    /// Each file's name, with its findings or the reason why it could not be read.
    files: Vec<(String, Result<Vec<Finding>, String>)>,
}

#[derive(Serialize)]
struct Document<'a> {
    files: Vec<File<'a>>,
    summary: Summary,
}

#[derive(Serialize)]
struct File<'a> {
    file: &'a str,
    valid: bool,
    error: Option<&'a str>,
    findings: Vec<Entry<'a>>,
}

#[derive(Serialize)]
struct Entry<'a> {
    kind: &'a str,
    path: Option<&'a str>,
    value: Option<&'a str>,
    expected: &'a str,
    clause: Option<&'a str>,
    line: Option<usize>,
    column: Option<usize>,
    message: String,
}

#[derive(Default, Serialize)]
struct Summary {
    files: usize,
    valid: usize,
    invalid: usize,
    unreadable: usize,
    kinds: BTreeMap<&'static str, Count>,
}

#[derive(Clone, Copy, Default, Serialize)]
struct Count {
    findings: usize,
    files: usize,
}

impl Report {
    /// A report on no files.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a file that was validated. It is valid if it has no findings.
    pub fn add(&mut self, file: impl Into<String>, findings: Vec<Finding>) {
        self.files.push((file.into(), Ok(findings)));
    }

    /// Adds a file that could not be read.
    pub fn add_failure(&mut self, file: impl Into<String>, error: impl fmt::Display) {
        self.files.push((file.into(), Err(error.to_string())));
    }

    /// Whether every file was read and has no findings.
    pub fn is_valid(&self) -> bool {
        self.files
            .iter()
            .all(|(_, result)| result.as_ref().is_ok_and(Vec::is_empty))
    }

    /// How many files there are.
    pub fn len(&self) -> usize {
        self.files.len()
    }

    /// Whether there are no files.
    pub fn is_empty(&self) -> bool {
        self.files.is_empty()
    }

    /// A line for each finding and failure, and then the summary, commonest kind first.
    pub fn text(&self) -> String {
        let mut text = String::new();
        for (file, result) in &self.files {
            let file = printable(file);
            match result {
                Ok(findings) => {
                    for finding in findings {
                        // `file:line:column:` is the shape that editors follow.
                        let gap = if finding.position.is_some() { "" } else { " " };
                        _ = writeln!(text, "{file}:{gap}{finding}");
                    }
                }
                Err(error) => _ = writeln!(text, "{file}: cannot be read: {}", printable(error)),
            }
        }
        let gap = if text.is_empty() { "" } else { "\n" };
        _ = write!(text, "{gap}{}", self.summary());
        text
    }

    /// One JSON object, with every file under `files` and the counts under `summary`.
    pub fn json(&self) -> String {
        let files = self.files.iter().map(|(file, result)| File {
            file,
            valid: result.as_ref().is_ok_and(Vec::is_empty),
            error: result.as_ref().err().map(String::as_str),
            findings: result.iter().flatten().map(Entry::from).collect(),
        });
        let document = Document {
            files: files.collect(),
            summary: self.summary(),
        };
        // Strings, numbers and maps with string keys always serialize.
        serde_json::to_string_pretty(&document).unwrap_or_default() + "\n"
    }

    fn summary(&self) -> Summary {
        let mut summary = Summary {
            files: self.files.len(),
            ..Summary::default()
        };
        for (_, result) in &self.files {
            match result {
                Ok(findings) if findings.is_empty() => summary.valid += 1,
                Ok(_) => summary.invalid += 1,
                Err(_) => summary.unreadable += 1,
            }
            let mut here = BTreeMap::<_, usize>::new();
            for finding in result.iter().flatten() {
                *here.entry(finding.kind.as_str()).or_default() += 1;
            }
            for (kind, findings) in here {
                let count = summary.kinds.entry(kind).or_default();
                count.findings += findings;
                count.files += 1;
            }
        }
        summary
    }
}

impl<'a> From<&'a Finding> for Entry<'a> {
    fn from(finding: &'a Finding) -> Self {
        Self {
            kind: finding.kind.as_str(),
            path: Some(finding.path.as_str()).filter(|path| !path.is_empty()),
            value: finding.value.as_deref(),
            expected: &finding.expected,
            clause: finding.clause.as_deref(),
            line: finding.position.map(|position| position.line),
            column: finding.position.map(|position| position.column),
            message: finding.to_string(),
        }
    }
}

impl fmt::Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let files = |count| format!("{count} file{}", if count == 1 { "" } else { "s" });
        write!(
            f,
            "{}: {} valid, {} invalid",
            files(self.files),
            self.valid,
            self.invalid
        )?;
        if self.unreadable > 0 {
            write!(f, ", {} unreadable", self.unreadable)?;
        }
        writeln!(f)?;
        let mut kinds: Vec<_> = self.kinds.iter().collect();
        kinds.sort_by_key(|(_, count)| std::cmp::Reverse(count.findings));
        kinds.iter().try_for_each(|(kind, count)| {
            writeln!(f, "{:>7} {kind}, in {}", count.findings, files(count.files))
        })
    }
}
