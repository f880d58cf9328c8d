format: 1
fragment: floor-take-up-grant
description: >
  A peer grants the floor to the queued device, which must then talk: at once if the button is held, or at the next
  press. The grant is labelled `granted`.
parameters:
  who: $peer
steps:
  - send: FLOOR GRANTED
    by: $who
    ies: { user_id: $device, subject_ssrc: $own_ssrc, duration: 30 }
    at: 20ms + $allowance
    label: granted
  - user: ptt_press
    before: min(T233, T203 - ($granted - $speech))
  - expect: RTP
    within: $now - $granted + $response
    from: granted
