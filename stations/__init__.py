"""The inventory: stations as entered, validated, stored and calculated."""
