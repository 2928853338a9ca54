//! Comparing text as people do, whatever its letter case, accents or Unicode form.

mod pattern;

use std::borrow::Cow;

use unicode_normalization::{IsNormalized, UnicodeNormalization, is_nfc_quick};

pub use self::pattern::pattern;

/// The marks that [`fold`] drops: accents of Latin, Greek and Cyrillic, and the optional vowel
/// points of Hebrew and Arabic. The marks of other scripts tell words apart, and stay.
const ACCENTS: [(char, char); 3] = [
    ('\u{300}', '\u{36F}'),
    ('\u{5B0}', '\u{5BD}'),
    ('\u{64B}', '\u{652}'),
];

/// Letters that Unicode does not decompose, and what people type for them.
const PLAIN_LETTERS: [(char, &str); 6] = [
    ('æ', "ae"),
    ('đ', "d"),
    ('ħ', "h"),
    ('ł', "l"),
    ('ø', "o"),
    ('œ', "oe"),
];

/// The text in composed form (NFC), as keyboards type it.
pub fn nfc(text: &str) -> Cow<'_, str> {
    if text.is_ascii() || is_nfc_quick(text.chars()) == IsNormalized::Yes {
        return Cow::Borrowed(text);
    }
    Cow::Owned(text.nfc().collect())
}

/// The text in decomposed form (NFD), as Apple's programs write it.
pub fn nfd(text: &str) -> String {
    text.nfd().collect()
}

/// The text as a search compares it: in lower case, with no accents, ligatures or wide forms.
///
/// No letter's case depends on its neighbours, so the start of a word folds to the start of the
/// folded word. The dotted and dotless I of Turkish are one letter.
///
/// ```
/// use xmpgraph_rdf::text::fold;
///
/// assert_eq!(fold("Straße, İZMİR, Łódź"), "strasse, izmir, lodz");
/// assert!(fold("Θεσσαλονίκη").starts_with(&fold("ΘΕΣ")));
/// ```
pub fn fold(text: &str) -> String {
    if text.is_ascii() {
        return text.to_ascii_lowercase();
    }
    let mut folded = String::with_capacity(text.len());
    let is_accent = |c: &char| ACCENTS.iter().any(|&(low, high)| (low..=high).contains(c));
    for c in text.nfkd().filter(|c| !is_accent(c)) {
        if c.is_ascii() {
            folded.push(c.to_ascii_lowercase());
            continue;
        }
        // By way of the capital, ß becomes ss, ς becomes σ and ı becomes i.
        let capitals = c.to_lowercase().flat_map(char::to_uppercase);
        for c in capitals.flat_map(char::to_lowercase) {
            match PLAIN_LETTERS.iter().find(|(letter, _)| *letter == c) {
                Some((_, plain)) => folded.push_str(plain),
                None => folded.push(c),
            }
        }
    }
    match nfc(&folded) {
        Cow::Owned(composed) => composed,
        Cow::Borrowed(_) => folded,
    }
}
