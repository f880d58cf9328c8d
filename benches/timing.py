#!/usr/bin/env python3
"""Compares the tester's delays with those in an independent capture of the same packets.

Usage: benches/timing.py BINARY

It runs probe cases over a veth pair three times: idle, with every core busy, and under junk on the
MONP port. It needs unshare, ip, dumpcap and tshark. dumpcap stands in for tcpdump, which cannot drop
its privileges in a user namespace; both take libpcap's kernel timestamps.
"""
import json, os, resource, shlex, socket, subprocess, sys, tempfile, time
from pathlib import Path

BENCH = Path(__file__).resolve().parent.parent / "examples/bench"
CASES = ["--case", "group-call/probe-answer-is-random", "--repeat", "5"]
JUNK_PER_SECOND = 10_000


def packets(path):
    fields = ["-T", "fields", "-e", "frame.time_epoch", "-e", "ip.src", "-e", "udp.payload"]
    command = ["tshark", "-r", path, "-Y", "udp.dstport == 8809 && ip.src != 192.0.2.3", *fields]
    lines = subprocess.run(command, capture_output=True, text=True, check=True).stdout.splitlines()
    return [(int(stamp.replace(".", "")), source, payload) for stamp, source, payload in map(str.split, lines)]


def differences(folder):
    """For each answer to a probe: the tester's delay less the capture's, in microseconds."""
    theirs, found = packets(folder / "peer.pcapng"), []
    for evidence in (folder / "out/captures").iterdir():
        ours = packets(evidence)
        start = min(range(len(theirs)), key=lambda index: abs(theirs[index][0] - ours[0][0]))
        same = theirs[start : start + len(ours)]
        assert [packet[1:] for packet in same] == [packet[1:] for packet in ours], "the captures differ"
        for index in range(1, len(ours)):
            if ours[index][1] != ours[index - 1][1] == "192.0.2.1":
                delay = lambda capture: capture[index][0] - capture[index - 1][0]
                found.append(abs(delay(ours) - delay(same)) / 1000)
    return sorted(found)


def junk():
    """Runs at the device's end of the pair, under an address of its own."""
    subprocess.run(["ip", "address", "add", "192.0.2.3/24", "dev", "device"], check=True)
    sender = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
    sender.bind(("192.0.2.3", 0))
    sender.setsockopt(socket.IPPROTO_IP, socket.IP_MULTICAST_IF, socket.inet_aton("192.0.2.3"))
    began, sent, parent = time.monotonic(), 0, os.getppid()
    while os.getppid() == parent:
        while sent < (time.monotonic() - began) * JUNK_PER_SECOND:
            sender.sendto(os.urandom(40), ("239.255.0.9", 8809))
            sent += 1
        time.sleep(0.001)


def tester(binary, folder):
    """Runs at the tester's end of the pair."""
    command = ["dumpcap", "-q", "-i", "tester", "-f", "not src 192.0.2.3", "-w", folder + "/peer.pcapng"]
    capture = subprocess.Popen(command, stderr=subprocess.DEVNULL)
    time.sleep(2)
    run = [binary, "run", "--device", str(BENCH / "ipv4.yaml"), "--out", folder + "/out", *CASES]
    subprocess.run(run, capture_output=True)
    Path(folder, "peak").write_text(str(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss // 1024))
    time.sleep(1)
    capture.terminate()
    capture.wait()


def measure(binary, load):
    with tempfile.TemporaryDirectory() as name:
        own = [sys.executable, __file__]
        device = shlex.join([binary, "ue", "--device", str(BENCH / "ipv4.yaml")])
        if load == "junk":
            device = shlex.join(["sh", "-c", f"{shlex.join([*own, '--junk'])} & exec {device}"])
        spin = [sys.executable, "-c", "while True: pass"]
        spinners = [subprocess.Popen(spin) for _ in range(os.cpu_count() if load == "busy" else 0)]
        try:
            ours = shlex.join([*own, "--tester", binary, name])
            subprocess.run([BENCH / "veth.sh", device, ours], check=True, capture_output=True)
        finally:
            for spinner in spinners:
                spinner.kill()
        folder = Path(name)
        found = differences(folder)
        verdicts = [case["verdict"] for case in json.loads((folder / "out/results.json").read_text())["cases"]]
        print(
            f"{load}: {len(found)} delays, 99 % within {found[len(found) * 99 // 100]:.1f} us, worst {found[-1]:.1f} us; "
            f"peak {(folder / 'peak').read_text()} MB; verdicts {' '.join(verdicts)}"
        )


if __name__ == "__main__":
    match sys.argv[1:]:
        case ["--junk"]:
            junk()
        case ["--tester", binary, folder]:
            tester(binary, folder)
        case [binary]:
            for load in ["idle", "busy", "junk"]:
                measure(os.path.abspath(binary), load)
        case _:
            sys.exit(__doc__)
