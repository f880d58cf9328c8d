//! The steps of the procedures that no requirement stands for, and why.

use super::requirement::Clause::{self, *};

pub struct Unobservable {
    pub clauses: &'static [Clause],
    pub what: &'static str,
    pub why: &'static str,
}

const fn step(clauses: &'static [Clause], what: &'static str, why: &'static str) -> Unobservable {
    Unobservable { clauses, what, why }
}

#[rustfmt::skip]
pub static UNOBSERVABLE: &[Unobservable] = &[
    step(&[Type("2"), Type("3"), Type("4"), Type("5"), Type("7"), Type("8"), Type("9"), Type("10"), Type("11")],
        "Choosing, changing and releasing the ProSe per-packet priority",
        "It is handed to the radio layers, and no IP packet shows it."),
    step(&[Basic("3.1"), Basic("3.2"), Basic("3.3"), Basic("3.4"), Basic("3.5"), Basic("5.1"), Basic("5.3"), Basic("5.9"), Basic("6.1")],
        "Establishing, adjusting and releasing the media session",
        "Playing media happens inside the device. Sending it is covered under floor control."),
    step(&[Basic("3.3"), Basic("3.6")],
        "Telling the user of an incoming call, or that a peer accepted",
        "It shows on the device's screen only."),
    step(&[Basic("2.1"), Basic("3.3"), Basic("5.4"), Basic("5.8"), Type("11")],
        "Creating and destroying the call type control machine, and releasing stored values",
        "The next call overwrites them; that nothing carries over is a requirement."),
    step(&[Basic("3.2"), Basic("3.7"), Basic("5.1"), Basic("5.3"), Basic("5.7"), Type("8.1"), Type("8.3"), Type("8.4"), Type("8.6")],
        "Stopping a timer whose expiry the next state ignores",
        "A timer left running shows only if the device also acts on it, and that is a requirement."),
    step(&[Common("2")],
        "`a=rtcp` when the media uses another address, and the preferred codec",
        "Both depend on settings inside the device that the device file does not state."),
    step(&[Fixed("10.2.2.1")],
        "The limit on simultaneous group calls",
        "The sources name the setting, and not what a device does on reaching it."),
    step(&[Private("3.2"), Private("4.3")],
        "Verifying the signature of a MIKEY message, and rejecting a bad one",
        "It shows on the wire, but testing it takes key material. Keys are carried and never verified."),
    step(&[Broadcast("3"), Broadcast("6")],
        "Starting and ending the media of a broadcast when the user accepts or leaves",
        "A receiver sends nothing either way."),
    step(&[Type("8.11")],
        "In mcptt-priority-id, listing the identifier of a PRIORITY ENDED that equals the current one",
        "It would list the running priority as ended, so there is no verdict on it."),
];
