format: 1
name: C stack
profile: mcptt
release: 14
supports: [group-call]
address: 192.0.2.2
user_id: sip:device@example.org
tester: { address: 192.0.2.1 }
group: { id: "sip:fire@example.org", address: 239.255.0.9 }
timers: { MaxDuration: 10min }
confirm_mode: false
link: lockstep
control: { command: [./my-stack] }
