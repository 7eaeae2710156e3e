template_format: handlebars
template: "  Sum up {{text}}  "
input_variables:
  - name: text
