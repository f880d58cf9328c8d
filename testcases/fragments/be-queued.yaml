format: 1
fragment: be-queued
description: The peer talks, and queues the device's request. The peer's last RTP is labelled `speech`.
steps:
  - use: floor-needs-queueing
  - use: floor-join
  - use: floor-long-t203
  - use: request-floor
  # The second copy, so that a counter that is not reset shows later.
  - expect: FLOOR REQUEST
    within: T201 + $response
  - send: FLOOR QUEUE POSITION INFO
    ies: { queued_user: $device, subject_ssrc: $own_ssrc, queue_position: 1, queue_priority: 0 }
    before: T201 * (C201 - 1)
  - send: RTP
    label: speech
