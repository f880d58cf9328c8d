format: 1
fragment: floor-ask-to-queue
description: >
  After floor-needs-queueing, a peer asks the talking device for the floor. Either it is queued and `$waiting` counts
  it, or the queue is full and `$is_full` says so. The answer may name the peer in either field, and count from 0 or
  from 1.
parameters:
  who: $peer
  priority: 0
steps:
  # 33792 is the indicator of a normal call with queueing.
  - send: FLOOR REQUEST
    by: $who
    ies: { floor_indicator: 33792, floor_priority: $priority }
    save: { asker_ssrc: ssrc }
  - one_of:
      - steps:
          - expect: FLOOR QUEUE POSITION INFO
            ies:
              queued_user: $who
              subject_ssrc: &ssrc { one_of: [absent, $asker_ssrc] }
              queue_position: &queued { one_of: [{ range: [0, $waiting + 1] }, 255] }
          - let: { waiting: $waiting + 1 }
      - steps:
          - expect: FLOOR QUEUE POSITION INFO
            ies: { user_id: $who, queued_user: absent, subject_ssrc: *ssrc, queue_position: *queued }
          - let: { waiting: $waiting + 1 }
      - steps:
          # An empty queue is not full: with nobody waiting, the range of causes is empty.
          - expect: FLOOR DENY
            ies: { user_id: $who, reject_cause: { range: [7, "min(7, 7 * $waiting)"] } }
          - let: { is_full: true }
