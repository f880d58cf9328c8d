//! Which element of which document holds each value, and in what form.

use super::tree::Element;
use crate::script::LoadError;
use crate::spec::{Profile, Right, Timer};
use crate::text::{Named, named_enum};
use crate::time::Span;

pub const POLICY: &str = "urn:ietf:params:xml:ns:common-policy";
pub const LIST_SERVICE: &str = "urn:oma:xml:poc:list-service";
pub const RESOURCE_LISTS: &str = "urn:ietf:params:xml:ns:resource-lists";
pub const GROUP_INFO: &str = "urn:3gpp:ns:mcpttGroupInfo:1.0";

named_enum! {
    pub enum Kind: "document" {
        Initial = "UE initial configuration",
        Ue = "UE configuration",
        UserProfile = "user profile",
        Service = "service configuration",
        Group = "group document",
    }
}

named_enum! {
    pub enum Service: "service" {
        Mcptt = "MCPTT",
        Mcvideo = "MCVideo",
        Mcdata = "MCData",
    }
}

impl Service {
    pub fn of(profile: Profile) -> Service {
        if profile == Profile::Mcvideo { Service::Mcvideo } else { Service::Mcptt }
    }

    fn pick<T>(self, mcptt: T, mcvideo: T) -> T {
        if self == Service::Mcvideo { mcvideo } else { mcptt }
    }

    pub fn user_id(self) -> &'static str {
        self.pick("Common/MCPTTUserID/uri-entry", "Common/MCVideoUserID/uri-entry")
    }

    /// A user profile's list of off-network groups, and the entry for one.
    pub fn group_list(self) -> (&'static str, &'static str) {
        self.pick(("OffNetwork/MCPTTGroupInfo", "entry"), ("OffNetwork/MCVideoGroupInfo", "MCVideo-Group-ID"))
    }

    pub fn protection(self) -> [&'static str; 2] {
        self.pick(
            ["protect-media", "protect-floor-control-signalling"],
            ["mcvideo-protect-media", "mcvideo-protect-transmission-control"],
        )
    }

    /// The rights that the group has to grant as well as the user profile.
    pub fn group_rights(self) -> [(Right, &'static str); 3] {
        [
            (Right::EmergencyCall, self.pick("allow-MCPTT-emergency-call", "mcvideo-allow-emergency-call")),
            (Right::ImminentPerilCall, self.pick("allow-imminent-peril-call", "mcvideo-allow-imminent-peril-call")),
            (Right::RaiseAlert, self.pick("allow-MCPTT-emergency-alert", "mcvideo-allow-emergency-alert")),
        ]
    }
}

pub struct Root {
    pub kind: Kind,
    pub service: Option<Service>,
    pub name: &'static str,
    pub namespace: &'static str,
}

const fn root(kind: Kind, service: Option<Service>, name: &'static str, namespace: &'static str) -> Root {
    Root { kind, service, name, namespace }
}

pub const ROOTS: &[Root] = &[
    root(Kind::Initial, None, "mcptt-UE-initial-configuration", "urn:3gpp:mcptt:mcpttUEinitConfig:1.0"),
    root(Kind::Ue, Some(Service::Mcptt), "mcptt-UE-configuration", "urn:3gpp:mcptt:mcpttUEConfig:1.0"),
    root(Kind::UserProfile, Some(Service::Mcptt), "mcptt-user-profile", "urn:3gpp:mcptt:user-profile:1.0"),
    root(Kind::UserProfile, Some(Service::Mcvideo), "mcvideo-user-profile", "urn:3gpp:ns:mcvideo:user-profile:1.0"),
    root(Kind::UserProfile, Some(Service::Mcdata), "mcdata-user-profile", "urn:3gpp:ns:mcdata:user-profile:1.0"),
    root(Kind::Service, Some(Service::Mcptt), "service-configuration-info", "urn:3gpp:ns:mcpttServiceConfig:1.0"),
    root(Kind::Service, Some(Service::Mcvideo), "service-configuration-info", "urn:3gpp:ns:mcvideoServiceConfig:1.0"),
    root(Kind::Service, Some(Service::Mcdata), "service-configuration-info", "urn:3gpp:ns:mcdataServiceConfig:1.0"),
    root(Kind::Group, None, "group", LIST_SERVICE),
];

/// The timers of the UE initial configuration, in the schema's order. All are mandatory.
pub const INITIAL_TIMERS: &[&str] = &[
    "TFG1", "TFG2", "TFG3", "TFG4", "TFG5", "TFG11", "TFG12", "TFG13", "TFG14", "TFP1", "TFP2", "TFP3", "TFP4", "TFP5",
    "TFP6", "TFP7", "TFB1", "TFB2", "TFB3", "T201", "T203", "T204", "T205", "T230", "T233", "TFE1", "TFE2",
];
pub const INITIAL_COUNTERS: &[&str] = &["CFP1", "CFP3", "CFP4", "CFP6", "CFG11", "CFG12", "C201", "C204", "C205"];

/// Elements of the UE initial configuration, in seconds, whose value the procedures take from another
/// document. Each has its largest value and the timer that is used instead.
pub const SUPERSEDED: [(&str, u16, Timer); 4] = [
    ("TFG13", 255, Timer::EmergencyCallCancel),
    ("TFG14", 255, Timer::ImminentPerilCallCancel),
    ("TFP5", u16::MAX, Timer::Tfp5),
    ("T230", 255, Timer::T230),
];

/// Paths in a service configuration start here.
pub const SERVICE_BLOCK: &str = "service-configuration-params/off-network";
pub const PRIVATE_HANG_TIME: &str = "private-call/hang-time";
pub const PRIORITY_LEVELS: &str = "num-levels-priority-hierarchy";
/// T206 and T207 together.
pub const TALK_LIMIT: &str = "transmit-time/time-limit";
pub const GROUP_ADDRESS: &str = "off-network-IP-multicast-address";
pub const QUEUE_USAGE: &str = "off-network-queue-usage";
pub const OFF_NETWORK_RIGHT: &str = "allow-offnetwork";
pub const ANY_USER_RIGHT: &str = "allow-private-call-to-any-user";

pub const PROFILE_RIGHTS: &[(Right, &str)] = &[
    (Right::EmergencyCall, "allow-emergency-group-call"),
    (Right::ImminentPerilCall, "allow-imminent-peril-call"),
    (Right::EmergencyUpgrade, "allow-off-network-group-call-change-to-emergency"),
    (Right::ImminentPerilUpgrade, "allow-imminent-peril-change"),
    (Right::EndOthersEmergency, "allow-cancel-group-emergency"),
    (Right::EndOthersImminentPeril, "allow-cancel-imminent-peril"),
    (Right::EndOthersPrivateEmergency, "allow-cancel-private-emergency-call"),
    (Right::PrivateCall, "allow-private-call"),
    (Right::AutomaticCommencement, "allow-automatic-commencement"),
    (Right::ManualCommencement, "allow-manual-commencement"),
    (Right::EmergencyPrivateCall, "allow-emergency-private-call"),
    (Right::RaiseAlert, "allow-activate-emergency-alert"),
    (Right::CancelAlert, "allow-cancel-emergency-alert"),
];

named_enum! {
    /// The unit in which a device reads T204 and T205. No source settles it.
    #[derive(Default)]
    pub enum RepeatUnit: "unit" {
        #[default]
        Seconds = "s",
        Milliseconds = "ms",
    }
}

/// Where a timer is held.
pub struct Holder {
    pub document: Kind,
    /// From the root, from [`SERVICE_BLOCK`], or from a group's `list-service`.
    pub path: String,
    /// `None` for an `xs:duration`.
    pub integer: Option<Integer>,
}

/// A timer that is written as a bare number.
#[derive(Clone, Copy)]
pub struct Integer {
    pub unit: Span,
    pub most: u16,
    /// Whether no other unit would let the element hold the timer's default.
    pub is_unit_sure: bool,
}

pub fn holder(timer: Timer, profile: Profile, repeats: RepeatUnit) -> Option<Holder> {
    use Timer::*;
    let (service, millisecond) = (Service::of(profile), Span::millis(1));
    let initial = |unit, most, is_unit_sure| {
        let integer = Some(Integer { unit, most, is_unit_sure });
        Some(Holder { document: Kind::Initial, path: format!("off-network/Timers/{}", timer.name()), integer })
    };
    let duration = |document, path: &str| Some(Holder { document, path: path.to_owned(), integer: None });
    let group = |name: &str| duration(Kind::Group, &format!("{}off-network-{name}", service.pick("", "mcvideo-")));
    match timer {
        _ if !timer.exists_in(profile) => None,
        Tfg1 | Tfg3 | Tfp1 | Tfp3 | Tfp4 | Tfp6 | T201 => initial(millisecond, u16::MAX, true),
        Tfg4 | Tfg5 | Tfp2 | Tfp7 | Tfb2 | Tfb3 | T203 | T233 | Tfe2 => initial(Span::SECOND, 255, true),
        Tfb1 => initial(Span::SECOND, u16::MAX, true),
        Tfg11 | Tfg12 => initial(millisecond, u16::MAX, false),
        Tfe1 => initial(Span::SECOND, u16::MAX, false),
        Tfg13 => initial(Span::SECOND, 255, false),
        T204 | T205 => initial(if repeats == RepeatUnit::Seconds { Span::SECOND } else { millisecond }, 255, false),
        MaxDuration => group("maximum-duration"),
        EmergencyCallCancel => group("in-progress-emergency-state-cancellation-timeout"),
        ImminentPerilCallCancel => group("in-progress-imminent-peril-state-cancellation-timeout"),
        Tfp5 => duration(
            Kind::Service,
            service.pick("private-call/max-duration-with-floor-control", "private-call/mcvideo-max-duration"),
        ),
        T206 | T207 | T230 if service == Service::Mcvideo => None,
        Tfp8 => duration(Kind::Service, "emergency-call/private-cancel-timeout"),
        T206 => duration(Kind::Service, TALK_LIMIT),
        T207 => duration(Kind::Service, "transmit-time/time-warning"),
        T230 => group("hang-timer"),
        Tfp9 | TfgX => None,
    }
}

/// The values that a timer can be provisioned with: whole steps, up to a limit.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Scale {
    pub document: Kind,
    pub step: Span,
    pub most: Span,
    pub is_unit_sure: bool,
}

impl Scale {
    /// `None` if no document holds the timer. Durations are kept to whole seconds, which every device reads.
    pub fn of(timer: Timer, profile: Profile, repeats: RepeatUnit) -> Option<Scale> {
        let Holder { document, integer, .. } = holder(timer, profile, repeats)?;
        let day = crate::script::limits::DURATION;
        let (step, most) =
            integer.map_or((Span::SECOND, day), |integer| (integer.unit, integer.unit * integer.most.into()));
        let is_unit_sure = integer.is_none_or(|integer| integer.is_unit_sure);
        Some(Scale { document, step, most: most.min(timer.maximum().unwrap_or(day)), is_unit_sure })
    }
}

pub const VIDEO_ID: &str = "mcvideo-mcvideo-id";

/// A group member's ID in this service.
pub fn member_id(entry: &Element, service: Service) -> Result<String, LoadError> {
    let video = entry.all(GROUP_INFO, VIDEO_ID).first().copied().filter(|_| service == Service::Mcvideo);
    video.unwrap_or(entry).id(Some("uri"))
}
