//! The requirement catalogue. Cases, capture rules, seeded faults and reports all point into it.

use super::Profile::{self, *};
use super::catalogue_on_network::with_on_network;
use super::requirement::{Basis::*, Clause::*, Entry};
use crate::text::named_enum;

/// Every off-network profile.
const ALL: &[Profile] = &[Mcptt, McpttPriorityId, McpttDraft, Mcvideo];
const ON_NETWORK: &[Profile] = &[McpttOnNetwork];
const MCPTT: &[Profile] = &[Mcptt];
const MCVIDEO: &[Profile] = &[Mcvideo];
const PRIORITY_ID: &[Profile] = &[McpttPriorityId];
/// Profiles whose downgrade timers count from the last change time.
const PUBLISHED: &[Profile] = &[Mcptt, Mcvideo];
/// Profiles with one downgrade timer, which announcements restart.
const UNPUBLISHED: &[Profile] = &[McpttPriorityId, McpttDraft];
/// The draft has no Probe response and no TFG6, and covers group calls only.
const NOT_DRAFT: &[Profile] = &[Mcptt, McpttPriorityId, Mcvideo];
/// Profiles whose END messages have no Priority ID to be told apart by.
const NO_PRIORITY_ID: &[Profile] = &[Mcptt, McpttDraft, Mcvideo];
/// For what the sources show of MCPTT alone.
const PTT: &[Profile] = &[Mcptt, McpttPriorityId];

macro_rules! catalogue {
    ($($variant:ident $id:literal $profiles:ident $clause:expr, $basis:ident $text:literal;)*) => {
        named_enum! {
            /// One thing that a device must do, and that shows on the wire.
            pub enum Requirement: "requirement" { $($variant = $id,)* }
        }

        impl Requirement {
            pub(super) fn entry(self) -> Entry {
                match self {
                    $(Self::$variant => Entry { profiles: $profiles, clause: $clause, basis: $basis, text: $text },)*
                }
            }
        }
    };
}

with_on_network! {
    // Every message.
    MonpDestination "monp-destination" ALL Common("1"), Text
        "Messages go to the group's multicast address, or in a private call to the other user's, on the MONP port.";
    MonpTtl "monp-ttl" ALL Common("1"), Text
        "The IP time-to-live is 255.";
    MonpTtlAssumed "monp-ttl-assumed" ALL Common("1"), Unconfirmed
        "The same holds for the IPv6 hop limit, and for broadcasts and alerts.";
    MonpWellFormed "monp-well-formed" ALL Coding("1"), Text
        "A datagram holds one whole message, laid out as its table says.";
    MonpLegalValues "monp-legal-values" ALL Coding("2"), Text
        "Each IE holds a value that its message can have.";
    IeiHexadecimal "iei-hexadecimal" ALL Coding("1.3"), SingleSource
        "The IEIs in the tables are hexadecimal.";
    UnknownIeSkipped "unknown-ie-skipped" ALL Fixed("I.2.2.7"), SingleSource
        "Unknown and out-of-order optional IEs do not stop a message from being handled.";
    MalformedDiscarded "malformed-discarded" ALL Fixed("I.2.2"), Unconfirmed
        "A message that is cut short or has a reserved value is discarded.";
    SdpReadable "sdp-readable" ALL Common("2"), Text
        "The SDP is made of `x=value` lines.";
    SdpRfcForm "sdp-rfc-form" ALL Common("2"), Unconfirmed
        "The SDP opens with `v=0`, has a `t=` line and ends its lines with CRLF.";
    SdpAnonymous "sdp-anonymous" ALL Common("2"), Text
        "The SDP's user name and session name are a dash.";
    SdpGroupAddress "sdp-group-address" ALL Common("2"), Text
        "The session-level `c=` line names the group's multicast address and its IP version.";
    SdpMedia "sdp-media" ALL Common("2"), Text
        "The SDP has the service's RTP/AVP media and no others, each with its label and a codec attribute.";
    SdpControlChannel "sdp-control-channel" ALL Common("2"), SingleSource
        "The SDP has one application section for floor or transmission control, with its `a=fmtp`.";
    SdpVideoLabel "sdp-video-label" MCVIDEO Common("2"), Unconfirmed
        "The video section is labelled `video component of MCVideo` or `video`.";

    // Basic call control.
    Tfg2Range "tfg2-range" ALL Basic("1.1.1"), Text
        "The periodic TFG2 lies between 2/3 and 4/3 of the call's refresh interval.";
    Tfg2Uniform "tfg2-uniform" ALL Basic("1.1.1"), Text
        "The periodic TFG2 is drawn uniformly from its range.";
    ProbeAnswerDelay "probe-answer-delay" ALL Basic("1.1.2"), Text
        "After a probe, TFG2 is at most 1/12 s.";
    ProbeAnswerUniform "probe-answer-uniform" ALL Basic("1.1.2"), Text
        "After a probe, TFG2 is drawn uniformly from its range.";
    Tfg6Remainder "tfg6-remainder" NOT_DRAFT Basic("1.2"), Text
        "TFG6 is what is left of MaxDuration since the call's start time.";
    ProbeSent "probe-sent" ALL Basic("2.1"), Text
        "A user's call starts with GROUP CALL PROBE for the group.";
    ProbeRepeated "probe-repeated" ALL Basic("2.2"), Text
        "The probe is repeated every TFG3.";
    ProbeAnswered "probe-answered" ALL Basic("2.3"), Text
        "A UE in the call answers a probe with an announcement.";
    ProbeAnsweredOnce "probe-answered-once" NOT_DRAFT Basic("2.3"), Text
        "Further probes do not put off an answer that is pending.";
    CallOriginated "call-originated" ALL Basic("3.1"), Text
        "When TFG1 runs out the UE announces a new call, with itself as originator.";
    ProbingStops "probing-stops" ALL Basic("3.1"), Text
        "Probing stops when the UE announces its call.";
    CallIdRandom "call-id-random" ALL Basic("3.1"), Text
        "The call identifier is drawn uniformly from 0 to 65535.";
    CallStartTimeUtc "call-start-time-utc" ALL Basic("3.1"), Text
        "The call start time is the current UTC time in seconds.";
    RefreshIntervalFixed "refresh-interval-fixed" ALL Basic("3.1"), Text
        "An originator's refresh interval is 10 s, written as 10000.";
    ProbeAnswerJoined "probe-answer-joined" ALL Basic("3.2"), Text
        "A probing UE that hears an announcement stops probing and joins that call, with no question to the user and no ACCEPT.";
    AnnouncedCallJoined "announced-call-joined" ALL Basic("3.3"), Text
        "An idle UE that needs no acknowledgement joins an announced call and stores its values.";
    JoinConfirmed "join-confirmed" ALL Basic("3.3"), Text
        "A UE that joins on an announcement with Confirm mode indication sends GROUP CALL ACCEPT for that call.";
    JoinSilent "join-silent" ALL Basic("3.3"), Text
        "Without Confirm mode indication, joining sends nothing.";
    UserAckAwaited "user-ack-awaited" ALL Basic("3.3"), Text
        "A UE that needs its user's acknowledgement stays out of the call until it has it.";
    AcceptConfirmed "accept-confirmed" ALL Basic("3.4"), Text
        "Accepting a call in confirm mode joins it and sends GROUP CALL ACCEPT.";
    AcceptSilent "accept-silent" ALL Basic("3.5"), Text
        "Accepting any other call joins it and sends nothing.";
    PeerAcceptHarmless "peer-accept-harmless" ALL Basic("3.6"), Text
        "Another UE's GROUP CALL ACCEPT leaves the call as it is.";
    CallRejected "call-rejected" ALL Basic("3.7"), Text
        "Rejecting a call sends nothing, and the UE then ignores the group for TFG5.";
    Tfg4Expiry "tfg4-expiry" ALL Basic("3.8"), Text
        "A call can be accepted for TFG4; after that the UE ignores the group for TFG5.";
    PeriodicAnnouncement "periodic-announcement" ALL Basic("4.1"), Text
        "A UE in the call announces the stored values each time TFG2 runs out.";
    ProbeResponseFlag "probe-response-flag" NOT_DRAFT Basic("4.1"), Text
        "Probe response is in the announcement that answers a probe, and in no other.";
    AnnouncementSuppressed "announcement-suppressed" ALL Basic("4.2"), Text
        "Another UE's announcement of the same values restarts TFG2.";
    SuppressionNeedsMatch "suppression-needs-match" ALL Basic("4.2"), Text
        "An announcement that differs from the stored values does not restart TFG2.";
    ProbeAnswerSuppressed "probe-answer-suppressed" NOT_DRAFT Basic("4.2"), Text
        "A pending probe answer is dropped for another UE's probe answer, and only for that.";
    CallLeft "call-left" ALL Basic("5.1"), Text
        "A UE that leaves sends nothing, stops announcing and ignores the group for TFG5.";
    IgnoredCallTracked "ignored-call-tracked" ALL Basic("5.2"), Text
        "While it ignores the group, the UE stores the values of each announcement.";
    Tfg5Restarted "tfg5-restarted" ALL Basic("5.2"), Text
        "While it ignores the group, each announcement restarts TFG5.";
    CallRejoined "call-rejoined" ALL Basic("5.3"), Text
        "A user who calls while the group is ignored rejoins the stored call, with no probe.";
    Tfg5Expiry "tfg5-expiry" ALL Basic("5.4"), Text
        "When TFG5 runs out the UE forgets the call and is idle.";
    ProbingReleased "probing-released" ALL Basic("5.5"), Text
        "Releasing while probing stops the probes.";
    ProbingResumed "probing-resumed" ALL Basic("5.6"), Text
        "Calling again after such a release probes afresh, for a whole TFG1.";
    ReleasedProbeAnswered "released-probe-answered" ALL Basic("5.7"), Text
        "An announcement after such a release is stored, and the group is ignored for TFG5.";
    ReleasedProbeExpiry "released-probe-expiry" ALL Basic("5.8"), Text
        "If TFG1 runs out after such a release, the UE is idle and announces nothing.";
    MaxDuration "max-duration" NOT_DRAFT Basic("5.9"), Text
        "When TFG6 runs out the UE leaves the call and ignores the group for TFG5.";
    MergeByCallType "merge-by-call-type" ALL Basic("6.1"), Text
        "Of two calls, the one with the higher call type wins, and its values are stored.";
    MergeByStartTime "merge-by-start-time" ALL Basic("6.1"), Text
        "Of two calls of one type, the one that started first wins.";
    MergeByCallId "merge-by-call-id" ALL Basic("6.1"), Text
        "Of two calls of one type and start time, the lower call identifier wins.";
    MergeRestartsTfg2 "merge-restarts-tfg2" ALL Basic("6.1"), Text
        "A merge restarts TFG2 from the winning call's refresh interval.";
    MergeRestartsTfg6 "merge-restarts-tfg6" NOT_DRAFT Basic("6.1"), Text
        "A merge restarts TFG6 from the winning call's start time.";
    UnexpectedMessageDiscarded "unexpected-message-discarded" ALL Basic("7.1"), Text
        "A message that the current state has no rule for changes nothing and gets no answer.";
    OtherGroupIgnored "other-group-ignored" ALL Basic("7.1"), Text
        "Messages that name another group leave this group's call alone.";
    UnexpectedActionIgnored "unexpected-action-ignored" ALL Basic("7.2"), Text
        "A user action that the current state has no rule for is ignored.";
    UnexpectedExpiryIgnored "unexpected-expiry-ignored" ALL Basic("7.3"), Text
        "A timer left from an earlier state has no effect.";

    // Call type control.
    EmergencyTimeRemainder "emergency-time-remainder" PUBLISHED Type("1.1"), Text
        "TFG13 is what is left of EmergencyCallCancel since the last change time.";
    PerilTimeRemainder "peril-time-remainder" PUBLISHED Type("1.2"), Text
        "TFG14 is what is left of ImminentPerilCallCancel since the last change time.";
    InitialCallType "initial-call-type" ALL Type("2"), Text
        "A new call has the type the user chose, with that user and that moment as its last change.";
    ProbeAnswerTypeAdopted "probe-answer-type-adopted" ALL Type("3"), Text
        "A probing UE takes the call type and last change of an answer whose type is no lower than it chose.";
    ProbeAnswerStartsTimer "probe-answer-starts-timer" NOT_DRAFT Type("3"), Text
        "A raised call type taken from an answer to a probe starts its downgrade timer.";
    PendingTypeStored "pending-type-stored" ALL Type("4"), Text
        "A call that waits for the user keeps the announced call type and last change.";
    JoinedTypeAdopted "joined-type-adopted" ALL Type("5"), Text
        "A UE that joins at once takes the announced call type and last change.";
    DowngradeTimerStarted "downgrade-timer-started" PUBLISHED Type("6"), Text
        "The downgrade timer starts when a raised call is originated or accepted.";
    UpgradeAnnounced "upgrade-announced" ALL Type("7.1"), Text
        "An upgrade is announced at once, with the new type, the current time and the upgrading user.";
    UpgradeStartsTimer "upgrade-starts-timer" PUBLISHED Type("7.1"), Text
        "An upgrade starts the downgrade timer of the new type.";
    SameUserChangeAdopted "same-user-change-adopted" ALL Type("7.2"), Text
        "A later change by the stored user is adopted, whatever its call type.";
    OlderChangeIgnored "older-change-ignored" ALL Type("7.2"), Text
        "A change by the stored user that is not later is ignored.";
    OtherUserSameType "other-user-same-type" ALL Type("7.2"), Text
        "Another user's change to the stored type is adopted if it is later, and only then.";
    OtherUserUpgradeAdopted "other-user-upgrade-adopted" ALL Type("7.2"), Text
        "Another user's change to a higher type is adopted, whatever its time.";
    OtherUserLowerIgnored "other-user-lower-ignored" ALL Type("7.2"), Text
        "Another user's announcement does not turn an emergency into an imminent peril.";
    OtherUserBasicIgnored "other-user-basic-ignored" UNPUBLISHED Type("7.2"), Text
        "Another user's announcement of a basic call does not end a raised call type.";
    OtherUserBasicAdopted "other-user-basic-adopted" MCPTT Type("7.2"), SingleSource
        "From Release 16, another user's announcement of a basic call ends a raised call type.";
    AdoptedChangeStartsTimer "adopted-change-starts-timer" NOT_DRAFT Type("7.2"), Text
        "A raised call type taken from an announcement starts its downgrade timer.";
    EmergencyEndSent "emergency-end-sent" ALL Type("8.1"), Text
        "Ending an emergency makes the call basic and sends EMERGENCY END with the call's values, the current time and the user.";
    EmergencyEndRepeated "emergency-end-repeated" ALL Type("8.2"), Text
        "EMERGENCY END is sent CFG11 times in all, TFG11 apart.";
    EmergencyEndObeyed "emergency-end-obeyed" ALL Type("8.3"), Text
        "EMERGENCY END makes an emergency call basic, with the message's change time and user.";
    PerilEndSent "peril-end-sent" ALL Type("8.4"), Text
        "Ending an imminent peril makes the call basic and sends IMMINENT PERIL END with the call's values, the current time and the user.";
    PerilEndRepeated "peril-end-repeated" ALL Type("8.5"), Text
        "IMMINENT PERIL END is sent CFG12 times in all, TFG12 apart.";
    PerilEndObeyed "peril-end-obeyed" ALL Type("8.6"), Text
        "IMMINENT PERIL END makes an imminent peril call basic, with the message's change time and user.";
    EmergencyTimesOut "emergency-times-out" PUBLISHED Type("8.8"), Text
        "When TFG13 runs out the call silently becomes basic, changed now by its originator.";
    PerilTimesOut "peril-times-out" PUBLISHED Type("8.9"), Text
        "When TFG14 runs out the call silently becomes basic, changed now by its originator.";
    PriorityKeptAlive "priority-kept-alive" UNPUBLISHED Type("8.7"), Text
        "An announcement that names the stored last changing user restarts the downgrade timer; no other does.";
    PriorityTimesOut "priority-times-out" UNPUBLISHED Type("8.8"), Text
        "When the downgrade timer runs out the call silently becomes basic, changed now by its originator.";
    MergeAdoptsType "merge-adopts-type" ALL Type("9"), Text
        "A merge takes the winning call's type and last change.";
    MergeStartsTimer "merge-starts-timer" MCPTT Type("9"), Corroborated
        "A merge into a raised call starts that type's downgrade timer, unless it is running.";
    CallTypeReleased "call-type-released" ALL Type("10"), Text
        "Nothing of a released call's type carries over to the next call.";
    UnexpectedEndDiscarded "unexpected-end-discarded" ALL Type("12.1"), Text
        "An END message for a type that the call does not have is discarded.";
    OtherGroupsEndIgnored "other-groups-end-ignored" NO_PRIORITY_ID Type("8.3"), SingleSource
        "An END message with another group ID and another call identifier is discarded.";
    UnexpectedChangeIgnored "unexpected-change-ignored" ALL Type("12.2"), Text
        "Downgrading a basic call, or upgrading to a type that is no higher, is ignored.";
    EndRepeatsStop "end-repeats-stop" ALL Type("12.3"), Text
        "END is not repeated once the call is raised again or left.";
    PerilDowngradeNeedsRight "peril-downgrade-needs-right" PUBLISHED Type("8.4"), SingleSource
        "A user who neither raised an imminent peril nor is authorised cannot end it.";
    DowngradeNeedsRight "downgrade-needs-right" PUBLISHED Type("8.1"), Text
        "A user who neither raised an emergency nor is authorised cannot end it.";
    GroupsAreIndependent "groups-are-independent" ALL Basic("3.3"), Text
        "Each group has machines of its own.";

    // Priority identifiers.
    PriorityIdPresent "priority-id-present" PRIORITY_ID Basic("4.1"), Text
        "An announcement has a Priority ID exactly when its call type is not basic.";
    PriorityIdRandom "priority-id-random" PRIORITY_ID Type("7.1"), Text
        "Each priority that the UE raises gets an identifier drawn uniformly from 0 to 65535.";
    PriorityIdStored "priority-id-stored" PRIORITY_ID Type("5"), Text
        "The UE stores the Priority ID along with each raised call type it adopts.";
    PriorityIdInEnd "priority-id-in-end" PRIORITY_ID Type("8.1"), Text
        "An END message carries the identifier of the priority that it ends.";
    EndNeedsCurrentId "end-needs-current-id" PRIORITY_ID Type("8.3"), Text
        "An END message with another Priority ID than the current one is discarded.";
    PerilEndedOnUpgrade "peril-ended-on-upgrade" PRIORITY_ID Type("7.1"), Text
        "Upgrading an imminent peril sends one IMMINENT PERIL END, with the old values, before the announcement.";
    EndedPriorityListed "ended-priority-listed" PRIORITY_ID Type("8.3"), Text
        "A priority that is ended or replaced goes on the list of ended priorities, and stays there.";
    EndedPriorityNotRevived "ended-priority-not-revived" PRIORITY_ID Type("7.2"), Text
        "An announcement of an ended priority does not change the call type.";
    EndedPriorityReported "ended-priority-reported" PRIORITY_ID Type("8.10"), Text
        "An announcement of an ended priority is answered with PRIORITY ENDED, holding the stored values.";
    OnlyEndedPriorityReported "only-ended-priority-reported" PRIORITY_ID Type("8.9"), Text
        "An announcement of a priority that has not ended gets no PRIORITY ENDED.";
    Tfg14Range "tfg14-range" PRIORITY_ID Fixed("10.2.3.1.1"), Text
        "TFG14, the delay before PRIORITY ENDED, is at most 1/12 s.";
    Tfg14Uniform "tfg14-uniform" PRIORITY_ID Fixed("10.2.3.1.1"), Text
        "TFG14 is drawn uniformly from its range.";
    PriorityEndedCurrentId "priority-ended-current-id" PRIORITY_ID Fixed("15.1.22"), SingleSource
        "The Priority ID in PRIORITY ENDED is the sender's current one, not the ended one.";
    Tfg14Cancelled "tfg14-cancelled" PRIORITY_ID Type("8.11"), Text
        "Another UE's PRIORITY ENDED stops TFG14.";
    PriorityEndedAdopted "priority-ended-adopted" PRIORITY_ID Type("8.11"), Text
        "PRIORITY ENDED with another identifier ends the current priority, and its call type and last change are stored.";
    PriorityEndedSameId "priority-ended-same-id" PRIORITY_ID Type("8.11"), Text
        "PRIORITY ENDED with the current identifier leaves the call type as it is.";
    PriorityEndedIdStored "priority-ended-id-stored" PRIORITY_ID Type("8.11"), SingleSource
        "The identifier in an adopted PRIORITY ENDED becomes the current one.";
    MergeAdoptsPriorityId "merge-adopts-priority-id" PRIORITY_ID Type("9"), SingleSource
        "A merge takes the winning call's Priority ID.";

    // Private call control.
    SdpOwnAddress "sdp-own-address" NOT_DRAFT PrivateCommon("2"), Text
        "In a private call the session-level `c=` line names the sender's own address.";
    SdpAnswer "sdp-answer" NOT_DRAFT PrivateCommon("2"), Text
        "An SDP answer has the offer's media, and a codec from it.";
    PrivateSetupSent "private-setup-sent" NOT_DRAFT Private("2.1"), Text
        "A user's call sends SETUP REQUEST with the chosen mode, the user as caller, and an offer.";
    PrivateCallIdRandom "private-call-id-random" NOT_DRAFT Private("2.1"), Corroborated
        "Each private call has a new random identifier.";
    PrivateCallNeedsRight "private-call-needs-right" PTT Private("2.1"), SingleSource
        "A user who is not authorised starts no private call.";
    PrivateLocationWithheld "private-location-withheld" PTT Private("2.1"), SingleSource
        "The SETUP REQUEST of an ordinary call has no location.";
    PrivateSetupRepeated "private-setup-repeated" NOT_DRAFT Private("2.2"), Corroborated
        "SETUP REQUEST is sent CFP1 times in all, TFP1 apart.";
    RingingChangesNothing "ringing-changes-nothing" NOT_DRAFT Private("2.3"), Corroborated
        "RINGING gets no answer, and does not stop the repeats.";
    PrivateGivesUp "private-gives-up" NOT_DRAFT Private("2.4"), Corroborated
        "An automatic call that gets no answer ends in silence at the limit.";
    PrivateCallerWaits "private-caller-waits" NOT_DRAFT Private("2.5"), Corroborated
        "After the repeats a manual call can be answered for TFP9 (TFP2 in MCVideo and early releases), and no longer.";
    PrivateRejectObeyed "private-reject-obeyed" NOT_DRAFT Private("2.7"), Corroborated
        "REJECT ends the attempt and its repeats.";
    PrivateAcceptAcked "private-accept-acked" NOT_DRAFT Private("2.8"), Corroborated
        "ACCEPT for the call is acknowledged, stops the repeats and establishes the call.";
    PrivateCancelled "private-cancelled" NOT_DRAFT Private("2.9"), Corroborated
        "A user who gives up before the answer sends RELEASE in place of further requests.";
    PrivateMediaRefused "private-media-refused" NOT_DRAFT Private("3.1"), Corroborated
        "An automatic call with unusable media gets REJECT, with MEDIA FAILURE or FAILED.";
    PrivateAutoAccepted "private-auto-accepted" NOT_DRAFT Private("3.2"), Corroborated
        "An automatic call is accepted at once, with no RINGING.";
    PrivateAcceptRepeated "private-accept-repeated" NOT_DRAFT Private("3.3"), Corroborated
        "ACCEPT is sent CFP4 times in all, TFP4 apart; one more is tolerated.";
    PrivateEstablished "private-established" NOT_DRAFT Private("3.4"), Text
        "ACCEPT ACK stops the repeats and establishes the call.";
    PrivateEstablishedByMedia "private-established-by-media" NOT_DRAFT Private("3.4"), Text
        "RTP from the caller does the same.";
    PrivateCalleeGivesUp "private-callee-gives-up" NOT_DRAFT Private("3.5"), Corroborated
        "An ACCEPT that is never acknowledged ends the call in silence.";
    PrivateRings "private-rings" NOT_DRAFT Private("4.1"), Corroborated
        "A manual call gets one RINGING, and waits for the user.";
    PrivateRingTimesOut "private-ring-times-out" NOT_DRAFT Private("4.2"), Corroborated
        "When TFP2 runs out the call gets REJECT with FAILED.";
    PrivateUserAccepts "private-user-accepts" NOT_DRAFT Private("4.3"), Corroborated
        "The user's acceptance sends ACCEPT and stops TFP2.";
    PrivateUserRejects "private-user-rejects" NOT_DRAFT Private("4.7"), Corroborated
        "The user's refusal sends one REJECT, with REJECT or FAILED.";
    PrivateRingingReleased "private-ringing-released" NOT_DRAFT Private("4.8"), Corroborated
        "RELEASE while ringing is acknowledged and ends the call; a repeat is acknowledged again.";
    PrivateReleaseSent "private-release-sent" NOT_DRAFT Private("5.1"), Corroborated
        "Hanging up sends RELEASE with the call's identifier, caller and callee.";
    PrivateReleaseRepeated "private-release-repeated" NOT_DRAFT Private("5.2"), Corroborated
        "RELEASE is sent CFP3 times in all, TFP3 apart; one more is tolerated. Then the call ends.";
    PrivateReleaseAcked "private-release-acked" NOT_DRAFT Private("5.4"), Corroborated
        "RELEASE in an established call is acknowledged and ends it.";
    PrivateReleaseAckObeyed "private-release-ack-obeyed" NOT_DRAFT Private("5.5"), Corroborated
        "RELEASE ACK stops the repeats and ends the call.";
    PrivateMaxDuration "private-max-duration" NOT_DRAFT Private("5.6"), Text
        "A private call lasts TFP5, and then ends with no message.";
    PrivateSameIdIgnored "private-same-id-ignored" NOT_DRAFT Private("5.7"), Corroborated
        "For TFP7 after a call, SETUP REQUEST with its identifier is ignored; one with another is not.";
    PrivateCallPerUser "private-call-per-user" PTT Fixed("11.2.2"), SingleSource
        "Each remote user has a call of their own, so another user's answer changes nothing.";
    PrivateUnexpectedIgnored "private-unexpected-ignored" NOT_DRAFT Private("6"), Corroborated
        "A message or an action that the state has no rule for gets no answer.";

    // Private call type control.
    PrivateEmergencyRequested "private-emergency-requested" PTT PrivateType("2"), SingleSource
        "A user who asks for an emergency private call gets one.";
    PrivateEmergencyFromAlert "private-emergency-from-alert" PTT PrivateType("2"), Text
        "While the user's alert stands, a private call is an emergency.";
    PrivateEmergencyEstablished "private-emergency-established" PTT PrivateType("4"), Corroborated
        "A call that is set up as an emergency is one on both sides.";
    PrivateUpgradeSent "private-upgrade-sent" PTT PrivateType("5.1"), Corroborated
        "An upgrade sends an automatic emergency SETUP REQUEST for the same call, with the upgrading user as caller.";
    PrivateUpgradeNeedsRight "private-upgrade-needs-right" PTT PrivateType("5.1"), SingleSource
        "A user who is not authorised for emergency private calls cannot upgrade one.";
    PrivateUpgradeRepeated "private-upgrade-repeated" PTT PrivateType("5.2"), Corroborated
        "It is sent CFP1 times in all; with no answer the whole call ends.";
    PrivateUpgradeAcked "private-upgrade-acked" PTT PrivateType("5.3"), Corroborated
        "Each ACCEPT of the upgrade is acknowledged, and the repeats stop.";
    PrivateUpgradeRejected "private-upgrade-rejected" PTT PrivateType("5.4"), Corroborated
        "After REJECT the call goes on as an ordinary one.";
    PrivateUpgradeAnswered "private-upgrade-answered" PTT PrivateType("5.6"), Corroborated
        "Each copy of a peer's upgrade gets one ACCEPT with the new roles, or REJECT if its media is unusable.";
    PrivateCancelSent "private-cancel-sent" PTT PrivateType("6.1"), Corroborated
        "Cancelling an emergency sends CANCEL, and the call is ordinary again.";
    PrivateCancelNeedsRight "private-cancel-needs-right" PTT PrivateType("6.1"), SingleSource
        "The emergency's caller and an authorised user can cancel it, and nobody else.";
    PrivateCancelRepeated "private-cancel-repeated" PTT PrivateType("6.2"), Corroborated
        "CANCEL is sent CFP6 times in all, TFP6 apart; with no answer the whole call ends.";
    PrivateCancelAckObeyed "private-cancel-ack-obeyed" PTT PrivateType("6.3"), Corroborated
        "CANCEL ACK stops the repeats, and the call goes on.";
    PrivateCancelAcked "private-cancel-acked" PTT PrivateType("6.5"), Corroborated
        "Each CANCEL is acknowledged, and the call is ordinary again.";
    PrivateEmergencyTimesOut "private-emergency-times-out" PTT PrivateType("6A"), Corroborated
        "An emergency lasts TFP8, and then ends with no message.";
    PrivateTypeReleased "private-type-released" PTT PrivateType("7"), Corroborated
        "Hanging up stops the repeats of an upgrade or a cancel.";

    // Broadcast.
    BroadcastSent "broadcast-sent" NOT_DRAFT Broadcast("1"), Text
        "A user's broadcast sends GROUP CALL BROADCAST with that user as originator.";
    BroadcastIdRandom "broadcast-id-random" NOT_DRAFT Broadcast("1"), Text
        "Its identifier is drawn uniformly from 0 to 65535.";
    BroadcastUnanswered "broadcast-unanswered" PTT Broadcast("2"), Corroborated
        "A receiver sends no MONP message, whatever its user does.";
    BroadcastOccupies "broadcast-occupies" PTT Broadcast("2"), SingleSource
        "A UE that is receiving, is asking about or has left a broadcast starts none of its own in that group.";
    BroadcastQuestionExpires "broadcast-question-expires" PTT Broadcast("5"), SingleSource
        "From Release 16, a broadcast that the user leaves unanswered for TFB3 is ignored for TFB1.";
    BroadcastEnded "broadcast-ended" PTT Broadcast("7"), Corroborated
        "The originator's release sends one BROADCAST END and stops the repeats.";
    BroadcastEndObeyed "broadcast-end-obeyed" PTT Broadcast("8"), Corroborated
        "BROADCAST END frees a receiver, whether it listened or not.";
    BroadcastEndFreesQuestion "broadcast-end-frees-question" PTT Broadcast("13"), SingleSource
        "From Release 16, it also frees a UE whose user has not answered.";
    BroadcastRepeated "broadcast-repeated" PTT Broadcast("9"), Corroborated
        "The same GROUP CALL BROADCAST is repeated every TFB2.";
    BroadcastKeepsTfb1 "broadcast-keeps-tfb1" PTT Broadcast("10"), SingleSource
        "A repeat restarts TFB1 at a UE that ignores the call, and from Release 16 at one that listens.";
    BroadcastTimesOut "broadcast-times-out" PTT Broadcast("11"), Corroborated
        "When TFB1 runs out the broadcast is over, for originator and receiver alike.";
    BroadcastTimeoutSendsEnd "broadcast-timeout-sends-end" MCPTT Broadcast("11"), SingleSource
        "From Release 16, the originator then sends BROADCAST END.";

    // Emergency alert.
    AlertSent "alert-sent" NOT_DRAFT Alert("1"), Corroborated
        "Raising an alert sends GROUP EMERGENCY ALERT with the user as originator.";
    AlertNeedsRight "alert-needs-right" PTT Alert("1"), SingleSource
        "A user who is not authorised can neither raise nor cancel an alert.";
    AlertRepeated "alert-repeated" NOT_DRAFT Alert("2"), Corroborated
        "The alert is repeated every TFE2, acknowledged or not.";
    AlertAcked "alert-acked" PTT Alert("3"), Corroborated
        "The first alert of each user is acknowledged, with that user as originator.";
    AlertAckedOnce "alert-acked-once" PTT Alert("4"), Corroborated
        "A repeat within TFE1 is not acknowledged, and restarts TFE1.";
    AlertCancelled "alert-cancelled" NOT_DRAFT Alert("5"), Corroborated
        "Cancelling sends one ALERT CANCEL and stops the repeats.";
    AlertCancelAcked "alert-cancel-acked" PTT Alert("6"), Corroborated
        "A listed user's cancel is acknowledged, and that user is forgotten.";
    AlertForgotten "alert-forgotten" PTT Alert("7"), Corroborated
        "After TFE1 a user's alert is forgotten, so the next is acknowledged.";
    AlertUnexpectedIgnored "alert-unexpected-ignored" PTT Alert("6"), SingleSource
        "A cancel for an unlisted user, and either acknowledgement, get no answer.";
    AlertMakesEmergency "alert-makes-emergency" NOT_DRAFT Type("2"), Text
        "While the user's alert stands, a new group call is an emergency; after it, it is not.";

    // Floor control.
    FloorWellFormed "floor-well-formed" PTT Floor("8.1"), Corroborated
        "A floor control message is an RTCP APP packet with a right length and whole fields.";
    FloorGrantedAtStart "floor-granted-at-start" PTT Floor("7.2.3.2.2"), SingleSource
        "The originator of a call sends Floor Granted naming itself; a UE that joins does not.";
    FloorRequested "floor-requested" PTT Floor("C.2.1"), Corroborated
        "Pressing the talk button in a call sends Floor Request, on the call's floor port.";
    FloorIsTaken "floor-is-taken" PTT Floor("A.4.2.1"), Corroborated
        "When its requests go unanswered, the UE sends Floor Taken.";
    FloorRequestRepeated "floor-request-repeated" PTT Floor("7.2.3"), SingleSource
        "Floor Request is sent C201 times in all, T201 apart, and Floor Taken follows after T201.";
    FloorIndicator "floor-indicator" PTT Floor("7.2.3"), SingleSource
        "The Floor Indicator shows an emergency or imminent peril call.";
    FloorTalks "floor-talks" PTT Floor("7.2.3"), SingleSource
        "A UE that has the floor sends RTP, and stops with Floor Release when the button is let go.";
    FloorRequestWithdrawn "floor-request-withdrawn" PTT Floor("7.2.3"), SingleSource
        "Letting go before the floor is won sends Floor Release and stops the requests.";
    FloorAnswerObeyed "floor-answer-obeyed" PTT Floor("7.2.3"), SingleSource
        "Floor Deny, Floor Granted and Queue Position Info for this user stop its requests; those for another do not.";
    FloorYields "floor-yields" PTT Floor("7.2.3"), SingleSource
        "A UE counts its requests afresh when another talks, takes or is granted the floor, or outranks its request; and only then.";
    FloorDenies "floor-denies" PTT Floor("7.2.3"), SingleSource
        "The talker denies a request that neither pre-empts nor can be queued, with cause 1.";
    FloorPreEmpted "floor-pre-empted" PTT Floor("7.2.3"), SingleSource
        "A request of a higher call type or priority is granted, and the talker's RTP stops.";
    FloorGrantRepeated "floor-grant-repeated" PTT Floor("7.2.3"), SingleSource
        "Floor Granted is sent C205 times in all, T205 apart, unless the grantee's RTP starts.";
    FloorQueues "floor-queues" PTT Floor("7.2.3"), SingleSource
        "With queueing, the talker queues requests by priority, tells positions, and grants to the head on letting go.";
    FloorHandsOver "floor-hands-over" PTT Floor("7.2.3"), SingleSource
        "While it hands the floor over, the UE denies others' requests. An unused grant passes down the queue after T233, or frees the floor.";
    FloorQueuedWaits "floor-queued-waits" PTT Floor("7.2.3"), SingleSource
        "A queued UE talks only once it is granted the floor, and asks again after T203 with no speech and no grant.";
    FloorOnlyTalkerArbitrates "floor-only-talker-arbitrates" PTT Floor("7.2.3"), SingleSource
        "In a group call only the talker answers a request, and only the talker's answer counts.";
    FloorBroadcasterRequests "floor-broadcaster-requests" PTT Broadcast("1"), SingleSource
        "The originator of a broadcast runs floor control, and can ask for the floor again.";
    FloorTalkTimeLimited "floor-talk-time-limited" PTT Floor("7.2.3"), SingleSource
        "A talker is stopped after T206 and T207.";
    FloorPrivateGranted "floor-private-granted" PTT Floor("7.2.3"), SingleSource
        "In a private call a request for the idle floor is granted. The floor is idle after Floor Release, or T203 with no speech.";
    FloorRestartsOnMerge "floor-restarts-on-merge" PTT Basic("6.1"), Text
        "After a merge the UE is a terminating floor participant, on the winning call's ports.";
    FloorBroadcastListens "floor-broadcast-listens" PTT Floor("7.2.3.2.9"), Text
        "The receiver of a broadcast does not ask for the floor.";
    FloorEndsWithCall "floor-ends-with-call" PTT Floor("C.2.1"), Corroborated
        "Floor control stops when the call is released.";
}
