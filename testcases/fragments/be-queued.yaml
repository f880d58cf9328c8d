format: 1
fragment: be-queued
description: The peer talks, and queues the device's request. The peer's last RTP is labelled `speech`.
configure:
  T203: { at_least: 1s + 8 * ($allowance + $action_time) }
steps:
  - skip: needs `floor_queueing` in the device file
    when: $floor_queueing == false
  - use: floor-timers
  - use: join-call
  - use: quiet-floor
  - send: RTP
  - use: request-floor
  - send: FLOOR QUEUE POSITION INFO
    ies: { queued_user: $device, subject_ssrc: $own_ssrc, queue_position: 1, queue_priority: 0 }
    before: T201 * C201
  - send: RTP
    label: speech
