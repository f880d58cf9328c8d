//! Profiles: the editions of the protocol, and the areas each covers.

use crate::text::named_enum;
use crate::wire::{Codec, Dialect, Edition};
use serde::{Deserialize, Serialize};

named_enum! {
    /// One edition of the protocol: its layouts, timers, procedures and clause numbers.
    #[derive(Default)]
    #[non_exhaustive]
    pub enum Profile: "profile" {
        #[default]
        Mcptt = "mcptt",
        McpttPriorityId = "mcptt-priority-id",
        McpttDraft = "mcptt-draft",
        Mcvideo = "mcvideo",
        McpttOnNetwork = "mcptt-on-network",
    }
}

named_enum! {
    /// A part of the protocol that a device may or may not implement. Each is also a tag.
    pub enum Area: "area" {
        GroupCall = "group-call",
        CallType = "call-type",
        PriorityId = "priority-id",
        PrivateCall = "private-call",
        Broadcast = "broadcast",
        Alert = "alert",
        Floor = "floor",
        OnNetwork = "on-network",
        Mbms = "mbms",
    }
}

/// A 3GPP release number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Release(pub u8);

impl Release {
    pub const OLDEST: Release = Release(13);
    pub const NEWEST: Release = Release(19);
}

impl Profile {
    /// The encoder and decoder for this profile's messages.
    pub fn codec(self) -> Codec {
        let edition = match self {
            Profile::Mcptt => Edition::Mcptt,
            Profile::McpttPriorityId => Edition::PriorityId,
            Profile::McpttDraft => Edition::Draft,
            Profile::Mcvideo => Edition::Mcvideo,
            Profile::McpttOnNetwork => Edition::OnNetwork,
        };
        Codec::new(edition)
    }

    /// The document that this profile's clause numbers refer to.
    pub(crate) fn document(self) -> &'static str {
        match self {
            Profile::Mcptt => "TS 24.379",
            Profile::McpttPriorityId => "TS 24.379 V13.1.1 with C1-163556",
            Profile::McpttDraft => "TS 24.379 (early 2016 draft)",
            Profile::Mcvideo => "TS 24.281",
            Profile::McpttOnNetwork => "TS 24.379 with C1-164606",
        }
    }

    pub(crate) fn areas(self) -> &'static [Area] {
        use Area::*;
        match self {
            Profile::Mcptt => &[GroupCall, CallType, PrivateCall, Broadcast, Alert, Floor],
            Profile::McpttPriorityId => &[GroupCall, CallType, PriorityId, PrivateCall, Broadcast, Alert, Floor],
            Profile::McpttDraft => &[GroupCall, CallType],
            Profile::Mcvideo => &[GroupCall, CallType, PrivateCall, Broadcast, Alert],
            Profile::McpttOnNetwork => &[OnNetwork, Mbms],
        }
    }

    pub(crate) fn check_dialect(self, dialect: Dialect) -> Result<(), String> {
        let fits = dialect == Dialect::Standard || self == Profile::Mcptt;
        fits.then_some(()).ok_or_else(|| format!("dialect {dialect} goes with profile mcptt, not {self}"))
    }

    pub(crate) fn has_priority_id(self) -> bool {
        self == Profile::McpttPriorityId
    }

    /// Whether a raised call type lasts a set time from its change time. In the other profiles it
    /// lasts a set time from the last announcement of it.
    pub(crate) fn times_priority_from_change(self) -> bool {
        matches!(self, Profile::Mcptt | Profile::Mcvideo)
    }

    /// Whether an announcement can say that it answers a probe.
    pub(crate) fn has_probe_response(self) -> bool {
        self != Profile::McpttDraft
    }
}
