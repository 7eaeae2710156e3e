template_format: handlebars
template: |
  <message role="system">You help {{customer}} &amp; {{concat "c" "o"}} {{add 1 2}}.</message>
  {{#each turns}}
  <message role="{{role}}">{{content}}</message>
  {{/each}}
input_variables:
  - name: customer
  - name: turns
