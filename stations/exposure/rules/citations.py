"""Every rule that the product cites, so that a renumbering is one edit.

Part 100, adopted in July 2026 and not known to be in force yet, will replace Part 25:
25.115 by 100.120, 25.205 by 100.271 and 25.209 by 100.278. Section 25.130 is reserved.
"""

CITATIONS = {
    "bulletin": "FCC OET Bulletin 65, Edition 97-01",
    "limits": "47 CFR 1.1310",
    "order": "FCC 96-326",
    "duty_to_file": "47 CFR 1.1307(b)(1), 25.115(p) and 25.271(g)",
    "categories": "47 CFR 1.1307(b)(2) and (4)",
    "shared_sites": "47 CFR 1.1307(b)(5)",
    "renewal": "47 CFR 25.121(e)",
    "elevation": "47 CFR 25.205",
    "envelope": "47 CFR 25.209(a)(4) to (6)",
}
