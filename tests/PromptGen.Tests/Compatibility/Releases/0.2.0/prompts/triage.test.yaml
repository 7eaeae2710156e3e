cases:
  - name: canned
    input: { ticket: I was charged twice., plan: free }
    sends: { contains: charged twice }
    reply: '{"urgency": 4, "grade": "A", "summary": "Twice", "items": []}'
    expect: { urgency: 4 }
  - name: recorded
    input:
      ticket: My parcel is late.
      plan: free
      history: [{ role: assistant, content: How can I help? }]
    expect:
      urgency: { min: 3 }
      items[0].name: rope
      summary: { judge: Is polite }
