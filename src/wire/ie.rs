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
        Requester = "requester",
        RecipientUser = "recipient_user",
        RecipientGroup = "recipient_group",
        Notifier = "notifier",
        NotifiedUser = "notified_user",
        VideoInformation = "video_information",
        PushResult = "result",
        Ssrc = "ssrc",
        Sequence = "sequence",
        UserId = "user_id",
        FloorPriority = "floor_priority",
        FloorIndicator = "floor_indicator",
        Duration = "duration",
        RejectCause = "reject_cause",
        GrantedParty = "granted_party",
        SubjectSsrc = "subject_ssrc",
        QueuedUser = "queued_user",
        QueuePosition = "queue_position",
        QueuePriority = "queue_priority",
        QueueSize = "queue_size",
        Queue = "queue",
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
    /// The users in a floor request queue.
    Queue,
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
            Ie::Requester | Ie::RecipientUser | Ie::RecipientGroup | Ie::Notifier | Ie::NotifiedUser => Kind::Id,
            Ie::UserId | Ie::GrantedParty | Ie::QueuedUser => Kind::Id,
            Ie::PushResult | Ie::FloorPriority | Ie::QueuePosition | Ie::QueuePriority => Kind::Number(1),
            Ie::Sequence | Ie::FloorIndicator | Ie::Duration | Ie::RejectCause | Ie::QueueSize => Kind::Number(2),
            Ie::Ssrc | Ie::SubjectSsrc => Kind::Number(4),
            Ie::Queue => Kind::Queue,
            Ie::Location | Ie::Payload | Ie::VideoInformation => Kind::Octets,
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
            Kind::Id | Kind::Text | Kind::Octets | Kind::Flag | Kind::Queue => 0,
        }
    }
}
