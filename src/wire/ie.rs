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
        Method = "method",
        RequestUri = "request_uri",
        Status = "status",
        SipCallId = "sip_call_id",
        Cseq = "cseq",
        FromTag = "from_tag",
        ToTag = "to_tag",
        Branch = "branch",
        Hops = "hops",
        ContactTags = "contact_tags",
        AcceptContact = "accept_contact",
        PreferredService = "preferred_service",
        ResourcePriority = "resource_priority",
        ForeignPriority = "foreign_priority",
        SecurityClient = "security_client",
        Warning = "warning",
        BodyParts = "body_parts",
        SessionType = "session_type",
        McpttRequestUri = "mcptt_request_uri",
        CallingUserId = "mcptt_calling_user_id",
        CallingGroupId = "mcptt_calling_group_id",
        ClientId = "mcptt_client_id",
        EmergencyInd = "emergency_ind",
        AlertInd = "alert_ind",
        ImminentPerilInd = "imminentperil_ind",
        OriginatedBy = "originated_by",
        ApplicationId = "application_id",
        HopByHop = "hop_by_hop",
        EndToEnd = "end_to_end",
        SessionId = "session_id",
        AuthApplications = "auth_application_id",
        AuthSessionState = "auth_session_state",
        OriginHost = "origin_host",
        OriginRealm = "origin_realm",
        DestinationRealm = "destination_realm",
        HostIpAddress = "host_ip_address",
        VendorId = "vendor_id",
        ProductName = "product_name",
        ResultCode = "result_code",
        SupportedFeatures = "supported_features",
        Tmgi = "tmgi",
        FlowId = "flow_id",
        ServiceArea = "service_area",
        CellList = "cell_list",
        BearerResult = "bearer_result",
        QosInformation = "qos_information",
        Qci = "qci",
        MaxBitrate = "max_bitrate",
        GuaranteedBitrate = "guaranteed_bitrate",
        OtherQos = "other_qos",
        Arp = "arp",
        Subtype = "subtype",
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
    /// True or false; being absent is a third thing.
    Boolean,
    /// Text with commas between its items. A value matches if it is one of them.
    List,
    Arp,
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
            Ie::Subtype => Kind::Number(1),
            Ie::Sequence | Ie::FloorIndicator | Ie::Duration | Ie::RejectCause | Ie::QueueSize => Kind::Number(2),
            Ie::Ssrc | Ie::SubjectSsrc => Kind::Number(4),
            Ie::Queue => Kind::Queue,
            Ie::Location | Ie::Payload | Ie::VideoInformation => Kind::Octets,
            Ie::ConfirmMode | Ie::ProbeResponse | Ie::SupportedFeatures | Ie::QosInformation | Ie::SecurityClient => {
                Kind::Flag
            }
            Ie::RequestUri | Ie::McpttRequestUri | Ie::CallingUserId | Ie::CallingGroupId => Kind::Id,
            Ie::ClientId | Ie::OriginatedBy => Kind::Id,
            Ie::Method | Ie::SipCallId | Ie::FromTag | Ie::ToTag | Ie::Branch | Ie::SessionType => Kind::Text,
            Ie::SessionId | Ie::OriginHost | Ie::OriginRealm | Ie::DestinationRealm => Kind::Text,
            Ie::HostIpAddress | Ie::ProductName => Kind::Text,
            Ie::Status | Ie::Warning | Ie::Hops => Kind::Number(2),
            Ie::Cseq | Ie::ApplicationId | Ie::HopByHop | Ie::EndToEnd | Ie::AuthSessionState => Kind::Number(4),
            Ie::VendorId | Ie::ResultCode | Ie::BearerResult => Kind::Number(4),
            Ie::Qci | Ie::MaxBitrate | Ie::GuaranteedBitrate => Kind::Number(4),
            Ie::ContactTags | Ie::AcceptContact | Ie::PreferredService | Ie::BodyParts => Kind::List,
            Ie::ResourcePriority | Ie::ForeignPriority | Ie::AuthApplications | Ie::OtherQos => Kind::List,
            Ie::EmergencyInd | Ie::AlertInd | Ie::ImminentPerilInd => Kind::Boolean,
            Ie::Tmgi | Ie::FlowId | Ie::ServiceArea | Ie::CellList => Kind::Octets,
            Ie::Arp => Kind::Arp,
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
            Kind::Boolean | Kind::List | Kind::Arp => 0,
        }
    }
}
