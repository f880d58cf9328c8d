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
    /// Under the common procedures of the private call.
    PrivateCommon(&'static str),
    /// Under the procedures of private call control.
    Private(&'static str),
    /// Under the procedures of private call type control.
    PrivateType(&'static str),
    /// Under the procedures of the broadcast call.
    Broadcast(&'static str),
    /// Under the procedures of the emergency alert.
    Alert(&'static str),
    /// The same number in every profile that has it.
    Fixed(&'static str),
    /// Of another document: its name, and the number.
    Of(&'static str, &'static str),
}

impl Clause {
    /// Where a source gives no number for a profile, this is the clause above it.
    pub fn number(self, profile: Profile) -> String {
        use {Clause::*, Profile::*};
        match (profile, self) {
            (_, Fixed(number)) => number.to_owned(),
            (_, Of(document, number)) => format!("{} {number}", document.trim_start_matches("TS ")),
            (Mcvideo, Common(number)) => format!("9.3.1.1.{number}"),
            (Mcvideo, Basic(number)) => format!("9.3.2.4.{number}"),
            (Mcvideo, Type("8.8")) => "9.3.3.4.8.7".to_owned(),
            (Mcvideo, Type("8.9")) => "9.3.3.4.8.8".to_owned(),
            (Mcvideo, Type(number)) => format!("9.3.3.4.{number}"),
            (Mcvideo, Coding(number)) => format!("17.{number}"),
            (Mcvideo, PrivateCommon(number)) => format!("10.3.1.1.{number}"),
            (Mcvideo, Private(number)) if number < "5" => format!("10.3.2.4.{number}"),
            (Mcvideo, Private(_) | PrivateType(_)) => "10.3.2.4".to_owned(),
            (Mcvideo, Broadcast(_)) => "9.4.2".to_owned(),
            (Mcvideo, Alert(number)) => format!("11.3.3.{number}"),
            (McpttDraft, Type(number)) => match number.split_once('.') {
                Some(("7", step)) => format!("10.2.5.4.5.{step}"),
                Some(("8", step)) => format!("10.2.5.4.6.{step}"),
                _ => "10.2.5".to_owned(),
            },
            (McpttDraft, Coding(number)) => if number == "2" { "10.2.4" } else { "10.2.3" }.to_owned(),
            (_, Common(number)) => format!("10.2.1.1.{number}"),
            (_, Basic(number)) => format!("10.2.2.4.{number}"),
            (_, Type(number)) => format!("10.2.3.4.{number}"),
            (_, Coding(number)) => format!("15.{number}"),
            (_, PrivateCommon(number)) => format!("11.2.1.1.{number}"),
            (_, Private(number)) => format!("11.2.2.4.{number}"),
            (_, PrivateType(number)) => format!("11.2.3.4.{number}"),
            (_, Broadcast(number)) => format!("10.3.2.4.{number}"),
            (_, Alert(number)) => format!("12.2.3.{number}"),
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

    pub fn basis(self, profile: Profile) -> Basis {
        use Requirement::{PrivateGivesUp, PrivateSetupRepeated, PrivateSetupSent};
        let entry = self.entry();
        // The second source for the private call is an MCPTT implementation; an official test purpose backs these three.
        let is_backed = matches!(self, PrivateSetupSent | PrivateSetupRepeated | PrivateGivesUp);
        match (profile, entry.clause) {
            (Profile::Mcvideo, Clause::Private(_)) if !is_backed => entry.basis.max(Basis::SingleSource),
            _ => entry.basis,
        }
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
        match self.entry().clause {
            Clause::Of(document, number) => format!("{document} clause {number}"),
            Clause::Fixed("all") => format!("every procedure of {}", profile.document()),
            // Every service uses the coding annex of TS 24.379.
            Clause::Fixed(number) if number.starts_with(char::is_alphabetic) => format!("TS 24.379 annex {number}"),
            clause => format!("{} clause {}", profile.document(), clause.number(profile)),
        }
    }

    /// What a proven violation weighs.
    pub fn severity(self, profile: Profile, strictness: Strictness) -> Severity {
        match (self.basis(profile), strictness) {
            (Basis::Text | Basis::Corroborated, _) | (Basis::SingleSource, Strictness::Strict) => Severity::Fail,
            (Basis::SingleSource, Strictness::Normal) | (Basis::Unconfirmed, _) => Severity::Warning,
        }
    }
}
