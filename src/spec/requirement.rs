//! What a catalogue entry says, and what a violation of it weighs.

use super::{Profile, Requirement};
use crate::text::named_enum;

named_enum! {
    /// How sure we are that the specification demands something.
    pub enum Basis: "basis" {
        Text = "text",
        Corroborated = "corroborated",
        SingleSource = "single-source",
        Unconfirmed = "none",
    }
}

named_enum! {
    /// The weight of a finding, lightest first.
    pub enum Severity: "severity" {
        Warning = "warning",
        Inconclusive = "inconclusive",
        Fail = "fail",
    }
}

named_enum! {
    /// Whether a requirement with a single source can fail a device.
    #[derive(Default)]
    pub enum Strictness: "strictness" {
        #[default]
        Normal = "normal",
        Strict = "strict",
    }
}

/// Where a requirement stands, in a form that gives the clause number of each profile.
#[derive(Clone, Copy, Debug)]
pub enum Clause {
    /// Under the common procedures of the group call.
    Common(&'static str),
    /// Under the procedures of basic call control.
    Basic(&'static str),
    /// Under the procedures of call type control.
    Type(&'static str),
    /// Under the message and IE definitions.
    Coding(&'static str),
    /// The same number in every profile that has it.
    Fixed(&'static str),
}

impl Clause {
    pub fn number(self, _profile: Profile) -> String {
        match self {
            Clause::Common(number) => format!("10.2.1.1.{number}"),
            Clause::Basic(number) => format!("10.2.2.4.{number}"),
            Clause::Type(number) => format!("10.2.3.4.{number}"),
            Clause::Coding(number) => format!("15.{number}"),
            Clause::Fixed(number) => number.to_owned(),
        }
    }
}

pub struct Entry {
    pub profiles: &'static [Profile],
    pub clause: Clause,
    pub basis: Basis,
    pub text: &'static str,
}

impl Requirement {
    pub fn applies_to(self, profile: Profile) -> bool {
        self.entry().profiles.contains(&profile)
    }

    pub fn basis(self) -> Basis {
        self.entry().basis
    }

    /// The requirement in one line.
    pub fn text(self) -> &'static str {
        self.entry().text
    }

    /// The clause number, in [`Profile::document`].
    pub fn clause(self, profile: Profile) -> String {
        self.entry().clause.number(profile)
    }

    /// The document and the clause, for a reader.
    pub fn citation(self, profile: Profile) -> String {
        format!("{} clause {}", profile.document(), self.clause(profile))
    }

    /// What a proven violation weighs.
    pub fn severity(self, strictness: Strictness) -> Severity {
        match (self.basis(), strictness) {
            (Basis::Text | Basis::Corroborated, _) | (Basis::SingleSource, Strictness::Strict) => Severity::Fail,
            (Basis::SingleSource, Strictness::Normal) | (Basis::Unconfirmed, _) => Severity::Warning,
        }
    }
}
