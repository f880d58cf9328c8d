#!/usr/bin/env python3
"""Time `mcxtest check` beside tcpdump on generated captures of correct traffic.

    cargo build --release && python3 benches/check.py target/release/mcxtest

Each capture holds the periodic announcements of 500 group calls with four members each. Two sizes
show whether time grows with the file, and whether memory does. A second capture of each size is the
worst case for memory: every message is a new call in a new group, and has a wrong TTL.
A third is a trial with loss: members miss announcements, and the capture point misses some too.
It needs tcpdump, tshark and GNU time.
"""

import argparse
import heapq
import json
import random
import shutil
import struct
import subprocess
import sys
import tempfile
import time
from pathlib import Path

GROUPS = 500
MEMBERS = 4
LOSS = 0.2
RUNS = 5
START = 1_700_000_000
PORT = 8809
# TFG2 for a refresh interval of 10 s, in microseconds.
TFG2 = (6_666_667, 13_333_333)


def lv_e(text):
    return struct.pack(">H", len(text)) + text.encode()


def ip_checksum(header):
    total = sum(struct.unpack(">10H", header))
    while total >> 16:
        total = (total & 0xFFFF) + (total >> 16)
    return ~total & 0xFFFF


def dotted(address):
    return ".".join(map(str, address))


def frame(group, member, ttl=255):
    """The Ethernet frame in which a member announces its group's call."""
    high, low = divmod(group % 65536, 256)
    source, destination = bytes([10, high, low, member + 1]), bytes([239, 255, high, low])
    sdp = (
        f"v=0\r\no=- {group} 1 IN IP4 10.{high}.{low}.1\r\ns=-\r\nc=IN IP4 {dotted(destination)}/255\r\nt=0 0\r\n"
        "m=audio 30000 RTP/AVP 97\r\ni=speech\r\na=rtpmap:97 AMR-WB/16000\r\n"
        "m=application 30002 udp MCPTT\r\na=fmtp:MCPTT mc_queueing\r\n"
    )
    originator = lv_e(f"sip:user-{group}@example.org")
    message = struct.pack(">BHBH", 2, group % 65536, 1, 10_000) + START.to_bytes(5, "big") * 2
    message += lv_e(f"sip:group-{group}@example.org") + lv_e(sdp) + originator * 2
    udp = struct.pack(">4H", PORT, PORT, 8 + len(message), 0) + message
    ip = struct.pack(">BBHIBBH", 0x45, 0, 20 + len(udp), 0, ttl, 17, 0) + source + destination
    ip = ip[:10] + struct.pack(">H", ip_checksum(ip)) + ip[12:]
    return bytes([1, 0, 0x5E, 0x7F, high, low, 2, 0]) + source + b"\x08\x00" + ip + udp


def generate(path, messages, worst=False):
    draw = random.Random(1)
    frames = [[frame(group, member) for member in range(MEMBERS)] for group in range(GROUPS)]
    due = sorted((draw.randrange(TFG2[0]), group) for group in range(GROUPS))
    with open(path, "wb") as file:
        file.write(struct.pack("<IHHiIII", 0xA1B2C3D4, 2, 4, 0, 0, 65535, 1))
        for number in range(messages):
            now, group = due[0]
            heapq.heapreplace(due, (now + draw.randint(*TFG2), group))
            data = frame(number, 0, ttl=64) if worst else draw.choice(frames[group])
            seconds, micros = divmod(now, 1_000_000)
            file.write(struct.pack("<4I", START + seconds, micros, len(data), len(data)) + data)


def generate_lossy(path, messages):
    draw = random.Random(1)
    frames = [[frame(group, member) for member in range(MEMBERS)] for group in range(GROUPS)]
    timers = [[draw.randrange(TFG2[0]) for _ in range(MEMBERS)] for _ in range(GROUPS)]
    due = sorted((min(timers[group]), group) for group in range(GROUPS))
    with open(path, "wb") as file:
        file.write(struct.pack("<IHHiIII", 0xA1B2C3D4, 2, 4, 0, 0, 65535, 1))
        while messages:
            now, group = due[0]
            sender = timers[group].index(now)
            for member in range(MEMBERS):
                if member == sender or draw.random() > LOSS:
                    timers[group][member] = now + draw.randint(*TFG2)
            heapq.heapreplace(due, (min(timers[group]), group))
            if draw.random() > LOSS:
                messages -= 1
                data = frames[group][sender]
                data = data[:18] + struct.pack(">H", messages % 65536) + data[20:]
                seconds, micros = divmod(now, 1_000_000)
                file.write(struct.pack("<4I", START + seconds, micros, len(data), len(data)) + data)


def require_clean(binary, capture, messages):
    """A run that skipped messages or found fault would be timing something else."""
    done = subprocess.run([binary, "check", "--format", "json", capture], capture_output=True, text=True)
    if done.returncode != 0:
        sys.exit(f"{binary} check exited with {done.returncode}:\n{done.stderr}{done.stdout[:2000]}")
    report = json.loads(done.stdout)
    if report["messages"] != messages or report["findings"]:
        sys.exit(f"wanted {messages} messages and no finding, but the report is:\n{done.stdout[:2000]}")


def measure(command, folder, status=0):
    """Wall time in seconds and peak RSS in MiB of one run."""
    # A direct child of this process would count the interpreter's memory as its own.
    usage = Path(folder, "rss")
    timed = ["time", "--quiet", "--format=%M", f"--output={usage}", *command]
    began = time.perf_counter()
    done = subprocess.run(timed, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True)
    elapsed = time.perf_counter() - began
    if done.returncode != status:
        sys.exit(f"{command[0]} exited with {done.returncode}:\n{done.stderr}")
    return elapsed, int(usage.read_text()) / 1024


def count(text):
    if int(text) < 1:
        raise argparse.ArgumentTypeError("must be 1 or more")
    return int(text)


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("binary", help="the mcxtest program")
    parser.add_argument(
        "--messages", type=count, nargs="+", default=[200_000, 2_000_000], metavar="N",
        help="messages in each capture (default: 200000 2000000)",
    )
    options = parser.parse_args()
    for program in options.binary, "tcpdump", "tshark", "time":
        if not shutil.which(program):
            parser.error(f"cannot find the program {program}")

    print(f"Best wall time and highest peak RSS of {RUNS} runs; the ratio is check's time over tcpdump's.")
    row = "{:>10} {:>9} {:>9} {:>10} {:>10} {:>12} {:>6} {:>9} {:>8} {:>10} {:>8} {:>12}".format
    heads = "messages", "file MiB", "check s", "check MiB", "tcpdump s", "tcpdump MiB", "ratio"
    print(row(*heads, "tshark s", "worst s", "worst MiB", "lossy s", "lossy ratio"), flush=True)
    for messages in options.messages:
        with tempfile.TemporaryDirectory() as folder:
            capture = Path(folder, "announcements.pcap")
            generate(capture, messages)
            require_clean(options.binary, capture, messages)
            commands = [options.binary, "check", capture], ["tcpdump", "-r", capture, "-w", "/dev/null"]
            # The two take turns, so that a change of load touches both.
            rounds = [[measure(command, folder) for command in commands] for _ in range(RUNS)]
            (ours, our_rss), (theirs, their_rss) = (
                (min(seconds for seconds, _ in runs), max(rss for _, rss in runs)) for runs in zip(*rounds)
            )
            size = capture.stat().st_size / 2**20
            figures = f"{size:.1f}", f"{ours:.3f}", f"{our_rss:.1f}", f"{theirs:.3f}", f"{their_rss:.1f}"
            # tshark is slow, so it gets one run, on the smallest capture.
            tshark = f"{measure(['tshark', '-r', capture], folder)[0]:.1f}" if messages == min(options.messages) else "-"
            generate(capture, messages, worst=True)
            worst, worst_rss = measure(commands[0], folder, status=1)
            rest = f"{ours / theirs:.2f}", tshark, f"{worst:.3f}", f"{worst_rss:.1f}"
            generate_lossy(capture, messages)
            rounds = [[measure(command, folder)[0] for command in commands] for _ in range(RUNS)]
            lossy, theirs = map(min, zip(*rounds))
            rest += f"{lossy:.3f}", f"{lossy / theirs:.2f}"
            print(row(f"{messages:,}", *figures, *rest), flush=True)


if __name__ == "__main__":
    main()
