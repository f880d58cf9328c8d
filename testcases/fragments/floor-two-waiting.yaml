format: 1
fragment: floor-two-waiting
description: The device talks, and queues the peer and then `other`, who asks with `priority`.
parameters:
  priority: 0
steps:
  - use: floor-ask-to-queue
  - let: { peer_ssrc: $asker_ssrc }
  - use: floor-ask-to-queue
    with: { who: $other, priority: $priority }
  - let: { other_ssrc: $asker_ssrc }
  - skip: the device's queue holds only one request
    when: $is_full
