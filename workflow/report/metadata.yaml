# A report that has any metadata opens on workflow.rst alone, and not on the graph of rules.
# style.css hides this entry's heading.
Results: []
