format: 1
id: private-call/repeated-request-changes-nothing
title: A repeated request gets no answer of its own, and does not shift the repeats of ACCEPT or RELEASE
profiles: [mcptt, mcptt-priority-id, mcvideo]
tags: [private-call]
requirements: [private-unexpected-ignored]
configure:
  TFP5: { at_least: 1min }
  TFP3: &gap { to: 120ms + 4 * ($allowance + $action_time), at_least: 20ms + 6 * $allowance }
  TFP4: *gap
preamble:
  - use: be-called
steps:
  - send: PRIVATE CALL SETUP REQUEST
    at: TFP4 / 2
    before: TFP4
  - expect: PRIVATE CALL ACCEPT
    ies: { sdp: $answer_sdp }
    at: TFP4
    from: accepted
  - send: PRIVATE CALL ACCEPT ACK
    before: TFP4
  - user: release
  - expect: PRIVATE CALL RELEASE
    label: released
  - send: PRIVATE CALL SETUP REQUEST
    at: TFP3 / 2
    before: TFP3
  - expect: PRIVATE CALL RELEASE
    at: TFP3
    from: released
