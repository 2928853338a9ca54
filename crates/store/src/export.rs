//! Writing a catalog's assets out.

use oxigraph::model::vocab::rdf;
use oxigraph::model::{GraphNameRef, Literal, NamedNode, NamedOrBlankNode, Term, Triple};
use xmpgraph_asset::Asset;
use xmpgraph_asset::error::{Error, Result};
use xmpgraph_asset::location::Base;
use xmpgraph_asset::notice::{Notice, Observer, check_cancelled};
use xmpgraph_asset::parallel;
use xmpgraph_convert::answer::Lookup;
use xmpgraph_convert::format::Format;
use xmpgraph_convert::output::{Destination, Guard, Output, Renderer, Sink, UniqueNames};
use xmpgraph_convert::rebase::{hide_folder, rebase, states_path};
use xmpgraph_rdf::vocab::xg;
use xmpgraph_storage::ledger::{Snapshot, StoredAsset};

use crate::catalog::Catalog;

const VOID: &str = "http://rdfs.org/ns/void#";

impl Catalog {
    /// Writes every asset, in the order of their IRIs, in bounded memory.
    ///
    /// One RDF document also gets the loaded graphs, unless a crosswalk is used.
    pub fn export(
        &self,
        output: &Output,
        destination: Destination<'_>,
        observer: &dyn Observer,
    ) -> Result<()> {
        self.export_only(None, output, destination, observer)
    }

    /// Like [`export`](Self::export). If assets are given, it writes those and no loaded graph.
    pub fn export_only(
        &self,
        only: Option<&[NamedNode]>,
        output: &Output,
        destination: Destination<'_>,
        observer: &dyn Observer,
    ) -> Result<()> {
        let is_rdf = matches!(output.format, Format::Rdf(_));
        if output.void && !is_rdf {
            return Err(Error::refused("a VoID description needs an RDF format"));
        }
        let (mapping, snapshot) = (self.mapping(), self.ledger.snapshot()?);
        let renderer = Renderer::new(output, &mapping.registry)?;
        let guard = Guard::of_sources(|| self.files());
        let mut sink = Sink::new(
            output,
            &mapping.registry,
            destination,
            true,
            guard,
            observer,
        );
        let renamed = match &output.base {
            Some(_) => renamed(&snapshot, observer)?,
            None => Renamed::default(),
        };
        let render = |stored: Result<StoredAsset>| {
            let mut asset = stored?.asset()?;
            if let Some(name) = renamed.get(&asset.iri) {
                asset.name.clone_from(name);
            }
            Ok(renderer.asset(rebase(asset, output)))
        };
        let (mut assets, mut triples) = (0, 0);
        parallel::map(
            snapshot.chosen_assets(only)?,
            render,
            |rendered: Result<_>| {
                check_cancelled(observer)?;
                let rendered = rendered?;
                (assets, triples) = (assets + 1, triples + rendered.triples);
                sink.take(rendered)
            },
        )?;
        if is_rdf && only.is_none() && output.crosswalk.is_none() && !sink.is_folder() {
            let rebaser = output.base.as_ref().map(|base| Rebaser {
                base,
                snapshot: &snapshot,
                renamed,
            });
            triples += self.export_graphs(&mut sink, rebaser.as_ref())?;
        }
        if output.void && sink.is_folder() {
            sink.take(renderer.results("void", void(output, assets, triples)))?;
        } else if output.void {
            sink.part(&void(output, assets, triples), GraphNameRef::DefaultGraph)?;
        }
        sink.finish()
    }

    /// Writes one asset.
    pub fn export_asset(
        &self,
        asset: Asset,
        output: &Output,
        destination: Destination<'_>,
        observer: &dyn Observer,
    ) -> Result<()> {
        self.export_asset_with(asset, &[], output, destination, observer)
    }

    /// Writes one asset, and then `more` triples. If there are any, the format must be RDF.
    #[doc(hidden)]
    pub fn export_asset_with(
        &self,
        asset: Asset,
        more: &[Triple],
        output: &Output,
        destination: Destination<'_>,
        observer: &dyn Observer,
    ) -> Result<()> {
        let mapping = self.mapping();
        let rendered = Renderer::new(output, &mapping.registry)?.asset(rebase(asset, output));
        let guard = Guard::of_sources(|| self.files());
        let mut sink = Sink::new(
            output,
            &mapping.registry,
            destination,
            false,
            guard,
            observer,
        );
        sink.take(rendered)?;
        if !more.is_empty() {
            sink.part(more, GraphNameRef::DefaultGraph)?;
        }
        sink.finish()
    }

    /// Writes the loaded graphs, and counts their triples.
    fn export_graphs(&self, sink: &mut Sink<'_>, rebaser: Option<&Rebaser<'_>>) -> Result<u64> {
        let rebase = |iri: &mut NamedNode| rebaser.map_or(Ok(()), |rebaser| rebaser.rewrite(iri));
        let mut count = 0;
        for mut name in self.graphs()? {
            let (loaded, mut triples) = (name.clone(), Vec::new());
            rebase(&mut name)?;
            for triple in self.loaded_triples(&loaded)? {
                let mut triple = triple?;
                if let NamedOrBlankNode::NamedNode(iri) = &mut triple.subject {
                    rebase(iri)?;
                }
                rebase(&mut triple.predicate)?;
                if let Term::NamedNode(iri) = &mut triple.object {
                    rebase(iri)?;
                }
                if rebaser.is_some() && states_path(&triple.predicate) {
                    continue;
                }
                if triples.len() >= 10_000 {
                    sink.part(&std::mem::take(&mut triples), name.as_ref().into())?;
                }
                triples.push(triple);
                count += 1;
            }
            sink.part(&triples, name.as_ref().into())?;
        }
        Ok(count)
    }
}

/// New names for the assets whose names an asset from another indexed folder has too.
type Renamed = foldhash::HashMap<NamedNode, std::path::PathBuf>;

fn renamed(snapshot: &Snapshot, observer: &dyn Observer) -> Result<Renamed> {
    let (mut renamed, mut names, mut seen) = (
        Renamed::default(),
        UniqueNames::default(),
        foldhash::HashSet::default(),
    );
    if snapshot.roots()?.len() < 2 {
        return Ok(renamed);
    }
    let mut clashes = Vec::new();
    snapshot.revisions("", |revision| {
        if !revision.is_deleted {
            if seen.insert(revision.name.clone()) {
                names.reserve(&revision.name);
            } else {
                clashes.push((revision.iri, revision.name));
            }
        }
        true
    })?;
    for (iri, name) in clashes {
        let new = names.unique(&name);
        let message = format!(
            "another indexed folder has this name too, so it is published as {}",
            new.display()
        );
        observer.notice(Notice::warning(&name, message));
        renamed.insert(iri, new);
    }
    Ok(renamed)
}

/// Takes local paths out of the IRIs of loaded graphs.
struct Rebaser<'a> {
    base: &'a Base,
    snapshot: &'a Snapshot,
    renamed: Renamed,
}

impl Rebaser<'_> {
    fn rewrite(&self, iri: &mut NamedNode) -> Result<()> {
        if let Some(record) = self.snapshot.record(iri.as_str())? {
            *iri = self.base.join(
                &self
                    .renamed
                    .get(iri)
                    .cloned()
                    .unwrap_or_else(|| record.name()),
            );
        } else {
            hide_folder(self.base, iri);
        }
        Ok(())
    }
}

/// A VoID description of an export.
fn void(output: &Output, assets: u64, triples: u64) -> Vec<Triple> {
    let base = output.base.as_ref().map(Base::as_str);
    let dataset = base.map_or("urn:xmpgraph:dataset".into(), |base| {
        format!("{base}.well-known/void")
    });
    let dataset = NamedNode::new_unchecked(dataset);
    let term = |local: &str| NamedNode::new_unchecked(format!("{VOID}{local}"));
    let mut facts: Vec<(NamedNode, Term)> = vec![
        (rdf::TYPE.into(), term("Dataset").into()),
        (term("entities"), Literal::from(assets).into()),
        (term("triples"), Literal::from(triples).into()),
    ];
    facts.extend(base.map(|base| (term("uriSpace"), Literal::from(base).into())));
    if output.crosswalk.is_none() {
        facts.push((
            term("vocabulary"),
            NamedNode::new_unchecked(xg::NAMESPACE).into(),
        ));
    }
    facts
        .into_iter()
        .map(|(predicate, object)| Triple::new(dataset.clone(), predicate, object))
        .collect()
}
