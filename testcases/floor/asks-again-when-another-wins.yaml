format: 1
id: floor/asks-again-when-another-wins
title: A UE that sees the floor go to another user counts its requests afresh
profiles: [mcptt, mcptt-priority-id]
tags: [floor]
requirements: [$requirement]
variations:
  - { name: taken, message: FLOOR TAKEN, restarts: true, arbitrates: true, requirement: floor-yields }
  - { name: granted, message: FLOOR GRANTED, restarts: true, arbitrates: false, requirement: floor-yields }
  - { name: speech, message: RTP, restarts: false, arbitrates: true, requirement: floor-yields-to-speech }
preamble:
  - use: last-request
steps:
  - send: $message
    at: T201 / 2
    before: T201
    label: lost
  # Whoever takes the floor or talks is the arbitrator, so another's answer does not count.
  - send: FLOOR DENY
    ies: { user_id: $device, reject_cause: 1, ssrc: 77 }
    adopt: false
    at: 20ms + $allowance
    when: $arbitrates
  - expect: FLOOR REQUEST
    at: T201
    from: lost
    when: $restarts
  - expect: FLOOR REQUEST
    at: T201
    from: last
    when: not $restarts
  - use: floor-repeats
    with: { copies: C201 - 2 }
