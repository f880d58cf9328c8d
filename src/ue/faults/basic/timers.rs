//! Faults in the timer calculations, and probing.

use super::*;

pub static FAULTS: &[Fault] = &[
    Fault {
        id: "tfg2-long",
        requirement: Tfg2Range,
        text: "The periodic TFG2 is 20 % too long.",
        quirk: Quirk::Group(|t| retime_tfg2(t, false, |value, _| value.scaled(6, 5))),
    },
    Fault {
        id: "tfg2-short",
        requirement: Tfg2Range,
        text: "The periodic TFG2 is 20 % too short.",
        quirk: Quirk::Group(|t| retime_tfg2(t, false, |value, _| value.scaled(4, 5))),
    },
    Fault {
        id: "tfg2-wide",
        requirement: Tfg2Range,
        text: "The periodic TFG2 has twice its range.",
        quirk: Quirk::Group(|t| retime_tfg2(t, false, |value, refresh| value * 2 - refresh)),
    },
    Fault {
        id: "tfg2-constant",
        requirement: Tfg2Uniform,
        text: "The periodic TFG2 is the refresh interval itself.",
        quirk: Quirk::Group(|t| retime_tfg2(t, false, |_, refresh| refresh)),
    },
    Fault {
        id: "tfg2-narrow",
        requirement: Tfg2Uniform,
        text: "The periodic TFG2 has half its range.",
        quirk: Quirk::Group(|t| {
            retime_tfg2(t, false, |value, refresh| (value + refresh).scaled(1, 2));
        }),
    },
    Fault {
        id: "probe-answer-late",
        requirement: ProbeAnswerDelay,
        text: "After a probe, TFG2 is drawn from 0 to 1/6 s.",
        quirk: Quirk::Group(|t| retime_tfg2(t, true, |value, _| value * 2)),
    },
    Fault {
        id: "probe-answer-at-once",
        requirement: ProbeAnswerUniform,
        text: "A probe is answered with no delay.",
        quirk: Quirk::Group(|t| retime_tfg2(t, true, |_, _| Span::ZERO)),
    },
    Fault {
        id: "tfg6-whole-on-join",
        requirement: Tfg6Remainder,
        text: "A late joiner gets the whole of MaxDuration.",
        quirk: Quirk::Group(|t| whole_max_duration(t, S1)),
    },
    Fault {
        id: "tfg6-whole-on-answer",
        requirement: Tfg6Remainder,
        text: "A prober that joins gets the whole of MaxDuration.",
        quirk: Quirk::Group(|t| whole_max_duration(t, S2)),
    },
    Fault {
        id: "tfg6-whole-on-accept",
        requirement: Tfg6Remainder,
        text: "A user who accepts gets the whole of MaxDuration.",
        quirk: Quirk::Group(|t| whole_max_duration(t, S4)),
    },
    Fault {
        id: "tfg6-whole-on-rejoin",
        requirement: Tfg6Remainder,
        text: "A user who rejoins gets the whole of MaxDuration.",
        quirk: Quirk::Group(|t| whole_max_duration(t, S6)),
    },
    Fault {
        id: "max-duration-short",
        requirement: Tfg6Remainder,
        text: "MaxDuration is taken 20 % too short.",
        quirk: Quirk::Group(|t| {
            let lost = t.cx.value(Timer::MaxDuration).unwrap_or_default().scaled(1, 5);
            t.retime(Tfg6, |value| value - lost);
        }),
    },
    // Probing.
    Fault {
        id: "no-probe",
        requirement: ProbeSent,
        text: "A call starts without probes.",
        quirk: Quirk::Group(|t| t.withhold(Probe)),
    },
    Fault {
        id: "probe-names-user",
        requirement: ProbeSent,
        text: "The probe has the user's ID for the group's.",
        quirk: Quirk::Group(|t| {
            let own = t.cx.own_id();
            t.send_with(Probe, Ie::GroupId, own);
        }),
    },
    Fault {
        id: "probe-once",
        requirement: ProbeRepeated,
        text: "The probe is not repeated.",
        quirk: Quirk::Group(|t| t.skip_if(t.expired(Tfg3))),
    },
    Fault {
        id: "tfg3-long",
        requirement: ProbeRepeated,
        text: "TFG3 is 20 % too long.",
        quirk: Quirk::Group(|t| t.scale(Tfg3, 120)),
    },
    Fault {
        id: "probe-unanswered",
        requirement: ProbeAnswered,
        text: "Probes are not answered.",
        quirk: Quirk::Group(|t| t.skip_if(t.got(Probe))),
    },
    Fault {
        id: "probe-restarts-answer",
        requirement: ProbeAnsweredOnce,
        text: "Each probe draws the answer's delay afresh.",
        quirk: Quirk::Group(|t| {
            t.is.probe_response &= !t.got(Probe);
        }),
    },
];
