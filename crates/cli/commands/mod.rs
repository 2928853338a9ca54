//! The subcommands, one to a file.

mod backup;
mod compact;
mod completions;
mod convert;
mod crosswalks;
mod diff;
mod edit;
mod export;
mod find;
mod forget;
mod import;
mod index;
mod link;
mod load;
mod man;
mod publish;
mod queries;
mod query;
mod revert;
mod schema;
mod serve;
mod show;
mod status;
mod update;
mod validate;
mod write;

use clap::Subcommand;

use crate::console::Console;

#[derive(Subcommand)]
pub(crate) enum Command {
    Show(show::Show),
    Index(index::Index),
    Find(find::Find),
    Edit(edit::Edit),
    Import(import::Import),
    Query(query::Query),
    Queries(queries::Queries),
    Convert(convert::Convert),
    Export(export::Export),
    Load(load::Load),
    Link(link::Link),
    Update(update::Update),
    Diff(diff::Diff),
    Revert(revert::Revert),
    Write(write::Write),
    Serve(Box<serve::Serve>),
    Crosswalks(crosswalks::Crosswalks),
    Validate(validate::Validate),
    Schema(schema::Schema),
    Publish(publish::Publish),
    Status(status::Status),
    Forget(forget::Forget),
    Compact(compact::Compact),
    Backup(backup::Backup),
    Completions(completions::Completions),
    Man(man::Man),
}

impl Command {
    pub(crate) fn run(self, console: &Console) -> anyhow::Result<()> {
        match self {
            Self::Index(command) => command.run(console),
            Self::Show(command) => command.run(console),
            Self::Find(command) => command.run(console),
            Self::Edit(command) => command.run(console),
            Self::Import(command) => command.run(console),
            Self::Query(command) => command.run(console),
            Self::Queries(command) => command.run(),
            Self::Convert(command) => command.run(console),
            Self::Export(command) => command.run(console),
            Self::Load(command) => command.run(console),
            Self::Link(command) => command.run(console),
            Self::Update(command) => command.run(console),
            Self::Diff(command) => command.run(console),
            Self::Revert(command) => command.run(console),
            Self::Write(command) => command.run(console),
            Self::Serve(command) => command.run(console),
            Self::Crosswalks(command) => command.run(),
            Self::Validate(command) => command.run(console),
            Self::Schema(command) => command.run(console),
            Self::Publish(command) => command.run(console),
            Self::Status(command) => command.run(console),
            Self::Forget(command) => command.run(console),
            Self::Compact(command) => command.run(console),
            Self::Backup(command) => command.run(console),
            Self::Completions(command) => command.run(),
            Self::Man(command) => command.run(),
        }
    }
}
