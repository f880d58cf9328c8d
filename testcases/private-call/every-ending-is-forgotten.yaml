format: 1
id: private-call/every-ending-is-forgotten
title: However a call ended, its identifier is that of a new call once TFP7 has run out
description: Each ending is with another user, so that one wait serves them all.
profiles: [mcptt, mcptt-priority-id, mcvideo]
tags: [private-call]
requirements: [private-same-id-ignored]
peers: [refused, declined, silent, left, rejecter, absentee]
configure:
  TFP7: 1s
preamble:
  - use: brisk-repeats
  - use: private-timers
  - send: PRIVATE CALL SETUP REQUEST
    by: refused
    new_call: true
    ies: { call_id: 1, sdp: $unusable_sdp }
  - expect: PRIVATE CALL REJECT
  - send: PRIVATE CALL SETUP REQUEST
    by: declined
    new_call: true
    ies: { call_id: 2, commencement: manual }
  - expect: PRIVATE CALL RINGING
  - use: user-rejects
  - send: PRIVATE CALL SETUP REQUEST
    by: silent
    new_call: true
    ies: { call_id: 3 }
  - expect: PRIVATE CALL ACCEPT
  - use: peer-is-gone
  - use: called-by
    with: { caller: $left, call_id: 4 }
  - use: user-hangs-up
  - use: called-by
    with: { caller: $peer, call_id: 5 }
  - use: check-private-call
  - use: peer-is-gone
  - user: start_private_call
    callee: $rejecter
  - expect: PRIVATE CALL SETUP REQUEST
    new_call: true
    ies: { callee: $rejecter }
    save: { rejected_id: call_id }
  - use: peer-rejects
  - user: start_private_call
    callee: $absentee
  - expect: PRIVATE CALL SETUP REQUEST
    new_call: true
    ies: { callee: $absentee }
    save: { unanswered_id: call_id }
  - use: peer-is-gone
  - wait: TFP7 * 9/8 + $allowance
steps:
  - use: called-by
    with: { caller: $refused, call_id: 1 }
  - use: peer-hangs-up
  - use: called-by
    with: { caller: $declined, call_id: 2 }
  - use: peer-hangs-up
  - use: called-by
    with: { caller: $silent, call_id: 3 }
  - use: peer-hangs-up
  - use: called-by
    with: { caller: $left, call_id: 4 }
  - use: peer-hangs-up
  - use: called-by
    with: { caller: $peer, call_id: 5 }
  - use: peer-hangs-up
  - use: called-by
    with: { caller: $rejecter, call_id: $rejected_id }
  - use: peer-hangs-up
  - use: called-by
    with: { caller: $absentee, call_id: $unanswered_id }
  - use: peer-hangs-up
