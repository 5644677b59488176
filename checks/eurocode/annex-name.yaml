title: The annex in words, for a statement
inputs:
  annex: '`recommended` or `UK`'
values:
  annex_name: '"the UK National Annex" if annex == "UK" else "its recommended values"'
