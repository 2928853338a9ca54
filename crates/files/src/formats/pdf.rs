//! PDF and Illustrator: the metadata stream of the current catalog, and the Info dictionary.

use crate::pdf::{Document, Fault, Info};
use crate::search::Search;
use crate::source::Section;
use crate::warning::{CUT, DAMAGED};
use crate::{BlockKind, Error, Warning};

pub(super) fn read(search: &mut Search) -> Result<(), Error> {
    let (whole, limits) = (0..search.source.len(), search.limits);
    let wants_info = search.wants_blocks;
    let mut info = Info::default();
    let mut read = |mut document: Document<Section>| {
        if wants_info {
            info = document.info();
        }
        document.metadata()
    };
    let mut metadata =
        Document::open(search.source.section(whole.clone()), &limits).and_then(&mut read);
    if let Err(Fault::Damaged { what, at }) = metadata {
        metadata = Document::recover(search.source.section(whole), &limits).and_then(&mut read);
        if let Err(Fault::Damaged { .. }) = metadata {
            take_info(search, info);
            return Err(Error::damaged(at, what));
        }
        let message = format!(
            "the file is {}; its objects were found by searching",
            Error::damaged(at, what)
        );
        search.warnings.push(Warning::new(DAMAGED, message));
    } else if let Some(Fault::Damaged { .. }) = info.fault
        && let Ok(mut document) = Document::recover(search.source.section(whole), &limits)
    {
        let found = document.info();
        if found.entries.len() > info.entries.len() {
            info.entries = found.entries;
        }
    }
    take_info(search, info);
    let (kind, fault) = match metadata {
        Ok(None) => return Ok(()),
        Ok(Some(stream)) => {
            if !stream.is_whole {
                let message = format!(
                    "the metadata stream breaks off after {} bytes",
                    stream.bytes.len()
                );
                search.warnings.push(Warning::lossy(CUT, message));
            }
            return search.take_decoded(stream.bytes);
        }
        Err(Fault::Io(error)) => return Err(error.into()),
        Err(Fault::Damaged { what, at }) => return Err(Error::damaged(at, what)),
        Err(Fault::PacketLimit) => {
            return Err(Error::PacketTooLarge {
                limit: limits.packet_bytes,
            });
        }
        Err(Fault::InflatedLimit) => {
            return Err(Error::InflatedTooLarge {
                limit: limits.inflated_bytes,
            });
        }
        Err(fault @ Fault::Password) => ("encrypted", fault),
        Err(fault @ Fault::Unsupported(_)) => ("unsupported-encoding", fault),
    };
    search.warnings.push(Warning::lossy(
        kind,
        format!("{fault}, so its XMP was not read"),
    ));
    Ok(())
}

fn take_info(search: &mut Search, info: Info) {
    for (key, value) in info.entries {
        search.push_block(BlockKind::PdfInfo, [key, vec![0], value].concat());
    }
    if let Some(fault) = info.fault {
        search.warn_of_block(format!("the Info dictionary may be incomplete: {fault}"));
    }
}
