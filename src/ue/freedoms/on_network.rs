//! What a correct client or server may do otherwise than the reference ones.

use super::{Effect::*, Freedom, Setup};
use crate::spec::{Action, CallKind::*, OnNetwork};
use crate::ue::machine::Event;
use crate::ue::on_network::Server;
use crate::ue::on_network::client::{State, priority};
use crate::ue::on_network::edits::replace;
use crate::ue::on_network::server::Bearer;
use crate::ue::quirk::Quirk;
use crate::wire::on_network::{Arp, ResourcePriority, Tmgi};
use crate::wire::{Ie, Message, MessageType::*, Signalling, Text, Transport, Value};

fn settings_of(setup: &mut Setup) -> Option<&mut OnNetwork> {
    match setup.device.codec().signalling() {
        Signalling::OffNetwork => None,
        Signalling::OnNetwork => Some(&mut setup.device.on_network),
    }
}

pub static FREEDOMS: &[Freedom] = &[
    Freedom {
        id: "sip-over-tcp",
        text: "The client uses TCP.",
        effect: Bench(|setup, _| setup.device.on_network.transport = Transport::Tcp),
    },
    Freedom {
        id: "sip-twice",
        text: "The network delivers each of the client's UDP datagrams twice.",
        effect: Bench(|setup, _| setup.duplicates = true),
    },
    Freedom {
        id: "other-levels",
        text: "The Resource-Priority values are others, and may be equal.",
        effect: Bench(|setup, random| {
            let (levels, namespace) =
                (random.pick(&[[0, 10, 15], [3, 3, 3], [1, 12, 12]]), random.pick(&["mcpttp", "mcpttq"]));
            for (kind, level) in [Basic, ImminentPeril, Emergency].into_iter().zip(levels) {
                let value = format!("{namespace}.{level}").parse::<ResourcePriority>();
                setup.device.on_network.priorities.entry(kind).and_modify(|old| *old = value.unwrap_or(*old));
            }
        }),
    },
    Freedom {
        id: "arps-configured",
        text: "The device file gives the ARPs, and those of the two raised types may be equal.",
        effect: Bench(|setup, random| {
            let emergency = random.pick(&[Arp::new(1, 0, 1), Arp::new(6, 1, 1)]);
            let arps = [(Basic, Arp::new(12, 0, 0)), (ImminentPeril, Arp::new(6, 1, 1)), (Emergency, emergency)];
            if let Some(settings) = settings_of(setup) {
                settings.arps.extend(arps);
            }
        }),
    },
    Freedom {
        id: "tmgi-configured",
        text: "The server has a TMGI of its own, which the device file gives.",
        effect: Bench(|setup, _| {
            if let Some(settings) = settings_of(setup) {
                settings.tmgi = Some(Tmgi([0xab, 0xcd, 0xef, 0x00, 0xf1, 0x10]));
            }
        }),
    },
    Freedom {
        id: "compact-fields",
        text: "Header fields have their short names, and one is folded.",
        effect: Behaviour(Quirk::Client(|t| {
            t.edit_invites(|octets| {
                replace(
                    octets,
                    &[
                        ("\nVia:", "\nv:"),
                        ("\nFrom:", "\nf:"),
                        ("\nTo:", "\nt :"),
                        ("\nCall-ID:", "\ni:"),
                        ("\nContact:", "\nm:"),
                        ("\nAccept-Contact:", "\na:"),
                        ("\nContent-Length:", "\nl:"),
                        (";+g.3gpp.icsi", "\r\n ;+g.3gpp.icsi"),
                    ],
                )
            })
        })),
    },
    Freedom {
        id: "tags-in-one-value",
        text: "Accept-Contact has both tags in one value, and the ICSI has plain colons.",
        effect: Behaviour(Quirk::Client(|t| {
            t.edit_invites(|octets| replace(octets, &[(";require;explicit\r\nAccept-Contact: *", ""), ("%3A", ":")]));
        })),
    },
    Freedom {
        id: "more-priorities",
        text: "Resource-Priority is in capitals, beside a foreign namespace.",
        effect: Behaviour(Quirk::Client(|t| {
            [SipInvite, SipReInvite].into_iter().for_each(|kind| t.send_with(kind, Ie::ForeignPriority, "wps.3"));
            t.edit_invites(|octets| replace(octets, &[(", mcpttp.", "\r\nresource-priority: MCPTTP.")]));
        })),
    },
    Freedom {
        id: "other-xml",
        text: "The mcpttinfo has digits for booleans, comments, and elements of a later release.",
        effect: Behaviour(Quirk::Client(|t| {
            t.edit_invites(|octets| {
                replace(
                    octets,
                    &[
                        (">true<", "> 1 <"),
                        (">false<", ">0<"),
                        (
                            "</mcptt-Params>",
                            "<!-- <a> --><v:alert-ind xmlns:v=\"urn:v\">x</v:alert-ind>\
                             <anyExt><later>1</later></anyExt></mcptt-Params>",
                        ),
                    ],
                )
            })
        })),
    },
    Freedom {
        id: "other-multipart",
        text: "The boundary is quoted, and the parts have more fields.",
        effect: Behaviour(Quirk::Client(|t| {
            t.edit_invites(|octets| {
                replace(
                    octets,
                    &[
                        (";boundary=mcxtest-boundary", "; Boundary=\"mcxtest-boundary\""),
                        ("info+xml\r\n", "info+xml; charset=utf-8\r\nContent-ID: <a@b>\r\n"),
                    ],
                )
            })
        })),
    },
    Freedom {
        id: "normal-priority-stated",
        text: "A normal call states the normal Resource-Priority.",
        effect: Behaviour(Quirk::Client(|t| {
            let normal = priority(Basic, t.cx);
            t.rewrite(SipInvite, |ies| {
                ies.put(Ie::ResourcePriority, ies.get(Ie::ResourcePriority).cloned().or(normal.clone()))
            });
        })),
    },
    Freedom {
        id: "always-alerts",
        text: "Every emergency comes with an alert, and every cancel of one's own cancels it.",
        effect: Behaviour(Quirk::Client(|t| match t.event.clone() {
            Event::User(Action::StartGroupCall { group, call_type: Emergency }) => {
                t.event = Event::User(Action::StartWithAlert { group })
            }
            Event::User(Action::Upgrade { call_type: Emergency }) => t.event = Event::User(Action::UpgradeWithAlert),
            Event::User(Action::Downgrade) if t.was.is_in_emergency => {
                t.event = Event::User(Action::DowngradeWithAlert)
            }
            _ => {}
        })),
    },
    Freedom {
        id: "other-requests",
        text: "The client publishes, subscribes, reports and pings whenever its user acts.",
        effect: Behaviour(Quirk::Client(|t| {
            if matches!(t.event, Event::User(_)) {
                [SipPublish, SipSubscribe, SipMessage, SipOptions, KeepAlive]
                    .into_iter()
                    .for_each(|kind| t.cx.say(Message::new(kind)));
            }
        })),
    },
    Freedom {
        id: "refreshes-session",
        text: "A new call is refreshed at once, by re-INVITE and by UPDATE.",
        effect: Behaviour(Quirk::Client(|t| {
            if matches!(t.was.state, State::Calling(_)) && t.run().is.state == State::InCall {
                t.cx.say(Message::new(SipUpdate));
                t.cx.say(t.is.offering(SipReInvite));
            }
        })),
    },
    Freedom {
        id: "refresh-repeats-body",
        text: "A new imminent peril call is refreshed at once, with its indicator.",
        effect: Behaviour(Quirk::Client(|t| {
            if t.was.state == State::Calling(ImminentPeril)
                && t.run().is.state == State::InCall
                && t.is.in_progress == ImminentPeril
            {
                let refresh = t.is.asking(SipReInvite, ImminentPeril, false, t.cx);
                t.cx.say(refresh);
            }
        })),
    },
    Freedom {
        id: "says-trying",
        text: "The server's re-INVITE gets 100 before its 200.",
        effect: Behaviour(Quirk::Client(|t| {
            if t.got(SipReInvite) {
                t.cx.say(Message::new(SipResponse).with(Ie::Method, SipInvite.method()).with(Ie::Status, 100));
            }
        })),
    },
    Freedom {
        id: "bearer-kept",
        text: "The bearer is activated on connecting, and outlasts the call.",
        effect: Behaviour(Quirk::Server(|t| {
            if t.got(Cea) {
                t.is.call = Some(Basic);
            } else if t.asked(Action::Release) || t.asked(Action::Reset) {
                t.event = Event::User(Action::Downgrade);
            }
        })),
    },
    Freedom {
        id: "other-bearer",
        text: "Another bearer is active, and is modified too.",
        effect: Behaviour(Quirk::Server(|t| {
            if t.got(Cea) && t.cx.device.on_network.tmgi.is_some() {
                t.run();
                let other = t.is.clone().activation(Arp::new(14, 1, 0), t.cx);
                t.cx.say(other.with(Ie::SessionId, "other").with(Ie::Tmgi, Tmgi([9; 6])));
            } else if matches!(t.event, Event::User(Action::Upgrade { .. })) && t.cx.device.on_network.tmgi.is_some() {
                let other = t.is.request(GarModify, t.cx).with(Ie::Tmgi, Tmgi([9; 6]));
                t.cx.say(other.with(Ie::Arp, Arp::new(15, 1, 0)));
            }
        })),
    },
    Freedom {
        id: "arp-alone",
        text: "A modify has nothing in QoS-Information but the ARP.",
        effect: Behaviour(Quirk::Server(|t| {
            t.rewrite(GarModify, |ies| {
                [Ie::Qci, Ie::MaxBitrate, Ie::GuaranteedBitrate].into_iter().for_each(|ie| ies.remove(ie))
            });
        })),
    },
    Freedom {
        id: "other-modifies",
        text: "Before each change the server sends a DWR, a heartbeat, and a modify of the area alone.",
        effect: Behaviour(Quirk::Server(|t| {
            if matches!(t.event, Event::User(Action::Upgrade { .. } | Action::Downgrade))
                && matches!(t.was.bearer, Bearer::Active(..))
            {
                let area =
                    t.is.request(GarModify, t.cx).with(Ie::ServiceArea, Value::Octets(Text([0, 0, 2][..].into())));
                [Server::message(Dwr, t.cx), t.is.request(Gar, t.cx), area]
                    .into_iter()
                    .for_each(|message| t.cx.say(message));
            }
        })),
    },
    Freedom {
        id: "restored-in-two-steps",
        text: "After an emergency the flags change back first, and then the level.",
        effect: Behaviour(Quirk::Server(|t| {
            if t.asked(Action::Downgrade) && t.was.call == Some(Emergency) {
                let level = Server::arp_for(Emergency, t.cx).priority_level;
                t.is.modify(Arp { priority_level: level, ..Server::arp_for(Basic, t.cx) }, t.cx);
            }
        })),
    },
    Freedom {
        id: "raised-in-two-steps",
        text: "For an emergency the level changes first, and then the flags.",
        effect: Behaviour(Quirk::Server(|t| {
            if t.asked(Action::Upgrade { call_type: Emergency }) && t.was.call == Some(Basic) {
                let level = Server::arp_for(Emergency, t.cx).priority_level;
                t.is.modify(Arp { priority_level: level, ..Server::arp_for(Basic, t.cx) }, t.cx);
            }
        })),
    },
];
