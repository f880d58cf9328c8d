format: 1
id: group-call/second-probe-does-not-delay
title: A second probe does not put off the answer to the first
profiles: [mcptt, mcptt-priority-id, mcvideo]
tags: [group-call]
requirements: [probe-answered-once]
preamble:
  - use: join-call
steps:
  - repeat: 70
    steps:
      - send: GROUP CALL PROBE
        label: first
      - one_of:
          - expect: GROUP CALL ANNOUNCEMENT
            ies: { probe_response: present }
            within: max(42ms - $allowance, 0ms)
            timer: TFG2 before a second probe
          - steps:
              - expect: nothing
                for: 0ms
              - send: GROUP CALL PROBE
                label: second
              - expect: GROUP CALL ANNOUNCEMENT
                ies: { probe_response: present }
                within: 1/12 s
                from: first
                timer: TFG2 after a probe
                label: answered
              # If the answer crossed the second probe, that one gets an answer too.
              - expect: GROUP CALL ANNOUNCEMENT
                ies: { probe_response: present }
                within: 1/12 s
                from: second
                timer: TFG2 after a probe
                optional: true
                when: $answered <= $second + $allowance + 1ms
