//! `prestress creep`

use super::common::{Changes, Outcome, Output, enveloped};
use crate::formula::creep::{CreepFile, creep};
use crate::report::pages;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Creep {
    /// The file of the section and its materials
    file: PathBuf,
    #[command(flatten)]
    changes: Changes,
    #[command(flatten)]
    output: Output,
}

impl Creep {
    pub fn execute(self) -> Outcome {
        let (file, warnings) = CreepFile::from_document(self.changes.read(&self.file)?)?;
        let creep = creep(&file);
        self.output.deliver(&enveloped(&creep, file.units, &warnings), &pages::creep::page(&file, &creep, &warnings))
    }
}
