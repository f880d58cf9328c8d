//! A program that speaks the lockstep protocol: on its standard input and output, or on a TCP port.

use super::protocol::LONGEST_LINE;
use super::{Answer, Driven, Request, Trouble};
use crate::engine::BenchError;
use crate::link::control::{self, Said};
use crate::link::process::{Output, Process};
use crate::spec::{Control, Device};
use crate::text::{inert, shortened};
use crate::time::{Instant, Span};
use std::io::{BufRead, BufReader, Read, Write};
use std::net::{Shutdown, TcpStream};
use std::sync::mpsc::{self, RecvTimeoutError};

/// A device that takes this long, in real time, over one request hangs. `timing.response` can raise it.
const PATIENCE: Span = Span::secs(5);
/// What its first request gets on top, for starting up.
const STARTUP: Span = Span::secs(5);
/// Events and blank lines before one reply.
const MOST_EVENTS: usize = 10_000;

/// Why a request got no reply.
enum Silence {
    Closed,
    Hung(Span),
    Reported(String),
    Garbled(String),
}

enum Peer {
    Program(Process),
    Tcp(TcpStream),
}

/// One life of the device. A thread does the reading and writing, which no timeout could interrupt on a pipe.
struct Conversation {
    requests: mpsc::Sender<String>,
    answers: mpsc::Receiver<Result<Answer, Silence>>,
    /// Dropped last: closing its input is what asks a program to end.
    peer: Peer,
    has_answered: bool,
}

pub struct Remote {
    control: Control,
    patience: Span,
    output: Output,
    conversation: Option<Conversation>,
}

impl Remote {
    pub fn open(device: &Device, output: Output) -> Result<Remote, BenchError> {
        let lacking = || BenchError("lockstep needs `control` in the device file: a command or a TCP port".to_owned());
        let (control, patience) = (device.control.clone().ok_or_else(lacking)?, PATIENCE.max(device.timing.response));
        let mut remote = Remote { control, patience, output, conversation: None };
        remote.conversation = Some(remote.start(Span::ZERO)?);
        Ok(remote)
    }

    /// `patience` is how long a TCP port may take to open.
    fn start(&self, patience: Span) -> Result<Conversation, BenchError> {
        match &self.control {
            Control::Command(words) => {
                let (process, input, replies) = Process::conversing(words, &self.output)?;
                Ok(Conversation::new(Peer::Program(process), input, replies))
            }
            Control::Tcp(address) => {
                let (stream, failed) = (control::connect(*address, patience)?, |error| BenchError(format!("{error}")));
                let (input, replies) = (stream.try_clone().map_err(failed)?, stream.try_clone().map_err(failed)?);
                Ok(Conversation::new(Peer::Tcp(stream), input, replies))
            }
            Control::Manual => Err(BenchError("an operator cannot run in lockstep".to_owned())),
        }
    }
}

impl Conversation {
    fn new(peer: Peer, mut input: impl Write + Send + 'static, replies: impl Read + Send + 'static) -> Conversation {
        let ((requests, asked), (answered, answers)) = (mpsc::channel::<String>(), mpsc::channel());
        std::thread::spawn(move || {
            let mut replies = BufReader::new(replies);
            asked.iter().try_for_each(|request| answered.send(exchange(&request, &mut input, &mut replies)).ok())
        });
        Conversation { requests, answers, peer, has_answered: false }
    }

    fn ask(&mut self, request: String, patience: Span) -> Result<Answer, Silence> {
        let patience = if std::mem::replace(&mut self.has_answered, true) { patience } else { patience + STARTUP };
        self.requests.send(request + "\n").map_err(|_| Silence::Closed)?;
        // In slices, so that a tester that was itself stopped for a while blames nobody, and so that a
        // program's end is noticed while a child of it keeps the pipe open.
        const SLICE: Span = Span::millis(100);
        let mut has_ended = false;
        for _ in 0..patience.as_nanos() / SLICE.as_nanos() {
            match self.answers.recv_timeout(SLICE.to_std()) {
                Ok(answer) => return answer,
                Err(RecvTimeoutError::Timeout) if !has_ended => {
                    has_ended = if let Peer::Program(process) = &mut self.peer { process.has_ended() } else { false };
                }
                Err(_) => return Err(Silence::Closed),
            }
        }
        Err(Silence::Hung(patience))
    }
}

impl Drop for Peer {
    fn drop(&mut self) {
        if let Peer::Tcp(stream) = self {
            // An error means that the other end is gone already.
            let _ = stream.shutdown(Shutdown::Both);
        }
    }
}

fn exchange(request: &str, input: &mut impl Write, replies: &mut BufReader<impl Read>) -> Result<Answer, Silence> {
    while replies.buffer().contains(&b'\n') {
        if read_line(replies)?.is_some() {
            return Err(Silence::Garbled("it replied when nothing was asked".to_owned()));
        }
    }
    // If this fails, what the device wrote before it went tells more.
    let _ = input.write_all(request.as_bytes());
    let answer = (0..MOST_EVENTS).find_map(|_| read_line(replies).transpose());
    answer
        .unwrap_or_else(|| Err(Silence::Garbled(format!("it floods: {MOST_EVENTS} lines came, and none was a reply"))))
}

/// `None` for a line that is passed over.
fn read_line(replies: &mut impl BufRead) -> Result<Option<Answer>, Silence> {
    let mut octets = Vec::new();
    match replies.take(LONGEST_LINE as u64).read_until(b'\n', &mut octets) {
        Ok(LONGEST_LINE) => return Err(Silence::Garbled(format!("it floods: a line was over {LONGEST_LINE} octets"))),
        // Half a line is what a dying program leaves.
        Ok(_) if octets.ends_with(b"\n") => {}
        _ => return Err(Silence::Closed),
    }
    let line = String::from_utf8_lossy(&octets);
    let line = line.trim_start_matches('\u{feff}').trim();
    Answer::parse(line).map(Some).or_else(|why| match Said::in_line(line) {
        Ok(Said::Nothing) => Ok(None),
        Ok(Said::Crashed(detail)) => Err(Silence::Reported(detail)),
        Ok(Said::Reply(_)) => {
            Err(Silence::Garbled(format!("{}, in `{}`", inert(&shortened(&why, 200)), inert(&shortened(line, 200)))))
        }
        Err(why) => Err(Silence::Garbled(format!("{why}; a log belongs on standard error"))),
    })
}

impl Driven for Remote {
    fn step(&mut self, now: Instant, request: Request) -> Result<Answer, Trouble> {
        let conversation = match self.conversation.take() {
            Some(conversation) => conversation,
            None => self.start(self.patience).map_err(Trouble::Bench)?,
        };
        let conversation = self.conversation.insert(conversation);
        let line = request.line(now).map_err(|error| Trouble::Bench(BenchError(error.to_string())))?;
        conversation.ask(line, self.patience).map_err(|silence| match (silence, &mut conversation.peer) {
            (Silence::Reported(detail), _) => Trouble::Crashed(detail),
            (Silence::Closed, Peer::Program(process)) => Trouble::Crashed(process.obituary()),
            (Silence::Closed, Peer::Tcp(_)) => Trouble::Crashed("it closed the control connection".to_owned()),
            (Silence::Hung(waited), _) => Trouble::Crashed(format!(
                "it hangs: no reply to `{}` within {waited} of real time (is its output flushed?){}",
                request.name(),
                self.output.last_words()
            )),
            (Silence::Garbled(why), _) => Trouble::Bench(BenchError(format!(
                "the device broke the lockstep protocol at `{}`: {why}",
                request.name()
            ))),
        })
    }

    fn abandon(&mut self) {
        if let Some(Conversation { peer: Peer::Program(process), .. }) = &mut self.conversation {
            process.kill();
        }
        self.conversation = None;
    }
}
