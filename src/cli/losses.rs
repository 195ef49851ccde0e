//! `prestress losses`

use super::common::{Changes, Outcome, Output, enveloped};
use crate::formula::losses::{LossesFile, losses};
use crate::report::pages;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Losses {
    /// The file of the section and its materials
    file: PathBuf,
    #[command(flatten)]
    changes: Changes,
    #[command(flatten)]
    output: Output,
}

impl Losses {
    pub fn execute(self) -> Outcome {
        let (file, warnings) = LossesFile::from_document(self.changes.read(&self.file)?)?;
        let losses = losses(&file);
        self.output.deliver(&enveloped(&losses, file.units, &warnings), &pages::losses::page(&file, &losses, &warnings))
    }
}
