cases:
  - name: recorded
    input: { length: 1 }
    expect: { $: { contains: rope } }
