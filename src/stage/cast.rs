//! The `cast` stage: wet concrete weighs on the structure, and then joins it free of stress.

use super::run::Run;
use super::stop::Stop;
use crate::model::Cast;
use crate::results::StageResults;
use crate::section::Newcomer;

/// Concrete joins at least this many days old, as the laws of creep have no value at 0.
const YOUNGEST: f64 = 0.1;

impl Run<'_> {
    pub fn cast(&mut self, cast: &Cast, results: &mut StageResults) -> Result<(), Stop> {
        let parts: Vec<usize> = cast.parts.iter().filter_map(|name| self.model.parts.get_index_of(name)).collect();
        self.load(self.mesh.loads_with_parts(self.model, &cast.loads, &parts), &cast.loads, results)?;
        self.rebuild(|run| {
            for &part in &parts {
                run.births[part] = Some(run.age - cast.age.unwrap_or_default().max(YOUNGEST));
                run.bring_in(Newcomer::Part(part));
            }
        });
        self.harden();
        Ok(())
    }
}
