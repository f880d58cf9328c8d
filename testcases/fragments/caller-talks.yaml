format: 1
fragment: caller-talks
description: >
  After the ACCEPT labelled `accepted`, the caller talks and sends no ACCEPT ACK. The packets are spread out, for a
  device that opens its port late or waits for a run of them.
steps:
  - repeat: 8
    steps:
      - send: RTP
        at: $accepted + min(TFP4 * (CFP4 - 1), 160ms) * $round / 8
        before: $accepted + TFP4 * CFP4
