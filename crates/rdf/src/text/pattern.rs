//! A search as a regular expression, which any SPARQL store can run.

use std::ops::RangeInclusive;
use std::sync::LazyLock;

use super::{ACCENTS, fold, nfd};

/// The blocks whose letters have cases, accents, ligatures or wide forms.
const BLOCKS: [RangeInclusive<char>; 7] = [
    ' '..='\u{58F}',
    '\u{10A0}'..='\u{10FF}',
    '\u{1E00}'..='\u{1FFF}',
    '\u{2126}'..='\u{212B}',
    '\u{3000}'..='\u{3000}',
    '\u{FB00}'..='\u{FB06}',
    '\u{FF01}'..='\u{FF9D}',
];

/// The most folded letters whose spellings are listed together. The list doubles with each.
const LONGEST_RUN: usize = 5;

/// Each character of those blocks that folds to something else, with what it folds to.
static FOLDS: LazyLock<Vec<(char, Vec<char>)>> = LazyLock::new(|| {
    let folds = BLOCKS.into_iter().flatten().map(|c| {
        let folded: Vec<_> = fold(c.encode_utf8(&mut [0; 4])).chars().collect();
        (c, folded)
    });
    folds
        .filter(|(c, folded)| !folded.is_empty() && *folded != [*c])
        .collect()
});

/// A regular expression that finds `text` in any letter case and Unicode form, with or without
/// accents, as [`fold`] would. It needs no flags and uses only groups, alternatives and ranges,
/// since SPARQL stores agree on little else.
pub fn pattern(text: &str) -> String {
    let letters: Vec<_> = fold(text).chars().collect();
    // A run is letters that one character may stand for together, as ß does for ss.
    let is_joined = |pair: &[char]| {
        (FOLDS.iter()).any(|(_, folded)| folded.windows(2).any(|known| known == pair))
    };
    let runs = letters.chunk_by(|a, b| is_joined(&[*a, *b]));
    let (mut pattern, mut done) = (String::new(), 0);
    for run in runs.flat_map(|run| run.chunks(LONGEST_RUN)) {
        let is_first = done == 0;
        done += run.len();
        pattern += &spellings(run, is_first, done == letters.len());
    }
    pattern
}

/// Every way to write a run of folded letters. At either end of the text, a character may stand
/// for further letters beyond it.
fn spellings(run: &[char], is_first: bool, is_last: bool) -> String {
    let ways = (1..=run.len()).filter_map(|length| {
        let (head, tail) = run.split_at(length);
        let is_end = is_last && tail.is_empty();
        let stands_for_head = |folded: &[char]| {
            folded == head
                || is_first && folded.ends_with(head)
                || is_end && folded.starts_with(head)
        };
        let others = FOLDS.iter().filter(|(_, folded)| stands_for_head(folded));
        let mut forms: Vec<_> = others.map(|(c, _)| c.to_string()).collect();
        if let [letter] = head {
            forms.extend([letter.to_string(), nfd(&letter.to_string())]);
            forms.dedup();
        }
        let forms: Vec<_> = forms.iter().map(|form| escape(form)).collect();
        let mut way = (!forms.is_empty()).then(|| format!("({})", forms.join("|")))?;
        if !is_end {
            let ranges = ACCENTS.map(|(low, high)| format!("{low}-{high}"));
            way += &format!("[{}]*", ranges.concat());
        }
        if !tail.is_empty() {
            way += &spellings(tail, false, is_last);
        }
        Some(way)
    });
    match &ways.collect::<Vec<_>>()[..] {
        [only] => only.clone(),
        ways => format!("({})", ways.join("|")),
    }
}

fn escape(text: &str) -> String {
    let escapes = |c| r"\|.?*+(){}[]^$".contains(c).then_some('\\');
    (text.chars().flat_map(|c| escapes(c).into_iter().chain([c]))).collect()
}
