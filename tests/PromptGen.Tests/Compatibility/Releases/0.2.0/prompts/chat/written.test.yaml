cases:
  - name: recorded
    input: { hints: [small], photo: 'data:image/png;base64,AQID' }
    expect: { $: { contains: rope } }
