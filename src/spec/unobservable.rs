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
    step(&[Type("2"), Type("3"), Type("4"), Type("5"), Type("7"), Type("8"), Type("9"), Type("10"), Type("11"), PrivateType("2")],
        "Choosing, changing and releasing the ProSe per-packet priority",
        "It is handed to the radio layers, and no IP packet shows it."),
    step(&[Basic("3.1"), Basic("3.2"), Basic("3.3"), Basic("3.4"), Basic("3.5"), Basic("5.1"), Basic("5.3"), Basic("5.9"), Basic("6.1"),
        Private("2.8"), Private("3.2"), Private("4.3"), Private("5"), PrivateType("5"), PrivateType("6"), PrivateType("6A")],
        "Establishing, adjusting and releasing the media session",
        "Playing media happens inside the device. Sending it is covered under floor control."),
    step(&[Basic("3.3"), Basic("3.6"), Broadcast("2"), Alert("3"), Alert("4")],
        "Telling the user of an incoming call, that a peer accepted, or where a user in emergency is",
        "It shows on the device's screen only."),
    step(&[Basic("2.1"), Basic("3.3"), Basic("5.4"), Basic("5.8"), Type("11")],
        "Creating and destroying the call type control machine, and releasing stored values",
        "The next call overwrites them; that nothing carries over is a requirement."),
    step(&[Basic("3.2"), Basic("3.7"), Basic("5.1"), Basic("5.3"), Basic("5.7"), Type("7.2"), Type("8.1"), Type("8.3"), Type("8.4"), Type("8.6")],
        "Stopping a timer whose expiry the next state ignores",
        "A timer left running shows only if the device also acts on it, and that is a requirement."),
    step(&[Common("2")],
        "`a=rtcp` when the media uses another address, and the preferred codec",
        "Both depend on settings inside the device that the device file does not state."),
    step(&[Fixed("10.2.2.1"), Fixed("11.2.2")],
        "The limits on simultaneous group calls and private calls",
        "The sources name the settings, and not what a device does on reaching them."),
    step(&[Private("3.2"), Private("4.3")],
        "Verifying the signature of a MIKEY message, and rejecting a bad one",
        "It shows on the wire, but testing it takes key material. Keys are carried and never verified."),
    step(&[Broadcast("3"), Broadcast("6")],
        "Starting and ending the media of a broadcast when the user accepts or leaves",
        "A receiver sends nothing either way."),
    step(&[Type("8.11")],
        "In mcptt-priority-id, listing the identifier of a PRIORITY ENDED that equals the current one",
        "It would list the running priority as ended, so there is no verdict on it."),
    step(&[Basic("3.1"), Basic("3.2"), Basic("3.3"), Basic("3.4"), Basic("3.5"), Basic("5.3"), Basic("6.1")],
        "In mcvideo, starting transmission control; in mcptt-draft, starting floor control",
        "It shows on the wire, but the sources have neither TS 24.581 nor the draft's floor control."),
    step(&[Basic("3.1"), Broadcast("1")],
        "Starting floor control as the originator of a group call or a broadcast",
        "Its Floor Granted goes to a port that the tester learns of at the same moment. It is checked in private calls."),
    step(&[Basic("3.3")],
        "In mcptt-draft, putting the call start time in GROUP CALL ACCEPT",
        "The draft's table for that message is not in the sources, and the published one has no such IE."),
    step(&[Type("2"), Type("7.1"), PrivateType("2")],
        "Checking the user's right to start a raised call, or to upgrade a group call",
        "The sources do not say what a device does when the check fails."),
    step(&[Private("2.1"), Private("3.1"), Private("4.7")],
        "Choosing the commencement mode from the user profile, and hiding the reason of a REJECT",
        "Both depend on settings that the device file does not state. Cases take both modes as allowed, and accept FAILED."),
    step(&[Alert("1"), Alert("2"), Private("2.1"), PrivateType("5.1")],
        "Filling in the organization name and, where it is allowed, the user's location",
        "The right values are known only inside the device."),
];
