//! The signalling in a stream of frames, of every kind at once.

use super::dissect::{Carrier, Packet};
use super::kinds::{Fit, Framing};
use super::sequence::{Pace, Sequence, Trace};
use super::signal::{Known, Memo};
use super::{Dissector, Files, Frame, Inventory, Kind, Signal, Skip, Standing};
use crate::time::{Instant, Span};
use crate::wire::Codec;
use bytes::Bytes;
use std::net::IpAddr;
use std::sync::mpsc;

const MOST_HOSTS: usize = 1 << 14;

/// One kind of signalling, in the profile that it is read in.
struct Lane {
    codec: Codec,
    framing: Box<dyn Framing>,
    memo: Memo,
    tally: Tally,
    /// Whether it has had more than media.
    has_calls: bool,
}

#[derive(Default)]
pub struct Tally {
    pub messages: u64,
    /// Whether any of them is not another service's.
    pub has_own: bool,
    /// The flags under which more of the traffic makes sense.
    pub better_flags: Option<String>,
    /// Whether part of a stream is missing.
    pub has_gap: bool,
}

pub struct Reader {
    dissector: Dissector,
    sorter: Sorter,
}

/// Hands each packet to its lane, and the messages on to the sequence.
struct Sorter {
    lanes: Vec<Lane>,
    /// The lane in which each host last sent a message to one other host.
    speakers: foldhash::HashMap<IpAddr, usize>,
    foreign_media: u64,
    sequence: Sequence,
    last_time: Option<Instant>,
}

/// Signals in their final order, and what is known of the capture by then.
#[derive(Default)]
pub struct Batch {
    pub signals: Vec<Signal>,
    /// Whether frames that were not read could have held others.
    pub may_lack_messages: bool,
    /// The tick that the timestamps show, if it is coarser than they claim.
    pub tick: Span,
}

/// What is left when the frames have ended.
pub struct Remainder {
    pub inventory: Inventory,
    pub lanes: Vec<Tally>,
    /// What was done about copies and clocks.
    pub notes: Vec<String>,
    /// Why the capture cannot show that all was well.
    pub doubts: Vec<String>,
    /// The time of the latest frame, whatever it held.
    pub end: Instant,
}

impl Reader {
    /// Reads in each of these codecs on its ports. A packet that fits two alike goes to the first.
    pub fn new(lanes: impl IntoIterator<Item = (Codec, Vec<u16>)>, pace: Pace) -> Reader {
        let mut all_ports = Vec::new();
        let lane = |(codec, ports): (Codec, Vec<u16>)| {
            all_ports.extend(ports.iter().filter(|_| pace != Pace::Verbatim));
            let framing = (Kind::of(codec).framing)(codec, ports);
            Lane { codec, framing, memo: Memo::default(), tally: Tally::default(), has_calls: false }
        };
        let (lanes, sequence) = (lanes.into_iter().map(lane).collect(), Sequence::new(pace));
        let sorter = Sorter { lanes, speakers: Default::default(), foreign_media: 0, sequence, last_time: None };
        Reader { dissector: Dissector::for_ports(all_ports), sorter }
    }

    /// Takes in a frame, and says whether it is time to `release`.
    #[inline]
    pub fn read(&mut self, frame: Frame) -> bool {
        self.sorter.sequence.watch(&frame);
        self.dissector.dissect(frame, |packet| self.sorter.take(&packet, &frame));
        self.sorter.sequence.is_due()
    }

    /// Fills `batch` with the signals whose place is settled; at the end of the frames, with all.
    pub fn release(&mut self, batch: &mut Batch, is_end: bool) {
        if is_end {
            self.dissector.end();
        }
        let Sorter { sequence, lanes, .. } = &mut self.sorter;
        sequence.release(&mut batch.signals, is_end, |copy| {
            lanes[usize::from(copy.lane)].tally.messages -= copy.messages().len() as u64;
        });
        batch.may_lack_messages = self.dissector.may_lack_messages() || self.dissector.is_waiting();
        batch.tick = sequence.tick();
    }

    /// Reads the files on another thread, and gives `take` batch after batch until it returns false.
    pub fn read_all(mut self, files: &mut Files, mut take: impl FnMut(&Batch) -> bool) -> Remainder {
        let (full, filled) = mpsc::sync_channel(0);
        // Batches go back to be emptied, since freeing and counting references is cheap only on one thread.
        let (used, spare) = mpsc::channel();
        let reader = &mut self;
        std::thread::scope(|scope| {
            scope.spawn(move || {
                let hand_over = |reader: &mut Reader, is_end| {
                    let mut batch: Batch = spare.try_recv().unwrap_or_default();
                    reader.release(&mut batch, is_end);
                    full.send(batch).is_ok()
                };
                files.read(|frame| !reader.read(frame) || hand_over(reader, false));
                hand_over(reader, true);
            });
            for batch in filled {
                if !take(&batch) {
                    break;
                }
                let _ = used.send(batch);
            }
        });
        self.finish()
    }

    pub fn finish(self) -> Remainder {
        let Sorter { lanes, sequence, foreign_media, .. } = self.sorter;
        let mut inventory = self.dissector.finish();
        inventory.skip(Skip::Duplicate, sequence.copies());
        inventory.skip(Skip::ForeignMedia, foreign_media);
        let streams = lanes.iter().flat_map(|lane| lane.framing.unread());
        let doubts = inventory.unread().chain(streams).chain(sequence.doubt()).collect();
        let tally = |Lane { framing, tally, .. }| Tally {
            better_flags: framing.better_flags(),
            has_gap: framing.has_gap(true),
            ..tally
        };
        let lanes = lanes.into_iter().map(tally).collect();
        Remainder { inventory, lanes, notes: sequence.notes(), doubts, end: sequence.end() }
    }
}

impl Sorter {
    fn take(&mut self, packet: &Packet, frame: &Frame) -> bool {
        let fits = self.lanes.iter().enumerate().filter_map(|(index, lane)| Some((lane.framing.fit(packet)?, index)));
        let Some((fit, index)) = fits.reduce(|best, next| if next.0 > best.0 { next } else { best }) else {
            return false;
        };
        let (source, destination) = (packet.source.ip(), packet.destination.ip());
        if fit == Fit::Media {
            let speaker = self.speakers.get(&source).or(self.speakers.get(&destination));
            // A host can be in a group's call of one kind while it talks to a server in another.
            let is_group_call = destination.is_multicast() && self.lanes[index].has_calls;
            if speaker.is_some_and(|lane| *lane != index) && !is_group_call {
                self.foreign_media += 1;
                return true;
            }
        } else {
            self.lanes[index].has_calls = true;
            if !destination.is_multicast() && self.speakers.len() < MOST_HOSTS {
                self.speakers.insert(source, index);
            }
        }
        let is_datagram = matches!(packet.carrier, Carrier::Udp | Carrier::Bare);
        match (!is_datagram).then(|| self.lanes[index].framing.reassemble(packet)).flatten() {
            Some(pieces) => pieces.iter().for_each(|piece| self.pass_on(index, packet, piece, frame, false)),
            None => self.pass_on(index, packet, packet.payload, frame, true),
        }
        true
    }

    /// A stream drops its own copies, so only of a whole packet can there be another sighting.
    fn pass_on(&mut self, index: usize, packet: &Packet, payload: &[u8], frame: &Frame, is_whole_packet: bool) {
        let Lane { codec, framing, memo, tally, .. } = &mut self.lanes[index];
        let known = memo.get_or(payload, || {
            let payload = Bytes::copy_from_slice(payload);
            let messages = (Kind::of(*codec).decode)(*codec, &payload);
            if !packet.is_cut {
                framing.sample(&payload, &messages);
            }
            Known::new(payload, messages)
        });
        (tally.messages, tally.has_own) =
            (tally.messages + u64::from(known.messages), tally.has_own | !known.is_foreign);
        // Tools that know no time write zero. Only a first message can really be at zero.
        let stamp = packet.time.filter(|time| *time != Instant::EPOCH || self.last_time.is_none());
        let time = *self.last_time.insert(stamp.or(self.last_time).unwrap_or_default());
        self.sequence.push(Signal {
            frame: packet.frame,
            datagram: packet.datagram_of(known.payload.clone(), time),
            content: known.content.clone(),
            resolution: stamp.and(Some(frame.resolution)),
            lane: index as u8,
            is_cut: packet.is_cut,
            follows_gap: framing.has_gap(false),
            follows_step: false,
            standing: Standing::Sure,
            trace: Trace::new(packet, is_whole_packet.then_some(known.hash), time),
        });
    }
}
