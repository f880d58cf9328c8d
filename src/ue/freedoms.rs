//! Everything that a correct device may do otherwise than the reference UE. No case may fail for it.

use super::group::{GroupCall, Priority, State::*, Tfg, TypeState};
use super::machine::Event;
use super::quirk::{Quirk, Turn};
use crate::random::{Random, Seed};
use crate::spec::{ANSWER_DELAY, Action, Allowance, Counter, Device, Profile, Release, Switch, Timer, tfg2_range};
use crate::text::{Named, Unknown, same_name};
use crate::time::Span;
use crate::wire::media::indicator;
use crate::wire::{CallType, Identifier, Ie, MessageType::*, Reason, Value};

/// A simulated device and the bench around it.
pub struct Setup {
    pub device: Device,
    pub freedoms: Vec<&'static Freedom>,
    pub clock_offset: Span,
    /// The longest that a datagram takes, one way.
    pub link_delay: Span,
    pub reply_delay: Span,
    pub can_reset: bool,
    pub can_configure: bool,
    /// Whether each SIP datagram of the device arrives twice.
    pub duplicates: bool,
}

impl Setup {
    pub fn new(device: Device, freedoms: Vec<&'static Freedom>, seed: Seed) -> Setup {
        let (none, mut random) = (Span::ZERO, Random::new(seed.for_purpose("setup")));
        let mut setup = Setup {
            device,
            freedoms: freedoms.clone(),
            clock_offset: none,
            link_delay: none,
            reply_delay: none,
            can_reset: true,
            can_configure: true,
            duplicates: false,
        };
        for freedom in freedoms {
            if let Effect::Bench(change) = freedom.effect {
                change(&mut setup, &mut random);
            }
        }
        setup
    }
}

#[derive(Clone, Copy)]
pub enum Effect {
    Bench(fn(&mut Setup, &mut Random)),
    Behaviour(Quirk),
}

pub struct Freedom {
    pub id: &'static str,
    pub text: &'static str,
    pub effect: Effect,
}

impl Freedom {
    pub fn all() -> impl Iterator<Item = &'static Freedom> + Clone {
        // The first quirk wraps the others, and the carrier's length must cover what they append.
        BENCH.iter().chain(OTHER_AREAS).chain(GROUP_CALL).chain(super::on_network::freedoms::FREEDOMS)
    }

    pub fn named(typed: &str) -> Result<&'static Freedom, Unknown> {
        let found = Freedom::all().find(|freedom| same_name(freedom.id, typed));
        found.ok_or_else(|| Unknown::new("freedom", typed, Freedom::all().map(|freedom| freedom.id)))
    }

    /// Each freedom with a chance of one in three.
    pub fn pick(seed: Seed) -> Vec<&'static Freedom> {
        let mut random = Random::new(seed.for_purpose("freedoms"));
        Freedom::all().filter(|_| random.below(3) == 0).collect()
    }
}

pub(super) const fn bench(id: &'static str, text: &'static str, change: fn(&mut Setup, &mut Random)) -> Freedom {
    Freedom { id, text, effect: Effect::Bench(change) }
}

const fn group(id: &'static str, text: &'static str, hook: fn(&mut Turn<GroupCall>)) -> Freedom {
    Freedom { id, text, effect: Effect::Behaviour(Quirk::Group(hook)) }
}

static BENCH: &[Freedom] = &[
    bench("link-delay", "Datagrams are delayed, with jitter, up to an allowance of 1 to 40 ms.", |setup, random| {
        let fixed = |millis| Allowance::Fixed(Span::millis(millis));
        let allowance = random.pick(&[fixed(1), fixed(5), fixed(20), Allowance::Ts36508]);
        setup.device.timing.allowance = allowance;
        setup.link_delay = allowance.least().scaled(1, 2);
    }),
    bench("control-delay", "A control reply comes before or after its action takes effect.", |setup, random| {
        setup.device.timing.settle = Span::millis(random.pick(&[5, 50]));
        setup.reply_delay = Span::millis(random.pick(&[0, 10]));
    }),
    bench("clock-offset", "The device's clock is up to 25 s ahead or behind.", |setup, random| {
        setup.clock_offset = random.span(Span::secs(-25), Span::secs(25));
    }),
    bench("no-reset", "The control channel does not support `reset`.", |setup, _| setup.can_reset = false),
    bench("no-configure", "The control channel does not support `configure`.", |setup, _| setup.can_configure = false),
    bench("other-values", "Timers and counters are not at their defaults.", |setup, random| {
        let settings = &mut setup.device.settings;
        for timer in Timer::ALL {
            let Some(value) = settings.timer(*timer) else { continue };
            let value = value.scaled(random.pick(&[50, 100, 130, 200]), 100);
            settings.timers.insert(
                *timer,
                if value > Span::secs(20) && random.coin() { Span::secs(random.pick(&[2, 7])) } else { value },
            );
        }
        settings.counters.extend(Counter::ALL.iter().map(|counter| (*counter, 1 + random.below(6) as u32)));
    }),
    bench("slow-repeats", "The timers that are below a second by default are of seconds.", |setup, random| {
        let (settings, factor) = (&mut setup.device.settings, random.pick(&[30, 60]));
        for timer in Timer::ALL {
            let value = settings.timer(*timer).filter(|value| *value < Span::SECOND);
            settings.timers.extend(value.map(|value| (*timer, value * factor)));
        }
    }),
    bench(
        "slow-operator",
        "A user action takes up to 0.5 or 3 s, as through an adapter or by hand.",
        |setup, random| {
            setup.device.timing.reaction = Span::millis(random.pick(&[500, 3000]));
            setup.reply_delay = setup.device.timing.reaction;
        },
    ),
    bench("user-ack", "The user has to accept each call.", |setup, _| {
        setup.device.settings.switches.insert(Switch::UserAckRequired, true);
    }),
    bench("no-confirm-mode", "A new call does not ask for GROUP CALL ACCEPT.", |setup, _| {
        setup.device.settings.switches.insert(Switch::ConfirmMode, false);
    }),
    bench("other-release", "The device is of any release from 13 to 19, or does not say.", |setup, random| {
        setup.device.release = Some(Release(12 + random.below(8) as u8)).filter(|release| *release >= Release::OLDEST);
    }),
    bench("no-floor-queue", "Floor requests are not queued.", |setup, _| setup.device.floor_queueing = false),
    bench("ipv6", "The bench uses IPv6.", |Setup { device, .. }, _| {
        let address = |first, last| std::net::Ipv6Addr::new(first, 0xdb8, 0, 0, 0, 0, 0, last).into();
        (device.tester, device.address, device.group.address) =
            (address(0x2001, 1), address(0x2001, 2), address(0xff15, 9));
        device.other_groups.iter_mut().for_each(|group| group.address = address(0xff15, 10));
    }),
];

/// The range that a random timer was just drawn from.
fn range_of(timer: Tfg, machine: &GroupCall) -> (Span, Span) {
    match timer {
        Tfg::Tfg2 if !machine.probe_response => tfg2_range(Span::millis(machine.call.refresh_interval.into())),
        _ => (Span::ZERO, ANSWER_DELAY),
    }
}

static GROUP_CALL: &[Freedom] = &[
    // Both ends are one point of the circle on which spread is judged, so this stays uniform there.
    group("timer-extremes", "A random timer that falls near an end of its range is at that very end.", |t| {
        for timer in [Tfg::Tfg2, Tfg::EndedPriority] {
            let (least, most) = range_of(timer, t.run().is);
            let near = (most - least).scaled(1, 50);
            t.retime(timer, |value| {
                if value < least + near {
                    least
                } else if value > most - near {
                    most
                } else {
                    value
                }
            });
        }
    }),
    group("exact-remainder", "TFG6 and the downgrade timers use the clock's fractions of a second.", |t| {
        let utc = t.cx.now + t.cx.clock_offset;
        let counted = [Some(Tfg::Tfg6), t.cx.device.profile.times_priority_from_change().then_some(Tfg::Downgrade)];
        counted.into_iter().flatten().for_each(|timer| t.retime(timer, |value| value - (utc - utc.whole_second())));
    }),
    group("always-confirm-mode", "Every announcement has Confirm mode indication.", |t| {
        t.send_with(Announcement, Ie::ConfirmMode, Value::Present);
    }),
    group("unknown-ies", "Messages end in IEs of each format that the tester does not know.", |t| {
        t.outgoing()
            .iter_mut()
            .for_each(|out| out.edits.push(|octets| octets.extend([0xa5, 0x21, 1, 0x80, 0x7d, 0, 2, 0x81, 0x82])));
    }),
    group(
        "other-sdp",
        "The SDP has no TTL suffix, two codecs, a=fmtp alone, a=rtcp, and the floor section first.",
        |t| {
            if t.run().was.state == S2 && t.expired(Tfg::Tfg1) && t.cx.device.profile != Profile::Mcvideo {
                let (family, address) = (crate::wire::sdp::family(t.is.address), t.is.address);
                t.is.call.sdp = format!(
                    "v=0\r\no=- 3 7 IN IP4 handset.example\r\ns=-\r\nc=IN {family} {address}\r\nb=AS:41\r\nt=0 0\r\n\
                 m=application 5002 udp MCPTT\r\na=fmtp:MCPTT mc_queueing;mc_priority=5\r\n\
                 m=audio 5000 RTP/AVP 99 0\r\ni=speech\r\na=fmtp:99 octet-align=1\r\na=rtcp:5001\r\na=sendrecv\r\n"
                )
                .into();
                let sdp = t.is.call.sdp.clone();
                t.send_with(Announcement, Ie::Sdp, sdp);
            }
        },
    ),
    group("lower-answer-keeps-type", "A prober keeps the type it chose when the answer's is lower.", |t| {
        if t.run().was.state == S2
            && t.is.state == S3
            && t.is.priority.call_type.rank() < t.was.priority.call_type.rank()
        {
            (t.is.priority, t.is.type_state) = (t.was.priority.clone(), TypeState::T0);
            t.is.timers.stop(Tfg::Downgrade);
        }
    }),
    group(
        "rejoin-as-basic",
        "A UE that rejoins takes the call for basic, changed by itself, until it hears otherwise.",
        |t| {
            if t.run().was.state == S6 && t.is.state == S3 {
                let changed_at = crate::wire::WireTime::from_secs(0);
                t.is.adopt(
                    Priority { call_type: CallType::Basic, changed_at, changed_by: t.cx.own_id(), id: None },
                    t.cx,
                );
            }
        },
    ),
    group("lists-every-ending", "A priority is listed as ended also where the text does not say so.", |t| {
        if t.run().was.priority.call_type != CallType::Basic
            && t.is.priority.call_type == CallType::Basic
            && t.is.state == S3
        {
            t.is.ended_priorities.extend(t.was.priority.id);
        }
    }),
    group("peril-end-not-listed", "The user's own end of an imminent peril is not listed as ended.", |t| {
        if t.asked(Action::Downgrade) && t.run().was.priority.call_type == CallType::ImminentPeril {
            t.is.ended_priorities = t.was.ended_priorities.clone();
        }
    }),
    group("same-id-listed", "PRIORITY ENDED with the current identifier lists that as ended.", |t| {
        let id: Option<Identifier> = t.incoming(PriorityEnded).and_then(|ies| ies.identifier(Ie::PriorityId));
        if id == t.run().was.priority.id {
            t.is.ended_priorities.extend(id);
        }
    }),
    group("tfg14-not-restarted", "A second stale announcement leaves a running TFG14 alone.", |t| {
        let running = t.got(Announcement) && t.was.timers.deadline(Tfg::EndedPriority).is_some();
        t.leave_timer_if(running, Tfg::EndedPriority);
    }),
    group("raiser-times-out", "The UE that raises a priority runs the downgrade timer too.", |t| {
        if matches!(t.run().event, Event::User(Action::Upgrade { .. })) && t.is.priority != t.was.priority {
            t.is.start_downgrade_timer(t.cx);
        }
    }),
    group("end-told-by-call-id", "An END is matched to the call by its call identifier, not by its group.", |t| {
        let (group, id) = (t.was.group.clone(), t.was.call.id);
        if let Some(end) = t.received().filter(|m| m.kind.ends().is_some() && m.ies.identifier(Ie::CallId) == Some(id))
        {
            end.ies.set(Ie::GroupId, group);
        }
    }),
    group("draft-peril-raised-again", "In the draft, upgrading an imminent peril to the same is announced.", |t| {
        let again = t.asked(Action::Upgrade { call_type: crate::spec::CallKind::ImminentPeril });
        if again && t.was.type_state == TypeState::T3 && t.cx.device.profile == Profile::McpttDraft {
            t.is.type_state = TypeState::T2;
        }
    }),
    group("mismatch-restarts-tfg2", "Call type control goes first, so an adopted change restarts TFG2.", |t| {
        if t.got(Announcement) && t.run().was.state == S3 && t.is.priority != t.was.priority && !t.is.probe_response {
            t.is.start_periodic_tfg2(t.cx);
        }
    }),
];

const fn quirk(id: &'static str, text: &'static str, quirk: Quirk) -> Freedom {
    Freedom { id, text, effect: Effect::Behaviour(quirk) }
}

#[rustfmt::skip]
static OTHER_AREAS: &[Freedom] = &[
    group("carrier-length", "The MCVideo carrier has a length field.", |t| {
        if t.cx.device.profile == Profile::Mcvideo {
            t.outgoing().iter_mut().for_each(|out| out.edits.push(|octets| {
                let length = (octets.len() - 1) as u16;
                octets.splice(1..1, length.to_be_bytes());
            }));
        }
    }),
    group("draft-end-names-originator", "The draft's END has the originator as its sending user.", |t| {
        let originator = t.run().is.call.originator.clone();
        [EmergencyEnd, ImminentPerilEnd].into_iter().for_each(|end| t.send_with(end, Ie::SendingUser, originator.clone()));
    }),
    quirk("reason-masked", "Every REJECT says FAILED.", Quirk::Private(|t| t.send_with(PrivateReject, Ie::Reason, Reason::Failed))),
    quirk("one-more-copy", "ACCEPT and RELEASE are sent once more at their limit.", Quirk::Private(|t| {
        if t.expired(Timer::Tfp3) {
            t.count_off(Counter::Cfp3, 1);
        } else if t.expired(Timer::Tfp4) {
            t.count_off(Counter::Cfp4, 1);
        }
    })),
    quirk("accept-acked-again", "A repeated ACCEPT in an ordinary call is acknowledged again.", Quirk::Private(|t| {
        if t.got(PrivateAccept) && t.was.type_state == super::private::TypeState::Q1 {
            t.is.send(PrivateAcceptAck, t.cx);
        }
    })),
    quirk("caller-waits-tfp2", "A manual caller waits for TFP2, as in early releases.", Quirk::Private(|t| {
        let tfp2 = t.cx.value(Timer::Tfp2).unwrap_or_default();
        t.retime(Timer::Tfp9, |_| tfp2);
    })),
    quirk("keys-and-location", "An offer has a MIKEY message, and an emergency request the user's location.", Quirk::Private(|t| {
        t.rewrite(PrivateSetupRequest, |ies| {
            let sdp = ies.text(Ie::Sdp).map(|sdp| sdp.lossy().replacen("m=audio", "a=key-mgmt:mikey AQAFgM0XflABAAAA\r\nm=audio", 1));
            ies.put(Ie::Sdp, sdp.map(|sdp| sdp.as_str().into()));
            ies.put(Ie::Location, (ies.call_type() == Some(CallType::EmergencyPrivate)).then(|| Value::Octets("here".into())));
        });
    })),
    quirk("alert-has-location", "Each alert has a newer location, and no organization name.", Quirk::Alert(|t| {
        let location = Value::Octets(t.cx.now.to_string().into());
        t.send_with(Alert, Ie::Location, location);
        t.send_with(Alert, Ie::Organization, "");
    })),
    quirk("sparse-floor-fields", "Floor messages leave out the priority, and the indicator in a normal call.", Quirk::Floor(|t| {
        for ies in t.outgoing().iter_mut().map(|out| &mut out.message.ies) {
            ies.remove(Ie::FloorPriority);
            ies.put(Ie::FloorIndicator, ies.number(Ie::FloorIndicator).filter(|bits| *bits != indicator::NORMAL).map(Into::into));
        }
    })),
    quirk("originator-does-not-talk", "An originator whose button is not pressed lets go of the floor at once.", Quirk::Floor(|t| {
        if matches!(t.event, Event::Call(_)) {
            t.run().also(Event::User(Action::PttRelease));
        }
    })),
];
