//! The information elements, under the names that cases and JSON use.

use crate::text::named_enum;

named_enum! {
    /// An information element.
    #[non_exhaustive]
    pub enum Ie: "IE" {
        CallId = "call_id",
        CallType = "call_type",
        RefreshInterval = "refresh_interval",
        CallStartTime = "call_start_time",
        LastChangeTime = "last_change_time",
        LastChangeUser = "last_change_user",
        GroupId = "group_id",
        OriginatingUser = "originating_user",
        SendingUser = "sending_user",
        Caller = "caller",
        Callee = "callee",
        Sdp = "sdp",
        Commencement = "commencement",
        Reason = "reason",
        Organization = "organization",
        Location = "location",
        ConfirmMode = "confirm_mode",
        ProbeResponse = "probe_response",
        PriorityId = "priority_id",
        Payload = "payload",
    }
}

/// What sort of value an IE holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Identifier,
    /// An unsigned number of this many octets.
    Number(usize),
    CallType,
    Commencement,
    Reason,
    Time,
    /// A user or group ID.
    Id,
    Text,
    Octets,
    Flag,
}

impl Ie {
    pub(crate) fn kind(self) -> Kind {
        match self {
            Ie::CallId | Ie::PriorityId => Kind::Identifier,
            Ie::RefreshInterval => Kind::Number(2),
            Ie::CallType => Kind::CallType,
            Ie::Commencement => Kind::Commencement,
            Ie::Reason => Kind::Reason,
            Ie::CallStartTime | Ie::LastChangeTime => Kind::Time,
            Ie::LastChangeUser | Ie::GroupId | Ie::OriginatingUser => Kind::Id,
            Ie::SendingUser | Ie::Caller | Ie::Callee => Kind::Id,
            Ie::Sdp | Ie::Organization => Kind::Text,
            Ie::Location | Ie::Payload => Kind::Octets,
            Ie::ConfirmMode | Ie::ProbeResponse => Kind::Flag,
        }
    }
}

impl Kind {
    /// Octets of the value, for the kinds that have a fixed size.
    pub fn size(self) -> usize {
        match self {
            Kind::Identifier => 2,
            Kind::Number(size) => size,
            Kind::CallType | Kind::Commencement | Kind::Reason => 1,
            Kind::Time => 5,
            Kind::Id | Kind::Text | Kind::Octets | Kind::Flag => 0,
        }
    }
}
