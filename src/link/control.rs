//! The tester's end of the control channel: over TCP, to a program, or to an operator.

use super::operator::instruction;
use crate::engine::BenchError;
use crate::spec::{Action, Control, Reply};
use crate::text::{inert, shortened};
use crate::time::{Instant, Span};
use std::io::{BufRead, BufReader, IsTerminal, Read, Write};
use std::net::{Shutdown, SocketAddr, TcpStream};
use std::process::{Child, Command, Stdio};
use std::sync::{LazyLock, Mutex};
use std::task::{Context, Poll};
use tokio::sync::mpsc;

const CONNECT_TIMEOUT: Span = Span::secs(3);
/// A longer line is no reply.
pub const LONGEST_LINE: usize = 1 << 16;

/// A line and when it came, or why there will be no more.
type Line = Result<(Instant, String), String>;

/// Standard input can have only one reader, however often the channel is opened.
static OPERATOR: LazyLock<Mutex<mpsc::Receiver<Line>>> = LazyLock::new(|| Mutex::new(read_lines(std::io::stdin())));

/// Reads on a thread of its own, which stamps each line as it comes.
fn read_lines(source: impl Read + Send + 'static) -> mpsc::Receiver<Line> {
    let (sender, receiver) = mpsc::channel(64);
    std::thread::spawn(move || {
        let mut source = BufReader::new(source);
        loop {
            let mut octets = Vec::new();
            let line = match source.by_ref().take(LONGEST_LINE as u64).read_until(b'\n', &mut octets) {
                Ok(0) => Err("it closed".to_owned()),
                Ok(LONGEST_LINE) => Err(format!("it sent a line of over {LONGEST_LINE} octets")),
                Ok(_) => Ok((Instant::system(), String::from_utf8_lossy(&octets).trim().to_owned())),
                Err(error) => Err(error.to_string()),
            };
            let is_last = line.is_err();
            if sender.blocking_send(line).is_err() || is_last {
                break;
            }
        }
    });
    receiver
}

/// Prompts the operator and waits for a line; `None` once standard input has closed.
pub fn ask_operator(prompt: &str) -> Option<String> {
    let (prompted, mut lines) = (Instant::system(), OPERATOR.lock().ok()?);
    let _ = writeln!(std::io::stderr(), ">>> {prompt}");
    std::iter::from_fn(|| lines.blocking_recv()?.ok()).find(|(time, _)| !is_stray(*time, prompted)).map(|line| line.1)
}

/// A stray Enter would vouch for something that nobody has done. A script may answer ahead.
fn is_stray(typed: Instant, prompted: Instant) -> bool {
    typed < prompted && std::io::stdin().is_terminal()
}

/// What a line from the device means.
pub enum Said {
    /// A blank line, or an event that needs nothing done.
    Nothing,
    Reply(Reply),
    Crashed(String),
}

impl Said {
    pub fn in_line(line: &str) -> Result<Said, String> {
        if line.is_empty() {
            return Ok(Said::Nothing);
        }
        let garbled = |_| format!("`{}` is neither a reply nor an event", inert(&shortened(line, 100)));
        let json: serde_json::Value = serde_json::from_str(line.trim_start_matches('\u{feff}')).map_err(garbled)?;
        match json.get("event").filter(|_| json.get("ok").is_none()) {
            Some(event) if event == "crashed" => {
                let detail = json["detail"].as_str().unwrap_or("no detail was given");
                Ok(Said::Crashed(inert(&shortened(detail.trim(), 1000)).into_owned()))
            }
            Some(_) => Ok(Said::Nothing),
            None => serde_json::from_value(json).map(Said::Reply).map_err(garbled),
        }
    }
}

/// Connects to a control port, which may take `patience` to open.
pub fn connect(address: SocketAddr, patience: Span) -> Result<TcpStream, BenchError> {
    let began = std::time::Instant::now();
    let attempt = || {
        let stream = TcpStream::connect_timeout(&address, CONNECT_TIMEOUT.to_std())?;
        // Trying a closed local port over and over can end in a socket that is connected to itself.
        if stream.local_addr()? == address {
            return Err(std::io::ErrorKind::ConnectionRefused.into());
        }
        stream.set_nodelay(true).and(stream.set_write_timeout(Some(CONNECT_TIMEOUT.to_std()))).map(|()| stream)
    };
    loop {
        match attempt() {
            Ok(stream) => return Ok(stream),
            Err(_) if began.elapsed() < patience.to_std() => {
                std::thread::sleep(Span::millis(20).to_std());
            }
            Err(error) => {
                return Err(BenchError(format!(
                    "cannot connect to the device's control port {address}: {error}. Check that\n  \
                     - the device or its adapter is running\n  \
                     - `control.tcp` in the device file is the address and port it listens on"
                )));
            }
        }
    }
}

#[derive(serde::Serialize)]
struct RequestLine<'a> {
    #[serde(flatten)]
    action: &'a Action,
    #[serde(skip_serializing_if = "Option::is_none")]
    case: Option<&'a str>,
}

enum Peer {
    Tcp(TcpStream, mpsc::Receiver<Line>),
    Program(Child, mpsc::Receiver<Line>),
    /// With the time of the last prompt.
    Operator(Instant),
}

pub struct Channel {
    peer: Peer,
    /// The channel in words, for error messages.
    name: String,
    /// The process that was found at the other end of a connection.
    found: Option<u32>,
    searches: u8,
}

impl Channel {
    fn new(peer: Peer, name: String) -> Channel {
        Channel { peer, name, found: None, searches: 0 }
    }

    pub fn open(control: Option<&Control>) -> Result<Channel, BenchError> {
        match control {
            None => Err(BenchError(
                "the device file has no `control`; write `control: manual`, or name a TCP port or a command".to_owned(),
            )),
            Some(Control::Manual) => {
                // Lines are stamped from now on, so that one typed before the first prompt is known as such.
                LazyLock::force(&OPERATOR);
                Ok(Channel::new(Peer::Operator(Instant::EPOCH), "the operator's input".to_owned()))
            }
            Some(Control::Tcp(address)) => {
                let stream = connect(*address, Span::ZERO)?;
                let writer = stream.try_clone().map_err(|error| BenchError(error.to_string()))?;
                let peer = Peer::Tcp(writer, read_lines(stream));
                Ok(Channel::new(peer, format!("the control port {address}")))
            }
            Some(Control::Command(words)) => {
                let name = format!("the control command `{}`", inert(&words.join(" ")));
                let failed = |error: &dyn std::fmt::Display| BenchError(format!("cannot start {name}: {error}"));
                let (program, arguments) = words.split_first().ok_or_else(|| failed(&"it is empty"))?;
                let child = Command::new(program).args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn();
                let mut child = child.map_err(|error| failed(&error))?;
                let output = child.stdout.take().ok_or_else(|| failed(&"it has no output"))?;
                Ok(Channel::new(Peer::Program(child, read_lines(output)), name))
            }
        }
    }

    /// The process at the other end, if it is on this host. One that we did not start takes a search.
    pub fn process(&mut self, may_search: bool) -> Option<u32> {
        match &self.peer {
            Peer::Program(child, _) => return Some(child.id()),
            // The first search can come before the other end has accepted the connection.
            Peer::Tcp(stream, _) if may_search && self.found.is_none() && self.searches < 2 => {
                self.searches += 1;
                self.found = super::starvation::process_at(stream.local_addr().ok()?, stream.peer_addr().ok()?);
            }
            _ => {}
        }
        self.found
    }

    pub fn broken(&self, why: impl std::fmt::Display) -> BenchError {
        BenchError(format!("{} failed: {why}", self.name))
    }

    /// Passes an action on. The reply is given at once if it is known without asking.
    pub fn request(
        &mut self,
        action: &Action,
        case: Option<&str>,
        is_in_case: bool,
    ) -> Result<Option<Reply>, BenchError> {
        let request = RequestLine { action, case: case.filter(|_| *action == Action::Reset) };
        let line = serde_json::to_string(&request).map_err(|error| self.broken(error))? + "\n";
        let written = match &mut self.peer {
            Peer::Tcp(stream, _) => stream.write_all(line.as_bytes()),
            Peer::Program(child, _) => child.stdin.as_mut().map_or(Ok(()), |input| input.write_all(line.as_bytes())),
            Peer::Operator(prompted) => {
                let Some(words) = instruction(action, is_in_case) else { return Ok(Some(Reply::Unsupported)) };
                *prompted = Instant::system();
                writeln!(std::io::stderr(), ">>> {words}, then press Enter (or type `s` if it cannot be done).")
            }
        };
        written.map(|()| None).map_err(|error| self.broken(error))
    }

    /// The next reply or crash. Other events and blank lines are passed over. An operator's lines wait until one is `due`.
    pub fn poll(&mut self, context: &mut Context, due: bool) -> Poll<Result<(Instant, Said), BenchError>> {
        // Bounded, so that an endless stream of events cannot keep the deadline from being looked at.
        for _ in 0..64 {
            let line = match &mut self.peer {
                Peer::Tcp(_, lines) | Peer::Program(_, lines) => lines.poll_recv(context),
                Peer::Operator(_) if !due => Poll::Pending,
                Peer::Operator(_) => OPERATOR.lock().map_or(Poll::Ready(None), |mut lines| lines.poll_recv(context)),
            };
            let line = std::task::ready!(line).unwrap_or(Err("it closed".to_owned()));
            let (time, line) = line.map_err(|why| self.broken(why))?;
            if let Peer::Operator(prompted) = self.peer {
                if is_stray(time, prompted) {
                    continue;
                }
                let reply = if line.to_lowercase().starts_with('s') { Reply::Unsupported } else { Reply::Done };
                return Poll::Ready(Ok((Instant::system(), Said::Reply(reply))));
            }
            match Said::in_line(&line).map_err(|why| self.broken(why))? {
                Said::Nothing => {}
                said => return Poll::Ready(Ok((time, said))),
            }
        }
        context.waker().wake_by_ref();
        Poll::Pending
    }
}

impl Drop for Channel {
    fn drop(&mut self) {
        // Errors here mean that the other end is gone already.
        match &mut self.peer {
            Peer::Tcp(stream, _) => drop(stream.shutdown(Shutdown::Both)),
            Peer::Program(child, _) => {
                drop(child.stdin.take());
                let mut has_ended = || !matches!(child.try_wait(), Ok(None));
                let nap = || std::thread::sleep(Span::millis(10).to_std());
                if !(0..100).any(|_| has_ended() || (nap(), false).1) {
                    let _ = child.kill().and_then(|()| child.wait());
                }
            }
            Peer::Operator(_) => {}
        }
    }
}
