//! A tendon: its steel, its path and its bond.

use super::member::EndLengths;
use super::route::{self, Path, ProfilePoint};
use super::section::check_steel;
use super::strands::{self, Unit};
use super::stressing::{Ends, Method, Stressing};
use super::{Bond, Cable, CrossSection, Derived, Frame, Leg, Span, Substance, limits};
use crate::input::Findings;
use crate::input::units::{AREA, FORCE, LENGTH, RATIO, STRESS};
use crate::law::AnyLaw;
use crate::tendon::Jacked;
use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use std::f64::consts::PI;
use std::sync::Arc;

/// The areas of a strand of 18 mm and of a bar of 50 mm, rounded up. Anything larger is taken for a bundle.
const LARGEST_STRAND: f64 = 210.0;
const LARGEST_BAR: f64 = 2000.0;
/// Only strand and wire are stressed beyond this.
const BAR_STRESS: f64 = 1100.0;
/// The bond beyond a transfer length over that in it, as ACI 318's development length implies.
const FLEXURAL_BOND: f64 = 1.0 / 3.0;
/// The slip at which the bond of a transfer length yields, over the strand's elongation in that length (assumed).
const TRANSFER_SLIP: f64 = 0.005;

#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
pub struct Tendon {
    /// The name of its steel.
    pub material: String,
    /// The area of steel. Or give `count` and `size`.
    #[serde(rename = "area")]
    #[schemars(transform = AREA.positive())]
    given_area: Option<f64>,
    /// The number of its strands, wires or bars. 1 by default.
    #[schemars(transform = RATIO.at_least(1.0).at_most(1e4))]
    count: Option<u32>,
    /// The nominal diameter of each, such as "15.2 mm" or "0.6 in".
    #[schemars(transform = LENGTH.positive())]
    size: Option<f64>,
    /// The perimeter that bonds. By default that of its strands, or else that of a round bar.
    #[schemars(transform = LENGTH.positive())]
    pub perimeter: Option<f64>,
    /// Its bond law, such as "perfect", "none" or {"law": "morita-kaku", "tau_y": 3}. An external tendon has none.
    bond: Option<Bond>,
    /// For a pretensioned tendon, in place of `bond`: the length over which it takes up its force.
    #[schemars(transform = LENGTH.positive())]
    transfer_length: Option<f64>,
    /// The lengths over which it has no bond.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    #[schemars(length(max = limits::PARTS))]
    debonded: Vec<Stretch>,
    /// The diameter of its duct, which is a hole in the concrete until it is grouted.
    #[schemars(transform = LENGTH.positive())]
    pub duct: Option<f64>,
    /// In a frame, the names of the members that it runs through, in order. Its x runs along them.
    pub members: Option<Vec<String>>,
    /// Whether it runs straight between its profile points, outside the concrete, and slides over them.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub external: bool,
    /// Its path, as points of x and depth.
    #[schemars(length(min = 2, max = limits::PROFILE_POINTS))]
    pub profile: Vec<ProfilePoint>,
    /// The ends that cannot slip. By default both, but none for a bonded pretensioned tendon.
    pub anchors: Option<Ends>,
    /// Lengths over which it runs on through concrete that does not deform.
    #[serde(default)]
    pub embedment: EndLengths,
    /// How it is stressed. Without this it is in place and unstressed from the start.
    pub stressing: Option<Stressing>,
    /// However it is given.
    #[serde(skip)]
    pub area: f64,
    #[serde(skip)]
    bond_of_transfer: Option<Bond>,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize, JsonSchema)]
struct Stretch {
    /// The tendon's x where it starts.
    #[schemars(transform = LENGTH.any())]
    from: f64,
    /// The tendon's x where it ends.
    #[schemars(transform = LENGTH.any())]
    to: f64,
}

impl Tendon {
    pub fn bond(&self) -> &Bond {
        self.bond.as_ref().or(self.bond_of_transfer.as_ref()).unwrap_or(&Bond::None)
    }

    pub fn is_post_tensioned(&self) -> bool {
        self.method() == Some(Method::Post)
    }

    pub(super) fn is_anchored(&self) -> bool {
        self.anchors == Some(Ends::Both)
    }

    pub(super) fn is_debonded(&self) -> bool {
        !self.debonded.is_empty()
    }

    /// The indices of the members that it runs through.
    pub(super) fn members_in(&self, frame: &Frame) -> impl Iterator<Item = usize> {
        let named = self.members.iter().flatten().filter_map(|name| frame.member_names.get_index_of(name));
        named.chain(self.members.is_none().then_some(0))
    }

    pub(super) fn is_pretensioned(&self) -> bool {
        self.method() == Some(Method::Pre)
    }

    fn method(&self) -> Option<Method> {
        self.stressing.as_ref().map(|stressing| stressing.method)
    }

    /// The force in the bed or at the jack.
    pub fn force(&self) -> f64 {
        self.stressing.as_ref().map_or(0.0, |stressing| stressing.force)
    }

    pub(super) fn check(
        &mut self,
        at: &str,
        frame: &Frame,
        materials: &IndexMap<String, Substance>,
        sections: &IndexMap<String, CrossSection>,
        findings: &mut Findings,
    ) -> Option<Cable> {
        let steel = check_steel(&self.material, &format!("{at}.material"), materials, findings)
            .filter(|_| findings.is_sound(&format!("materials.{}", self.material)));
        let mut derived = Vec::new();
        self.check_area(at, steel, &mut derived, findings);
        if let (Some(stressing), Some(steel)) = (&mut self.stressing, steel) {
            stressing.check_force(&format!("{at}.stressing"), self.area, steel, findings);
            let force = Derived::new(format_args!("{at}.stressing.force"), stressing.force, FORCE, "stress times area");
            derived.extend(stressing.is_by_stress().then_some(force));
        }
        let bond = self.check_bond(at, steel, &mut derived, findings);
        let anchored = self.check_anchors(at, findings);
        self.check_duct(at, findings);
        if self.external {
            self.check_external(at, findings);
        }
        let route = route::check(&self.members, at, frame, findings)?;
        self.check_embedment(at, &route, frame, findings);
        let path = Path { points: &self.profile, route: &route, frame, area: self.area, is_external: self.external };
        let (profile, modulus) = (path.check(at, sections, findings)?, steel?.filling.law.modulus());

        let ([first, last], EndLengths { start, end }) = (profile.ends(), self.embedment);
        let reach = [first - start / profile.stretch(first), last + end / profile.stretch(last)];
        let jacking =
            self.stressing.as_mut().and_then(|stressing| stressing.check_jacking(&format!("{at}.stressing"), findings));
        let jacking = jacking.filter(|_| findings.is_sound(at));
        let jacked = jacking.map(|jacking| Arc::new(Jacked::new(jacking, &profile, reach, modulus * self.area)));
        findings.require(
            !jacked.as_ref().is_some_and(|jacked| jacked.is_lost()),
            format_args!("{at}.stressing.anchor_set"),
            "is more than the tendon's whole elongation; check its unit",
        );
        let debonded = self.check_debonded(at, reach, findings);
        let parts = Path { points: &self.profile, route: &route, frame, area: self.area, is_external: self.external }
            .parts(&profile, sections);
        Some(Cable {
            parts,
            profile,
            route,
            reach,
            anchored,
            perimeter: self.perimeter?,
            transfers: bond
                .as_ref()
                .map(|law| self.transfers(law, modulus, reach, anchored, &debonded))
                .unwrap_or_default(),
            bond,
            debonded,
            flexural_bond: if self.transfer_length.is_some() { FLEXURAL_BOND } else { 1.0 },
            jacked,
            derived,
        })
    }

    fn check_area(&mut self, at: &str, steel: Option<&Substance>, derived: &mut Vec<Derived>, findings: &mut Findings) {
        let message = "is missing; give it, or the strands' `count` and `size`";
        findings.require(self.given_area.or(self.size).is_some(), format_args!("{at}.area"), message);
        let is_doubled = self.given_area.is_some() && (self.size.is_some() || self.count.is_some());
        findings.require(
            !is_doubled,
            format_args!("{at}.area"),
            "takes the place of `count` and `size`; keep one or the other",
        );
        self.area = self.given_area.unwrap_or(0.0);
        let (Some(size), Some(steel)) = (self.size, steel) else { return };
        findings.check_usual(
            format_args!("{at}.size"),
            size,
            LENGTH,
            [2.0, 80.0],
            "the size of a strand, a wire or a bar",
        );
        let Some(unit) = Unit::of(size, steel) else {
            let message = format!(
                "is no usual size of strand, which in mm are {}; choose one, or give `area`",
                strands::usual_sizes()
            );
            return findings.fault(format_args!("{at}.size"), message);
        };
        let count = f64::from(*self.count.get_or_insert(1));
        self.area = count * unit.area;
        derived.push(Derived::new(
            format_args!("{at}.area"),
            self.area,
            AREA,
            format!("count times the nominal area of that {}", unit.kind),
        ));
        if self.perimeter.is_none() {
            let (perimeter, rule) = match self.is_post_tensioned() {
                true => (unit.perimeter_of_bundle(count), "of a bundle in one duct, by EN 1992-1-1 6.8.2".into()),
                false => (count * unit.perimeter, format!("count times that of one {}", unit.kind)),
            };
            derived.push(Derived::new(format_args!("{at}.perimeter"), *self.perimeter.insert(perimeter), LENGTH, rule));
        }
    }

    /// The law of a bond that slips.
    fn check_bond(
        &mut self,
        at: &str,
        steel: Option<&Substance>,
        derived: &mut Vec<Derived>,
        findings: &mut Findings,
    ) -> Option<AnyLaw> {
        let perimeter = self.perimeter.unwrap_or((4.0 * PI * self.area).sqrt());
        let law = if let Some(length) = self.transfer_length {
            let path = format!("{at}.transfer_length");
            findings.require(self.bond.is_none(), &path, "takes the place of `bond`; keep one");
            let is_pretensioned =
                self.is_pretensioned() && (self.force() > 0.0 || !findings.is_sound(at) || steel.is_none());
            findings.require(is_pretensioned, &path, "applies to a pretensioned tendon only; give `bond` instead");
            findings.check_usual(&path, length, LENGTH, [50.0, 5000.0], "a transfer length");
            let elongation =
                length * self.force() / (self.area * steel.map_or(1.0, |steel| steel.filling.law.modulus()));
            let strength = self.force() / (perimeter * length);
            derived.push(Derived::new(
                format_args!("{at}.bond.tau_y"),
                strength,
                STRESS,
                "force over perimeter and transfer length, and a third of that beyond",
            ));
            self.bond_of_transfer.insert(Bond::plastic(strength, TRANSFER_SLIP * elongation)).complete()
        } else {
            let message = "is missing; give its bond law, such as \"perfect\" or \"none\"";
            findings.require(self.bond.is_some() || self.external, format_args!("{at}.bond"), message);
            let law = self.bond.get_or_insert(if self.external { Bond::None } else { Bond::Perfect }).complete();
            let strength = self.bond().strength().unwrap_or(0.0);
            findings.check_usual(format_args!("{at}.bond.tau_y"), strength, STRESS, [0.01, 100.0], "a bond strength");
            if let Some(steel) = steel.filter(|_| law.is_some() && self.bond().grips() && self.perimeter.is_none()) {
                self.warn_of_bundle(at, steel, findings);
            }
            law
        };
        self.perimeter = Some(perimeter);
        law
    }

    fn check_anchors(&mut self, at: &str, findings: &mut Findings) -> [bool; 2] {
        let (grips, method) = (self.bond().grips(), self.method());
        let anchors =
            *self.anchors.get_or_insert(if method == Some(Method::Pre) && grips { Ends::None } else { Ends::Both });
        let is_held = grips || anchors == Ends::Both || (anchors != Ends::None && method.is_none());
        findings.require(
            is_held,
            format_args!("{at}.anchors"),
            "nothing holds this tendon: it has no bond, so anchor both ends",
        );
        anchors.flags()
    }

    fn check_duct(&self, at: &str, findings: &mut Findings) {
        let Some(duct) = self.duct else { return };
        let path = format!("{at}.duct");
        findings.require(
            self.is_post_tensioned() && !self.external,
            &path,
            "applies to an internal post-tensioned tendon only; remove it",
        );
        findings.require(
            0.25 * PI * duct * duct > self.area,
            &path,
            "is too narrow for the steel in it; give its diameter",
        );
        findings.check_usual(&path, duct, LENGTH, [10.0, 300.0], "a duct's diameter");
    }

    fn check_embedment(&self, at: &str, route: &[Leg], frame: &Frame, findings: &mut Findings) {
        let elements: f64 = route.iter().flat_map(|leg| &frame.members[leg.member].spans).map(Span::count).sum();
        let longest = limits::ELEMENTS as f64 * route[route.len() - 1].end / elements;
        findings.require(
            !findings.is_sound("segments") || self.embedment.start + self.embedment.end <= longest,
            format_args!("{at}.embedment"),
            format_args!("would pass the limit of {} elements; check its unit", limits::ELEMENTS),
        );
    }

    /// In order, and joined where they meet.
    fn check_debonded(&self, at: &str, reach: [f64; 2], findings: &mut Findings) -> Vec<[f64; 2]> {
        let slack = 1e-4 * (reach[1] - reach[0]);
        for (index, &Stretch { from, to }) in self.debonded.iter().enumerate() {
            let [first, last] = reach.map(|x| findings.show(x, LENGTH));
            let is_on = reach[0] - slack <= from && to <= reach[1] + slack;
            findings.require(from + slack < to, format_args!("{at}.debonded.{index}.to"), "must lie beyond `from`");
            findings.require(
                is_on,
                format_args!("{at}.debonded.{index}"),
                format_args!("is off the tendon, which runs from {first} to {last}"),
            );
        }
        let mut lengths: Vec<[f64; 2]> = self.debonded.iter().map(|length| [length.from, length.to]).collect();
        lengths.sort_by(|a, b| a[0].total_cmp(&b[0]));
        lengths.dedup_by(|later, earlier| {
            let meets = later[0] <= earlier[1] + slack;
            earlier[1] = if meets { earlier[1].max(later[1]) } else { earlier[1] };
            meets
        });
        let path = format!("{at}.debonded");
        let is_whole = lengths.iter().any(|&[from, to]| from <= reach[0] + slack && reach[1] - slack <= to);
        findings.require(!is_whole, &path, "leaves no bond at all; give \"bond\": \"none\" instead");
        if !lengths.is_empty() && !self.bond().grips() {
            findings.warn(&path, "has no effect, as the tendon has no bond anywhere; remove it");
        }
        lengths
    }

    /// At each end of a bonded length that has no anchor, about as much as a `bond` needs to take up the force: while elastic, or else at its strength.
    fn transfers(
        &self,
        bond: &AnyLaw,
        modulus: f64,
        reach: [f64; 2],
        anchored: [bool; 2],
        debonded: &[[f64; 2]],
    ) -> Vec<[f64; 2]> {
        let perimeter = self.perimeter.unwrap_or_default();
        let elastic = 3.0 * (modulus * self.area / (bond.modulus() * perimeter)).sqrt();
        let plastic = self.bond().strength().map_or(0.0, |strength| self.force() / (strength * perimeter));
        let length = elastic.max(plastic);
        let edges: Vec<f64> = [&[reach[0]], debonded.as_flattened(), &[reach[1]]].concat();
        let bonded =
            edges.chunks(2).filter(|ends| ends[1] - ends[0] > 1e-4 * (reach[1] - reach[0]) && length.is_finite());
        let is_anchored = |x: f64| (0..2).any(|end| anchored[end] && x == reach[end]);
        bonded
            .flat_map(|ends| [[ends[0], ends[0] + length], [ends[1], ends[1] - length]])
            .filter(|[from, _]| !is_anchored(*from))
            .collect()
    }

    fn check_external(&self, at: &str, findings: &mut Findings) {
        let mut refuse =
            |is_wrong: bool, key: &str, message: &str| findings.require(!is_wrong, format_args!("{at}.{key}"), message);
        refuse(
            self.bond().grips(),
            "bond",
            "cannot hold an external tendon, which slides over its deviators; remove it",
        );
        refuse(
            self.embedment.start + self.embedment.end > 0.0,
            "embedment",
            "applies to an internal tendon only; remove it",
        );
        refuse(self.anchors != Some(Ends::Both), "anchors", "must be both, as nothing else holds an external tendon");
        let is_pretensioned = self.is_pretensioned();
        refuse(
            is_pretensioned,
            "stressing.method",
            "must be post, as an external tendon is jacked against the concrete",
        );
        for (index, point) in self.profile.iter().enumerate() {
            refuse(
                point.sag != 0.0,
                &format!("profile.{index}.sag"),
                "has no meaning, as an external tendon is straight; add a point for each deviator",
            );
        }
    }

    /// Bond acts on the perimeter, which for many strands is far more than that of one bar of their area.
    fn warn_of_bundle(&self, at: &str, steel: &Substance, findings: &mut Findings) {
        let is_strand = strands::is_strong(steel).unwrap_or(self.force() > BAR_STRESS * self.area);
        if self.area > if is_strand { LARGEST_STRAND } else { LARGEST_BAR } {
            // EN 1992-1-1 6.8.2 gives a bundle the diameter `1.6 sqrt(area)`.
            let [round, bundle] =
                [(4.0 * PI).sqrt(), 1.6 * PI].map(|factor| findings.show(factor * self.area.sqrt(), LENGTH));
            findings.warn(format_args!("{at}.perimeter"), format!("is not given, so this bundle bonds as one round bar, on only {round}, and slips too much; give `count` and `size` in place of `area`, or the sum of the perimeters of strands or bars that lie apart, or about {bundle} for a bundle in one duct"));
        }
    }
}
