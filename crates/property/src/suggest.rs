//! "Did you mean …?"

/// The candidate that is fewest typing slips away from `text`, if it is near enough to be meant.
///
/// ```
/// use xmpgraph_property::suggest::nearest;
///
/// assert_eq!(nearest("Harbuor", ["heron", "harbour"]), Some("harbour"));
/// assert_eq!(nearest("dune", ["heron", "harbour"]), None);
/// ```
pub fn nearest<T: AsRef<str>>(text: &str, candidates: impl IntoIterator<Item = T>) -> Option<T> {
    let slips = (text.chars().count() / 3).clamp(1, 3);
    within(slips, text, candidates)
}

/// Like [`nearest`], with a given number of slips. Of two that are as near, the first wins.
pub fn within<T: AsRef<str>>(
    slips: usize,
    text: &str,
    candidates: impl IntoIterator<Item = T>,
) -> Option<T> {
    /// The distance takes quadratic time, and nobody types a name that is longer.
    const LONGEST: usize = 256;
    let text = text.to_lowercase();
    let length = text.chars().count();
    let scored = candidates.into_iter().filter_map(|candidate| {
        let other = candidate.as_ref().to_lowercase();
        let may_be_near = length <= LONGEST && other.chars().count().abs_diff(length) <= slips;
        let distance = may_be_near.then(|| strsim::osa_distance(&text, &other))?;
        (distance <= slips).then_some((distance, candidate))
    });
    let (_, best) = scored.min_by_key(|(distance, _)| *distance)?;
    Some(best)
}

/// The end of a message that offers a suggestion, or nothing.
pub fn hint(suggestion: Option<impl AsRef<str>>) -> String {
    suggestion.map_or_else(String::new, |it| {
        format!("; did you mean {:?}?", it.as_ref())
    })
}
