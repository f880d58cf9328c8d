//! A conformance tester for 3GPP mission-critical off-network calls.

mod engine;
mod monitor;
mod random;
mod script;
mod spec;
mod text;
mod time;
mod ue;
mod wire;
