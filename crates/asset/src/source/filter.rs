//! Which of a folder's files are wanted.

use std::fmt;
use std::path::Path;
use std::str::FromStr;

use globset::{GlobBuilder, GlobSet, GlobSetBuilder};
use serde::{Deserialize, Serialize};

use super::skipped::Skipped;
use crate::error::{Error, Result};
use crate::location;

/// Globs that choose among a folder's files, in any letter case.
///
/// A glob with no slash matches a name at any depth. One with a slash matches the path under the
/// folder. A glob that matches a folder matches all that is in it.
///
/// Thumbnail and recycle folders, such as `@eaDir`, are left out unless an `include` glob names them.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Filter {
    /// If there are any, only files that match one are read.
    pub include: Vec<String>,
    /// Files that match one are not read.
    pub exclude: Vec<String>,
}

/// A [`Filter`], ready to match.
pub struct Globs {
    include: GlobSet,
    exclude: GlobSet,
    skipped: Skipped,
}

impl Filter {
    /// This filter, with the older one's globs where it has none of its own.
    #[doc(hidden)]
    #[must_use]
    pub fn or(&self, older: Self) -> Self {
        let globs = |new: &Vec<String>, old| if new.is_empty() { old } else { new.clone() };
        Self {
            include: globs(&self.include, older.include),
            exclude: globs(&self.exclude, older.exclude),
        }
    }

    #[doc(hidden)]
    pub fn compile(&self) -> Result<Globs> {
        Ok(Globs {
            include: compile(&self.include)?,
            exclude: compile(&self.exclude)?,
            skipped: Skipped::unless_named_in(&self.include),
        })
    }
}

fn compile(globs: &[String]) -> Result<GlobSet> {
    let mut set = GlobSetBuilder::new();
    for glob in globs {
        let glob = glob.trim_end_matches('/');
        let anchored = match glob.contains('/') {
            true => glob
                .trim_start_matches("./")
                .trim_start_matches('/')
                .to_owned(),
            false => format!("**/{glob}"),
        };
        for glob in [format!("{anchored}/**"), anchored] {
            let glob = GlobBuilder::new(&glob)
                .case_insensitive(true)
                .literal_separator(true)
                .build();
            set.add(glob.map_err(Error::refused)?);
        }
    }
    set.build().map_err(Error::refused)
}

impl Globs {
    pub(crate) fn enters(&self, folder: &Path) -> bool {
        !self.exclude.is_match(folder) && !self.skipped.covers(folder)
    }

    pub fn wants(&self, file: &Path) -> bool {
        !self.exclude.is_match(file)
            && !file.parent().is_some_and(|it| self.skipped.covers(it))
            && (self.include.is_empty() || self.include.is_match(file))
    }
}

/// One of several equal shares of a collection, written `I/N` with `I` from 1 to `N`.
///
/// A file's share follows from its path under the indexed folder, so machines agree on it
/// wherever they mount the collection.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Shard {
    number: u64,
    count: u64,
}

impl Shard {
    #[doc(hidden)]
    pub fn holds(self, name: &Path) -> bool {
        let hash = xxhash_rust::xxh3::xxh3_64(location::bytes(name));
        hash.checked_rem(self.count) == self.number.checked_sub(1)
    }
}

impl FromStr for Shard {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let parts = text.split_once('/');
        let parts = parts.and_then(|(i, n)| Some((i.parse().ok()?, n.parse().ok()?)));
        match parts {
            Some((number, count)) if (1..=count).contains(&number) => Ok(Self { number, count }),
            _ => Err(Error::refused(
                "a shard is I/N, with I from 1 to N, such as 1/4",
            )),
        }
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.number, self.count)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_bare_glob_matches_at_any_depth_and_one_with_a_slash_from_the_top() {
        let include = vec!["*.jpg".into()];
        let exclude = vec!["drafts".into(), "2020/*.jpg".into()];
        let globs = Filter { include, exclude }.compile().unwrap();
        let wants = |name| globs.wants(Path::new(name));
        assert!(wants("a/b/C.JPG") && wants("2020/may/a.jpg") && wants("old/2020/a.jpg"));
        assert!(!wants("a.png") && !wants("a/drafts/b.jpg") && !wants("2020/a.jpg"));
    }

    #[test]
    fn every_name_is_in_exactly_one_shard() {
        let shards = ["1/3", "2/3", "3/3"].map(|text| text.parse::<Shard>().unwrap());
        for name in (0..100).map(|n| format!("{n}.jpg")) {
            assert_eq!(
                shards
                    .iter()
                    .filter(|shard| shard.holds(name.as_ref()))
                    .count(),
                1
            );
        }
        assert!("0/3".parse::<Shard>().is_err() && "1/0".parse::<Shard>().is_err());
    }
}
