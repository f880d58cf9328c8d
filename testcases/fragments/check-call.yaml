format: 1
fragment: check-call
description: Probes the device, which must answer with the call's values. The answer is labelled `answer`.
steps:
  - send: GROUP CALL PROBE
  - expect: GROUP CALL ANNOUNCEMENT
    ies: { probe_response: present }
    label: answer
