//! What a model file says, and whether it makes sense. Once read, every number is in N, mm and days.

mod adjust;
mod bars;
mod bay;
mod bond;
mod cable;
mod collect;
mod concrete;
mod connection;
mod construction;
mod cross_section;
mod derived;
mod detailing;
mod displace;
pub mod examples;
mod frame;
mod guards;
mod hoops;
mod life;
pub mod limits;
mod load;
mod material;
mod maturity;
mod member;
mod part;
mod place;
mod record;
mod relaxation;
mod route;
mod rules;
mod section;
mod shake;
mod shape;
mod stability;
mod stage;
mod standing;
mod steel;
mod strands;
mod stress_limits;
mod stressing;
mod support;
mod table;
mod temperature;
mod tendon;
mod time;

pub use adjust::{Loss, Restress};
pub use bay::{Bay, BayEnd};
pub use bond::Bond;
pub use cable::Cable;
pub use collect::{Collect, Take};
pub use connection::Link;
pub use construction::{Cast, SupportChange};
pub use cross_section::CrossSection;
pub use derived::Derived;
pub use displace::Displace;
pub use frame::{Frame, Leg, Member, Span};
pub use hoops::{Calibration, SHEAR_MODULUS};
pub use load::Load;
pub use material::{Material, Substance};
pub use member::Geometry;
pub use place::Probe;
pub use record::SPECTRAL_DAMPING;
pub use section::{Section, check_inside};
pub use shake::{Damping, Shake};
pub use shape::Shape;
pub use stage::{Action, Stage};
pub use steel::EMBEDDED_EXPONENT;
pub use stress_limits::StressLimits;
pub use stressing::Method;
pub use support::{Restraint, Support, SupportKind};
pub use temperature::Temperature;
pub use tendon::Tendon;
pub use time::{Arutyunyan, RateOfCreep};

use crate::element::Place;
use crate::input::units::{LENGTH, TIME};
use crate::input::{Document, Findings, InputError, Units, in_units, unknown_name};
use crate::section::Pour;
use connection::{DryJoint, Hinge};
use indexmap::{IndexMap, IndexSet};
use member::{ElementKind, Point, Segment};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use std::path::Path;

/// The version of every file format.
pub const FORMAT: u32 = 1;

/// The age in days of concrete that does not say.
const USUAL_AGE: f64 = 28.0;

/// A prestressed concrete member or plane frame, and the stages of its life.
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[schemars(title = "prestress model")]
pub struct ModelFile {
    /// The version of the file format, which is 1.
    pub format: u32,
    /// A title for reports.
    pub title: Option<String>,
    /// The units of plain numbers and of all results.
    pub units: Units,
    /// The concrete's age in days when the first stage starts. 28 by default.
    #[schemars(transform = TIME.positive())]
    pub age: Option<f64>,
    /// The materials, by name.
    pub materials: IndexMap<String, Material>,
    /// The cross-sections, by name.
    pub sections: IndexMap<String, Section>,
    /// The kind of finite element.
    #[serde(default)]
    pub element: ElementKind,
    /// Whether equilibrium is that of the shape at rest (linear, the default) or of the deflected shape (second-order).
    #[serde(default)]
    pub geometry: Geometry,
    /// The depth of the axis on which supports and axial loads act. By default the centroid of the first segment.
    #[schemars(transform = LENGTH.any())]
    pub axis: Option<f64>,
    /// The lengths that make up a single member, from x = 0.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub segments: Vec<Segment>,
    /// The joints of a frame, by name.
    #[serde(default, skip_serializing_if = "IndexMap::is_empty")]
    pub joints: IndexMap<String, Point>,
    /// The members of a frame, by name. With `joints`, they take the place of `segments`.
    #[serde(default, skip_serializing_if = "IndexMap::is_empty")]
    pub members: IndexMap<String, member::Member>,
    /// The supports.
    pub supports: Vec<Support>,
    /// The places where no moment passes.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub hinges: Vec<Hinge>,
    /// The joints in the concrete that open and rock, by name. Only tendons and named bars cross them.
    #[serde(default, skip_serializing_if = "IndexMap::is_empty")]
    pub dry_joints: IndexMap<String, DryJoint>,
    /// The bars and dampers outside the concrete, by name.
    #[serde(default, skip_serializing_if = "IndexMap::is_empty")]
    pub links: IndexMap<String, Link>,
    /// Masses, beside those that the members have by their `unit_weight`.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub masses: Vec<shake::Mass>,
    /// The tendons, by name.
    #[serde(default)]
    pub tendons: IndexMap<String, Tendon>,
    /// The stages, each starting from the state that the last one left.
    #[schemars(length(min = 1, max = limits::STAGES))]
    pub stages: Vec<Stage>,
}

impl ModelFile {
    /// Every support that ever stands, each with the index of the stage that adds it, unless it is there from the start.
    pub fn all_supports(&self) -> impl Iterator<Item = (Option<usize>, &Support)> {
        let added = self.stages.iter().enumerate().flat_map(|(index, stage)| {
            let supports = if let Action::Support(change) = &stage.action { &change.add[..] } else { &[] };
            supports.iter().map(move |support| (Some(index), support))
        });
        self.supports.iter().map(|support| (None, support)).chain(added)
    }
}

#[derive(Clone, Copy, Debug)]
pub struct PartPlan {
    /// Whether a stage casts it. If not, it is there from the start.
    pub is_cast_later: bool,
}

/// A model that has been read and checked, ready for [`run`](crate::run).
#[derive(Clone, Debug)]
pub struct Model {
    /// The file, with every default filled in.
    pub(crate) file: ModelFile,
    pub(crate) materials: IndexMap<String, Substance>,
    pub(crate) sections: IndexMap<String, CrossSection>,
    /// The parts of all sections, by name.
    pub(crate) parts: IndexMap<String, PartPlan>,
    /// Whether a temperature ever varies through the depth.
    pub(crate) has_gradient_of_heat: bool,
    pub(crate) frame: Frame,
    /// A place that gets a node, as its section is asked for.
    pub(crate) probe: Option<Place>,
    /// In the order of the file's tendons.
    pub(crate) cables: Vec<Cable>,
    /// What the program worked out from the drawing.
    pub(crate) derived: Vec<Derived>,
    warnings: Vec<String>,
}

impl Model {
    /// Reads a model file.
    ///
    /// # Errors
    /// Lists everything that is wrong with the file, each with its line and path.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, InputError> {
        Self::from_document(Document::read(path.as_ref())?)
    }

    /// Reads a model from the text of a file. Files that it names are relative to the working folder.
    ///
    /// # Errors
    /// As for [`Model::read`].
    pub fn parse(text: &str) -> Result<Self, InputError> {
        Self::from_document(Document::parse("model", text)?)
    }

    /// Values that are allowed but doubtful, such as a modulus that seems to be in the wrong unit.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The model as a file, with every default filled in.
    pub fn to_json(&self) -> serde_json::Value {
        in_units(&self.file, self.file.units)
    }

    pub(crate) fn from_document(document: Document) -> Result<Self, InputError> {
        if document.value["model"].is_object() && document.value.get("materials").is_none() {
            let message =
                "is a file of results; to run it again, save what it holds under `model` as a file of its own";
            return Err(InputError::new(&document.name, message));
        }
        rules::recall();
        let (model, warnings) = document.decode(Self::check)?;
        Ok(Self { warnings, ..model })
    }

    /// The index of a material that the model is known to have.
    pub(crate) fn material_index(&self, name: &str) -> usize {
        self.materials.get_index_of(name).unwrap_or_default()
    }

    /// Every concrete of every age that fills a section.
    pub(crate) fn pours(&self) -> IndexSet<Pour> {
        let mut pours = IndexSet::new();
        for section in self.sections.values() {
            let parts = section.parts.iter().map(|(name, part)| (part, self.parts.get_index_of(name)));
            for (own, part) in [(section, None)].into_iter().chain(parts) {
                pours.extend(own.materials.iter().map(|name| Pour { material: self.material_index(name), part }));
            }
        }
        pours
    }

    /// A place in an engineer's words.
    pub(crate) fn describe(&self, place: Place) -> String {
        self.frame.describe(place, self.file.units)
    }

    /// Whether the tendon with this index is stressed without being grouted.
    pub(crate) fn waits_for_grout(&self, tendon: usize) -> bool {
        let name = self.file.tendons.keys().nth(tendon);
        self.file.stages.iter().any(|stage| match &stage.action {
            Action::Prestress { tendons, grout: Some(false), .. } => {
                tendons.iter().flatten().any(|named| Some(named) == name)
            }
            _ => false,
        })
    }

    fn check(mut file: ModelFile, findings: &mut Findings) -> Option<Self> {
        check_format(file.format, findings);
        if !limits::check_size(&file, findings) {
            return None;
        }
        file.age.get_or_insert(USUAL_AGE);
        section::prefer_cyclic_laws(&file.sections, &mut file.materials);
        let materials =
            named(&mut file.materials, "materials", findings, |material, at, findings| material.check(at, findings));
        let sections = named(&mut file.sections, "sections", findings, |section, at, findings| {
            section.check(at, &materials, findings)
        });
        for (kind, names) in [
            ("joints", file.joints.keys().collect()),
            ("members", file.members.keys().collect()),
            ("links", file.links.keys().collect()),
            ("dry_joints", file.dry_joints.keys().collect::<Vec<_>>()),
        ] {
            names.into_iter().for_each(|name| check_name(kind, name, findings));
        }
        let mut frame = member::check(&mut file, &sections, findings)?;
        support::check_all(&file.supports, &[], "supports", &frame, findings);
        for (index, mass) in file.masses.iter().enumerate() {
            mass.check(&format!("masses.{index}"), &frame, findings);
        }
        connection::check_all(&mut file, &mut frame, &materials, findings);
        if ["supports", "hinges", "links", "joints"].iter().all(|path| findings.is_sound(path))
            && (frame.is_single || findings.is_sound(""))
            && let Some(freedom) = stability::freedom(&file, &frame)
        {
            findings.fault("supports", freedom);
        }

        let cables = named(&mut file.tendons, "tendons", findings, |tendon, at, findings| {
            tendon.check(at, &frame, &materials, &sections, findings)
        });

        let mut stages = std::mem::take(&mut file.stages);
        let last = life::check_all(&mut stages, &file, &frame, &materials, &cables, findings);
        file.stages = stages;
        if !frame.members.iter().flat_map(|member| &member.spans).any(|span| frame.chooses_layers(span)) {
            file.sections.values_mut().for_each(|section| _ = section.layers.get_or_insert(limits::USUAL_LAYERS));
        }
        limits::check_work(&file, &frame, findings);
        let mut derived: Vec<Derived> = sections.values().flat_map(|section| section.derived.clone()).collect();
        derived.extend(cables.values().flatten().flat_map(|cable| cable.derived.clone()));
        if findings.is_sound("") {
            guards::warn(&file, &frame, findings);
            derived.extend(standing::lay_out(&mut file, &mut frame, &last, &sections));
        }
        let actions = || file.stages.iter().map(|stage| &stage.action);
        let plan = |name: &String| {
            (name.clone(), PartPlan { is_cast_later: actions().any(|action| action.parts_cast().contains(name)) })
        };
        Some(Self {
            parts: sections.values().flat_map(|section| section.parts.keys()).map(plan).collect(),
            has_gradient_of_heat: actions()
                .flat_map(Action::loads)
                .any(|load| matches!(load.temperature, Some(Temperature::Profile(_)))),
            frame,
            probe: None,
            derived,
            file,
            materials,
            sections,
            cables: cables.into_values().collect::<Option<_>>()?,
            warnings: Vec::new(),
        })
    }
}

/// Refuses a file that is written for another version of the format.
pub fn check_format(format: u32, findings: &mut Findings) {
    findings.require(format == FORMAT, "format", format_args!("this version reads format {FORMAT}, not {format}"));
}

/// Checks each of the things in a map, and its name.
fn named<T, U>(
    things: &mut IndexMap<String, T>,
    kind: &str,
    findings: &mut Findings,
    check: impl Fn(&mut T, &str, &mut Findings) -> U,
) -> IndexMap<String, U> {
    let checked = things.iter_mut().map(|(name, thing)| {
        check_name(kind, name, findings);
        (name.clone(), check(thing, &format!("{kind}.{name}"), findings))
    });
    checked.collect()
}

fn check_name(kind: &str, name: &str, findings: &mut Findings) {
    let is_usable = !name.is_empty() && !name.contains(['.', '*']);
    findings.require(
        is_usable,
        format_args!("{kind}.{name}"),
        "a name cannot be empty or hold `.` or `*`, which paths use",
    );
}

/// The thing called `name`, or else a fault at `path`.
fn lookup<'a, T>(
    things: &'a IndexMap<String, T>,
    kind: &str,
    name: &str,
    path: impl std::fmt::Display,
    findings: &mut Findings,
) -> Option<&'a T> {
    if !things.contains_key(name) && findings.is_sound(&path.to_string()) {
        findings.fault(path, unknown_name(kind, name, things.keys().map(String::as_str)));
    }
    things.get(name)
}
