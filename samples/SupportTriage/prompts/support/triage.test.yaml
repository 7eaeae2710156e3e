# The replies are canned, so offline these cases check the request and how a reply is read.
# 'promptgen test --live' holds a real model to the same expectations.
cases:
  - name: double charge
    input: { ticket: I was charged twice this month., plan: business }
    sends: { contains: [charged twice, Raise the urgency by one.], max_tokens: 200 }
    reply: { urgency: 4, team: billing, summary: The customer was charged twice. }
    expect:
      team: billing
      urgency: { min: 3, max: 5 }
      summary: { matches: '(?i)twice|double|duplicate', max_tokens: 40 }

  - name: question about prices
    input: { ticket: 'What would twenty seats cost?', plan: free }
    sends: { not_contains: Raise the urgency }
    reply: { urgency: 1, team: sales, summary: The customer asks for the price of twenty seats. }
    expect:
      team: sales
      urgency: { max: 3 }

  - name: the example comes before the ticket
    input: { ticket: The export button does nothing., plan: free }
    sends: { matches: '(?s)The app closes.*The export button' }

  # The tickets are made up, and their teams are model-labelled.
  # This case is skipped until it is run live, or recorded with 'promptgen test --record'.
  - name: sorting
    data: tickets.csv
    input: { ticket: '{customer_text}' }
    tools: { find_order: { status: shipped } }
    expect: { team: '{team}' }
    pass_rate: 0.8
