"""The exhibit as a Word file, made from its HTML and its stylesheet. No wording is here."""
