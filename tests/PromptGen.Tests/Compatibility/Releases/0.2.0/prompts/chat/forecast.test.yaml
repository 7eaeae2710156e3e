cases:
  - name: recorded
    input: { city: Oslo, days: 2 }
    expect: { $: { contains: rope } }
