//! The lockstep protocol as lines of JSON, for both of its ends.

use super::{Action, Answer, Driven, InProcess, Outgoing, Reply, Request, Stack};
use crate::random::Seed;
use crate::time::{Instant, Span};
use crate::wire::{Datagram, Transport};
use serde::{Deserialize, Serialize};
use std::io::{self, BufRead, Read, Write};
use std::net::SocketAddr;

/// A longer line is neither a request nor a reply. It holds several of the largest datagrams.
pub const LONGEST_LINE: usize = 1 << 20;

/// The fields that a request has besides those of a user's action.
#[derive(Default, Serialize, Deserialize)]
struct RequestLine {
    action: String,
    now_us: i64,
    #[serde(skip_serializing_if = "Option::is_none")]
    seed: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    case: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    source: Option<SocketAddr>,
    #[serde(skip_serializing_if = "Option::is_none")]
    destination: Option<SocketAddr>,
    #[serde(skip_serializing_if = "Option::is_none")]
    data: Option<String>,
}

#[derive(Serialize)]
struct ActionLine<'a> {
    #[serde(flatten)]
    action: &'a Action,
    now_us: i64,
}

#[derive(Serialize, Deserialize)]
struct AnswerLine {
    #[serde(flatten)]
    reply: Reply,
    #[serde(skip_serializing_if = "Option::is_none")]
    sent: Option<Vec<SentLine>>,
    /// Some languages write every number with a fraction.
    #[serde(skip_serializing_if = "Option::is_none")]
    wake_us: Option<serde_json::Number>,
}

#[derive(Serialize, Deserialize)]
struct SentLine {
    destination: SocketAddr,
    #[serde(skip_serializing_if = "Option::is_none")]
    source_port: Option<u16>,
    #[serde(skip_serializing_if = "Option::is_none")]
    ttl: Option<u8>,
    data: String,
}

/// Rounded up, so that a timer is due when its device is woken.
fn micros(time: Instant) -> i64 {
    (time + Span::nanos(999)).since_epoch().as_nanos() / 1000
}

fn octets(data: &str) -> Result<Vec<u8>, String> {
    hex::decode(data).map_err(|error| format!("`data` is not hexadecimal: {error}"))
}

impl Request<'_> {
    pub(super) fn name(self) -> String {
        match self {
            Request::Reset { .. } => "reset".to_owned(),
            Request::Act(action) => action.to_string(),
            Request::Deliver(_) => "deliver".to_owned(),
            Request::Wake => "wake".to_owned(),
        }
    }

    pub(super) fn line(self, now: Instant) -> serde_json::Result<String> {
        let plain = || RequestLine { action: self.name(), now_us: micros(now), ..RequestLine::default() };
        let line = match self {
            Request::Act(action) => return serde_json::to_string(&ActionLine { action, now_us: micros(now) }),
            Request::Reset { seed, case } => {
                RequestLine { seed: Some(seed.0), case: case.map(str::to_owned), ..plain() }
            }
            Request::Deliver(datagram) => RequestLine {
                source: Some(datagram.source),
                destination: Some(datagram.destination),
                data: Some(hex::encode(&datagram.payload)),
                ..plain()
            },
            Request::Wake => plain(),
        };
        serde_json::to_string(&line)
    }
}

impl Answer {
    pub(super) fn parse(line: &str) -> Result<Answer, String> {
        let AnswerLine { reply, sent, wake_us } = serde_json::from_str(line).map_err(|error| error.to_string())?;
        let sent = sent.into_iter().flatten().map(|SentLine { destination, source_port, ttl, data }| {
            Ok(Outgoing { source_port, ttl, ..Outgoing::new(destination, octets(&data)?) })
        });
        let wake = wake_us.and_then(|number| number.as_f64()).map(|micros| Span::micros(micros.ceil() as i64));
        Ok(Answer { reply, sent: sent.collect::<Result<_, String>>()?, wake: wake.map(Instant::after_epoch) })
    }

    fn line(self) -> serde_json::Result<String> {
        let sent = self.sent.into_iter().map(|Outgoing { destination, source_port, ttl, payload, .. }| SentLine {
            destination,
            source_port,
            ttl,
            data: hex::encode(payload),
        });
        let (sent, wake_us) = (sent.collect::<Vec<_>>(), self.wake.map(|wake| micros(wake).into()));
        serde_json::to_string(&AnswerLine { reply: self.reply, sent: (!sent.is_empty()).then_some(sent), wake_us })
    }
}

/// Answers requests for a stack until the input ends. `seed` serves a reset that has none.
pub fn serve(stack: impl Stack, seed: Seed, mut input: impl BufRead, mut output: impl Write) -> io::Result<()> {
    let (mut device, mut line, mut wake) = (InProcess::trusted(stack), Vec::new(), None);
    loop {
        line.clear();
        match input.by_ref().take(LONGEST_LINE as u64).read_until(b'\n', &mut line)? {
            0 => return Ok(()),
            LONGEST_LINE => return Err(io::Error::other(format!("a request is over {LONGEST_LINE} octets long"))),
            _ if line.trim_ascii().is_empty() => continue,
            _ => {}
        }
        let answer = answer(&mut device, seed, &line).unwrap_or_else(|why| Answer {
            reply: Reply::Failed(format!("bad request: {why}")),
            sent: Vec::new(),
            wake,
        });
        wake = answer.wake;
        output.write_all((answer.line()? + "\n").as_bytes())?;
        output.flush()?;
    }
}

/// `configure` would take the time for a setting.
fn action_in(line: &[u8]) -> serde_json::Result<Action> {
    let mut fields: serde_json::Map<String, serde_json::Value> = serde_json::from_slice(line)?;
    fields.remove("now_us");
    serde_json::from_value(fields.into())
}

fn answer(device: &mut impl Driven, seed: Seed, line: &[u8]) -> Result<Answer, String> {
    let request: RequestLine = serde_json::from_slice(line).map_err(|error| error.to_string())?;
    let now = Instant::after_epoch(Span::micros(request.now_us));
    let mut step = |request: Request| device.step(now, request).map_err(|_| "the device is gone".to_owned());
    match (&*request.action, request.source, request.destination, request.data) {
        ("reset", ..) => step(Request::Reset { seed: request.seed.map_or(seed, Seed), case: request.case.as_deref() }),
        ("wake", ..) => step(Request::Wake),
        ("deliver", Some(source), Some(destination), Some(data)) => {
            let (payload, transport) = (octets(&data)?.into(), Transport::Udp);
            step(Request::Deliver(&Datagram { time: now, source, destination, ttl: None, payload, transport }))
        }
        ("deliver", ..) => Err("`deliver` needs `source`, `destination` and `data`".to_owned()),
        _ => match action_in(line) {
            Ok(action) => step(Request::Act(&action)),
            // The timers run all the same.
            Err(error) if error.to_string().starts_with("unknown variant") => {
                Ok(Answer { reply: Reply::Unsupported, ..step(Request::Wake)? })
            }
            Err(error) => Err(error.to_string()),
        },
    }
}
