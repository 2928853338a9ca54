//! An edited asset's files as they are now, and who else has a part in them.

use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};

use foldhash::{HashMap, HashSet};
use oxigraph::model::NamedNode;
use xmpgraph_asset::error::Result;
use xmpgraph_asset::parallel;
use xmpgraph_asset::source::{Entry, Identity, Listings, ReadOptions, file_identity};
use xmpgraph_asset::write::WriteOptions;
use xmpgraph_asset::write::target::{Sharer, WriteTarget};
use xmpgraph_files::is_sidecar_name;
use xmpgraph_storage::ledger::{Record, Snapshot, StoredAsset, StoredEdit};

/// Each new file of a batch is held open, and some systems allow only 256.
const MOST_ASSETS: usize = 64;
/// The new files of a batch take room beside the old ones.
const MOST_BYTES: u64 = 1 << 30;

/// Where an asset's edit is to go.
pub(super) struct Site {
    pub iri: NamedNode,
    pub edit: StoredEdit,
    size: u64,
    pub target: WriteTarget,
}

impl Site {
    pub(super) fn survey(
        snapshot: &Snapshot,
        edited: Vec<(NamedNode, Record)>,
        options: &WriteOptions,
    ) -> Result<Vec<Self>> {
        let (roots, mut listings) = (Roots::of(snapshot)?, Listings::default());
        let mut folders = HashMap::<PathBuf, Stems>::default();
        let sites = edited.into_iter().map(|(iri, record)| {
            let path = record.path();
            let read = roots.read_options(&path);
            let folder = path.parent().unwrap_or(&path).to_owned();
            let stems = folders.entry(folder).or_insert_with_key(|it| Stems::of(it));
            let target = WriteTarget {
                entry: match read.no_sidecars {
                    true => Entry::alone(&path),
                    false => listings.entry(&path),
                },
                is_name_contested: stems.is_contested(&path),
                owns_short_name: stems.owns_short_name(&path),
                picture: record.edited_picture(&iri)?,
                was_whole: record.is_whole(),
                path,
                read,
                sharers: Vec::new(),
            };
            Ok(Self {
                iri,
                size: record.size(),
                edit: record.edit.unwrap_or_default(),
                target,
            })
        });
        let mut sites = sites.collect::<Result<Vec<_>>>()?;
        find_sharers(snapshot, &mut sites, options.embed)?;
        Ok(sites)
    }

    /// The assets that writing this one may change.
    pub(super) fn assets(&self) -> impl Iterator<Item = PathBuf> {
        let others = self.target.sharers.iter().map(|it| it.asset.clone());
        others.chain([self.target.path.clone()])
    }
}

/// Groups the sites to be written together. Two that share a file are in different groups.
pub(super) fn batches(sites: &[Site]) -> Vec<Vec<&Site>> {
    let mut waves = Vec::<Vec<&Site>>::new();
    let mut placed = HashMap::<&Path, usize>::default();
    for site in sites {
        let earlier = site
            .target
            .sharers
            .iter()
            .filter_map(|it| placed.get(&*it.asset));
        let wave = earlier.max().map_or(0, |wave| wave + 1);
        placed.insert(&site.target.entry.path, wave);
        waves.resize_with(waves.len().max(wave + 1), Vec::new);
        waves[wave].push(site);
    }
    let size = |site: &&Site| site.size;
    let waves = waves.into_iter();
    waves
        .flat_map(|wave| chunks(wave.into_iter(), size))
        .collect()
}

/// Cuts files into batches, by their number and their size.
pub(super) fn chunks<T>(items: impl Iterator<Item = T>, size: impl Fn(&T) -> u64) -> Vec<Vec<T>> {
    let (mut batches, mut batch, mut bytes) = (Vec::new(), Vec::new(), 0u64);
    for item in items {
        bytes = bytes.saturating_add(size(&item));
        batch.push(item);
        if batch.len() == MOST_ASSETS || bytes >= MOST_BYTES {
            batches.push(std::mem::take(&mut batch));
            bytes = 0;
        }
    }
    batches.extend((!batch.is_empty()).then_some(batch));
    batches
}

/// The indexed paths, with their settings.
pub(super) struct Roots(HashMap<PathBuf, ReadOptions>);

impl Roots {
    pub(super) fn of(snapshot: &Snapshot) -> Result<Self> {
        let (settings, roots) = (snapshot.settings()?, snapshot.roots()?.into_iter());
        let options = roots.map(|(path, root)| (path, settings.read_options(&root)));
        Ok(Self(options.collect()))
    }

    /// How an index reads the asset at this path.
    pub(super) fn read_options(&self, asset: &Path) -> ReadOptions {
        let root = asset.ancestors().find_map(|path| self.0.get(path));
        root.cloned().unwrap_or_default()
    }
}

/// The files of a folder that could claim each `name.xmp`.
struct Stems(HashMap<String, Vec<OsString>>);

fn fold(name: &OsStr) -> String {
    xmpgraph_rdf::text::nfc(&name.to_string_lossy().to_lowercase()).into()
}

impl Stems {
    fn of(folder: &Path) -> Self {
        let mut claims = HashMap::<_, Vec<_>>::default();
        let names = folder.read_dir().into_iter().flatten().flatten();
        let names = names.filter(|it| !it.file_type().is_ok_and(|kind| kind.is_dir()));
        for name in names
            .map(|it| it.file_name())
            .filter(|it| !is_sidecar_name(it))
        {
            let stem = Path::new(&name).file_stem().filter(|stem| *stem != name);
            for claim in stem.into_iter().chain([&*name]) {
                claims.entry(fold(claim)).or_default().push(name.clone());
            }
        }
        Self(claims)
    }

    fn claimants(&self, file: &Path) -> &[OsString] {
        let claims = file.file_stem().and_then(|stem| self.0.get(&fold(stem)));
        claims.map_or(&[], Vec::as_slice)
    }

    fn is_contested(&self, file: &Path) -> bool {
        self.claimants(file).len() > 1
    }

    /// Whether the pairing rule would give `name.xmp` to this file.
    fn owns_short_name(&self, file: &Path) -> bool {
        let mut names = self.claimants(file).to_vec();
        names.extend(file.with_extension("xmp").file_name().map(OsStr::to_owned));
        let groups = xmpgraph_files::pair(&names, |_| None);
        let owner = groups.iter().find(|group| !group.sidecars.is_empty());
        owner.is_some_and(|group| file.file_name() == Some(&names[group.file]))
    }
}

/// Visits each asset that has one of the wanted files, by any name, with what goes with that file.
///
/// A file does not know the links to it, so this looks at the files of every asset.
fn find_users<T: Sync>(
    snapshot: &Snapshot,
    wanted: &HashMap<Identity, T>,
    is_open: impl Fn(&Path) -> bool + Sync,
    mut visit: impl FnMut(&NamedNode, &Record, &T),
) -> Result<()> {
    if wanted.is_empty() {
        return Ok(());
    }
    let look = |stored: Result<StoredAsset>| -> Result<_> {
        let stored = stored?;
        let (record, iri) = (stored.record()?, stored.iri);
        let files = record.sidecars().into_iter().chain([record.path()]);
        let files = files.filter(|path| is_open(path));
        let found: Vec<_> = files
            .filter_map(|it| wanted.get(&file_identity(&it)?))
            .collect();
        Ok((!found.is_empty()).then_some((iri, record, found)))
    };
    parallel::map(snapshot.stored_assets()?, look, |found| {
        if let Some((iri, record, found)) = found? {
            found.into_iter().for_each(|it| visit(&iri, &record, it));
        }
        Ok(())
    })
}

/// The assets that have any of these files.
pub(super) fn users(snapshot: &Snapshot, files: &[&Path]) -> Result<Vec<PathBuf>> {
    let wanted = files
        .iter()
        .filter_map(|it| Some((file_identity(it)?, ())))
        .collect();
    let mut users = Vec::new();
    find_users(
        snapshot,
        &wanted,
        |_| true,
        |_, record, ()| users.push(record.path()),
    )?;
    Ok(users)
}

fn find_sharers(snapshot: &Snapshot, sites: &mut [Site], embed: bool) -> Result<()> {
    let is_open = |path: &Path| embed || path.file_name().is_some_and(is_sidecar_name);
    let mut wanted = HashMap::<Identity, Vec<(usize, PathBuf)>>::default();
    for (index, site) in sites.iter().enumerate() {
        for path in site.target.entry.files().filter(|path| is_open(path)) {
            if let Some(identity) = file_identity(path) {
                let names = wanted.entry(identity).or_default();
                names.push((index, path.to_owned()));
            }
        }
    }
    let chosen: HashSet<_> = sites.iter().map(|site| site.iri.clone()).collect();
    find_users(snapshot, &wanted, is_open, |iri, record, names| {
        for (index, file) in names {
            let site = &mut sites[*index];
            if site.iri != *iri {
                site.target.sharers.push(Sharer {
                    file: file.clone(),
                    asset: record.path(),
                    agrees: record
                        .edit
                        .as_ref()
                        .is_some_and(|it| it.is_like(&site.edit))
                        && chosen.contains(iri),
                });
            }
        }
    })
}
