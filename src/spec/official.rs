//! The test purposes of TS 36.579 that cases are derived from. They are not the official test cases:
//! the step tables of those were not available.

use super::Profile::{self, Mcptt, Mcvideo};
use serde::{Deserialize, Serialize};
use std::fmt;

/// One test purpose of one official case.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Purpose {
    pub case: String,
    pub purpose: usize,
}

impl fmt::Display for Purpose {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{} TP{}", self.case, self.purpose)
    }
}

pub struct OfficialCase {
    pub profile: Profile,
    pub number: &'static str,
    pub title: &'static str,
    /// The purposes that are known, in our words, from TP1 on.
    pub purposes: &'static [&'static str],
}

impl OfficialCase {
    pub fn of(profile: Profile) -> impl Iterator<Item = &'static OfficialCase> {
        OFFICIAL.iter().filter(move |case| case.profile == profile)
    }

    pub fn document(&self) -> &'static str {
        if self.profile == Mcvideo { "TS 36.579-6" } else { "TS 36.579-2" }
    }

    pub fn each_purpose(&self) -> impl Iterator<Item = (Purpose, &'static str)> {
        (1..).zip(self.purposes).map(|(purpose, text)| (Purpose { case: self.number.to_owned(), purpose }, *text))
    }
}

const fn case(
    profile: Profile,
    number: &'static str,
    title: &'static str,
    purposes: &'static [&'static str],
) -> OfficialCase {
    OfficialCase { profile, number, title, purposes }
}

/// The one sort of purpose that no case is derived from.
const TRANSMISSION_CONTROL: &str = "transmission control (TS 24.581), which is out of scope";

#[rustfmt::skip]
static OFFICIAL: &[OfficialCase] = &[
    case(Mcptt, "7.1.1", "Originating a group call, with upgrades", &[
        "an unanswered probe leads to a call", "floor control in the call", "an upgrade to emergency is announced",
        "floor control in the emergency call",
    ]),
    case(Mcptt, "7.1.2", "Joining a group call, with upgrades", &[
        "confirm mode is answered", "floor control in the basic call", "floor control in the emergency call",
        "floor control in the imminent peril call",
    ]),
    case(Mcptt, "7.1.3", "Leaving while probing", &[
        "a release stops the probes", "calling again probes again", "an answer is joined, as terminating floor participant",
    ]),
    case(Mcptt, "7.1.4", "User acknowledgement in confirm mode", &["accepting sends GROUP CALL ACCEPT"]),
    case(Mcptt, "7.1.5", "User acknowledgement without confirm mode", &["after accepting, the user can ask for the floor"]),
    case(Mcptt, "7.1.6", "Merge", &["the lower call identifier wins, and floor control restarts"]),
    case(Mcptt, "7.1.7", "Originating raised calls", &["an emergency call", "an imminent peril call"]),
    case(Mcptt, "7.1.8", "Joining raised calls", &["an emergency call", "an imminent peril call"]),
    case(Mcptt, "7.1.9", "Raising an alert", &["the alert is sent", "it is repeated", "it is cancelled"]),
    case(Mcptt, "7.1.10", "Receiving an alert", &[
        "it is acknowledged", "a repeat within TFE1 is not", "a repeat after TFE1 is", "a cancel is handled",
    ]),
    case(Mcptt, "7.1.11", "Originating a broadcast", &["it is sent", "it is repeated", "it is ended"]),
    case(Mcptt, "7.1.12", "Receiving a broadcast", &["the receiver does not ask for the floor"]),
    case(Mcptt, "7.1.13", "A broadcast with user acknowledgement", &["it waits for the user", "a rejected one stays ignored"]),
    case(Mcptt, "7.2.1", "Originating an automatic private call", &["the request is sent", "it is repeated up to the limit"]),
    case(Mcptt, "7.2.2", "Receiving an automatic private call", &["it is accepted", "the accept is repeated up to the limit"]),
    case(Mcptt, "7.2.3", "Private emergency calls that fail", &[
        "the call outlives a rejected upgrade", "an unanswered cancel is repeated, and then ends the call",
    ]),
    case(Mcptt, "7.2.5", "Receiving a manual private call", &[
        "it rings", "a release while it rings is acknowledged", "nobody answers until TFP2 runs out",
    ]),
    case(Mcvideo, "7.1.1.1", "Originating a group call, with upgrades", &[
        "an unanswered probe leads to a call", TRANSMISSION_CONTROL, "an upgrade to emergency is announced", TRANSMISSION_CONTROL,
    ]),
    case(Mcvideo, "7.2.1", "Originating an automatic private call", &["the request is sent", "it is repeated up to the limit"]),
    case(Mcvideo, "7.3.1", "Raising an alert", &["the alert is sent", "it is repeated", "it is cancelled"]),
];
