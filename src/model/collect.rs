//! How a file names one value among the results, and asks a history to record some.

use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::Value;

#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(untagged)]
pub enum Collect {
    /// The path of one value.
    Value(String),
    /// One value out of a column.
    Column {
        /// The path of the column.
        path: String,
        /// Reads it at this position, in the model's units or with its own.
        x: Option<Value>,
        /// Takes its max, its min, or its peak of either sign.
        take: Option<Take>,
    },
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Take {
    Max,
    Min,
    Peak,
}

impl Collect {
    pub fn path(&self) -> &str {
        let (Self::Value(path) | Self::Column { path, .. }) = self;
        path
    }

    /// The same within one stage's results, whether or not its path starts with `stages.N`.
    pub fn within_stage(&self) -> Self {
        let mut own = self.clone();
        let (Self::Value(path) | Self::Column { path, .. }) = &mut own;
        if let Some((_, rest)) = path.strip_prefix("stages.").and_then(|rest| rest.split_once('.')) {
            *path = rest.into();
        }
        own
    }
}

/// What any stage with a history takes, but for a shake, whose `record` is its ground motion.
#[derive(Clone, Debug, Default, Serialize, Deserialize, JsonSchema)]
pub struct Recording {
    /// More columns for its history: a name, and a path into the stage's results as a sweep collects it.
    #[serde(default, skip_serializing_if = "IndexMap::is_empty")]
    pub record: IndexMap<String, Collect>,
}
