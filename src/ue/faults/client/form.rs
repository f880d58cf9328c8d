//! Faults in the form of the client's requests.

use super::*;

pub static FAULTS: &[Fault] = &[
    Fault {
        id: "sip-length-too-long",
        requirement: SipWellFormed,
        text: "Content-Length counts two octets that are not sent.",
        quirk: Quirk::Client(|t| t.edit_invites(|octets| octets.truncate(octets.len() - 2))),
    },
    Fault {
        id: "multipart-not-closed",
        requirement: SipWellFormed,
        text: "The last boundary lacks its closing dashes.",
        quirk: Quirk::Client(|t| t.edit_invites(|octets| replace(octets, &[("-boundary--", "-boundary")]))),
    },
    Fault {
        id: "refusal-acked-anew",
        requirement: SipAcknowledges,
        text: "The ACK of a refusal has a new branch, as that of a 2xx does.",
        quirk: Quirk::Client(|t| {
            t.edit(SipAck, |octets| replace(octets, &[("z9hG4bK", "z9hG4bKnew")]));
        }),
    },
    Fault {
        id: "cseq-not-raised",
        requirement: SipDialog,
        text: "A re-INVITE repeats the INVITE's CSeq.",
        quirk: Quirk::Client(|t| t.send_with(SipReInvite, Cseq, 1)),
    },
    Fault {
        id: "re-invite-wrong-tag",
        requirement: SipDialog,
        text: "A re-INVITE has a To tag of the client's own.",
        quirk: Quirk::Client(|t| t.send_with(SipReInvite, ToTag, "mine")),
    },
    Fault {
        id: "no-sip-ack",
        requirement: SipAcknowledges,
        text: "No final response is acknowledged.",
        quirk: Quirk::Client(|t| t.withhold(SipAck)),
    },
    Fault {
        id: "refusal-not-acked",
        requirement: SipAcknowledges,
        text: "Only a 2xx is acknowledged.",
        quirk: Quirk::Client(|t| {
            if t.incoming(SipResponse).is_some_and(|ies| ies.number(Status) >= Some(300)) {
                t.withhold(SipAck);
            }
        }),
    },
    Fault {
        id: "xml-not-closed",
        requirement: McpttinfoWellFormed,
        text: "The mcptt-Params element is not closed.",
        quirk: Quirk::Client(|t| t.edit_invites(|octets| replace(octets, &[("</mcptt-Params>", "")]))),
    },
    Fault {
        id: "namespace-lower-case",
        requirement: McpttinfoWellFormed,
        text: "The namespace has a small i.",
        quirk: Quirk::Client(|t| t.edit_invites(|octets| replace(octets, &[("ns:mcpttInfo", "ns:mcpttinfo")]))),
    },
    Fault {
        id: "boolean-capitalised",
        requirement: McpttinfoWellFormed,
        text: "An indicator says True.",
        quirk: Quirk::Client(|t| t.edit_invites(|octets| replace(octets, &[(">true<", ">True<")]))),
    },
    Fault {
        id: "bare-indicators",
        requirement: McpttinfoSchema,
        text: "The indicators have no mcpttBoolean element.",
        quirk: Quirk::Client(|t| {
            t.edit_invites(|octets| replace(octets, &[("<mcpttBoolean>", ""), ("</mcpttBoolean>", "")]));
        }),
    },
    Fault {
        id: "no-namespace",
        requirement: McpttinfoSchema,
        text: "The mcpttinfo has no namespace.",
        quirk: Quirk::Client(|t| {
            t.edit_invites(|octets| replace(octets, &[(" xmlns=\"urn:3gpp:ns:mcpttInfo:1.0\"", "")]))
        }),
    },
    Fault {
        id: "no-alert-ind",
        requirement: IndicatorsValid,
        text: "An emergency request with no alert leaves alert-ind out.",
        quirk: Quirk::Client(|t| t.rewrite_with(BOTH, (AlertInd, false), |ies| ies.remove(AlertInd))),
    },
    Fault {
        id: "emergency-cancels-peril",
        requirement: IndicatorsValid,
        text: "The upgrade from imminent peril also has imminentperil-ind false.",
        quirk: Quirk::Client(|t| {
            if t.was.in_progress == ImminentPeril {
                t.rewrite_with(BOTH, RAISES_EMERGENCY, |ies| ies.set(ImminentPerilInd, false));
            }
        }),
    },
    Fault {
        id: "peril-with-alert",
        requirement: IndicatorsValid,
        text: "An imminent peril request has alert-ind true.",
        quirk: Quirk::Client(|t| t.rewrite_with(BOTH, RAISES_PERIL, |ies| ies.set(AlertInd, true))),
    },
    Fault {
        id: "peril-with-false-alert",
        requirement: NoNeedlessIndicator,
        text: "An imminent peril request has alert-ind false.",
        quirk: Quirk::Client(|t| t.rewrite_with(BOTH, RAISES_PERIL, |ies| ies.set(AlertInd, false))),
    },
    Fault {
        id: "invite-to-group",
        requirement: InviteToPsi,
        text: "The Request-URI is the group's ID.",
        quirk: Quirk::Client(|t| t.rewrite(SipInvite, |ies| ies.put(RequestUri, ies.get(McpttRequestUri).cloned()))),
    },
    Fault {
        id: "contact-lacks-icsi",
        requirement: InviteFeatureTags,
        text: "Contact has only the +g.3gpp.mcptt tag.",
        quirk: Quirk::Client(|t| t.send_with(SipInvite, ContactTags, FEATURE_TAG)),
    },
    Fault {
        id: "accept-contact-optional",
        requirement: InviteFeatureTags,
        text: "Accept-Contact lacks require and explicit.",
        quirk: Quirk::Client(|t| t.edit_invites(|octets| replace(octets, &[(";require;explicit", "")]))),
    },
    Fault {
        id: "no-preferred-service",
        requirement: InviteFeatureTags,
        text: "There is no P-Preferred-Service.",
        quirk: Quirk::Client(|t| t.rewrite(SipInvite, |ies| ies.remove(PreferredService))),
    },
    Fault {
        id: "re-invite-without-sdp",
        requirement: InviteBodies,
        text: "A re-INVITE has only the mcpttinfo.",
        quirk: Quirk::Client(|t| t.rewrite(SipReInvite, |ies| ies.remove(Sdp))),
    },
    Fault {
        id: "offer-without-speech",
        requirement: InviteBodies,
        text: "The offer lacks i=speech.",
        quirk: Quirk::Client(|t| t.edit_invites(|octets| replace(octets, &[("i=speech\r\n", "")]))),
    },
    Fault {
        id: "sdp-last",
        requirement: InviteSdpFirst,
        text: "The mcpttinfo comes before the SDP.",
        quirk: Quirk::Client(|t| {
            t.rewrite(SipInvite, |ies| {
                ies.put(BodyParts, (!ies.has(Location)).then(|| format!("{MCPTT_INFO}, {SDP}").as_str().into()));
            })
        }),
    },
    Fault {
        id: "always-prearranged",
        requirement: InviteNamesCall,
        text: "A chat group is called as a prearranged one.",
        quirk: Quirk::Client(|t| t.send_with(SipInvite, SessionType, "prearranged")),
    },
    Fault {
        id: "no-client-id",
        requirement: InviteNamesCall,
        text: "The INVITE has no mcptt-client-id.",
        quirk: Quirk::Client(|t| t.rewrite(SipInvite, |ies| ies.remove(ClientId))),
    },
    Fault {
        id: "client-names-caller",
        requirement: InviteNamesCall,
        text: "The client adds mcptt-calling-user-id itself.",
        quirk: Quirk::Client(|t| {
            let own = t.cx.own_id();
            t.send_with(SipInvite, CallingUserId, own);
        }),
    },
    Fault {
        id: "always-top-priority",
        requirement: NormalCallPlain,
        text: "Every INVITE has the emergency priority.",
        quirk: Quirk::Client(|t| {
            let top = priority(Emergency, t.cx);
            t.rewrite(SipInvite, |ies| ies.put(ResourcePriority, ies.get(ResourcePriority).cloned().or(top.clone())));
        }),
    },
    Fault {
        id: "remote-cancel-ignored",
        requirement: NormalCallPlain,
        text: "Another user's cancel leaves the group in emergency.",
        quirk: Quirk::Client(|t| {
            if t.got(SipReInvite) && t.run().is.in_progress == Basic {
                t.is.in_progress = t.was.in_progress;
            }
        }),
    },
];
